//! Certificates for the slope and the bend of rational pieces, in three steps of rising cost.
//!
//! 1. A blend with no weights is its mean cubic plus three small terms, whose derivatives have known bounds.
//! 2. A few samples find most witnesses.
//! 3. The polynomial that is left when the denominators are cleared is searched. With weights it has degree 40, so a
//!    hasty check leaves this step for later.

use glam::DVec3;

use super::examiner::Effort;
use super::search::{Outcome, search};
use super::tolerance::{CERTIFICATE_SHARE, WITNESS_SHARE};
use crate::core::bezier::{Form, Quotient, abscissa, indices};

/// Tolerances grow with the degree. A rational piece gets those of a cubic.
pub(super) const DEGREE: usize = 3;
/// No eigenvalue of the Hessian of 6uvw·cᵢ is larger in size, in a triangle's own frame. A test proves it.
const BLENDED_BEND: f64 = 40.0;
/// The same for its slope along barycentric steps of at most 1.
const BLENDED_SLOPE: f64 = 2.0;
/// A piece is sampled on the lattices of these degrees, the coarse one first because it mostly suffices.
const SAMPLED_DEGREES: [usize; 2] = [1, 4];
/// The cuts allowed for a cleared polynomial: some milliseconds of work at the highest degree.
const BUDGET: usize = 400;
/// Clearing differentiates a product of degree up to 28 twice, which magnifies its rounding about this much.
const CLEARED_BEND_ROUNDING: f64 = 4096.0 * f64::EPSILON;
/// After this many halvings a step into a piece is lost to rounding.
const MOST_HALVINGS: i32 = 40;

/// Decides whether a concave measure of the Hessian by v and w, such as its least eigenvalue, stays non-negative.
/// The measure must lie between the two eigenvalues.
pub(super) fn bend(form: &Form, measure: impl Fn(DVec3) -> f64, tolerance: f64, effort: Effort) -> Outcome {
    if let Form::Blend(blend) = form
        && let Some(spread) = blend.inner_spread()
        && blend.mean_cubic().hessian().ordinates.iter().all(|&hessian| measure(hessian) > BLENDED_BEND * spread)
    {
        return Outcome::Proven;
    }
    let measure_at = |at: DVec3| {
        let hessian = form.sample(at).hessian;
        measure(DVec3::new(hessian.xx, hessian.xy, hessian.yy))
    };
    let search_cleared = |quotient: Quotient| {
        let shift = CERTIFICATE_SHARE * tolerance - CLEARED_BEND_ROUNDING * quotient.excess_size;
        search(&quotient.cleared_hessian(shift), &measure, 0.0, BUDGET)
    };
    sample_then_search(form, measure_at, search_cleared, tolerance, effort)
}

/// Decides whether the slope along barycentric `steps`, the largest of which is 1, stays non-negative.
pub(super) fn slope(form: &Form, steps: DVec3, tolerance: f64, effort: Effort) -> Outcome {
    if let Form::Blend(blend) = form
        && let Some(spread) = blend.inner_spread()
        && blend.mean_cubic().derivative(steps).least_ordinate() > BLENDED_SLOPE * spread
    {
        return Outcome::Proven;
    }
    let slope_at = |at: DVec3| {
        let gradient = form.tangent(at).gradient;
        gradient.x * steps.y + gradient.y * steps.z
    };
    let search_cleared = |quotient: Quotient| {
        search(&quotient.cleared_slope(steps, CERTIFICATE_SHARE * tolerance), |slope| slope, 0.0, BUDGET)
    };
    sample_then_search(form, slope_at, search_cleared, tolerance, effort)
}

/// A violation comes with a point inside the piece at which `measure_at` itself is below the tolerance.
fn sample_then_search(
    form: &Form,
    measure_at: impl Fn(DVec3) -> f64,
    search_cleared: impl FnOnce(Quotient) -> Outcome,
    tolerance: f64,
    effort: Effort,
) -> Outcome {
    let fails = |&at: &DVec3| measure_at(at) < -WITNESS_SHARE * tolerance;
    // Samples are drawn in from the edges, where the Hessian jumps.
    let mut samples = SAMPLED_DEGREES.into_iter().flat_map(indices).map(|index| abscissa(index.map(|n| 4 * n + 1)));
    if let Some(at) = samples.find(fails) {
        return Outcome::Violated { at, near: at };
    }
    if effort == Effort::Hasty {
        return Outcome::Undecided;
    }
    match Quotient::of(form).map_or(Outcome::Undecided, search_cleared) {
        Outcome::Violated { at, near } => {
            let mut inwards = (0..MOST_HALVINGS).map(|halvings| at.lerp(near, 0.5f64.powi(halvings)));
            let enough = measure_at(at) / 2.0;
            let inside = inwards.find(|at| fails(at) && measure_at(*at) < enough);
            inside.map_or(Outcome::Undecided, |at| Outcome::Violated { at, near: at })
        }
        outcome => outcome,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::base::geometry::{CORNERS, Symmetric, next};
    use crate::core::bezier::{Blend, Pull};

    fn least_eigenvalue(hessian: DVec3) -> f64 {
        Symmetric::from(hessian).least_eigenvalue()
    }

    #[test]
    fn the_blended_terms_keep_their_bounds() {
        for (corner, sign) in [0, 1, 2].into_iter().flat_map(|corner| [(corner, 1.0), (corner, -1.0)]) {
            let inner = (CORNERS[corner] * sign).to_array();
            let term = Form::Blend(Blend { boundary: [0.0; 10], inner, pull: Pull::by_weight(1.0) });
            let quotient = Quotient::of(&term).unwrap();
            let bends = search(&quotient.cleared_hessian(BLENDED_BEND), least_eigenvalue, 0.0, BUDGET);
            assert!(matches!(bends, Outcome::Proven));
            // All other steps are convex combinations of those along the edges.
            for edge in 0..3 {
                let slopes = quotient.cleared_slope(CORNERS[next(edge)] - CORNERS[edge], BLENDED_SLOPE);
                assert!(matches!(search(&slopes, |slope| slope, 0.0, BUDGET), Outcome::Proven));
            }
        }
    }

    #[test]
    fn verdicts_on_random_blends_agree_with_dense_samples() {
        let mut random = fastrand::Rng::with_seed(14);
        let mut points: Vec<DVec3> = indices(40).map(|index| abscissa(index.map(|n| 64 * n + 1))).collect();
        points.extend(points.clone().iter().map(|at| CORNERS[at.max_position()].lerp(*at, 1e-3)));
        let mut counts = [[0; 3]; 2];
        for _ in 0..150 {
            let tilt = 4.0 * random.f64();
            let bowl = |[_, j, k]: [usize; 3]| ((j * j + k * k + j * k) as f64 + tilt * j as f64) / 6.0;
            let noise = 0.05 * random.f64();
            let ordinates: Vec<f64> = indices(3).map(|at| bowl(at) + noise * (random.f64() - 0.5)).collect();
            let weight = if random.bool() { 1.0 } else { 1.0 + 30.0 * random.f64().powi(6) };
            let form = Form::Blend(Blend {
                boundary: std::array::from_fn(|slot| if slot == 5 { 0.0 } else { ordinates[slot] }),
                inner: [0; 3].map(|_| ordinates[5] + 2.0 * noise * (random.f64() - 0.5)),
                pull: Pull::by_weight(weight),
            });
            let outcomes = [
                bend(&form, least_eigenvalue, 1e-13, Effort::Full),
                slope(&form, CORNERS[1] - CORNERS[2], 1e-13, Effort::Full),
            ];
            for (kind, outcome) in outcomes.into_iter().enumerate() {
                let margin = |at: DVec3| {
                    let sample = form.sample(at);
                    [sample.hessian.least_eigenvalue(), sample.gradient.x - sample.gradient.y][kind]
                };
                match outcome {
                    Outcome::Proven => assert!(points.iter().all(|&at| margin(at) > -1e-11)),
                    Outcome::Violated { at, .. } => assert!(margin(at) < 0.0),
                    Outcome::Undecided => counts[kind][2] += 1,
                }
                counts[kind][usize::from(!matches!(outcome, Outcome::Proven))] += 1;
            }
        }
        for [proven, others, undecided] in counts {
            assert!(proven >= 5 && others >= 5 && undecided <= 3, "{counts:?}");
        }
    }
}
