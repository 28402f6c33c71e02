//! Which columns hold x, y, z, the slopes and the standard errors: as the user says, or by name, or by position.

use super::layout::Layout;
use super::names::{DZDX, DZDY, LABELS, X, Y, Z, column_named, plain_name};
use super::number::{Decimal, looks_numeric};
use super::sample::counts_rows;
use super::standard_errors::{ErrorColumn, NO_COLUMN};
use crate::core::base::error::{Error, ErrorKind, Result, abridged_list, ensure};

const AXES: [&str; 3] = ["x", "y", "z"];

/// How to read a table.
#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
pub(crate) struct Columns {
    /// The column of x, by name or 1-based number
    #[arg(long, value_name = "COL")]
    pub x: Option<String>,
    /// The column of y, by name or 1-based number
    #[arg(long, value_name = "COL")]
    pub y: Option<String>,
    /// The column of z, by name or 1-based number
    #[arg(long, value_name = "COL")]
    pub z: Option<String>,
    /// The column of z's standard errors, which weigh the sites in smoothing, or "none" [default: one named like sigma]
    #[arg(long, value_name = "COL")]
    pub error: Option<String>,
    /// The decimal mark, where the file leaves it in doubt
    #[arg(long, value_name = "MARK")]
    pub decimal: Option<Decimal>,
    /// A z that stands for a missing value, such as -9999
    #[arg(long, value_name = "Z", allow_hyphen_values = true)]
    pub nodata: Option<f64>,
    /// The sheet of a workbook [default: the first that holds a table]
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
}

/// The columns that are read, counted from 0.
pub(super) struct Choice {
    pub plan: [usize; 2],
    pub z: Option<usize>,
    pub gradient: Option<[usize; 2]>,
    pub error: Option<ErrorColumn>,
    /// Says which columns were taken, where others could have been meant.
    pub note: Option<String>,
}

impl Choice {
    /// The columns of x, y and any z.
    pub fn coordinates(&self) -> impl Iterator<Item = usize> {
        self.plan.into_iter().chain(self.z)
    }

    pub fn coordinate_count(&self) -> usize {
        if self.z.is_some() { 3 } else { 2 }
    }

    /// The coordinates and any slopes.
    pub fn used(&self) -> Vec<usize> {
        self.coordinates().chain(self.gradient.into_iter().flatten()).collect()
    }
}

/// The columns of x, y and z, as far as they are settled.
type Settled = [Option<usize>; 3];

impl Columns {
    /// `needed` is 2 for a table of x and y, and 3 with z.
    pub(super) fn choose(&self, layout: &Layout, needed: usize) -> Result<Choice> {
        let mut settled: Settled = self.asked_for(layout, needed)?;
        settle_by_name(&mut settled, &layout.header, needed)?;
        let gradient = if needed == 3 { slope_columns(&layout.header, settled) } else { None };
        let asked_error: Option<usize> = self.error_asked_for().map(|asked| find_column(layout, asked)).transpose()?;

        let lacking: usize = settled[..needed].iter().filter(|column| column.is_none()).count();
        let reserved: Vec<usize> = gradient.into_iter().flatten().chain(asked_error).collect();
        let spare: Vec<usize> = spare_columns(layout, settled, &reserved, lacking);
        ensure!(spare.len() >= lacking, Malformed, "the table has too few columns of numbers; it needs {needed}");
        let was_guessed: bool = lacking > 0 && spare.len() > lacking;
        let mut spare = spare.into_iter();
        let columns: Vec<usize> =
            settled[..needed].iter().filter_map(|column| column.or_else(|| spare.next())).collect();

        let are_distinct: bool = (1..needed).all(|axis| !columns[..axis].contains(&columns[axis]));
        ensure!(are_distinct, Malformed, "x, y and z must be different columns");
        let note = if was_guessed { Some(note_on_guess(layout, &columns)) } else { None };
        let mut choice =
            Choice { plan: [columns[0], columns[1]], z: columns.get(2).copied(), gradient, error: None, note };
        if let Some(index) = asked_error {
            ensure!(!columns.contains(&index), Malformed, "the standard errors need another column than x, y and z");
            choice.error = Some(ErrorColumn { index, was_asked_for: true });
        } else if self.error.is_none() {
            choice.error = ErrorColumn::recognised(layout, &choice.used());
        }
        Ok(choice)
    }

    /// The column of standard errors that the user named, if any.
    pub fn error_asked_for(&self) -> Option<&str> {
        let asked: &str = self.error.as_deref()?;
        if asked.eq_ignore_ascii_case(NO_COLUMN) { None } else { Some(asked) }
    }

    fn asked_for(&self, layout: &Layout, needed: usize) -> Result<Settled> {
        let mut settled: Settled = [None; 3];
        for (axis, asked) in [&self.x, &self.y, &self.z].into_iter().enumerate().take(needed) {
            if let Some(asked) = asked {
                settled[axis] = Some(find_column(layout, asked)?);
            }
        }
        Ok(settled)
    }
}

/// Gives each open axis the column that has one of its usual names, unless that column is taken.
fn settle_by_name(settled: &mut Settled, header: &[String], needed: usize) -> Result<()> {
    for (axis, names) in [X, Y, Z].into_iter().enumerate().take(needed) {
        let Some(column) = column_named(header, names) else { continue };
        if settled[axis].is_some() || settled.contains(&Some(column)) {
            continue;
        }
        let name: &str = &header[column];
        let namesakes: usize = header.iter().filter(|other| other.to_lowercase() == name.to_lowercase()).count();
        ensure!(
            namesakes == 1,
            Malformed,
            "{namesakes} columns are called \"{name}\"; choose one by number with --{}",
            AXES[axis]
        );
        settled[axis] = Some(column);
    }
    Ok(())
}

/// Slopes are read only if both are named, and neither serves as a coordinate.
fn slope_columns(header: &[String], settled: Settled) -> Option<[usize; 2]> {
    let slopes = [column_named(header, DZDX)?, column_named(header, DZDY)?];
    if slopes.iter().any(|&column| settled.contains(&Some(column))) {
        return None;
    }
    Some(slopes)
}

/// The columns of numbers that could serve the `lacking` axes, the likeliest first.
fn spare_columns(layout: &Layout, settled: Settled, reserved: &[usize], lacking: usize) -> Vec<usize> {
    let mut spare: Vec<usize> = Vec::new();
    for column in 0..layout.width {
        let is_taken = settled.contains(&Some(column)) || reserved.contains(&column);
        if !is_taken && holds_numbers(layout, column) {
            spare.push(column);
        }
    }
    let measurements: Vec<usize> = spare.iter().copied().filter(|&column| !is_label(layout, column)).collect();
    if measurements.len() >= lacking {
        spare = measurements;
    }
    // With x and y named, z most likely follows them.
    if let [Some(x), Some(y), None] = settled {
        spare.sort_by_key(|&column| column < x.max(y));
    }
    spare
}

fn holds_numbers(layout: &Layout, column: usize) -> bool {
    layout.sample.iter().filter_map(|row| row.get(column)).any(|field| looks_numeric(field))
}

/// Whether a column only tells the rows apart. Without a header, none is taken to.
pub(super) fn is_label(layout: &Layout, column: usize) -> bool {
    let Some(name) = layout.header.get(column) else { return false };
    LABELS.contains(&plain_name(name).as_str()) || (column == 0 && counts_rows(&layout.sample))
}

fn note_on_guess(layout: &Layout, columns: &[usize]) -> String {
    let uses = columns.iter().zip(AXES).map(|(&column, axis)| format!("{} as {axis}", layout.column_name(column)));
    format!("read {}; choose others with --x, --y and --z", abridged_list(uses))
}

/// The column that the user asked for: by its whole name, or by number, or by its name without unit and punctuation.
fn find_column(layout: &Layout, asked: &str) -> Result<usize> {
    let header: &[String] = &layout.header;
    if let Some(column) = header.iter().position(|name| name.to_lowercase() == asked.to_lowercase()) {
        return Ok(column);
    }
    if let Ok(number) = asked.parse::<usize>()
        && (1..=layout.width).contains(&number)
    {
        return Ok(number - 1);
    }
    if let Some(column) = header.iter().position(|name| !name.is_empty() && plain_name(name) == plain_name(asked)) {
        return Ok(column);
    }
    let mut cause = format!("there is no column \"{asked}\" among the table's {}", layout.width);
    if !header.is_empty() {
        cause += &format!(": {}", abridged_list(header.iter().cloned()));
    }
    Err(Error::new(ErrorKind::Malformed, cause))
}
