//! Designs: the fairest surface through a few points and curves, with a unit of length.

use std::f64::consts::FRAC_1_SQRT_2;

use glam::{DVec2, DVec3};

use super::content::{Content, DocumentData};
use super::scattered::Scattered;
use super::sketching::Stroke;
use super::units::Units;
use super::view::{Colouring, View};
use crate::core::data::sites::Site;
use crate::core::mesh::domain::{Mirror, Role};
use crate::core::scheme::Scheme;

/// The corners of a square and the middles of its sides, in turn. A spline through as many points of a circle stays
/// within about a thousandth of its radius.
const COMPASS: [[f64; 2]; 8] =
    [[1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [-1.0, 1.0], [-1.0, 0.0], [-1.0, -1.0], [0.0, -1.0], [1.0, -1.0]];

/// The flat sheet that a design starts as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Blank {
    Rectangle,
    Disc,
}

impl Blank {
    /// Centred on the origin, with one point there to lift.
    pub fn design(self, size: DVec2, units: Units, mirror: Mirror) -> Scattered {
        let mut points: Vec<(DVec3, bool)> = Vec::new();
        for direction in COMPASS.map(DVec2::from) {
            let is_diagonal = direction.x != 0.0 && direction.y != 0.0;
            let reach = if self == Self::Disc && is_diagonal { FRAC_1_SQRT_2 } else { 1.0 };
            points.push(((direction * reach * size / 2.0).extend(0.0), self == Self::Rectangle && is_diagonal));
        }
        let mut design = Scattered::design(vec![Site::new(0.0, 0.0, 0.0)], units, mirror);
        design.add_curves(vec![Stroke { role: Role::Outline, points, closed: true, smooth: true, has_heights: true }]);
        design
    }
}

impl Scattered {
    /// A design that has no curves yet.
    pub fn design(sites: Vec<Site>, units: Units, mirror: Mirror) -> Self {
        let mut design = Self { units: Some(units), ..Self::new(sites) };
        design.options.scheme = Some(Scheme::Fair);
        design.domain.y_scale = Some(1.0);
        design.domain.sketch.mirror = mirror;
        design
    }

    /// Whether x, y and z are lengths in one unit, so that the surface has true proportions.
    pub fn is_design(&self) -> bool {
        self.units.is_some()
    }
}

impl DocumentData {
    /// Shown in a plain material, with nothing watched.
    pub fn of_design(design: Scattered) -> Self {
        let view = View { watch: None, colouring: Colouring::Plain, ..View::default() };
        Self { content: Content::Scattered(design), view }
    }
}
