//! A polynomial of any degree on a triangle, in Bernstein-Bézier form.
//!
//! Coefficient b(i, j, k) belongs to uⁱvʲwᵏ. They are stored in rows of constant k, so a cubic is
//!
//! ```text
//!           003                     9
//!        102   012                7   8
//!     201   111   021           4   5   6
//!  300   210   120   030      0   1   2   3
//! ```

use std::ops::{Add, Mul, Sub};

use glam::DVec3;
use smallvec::SmallVec;

use crate::core::base::geometry::{CORNERS, next, previous};

/// A number, or a vector of numbers that are combined alike.
pub(crate) trait Coefficient: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<f64, Output = Self> {}
impl<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f64, Output = T>> Coefficient for T {}

#[derive(Debug, PartialEq)]
pub(crate) struct Net<T = f64> {
    pub degree: usize,
    /// Up to a quartic's fifteen stay off the heap.
    pub ordinates: SmallVec<[T; 15]>,
}

impl<T: Copy> Clone for Net<T> {
    fn clone(&self) -> Self {
        Self { degree: self.degree, ordinates: SmallVec::from_slice(&self.ordinates) }
    }
}

pub(crate) const fn ordinate_count(degree: usize) -> usize {
    (degree + 1) * (degree + 2) / 2
}

/// Where b(i, j, k) is stored, in a net of degree i + j + k.
#[inline(always)]
pub(crate) const fn index([i, j, k]: [usize; 3]) -> usize {
    k * (2 * (i + j) + k + 3) / 2 + j
}

/// Every (i, j, k) of a degree, in storage order.
#[inline]
pub(crate) fn indices(degree: usize) -> impl Iterator<Item = [usize; 3]> + Clone {
    std::iter::successors(Some([degree, 0, 0]), |&[i, j, k]| match (i, j) {
        (0, 0) => None,
        (0, _) => Some([j - 1, 0, k + 1]),
        _ => Some([i - 1, j + 1, k]),
    })
}

/// The degree² small triangles of a net, each anticlockwise. The degree must be at least 1.
pub(crate) fn lattice_cells(degree: usize) -> impl Iterator<Item = [[usize; 3]; 3]> {
    indices(degree - 1).flat_map(|[i, j, k]| {
        let upright = [[i + 1, j, k], [i, j + 1, k], [i, j, k + 1]];
        let inverted = (i > 0).then(|| [[i, j + 1, k], [i - 1, j + 1, k + 1], [i, j, k + 1]]);
        std::iter::once(upright).chain(inverted)
    })
}

/// The barycentric coordinates at which a coefficient stands in the net.
#[inline]
pub(crate) fn abscissa([i, j, k]: [usize; 3]) -> DVec3 {
    DVec3::new(i as f64, j as f64, k as f64) / (i + j + k) as f64
}

/// The index with `own` at `corner`, then `following` and `preceding` at the corners after and before it.
#[inline(always)]
pub(crate) const fn seen_from(corner: usize, [own, following, preceding]: [usize; 3]) -> [usize; 3] {
    match corner {
        0 => [own, following, preceding],
        1 => [preceding, own, following],
        _ => [following, preceding, own],
    }
}

/// The second derivatives by vv, vw and ww of the quadratic with these ordinates.
#[inline]
pub(crate) fn quadratic_hessian([base, v, vv, w, vw, ww]: [f64; 6]) -> DVec3 {
    DVec3::new((vv - v) - (v - base), (vw - v) - (w - base), (ww - w) - (w - base)) * 2.0
}

impl<T: Coefficient> Net<T> {
    pub fn new(degree: usize, ordinates: &[T]) -> Self {
        debug_assert_eq!(ordinates.len(), ordinate_count(degree));
        Self { degree, ordinates: SmallVec::from_slice(ordinates) }
    }

    pub fn from_fn(degree: usize, mut ordinate: impl FnMut([usize; 3]) -> T) -> Self {
        let mut ordinates = SmallVec::with_capacity(ordinate_count(degree));
        indices(degree).for_each(|at| ordinates.push(ordinate(at)));
        Self { degree, ordinates }
    }

    #[inline]
    pub fn get(&self, at: [usize; 3]) -> T {
        self.ordinates[index(at)]
    }

    #[inline]
    pub fn corner(&self, corner: usize) -> T {
        self.get(seen_from(corner, [self.degree, 0, 0]))
    }

    /// One step of de Casteljau's algorithm: fixes one argument of the blossom.
    pub fn step(&mut self, at: DVec3) {
        let b = &mut self.ordinates[..];
        let (mut write, mut read) = (0, 0);
        for row in (1..=self.degree).rev() {
            for j in 0..row {
                b[write + j] = b[read + j] * at.x + b[read + j + 1] * at.y + b[read + j + row + 1] * at.z;
            }
            (write, read) = (write + row, read + row + 1);
        }
        self.degree -= 1;
        self.ordinates.truncate(write);
    }

    /// Steps at `at` until the degree is at most `degree`.
    pub fn reduced(&self, at: DVec3, degree: usize) -> Self {
        let mut net = self.clone();
        while net.degree > degree {
            net.step(at);
        }
        net
    }

    pub fn value(&self, at: DVec3) -> T {
        self.reduced(at, 0).ordinates[0]
    }

    /// The derivative along a barycentric direction. The degree must be at least 1.
    pub fn derivative(&self, direction: DVec3) -> Self {
        let mut net = self.clone();
        net.step(direction * self.degree as f64);
        net
    }

    /// The Bézier coefficients of the curve over the segment between two points.
    pub fn along(&self, [from, to]: [DVec3; 2]) -> Vec<T> {
        let corner = |at: DVec3| CORNERS.iter().position(|&corner| corner == at);
        let coefficient = |steps: usize| match corner(from).zip(corner(to)) {
            Some((from, to)) => {
                let mut at = [0; 3];
                (at[from], at[to]) = (self.degree - steps, steps);
                self.get(at)
            }
            None => self.reduced(to, self.degree - steps).value(from),
        };
        (0..=self.degree).map(coefficient).collect()
    }

    /// The same polynomial, one degree higher.
    pub fn elevated(&self) -> Self {
        let degree = self.degree + 1;
        Self::from_fn(degree, |at| {
            let terms = (0..3).filter(|&corner| at[corner] > 0).map(|corner| {
                let mut lower = at;
                lower[corner] -= 1;
                self.get(lower) * (at[corner] as f64 / degree as f64)
            });
            terms.reduce(T::add).unwrap_or(self.ordinates[0])
        })
    }

    /// A constant has no net to draw or to differentiate.
    pub fn at_least_linear(self) -> Self {
        if self.degree == 0 { self.elevated() } else { self }
    }

    /// Cuts the edge opposite `corner` in two. The first half keeps the next corner, the second the previous one.
    pub fn bisect(&self, corner: usize) -> [Self; 2] {
        let (mut first, mut second) = (self.clone(), self.clone());
        let (near, far) = (&mut first.ordinates[..], &mut second.ordinates[..]);
        let mut slots: SmallVec<[usize; 32]> = SmallVec::from_elem(0, self.degree + 1);
        for own in 0..self.degree {
            let (length, slots) = (self.degree - own, &mut slots[..=self.degree - own]);
            slots
                .iter_mut()
                .enumerate()
                .for_each(|(along, slot)| *slot = index(seen_from(corner, [own, length - along, along])));
            // De Casteljau's algorithm in place leaves the far half behind, and passes through the near one.
            for level in 1..=length {
                slots[..=length - level + 1]
                    .windows(2)
                    .for_each(|pair| far[pair[0]] = (far[pair[0]] + far[pair[1]]) * 0.5);
                near[slots[level]] = far[slots[0]];
            }
        }
        [first, second]
    }
}

impl Net {
    /// The second derivatives by vv, vw and ww, as one net of two degrees less. The degree must be at least 2.
    pub fn hessian(&self) -> Net<DVec3> {
        let factor = (self.degree * (self.degree - 1) / 2) as f64;
        Net::from_fn(self.degree - 2, |[i, j, k]| {
            let b = |di: usize, dj: usize, dk: usize| self.get([i + di, j + dj, k + dk]);
            quadratic_hessian([b(2, 0, 0), b(1, 1, 0), b(0, 2, 0), b(1, 0, 1), b(0, 1, 1), b(0, 0, 2)]) * factor
        })
    }

    pub fn least_ordinate(&self) -> f64 {
        self.ordinates.iter().copied().fold(f64::INFINITY, f64::min)
    }

    /// Where a quadratic is least, exactly: at a corner, or at a stationary point of an edge or the interior.
    pub fn quadratic_minimum(&self) -> (DVec3, f64) {
        let on_edge = |edge: usize| {
            let [a, b, c] = [0, 1, 2].map(|along| self.get(seen_from(edge, [0, 2 - along, along])));
            let t = if b < a && b < c { (a - b) / ((a - b) + (c - b)) } else { f64::from(c < a) };
            CORNERS[next(edge)] * (1.0 - t) + CORNERS[previous(edge)] * t
        };
        let (b, bend) = (&self.ordinates, self.hessian().ordinates[0]);
        let (dv, dw) = (2.0 * (b[1] - b[0]), 2.0 * (b[3] - b[0]));
        let determinant = bend.x * bend.z - bend.y * bend.y;
        let (v, w) = ((bend.y * dw - bend.z * dv) / determinant, (bend.y * dv - bend.x * dw) / determinant);
        let inner = DVec3::new(1.0 - v - w, v, w);
        let candidates =
            [on_edge(0), on_edge(1), on_edge(2), inner].into_iter().filter(|at| at.cmpge(DVec3::ZERO).all());
        candidates.map(|at| (at, self.value(at))).min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((CORNERS[0], b[0]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn storage_order_matches_the_index() {
        assert!(indices(5).enumerate().all(|(slot, at)| index(at) == slot));
    }

    #[test]
    fn halves_are_the_same_polynomial() {
        let net = Net::from_fn(5, |[i, j, k]| ((7 * i + 3 * j * j + k) as f64).sin());
        let at = DVec3::new(0.2, 0.5, 0.3);
        for corner in 0..3 {
            let middle = (CORNERS[next(corner)] + CORNERS[previous(corner)]) / 2.0;
            for (half, moved) in net.bisect(corner).iter().zip([previous(corner), next(corner)]) {
                let outer = at + (middle - CORNERS[moved]) * at[moved];
                assert!((half.value(at) - net.value(outer)).abs() < 1e-14);
            }
        }
    }

    #[test]
    fn no_point_is_under_a_quadratics_minimum() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let net = Net::from_fn(2, |_| random.f64() - 0.5);
            let least = net.quadratic_minimum().1;
            assert!(indices(24).all(|at| net.value(abscissa(at)) >= least - 1e-15));
        }
    }
}
