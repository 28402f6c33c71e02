//! A box spline as a document.

use std::sync::Arc;

use glam::{DVec2, IVec2};
use serde::{Deserialize, Serialize};

use crate::core::base::copy_on_write::CopyOnWrite;
use crate::core::base::error::{Result, ensure};
use crate::core::base::formula::Formula;
use crate::core::base::geometry::Triangle;
use crate::core::base::limits;
use crate::core::bezier::box_spline::BoxNet;
use crate::core::bezier::{Form, Net};
use crate::core::surface::Surface;
use crate::core::surface::stored::StoredPieces;
use crate::core::verdict::{CONVEXITY_TOLERANCE, Verdict};
use crate::model::net_facts::{NetFacts, height_range};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct BoxSpline {
    /// How often each of e₁, e₂ and e₁ + e₂ is a direction.
    pub multiplicities: [usize; 3],
    pub factor: usize,
    /// The control net, row by row with y increasing. Its longer side spans −1 to 1.
    pub rows: CopyOnWrite<Vec<Vec<f64>>>,
}

impl BoxSpline {
    pub fn sampled([columns, rows]: [usize; 2], formula: &str) -> Result<Self> {
        let (formula, flat) = (Formula::parse(formula, 2)?, lattice(columns, rows)?);
        let heights: Vec<f64> =
            flat.points().map(|at| formula.value(&flat.point(at).to_array())).collect::<Result<_>>()?;
        Ok(Self {
            multiplicities: [2; 3],
            factor: 4,
            rows: heights.chunks(columns).map(<[f64]>::to_vec).collect::<Vec<_>>().into(),
        })
    }

    pub(crate) fn build(&self) -> Result<(Surface, NetFacts)> {
        let columns = self.rows.first().map_or(0, Vec::len);
        let control = BoxNet { heights: self.rows.concat(), ..lattice(columns, self.rows.len())? };
        ensure!(
            self.rows.iter().all(|row| row.len() == columns),
            BadOption,
            "the rows of the control net must all have one length"
        );
        ensure!(
            control.heights.iter().all(|z| z.abs() <= limits::MAGNITUDE),
            BadData,
            "numbers must be finite and at most 1e40 in size"
        );
        let (fine, heights) =
            (control.refined(self.multiplicities, self.factor)?, height_range(control.heights.iter().copied()));
        let scale = heights[0].abs().max(heights[1].abs());
        let flat = |corners: [IVec2; 3]| {
            let points = corners.map(|at| fine.point(at));
            (
                Triangle(points.map(|point| point.truncate())),
                Form::Polynomial(Net::new(1, &points.map(|point| point.z))),
            )
        };
        let surface = Surface::new(Arc::new(StoredPieces::welded(fine.triangles().map(flat).collect())?), scale);
        let [ridges, fine_ridges] = [&control, &fine].map(|net| net.ridges(CONVEXITY_TOLERANCE * scale).count());
        let [net, refined] =
            [ridges, fine_ridges].map(|count| if count == 0 { Verdict::Proven } else { Verdict::Violated });
        Ok((
            surface,
            NetFacts {
                net,
                surface: refined,
                ridges,
                refined: Vec::new(),
                control_net: Some(control),
                strongly_convex: None,
                heights,
            },
        ))
    }
}

fn lattice(columns: usize, rows: usize) -> Result<BoxNet> {
    ensure!(
        [columns, rows].iter().all(|side| (2..=limits::BOX_SIDE).contains(side)),
        TooLarge,
        "a control net needs from 2 to {} points each way",
        limits::BOX_SIDE
    );
    let size = IVec2::new(columns as i32, rows as i32);
    let step = 2.0 / f64::from(size.max_element() - 1);
    Ok(BoxNet { size, heights: vec![0.0; columns * rows], origin: (DVec2::ONE - size.as_dvec2()) * step / 2.0, step })
}
