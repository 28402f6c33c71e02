//! Errors and notes as the window words them: each remedy names its control.

use super::labels;
use crate::core::base::choice::Choice;
use crate::core::base::error::{Error, ErrorKind, Remedy, Reread, Setting};
use crate::core::base::note::{Note, NoteKind};
use crate::core::base::number::{Exact, rounded};
use crate::core::scheme::Scheme;

/// As many as the note itself shows. The field does not let a rounded bound cut into the data.
const BOUND_DIGITS: usize = 5;

/// Where the choices for reading a file are.
const PREVIEW: &str = "File > Import with a preview";

/// Where the controls are that some workspaces lack.
const IN_DATA: &str = "in the Data workspace";
const UNDER_DOMAIN: &str = "under Domain in the Data workspace";
const AMONG_LIMITS: &str = "in the Data workspace (in Design, under Shape to keep)";

const MERGE_REPEATS: &str = "correct them, or set Repeated sites";
const CHOOSE_AXES: &str = "if y is the height, type y as Column of z";

/// What one banner says, in the window's words.
#[derive(PartialEq)]
pub(in crate::app) struct Notice {
    pub text: String,
    /// Whether the import preview can settle a doubt that it names.
    pub names_a_doubt: bool,
    /// Whether it says that work is done, which must not look like a warning.
    pub is_success: bool,
}

impl Notice {
    pub fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), names_a_doubt: false, is_success: false }
    }

    pub fn success(text: impl Into<String>) -> Self {
        Self { is_success: true, ..Self::plain(text) }
    }

    /// A line for each note.
    pub fn of_all(notes: &[Note]) -> Self {
        let lines: Vec<String> = notes.iter().map(explain_note).collect();
        let names_a_doubt = notes.iter().any(|note| note.kind() == NoteKind::Doubt);
        Self { names_a_doubt, ..Self::plain(lines.join("\n")) }
    }
}

impl From<Note> for Notice {
    fn from(note: Note) -> Self {
        Self::of_all(&[note])
    }
}

pub(in crate::app) fn explain_note(note: &Note) -> String {
    note.worded(remedy_words)
}

/// For the import preview, whose remedies need not say where the preview is.
pub(in crate::app) fn explain_in_preview(error: &Error) -> String {
    error.worded(|remedy| match remedy {
        Remedy::MergeRepeats => MERGE_REPEATS.to_owned(),
        Remedy::ChooseAxes => CHOOSE_AXES.to_owned(),
        _ => words_on_import(remedy),
    })
}

/// For a banner, which must also say where the choices for reading are. `smooths` is whether Smooth is ticked.
pub(in crate::app) fn explain_in_banner(error: &Error, smooths: bool) -> String {
    let is_about_smoothing = smooths && error.kind() != ErrorKind::RepeatedSites;
    let text = if is_about_smoothing { explain_while_smoothing(error) } else { explain(error) };
    let is_a_doubt = Note::new("").with_cause(error.clone()).kind() == NoteKind::Doubt;
    if is_a_doubt { format!("{text} (under {PREVIEW})") } else { text }
}

pub(in crate::app) fn explain(error: &Error) -> String {
    if error.kind() == ErrorKind::RepeatedSites {
        return error.worded(words_on_import);
    }
    error.worded(remedy_words)
}

/// For the refusal to turn smoothing off.
fn explain_while_smoothing(error: &Error) -> String {
    error
        .worded(|remedy| if remedy == Remedy::Smooth { "leave Smooth ticked".to_owned() } else { remedy_words(remedy) })
}

/// A file that is refused has no Smooth to tick.
fn words_on_import(remedy: Remedy) -> String {
    if remedy == Remedy::Smooth { "keep them and smooth".to_owned() } else { remedy_words(remedy) }
}

/// With a capital and a full stop.
pub(in crate::app) fn sentence(advice: &Note) -> String {
    let mut text = advice.worded(remedy_words) + ".";
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}

fn remedy_words(remedy: Remedy) -> String {
    let bound = |z: f64| rounded(z, BOUND_DIGITS);
    match remedy {
        Remedy::UseScheme(name) => format!("set Scheme to {} {IN_DATA}", listed_name(name)),
        Remedy::StayWithScheme(name) => format!("the scheme stays {}", listed_name(name)),
        Remedy::AllowWithin(limit) => {
            format!("to let heights move, set Within to {} {AMONG_LIMITS}", Exact(limit))
        }
        Remedy::MergeRepeats => format!("{MERGE_REPEATS} under {PREVIEW}"),
        Remedy::ChooseAxes => format!("{CHOOSE_AXES} under {PREVIEW}"),
        Remedy::Retriangulate | Remedy::UseWholeHull => {
            format!("use Triangulate afresh or remove the boundary and the trimming, {UNDER_DOMAIN}")
        }
        Remedy::TrimSlivers => format!("turn on Trim thin triangles {UNDER_DOMAIN}"),
        Remedy::EvaluateAtPoint => "point at its slice to read a value".to_owned(),
        Remedy::ListExamples => "the Examples menu lists them".to_owned(),
        Remedy::SplitConvex => "Convex split, in the Study workspace, works for this one".to_owned(),
        Remedy::MeasureAsGiven => format!("to turn it off, set Scale of y to As given {UNDER_DOMAIN}"),
        Remedy::ScaleAxes => format!("if they are in different units, set Scale of y to Alike {UNDER_DOMAIN}"),
        Remedy::ChooseScale => format!("set Scale of y to Automatic {UNDER_DOMAIN}"),
        Remedy::Recalibrate => "estimate the slopes again".to_owned(),
        Remedy::LowerGamma => "lower the γ slider".to_owned(),
        Remedy::BoundAbove(z) => format!("set Max to {} {AMONG_LIMITS}", bound(z)),
        Remedy::BoundBelow(z) => format!("set Min to {} {AMONG_LIMITS}", bound(z)),
        Remedy::BoundBetween(low, high) => {
            format!("set Min to {} and Max to {} {AMONG_LIMITS}", bound(low), bound(high))
        }
        Remedy::UseBoundedScheme => format!("set Scheme to Powell-Sabin {IN_DATA}, which then has Min and Max"),
        Remedy::TakeBackFineEdits => {
            "move the control triangles back, or remove their edits under Subdivision in the Study workspace".to_owned()
        }
        Remedy::Smooth => format!("tick Smooth {IN_DATA} for the nearest surface"),
        Remedy::Reread(reread) => reread_words(reread),
        Remedy::UseAsBoundary => format!("pass an outline to Boundary {UNDER_DOMAIN}"),
        Remedy::UseOutlineAsBoundary => format!("to use an outline, pass it to Boundary {UNDER_DOMAIN}"),
        Remedy::UseAsCreasesToo => format!("to bend sharply along them, also pass the file to Creases {UNDER_DOMAIN}"),
        Remedy::Change(Setting::Columns) => "the columns of x, y and z, or Standard errors".to_owned(),
        Remedy::Change(Setting::Creases) => format!("Creases {UNDER_DOMAIN}"),
        Remedy::Change(Setting::Plot | Setting::Contours | Setting::Solid | Setting::Thickness)
        | Remedy::AddSites
        | Remedy::EaseGivenSlopes
        | Remedy::MarkMissing
        | Remedy::ExplodeBlocks
        | Remedy::GiveContourStep
        | Remedy::WriteGridOrImage => remedy.plain_words(),
    }
}

/// Each names a choice of the import preview.
fn reread_words(reread: Reread) -> String {
    let words = match reread {
        Reread::OtherColumns => "choose others with the columns of x, y and z",
        Reread::NorthingFirst { x, y } => {
            return format!("if the northing comes first, set Column of x to {x} and Column of y to {y}");
        }
        Reread::OtherZ => "choose another with Column of z",
        Reread::OtherAttribute => "choose another by number with Column of z",
        Reread::AttributeByNumber => "Column of z takes its number",
        Reread::AnyProperty => "choose with Column of z",
        Reread::PropertyForThirdCoordinate => "choose a property with Column of z",
        Reread::ThirdCoordinateOrProperty(name) => {
            return format!("Column of z takes {name} for the third coordinate, or one of");
        }
        Reread::OtherErrors => "choose another, or none, with Standard errors",
        Reread::WithoutGradients => "decline that by clearing Gradients",
        Reread::OtherSheet => "choose another with Sheet",
        Reread::WithDecimalMark => "say which mark is the decimal one with Decimal mark",
        Reread::WithDateOrder => "say which comes first with Dates",
        Reread::WithNoData(code) => return format!("if that means no value, set No-data code to {}", Exact(code)),
        Reread::AsMatrix => "set Layout to Matrix for a matrix of heights",
        Reread::AsPoints => "if it lists points, set Layout to List of points",
        Reread::AsPointsForBadCell => "if this is no matrix, set Layout to List of points",
        Reread::AsPointsForBadRow => "set Layout to List of points if this is no matrix",
    };
    words.to_owned()
}

/// The entry in the Scheme list for a scheme's typed name.
fn listed_name(typed: &'static str) -> &'static str {
    match Scheme::ALL.iter().find(|scheme| scheme.name() == typed) {
        Some(&scheme) => labels::scheme(scheme).name,
        None => typed,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_banner_says_where_the_preview_is() {
        let error = Error::at_line(3, "which mark?").with_remedy(Reread::WithDecimalMark);
        assert!(explain_in_banner(&error, false).ends_with("with Decimal mark (under File > Import with a preview)"));
        assert!(explain_in_preview(&error).ends_with("with Decimal mark"));
        assert!(!explain_in_banner(&Error::at_line(3, "no number"), false).contains(PREVIEW));
    }

    #[test]
    fn the_users_own_text_is_not_taken_for_a_remedy() {
        let notice = Notice::from(Note::new("read the sheet \"--z\""));
        assert_eq!((notice.text.as_str(), notice.names_a_doubt), ("read the sheet \"--z\"", false));
    }
}
