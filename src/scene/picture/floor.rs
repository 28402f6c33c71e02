//! The level rectangles under the data: the floor with its grid and ticks, and the plane z = 0.

use glam::DVec3;

use super::pen::{HAIRLINE, Pen};
use crate::core::base::date::round_dates;
use crate::core::base::number::{round_step, round_steps};
use crate::document::view::Stage;
use crate::render::scene::Ground;
use crate::scene::theme::{Theme, with_alpha};

pub(super) const X_AXIS: usize = 0;
pub(super) const Y_AXIS: usize = 1;
pub(super) const Z_AXIS: usize = 2;

/// How far under the data the floor lies in the scene. Most undershoots still clear it.
const FLOOR_GAP: f64 = 0.09;
/// The ground has faded out this many of the floor's diagonals from its centre.
const GROUND_REACH: f64 = 1.15;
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

/// The ground, with no shadow. Its lines run through the ticks, except those of dates, which are not evenly spaced.
pub(super) fn ground(extent: [DVec3; 2], stage: Stage, dates: [bool; 3], theme: Theme) -> Ground {
    let [low, high] = extent.map(|corner| stage.scene_from_data(corner.with_z(height(extent, stage))));
    let mut ground = Ground {
        centre: low.midpoint(high).as_vec3().into(),
        radius: (GROUND_REACH * low.distance(high)) as f32,
        colour: theme.ground(),
        line_colour: theme.grid(),
        shadow_strength: theme.shadow_strength(),
        ..Ground::default()
    };
    for axis in [X_AXIS, Y_AXIS] {
        if dates[axis] {
            continue;
        }
        let ticks = ticks(extent, stage, dates, axis);
        let Some(&first) = ticks.first() else { continue };
        let step = ticks.get(1).map_or(round_step(extent[1][axis] - extent[0][axis]), |second| second - first);
        ground.crossing[axis] = ((first - stage.centre[axis]) * stage.scale[axis]) as f32;
        if step > 0.0 {
            ground.lines_per_unit[axis] = (step * stage.scale[axis]).recip() as f32;
        }
    }
    ground
}

/// The floor's border, and the lines that the ground lacks.
pub(super) fn draw_grid(pen: &mut Pen, extent: [DVec3; 2], dates: [bool; 3], theme: Theme) {
    let z = height(extent, pen.stage);
    for axis in [X_AXIS, Y_AXIS].into_iter().filter(|&axis| dates[axis]) {
        for tick in ticks(extent, pen.stage, dates, axis) {
            let [mut from, mut to] = extent.map(|corner| corner.with_z(z));
            from[axis] = tick;
            to[axis] = tick;
            pen.line(from, to, theme.grid(), HAIRLINE);
        }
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
