//! What the user made. Everything else is derived from it, and never edited.

mod boundary;
pub(crate) mod box_spline;
pub(crate) mod examples;
pub(crate) mod history;
pub(crate) mod layouts;
pub(crate) mod nets;
pub(crate) mod subdivision;
pub(crate) mod view;

use serde::{Deserialize, Serialize};

use crate::core::base::copy_on_write::CopyOnWrite;
use crate::core::data::dataset::Calibration;
use crate::core::data::sites::Site;
use crate::core::mesh::domain::Domain;
use crate::core::scheme::{FitOptions, Tuning};
use crate::core::verdict::Property;
use box_spline::BoxSpline;
use nets::Nets;
use subdivision::Subdivision;
use view::View;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Document {
    pub content: Content,
    /// Saved, but not part of the undo history.
    pub view: View,
}

impl From<Content> for Document {
    fn from(content: Content) -> Self {
        Self {
            view: if content.scattered().is_some() { View::default() } else { View::for_nets(Property::NetConvex) },
            content,
        }
    }
}

/// Cloning is cheap, so a snapshot is an undo step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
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

    pub fn nets(&self) -> Option<&Nets> {
        if let Self::Nets(nets) = self { Some(nets) } else { None }
    }

    /// How many variables the function has.
    pub fn dimension(&self) -> usize {
        self.nets().map_or(2, Nets::dimension)
    }

    pub fn scattered_mut(&mut self) -> Option<&mut Scattered> {
        match self {
            Self::Scattered(scattered) => Some(scattered),
            _ => None,
        }
    }
}

/// Data to interpolate, and how.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Scattered {
    pub options: FitOptions,
    #[serde(default)]
    pub tuning: Tuning,
    /// Applies to Powell-Sabin splines, and waits unused under other schemes.
    #[serde(default)]
    pub subdivision: Subdivision,
    pub calibration: Option<Calibration>,
    #[serde(default)]
    pub domain: Domain,
    pub sites: CopyOnWrite<Vec<Site>>,
}

impl Scattered {
    pub fn new(sites: Vec<Site>) -> Self {
        Self { sites: sites.into(), ..Self::default() }
    }
}
