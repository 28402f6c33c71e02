//! What a drag does to the content. It is computed afresh from the model at its start, so rounding does not build up.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DVec2, DVec3};

use super::item::Item;
use super::least_change::{Condition, TangentChanges, Term};
use super::soft::Shares;
use super::transform::Transform;
use crate::core::base::geometry::Tangent;
use crate::core::data::dataset::Dataset;
use crate::core::mesh::{SiteId, VertexId};
use crate::document::nets::Nets;
use crate::document::{Content, Scattered};
use crate::model::Model;

/// What a drag does to the selection.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Motion {
    /// Adds to the height.
    Lift(f64),
    /// Only sites move in plan.
    Slide(DVec2),
    /// Adds to the gradient.
    Tilt(DVec2),
}

/// How far each item is to move.
pub(super) type Moves = BTreeMap<Item, DVec3>;

impl Model {
    /// The content after a motion, of which each item takes its share. A tilt is not shared out.
    /// Items that do not exist, or cannot move that way, are left alone.
    pub fn moved(&self, shares: &Shares, motion: Motion) -> Content {
        match motion {
            Motion::Lift(dz) => self.transformed(shares, Transform::Move(DVec3::Z * dz)),
            Motion::Slide(offset) => self.transformed(shares, Transform::Move(offset.extend(0.0))),
            Motion::Tilt(gradient) => self.tilted(&shares.keys().copied().collect(), gradient),
        }
    }

    /// The content after moving each item its own way. Where the moves conflict, those of the `exact` items prevail.
    pub(super) fn displaced(&self, moves: &Moves, exact: &BTreeSet<Item>) -> Content {
        let mut moves = moves.clone();
        moves.retain(|&item, _| self.can_move(item));
        let mut content = self.content().clone();
        match &mut content {
            Content::Scattered(scattered) => self.displace_scattered(scattered, &moves, exact),
            Content::Nets(nets) => self.lift_ordinates(nets, &moves),
            Content::BoxSpline(spline) => {
                for (&item, offset) in &moves {
                    if let Item::Ordinate { slot, .. } = item {
                        spline.lift(slot, offset.z);
                    }
                }
            }
        }
        content
    }

    fn can_move(&self, item: Item) -> bool {
        self.position(item).is_some() && !self.follows_sites(item)
    }

    fn tilted(&self, items: &BTreeSet<Item>, gradient: DVec2) -> Content {
        let movable: BTreeSet<Item> = items.iter().copied().filter(|&item| self.can_move(item)).collect();
        let mut content = self.content().clone();
        let (Some(scattered), Some(fit)) = (content.scattered_mut(), self.fit()) else { return content };
        // Sites carry their control triangles along, which must not tilt a second time.
        if self.is_shaped_by_sites() && sites_among(&movable).next().is_some() {
            for site in sites_among(&movable) {
                if let Some(slope) = self.tilted_slope(site, gradient) {
                    scattered.sites_mut()[site].gradient = Some(slope);
                }
            }
        } else {
            let changes = self.folded_changes(self.tilts(&fit.dataset, &movable, gradient));
            self.change_tangents(scattered, &fit.dataset, changes);
        }
        content
    }

    /// The slope to give a site of a fair spline, which then passes through the site with that slope.
    fn tilted_slope(&self, id: SiteId, change: DVec2) -> Option<DVec2> {
        if self.why_not_tilted(Item::Site(id)).is_some() {
            return None;
        }
        let site = self.sites().get(id.index())?;
        // The fit's own surface, since edits of control triangles are added to it afterwards.
        let mut slope = site.gradient.unwrap_or(self.fit()?.surface.sample(site.position())?.gradient) + change;
        for axis in 0..2 {
            // The surface is level across a mirror.
            if self.edit_mirror().line(axis) == Some(site.position()[axis]) {
                slope[axis] = 0.0;
            }
        }
        Some(slope)
    }

    fn lift_ordinates(&self, nets: &mut Nets, moves: &Moves) {
        let Some(before) = self.content().nets() else { return };
        let mut by_rise: BTreeMap<u64, BTreeSet<(usize, usize)>> = BTreeMap::new();
        for (&item, offset) in moves {
            if let Item::Ordinate { simplex, slot } = item
                && offset.z != 0.0
            {
                by_rise.entry(offset.z.to_bits()).or_default().insert((simplex, slot));
            }
        }
        for (rise, mut ordinates) in by_rise {
            // An ordinate that simplices share has risen with the first of them.
            ordinates.retain(|&(simplex, slot)| {
                nets.simplices[simplex].ordinates[slot] == before.simplices[simplex].ordinates[slot]
            });
            nets.lift(&ordinates, f64::from_bits(rise));
        }
    }

    fn displace_scattered(&self, scattered: &mut Scattered, moves: &Moves, exact: &BTreeSet<Item>) {
        let Some(fit) = self.fit() else {
            return;
        };
        for (&item, &offset) in moves {
            if let Item::Site(site) = item
                && offset != DVec3::ZERO
            {
                if offset.z != 0.0 {
                    scattered.domain.sketch.hold(site);
                }
                let site = &mut scattered.sites_mut()[site];
                site.x += offset.x;
                site.y += offset.y;
                site.z += offset.z;
            }
        }
        // A selection may hold a whole and its parts; each point still moves once.
        let mut own_moves = moves.clone();
        own_moves.retain(|&item, _| !self.moves_with_a_whole(&fit.dataset, moves, item));
        let mut changes = self.folded_changes(self.lifts(&own_moves));
        own_moves.retain(|item, _| exact.contains(item));
        self.meet(&self.conditions(&own_moves), &mut changes);
        changes.retain(|_, change| *change != Tangent::default());
        self.change_tangents(scattered, &fit.dataset, changes);
    }

    /// How the tangent planes change when the points that belong to one vertex rise.
    fn lifts(&self, moves: &Moves) -> TangentChanges {
        let mut changes = TangentChanges::new();
        for (&item, offset) in moves {
            if let Some(vertex) = item.vertex()
                && let Some(change) = self.lift_of(item, offset.z)
            {
                let sum = changes.entry(vertex).or_default();
                sum.z += change.z;
                sum.gradient += change.gradient;
            }
        }
        changes
    }

    /// What a spline's points ask of its tangent planes. A control point needs this only beside a mirror.
    fn conditions(&self, moves: &Moves) -> Vec<Condition> {
        let Some(spline) = self.spline() else { return Vec::new() };
        let mut conditions = Vec::new();
        for (&item, offset) in moves {
            let terms = match item {
                Item::Bezier(place) => self.bezier_terms(place),
                Item::Control { vertex, corner } if self.edit_mirror().is_on() => {
                    vec![Term { vertex, per_height: 1.0, per_gradient: spline.ps_triangle(vertex).0[corner] }]
                }
                Item::ControlTriangle(vertex) => vec![Term { vertex, per_height: 1.0, per_gradient: DVec2::ZERO }],
                _ => continue,
            };
            conditions.push(Condition { terms, rise: offset.z });
        }
        conditions
    }

    /// The change of an item's tangent plane that raises the item by `dz`.
    fn lift_of(&self, item: Item, dz: f64) -> Option<Tangent> {
        match item {
            Item::ControlTriangle(_) => Some(Tangent { z: dz, gradient: DVec2::ZERO }),
            Item::Control { vertex, corner } => {
                let unit = self.spline()?.basis_tangent(vertex, corner);
                Some(Tangent { z: unit.z * dz, gradient: unit.gradient * dz })
            }
            Item::NetPoint { vertex, towards } => {
                // The plane turns about the vertex, and its slope across the edge stays.
                let offset = self.net_offset(vertex, towards)?;
                Some(Tangent { z: 0.0, gradient: offset * dz / offset.length_squared() })
            }
            Item::Site(_) | Item::Bezier(_) | Item::Ordinate { .. } | Item::Triangle(_) => None,
        }
    }

    /// Records changes of the level on show: in the sites at level 0, and as fine edits beyond it.
    /// At level 0 a hull vertex only follows its sites.
    fn change_tangents(&self, scattered: &mut Scattered, dataset: &Dataset, changes: TangentChanges) {
        let mesh = self.handle_mesh();
        for (vertex, change) in changes {
            let Some(tangent) = self.tangent(vertex) else {
                continue;
            };
            if self.edits_vertices() {
                scattered.subdivision.edit(self.level(), mesh.frame.to_user(mesh.points[vertex]), change);
            } else if dataset.is_site(vertex) {
                scattered.set_tangent(dataset.site(vertex), change.z, tangent.gradient + change.gradient);
            }
        }
    }

    /// The same change of gradient for each vertex that any of the items belongs to.
    fn tilts(&self, dataset: &Dataset, items: &BTreeSet<Item>, gradient: DVec2) -> TangentChanges {
        let mut vertices: Vec<VertexId> = items.iter().flat_map(|&item| self.vertices_under(item)).collect();
        if self.numbers_sites_first() {
            vertices.extend(sites_among(items).map(|site| dataset.vertex(site)));
        }
        vertices.into_iter().map(|vertex| (vertex, Tangent { z: 0.0, gradient })).collect()
    }

    /// Whether an item is carried along by another: a site carries its control triangle, and both carry their points.
    fn moves_with_a_whole(&self, dataset: &Dataset, moves: &Moves, item: Item) -> bool {
        let is_carried_by = |vertex: VertexId| {
            let is_site = self.numbers_sites_first() && dataset.is_site(vertex);
            let control_triangle = Item::ControlTriangle(vertex);
            (is_site && moves.contains_key(&Item::Site(dataset.site(vertex))))
                || (item != control_triangle && moves.contains_key(&control_triangle))
        };
        self.vertices_under(item).into_iter().any(is_carried_by)
    }

    /// Whether the first vertices of the surface are those of the dataset.
    fn numbers_sites_first(&self) -> bool {
        self.fit().is_some_and(|fit| fit.fair().is_none())
    }
}

fn sites_among(items: &BTreeSet<Item>) -> impl Iterator<Item = SiteId> {
    items.iter().filter_map(|&item| match item {
        Item::Site(site) => Some(site),
        _ => None,
    })
}
