//! The things that can be selected.

use crate::core::mesh::{SiteId, TriangleId, VertexId};

/// Something that can be selected. Vertices and triangles are those of the level on show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Item {
    Site(SiteId),
    /// One corner of a Powell-Sabin control triangle.
    Control {
        vertex: VertexId,
        corner: usize,
    },
    /// A whole control triangle, by its vertex.
    ControlTriangle(VertexId),
    /// The point of a cubic or quartic net that lies beside a vertex, on the edge towards another.
    NetPoint {
        vertex: VertexId,
        towards: VertexId,
    },
    /// A point of a net that the document holds, by its place among the ordinates of a simplex or of a box spline.
    Ordinate {
        simplex: usize,
        slot: usize,
    },
    Triangle(TriangleId),
}

impl Item {
    /// The vertex whose tangent plane the item belongs to.
    pub fn vertex(self) -> Option<VertexId> {
        match self {
            Self::Control { vertex, .. } | Self::ControlTriangle(vertex) | Self::NetPoint { vertex, .. } => {
                Some(vertex)
            }
            Self::Site(_) | Self::Ordinate { .. } | Self::Triangle(_) => None,
        }
    }
}
