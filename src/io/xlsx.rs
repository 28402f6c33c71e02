//! Excel workbooks. A sheet is turned into tab-separated text, a row to a line, and read like any other table.

use std::collections::HashMap;
use std::io::Cursor;
use std::iter::repeat_n;
use std::sync::Arc;

use calamine::{DataRef, Reader, SheetVisible, Xlsx};

use super::table::{Columns, Data, Decimal, Table, looks_numeric, without_mark};
use crate::core::base::error::{Error, ErrorKind, Reread, Result, abridged_list, ensure};
use crate::core::base::limits;
use crate::core::base::note::Note;
use crate::core::base::number::Exact;

/// Excel's own limit on the rows of a sheet.
const MOST_ROWS: u32 = 1 << 20;
/// Excel's own limit on the columns of a sheet.
const MOST_COLUMNS: u32 = 1 << 14;

type Archive = Xlsx<Cursor<Vec<u8>>>;

/// A workbook is a ZIP archive.
pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// Both kinds are Microsoft's compound files, which Drape cannot read.
pub(super) fn is_old_or_encrypted(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Malformed, format!("this is not a readable .xlsx workbook: {cause}"))
}

/// A sheet as text.
#[derive(Default)]
struct Sheet {
    text: Arc<String>,
    /// Where in the text each numeric cell begins.
    number_starts: Vec<usize>,
    /// Whether a cell of text holds a number with a comma.
    has_commas: bool,
    /// The rows, counted from 1, of formulas with no stored value.
    uncalculated: Vec<u32>,
    formulas: usize,
    /// Programs that write formulas without calculating them may store 0 for each.
    zero_formulas: usize,
}

impl Sheet {
    fn note_on_formulas(&self) -> Option<String> {
        let advice = "open the workbook in a spreadsheet, recalculate it and save it";
        if !self.uncalculated.is_empty() {
            let rows: String = abridged_list(self.uncalculated.iter().map(|row| format!("row {row}")));
            return Some(format!(
                "formulas have no stored value in {rows}; unless they are meant to be blank, {advice}"
            ));
        }
        if self.formulas > 1 && self.zero_formulas == self.formulas {
            return Some(format!("every formula has 0 as its stored value; if that is wrong, {advice}"));
        }
        None
    }

    /// Where the decimal mark may be a comma, numeric cells are spelt without a mark, so that it cannot change them.
    fn text_for(&self, columns: &Columns) -> Arc<String> {
        if !self.has_commas && columns.decimal != Some(Decimal::Comma) {
            return Arc::clone(&self.text);
        }
        let mut text = String::with_capacity(self.text.len());
        let mut copied: usize = 0;
        for &start in &self.number_starts {
            let cell: &str = self.text[start..].split(['\t', '\n']).next().unwrap_or_default();
            if let Ok(number) = cell.parse() {
                text += &self.text[copied..start];
                text += &without_mark(number);
                copied = start + cell.len();
            }
        }
        Arc::new(text + &self.text[copied..])
    }

    /// A table with a fault counts too, so that the fault is reported and no later sheet is read in its place.
    fn holds_table(&self, columns: &Columns) -> bool {
        let text: Arc<String> = self.text_for(columns);
        Table::new(&text, 3, &Columns::default()).is_ok() || Data::read(&text, columns, &mut Vec::new()).is_ok()
    }
}

/// A workbook that reads each sheet at most once.
pub(super) struct Workbook {
    archive: Archive,
    sheets: HashMap<String, Result<Sheet>>,
}

impl Workbook {
    pub fn new(bytes: Vec<u8>) -> Result<Self> {
        Ok(Self { archive: Archive::new(Cursor::new(bytes)).map_err(damaged)?, sheets: HashMap::new() })
    }

    /// The sheet asked for, or else the first visible one that holds a table.
    pub fn table(&mut self, columns: &Columns, notes: &mut Vec<Note>) -> Result<Arc<String>> {
        let names: Vec<String> = self.archive.sheet_names();
        let name: String = match &columns.sheet {
            Some(wanted) => find_sheet(&names, wanted)?.to_owned(),
            None => self.likely_sheet(columns)?,
        };
        if columns.sheet.is_none() && names.len() > 1 {
            notes.push(Note::new(format!("read the sheet \"{name}\"")).with_remedy(Reread::OtherSheet));
        }
        let sheet: &Sheet = self.sheet(&name)?;
        let text: Arc<String> = sheet.text_for(columns);
        if let Some(note) = sheet.note_on_formulas() {
            if !sheet.uncalculated.is_empty()
                && let Err(fault) = Data::read(&text, columns, &mut Vec::new())
            {
                return Err(Error::new(ErrorKind::Malformed, note).with_cause(fault));
            }
            notes.push(Note::new(note));
        }
        Ok(text)
    }

    fn likely_sheet(&mut self, columns: &Columns) -> Result<String> {
        let visible = self.archive.sheets_metadata().iter().filter(|sheet| sheet.visible == SheetVisible::Visible);
        let names: Vec<String> = visible.map(|sheet| sheet.name.clone()).collect();
        if names.len() > 1 {
            for name in &names {
                if self.sheet(name).is_ok_and(|sheet| sheet.holds_table(columns)) {
                    return Ok(name.clone());
                }
            }
        }
        names.into_iter().next().ok_or_else(|| damaged("it has no visible sheets"))
    }

    fn sheet(&mut self, name: &str) -> Result<&Sheet> {
        let sheet = self.sheets.entry(name.to_owned()).or_insert_with(|| read_cells(&mut self.archive, name));
        sheet.as_ref().map_err(Error::clone)
    }
}

fn find_sheet<'a>(names: &'a [String], wanted: &str) -> Result<&'a str> {
    if let Some(name) = names.iter().find(|name| name.to_lowercase() == wanted.to_lowercase()) {
        return Ok(name);
    }
    let known: String = abridged_list(names.iter().cloned());
    Err(Error::new(ErrorKind::Malformed, format!("there is no sheet \"{wanted}\" among {known}")))
}

/// Reads cell by cell, because one stray cell far away would make a whole range enormous.
fn read_cells(archive: &mut Archive, name: &str) -> Result<Sheet> {
    let mut cells = archive.worksheet_cells_reader(name).map_err(damaged)?;
    let mut sheet = Sheet::default();
    let mut text = String::new();
    let mut last_row: u32 = 0;
    let mut last_column: u32 = 0;
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        let (row, column) = cell.pos;
        let mut value: Option<String> = cell_text(&cell.value);
        if cell.formula.is_some() {
            sheet.formulas += 1;
            sheet.zero_formulas += usize::from(value.as_deref() == Some("0"));
            if value.as_deref().is_none_or(str::is_empty) {
                sheet.uncalculated.push(row.saturating_add(1));
                value = Some("NA".to_owned());
            }
        }
        let Some(value) = value else { continue };
        sheet.has_commas |= value.contains(',') && looks_numeric(value.trim());
        ensure!(
            (row, column) >= (last_row, last_column) && row < MOST_ROWS && column < MOST_COLUMNS,
            Malformed,
            "the workbook is damaged: its cells are out of order"
        );
        ensure!(
            (text.len() as u64) < limits::FILE_BYTES,
            TooLarge,
            "the sheet is over the limit of {} GiB",
            limits::FILE_BYTES >> 30
        );
        let tabs: u32 = if row == last_row { column - last_column } else { column };
        text.extend(repeat_n('\n', (row - last_row) as usize));
        text.extend(repeat_n('\t', tabs as usize));
        if matches!(cell.value, DataRef::Float(_)) {
            sheet.number_starts.push(text.len());
        }
        text += &value.replace(['\t', '\n', '\r', '"'], " ");
        last_row = row;
        last_column = column;
    }
    sheet.uncalculated.dedup();
    Ok(Sheet { text: Arc::new(text), ..sheet })
}

/// Nothing for an empty cell.
fn cell_text(value: &DataRef<'_>) -> Option<String> {
    match value {
        DataRef::Empty => None,
        DataRef::Int(value) => Some(value.to_string()),
        DataRef::Float(value) => Some(Exact(*value).to_string()),
        DataRef::String(value) => Some(value.clone()),
        DataRef::SharedString(value) => Some((*value).to_owned()),
        DataRef::Error(value) => Some(value.to_string()),
        DataRef::Bool(value) => Some(value.to_string()),
        _ => Some("a date".to_owned()),
    }
}
