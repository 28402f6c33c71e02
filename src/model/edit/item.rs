//! The things that can be selected, and why some of them cannot be dragged.

use crate::core::mesh::domain::Role;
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
    /// The rest are reasons why a point that can be dragged cannot be tilted.
    NoSlopes,
    NoTangentPlane,
    Smoothed,
    OnCrease,
    OnBothMirrors,
    OffSurface,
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
            Self::NoSlopes => {
                "This fit chooses its own slopes, so nothing can be tilted. The Fair scheme takes slopes."
            }
            Self::NoTangentPlane => "A point of a net has no tangent plane to tilt. Lift the points beside it.",
            Self::Smoothed => "A smoothed surface takes no slopes from its points. Tilt a control triangle.",
            Self::OnCrease => "A crease has a slope on each side, so this point cannot be tilted. Tilt one beside it.",
            Self::OnBothMirrors => "The surface is level where two mirrors cross, so this point cannot be tilted.",
            Self::OffSurface => "This point is not on the surface, so it has no slope to tilt.",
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

    /// `None` if there is something that can be tilted.
    pub fn why_nothing_tilts(&self) -> Option<Fixed> {
        if self.is_study() {
            Some(Fixed::Study)
        } else if self.fit().is_none() {
            Some(Fixed::NoTangentPlane)
        } else if self.tangent(VertexId::default()).is_none() {
            Some(Fixed::NoSlopes)
        } else {
            None
        }
    }

    /// `None` if the item can be tilted, or is no point.
    pub fn why_not_tilted(&self, item: Item) -> Option<Fixed> {
        let point = self.position(item)?;
        if let Some(why) = self.why_nothing_tilts().or_else(|| self.why_fixed(item)) {
            return Some(why);
        }
        let Item::Site(site) = item else { return None };
        let fit = self.fit().filter(|fit| fit.fair().is_some())?;
        let sketch = &self.content().scattered()?.domain.sketch;
        if !self.is_shaped_by_sites() {
            Some(Fixed::Smoothed)
        } else if sketch.curves.iter().any(|curve| curve.role == Role::Crease && curve.points.contains(&site)) {
            Some(Fixed::OnCrease)
        } else if (0..2).all(|axis| sketch.mirror.line(axis) == Some(point[axis])) {
            Some(Fixed::OnBothMirrors)
        } else if fit.surface.sample(point.truncate()).is_none() {
            Some(Fixed::OffSurface)
        } else {
            None
        }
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
