//! What the readers say about a file, as the window words it: each flag becomes the control that does its work.

/// Where the controls of [`CHOICES`] are.
const PREVIEW: &str = "File > Import with a preview";

/// The choices of the import preview. A longer phrase stands before any shorter one that is part of it.
const CHOICES: &[(&str, &str)] = &[
    ("--x, --y and --z", "the columns of x, y and z"),
    ("add --layout points", "set Layout to List of points"),
    ("--layout matrix", "set Layout to Matrix"),
    ("add --nodata", "set No-data code to"),
    ("with --no-gradients", "by clearing Gradients"),
    ("--decimal point or --decimal comma", "Decimal mark"),
    ("add --x", "set Column of x to"),
    (" --y ", " and Column of y to "),
    ("--z", "Column of z"),
    ("--error", "Standard errors"),
    ("--sheet", "Sheet"),
];

const DOMAIN_CONTROLS: &[(&str, &str)] =
    &[("as --boundary", "to Boundary under Domain"), ("as --creases", "to Creases under Domain")];

/// Whether the import preview can settle the doubt that a note names.
pub(in crate::app) fn names_a_choice(note: &str) -> bool {
    CHOICES.iter().any(|(flag, _)| note.contains(flag))
}

/// For the import preview, which shows the controls.
pub(in crate::app) fn beside_controls(note: &str) -> String {
    let mut worded: String = note.to_owned();
    for (flag, control) in CHOICES.iter().chain(DOMAIN_CONTROLS) {
        worded = worded.replace(flag, control);
    }
    worded
}

/// For an error in the import preview, whose remedies need not say where the preview is.
pub(in crate::app) fn in_preview(error: &str) -> String {
    beside_controls(error).replace(&format!(" under {PREVIEW}"), "")
}

/// For a banner, which must also say where the controls are.
pub(in crate::app) fn in_banner(note: &str) -> String {
    let worded: String = beside_controls(note);
    if names_a_choice(note) { format!("{worded} (under {PREVIEW})") } else { worded }
}
