//! Moves one inner vertex of a Delaunay mesh, in time that depends only on how far it goes.
//!
//! The vertex advances as far as its triangles stay the right way round, flips restore the Delaunay property, and so on.
//! The Delaunay triangulation is unique, so the result is what triangulating afresh would give.

use glam::DVec2;

use super::flip::Flipper;
use super::{Mesh, NONE, TriangleId, VertexId};
use crate::core::base::geometry::{Triangle, next, orientation, previous};

const MOST_STEPS: usize = 2_000;

impl Mesh {
    /// The mesh with vertices moved, and the triangles that changed. `None` where only a full triangulation can tell:
    /// a vertex is on the border, leaves the domain, or lands on another.
    pub fn slid(&self, moves: &[(VertexId, DVec2)]) -> Option<(Self, Vec<TriangleId>)> {
        let (mut flipper, mut changed) = (Flipper::copy_of(self), Vec::new());
        for &(vertex, target) in moves {
            let before: Vec<TriangleId> = self.star(vertex).map(|(triangle, _)| triangle).collect();
            let mut steps = 0..MOST_STEPS;
            loop {
                steps.next()?;
                let holds = |&&triangle: &&TriangleId| flipper.triangles[triangle].contains(&vertex);
                let star = flipper.inner_star(*changed.iter().rev().chain(&before).find(holds)?, vertex)?;
                let shape =
                    |triangle: TriangleId| Triangle(flipper.triangles[triangle].map(|corner| flipper.points[corner]));
                if flipper.points[vertex] == target {
                    star.iter()
                        .all(|&(triangle, _)| shape(triangle).thickness() > 1e3 * self.frame.tolerance)
                        .then_some(())?;
                    break;
                }
                let room = star.iter().map(|&(triangle, corner)| {
                    let Triangle(corners) = shape(triangle);
                    let [now, then] = [corners[corner], target]
                        .map(|apex| orientation(apex, corners[next(corner)], corners[previous(corner)]));
                    if then > 0.0 { f64::INFINITY } else { now / (now - then) }
                });
                let share = 0.9 * room.fold(f64::INFINITY, f64::min);
                (share > 1e-9).then_some(())?;
                flipper.points[vertex] =
                    if share.is_finite() { flipper.points[vertex].lerp(target, share) } else { target };
                changed.extend(star.iter().map(|&(triangle, _)| triangle));
                let suspects =
                    star.iter().flat_map(|&(triangle, _)| (0..3).map(move |edge| (triangle, edge))).collect();
                changed.extend(flipper.settle(suspects, Flipper::breaks_delaunay));
            }
        }
        changed.sort_unstable();
        changed.dedup();
        let mesh = flipper.finish();
        if let Some(locator) = self.locator.get().and_then(|locator| locator.amended(&mesh, &changed)) {
            mesh.locator.get_or_init(|| locator);
        }
        Some((mesh, changed))
    }
}

impl Flipper {
    /// The triangles around a vertex, from one of them; `None` if it is on the border.
    fn inner_star(&self, first: TriangleId, vertex: VertexId) -> Option<Vec<(TriangleId, usize)>> {
        let (mut star, mut triangle) = (Vec::new(), first);
        while star.is_empty() || triangle != first {
            let corner = self.triangles[triangle].iter().position(|&own| own == vertex)?;
            star.push((triangle, corner));
            triangle = Some(self.across[triangle][next(corner)]).filter(|&beyond| beyond != NONE)?;
        }
        Some(star)
    }
}
