//! Reads the body of a table into sites, in parallel.

use std::borrow::Cow;

use glam::DVec2;
use rayon::prelude::*;

use super::choice::{AXES, Choice, ErrorColumn};
use super::columns::Columns;
use super::dates::{self, Evidence};
use super::layout::Layout;
use super::marks::decimal_mark;
use super::number::{Cell, Decimal, looks_numeric, matches_code};
use super::records::{Block, has_comment_mark, is_comment, shortened};
use super::sample::Sample;
use super::{survey, wkt};
use crate::core::base::date_spelling::DateOrder;
use crate::core::base::error::{Error, Reread, Result, abridged_list, ensure};
use crate::core::base::limits;
use crate::core::base::note::Note;
use crate::core::data::sites::Site;

/// Lines allowed over the limit of sites, since some are blank or comments.
const SPARE_LINES: usize = 1000;
/// What the first field of a spreadsheet's summary row says.
const SUMMARY_WORDS: [&str; 7] = ["total", "totals", "grand total", "sum", "summe", "mean", "average"];

pub(crate) struct Table<'a> {
    text: Cow<'a, str>,
    layout: Layout,
    choice: Choice,
    decimal: Decimal,
    /// Whether the user said which the decimal mark is.
    is_decimal_given: bool,
    date_order: DateOrder,
    no_data: Option<f64>,
    /// The column from which on a row is free text.
    code_column: Option<usize>,
}

/// What one stretch of the body held.
#[derive(Default)]
struct Rows {
    sites: Vec<Site>,
    /// Rows with a missing value.
    incomplete: Vec<Site>,
    /// The lines of summary rows.
    summaries: Vec<usize>,
    /// Lines of prose. They are harmless after the last row, and a fault before it.
    remarks: Vec<(usize, String)>,
    /// The lines of rows whose label begins with `#`.
    labelled: Vec<usize>,
    /// The lines of comments that look like rows.
    commented: Vec<usize>,
}

impl Rows {
    fn joined(stretches: Vec<Self>) -> Self {
        let mut all = Self::default();
        all.sites.reserve_exact(stretches.iter().map(|rows| rows.sites.len()).sum());
        for later in stretches {
            // Copying into fresh memory is slow enough to be worth sharing out.
            all.sites.par_extend(later.sites);
            all.incomplete.extend(later.incomplete);
            all.summaries.extend(later.summaries);
            all.remarks.extend(later.remarks);
            all.labelled.extend(later.labelled);
            all.commented.extend(later.commented);
        }
        all
    }
}

impl<'a> Table<'a> {
    /// `needed` is 2 for a table of x and y, and 3 with z.
    pub fn new(text: &'a str, needed: usize, columns: &Columns) -> Result<Self> {
        let text: Cow<'a, str> = wkt::spread(text)?.map_or(text.into(), Cow::Owned);
        let sample = Sample::best(&text, needed);
        Self::of_sample(text, &sample, needed, columns)
    }

    pub(super) fn of_sample(text: Cow<'a, str>, sample: &Sample, needed: usize, columns: &Columns) -> Result<Self> {
        let layout = columns.layout_of(&text, sample, needed)?;
        let body = Block::from_line(&text, layout.first_line, layout.delimiter);
        ensure!(
            body.line_count() <= limits::SITES + SPARE_LINES,
            TooLarge,
            "the table is over the limit of {} rows",
            limits::SITES
        );
        let mut choice: Choice = columns.choose(&layout, needed)?;
        let decimal: Decimal = match columns.decimal {
            Some(decimal) => decimal,
            None => decimal_mark(&body, &choice.of_numbers())?,
        };
        let date_order: DateOrder = match columns.dates {
            Some(order) => order,
            None => date_evidence(&body, &choice)?.decide(&mut choice.notes)?,
        };
        let last_used: usize =
            choice.used().into_iter().chain(choice.error.map(|errors| errors.index)).max().unwrap_or(0);
        let code_column: Option<usize> = survey::code_column(&layout.sample, &layout.header, last_used);
        let is_decimal_given: bool = columns.decimal.is_some();
        Ok(Self { text, layout, choice, decimal, is_decimal_given, date_order, no_data: columns.nodata, code_column })
    }

    fn body(&self) -> Block<'_> {
        Block::from_line(&self.text, self.layout.first_line, self.layout.delimiter)
    }

    /// What the header calls x, y and z, unless it says no more than that.
    pub(super) fn names(&self) -> Option<[String; 3]> {
        let columns: [usize; 3] = [self.choice.plan[0], self.choice.plan[1], self.choice.z?];
        let names = [0, 1, 2].map(|axis| shortened(self.layout.name_of(columns[axis]).unwrap_or(AXES[axis])));
        if names == AXES { None } else { Some(names) }
    }

    /// Which of x, y and z are read from dates.
    pub fn dates(&self) -> [bool; 3] {
        self.choice.has_dates()
    }

    /// For a table of points or lines: says which columns were read, if one may hold point numbers.
    pub fn note_on_plan(&self) -> Option<Note> {
        self.choice.note_on_plan.clone()
    }

    /// The rows that have x, y and z. Others are counted in a note.
    pub fn sites(&self, notes: &mut Vec<Note>) -> Result<Vec<Site>> {
        let Rows { mut sites, incomplete, summaries, remarks, labelled, commented } = self.rows()?;
        for line in summaries {
            notes.push(Note::new(format!("line {line} is a summary row, and was left out")));
        }
        notes.extend(self.choice.notes.iter().cloned());
        let last_lines: Vec<usize> = remarks.into_iter().map(|(line, _)| line).collect();
        for (lines, what) in [
            (&self.layout.passed_over, "left out above the table, as a title"),
            (&last_lines, "left out below the table, as a remark"),
            (&commented, "left out as a comment, though it looks like a row"),
            (&labelled, "read as a row whose label begins with #, which a blank after it would make a comment"),
        ] {
            if !lines.is_empty() {
                notes.push(Note::new(format!(
                    "{what}: {}",
                    abridged_list(lines.iter().map(|line| format!("line {line}")))
                )));
            }
        }
        if !incomplete.is_empty() {
            let note: String = note_on_incomplete(&incomplete);
            ensure!(sites.len() >= 3, Malformed, "a surface needs at least three sites, and {note}");
            notes.push(Note::new(note));
        }
        for (axis, dates) in self.choice.dates.iter().enumerate() {
            if let Some(dates) = dates {
                let columns = std::iter::once(&dates.index).chain(&dates.rest);
                let names: Vec<String> = columns.map(|&column| self.layout.column_name(column)).collect();
                let days = sites.iter().map(|site| [site.x, site.y, site.z][axis]);
                notes.push(dates::note_on_days(&names.join(" with "), AXES[axis], days));
            }
        }
        if let Some(column) = self.choice.error {
            self.add_standard_errors(column, &mut sites, notes)?;
        }
        Ok(sites)
    }

    /// Every site gets one, or none does.
    fn add_standard_errors(&self, column: ErrorColumn, sites: &mut [Site], notes: &mut Vec<Note>) -> Result<()> {
        let name: String = self.layout.column_name(column.index);
        let errors: Vec<f64> = match self.standard_errors(column, sites) {
            Ok(errors) => errors,
            Err(fault) if column.was_asked_for => return Err(fault),
            Err(fault) => {
                notes.push(
                    Note::new(format!("{name} was not read as standard errors, so all sites weigh the same"))
                        .with_cause(fault),
                );
                return Ok(());
            }
        };
        for (site, error) in sites.iter_mut().zip(errors) {
            site.error = error;
        }
        if !column.was_asked_for {
            notes.push(Note::new(format!("read {name} as the standard errors of z")).with_remedy(Reread::OtherErrors));
        }
        Ok(())
    }

    /// Whole coordinates leave the decimal mark open, so the errors have a say in their own.
    fn standard_errors(&self, column: ErrorColumn, sites: &[Site]) -> Result<Vec<f64>> {
        let mut columns: Vec<usize> = self.choice.of_numbers();
        columns.push(column.index);
        let decimal: Decimal = if self.is_decimal_given { self.decimal } else { decimal_mark(&self.body(), &columns)? };
        column.read(&self.body(), &self.layout, decimal, sites)
    }

    /// Every row's x and y, in order. A missing one is NaN, so that answers line up with the rows.
    pub fn points(&self) -> Result<Vec<DVec2>> {
        Ok(self.numbered_points()?.into_iter().map(|(_, point)| point).collect())
    }

    /// The same, with their lines.
    pub fn numbered_points(&self) -> Result<Vec<(usize, DVec2)>> {
        Ok(self.numbered_sites()?.into_iter().map(|(line, site)| (line, site.position())).collect())
    }

    /// Every row with its line, in order. A missing number is NaN.
    pub fn numbered_sites(&self) -> Result<Vec<(usize, Site)>> {
        let Rows { mut sites, incomplete, .. } = self.rows()?;
        sites.extend(incomplete);
        sites.sort_by_key(|site| site.line);
        Ok(sites.into_iter().map(|site| (line_of(&site), site)).collect())
    }

    /// Whether z follows x and y, and its name does not say that it only numbers the rows or the rings.
    pub fn has_likely_heights(&self) -> bool {
        let [x, y] = self.choice.plan;
        self.choice.z.is_some_and(|z| z > x.max(y) && !self.layout.is_label(z)) && !self.layout.holds_point_numbers(x)
    }

    /// Whether the name of the column that would be z says that it only numbers the rows or the lines.
    pub fn has_label_for_z(&self) -> bool {
        self.choice.z.is_some_and(|z| self.layout.is_label(z))
    }

    fn rows(&self) -> Result<Rows> {
        // Every result is kept, so that the fault reported is the first in the file.
        let stretches: Vec<Result<Rows>> =
            self.body().stretches().par_iter().map(|stretch| self.read_stretch(stretch)).collect();
        let all = Rows::joined(stretches.into_iter().collect::<Result<Vec<Rows>>>()?);
        let last_row: usize = all.sites.last().map_or(0, line_of);
        if let Some((line, remark)) = all.remarks.first()
            && *line < last_row
        {
            return Err(Error::at_line(*line, format!("\"{remark}\" is not a number")));
        }
        Ok(all)
    }

    fn read_stretch(&self, stretch: &Block<'_>) -> Result<Rows> {
        let mut rows = Rows { sites: Vec::with_capacity(stretch.line_count() + 1), ..Rows::default() };
        stretch.visit_records(|line, fields| self.read_row(line, fields, &mut rows))?;
        Ok(rows)
    }

    fn read_row(&self, line: usize, fields: &[&str], rows: &mut Rows) -> Result<()> {
        if fields.first().is_some_and(|first| has_comment_mark(first)) && !self.is_marked_row(line, fields, rows) {
            return Ok(());
        }
        let Some(first_filled) = fields.iter().take(self.layout.width).find(|field| !field.is_empty()) else {
            return Ok(());
        };
        let [x_column, y_column] = self.choice.plan;
        let x: Cell = self.coordinate(fields, 0, x_column);
        let y: Cell = self.coordinate(fields, 1, y_column);
        let z: Cell = self.choice.z.map_or(Cell::Number(0.0), |column| self.coordinate(fields, 2, column));

        let is_prose: bool = ![x, y, z].iter().any(Cell::is_number) && [x, y, z].contains(&Cell::Text);
        if is_prose {
            // Files that were joined repeat their header.
            let is_header: bool = fields.iter().eq(&self.layout.header);
            if !is_header {
                rows.remarks.push((line, shortened(first_filled)));
            }
            return Ok(());
        }
        if begins_summary(fields[0]) {
            rows.summaries.push(line);
            return Ok(());
        }
        self.check_width(line, fields)?;

        let number = |cell: Cell, column: usize| match cell {
            Cell::Number(value) => Ok(value),
            Cell::Missing => Ok(f64::NAN),
            Cell::Text => Err(self.not_a_number(line, fields, column)),
        };
        let mut site = Site::new(number(x, x_column)?, number(y, y_column)?, number(z, self.choice.z.unwrap_or(0))?);
        site.line = Some(line as u32);
        if self.no_data.is_some_and(|code| matches_code(site.z, code)) {
            site.z = f64::NAN;
        }
        if let Some([dx, dy]) = self.choice.gradient {
            let gradient = DVec2::new(number(self.cell(fields, dx), dx)?, number(self.cell(fields, dy), dy)?);
            if !gradient.is_nan() {
                site.gradient = Some(gradient);
            }
        }
        if site.x.is_nan() || site.y.is_nan() || site.z.is_nan() {
            rows.incomplete.push(site);
        } else {
            rows.sites.push(site);
        }
        Ok(())
    }

    #[inline]
    fn check_width(&self, line: usize, fields: &[&str]) -> Result<()> {
        if self.code_column.is_some_and(|column| survey::ends_in_code(fields, column)) {
            return Ok(());
        }
        self.layout.check_width(line, fields, self.choice.coordinate_count())
    }

    /// Whether a record that begins with the mark of a comment is a row all the same. A doubtful one is recorded.
    fn is_marked_row(&self, line: usize, fields: &[&str], rows: &mut Rows) -> bool {
        let may_be_row: bool = !is_comment(fields);
        if may_be_row && fields[0].starts_with('>') {
            return true;
        }
        let is_filled: bool = self
            .choice
            .coordinates()
            .enumerate()
            .all(|(axis, column)| self.coordinate(fields, axis, column).is_number());
        if may_be_row && is_filled && self.check_width(line, fields).is_ok() {
            rows.labelled.push(line);
            return true;
        }
        let unmarked = fields.iter().map(|field| field.trim_start_matches(['#', '%', '!', '/', ' ']));
        if unmarked.filter(|field| looks_numeric(field)).count() >= self.choice.coordinate_count() {
            rows.commented.push(line);
        }
        false
    }

    #[inline]
    fn cell(&self, fields: &[&str], column: usize) -> Cell {
        fields.get(column).map_or(Cell::Missing, |field| self.decimal.read(field))
    }

    #[inline]
    fn coordinate(&self, fields: &[&str], axis: usize, column: usize) -> Cell {
        let Some(dates) = &self.choice.dates[axis] else { return self.cell(fields, column) };
        let text = dates.text(fields);
        match dates::days(&text, self.date_order) {
            Some(days) => Cell::Number(days),
            // pandas writes a missing date as NaT.
            None if text == "NaT" || self.decimal.read(&text) == Cell::Missing => Cell::Missing,
            None => Cell::Text,
        }
    }

    fn not_a_number(&self, line: usize, fields: &[&str], column: usize) -> Error {
        let name: String = self.layout.column_name(column);
        if let Some(dates) = self.choice.dates.iter().flatten().find(|dates| dates.index == column) {
            return dates::not_a_date(line, &dates.text(fields), &name);
        }
        let field: &str = fields[column];
        let is_limit: bool = field.starts_with(['<', '>', '≤', '≥']);
        let advice: &str =
            if is_limit { " but a limit; write the value to use, or NA to leave the row out" } else { "" };
        Error::at_line(line, format!("\"{}\" in {name} is not a number{advice}", shortened(field)))
    }
}

fn date_evidence(body: &Block<'_>, choice: &Choice) -> Result<Evidence> {
    let mut evidence = Evidence::default();
    if choice.has_dates().contains(&true) {
        body.visit_records(|line, fields| {
            if is_comment(fields) {
                return Ok(());
            }
            for dates in choice.dates.iter().flatten() {
                evidence.consider(line, &dates.text(fields));
            }
            Ok(())
        })?;
    }
    Ok(evidence)
}

/// A spreadsheet's summary row has numbers under x, y and z, but is no site.
#[inline]
fn begins_summary(first_field: &str) -> bool {
    // Most rows begin with a number, and are spared the comparisons.
    if !first_field.starts_with(char::is_alphabetic) {
        return false;
    }
    let label: &str = first_field.trim_end_matches(':');
    SUMMARY_WORDS.iter().any(|word| label.eq_ignore_ascii_case(word))
}

fn line_of(site: &Site) -> usize {
    site.line.unwrap_or(0) as usize
}

fn note_on_incomplete(incomplete: &[Site]) -> String {
    let lines: String = abridged_list(incomplete.iter().map(|site| format!("line {}", line_of(site))));
    match incomplete.len() {
        1 => format!("1 row was left out for a missing value: {lines}"),
        count => format!("{count} rows were left out for a missing value: {lines}"),
    }
}
