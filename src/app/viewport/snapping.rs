//! Where a click puts a point: on a point, a curve or a mirror that is within reach, and otherwise on the surface.

use egui::Pos2;
use glam::{DVec2, DVec3};

use super::pane::Pane;
use crate::app::session::{Session, Viewer};
use crate::document::Scattered;
use crate::document::curve_lines::{nearest_segment, nearest_share};
use crate::document::view::{Layer, View};
use crate::model::edit::Item;

/// How near, in points, the pointer must come to a curve or a mirror to be drawn to it.
pub(super) const SNAP_REACH: f32 = 8.0;

#[derive(Clone, Copy)]
pub(super) struct Snap {
    pub at: DVec3,
    /// The index of the curve that it lies on, between that curve's points.
    pub on_curve: Option<usize>,
    /// What it was drawn to, as the user is told.
    pub target: Option<&'static str>,
}

/// `None` if the pointer is over the sky, or the picture is not of the curves as they stand.
pub(super) fn snap(pointer: Pos2, pane: &Pane<'_>, session: &Session) -> Option<Snap> {
    let scattered = pane.picture.model.content().scattered()?;
    if scattered.domain.sketch.curves != session.document.content.scattered()?.domain.sketch.curves {
        return None;
    }
    let view = &session.viewer.view;
    if let Some(handle) = pane.handle_at(pointer, view)
        && matches!(handle.item, Item::Site(_))
    {
        return Some(Snap { at: handle.position, on_curve: None, target: Some("point") });
    }
    let mut snap = match on_curve(pointer, pane, scattered, view) {
        Some(snap) => snap,
        None => Snap {
            at: on_grid(free_point(pointer, pane, scattered)?, pane, &session.viewer),
            on_curve: None,
            target: None,
        },
    };
    let project = pane.projector();
    for axis in 0..2 {
        let Some(line) = scattered.domain.sketch.mirror.line(axis) else { continue };
        let mut on_mirror = snap.at;
        on_mirror[axis] = line;
        if project(on_mirror).is_some_and(|at| at.distance(pointer) <= SNAP_REACH) {
            snap.at = pane.picture.on_surface(on_mirror.truncate()).unwrap_or(on_mirror);
            snap.target = Some("mirror");
        }
    }
    Some(snap)
}

/// The Add tool's click, if it falls on a curve or a mirror. Returns whether it does.
pub(super) fn add_snapped(pointer: Pos2, pane: &Pane<'_>, session: &mut Session) -> bool {
    match snap(pointer, pane, session) {
        Some(Snap { at, on_curve: Some(curve), .. }) => session.insert_curve_point(curve, at),
        Some(Snap { at, target: Some(_), .. }) => session.add_point(at),
        _ => return false,
    }
    true
}

/// The nearest point of the grid in plan, if snapping is on. It lies on the surface where there is one.
pub(super) fn on_grid(point: DVec3, pane: &Pane<'_>, viewer: &Viewer) -> DVec3 {
    if viewer.aids.plan_step.is_none() {
        return point;
    }
    let snapped = viewer.aids.snapped_in_plan(point.truncate());
    pane.picture.on_surface(snapped).unwrap_or(snapped.extend(point.z))
}

/// On the surface, or beside it at the height of the nearest curve.
fn free_point(pointer: Pos2, pane: &Pane<'_>, scattered: &Scattered) -> Option<DVec3> {
    if let Some(hit) = pane.hit(pointer) {
        return Some(hit);
    }
    let beside = pane.point_under(pointer)?;
    let segments = scattered.all_segments();
    let Some(segment) = nearest_segment(&segments, beside.truncate()) else { return Some(beside) };
    pane.at_height(pointer, segment.nearest(beside.truncate()).z)
}

fn on_curve(pointer: Pos2, pane: &Pane<'_>, scattered: &Scattered, view: &View) -> Option<Snap> {
    if !view.shows(Layer::Curves) {
        return None;
    }
    let project = pane.projector();
    let target: DVec2 = pane.local(pointer);
    let mut least_gap = f64::from(SNAP_REACH);
    let mut nearest = None;
    for (index, curve) in scattered.domain.sketch.curves.iter().enumerate() {
        for segment in scattered.segments_of(curve) {
            let [Some(from), Some(to)] = segment.ends.map(&project) else { continue };
            let ends = [from, to].map(|end| pane.local(end));
            let share = nearest_share(ends, target);
            let gap = ends[0].lerp(ends[1], share).distance(target);
            if gap < least_gap && !pane.hides(segment.at(share), view) {
                least_gap = gap;
                nearest = Some(Snap { at: segment.at(share), on_curve: Some(index), target: Some("curve") });
            }
        }
    }
    nearest
}
