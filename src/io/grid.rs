//! Grids as CSV, NumPy `.npy` and ESRI `.asc`.

use std::io::{self, Write};

use super::ascii_grid;
use crate::core::base::number::Exact;
use crate::core::surface::Surface;
use crate::core::surface::grid::{Grid, Nodes};

/// NumPy's signature, and version 1.0 of its format.
const NPY_SIGNATURE: &[u8] = b"\x93NUMPY\x01\x00";
/// With the ten bytes before it, the header fills a multiple of 64, as NumPy asks.
const NPY_HEADER_BYTES: usize = 118;
/// Values converted at a time: few enough to stay in the cache, and enough to pass the file's buffer by.
const NPY_BATCH: usize = 1 << 14;

/// The formats that hold a grid. The table of formats gives each its ending.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GridFormat {
    Csv,
    Npy,
    Asc,
}

impl GridFormat {
    pub fn write(self, grid: &Grid, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Csv => write_csv(grid, out),
            Self::Npy => write_npy(grid, out),
            Self::Asc => ascii_grid::write(grid, out),
        }
    }
}

fn write_csv(grid: &Grid, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "x,y,z")?;
    let [columns, _] = grid.shape();
    let xs: Vec<String> = (0..columns).map(|column| Exact(grid.nodes.coordinate(0, column)).to_string()).collect();
    for (row, values) in grid.values().chunks(columns).enumerate() {
        let y: String = Exact(grid.nodes.coordinate(1, row)).to_string();
        for (x, &z) in xs.iter().zip(values) {
            writeln!(out, "{x},{y},{}", Exact(z))?;
        }
    }
    Ok(())
}

fn write_npy(grid: &Grid, out: &mut dyn Write) -> io::Result<()> {
    let [columns, rows] = grid.shape();
    write_npy_header(rows, columns, out)?;
    write_npy_values(grid.values(), out)
}

/// The size in bytes of a grid's `.npy` file.
pub(crate) fn npy_size(nodes: Nodes) -> u64 {
    let [columns, rows] = nodes.counts;
    (NPY_SIGNATURE.len() + size_of::<u16>() + NPY_HEADER_BYTES + rows * columns * size_of::<f64>()) as u64
}

/// Grids a surface straight into a `.npy` file.
pub(crate) fn stream_npy(surface: &Surface, nodes: Nodes, out: &mut dyn Write) -> io::Result<()> {
    let [columns, rows] = nodes.counts;
    write_npy_header(rows, columns, out)?;
    surface.stream_grid(nodes, |values| write_npy_values(values, out))
}

/// Begins an array of f64. Its values must follow, row by row.
pub(crate) fn write_npy_header(rows: usize, columns: usize, out: &mut dyn Write) -> io::Result<()> {
    let header = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows}, {columns}), }}");
    out.write_all(NPY_SIGNATURE)?;
    out.write_all(&(NPY_HEADER_BYTES as u16).to_le_bytes())?;
    writeln!(out, "{header:width$}", width = NPY_HEADER_BYTES - 1)
}

pub(crate) fn write_npy_values(values: &[f64], out: &mut dyn Write) -> io::Result<()> {
    for batch in values.chunks(NPY_BATCH) {
        // Adding zero turns −0 into 0.
        let bytes: Vec<[u8; 8]> = batch.iter().map(|z| (z + 0.0).to_le_bytes()).collect();
        out.write_all(bytes.as_flattened())?;
    }
    Ok(())
}
