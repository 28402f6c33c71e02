//! A document, and the three kinds of content that it can hold.

use serde::{Deserialize, Serialize};

use super::box_spline::BoxSpline;
use super::nets::Nets;
use super::scattered::Scattered;
use super::view::View;
use crate::core::verdict::Property;

/// A longer name would cover the picture.
const LONGEST_LABEL: usize = 24;

/// What a `.drape` file holds. The library's `Document` adds the surface that follows from it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DocumentData {
    pub content: Content,
    /// Saved, but not part of the undo history.
    pub view: View,
}

impl From<Content> for DocumentData {
    fn from(content: Content) -> Self {
        let view = match content {
            Content::Scattered(_) => View::default(),
            Content::BoxSpline(BoxSpline { limit: true, .. }) => View::for_nets(Property::Convex),
            Content::Nets(_) | Content::BoxSpline(_) => View::for_nets(Property::NetConvex),
        };
        Self { content, view }
    }
}

/// Cloning is cheap, so a snapshot is an undo step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[expect(clippy::large_enum_variant, reason = "there is one to a document or an undo step, and most hold data")]
pub(crate) enum Content {
    Scattered(Scattered),
    Nets(Nets),
    BoxSpline(BoxSpline),
}

impl Content {
    pub fn scattered(&self) -> Option<&Scattered> {
        match self {
            Self::Scattered(scattered) => Some(scattered),
            _ => None,
        }
    }

    pub fn scattered_mut(&mut self) -> Option<&mut Scattered> {
        match self {
            Self::Scattered(scattered) => Some(scattered),
            _ => None,
        }
    }

    pub fn nets(&self) -> Option<&Nets> {
        match self {
            Self::Nets(nets) => Some(nets),
            _ => None,
        }
    }

    pub fn box_spline(&self) -> Option<&BoxSpline> {
        match self {
            Self::BoxSpline(spline) => Some(spline),
            _ => None,
        }
    }

    /// Whether the two differ at most in settings, such as the sliders, the scheme or a formula.
    pub fn has_same_data(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Scattered(a), Self::Scattered(b)) => {
                let has_same_outline = a.domain.boundary == b.domain.boundary
                    && a.domain.triangles == b.domain.triangles
                    && a.domain.sketch.curves == b.domain.sketch.curves;
                has_same_outline && a.sites == b.sites && a.subdivision.edits == b.subdivision.edits
            }
            (Self::Nets(a), Self::Nets(b)) => {
                let are_both_sampled = a.formula.is_some() && b.formula.is_some();
                are_both_sampled || a.simplices == b.simplices
            }
            (Self::BoxSpline(a), Self::BoxSpline(b)) => a.rows == b.rows,
            _ => false,
        }
    }

    /// What to call x, y and z on an axis or over a column: as the file did, and with any units.
    pub fn labels(&self) -> [String; 3] {
        let names = self.scattered().and_then(|scattered| scattered.names.clone());
        let units = self.scattered().and_then(|scattered| scattered.units);
        names.unwrap_or_else(|| ["x", "y", "z"].map(str::to_owned)).map(|name| {
            let mut label: String = name.chars().filter(|letter| !letter.is_control()).take(LONGEST_LABEL).collect();
            if name.chars().count() > LONGEST_LABEL {
                label.push('…');
            }
            match units {
                Some(units) => format!("{label} ({units})"),
                None => label,
            }
        })
    }

    /// Which of x, y and z are dates.
    pub fn dates(&self) -> [bool; 3] {
        self.scattered().map_or([false; 3], |scattered| scattered.dates)
    }

    /// How many variables the function has.
    pub fn dimension(&self) -> usize {
        self.nets().map_or(2, Nets::dimension)
    }
}
