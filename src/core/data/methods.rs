//! The methods by which a document's surface is built, where there has been more than one.
//!
//! A document saves their names, so a better default never moves a saved surface. Each older method stays for the
//! documents that name it, and is never chosen for new data. To improve a method in a way that moves surfaces, add a
//! variant here, make it the default, and give the older one to older documents in `document/upgrade.rs`.

use serde::{Deserialize, Serialize};

/// The default is what new data get.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Methods {
    pub cubic: CubicMethod,
    pub quartic: QuarticMethod,
    pub creases: CreaseMethod,
    pub lattice: LatticeMethod,
    pub shaping: ShapingMethod,
}

/// How the rational cubics are weighted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum CubicMethod {
    /// Weights rise where a blend would stray far from its boundary ordinates.
    #[default]
    Calmed,
    /// Older: only the weights that were asked for, or that positivity needs.
    AsAsked,
}

/// Which triangles carry the quartics.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum QuarticMethod {
    /// Thin triangles are cut into three, so that they do not make the surface swing.
    #[default]
    ThinInThirds,
    /// Older: one quartic on every triangle.
    WholeTriangles,
}

/// How the fair spline bends across a crease.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum CreaseMethod {
    /// Sharply, unless a width is given. A width narrows where sites or other creases are close.
    #[default]
    SharpOrNarrowing,
    /// Older: always rounded, over one width.
    EvenlyRounded,
}

/// Where a fair spline puts its own vertices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum LatticeMethod {
    /// They follow the sites into clusters, however far apart those are, and onto the lines of a graded table.
    #[default]
    IntoClusters,
    /// Older: they follow the density of the sites only in part, so small clusters get few.
    PartlyEven,
}

/// How a smoothed fair spline is given its shape.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum ShapingMethod {
    /// The solver's tolerances are relative to the distance from the best plane with the shape, which is also the
    /// fallback. Curves give way where they rule the shape out.
    #[default]
    FromBestPlane,
    /// Older: they are relative to the range of the heights, and the fallback is level. Curves always hold.
    FromLevel,
}
