//! The shapes that a fit can be asked to keep, and the property that each is meant to give.

use serde::{Deserialize, Serialize};

use crate::core::base::choice::choice;
use crate::core::verdict::Property;

choice! {
    /// The shape that a fit must preserve.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
    #[serde(rename_all = "kebab-case")]
    #[non_exhaustive]
    pub enum Keep {
        /// No constraint
        #[default]
        None = "none",
        /// Never below zero
        Positive = "positive",
        /// Proven convex, for convex data
        Convex = "convex",
        /// Proven concave, for concave data
        Concave = "concave",
        /// The quartic's published rule, which does not imply convexity
        CornerBound = "corner-bound",
    }
}

impl Keep {
    /// The property by which a surface that keeps this shape is judged.
    pub(crate) fn property(self) -> Option<Property> {
        match self {
            Self::None => None,
            Self::Positive => Some(Property::Positive),
            Self::Convex | Self::CornerBound => Some(Property::Convex),
            Self::Concave => Some(Property::Concave),
        }
    }

    pub(super) fn is_convex_or_concave(self) -> bool {
        matches!(self, Self::Convex | Self::Concave)
    }

    /// The shape to keep so that the property is proven, if there is one.
    pub(crate) fn mending(property: Property) -> Option<Self> {
        // The corner bound is left out, since it proves nothing.
        [Self::Positive, Self::Convex, Self::Concave].into_iter().find(|keep| keep.property() == Some(property))
    }
}
