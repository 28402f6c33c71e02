//! `drape eval`

use std::borrow::Borrow;
use std::io::{self, Write};
use std::path::Path;

use glam::DVec2;
use rayon::prelude::*;

use super::arguments::Eval;
use super::files::load;
use super::output;
use crate::core::base::date_spelling;
use crate::core::base::error::{Error, ErrorKind, Remedy, Result, ensure};
use crate::core::base::note::Note;
use crate::core::base::progress::Progress;
use crate::core::bezier::simplex::{BezierSimplex, standard_vertices};
use crate::core::surface::Surface;
use crate::core::surface::beyond::{Extended, Outside};
use crate::core::surface::grid::{Nodes, PROGRESS_GRIDDING};
use crate::io::disk::{self, Disk};
use crate::io::formats::Format;
use crate::io::grid::{GridFormat, npy_size, stream_npy, write_npy_header, write_npy_values};
use crate::io::table::{Columns, Table, typed_coordinate};
use crate::io::{Files, Source};

const COLUMNS: [&str; 5] = ["x", "y", "z", "dzdx", "dzdy"];
/// Rows that are worked out before any is written: enough to keep all cores busy, in a few megabytes.
const BATCH: usize = 1 << 16;
/// Where the progress bar stands while a finished grid is written.
const PROGRESS_WRITING: f32 = 0.9;
/// Just under the largest block after which glibc's allocator adapts, as mallopt(3) describes.
const LARGE_BLOCK_BYTES: usize = 31 << 20;

pub(super) fn run(arguments: Eval, progress: &Progress) -> Result<()> {
    let Eval { at, point, grid, cell, extent, outside, output, input } = arguments;
    prepare_process();
    let source = input.source();
    let output = output.as_deref();
    let coordinates = |typed: Vec<String>| -> Result<Vec<f64>> {
        typed.iter().map(|text| typed_coordinate(text, source.columns.dates)).collect()
    };
    let point: Option<Vec<f64>> = point.map(coordinates).transpose()?;
    let extent: Option<Vec<f64>> = extent.map(coordinates).transpose()?;
    if let Some(note) = outside.note() {
        output::notes(&source.path, &[Note::new(note)]);
    }
    if let Some(points) = at {
        return at_points(&source, &points, outside, output, progress);
    }
    if let Some(point) = point {
        return at_one_point(&source, &point, outside, output, progress);
    }
    // What is wrong with the request is said before the data are read.
    let format = match output {
        Some(path) if path.extension().is_some() || !disk::is_stream(path) => GridFormat::of(path)?,
        _ => GridFormat::Csv,
    };
    if let Some([columns, rows]) = grid {
        Nodes::check_size(DVec2::new(columns as f64, rows as f64))?;
    }
    let extent = extent.as_deref().map(Nodes::extent).transpose()?;
    let (surface, _) = load_surface(&source, progress)?;
    let bounds = extent.unwrap_or_else(|| surface.bounds());
    if extent.is_some() && !bounds.overlaps(surface.bounds()) {
        output::notes(&source.path, &[Note::new("the extent lies wholly beyond the domain; its order is X0,X1,Y0,Y1")]);
    }
    let nodes = match cell {
        Some(cell) => Nodes::spaced(bounds, cell)?,
        None => Nodes::spanning(bounds, grid.unwrap_or_default())?,
    };
    if let (GridFormat::Npy, Some(path), Outside::Nan) = (format, output, outside) {
        progress.stage("Gridding and writing", PROGRESS_GRIDDING)?;
        return disk::write_sized(path, npy_size(nodes), |out| stream_npy(&surface, nodes, out));
    }
    let grid = Extended::new(&surface, outside).grid_on(nodes, progress)?;
    progress.stage("Writing", PROGRESS_WRITING)?;
    output::print_or_save(output, |out| format.write(&grid, out))
}

/// Spares a short run the time that it would spend in the kernel. Neither step changes a result.
fn prepare_process() {
    // As one of the workers, this thread need not be woken after each parallel step. A pool that exists serves too.
    let _ = rayon::ThreadPoolBuilder::new().use_current_thread().build_global();
    // Once it has freed a large block, glibc reuses smaller ones and does not ask for fresh pages each time.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(LARGE_BLOCK_BYTES)));
}

/// Lets go of the rest of the model, which on large data is most of the memory. Also says which axes are dates.
fn load_surface(source: &Source, progress: &Progress) -> Result<(Surface, [bool; 3])> {
    let (model, _) = load(source, progress)?;
    let surface = model.height_field().map_err(|error| error.with_remedy(Remedy::EvaluateAtPoint))?;
    Ok((surface.clone(), model.content().dates()))
}

fn at_points(source: &Source, file: &Path, outside: Outside, output: Option<&Path>, progress: &Progress) -> Result<()> {
    let format = RowFormat::of(output)?;
    let text: String = Disk.read_text(file).map_err(|error| error.in_file(file))?;
    let (surface, dates) = load_surface(source, progress)?;
    let points = read_points(file, &text, source, dates).map_err(|error| error.in_file(file))?;
    drop(text);
    let surface = Extended::new(&surface, outside);
    progress.stage("Evaluating", 0.8)?;
    output::print_or_save(output, |out| {
        format.write_header(&COLUMNS, points.len(), out)?;
        for batch in points.chunks(BATCH) {
            let rows: Vec<[f64; COLUMNS.len()]> = batch.par_iter().map(|&point| row(&surface, point)).collect();
            format.write_rows(rows.as_flattened(), COLUMNS.len(), out)?;
        }
        Ok(())
    })
}

/// `dates` says which of the surface's axes are dates.
fn read_points(file: &Path, text: &str, source: &Source, dates: [bool; 3]) -> Result<Vec<DVec2>> {
    let Columns { decimal, dates: order, .. } = source.columns;
    let columns = Columns { decimal, dates: order, prefers_dates: dates[0] || dates[1], ..Columns::default() };
    let table = Table::new(text, 2, &columns)?;
    output::notes(file, table.note_on_plan().as_slice());
    let mut points: Vec<DVec2> = table.points()?;
    if dates[0] != dates[1] && table.dates()[..2] == [dates[1], dates[0]] {
        let axis: &str = if dates[0] { "x" } else { "y" };
        output::notes(
            file,
            &[Note::new(format!("read the dates as {axis}, since that is where the surface has them"))],
        );
        for point in &mut points {
            *point = DVec2::new(point.y, point.x);
        }
    }
    Ok(points.into_iter().map(|point| with_digits_as_dates(point, dates)).collect())
}

/// On an axis of dates, 20240301 is a date and no count of days.
fn with_digits_as_dates(mut point: DVec2, dates: [bool; 3]) -> DVec2 {
    for axis in (0..2).filter(|&axis| dates[axis]) {
        point[axis] = date_spelling::of_digits(point[axis]).unwrap_or(point[axis]);
    }
    point
}

fn at_one_point(
    source: &Source,
    point: &[f64],
    outside: Outside,
    output: Option<&Path>,
    progress: &Progress,
) -> Result<()> {
    let format = RowFormat::of(output)?;
    let (model, _) = load(source, progress)?;
    let (names, values): (Vec<String>, Vec<f64>) = match model.content().nets() {
        Some(nets) if nets.dimension() != 2 => {
            ensure!(outside == Outside::Nan, BadOption, "--outside is for surfaces");
            (simplex_columns(point.len()), simplex_row(&nets.simplices[0], point)?)
        }
        _ => {
            ensure!(point.len() == 2, BadOption, "--point needs 2 coordinates for a surface");
            (
                COLUMNS.map(str::to_owned).into(),
                row(
                    &Extended::new(model.surface(), outside),
                    with_digits_as_dates(DVec2::from_slice(point), model.content().dates()),
                )
                .into(),
            )
        }
    };
    output::print_or_save(output, |out| {
        format.write_header(&names, 1, out)?;
        format.write_rows(&values, names.len(), out)
    })
}

fn row(surface: &Extended<'_>, point: DVec2) -> [f64; COLUMNS.len()] {
    match surface.tangent(point) {
        Some(sample) => [point.x, point.y, sample.z, sample.gradient.x, sample.gradient.y],
        None => [point.x, point.y, f64::NAN, f64::NAN, f64::NAN],
    }
}

fn simplex_columns(dimension: usize) -> Vec<String> {
    let mut names: Vec<String> = (1..=dimension).map(|axis| format!("x{axis}")).collect();
    names.push("z".to_owned());
    names.extend((1..=dimension).map(|axis| format!("dzdx{axis}")));
    names
}

/// The point, the value, and the derivative along each axis.
fn simplex_row(simplex: &BezierSimplex, point: &[f64]) -> Result<Vec<f64>> {
    let dimension = simplex.dimension();
    ensure!(point.len() == dimension, BadOption, "--point needs {dimension} coordinates for this simplex");
    let mut values = point.to_vec();
    values.push(simplex.value(point).unwrap_or(f64::NAN));
    for axis in &standard_vertices(dimension)[1..] {
        values.push(simplex.derivative(axis)?.value(point).unwrap_or(f64::NAN));
    }
    Ok(values)
}

/// How values at points are written.
#[derive(Clone, Copy)]
enum RowFormat {
    Csv,
    Npy,
}

impl RowFormat {
    /// CSV, unless the ending names a format that is no text table.
    fn of(output: Option<&Path>) -> Result<Self> {
        let Some(path) = output else { return Ok(Self::Csv) };
        match Format::of(path) {
            None | Some(Format::Csv | Format::Text) => Ok(Self::Csv),
            Some(Format::Npy) => Ok(Self::Npy),
            Some(_) => {
                Err(Error::new(ErrorKind::BadOption, "values at points are written as .csv or .npy").in_file(path))
            }
        }
    }

    fn write_header(self, names: &[impl Borrow<str>], rows: usize, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Csv => writeln!(out, "{}", names.join(",")),
            Self::Npy => write_npy_header(rows, names.len(), out),
        }
    }

    fn write_rows(self, values: &[f64], columns: usize, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Csv => {
                let lines: String = values.par_chunks(columns).map(|row| output::numbers(row) + "\n").collect();
                out.write_all(lines.as_bytes())
            }
            Self::Npy => write_npy_values(values, out),
        }
    }
}
