//! Tells which kind of table a text is, and reads it as that.

use super::choice::AXES;
use super::columns::{Columns, TableLayout};
use super::matrix::Matrix;
use super::matrix_dates::DatedMatrix;
use super::reader::Table;
use super::sample::Sample;
use super::{dates, matrix_frame, matrix_units, wkt};
use crate::core::base::error::Result;
use crate::core::base::note::Note;
use crate::core::data::sites::Site;

/// The sites of a table, whether it lists points or is a matrix.
pub(crate) struct Data {
    pub sites: Vec<Site>,
    /// What the table calls x, y and z.
    pub names: Option<[String; 3]>,
    /// Which of them were dates.
    pub dates: [bool; 3],
    pub is_matrix: bool,
}

impl Data {
    pub fn read(text: &str, columns: &Columns, notes: &mut Vec<Note>) -> Result<Self> {
        let spread: Option<String> = wkt::spread(text)?;
        let text: &str = spread.as_deref().unwrap_or(text);
        let sample = Sample::best(text, 3);
        if spread.is_none()
            && columns.asks_for_matrix()?.is_some()
            && let Some(matrix) = Self::of_any_matrix(text, &sample, columns, notes)?
        {
            return Ok(matrix);
        }
        let table = Table::of_sample(text.into(), &sample, 3, columns)?;
        Ok(Self { sites: table.sites(notes)?, names: table.names(), dates: table.dates(), is_matrix: false })
    }

    fn of_any_matrix(text: &str, sample: &Sample, columns: &Columns, notes: &mut Vec<Note>) -> Result<Option<Self>> {
        if let Some(sites) = matrix_frame::read(text, columns.decimal, notes)? {
            return Ok(Some(Self { sites, names: None, dates: [false; 3], is_matrix: true }));
        }
        let by_tabs: Option<DatedMatrix> = sample.by_tabs(text).and_then(|tabbed| DatedMatrix::find(&tabbed));
        if let Some(dated) = by_tabs.or_else(|| DatedMatrix::find(sample))
            && let Some(data) = Self::of_dated_matrix(text, &dated, columns, notes)?
        {
            return Ok(Some(data));
        }
        if let Some(plain) = matrix_units::removed(text)
            && let Some(matrix) = Matrix::find(&plain, &Sample::best(&plain, 3), columns)?
        {
            return Self::of_matrix(&matrix, notes).map(Some);
        }
        Matrix::find(text, sample, columns)?.map(|matrix| Self::of_matrix(&matrix, notes)).transpose()
    }

    /// Nothing if the headings over a column of dates turn out to be names.
    fn of_dated_matrix(
        text: &str,
        dated: &DatedMatrix,
        columns: &Columns,
        notes: &mut Vec<Note>,
    ) -> Result<Option<Self>> {
        let mut notes_on_order: Vec<Note> = Vec::new();
        let with_days: String = match dated.with_days(text, columns.dates, &mut notes_on_order) {
            Ok(with_days) => with_days,
            Err(fault) if dated.has_plain_headings => return Err(fault),
            Err(_) => return Ok(None),
        };
        let plain: String = match matrix_units::removed(&with_days) {
            Some(plain) => plain,
            None if dated.has_plain_headings => with_days,
            None => return Ok(None),
        };
        let as_matrix = Columns { layout: Some(TableLayout::Matrix), ..columns.clone() };
        let matrix: Option<Matrix<'_>> = Matrix::find(&plain, &Sample::best(&plain, 3), &as_matrix)?;
        let Some(matrix) = matrix.filter(Matrix::has_coordinates) else { return Ok(None) };
        let data = Self { dates: dated.dates(), ..Self::of_matrix(&matrix, notes)? };
        notes.append(&mut notes_on_order);
        for (axis, source) in ["the dates across the top", "the dates down the side"].into_iter().enumerate() {
            if data.dates[axis] {
                notes.push(dates::note_on_days(
                    source,
                    AXES[axis],
                    data.sites.iter().map(|site| site.position()[axis]),
                ));
            }
        }
        Ok(Some(data))
    }

    fn of_matrix(matrix: &Matrix<'_>, notes: &mut Vec<Note>) -> Result<Self> {
        Ok(Self { sites: matrix.sites(notes)?, names: matrix.names(), dates: [false; 3], is_matrix: true })
    }
}
