//! s(x) = min over y of h(y) + L/2·|x − y|², for a polyhedral h, in round coordinates.

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::gradients::Contact;
use crate::core::base::geometry::{Bounds, convex_hull, nearest_on_segment, next, orientation, previous};
use crate::core::mesh::triangulate::spatial_order;
use crate::core::mesh::{Frame, Mesh, PerTriangle, PerVertex, TriangleId, VertexId};
use crate::core::scheme::convex::data::LEVEL;
use crate::core::scheme::convex::lower_hull::LowerHull;

pub(super) struct Moreau {
    /// The faces of h.
    pub hull: Mesh,
    heights: PerVertex<f64>,
    /// The slope of each face over L: how far its plane is moved in s.
    pub shifts: PerTriangle<DVec2>,
    pub curvature: f64,
    pub scale: f64,
}

/// The least cost on each edge of a face, and the corner at which it lies, if it does.
type Exits = [(f64, Option<usize>); 3];

impl Moreau {
    pub fn new(sites: &[Contact], flats: &[Vec<VertexId>], curvature: f64, scale: f64) -> Self {
        let mut wanted = vec![true; sites.len()];
        for flat in flats {
            flat.iter().for_each(|&member| wanted[member.index()] = false);
            outline(flat, sites).for_each(|member| wanted[member] = true);
        }
        let lowered = sites.iter().zip(wanted).filter(|(_, wanted)| *wanted).map(|(site, _)| {
            (site.point - site.gradient / curvature, site.z - site.gradient.length_squared() / (2.0 * curvature))
        });
        let (points, heights): (Vec<DVec2>, Vec<f64>) = lowered.unzip();
        let faces = LowerHull::new(&points, &heights)
            .faces()
            .into_iter()
            .map(|face| face.map(|corner| VertexId::new(corner as usize)))
            .collect();
        let heights = PerVertex::from(heights);
        let hull = Mesh::new(Frame::around(Bounds::of(points.iter().copied())), points.into(), faces);
        let shifts = hull.triangle_ids().map(|face| slope(&hull, &heights, face) / curvature).collect();
        Self { hull, heights, shifts, curvature, scale }
    }

    pub fn heights(&self, points: &[DVec2]) -> Vec<f64> {
        let (order, mut heights) = (spatial_order(points), vec![f64::NAN; points.len()]);
        // Each search starts where the last one ended.
        let in_order = order.par_chunks(4096).filter(|_| !self.shifts.is_empty()).flat_map_iter(|run| {
            let (mut face, mut seen) = (TriangleId::new(0), Vec::new());
            run.iter().map(move |&index| self.height(points[index as usize], &mut face, &mut seen))
        });
        order.iter().zip(in_order.collect::<Vec<f64>>()).for_each(|(&index, z)| heights[index as usize] = z);
        heights
    }

    /// Walks downhill from face to face. It also crosses faces that are level with the best, since a thin one can hide
    /// a descent behind it.
    fn height(&self, x: DVec2, start: &mut TriangleId, seen: &mut Vec<(TriangleId, Exits)>) -> f64 {
        let (mut least, exits) = self.least_on(*start, x);
        seen.clear();
        seen.push((*start, exits));
        let mut done = 0;
        while let Some(&(face, exits)) = seen.get(done) {
            done += 1;
            let (before, slack) = (least, LEVEL / 10.0 * self.scale.max(least.abs()));
            for (edge, (_, corner)) in exits.into_iter().enumerate().filter(|(_, exit)| exit.0 <= before + slack) {
                let around = corner.into_iter().flat_map(|corner| self.hull.star(self.hull.corners(face)[corner]));
                for (other, _) in self.hull.beyond(face, edge).into_iter().chain(around) {
                    if !seen.iter().any(|entry| entry.0 == other) {
                        let (value, exits) = self.least_on(other, x);
                        seen.push((other, exits));
                        if value < least {
                            (least, *start) = (value, other);
                        }
                    }
                }
            }
            if least < before - slack {
                seen.drain(..done);
                done = 0;
            }
        }
        least
    }

    fn least_on(&self, face: TriangleId, x: DVec2) -> (f64, Exits) {
        let (triangle, heights) =
            (self.hull.triangle(face), DVec3::from(self.hull.corners(face).map(|corner| self.heights[corner])));
        let cost = |y: DVec2, h: f64| h + self.curvature / 2.0 * x.distance_squared(y);
        let at = triangle.barycentric(x - self.shifts[face]);
        let inside =
            if at.cmpge(DVec3::ZERO).all() { cost(triangle.point(at), at.dot(heights)) } else { f64::INFINITY };
        let exits = [0, 1, 2].map(|edge| {
            let (from, to, along) = (next(edge), previous(edge), triangle.edge(edge));
            let rise = heights[to] - heights[from];
            let t =
                (((x - triangle.0[from]).dot(along) - rise / self.curvature) / along.length_squared()).clamp(0.0, 1.0);
            (
                cost(triangle.0[from] + along * t, heights[from] + rise * t),
                (t == 0.0).then_some(from).or((t == 1.0).then_some(to)),
            )
        });
        (exits.iter().fold(inside, |least, exit| least.min(exit.0)), exits)
    }
}

/// The corners of a flat stretch. Its other sites would only add faces of no width.
fn outline(flat: &[VertexId], sites: &[Contact]) -> impl Iterator<Item = usize> {
    let points: Vec<DVec2> = flat.iter().map(|&member| sites[member.index()].point).collect();
    let corners = convex_hull(&points);
    let is_corner = |at: usize| {
        let [a, b, c] = [corners.len() - 1, 0, 1].map(|step| points[corners[(at + step) % corners.len()]]);
        b.distance(a.lerp(c, nearest_on_segment(a, c, b))) > 1e-11 * a.distance(c)
    };
    (0..corners.len()).filter(|&at| is_corner(at)).map(|at| flat[corners[at]].index()).collect::<Vec<_>>().into_iter()
}

/// Along the longest edge and then across it, so that on a needle only the part across is ill-conditioned.
fn slope(hull: &Mesh, heights: &PerVertex<f64>, face: TriangleId) -> DVec2 {
    let (triangle, corners) = (hull.triangle(face), hull.corners(face));
    let apex = triangle.widest_corner();
    let (base, from) = (triangle.edge(apex), next(apex));
    let along = base * (heights[corners[previous(apex)]] - heights[corners[from]]) / base.length_squared();
    let left = heights[corners[apex]] - heights[corners[from]] - along.dot(triangle.0[apex] - triangle.0[from]);
    along + base.perp() * left / orientation(triangle.0[0], triangle.0[1], triangle.0[2])
}
