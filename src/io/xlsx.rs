//! Excel workbooks. A sheet is turned into tab-separated text, a row to a line, and read like any other table.

use std::collections::{BTreeMap, HashMap};
use std::io::Cursor;
use std::iter::repeat_n;
use std::sync::Arc;

use calamine::{DataRef, ExcelDateTime, Reader, SheetVisible, Xlsx};

use super::table::{Columns, Data, Decimal, Table, looks_numeric, without_mark};
use crate::core::base::error::{Error, ErrorKind, Reread, Result, abridged_list, ensure};
use crate::core::base::limits;
use crate::core::base::note::Note;
use crate::core::base::number::Exact;

/// Excel's own limit on the rows of a sheet.
const MOST_ROWS: u32 = 1 << 20;
/// Excel's own limit on the columns of a sheet.
const MOST_COLUMNS: u32 = 1 << 14;
/// Excel's number for the day after 9999-12-31.
const END_OF_CALENDAR: f64 = 2_958_466.0;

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

/// A row and a column, counted from 0.
type Place = (u32, u32);

#[derive(Clone)]
struct Cell {
    text: String,
    /// Whether it is a number that may have a decimal mark.
    is_float: bool,
}

/// Lays cells out as text, in their order.
#[derive(Default)]
struct Writer {
    text: String,
    number_starts: Vec<usize>,
    last: Place,
    /// The cells that merging gave a value, until their turn comes.
    copies: BTreeMap<Place, Cell>,
}

impl Writer {
    fn write(&mut self, (row, column): Place, cell: &Cell) -> Result<()> {
        ensure!(
            (row, column) >= self.last && row < MOST_ROWS && column < MOST_COLUMNS,
            Malformed,
            "the workbook is damaged: its cells are out of order"
        );
        ensure!(
            (self.text.len() as u64) < limits::FILE_BYTES,
            TooLarge,
            "the sheet is over the limit of {} GiB",
            limits::FILE_BYTES >> 30
        );
        let (last_row, last_column) = self.last;
        let tabs: u32 = if row == last_row { column - last_column } else { column };
        self.text.extend(repeat_n('\n', (row - last_row) as usize));
        self.text.extend(repeat_n('\t', tabs as usize));
        if cell.is_float {
            self.number_starts.push(self.text.len());
        }
        self.text += &cell.text.replace(['\t', '\n', '\r', '"'], " ");
        self.last = (row, column);
        Ok(())
    }

    fn write_copies_before(&mut self, end: Place) -> Result<()> {
        while let Some(first) = self.copies.first_entry().filter(|first| *first.key() < end) {
            let (place, cell) = first.remove_entry();
            self.write(place, &cell)?;
        }
        Ok(())
    }

    /// A merged cell's value holds for each of its rows. It holds for each column only if it is a number within a row,
    /// since a title or a group's heading would otherwise pass for data.
    fn spread(&mut self, cell: &Cell, start: Place, end: Place) -> Result<()> {
        let is_within_row: bool = !self.text.is_empty() && self.last.0 == start.0;
        let last_column: u32 = if is_within_row && looks_numeric(&cell.text) { end.1 } else { start.1 };
        let last_row: u32 = if is_within_row || start.1 == end.1 { end.0 } else { start.0 };
        for place in
            (start.0..=last_row).flat_map(|row| (start.1..=last_column).map(move |column| (row, column))).skip(1)
        {
            ensure!(
                self.copies.len() < MOST_ROWS as usize,
                TooLarge,
                "merged cells are over the limit of {MOST_ROWS} cells"
            );
            self.copies.insert(place, cell.clone());
        }
        Ok(())
    }
}

/// Reads cell by cell, because one stray cell far away would make a whole range enormous.
fn read_cells(archive: &mut Archive, name: &str) -> Result<Sheet> {
    let regions = archive.merge_cells_by_sheet_name(name).map_err(damaged)?;
    let merged: HashMap<Place, Place> = regions.iter().map(|region| (region.start, region.end)).collect();
    let mut cells = archive.worksheet_cells_reader(name).map_err(damaged)?;
    let mut sheet = Sheet::default();
    let mut writer = Writer::default();
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        let place: Place = cell.pos;
        writer.write_copies_before(place)?;
        if writer.copies.contains_key(&place) {
            continue;
        }
        let mut value: Option<String> = cell_text(&cell.value);
        if cell.formula.is_some() {
            sheet.formulas += 1;
            sheet.zero_formulas += usize::from(value.as_deref() == Some("0"));
            if value.as_deref().is_none_or(str::is_empty) {
                sheet.uncalculated.push(place.0.saturating_add(1));
                value = Some("NA".to_owned());
            }
        }
        let Some(text) = value else { continue };
        sheet.has_commas |= text.contains(',') && looks_numeric(text.trim());
        let cell = Cell { text, is_float: matches!(cell.value, DataRef::Float(_)) };
        if let Some(&end) = merged.get(&place) {
            writer.spread(&cell, place, end)?;
        }
        writer.write(place, &cell)?;
    }
    writer.write_copies_before((MOST_ROWS, 0))?;
    sheet.uncalculated.dedup();
    Ok(Sheet { text: Arc::new(writer.text), number_starts: writer.number_starts, ..sheet })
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
        DataRef::DateTime(value) => Some(date_text(value)),
        DataRef::DateTimeIso(value) | DataRef::DurationIso(value) => Some(value.clone()),
    }
}

/// A date as the workbook shows it, whether it counts from 1900 or from 1904. A time or a duration has no date.
fn date_text(value: &ExcelDateTime) -> String {
    let serial: f64 = value.as_f64();
    if !(0.0..END_OF_CALENDAR).contains(&serial) {
        return "a date out of range".to_owned();
    }
    if value.is_duration() || serial < 1.0 {
        let milliseconds = (serial * 86_400_000.0).round() as u64;
        let (minutes, seconds) = (milliseconds / 60_000, (milliseconds % 60_000) as f64 / 1000.0);
        return format!("{}:{:02}:{seconds:06.3}", minutes / 60, minutes % 60).replace(".000", "");
    }
    let (year, month, day, hour, minute, second, millisecond) = value.to_ymd_hms_milli();
    let text = format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}.{millisecond:03}");
    text.replace(".000", "").replace(" 00:00:00", if millisecond == 0 { "" } else { " 00:00:00" })
}
