//! Three quartics on one triangle, which meet C¹ at its incentre and take any slopes across its edges.
//!
//! ```text
//!           C
//!          /|\          Along each edge lie its own five ordinates, then a row of four that sets the slope across it.
//!         / Z \         The three rows make the border of one cubic net on ABC. Everything further in comes from
//!        /_/ \_\        subdividing that cubic at Z, which is what makes the inner joins C¹.
//!       A-------B
//! ```
//!
//! This is Clough and Tocher's split, one degree higher. The incentre stands over every edge, however thin the
//! triangle, so no ordinate is extrapolated along an edge and a needle magnifies nothing.

use glam::{DVec2, DVec3};

use super::ordinates::DEGREE;
use crate::core::base::geometry::{Tangent, Triangle, next, orientation, previous};
use crate::core::bezier::{Net, seen_from};
use crate::core::mesh::{Mesh, PerVertex, TriangleId};

/// The Bézier coefficients, from an edge's start to its end, of the slope at right angles into its triangle.
/// Here and below, lengths and angles are those of the space in which distances are measured.
pub(super) type CrossSlopes = [f64; DEGREE];

/// In the mesh's coordinates.
pub(super) fn incentre(mesh: &Mesh, triangle: TriangleId) -> DVec2 {
    let measured = mesh.measured(triangle);
    let lengths = DVec3::from([0, 1, 2].map(|edge| measured.edge(edge).length()));
    let shares = lengths / lengths.element_sum();
    let Triangle([a, b, c]) = mesh.triangle(triangle);
    a + (b - a) * shares.y + (c - a) * shares.z
}

/// Where a point stands over an edge.
pub(super) struct Foot {
    /// As a share of the edge.
    along: f64,
    pub height: f64,
}

impl Foot {
    pub fn of(point: DVec2, mesh: &Mesh, triangle: TriangleId, edge: usize) -> Self {
        let Triangle(corners) = mesh.measured(triangle);
        let (start, end) = (corners[next(edge)], corners[previous(edge)]);
        let point = mesh.frame.measured(point);
        Self {
            along: (point - start).dot(end - start) / start.distance_squared(end),
            height: orientation(start, end, point) / start.distance(end),
        }
    }

    /// The height of the net's edge under the ordinate in this `slot` of the next row.
    fn height_on_edge(&self, net: &Net, edge: usize, slot: usize) -> f64 {
        let before = net.get(seen_from(edge, [0, DEGREE - slot, slot]));
        let after = net.get(seen_from(edge, [0, DEGREE - slot - 1, slot + 1]));
        before + (after - before) * self.along
    }
}

/// Slopes that change evenly from one end of the edge to the other, as those of a quadratic do.
pub(super) fn even_slopes(
    mesh: &Mesh,
    tangents: &PerVertex<Tangent>,
    triangle: TriangleId,
    edge: usize,
) -> CrossSlopes {
    let measured_normal = mesh.measured(triangle).edge(edge).perp().normalize();
    let normal = measured_normal / mesh.frame.measured(DVec2::ONE);
    let corners = mesh.corners(triangle);
    let [start, end] = [next(edge), previous(edge)].map(|corner| tangents[corners[corner]].gradient.dot(normal));
    std::array::from_fn(|slot| start + (end - start) * slot as f64 / (DEGREE - 1) as f64)
}

/// The slopes with which the triangle beyond `edge` continues the quartic `net` of `triangle`.
pub(super) fn slopes_beyond(mesh: &Mesh, net: &Net, triangle: TriangleId, edge: usize) -> CrossSlopes {
    let foot = Foot::of(mesh.triangle(triangle).0[edge], mesh, triangle, edge);
    let mut slopes: CrossSlopes = std::array::from_fn(|slot| {
        let inner = net.get(seen_from(edge, [1, DEGREE - 1 - slot, slot]));
        (foot.height_on_edge(net, edge, slot) - inner) * DEGREE as f64 / foot.height
    });
    slopes.reverse();
    slopes
}

/// For each edge, the net on the incentre, the edge's start and its end. Of `outline`, the inner ordinates are unused.
pub(super) fn thirds(mesh: &Mesh, triangle: TriangleId, outline: &Net, slopes: [CrossSlopes; 3]) -> [Net; 3] {
    let centre = incentre(mesh, triangle);
    let Triangle([a, b, c]) = mesh.triangle(triangle);
    let areas = DVec3::new(orientation(b, c, centre), orientation(c, a, centre), orientation(a, b, centre));
    let at_centre = areas / areas.element_sum();
    let feet = [0, 1, 2].map(|edge| Foot::of(centre, mesh, triangle, edge));

    let second_rows = cubic_within(|edge, slot| {
        let foot = &feet[edge];
        foot.height_on_edge(outline, edge, slot) + slopes[edge][slot] * foot.height / DEGREE as f64
    });
    [0, 1, 2].map(|edge| {
        Net::from_fn(DEGREE, |[inwards, from_end, from_start]| {
            if inwards == 0 {
                return outline.get(seen_from(edge, [0, from_end, from_start]));
            }
            let row = second_rows.reduced(at_centre, DEGREE - inwards);
            row.get(seen_from(edge, [0, from_end, from_start]))
        })
    })
}

/// The cubic net that reproduces quadratics, given the ordinate in each slot of each edge.
fn cubic_within(border: impl Fn(usize, usize) -> f64) -> Net {
    let at_corners: f64 = (0..3).map(|edge| border(edge, 0)).sum();
    let along_edges: f64 = (0..3).map(|edge| border(edge, 1) + border(edge, 2)).sum();
    Net::from_fn(DEGREE - 1, |at| match at.iter().position(|&count| count == 0) {
        Some(edge) => border(edge, at[previous(edge)]),
        None => along_edges / 4.0 - at_corners / 6.0,
    })
}
