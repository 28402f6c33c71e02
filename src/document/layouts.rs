//! Sites and triangles for new documents and examples. All span about −1 to 1.

use glam::DVec2;

use super::view::{Layer, View};
use super::{Content, Document, Scattered};
use crate::core::base::error::Result;
use crate::core::base::formula::Formula;
use crate::core::data::sites::Site;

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
        let ring = |ring: usize| {
            (0..(6 * ring).max(1)).map(move |k| {
                DVec2::from_angle(std::f64::consts::TAU * k as f64 / (6 * ring).max(1) as f64) * ring as f64
                    / rings as f64
            })
        };
        match self {
            Self::Grid => (0..across * across)
                .map(|k| DVec2::new((k % across) as f64, (k / across) as f64) * 2.0 / (across - 1) as f64 - 1.0)
                .collect(),
            Self::Disc => (0..=rings).flat_map(ring).collect(),
            Self::Hexagon => hexagon(rings as i32),
            Self::Scattered => scattered_square((across - 1).pow(2)),
        }
    }

    /// A formula in x and y, sampled on these sites.
    pub fn document(self, across: usize, formula: &str) -> Result<Document> {
        let formula = Formula::parse(formula, 2)?;
        let site = |point: DVec2| Ok(Site::new(point.x, point.y, formula.value(&point.to_array())?));
        let content =
            Content::Scattered(Scattered::new(self.points(across).into_iter().map(site).collect::<Result<_>>()?));
        let mut view = View::default();
        view.layers.insert(Layer::Triangulation);
        Ok(Document { content, view })
    }
}

/// The corners of the square from −1 to 1, points along its sides, and `count` points scattered evenly inside.
pub(crate) fn scattered_square(count: usize) -> Vec<DVec2> {
    // Steps by the powers of the plastic number fill a square without clumps.
    const STEP: DVec2 = DVec2::new(0.754_877_666_246_692_7, 0.569_840_290_998_053_2);
    let per_side = (count as f64).sqrt().ceil() as usize;
    let along = (0..per_side).map(|k| 2.0 * k as f64 / per_side as f64 - 1.0);
    let border =
        along.flat_map(|t| [DVec2::new(t, -1.0), DVec2::new(1.0, t), DVec2::new(-t, 1.0), DVec2::new(-1.0, -t)]);
    let inner = (1..=count).map(|k| ((STEP * k as f64 + 0.5).fract() * 2.0 - 1.0) * (1.0 - 1.0 / per_side as f64));
    border.chain(inner).collect()
}

/// A centre and `rings` rings around it, on a lattice of equilateral triangles.
pub(crate) fn hexagon(rings: i32) -> Vec<DVec2> {
    let cells =
        (-rings..=rings).flat_map(|j| (-rings..=rings).map(move |i| (i, j))).filter(|(i, j)| (i + j).abs() <= rings);
    cells.map(|(i, j)| DVec2::new(f64::from(2 * i + j), f64::from(j) * 3f64.sqrt()) / f64::from(2 * rings)).collect()
}

pub(crate) fn equilateral() -> Vec<Vec<f64>> {
    let height = 3f64.sqrt();
    vec![vec![-1.0, -height / 3.0], vec![1.0, -height / 3.0], vec![0.0, 2.0 * height / 3.0]]
}

/// Two triangles that share the edge along x = 0.
pub(crate) fn two_triangles() -> Vec<Vec<Vec<f64>>> {
    [-1.0, 1.0].map(|side| vec![vec![0.0, -0.8], vec![side * 1.2, 0.0], vec![0.0, 0.8]]).into()
}
