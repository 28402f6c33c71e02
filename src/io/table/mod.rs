//! Delimited text, as people save it. What is truly ambiguous is refused with the line and the cause.

mod columns;
mod layout;
mod number;
mod records;
#[cfg(test)]
mod tests;

use glam::DVec2;
use rayon::prelude::*;

use crate::core::base::error::{Error, Result, abridged_list, ensure};
use crate::core::base::limits;
use crate::core::data::sites::Site;
use columns::Choice;
pub(crate) use columns::Columns;
use layout::Layout;
pub(crate) use number::Decimal;
use number::{Cell, Marks};
use records::{Block, is_comment};

pub(crate) struct Table<'a> {
    body: Block<'a>,
    layout: Layout,
    choice: Choice,
    decimal: Decimal,
    no_data: Option<f64>,
}

/// The start of a table, for choosing its columns by eye.
#[derive(Clone, Debug)]
pub(crate) struct Preview {
    pub names: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// The columns of x, y and z, if the choice is possible.
    pub chosen: Vec<usize>,
}

impl Preview {
    pub fn of(text: &str, columns: &Columns) -> Option<Self> {
        const SHOWN: (usize, usize) = (6, 60);
        let layout = Layout::detect(text, 3).ok()?;
        let name = |column: usize| {
            layout
                .header
                .get(column)
                .filter(|name| !name.is_empty())
                .map_or_else(|| format!("Column {}", column + 1), |name| shortened(name))
        };
        let rows = layout.sample.iter().take(SHOWN.0).map(|row| row.iter().take(SHOWN.1).cloned().collect()).collect();
        let chosen =
            columns.choose(&layout, 3).map(|choice| choice.used().into_iter().take(3).collect()).unwrap_or_default();
        Some(Self { names: (0..layout.width.min(SHOWN.1)).map(name).collect(), rows, chosen })
    }
}

/// What one stretch of the body held.
#[derive(Default)]
struct Rows {
    sites: Vec<Site>,
    /// Rows with a missing value.
    incomplete: Vec<Site>,
    summaries: Vec<usize>,
    /// Lines of prose. They are harmless after the last row, and a fault before it.
    remarks: Vec<(usize, String)>,
}

impl<'a> Table<'a> {
    /// `needed` is 2 for a table of x and y, and 3 with z.
    pub fn new(text: &'a str, needed: usize, columns: &Columns) -> Result<Self> {
        let layout = Layout::detect(text, needed)?;
        let body = Block::from_line(text, layout.first_line, layout.delimiter);
        ensure!(
            body.line_count() <= limits::SITES + 1000,
            TooLarge,
            "the table is over the limit of {} rows",
            limits::SITES
        );
        let choice = columns.choose(&layout, needed)?;
        let decimal = match columns.decimal {
            Some(decimal) => decimal,
            None => Marks::survey(&body, &choice.used())?.decide(layout.delimiter)?,
        };
        Ok(Self { body, layout, choice, decimal, no_data: columns.nodata })
    }

    /// The rows that have x, y and z. Others are counted in a note.
    pub fn sites(&self, notes: &mut Vec<String>) -> Result<Vec<Site>> {
        let Rows { sites, incomplete, summaries, .. } = self.rows()?;
        notes.extend(summaries.iter().map(|line| format!("line {line} is a summary row, and was left out")));
        notes.extend(self.choice.note.clone());
        if !incomplete.is_empty() {
            let lines = abridged_list(incomplete.iter().map(|site| format!("line {}", site.line.unwrap_or(0))));
            let count =
                if incomplete.len() == 1 { "1 row was".to_owned() } else { format!("{} rows were", incomplete.len()) };
            let note = format!("{count} left out for a missing value: {lines}");
            ensure!(sites.len() >= 3, Malformed, "a surface needs at least three sites, and {note}");
            notes.push(note);
        }
        Ok(sites)
    }

    /// Every row's x and y, in order. A missing one is NaN, so that answers line up with the rows.
    pub fn points(&self) -> Result<Vec<DVec2>> {
        Ok(self.numbered_points()?.into_iter().map(|(_, point)| point).collect())
    }

    /// The same, with their lines.
    pub fn numbered_points(&self) -> Result<Vec<(usize, DVec2)>> {
        let Rows { mut sites, incomplete, .. } = self.rows()?;
        sites.extend(incomplete);
        sites.sort_by_key(|site| site.line);
        Ok(sites.iter().map(|site| (site.line.unwrap_or(0) as usize, site.position())).collect())
    }

    fn rows(&self) -> Result<Rows> {
        let read = |block: &Block<'_>| {
            let mut rows = Rows::default();
            block.for_each(|line, fields| self.read_row(line, fields, &mut rows)).map(|()| rows)
        };
        let stretches: Vec<Result<Rows>> = self.body.stretches().par_iter().map(read).collect();
        let mut all = Rows::default();
        all.sites.reserve_exact(stretches.iter().flatten().map(|rows| rows.sites.len()).sum());
        for stretch in stretches {
            let Rows { sites, incomplete, summaries, remarks } = stretch?;
            all.summaries.extend(summaries);
            all.sites.extend(sites);
            all.incomplete.extend(incomplete);
            all.remarks.extend(remarks);
        }
        let last_row = all.sites.last().and_then(|site| site.line).unwrap_or(0) as usize;
        match all.remarks.first() {
            Some((line, remark)) if *line < last_row => {
                Err(Error::at_line(*line, format!("\"{remark}\" is not a number")))
            }
            _ => Ok(all),
        }
    }

    fn read_row(&self, line: usize, fields: &[&str], rows: &mut Rows) -> Result<()> {
        if is_comment(fields) || fields.iter().all(|field| field.is_empty()) {
            return Ok(());
        }
        let cell = |column: usize| fields.get(column).map_or(Cell::Missing, |field| self.decimal.read(field));
        let [x, y] = self.choice.plan.map(cell);
        let z = self.choice.z.map_or(Cell::Number(0.0), cell);
        if ![x, y, z].iter().any(Cell::is_number) && [x, y, z].contains(&Cell::Text) {
            if !fields.iter().eq(&self.layout.header) {
                rows.remarks.push((line, shortened(fields.iter().find(|field| !field.is_empty()).unwrap_or(&""))));
            }
            return Ok(());
        }
        // A spreadsheet's summary row has numbers under x, y and z, but is no site.
        let is_summary = |word: &&str| fields[0].trim_end_matches(':').eq_ignore_ascii_case(word);
        if fields[0].starts_with(char::is_alphabetic)
            && ["total", "totals", "grand total", "sum", "summe", "mean", "average"].iter().any(is_summary)
        {
            rows.summaries.push(line);
            return Ok(());
        }
        self.layout.check_width(line, fields, self.choice.used_count())?;
        let number = |cell: Cell, column: usize| match cell {
            Cell::Number(value) => Ok(value),
            Cell::Missing => Ok(f64::NAN),
            Cell::Text => {
                let (field, name) = (shortened(fields[column]), self.layout.column_name(column));
                Err(Error::at_line(line, format!("\"{field}\" in {name} is not a number")))
            }
        };
        let [x_column, y_column] = self.choice.plan;
        let mut site = Site::new(number(x, x_column)?, number(y, y_column)?, number(z, self.choice.z.unwrap_or(0))?);
        site.z = if Some(site.z) == self.no_data { f64::NAN } else { site.z };
        site.line = Some(line as u32);
        if let Some([dx, dy]) = self.choice.gradient {
            site.gradient = Some(DVec2::new(number(cell(dx), dx)?, number(cell(dy), dy)?)).filter(|g| !g.is_nan());
        }
        if (site.x + site.y + site.z).is_nan() { &mut rows.incomplete } else { &mut rows.sites }.push(site);
        Ok(())
    }
}

/// A field as it is quoted in a message.
pub(crate) fn shortened(field: &str) -> String {
    let start: String = field.chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if field.chars().nth(40).is_some() { start + "…" } else { start }
}
