//! A bare matrix whose axes are given above it: by their ranges, as in RepRapFirmware's height maps, or as two lists.
//!
//! ```text
//! xmin,xmax,ymin,ymax,xnum,ynum       # x_min = 0, dx = 5, nx = 3       x: 0 5 10
//! 0,10,0,4,3,2                        # y_min = 0, dy = 4, ny = 2       y: 0 4
//! 1,2,3                               1 2 3                             1 2 3
//! 4,5,6                               4 5 6                             4 5 6
//! ```

use super::marks::decimal_mark;
use super::names::plain_name;
use super::number::{Cell, Decimal, looks_numeric, value_of};
use super::records::{Block, Delimiter, is_comment, shortened};
use super::sample::filled_width;
use super::survey::is_text;
use crate::core::base::error::{Error, Reread, Result, ensure};
use crate::core::base::limits;
use crate::core::base::note::Note;
use crate::core::base::number::rounded;
use crate::core::data::sites::Site;

/// The matrix must begin within this many lines.
const SEARCHED_LINES: usize = 60;
/// How a height map begins. It writes a bare 0 where it did not probe, and 0.000 for a height.
const HEIGHT_MAP: &str = "RepRapFirmware height map";
/// The names of an axis's first and last value, its step and its count. `#` stands for the axis.
const KEYS: [&[&str]; 4] = [
    &["#min", "min#", "#start", "start#", "#origin", "#0"],
    &["#max", "max#", "#end", "end#", "#stop"],
    &["#spacing", "spacing#", "spacing", "#step", "step#", "d#", "#inc", "delta#"],
    &["#num", "num#", "n#", "#count", "count#", "#points"],
];
/// Height maps number their axes.
const AXIS_NAMES: [[&str; 2]; 2] = [["x", "0"], ["y", "1"]];
/// The share of a step by which a printed range may be off.
const STEP_ROUNDING: f64 = 0.01;
/// Enough to recognise a range by.
const NOTED_DIGITS: usize = 7;

/// What the lines above a matrix say.
#[derive(Default)]
struct Preamble {
    /// For x and y, the value of each of [`KEYS`].
    ranges: [[Option<f64>; 4]; 2],
    /// Rising or falling numbers after a label.
    lists: Vec<(String, Vec<f64>)>,
}

impl Preamble {
    /// With the line on which the matrix begins.
    fn of(text: &str) -> Option<(Self, usize)> {
        let mut preamble = Self::default();
        let start = (1..).zip(text.lines().map(words)).take(SEARCHED_LINES);
        let mut lines = start.filter(|(_, words)| !words.is_empty()).peekable();
        while let Some((line, words)) = lines.next() {
            let has_numbers: bool = words.iter().any(|word| looks_numeric(word));
            if has_numbers && !words.iter().any(|word| is_text(word)) {
                // Lists with no labels are known by the second, which is shorter or longer than its neighbours.
                if let (Some((_, second)), Some((third_line, third))) = (lines.next(), lines.next())
                    && third.len() == words.len()
                    && second.len() != words.len()
                    && let [Some(xs), Some(ys)] = [&words, &second].map(|words| axis_in(words))
                {
                    preamble.lists = vec![("x".to_owned(), xs), ("y".to_owned(), ys)];
                    return Some((preamble, third_line));
                }
                return Some((preamble, line));
            }
            let are_keys: bool = !has_numbers && words.iter().filter(|word| !meanings(word).is_empty()).count() > 1;
            if are_keys && let Some((_, values)) = lines.next_if(|(_, values)| values.len() == words.len()) {
                for (key, value) in words.iter().zip(values) {
                    preamble.set(key, value);
                }
            }
            for pair in words.windows(2) {
                preamble.set(pair[0], pair[1]);
            }
            if let Some(list) = axis_in(&words) {
                preamble.lists.push((plain_name(words[0]), list));
            }
        }
        None
    }

    fn set(&mut self, key: &str, value: &str) {
        if let Some(value) = value_of(value) {
            for (axis, place) in meanings(key) {
                self.ranges[axis][place] = Some(value);
            }
        }
    }

    fn gives_axes(&self) -> bool {
        self.lists.len() >= 2 || self.ranges.iter().all(|[first, last, step, _]| first.and(last.or(*step)).is_some())
    }

    /// The last two lists, x first, and whether x runs down the side. Lists that are not named so have x across the top.
    fn listed(&self, columns: usize, rows: usize) -> Option<([Vec<f64>; 2], bool)> {
        let [.., (first_name, first), (second_name, second)] = &self.lists[..] else { return None };
        let is_named = |x: &str, y: &str| x.starts_with('x') && y.starts_with('y');
        let is_swapped: bool =
            is_named(second_name, first_name) || (!is_named(first_name, second_name) && first.len() != columns);
        let axes: [Vec<f64>; 2] = if is_swapped { [second, first] } else { [first, second] }.map(Vec::clone);
        let counts: [usize; 2] = [axes[0].len(), axes[1].len()];
        (counts == [columns, rows] || counts == [rows, columns]).then_some((axes, counts != [columns, rows]))
    }

    /// `count` values of an axis, unless its range has another number of them.
    fn spaced(&self, axis: usize, count: usize) -> Option<Vec<f64>> {
        let [first, last, step, stated] = self.ranges[axis];
        let first: f64 = first?;
        let steps: f64 = count as f64 - 1.0;
        let to_last: Option<f64> = last.map(|last| (last - first) / steps);
        let step: f64 = match (step, last) {
            // The last value is a limit, which the steps need not reach.
            (Some(step), Some(last))
                if stated.is_none() && ((last - first) / step + STEP_ROUNDING).floor() != steps =>
            {
                return None;
            }
            _ => step.or(to_last)?,
        };
        let is_right: bool = count > 1 && stated.is_none_or(|stated| stated == count as f64);
        is_right.then(|| (0..count).map(|index| first + index as f64 * step).collect())
    }

    /// A list of points may state its bounds too, and then its rows begin with an x and a y within them.
    fn bounds_the_rows(&self, rows: &[Row]) -> bool {
        (0..2).all(|axis| {
            let [Some(first), Some(last), ..] = self.ranges[axis] else { return false };
            rows.iter().all(|(_, row)| {
                row.get(axis).and_then(|field| value_of(field)).is_some_and(|value| (first..=last).contains(&value))
            })
        })
    }
}

/// Beside semicolons or tabs, a comma is a decimal mark.
fn words(line: &str) -> Vec<&str> {
    let splits_at_commas: bool = !line.contains([';', '\t']);
    let is_separator = |c: char| c.is_whitespace() || ";=:#\"[]".contains(c) || (c == ',' && splits_at_commas);
    line.split(is_separator).filter(|word| !word.is_empty()).collect()
}

/// Rising or falling numbers that fill a line after any label.
fn axis_in(words: &[&str]) -> Option<Vec<f64>> {
    let numbers = words.iter().skip_while(|word| is_text(word));
    let list: Vec<f64> = numbers.map(|word| value_of(word)).collect::<Option<_>>()?;
    let is_monotone: bool = list.is_sorted_by(|a, b| a < b) || list.is_sorted_by(|a, b| a > b);
    if list.len() > 1 && is_monotone { Some(list) } else { None }
}

/// The axes that a key is about, each with the key's place in [`KEYS`].
fn meanings(key: &str) -> Vec<(usize, usize)> {
    let key: String = plain_name(key);
    let mut found: Vec<(usize, usize)> = Vec::new();
    for (axis, names) in AXIS_NAMES.iter().enumerate() {
        let is_spelt = |pattern: &&str| names.iter().any(|name| pattern.replace('#', name) == key);
        found.extend((0..KEYS.len()).filter(|&place| KEYS[place].iter().any(is_spelt)).map(|place| (axis, place)));
    }
    found
}

/// A line's number and fields.
type Row = (usize, Vec<String>);

/// The sites, or nothing if the text is no such matrix.
pub(super) fn read(text: &str, decimal: Option<Decimal>, notes: &mut Vec<Note>) -> Result<Option<Vec<Site>>> {
    let is_height_map: bool = text.trim_start_matches([' ', '\n', '"']).starts_with(HEIGHT_MAP);
    let Some((preamble, first_line)) = Preamble::of(text).filter(|(preamble, _)| preamble.gives_axes()) else {
        ensure!(!is_height_map, Malformed, "this height map lacks its axes, or its rows of heights");
        return Ok(None);
    };
    let first_row: &str = text.lines().nth(first_line - 1).unwrap_or_default();
    let byte: Option<u8> = [b';', b'\t', b','].into_iter().find(|&byte| first_row.contains(char::from(byte)));
    let body = Block::from_line(text, first_line, byte.map_or(Delimiter::Blanks, Delimiter::Byte));
    let mut rows: Vec<Row> = Vec::new();
    let mut columns: usize = 0;
    let outcome: Result<()> = body.visit_records(|line, fields| {
        if !is_comment(fields) && filled_width(fields) > 0 {
            columns = columns.max(filled_width(fields));
            rows.push((line, fields.iter().map(|&field| field.to_owned()).collect()));
        }
        ensure!(rows.len() * columns <= limits::SITES, TooLarge, "it is over the limit of {} sites", limits::SITES);
        Ok(())
    });
    // Whatever reads the table instead reports the fault, if it is one there too.
    if outcome.is_err() {
        return Ok(None);
    }

    let stated: [Option<f64>; 2] = preamble.ranges.map(|[.., count]| count);
    let has_stated_size: bool = stated == [Some(columns as f64), Some(rows.len() as f64)];
    let spaced = |xs: usize, ys: usize| Some([preamble.spaced(0, xs)?, preamble.spaced(1, ys)?]);
    let by_ranges = || {
        if !has_stated_size && preamble.bounds_the_rows(&rows) {
            return None;
        }
        let across = spaced(columns, rows.len()).map(|axes| (axes, false));
        across.or_else(|| Some((spaced(rows.len(), columns)?, true)))
    };
    let Some(([xs, ys], is_turned)) = preamble.listed(columns, rows.len()).or_else(by_ranges) else {
        if let [Some(xs), Some(ys)] = stated
            && (is_height_map || (xs == columns as f64 && xs * ys != rows.len() as f64))
        {
            let cause = format!("{ys} rows of {xs} heights are announced, and {} rows of {columns} follow", rows.len());
            return Err(Error::at_line(first_line, cause).with_remedy(Reread::AsPointsForBadRow));
        }
        return Ok(None);
    };

    let decimal: Decimal = decimal.map_or_else(|| decimal_mark(&body, &Vec::from_iter(0..columns)), Ok)?;
    let mut sites: Vec<Site> = Vec::new();
    for (row, (line, fields)) in rows.iter().enumerate() {
        if fields.len() < columns {
            let cause = format!("there are {} fields where the matrix has {columns}", fields.len());
            return Err(Error::at_line(*line, cause).with_remedy(Reread::AsPointsForBadRow));
        }
        for (column, field) in fields[..columns].iter().enumerate() {
            let (x, y) = if is_turned { (xs[row], ys[column]) } else { (xs[column], ys[row]) };
            match decimal.read(field) {
                Cell::Number(_) if is_height_map && field == "0" => {}
                Cell::Number(z) => sites.push(Site { line: Some(*line as u32), ..Site::new(x, y, z) }),
                Cell::Missing => {}
                Cell::Text => {
                    let cause = format!("\"{}\" in the matrix is not a number", shortened(field));
                    return Err(Error::at_line(*line, cause).with_remedy(Reread::AsPointsForBadCell));
                }
            }
        }
    }
    let [x, y] = [("x", &xs), ("y", &ys)].map(|(name, values)| {
        format!(
            "{name} from {} to {}",
            rounded(values[0], NOTED_DIGITS),
            rounded(values[values.len() - 1], NOTED_DIGITS)
        )
    });
    let (across, down) = if is_turned { (y, x) } else { (x, y) };
    let note = format!("read a matrix by the axes given above it, with {across} across and {down} down");
    notes.push(Note::new(note).with_remedy(Reread::AsPoints));
    let cells: usize = rows.len() * columns;
    if sites.len() < cells {
        notes.push(Note::new(format!("{} of the matrix's {cells} cells have no value", cells - sites.len())));
    }
    Ok(Some(sites))
}
