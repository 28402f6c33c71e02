//! Notes on a choice of columns: what was guessed, and what was passed over.

use super::choice::{AXES, Choice};
use super::degrees::split_hemisphere;
use super::layout::Layout;
use super::names::{is_plan_name, plain_name};
use super::number::value_of;
use super::survey::Numbering;
use crate::core::base::error::{Remedy, Reread, abridged_list};
use crate::core::base::geometry::height_range;
use crate::core::base::note::Note;

/// A narrower table of numbers is hardly a matrix.
const LEAST_MATRIX_WIDTH: usize = 4;
/// A table of three columns with more rows than this is taken for a list without a word.
const MOST_ROWS_OF_SMALL_MATRIX: usize = 9;
/// The numbers that spreadsheets give the days from 1971 to 2064.
const SPREADSHEET_DAYS: std::ops::Range<f64> = 26_000.0..60_000.0;

/// How a choice came about.
pub(super) struct Grounds {
    /// Whether x, y and z were taken by position alone.
    pub by_position: [bool; 3],
    pub is_z_asked_for: bool,
    /// Whether the user left the choice of x or y to the table.
    pub is_any_axis_open: bool,
    /// Whether a column that is named like z was taken for an axis.
    pub is_section: bool,
    pub is_layout_given: bool,
    /// Slopes that the user declined.
    pub declined: Vec<usize>,
}

pub(super) fn notes(layout: &Layout, choice: &Choice, grounds: &Grounds) -> Vec<Note> {
    let mut notes: Vec<Note> = Vec::new();
    notes.extend(note_on_columns(layout, choice, grounds));
    if notes.is_empty() && !grounds.is_layout_given && grounds.by_position == [true; 3] && may_be_small_matrix(layout) {
        let note = Note::new(format!("read the {} rows as points, each with x, y and z", layout.sample.len()));
        notes.push(note.with_remedy(Reread::AsMatrix));
    }
    let unused_dates = layout.date_columns.iter().filter(|dates| !choice.used().contains(&dates.index));
    let unused_dates: Vec<String> = unused_dates.map(|dates| layout.column_name(dates.index)).collect();
    if !unused_dates.is_empty() && grounds.is_any_axis_open {
        let passed_over: String = abridged_list(unused_dates.into_iter());
        let note = Note::new(format!("passed over the dates in {passed_over}, and read {}", uses(layout, choice)));
        notes.push(note.with_remedy(Reread::OtherColumns));
    }
    for ((column, axis), by_position) in choice.coordinates().zip(AXES).zip(grounds.by_position) {
        if by_position && layout.name_of(column).is_some() && layout.is_named_as_label(column) {
            let name: String = layout.column_name(column);
            notes.push(Note::new(format!(
                "{name} seems only to number the rows, but was read as {axis} for want of another"
            )));
        }
    }
    for column in choice.plan {
        let is_serial = |field: &str| value_of(field).is_some_and(|number| SPREADSHEET_DAYS.contains(&number));
        if layout.is_named(column, &["date", "datum"]) && layout.fields(column).all(is_serial) {
            notes.push(Note::new(format!(
                "{} may hold a spreadsheet's numbers for dates, and was read as plain numbers; format it as dates",
                layout.column_name(column)
            )));
        }
        if continues_angle(layout, column + 1) {
            notes.push(Note::new(format!(
                "{} may hold the minutes or the hemisphere of {}, and was not read as such; \
                 write each angle in one field, as in 46°30'15\"N",
                layout.column_name(column + 1),
                layout.column_name(column)
            )));
        }
    }
    if let Some(slopes) = choice.gradient {
        let [dx, dy] = slopes.map(|column| layout.column_name(column));
        notes.push(Note::new(format!("read {dx} and {dy} as the gradient of z")).with_remedy(Reread::WithoutGradients));
    }
    notes
}

/// For a table of points or lines, whose columns no option chooses.
pub(super) fn note_on_plan(layout: &Layout, choice: &Choice, grounds: &Grounds) -> Option<Note> {
    if layout.numbering == Numbering::No || !grounds.by_position[..2].contains(&true) {
        return None;
    }
    Some(Note::new(format!("read {}; to choose others, name them x and y in a header", uses(layout, choice))))
}

fn note_on_columns(layout: &Layout, choice: &Choice, grounds: &Grounds) -> Option<Note> {
    let used: Vec<usize> = choice.used();
    let is_unused = |column: &usize| {
        let holds_errors: bool = choice.error.is_some_and(|errors| errors.index == *column);
        !used.contains(column) && !holds_errors && !grounds.declined.contains(column)
    };
    let unused: Vec<usize> = (0..layout.width).filter(is_unused).filter(|&column| has_values(layout, column)).collect();
    let may_be_matrix: bool = layout.columns_of_numbers().len() >= layout.width.max(LEAST_MATRIX_WIDTH);
    let mut other_ways: Vec<Remedy> = vec![Reread::OtherColumns.into()];
    if may_be_matrix {
        other_ways.push(Reread::AsMatrix.into());
    }
    let is_plan_guessed: bool = grounds.by_position[..2].contains(&true);
    if is_plan_guessed && layout.numbering == Numbering::Yes {
        let first: usize = layout.columns_of_numbers()[0];
        let name: String = layout.column_name(first);
        let [x, y] = choice.plan.map(|column| column + 1);
        // Whoever chose one of the two has settled which comes first.
        if unused.contains(&first) && grounds.by_position[..2] == [true, true] {
            let note = Note::new(format!("took {name} for point numbers, and read {}", uses(layout, choice)));
            return Some(note.with_remedy(Reread::NorthingFirst { x: y, y: x }).with_remedies(other_ways));
        }
        if choice.plan.contains(&first) && grounds.by_position[0] {
            return Some(Note::new(format!(
                "{name} looks like point numbers, but was read as x; is a column of z missing?"
            )));
        }
    }
    // A name that took z from the middle of a row may have meant an axis.
    let is_out_of_order: bool =
        !grounds.is_z_asked_for && choice.z.is_some_and(|z| z < choice.plan[0].max(choice.plan[1]));
    if is_plan_guessed && (!unused.is_empty() || grounds.is_section || is_out_of_order) {
        return Some(Note::new(format!("read {}", uses(layout, choice))).with_remedies(other_ways));
    }
    let rivals: Vec<String> = unused
        .into_iter()
        .filter(|&column| is_rival(layout, column))
        .map(|column| layout.column_name(column))
        .collect();
    if grounds.is_z_asked_for || rivals.is_empty() {
        return None;
    }
    let z: String = layout.column_name(choice.z?);
    let note = Note::new(format!("read {z} as z, and passed over {}", abridged_list(rivals.into_iter())));
    Some(note.with_remedy(Reread::OtherZ))
}

/// Whether a table with no names is three numbers square, or is short and has three columns whose ranges overlap.
fn may_be_small_matrix(layout: &Layout) -> bool {
    let rows: usize = layout.sample.len();
    if !layout.header.is_empty() || layout.width != 3 || layout.columns_of_numbers().len() != 3 {
        return false;
    }
    let ranges: [[f64; 2]; 3] = [0, 1, 2].map(|column| height_range(layout.fields(column).filter_map(value_of)));
    let overlap: bool = ranges.windows(2).all(|pair| pair[0][0] <= pair[1][1] && pair[1][0] <= pair[0][1]);
    rows == 3 || (rows <= MOST_ROWS_OF_SMALL_MATRIX && overlap)
}

/// Whether a column could have been meant for z. At the start of a row, P is the point and no pressure.
fn is_rival(layout: &Layout, column: usize) -> bool {
    let name: &str = layout.name_of(column).unwrap_or_default();
    let is_point: bool = column == 0 && matches!(plain_name(name).as_str(), "p" | "pt");
    !is_point && !layout.is_label(column) && !is_plan_name(name)
}

fn uses(layout: &Layout, choice: &Choice) -> String {
    let uses = choice.coordinates().zip(AXES).map(|(column, axis)| format!("{} as {axis}", layout.column_name(column)));
    uses.collect::<Vec<String>>().join(", ")
}

/// Whether a column holds numbers, or values such as `<5` and `12 mm`. Dates and times do not count.
fn has_values(layout: &Layout, column: usize) -> bool {
    let is_value = |field: &str| {
        field.trim_start_matches(['<', '>', ' ']).starts_with(|c: char| c.is_ascii_digit())
            && !field.contains(['-', '/', ':'])
    };
    layout.holds_numbers(column) || (layout.date_column(column).is_none() && layout.fields(column).any(is_value))
}

fn continues_angle(layout: &Layout, column: usize) -> bool {
    let name: String = plain_name(layout.name_of(column).unwrap_or_default());
    let names_minutes: bool = name.starts_with("min") || name.ends_with("min") || name.ends_with("minutes");
    let follows_degrees: bool = layout.name_of(column - 1).is_some_and(|name| name.to_lowercase().contains("deg"));
    let is_part = |field: &str| {
        let is_minutes: bool = field.ends_with(['\'', '′']) && !field.contains('°');
        is_minutes || split_hemisphere(field).1.is_empty()
    };
    let has_parts: bool = layout.fields(column).next().is_some() && layout.fields(column).all(is_part);
    (names_minutes && follows_degrees) || has_parts
}
