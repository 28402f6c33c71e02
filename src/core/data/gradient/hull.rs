//! The tangent plane at a hull vertex, which is no site and has no height of its own.
//!
//! It comes from the quadratic that touches the nearest site's tangent plane and best fits the heights and gradients of
//! the other sites around. So a vertex close to a site agrees with it closely, and quadratics are reproduced.
//! Curvature that those sites do not determine is taken as zero.

use glam::{DMat3, DVec2, DVec3};

use super::limiter::{EXACT_FIT, Range, limited};
use super::plane::share_a_plane;
use super::stencil::Stencil;
use crate::core::base::dense;
use crate::core::base::geometry::Tangent;
use crate::core::mesh::{Mesh, VertexId};

/// The rings of sites that a hull vertex depends on.
pub(crate) const HULL_STENCIL: usize = 2;
/// A site's weight is its squared distance to this power, which cancels the growth of a quadratic's error.
const WEIGHT_POWER: i32 = -3;
/// The penalty on curvature, as a share of the whole system. It settles a singular fit and moves no other visibly.
const RIDGE: f64 = 1e-12;
/// The height may leave the range of the sites around by this share of it, as it must where they slope out of the hull.
const MARGIN: f64 = 0.15;
/// Sites that the quadratic misses by less than this share of their range are smooth, and it can be trusted further.
const SMOOTH_FIT: f64 = 0.1;
/// There the range first grows by this share each way: a gap at the hull can be as wide as the stencil is deep.
const SMOOTH_MARGIN: f64 = 0.5;

/// The nearest of the first `site_count` vertices among those around a hull vertex.
pub(crate) fn nearest_site(mesh: &Mesh, site_count: usize, vertex: VertexId) -> VertexId {
    let distance = |other: VertexId| mesh.frame.measured(mesh.points[other] - mesh.points[vertex]).length_squared();
    let sites = mesh.neighbours(vertex).filter(|other| other.index() < site_count);
    // Every hull vertex is joined to a site, since its other neighbours lie on one line with it.
    sites.min_by(|&a, &b| distance(a).total_cmp(&distance(b)).then(a.cmp(&b))).unwrap_or_default()
}

/// `sites` holds the tangent planes of the vertices that are sites, which come first.
pub(crate) fn hull_tangent(mesh: &Mesh, sites: &[Tangent], vertex: VertexId, stencil: &mut Stencil) -> Tangent {
    let anchor = nearest_site(mesh, sites.len(), vertex);
    stencil.start(vertex, None);
    let mut around: Vec<VertexId> = stencil.within(mesh, HULL_STENCIL).to_vec();
    around.retain(|other| other.index() < sites.len());
    if share_a_plane(mesh, sites, anchor, &around) {
        let plane: Tangent = sites[anchor.index()];
        return Tangent { z: plane.at(mesh.points[vertex] - mesh.points[anchor]), ..plane };
    }
    let range = Range::of(&around, sites, |site| site.z);

    let quadratic = Quadratic::fitted(mesh, sites, anchor, &around, vertex);
    let tangent = quadratic.tangent_at(mesh.points[vertex]);
    let miss = |&other: &VertexId| (quadratic.tangent_at(mesh.points[other]).z - sites[other.index()].z).abs();
    let misfit = around.iter().map(miss).fold(0.0, f64::max);
    // Two sites always have a quadratic through them, so it says nothing about the data.
    let is_tested = around.len() > 2;
    if is_tested && misfit <= EXACT_FIT * range.size() {
        return tangent;
    }
    let is_smooth = is_tested && misfit <= SMOOTH_FIT * range.size();
    let range = if is_smooth { range.widened(SMOOTH_MARGIN) } else { range };
    let allowed = range.widened(MARGIN);
    let held = Tangent { z: tangent.z.clamp(allowed.low, allowed.high), ..tangent };
    Tangent { gradient: limited(mesh, vertex, held, range, &stencil.within(mesh, 1)[1..]), ..held }
}

/// A quadratic by its tangent plane at a centre and its Hessian.
struct Quadratic<'a> {
    mesh: &'a Mesh,
    centre: DVec2,
    tangent: Tangent,
    /// The second derivatives by xx, xy and yy, in the space in which distances are measured.
    bend: DVec3,
}

impl<'a> Quadratic<'a> {
    /// Touches at `anchor`, and fits the sites `around` best where they are near `target`.
    fn fitted(mesh: &'a Mesh, sites: &[Tangent], anchor: VertexId, around: &[VertexId], target: VertexId) -> Self {
        let (centre, tangent) = (mesh.points[anchor], sites[anchor.index()]);
        let distance = |other: VertexId| mesh.frame.measured(mesh.points[other] - mesh.points[target]).length();
        let unit = around.iter().map(|&other| distance(other)).fold(0.0, f64::max);
        let mut matrix = DMat3::ZERO;
        let mut right = DVec3::ZERO;
        for &other in around.iter().filter(|&&other| other != anchor) {
            let site = sites[other.index()];
            let DVec2 { x, y } = mesh.frame.measured(mesh.points[other] - centre) / unit;
            let turn = (site.gradient - tangent.gradient) / mesh.frame.measured(DVec2::ONE) * unit;
            // A slope counts for as much height as it makes over half the distance.
            let reach = x.hypot(y) / 2.0;
            let rows = [
                (DVec3::new(x * x / 2.0, x * y, y * y / 2.0), site.z - tangent.at(mesh.points[other] - centre)),
                (DVec3::new(x, y, 0.0) * reach, turn.x * reach),
                (DVec3::new(0.0, x, y) * reach, turn.y * reach),
            ];
            let weight = (distance(other) / unit).powi(2 * WEIGHT_POWER);
            for (terms, value) in rows {
                matrix += DMat3::from_cols(terms * terms.x, terms * terms.y, terms * terms.z) * weight;
                right += terms * (value * weight);
            }
        }
        let trace = matrix.x_axis.x + matrix.y_axis.y + matrix.z_axis.z;
        let mut bend = right.to_array();
        let is_solved = dense::solve(3, &(matrix + DMat3::IDENTITY * (RIDGE * trace)).to_cols_array(), &mut bend);
        let bend = if is_solved { DVec3::from(bend) / (unit * unit) } else { DVec3::ZERO };
        Self { mesh, centre, tangent, bend }
    }

    fn tangent_at(&self, point: DVec2) -> Tangent {
        let offset = self.mesh.frame.measured(point - self.centre);
        let DVec3 { x: xx, y: xy, z: yy } = self.bend;
        let turn = DVec2::new(xx * offset.x + xy * offset.y, xy * offset.x + yy * offset.y);
        Tangent {
            z: self.tangent.at(point - self.centre) + turn.dot(offset) / 2.0,
            gradient: self.tangent.gradient + self.mesh.frame.measured(turn),
        }
    }
}
