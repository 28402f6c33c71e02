//! The envelope: a C¹, convex, piecewise quadratic surface through any strictly convex data.
//!
//! Given gradients gᵢ and a curvature L with 2L·(zⱼ − zᵢ − gᵢ·(xⱼ − xᵢ)) ≥ |gⱼ − gᵢ|² for all i and j, let h be the lower hull
//! of the points (xᵢ − gᵢ/L, zᵢ − |gᵢ|²/2L). Then s(x) = min over y of h(y) + L/2·|x − y|² interpolates, and is made of
//! planes, parabolic strips and paraboloid caps.
//!
//! Two steps make it fairer. Distance is measured so that the data's mean Hessian is the identity, and most of the largest
//! multiple of |x|²/2 that leaves the data convex is taken out first and added back at the end.

mod cut;
mod gradients;
mod moreau;

use std::sync::Arc;

use glam::{DMat2, DVec2};
use rayon::prelude::*;

use super::data::{ConvexData, LEVEL};
use super::proven;
use super::support::Support;
use crate::core::base::error::Result;
use crate::core::base::geometry::{CENTROID, Symmetric, Tangent, next, previous};
use crate::core::base::progress::Progress;
use crate::core::bezier::{Form, Net};
use crate::core::mesh::{Mesh, PerTriangle, PerVertex, TriangleId, VertexId};
use crate::core::surface::Surface;
use crate::core::surface::stored::StoredPieces;
use moreau::Moreau;

/// Coordinates in which the data bend about equally in all directions.
struct Round {
    centre: DVec2,
    round_from_plan: DMat2,
    plan_from_round: DMat2,
}

impl Round {
    /// From the linear trend of the estimated gradients.
    fn of(data: &ConvexData<'_>) -> Self {
        let (points, size) = (&data.mesh.points, data.mesh.bounds().size().length());
        let centre = points.iter().sum::<DVec2>() / points.len() as f64;
        let moment = |vector: &dyn Fn(VertexId) -> DVec2| -> DMat2 {
            data.mesh
                .vertex_ids()
                .map(|i| DMat2::from_cols(vector(i) * (points[i] - centre).x, vector(i) * (points[i] - centre).y))
                .sum()
        };
        let trend = moment(&|i| data.tangents[i].gradient) * moment(&|i| points[i] - centre).inverse();
        let hessian = Symmetric { xx: trend.x_axis.x, xy: (trend.x_axis.y + trend.y_axis.x) / 2.0, yy: trend.y_axis.y };
        let weak = Some(hessian.least_eigenvector()).filter(|axis| axis.is_finite()).unwrap_or(DVec2::X);
        let strongest = hessian.form(weak.perp(), weak.perp()).abs().max(1e-9 * data.scale / (size * size)).max(1e-100);
        let weakest = hessian.form(weak, weak).abs().max(1e-6 * strongest).min(strongest);
        let round_from_plan = DMat2::from_cols(weak * weakest.sqrt(), weak.perp() * strongest.sqrt()).transpose();
        Self { centre, round_from_plan, plan_from_round: round_from_plan.inverse() }
    }

    fn point(&self, plan: DVec2) -> DVec2 {
        self.round_from_plan * (plan - self.centre)
    }

    fn plan(&self, round: DVec2) -> DVec2 {
        self.plan_from_round * round + self.centre
    }

    fn gradient(&self, plan: DVec2) -> DVec2 {
        self.plan_from_round.transpose() * plan
    }

    /// The data less `share` of |x|²/2, if they are still convex.
    fn flattened<'a>(&self, data: &ConvexData<'a>, share: f64) -> Option<ConvexData<'a>> {
        let less_bowl = |(own, &point): (&Tangent, &DVec2)| {
            let round = self.point(point);
            Tangent {
                z: own.z - share * round.length_squared() / 2.0,
                gradient: own.gradient - self.round_from_plan.transpose() * round * share,
            }
        };
        data.with_tangents(data.tangents.iter().zip(&data.mesh.points).map(less_bowl).collect())
    }

    fn largest_bowl(&self, data: &ConvexData<'_>) -> f64 {
        [0.5, 0.25, 0.125, 0.0625, 0.03125]
            .into_iter()
            .fold(0.0, |share, step| if self.flattened(data, share + step).is_some() { share + step } else { share })
    }
}

pub(super) fn convex(data: &ConvexData<'_>, progress: &Progress) -> Result<Option<Surface>> {
    // Taking out all of the bowl would leave data that are only just convex, and need a large curvature.
    const BOWL_SHARE: f64 = 0.8;
    if let Some(pieces) = quadratic(data)
        && let Some(surface) = proven(pieces, data.scale, progress)?
    {
        return Ok(Some(surface));
    }
    progress.stage("Building the envelope", 0.6)?;
    let round = Round::of(data);
    for bowl in [BOWL_SHARE * round.largest_bowl(data), 0.0] {
        let Some((rest, support)) =
            round.flattened(data, bowl).and_then(|rest| Support::of(&rest).ok().map(|support| (rest, support)))
        else {
            continue;
        };
        let (sites, least_curvature) = gradients::find(&rest, &support, &round, progress)?;
        // Only pairs of near sites set the curvature, and cutting can meet a tie. A larger one mends both.
        for curvature in [1.05, 1.4, 2.3, 5.0, 17.0, 100.0].map(|factor| factor * least_curvature) {
            progress.stage("Cutting the envelope into triangles", 0.7)?;
            let envelope = Moreau::new(&sites, &support.flats, curvature, data.scale);
            let misses =
                envelope.heights(&sites.iter().map(|site| site.point).collect::<Vec<_>>()).into_iter().zip(&sites);
            if !misses.into_iter().all(|(z, site)| (z - site.z).abs() <= 10.0 * LEVEL * data.scale) {
                continue;
            }
            let Some(pieces) =
                cut::mesh(&envelope, &round, &data.mesh).and_then(|mesh| pieces(mesh, &envelope, &round, bowl))
            else {
                continue;
            };
            if let Some(surface) = proven(pieces, data.scale, progress)? {
                return Ok(Some(surface));
            }
        }
    }
    Ok(None)
}

/// Data on a plane or a quadratic are their own envelope, for which the construction would divide zero by zero.
fn quadratic(data: &ConvexData<'_>) -> Option<StoredPieces> {
    let mesh = &data.dataset.mesh;
    let net = |triangle: TriangleId| {
        let (tangents, shape) = (mesh.corners(triangle).map(|vertex| data.tangents[vertex]), mesh.triangle(triangle));
        let halfway = [0, 1, 2].map(|edge| {
            [tangents[next(edge)].at(shape.edge(edge) / 2.0), tangents[previous(edge)].at(shape.edge(edge) / -2.0)]
        });
        let agree = halfway.iter().all(|[a, b]| (a - b).abs() <= 100.0 * LEVEL * data.scale);
        let middles = halfway.map(|[a, b]| (a + b) / 2.0);
        agree.then(|| {
            Form::Polynomial(Net::new(
                2,
                &[tangents[0].z, middles[2], tangents[1].z, middles[1], middles[0], tangents[2].z],
            ))
        })
    };
    Some(StoredPieces { forms: mesh.triangle_ids().map(net).collect::<Option<_>>()?, mesh: mesh.clone() })
}

/// Each triangle lies in one cell, so the quadratic through its corners and midpoints is the envelope there. Taking it
/// from heights makes neighbours agree exactly, and a cell border that is off by δ costs only about L·δ².
/// `None` if the height at some centroid shows that a border was missed.
fn pieces(mesh: Mesh, envelope: &Moreau, round: &Round, bowl: f64) -> Option<StoredPieces> {
    let heights = |plan: Vec<DVec2>| -> Vec<f64> {
        let points: Vec<DVec2> = plan.into_iter().map(|point| round.point(point)).collect();
        envelope
            .heights(&points)
            .into_iter()
            .zip(&points)
            .map(|(z, point)| z + bowl * point.length_squared() / 2.0)
            .collect()
    };
    let edges: Vec<(TriangleId, usize)> = mesh.edges().collect();
    let midpoint = |&(triangle, edge): &(TriangleId, usize)| {
        mesh.triangle(triangle).0[next(edge)].midpoint(mesh.triangle(triangle).0[previous(edge)])
    };
    let (at_vertices, at_midpoints) =
        (PerVertex::from(heights(mesh.points.to_vec())), heights(edges.iter().map(midpoint).collect()));
    let mut middles = PerTriangle::filled([0.0; 3], mesh.triangles.len());
    for (&(triangle, edge), z) in edges.iter().zip(at_midpoints) {
        let ends = [next(edge), previous(edge)].map(|corner| at_vertices[mesh.corners(triangle)[corner]]);
        for (triangle, edge) in mesh.beyond(triangle, edge).into_iter().chain([(triangle, edge)]) {
            middles[triangle][edge] = 2.0 * z - (ends[0] + ends[1]) / 2.0;
        }
    }
    let form = |(triangle, middles): (usize, &[f64; 3])| {
        let [a, b, c] = mesh.corners(TriangleId::new(triangle)).map(|vertex| at_vertices[vertex]);
        Form::Polynomial(Net::new(2, &[a, middles[2], b, middles[1], middles[0], c]))
    };
    let forms: PerTriangle<Form> = middles.par_iter().enumerate().map(form).collect();
    let at_centroids = heights(mesh.triangle_ids().map(|triangle| mesh.triangle(triangle).point(CENTROID)).collect());
    let fits = forms
        .iter()
        .zip(at_centroids)
        .all(|(form, z)| (form.value(CENTROID) - z).abs() <= 100.0 * LEVEL * envelope.scale);
    fits.then(|| StoredPieces { forms, mesh: Arc::new(mesh) })
}
