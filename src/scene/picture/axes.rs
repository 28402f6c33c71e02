//! The ticks and names of the three axes, as flat marks. Screen lengths are in points.

use glam::{DVec2, DVec3};

use super::floor::{self, Z_AXIS};
use super::style::{Mark, text_width};
use crate::core::base::date;
use crate::core::base::number::tick_label;
use crate::document::view::Stage;
use crate::render::camera::Camera;
use crate::scene::theme::{Theme, with_alpha};

/// An axis that is shorter on the screen has no room for labels.
const SHORTEST_AXIS: f64 = 45.0;
/// From a steeper pitch, in radians, the z axis is seen end on and is left out.
const STEEPEST_PITCH: f64 = 1.35;
/// Of two edges that are equally low on the screen, this slight bias picks the left one.
const LEFT_BIAS: f64 = 0.01;
/// Lines are fainter than labels.
const LINE_ALPHA: u8 = 150;
/// A tick is just long enough to see.
const TICK_LENGTH: f64 = 4.0;
/// A label begins a little beyond its tick.
const LABEL_OFFSET: f64 = 7.0;
/// A little more than a label is tall.
const LABEL_HEIGHT: f64 = 14.0;
/// How far a label's anchor moves from its middle towards the axis. It reaches a corner on a diagonal.
const ANCHOR_SHIFT: f64 = 0.7;
/// The name of x or y stands this far beyond the labels.
const NAME_OFFSET: f64 = 14.0;
/// The name of z stands this far above the axis, clear of the top label.
const Z_NAME_OFFSET: f64 = 16.0;

/// The axes of a picture as one camera sees them.
pub(super) struct Axes<'a> {
    pub extent: [DVec3; 2],
    pub labels: &'a [String; 3],
    /// Which of the axes are dates.
    pub dates: [bool; 3],
    pub stage: Stage,
    /// The view's vertical stretch. It moves the ticks but does not change which there are.
    pub stretch: f64,
    pub camera: &'a Camera,
    pub theme: Theme,
}

impl Axes<'_> {
    pub fn marks(&self) -> Vec<Mark> {
        (0..3).filter_map(|axis| self.marks_along(axis)).flatten().collect()
    }

    /// From the data to the screen.
    fn projector(&self) -> impl Fn(DVec3) -> Option<DVec2> {
        let project = self.camera.projector();
        let stage = self.stage.stretched(self.stretch);
        move |point| project(stage.scene_from_data(point))
    }

    /// The middle of the line along `axis` through a corner.
    fn halfway(&self, corner: DVec3, axis: usize) -> DVec3 {
        let [low, high] = self.extent;
        with_coordinate(corner, axis, (low + high)[axis] / 2.0)
    }

    /// The corner of the floor that an axis runs through: x and y along the nearest edges, and z up the leftmost.
    fn corner_for(&self, axis: usize) -> Option<DVec3> {
        let project = self.projector();
        let preference = |corner: DVec3| match project(self.halfway(corner, axis)) {
            None => f64::MIN,
            Some(at) if axis == Z_AXIS => -at.x,
            Some(at) => at.y - LEFT_BIAS * at.x,
        };
        floor::corners(self.extent, self.stage).into_iter().max_by(|&a, &b| preference(a).total_cmp(&preference(b)))
    }

    /// `None` if the axis is too short to label, or partly behind the eye.
    fn marks_along(&self, axis: usize) -> Option<Vec<Mark>> {
        let [low, high] = self.extent;
        let project = self.projector();
        let corner = self.corner_for(axis)?;
        let on_axis = |value: f64| project(with_coordinate(corner, axis, value));

        let is_upright = axis == Z_AXIS;
        let start = on_axis(if is_upright { corner.z } else { low[axis] })?;
        let end = on_axis(high[axis])?;
        let is_end_on = is_upright && self.camera.pose.pitch.abs() > STEEPEST_PITCH;
        if start.distance(end) < SHORTEST_AXIS || is_end_on {
            return None;
        }

        // Labels go on the side that faces away from the data.
        let middle = project(self.halfway(corner, axis))?;
        let data_centre = project((low + high) / 2.0)?;
        let across = (end - start).normalize().perp();
        let outwards = across * across.dot(middle - data_centre).signum();
        let anchor = (DVec2::splat(0.5) - outwards * ANCHOR_SHIFT).clamp(DVec2::ZERO, DVec2::ONE);

        let line_colour = with_alpha(self.theme.text(), LINE_ALPHA);
        let mut marks = Vec::new();
        // The floor's border is the line of the other two axes.
        if is_upright {
            marks.push(Mark::Line { ends: [start, end], colour: line_colour });
        }
        let mut last_labelled = DVec2::INFINITY;
        let mut label_reach = 0.0;
        for tick in floor::ticks(self.extent, self.stage, self.dates, axis) {
            let at = on_axis(tick)?;
            let text = if self.dates[axis] { date::text(tick) } else { tick_label(tick, (high - low)[axis]) };
            let size = DVec2::new(text_width(&text), LABEL_HEIGHT);
            let clears_last_label = (at - last_labelled).abs().cmpge(size).any();
            // What is left of a label that the view's edge cuts would read as another number.
            let left: f64 = at.x + outwards.x * LABEL_OFFSET - anchor.x * size.x;
            let is_whole: bool = left >= 0.0 && left + size.x <= self.camera.size.x;
            if clears_last_label && is_whole {
                marks.push(Mark::Line { ends: [at, at + outwards * TICK_LENGTH], colour: line_colour });
                marks.push(Mark::Text { at: at + outwards * LABEL_OFFSET, anchor, text, colour: self.theme.text() });
                last_labelled = at;
                label_reach = size.dot(outwards.abs()).max(label_reach);
            }
        }

        let text = self.labels[axis].clone();
        let beyond_one_letter = (text_width(&text) - text_width("x")) / 2.0 * outwards.x.abs();
        let name_reach = label_reach + NAME_OFFSET + beyond_one_letter;
        let at = if is_upright { end - DVec2::Y * Z_NAME_OFFSET } else { middle + outwards * name_reach };
        marks.push(Mark::Text { at, anchor: DVec2::splat(0.5), text, colour: self.theme.text() });
        Some(marks)
    }
}

fn with_coordinate(mut point: DVec3, axis: usize, value: f64) -> DVec3 {
    point[axis] = value;
    point
}
