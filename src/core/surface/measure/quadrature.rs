//! Rules of integration, and the triangles that adaptive integration halves.

use glam::{DMat3, DVec3};

use crate::core::base::geometry::{CORNERS, next, previous};

/// Nodes from 0 to 1, each with its weight.
pub(super) type Rule = [(f64, f64); 5];

/// Gauss's rule, which is exact up to degree 9.
pub(super) const GAUSS: Rule = [
    (0.046_910_077_030_668, 0.118_463_442_528_094_54),
    (0.230_765_344_947_158_45, 0.239_314_335_249_683_23),
    (0.5, 64.0 / 225.0),
    (0.769_234_655_052_841_5, 0.239_314_335_249_683_23),
    (0.953_089_922_969_332, 0.118_463_442_528_094_54),
];

/// Lobatto's rule, which is exact up to degree 7, and also looks at the ends.
pub(super) const LOBATTO: Rule = [
    (0.0, 0.05),
    (0.172_673_164_646_011_43, 49.0 / 180.0),
    (0.5, 16.0 / 45.0),
    (0.827_326_835_353_988_6, 49.0 / 180.0),
    (1.0, 0.05),
];

/// After this many halvings a triangle is a millionth as wide as it was, and is halved no further.
const DEEPEST: usize = 40;

/// A triangle in barycentric coordinates, which remembers how to be halved so that its parts never become thin.
#[derive(Clone, Copy)]
pub(super) struct Region {
    pub corners: [DVec3; 3],
    /// The next cut runs from this corner, the newest, to the middle of the opposite edge.
    pub apex: usize,
    depth: usize,
}

impl Region {
    pub const WHOLE: Self = Self::new(CORNERS);

    pub const fn new(corners: [DVec3; 3]) -> Self {
        Self { corners, apex: 0, depth: 0 }
    }

    pub fn point(&self, at: DVec3) -> DVec3 {
        self.corners[0] * at.x + self.corners[1] * at.y + self.corners[2] * at.z
    }

    /// Its share of the whole triangle's area.
    pub fn share(&self) -> f64 {
        let [a, b, c] = self.corners;
        DMat3::from_cols(a, b - a, c - a).determinant().abs()
    }

    pub fn can_be_halved(&self) -> bool {
        self.depth < DEEPEST
    }

    /// In the order of `Net::bisect` at the apex.
    pub fn halves(&self) -> [Self; 2] {
        let middle: DVec3 = self.corners[next(self.apex)].midpoint(self.corners[previous(self.apex)]);
        [previous(self.apex), next(self.apex)].map(|moved| {
            let mut corners = self.corners;
            corners[moved] = middle;
            Self { corners, apex: moved, depth: self.depth + 1 }
        })
    }

    /// The mean of a function, by a rule along lines that run beside one edge, and again across those lines.
    pub fn mean(&self, rule: &Rule, function: impl Fn(DVec3) -> f64) -> f64 {
        let [apex, left, right] = self.corners;
        let mut sum = 0.0;
        for &(outwards, line_weight) in rule {
            let start: DVec3 = apex.lerp(left, outwards);
            let line: DVec3 = (right - left) * outwards;
            for &(along, weight) in rule {
                sum += outwards * line_weight * weight * function(start + line * along);
            }
        }
        2.0 * sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rules_are_exact_up_to_their_degrees() {
        for (rule, degree) in [(GAUSS, 9), (LOBATTO, 7)] {
            for power in 0..=degree {
                let sum: f64 = rule.iter().map(|(node, weight)| weight * node.powi(power)).sum();
                assert!((sum - 1.0 / f64::from(power + 1)).abs() < 1e-15, "{power} of {degree}");
            }
        }
    }
}
