//! Keeps the quartic calm, by splitting in three the triangles on which one quartic would swing.
//!
//! The C¹ conditions tie the second derivatives around a vertex to each other. So the bend along a short edge is carried
//! over to the long ones beside it, magnified by the square of their ratio, whichever solution is taken. They also
//! carry ripples into flat regions. A split triangle takes any slopes across its edges, so it drops out of the conditions.
//!
//! Thin triangles are split, and those that border a flat region. Then so is any whose solution still strays from its
//! target. A triangle that is too thin to hold another point stays whole, and so do its neighbours.

use std::sync::Arc;

use glam::DVec2;

use super::ordinates::{DEGREE, free_ordinates};
use super::system::{Quartic, System, target};
use super::thirds::{CrossSlopes, Foot, even_slopes, incentre, slopes_beyond, thirds};
use crate::core::base::error::Result;
use crate::core::base::geometry::{Tangent, next, previous};
use crate::core::base::progress::Progress;
use crate::core::base::rounding::ROUNDING;
use crate::core::bezier::Form;
use crate::core::mesh::{Mesh, PerTriangle, PerVertex, TriangleId, VertexId};
use crate::core::surface::loose::StoredPieces;

/// A triangle is thin if its least height is under this share of its longest edge: an angle of 6° to 11°.
const THIN: f64 = 0.1;
/// The conditions may move an ordinate by this share of the heights' range, which is small beside a calm overshoot.
const MOST_STRAY: f64 = 0.05;
/// Each round costs a factorisation. After this many, every triangle is split, which leaves nothing to solve.
const MOST_ROUNDS: usize = 5;
/// A triangle can be split if it is this many times as thick as the mesh's tolerance, so that its thirds have slopes.
const LEAST_TOLERANCES: f64 = 4.0;

pub(crate) struct Calm {
    pub pieces: StoredPieces,
    /// The system of the first round, which the next fit is likely to need again.
    pub first_system: Arc<System>,
    pub note: Option<String>,
}

/// The C¹ quartic on these tangent planes. The result is the same without an `earlier` system.
pub(crate) fn calm(
    mesh: &Arc<Mesh>,
    tangents: &PerVertex<Tangent>,
    earlier: Option<&Arc<System>>,
    progress: &Progress,
) -> Result<Calm> {
    let allowed = allowed_stray(mesh, tangents);
    let is_split_at_once = |triangle| is_thin(mesh, triangle) || borders_a_flat(mesh, tangents, triangle);
    let is_split =
        mesh.triangle_ids().map(|triangle| is_split_at_once(triangle) && can_split(mesh, triangle)).collect();
    let first_system = System::reusing(earlier, mesh, is_split)?;

    let mut system = first_system.clone();
    let mut round = 0;
    loop {
        progress.check()?;
        round += 1;
        let mut quartic = system.interpolant(tangents);
        quartic.polish();
        let mut strays: Vec<TriangleId> = mesh.triangle_ids().collect();
        strays.retain(|&triangle| {
            !system.is_split[triangle] && can_split(mesh, triangle) && stray(&quartic, tangents, triangle) > allowed
        });
        if strays.is_empty() {
            return Ok(Calm { pieces: pieces(&quartic, tangents), first_system, note: quartic.crease_note() });
        }

        if round == MOST_ROUNDS {
            strays = mesh.triangle_ids().filter(|&triangle| can_split(mesh, triangle)).collect();
        }
        let mut is_split = system.is_split.clone();
        for triangle in strays {
            is_split[triangle] = true;
        }
        system = System::reusing(None, mesh, is_split)?;
    }
}

/// How far the conditions may move an ordinate.
fn allowed_stray(mesh: &Mesh, tangents: &PerVertex<Tangent>) -> f64 {
    let mut low = f64::INFINITY;
    let mut high = f64::NEG_INFINITY;
    for vertex in mesh.used_vertices() {
        low = low.min(tangents[vertex].z);
        high = high.max(tangents[vertex].z);
    }
    MOST_STRAY * (high - low) + ROUNDING * high.abs().max(low.abs())
}

fn is_thin(mesh: &Mesh, triangle: TriangleId) -> bool {
    let shape = mesh.measured(triangle);
    shape.thickness() < THIN * shape.longest_edge()
}

fn neighbours(mesh: &Mesh, triangle: TriangleId) -> impl Iterator<Item = TriangleId> {
    (0..3).filter_map(move |edge| mesh.beyond(triangle, edge)).map(|(other, _)| other)
}

fn borders_a_flat(mesh: &Mesh, tangents: &PerVertex<Tangent>, triangle: TriangleId) -> bool {
    let is_flat = |triangle: TriangleId| {
        let corners = mesh.corners(triangle).map(|vertex| tangents[vertex]);
        corners.iter().all(|corner| corner.z == corners[0].z && corner.gradient == DVec2::ZERO)
    };
    !is_flat(triangle) && neighbours(mesh, triangle).any(is_flat)
}

/// A split triangle takes its slopes from its whole neighbours, so they too must be thick enough to have any.
fn can_split(mesh: &Mesh, triangle: TriangleId) -> bool {
    let has_room = |triangle| mesh.triangle(triangle).thickness() > LEAST_TOLERANCES * mesh.frame.tolerance;
    has_room(triangle) && neighbours(mesh, triangle).all(has_room)
}

/// The most by which a whole triangle moves an ordinate from its target, its own or that of a split neighbour.
fn stray(quartic: &Quartic<'_>, tangents: &PerVertex<Tangent>, triangle: TriangleId) -> f64 {
    let System { mesh, is_split, .. } = quartic.system;
    let net = quartic.net(triangle);
    let target = target(mesh, tangents, triangle);
    let mut worst = free_ordinates().map(|at| (net.get(at) - target.get(at)).abs()).fold(0.0, f64::max);
    for edge in 0..3 {
        let Some((other, other_edge)) = mesh.beyond(triangle, edge) else { continue };
        if !is_split[other] {
            continue;
        }
        let reach = Foot::of(incentre(mesh, other), mesh, other, other_edge).height / DEGREE as f64;
        let even = even_slopes(mesh, tangents, other, other_edge);
        for (imposed, even) in slopes_beyond(mesh, &net, triangle, edge).into_iter().zip(even) {
            worst = worst.max((imposed - even).abs() * reach);
        }
    }
    worst
}

/// The slopes across an edge of a split triangle: those of a whole neighbour, if there is one.
fn cross_slopes(
    quartic: &Quartic<'_>,
    tangents: &PerVertex<Tangent>,
    triangle: TriangleId,
    edge: usize,
) -> CrossSlopes {
    let System { mesh, is_split, .. } = quartic.system;
    let mut slopes = even_slopes(mesh, tangents, triangle, edge);
    if let Some((other, other_edge)) = mesh.beyond(triangle, edge)
        && !is_split[other]
    {
        // The slopes at the ends come from the tangent planes either way, and the even ones carry less rounding.
        let imposed = slopes_beyond(mesh, &quartic.net(other), other, other_edge);
        slopes[1..DEGREE - 1].copy_from_slice(&imposed[1..DEGREE - 1]);
    }
    slopes
}

/// The pieces, on a mesh that has the incentres of the split triangles after the other vertices.
fn pieces(quartic: &Quartic<'_>, tangents: &PerVertex<Tangent>) -> StoredPieces {
    let System { mesh, is_split, .. } = quartic.system;
    if !is_split.as_slice().contains(&true) {
        return quartic.pieces();
    }
    let mut points = mesh.points.clone();
    let mut triangles: PerTriangle<[VertexId; 3]> = PerTriangle::default();
    let mut forms: PerTriangle<Form> = PerTriangle::default();
    for triangle in mesh.triangle_ids() {
        let corners = mesh.corners(triangle);
        let net = quartic.net(triangle);
        if !is_split[triangle] {
            triangles.push(corners);
            forms.push(Form::Polynomial(net));
            continue;
        }
        let centre = VertexId::new(points.len());
        points.push(incentre(mesh, triangle));
        let slopes = [0, 1, 2].map(|edge| cross_slopes(quartic, tangents, triangle, edge));
        for (edge, third) in thirds(mesh, triangle, &net, slopes).into_iter().enumerate() {
            triangles.push([centre, corners[next(edge)], corners[previous(edge)]]);
            forms.push(Form::Polynomial(third));
        }
    }
    StoredPieces { mesh: Arc::new(Mesh::new(mesh.frame, points, triangles)), forms }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::scheme::{Keep, Scheme};
    use crate::core::testing::{
        assert_interpolates, assert_smooth, fitted, lattice, options, sample, scattered, waves,
    };

    /// A jump at a join of under this height is rounding, as a needle magnifies it.
    const LARGEST_JUMP: f64 = 1e-10;

    #[test]
    fn split_triangles_join_smoothly_beside_twins_that_disagree() {
        for seed in 0..8 {
            let points = scattered(40, seed);
            let twins: Vec<DVec2> = points[..5].iter().map(|&point| point + DVec2::new(8e-5, 6e-5)).collect();
            let mut sites = sample(&points, waves);
            sites.extend(sample(&twins, |x, y| waves(x, y) + 0.02));
            let fit = fitted(&sites, &options(Scheme::Quartic, Keep::None));
            assert!(fit.surface.triangle_count() > fit.dataset.mesh.triangles.len());
            assert_eq!(fit.note, None);
            assert_interpolates(&fit.surface, &sites);
            assert_smooth(&fit.surface);
            assert!(fit.surface.has_smooth_joins(LARGEST_JUMP), "seed {seed}");
        }
    }

    #[test]
    fn smooth_data_on_fat_triangles_need_no_split() {
        let fit = fitted(&sample(&lattice(9), waves), &options(Scheme::Quartic, Keep::None));
        assert!(Arc::ptr_eq(fit.surface.patches.mesh(), &fit.dataset.mesh));
    }
}
