//! Raises the weights that keep a blend near its boundary ordinates.
//!
//! Between close sites of unlike heights the curve along the edge is steep, and the inner ordinate carries that slope
//! across a long triangle. No other choice of inner ordinates avoids this, unless the two opposite corners are in line
//! with the edge's middle: a steep gradient cannot be level towards both. A weight ω confines the inner ordinate to a
//! strip along the edge, about ω^-⅓ of the triangle wide, and shrinks its effect by as much.
//!
//! A quadratic's inner ordinates are within half the boundary's range of it, so quadratics are left alone.

use crate::core::bezier::{Blend, Pull, index, indices};

/// An inner ordinate may leave the boundary's range by this share of it. The blend follows it by at most 0.13 of that.
const HARMLESS_SHARE: f64 = 1.0;
/// An ordinate e moves the blend by at most 0.79·e·ω^-⅓. This is 0.79 / 0.13, which brings that down to the harmless.
const ROOT_PER_EXCESS: f64 = 6.0;
/// Enough for edges a billionth of their triangles' length, and far from overflow when three weights are multiplied.
const MOST_WEIGHT: f64 = 1e30;

/// The blend's own pull, raised where an inner ordinate is wild. It varies continuously with the ordinates.
pub(super) fn calming_pull(blend: &Blend) -> Pull {
    let mut low = f64::INFINITY;
    let mut high = f64::NEG_INFINITY;
    for at in indices(3).filter(|at| at.contains(&0)) {
        low = low.min(blend.boundary[index(at)]);
        high = high.max(blend.boundary[index(at)]);
    }
    let harmless = HARMLESS_SHARE * (high - low);

    let mut pull = blend.pull;
    for (weight, inner) in pull.weights.iter_mut().zip(blend.inner) {
        let beyond = (inner - high).max(low - inner);
        if harmless > 0.0 && beyond > harmless {
            let root = ROOT_PER_EXCESS * (beyond / harmless - 1.0);
            *weight = (*weight + root.powi(3)).min(MOST_WEIGHT);
        }
    }
    pull
}
