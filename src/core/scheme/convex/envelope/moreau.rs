//! Evaluates s(x) = min over y of h(y) + L/2·|x − y|², for a polyhedral h, in round coordinates.
//!
//! The sum that is minimised is called the cost. It is convex in y, so a walk downhill over the faces of h finds its
//! least value. If h has no face, because its points lie on a line or overflow, every height is NaN.

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::gradients::Contact;
use crate::core::base::geometry::{Bounds, convex_hull, nearest_on_segment, next, orientation, previous};
use crate::core::mesh::triangulate::spatial_order;
use crate::core::mesh::{Frame, Mesh, PerTriangle, PerVertex, TriangleId, VertexId};
use crate::core::scheme::convex::data::STRICTLY_LEVEL;
use crate::core::scheme::convex::lower_hull::LowerHull;

/// Points that one thread takes at a time. Fixed, so that results do not depend on the number of threads.
const POINTS_PER_RUN: usize = 4096;
/// A corner of a flat that stands out by less than this share of the chord past it is on that chord but for rounding.
const STRAIGHT: f64 = 1e-11;

pub(super) struct Moreau {
    /// The faces of h.
    pub hull: Mesh,
    /// h at the vertices of the hull.
    hull_heights: PerVertex<f64>,
    /// The slope of each face over L: how far its plane is moved in s.
    pub shifts: PerTriangle<DVec2>,
    /// The slope of a plane that is taken from the data and added back to s. It changes only the rounding.
    tilt: DVec2,
    /// L
    pub curvature: f64,
    /// The size of the heights, to which tolerances are relative.
    pub scale: f64,
}

/// The least cost on one edge of a face.
#[derive(Clone, Copy)]
struct Exit {
    cost: f64,
    /// The corner of the face at which it lies, if it is at an end of the edge.
    corner: Option<usize>,
}

/// The state of a walk. It is kept from one point to the next, since near points have near faces.
#[derive(Default)]
struct Walk {
    best_face: TriangleId,
    /// The faces seen since the last descent, with their exits.
    seen: Vec<(TriangleId, [Exit; 3])>,
}

impl Moreau {
    pub fn new(
        contacts: &PerVertex<Contact>,
        flats: &[Vec<VertexId>],
        curvature: f64,
        tilt: DVec2,
        scale: f64,
    ) -> Self {
        // Of a flat stretch only the corners are needed. Its other sites would add faces of no width.
        let mut is_needed = PerVertex::filled(true, contacts.len());
        for flat in flats {
            for &member in flat {
                is_needed[member] = false;
            }
            for corner in corners_of_flat(flat, contacts) {
                is_needed[corner] = true;
            }
        }

        let mut points: PerVertex<DVec2> = PerVertex::default();
        let mut hull_heights: PerVertex<f64> = PerVertex::default();
        for (contact, &is_needed) in contacts.iter().zip(&is_needed) {
            if is_needed {
                let gradient = contact.gradient - tilt;
                let z = contact.z - tilt.dot(contact.point);
                points.push(contact.point - gradient / curvature);
                hull_heights.push(z - gradient.length_squared() / (2.0 * curvature));
            }
        }

        let is_finite = points.iter().all(|point| point.is_finite()) && hull_heights.iter().all(|z| z.is_finite());
        let faces = if is_finite { LowerHull::new(&points, &hull_heights).faces() } else { PerTriangle::default() };
        let frame = Frame::around(Bounds::of(points.iter().copied()));
        let hull = Mesh::new(frame, points, faces);
        let shifts = hull.triangle_ids().map(|face| slope(&hull, &hull_heights, face) / curvature).collect();
        Self { hull, hull_heights, shifts, tilt, curvature, scale }
    }

    /// s at each point.
    pub fn heights(&self, points: &[DVec2]) -> Vec<f64> {
        let mut heights = vec![f64::NAN; points.len()];
        if self.hull.triangles.is_empty() {
            return heights;
        }
        let order = spatial_order(points);
        let runs = order.par_chunks(POINTS_PER_RUN).flat_map_iter(|run| {
            let mut walk = Walk::default();
            run.iter().map(move |&index| self.height(points[index as usize], &mut walk))
        });
        let in_order: Vec<f64> = runs.collect();
        for (&index, z) in order.iter().zip(in_order) {
            heights[index as usize] = z + self.tilt.dot(points[index as usize]);
        }
        heights
    }

    /// Walks downhill from face to face. It also crosses faces that are level with the best, since a thin one can hide
    /// a descent behind it.
    ///
    /// The walk ends: between descents it visits no face twice, and each descent is to a face of lower cost.
    fn height(&self, x: DVec2, walk: &mut Walk) -> f64 {
        let (mut least, exits) = self.least_on(walk.best_face, x);
        walk.seen.clear();
        walk.seen.push((walk.best_face, exits));
        let mut done = 0;
        while let Some(&(face, exits)) = walk.seen.get(done) {
            done += 1;
            let before = least;
            let slack = STRICTLY_LEVEL * self.scale.max(least.abs());
            for (edge, exit) in exits.into_iter().enumerate() {
                if exit.cost <= before + slack {
                    self.look_beyond(face, edge, exit, x, walk, &mut least);
                }
            }
            // After a true descent the faces left behind cannot matter, and forgetting them keeps the list short.
            if least < before - slack {
                walk.seen.drain(..done);
                done = 0;
            }
        }
        least
    }

    /// Visits the face beyond an edge, and all faces around the corner if the exit is at one.
    #[inline]
    fn look_beyond(&self, face: TriangleId, edge: usize, exit: Exit, x: DVec2, walk: &mut Walk, least: &mut f64) {
        if let Some((other, _)) = self.hull.beyond(face, edge) {
            self.visit(other, x, walk, least);
        }
        if let Some(corner) = exit.corner {
            for (other, _) in self.hull.star(self.hull.corners(face)[corner]) {
                self.visit(other, x, walk, least);
            }
        }
    }

    /// Adds a face to the walk unless it has been seen, and lowers `least` to its cost.
    #[inline]
    fn visit(&self, face: TriangleId, x: DVec2, walk: &mut Walk, least: &mut f64) {
        if walk.seen.iter().any(|&(seen, _)| seen == face) {
            return;
        }
        let (cost, exits) = self.least_on(face, x);
        walk.seen.push((face, exits));
        if cost < *least {
            *least = cost;
            walk.best_face = face;
        }
    }

    /// The least cost on a face, and on each of its edges.
    fn least_on(&self, face: TriangleId, x: DVec2) -> (f64, [Exit; 3]) {
        let triangle = self.hull.triangle(face);
        let heights = DVec3::from(self.hull.corners(face).map(|corner| self.hull_heights[corner]));
        let cost = |y: DVec2, h: f64| h + self.curvature / 2.0 * x.distance_squared(y);

        // Over the face's whole plane the cost is least at x less the shift.
        let at = triangle.barycentric(x - self.shifts[face]);
        let is_inside = at.cmpge(DVec3::ZERO).all();
        let mut least = if is_inside { cost(triangle.point(at), at.dot(heights)) } else { f64::INFINITY };

        let mut exits = [Exit { cost: f64::INFINITY, corner: None }; 3];
        for (edge, exit) in exits.iter_mut().enumerate() {
            let [from, to] = [next(edge), previous(edge)];
            let along = triangle.edge(edge);
            let rise = heights[to] - heights[from];
            let on_line = ((x - triangle.0[from]).dot(along) - rise / self.curvature) / along.length_squared();
            let share = on_line.clamp(0.0, 1.0);
            exit.cost = cost(triangle.0[from] + along * share, heights[from] + rise * share);
            if share == 0.0 {
                exit.corner = Some(from);
            } else if share == 1.0 {
                exit.corner = Some(to);
            }
            least = least.min(exit.cost);
        }
        (least, exits)
    }
}

/// The members at which the outline of a flat stretch turns.
fn corners_of_flat(flat: &[VertexId], contacts: &PerVertex<Contact>) -> Vec<VertexId> {
    let points: Vec<DVec2> = flat.iter().map(|&member| contacts[member].point).collect();
    let outline = convex_hull(&points);
    let count = outline.len();
    let mut corners = Vec::new();
    for (position, &index) in outline.iter().enumerate() {
        let before = points[outline[(position + count - 1) % count]];
        let after = points[outline[(position + 1) % count]];
        let on_chord = before.lerp(after, nearest_on_segment(before, after, points[index]));
        if points[index].distance(on_chord) > STRAIGHT * before.distance(after) {
            corners.push(flat[index]);
        }
    }
    corners
}

/// The slope of a face, found along its longest edge and then across it, so that on a needle only the part across is
/// ill-conditioned.
fn slope(hull: &Mesh, heights: &PerVertex<f64>, face: TriangleId) -> DVec2 {
    let triangle = hull.triangle(face);
    let z = hull.corners(face).map(|corner| heights[corner]);
    let apex = triangle.widest_corner();
    let [from, to] = [next(apex), previous(apex)];
    let base = triangle.edge(apex);
    let along = base * (z[to] - z[from]) / base.length_squared();
    let rise_across = z[apex] - z[from] - along.dot(triangle.0[apex] - triangle.0[from]);
    let double_area = orientation(triangle.0[0], triangle.0[1], triangle.0[2]);
    along + base.perp() * rise_across / double_area
}
