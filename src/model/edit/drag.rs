//! What a drag does to the content. It is computed afresh from the model at its start, so rounding does not build up.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec2;

use super::item::Item;
use crate::core::base::geometry::Tangent;
use crate::core::data::dataset::Dataset;
use crate::core::mesh::{SiteId, VertexId};
use crate::document::{Content, Scattered};
use crate::model::state::Model;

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

/// What to add to the tangent planes of some vertices.
type TangentChanges = BTreeMap<VertexId, Tangent>;

impl Model {
    /// The content after moving these items. Those that do not exist, or cannot move that way, are left alone.
    pub fn moved(&self, items: &BTreeSet<Item>, motion: Motion) -> Content {
        let movable: BTreeSet<Item> = items.iter().copied().filter(|&item| self.position(item).is_some()).collect();
        let mut content = self.content.clone();
        match (&mut content, motion) {
            (Content::Scattered(scattered), _) => self.move_scattered(scattered, &movable, motion),
            (Content::Nets(nets), Motion::Lift(dz)) => nets.lift(&ordinates_among(&movable), dz),
            (Content::BoxSpline(spline), Motion::Lift(dz)) => {
                for (_, slot) in ordinates_among(&movable) {
                    spline.lift(slot, dz);
                }
            }
            (_, Motion::Slide(_) | Motion::Tilt(_)) => {}
        }
        content
    }

    fn move_scattered(&self, scattered: &mut Scattered, items: &BTreeSet<Item>, motion: Motion) {
        let Some(fit) = &self.fit else {
            return;
        };
        let dataset = &fit.dataset;
        match motion {
            Motion::Slide(offset) => {
                for site in sites_among(items) {
                    let site = &mut scattered.sites_mut()[site];
                    site.x += offset.x;
                    site.y += offset.y;
                }
            }
            Motion::Lift(dz) => {
                for site in sites_among(items) {
                    scattered.sites_mut()[site].z += dz;
                }
                self.change_tangents(scattered, dataset, self.lifts(dataset, items, dz));
            }
            Motion::Tilt(gradient) => self.change_tangents(scattered, dataset, self.tilts(dataset, items, gradient)),
        }
    }

    /// How the tangent planes change when the control points and net points among `items` rise.
    /// A selection may hold a whole and its parts; each point still moves once.
    fn lifts(&self, dataset: &Dataset, items: &BTreeSet<Item>, dz: f64) -> TangentChanges {
        let mut changes = TangentChanges::new();
        for &item in items {
            if self.moves_with_a_whole(dataset, items, item) {
                continue;
            }
            if let Some(vertex) = item.vertex()
                && let Some(change) = self.lift_of(item, dz)
            {
                let sum = changes.entry(vertex).or_default();
                sum.z += change.z;
                sum.gradient += change.gradient;
            }
        }
        changes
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
            Item::Site(_) | Item::Ordinate { .. } | Item::Triangle(_) => None,
        }
    }

    /// Records changes of the level on show: in the sites at level 0, and as fine edits beyond it.
    /// At level 0 a hull vertex only follows its sites.
    fn change_tangents(&self, scattered: &mut Scattered, dataset: &Dataset, changes: TangentChanges) {
        let mesh = self.surface.mesh();
        for (vertex, change) in changes {
            let Some(tangent) = self.tangent(vertex) else {
                continue;
            };
            if self.edits_vertices() {
                scattered.subdivision.edit(self.level, mesh.frame.to_user(mesh.points[vertex]), change);
            } else if dataset.is_site(vertex) {
                scattered.set_tangent(dataset.site(vertex), change.z, tangent.gradient + change.gradient);
            }
        }
    }

    /// The same change of gradient for each vertex that any of the items belongs to.
    fn tilts(&self, dataset: &Dataset, items: &BTreeSet<Item>, gradient: DVec2) -> TangentChanges {
        let mut vertices: Vec<VertexId> = items.iter().filter_map(|item| item.vertex()).collect();
        if self.numbers_sites_first() {
            vertices.extend(sites_among(items).map(|site| dataset.vertex(site)));
        }
        vertices.into_iter().map(|vertex| (vertex, Tangent { z: 0.0, gradient })).collect()
    }

    /// Whether an item is carried along by another: a site carries its control triangle, and both carry their points.
    fn moves_with_a_whole(&self, dataset: &Dataset, items: &BTreeSet<Item>, item: Item) -> bool {
        let Some(vertex) = item.vertex() else {
            return false;
        };
        if self.numbers_sites_first() && dataset.is_site(vertex) && items.contains(&Item::Site(dataset.site(vertex))) {
            return true;
        }
        let control_triangle = Item::ControlTriangle(vertex);
        item != control_triangle && items.contains(&control_triangle)
    }

    /// Whether the first vertices of the surface are those of the dataset.
    fn numbers_sites_first(&self) -> bool {
        self.fit.as_ref().is_some_and(|fit| fit.fair().is_none())
    }
}

fn sites_among(items: &BTreeSet<Item>) -> impl Iterator<Item = SiteId> {
    items.iter().filter_map(|&item| match item {
        Item::Site(site) => Some(site),
        _ => None,
    })
}

/// Each by its simplex and slot.
fn ordinates_among(items: &BTreeSet<Item>) -> BTreeSet<(usize, usize)> {
    let mut ordinates = BTreeSet::new();
    for &item in items {
        if let Item::Ordinate { simplex, slot } = item {
            ordinates.insert((simplex, slot));
        }
    }
    ordinates
}
