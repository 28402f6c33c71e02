//! Which marks a view shows, and what the key calls them.

use super::build::Picture;
use super::controls::{HALF_STEP_EDGE_WIDTH, HALF_STEP_VERTEX_SIZE, PLATE_BORDER_WIDTH};
use super::creases::CREASE_WIDTH;
use super::hexagons::{CENTRE_SIZE, FAULTY_SIDE_WIDTH, SIDE_WIDTH, STRAY_CENTRE_SIZE};
use super::net_overlay::REFINED_NET_WIDTH;
use super::pen::Pen;
use crate::core::verdict::{Property, Report, Verdict};
use crate::document::view::{Layer, View};
use crate::model::edit::Item;
use crate::render::scene::Stroke;
use crate::scene::theme::{LIFTED, LOWERED, Theme, VIOLATED, WEIGHTED};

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
    Net,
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
}

/// The flags that a report calls for, and the overlays that a pen has drawn.
pub(super) fn signs_in(report: Option<&Report>, pen: &Pen, theme: Theme) -> Vec<Sign> {
    let mut signs = Vec::new();
    if let Some(report) = report {
        if !report.witnesses().is_empty() {
            signs.push(Sign::Outline);
        }
        if report.count(Verdict::Undecided) > report.pending.len() {
            signs.push(Sign::Undecided);
        }
        if !report.pending.is_empty() {
            signs.push(Sign::Pending);
        }
    }
    if pen.handles.iter().any(|handle| matches!(handle.item, Item::Site(_))) {
        signs.push(Sign::Site);
    }
    for sign in pen.overlay.strokes.iter().filter_map(|stroke| sign_of(stroke, theme)) {
        if !signs.contains(&sign) {
            signs.push(sign);
        }
    }
    signs
}

/// A stroke is known as the viewer knows it, by its colour and width.
fn sign_of(stroke: &Stroke, theme: Theme) -> Option<Sign> {
    match stroke.colour {
        VIOLATED if stroke.width == CREASE_WIDTH => Some(Sign::Crease),
        VIOLATED if [FAULTY_SIDE_WIDTH, STRAY_CENTRE_SIZE].contains(&stroke.width) => Some(Sign::FailingSide),
        VIOLATED => Some(Sign::Ridge),
        LOWERED if stroke.width == FAULTY_SIDE_WIDTH && stroke.ends[0] != stroke.ends[1] => Some(Sign::NarrowSide),
        LOWERED => Some(Sign::Halo),
        WEIGHTED => Some(Sign::Spoke),
        LIFTED => Some(Sign::Lift),
        colour if colour == theme.net() => match stroke.width {
            REFINED_NET_WIDTH => Some(Sign::RefinedNet),
            HALF_STEP_EDGE_WIDTH => Some(Sign::HalfStepMesh),
            _ => Some(Sign::Net),
        },
        colour if colour == theme.control() => match stroke.width {
            PLATE_BORDER_WIDTH => Some(Sign::ControlTriangle),
            SIDE_WIDTH => Some(Sign::Hexagon),
            CENTRE_SIZE => Some(Sign::SplitPoint),
            _ => Some(Sign::Control),
        },
        colour if colour == theme.selection() => match stroke.width {
            HALF_STEP_VERTEX_SIZE => Some(Sign::NewVertex),
            PLATE_BORDER_WIDTH => Some(Sign::NewControlTriangle),
            _ => None,
        },
        _ => None,
    }
}

impl Picture {
    /// The marks that this view of the picture shows, in order.
    pub fn signs(&self, view: &View) -> Vec<Sign> {
        let shows_surface = view.shows(Layer::Surface);
        let mut signs = self.signs.clone();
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

impl Sign {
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
            Self::Net => "net",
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
        };
        name.to_owned()
    }
}
