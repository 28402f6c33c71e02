//! Tick labels and the colour bar, as flat marks that the window and the PNG writer both paint.

use glam::{DVec2, DVec3};

use super::Picture;
use crate::core::base::number::{round_steps, tick_label};
use crate::document::view::{Layer, Stage, View};
use crate::render::camera::Camera;
use crate::render::scene::Colour;
use crate::scene::theme::with_alpha;

/// In points.
pub(crate) const TEXT_SIZE: f32 = 12.5;

pub(crate) enum Mark {
    /// `anchor` is the point of the text's box that stands at `at`: (0, 0) is its top left and (1, 1) its bottom right.
    Text {
        at: DVec2,
        anchor: DVec2,
        text: String,
        colour: Colour,
    },
    Line {
        ends: [DVec2; 2],
        colour: Colour,
    },
    Box {
        corners: [DVec2; 2],
        colour: Colour,
    },
}

/// A little more than a label takes.
fn text_width(text: &str) -> f64 {
    7.0 * text.len() as f64 + 6.0
}

/// The height of the floor grid: a little under the data, where most undershoots still clear it.
pub(super) fn floor([low, _]: [DVec3; 2], stage: Stage) -> f64 {
    low.z - 0.09 / stage.scale.z
}

pub(super) fn ticks([low, high]: [DVec3; 2], stage: Stage, axis: usize) -> Vec<f64> {
    let length = (high - low)[axis] * stage.scale[axis];
    round_steps(low[axis], high[axis], ((length * if axis == 2 { 9.0 } else { 3.5 }) as usize).clamp(2, 8))
}

impl Picture {
    /// `camera` measures in points.
    pub fn marks(&self, view: &View, camera: &Camera) -> Vec<Mark> {
        let mut marks = Vec::new();
        if view.shows(Layer::Axes) {
            (0..3).for_each(|axis| {
                marks.extend(self.axis(axis, self.stage.stretched(view.height), camera).unwrap_or_default())
            });
        }
        if view.shows(Layer::ColourBar) && view.shows(Layer::Surface) && !view.shows(Layer::Zebra) {
            self.colour_bar(view, camera.size, &mut marks);
        }
        marks
    }

    fn label(&self, at: DVec2, anchor: DVec2, text: String) -> Mark {
        Mark::Text { at, anchor, text, colour: self.look.theme.text() }
    }

    /// Ticks along the edge of the floor that is nearest the viewer, or up its leftmost corner.
    fn axis(&self, axis: usize, stage: Stage, camera: &Camera) -> Option<Vec<Mark>> {
        let ([low, high], projector) = (self.extent, camera.projector());
        let project = |point: DVec3| projector(stage.scene_from_data(point));
        let base = floor(self.extent, self.stage);
        let corners =
            [(low.x, low.y), (high.x, low.y), (low.x, high.y), (high.x, high.y)].map(|(x, y)| DVec3::new(x, y, base));
        let along = |mut point: DVec3, value: f64| {
            point[axis] = value;
            point
        };
        let halfway = |corner: DVec3| project(along(corner, (low + high)[axis] / 2.0));
        let preference =
            |corner: &DVec3| halfway(*corner).map_or(f64::MIN, |at| if axis == 2 { -at.x } else { at.y - 0.01 * at.x });
        let corner = corners.into_iter().max_by(|a, b| preference(a).total_cmp(&preference(b)))?;
        let ends =
            [project(along(corner, if axis == 2 { base } else { low[axis] }))?, project(along(corner, high[axis]))?];
        if ends[0].distance(ends[1]) < 45.0 || (axis == 2 && camera.pose.pitch.abs() > 1.35) {
            return None;
        }
        let (middle, across) = (halfway(corner)?, (ends[1] - ends[0]).normalize().perp());
        let outwards = across * across.dot(middle - project((low + high) / 2.0)?).signum();
        let anchor = (DVec2::splat(0.5) - outwards * 0.7).clamp(DVec2::ZERO, DVec2::ONE);
        let colour = with_alpha(self.look.theme.text(), 150);
        let mut marks = if axis == 2 { vec![Mark::Line { ends, colour }] } else { Vec::new() };
        let (mut last, mut widest) = (DVec2::INFINITY, 0.0);
        for tick in ticks(self.extent, self.stage, axis) {
            let (at, text) = (project(along(corner, tick))?, tick_label(tick, (high - low)[axis]));
            let size = DVec2::new(text_width(&text), 14.0);
            if (at - last).abs().cmpge(size).any() {
                marks.push(Mark::Line { ends: [at, at + outwards * 4.0], colour });
                marks.push(self.label(at + outwards * 7.0, anchor, text));
                (last, widest) = (at, size.dot(outwards.abs()).max(widest));
            }
        }
        let name = ["x", "y", "z"][axis].to_owned();
        marks.push(self.label(
            if axis == 2 { ends[1] - DVec2::Y * 16.0 } else { middle + outwards * (widest + 14.0) },
            DVec2::splat(0.5),
            name,
        ));
        Some(marks)
    }

    fn colour_bar(&self, view: &View, size: DVec2, marks: &mut Vec<Mark>) {
        const BANDS: usize = 60;
        let (palette, [low, high]) = (self.style(view, 1.0).palette, self.colour_range);
        let (top, length, right) = (32.0, (size.y * 0.4).min(200.0), size.x - 14.0);
        let y = |share: f64| top + length * (1.0 - share);
        let (title, ticks) = (self.look.colouring.title(), round_steps(low, high, (length / 32.0) as usize + 1));
        // A backing in the background's colour keeps the key readable when the surface passes under it.
        let width = ticks
            .iter()
            .map(|&tick| 17.0 + text_width(&tick_label(tick, high - low)))
            .fold(text_width(title), f64::max);
        let [r, g, b] = self.look.theme.background();
        let corners = [DVec2::new(right - width - 2.0, top - 28.0), DVec2::new(right + 8.0, top + length + 12.0)];
        marks.push(Mark::Box { corners, colour: [r, g, b, 215] });
        for band in 0..BANDS {
            let along = band as f64 / BANDS as f64 * 15.0;
            let [from, to] = [0, 1].map(|next| DVec3::from_array(palette[along as usize + next].map(f64::from)));
            let corners = [
                DVec2::new(right - 12.0, y((band + 1) as f64 / BANDS as f64)),
                DVec2::new(right, y(band as f64 / BANDS as f64)),
            ];
            marks.push(Mark::Box { corners, colour: from.lerp(to, along.fract()).as_u8vec3().extend(255).into() });
        }
        marks.push(self.label(DVec2::new(right, top - 9.0), DVec2::ONE, title.to_owned()));
        for tick in ticks {
            let share = if high > low { (tick - low) / (high - low) } else { 0.5 };
            marks.push(self.label(
                DVec2::new(right - 17.0, y(share)),
                DVec2::new(1.0, 0.5),
                tick_label(tick, high - low),
            ));
        }
    }
}
