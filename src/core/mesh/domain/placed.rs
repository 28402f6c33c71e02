//! What a domain needs to know of the sites in order to mesh them.

use glam::DVec2;

use crate::core::mesh::{Frame, PerSite, PerVertex, SiteId, VertexId};

/// The sites as the vertices of a mesh that has no triangles yet.
pub(crate) struct PlacedSites<'a> {
    pub frame: Frame,
    /// In the mesh's coordinates.
    pub points: PerVertex<DVec2>,
    pub vertex_of_site: &'a PerSite<VertexId>,
    /// Whether a point in the mesh's coordinates is near enough to be in the domain.
    pub is_near: &'a dyn Fn(DVec2) -> bool,
    /// What an error calls a site.
    pub name: &'a dyn Fn(SiteId) -> String,
}
