//! The hexagon condition (the paper's §3.1.2): each Z must lie inside the hexagon of the six vertices that a triadic
//! step puts on its triangle's edges.
//!
//! Only the three sides that cut off the corners can pass Z, so the condition holds or fails corner by corner.
//! All of this describes ω as it was asked for, before the step raises it.
//!
//! How far from an old vertex the new vertices and split points stand.
//!
//! The paper says to decrease ω when Z falls outside the hexagon of the A and B. With its (3.1), A = ω·V + (1 − ω)·R,
//! ω must increase. We halve 1 − ω, which is called the vertex's reach here.

use glam::DVec3;
use rayon::prelude::*;

use crate::core::base::geometry::{CORNERS, next, previous};
use crate::core::bezier::Split;
use crate::core::mesh::{TriangleId, VertexId};
use crate::core::scheme::powell_sabin::refinement::{Omega, Step};
use crate::core::scheme::powell_sabin::spline::Spline;

/// Where a side of the hexagon passes Z.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clearance {
    Clear,
    /// Z is inside, but so near the side that ω is raised all the same.
    Narrow,
    /// Z is on the side or beyond it.
    Fails,
}

/// The side of a hexagon that cuts off one corner of its triangle.
pub(crate) struct HexagonSide {
    /// Anticlockwise, in the triangle's barycentric coordinates.
    pub ends: [DVec3; 2],
    pub clearance: Clearance,
}

/// How a whole mesh meets the condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct HexagonCount {
    pub corners: usize,
    pub failing_corners: usize,
    /// The vertices with a failing or a narrow corner.
    pub raised_vertices: usize,
}

impl Spline {
    /// The side at each corner of a triangle.
    pub fn hexagon(&self, triangle: TriangleId, omega: Omega) -> [HexagonSide; 3] {
        let split = self.split(triangle);
        let reach = omega.reach();
        [0, 1, 2].map(|corner| {
            let ends = [next(corner), previous(corner)].map(|edge| CORNERS[corner].lerp(split.on_edge(edge), reach));
            HexagonSide { ends, clearance: clearance(reach * crossing(&split, corner)) }
        })
    }

    pub fn hexagon_count(&self, omega: Omega) -> HexagonCount {
        let cramped_in = |triangle: TriangleId| {
            let clearances = self.hexagon(triangle, omega).map(|side| side.clearance);
            let corners = self.mesh.corners(triangle).into_iter().zip(clearances);
            corners.filter(|&(_, clearance)| clearance != Clearance::Clear)
        };
        let triangles = self.mesh.triangles.len();
        let mut cramped: Vec<(VertexId, Clearance)> =
            TriangleId::par_all(triangles).flat_map_iter(cramped_in).collect();
        let failing_corners = cramped.iter().filter(|&&(_, clearance)| clearance == Clearance::Fails).count();
        cramped.sort_unstable_by_key(|&(vertex, _)| vertex);
        cramped.dedup_by_key(|&mut (vertex, _)| vertex);
        HexagonCount { corners: 3 * triangles, failing_corners, raised_vertices: cramped.len() }
    }
}

/// `share` is how far along the way from the corner to Z the side crosses.
fn clearance(share: f64) -> Clearance {
    if share >= 1.0 {
        Clearance::Fails
    } else if share > NEAREST_TO_CENTRE {
        Clearance::Narrow
    } else {
        Clearance::Clear
    }
}

impl HexagonCount {
    /// In a sentence or two.
    pub fn summary(&self) -> String {
        let Self { corners, failing_corners, raised_vertices } = *self;
        let condition = match failing_corners {
            0 => format!("The hexagon condition holds at all {corners} corners."),
            _ => format!("The hexagon condition fails at {failing_corners} of {corners} corners."),
        };
        match raised_vertices {
            0 => condition,
            1 => format!("{condition} ω is raised at 1 vertex, where it fails or nearly does."),
            _ => format!("{condition} ω is raised at {raised_vertices} vertices, where it fails or nearly does."),
        }
    }
}

/// New split points stand this share of the way across their triangles, which keeps equilateral ones equilateral.
pub(super) const TWO_THIRDS: f64 = 2.0 / 3.0;
/// The hexagon may come this share of the way from a corner to Z. Nearer, the triangles at Z would have no width.
pub(super) const NEAREST_TO_CENTRE: f64 = 0.9;

/// The spacing around one old vertex.
#[derive(Clone, Copy)]
pub(super) struct Spacing {
    /// The share of the way to each R at which the new vertices on its edges stand.
    pub reach: f64,
    /// The share of the way to each Z at which the new split points stand. Its PS-triangle shrinks by this factor.
    pub shrink: f64,
}

impl Spacing {
    pub fn around(spline: &Spline, vertex: VertexId, step: Step, omega: Omega) -> Self {
        let mut nearest: f64 = 1.0;
        let mut farthest: f64 = 0.0;
        for (triangle, corner) in spline.mesh.star(vertex) {
            let share = crossing(&spline.split(triangle), corner);
            nearest = nearest.min(share);
            farthest = farthest.max(share);
        }
        let reach = match step {
            Step::Triadic => triadic_reach(omega, farthest),
            Step::Dyadic => 1.0,
        };
        Self { reach, shrink: TWO_THIRDS * reach * nearest }
    }
}

/// The reach of ω, halved until every Z around the vertex is well inside its hexagon.
fn triadic_reach(omega: Omega, farthest_crossing: f64) -> f64 {
    let mut reach = omega.reach();
    while reach * farthest_crossing > NEAREST_TO_CENTRE {
        reach /= 2.0;
    }
    reach
}

/// The share of the way from a corner to Z at which the line between the corner's two R crosses.
pub(super) fn crossing(split: &Split, corner: usize) -> f64 {
    // How far each R is from the corner, as a share of its edge.
    let towards_next = split.along[previous(corner)];
    let towards_previous = 1.0 - split.along[next(corner)];
    (split.centre[next(corner)] / towards_next + split.centre[previous(corner)] / towards_previous).recip()
}
