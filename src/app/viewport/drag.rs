//! A drag in a view: what it takes hold of, and what it does while it lasts.

use std::sync::Arc;

use egui::{Modifiers, Pos2, Vec2};
use glam::{DVec2, DVec3};

use super::hints::Situation;
use super::pane::Pane;
use super::region::Region;
use crate::app::base::style::vector;
use crate::app::commands::tool::Tool;
use crate::app::session::{Session, Viewer};
use crate::model::edit::{Aids, Fixed, Item, Motion, Shares};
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
    Select(Region),
    Move(Move),
    /// A tilt of what cannot be tilted.
    Refused(Fixed),
}

/// A drag of the selection.
pub(super) struct Move {
    /// `Lift`, `Slide` or `Tilt`.
    tool: Tool,
    start: Pos2,
    /// The point that was taken hold of.
    anchor: DVec3,
    /// Reverses a slide or a tilt across a mirror, if that point is a mirror image.
    flip: DVec2,
    /// The picture when the drag began. Each frame moves from it, so that errors do not add up.
    before: Arc<Picture>,
    /// What moves, as `before` numbers it. The mesh may change on the way, and the selection with it.
    shares: Shares,
}

impl Drag {
    /// The drag that the first button begins at `start`.
    pub fn begin(start: Pos2, tool: Tool, modifiers: Modifiers, pane: &Pane<'_>, session: &mut Session) -> Self {
        if pane.is_on_arrowhead(start, &session.viewer.view) {
            return Self::Direction;
        }
        if let Some(end) = pane.section_end_at(start, &session.viewer.view) {
            return Self::SectionEnd(end);
        }
        if tool == Tool::Lasso {
            return Self::Select(Region::Lasso(vec![start]));
        }
        if tool == Tool::Box || modifiers.shift {
            return Self::Select(Region::Box([start; 2]));
        }
        let editable = session.current().filter(|picture| !picture.model.is_study()).cloned();
        if let Some(before) = editable
            && let Some(Handle { item, position }) = grab(start, tool, pane, &session.viewer)
        {
            if !session.viewer.selection.contains(&item) {
                session.viewer.select(Some(item));
            }
            let tool = tool_for(item, tool, modifiers, pane);
            if tool == Tool::Tilt
                && let Some(why) = before.model.why_not_tilted(item)
            {
                return Self::Refused(why);
            }
            let flip = before.model.flip_from_image(item, position);
            let aids = if tool == Tool::Tilt { Aids::default() } else { session.viewer.aids };
            let shares = before.model.shares(&session.viewer.selection, &aids);
            return Self::Move(Move { tool, start, anchor: position, flip, shares, before });
        }
        if pane.is_plan { Self::Pan } else { Self::Orbit }
    }

    pub fn situation(&self) -> Situation {
        match self {
            Self::Orbit => Situation::Orbiting,
            Self::Pan => Situation::Panning,
            Self::Direction | Self::SectionEnd(_) => Situation::OverMarker,
            Self::Select(_) => Situation::Selecting,
            Self::Move(moving) => Situation::Moving(moving.tool),
            Self::Refused(_) => Situation::Idle,
        }
    }

    /// Follows the pointer, which has moved by `step` since the last frame.
    pub fn follow(&mut self, pointer: Pos2, step: Vec2, pane: &mut Pane<'_>, session: &mut Session) {
        match self {
            Self::Orbit => pane.camera.orbit(vector(step)),
            Self::Pan => pane.camera.pan(vector(step)),
            Self::Refused(_) => {}
            Self::Select(region) => region.follow(pointer),
            Self::Direction => {
                let view = &mut session.viewer.view;
                if let Some([tail, _]) = pane.picture.direction_arrow(view)
                    && let Some(tip) = pane.at_height(pointer, tail.z)
                {
                    // Whole degrees, as on the slider, let the arrow lie exactly along an axis.
                    view.direction = (tip - tail).truncate().to_angle().to_degrees().round();
                }
            }
            Self::SectionEnd(end) => {
                let mut line = pane.picture.section_line(&session.viewer.view);
                if let Some(point) = pane.point_under(pointer) {
                    line[*end] = point.truncate();
                }
                session.viewer.view.section = Some(line);
            }
            Self::Move(moving) => {
                if let Some(motion) = moving.motion(pointer, pane, &session.viewer.aids) {
                    session.document.content = moving.before.model.moved(&moving.shares, motion);
                }
            }
        }
    }
}

impl Move {
    /// `None` while a sliding point's level plane is not under the pointer.
    fn motion(&self, pointer: Pos2, pane: &Pane<'_>, aids: &Aids) -> Option<Motion> {
        match self.tool {
            Tool::Slide => {
                let from = pane.at_height(self.start, self.anchor.z)?;
                let to = pane.at_height(pointer, self.anchor.z)?;
                Some(Motion::Slide(aids.snapped_slide(self.anchor, (to - from).truncate()) * self.flip))
            }
            Tool::Tilt => Some(Motion::Tilt(pane.tilt(pointer - self.start) * self.flip)),
            _ => Some(Motion::Lift(aids.snapped_lift(self.anchor, pane.rise(self.anchor, pointer - self.start)))),
        }
    }
}

/// The point or the control triangle that a drag from `start` takes hold of.
fn grab(start: Pos2, tool: Tool, pane: &Pane<'_>, viewer: &Viewer) -> Option<Handle> {
    let view = &viewer.view;
    if let Some(handle) = pane.handle_at(start, view) {
        return Some(handle);
    }
    // Control triangles cover much of the view, so one is taken only to tilt it, or once it is selected.
    pane.plate_at(start, view).filter(|plate| tool == Tool::Tilt || viewer.selection.contains(&plate.item))
}

/// How an item moves, given the `chosen` tool and the keys held.
fn tool_for(item: Item, chosen: Tool, modifiers: Modifiers, pane: &Pane<'_>) -> Tool {
    if chosen == Tool::Tilt || modifiers.alt {
        return Tool::Tilt;
    }
    let in_plan = chosen == Tool::Slide || modifiers.command || pane.camera.pose.pitch.abs() > OVERHEAD_PITCH;
    if in_plan && matches!(item, Item::Site(_)) { Tool::Slide } else { Tool::Lift }
}
