//! `drape check`

use std::io::{self, Write};
use std::process::ExitCode;

use serde::Serialize;

use super::arguments::Check;
use super::{load, output};
use crate::core::base::error::{Result, ensure};
use crate::core::base::number::{Exact, rounded};
use crate::core::base::progress::Progress;
use crate::core::verdict::{Property, Question, Report, Verdict, Witness};

#[derive(Serialize)]
struct Json<'a> {
    property: Property,
    verdict: Verdict,
    triangles: usize,
    proven: usize,
    violated: usize,
    undecided: usize,
    witnesses: &'a [Witness],
}

pub(super) fn run(Check { property, direction, json, input }: Check, progress: &Progress) -> Result<ExitCode> {
    let model = load(&input.source(), progress)?.0;
    let dimension = model.content.dimension();
    let direction = direction.unwrap_or_else(|| (0..dimension).map(|axis| f64::from(axis == 0)).collect());
    ensure!(direction.len() == dimension, BadOption, "--direction needs {dimension} coordinates");
    let question = Question::along(property, &direction)?;
    if let Some(lab) = model.net_facts.as_ref().filter(|_| dimension != 2) {
        return super::make::check(&lab.refined, &question, json, progress);
    }
    let report = model.surface.check_with(&question, progress)?;
    output::print(|out| if json { write_json(&report, out) } else { write_text(&report, out) })?;
    Ok(report.verdict().code().into())
}

fn write_json(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let json = Json {
        property: report.question.property,
        verdict: report.verdict(),
        triangles: report.verdicts().len(),
        proven: report.count(Verdict::Proven),
        violated: report.count(Verdict::Violated),
        undecided: report.count(Verdict::Undecided),
        witnesses: report.witnesses(),
    };
    serde_json::to_writer(&mut *out, &json)?;
    writeln!(out)
}

fn write_text(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    const SHOWN: usize = 10;
    writeln!(out, "{report}")?;
    let mut witnesses = report.witnesses().to_vec();
    witnesses.sort_by(|a, b| a.value.total_cmp(&b.value));
    for Witness { triangle, x, y, value, direction } in witnesses.iter().take(SHOWN) {
        let along =
            direction.map(|[x, y]| format!(" along ({}, {})", rounded(x, 4), rounded(y, 4))).unwrap_or_default();
        writeln!(out, "  triangle {triangle}: {} at ({}, {}){along}", rounded(*value, 4), Exact(*x), Exact(*y))?;
    }
    if witnesses.len() > SHOWN {
        writeln!(out, "  and {} more; --json lists them all", witnesses.len() - SHOWN)?;
    }
    Ok(())
}
