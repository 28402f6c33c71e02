//! The commands. Results go to stdout; messages and progress go to stderr.

mod advice;
mod arguments;
mod check;
mod choices;
mod eval;
mod make;
mod output;
mod progress_bar;
mod refine;
#[cfg(feature = "gui")]
mod render;

use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::progress::Progress;
use crate::document::Document;
use crate::document::examples;
use crate::document::view::View;
use crate::io;
use crate::io::Source;
use crate::io::export::ExportOptions;
use crate::model::Model;
use arguments::{Arguments, Command};

const BAD_INPUT: u8 = 2;

/// `window` opens the window on a source, or on an example.
pub(crate) fn run(window: fn(Option<Source>) -> Result<()>) -> ExitCode {
    let Arguments { command, file, reading } = Arguments::parse();
    let outcome = match command {
        Some(command) => progress_bar::during(|progress| execute(command, progress)),
        None => window(file.map(|file| reading.source(file))).map(|()| ExitCode::SUCCESS),
    };
    outcome.unwrap_or_else(|error| {
        output::message(&format!("error: {}", advice::explain(&error)));
        ExitCode::from(BAD_INPUT)
    })
}

fn execute(command: Command, progress: &Progress) -> Result<ExitCode> {
    match command {
        Command::Fit { input, output } => fit(&input.source(), &output, progress)?,
        Command::Eval(arguments) => eval::run(arguments, progress)?,
        Command::Check(arguments) => return check::run(arguments, progress),
        Command::Refine(arguments) => refine::run(arguments, progress)?,
        Command::Converge { levels, output, input } => {
            refine::converge(&input.source(), levels, output.as_deref(), progress)?
        }
        Command::Export { output, options, input } => export(&input.source(), &options, &output, progress)?,
        #[cfg(feature = "gui")]
        Command::Render(arguments) => render::run(arguments, progress)?,
        #[cfg(not(feature = "gui"))]
        Command::Render(_) => return Err(without_gui("`drape render`")),
        Command::Net(arguments) => make::net(arguments, progress)?,
        Command::Box(arguments) => make::box_spline(arguments, progress)?,
        Command::Completions { shell } => {
            // The generator panics on a closed pipe, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "drape", &mut script);
            output::print(|out| out.write_all(&script))?;
        }
        Command::Examples => output::print(|out| {
            examples::all().try_for_each(|example| writeln!(out, "example:{:<22}{}", example.name, example.title))
        })?,
    }
    Ok(ExitCode::SUCCESS)
}

#[cfg(not(feature = "gui"))]
pub(crate) fn without_gui(what: &str) -> Error {
    Error::new(
        ErrorKind::Unsupported,
        format!("{what} needs the `gui` feature, which this build lacks; `drape --help` lists the other commands"),
    )
}

/// Opens a source and builds its surface, telling the user what there is to know.
fn load(source: &Source, progress: &Progress) -> Result<(Model, View)> {
    let opened = source.open(progress)?;
    opened.notes.iter().for_each(|note| output::note(&source.path, note));
    let model =
        Model::build(&opened.document.content, None, progress).map_err(|error: Error| error.in_file(&source.path))?;
    model.notes().iter().for_each(|note| output::note(&source.path, note));
    Ok((model, opened.document.view))
}

fn fit(source: &Source, output: &Path, progress: &Progress) -> Result<()> {
    ensure!(io::extension(output) == "drape", BadOption, "{}: a document's name must end in .drape", output.display());
    let (model, view) = load(source, progress)?;
    save(model, view, output)
}

fn export(source: &Source, options: &ExportOptions, output: &Path, progress: &Progress) -> Result<()> {
    options.check(output)?;
    let (model, view) = load(source, progress)?;
    let title = source.path.file_name().unwrap_or_default().to_string_lossy();
    options.write(&model, &view, &title, output, progress)?.iter().for_each(|note| output::note(output, note));
    Ok(())
}

fn save(model: Model, view: View, output: &Path) -> Result<()> {
    match io::extension(output).as_str() {
        "drape" => io::document::save(&Document { content: model.content, view }, output),
        "bv" => io::bv::save(model.height_field()?, output),
        _ => Err(Error::new(ErrorKind::BadOption, "the result is written as .drape or .bv").in_file(output)),
    }
}
