//! The arrow that shows the view's direction. It floats over the middle of the data. Screen lengths are in points.

use glam::{DVec2, DVec3};

use super::build::Picture;
use super::style::Mark;
use crate::document::view::View;
use crate::render::camera::Camera;
use crate::scene::theme::Theme;

/// In the scene: about a quarter of the data's width.
const LENGTH: f64 = 0.5;
/// Thicker than any line of the scene, since it can be taken hold of.
const WIDTH: f64 = 3.0;
/// The background's colour shows on both sides, which parts the arrow from the surface.
const BACKING_WIDTH: f64 = 5.5;
/// The head is large enough to aim at.
const BARB_LENGTH: f64 = 11.0;
/// The barbs spread by this share of their length, about 30° each.
const BARB_SPREAD: f64 = 0.6;

impl Picture {
    /// The arrow's tail and tip in the data's coordinates, if the direction matters.
    pub fn direction_arrow(&self, view: &View) -> Option<[DVec3; 2]> {
        if !view.watches_direction() && !self.look.derivative {
            return None;
        }
        let [low, high] = self.extent;
        let tail = low.midpoint(high).with_z(high.z);
        let direction = view.unit_direction().extend(0.0);
        Some([tail, tail + direction * LENGTH / (direction * self.stage.scale).length()])
    }

    pub(super) fn direction_marks(&self, view: &View, camera: &Camera) -> Vec<Mark> {
        let Some(ends) = self.direction_arrow(view) else { return Vec::new() };
        let stage = self.stage.stretched(view.height);
        let project = camera.projector();
        let [Some(tail), Some(tip)] = ends.map(|end| project(stage.scene_from_data(end))) else { return Vec::new() };
        arrow(tail, tip, self.look.theme)
    }
}

fn arrow(tail: DVec2, tip: DVec2, theme: Theme) -> Vec<Mark> {
    let back = (tail - tip).normalize_or_zero() * BARB_LENGTH;
    let aside = back.perp() * BARB_SPREAD;
    let [r, g, b] = theme.background();
    let mut marks = Vec::new();
    for (width, colour) in [(BACKING_WIDTH, [r, g, b, u8::MAX]), (WIDTH, theme.text())] {
        for end in [tail, tip + back + aside, tip + back - aside] {
            marks.push(Mark::Stroke { ends: [tip, end], width, colour });
        }
    }
    marks
}
