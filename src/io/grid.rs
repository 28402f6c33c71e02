//! Grids as CSV, NumPy `.npy` and ESRI `.asc`.

use std::io::{self, Write};
use std::path::Path;

use super::{atomic, extension};
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::number::Exact;
use crate::core::surface::grid::Grid;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GridFormat {
    Csv,
    Npy,
    Asc,
}

impl GridFormat {
    pub fn of(path: &Path) -> Result<Self> {
        match extension(path).as_str() {
            "csv" => Ok(Self::Csv),
            "npy" => Ok(Self::Npy),
            "asc" => Ok(Self::Asc),
            _ => Err(Error::new(ErrorKind::BadOption, "a grid is written as .csv, .npy or .asc").in_file(path)),
        }
    }

    pub fn save(self, grid: &Grid, path: &Path) -> Result<()> {
        atomic::write(path, |out| self.write(grid, out))
    }

    pub fn write(self, grid: &Grid, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Csv => write_csv(grid, out),
            Self::Npy => write_npy(grid, out),
            Self::Asc => write_asc(grid, out),
        }
    }
}

fn write_csv(grid: &Grid, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "x,y,z")?;
    let xs: Vec<String> =
        (0..grid.shape()[0]).map(|column| Exact(grid.nodes.coordinate(0, column)).to_string()).collect();
    for (row, values) in grid.values().chunks(xs.len()).enumerate() {
        let y = Exact(grid.nodes.coordinate(1, row)).to_string();
        xs.iter().zip(values).try_for_each(|(x, &z)| writeln!(out, "{x},{y},{}", Exact(z)))?;
    }
    Ok(())
}

fn write_npy(grid: &Grid, out: &mut dyn Write) -> io::Result<()> {
    // With the ten bytes before it, the header fills a multiple of 64.
    const HEADER: usize = 118;
    let [nx, ny] = grid.shape();
    out.write_all(b"\x93NUMPY\x01\x00")?;
    out.write_all(&(HEADER as u16).to_le_bytes())?;
    writeln!(out, "{:1$}", format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({ny}, {nx}), }}"), HEADER - 1)?;
    for values in grid.values().chunks(1 << 13) {
        let bytes: Vec<[u8; 8]> = values.iter().map(|z| (z + 0.0).to_le_bytes()).collect();
        out.write_all(bytes.as_flattened())?;
    }
    Ok(())
}

/// Each node is the centre of a cell.
fn write_asc(grid: &Grid, out: &mut dyn Write) -> io::Result<()> {
    let (nodes, [nx, ny]) = (grid.nodes, grid.shape());
    let least = grid.values().iter().copied().fold(0.0, f64::min);
    let mut no_data = -9999.0;
    while no_data >= least - 1.0 {
        no_data = no_data * 10.0 - 9.0;
    }
    writeln!(out, "ncols {nx}\nnrows {ny}\nxllcenter {}\nyllcenter {}", Exact(nodes.first.x), Exact(nodes.first.y))?;
    if (nodes.step.x - nodes.step.y).abs() <= 1e-14 * nodes.step.x {
        writeln!(out, "cellsize {}", Exact(nodes.step.x))?;
    } else {
        writeln!(out, "dx {}\ndy {}", Exact(nodes.step.x), Exact(nodes.step.y))?;
    }
    writeln!(out, "NODATA_value {}", Exact(no_data))?;
    for row in grid.values().chunks(nx).rev() {
        for (column, &z) in row.iter().enumerate() {
            write!(
                out,
                "{}{}",
                Exact(if z.is_nan() { no_data } else { z }),
                if column + 1 == nx { '\n' } else { ' ' }
            )?;
        }
    }
    Ok(())
}
