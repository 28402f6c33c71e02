//! Writes a table anew with other fields, line for line, so that errors still name the file's own lines.

use super::records::{Block, Delimiter};
use crate::core::base::error::Result;

/// `new_row` is given each record's line and fields.
pub(super) fn rewritten(
    text: &str,
    delimiter: u8,
    mut new_row: impl FnMut(usize, &[&str]) -> Result<Vec<String>>,
) -> Result<String> {
    let separator: String = char::from(delimiter).to_string();
    let mut table: String = String::new();
    let mut last_line: usize = 1;
    Block::from_line(text, 1, Delimiter::Byte(delimiter)).visit_records(|line, fields| {
        table += &"\n".repeat(line - last_line);
        table += &new_row(line, fields)?.join(&separator);
        last_line = line;
        Ok(())
    })?;
    Ok(table)
}

/// A field as it must be written to stay one field on one line.
pub(super) fn quoted(field: &str, delimiter: char) -> String {
    let field: String = field.replace(['"', '\n'], " ");
    if field.contains(delimiter) { format!("\"{field}\"") } else { field }
}
