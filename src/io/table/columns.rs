//! Which columns hold x, y, z, the slopes and the standard errors: as the user says, or by name, or by position.

use super::choice::{AXES, Choice, ErrorColumn, NO_COLUMN};
use super::degrees;
use super::doubts::{self, Grounds};
use super::layout::Layout;
use super::names::{DZDX, DZDY, Z, column_named, plain_name, plan_columns};
use super::number::Decimal;
use crate::core::base::choice::choice;
use crate::core::base::error::{Error, ErrorKind, Result, Setting, abridged_list, ensure};

choice! {
    /// How a table holds its sites.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum TableLayout {
        /// A row for each site
        Points = "points",
        /// A cell for each height, with x across the top and y down the side, or with no coordinates
        Matrix = "matrix",
    }
}

/// How to read a table.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Columns {
    /// By name, or by number from 1, as are the other columns.
    pub x: Option<String>,
    pub y: Option<String>,
    pub z: Option<String>,
    /// The column of standard errors, or [`NO_COLUMN`].
    pub error: Option<String>,
    pub decimal: Option<Decimal>,
    /// A z that stands for a missing value.
    pub nodata: Option<f64>,
    /// Of a workbook. By default, the first that holds a table.
    pub sheet: Option<String>,
    pub layout: Option<TableLayout>,
    /// Does not read columns such as gx and gy as the gradient of z.
    pub no_gradients: bool,
}

/// The columns of x, y and z, as far as they are settled.
type Settled = [Option<usize>; 3];

impl Columns {
    /// `needed` is 2 for a table of x and y, and 3 with z.
    pub(super) fn choose(&self, layout: &Layout, needed: usize) -> Result<Choice> {
        let mut settled: Settled = self.asked_for(layout, needed)?;
        settle_by_name(&mut settled, &layout.header, needed)?;
        settle_by_hemisphere(&mut settled, layout);
        let gradient = if needed == 3 { slope_columns(&layout.header, settled) } else { None };
        let asked_error: Option<usize> = self.error_asked_for().map(|asked| find_column(layout, asked)).transpose()?;

        let lacking: usize = settled[..needed].iter().filter(|column| column.is_none()).count();
        let reserved: Vec<usize> = gradient.into_iter().flatten().chain(asked_error).collect();
        let spare: Vec<usize> = spare_columns(layout, settled, &reserved, lacking);
        ensure!(spare.len() >= lacking, Malformed, "the table has too few columns of numbers; it needs {needed}");
        let mut spare = spare.into_iter();
        let columns: Vec<usize> =
            settled[..needed].iter().filter_map(|column| column.or_else(|| spare.next())).collect();

        let are_distinct: bool = (1..needed).all(|axis| !columns[..axis].contains(&columns[axis]));
        ensure!(are_distinct, Malformed, "x, y and z must be different columns");
        let mut choice = Choice {
            plan: [columns[0], columns[1]],
            z: columns.get(2).copied(),
            gradient,
            error: None,
            notes: Vec::new(),
            note_on_plan: None,
        };
        let declined: Option<[usize; 2]> = if self.no_gradients { choice.gradient.take() } else { None };
        if let Some(index) = asked_error {
            ensure!(!columns.contains(&index), Malformed, "the standard errors need another column than x, y and z");
            choice.error = Some(ErrorColumn { index, was_asked_for: true });
        } else if self.error.is_none() {
            choice.error = ErrorColumn::recognised(layout, &choice.used());
        }
        let grounds = Grounds {
            by_position: settled.map(|column| column.is_none()),
            is_z_asked_for: self.z.is_some(),
            declined: declined.map(Vec::from).unwrap_or_default(),
        };
        choice.notes = doubts::notes(layout, &choice, &grounds);
        choice.note_on_plan = doubts::note_on_plan(layout, &choice, &grounds);
        Ok(choice)
    }

    /// Nothing if the table must list points, and otherwise whether it must be a matrix.
    pub(super) fn asks_for_matrix(&self) -> Result<Option<bool>> {
        let names_columns: bool =
            self.x.is_some() || self.y.is_some() || self.z.is_some() || self.error_asked_for().is_some();
        match self.layout {
            Some(TableLayout::Matrix) => {
                if names_columns {
                    let error = Error::new(ErrorKind::BadOption, "a matrix has no columns to choose with ");
                    return Err(error.naming(Setting::Columns, ""));
                }
                Ok(Some(true))
            }
            None if !names_columns => Ok(Some(false)),
            _ => Ok(None),
        }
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
    let [x, y] = plan_columns(header);
    for (axis, column) in [x, y, column_named(header, Z)].into_iter().enumerate().take(needed) {
        let Some(column) = column else { continue };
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

/// An angle that ends in E or W is x, and one that ends in N or S is y.
fn settle_by_hemisphere(settled: &mut Settled, layout: &Layout) {
    for column in 0..layout.width {
        if let Some(axis) = layout.fields(column).next().and_then(degrees::axis_of)
            && settled[axis].is_none()
            && !settled.contains(&Some(column))
        {
            settled[axis] = Some(column);
        }
    }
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
        if !is_taken && layout.holds_numbers(column) {
            spare.push(column);
        }
    }
    let measurements: Vec<usize> = spare.iter().copied().filter(|&column| !layout.is_label(column)).collect();
    if measurements.len() >= lacking {
        spare = measurements;
    }
    // With x and y named, z most likely follows them.
    if let [Some(x), Some(y), None] = settled {
        spare.sort_by_key(|&column| column < x.max(y));
    }
    spare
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
    // A name may be followed by its unit, as in `Por_%`.
    let begins_with_it = |column: &usize| {
        header[*column].split([' ', '_']).next().is_some_and(|word| word.to_lowercase() == asked.to_lowercase())
    };
    if let [column] = (0..header.len()).filter(begins_with_it).collect::<Vec<usize>>()[..] {
        return Ok(column);
    }
    let mut cause = format!("there is no column \"{asked}\" among the table's {}", layout.width);
    if !header.is_empty() {
        cause += &format!(": {}", abridged_list(header.iter().cloned()));
    }
    Err(Error::new(ErrorKind::Malformed, cause))
}
