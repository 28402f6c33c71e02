//! Flat triangles within a tolerance of a surface, with no cracks.
//!
//! Whether an edge is halved is decided once, for both its sides. On a quadratic the error inside a triangle is at most
//! 4/3 of the worst at the midpoints of its edges, so there the tolerance is a bound. On other polynomials the
//! bound comes from Bézier coefficients. On rational pieces the error is only sampled.
//!
//! ```text
//!          a               a               a
//!         / \             / \             /|\          A facet with three, two
//!        r---q           r---q           / | \         or one of its edges halved.
//!       / \ / \         / `-. \         /  |  \
//!      b---p---c       b-------c       b---p---c
//! ```

use std::collections::HashMap;

use glam::{DVec2, DVec3, DVec4};

use super::flat_mesh::{FlatMesh, undirected};
use super::gap::{is_near_facet, spread_along_chord};
use super::height_field::Surface;
use super::shading::{SharpCorner, shade_alike};
use super::snap::Snap;
use crate::core::base::error::{Result, ensure};
use crate::core::base::geometry::{CENTROID, CORNERS, next, previous};
use crate::core::base::limits;
use crate::core::base::progress::Progress;
use crate::core::bezier::{Form, Net, Patch, Piece};
use crate::core::mesh::{TriangleId, VertexId};

/// Refinement stops at this depth, where a halved edge's gap has shrunk by 4²⁸ and is lost in rounding.
const DEEPEST: usize = 28;
/// About this many triangles are enough to estimate the number of facets.
const ESTIMATE_SAMPLE: usize = 20_000;
/// The share of the tolerance allowed on an edge of a quadratic, whose inside is at most 4/3 as far off.
const QUADRATIC_EDGE_ALLOWANCE: f64 = 0.75;
/// Where an edge of a rational piece is sampled: densely near the ends, where it bends most.
const EDGE_SAMPLES: [f64; 9] = [0.02, 0.08, 0.22, 0.36, 0.5, 0.64, 0.78, 0.92, 0.98];
/// The share of the tolerance allowed on an edge of any piece but a quadratic. The rest is for the inside, and for what
/// samples miss.
const EDGE_ALLOWANCE: f64 = 0.56;
/// Each level adds this share, so that the parts of an edge that only just passed do not fail in their turn.
const ALLOWANCE_PER_LEVEL: f64 = 0.008;
/// A facet of a rational piece is sampled at its centroid, and these shares of the way to each corner (or away from it).
const INNER_SAMPLES: [f64; 2] = [0.5, -0.3];
/// The share of the tolerance allowed at those samples. The rest is for what they miss.
const INNER_ALLOWANCE: f64 = 0.85;

impl Surface {
    /// On polynomial pieces no point of the facets lies further than `tolerance` above or below the surface. On rational
    /// ones no sample does. The facets have no cracks, so they cannot follow a step between two pieces.
    pub(crate) fn flat_mesh(&self, tolerance: f64, progress: &Progress) -> Result<FlatMesh> {
        self.expected_facets(tolerance)?;
        let mut mesher = Mesher {
            surface: self,
            snap: Snap::default(),
            tolerance,
            flat: FlatMesh { tolerance, ..FlatMesh::default() },
            common_points: HashMap::new(),
            decided_edges: HashMap::new(),
        };
        for triangle in self.mesh().triangle_ids() {
            progress.stage("Meshing", triangle.index() as f32 / self.triangle_count() as f32)?;
            mesher.add_triangle(triangle)?;
        }
        Ok(mesher.flat)
    }

    /// From a sample of the triangles: halving every edge makes four times the facets and a quarter of the error.
    /// It errs low. Refuses a tolerance that would give too many.
    pub(crate) fn expected_facets(&self, tolerance: f64) -> Result<f64> {
        ensure!(tolerance > 0.0 && tolerance.is_finite(), BadOption, "the tolerance must be a positive number");
        let stride = self.triangle_count() / ESTIMATE_SAMPLE + 1;
        let mut count = 0.0;
        for triangle in self.mesh().triangle_ids().step_by(stride) {
            for (_, piece) in self.patch(triangle).pieces() {
                let gap_at_centroid = gap(&piece, &CORNERS, &[1.0 / 3.0; 3]);
                count += (gap_at_centroid.abs() / tolerance).max(1.0);
            }
        }
        count *= stride as f64;
        check_facet_count(count)?;
        Ok(count)
    }
}

fn check_facet_count(count: f64) -> Result<()> {
    ensure!(
        count <= limits::FACETS as f64,
        TooLarge,
        "the mesh would have at least {count:.0} triangles, over the limit of {}; choose a larger tolerance",
        limits::FACETS
    );
    Ok(())
}

/// How far the piece lies above the chord or facet on `corners`, at the point with these shares of them.
fn gap(piece: &Piece, corners: &[DVec3], shares: &[f64]) -> f64 {
    // Barycentric coordinates in x, y and z, and the height in w.
    let mut on_flat = DVec4::ZERO;
    for (&at, &share) in corners.iter().zip(shares) {
        on_flat += at.extend(piece.form.value(at)) * share;
    }
    piece.form.value(on_flat.truncate()) - on_flat.w
}

fn is_quadratic(piece: &Piece) -> bool {
    matches!(piece.form, Form::Polynomial(Net { degree: ..=2, .. }))
}

/// A corner of a facet.
#[derive(Clone, Copy)]
struct Corner {
    /// Its index in the flat mesh.
    point: u32,
    /// Its barycentric coordinates in the piece.
    at: DVec3,
    /// The piece's normal there, if the point has another, from beyond a crease.
    own_normal: Option<DVec3>,
}

/// A point that pieces have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum CommonPoint {
    Vertex(VertexId),
    /// The split point of the edge between two vertices.
    OnEdge([VertexId; 2]),
    /// The split point inside a triangle.
    Centre(TriangleId),
}

/// The corners of one piece of a triangle's patch.
pub(super) fn common_corners(
    patch: &Patch,
    triangle: TriangleId,
    vertices: [VertexId; 3],
    piece: usize,
) -> [CommonPoint; 3] {
    match patch {
        Patch::Whole(_) => vertices.map(CommonPoint::Vertex),
        Patch::Split(_) => corners_of_sixth(triangle, vertices, piece),
    }
}

/// The corners of one of the six pieces of a split triangle. Pieces 2e and 2e + 1 lie along edge e.
fn corners_of_sixth(triangle: TriangleId, vertices: [VertexId; 3], piece: usize) -> [CommonPoint; 3] {
    let edge = piece / 2;
    let from = vertices[next(edge)];
    let to = vertices[previous(edge)];
    let on_edge = CommonPoint::OnEdge(undirected([from, to]));
    if piece.is_multiple_of(2) {
        [CommonPoint::Vertex(from), on_edge, CommonPoint::Centre(triangle)]
    } else {
        [on_edge, CommonPoint::Vertex(to), CommonPoint::Centre(triangle)]
    }
}

struct Mesher<'a> {
    surface: &'a Surface,
    /// For the triangle that is being meshed.
    snap: Snap,
    tolerance: f64,
    flat: FlatMesh,
    /// The index in the flat mesh of each common point met so far.
    common_points: HashMap<CommonPoint, u32>,
    /// The midpoint, if any, of each edge that has been seen from one side only.
    decided_edges: HashMap<[u32; 2], Option<u32>>,
}

impl Mesher<'_> {
    /// Adds the facets of one triangle of the surface.
    fn add_triangle(&mut self, triangle: TriangleId) -> Result<()> {
        let patch = self.surface.patch(triangle);
        self.snap = self.surface.snap(triangle, &patch);
        let vertices = self.surface.mesh().corners(triangle);
        for (index, (_, piece)) in patch.pieces().enumerate() {
            let common = common_corners(&patch, triangle, vertices, index);
            let corners = [0, 1, 2].map(|corner| self.common_corner(&piece, common[corner], CORNERS[corner]));
            self.refine(&piece, corners, None, 0)?;
        }
        self.common_points.remove(&CommonPoint::Centre(triangle));
        self.flat.parents.resize(self.flat.triangles.len(), triangle);
        Ok(())
    }

    /// The corner at a common point, which is added the first time that it is met.
    fn common_corner(&mut self, piece: &Piece, common: CommonPoint, at: DVec3) -> Corner {
        if let Some(&point) = self.common_points.get(&common) {
            return self.corner_at_known_point(piece, point, at);
        }
        let corner = self.add_point(piece, at);
        self.common_points.insert(common, corner.point);
        corner
    }

    /// The corner at a point that another piece may have added.
    fn corner_at_known_point(&self, piece: &Piece, point: u32, at: DVec3) -> Corner {
        let mut corner = Corner { point, at, own_normal: None };
        if !self.surface.patches.is_smooth_by_construction() {
            let normal: DVec3 = self.normal(piece, at, piece.tangent(at).gradient);
            if !shade_alike(normal, self.flat.normals[point as usize]) {
                corner.own_normal = Some(normal);
            }
        }
        corner
    }

    /// Adds a point of the piece with its normal.
    fn add_point(&mut self, piece: &Piece, at: DVec3) -> Corner {
        let plan = self.surface.mesh().frame.to_user(piece.triangle.point(at));
        let tangent = piece.tangent(at);
        let normal: DVec3 = self.normal(piece, at, tangent.gradient);
        self.flat.points.push(plan.extend(self.snap.apply(tangent.z)));
        self.flat.normals.push(normal);
        Corner { point: self.flat.points.len() as u32 - 1, at, own_normal: None }
    }

    /// The unit normal at a point where the piece has this gradient.
    fn normal(&self, piece: &Piece, at: DVec3, mut gradient: DVec2) -> DVec3 {
        // A needle's own slope is mostly rounding. The surface takes it from the triangle beside.
        let is_needle = piece.triangle.thickness() < self.surface.mesh().frame.tolerance;
        if is_needle && let Some(sample) = self.surface.sample_in_mesh(piece.triangle.point(at)) {
            gradient = sample.gradient;
        }
        (-gradient).extend(1.0).normalize_or(DVec3::Z)
    }

    /// Adds a facet, or its parts if it is too far from the piece. `whole_edge` is an edge already known to stay whole.
    fn refine(&mut self, piece: &Piece, corners: [Corner; 3], whole_edge: Option<usize>, depth: usize) -> Result<()> {
        let mut midpoints: [Option<Corner>; 3] = [None; 3];
        for edge in 0..3 {
            if whole_edge != Some(edge) {
                midpoints[edge] = self.midpoint(piece, corners[next(edge)], corners[previous(edge)], depth);
            }
        }

        // Turn the facet so that edge 0 is the only halved edge, or the only whole one, as in the diagram.
        let first = match midpoints {
            [None, Some(_), None] | [Some(_), None, Some(_)] => 1,
            [None, None, Some(_)] | [Some(_), Some(_), None] => 2,
            _ => 0,
        };
        let order = [first, next(first), previous(first)];
        let [a, b, c] = order.map(|corner| corners[corner]);

        let parts: &[([Corner; 3], Option<usize>)] = match order.map(|edge| midpoints[edge]) {
            [Some(p), Some(q), Some(r)] => {
                &[([a, r, q], None), ([r, b, p], None), ([q, p, c], None), ([p, q, r], None)]
            }
            [None, Some(q), Some(r)] => &[([a, r, q], None), ([r, b, c], Some(0)), ([r, c, q], None)],
            [Some(p), ..] => &[([a, b, p], Some(2)), ([a, p, c], Some(1))],
            _ if depth < DEEPEST && self.is_far_inside(piece, corners) => {
                let centre = self.add_point(piece, (a.at + b.at + c.at) / 3.0);
                &[([centre, a, b], Some(0)), ([centre, b, c], Some(0)), ([centre, c, a], Some(0))]
            }
            _ => return self.add_facet(corners),
        };
        for &(part, whole_edge) in parts {
            self.refine(piece, part, whole_edge, depth + 1)?;
        }
        Ok(())
    }

    fn add_facet(&mut self, corners: [Corner; 3]) -> Result<()> {
        let facet: usize = self.flat.triangles.len();
        self.flat.triangles.push(corners.map(|corner| corner.point));
        for (corner, Corner { own_normal, .. }) in corners.into_iter().enumerate() {
            if let Some(normal) = own_normal {
                self.flat.sharp_corners.push(SharpCorner { facet, corner, normal });
            }
        }
        check_facet_count(self.flat.triangles.len() as f64)
    }

    /// The midpoint of an edge, if it is to be halved. The first side to ask decides, and the second is told.
    fn midpoint(&mut self, piece: &Piece, from: Corner, to: Corner, depth: usize) -> Option<Corner> {
        let edge = undirected([from.point, to.point]);
        let at = from.at.midpoint(to.at);
        if let Some(decision) = self.decided_edges.remove(&edge) {
            return decision.map(|point| self.corner_at_known_point(piece, point, at));
        }
        if depth < DEEPEST && self.is_far_along_edge(piece, [from.at, to.at], depth) {
            let corner = self.add_point(piece, at);
            self.decided_edges.insert(edge, Some(corner.point));
            return Some(corner);
        }
        self.decided_edges.insert(edge, None);
        None
    }

    /// If an edge passed and chords along it failed, the facet beside it would be cut into ever thinner slivers.
    /// So gaps above and below add up, and deeper edges are allowed a little more.
    fn is_far_along_edge(&self, piece: &Piece, ends: [DVec3; 2], depth: usize) -> bool {
        if is_quadratic(piece) {
            return gap(piece, &ends, &[0.5, 0.5]).abs() > QUADRATIC_EDGE_ALLOWANCE * self.tolerance;
        }
        let allowed = (EDGE_ALLOWANCE + ALLOWANCE_PER_LEVEL * depth as f64) * self.tolerance;
        if let Form::Polynomial(net) = &piece.form {
            return spread_along_chord(net, ends) > allowed;
        }
        let mut lowest = 0.0;
        let mut highest = 0.0;
        for share in EDGE_SAMPLES {
            let gap = gap(piece, &ends, &[share, 1.0 - share]);
            lowest = gap.min(lowest);
            highest = gap.max(highest);
        }
        highest - lowest > allowed
    }

    /// Whether the piece bulges away from a facet whose edges all pass. A quadratic cannot.
    fn is_far_inside(&self, piece: &Piece, corners: [Corner; 3]) -> bool {
        if is_quadratic(piece) {
            return false;
        }
        let corners = corners.map(|corner| corner.at);
        if let Form::Polynomial(net) = &piece.form {
            return !is_near_facet(net, corners, self.tolerance);
        }
        let is_far_at =
            |shares: DVec3| gap(piece, &corners, &shares.to_array()).abs() > INNER_ALLOWANCE * self.tolerance;
        if is_far_at(CENTROID) {
            return true;
        }
        for share in INNER_SAMPLES {
            for corner in CORNERS {
                if is_far_at(CENTROID + (corner - CENTROID) * share) {
                    return true;
                }
            }
        }
        false
    }
}
