//! The body of a grid in a text file: its values row by row, wrapped anyhow.

use glam::DVec2;

use super::interface::{Points, site_on_line};
use super::words::Words;
use crate::core::base::error::{Result, ensure};
use crate::core::base::limits;
use crate::core::base::note::Note;
use crate::core::data::sites::Site;
use crate::core::mesh::domain::Domain;

/// In diagonals of a cell: a longer edge spans a missing cell. The excess over 1 allows for rounding.
const LONGEST_EDGE: f64 = 1.01;

/// Where the values stand, as the header says.
pub(super) struct Raster {
    /// Of columns and rows.
    pub counts: DVec2,
    pub first: DVec2,
    pub step: DVec2,
    /// Whether the file begins with the last row.
    pub runs_back: bool,
}

impl Raster {
    /// A site for each value that is a number and no code for a missing one.
    pub fn read(&self, words: &mut Words<'_>, is_code: impl Fn(f64) -> bool, notes: &mut Vec<Note>) -> Result<Points> {
        let [columns, rows] = self.checked_counts()?;
        let mut sites: Vec<Site> = Vec::new();
        for rows_read in 0..rows {
            let row: usize = if self.runs_back { rows - 1 - rows_read } else { rows_read };
            for column in 0..columns {
                let z: f64 = words.number_or_nan("a cell's value")?;
                if z.is_nan() || is_code(z) {
                    continue;
                }
                let node: DVec2 = self.first + DVec2::new(column as f64, row as f64) * self.step;
                sites.push(site_on_line(words.line(), node.x, node.y, z));
                ensure!(
                    sites.len() <= limits::SITES,
                    TooLarge,
                    "the grid is over the limit of {} sites",
                    limits::SITES
                );
            }
        }
        let cells: usize = columns * rows;
        words.end(&format!("the {cells} cells that the header announces"))?;

        let mut domain = Domain::default();
        let missing: usize = cells - sites.len();
        if missing > 0 {
            domain.max_edge = Some(LONGEST_EDGE * self.step.length());
            notes.push(Note::new(format!(
                "{missing} of {cells} cells have no value; \
                 those at the border are trimmed away, and the surface spans the others"
            )));
        }
        Ok(Points { sites, domain, ..Points::default() })
    }

    fn checked_counts(&self) -> Result<[usize; 2]> {
        let counts: DVec2 = self.counts;
        ensure!(
            counts.cmpge(DVec2::ONE).all() && counts == counts.round(),
            Malformed,
            "the numbers of columns and rows must be whole and positive"
        );
        ensure!(
            counts.element_product() <= limits::GRID_CELLS as f64,
            TooLarge,
            "a grid of {} by {} is over the limit of {} cells",
            counts.x,
            counts.y,
            limits::GRID_CELLS
        );
        Ok([counts.x as usize, counts.y as usize])
    }
}
