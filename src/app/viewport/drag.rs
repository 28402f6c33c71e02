//! A drag in a view: what it takes hold of, and what it does while it lasts.

use std::sync::Arc;

use egui::{Modifiers, Pos2, Rect, Vec2};
use glam::{DVec2, DVec3};

use super::pane::Pane;
use super::toolbar::Tool;
use crate::app::session::Session;
use crate::app::style::vector;
use crate::core::mesh::{SiteId, TriangleId};
use crate::document::view::Layer;
use crate::model::edit::{Item, Motion};
use crate::scene::picture::{Handle, Picture};

/// From a steeper pitch, in radians, a height cannot be seen to change, so a site slides instead.
const OVERHEAD_PITCH: f64 = 1.45;

pub(super) enum Drag {
    Orbit,
    Pan,
    /// Turns the direction's arrow.
    Direction,
    /// Moves end 0 or 1 of the section line.
    SectionEnd(usize),
    /// Draws a selection box from this corner.
    Box(Pos2),
    Move(Move),
}

/// A drag of the selection.
pub(super) struct Move {
    /// `Lift`, `Slide` or `Tilt`.
    tool: Tool,
    start: Pos2,
    /// The point that was taken hold of.
    anchor: DVec3,
    /// Reverses a slide across a mirror, if that point is a mirror image.
    flip: DVec2,
    /// The picture when the drag began. Each frame moves from it, so that errors do not add up.
    before: Arc<Picture>,
}

impl Drag {
    /// The drag that the first button begins at `start`.
    pub fn begin(start: Pos2, tool: Tool, modifiers: Modifiers, pane: &Pane<'_>, session: &mut Session) -> Self {
        if pane.is_on_arrowhead(start, &session.document.view) {
            return Self::Direction;
        }
        if let Some(end) = pane.section_end_at(start, &session.document.view) {
            return Self::SectionEnd(end);
        }
        if tool == Tool::Box || modifiers.shift {
            return Self::Box(start);
        }
        let editable = session.current().filter(|picture| !picture.model.is_study()).cloned();
        if let Some(before) = editable
            && let Some(Handle { item, position }) = grab(start, tool, pane, session)
        {
            if !session.selection.contains(&item) {
                session.select(Some(item));
            }
            let tool = tool_for(item, tool, modifiers, pane);
            let flip = before.model.flip_from_image(item, position);
            return Self::Move(Move { tool, start, anchor: position, flip, before });
        }
        if pane.is_plan { Self::Pan } else { Self::Orbit }
    }

    /// Follows the pointer, which has moved by `step` since the last frame.
    pub fn follow(&self, pointer: Pos2, step: Vec2, pane: &mut Pane<'_>, session: &mut Session) {
        match self {
            Self::Orbit => pane.camera.orbit(vector(step)),
            Self::Pan => pane.camera.pan(vector(step)),
            Self::Box(_) => {}
            Self::Direction => {
                let view = &mut session.document.view;
                if let Some([tail, _]) = pane.picture.direction_arrow(view)
                    && let Some(tip) = pane.at_height(pointer, tail.z)
                {
                    // Whole degrees, as on the slider, let the arrow lie exactly along an axis.
                    view.direction = (tip - tail).truncate().to_angle().to_degrees().round();
                }
            }
            Self::SectionEnd(end) => {
                let mut line = pane.picture.section_line(&session.document.view);
                if let Some(point) = pane.point_under(pointer) {
                    line[*end] = point.truncate();
                }
                session.document.view.section = Some(line);
            }
            Self::Move(moving) => {
                if let Some(motion) = moving.motion(pointer, pane) {
                    session.document.content = moving.before.model.moved(&session.selection, motion);
                }
            }
        }
    }

    /// The selection box, if that is what is being dragged.
    pub fn selection_box(&self, pointer: Pos2) -> Option<Rect> {
        let Self::Box(start) = self else { return None };
        Some(Rect::from_two_pos(*start, pointer))
    }
}

impl Move {
    /// `None` while a sliding point's level plane is not under the pointer.
    fn motion(&self, pointer: Pos2, pane: &Pane<'_>) -> Option<Motion> {
        match self.tool {
            Tool::Slide => {
                let from = pane.at_height(self.start, self.anchor.z)?;
                let to = pane.at_height(pointer, self.anchor.z)?;
                Some(Motion::Slide((to - from).truncate() * self.flip))
            }
            Tool::Tilt => Some(Motion::Tilt(pane.tilt(pointer - self.start))),
            _ => Some(Motion::Lift(pane.rise(self.anchor, pointer - self.start))),
        }
    }
}

/// The point or the control triangle that a drag from `start` takes hold of.
fn grab(start: Pos2, tool: Tool, pane: &Pane<'_>, session: &Session) -> Option<Handle> {
    let view = &session.document.view;
    if let Some(handle) = pane.handle_at(start, view) {
        return Some(handle);
    }
    // Control triangles cover much of the view, so one is taken only to tilt it, or once it is selected.
    pane.plate_at(start, view).filter(|plate| tool == Tool::Tilt || session.selection.contains(&plate.item))
}

/// How an item moves, given the `chosen` tool and the keys held.
fn tool_for(item: Item, chosen: Tool, modifiers: Modifiers, pane: &Pane<'_>) -> Tool {
    if chosen == Tool::Tilt || modifiers.alt {
        return Tool::Tilt;
    }
    let in_plan = chosen == Tool::Slide || modifiers.command || pane.camera.pose.pitch.abs() > OVERHEAD_PITCH;
    if in_plan && matches!(item, Item::Site(_)) { Tool::Slide } else { Tool::Lift }
}

/// Selects the points in a box; or, if there are none, the triangles whose centres are in it.
pub(super) fn select_box(rect: Rect, adds: bool, pane: &Pane<'_>, session: &mut Session) {
    let picture = pane.picture;
    let project = pane.projector();
    let is_inside = |point: DVec3| project(point).is_some_and(|at| rect.contains(at));

    let handles = picture.handles.iter().filter(|handle| is_inside(handle.position));
    let mut found: Vec<Item> = handles.map(|handle| handle.item).collect();
    // On large data, not every site has a handle.
    if session.document.view.shows(Layer::Points) {
        let sites = SiteId::all(picture.model.sites().len()).map(Item::Site);
        found.extend(sites.filter(|&site| picture.model.position(site).is_some_and(is_inside)));
    }
    if found.is_empty() {
        let triangles = TriangleId::all(picture.model.surface.triangle_count());
        found.extend(triangles.filter(|&triangle| is_inside(picture.centre_of(triangle))).map(Item::Triangle));
    }

    if !adds {
        session.select(None);
    }
    session.selection.extend(found);
}
