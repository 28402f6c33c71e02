//! Excel workbooks. A sheet is turned into tab-separated text, a row to a line, and read like any other table.

use std::fmt::Write;
use std::io::Cursor;

use calamine::{DataRef, Reader, Xlsx};

use super::table::{Columns, Table};
use crate::core::base::error::{Error, ErrorKind, Result, abridged_list, ensure};
use crate::core::base::limits;
use crate::core::base::number::Exact;

/// Excel's own limits.
const ROWS: u32 = 1 << 20;
const COLUMNS: u32 = 1 << 14;

type Workbook = Xlsx<Cursor<Vec<u8>>>;

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Malformed, format!("this is not a readable .xlsx workbook: {cause}"))
}

/// The sheet asked for, or else the first that holds a table.
pub(super) fn as_text(bytes: Vec<u8>, sheet: Option<&str>, notes: &mut Vec<String>) -> Result<String> {
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(damaged)?;
    let names = workbook.sheet_names();
    if let Some(wanted) = sheet {
        let unknown = || {
            Error::new(
                ErrorKind::Malformed,
                format!("there is no sheet \"{wanted}\" among {}", abridged_list(names.iter().cloned())),
            )
        };
        return sheet_text(
            &mut workbook,
            names.iter().find(|name| name.to_lowercase() == wanted.to_lowercase()).ok_or_else(unknown)?,
        );
    }
    for name in names.iter().filter(|_| names.len() > 1) {
        if let Some(text) =
            sheet_text(&mut workbook, name).ok().filter(|text| Table::new(text, 3, &Columns::default()).is_ok())
        {
            notes.push(format!("read the sheet \"{name}\"; choose another with --sheet"));
            return Ok(text);
        }
    }
    sheet_text(&mut workbook, names.first().ok_or_else(|| damaged("it has no sheets"))?)
}

/// Cell by cell: one stray cell far away would make a whole range enormous.
fn sheet_text(workbook: &mut Workbook, name: &str) -> Result<String> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut text, mut at) = (String::new(), (0, 0));
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (row, column) = cell.get_position();
        let value = match cell.get_value() {
            DataRef::Empty => continue,
            DataRef::Int(value) => value.to_string(),
            DataRef::Float(value) => Exact(*value).to_string(),
            DataRef::String(value) => value.clone(),
            DataRef::SharedString(value) => (*value).to_owned(),
            DataRef::Error(value) => value.to_string(),
            DataRef::Bool(value) => value.to_string(),
            _ => "a date".to_owned(),
        };
        ensure!(
            (row, column) >= at && row < ROWS && column < COLUMNS,
            Malformed,
            "the workbook is damaged: its cells are out of order"
        );
        ensure!(
            (text.len() as u64) < limits::FILE_BYTES,
            TooLarge,
            "the sheet is over the limit of {} GiB",
            limits::FILE_BYTES >> 30
        );
        let (lines, tabs) = (row - at.0, if row == at.0 { column - at.1 } else { column });
        let _ = write!(
            text,
            "{}{}{}",
            "\n".repeat(lines as usize),
            "\t".repeat(tabs as usize),
            value.replace(['\t', '\n', '\r', '"'], " ")
        );
        at = (row, column);
    }
    Ok(text)
}
