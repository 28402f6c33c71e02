//! The things that can be selected.

use crate::core::mesh::{SiteId, TriangleId, VertexId};

/// Something that can be selected. Vertices and nets are those of the level on show, and triangles the surface's.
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
    /// A point of the Bézier net of a Powell-Sabin spline.
    Bezier(NetPlace),
    /// A point of a net that the document holds, by its place among the ordinates of a simplex or of a box spline.
    Ordinate {
        simplex: usize,
        slot: usize,
    },
    Triangle(TriangleId),
}

/// An ordinate of one of the six quadratics on a triangle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct NetPlace {
    pub triangle: TriangleId,
    pub piece: usize,
    pub slot: usize,
}

impl Item {
    /// The vertex whose tangent plane the item belongs to.
    pub fn vertex(self) -> Option<VertexId> {
        match self {
            Self::Control { vertex, .. } | Self::ControlTriangle(vertex) | Self::NetPoint { vertex, .. } => {
                Some(vertex)
            }
            Self::Site(_) | Self::Bezier(_) | Self::Ordinate { .. } | Self::Triangle(_) => None,
        }
    }
}
