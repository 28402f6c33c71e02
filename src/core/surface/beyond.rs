//! Values beyond the domain, carried out from the nearest point of its border. No verdict speaks of them.

use glam::DVec2;
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};

use super::grid::{Grid, Nodes};
use super::height_field::Surface;
use crate::core::base::choice::choice;
use crate::core::base::error::Result;
use crate::core::base::geometry::{CORNERS, Tangent, nearest_on_segment, next, previous};
use crate::core::base::progress::Progress;
use crate::core::mesh::TriangleId;

choice! {
    /// What a point beyond the domain gets. Bounds and positivity that a fit keeps hold there too.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Outside {
        /// No value
        #[default]
        Nan = "nan",
        /// The height at the domain's nearest point
        Nearest = "nearest",
        /// The tangent plane at the domain's nearest point
        Tangent = "tangent",
    }
}

impl Outside {
    /// What the user should know about values that were given this way.
    pub(crate) fn note(self) -> Option<&'static str> {
        match self {
            Self::Nan => None,
            _ => Some(
                "any values beyond the domain are extrapolated; bounds that are kept hold there, but verdicts do not",
            ),
        }
    }
}

/// An edge of the border, as distances are measured, with its triangle and its number in that.
type Side = GeomWithData<Line<[f64; 2]>, (TriangleId, usize)>;

/// A surface together with the way in which it goes on.
pub(crate) struct Extended<'a> {
    surface: &'a Surface,
    outside: Outside,
    border: RTree<Side>,
}

impl<'a> Extended<'a> {
    pub fn new(surface: &'a Surface, outside: Outside) -> Self {
        let mesh = surface.mesh();
        let side = |(triangle, edge): (TriangleId, usize)| {
            let corners = mesh.measured(triangle).0;
            Side::new(Line::new(corners[next(edge)].into(), corners[previous(edge)].into()), (triangle, edge))
        };
        let edges = if outside == Outside::Nan { Vec::new() } else { mesh.border_edges() };
        Self { surface, outside, border: RTree::bulk_load(edges.into_iter().map(side).collect()) }
    }

    /// At a point in the user's coordinates.
    pub fn tangent(&self, point: DVec2) -> Option<Tangent> {
        match self.surface.sample(point) {
            Some(sample) => Some(Tangent { z: sample.z, gradient: sample.gradient }),
            None => self.beyond(point),
        }
    }

    pub fn grid_on(&self, nodes: Nodes, progress: &Progress) -> Result<Grid> {
        let mut grid = self.surface.grid_on(nodes, progress)?;
        if self.outside == Outside::Nan {
            return Ok(grid);
        }
        grid.values.par_chunks_mut(nodes.counts[0]).enumerate().try_for_each(|(row, values)| {
            for (column, z) in values.iter_mut().enumerate().filter(|(_, z)| z.is_nan()) {
                let node = DVec2::new(nodes.coordinate(0, column), nodes.coordinate(1, row));
                *z = self.beyond(node).map_or(f64::NAN, |tangent| tangent.z);
            }
            progress.check()
        })?;
        Ok(grid)
    }

    fn beyond(&self, point: DVec2) -> Option<Tangent> {
        let frame = self.surface.mesh().frame;
        let point = frame.to_mesh(point);
        let measured = frame.measured(point);
        // The search compares squared distances, which must be numbers.
        if !measured.length_squared().is_finite() {
            return None;
        }
        let side = self.border.nearest_neighbor(measured.into())?;
        let (triangle, edge) = side.data;
        let share = nearest_on_segment(side.geom().from.into(), side.geom().to.into(), measured);
        let at = CORNERS[next(edge)].lerp(CORNERS[previous(edge)], share);
        let patch = self.surface.patch(triangle);
        let foot = patch.triangle().point(at);
        let sample = patch.sample(at);
        let z = self.surface.snap(triangle, &patch).apply(sample.z);

        let carried = if self.outside == Outside::Tangent {
            Tangent { z: z + sample.gradient.dot(point - foot), gradient: sample.gradient }
        } else if share > 0.0 && share < 1.0 {
            // The height changes only as the nearest point slides along the side.
            let along = patch.triangle().edge(edge);
            let sliding = frame.measured(frame.measured(along)) / frame.measured(along).length_squared();
            Tangent { z, gradient: sliding * sample.gradient.dot(along) }
        } else {
            Tangent { z, gradient: DVec2::ZERO }
        };
        let bounded = carried.z.clamp(self.surface.range[0], self.surface.range[1]);
        Some(if bounded == carried.z { carried } else { Tangent { z: bounded, gradient: DVec2::ZERO } })
    }
}
