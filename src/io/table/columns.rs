//! Which columns hold x, y, z and the slopes: as the user says, or by name, or by position.

use super::layout::{Layout, counts_rows};
use super::number::{Decimal, looks_numeric};
use crate::core::base::error::{Error, ErrorKind, Result, abridged_list, ensure};

/// Names in order of preference, as [`plain_name`] spells them.
const X: &[&str] = &["x", "easting", "east", "eastings", "rechtswert", "lon", "long", "lng", "longitude"];
const Y: &[&str] = &["y", "northing", "north", "northings", "hochwert", "lat", "latitude"];
const Z: &[&str] = &["z", "value", "height", "elevation", "elev", "altitude", "alt", "depth", "höhe"];
const DZDX: &[&str] = &["dzdx", "zx", "gx", "fx", "dfdx", "gradx"];
const DZDY: &[&str] = &["dzdy", "zy", "gy", "fy", "dfdy", "grady"];
const LABELS: &[&str] =
    &["", "id", "fid", "objectid", "no", "nr", "index", "row", "rownames", "station", "site", "point", "name"];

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

pub(super) struct Choice {
    pub plan: [usize; 2],
    pub z: Option<usize>,
    pub gradient: Option<[usize; 2]>,
    /// Says which columns were taken, where others could have been meant.
    pub note: Option<String>,
}

impl Choice {
    pub fn used(&self) -> Vec<usize> {
        self.plan.into_iter().chain(self.z).chain(self.gradient.into_iter().flatten()).collect()
    }

    pub fn used_count(&self) -> usize {
        2 + usize::from(self.z.is_some())
    }
}

/// In lower case, without a unit in brackets, punctuation or spaces.
pub(super) fn plain_name(name: &str) -> String {
    name.split(['(', '[']).next().unwrap_or("").to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

/// The column with the most preferred of `names`: alone, or else as in `x_m`, `UTM X` and `Xlocation`.
fn named(header: &[String], names: &[&str]) -> Option<usize> {
    let is_variant = |column: &String, name: &str| {
        let (plain, lower) = (plain_name(column), column.to_lowercase());
        let rest = plain.strip_prefix(name).or_else(|| plain.strip_suffix(name));
        let mut words = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        rest.is_some_and(|rest| {
            ["coord", "coords", "coordinate", "location", "pos", "utm", "point", "decimal"].contains(&rest)
        }) || (words.next() == Some(name) && words.count() <= 1)
    };
    let exact = names.iter().find_map(|name| header.iter().position(|column| plain_name(column) == *name));
    exact.or_else(|| names.iter().find_map(|name| header.iter().position(|column| is_variant(column, name))))
}

pub(super) fn is_header(fields: &[String]) -> bool {
    // Names are slow to match, and most records are rows of numbers, whose only letter is an exponent's.
    let is_word = |field: &&String| field.contains(|c: char| c.is_alphabetic() && !c.eq_ignore_ascii_case(&'e'));
    fields.iter().filter(is_word).count() >= 2 && named(fields, X).zip(named(fields, Y)).is_some_and(|(x, y)| x != y)
}

impl Columns {
    pub(super) fn choose(&self, layout: &Layout, needed: usize) -> Result<Choice> {
        let header = &layout.header;
        let mut chosen = [None; 3];
        for (slot, asked) in chosen.iter_mut().zip([&self.x, &self.y, &self.z]).take(needed) {
            *slot = asked.as_deref().map(|asked| find(layout, asked)).transpose()?;
        }
        for (axis, names) in [X, Y, Z].into_iter().enumerate().take(needed) {
            let found = named(header, names).filter(|column| !chosen.contains(&Some(*column)));
            if let (None, Some(column)) = (chosen[axis], found) {
                let twins = header.iter().filter(|name| name.to_lowercase() == header[column].to_lowercase()).count();
                ensure!(
                    twins == 1,
                    Malformed,
                    "{twins} columns are called \"{}\"; choose one by number with --{}",
                    header[column],
                    ["x", "y", "z"][axis]
                );
            }
            chosen[axis] = chosen[axis].or(found);
        }
        let gradient = named(header, DZDX).zip(named(header, DZDY)).map(<[usize; 2]>::from).filter(|_| needed == 3);
        let gradient = gradient.filter(|slopes| slopes.iter().all(|column| !chosen.contains(&Some(*column))));
        let is_numeric =
            |column: usize| layout.sample.iter().any(|row| row.get(column).is_some_and(|field| looks_numeric(field)));
        let is_free = |column: &usize| {
            !chosen.contains(&Some(*column)) && !gradient.is_some_and(|slopes| slopes.contains(column))
        };
        let mut spare: Vec<usize> = (0..layout.width).filter(is_free).filter(|&column| is_numeric(column)).collect();
        let lacking = chosen[..needed].iter().filter(|column| column.is_none()).count();
        let is_label = |&column: &usize| {
            header.get(column).is_some_and(|name| {
                LABELS.contains(&plain_name(name).as_str()) || (column == 0 && counts_rows(&layout.sample, 0))
            })
        };
        if spare.iter().filter(|column| !is_label(column)).count() >= lacking {
            spare.retain(|column| !is_label(column));
        }
        ensure!(spare.len() >= lacking, Malformed, "the table has too few columns of numbers; it needs {needed}");
        // With x and y named, z most likely follows them.
        if let [Some(x), Some(y), None] = chosen {
            spare.sort_by_key(|&column| column < x.max(y));
        }
        let mut spare = spare.into_iter();
        let columns: Vec<usize> =
            chosen[..needed].iter().filter_map(|column| column.or_else(|| spare.next())).collect();
        ensure!(
            (1..needed).all(|at| !columns[..at].contains(&columns[at])),
            Malformed,
            "x, y and z must be different columns"
        );
        let note = (lacking > 0 && spare.len() > 0).then(|| {
            let taken = abridged_list(
                columns
                    .iter()
                    .zip(["x", "y", "z"])
                    .map(|(&column, axis)| format!("{} as {axis}", layout.column_name(column))),
            );
            format!("read {taken}; choose others with --x, --y and --z")
        });
        Ok(Choice { plan: [columns[0], columns[1]], z: columns.get(2).copied(), gradient, note })
    }
}

fn find(layout: &Layout, asked: &str) -> Result<usize> {
    let header = &layout.header;
    let by_name = header.iter().position(|name| name.to_lowercase() == asked.to_lowercase());
    let by_number =
        || asked.parse::<usize>().ok().filter(|number| (1..=layout.width).contains(number)).map(|number| number - 1);
    let loosely = || header.iter().position(|name| !name.is_empty() && plain_name(name) == plain_name(asked));
    by_name.or_else(by_number).or_else(loosely).ok_or_else(|| {
        let names =
            if header.is_empty() { String::new() } else { format!(": {}", abridged_list(header.iter().cloned())) };
        Error::new(
            ErrorKind::Malformed,
            format!("there is no column \"{asked}\" among the table's {}{names}", layout.width),
        )
    })
}
