//! A box or a lasso that is drawn over a view, and what it selects.

use egui::{Pos2, Rect};
use glam::DVec3;

use super::pane::Pane;
use crate::app::session::Session;
use crate::core::mesh::{SiteId, TriangleId};
use crate::document::view::Layer;
use crate::model::edit::Item;
use crate::scene::picture::Handle;

/// In points: a lasso gains a corner when the pointer has gone this far, so that a resting hand adds none.
const LASSO_STEP: f32 = 2.0;

#[derive(Clone)]
pub(super) enum Region {
    /// Between the corner where it began and the pointer.
    Box([Pos2; 2]),
    /// Closed from its last point to its first.
    Lasso(Vec<Pos2>),
}

impl Region {
    pub fn follow(&mut self, pointer: Pos2) {
        match self {
            Self::Box(corners) => corners[1] = pointer,
            Self::Lasso(path) => {
                if path.last().is_none_or(|last| last.distance(pointer) >= LASSO_STEP) {
                    path.push(pointer);
                }
            }
        }
    }

    fn contains(&self, point: Pos2) -> bool {
        match self {
            Self::Box([from, to]) => Rect::from_two_pos(*from, *to).contains(point),
            Self::Lasso(path) => winding_number(path, point) != 0,
        }
    }

    /// Selects the handles inside; failing those the points of nets, and failing those the triangles by their centres.
    /// `adds` keeps the selection that there is.
    pub fn select(&self, adds: bool, pane: &Pane<'_>, session: &mut Session) {
        let picture = pane.picture;
        let project = pane.projector();
        let is_inside = |point: DVec3| project(point).is_some_and(|at| self.contains(at));
        let inside = |handles: &[Handle]| -> Vec<Item> {
            handles.iter().filter(|handle| is_inside(handle.position)).map(|handle| handle.item).collect()
        };

        let mut found = inside(&picture.handles);
        // On large data, not every site has a handle.
        if session.viewer.view.shows(Layer::Points) {
            let sites = SiteId::all(picture.model.sites().len()).map(Item::Site);
            found.extend(sites.filter(|&site| picture.model.position(site).is_some_and(is_inside)));
        }
        if found.is_empty() {
            found = inside(&picture.net_points.handles);
        }
        if found.is_empty() {
            let triangles = TriangleId::all(picture.model.surface().triangle_count());
            found.extend(triangles.filter(|&triangle| is_inside(picture.centre_of(triangle))).map(Item::Triangle));
        }

        if !adds {
            session.viewer.select(None);
        }
        session.viewer.selection.extend(found);
    }
}

/// How often a closed path goes round a point. A hand that goes round twice still means what is inside.
fn winding_number(path: &[Pos2], point: Pos2) -> i32 {
    let mut turns = 0;
    for (index, &from) in path.iter().enumerate() {
        let to = path[(index + 1) % path.len()];
        if (from.y > point.y) == (to.y > point.y) {
            continue;
        }
        let crossing = from.x + (to.x - from.x) * (point.y - from.y) / (to.y - from.y);
        if crossing > point.x {
            turns += if to.y > from.y { 1 } else { -1 };
        }
    }
    turns
}
