//! A surface's polynomial pieces as faces that share their edges and vertices, which is how CAD programs hold one.
//!
//! Side `s` of a face runs from its corner `s` to the next, anticlockwise from above. Two sides are one edge if they
//! join the same points and their curves agree. Faces that meet only at a point get a vertex each there.
//!
//! An edge too short for the tolerance shrinks to a point, and the pieces beside it are left out. Any other piece that
//! is too thin is refused.

use std::collections::HashMap;

use glam::{DVec2, DVec3};

use super::height_field::Surface;
use super::meshing::{CommonPoint, common_corners};
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::geometry::{CORNERS, Triangle, next};
use crate::core::base::limits;
use crate::core::base::number::rounded;
use crate::core::base::progress::Progress;
use crate::core::bezier::{Net, Patch};

/// The least length or width of a face, as a share of the tolerance. It leaves room for several shrunken edges in a row.
const LEAST_SIZE: f64 = 0.1;
/// A point this many reaches beyond a true border is outside the domain.
const REACHES_BEYOND_BORDER: f64 = 4.0;
/// Enough to find a place on a map.
const PLACE_DIGITS: usize = 8;

/// In the mesh's coordinates.
pub(crate) struct Sheet {
    pub vertices: Vec<DVec3>,
    /// Vertices that lie at one point, where faces only touch, have the same number here.
    pub(super) point_of_vertex: Vec<usize>,
    pub faces: Vec<Face>,
    /// The faces of each connected part.
    pub parts: Vec<Vec<usize>>,
    /// How many pieces were too small to be faces.
    pub left_out: usize,
    /// A place where pieces lie side by side without sharing an edge, in the user's coordinates.
    pub open_seam: Option<DVec2>,
}

pub(crate) struct Face {
    pub triangle: Triangle,
    pub net: Net,
    pub vertices: [usize; 3],
    /// For each side, the other side of the same edge. There is none on the border.
    pub twins: [Option<Side>; 3],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Side {
    pub face: usize,
    pub side: usize,
}

impl Face {
    /// The vertices at the start and the end of a side.
    pub fn ends(&self, side: usize) -> [usize; 2] {
        [self.vertices[side], self.vertices[next(side)]]
    }

    /// The Bézier points of a side.
    pub fn curve(&self, side: usize) -> Vec<DVec3> {
        let heights: Vec<f64> = self.net.along([CORNERS[side], CORNERS[next(side)]]);
        let mut points = Vec::new();
        for (index, height) in heights.into_iter().enumerate() {
            let share = index as f64 / self.net.degree as f64;
            points.push(self.triangle.0[side].lerp(self.triangle.0[next(side)], share).extend(height));
        }
        points
    }

    fn corner(&self, corner: usize) -> DVec3 {
        self.triangle.0[corner].extend(self.net.corner(corner))
    }

    fn point_on_side(&self, side: usize, share: f64) -> DVec3 {
        let at = CORNERS[side].lerp(CORNERS[next(side)], share);
        self.triangle.point(at).extend(self.net.value(at))
    }
}

impl Surface {
    /// Points within `tolerance` count as one. Fails if any piece is rational.
    pub(crate) fn sheet(&self, tolerance: f64, progress: &Progress) -> Result<Sheet> {
        let mut faces: Vec<Face> = self.loose_faces(progress)?;
        let piece_count = faces.len();
        shrink_short_edges(&mut faces, LEAST_SIZE * tolerance);
        ensure!(!faces.is_empty(), Unsupported, "the surface is smaller than CAD programs can hold; use a larger unit");
        self.refuse_thin_faces(&faces, LEAST_SIZE * tolerance)?;
        find_twins(&mut faces, tolerance);
        let (vertices, point_of_vertex) = number_vertices(&mut faces);
        Ok(Sheet {
            vertices,
            point_of_vertex,
            parts: connected_parts(&faces),
            left_out: piece_count - faces.len(),
            open_seam: self.open_seam(&faces, tolerance),
            faces,
        })
    }

    /// A face for each piece, with a number for each point that pieces have in common, and no twins yet.
    fn loose_faces(&self, progress: &Progress) -> Result<Vec<Face>> {
        let mut corners: Vec<[CommonPoint; 3]> = Vec::new();
        for triangle in self.mesh().triangle_ids() {
            progress.stage("Joining pieces", triangle.index() as f32 / self.triangle_count() as f32)?;
            let patch: Patch = self.patch(triangle);
            for (piece, _) in patch.pieces().enumerate() {
                corners.push(common_corners(&patch, triangle, self.mesh().corners(triangle), piece));
            }
            ensure!(
                corners.len() <= limits::FACES,
                TooLarge,
                "the surface has more than {} pieces, which is the limit for exact faces; export a mesh",
                limits::FACES
            );
        }
        let mut numbers: HashMap<CommonPoint, usize> = HashMap::new();
        let mut faces = Vec::new();
        for ((triangle, net), common) in self.polynomial_pieces()?.zip(corners) {
            let vertices = common.map(|point| {
                let unused = numbers.len();
                *numbers.entry(point).or_insert(unused)
            });
            faces.push(Face { triangle, net: net.at_least_linear(), vertices, twins: [None; 3] });
        }
        Ok(faces)
    }

    fn refuse_thin_faces(&self, faces: &[Face], least_width: f64) -> Result<()> {
        let Some(thin) = faces.iter().find(|face| face.triangle.thickness() < least_width) else {
            return Ok(());
        };
        let message = format!(
            "the piece at {} is {} wide, and CAD programs need {}; use a larger unit, trim or move the points there, \
             or export a mesh",
            place(self.mesh().frame.to_user(thin.triangle.0[thin.triangle.widest_corner()])),
            rounded(thin.triangle.thickness(), 2),
            rounded(least_width, 2)
        );
        Err(Error::new(ErrorKind::Unsupported, message))
    }

    /// Looks for a side without a twin that has more of the surface just beyond it.
    fn open_seam(&self, faces: &[Face], tolerance: f64) -> Option<DVec2> {
        let mesh = self.mesh();
        let stride: f64 = tolerance.max(REACHES_BEYOND_BORDER * mesh.frame.reach);
        for face in faces {
            for side in (0..3).filter(|&side| face.twins[side].is_none()) {
                let from: DVec2 = face.triangle.0[side];
                let to: DVec2 = face.triangle.0[next(side)];
                let outwards: DVec2 = (from - to).perp().normalize();
                if mesh.locate(from.midpoint(to) + outwards * stride).is_some() {
                    return Some(mesh.frame.to_user(from.midpoint(to)));
                }
            }
        }
        None
    }
}

/// A point in a message.
pub(crate) fn place(point: DVec2) -> String {
    format!("({}, {})", rounded(point.x, PLACE_DIGITS), rounded(point.y, PLACE_DIGITS))
}

fn shrink_short_edges(faces: &mut Vec<Face>, least_length: f64) {
    let mut points = Groups::new(3 * faces.len());
    for face in faces.iter() {
        for side in 0..3 {
            if face.corner(side).distance(face.corner(next(side))) < least_length {
                points.join(face.ends(side));
            }
        }
    }
    for face in faces.iter_mut() {
        face.vertices = face.vertices.map(|point| points.first_of(point));
    }
    faces.retain(|face| (0..3).all(|side| face.vertices[side] != face.vertices[next(side)]));
}

fn find_twins(faces: &mut [Face], tolerance: f64) {
    let mut unmatched: HashMap<[usize; 2], Side> = HashMap::new();
    for face in 0..faces.len() {
        for side in 0..3 {
            let own = Side { face, side };
            let [from, to] = faces[face].ends(side);
            let Some(other) = unmatched.remove(&[to, from]) else {
                unmatched.insert([from, to], own);
                continue;
            };
            if curves_agree(faces, [own, other], tolerance) {
                faces[face].twins[side] = Some(other);
                faces[other.face].twins[other.side] = Some(own);
            }
        }
    }
}

/// The sides run opposite ways. They are compared at twice as many points as determine them.
fn curves_agree(faces: &[Face], [own, other]: [Side; 2], tolerance: f64) -> bool {
    let steps: usize = 2 * faces[own.face].net.degree.max(faces[other.face].net.degree);
    (0..=steps).all(|step| {
        let share = step as f64 / steps as f64;
        let here: DVec3 = faces[own.face].point_on_side(own.side, share);
        here.distance(faces[other.face].point_on_side(other.side, 1.0 - share)) <= tolerance
    })
}

/// Makes one vertex of the corners that shared edges connect, and returns where each vertex lies, and its point.
fn number_vertices(faces: &mut [Face]) -> (Vec<DVec3>, Vec<usize>) {
    let mut corners = Groups::new(3 * faces.len());
    for (index, face) in faces.iter().enumerate() {
        for (side, twin) in face.twins.iter().enumerate() {
            if let Some(twin) = twin {
                corners.join([3 * index + side, 3 * twin.face + next(twin.side)]);
            }
        }
    }
    let mut vertices = Vec::new();
    let mut points = Vec::new();
    for (vertex, group) in corners.lists().into_iter().enumerate() {
        vertices.push(faces[group[0] / 3].corner(group[0] % 3));
        points.push(faces[group[0] / 3].vertices[group[0] % 3]);
        for corner in group {
            faces[corner / 3].vertices[corner % 3] = vertex;
        }
    }
    (vertices, points)
}

fn connected_parts(faces: &[Face]) -> Vec<Vec<usize>> {
    let mut parts = Groups::new(faces.len());
    for (index, face) in faces.iter().enumerate() {
        for twin in face.twins.iter().flatten() {
            parts.join([index, twin.face]);
        }
    }
    parts.lists()
}

/// Disjoint sets of numbers. Each number points to an earlier one of its group, and the first to itself.
struct Groups(Vec<usize>);

impl Groups {
    fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    fn first_of(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    fn join(&mut self, members: [usize; 2]) {
        let [a, b] = members.map(|member| self.first_of(member));
        self.0[a.max(b)] = a.min(b);
    }

    fn lists(mut self) -> Vec<Vec<usize>> {
        let mut lists: Vec<Vec<usize>> = vec![Vec::new(); self.0.len()];
        for member in 0..self.0.len() {
            lists[self.first_of(member)].push(member);
        }
        lists.retain(|list| !list.is_empty());
        lists
    }
}
