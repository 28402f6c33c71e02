//! `drape refine` and `drape converge`

use std::path::Path;

use glam::DVec2;

use super::arguments::{Refine, Refinement};
use super::{load, output, save};
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::progress::Progress;
use crate::core::scheme::powell_sabin::Step;
use crate::core::verdict::quadratic_cuts;
use crate::document::Content;
use crate::document::box_spline::BoxSpline;
use crate::document::nets::Nets;
use crate::io;
use crate::io::Source;
use crate::model::Model;
use crate::model::convergence::convergence;
use crate::model::net_study::study;

pub(super) fn run(Refine { how, output, input }: Refine, progress: &Progress) -> Result<()> {
    let source = input.source();
    let (model, view) = load(&source, progress)?;
    let refined = refined(&model, how).and_then(|content| Model::build(&content, Some(&model), progress));
    save(refined.map_err(|error| error.in_file(&source.path))?, view, &output)
}

fn refined(model: &Model, how: Refinement) -> Result<Content> {
    let nets = || model.content.nets().map_or_else(|| Nets::of_surface(&model.surface), |nets| Ok(nets.clone()));
    let nets = match (how, &model.content) {
        (Refinement { triadic: Some(count), .. }, _) => return subdivided(model, Step::Triadic, count),
        (Refinement { dyadic: Some(count), .. }, _) => return subdivided(model, Step::Dyadic, count),
        (Refinement { uniform: Some(parts), .. }, Content::BoxSpline(spline)) => {
            return Ok(Content::BoxSpline(BoxSpline { factor: spline.factor.saturating_mul(parts), ..spline.clone() }));
        }
        (_, Content::BoxSpline(_)) => Err(Error::new(ErrorKind::Unsupported, "a box spline is refined with --uniform")),
        (Refinement { uniform: Some(parts), .. }, _) => {
            nets().map(|nets| Nets { uniform: nets.uniform.saturating_mul(parts), ..nets })
        }
        (Refinement { elevate: Some(degrees), .. }, _) => {
            nets().map(|nets| Nets { elevate: nets.elevate.saturating_add(degrees), ..nets })
        }
        (Refinement { fan: Some(rounds), .. }, _) => nets()?.cut(|patch| quadratic_cuts::fan(patch, rounds)),
        (Refinement { split_at: Some(point), .. }, _) => {
            ensure!(point.len() == 2, BadOption, "--split-at takes a point, such as 0.3,0.2");
            nets()?.split_at(DVec2::from_slice(&point))
        }
        _ => nets()?.cut(quadratic_cuts::convex_split),
    };
    nets.map(Content::Nets)
}

fn needs_spline() -> Error {
    Error::new(
        ErrorKind::Unsupported,
        "only a Powell-Sabin spline through data is subdivided this way; use --scheme powell-sabin, or for nets --uniform",
    )
}

fn subdivided(model: &Model, step: Step, count: usize) -> Result<Content> {
    let mut content = model.content.clone();
    let scattered = content.scattered_mut().filter(|_| model.spline().is_some()).ok_or_else(needs_spline)?;
    step.size_after(model.surface.triangle_count(), count)?;
    scattered.subdivision.steps.extend(std::iter::repeat_n(step, count));
    Ok(content)
}

pub(super) fn converge(source: &Source, last: Option<usize>, output: Option<&Path>, progress: &Progress) -> Result<()> {
    let model = load(source, progress)?.0;
    if let Some(nets) = model.content.nets() {
        let study = study(nets, progress)?;
        output::message(&study.summary());
        return output::print_or_save(output, |out| io::convergence::write_study(&study, last, out));
    }
    model.spline().ok_or_else(needs_spline)?;
    let table = convergence(&model.levels, last, progress)?;
    output::print_or_save(output, |out| io::convergence::write(&table, out))
}
