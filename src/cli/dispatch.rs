//! Reads the command line and runs the command that it names.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use super::arguments::{Arguments, Command};
use super::files::{load, save};
use super::{advice, check, eval, make, measure, output, progress_bar, refine};
use crate::core::base::error::{Result, ensure};
use crate::core::base::progress::Progress;
use crate::document::examples;
use crate::io::Source;
use crate::io::disk;
use crate::io::export::ExportOptions;
use crate::io::formats::Format;

/// The exit status of every refusal. Those around it belong to verdicts.
const BAD_INPUT: u8 = 2;

/// `window` opens the window on a source, or on an example.
pub(crate) fn run(window: fn(Option<Source>) -> Result<()>) -> ExitCode {
    let Arguments { command, file, reading } = Arguments::parse();
    let outcome = match command {
        Some(command) => progress_bar::during(|progress| execute(command, progress)),
        None => window(file.map(|file| reading.source(file))).map(|()| ExitCode::SUCCESS),
    };
    match outcome {
        Ok(status) => status,
        Err(error) => {
            output::message(&format!("error: {}", advice::explain(&error)));
            ExitCode::from(BAD_INPUT)
        }
    }
}

fn execute(command: Command, progress: &Progress) -> Result<ExitCode> {
    match command {
        Command::Fit { input, output } => fit(&input.source(), &output, progress)?,
        Command::Eval(arguments) => eval::run(arguments, progress)?,
        Command::Check(arguments) => return check::run(arguments, progress),
        Command::Measure(arguments) => measure::run(arguments, progress)?,
        Command::Refine(arguments) => refine::run(arguments, progress)?,
        Command::Converge { levels, half_steps, output, input } => {
            refine::converge(&input.source(), levels, half_steps, output.as_deref(), progress)?
        }
        Command::Export { output, options, input } => export(input.source(), options.into(), &output, progress)?,
        #[cfg(feature = "gui")]
        Command::Render(arguments) => super::render::run(arguments, progress)?,
        #[cfg(not(feature = "gui"))]
        Command::Render(_) => return Err(without_gui("`drape render`")),
        Command::Net(arguments) => make::net(arguments, progress)?,
        Command::Box(arguments) => make::box_spline(arguments, progress)?,
        Command::Completions { shell } => print_completions(shell)?,
        Command::Examples => output::print(list_examples)?,
    }
    Ok(ExitCode::SUCCESS)
}

#[cfg(not(feature = "gui"))]
pub(crate) fn without_gui(what: &str) -> crate::Error {
    let message =
        format!("{what} needs the `gui` feature, which this build lacks; `drape --help` lists the other commands");
    crate::Error::new(crate::ErrorKind::Unsupported, message)
}

fn fit(source: &Source, output: &Path, progress: &Progress) -> Result<()> {
    let is_document = Format::of(output) == Some(Format::Document);
    ensure!(is_document, BadOption, "{}: a document's name must end in .drape", output.display());
    let (model, view) = load(source, progress)?;
    save(model, view, output)
}

fn export(mut source: Source, mut options: ExportOptions, output: &Path, progress: &Progress) -> Result<()> {
    ensure!(options.control_triangles || options.level.is_none(), BadOption, "--level is for --control-triangles");
    options.check(output)?;
    // The units go to the export and not to the document, so that nets can have them too.
    options.units = source.overrides.units.take();
    let (model, view) = load(&source, progress)?;
    let title = source.path.file_name().unwrap_or_default().to_string_lossy();
    let file = options.prepare(&model, &view, &title, output, progress)?;
    output::notes(output, &disk::write(output, |out| file.write(out))?);
    Ok(())
}

fn print_completions(shell: clap_complete::Shell) -> Result<()> {
    // The generator panics on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "drape", &mut script);
    output::print(|out| out.write_all(&script))
}

fn list_examples(out: &mut dyn Write) -> io::Result<()> {
    for example in examples::all() {
        writeln!(out, "example:{:<22}{}", example.name, example.title)?;
    }
    Ok(())
}
