//! The schemes, the shapes, and which can keep which. The options, the window and the commands all ask here.

use serde::{Deserialize, Serialize};

use super::options::Slider;
use crate::core::base::choice::{Choice, choice};
use crate::core::verdict::Property;

// The order matters: the first scheme that can do a thing is the default for it, and the first to be suggested.
choice! {
    /// An interpolation scheme.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
    #[serde(rename_all = "kebab-case")]
    #[non_exhaustive]
    pub enum Scheme {
        /// Six C¹ quadratics per triangle
        #[default]
        PowellSabin = "powell-sabin",
        /// A C¹ blend of three weighted rational cubics per triangle
        RationalCubic = "rational-cubic",
        /// C¹ quartics: one per triangle, or three on a thin one
        Quartic = "quartic",
        /// C¹ convex quadratics, for convex data only
        Envelope = "envelope",
        /// Flat triangles, for comparison
        Linear = "linear",
        /// The Powell-Sabin spline that bends least, on a mesh of its own; it alone smooths, or keeps a shape along a direction
        Fair = "fair",
    }
}

/// What a scheme declares about itself.
#[derive(Debug)]
pub(crate) struct Abilities {
    /// The shapes that it can be asked to keep, [`Keep::None`] among them.
    pub keeps: &'static [Keep],
    /// Those of its shapes that it cannot keep for all data that have them.
    pub may_fail_to_keep: &'static [Keep],
    /// The shape that it keeps even when asked for none.
    pub keeps_unasked: Option<Keep>,
    /// Whether it can stay between a minimum and a maximum.
    pub takes_bounds: bool,
    /// The sliders that move it. A convex or concave fit follows none of them.
    pub sliders: &'static [Slider],
    /// Whether the same surface can be written on a finer mesh.
    pub subdivides: bool,
}

impl Abilities {
    pub fn can_keep(&self, keep: Keep) -> bool {
        self.keeps.contains(&keep)
    }

    /// Whether it is sure to keep this shape, and adds none of its own where none is asked for.
    pub fn suits(&self, keep: Keep) -> bool {
        if keep == Keep::None {
            return self.keeps_unasked.is_none();
        }
        self.can_keep(keep) && !self.may_fail_to_keep.contains(&keep)
    }
}

impl Scheme {
    /// Every scheme. Later releases may add more.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied()
    }

    /// Whether the scheme is built on a tangent plane at each site, so that it takes given gradients and follows γ.
    pub fn follows_gradients(self) -> bool {
        self.abilities().sliders.contains(&Slider::Gamma)
    }

    pub(crate) fn abilities(self) -> &'static Abilities {
        match self {
            Self::PowellSabin => &Abilities {
                keeps: &[Keep::None, Keep::Positive],
                may_fail_to_keep: &[],
                keeps_unasked: None,
                takes_bounds: true,
                sliders: &[Slider::Gamma],
                subdivides: true,
            },
            Self::RationalCubic => &Abilities {
                keeps: &[Keep::None, Keep::Positive],
                may_fail_to_keep: &[],
                keeps_unasked: None,
                takes_bounds: false,
                sliders: &[Slider::Gamma, Slider::Weight],
                subdivides: false,
            },
            Self::Quartic => &Abilities {
                keeps: &[Keep::None, Keep::Convex, Keep::Concave, Keep::CornerBound],
                may_fail_to_keep: &[Keep::Convex, Keep::Concave],
                keeps_unasked: None,
                takes_bounds: false,
                sliders: &[Slider::Gamma],
                subdivides: false,
            },
            Self::Envelope => &Abilities {
                keeps: &[Keep::None, Keep::Convex, Keep::Concave],
                may_fail_to_keep: &[],
                keeps_unasked: Some(Keep::Convex),
                takes_bounds: false,
                sliders: &[],
                subdivides: false,
            },
            Self::Fair => &Abilities {
                keeps: &[Keep::None, Keep::Positive, Keep::Convex, Keep::Concave],
                may_fail_to_keep: &[Keep::Convex, Keep::Concave],
                keeps_unasked: None,
                takes_bounds: true,
                sliders: &[],
                subdivides: true,
            },
            Self::Linear => &Abilities {
                keeps: &[Keep::None, Keep::Positive, Keep::Convex, Keep::Concave],
                may_fail_to_keep: &[],
                keeps_unasked: None,
                takes_bounds: true,
                sliders: &[],
                subdivides: false,
            },
        }
    }
}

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
