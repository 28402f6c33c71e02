//! `drape measure`

use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;

use super::arguments::Measure;
use super::files::load;
use super::output;
use crate::core::base::error::Result;
use crate::core::base::note::Note;
use crate::core::base::progress::Progress;
use crate::core::surface::measure::Measures;
use crate::document::units::Units;
use crate::io::Source;
use crate::io::formats::Format;
use crate::model::Model;

#[derive(Serialize)]
struct Json {
    #[serde(flatten)]
    measures: Measures,
    units: Option<Units>,
}

pub(super) fn run(Measure { base, json, input }: Measure, progress: &Progress) -> Result<()> {
    let source: Source = input.source();
    let (model, _) = load(&source, progress)?;
    let measures: Measures = match base.to_str().and_then(|text| text.parse().ok()) {
        Some(level) => model.measure(level, progress)?,
        None => against_file(&model, &source, &base, progress)?,
    };
    output::print(|out| if json { write_json(&model, measures, out) } else { write_text(&model, &measures, out) })
}

fn against_file(model: &Model, source: &Source, path: &Path, progress: &Progress) -> Result<Measures> {
    let (base, _) = load(&Source::new(path), progress)?;
    let has_options: bool = *source != Source::new(&source.path);
    if has_options && Format::of(path) != Some(Format::Document) {
        let text = "the options do not apply to the base; to give it some, save it with `drape fit` first";
        output::notes(path, &[Note::new(text)]);
    }
    let measures: Measures = model.measure_against(&base, progress).map_err(|error| error.in_file(path))?;
    output::notes(path, measures.note().map(Note::new).as_slice());
    Ok(measures)
}

fn write_json(model: &Model, measures: Measures, out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer(&mut *out, &Json { measures, units: model.units() })?;
    writeln!(out)
}

fn write_text(model: &Model, measures: &Measures, out: &mut dyn Write) -> io::Result<()> {
    for (name, value) in model.measures_in_words(measures) {
        writeln!(out, "{name:<18}{value}")?;
    }
    Ok(())
}
