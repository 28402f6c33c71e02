//! `drape eval`

use std::path::Path;

use glam::DVec2;
use rayon::prelude::*;

use super::arguments::Eval;
use super::files::load;
use super::output;
use crate::core::base::error::{Remedy, Result, ensure};
use crate::core::base::number::Exact;
use crate::core::base::progress::Progress;
use crate::core::bezier::simplex::{BezierSimplex, standard_vertices};
use crate::core::surface::Surface;
use crate::core::surface::grid::Nodes;
use crate::io::grid::GridFormat;
use crate::io::table::{Columns, Table};
use crate::io::{Source, read_text};

const HEADER: &str = "x,y,z,dzdx,dzdy";
/// Rows that are worked out before any is written: enough to keep all cores busy, in a few megabytes.
const BATCH: usize = 1 << 16;

pub(super) fn run(Eval { at, point, grid, cell, output, input }: Eval, progress: &Progress) -> Result<()> {
    let source = input.source();
    let output = output.as_deref();
    if let Some(points) = at {
        return at_points(&source, &points, output, progress);
    }
    if let Some(point) = point {
        return at_one_point(&source, &point, output, progress);
    }
    // What is wrong with the request is said before the data are read.
    let format = output.map_or(Ok(GridFormat::Csv), GridFormat::of)?;
    if let Some([columns, rows]) = grid {
        Nodes::check_size(DVec2::new(columns as f64, rows as f64))?;
    }
    let surface = load_surface(&source, progress)?;
    let nodes = match cell {
        Some(cell) => Nodes::spaced(surface.bounds(), cell)?,
        None => Nodes::spanning(surface.bounds(), grid.unwrap_or_default())?,
    };
    let grid = surface.grid_on(nodes, progress)?;
    match output {
        Some(path) => format.save(&grid, path),
        None => output::print(|out| format.write(&grid, out)),
    }
}

/// Lets go of the rest of the model, which on large data is most of the memory.
fn load_surface(source: &Source, progress: &Progress) -> Result<Surface> {
    let (model, _) = load(source, progress)?;
    model.height_field().cloned().map_err(|error| error.with_remedy(Remedy::EvaluateAtPoint))
}

fn at_points(source: &Source, file: &Path, output: Option<&Path>, progress: &Progress) -> Result<()> {
    let points = read_points(file, source).map_err(|error| error.in_file(file))?;
    let surface = load_surface(source, progress)?;
    progress.stage("Evaluating", 0.8)?;
    output::print_or_save(output, |out| {
        writeln!(out, "{HEADER}")?;
        for batch in points.chunks(BATCH) {
            let rows: String = batch.par_iter().map(|&point| row(&surface, point)).collect();
            out.write_all(rows.as_bytes())?;
        }
        Ok(())
    })
}

fn read_points(file: &Path, source: &Source) -> Result<Vec<DVec2>> {
    let columns = Columns { decimal: source.columns.decimal, ..Columns::default() };
    Table::new(&read_text(file)?, 2, &columns)?.points()
}

fn at_one_point(source: &Source, point: &[f64], output: Option<&Path>, progress: &Progress) -> Result<()> {
    let (model, _) = load(source, progress)?;
    let answer = match model.content.nets() {
        Some(nets) if nets.dimension() != 2 => simplex_table(&nets.simplices[0], point)?,
        _ => {
            ensure!(point.len() == 2, BadOption, "--point needs 2 coordinates for a surface");
            format!("{HEADER}\n{}", row(&model.surface, DVec2::from_slice(point)))
        }
    };
    output::print_or_save(output, |out| out.write_all(answer.as_bytes()))
}

fn row(surface: &Surface, point: DVec2) -> String {
    let (z, slope) = match surface.sample(point) {
        Some(sample) => (sample.z, sample.gradient),
        None => (f64::NAN, DVec2::NAN),
    };
    format!("{},{},{},{},{}\n", Exact(point.x), Exact(point.y), Exact(z), Exact(slope.x), Exact(slope.y))
}

/// A header and one row: the point, the value, and the derivative along each axis.
fn simplex_table(simplex: &BezierSimplex, point: &[f64]) -> Result<String> {
    let dimension = simplex.dimension();
    ensure!(point.len() == dimension, BadOption, "--point needs {dimension} coordinates for this simplex");
    let mut values = vec![simplex.value(point).unwrap_or(f64::NAN)];
    for axis in &standard_vertices(dimension)[1..] {
        values.push(simplex.derivative(axis)?.value(point).unwrap_or(f64::NAN));
    }
    let names = |prefix: &str| (1..=dimension).map(|axis| format!("{prefix}{axis}")).collect::<Vec<_>>().join(",");
    Ok(format!("{},z,{}\n{},{}\n", names("x"), names("dzdx"), output::numbers(point), output::numbers(&values)))
}
