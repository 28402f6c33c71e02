//! `drape refine` and `drape converge`

use std::path::Path;

use glam::DVec2;

use super::arguments::{Refine, Refinement};
use super::files::{load, save};
use super::output;
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::progress::Progress;
use crate::core::scheme::powell_sabin::{Omega, Step};
use crate::core::verdict::quadratic_cuts;
use crate::document::Content;
use crate::document::box_spline::BoxSpline;
use crate::document::nets::Nets;
use crate::io::{self, Source};
use crate::model::Model;
use crate::model::box_study::box_study;
use crate::model::convergence::{Rows, convergence};
use crate::model::net_study::study;

pub(super) fn run(Refine { how, omega, output, input }: Refine, progress: &Progress) -> Result<()> {
    ensure!(omega.is_none() || how.triadic.is_some(), BadOption, "--omega is for --triadic");
    let source = input.source();
    let (mut model, view) = load(&source, progress)?;
    let in_source = |error: Error| error.in_file(&source.path);
    if let Some(omega) = omega {
        let content = model.with_omega(Omega(omega)).map_err(in_source)?;
        model = Model::build(&content, Some(&model), progress).map_err(in_source)?;
        if let Some(count) = model.hexagon_count() {
            output::message(&format!("From level {}: {}", model.level(), count.summary()));
        }
    }
    let content = refined(&model, how).map_err(in_source)?;
    save(Model::build(&content, Some(&model), progress).map_err(in_source)?, view, &output)
}

fn refined(model: &Model, how: Refinement) -> Result<Content> {
    if let Some(count) = how.triadic {
        return model.subdivided(Step::Triadic, count);
    }
    if let Some(count) = how.dyadic {
        return model.subdivided(Step::Dyadic, count);
    }
    let nets = match model.content() {
        Content::BoxSpline(spline) => return refined_box_spline(spline, how.uniform).map(Content::BoxSpline),
        Content::Nets(nets) => nets.clone(),
        Content::Scattered(_) => Nets::of_surface(model.surface())?,
    };
    refined_nets(nets, how).map(Content::Nets)
}

fn refined_box_spline(spline: &BoxSpline, parts: Option<usize>) -> Result<BoxSpline> {
    let Some(parts) = parts else {
        return Err(Error::new(ErrorKind::Unsupported, "a box spline is refined with --uniform"));
    };
    Ok(BoxSpline { factor: spline.factor.saturating_mul(parts), ..spline.clone() })
}

fn refined_nets(nets: Nets, how: Refinement) -> Result<Nets> {
    if let Some(parts) = how.uniform {
        return Ok(Nets { uniform: nets.uniform.saturating_mul(parts), ..nets });
    }
    if let Some(degrees) = how.elevate {
        return Ok(Nets { elevate: nets.elevate.saturating_add(degrees), ..nets });
    }
    if let Some(rounds) = how.fan {
        return nets.cut(|patch| quadratic_cuts::fan(patch, rounds));
    }
    if let Some(point) = how.split_at {
        ensure!(point.len() == 2, BadOption, "--split-at takes a point, such as 0.3,0.2");
        return nets.split_at(DVec2::from_slice(&point));
    }
    nets.cut(quadratic_cuts::convex_split)
}

pub(super) fn converge(
    source: &Source,
    last: Option<usize>,
    half_steps: bool,
    output: Option<&Path>,
    progress: &Progress,
) -> Result<()> {
    let (model, _) = load(source, progress)?;
    if half_steps {
        model.require_spline()?;
    }
    if let Some(spline) = model.content().box_spline() {
        let stages = box_study(spline, progress)?;
        return output::print_or_save(output, |out| io::convergence::write_box_study(&stages, last, out));
    }
    if let Some(nets) = model.content().nets() {
        let study = study(nets, progress)?;
        output::message(&study.summary(["U", "E"]));
        return output::print_or_save(output, |out| io::convergence::write_study(&study, last, out));
    }
    model.require_spline()?;
    let rows = if half_steps { Rows::WithHalves } else { Rows::Whole };
    let table = convergence(&model, last, rows, progress)?;
    output::print_or_save(output, |out| io::convergence::write(&table, out))
}
