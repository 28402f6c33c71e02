//! The second step towards positivity: raise weights, or where no weight is enough add a lift, by as little as can be
//! proven.

use crate::core::bezier::{Blend, Net, Pull, abscissa, indices};
use crate::core::verdict::positive;
use crate::core::verdict::search::{Outcome, search};

/// Higher weights all but crease the surface; a lift does the same work more gently.
pub(super) const WEIGHT_CAP: f64 = 1e3;
/// The amount found is within this factor of the least that can be proven.
const CLOSENESS: f64 = 1.05;
/// Far under the verdicts' own budget, so that what is proven here is proven there.
const CUTS: usize = 300;
/// A blend that is positive although a numerator is not is left alone, if that is quick to prove.
const BLEND_CUTS: usize = 8;

pub(super) fn least_positive(mut blend: Blend, tolerance: f64) -> Pull {
    if matches!(positive::blend(&blend, tolerance, BLEND_CUTS), Outcome::Proven) {
        return blend.pull;
    }
    for corner in 0..3 {
        let numerator = blend.numerator(corner);
        let found = match search(&numerator, |ordinate| ordinate, 0.0, CUTS) {
            Outcome::Proven => continue,
            Outcome::Violated { at, .. } => Some(at),
            Outcome::Undecided => None,
        };
        let samples = indices(5).map(abscissa).chain(found).filter(|at| at[corner] > 0.0);
        let dips: Vec<(f64, f64)> =
            samples.map(|at| (at[corner], numerator.value(at))).filter(|dip| dip.1 < 0.0).collect();
        let (weight, height) = (blend.pull.weights[corner], blend.corner(corner));
        let by_weight = |extra: f64| {
            let mut blend = blend.clone();
            blend.pull.weights[corner] += extra / height;
            blend
        };
        let by_lift = |lift: f64| {
            let mut blend = blend.clone();
            blend.pull.lifts[corner] = lift;
            blend
        };
        let weighted = least_amount(&numerator, &dips, corner, 3, (WEIGHT_CAP - weight) * height, by_weight);
        if let Some(mended) = weighted.or_else(|| least_amount(&numerator, &dips, corner, 2, 1e100, by_lift)) {
            blend = mended;
        }
    }
    blend.pull
}

/// The blend with the least amount up to `most` that proves one numerator non-negative. `with` adds the amount times
/// u to the given power. Every point where the numerator is negative says how much is needed at least, so the search
/// starts from the known `dips` (u and the value there), grows by ever larger factors, and then bisects.
fn least_amount(
    numerator: &Net,
    dips: &[(f64, f64)],
    corner: usize,
    power: i32,
    most: f64,
    with: impl Fn(f64) -> Blend,
) -> Option<Blend> {
    let needed = |(u, value): (f64, f64)| -value / u.powi(power);
    let prove = |amount: f64| search(&with(amount).numerator(corner), |ordinate| ordinate, 0.0, CUTS);
    let mut too_little = dips.iter().copied().map(needed).fold(-1e-9 * numerator.least_ordinate(), f64::max);
    let (mut enough, mut growth) = (f64::INFINITY, CLOSENESS * CLOSENESS);
    while too_little < most && enough > CLOSENESS * too_little && too_little > 0.0 {
        let amount = if enough.is_finite() {
            too_little * (enough / too_little).sqrt()
        } else {
            (too_little * growth).min(most)
        };
        match prove(amount) {
            Outcome::Proven => enough = amount,
            Outcome::Violated { at, .. } if at[corner] > 0.0 => {
                too_little = amount.max(needed((at[corner], numerator.value(at))))
            }
            _ => too_little = amount,
        }
        growth = (growth * growth).min(16.0);
    }
    enough.is_finite().then(|| with(enough))
}
