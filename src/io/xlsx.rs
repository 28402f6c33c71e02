//! Excel workbooks. A sheet is turned into tab-separated text, a row to a line, and read like any other table.

use std::io::Cursor;
use std::iter::repeat_n;

use calamine::{DataRef, Reader, Xlsx};

use super::table::{Columns, Table};
use crate::core::base::error::{Error, ErrorKind, Result, abridged_list, ensure};
use crate::core::base::limits;
use crate::core::base::number::Exact;

/// Excel's own limit on the rows of a sheet.
const MOST_ROWS: u32 = 1 << 20;
/// Excel's own limit on the columns of a sheet.
const MOST_COLUMNS: u32 = 1 << 14;

type Workbook = Xlsx<Cursor<Vec<u8>>>;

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

/// The sheet asked for, or else the first that holds a table.
pub(super) fn as_text(bytes: Vec<u8>, sheet: Option<&str>, notes: &mut Vec<String>) -> Result<String> {
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(damaged)?;
    let names: Vec<String> = workbook.sheet_names();
    if let Some(wanted) = sheet {
        return sheet_text(&mut workbook, find_sheet(&names, wanted)?);
    }
    if names.len() > 1 {
        for name in &names {
            let Ok(text) = sheet_text(&mut workbook, name) else { continue };
            if Table::new(&text, 3, &Columns::default()).is_ok() {
                notes.push(format!("read the sheet \"{name}\"; choose another with --sheet"));
                return Ok(text);
            }
        }
    }
    let first: &String = names.first().ok_or_else(|| damaged("it has no sheets"))?;
    sheet_text(&mut workbook, first)
}

fn find_sheet<'a>(names: &'a [String], wanted: &str) -> Result<&'a str> {
    if let Some(name) = names.iter().find(|name| name.to_lowercase() == wanted.to_lowercase()) {
        return Ok(name);
    }
    let known: String = abridged_list(names.iter().cloned());
    Err(Error::new(ErrorKind::Malformed, format!("there is no sheet \"{wanted}\" among {known}")))
}

/// Reads cell by cell, because one stray cell far away would make a whole range enormous.
fn sheet_text(workbook: &mut Workbook, name: &str) -> Result<String> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut text = String::new();
    let mut last_row: u32 = 0;
    let mut last_column: u32 = 0;
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let Some(value) = cell_text(cell.get_value()) else { continue };
        let (row, column) = cell.get_position();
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
        text += &value.replace(['\t', '\n', '\r', '"'], " ");
        last_row = row;
        last_column = column;
    }
    Ok(text)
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
