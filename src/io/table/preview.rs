//! The start of a table, for choosing its columns by eye.

use glam::DVec3;

use super::columns::Columns;
use super::layout::Layout;
use super::quote::shortened;

/// As many rows as fit in a dialog.
const SHOWN_ROWS: usize = 6;
/// More columns than this would make the dialog slow, and nobody could choose among them by eye.
const SHOWN_COLUMNS: usize = 60;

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
}

impl Preview {
    pub fn of(text: &str, columns: &Columns) -> Option<Self> {
        let layout = Layout::detect(text, 3).ok()?;
        let names: Vec<String> = (0..layout.width.min(SHOWN_COLUMNS)).map(|column| heading(&layout, column)).collect();
        let mut rows: Vec<Vec<String>> = Vec::new();
        for row in layout.sample.iter().take(SHOWN_ROWS) {
            rows.push(row.iter().take(SHOWN_COLUMNS).cloned().collect());
        }
        let Ok(choice) = columns.choose(&layout, 3) else {
            return Some(Self { names, rows, chosen: Vec::new(), error: None, points: Vec::new() });
        };
        let error: Option<usize> = choice.error.map(|column| column.index);
        Some(Self { names, rows, chosen: choice.coordinates().collect(), error, points: Vec::new() })
    }
}

fn heading(layout: &Layout, column: usize) -> String {
    match layout.name_of(column) {
        Some(name) => shortened(name),
        None => format!("Column {}", column + 1),
    }
}
