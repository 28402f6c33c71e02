//! A box spline as a document.

use glam::{DVec2, IVec2};
use serde::{Deserialize, Serialize};

use crate::core::base::copy_on_write::CopyOnWrite;
use crate::core::base::error::{Result, ensure};
use crate::core::base::formula::Formula;
use crate::core::base::limits;
use crate::core::bezier::box_spline::BoxNet;

/// Each direction twice: the C² quartic, the best known box spline.
const DEFAULT_MULTIPLICITIES: [usize; 3] = [2; 3];
/// Fine enough for the refined net to look smooth.
const DEFAULT_FACTOR: usize = 4;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct BoxSpline {
    /// How often each of e₁, e₂ and e₁ + e₂ is a direction.
    pub multiplicities: [usize; 3],
    /// How many times finer the refined net is than the control net.
    pub factor: usize,
    /// Whether the surface is the spline itself. Otherwise it is the refined net.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub limit: bool,
    /// The control net, row by row with y increasing. Its longer side spans −1 to 1.
    pub rows: CopyOnWrite<Vec<Vec<f64>>>,
}

impl BoxSpline {
    /// The box spline whose control net samples a formula in x and y.
    pub fn sampled([columns, rows]: [usize; 2], formula: &str) -> Result<Self> {
        let formula = Formula::parse(formula, 2)?;
        let flat = flat_net(columns, rows)?;
        let mut heights: Vec<f64> = Vec::new();
        for at in flat.points() {
            heights.push(formula.value(&flat.point(at).to_array())?);
        }
        let rows: Vec<Vec<f64>> = heights.chunks(columns).map(<[f64]>::to_vec).collect();
        Ok(Self::new(rows, DEFAULT_MULTIPLICITIES))
    }

    /// The spline itself, over this control net.
    pub fn new(rows: Vec<Vec<f64>>, multiplicities: [usize; 3]) -> Self {
        Self { multiplicities, factor: DEFAULT_FACTOR, limit: true, rows: rows.into() }
    }

    /// The degree of its pieces. The multiplicities must be valid.
    pub fn degree(&self) -> usize {
        self.multiplicities.iter().sum::<usize>() - 2
    }

    /// The rows as a net on a lattice, or why they make none.
    pub fn control_net(&self) -> Result<BoxNet> {
        let columns = self.columns();
        let flat = flat_net(columns, self.rows.len())?;
        ensure!(
            self.rows.iter().all(|row| row.len() == columns),
            BadData,
            "the rows of the control net must all have one length"
        );
        let heights: Vec<f64> = self.rows.concat();
        ensure!(
            heights.iter().all(|z| z.abs() <= limits::MAGNITUDE),
            BadData,
            "numbers must be finite and at most 1e40 in size"
        );
        Ok(BoxNet { heights, ..flat })
    }

    /// Raises a control point. Slots count the points row by row.
    pub fn lift(&mut self, slot: usize, dz: f64) {
        let columns = self.columns();
        self.rows.make_mut()[slot / columns][slot % columns] += dz;
    }

    fn columns(&self) -> usize {
        self.rows.first().map_or(0, Vec::len)
    }
}

/// A net of height zero, centred on the origin, whose longer side spans −1 to 1.
fn flat_net(columns: usize, rows: usize) -> Result<BoxNet> {
    let allowed = 2..=limits::BOX_SIDE;
    ensure!(
        allowed.contains(&columns) && allowed.contains(&rows),
        BadOption,
        "a control net needs from 2 to {} points each way",
        limits::BOX_SIDE
    );
    let size = IVec2::new(columns as i32, rows as i32);
    let step = 2.0 / f64::from(size.max_element() - 1);
    let origin = (DVec2::ONE - size.as_dvec2()) * step / 2.0;
    Ok(BoxNet { size, heights: vec![0.0; columns * rows], origin, step })
}
