//! How the levels of subdivision close in on a spline.
//!
//! If a step shortens the edges k times and a distance kᵖ times, the order of that distance is p.
//! A distance that is only rounding, as on a plane, has no order.

use std::sync::Arc;

use super::Model;
use super::control_triangles::HALF_LEVEL;
use super::levels::largest_height;
use crate::core::base::error::{Result, ensure};
use crate::core::base::progress::Progress;
use crate::core::scheme::powell_sabin::{Closeness, Refinement, Spline, Step};

/// Unless asked to, the table takes no step to more triangles than this, so that it stays quick.
const QUICK_TRIANGLES: usize = 150_000;
/// The orders have settled after this many steps beyond the document's own.
const MOST_EXTRA_STEPS: u32 = 4;
/// A triadic step cuts each edge in three, and so each triangle in nine.
const TRIADIC_GROWTH: usize = 9;
/// A distance below this share of the largest height is rounding.
const ROUNDING: f64 = 1e-12;
/// Where the progress bar stands while measuring: after the document's own levels are made.
const MEASURING_PROGRESS: f32 = 0.8;

/// One level in the table of convergence.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Level {
    /// A whole number, or a half for a √3 step.
    pub number: f64,
    pub closeness: Closeness,
    /// The orders of the control points' distance and of the flat triangles' RMS distance, from a whole level before.
    pub orders: [Option<f64>; 2],
}

/// Which levels the table has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rows {
    Whole,
    /// Also the √3 step within each triadic step.
    WithHalves,
}

/// Measures the model's levels, and after them triadic steps up to level `last`. With no `last`, it goes as far as is quick
/// and slivers allow.
pub(crate) fn convergence(model: &Model, last: Option<usize>, rows: Rows, progress: &Progress) -> Result<Vec<Level>> {
    let levels = model.levels();
    ensure!(!levels.is_empty(), Unsupported, "only a Powell-Sabin spline is subdivided");
    let finest = levels.len() - 1;
    let finest_triangles = levels[finest].mesh.triangles.len();
    let last_level = last.unwrap_or_else(|| finest + quick_steps(finest_triangles));
    if last_level > finest {
        // Too many triangles are refused before any work is done.
        Step::Triadic.size_after(finest_triangles, last_level - finest)?;
    }

    let mut table: Vec<Level> = Vec::new();
    let mut spline: Arc<Spline> = levels[0].clone();
    for level in 0..=last_level {
        progress.stage("Measuring convergence", MEASURING_PROGRESS)?;
        let coarse = spline.clone();
        if let Some(own) = levels.get(level) {
            spline = own.clone();
        } else {
            match Refinement::new(&spline, Step::Triadic, model.omega()) {
                Ok(refinement) => spline = Arc::new(spline.refined(Arc::new(refinement))),
                // Slivers allow no further step. Two levels make a table, unless more were asked for.
                Err(_) if last.is_none() && level > 1 => break,
                Err(error) => return Err(error),
            }
        }
        let is_triadic = spline.refinement.as_ref().is_some_and(|refinement| refinement.step == Step::Triadic);
        if rows == Rows::WithHalves && is_triadic {
            let halfway = coarse.half_step_closeness(model.omega());
            table.push(row(level as f64 - HALF_LEVEL, halfway, &spline, &table));
        }
        table.push(row(level as f64, spline.closeness(), &spline, &table));
    }
    Ok(table)
}

/// How many triadic steps from this many triangles are quick.
fn quick_steps(triangles: usize) -> usize {
    let room_to_grow = (QUICK_TRIANGLES / triangles).max(1);
    room_to_grow.ilog(TRIADIC_GROWTH).min(MOST_EXTRA_STEPS) as usize
}

/// `spline` is the one that the step ends in, and `table` holds the rows so far.
fn row(number: f64, closeness: Closeness, spline: &Spline, table: &[Level]) -> Level {
    let level_before = table.iter().find(|level| level.number == number - 1.0);
    let Some(Level { closeness: before, .. }) = level_before else {
        return Level { number, closeness, orders: [None, None] };
    };
    let arity = spline.refinement.as_ref().map_or(1, |refinement| refinement.step.arity());
    let rounding = ROUNDING * largest_height(spline);
    let order = |coarse: f64, fine: f64| {
        if coarse.min(fine) > rounding { Some((coarse / fine).log(arity as f64)) } else { None }
    };
    let control_order = order(before.control_distance, closeness.control_distance);
    let linear_order = order(before.linear_rms, closeness.linear_rms);
    Level { number, closeness, orders: [control_order, linear_order] }
}
