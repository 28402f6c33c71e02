//! How near a spline's control points, and the flat triangles through its vertices, lie to it.

use rayon::prelude::*;

use super::Spline;
use crate::core::base::geometry::{Triangle, next, previous};
use crate::core::bezier::Net;
use crate::core::mesh::{TriangleId, VertexId};
use crate::core::surface::Patches;

/// Distances are vertical.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Closeness {
    pub triangles: usize,
    /// The largest, over the control points that lie over the domain.
    pub control_distance: f64,
    pub linear_distance: f64,
    pub linear_rms: f64,
    /// The longest side of any PS-triangle.
    pub control_size: f64,
}

impl Spline {
    pub fn closeness(&self) -> Closeness {
        let mesh = &self.mesh;
        let of_vertex = |vertex: VertexId| {
            let points = self.control_triangle(vertex);
            let distance = |point: &glam::DVec3| {
                mesh.locate(point.truncate()).map(|(triangle, at)| (self.patch(triangle).value(at) - point.z).abs())
            };
            [
                points.iter().filter_map(distance).fold(0.0, f64::max),
                Triangle(points.map(|point| point.truncate())).longest_edge(),
            ]
        };
        let [control_distance, control_size] = VertexId::par_all(mesh.points.len())
            .filter(|&vertex| mesh.star(vertex).len() > 0)
            .map(of_vertex)
            .reduce(|| [0.0; 2], |a, b| [a[0].max(b[0]), a[1].max(b[1])]);
        let gaps: Vec<(f64, f64)> =
            TriangleId::par_all(mesh.triangles.len()).map(|triangle| self.linear_gap(triangle)).collect();
        let area = |triangle: TriangleId| mesh.triangle(triangle).double_area();
        let mean_square = mesh.triangle_ids().zip(&gaps).map(|(triangle, gap)| gap.1 * area(triangle)).sum::<f64>()
            / mesh.triangle_ids().map(area).sum::<f64>();
        let linear_distance = gaps.iter().map(|gap| gap.0).fold(0.0, f64::max);
        Closeness {
            triangles: gaps.len(),
            control_distance,
            linear_distance,
            linear_rms: mean_square.sqrt(),
            control_size,
        }
    }

    /// The largest and the mean squared difference from the flat triangle, both exact.
    fn linear_gap(&self, triangle: TriangleId) -> (f64, f64) {
        let (six, heights) = (
            self.six_split(triangle),
            glam::DVec3::from(self.mesh.corners(triangle).map(|vertex| self.tangents[vertex].z)),
        );
        (0..6).fold((0.0, 0.0), |(largest, mean_square): (f64, f64), piece| {
            let corners = six.split.piece(piece);
            let flat = Net::new(1, &corners.map(|corner| corner.dot(heights))).elevated();
            let gap: [f64; 6] = std::array::from_fn(|slot| six.ordinates[piece][slot] - flat.ordinates[slot]);
            let deepest = [gap, gap.map(|b| -b)].map(|gap| -Net::new(2, &gap).quadratic_minimum().1);
            // The Gram matrix of the quadratic Bernstein polynomials, over 90.
            let (ends, middles) = ([gap[0], gap[2], gap[5]], [gap[4], gap[3], gap[1]]);
            let terms = (0..3).map(|i| {
                let (j, k) = (next(i), previous(i));
                ends[i] * (6.0 * ends[i] + 2.0 * ends[j] + 2.0 * middles[i] + 6.0 * (middles[j] + middles[k]))
                    + 4.0 * middles[i] * (middles[i] + middles[j])
            });
            let share = corners[0].cross(corners[1]).dot(corners[2]);
            (largest.max(deepest[0]).max(deepest[1]), mean_square + share * terms.sum::<f64>() / 90.0)
        })
    }
}
