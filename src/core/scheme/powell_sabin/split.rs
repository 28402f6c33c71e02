//! Where the triangles of an unrefined spline are split, and the PS-points that a split gives a vertex.
//!
//! Z is the incentre, as Powell and Sabin propose, since the line between two neighbouring incentres always crosses
//! the edge between them. R is that crossing. On the border R is where the incircle touches the edge.

use glam::{DVec2, DVec3};

use crate::core::base::geometry::{CORNERS, Triangle, next, previous};
use crate::core::bezier::Split;
use crate::core::mesh::{Mesh, TriangleId, VertexId};

/// The least share of an edge between R and a corner. Beside a needle R nears a corner, and slopes in a narrower piece
/// than this would be lost to rounding.
const CORNER_MARGIN: f64 = 1e-7;

/// The PS-points of a vertex, relative to it: itself, and halfway to each Z and R around it.
pub(super) fn ps_points(mesh: &Mesh, vertex: VertexId, split_of: impl Fn(TriangleId) -> Split) -> Vec<DVec2> {
    let star = mesh.star(vertex);
    let mut points = Vec::with_capacity(1 + 3 * star.len());
    points.push(DVec2::ZERO);
    for (triangle, corner) in star {
        let split = split_of(triangle);
        let relative = Triangle(mesh.triangle(triangle).0.map(|point| point - mesh.points[vertex]));
        for split_point in [split.centre, split.on_edge(next(corner)), split.on_edge(previous(corner))] {
            points.push(relative.point((split_point + CORNERS[corner]) / 2.0));
        }
    }
    points
}

pub(crate) fn incentre_split(mesh: &Mesh, triangle: TriangleId) -> Split {
    let shape = mesh.measured(triangle);
    let lengths = DVec3::new(shape.edge(0).length(), shape.edge(1).length(), shape.edge(2).length());
    // Moving R off the line between the incentres creases a needle, so only R is held back, never the incircles' feet.
    let along = [
        incentre_crossing(mesh, triangle, &shape, lengths, 0),
        incentre_crossing(mesh, triangle, &shape, lengths, 1),
        incentre_crossing(mesh, triangle, &shape, lengths, 2),
    ];
    let along = along.map(|share| share.clamp(CORNER_MARGIN, 1.0 - CORNER_MARGIN));
    Split { centre: lengths / lengths.element_sum(), along }
}

/// The share of an edge at which the line between the incentres on its two sides crosses it.
#[inline(always)]
fn incentre_crossing(mesh: &Mesh, triangle: TriangleId, shape: &Triangle, lengths: DVec3, edge: usize) -> f64 {
    let start = shape.0[next(edge)];
    let end = shape.0[previous(edge)];
    let own = Incircle::of([start, end], shape.0[edge], [lengths[edge], lengths[previous(edge)], lengths[next(edge)]]);

    let Some((neighbour, far_corner)) = mesh.beyond(triangle, edge) else { return own.foot };
    let apex = mesh.frame.measured(mesh.points[mesh.corners(neighbour)[far_corner]]);
    let other = Incircle::of([start, end], apex, [lengths[edge], apex.distance(start), apex.distance(end)]);
    (own.foot * other.radius + other.foot * own.radius) / (own.radius + other.radius)
}

/// A triangle's incircle, as seen from one side, the base.
struct Incircle {
    /// The share of the base at which the circle touches it.
    foot: f64,
    radius: f64,
}

impl Incircle {
    /// The lengths are those of the base, the side at its start and the side at its end.
    #[inline]
    fn of([start, end]: [DVec2; 2], apex: DVec2, [length, near, far]: [f64; 3]) -> Self {
        // A needle's area keeps few digits. It is rounded alike from either end, so that both sides find the same R.
        let double_area = (start - apex).perp_dot(end - apex).abs();
        Self { foot: (length + near - far) / (2.0 * length), radius: double_area / (length + near + far) }
    }
}
