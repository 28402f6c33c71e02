//! Extra vertices on the border, in place of the slivers that line a convex hull.
//!
//! A site just inside a long hull edge makes a sliver. The surface along that edge knows only its two far ends, and
//! must climb to the site across no width at all. Two vertices beside the site give it a small, fat triangle instead,
//! and flips hand the rest of the edge to the sites further in.
//!
//! ```text
//!        _____---site---_____                 \      site      /
//!    a ------------------------ b      →    a --\----+----+----/-- b
//! ```
//!
//! The domain does not change. No cut leaves a piece shorter than half the least flank, so the cutting ends.

use std::collections::HashMap;

use glam::DVec2;

use super::flip::Flipper;
use super::ids::{TriangleId, VertexId};
use super::triangle_mesh::{Mesh, NONE};
use crate::core::base::geometry::{next, orientation, previous};

/// The cosine of 140°. A border triangle whose inner corner is wider is a sliver.
const SLIVER_COSINE: f64 = -0.766;
/// A new vertex stands this many times the site's depth to its side, which leaves an angle of 127° at the site.
const FLANK: f64 = 2.0;
/// And at least this share of the distance to the site's neighbours. Thinner triangles would not survive subdivision.
const LEAST_FLANK: f64 = 1e-3;
/// A side of the site is cut only if it is this many flanks long, so that no stub is left.
const SHORTEST_SIDE: f64 = 1.5;
/// No flank is under this many times the mesh's tolerance, within which points count as one.
const LEAST_TOLERANCES: f64 = 100.0;

impl Mesh {
    /// The same Delaunay mesh with its border slivers cut. The new vertices come after the old ones.
    pub fn with_hull_vertices(self) -> Self {
        let mut border: Vec<(TriangleId, usize)> = self.border_edges();
        let frame = self.frame;
        let site_count = self.points.len();
        let spacings = self.spacings_behind(&border);
        let place_for = |corners: [VertexId; 3], points: &[DVec2], edge: usize| {
            let [apex, from, to] = [edge, next(edge), previous(edge)].map(|corner| points[corners[corner].index()]);
            if corners[edge].index() >= site_count {
                return None;
            }
            let tolerance = frame.tolerance * frame.measured(to - from).length() / from.distance(to);
            let spacing = spacings.get(&corners[edge]).copied().unwrap_or(0.0);
            let least = (LEAST_TOLERANCES * tolerance).max(LEAST_FLANK * spacing);
            let point = from.lerp(to, cut_share(frame.measured(to - from), frame.measured(apex - from), least)?);
            // Rounding can put the point on the wrong side of a very thin sliver's other edges.
            let is_sound = orientation(apex, from, point) > 0.0 && orientation(apex, point, to) > 0.0;
            if is_sound { Some(point) } else { None }
        };
        border.retain(|&(triangle, edge)| place_for(self.corners(triangle), &self.points, edge).is_some());
        if border.is_empty() {
            return self;
        }

        let mut flipper = Flipper::from(self);
        let mut waiting: Vec<TriangleId> = border.into_iter().map(|(triangle, _)| triangle).collect();
        while let Some(triangle) = waiting.pop() {
            for edge in 0..3 {
                if flipper.across[triangle][edge] == NONE
                    && let Some(point) = place_for(flipper.triangles[triangle], &flipper.points, edge)
                {
                    waiting.extend(flipper.cut_border_edge(triangle, edge, point));
                    break;
                }
            }
        }
        let mut mesh = flipper.finish();
        mesh.hull_vertex_count = mesh.points.len() - site_count;
        mesh
    }

    /// The distance to the nearest neighbour of each site in the slivers that lie, one behind another, on these edges.
    fn spacings_behind(&self, border: &[(TriangleId, usize)]) -> HashMap<VertexId, f64> {
        let mut spacings = HashMap::new();
        let mut waiting = border.to_vec();
        while let Some((triangle, edge)) = waiting.pop() {
            let shape = self.measured(triangle);
            let site = self.corners(triangle)[edge];
            if !is_sliver(shape.edge(edge), -shape.edge(previous(edge))) || spacings.contains_key(&site) {
                continue;
            }
            let distance = |other: VertexId| self.frame.measured(self.points[other] - self.points[site]).length();
            spacings.insert(site, self.neighbours(site).map(distance).fold(f64::INFINITY, f64::min));
            waiting.extend([next(edge), previous(edge)].into_iter().filter_map(|side| self.beyond(triangle, side)));
        }
        spacings
    }
}

/// `base` and `apex` are relative to the start of the base.
fn is_sliver(base: DVec2, apex: DVec2) -> bool {
    (-apex).normalize().dot((base - apex).normalize()) < SLIVER_COSINE
}

/// Where to cut the `base` of a border triangle, as a share of it, or `None` if the triangle is no sliver.
fn cut_share(base: DVec2, apex: DVec2, least_flank: f64) -> Option<f64> {
    if !is_sliver(base, apex) {
        return None;
    }
    let length = base.length();
    let before = apex.dot(base) / length;
    let after = length - before;
    let depth = base.perp_dot(apex).abs() / length;
    let flank = (FLANK * depth).max(least_flank);
    if before.max(after) < SHORTEST_SIDE * flank {
        return None;
    }
    Some(if before >= after { before - flank } else { before + flank } / length)
}

impl Flipper {
    /// Puts a vertex on a border edge and restores the Delaunay property. Returns the triangles that changed.
    fn cut_border_edge(&mut self, triangle: TriangleId, edge: usize, point: DVec2) -> Vec<TriangleId> {
        let [apex, from, to] = [edge, next(edge), previous(edge)].map(|corner| self.triangles[triangle][corner]);
        let beyond_to = self.across[triangle][next(edge)];
        let beyond_from = self.across[triangle][previous(edge)];
        let vertex = VertexId::new(self.points.len());
        let added = TriangleId::new(self.triangles.len());
        self.points.push(point);
        self.triangles[triangle] = [apex, from, vertex];
        self.across[triangle] = [NONE, added, beyond_from];
        self.triangles.push([apex, vertex, to]);
        self.across.push([NONE, beyond_to, triangle]);
        self.replace_neighbour(beyond_to, triangle, added);
        self.changed.extend([triangle, added]);

        let mut changed = self.settle(vec![(triangle, 2), (added, 1)], Self::breaks_delaunay);
        changed.extend([triangle, added]);
        changed
    }
}
