//! The kinds of mark that a view can show, and what the key calls them.

use super::build::Picture;
use crate::core::verdict::{Property, Report, Verdict};
use crate::document::view::{Layer, View};

/// A kind of mark, in the order of the key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sign {
    Outline,
    Fill,
    /// The edge of the fill, where the margin is zero.
    Shore,
    Crease,
    Ridge,
    Undecided,
    Pending,
    Witness,
    Halo,
    Spoke,
    Lift,
    Site,
    DrawnOutline,
    DrawnCrease,
    Mirror,
    Stem,
    Net,
    /// A cell of a tetrahedron's net that touches no corner, and the slice through the tetrahedron.
    InnerCell,
    Slice,
    /// That of a box spline.
    ControlNet,
    RefinedNet,
    Control,
    ControlTriangle,
    /// The mesh after a √3 step, a vertex that the step adds, and its control triangle.
    HalfStepMesh,
    NewVertex,
    NewControlTriangle,
    Hexagon,
    SplitPoint,
    /// A side of a hexagon that passes its split point, or nearly does.
    FailingSide,
    NarrowSide,
    Ghost,
    ZeroPlane,
    Contour,
    Direction,
    Section,
    Comb,
    /// No mark, but a note that crowded controls are drawn only in part.
    NearPointer,
}

impl Sign {
    /// The flags that a report calls for.
    pub(super) fn of_report(report: &Report) -> Vec<Self> {
        let mut signs = Vec::new();
        if !report.witnesses().is_empty() {
            signs.push(Self::Outline);
        }
        if report.count(Verdict::Undecided) > report.pending.len() {
            signs.push(Self::Undecided);
        }
        if !report.pending.is_empty() {
            signs.push(Self::Pending);
        }
        signs
    }

    pub fn name(self, watched: Option<Property>) -> String {
        let quantity = watched.unwrap_or_default().quantity().to_lowercase();
        let name = match self {
            Self::Fill => return quantity,
            Self::Shore => return format!("{quantity} = 0"),
            Self::Outline if watched == Some(Property::NetConvex) => "its net fails",
            Self::Outline => "triangle fails",
            Self::Crease => "crease or step",
            Self::Ridge => "ridge of the net",
            Self::Undecided => "undecided",
            Self::Pending => "pending",
            Self::Witness => "witness",
            Self::Halo => "γ lowered",
            Self::Spoke => "weight raised",
            Self::Lift => "lift added",
            Self::Site => "data",
            Self::DrawnOutline => "outline",
            Self::DrawnCrease => "crease",
            Self::Mirror => "mirror",
            Self::Stem => "residual",
            Self::Net => "net",
            Self::InnerCell => "inner cell",
            Self::Slice => "slice",
            Self::ControlNet => "control net",
            Self::Control => "control point",
            Self::RefinedNet => "refined net",
            Self::ControlTriangle => "control triangle",
            Self::HalfStepMesh => "mesh of the √3 step",
            Self::NewVertex => "new vertex",
            Self::NewControlTriangle => "its control triangle",
            Self::Hexagon => "hexagon",
            Self::SplitPoint => "split point",
            Self::FailingSide => "split point outside",
            Self::NarrowSide => "nearly outside",
            Self::Ghost => "unconstrained",
            Self::ZeroPlane => "plane z = 0",
            Self::Contour => "contour",
            Self::Direction => "direction",
            Self::Section => "section",
            Self::Comb => "curvature of the section",
            Self::NearPointer => "(controls show near the pointer and the selection)",
        };
        name.to_owned()
    }
}

/// Which marks a view shows, and so which the key explains.
impl Picture {
    /// The marks that this view of the picture shows, in order.
    pub fn signs(&self, view: &View) -> Vec<Sign> {
        let shows_surface = view.shows(Layer::Surface);
        let mut signs = Vec::from_iter(self.signs.iter().copied());
        if !shows_surface || !view.shows(Layer::Flags) {
            signs.retain(|sign| !matches!(sign, Sign::Outline | Sign::Undecided | Sign::Pending));
        }
        let only_joins_fail =
            signs.contains(&Sign::Crease) && self.report.as_ref().is_some_and(|report| report.area() == 0.0);
        let is_filled = signs.contains(&Sign::Outline) && self.full_depth.is_some() && !only_joins_fail;
        let others = [
            (Sign::Fill, is_filled),
            (Sign::Shore, is_filled),
            (Sign::Ghost, self.ghost.is_some()),
            (Sign::ZeroPlane, view.shows(Layer::ZeroPlane)),
            (Sign::Contour, shows_surface && view.shows(Layer::Contours)),
            (Sign::Comb, self.shows_comb(view)),
            (Sign::Direction, self.direction_arrow(view).is_some()),
        ];
        for (sign, is_shown) in others {
            if is_shown {
                signs.push(sign);
            }
        }
        signs.sort_unstable();
        signs
    }
}
