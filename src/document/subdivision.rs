//! The steps of subdivision that a document takes, the edits made at finer levels, and how the levels converge.

use std::sync::Arc;

use glam::DVec2;
use serde::{Deserialize, Serialize};

use crate::core::error::{Result, ensure};
use crate::core::geometry::Tangent;
use crate::core::limits;
use crate::core::mesh::Mesh;
use crate::core::progress::Progress;
use crate::core::scheme::powell_sabin::{Closeness, Refinement, Spline, Step};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Subdivision {
    pub steps: Vec<Step>,
    pub edits: Vec<FineEdit>,
}

/// A change of one tangent plane at a finer level. It names its vertex by position and goes to the nearest one, so
/// that it survives any edit of the coarser levels.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FineEdit {
    /// From 1.
    pub level: usize,
    pub at: DVec2,
    pub lift: f64,
    pub tilt: DVec2,
}

impl Subdivision {
    /// The spline at every level, from `base`. Meshes are taken from `earlier` levels where they still fit.
    pub fn levels(&self, base: Arc<Spline>, earlier: &[Arc<Spline>], progress: &Progress) -> Result<Vec<Arc<Spline>>> {
        self.steps.iter().try_fold(base.mesh.triangles.len(), |triangles, step| step.size_after(triangles, 1))?;
        let is_sound = |edit: &FineEdit| {
            (1..=self.steps.len()).contains(&edit.level)
                && edit.tilt.extend(edit.lift).abs().max_element() <= limits::MAGNITUDE
        };
        ensure!(
            self.edits.iter().all(is_sound),
            "an edit is out of range, or belongs to a level of subdivision that does not exist"
        );
        let mut levels = vec![base];
        for (level, &step) in (1..).zip(&self.steps) {
            progress.stage("Subdividing", 0.75)?;
            let coarse = &levels[level - 1];
            let known = earlier
                .get(level)
                .and_then(|spline| spline.refinement.clone())
                .filter(|known| known.step == step && Arc::ptr_eq(&known.coarse, &coarse.mesh));
            let mut spline = coarse.refined(known.map_or_else(|| Refinement::new(coarse, step).map(Arc::new), Ok)?);
            for edit in self.edits.iter().filter(|edit| edit.level == level) {
                let tangent = &mut spline.tangents[nearest_vertex(&spline.mesh, edit.at)];
                *tangent = Tangent { z: tangent.z + edit.lift, gradient: tangent.gradient + edit.tilt };
            }
            levels.push(Arc::new(spline));
        }
        Ok(levels)
    }

    pub fn edit(&mut self, level: usize, at: DVec2, change: Tangent) {
        match self.edits.iter_mut().find(|edit| edit.level == level && edit.at == at) {
            Some(edit) => (edit.lift, edit.tilt) = (edit.lift + change.z, edit.tilt + change.gradient),
            None => self.edits.push(FineEdit { level, at, lift: change.z, tilt: change.gradient }),
        }
    }

    pub fn edits_finer_than(&self, level: usize) -> usize {
        self.edits.iter().filter(|edit| edit.level > level).count()
    }

    /// Drops the finest level with its edits.
    pub fn remove_finest(&mut self) {
        self.steps.pop();
        self.edits.retain(|edit| edit.level <= self.steps.len());
    }
}

fn nearest_vertex(mesh: &Mesh, at: DVec2) -> usize {
    let point = at - mesh.frame.origin;
    let nearer = |a: &usize, b: &usize| {
        mesh.points[*a].distance_squared(point).total_cmp(&mesh.points[*b].distance_squared(point))
    };
    let inside = mesh.locate(point).and_then(|(triangle, _)| {
        mesh.corners(triangle).into_iter().flat_map(|corner| mesh.neighbours(corner)).min_by(nearer)
    });
    inside.or_else(|| (0..mesh.points.len()).min_by(nearer)).unwrap_or(0)
}

/// One level in the table of convergence.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Level {
    pub closeness: Closeness,
    /// The orders of the control points' distance and of the flat triangles' RMS distance, from the level before.
    pub orders: [Option<f64>; 2],
}

/// Measures `levels`, and after them triadic steps up to level `last`. With no `last`, it goes as far as is quick
/// and slivers allow.
pub(crate) fn convergence(levels: &[Arc<Spline>], last: Option<usize>, progress: &Progress) -> Result<Vec<Level>> {
    const QUICK_TRIANGLES: usize = 150_000;
    ensure!(!levels.is_empty(), "only a Powell-Sabin spline is subdivided");
    let (mut table, mut spline): (Vec<Level>, _) = (Vec::new(), levels[0].clone());
    let finest = levels[levels.len() - 1].mesh.triangles.len();
    let extra = last.map_or_else(
        || (QUICK_TRIANGLES / finest).max(1).ilog(9).min(4) as usize,
        |last| last.saturating_sub(levels.len() - 1),
    );
    Step::Triadic
        .size_after(finest, extra)
        .map(drop)
        .or_else(|refusal| if extra == 0 { Ok(()) } else { Err(refusal) })?;
    for level in 0..=last.unwrap_or(levels.len() - 1 + extra) {
        progress.stage("Measuring convergence", 0.8)?;
        spline = match levels.get(level) {
            Some(own) => own.clone(),
            None => match Refinement::new(&spline, Step::Triadic) {
                Err(_) if last.is_none() && level > 1 => break,
                refinement => Arc::new(spline.refined(Arc::new(refinement?))),
            },
        };
        let (closeness, arity) =
            (spline.closeness(), spline.refinement.as_ref().map_or(1, |refinement| refinement.step.arity()));
        let rounding = 1e-12 * spline.tangents.iter().map(|tangent| tangent.z.abs()).fold(0.0, f64::max);
        let order = |of: fn(&Closeness) -> f64| {
            let before = of(&table.last()?.closeness);
            (before.min(of(&closeness)) > rounding).then(|| (before / of(&closeness)).log(arity as f64))
        };
        table.push(Level { closeness, orders: [order(|own| own.control_distance), order(|own| own.linear_rms)] });
    }
    Ok(table)
}
