//! The gizmo on the selection: where its grips lie on the screen, and how they look. Sizes are in points.

use std::f32::consts::TAU;

use egui::{Color32, Painter, Pos2, Rect, Role, Sense, Shape, Stroke, StrokeKind, Ui, Vec2, WidgetInfo};
use glam::DVec3;

use super::pane::Pane;
use crate::app::base::style::vector;
use crate::document::curve_lines::nearest_share;
use crate::model::edit::Freedom;

/// Red, green and blue for x, y and z, as in other modellers.
pub(super) const AXIS_COLOURS: [Color32; 3] =
    [Color32::from_rgb(240, 78, 88), Color32::from_rgb(104, 196, 60), Color32::from_rgb(66, 140, 255)];
pub(super) const AXIS_NAMES: [&str; 3] = ["x", "y", "z"];
/// Of the grip under the pointer.
const LIT: Color32 = Color32::from_rgb(255, 214, 70);
/// A dark rim lets each grip show on any colour.
const RIM: Stroke = Stroke { width: 1.0, color: Color32::from_black_alpha(150) };
const LINE_WIDTH: f32 = 2.5;
/// The square for the plan lets the surface show through.
const SQUARE_OPACITY: f32 = 0.45;

/// Grips begin this far from the centre, which leaves a point there free to be dragged.
const CLEARANCE: f32 = 18.0;
/// The nearer and the farther corner of the square for the plan, along x and y.
const SQUARE: [f32; 2] = [24.0, 46.0];
const BOX_DISTANCE: f32 = 62.0;
const BOX_SIDE: f32 = 10.0;
const RING_RADIUS: f32 = 84.0;
const RING_SEGMENTS: u8 = 72;
/// Where an arrow begins and ends if it must clear the boxes and rings.
const OUTER_ARROW: [f32; 2] = [94.0, 128.0];
/// Where it ends if there are none.
const SHORT_ARROW: f32 = 88.0;
const HEAD_LENGTH: f32 = 15.0;
const HEAD_WIDTH: f32 = 12.0;
/// How near the pointer must come to a grip.
const REACH: f32 = 7.0;

/// An axis that is foreshortened to less than this points at the viewer, and a drag along it would run away.
const SHORTEST_AXIS: f32 = 0.35;
/// The same for the area of a ring or of the square, which is then seen from its edge.
const THINNEST_PLANE: f32 = 0.2;
/// A ring that faces the viewer by more than this cosine is whole. Of any other, only the near half is drawn.
const WHOLE_RING: f64 = 0.9;
/// Two axes whose scales differ by less than this share are drawn alike.
const SAME_SCALE: f64 = 1e-6;

/// A part of the gizmo that can be dragged. Axes count x, y, z from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Grip {
    Arrow(usize),
    Plan,
    Ring(usize),
    Box(usize),
}

impl Grip {
    pub fn name(self) -> String {
        match self {
            Self::Arrow(axis) => format!("Move along {}", AXIS_NAMES[axis]),
            Self::Plan => "Move in plan".to_owned(),
            Self::Ring(axis) => format!("Turn about {}", AXIS_NAMES[axis]),
            Self::Box(axis) => format!("Scale along {}", AXIS_NAMES[axis]),
        }
    }

    pub fn colour(self) -> Color32 {
        match self {
            Self::Arrow(axis) | Self::Ring(axis) | Self::Box(axis) => AXIS_COLOURS[axis],
            Self::Plan => AXIS_COLOURS[2],
        }
    }
}

#[derive(Clone)]
pub(super) struct Gizmo {
    pub freedom: Freedom,
    pub centre: Pos2,
    /// The scene's units per point, at the centre.
    pub unit: f64,
    /// Each axis on the screen. One that lies across the line of sight has length 1.
    pub axes: [Vec2; 3],
    /// Each grip with its path on the screen. Later ones lie on top.
    grips: Vec<(Grip, Vec<Pos2>)>,
}

/// The axes that a turn about `axis` takes into each other, the first towards the second.
pub(super) fn plane_about(axis: usize) -> [usize; 2] {
    [(axis + 1) % 3, (axis + 2) % 3]
}

impl Gizmo {
    /// `None` if the centre is behind the eye. Unless it `is_whole`, it only moves.
    pub fn new(freedom: Freedom, is_whole: bool, pane: &Pane<'_>) -> Option<Self> {
        let centre = pane.projector()(freedom.centre)?;
        let in_scene = pane.stage.scene_from_data(freedom.centre);
        let unit = pane.camera.pixel_size_at(in_scene);
        let project = pane.camera.projector();
        let mut axes = [Vec2::ZERO; 3];
        for (on_screen, axis) in axes.iter_mut().zip(DVec3::AXES) {
            let step = project(in_scene + axis * unit)? - project(in_scene)?;
            *on_screen = egui::vec2(step.x as f32, step.y as f32);
        }
        let mut gizmo = Self { freedom, centre, unit, axes, grips: Vec::new() };
        if is_whole {
            gizmo.add_rings(pane);
        }
        gizmo.add_square();
        gizmo.add_arrows_and_boxes(is_whole);
        Some(gizmo)
    }

    /// The area on the screen of a unit square that lies across `axis`. It is positive if it turns clockwise.
    pub fn area_across(&self, axis: usize) -> f32 {
        let [first, second] = plane_about(axis).map(|other| vector(self.axes[other]));
        first.perp_dot(second) as f32
    }

    /// The point of the ring about `axis` at an angle in radians.
    pub fn on_ring(&self, axis: usize, angle: f32) -> Pos2 {
        let [first, second] = plane_about(axis).map(|other| self.axes[other]);
        self.centre + (first * angle.cos() + second * angle.sin()) * RING_RADIUS
    }

    fn add_rings(&mut self, pane: &Pane<'_>) {
        let towards_eye = -pane.ray(self.centre).direction;
        for axis in 0..3 {
            let [first, second] = plane_about(axis);
            // Between axes in unlike units, such as kilometres and degrees Celsius, an angle means nothing.
            let scale = pane.picture.stage.scale;
            let are_alike = (scale[first] / scale[second] - 1.0).abs() < SAME_SCALE;
            if !self.freedom.turns[axis] || !are_alike || self.area_across(axis).abs() < THINNEST_PLANE {
                continue;
            }
            let nearest = towards_eye[second].atan2(towards_eye[first]) as f32;
            let sweep = if towards_eye[axis].abs() > WHOLE_RING { TAU } else { TAU / 2.0 };
            let angle = |step: u8| nearest + sweep * (f32::from(step) / f32::from(RING_SEGMENTS) - 0.5);
            let path = (0..=RING_SEGMENTS).map(|step| self.on_ring(axis, angle(step))).collect();
            self.grips.push((Grip::Ring(axis), path));
        }
    }

    fn add_square(&mut self) {
        let [x, y, _] = self.axes;
        if self.freedom.moves[0] && self.freedom.moves[1] && self.area_across(2).abs() >= THINNEST_PLANE {
            let [near, far] = SQUARE;
            let corners = [(near, near), (far, near), (far, far), (near, far)];
            self.grips.push((Grip::Plan, corners.map(|(a, b)| self.centre + x * a + y * b).to_vec()));
        }
    }

    fn add_arrows_and_boxes(&mut self, is_whole: bool) {
        let is_crowded = is_whole && (self.freedom.scales.contains(&true) || self.freedom.turns.contains(&true));
        for (axis, along) in self.axes.into_iter().enumerate() {
            if !self.freedom.moves[axis] || along.length() < SHORTEST_AXIS {
                continue;
            }
            let clear = self.centre + along.normalized() * CLEARANCE;
            let [outer_tail, outer_tip] = OUTER_ARROW.map(|distance| self.centre + along * distance);
            let has_box = is_whole && self.freedom.scales[axis];
            let tail = if has_box { outer_tail } else { clear };
            let tip = if is_crowded { outer_tip } else { self.centre + along * SHORT_ARROW };
            self.grips.push((Grip::Arrow(axis), vec![tail, tip]));
            if has_box {
                self.grips.push((Grip::Box(axis), vec![clear, self.centre + along * BOX_DISTANCE]));
            }
        }
    }

    /// The nearest grip within reach of the pointer.
    pub fn grip_at(&self, pointer: Pos2) -> Option<Grip> {
        let gaps = self.grips.iter().rev().map(|(grip, path)| (*grip, gap(*grip, path, pointer)));
        gaps.filter(|&(_, gap)| gap <= REACH).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(grip, _)| grip)
    }

    pub fn paint(&self, painter: &Painter, lit: Option<Grip>) {
        for (grip, path) in &self.grips {
            paint_grip(painter, *grip, path, if lit == Some(*grip) { LIT } else { grip.colour() });
        }
    }

    /// Paints one grip alone, moved by `shift`.
    pub fn paint_held(&self, painter: &Painter, held: Grip, shift: Vec2) {
        for (grip, path) in self.grips.iter().filter(|(grip, _)| *grip == held) {
            let path: Vec<Pos2> = path.iter().map(|&point| point + shift).collect();
            paint_grip(painter, *grip, &path, LIT);
        }
    }

    /// Tells a screen reader where each grip is.
    pub fn announce(&self, ui: &Ui, view: egui::Id) {
        for (grip, path) in &self.grips {
            let spot = match grip {
                Grip::Arrow(_) | Grip::Box(_) => path[1],
                Grip::Plan => path[0].lerp(path[2], 0.5),
                // The middle of a half ring is where the others cross it.
                Grip::Ring(_) => path[path.len() / 3],
            };
            let name = grip.name();
            let rect = Rect::from_center_size(spot, Vec2::splat(BOX_SIDE));
            let response = ui.interact(rect, view.with(&name), Sense::hover());
            response.widget_info(|| WidgetInfo::labeled(Role::Image, true, &name));
        }
    }
}

/// How far the pointer is from a grip.
fn gap(grip: Grip, path: &[Pos2], pointer: Pos2) -> f32 {
    let plane = |point: Pos2| vector(point.to_vec2());
    let to_segment = |from: Pos2, to: Pos2| {
        let share = nearest_share([plane(from), plane(to)], plane(pointer));
        from.lerp(to, share as f32).distance(pointer)
    };
    if grip == Grip::Plan {
        // Its diagonals and sides together come within reach of all of it.
        let pairs = path.iter().enumerate().flat_map(|(index, &from)| path[..index].iter().map(move |&to| (from, to)));
        return pairs.map(|(from, to)| to_segment(from, to)).fold(f32::INFINITY, f32::min);
    }
    path.windows(2).map(|pair| to_segment(pair[0], pair[1])).fold(f32::INFINITY, f32::min)
}

fn paint_grip(painter: &Painter, grip: Grip, path: &[Pos2], ink: Color32) {
    let line = |points: &[Pos2]| {
        painter.line(points.to_vec(), Stroke::new(LINE_WIDTH + 2.0 * RIM.width, RIM.color));
        painter.line(points.to_vec(), Stroke::new(LINE_WIDTH, ink));
    };
    match grip {
        Grip::Ring(_) => line(path),
        Grip::Plan => {
            painter.add(Shape::closed_line(path.to_vec(), Stroke::new(LINE_WIDTH + RIM.width, RIM.color)));
            let border = Stroke::new(LINE_WIDTH - RIM.width, ink);
            painter.add(Shape::convex_polygon(path.to_vec(), ink.gamma_multiply(SQUARE_OPACITY), border));
        }
        Grip::Box(_) => {
            line(path);
            painter.rect(Rect::from_center_size(path[1], Vec2::splat(BOX_SIDE)), 1.0, ink, RIM, StrokeKind::Outside);
        }
        Grip::Arrow(_) => {
            let along = (path[1] - path[0]).normalized();
            let neck = path[1] - along * HEAD_LENGTH;
            let aside = along.rot90() * HEAD_WIDTH / 2.0;
            line(&[path[0], neck]);
            painter.add(Shape::convex_polygon(vec![path[1], neck - aside, neck + aside], ink, RIM));
        }
    }
}
