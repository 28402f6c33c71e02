//! The three spaces in which a point can be given.
//!
//! ```text
//! the user's  --to_mesh-->  the mesh's  --measured-->  distances
//!             <--to_user--
//! ```
//!
//! The mesh's coordinates are the user's less an origin, so that a map-sized offset costs no digits.

use glam::{DVec2, DVec3};

use crate::core::base::geometry::Bounds;

/// The tolerance in steps of the coordinates' resolution: a point computed on the border is off by a few roundings.
const RESOLUTIONS_IN_TOLERANCE: f64 = 4.0;
/// Added to the tolerance as a share of the mesh's width, for points that were printed with about twelve digits.
const WIDTH_IN_TOLERANCE: f64 = 1e-11;
/// A triangle this many tolerances thick keeps its orientation and its centroid whatever the rounding.
const TOLERANCES_IN_SAFE_THICKNESS: f64 = 1e3;
/// The share of the tolerance within which a point counts as on a line. It leaves the rest for later rounding.
const FLAT_SHARE_OF_TOLERANCE: f64 = 0.25;

/// Far more than coordinates are rounded, and too little to spoil the shape of a triangle.
const TIE_BREAKING_SHEAR: f64 = 1.0e-4;
/// In no simple ratio to the shear, so that the two do not cancel on a turned grid.
const TIE_BREAKING_STRETCH: f64 = 0.37e-4;

/// Where the mesh lies in the user's coordinates, and how distances are measured on it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame {
    /// The mesh's zero, in the user's coordinates.
    origin: DVec2,
    /// Points this close together differ by rounding only.
    pub tolerance: f64,
    /// Points this close to the border count as on it. It exceeds the tolerance where hairlines were peeled off.
    pub reach: f64,
    /// How far into the domain the hairlines reached that were peeled off.
    pub hairline_depth: f64,
    /// How many times distances along y count, in choosing triangles, splits and stencils.
    pub y_scale: f64,
}

impl Frame {
    /// A frame for points that lie within `bounds`, in the user's coordinates.
    pub fn around(bounds: Bounds) -> Self {
        let width = bounds.size().min_element();
        let tolerance = RESOLUTIONS_IN_TOLERANCE * bounds.resolution() + WIDTH_IN_TOLERANCE * width;
        Self { origin: bounds.exact_origin(), tolerance, reach: tolerance, hairline_depth: 0.0, y_scale: 1.0 }
    }

    pub fn with_y_scale(self, y_scale: f64) -> Self {
        Self { y_scale, ..self }
    }

    #[inline]
    pub fn to_user(self, point: DVec2) -> DVec2 {
        point + self.origin
    }

    #[inline]
    pub fn to_mesh(self, point: DVec2) -> DVec2 {
        point - self.origin
    }

    /// Heights are the same in both spaces.
    #[inline]
    pub fn to_user_3d(self, point: DVec3) -> DVec3 {
        point + self.origin.extend(0.0)
    }

    /// A vector in the space in which distances are measured. A gradient goes the other way by the same map.
    #[inline]
    pub fn measured(&self, vector: DVec2) -> DVec2 {
        DVec2::new(vector.x, vector.y * self.y_scale)
    }

    /// Triangles thicker than this are safe from rounding.
    pub(super) fn safe_thickness(&self) -> f64 {
        TOLERANCES_IN_SAFE_THICKNESS * self.tolerance
    }

    /// A point this close to a line lies on it but for rounding.
    pub(super) fn flat_distance(&self) -> f64 {
        FLAT_SHARE_OF_TOLERANCE * self.tolerance
    }
}

/// A measured vector in the space in which neighbours are chosen. A slight shear breaks the ties of regular grids, the
/// same way everywhere and by far more than coordinates are rounded, so neither row order nor an offset decides them.
#[inline]
pub(crate) fn untied(vector: DVec2) -> DVec2 {
    DVec2::new(vector.x - TIE_BREAKING_SHEAR * vector.y, vector.y * (1.0 + TIE_BREAKING_STRETCH))
}
