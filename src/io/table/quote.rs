//! The user's text as a message quotes it.

/// Enough characters to recognise a field by, and few enough to keep a message on one line.
const MOST_QUOTED: usize = 40;

/// The start of a field, with control characters as spaces.
pub(crate) fn shortened(field: &str) -> String {
    let start: String = field.chars().take(MOST_QUOTED).map(|c| if c.is_control() { ' ' } else { c }).collect();
    let is_cut: bool = field.chars().nth(MOST_QUOTED).is_some();
    if is_cut { start + "…" } else { start }
}
