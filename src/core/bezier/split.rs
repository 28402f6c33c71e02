//! Six quadratics on a split triangle (Powell and Sabin, "Piecewise quadratic approximations on triangles").
//!
//! ```text
//!            V2                Piece 2e is (V[next(e)], R[e], Z), and piece 2e + 1 is (R[e], V[previous(e)], Z).
//!          / 2|1 \             The ordinates beside a vertex lie in its tangent plane. All others are convex
//!        R1 - Z - R0           combinations of those, which makes the pieces join with one slope.
//!       / 3 / | \ 0 \
//!     V0 -4-- R2 --5- V1
//! ```

use glam::{DVec2, DVec3};

use super::form::Form;
use super::net::Net;
use super::piece::Piece;
use super::sample::{Sample, sample_quadratic};
use crate::core::base::geometry::{CORNERS, Tangent, Triangle, greater, lesser, next, previous};
use crate::core::base::rounding::largest_size;

/// Where a triangle is split.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Split {
    /// Z, in barycentric coordinates.
    pub centre: DVec3,
    /// How far along each edge its R lies.
    pub along: [f64; 3],
}

impl Split {
    /// The R of an edge, in barycentric coordinates.
    pub fn on_edge(&self, edge: usize) -> DVec3 {
        CORNERS[next(edge)] * (1.0 - self.along[edge]) + CORNERS[previous(edge)] * self.along[edge]
    }

    /// The corners of a piece, in barycentric coordinates of the whole triangle.
    pub fn piece(&self, piece: usize) -> [DVec3; 3] {
        let edge = piece / 2;
        let r = self.on_edge(edge);
        if piece.is_multiple_of(2) {
            [CORNERS[next(edge)], r, self.centre]
        } else {
            [r, CORNERS[previous(edge)], self.centre]
        }
    }

    /// The piece that holds a point, and the point's coordinates in it. They are never negative.
    #[inline]
    pub fn locate(&self, at: DVec3) -> (usize, DVec3) {
        // Take out as much of Z as the point holds. What is left lies on one edge, before or after its R.
        let shares = at / self.centre;
        let edge = shares.min_position();
        // Arrays are indexed without a branch, and vectors are not.
        let towards_centre = shares.to_array()[edge];
        let t = self.along[edge];
        let rest = (at - self.centre * towards_centre).max(DVec3::ZERO).to_array();
        let (from, to) = (rest[next(edge)], rest[previous(edge)]);
        if to * (1.0 - t) <= from * t {
            let r = to / t;
            (2 * edge, DVec3::new((from - r * (1.0 - t)).max(0.0), r, towards_centre))
        } else {
            let r = from / (1.0 - t);
            (2 * edge + 1, DVec3::new(r, (to - r * t).max(0.0), towards_centre))
        }
    }
}

/// The six quadratics over one triangle.
#[derive(Clone, Copy)]
pub(crate) struct SixSplit {
    pub triangle: Triangle,
    pub split: Split,
    /// The net of each piece.
    pub ordinates: [[f64; 6]; 6],
}

impl SixSplit {
    /// The quadratics that take the given height and gradient at each corner.
    pub fn new(triangle: Triangle, split: Split, tangents: [Tangent; 3]) -> Self {
        // Weights that sum to one but for rounding would leave a level patch uneven.
        let level = Tangent { z: tangents[0].z, gradient: DVec2::ZERO };
        if tangents == [level; 3] {
            return Self { triangle, split, ordinates: [[level.z; 6]; 6] };
        }
        // The ordinates halfway from each corner to Z.
        let [a, b, c] = triangle.0;
        let weights = split.centre;
        let inner = DVec3::new(
            tangents[0].at(((b - a) * weights.y + (c - a) * weights.z) / 2.0),
            tangents[1].at(((c - b) * weights.z + (a - b) * weights.x) / 2.0),
            tangents[2].at(((a - c) * weights.x + (b - c) * weights.y) / 2.0),
        );
        let centre = inner.dot(split.centre);
        let mut ordinates = [[0.0; 6]; 6];
        for (edge, from, to, along_edge) in [(0, 1, 2, c - b), (1, 2, 0, a - c), (2, 0, 1, b - a)] {
            let t = split.along[edge];
            let beside_from = tangents[from].at(along_edge * (t / 2.0));
            let beside_to = tangents[to].at(along_edge * ((t - 1.0) / 2.0));
            let on_edge = beside_from * (1.0 - t) + beside_to * t;
            let on_spoke = inner[from] * (1.0 - t) + inner[to] * t;
            ordinates[2 * edge] = [tangents[from].z, beside_from, on_edge, inner[from], on_spoke, centre];
            ordinates[2 * edge + 1] = [on_edge, beside_to, tangents[to].z, on_spoke, inner[to], centre];
        }
        Self { triangle, split, ordinates }
    }

    /// The plane through three heights, split at `centre` and in the middle of each edge.
    /// It needs no gradient, which a needle would lose to rounding.
    pub fn flat(triangle: Triangle, centre: DVec3, heights: [f64; 3]) -> Self {
        let split = Split { centre, along: [0.5; 3] };
        let [first, second, third] = heights;
        let ordinates = std::array::from_fn(|piece| {
            let edge = piece / 2;
            let (from, to) = (heights[next(edge)], heights[previous(edge)]);
            let on_edge = from.midpoint(to);
            let centre = first + (second - first) * split.centre.y + (third - first) * split.centre.z;
            let [a, b] = if piece.is_multiple_of(2) { [from, on_edge] } else { [on_edge, to] };
            [a, a.midpoint(b), b, a.midpoint(centre), b.midpoint(centre), centre]
        });
        Self { triangle, split, ordinates }
    }

    pub fn piece(&self, piece: usize) -> Piece {
        let form = Form::Polynomial(Net::new(2, &self.ordinates[piece]));
        Piece { triangle: self.piece_triangle(piece), form }
    }

    /// Where a piece lies in plan. It equals `triangle.part(split.piece(piece))`, without the products by zero.
    #[inline]
    pub fn piece_triangle(&self, piece: usize) -> Triangle {
        let edge = piece / 2;
        let (from, to) = (self.triangle.0[next(edge)], self.triangle.0[previous(edge)]);
        let t = self.split.along[edge];
        let r = from * (1.0 - t) + to * t;
        let z = self.triangle.point(self.split.centre);
        Triangle(if piece.is_multiple_of(2) { [from, r, z] } else { [r, to, z] })
    }

    /// The height, with its derivatives by x and y.
    pub fn sample(&self, at: DVec3) -> Sample {
        let (piece, at) = self.split.locate(at);
        sample_quadratic(self.ordinates[piece], at).placed_on(&self.piece_triangle(piece))
    }

    /// The largest size of any ordinate.
    pub fn magnitude(&self) -> f64 {
        // The maxima of the pieces do not wait for each other, as one running maximum would.
        let mut largest = 0.0;
        for piece in &self.ordinates {
            largest = greater(largest_size(piece), largest);
        }
        largest
    }

    pub fn value(&self, at: DVec3) -> f64 {
        self.heights().at(at)
    }

    /// The height, if it is the same everywhere.
    pub fn level(&self) -> Option<f64> {
        let z = self.ordinates[0][0];
        if self.ordinates.as_flattened().iter().all(|&ordinate| ordinate == z) { Some(z) } else { None }
    }

    /// Prepares for many evaluations.
    pub fn heights(&self) -> Heights {
        let Split { centre, along } = self.split;
        let side = |edge: usize| {
            let first = &self.ordinates[2 * edge];
            let second = &self.ordinates[2 * edge + 1];
            let t = along[edge];
            let mut to_r = [DVec2::ZERO; 3];
            to_r[next(edge)].x = centre[next(edge)] / (1.0 - t);
            to_r[previous(edge)].y = centre[previous(edge)] / t;
            Side {
                shares: DVec2::new(1.0 - t, t),
                to_r,
                corners: DVec2::new(first[0], second[2]),
                beside: 2.0 * DVec2::new(first[1], second[1]),
                inner: 2.0 * DVec2::new(first[3], second[4]),
                on_edge: first[2],
                on_spoke: 2.0 * first[4],
            }
        };
        Heights { to_z: centre.recip(), sides: [side(0), side(1), side(2)], centre: self.ordinates[0][5] }
    }
}

/// A [`SixSplit`] made ready for many evaluations, with no division and no branch. Like [`Split::locate`], it gives no
/// ordinate a negative weight.
pub(crate) struct Heights {
    /// The reciprocals of the coordinates of Z.
    to_z: DVec3,
    sides: [Side; 3],
    /// The ordinate at Z.
    centre: f64,
}

/// The two pieces along one edge, side by side. Mixed ordinates are doubled.
struct Side {
    /// The shares that the two ends of the edge have in R.
    shares: DVec2,
    /// Turns what is left of a point, once Z is taken out, into how much of R each end of the edge allows.
    to_r: [DVec2; 3],
    /// The ordinates at the two ends of the edge.
    corners: DVec2,
    /// The ordinates between each end and R.
    beside: DVec2,
    /// The ordinates between each end and Z.
    inner: DVec2,
    /// The ordinate at R.
    on_edge: f64,
    /// The ordinate between R and Z.
    on_spoke: f64,
}

impl Heights {
    /// The height at a point. `z`, `r` and `v` are its shares of Z, of R and of the ends of the edge.
    #[inline]
    pub fn at(&self, at: DVec3) -> f64 {
        let DVec3 { x: a, y: b, z: c } = at * self.to_z;
        let z = lesser(lesser(a, b), c);
        // 0, 1 or 2 as `a`, `b` or `c` is the least.
        let edge = usize::from(a != z) << usize::from(b != z);
        let side = &self.sides[edge];
        let towards_r = (a - z) * side.to_r[0] + (b - z) * side.to_r[1] + (c - z) * side.to_r[2];
        let r = lesser(towards_r.x, towards_r.y);
        // The point lies in one of the two pieces, so one of these is zero.
        let v = (towards_r - r) * side.shares;
        v.dot(v * side.corners + r * side.beside + z * side.inner)
            + r * (r * side.on_edge + z * side.on_spoke)
            + z * z * self.centre
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::bezier::{abscissa, indices};

    #[test]
    fn the_shortcuts_equal_the_pieces() {
        let mut random = fastrand::Rng::with_seed(6);
        for offset in [0.0, -3.0, 1e6].repeat(10) {
            let triangle = Triangle([0; 3].map(|_| DVec2::new(random.f64(), random.f64())));
            let split = Split { centre: DVec3::new(0.2, 0.45, 0.35), along: [0; 3].map(|_| random.f64()) };
            let tangent = |_| Tangent { z: offset + random.f64(), gradient: DVec2::new(random.f64(), random.f64()) };
            let six = SixSplit::new(triangle, split, [0; 3].map(tangent));
            assert_eq!(six.magnitude(), largest_size(six.ordinates.as_flattened()));
            for at in indices(7).map(abscissa) {
                let (piece, in_piece) = split.locate(at);
                assert_eq!(six.piece_triangle(piece), triangle.part(split.piece(piece)));
                assert_eq!(six.sample(at), six.piece(piece).sample(in_piece));
            }
        }
    }
}
