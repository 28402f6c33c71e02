//! The second step towards positivity: raise weights, or where no weight is enough add a lift, by as little as can be
//! proven.
//!
//! A blend is non-negative if the numerators of its three rational cubics are. With u the coordinate of a cubic's own
//! corner, a weight adds a multiple of u³ to its numerator and a lift adds a multiple of u². Weights are Chua's means;
//! the lift serves where a corner is at or near zero, so that its weight has nothing to pull towards. A numerator that
//! neither mends is left as it is, for the verdicts to report.

use glam::DVec3;

use crate::core::base::rounding::ROUNDING;
use crate::core::bezier::{Blend, Net, Pull, abscissa, indices};
use crate::core::verdict::positive;
use crate::core::verdict::search::{Outcome, search};

/// Higher weights all but crease the surface; a lift does the same work more gently.
pub(super) const WEIGHT_CAP: f64 = 1e3;
/// A lift has no natural limit. This one only ends the search before it overflows.
const LIFT_CAP: f64 = 1e100;
/// The amount found is within this factor of the least that can be proven.
const CLOSENESS: f64 = 1.05;
/// The factor between tries grows no further than this, so that the bisection afterwards is short.
const MOST_GROWTH: f64 = 16.0;
/// Where no dip is known, the search starts from this share of the most negative ordinate, since it cannot grow from 0.
const LEAST_START: f64 = 1e-9;
/// Dips are first sought at the 21 abscissae of this degree, which is cheap and usually lands near the deepest.
const SAMPLING_DEGREE: usize = 5;
/// Far under the verdicts' own budget, so that what is proven here is proven there.
const CUTS: usize = 300;
/// A blend that is positive although a numerator is not is left alone, if that is quick to prove.
const BLEND_CUTS: usize = 8;

/// The least pull, from the blend's own upwards, that proves it non-negative.
pub(super) fn least_positive(mut blend: Blend) -> Pull {
    if matches!(positive::blend(&blend, ROUNDING * blend.magnitude(), BLEND_CUTS), Outcome::Proven) {
        return blend.pull;
    }
    for corner in 0..3 {
        let numerator = blend.numerator(corner);
        let witness = match prove_non_negative(&numerator) {
            Outcome::Proven => continue,
            Outcome::Violated { at, .. } => Some(at),
            Outcome::Undecided => None,
        };
        let dips = find_dips(&numerator, corner, witness);
        let failing = FailingCubic { blend: &blend, corner, numerator: &numerator, dips };
        if let Some(mended) = failing.mended_by(Means::Weight).or_else(|| failing.mended_by(Means::Lift)) {
            blend = mended;
        }
    }
    blend.pull
}

fn prove_non_negative(numerator: &Net) -> Outcome {
    search(numerator, |ordinate| ordinate, 0.0, CUTS)
}

/// A point where a numerator is negative.
#[derive(Clone, Copy)]
struct Dip {
    /// The barycentric coordinate of the cubic's own corner.
    u: f64,
    value: f64,
}

/// The dips among some sample points and the witness, if there is one. Nothing can mend a dip at u = 0, so those are
/// left out.
fn find_dips(numerator: &Net, corner: usize, witness: Option<DVec3>) -> Vec<Dip> {
    let mut dips = Vec::new();
    for at in indices(SAMPLING_DEGREE).map(abscissa).chain(witness) {
        if at[corner] > 0.0 {
            let value = numerator.value(at);
            if value < 0.0 {
                dips.push(Dip { u: at[corner], value });
            }
        }
    }
    dips
}

/// A way to raise a numerator by an amount times a power of u.
#[derive(Clone, Copy)]
enum Means {
    Weight,
    Lift,
}

impl Means {
    /// The amount that brings a dip up to zero. No smaller amount can be enough.
    fn amount_to_fill(self, dip: Dip) -> f64 {
        let power = match self {
            Self::Weight => 3,
            Self::Lift => 2,
        };
        -dip.value / dip.u.powi(power)
    }
}

/// One of a blend's three cubics, whose numerator is not proven non-negative.
struct FailingCubic<'a> {
    blend: &'a Blend,
    corner: usize,
    numerator: &'a Net,
    dips: Vec<Dip>,
}

impl FailingCubic<'_> {
    /// The blend with the least amount that proves the numerator non-negative, if one within the cap does.
    /// The search starts from what the dips need, grows by ever larger factors, and then bisects.
    fn mended_by(&self, means: Means) -> Option<Blend> {
        let corner = self.corner;
        let most = self.most_amount(means);
        let mut too_little = -LEAST_START * self.numerator.least_ordinate();
        for &dip in &self.dips {
            too_little = too_little.max(means.amount_to_fill(dip));
        }
        let mut enough = f64::INFINITY;
        let mut growth = CLOSENESS * CLOSENESS;

        while too_little < most && enough > CLOSENESS * too_little && too_little > 0.0 {
            let amount = if enough.is_finite() {
                too_little * (enough / too_little).sqrt()
            } else {
                (too_little * growth).min(most)
            };
            match prove_non_negative(&self.raised(means, amount).numerator(corner)) {
                Outcome::Proven => enough = amount,
                Outcome::Violated { at, .. } if at[corner] > 0.0 => {
                    let dip = Dip { u: at[corner], value: self.numerator.value(at) };
                    too_little = amount.max(means.amount_to_fill(dip));
                }
                _ => too_little = amount,
            }
            growth = (growth * growth).min(MOST_GROWTH);
        }
        if enough.is_finite() { Some(self.raised(means, enough)) } else { None }
    }

    fn most_amount(&self, means: Means) -> f64 {
        match means {
            Means::Weight => (WEIGHT_CAP - self.blend.pull.weights[self.corner]) * self.blend.corner(self.corner),
            Means::Lift => LIFT_CAP,
        }
    }

    fn raised(&self, means: Means, amount: f64) -> Blend {
        let mut raised = self.blend.clone();
        match means {
            Means::Weight => raised.pull.weights[self.corner] += amount / self.blend.corner(self.corner),
            Means::Lift => raised.pull.lifts[self.corner] = amount,
        }
        raised
    }
}
