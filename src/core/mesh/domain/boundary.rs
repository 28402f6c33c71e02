//! A boundary with holes, meshed by a constrained Delaunay triangulation.
//!
//! The segments become walls in a triangulation of the sites near them, and the regions outside them are dropped. Segments
//! may touch but not cross.

use glam::DVec2;
use serde::{Deserialize, Serialize};
use spade::{ConstrainedDelaunayTriangulation, Triangulation};

use super::definition::PlacedSites;
use super::regions::{self, Walls};
use super::segments::{crossing, through_near_points};
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::mesh::flip::Flipper;
use crate::core::mesh::triangulate::{Indexed, cannot_triangulate, corners, indexed, sorted, without_flat_border};
use crate::core::mesh::{Frame, Mesh, PerVertex, SiteId, TriangleId, VertexId};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Boundary {
    pub segments: Vec<[SiteId; 2]>,
    /// A point in each hole. Without this list the segments form rings, and a ring inside another is a hole.
    pub holes: Option<Vec<DVec2>>,
    /// The sites that were added only to be its corners.
    pub added: Vec<SiteId>,
}

impl Boundary {
    /// Follows the sites to their new indices, and closes over those that are gone.
    pub(super) fn renumber(&mut self, new_index: impl Fn(SiteId) -> Option<SiteId>) {
        while let Some(&lost) = self.segments.as_flattened().iter().find(|&&site| new_index(site).is_none()) {
            self.close_over(lost);
        }
        let renumbered = self.segments.iter().filter_map(|&[from, to]| Some([new_index(from)?, new_index(to)?]));
        self.segments = renumbered.filter(|[from, to]| from != to).collect();
        self.added = self.added.iter().filter_map(|&site| new_index(site)).collect();
    }

    /// Removes the segments at a corner. If there were two, one segment joins their far ends.
    fn close_over(&mut self, lost: SiteId) {
        let removed = self.segments.extract_if(.., |ends| ends.contains(&lost));
        let far_ends: Vec<SiteId> = removed.map(|[from, to]| if from == lost { to } else { from }).collect();
        if let [from, to] = far_ends[..]
            && from != to
        {
            self.segments.push([from, to]);
        }
    }

    pub(super) fn mesh(&self, sites: PlacedSites<'_>) -> Result<Mesh> {
        let PlacedSites { frame, points, vertex_of_site, is_near, name } = sites;
        let segments: Vec<[VertexId; 2]> =
            self.segments.iter().map(|ends| ends.map(|site| vertex_of_site[site])).collect();
        let lines: Vec<[DVec2; 2]> = segments.iter().map(|ends| ends.map(|vertex| points[vertex])).collect();
        if let Some([first, second]) = crossing(&lines) {
            return Err(crossing_error([self.segments[first], self.segments[second]], name));
        }

        let (whole, walls) = triangulate_with_walls(frame, points, &segments, is_near)?;
        let inside = match &self.holes {
            Some(holes) => regions::outside_holes(&whole, &walls, holes),
            None => regions::inside_rings(&whole, &walls, &lines),
        };
        inner_mesh(whole, inside, &walls)
    }
}

/// The mesh of the points that lie inside the rings that `lines` form. It keeps the `edges`, among them those lines.
pub(crate) fn mesh_in_rings(
    frame: Frame,
    points: PerVertex<DVec2>,
    edges: &[[VertexId; 2]],
    lines: &[[DVec2; 2]],
) -> Result<Mesh> {
    let (whole, walls) = triangulate_with_walls(frame, points, edges, |_| true)?;
    let inside = regions::inside_rings(&whole, &walls, lines);
    inner_mesh(whole, inside, &walls)
}

fn inner_mesh(whole: Mesh, inside: Vec<TriangleId>, walls: &Walls) -> Result<Mesh> {
    ensure!(!inside.is_empty(), BadDomain, "the boundary encloses no area");
    let triangles = inside.into_iter().map(|triangle| whole.corners(triangle)).collect();
    let mesh = without_flat_border(Mesh::new(whole.frame, whole.points, triangles));

    // Settles the ties between points on one circle, so that the order of the sites does not decide them.
    let mut flipper = Flipper::from(mesh);
    flipper.settle_all(|flipper, quad| flipper.breaks_delaunay(quad) && !walls.contains(&[quad[1], quad[2]]));
    Ok(flipper.finish())
}

/// A mesh in which the segments are made of edges, and those edges. It covers the segments and the near points.
pub(super) fn triangulate_with_walls(
    frame: Frame,
    points: PerVertex<DVec2>,
    segments: &[[VertexId; 2]],
    is_near: impl Fn(DVec2) -> bool,
) -> Result<(Mesh, Walls)> {
    let stretches = through_near_points(segments, &points, frame.flat_distance());
    let mut takes_part: PerVertex<bool> = points.iter().map(|&point| is_near(point)).collect();
    for &end in stretches.as_flattened() {
        takes_part[end] = true;
    }
    let mut vertices = indexed(points.iter().map(|&point| frame.measured(point)));
    vertices.retain(|vertex| takes_part[vertex.index]);
    let place_of = |end: VertexId| vertices.partition_point(|vertex| vertex.index < end);
    let constraints: Vec<[usize; 2]> = stretches.into_iter().map(|ends| ends.map(place_of)).collect();

    let mut is_crossed = false;
    let on_conflict = |_| is_crossed = true;
    let triangulation =
        ConstrainedDelaunayTriangulation::<Indexed>::try_bulk_load_cdt(vertices, constraints, on_conflict)
            .map_err(cannot_triangulate)?;
    ensure!(!is_crossed, BadDomain, "the boundary crosses itself");

    let mut walls = Walls::new();
    for edge in triangulation.undirected_edges() {
        if edge.is_constraint_edge() {
            let [from, to] = edge.vertices().map(|end| end.data().index);
            walls.extend([[from, to], [to, from]]);
        }
    }
    let triangles = sorted(triangulation.inner_faces().map(corners).collect());
    Ok((Mesh::new(frame, points, triangles), walls))
}

fn crossing_error(sides: [[SiteId; 2]; 2], name: &dyn Fn(SiteId) -> String) -> Error {
    let [first, second] = sides.map(|ends| ends.map(name).join(" to "));
    let message = format!("the boundary crosses itself: the side from {first} crosses that from {second}");
    Error::new(ErrorKind::BadDomain, message).with_sites(sides.concat())
}
