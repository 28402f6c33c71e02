//! Moves one inner vertex of a Delaunay mesh, in time that depends only on how far it goes.
//!
//! The vertex advances as far as its triangles stay the right way round, flips restore the Delaunay property, and so
//! on. The Delaunay triangulation is unique, so the result is what triangulating afresh would give. A slide that gets
//! stuck or ends in a needle gives up.

use glam::DVec2;

use super::flip::Flipper;
use super::ids::{TriangleId, VertexId};
use super::triangle_mesh::{Mesh, NONE};
use crate::core::base::geometry::{Triangle, next, orientation, previous};

/// A step passes about one triangle, so this crosses a mesh of a million sites.
const MOST_STEPS: usize = 2_000;
/// A step uses this share of the room, so that it leaves no triangle flat.
const SHARE_OF_ROOM: f64 = 0.9;
/// A vertex that can go no more than this share of its way is stuck against the border or another vertex.
const LEAST_STEP: f64 = 1e-9;

/// The triangles around a vertex, each with the corner that the vertex is.
type Star = Vec<(TriangleId, usize)>;

impl Mesh {
    /// The mesh with vertices moved, and the triangles that changed. `None` where only a full triangulation can tell:
    /// a vertex is on the border, leaves the domain, or lands on another.
    pub fn slid(&self, moves: &[(VertexId, DVec2)]) -> Option<(Self, Vec<TriangleId>)> {
        let mut slide = Slide { original: self, flipper: Flipper::copy_of(self), changed: Vec::new() };
        for &(vertex, target) in moves {
            if !slide.try_move(vertex, target) {
                return None;
            }
        }
        let Slide { flipper, mut changed, .. } = slide;
        changed.sort_unstable();
        changed.dedup();

        let mut mesh = flipper.finish();
        mesh.hull_vertex_count = self.hull_vertex_count;
        if let Some(locator) = self.locator.get()
            && let Some(amended) = locator.amended(&changed, |triangle| mesh.triangle(triangle))
        {
            mesh.locator = amended.into();
        }
        Some((mesh, changed))
    }
}

struct Slide<'a> {
    original: &'a Mesh,
    flipper: Flipper,
    /// The triangles moved or flipped so far, the latest last.
    changed: Vec<TriangleId>,
}

impl Slide<'_> {
    /// Returns whether the vertex arrived, with no needle around it.
    fn try_move(&mut self, vertex: VertexId, target: DVec2) -> bool {
        for _ in 0..MOST_STEPS {
            let Some(star) = self.inner_star(vertex) else { return false };
            let position = self.flipper.points[vertex];
            if position == target {
                let safe_thickness = self.original.frame.safe_thickness();
                return star.iter().all(|&(triangle, _)| self.shape(triangle).thickness() > safe_thickness);
            }
            let step = SHARE_OF_ROOM * self.room(&star, target);
            if step <= LEAST_STEP {
                return false;
            }
            self.flipper.points[vertex] = if step.is_finite() { position.lerp(target, step) } else { target };
            self.restore_delaunay(&star);
        }
        false
    }

    /// The share of the way to `target` at which a triangle of the star first goes flat. Infinite if none does.
    fn room(&self, star: &Star, target: DVec2) -> f64 {
        let mut room = f64::INFINITY;
        for &(triangle, corner) in star {
            let Triangle(corners) = self.shape(triangle);
            let area_from = |apex: DVec2| orientation(apex, corners[next(corner)], corners[previous(corner)]);
            let area_here = area_from(corners[corner]);
            let area_at_target = area_from(target);
            if area_at_target > 0.0 {
                continue;
            }
            room = room.min(area_here / (area_here - area_at_target));
        }
        room
    }

    fn restore_delaunay(&mut self, star: &Star) {
        let mut suspects = Vec::with_capacity(3 * star.len());
        for &(triangle, _) in star {
            self.changed.push(triangle);
            suspects.extend([(triangle, 0), (triangle, 1), (triangle, 2)]);
        }
        let flipped = self.flipper.settle(suspects, Flipper::breaks_delaunay);
        self.changed.extend(flipped);
    }

    /// Walks once round a vertex. `None` if it is on the border.
    fn inner_star(&self, vertex: VertexId) -> Option<Star> {
        let first = self.any_triangle_at(vertex)?;
        let mut star = Star::new();
        let mut triangle = first;
        loop {
            let corner = self.flipper.triangles[triangle].iter().position(|&corner| corner == vertex)?;
            star.push((triangle, corner));
            triangle = self.flipper.across[triangle][next(corner)];
            if triangle == NONE {
                return None;
            }
            if triangle == first {
                return Some(star);
            }
        }
    }

    /// A triangle at a vertex has either changed or was there from the start.
    fn any_triangle_at(&self, vertex: VertexId) -> Option<TriangleId> {
        let candidates = self.changed.iter().rev().chain(self.original.stars.of(vertex));
        candidates.copied().find(|&triangle| self.flipper.triangles[triangle].contains(&vertex))
    }

    fn shape(&self, triangle: TriangleId) -> Triangle {
        Triangle(self.flipper.triangles[triangle].map(|vertex| self.flipper.points[vertex]))
    }
}
