//! A drag of one of the gizmo's grips: the amount that the pointer or the keys give, and what is shown of it.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use egui::{Event, InputState, Key, Modifiers, Painter, Pos2, Shape, Stroke, Ui, Vec2};
use glam::{DMat2, DVec2, DVec3};

use super::gizmo::{AXIS_NAMES, Gizmo, Grip, plane_about};
use super::hints::paint_tag;
use super::input::release_position;
use super::pane::Pane;
use crate::app::base::style::{typed_number, vector};
use crate::app::session::Session;
use crate::core::base::number::rounded;
use crate::model::edit::{Aids, Shares, Transform};
use crate::scene::picture::Picture;

/// The steps of a turn in degrees, and of a factor: usually, and with snapping.
const DEGREE_STEPS: [f64; 2] = [1.0, 15.0];
const FACTOR_STEPS: [f64; 2] = [0.01, 0.1];
/// Enough to show in full any amount that a drag gives.
const DIGITS: usize = 6;
/// A double holds no more digits than this.
const LONGEST_TYPED: usize = 17;
/// In points: a press that moves less than this is no drag, and must not snap the selection to the grid.
const LEAST_DRAG: f32 = 2.0;
/// In points: the line along an axis crosses any view.
const GUIDE_REACH: f32 = 4000.0;
const GUIDE_WIDTH: f32 = 1.2;
/// The sector that a turn sweeps is a faint fan of this many lines' ends.
const SECTOR_STEPS: u8 = 48;
const SECTOR_OPACITY: f32 = 0.3;

pub(super) struct GizmoDrag {
    pub grip: Grip,
    /// Which view it is in.
    pub is_plan: bool,
    /// As it stood when the drag began.
    gizmo: Gizmo,
    start: Pos2,
    pointer: Pos2,
    /// The picture to move from, and what moves in it. `None` until the picture has caught up with the document.
    before: Option<(Arc<Picture>, Shares)>,
    typed: String,
    /// In radians, counting whole turns.
    swept: f64,
    /// As it is seen: on a mirror image, the selection itself goes the other way. `None` changes nothing.
    transform: Option<Transform>,
    /// After Enter or Esc it only waits for the button to come up.
    pub is_over: bool,
}

impl GizmoDrag {
    pub fn new(grip: Grip, gizmo: Gizmo, start: Pos2, is_plan: bool) -> Self {
        let typed = String::new();
        Self {
            grip,
            is_plan,
            gizmo,
            start,
            pointer: start,
            before: None,
            typed,
            swept: 0.0,
            transform: None,
            is_over: false,
        }
    }

    /// Follows this frame's pointer and keys.
    pub fn follow(&mut self, ui: &Ui, pane: &Pane<'_>, session: &mut Session) {
        // The session has taken the drag back already.
        self.is_over |= ui.input(|input| input.key_pressed(Key::Escape));
        if self.is_over {
            return;
        }
        let is_entered = ui.input(|input| self.take_keys(input));
        if let Some(pointer) = ui.input(|input| release_position(input).or(input.pointer.latest_pos())) {
            self.move_to(pointer);
        }
        if self.before.is_none()
            && let Some(picture) = session.current()
        {
            let shares = picture.model.shares(&session.viewer.selection, &session.viewer.aids);
            self.before = Some((picture.clone(), shares));
        }
        let Some((before, shares)) = &self.before else { return };

        self.transform = self.wanted(ui.input(|input| input.modifiers), pane, &session.viewer.aids);
        session.document.content = match self.transform {
            Some(seen) => before.model.transformed(shares, seen.mirrored(self.gizmo.freedom.flip)),
            None => before.model.content().clone(),
        };
        if is_entered {
            session.end_gesture();
            self.is_over = true;
        }
    }

    /// Returns whether Enter was pressed.
    fn take_keys(&mut self, input: &InputState) -> bool {
        for event in &input.events {
            match event {
                Event::Text(text) => {
                    for character in text.chars() {
                        self.take_character(character);
                    }
                }
                Event::Key { key: Key::Backspace, pressed: true, .. } => drop(self.typed.pop()),
                Event::Key { key: Key::Enter, pressed: true, .. } => return true,
                _ => {}
            }
        }
        false
    }

    /// A minus changes the sign, whenever it is typed.
    fn take_character(&mut self, character: char) {
        match character {
            '-' if self.typed.starts_with('-') => drop(self.typed.remove(0)),
            '-' => self.typed.insert(0, '-'),
            '.' | ',' if !self.typed.contains('.') => self.typed.push('.'),
            '0'..='9' if self.typed.len() < LONGEST_TYPED => self.typed.push(character),
            _ => {}
        }
    }

    fn move_to(&mut self, pointer: Pos2) {
        if let Grip::Ring(axis) = self.grip {
            let step = self.angle_at(axis, pointer) - self.angle_at(axis, self.pointer);
            self.swept += (step + PI).rem_euclid(TAU) - PI;
        }
        self.pointer = pointer;
    }

    /// Where a screen position lies around a ring, in radians.
    fn angle_at(&self, axis: usize, screen: Pos2) -> f64 {
        let [first, second] = plane_about(axis).map(|other| vector(self.gizmo.axes[other]));
        (DMat2::from_cols(first, second).inverse() * vector(screen - self.gizmo.centre)).to_angle()
    }

    fn wanted(&self, modifiers: Modifiers, pane: &Pane<'_>, aids: &Aids) -> Option<Transform> {
        let typed = if self.typed.is_empty() { None } else { Some(typed_number(&self.typed, "")?) };
        if typed.is_none() && self.pointer.distance(self.start) < LEAST_DRAG {
            return None;
        }
        let is_stepped = usize::from(modifiers.command || aids.plan_step.is_some());
        Some(match self.grip {
            Grip::Arrow(axis) => {
                Transform::Move(DVec3::AXES[axis] * typed.unwrap_or_else(|| self.distance_along(axis, pane, aids)))
            }
            Grip::Plan => {
                let offset = self.offset_in_plan(pane, aids)?;
                Transform::Move(typed.map_or(offset, |length| offset.normalize_or(DVec2::X) * length).extend(0.0))
            }
            Grip::Ring(axis) => {
                let dragged = in_steps(self.swept.to_degrees(), DEGREE_STEPS[is_stepped]);
                Transform::Rotate(DVec3::AXES[axis] * typed.unwrap_or(dragged))
            }
            Grip::Box(axis) => {
                let reach = |screen: Pos2| f64::from((screen - self.gizmo.centre).dot(self.gizmo.axes[axis]));
                let step = FACTOR_STEPS[is_stepped];
                // A drag stops short of flattening the selection or turning it inside out.
                let factor = typed.unwrap_or(in_steps(reach(self.pointer) / reach(self.start), step).max(step));
                let mut factors = DVec3::splat(if modifiers.shift { factor } else { 1.0 });
                factors[axis] = factor;
                Transform::Scale(factors)
            }
        })
    }

    fn distance_along(&self, axis: usize, pane: &Pane<'_>, aids: &Aids) -> f64 {
        let freedom = &self.gizmo.freedom;
        let centre = pane.stage.scene_from_data(freedom.centre);
        let passes_at = |screen: Pos2| pane.ray(screen).nearest_along(centre, DVec3::AXES[axis]);
        let distance =
            self.round_length((passes_at(self.pointer) - passes_at(self.start)) / pane.stage.scale[axis], axis, pane);
        if axis == 2 {
            return aids.snapped_lift(freedom.leader, distance);
        }
        aids.snapped_slide(freedom.leader, DVec2::AXES[axis] * distance)[axis]
    }

    fn offset_in_plan(&self, pane: &Pane<'_>, aids: &Aids) -> Option<DVec2> {
        let freedom = &self.gizmo.freedom;
        let offset = pane.at_height(self.pointer, freedom.centre.z)? - pane.at_height(self.start, freedom.centre.z)?;
        let offset = [0, 1].map(|axis| self.round_length(offset[axis], axis, pane));
        Some(aids.snapped_slide(freedom.leader, offset.into()))
    }

    /// Drops the digits that are finer than a point on the screen, so that the amount on show is the whole amount.
    fn round_length(&self, length: f64, axis: usize, pane: &Pane<'_>) -> f64 {
        let per_point = self.gizmo.unit / pane.stage.scale[axis];
        in_steps(length, 10_f64.powf(per_point.log10().floor()))
    }
}

fn in_steps(value: f64, step: f64) -> f64 {
    (value / step).round() * step
}

/// What is shown.
impl GizmoDrag {
    pub fn paint(&self, painter: &Painter, pane: &Pane<'_>) {
        let gizmo = &self.gizmo;
        let guide = Stroke::new(GUIDE_WIDTH, self.grip.colour());
        if let Grip::Arrow(axis) | Grip::Box(axis) = self.grip {
            let reach = gizmo.axes[axis].normalized() * GUIDE_REACH;
            painter.line_segment([gizmo.centre - reach, gizmo.centre + reach], guide);
        }
        let mut shift = Vec2::ZERO;
        match (self.grip, self.transform) {
            (_, Some(Transform::Move(offset))) => {
                let moved = pane.projector()(gizmo.freedom.centre + offset).unwrap_or(gizmo.centre);
                painter.line_segment([gizmo.centre, moved], guide);
                shift = moved - gizmo.centre;
            }
            (Grip::Ring(axis), Some(Transform::Rotate(degrees))) => self.paint_sector(painter, axis, degrees[axis]),
            (Grip::Box(axis), Some(_)) => {
                let along = gizmo.axes[axis].normalized();
                shift = along * along.dot(self.pointer - self.start);
            }
            _ => {}
        }
        painter.circle_stroke(gizmo.centre, 2.0 * GUIDE_WIDTH, guide);
        gizmo.paint_held(painter, self.grip, shift);
        paint_tag(painter, self.pointer, self.amount());
    }

    fn paint_sector(&self, painter: &Painter, axis: usize, degrees: f64) {
        let from = self.angle_at(axis, self.start);
        let sweep = degrees.to_radians().clamp(-TAU, TAU);
        let ink = self.grip.colour();
        let mut fan = egui::Mesh::default();
        fan.colored_vertex(self.gizmo.centre, ink.gamma_multiply(SECTOR_OPACITY));
        for step in 0..=SECTOR_STEPS {
            let rim = self.gizmo.on_ring(axis, (from + sweep * f64::from(step) / f64::from(SECTOR_STEPS)) as f32);
            fan.colored_vertex(rim, ink.gamma_multiply(SECTOR_OPACITY));
            if step > 0 {
                fan.add_triangle(0, step.into(), u32::from(step) + 1);
            }
            if step == 0 || step == SECTOR_STEPS {
                painter.line_segment([self.gizmo.centre, rim], Stroke::new(GUIDE_WIDTH, ink));
            }
        }
        painter.add(Shape::mesh(fan));
    }

    /// The amount in words, with a caret after one that is being typed.
    fn amount(&self) -> String {
        let values = match self.transform {
            Some(Transform::Move(values) | Transform::Rotate(values) | Transform::Scale(values)) => values,
            _ if matches!(self.grip, Grip::Box(_)) => DVec3::ONE,
            _ => DVec3::ZERO,
        };
        let is_typed = !self.typed.is_empty();
        // Adding zero turns -0 into 0.
        let number =
            |axis: usize| if is_typed { format!("{}|", self.typed) } else { rounded(values[axis] + 0.0, DIGITS) };
        match self.grip {
            Grip::Arrow(axis) => format!("Δ{}  {}", AXIS_NAMES[axis], number(axis)),
            Grip::Plan if is_typed => format!("Distance  {}", number(0)),
            Grip::Plan => format!("Δx  {}    Δy  {}", number(0), number(1)),
            Grip::Ring(axis) => format!("About {}  {}°", AXIS_NAMES[axis], number(axis)),
            Grip::Box(axis) if values == DVec3::splat(values.x) => format!("× {}", number(axis)),
            Grip::Box(axis) => format!("{} × {}", AXIS_NAMES[axis], number(axis)),
        }
    }
}
