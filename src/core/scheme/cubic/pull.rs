//! The second step towards positivity: raise weights, or where no weight is enough add a lift, by as little as can be
//! proven.

use glam::DVec3;

use crate::core::bezier::{Blend, Pull, abscissa, indices};
use crate::core::verdict::positive;
use crate::core::verdict::search::{Outcome, search};

/// Higher weights all but crease the surface; a lift does the same work more gently.
pub(super) const WEIGHT_CAP: f64 = 1e3;
/// The amount found is within this factor of the least that can be proven.
const CLOSENESS: f64 = 1.05;
/// Far under the verdicts' own budget, so that what is proven here is proven there.
const CUTS: usize = 300;

pub(super) fn least_positive(mut blend: Blend, tolerance: f64) -> Pull {
    if matches!(positive::blend(&blend, tolerance, CUTS / 10), Outcome::Proven) {
        return blend.pull;
    }
    for corner in 0..3 {
        let (weight, height) = (blend.pull.weights[corner], blend.corner(corner));
        let by_weight = |extra: f64| {
            let mut blend = blend.clone();
            blend.pull.weights[corner] += if extra > 0.0 { extra / height } else { 0.0 };
            blend
        };
        let by_lift = |lift: f64| {
            let mut blend = blend.clone();
            blend.pull.lifts[corner] = lift;
            blend
        };
        let weighted = least_amount(&blend, corner, 3, (WEIGHT_CAP - weight) * height, by_weight);
        if let Some(mended) = weighted.or_else(|| least_amount(&blend, corner, 2, 1e100, by_lift)) {
            blend = mended;
        }
    }
    blend.pull
}

/// The blend with the least amount up to `most` that proves one numerator non-negative. `with` adds the amount times
/// u to the given power. Every point where the numerator is negative says how much is needed at least, so the search
/// starts from a sample, grows by ever larger factors, and then bisects.
fn least_amount(blend: &Blend, corner: usize, power: i32, most: f64, with: impl Fn(f64) -> Blend) -> Option<Blend> {
    let numerator = blend.numerator(corner);
    let needed_at = |at: DVec3| -numerator.value(at) / at[corner].powi(power);
    let prove = |amount: f64| search(&with(amount).numerator(corner), |ordinate| ordinate, 0.0, CUTS);
    let mut too_little = match prove(0.0) {
        Outcome::Proven => return Some(with(0.0)),
        Outcome::Violated { at, .. } if at[corner] > 0.0 => needed_at(at),
        _ => 0.0,
    };
    let samples = indices(5).map(abscissa).filter(|at| at[corner] > 0.0).map(needed_at);
    too_little = samples.fold(too_little, f64::max).max(-1e-9 * numerator.least_ordinate());
    let (mut enough, mut growth) = (f64::INFINITY, CLOSENESS * CLOSENESS);
    while too_little < most && enough > CLOSENESS * too_little && too_little > 0.0 {
        let amount = if enough.is_finite() {
            too_little * (enough / too_little).sqrt()
        } else {
            (too_little * growth).min(most)
        };
        match prove(amount) {
            Outcome::Proven => enough = amount,
            Outcome::Violated { at, .. } if at[corner] > 0.0 => too_little = amount.max(needed_at(at)),
            _ => too_little = amount,
        }
        growth = (growth * growth).min(16.0);
    }
    enough.is_finite().then(|| with(enough))
}
