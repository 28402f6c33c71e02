//! Which columns hold x, y, z, the slopes and the standard errors: as the user says, or by name, or by position.

use super::choice::{AXES, Choice, ErrorColumn, NO_COLUMN};
use super::degrees;
use super::doubts::{self, Grounds};
use super::layout::Layout;
use super::names::{DZDX, DZDY, READINGS, SECTION_AXES, VALUES, Z, column_named, plain_name, plan_columns};
use super::number::Decimal;
use super::sample::Sample;
use crate::core::base::choice::choice;
use crate::core::base::date_spelling::DateOrder;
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
    pub dates: Option<DateOrder>,
    /// Takes dates for an axis even if there are numbers enough, as for points on a surface that has such an axis.
    pub prefers_dates: bool,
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
    /// The layout under which columns are chosen. Dates count towards a row only if an axis is read from them.
    pub(super) fn layout_of(&self, text: &str, sample: &Sample, needed: usize) -> Result<Layout> {
        let plain: Result<Layout> = Layout::detect(text, sample, needed);
        let Some(Ok(dated)) = sample.counting_dates().map(|sample| Layout::detect(text, &sample, needed)) else {
            return plain;
        };
        let reads_dates: bool = self.choose(&dated, needed).is_ok_and(|choice| choice.has_dates().contains(&true));
        if reads_dates || (plain.is_err() && !dated.date_columns.is_empty()) { Ok(dated) } else { plain }
    }

    /// `needed` is 2 for a table of x and y, and 3 with z.
    pub(super) fn choose(&self, layout: &Layout, needed: usize) -> Result<Choice> {
        let mut settled: Settled = self.asked_for(layout, needed)?;
        settle_by_name(&mut settled, &layout.header, needed)?;
        settle_by_hemisphere(&mut settled, layout);
        let is_section: bool = self.z.is_none() && names_an_axis_as_z(layout, settled);
        if is_section {
            settled[2] = None;
        }
        let gradient = if needed == 3 { slope_columns(&layout.header, settled) } else { None };
        let asked_error: Option<usize> = self.error_asked_for().map(|asked| find_column(layout, asked)).transpose()?;

        let lacking: usize = settled[..needed].iter().filter(|column| column.is_none()).count();
        let reserved: Vec<usize> = gradient.into_iter().flatten().chain(asked_error).collect();
        let mut spare: Vec<usize> = spare_columns(layout, settled, &reserved, lacking);
        if is_section {
            put_reading_after_axes(&mut spare, layout, lacking);
        }
        if let Some(with_dates) = self.spare_with_dates(layout, settled, &spare, lacking) {
            spare = with_dates;
        }
        ensure!(spare.len() >= lacking, Malformed, "the table has too few columns of numbers; it needs {needed}");
        let mut spare = spare.into_iter();
        let columns: Vec<usize> =
            settled[..needed].iter().filter_map(|column| column.or_else(|| spare.next())).collect();

        let are_distinct: bool = (1..needed).all(|axis| !columns[..axis].contains(&columns[axis]));
        ensure!(are_distinct, Malformed, "x, y and z must be different columns");
        let mut choice = Choice {
            plan: [columns[0], columns[1]],
            z: columns.get(2).copied(),
            dates: [0, 1, 2].map(|axis| layout.as_dates(*columns.get(axis)?)),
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
            is_any_axis_open: self.x.is_none() || self.y.is_none(),
            is_section,
            is_layout_given: self.layout.is_some(),
            declined: declined.map(Vec::from).unwrap_or_default(),
        };
        choice.notes = doubts::notes(layout, &choice, &grounds);
        choice.note_on_plan = doubts::note_on_plan(layout, &choice, &grounds);
        Ok(choice)
    }

    /// The `spare` columns with dates among the first, if x or y is to be read from dates.
    fn spare_with_dates(
        &self,
        layout: &Layout,
        settled: Settled,
        spare: &[usize],
        lacking: usize,
    ) -> Option<Vec<usize>> {
        let open_in_plan: usize = settled[..2].iter().filter(|column| column.is_none()).count();
        let all_dates = layout.date_columns.iter().map(|dates| dates.index);
        let dates: Vec<usize> = all_dates.filter(|&column| !settled.contains(&Some(column))).collect();
        if open_in_plan == 0 || dates.is_empty() {
            return None;
        }
        let mut numbers: Vec<usize> = spare.iter().copied().filter(|&column| !layout.is_label(column)).collect();
        if numbers.len() + dates.len().min(open_in_plan) < lacking {
            numbers = spare.to_vec();
        }
        // As in date, depth, temperature, oxygen: only one column of numbers can be an axis.
        let is_axis = |&column: &usize| layout.is_named(column, Z) || layout.is_named(column, SECTION_AXES);
        let before_z: Option<usize> = settled[2].map(|z| numbers.iter().filter(|&&column| column < z).count());
        let lacks_axis: bool = open_in_plan == 2 && (before_z == Some(1) || numbers.first().is_some_and(is_axis));
        let is_preferred: bool =
            self.prefers_dates && !settled.iter().flatten().any(|&column| layout.as_dates(column).is_some());
        if numbers.len() >= lacking && !lacks_axis && !is_preferred {
            return None;
        }
        let date_count: usize = lacking.saturating_sub(numbers.len()).clamp(1, dates.len().min(open_in_plan));
        let (in_plan, others) = numbers.split_at_checked(open_in_plan - date_count)?;
        let mut columns: Vec<usize> = [&dates[..date_count], in_plan].concat();
        columns.sort_unstable();
        columns.extend(others);
        Some(columns)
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

/// Whether the column that is named like z is an axis of a section, as depth is in `time,depth,temp`.
fn names_an_axis_as_z(layout: &Layout, settled: Settled) -> bool {
    let Some(z) = settled[2] else { return false };
    if (settled[0].is_some() && settled[1].is_some()) || layout.is_named(z, VALUES) {
        return false;
    }
    let is_number = |column: usize| column != z && layout.holds_numbers(column) && !layout.is_label(column);
    let numbers: Vec<usize> = (0..layout.width).filter(|&column| is_number(column)).collect();
    let before: usize = numbers.iter().filter(|&&column| column < z).count();
    let any_is_named = |names: &[&str]| numbers.iter().any(|&column| layout.is_named(column, names));
    let has_dates: bool = !layout.date_columns.is_empty();
    let has_other_axis: bool = has_dates || any_is_named(SECTION_AXES);
    match before {
        0 => has_other_axis,
        // After a date and a distance, depth is in the place of z.
        1 if numbers.len() > 1 => !has_dates || !layout.is_named(numbers[0], SECTION_AXES),
        _ => has_other_axis && any_is_named(READINGS) && before + usize::from(has_dates) == 2,
    }
}

/// In `time,temp,depth`, the temperature is z though it comes second.
fn put_reading_after_axes(spare: &mut [usize], layout: &Layout, lacking: usize) {
    let is_axis = |column: usize| {
        layout.is_named(column, SECTION_AXES) || (layout.is_named(column, Z) && !layout.is_named(column, VALUES))
    };
    if let Some(last_axis) = spare.iter().take(lacking).rposition(|&column| is_axis(column)) {
        spare[..=last_axis].sort_by_key(|&column| layout.is_named(column, READINGS));
    }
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
