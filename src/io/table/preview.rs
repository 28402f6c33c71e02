//! The start of a table, for choosing its columns by eye.

use glam::DVec3;

use super::columns::{Columns, TableLayout};
use super::data::Data;
use super::layout::Layout;
use super::number::matches_code;
use super::records::shortened;
use super::sample::Sample;
use super::wkt;
use crate::core::data::sites::Site;

/// As many rows as fit in a dialog.
const SHOWN_ROWS: usize = 6;
/// More columns than this would make the dialog slow, and nobody could choose among them by eye.
const SHOWN_COLUMNS: usize = 60;
/// Enough points to show the shape of a survey in a small plan.
const SHOWN_POINTS: usize = 3000;

#[derive(Clone, Debug)]
pub(crate) struct Preview {
    pub names: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// The columns of x, y and z, if the choice is possible.
    pub chosen: Vec<usize>,
    /// The column of standard errors.
    pub error: Option<usize>,
    /// An even sample of the points that these choices read. Empty if the table is refused.
    pub points: Vec<DVec3>,
    /// A matrix has no columns to choose.
    pub is_matrix: bool,
    /// Whether two columns are read as the gradient of z.
    pub has_gradients: bool,
    /// Whether the table holds dates anywhere.
    pub has_dates: bool,
    /// Which of x, y and z are read from dates.
    pub dates: [bool; 3],
}

impl Preview {
    /// `data` is what these choices read from the text, unless it was refused.
    pub fn of(text: &str, columns: &Columns, data: Option<&Data>) -> Option<Self> {
        let is_matrix: bool = data.map_or(columns.layout == Some(TableLayout::Matrix), |data| data.is_matrix);
        let points: Vec<DVec3> = data.map(|data| shown_points(&data.sites, columns)).unwrap_or_default();
        let spread: Option<String> = wkt::spread(text).ok()?;
        let text: &str = spread.as_deref().unwrap_or(text);
        let sample = Sample::best(text, 3);
        let layout = columns.layout_of(text, &sample, 3).ok()?;
        let names: Vec<String> = (0..layout.width.min(SHOWN_COLUMNS)).map(|column| heading(&layout, column)).collect();
        let mut rows: Vec<Vec<String>> = Vec::new();
        for row in layout.sample.iter().take(SHOWN_ROWS) {
            rows.push(row.iter().take(SHOWN_COLUMNS).cloned().collect());
        }
        let has_dates: bool = sample.records.iter().any(|record| record.dates > 0);
        let dates: [bool; 3] = data.map_or([false; 3], |data| data.dates);
        let mut preview = Self {
            names,
            rows,
            chosen: Vec::new(),
            error: None,
            points,
            is_matrix,
            has_gradients: false,
            has_dates,
            dates,
        };
        if !is_matrix && let Ok(choice) = columns.choose(&layout, 3) {
            preview.chosen = choice.coordinates().collect();
            preview.has_gradients = choice.gradient.is_some();
            preview.error = choice.error.map(|column| column.index);
        }
        Some(preview)
    }
}

fn shown_points(sites: &[Site], columns: &Columns) -> Vec<DVec3> {
    let Some(code) = columns.nodata else { return sample_of_sites(sites) };
    let valued: Vec<Site> = sites.iter().filter(|site| !matches_code(site.z, code)).cloned().collect();
    sample_of_sites(&valued)
}

/// Few enough of the sites to draw in a small plan.
pub(crate) fn sample_of_sites(sites: &[Site]) -> Vec<DVec3> {
    let step: usize = sites.len().div_ceil(SHOWN_POINTS).max(1);
    sites.iter().step_by(step).map(|site| site.position().extend(site.z)).collect()
}

fn heading(layout: &Layout, column: usize) -> String {
    match layout.name_of(column) {
        Some(name) => shortened(name),
        None => format!("Column {}", column + 1),
    }
}
