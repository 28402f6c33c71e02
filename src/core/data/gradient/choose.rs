//! Chooses one estimator for a data set, by leave-one-out error on a sample of its inner sites.
//!
//! Each method and damping is scored by its sum of squared errors, and the least wins. Ties go to the first that is
//! tried, so data with no inner site get the first method, undamped.

use rayon::prelude::*;

use super::estimator::{Estimator, Method};
use super::stencil::Stencil;
use super::trial::{Outcome, Trial};
use crate::core::mesh::{Mesh, PerVertex, VertexId};

/// Past this many sites the kernels cost too much, and dense data do not need them.
pub(crate) const MOST_SITES_FOR_KERNELS: usize = 3_000;
/// Enough trials to rank the methods, and few enough to cost little beside the fit.
const MOST_TRIALS: usize = 400;
/// Fewer trials cannot tell rough data from smooth, and damping gives up exactness for quadratics.
const FEWEST_TRIALS_FOR_DAMPING: usize = 8;
/// Undamped comes first, so that it wins ties.
const DAMPINGS: [f64; 3] = [1.0, 0.8, 0.6];
/// An error under this share of the heights is rounding, and counts as a tie.
const ROUNDING: f64 = 1e-9;
/// Damping must win by this factor, since it gives up exactness for quadratics.
const DAMPING_MARGIN: f64 = 1.05;
/// Least squares must beat the kernels by this factor: on smooth data its bias can offset the error of a trial's
/// oversized triangle.
const LEAST_SQUARES_MARGIN: f64 = 1.5;
/// A sum of n squared errors varies by about this share of itself, divided by √n.
const SAMPLE_NOISE: f64 = 1.5;

/// `limited` goes into the estimator; the trials leave the limiter out.
pub(crate) fn choose(mesh: &Mesh, heights: &PerVertex<f64>, limited: bool) -> Estimator {
    let sites = || mesh.used_vertices().take_while(|vertex| vertex.index() < heights.len());
    let count = sites().count();
    let tries_kernels = count <= MOST_SITES_FOR_KERNELS;
    let methods: &[Method] = if tries_kernels {
        &[Method::QuinticKernel, Method::CubicKernel, Method::LeastSquares]
    } else {
        &[Method::LeastSquares]
    };
    let sample: Vec<VertexId> = sites().step_by(count.div_ceil(MOST_TRIALS)).collect();
    let trials: Vec<Trial> =
        sample.into_par_iter().filter_map(|vertex| Trial::new(mesh, heights.len(), vertex)).collect();
    // Added to every score, so that errors at the level of rounding do not decide.
    let rounding: f64 = trials.iter().map(|trial| rounding_error(trial, heights).powi(2)).sum();

    let mut best = Estimator { method: methods[0], damping: 1.0, limited };
    let mut best_score = f64::INFINITY;
    for &method in methods {
        let outcomes: Vec<Outcome> = trials
            .par_iter()
            .map_init(Stencil::default, |stencil, trial| trial.run(mesh, heights, method, limited, stencil))
            .collect();
        for &damping in dampings(method, trials.len()) {
            let estimator = Estimator { method, damping, limited };
            let squared_error: f64 = outcomes.iter().map(|outcome| outcome.error(damping).powi(2)).sum();
            let score = (squared_error + rounding) * margin(estimator, tries_kernels) * handicap(method, trials.len());
            if score < best_score {
                best = estimator;
                best_score = score;
            }
        }
    }
    best
}

fn rounding_error(trial: &Trial, heights: &PerVertex<f64>) -> f64 {
    let size: f64 = trial.corners.iter().map(|&corner| heights[corner].abs()).sum();
    ROUNDING * size
}

/// The dampings worth trying. The quintic kernel is for smooth data, which need none.
fn dampings(method: Method, trial_count: usize) -> &'static [f64] {
    if trial_count < FEWEST_TRIALS_FOR_DAMPING || method == Method::QuinticKernel { &[1.0] } else { &DAMPINGS }
}

/// The factor by which an estimator must win, because the trials flatter it.
fn margin(estimator: Estimator, tries_kernels: bool) -> f64 {
    if estimator.damping < 1.0 {
        DAMPING_MARGIN
    } else if estimator.method == Method::LeastSquares && tries_kernels {
        LEAST_SQUARES_MARGIN
    } else {
        1.0
    }
}

/// The quintic kernel gains most where it suits, so the others must beat it by more than a small sample's noise.
fn handicap(method: Method, trial_count: usize) -> f64 {
    if method == Method::QuinticKernel {
        return 1.0;
    }
    1.0 + SAMPLE_NOISE / (trial_count as f64 + 1.0).sqrt()
}
