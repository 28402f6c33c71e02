//! Triangle meshes in the plane: their indices, how they are made from points, and how a point is found in one.

pub(crate) mod domain;
pub(crate) mod flip;
mod frame;
mod hull_vertices;
mod ids;
mod overlap;
mod slide;
mod stars;
mod triangle_mesh;
pub(crate) mod triangulate;

pub(crate) use frame::{Frame, untied};
pub(crate) use ids::{PerSite, PerTriangle, PerVertex, SiteId, TriangleId, VertexId};
pub(crate) use triangle_mesh::Mesh;
