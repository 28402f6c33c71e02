//! The mesh of a fair spline: the domain's border, cut to the spacing of a lattice, and that lattice inside it.

use std::collections::HashMap;

use glam::DVec2;
use rstar::primitives::Line;
use rstar::{PointDistance, RTree};

use super::lattice::Lattice;
use super::outline;
use crate::core::base::error::{Result, ensure};
use crate::core::base::geometry::Bounds;
use crate::core::base::limits;
use crate::core::mesh::domain::mesh_in_rings;
use crate::core::mesh::triangulate::{HAIRLINE_DEPTH, without_hairlines};
use crate::core::mesh::{Frame, Mesh, PerVertex, VertexId};

/// The density of the sites is judged from about this many of them.
const MOST_SAMPLED: usize = 100_000;
/// A side of the border is halved while it is longer than this many spacings.
const LONGEST_SIDE: f64 = 1.4;
/// A point of the lattice is left out if it is nearer than this many spacings to the border or to a pinned site.
const LEAST_CLEARANCE: f64 = 0.4;

/// A mesh of about `vertices` vertices over the same domain as that of the `sites`.
pub(super) fn free_mesh(sites: &Mesh, vertices: usize) -> Result<Mesh> {
    let tolerance = HAIRLINE_DEPTH * sites.bounds().size().min_element();
    let mut frame = sites.frame;
    frame.reach += tolerance;
    let mut draft = Draft::new(sites, frame, vertices);
    for ring in outline::rings(sites) {
        draft.add_ring(&outline::simplified(sites, &ring, tolerance));
    }
    draft.finish()
}

/// A mesh whose first vertices are the used ones of `sites`, in their order, followed by about `more` others.
pub(super) fn pinned_mesh(sites: &Mesh, more: usize) -> Result<Mesh> {
    let mut draft = Draft::new(sites, sites.frame, more);
    for site in sites.used_vertices() {
        draft.vertex_at(site);
    }
    for ring in outline::rings(sites) {
        draft.add_ring(&ring);
    }
    draft.finish()
}

/// The points and the sides of a mesh that has no triangles yet.
struct Draft<'a> {
    sites: &'a Mesh,
    frame: Frame,
    lattice: Lattice,
    points: PerVertex<DVec2>,
    sides: Vec<[VertexId; 2]>,
    /// The vertex of the draft at each site that has one.
    vertex_of_site: HashMap<VertexId, VertexId>,
}

impl<'a> Draft<'a> {
    fn new(sites: &'a Mesh, frame: Frame, vertices: usize) -> Self {
        let stride = sites.points.len().div_ceil(MOST_SAMPLED);
        let sample: Vec<DVec2> =
            sites.used_vertices().step_by(stride).map(|site| frame.measured(sites.points[site])).collect();
        let Bounds { min, max } = sites.bounds();
        let bounds = Bounds { min: frame.measured(min), max: frame.measured(max) };
        let lattice = Lattice::new(&sample, bounds, sites.area() * frame.y_scale, vertices);
        Self { sites, frame, lattice, points: PerVertex::default(), sides: Vec::new(), vertex_of_site: HashMap::new() }
    }

    fn vertex_at(&mut self, site: VertexId) -> VertexId {
        if let Some(&known) = self.vertex_of_site.get(&site) {
            return known;
        }
        let vertex = self.add_point(self.sites.points[site]);
        self.vertex_of_site.insert(site, vertex);
        vertex
    }

    fn add_point(&mut self, point: DVec2) -> VertexId {
        self.points.push(point);
        VertexId::new(self.points.len() - 1)
    }

    fn add_ring(&mut self, ring: &[VertexId]) {
        for pair in ring.windows(2) {
            let ends = [self.vertex_at(pair[0]), self.vertex_at(pair[1])];
            self.add_side(ends);
        }
    }

    /// It ends because the lattice has a least spacing.
    fn add_side(&mut self, [from, to]: [VertexId; 2]) {
        let middle = self.points[from].midpoint(self.points[to]);
        let length = self.frame.measured(self.points[to] - self.points[from]).length();
        if length <= LONGEST_SIDE * self.lattice.spacing_at(self.frame.measured(middle)) {
            self.sides.push([from, to]);
            return;
        }
        let between = self.add_point(middle);
        self.add_side([from, between]);
        self.add_side([between, to]);
    }

    fn finish(mut self) -> Result<Mesh> {
        let measured = |vertex: VertexId| self.frame.measured(self.points[vertex]).to_array();
        let sides =
            RTree::bulk_load(self.sides.iter().map(|&[from, to]| Line::new(measured(from), measured(to))).collect());
        let points = RTree::bulk_load(VertexId::all(self.points.len()).map(measured).collect());
        let placed_count = self.points.len();
        for cell in &self.lattice.cells {
            let centre = cell.centre.to_array();
            let least = (LEAST_CLEARANCE * cell.side).powi(2);
            let is_clear = sides.nearest_neighbor(centre).is_none_or(|side| side.distance_2(&centre) > least)
                && points.nearest_neighbor(centre).is_none_or(|point| point.distance_2(&centre) > least);
            if is_clear {
                self.points.push(cell.centre / self.frame.measured(DVec2::ONE));
            }
        }
        let mesh = without_unused(mesh_in_rings(self.frame, self.points, &self.sides)?, placed_count);
        let (count, limit) = (mesh.points.len(), limits::FAIR_VERTICES);
        ensure!(count <= limit, TooLarge, "a fair spline would need {count} vertices here, over the limit of {limit}");
        Ok(without_hairlines(mesh).with_hull_vertices())
    }
}

/// Drops the points of the lattice that fell outside the domain. The first `kept_count` vertices keep their numbers.
fn without_unused(mesh: Mesh, kept_count: usize) -> Mesh {
    let mut points: PerVertex<DVec2> = PerVertex::default();
    let mut renumbered: PerVertex<VertexId> = PerVertex::default();
    for vertex in mesh.vertex_ids() {
        renumbered.push(VertexId::new(points.len()));
        if vertex.index() < kept_count || mesh.uses(vertex) {
            points.push(mesh.points[vertex]);
        }
    }
    let triangles = mesh.triangles.iter().map(|corners| corners.map(|vertex| renumbered[vertex])).collect();
    Mesh::new(mesh.frame, points, triangles)
}
