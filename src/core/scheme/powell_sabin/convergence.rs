//! How near a spline's control points, and the flat triangles through its vertices, lie to it.
//!
//! The distances from the flat triangles are exact, since on each of the six pieces the difference is a quadratic.
//! Vertices that belong to no triangle are left out.

use glam::DVec3;
use rayon::prelude::*;

use super::refinement::Omega;
use super::spline::Spline;
use crate::core::base::geometry::{Triangle, next, previous};
use crate::core::bezier::Net;
use crate::core::mesh::{PerTriangle, TriangleId, VertexId};
use crate::core::surface::Patches;

/// The common denominator in the Gram matrix of the quadratic Bernstein polynomials on a triangle of unit area.
const GRAM_DENOMINATOR: f64 = 90.0;

/// Distances are vertical.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Closeness {
    pub triangles: usize,
    /// The largest, over the control points that lie over the domain.
    pub control_distance: f64,
    /// The largest distance from the flat triangles.
    pub linear_distance: f64,
    /// The root mean square of that distance over the domain.
    pub linear_rms: f64,
    /// The longest side of any PS-triangle.
    pub control_size: f64,
}

/// The largest distance and side among some control triangles.
#[derive(Default)]
struct ControlGap {
    distance: f64,
    size: f64,
}

impl ControlGap {
    fn max(self, other: Self) -> Self {
        Self { distance: self.distance.max(other.distance), size: self.size.max(other.size) }
    }
}

/// The heights of flat triangles over the corners of each of a triangle's six pieces.
type FlatHeights = [[f64; 3]; 6];

/// How far the spline lies from one flat triangle.
struct LinearGap {
    largest: f64,
    mean_square: f64,
}

impl Spline {
    pub fn closeness(&self) -> Closeness {
        let control = self.control_gap_at_vertices(|vertex| self.control_triangle(vertex));
        self.summed(self.mesh.triangles.len(), control, |triangle| self.flat_heights(triangle))
    }

    /// The same for the level that one √3 step makes.
    pub fn half_step_closeness(&self, omega: Omega) -> Closeness {
        let triangles = self.mesh.triangles.len();
        let at_vertices = self.control_gap_at_vertices(|vertex| self.half_step_control_at_vertex(vertex, omega));
        let at_centres = TriangleId::par_all(triangles)
            .map(|triangle| self.control_gap(self.half_step_control_at_centre(triangle)))
            .reduce(ControlGap::default, ControlGap::max);
        self.summed(3 * triangles, at_vertices.max(at_centres), |triangle| self.half_step_flat_heights(triangle))
    }

    fn summed(
        &self,
        triangles: usize,
        control: ControlGap,
        flat_heights: impl Fn(TriangleId) -> FlatHeights + Sync,
    ) -> Closeness {
        let mesh = &self.mesh;
        let linear_gap = |triangle: TriangleId| self.linear_gap(triangle, flat_heights(triangle));
        let gaps: PerTriangle<LinearGap> = TriangleId::par_all(mesh.triangles.len()).map(linear_gap).collect();
        let area = |triangle: TriangleId| mesh.triangle(triangle).double_area();
        let total_square: f64 = mesh.triangle_ids().map(|triangle| gaps[triangle].mean_square * area(triangle)).sum();
        let total_area: f64 = mesh.triangle_ids().map(area).sum();

        Closeness {
            triangles,
            control_distance: control.distance,
            linear_distance: gaps.iter().map(|gap| gap.largest).fold(0.0, f64::max),
            linear_rms: (total_square / total_area).sqrt(),
            control_size: control.size,
        }
    }

    fn control_gap_at_vertices(&self, control_triangle: impl Fn(VertexId) -> [DVec3; 3] + Sync) -> ControlGap {
        VertexId::par_all(self.mesh.points.len())
            .filter(|&vertex| self.mesh.uses(vertex))
            .map(|vertex| self.control_gap(control_triangle(vertex)))
            .reduce(ControlGap::default, ControlGap::max)
    }

    fn control_gap(&self, points: [DVec3; 3]) -> ControlGap {
        let mut distance: f64 = 0.0;
        for point in points {
            if let Some((triangle, at)) = self.mesh.locate(point.truncate()) {
                distance = distance.max((self.patch(triangle).value(at) - point.z).abs());
            }
        }
        ControlGap { distance, size: Triangle(points.map(DVec3::truncate)).longest_edge() }
    }

    /// Those of the flat triangle through the three corners.
    fn flat_heights(&self, triangle: TriangleId) -> FlatHeights {
        let split = self.split(triangle);
        let heights = DVec3::from(self.mesh.corners(triangle).map(|vertex| self.tangents[vertex].z));
        std::array::from_fn(|piece| split.piece(piece).map(|corner| corner.dot(heights)))
    }

    /// Those of the flat triangles after a √3 step. Each piece lies in one of them, as R is on the line from Z to Z.
    fn half_step_flat_heights(&self, triangle: TriangleId) -> FlatHeights {
        let split = self.split(triangle);
        let centre = self.centre(triangle);
        let mut heights = self.flat_heights(triangle);
        for edge in 0..3 {
            let (first, second) = (2 * edge, 2 * edge + 1);
            heights[first][2] = centre.z;
            heights[second][2] = centre.z;
            let Some((neighbour, _)) = self.mesh.beyond(triangle, edge) else { continue };
            let beyond = self.centre(neighbour);
            let edge_point = self.mesh.triangle(triangle).point(split.on_edge(edge));
            let share = centre.truncate().distance(edge_point) / centre.truncate().distance(beyond.truncate());
            let over_edge_point = centre.lerp(beyond, share).z;
            heights[first][1] = over_edge_point;
            heights[second][0] = over_edge_point;
        }
        heights
    }

    fn linear_gap(&self, triangle: TriangleId, heights: FlatHeights) -> LinearGap {
        let six = self.six_split(triangle);
        let mut gap = LinearGap { largest: 0.0, mean_square: 0.0 };
        for (piece, heights) in heights.iter().enumerate() {
            let corners = six.split.piece(piece);
            let flat = Net::new(1, heights).elevated();
            let difference: [f64; 6] = std::array::from_fn(|slot| six.ordinates[piece][slot] - flat.ordinates[slot]);

            let most_below = -Net::new(2, &difference).quadratic_minimum().1;
            let most_above = -Net::new(2, &difference.map(|ordinate| -ordinate)).quadratic_minimum().1;
            gap.largest = gap.largest.max(most_below).max(most_above);

            let share_of_area = corners[0].cross(corners[1]).dot(corners[2]);
            gap.mean_square += share_of_area * gram_form(&difference) / GRAM_DENOMINATOR;
        }
        gap
    }
}

/// The mean square of the quadratic with these ordinates, times [`GRAM_DENOMINATOR`].
fn gram_form(ordinates: &[f64; 6]) -> f64 {
    let corners = [ordinates[0], ordinates[2], ordinates[5]];
    // Each is opposite the corner of the same number.
    let middles = [ordinates[4], ordinates[3], ordinates[1]];
    let terms_of = |i: usize| {
        let (j, k) = (next(i), previous(i));
        let with_corner = 6.0 * corners[i] + 2.0 * corners[j] + 2.0 * middles[i] + 6.0 * (middles[j] + middles[k]);
        corners[i] * with_corner + 4.0 * middles[i] * (middles[i] + middles[j])
    };
    (0..3).map(terms_of).sum()
}
