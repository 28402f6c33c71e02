//! `drape net` and `drape box`, which make documents for the lab, and the commands on a simplex that is no triangle.

use std::process::ExitCode;

use serde_json::json;

use super::arguments::{BoxArguments, NetArguments};
use super::{output, save};
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::number::Exact;
use crate::core::base::progress::Progress;
use crate::core::bezier::simplex::{BezierSimplex, check_size, standard_vertices};
use crate::core::verdict::simplex::Judgement;
use crate::core::verdict::{Property, Question, Verdict};
use crate::document::Content;
use crate::document::box_spline::BoxSpline;
use crate::document::nets::Nets;
use crate::document::view::View;
use crate::model::Model;

pub(super) fn net(
    NetArguments { dimension, degree, formula, ordinates, ordering, output }: NetArguments,
    progress: &Progress,
) -> Result<()> {
    check_size(dimension, degree, 1.0)?;
    ensure!(ordering == 1 || dimension == 3, Unsupported, "only a tetrahedron has a choice of orderings");
    let nets = match formula {
        Some(formula) => Nets::bernstein(vec![standard_vertices(dimension)], degree, &formula)?,
        None => {
            Nets::new(vec![BezierSimplex::new(standard_vertices(dimension), degree, ordinates.unwrap_or_default())?])
        }
    };
    let model = Model::build(&Content::Nets(Nets { ordering: usize::from(ordering) - 1, ..nets }), None, progress)?;
    model.notes().iter().for_each(|note| output::note(&output, note));
    save(model, View::for_nets(Property::NetConvex), &output)
}

pub(super) fn box_spline(
    BoxArguments { formula, size, multiplicities, factor, output }: BoxArguments,
    progress: &Progress,
) -> Result<()> {
    let multiplicities = multiplicities
        .try_into()
        .map_err(|_| Error::new(ErrorKind::BadOption, "--multiplicities takes three numbers, such as 2,2,2"))?;
    let spline = BoxSpline { multiplicities, factor, ..BoxSpline::sampled(size, &formula)? };
    save(Model::build(&Content::BoxSpline(spline), None, progress)?, View::for_nets(Property::Convex), &output)
}

fn list(numbers: &[f64]) -> String {
    numbers.iter().map(|&x| Exact(x).to_string()).collect::<Vec<_>>().join(",")
}

pub(super) fn check(
    parts: &[BezierSimplex],
    question: &Question,
    as_json: bool,
    progress: &Progress,
) -> Result<ExitCode> {
    let property = question.property;
    let judge = |part: &BezierSimplex| progress.stage("Proving", 0.8).and_then(|()| part.judge(question));
    let judgements: Vec<Judgement> = parts.iter().map(judge).collect::<Result<_>>()?;
    let verdict = judgements.iter().map(|own| own.verdict).max().unwrap_or(Verdict::Proven);
    let count = |verdict: Verdict| judgements.iter().filter(|own| own.verdict == verdict).count();
    let mut witnesses =
        judgements.iter().enumerate().filter_map(|(simplex, own)| Some((simplex, own.witness.as_ref()?)));
    output::print(|out| {
        if as_json {
            let witnesses: Vec<_> = witnesses.map(|(simplex, own)| json!({"simplex": simplex, "point": own.point, "value": own.value, "direction": own.direction})).collect();
            let (proven, violated, undecided) =
                (count(Verdict::Proven), count(Verdict::Violated), count(Verdict::Undecided));
            let report = json!({"property": property, "verdict": verdict, "dimension": parts[0].dimension(), "simplices": parts.len(),
                "proven": proven, "violated": violated, "undecided": undecided, "witnesses": witnesses});
            return writeln!(out, "{report}");
        }
        writeln!(out, "{}: {verdict} in {} of {} simplices", property.title(), count(verdict), parts.len())?;
        witnesses.next().map_or(Ok(()), |(simplex, own)| {
            writeln!(out, "  simplex {simplex}: {} at {}", Exact(own.value), list(&own.point))
        })
    })?;
    Ok(verdict.code().into())
}

/// One row: the point, the value, and the derivative along each axis.
pub(super) fn evaluate(simplex: &BezierSimplex, point: &[f64]) -> Result<String> {
    let m = simplex.dimension();
    ensure!(point.len() == m, BadOption, "--point needs {m} coordinates for this simplex");
    let slopes = standard_vertices(m)[1..]
        .iter()
        .map(|axis| Ok(simplex.derivative(axis)?.value(point)))
        .collect::<Result<Vec<_>>>()?;
    let values: Vec<f64> =
        std::iter::once(simplex.value(point)).chain(slopes).map(|value| value.unwrap_or(f64::NAN)).collect();
    let names = |prefix: &str| (1..=m).map(|axis| format!("{prefix}{axis}")).collect::<Vec<_>>().join(",");
    Ok(format!("{},z,{}\n{},{}\n", names("x"), names("dzdx"), list(point), list(&values)))
}
