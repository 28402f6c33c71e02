//! `drape eval`

use std::path::Path;

use glam::DVec2;
use rayon::prelude::*;

use super::arguments::Eval;
use super::{load, output};
use crate::core::base::error::{Result, ensure};
use crate::core::base::number::Exact;
use crate::core::base::progress::Progress;
use crate::core::surface::Surface;
use crate::core::surface::grid::Nodes;
use crate::io::grid::GridFormat;
use crate::io::table::{Columns, Table};
use crate::io::{Source, read_text};

const HEADER: &str = "x,y,z,dzdx,dzdy";

pub(super) fn run(Eval { at, point, grid, cell, output, input }: Eval, progress: &Progress) -> Result<()> {
    let (source, output) = (input.source(), output.as_deref());
    if let Some(points) = at {
        return at_points(&source, &points, output, progress);
    }
    if let Some(point) = point {
        let model = load(&source, progress)?.0;
        let answer = match model.content.nets().filter(|nets| nets.dimension() != 2) {
            Some(nets) => super::make::evaluate(&nets.simplices[0], &point)?,
            None => {
                ensure!(point.len() == 2, BadOption, "--point needs 2 coordinates for a surface");
                format!("{HEADER}\n{}", row(&model.surface, DVec2::from_slice(&point)))
            }
        };
        return output::print_or_save(output, |out| out.write_all(answer.as_bytes()));
    }
    let format = output.map_or(Ok(GridFormat::Csv), GridFormat::of)?;
    if let Some(counts) = grid {
        Nodes::check_size(DVec2::from(counts.map(|count| count as f64)))?;
    }
    let surface = load(&source, progress)?.0.height_field()?.clone();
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

fn at_points(source: &Source, points: &Path, output: Option<&Path>, progress: &Progress) -> Result<()> {
    let columns = Columns { decimal: source.columns.decimal, ..Columns::default() };
    let points = read_text(points)
        .and_then(|text| Table::new(&text, 2, &columns)?.points())
        .map_err(|error| error.in_file(points))?;
    let surface = load(source, progress)?.0.height_field()?.clone();
    progress.stage("Evaluating", 0.8)?;
    output::print_or_save(output, |out| {
        writeln!(out, "{HEADER}")?;
        points.chunks(1 << 16).try_for_each(|batch| {
            out.write_all(batch.par_iter().map(|&point| row(&surface, point)).collect::<String>().as_bytes())
        })
    })
}

fn row(surface: &Surface, point: DVec2) -> String {
    let (z, slope) = surface.sample(point).map_or((f64::NAN, DVec2::NAN), |sample| (sample.z, sample.gradient));
    format!("{},{},{},{},{}\n", Exact(point.x), Exact(point.y), Exact(z), Exact(slope.x), Exact(slope.y))
}
