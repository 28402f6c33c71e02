//! The conditions on a spline's unknowns under which it has a shape. They are exact, but for those of bounds.
//!
//! | Shape | Condition |
//! |---|---|
//! | Convex | The constant Hessian of each piece is positive semidefinite, which is a second-order cone |
//! | Convex along a direction | The second derivative along it, which is constant on a piece, is not negative |
//! | Increasing | The slope is linear on a piece, so it is enough that it is not negative at the corners |
//! | Bounds | The ordinates in the vertices' tangent planes keep them. All others are convex combinations of those. |

use glam::{DVec2, DVec3};

use super::space::{HeightScale, PER_TRIANGLE, Rates, Space};
use crate::core::base::error::Result;
use crate::core::base::geometry::{CORNERS, Symmetric, Tangent, next, previous};
use crate::core::base::pattern::dot;
use crate::core::base::rounding::largest_size;
use crate::core::bezier::{SixSplit, quadratic_hessian};
use crate::core::mesh::TriangleId;
use crate::core::scheme::bends::Bends;
use crate::core::scheme::options::{FitOptions, extreme_directions};

/// The inner spline keeps within this distance of the data's middle or of a bound, in the solver's scale.
const INNER_REACH: f64 = 4.0;
/// A bound further off than this is moved in to it. No sound fit goes there, and huge constants would swamp the
/// solver's tolerances.
const FURTHEST_BOUND: f64 = 100.0;

/// All that a surface is asked to keep, in the solver's scale of heights.
pub(super) struct Shape {
    bends: Bends,
    /// Those along which it never falls.
    pub directions: Vec<DVec2>,
    pub range: [f64; 2],
}

/// A linear function of one triangle's unknowns.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub unknowns: [usize; PER_TRIANGLE],
    pub rates: Rates,
    pub constant: f64,
}

#[derive(Clone, Default)]
pub(super) struct Constraints {
    /// None of these may be negative.
    pub signs: Vec<Row>,
    /// In each, the first is at least the length of the other two.
    pub cones: Vec<[Row; 3]>,
}

impl Row {
    pub fn value(&self, unknowns: &[f64]) -> f64 {
        self.constant + dot(&self.rates, &self.unknowns.map(|unknown| unknowns[unknown]))
    }
}

impl Constraints {
    /// The same constraints, asking for this much room in each.
    pub fn tightened(&self, rooms: impl Iterator<Item = f64>) -> Self {
        let mut tight = self.clone();
        let axes = tight.cones.iter_mut().map(|[axis, ..]| axis);
        for (row, room) in tight.signs.iter_mut().chain(axes).zip(rooms) {
            row.constant -= room;
        }
        tight
    }

    /// The room that a spline leaves in each constraint. It is negative where that is broken.
    pub fn margins<'a>(&'a self, unknowns: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        let of_cone = |rows: &[Row; 3]| {
            let [axis, first, second] = rows.map(|row| row.value(unknowns));
            axis - first.hypot(second)
        };
        self.signs.iter().map(|row| row.value(unknowns)).chain(self.cones.iter().map(of_cone))
    }
}

impl Shape {
    pub fn of(options: &FitOptions, scale: HeightScale, space: &Space) -> Result<Self> {
        let bends = Bends::of(options, &space.layout.flips)?;
        let [least, greatest] = options.range().map(|bound| scale.scaled(bound));
        let mut range: [f64; 2] = [least, greatest];
        if least.is_finite() {
            range[0] = least.max(greatest.min(0.0) - FURTHEST_BOUND);
        }
        if greatest.is_finite() {
            range[1] = greatest.min(least.max(0.0) + FURTHEST_BOUND);
        }
        Ok(Self { bends, directions: extreme_directions(&options.increasing)?, range })
    }

    pub fn only_bounds(&self) -> Self {
        Self { bends: Bends::default(), directions: Vec::new(), range: self.range }
    }

    pub fn constraints(&self, space: &Space) -> Constraints {
        let mut constraints = Constraints::default();
        for triangle in space.mesh.triangle_ids() {
            let local = Local { space, triangle, basis: space.basis(triangle) };
            if let Some(sign) = self.bends.all_ways {
                constraints.cones.extend((0..6).map(|piece| local.bend_cone(piece, sign)));
            }
            for &(direction, sign) in &self.bends.along {
                constraints.signs.extend((0..6).map(|piece| local.bend_along(piece, direction, sign)));
            }
            for &direction in &self.directions {
                constraints.signs.extend(local.slopes(direction));
            }
            for (bound, sign) in self.range.into_iter().zip([1.0, -1.0]) {
                if bound.is_finite() {
                    constraints.signs.extend(local.rooms(bound, sign));
                }
            }
        }
        constraints
    }

    /// A quadratic that has the shape with room to spare. A little of it mends what a solver leaves broken.
    pub fn inner_spline(&self, space: &Space) -> Vec<f64> {
        let [least, greatest] = self.range;
        let low = least.max(greatest.min(0.0) - INNER_REACH);
        let high = greatest.min(least.max(0.0) + INNER_REACH);
        // The ramp and the bowl together stay within 1.5 of zero on the unit disc, and so within the bounds.
        let amplitude = (high - low) / 4.0;

        let frame = space.mesh.frame;
        let directions: Vec<DVec2> = self.directions.iter().map(|&along| frame.measured(along).normalize()).collect();
        let ramp = directions.iter().sum::<DVec2>().normalize_or_zero();
        let least_slope = directions.first().map_or(1.0, |along| along.dot(ramp));
        let bowl = self.bends.inner_hessian(|along| frame.measured(along)) * (least_slope / 2.0);

        let bounds = space.mesh.bounds();
        let radius = frame.measured(bounds.size()).length() / 2.0;
        space.unknowns_from(|vertex| {
            let at = frame.measured(space.mesh.points[vertex] - bounds.min.midpoint(bounds.max)) / radius;
            let z = low.midpoint(high) + amplitude * (ramp + bowl * at / 2.0).dot(at);
            let gradient = frame.measured(ramp + bowl * at) * (amplitude / radius);
            Tangent { z, gradient }
        })
    }
}

/// Writes the rows of one triangle. Where triangles share a row, only one of them does.
struct Local<'a> {
    space: &'a Space,
    triangle: TriangleId,
    basis: [SixSplit; PER_TRIANGLE],
}

impl Local<'_> {
    fn row(&self, rate_of: impl Fn(&SixSplit) -> f64) -> Row {
        Row { unknowns: self.space.unknowns(self.triangle), rates: self.basis.each_ref().map(rate_of), constant: 0.0 }
    }

    fn owns_corner(&self, corner: usize) -> bool {
        let mesh = &self.space.mesh;
        mesh.star(mesh.corners(self.triangle)[corner]).next() == Some((self.triangle, corner))
    }

    fn owns_edge(&self, edge: usize) -> bool {
        self.space.mesh.beyond(self.triangle, edge).is_none_or(|(other, _)| other > self.triangle)
    }

    /// The Hessian is taken in the piece's own frame, as the verdicts take it.
    fn bend_cone(&self, piece: usize, sign: f64) -> [Row; 3] {
        let mixes = [DVec3::new(1.0, 0.0, 1.0), DVec3::new(1.0, 0.0, -1.0), DVec3::new(0.0, 2.0, 0.0)];
        let rows = mixes.map(|mix| self.row(|six| sign * quadratic_hessian(six.ordinates[piece]).dot(mix)));
        let size = largest_size(rows.map(|row| row.rates).as_flattened());
        rows.map(|row| divided(row, size))
    }

    fn bend_along(&self, piece: usize, direction: DVec2, sign: f64) -> Row {
        let steps = self.basis[0].piece_triangle(piece).direction(direction);
        let steps = DVec2::new(steps.y, steps.z).normalize();
        let row = self.row(|six| sign * Symmetric::from(quadratic_hessian(six.ordinates[piece])).form(steps, steps));
        divided(row, largest_size(&row.rates))
    }

    /// At Z, at the corners and at each R, and from every piece where they differ.
    /// Piece 2e has the corners V[next(e)], R[e] and Z.
    fn slopes(&self, direction: DVec2) -> Vec<Row> {
        let mut places = vec![(0, CORNERS[2])];
        for edge in 0..3 {
            if self.owns_corner(next(edge)) {
                places.push((2 * edge, CORNERS[0]));
            }
            if self.owns_edge(edge) {
                places.push((2 * edge, CORNERS[1]));
            }
        }
        if self.space.is_kinked(self.triangle) {
            places = (0..6).flat_map(|piece| CORNERS.map(|corner| (piece, corner))).collect();
        }
        let slope_at = |(piece, at): (usize, DVec3)| {
            let row = self.row(|six| six.piece(piece).tangent(at).gradient.dot(direction));
            divided(row, largest_size(&row.rates))
        };
        places.into_iter().map(slope_at).collect()
    }

    /// How far the ordinates at and beside the corners lie on the right side of a bound.
    fn rooms(&self, bound: f64, sign: f64) -> Vec<Row> {
        // By piece and slot, as `SixSplit` lays them out.
        let mut ordinates: Vec<(usize, usize)> = Vec::new();
        for corner in 0..3 {
            let edge = previous(corner);
            ordinates.push((2 * edge, 3));
            if self.owns_corner(corner) {
                ordinates.push((2 * edge, 0));
            }
            if self.owns_edge(edge) {
                ordinates.extend([(2 * edge, 1), (2 * edge + 1, 1)]);
            }
        }
        let room = |(piece, slot): (usize, usize)| Row {
            constant: -sign * bound,
            ..self.row(|six| sign * six.ordinates[piece][slot])
        };
        ordinates.into_iter().map(room).collect()
    }
}

fn divided(row: Row, size: f64) -> Row {
    Row { rates: row.rates.map(|rate| rate / size), ..row }
}
