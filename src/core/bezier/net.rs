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
//!
//! The algorithms are those of [`casteljau`]. [`Net::step`], [`Net::bisect`] and [`Net::hessian`] are the inner loops of
//! evaluation and of the search for certificates, so they index the triangle by hand. Tests hold them to the general ones.

use glam::DVec3;
use smallvec::SmallVec;

use super::casteljau::{self, Coefficient};
use crate::core::base::geometry::{CORNERS, next, previous};

/// The coefficients of a polynomial on a triangle.
#[derive(Debug, PartialEq)]
pub(crate) struct Net<T = f64> {
    pub degree: usize,
    /// Up to a quartic's fifteen stay off the heap.
    pub ordinates: SmallVec<[T; 15]>,
}

impl<T: Copy> Clone for Net<T> {
    /// Copies the ordinates as one block, where a derived `clone` would take them one by one.
    fn clone(&self) -> Self {
        Self { degree: self.degree, ordinates: SmallVec::from_slice(&self.ordinates) }
    }
}

/// How many coefficients a net of this degree has.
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
        let inverted = if i > 0 { Some([[i, j + 1, k], [i - 1, j + 1, k + 1], [i, j, k + 1]]) } else { None };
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
        for at in indices(degree) {
            ordinates.push(ordinate(at));
        }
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
        // Where the current row starts in the new net and in the old one.
        let mut write = 0;
        let mut read = 0;
        for row in (1..=self.degree).rev() {
            for j in 0..row {
                b[write + j] = b[read + j] * at.x + b[read + j + 1] * at.y + b[read + j + row + 1] * at.z;
            }
            write += row;
            read += row + 1;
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
        let length = casteljau::differentiate(&mut net.ordinates, self.degree, &direction.to_array());
        net.ordinates.truncate(length);
        net.degree -= 1;
        net
    }

    /// The Bézier coefficients of the curve over the segment between two points.
    pub fn along(&self, [from, to]: [DVec3; 2]) -> Vec<T> {
        let corner_at = |at: DVec3| CORNERS.iter().position(|&corner| corner == at);
        if let (Some(start), Some(end)) = (corner_at(from), corner_at(to)) {
            return self.along_edge(start, end);
        }
        (0..=self.degree).map(|steps| self.reduced(to, self.degree - steps).value(from)).collect()
    }

    /// The same polynomial over the triangle with these corners. Each coefficient is the blossom at those corners.
    pub fn restricted(&self, [first, second, third]: [DVec3; 3]) -> Self {
        let mut ordinates = SmallVec::with_capacity(self.ordinates.len());
        let mut of_row = self.clone();
        for row_degree in (0..=self.degree).rev() {
            of_row = of_row.reduced(third, row_degree);
            let mut of_slot = of_row.clone();
            ordinates.push(of_slot.value(first));
            while of_slot.degree > 0 {
                of_slot.step(second);
                ordinates.push(of_slot.value(first));
            }
        }
        Self { degree: self.degree, ordinates }
    }

    /// The coefficients on the edge from one corner to another.
    fn along_edge(&self, start: usize, end: usize) -> Vec<T> {
        let coefficient = |steps: usize| {
            let mut at = [0; 3];
            at[start] = self.degree - steps;
            at[end] = steps;
            self.get(at)
        };
        (0..=self.degree).map(coefficient).collect()
    }

    /// The same polynomial, one degree higher.
    pub fn elevated(&self) -> Self {
        let degree = self.degree + 1;
        let mut ordinates = SmallVec::from_elem(self.ordinates[0], ordinate_count(degree));
        casteljau::elevate(&self.ordinates, 2, self.degree, &mut ordinates);
        Self { degree, ordinates }
    }

    /// The same polynomial with corners 1 and 2 exchanged.
    pub(super) fn reversed(&self) -> Self {
        Self::from_fn(self.degree, |[i, j, k]| self.get([i, k, j]))
    }

    /// Elevates a constant, which has no net to draw or to differentiate.
    pub fn at_least_linear(self) -> Self {
        if self.degree == 0 { self.elevated() } else { self }
    }

    /// Cuts the edge opposite `corner` in two. The first half keeps the next corner, the second the previous one.
    pub fn bisect(&self, corner: usize) -> [Self; 2] {
        let mut first = self.clone();
        let mut second = self.clone();
        let near = &mut first.ordinates[..];
        let far = &mut second.ordinates[..];
        let mut slots: SmallVec<[usize; 32]> = SmallVec::from_elem(0, self.degree + 1);
        // Each row parallel to the edge is a curve, which is halved on its own.
        for own in 0..self.degree {
            let row_degree = self.degree - own;
            let row = &mut slots[..=row_degree];
            for (along, slot) in row.iter_mut().enumerate() {
                *slot = index(seen_from(corner, [own, row_degree - along, along]));
            }
            // De Casteljau's algorithm in place leaves the far half behind, and passes through the near one.
            for level in 1..=row_degree {
                for pair in row[..=row_degree - level + 1].windows(2) {
                    far[pair[0]] = (far[pair[0]] + far[pair[1]]) * 0.5;
                }
                near[row[level]] = far[row[0]];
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
        let on_edge = |edge: usize| self.quadratic_minimum_on_edge(edge);
        let candidates = [on_edge(0), on_edge(1), on_edge(2), self.quadratic_stationary_point()];
        let inside = candidates.into_iter().filter(|at| at.cmpge(DVec3::ZERO).all());
        let least = inside.map(|at| (at, self.value(at))).min_by(|a, b| a.1.total_cmp(&b.1));
        least.unwrap_or((CORNERS[0], self.ordinates[0]))
    }

    fn quadratic_minimum_on_edge(&self, edge: usize) -> DVec3 {
        let [start, middle, end] = [0, 1, 2].map(|along| self.get(seen_from(edge, [0, 2 - along, along])));
        let t = if middle < start && middle < end {
            (start - middle) / ((start - middle) + (end - middle))
        } else if end < start {
            1.0
        } else {
            0.0
        };
        CORNERS[next(edge)] * (1.0 - t) + CORNERS[previous(edge)] * t
    }

    /// Where the gradient of a quadratic vanishes. The point is not finite if the Hessian is singular.
    fn quadratic_stationary_point(&self) -> DVec3 {
        let DVec3 { x: vv, y: vw, z: ww } = self.hessian().ordinates[0];
        let slope_v = 2.0 * (self.get([1, 1, 0]) - self.corner(0));
        let slope_w = 2.0 * (self.get([1, 0, 1]) - self.corner(0));
        let determinant = vv * ww - vw * vw;
        let v = (vw * slope_w - ww * slope_v) / determinant;
        let w = (vw * slope_v - vv * slope_w) / determinant;
        DVec3::new(1.0 - v - w, v, w)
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
    fn the_fast_paths_equal_the_general_algorithms() {
        let mut random = fastrand::Rng::with_seed(2);
        for degree in 2..=9 {
            let net = Net::from_fn(degree, |_| random.f64() - 0.5);
            let at = DVec3::new(0.2, 0.45, 0.35);
            let mut general = net.ordinates.to_vec();
            let length = casteljau::step(&mut general, degree, &at.to_array());
            assert_eq!(net.reduced(at, degree - 1).ordinates[..], general[..length]);

            for corner in 0..3 {
                for (half, moved) in net.bisect(corner).iter().zip([previous(corner), next(corner)]) {
                    let mut corners = CORNERS;
                    corners[moved] = (CORNERS[next(corner)] + CORNERS[previous(corner)]) / 2.0;
                    let mut general = Vec::new();
                    casteljau::restrict(
                        &net.ordinates,
                        degree,
                        &corners.map(|at| at.to_array().to_vec()),
                        &mut general,
                    );
                    assert_eq!(half.ordinates[..], general);
                    assert_eq!(net.restricted(corners).ordinates[..], general);
                }
            }

            let [v, w] = [CORNERS[1] - CORNERS[0], CORNERS[2] - CORNERS[0]];
            let general = [(v, v), (v, w), (w, w)].map(|(first, second)| net.derivative(first).derivative(second));
            for at in indices(degree - 2) {
                let expected = DVec3::from(general.each_ref().map(|net| net.get(at)));
                assert!(net.hessian().get(at).distance(expected) < 1e-13);
            }
        }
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
