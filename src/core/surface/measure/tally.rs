//! The sums and the extremes over the cells that have been measured so far.

use glam::DVec3;

use super::area::surface_area;
use super::extremes::lowest_under;
use super::overlay::{Cell, Floor};
use super::quadrature::Region;
use super::tiles::{self, Tile};
use super::volume::{self, Volumes};
use crate::core::bezier::Net;

pub(super) struct Tally {
    pub plan_area: f64,
    pub surface_area: f64,
    pub volumes: Volumes,
    /// In the mesh's coordinates.
    pub lowest: DVec3,
    pub highest: DVec3,
}

impl Default for Tally {
    fn default() -> Self {
        Self {
            plan_area: 0.0,
            surface_area: 0.0,
            volumes: Volumes::default(),
            lowest: DVec3::INFINITY,
            highest: DVec3::NEG_INFINITY,
        }
    }
}

impl Tally {
    pub fn add(&mut self, other: &Self) {
        self.plan_area += other.plan_area;
        self.surface_area += other.surface_area;
        self.volumes = self.volumes + other.volumes;
        if other.lowest.z < self.lowest.z {
            self.lowest = other.lowest;
        }
        if other.highest.z > self.highest.z {
            self.highest = other.highest;
        }
    }

    pub fn add_cell(&mut self, cell: &Cell<'_>) {
        let share_of_piece: f64 = Region::new(cell.top.corners).share();
        let area: f64 = share_of_piece * cell.top.piece.triangle.double_area().abs() / 2.0;
        self.plan_area += area;
        self.surface_area += surface_area(cell.top);

        let mut heights: Vec<Tile> = tiles::of_heights(cell.top);
        for tile in &heights {
            self.look_for_extremes(cell, tile);
        }
        let gaps: Vec<Tile> = match cell.floor {
            Floor::Part(floor) => tiles::of_gap(cell.top, floor),
            Floor::Level(level) => {
                for ordinate in heights.iter_mut().flat_map(|tile| &mut tile.net.ordinates) {
                    *ordinate -= level;
                }
                heights
            }
        };
        for tile in &gaps {
            self.volumes = self.volumes + volume::of_net(&tile.net) * (area * tile.region.share());
        }
    }

    /// The tile says where to look, and the piece itself gives the height there.
    fn look_for_extremes(&mut self, cell: &Cell<'_>, tile: &Tile) {
        let point = |in_tile: DVec3| {
            let at: DVec3 = Region::new(cell.top.corners).point(tile.region.point(in_tile));
            cell.top.piece.triangle.point(at).extend(cell.snap.apply(cell.top.piece.form.value(at)))
        };
        if let Some(found) = lowest_under(&tile.net, self.lowest.z).map(point)
            && found.z < self.lowest.z
        {
            self.lowest = found;
        }
        let upside_down = Net::from_fn(tile.net.degree, |at| -tile.net.get(at));
        if let Some(found) = lowest_under(&upside_down, -self.highest.z).map(point)
            && found.z > self.highest.z
        {
            self.highest = found;
        }
    }
}
