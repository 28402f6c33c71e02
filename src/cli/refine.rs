//! `drape refine` and `drape converge`

use std::path::Path;

use super::arguments::Refine;
use super::{load, output, save};
use crate::core::error::{Error, Result};
use crate::core::progress::Progress;
use crate::core::scheme::powell_sabin::Step;
use crate::document::Content;
use crate::document::model::Model;
use crate::document::subdivision::convergence;
use crate::io::{self, Source};

pub(super) fn run(Refine { how, output, input }: Refine, progress: &Progress) -> Result<()> {
    let source = input.source();
    let (model, view) = load(&source, progress)?;
    let content = match (how.triadic, how.dyadic) {
        (Some(count), _) => subdivided(&model, Step::Triadic, count),
        (_, count) => subdivided(&model, Step::Dyadic, count.unwrap_or(0)),
    };
    let refined = content
        .and_then(|content| Model::build(&content, Some(&model), progress))
        .map_err(|error| error.in_file(&source.path))?;
    save(refined, view, &output)
}

fn needs_spline() -> Error {
    Error::new("only a Powell-Sabin spline through data is subdivided this way; use --scheme powell-sabin")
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
    model.spline().ok_or_else(needs_spline)?;
    let table = convergence(&model.levels, last, progress)?;
    output::print_or_save(output, |out| io::convergence::write(&table, out))
}
