//! Updates a dataset after a small edit, from the neighbourhood of the edit alone, so that dragging a site is quick.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::DVec2;

use super::dataset::{Dataset, LocalUpdate, Vertices, level_unused};
use super::gradient::{HUB_VALENCE, HULL_STENCIL, Method, Stencil, WIDEST_STENCIL, hull_tangent};
use super::sites::Site;
use crate::core::base::geometry::Tangent;
use crate::core::mesh::{Mesh, PerVertex, SiteId, VertexId};

/// An update runs on one core, so with more changed sites than this it is better to start afresh.
const MOST_CHANGED: usize = 200;

impl Dataset {
    /// What [`Self::new`] would give for slightly different sites, from their neighbourhood alone. `None` if too many
    /// differ, or one that moved in plan is on the border.
    pub fn updated(self: &Arc<Self>, sites: &Arc<Vec<Site>>) -> Option<Self> {
        // Sites that share a vertex can part.
        if self.has_repeats() {
            return None;
        }
        let changed = self.few_changed_sites(sites)?;
        let mut touched: BTreeSet<VertexId> = changed.iter().map(|&site| self.vertex(site)).collect();
        let moves = self.moves(sites, &changed);
        let mut mesh = self.mesh.clone();
        if !moves.is_empty() {
            if !self.allows_sliding() {
                return None;
            }
            let (slid, reshaped) = self.mesh.slid(&moves)?;
            touched.extend(reshaped.into_iter().flat_map(|triangle| slid.corners(triangle)));
            mesh = Arc::new(slid);
        }

        for _ in 0..WIDEST_STENCIL {
            add_neighbours(&mut touched, &mesh);
        }
        // A stencil through a hub depends on the order of the triangles, which sliding changes.
        if !moves.is_empty() && touched.iter().any(|&vertex| mesh.star(vertex).len() >= HUB_VALENCE) {
            return None;
        }
        // A site that moves near the border can change which hull vertices are needed.
        if !moves.is_empty() && self.has_hull_vertices() && touched.iter().any(|&vertex| mesh.is_on_border(vertex)) {
            return None;
        }
        let mut tangents = self.updated_tangents(sites, &changed, &mesh, &touched);
        self.update_hull(&mesh, &mut tangents, &mut touched);
        // A vertex's safe γ depends on its neighbours.
        add_neighbours(&mut touched, &mesh);

        let update = LocalUpdate { earlier: Arc::downgrade(self), touched: touched.into_iter().collect() };
        Some(Self { sites: sites.clone(), mesh, update: Some(update), ..self.with_tangents(tangents) })
    }

    fn has_hull_vertices(&self) -> bool {
        self.vertices == Vertices::SitesAndHull && self.calibration.hull_vertices
    }

    /// Estimates again the hull vertices that depend on `touched` sites, and adds them to those.
    fn update_hull(&self, mesh: &Mesh, tangents: &mut PerVertex<Tangent>, touched: &mut BTreeSet<VertexId>) {
        if tangents.len() == self.sites.len() {
            return;
        }
        let mut reach = touched.clone();
        for _ in 0..HULL_STENCIL {
            add_neighbours(&mut reach, mesh);
        }
        let mut stencil = Stencil::default();
        for &vertex in reach.range(VertexId::new(self.sites.len())..) {
            tangents[vertex] = hull_tangent(mesh, &tangents.as_slice()[..self.sites.len()], vertex, &mut stencil);
            touched.insert(vertex);
        }
    }

    /// If this is a local update of `earlier`, the vertices whose part of a fit can differ from its.
    pub fn touched_since(&self, earlier: &Arc<Self>) -> Option<&[VertexId]> {
        let update = self.update.as_ref()?;
        if update.earlier.as_ptr() != Arc::as_ptr(earlier) {
            return None;
        }
        Some(&update.touched)
    }

    /// `None` if sites were added or removed, too many changed, or one is to be refused.
    fn few_changed_sites(&self, sites: &[Site]) -> Option<Vec<SiteId>> {
        if sites.len() != self.sites.len() {
            return None;
        }
        let mut changed = Vec::new();
        for site in SiteId::all(sites.len()) {
            if sites[site] == self.sites[site] {
                continue;
            }
            if changed.len() == MOST_CHANGED || !sites[site].is_usable() {
                return None;
            }
            changed.push(site);
        }
        Some(changed)
    }

    /// The vertices that moved in plan, and where to in the mesh's coordinates.
    fn moves(&self, sites: &[Site], changed: &[SiteId]) -> Vec<(VertexId, DVec2)> {
        let mut moves = Vec::new();
        for &site in changed {
            let position = sites[site].position();
            if position != self.sites[site].position() {
                moves.push((self.vertex(site), self.mesh.frame.to_mesh(position)));
            }
        }
        moves
    }

    /// Sliding needs a plain Delaunay mesh. It reorders the triangles, which would change the kernels' stencils.
    fn allows_sliding(&self) -> bool {
        self.is_on_convex_hull && self.calibration.estimator.method == Method::LeastSquares
    }

    fn updated_tangents(
        &self,
        sites: &[Site],
        changed: &[SiteId],
        mesh: &Mesh,
        touched: &BTreeSet<VertexId>,
    ) -> PerVertex<Tangent> {
        let heights = self.unlifted_heights(sites, changed);
        let mut tangents = self.tangents.clone();
        let mut stencil = Stencil::default();
        for &vertex in touched.range(..VertexId::new(sites.len())) {
            let estimate = || self.calibration.estimator.gradient(mesh, &heights, vertex, &mut stencil);
            tangents[vertex] = sites[self.site(vertex)].tangent(estimate);
        }
        if !self.is_on_convex_hull {
            level_unused(mesh, &mut tangents);
        }
        tangents
    }

    /// Most heights are copied from the tangents, which is faster than visiting the sites in the mesh's order.
    fn unlifted_heights(&self, sites: &[Site], changed: &[SiteId]) -> PerVertex<f64> {
        let mut heights: PerVertex<f64> = self.tangents.iter().take(sites.len()).map(|tangent| tangent.z).collect();
        let lifted = SiteId::all(sites.len()).filter(|&site| sites[site].lift != 0.0);
        for site in changed.iter().copied().chain(lifted) {
            heights[self.vertex(site)] = sites[site].unlifted();
        }
        heights
    }
}

/// Grows a set of vertices by one ring.
fn add_neighbours(vertices: &mut BTreeSet<VertexId>, mesh: &Mesh) {
    let neighbours: Vec<VertexId> = vertices.iter().flat_map(|&vertex| mesh.neighbours(vertex)).collect();
    vertices.extend(neighbours);
}
