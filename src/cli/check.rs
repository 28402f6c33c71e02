//! `drape check`

use std::io::{self, Write};
use std::process::ExitCode;

use serde::Serialize;

use super::arguments::Check;
use super::files::load;
use super::output;
use crate::core::base::error::{Result, ensure};
use crate::core::base::number::{Exact, rounded};
use crate::core::base::progress::Progress;
use crate::core::verdict::{Property, Question, Report, SimplexWitness, Verdict, Witness};

/// The witnesses that the plain report lists: few enough to keep the verdict on the screen.
const SHOWN: usize = 10;
/// The significant digits of their values.
const DIGITS: usize = 4;

/// The report as JSON, for triangles and for simplices.
#[derive(Serialize)]
struct Json<'a, W> {
    property: Property,
    verdict: Verdict,
    #[serde(flatten)]
    size: Size,
    proven: usize,
    violated: usize,
    undecided: usize,
    witnesses: &'a [W],
}

#[derive(Serialize)]
#[serde(untagged)]
enum Size {
    Surface { triangles: usize, area: f64, worst: Option<f64> },
    Simplex { dimension: usize, simplices: usize },
}

#[derive(Serialize)]
struct NumberedWitness {
    simplex: usize,
    #[serde(flatten)]
    witness: SimplexWitness,
}

impl<'a, W: Serialize> Json<'a, W> {
    fn new(property: Property, size: Size, verdicts: &[Verdict], witnesses: &'a [W]) -> Self {
        Self {
            property,
            verdict: worst(verdicts),
            size,
            proven: count(verdicts, Verdict::Proven),
            violated: count(verdicts, Verdict::Violated),
            undecided: count(verdicts, Verdict::Undecided),
            witnesses,
        }
    }

    fn print(&self) -> Result<()> {
        output::print(|out| {
            serde_json::to_writer(&mut *out, self)?;
            writeln!(out)
        })
    }
}

fn worst(verdicts: &[Verdict]) -> Verdict {
    verdicts.iter().copied().max().unwrap_or(Verdict::Proven)
}

fn count(verdicts: &[Verdict], wanted: Verdict) -> usize {
    verdicts.iter().filter(|&&verdict| verdict == wanted).count()
}

pub(super) fn run(Check { property, direction, json, input }: Check, progress: &Progress) -> Result<ExitCode> {
    let (model, _) = load(&input.source(), progress)?;
    let dimension = model.content().dimension();
    let question = match direction {
        Some(direction) => {
            ensure!(direction.len() == dimension, BadOption, "--direction needs {dimension} coordinates");
            if !property.takes_direction() {
                output::message(&format!("note: the property {property} has no direction, so --direction is not used"));
            }
            Question::along(property, &direction)?
        }
        None => Question::new(property),
    };
    let verdict = match model.content().nets() {
        Some(nets) if dimension != 2 => {
            let judgements = nets.simplices[0].judge_parts(model.refined_nets(), &question, progress)?;
            print_simplices(judgements, property, dimension, json)?
        }
        _ => print_report(&model.surface().check_with(&question, progress)?, json)?,
    };
    Ok(verdict.code().into())
}

fn print_report(report: &Report, as_json: bool) -> Result<Verdict> {
    if as_json {
        let size = Size::Surface { triangles: report.verdicts().len(), area: report.area(), worst: report.worst() };
        Json::new(report.property(), size, report.verdicts(), report.witnesses()).print()?;
    } else {
        output::print(|out| write_text(report, out))?;
    }
    Ok(report.verdict())
}

fn write_text(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{report}")?;
    if let Some(severity) = report.severity_text() {
        writeln!(out, "  fails on {severity}")?;
    }
    let witnesses = report.worst_witnesses();
    for Witness { triangle, x, y, value, direction, .. } in witnesses.iter().take(SHOWN) {
        write!(out, "  triangle {triangle}: {} at ({}, {})", rounded(*value, DIGITS), Exact(*x), Exact(*y))?;
        if let Some([dx, dy]) = direction {
            write!(out, " along ({}, {})", rounded(*dx, DIGITS), rounded(*dy, DIGITS))?;
        }
        writeln!(out)?;
    }
    if witnesses.len() > SHOWN {
        writeln!(out, "  and {} more; --json lists them all", witnesses.len() - SHOWN)?;
    }
    Ok(())
}

fn print_simplices(
    judgements: Vec<(Verdict, Option<SimplexWitness>)>,
    property: Property,
    dimension: usize,
    as_json: bool,
) -> Result<Verdict> {
    let mut verdicts = Vec::new();
    let mut witnesses = Vec::new();
    for (simplex, (verdict, witness)) in judgements.into_iter().enumerate() {
        verdicts.push(verdict);
        if let Some(witness) = witness {
            witnesses.push(NumberedWitness { simplex, witness });
        }
    }
    let verdict = worst(&verdicts);
    if as_json {
        let size = Size::Simplex { dimension, simplices: verdicts.len() };
        Json::new(property, size, &verdicts, &witnesses).print()?;
        return Ok(verdict);
    }
    output::print(|out| {
        let title = property.title();
        writeln!(out, "{title}: {verdict} in {} of {} simplices", count(&verdicts, verdict), verdicts.len())?;
        if let Some(NumberedWitness { simplex, witness }) =
            witnesses.iter().max_by(|a, b| a.witness.value.abs().total_cmp(&b.witness.value.abs()))
        {
            writeln!(out, "  simplex {simplex}: {} at {}", Exact(witness.value), output::numbers(&witness.point))?;
        }
        Ok(())
    })?;
    Ok(verdict)
}
