//! The things that can be selected, and why some of them cannot be dragged.

use crate::core::mesh::{SiteId, TriangleId, VertexId};
use crate::model::Model;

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

/// Why a point that is drawn cannot be dragged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fixed {
    HullVertex,
    /// The surface on show is a B-spline or a derivative.
    Study,
    /// The fit chooses its own slopes, or has none.
    ChosenByFit,
    /// The scheme works the ordinate out from the tangent planes.
    KeepsSmooth,
    /// The net is made from the one that the document holds.
    Derived,
    HalfStep,
}

impl Fixed {
    pub fn reason(self) -> &'static str {
        match self {
            Self::HullVertex => "Hull vertex: follows the sites nearby, and cannot be dragged.",
            Self::Study => "This B-spline or derivative is only on show. Go back to the surface to edit it.",
            Self::ChosenByFit => "This fit works its net out from the sites. Drag a site.",
            Self::KeepsSmooth => {
                "The scheme sets this point to keep the surface smooth. Drag a site or a point beside one."
            }
            Self::Derived => "This point follows from the control net. Drag one of the large points.",
            Self::HalfStep => "A √3 step is only on show. Edit at a whole level.",
        }
    }
}

impl Model {
    /// `None` if the item can be dragged, or is no point.
    pub fn why_fixed(&self, item: Item) -> Option<Fixed> {
        if matches!(item, Item::Triangle(_)) {
            return None;
        }
        if self.is_study() {
            return Some(Fixed::Study);
        }
        if self.follows_sites(item) {
            return Some(Fixed::HullVertex);
        }
        if self.vertices_under(item).into_iter().any(|vertex| self.tangent(vertex).is_none()) {
            return Some(Fixed::ChosenByFit);
        }
        None
    }

    /// Why the points of the surface's nets that are no items cannot be dragged.
    pub fn why_net_is_fixed(&self) -> Fixed {
        if self.is_study() {
            Fixed::Study
        } else if self.fit().is_none() {
            Fixed::Derived
        } else if self.tangent(Default::default()).is_none() {
            Fixed::ChosenByFit
        } else {
            Fixed::KeepsSmooth
        }
    }
}
