//! The level rectangles under the data: the floor with its grid and ticks, and the plane z = 0.

use glam::DVec3;

use super::pen::{HAIRLINE, Pen};
use crate::core::base::date::round_dates;
use crate::core::base::number::round_steps;
use crate::document::view::Stage;
use crate::scene::theme::{Theme, with_alpha};

pub(super) const X_AXIS: usize = 0;
pub(super) const Y_AXIS: usize = 1;
pub(super) const Z_AXIS: usize = 2;

/// How far under the data the floor lies in the scene. Most undershoots still clear it.
const FLOOR_GAP: f64 = 0.09;
/// Ticks to a unit of the scene along x and y, whose labels stand side by side.
const PLAN_TICKS_PER_UNIT: f64 = 3.5;
/// Ticks to a unit of the scene along z, whose labels stack and so need less room.
const HEIGHT_TICKS_PER_UNIT: f64 = 9.0;
/// It takes two ticks to show a scale.
const FEWEST_TICKS: usize = 2;
/// More ticks than this clutter the floor.
const MOST_TICKS: usize = 8;
/// The floor's border is about twice as strong as its grid.
const FLOOR_BORDER_ALPHA: u8 = 110;
/// The zero plane is faint, so its border is nearly opaque.
const ZERO_BORDER_ALPHA: u8 = 200;

/// The height of the floor, in the data's units.
pub(super) fn height([low, _]: [DVec3; 2], stage: Stage) -> f64 {
    low.z - FLOOR_GAP / stage.scale.z
}

/// The floor's corners, row by row.
pub(super) fn corners(extent: [DVec3; 2], stage: Stage) -> [DVec3; 4] {
    let [near_left, near_right, far_right, far_left] = rectangle(extent, height(extent, stage));
    [near_left, near_right, far_left, far_right]
}

/// Round values along an axis. `dates` says which of the axes are dates.
pub(super) fn ticks([low, high]: [DVec3; 2], stage: Stage, dates: [bool; 3], axis: usize) -> Vec<f64> {
    let length = (high - low)[axis] * stage.scale[axis];
    let density = if axis == Z_AXIS { HEIGHT_TICKS_PER_UNIT } else { PLAN_TICKS_PER_UNIT };
    let count = ((length * density) as usize).clamp(FEWEST_TICKS, MOST_TICKS);
    if dates[axis] { round_dates(low[axis], high[axis], count) } else { round_steps(low[axis], high[axis], count) }
}

pub(super) fn draw_grid(pen: &mut Pen, extent: [DVec3; 2], dates: [bool; 3], theme: Theme) {
    let [low, high] = extent;
    let z = height(extent, pen.stage);
    for x in ticks(extent, pen.stage, dates, X_AXIS) {
        pen.line(DVec3::new(x, low.y, z), DVec3::new(x, high.y, z), theme.grid(), HAIRLINE);
    }
    for y in ticks(extent, pen.stage, dates, Y_AXIS) {
        pen.line(DVec3::new(low.x, y, z), DVec3::new(high.x, y, z), theme.grid(), HAIRLINE);
    }
    pen.outline(&rectangle(extent, z), with_alpha(theme.grid(), FLOOR_BORDER_ALPHA), HAIRLINE);
}

pub(super) fn draw_zero_plane(pen: &mut Pen, extent: [DVec3; 2], theme: Theme) {
    let corners = rectangle(extent, 0.0);
    pen.face(&corners, theme.zero_plane());
    pen.outline(&corners, with_alpha(theme.zero_plane(), ZERO_BORDER_ALPHA), HAIRLINE);
}

/// The corners of the extent at height `z`, anticlockwise.
fn rectangle([low, high]: [DVec3; 2], z: f64) -> [DVec3; 4] {
    [(low.x, low.y), (high.x, low.y), (high.x, high.y), (low.x, high.y)].map(|(x, y)| DVec3::new(x, y, z))
}
