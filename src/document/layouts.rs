//! Sites and triangles for new documents and examples. All span about −1 to 1.

use std::collections::BTreeSet;
use std::f64::consts::TAU;

use glam::DVec2;

use super::content::{Content, DocumentData};
use super::scattered::Scattered;
use super::view::{Layer, View};
use crate::core::base::error::Result;
use crate::core::base::formula::Formula;
use crate::core::data::sites::Site;
use crate::core::mesh::SiteId;
use crate::core::mesh::domain::{Curve, Role};

/// The inverse of the plastic number, and its square. Steps of this size fill a square without clumps.
const PLASTIC_STEP: DVec2 = DVec2::new(0.754_877_666_246_692_7, 0.569_840_290_998_053_2);
/// Each ring of a disc has this many more points than the last, which spaces them about as far apart as the rings.
const POINTS_PER_RING: usize = 6;
/// A disc with more rings has over a hundred sides, and looks round without an outline.
const MOST_OUTLINED_RINGS: usize = 20;
/// More than the rounding of a point on the unit circle and of its squared length together.
const RIM_ROUNDING: f64 = 4.0 * f64::EPSILON;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    Grid,
    Disc,
    Hexagon,
    Scattered,
}

impl Layout {
    /// With about `across` sites from side to side.
    pub fn points(self, across: usize) -> Vec<DVec2> {
        let rings = (across / 2).max(1);
        match self {
            Self::Grid => grid(across),
            Self::Disc => disc(rings),
            Self::Hexagon => hexagon(rings as i32),
            Self::Scattered => scattered_square((across - 1).pow(2)),
        }
    }

    /// A formula in x and y, sampled on these sites.
    pub fn document(self, across: usize, formula: &str) -> Result<DocumentData> {
        let formula = Formula::parse(formula, 2)?;
        let mut sites: Vec<Site> = Vec::new();
        for point in self.points(across) {
            let point = self.within_rim(point, &formula);
            sites.push(Site::new(point.x, point.y, formula.value(&point.to_array())?));
        }
        let mut view = View::default();
        let mut scattered = Scattered::new(sites);
        let rings = (across / 2).max(1);
        if self == Self::Disc && rings <= MOST_OUTLINED_RINGS {
            outline_last(&mut scattered, POINTS_PER_RING * rings);
        } else {
            view.layers.insert(Layer::Triangulation);
        }
        Ok(DocumentData { content: Content::Scattered(scattered), view })
    }

    /// Moves a point of the unit circle just inside it, if rounding has put it where the formula is undefined.
    fn within_rim(self, point: DVec2, formula: &Formula) -> DVec2 {
        let is_on_rim = matches!(self, Self::Disc | Self::Hexagon) && (point.length() - 1.0).abs() <= RIM_ROUNDING;
        // The points on the x axis are exact.
        if is_on_rim && point.y != 0.0 && formula.is_undefined_at(&point.to_array()) {
            return point * (1.0 - RIM_ROUNDING);
        }
        point
    }
}

/// Leads a smooth outline through the last `count` sites.
fn outline_last(scattered: &mut Scattered, count: usize) {
    let points: Vec<SiteId> = SiteId::all(scattered.sites.len()).skip(scattered.sites.len() - count).collect();
    let rim =
        Curve { role: Role::Outline, points, closed: true, smooth: true, corners: BTreeSet::new(), estimated: None };
    scattered.domain.sketch.curves.push(rim);
    scattered.follow_sketch();
}

fn grid(across: usize) -> Vec<DVec2> {
    let mut points = Vec::new();
    for row in 0..across {
        for column in 0..across {
            points.push(DVec2::new(column as f64, row as f64) * 2.0 / (across - 1) as f64 - 1.0);
        }
    }
    points
}

/// A centre and `rings` circles around it.
fn disc(rings: usize) -> Vec<DVec2> {
    let mut points = Vec::new();
    for ring in 0..=rings {
        let count = (POINTS_PER_RING * ring).max(1);
        for step in 0..count {
            let direction = DVec2::from_angle(TAU * step as f64 / count as f64);
            points.push(direction * ring as f64 / rings as f64);
        }
    }
    points
}

/// The corners of the square from −1 to 1, points along its sides, and `count` points scattered evenly inside.
pub(crate) fn scattered_square(count: usize) -> Vec<DVec2> {
    let per_side = (count as f64).sqrt().ceil() as usize;
    let mut points = Vec::new();
    for step in 0..per_side {
        let t = 2.0 * step as f64 / per_side as f64 - 1.0;
        points.extend([DVec2::new(t, -1.0), DVec2::new(1.0, t), DVec2::new(-t, 1.0), DVec2::new(-1.0, -t)]);
    }
    // The inner points keep away from the sides, where they would make slivers.
    let inner_reach = 1.0 - 1.0 / per_side as f64;
    for step in 1..=count {
        let in_unit_square = (PLASTIC_STEP * step as f64 + 0.5).fract();
        points.push((in_unit_square * 2.0 - 1.0) * inner_reach);
    }
    points
}

/// A centre and `rings` rings around it, on a lattice of equilateral triangles.
pub(crate) fn hexagon(rings: i32) -> Vec<DVec2> {
    let mut points = Vec::new();
    for j in -rings..=rings {
        for i in -rings..=rings {
            if (i + j).abs() <= rings {
                let on_lattice = DVec2::new(f64::from(2 * i + j), f64::from(j) * 3f64.sqrt());
                points.push(on_lattice / f64::from(2 * rings));
            }
        }
    }
    points
}

/// The vertices of an equilateral triangle, centred on the origin.
pub(crate) fn equilateral() -> Vec<Vec<f64>> {
    let height = 3f64.sqrt();
    vec![vec![-1.0, -height / 3.0], vec![1.0, -height / 3.0], vec![0.0, 2.0 * height / 3.0]]
}

/// The vertices of two triangles that share the edge along x = 0.
pub(crate) fn two_triangles() -> Vec<Vec<Vec<f64>>> {
    let with_apex_at = |x: f64| vec![vec![0.0, -0.8], vec![x, 0.0], vec![0.0, 0.8]];
    vec![with_apex_at(-1.2), with_apex_at(1.2)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hemisphere_fits_the_disc_at_every_size() {
        for across in 2..=101 {
            for formula in ["sqrt(1-x^2-y^2)", "(1-y²-x²)^0.5", "sqrt(9-(3x)^2-(3y)^2)/3"] {
                let document = Layout::Disc.document(across, formula).unwrap();
                for site in document.content.scattered().unwrap().sites.iter() {
                    assert!((site.position().length_squared() + site.z * site.z - 1.0).abs() < 1e-14);
                }
            }
        }
    }

    #[test]
    fn a_formula_that_truly_has_no_value_is_refused() {
        for formula in ["sqrt(x)", "sqrt(0.999999999-x^2-y^2)", "ln(1-x^2-y^2)", "1/(1-y)"] {
            assert!(Layout::Disc.document(9, formula).unwrap_err().to_string().contains("no value"), "{formula}");
        }
    }
}
