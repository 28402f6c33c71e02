//! The sites of a table, whether it lists points or is a matrix.

use super::columns::Columns;
use super::matrix::Matrix;
use super::reader::Table;
use super::sample::Sample;
use super::{matrix_units, wkt};
use crate::core::base::error::Result;
use crate::core::base::note::Note;
use crate::core::data::sites::Site;

pub(crate) struct Data {
    pub sites: Vec<Site>,
    /// What the table calls x, y and z.
    pub names: Option<[String; 3]>,
    pub is_matrix: bool,
}

impl Data {
    pub fn read(text: &str, columns: &Columns, notes: &mut Vec<Note>) -> Result<Self> {
        if let Some(plain) = matrix_units::removed(text)
            && let Some(matrix) = Matrix::find(&plain, &Sample::best(&plain, 3), columns)?
        {
            return Self::of_matrix(&matrix, notes);
        }
        let spread: Option<String> = wkt::spread(text)?;
        let text: &str = spread.as_deref().unwrap_or(text);
        let sample = Sample::best(text, 3);
        if spread.is_none()
            && let Some(matrix) = Matrix::find(text, &sample, columns)?
        {
            return Self::of_matrix(&matrix, notes);
        }
        let table = Table::of_sample(text.into(), &sample, 3, columns)?;
        Ok(Self { sites: table.sites(notes)?, names: table.names(), is_matrix: false })
    }

    fn of_matrix(matrix: &Matrix<'_>, notes: &mut Vec<Note>) -> Result<Self> {
        Ok(Self { sites: matrix.sites(notes)?, names: matrix.names(), is_matrix: true })
    }
}
