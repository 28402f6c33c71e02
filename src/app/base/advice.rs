//! Errors and notes as the window words them: each remedy names its control.

use super::labels;
use crate::core::base::choice::Choice;
use crate::core::base::error::{Error, ErrorKind, Remedy};
use crate::core::base::number::{Exact, rounded};
use crate::core::scheme::Scheme;
use crate::model::advice::Advice;

/// As many as the note itself shows. The field does not let a rounded bound cut into the data.
const BOUND_DIGITS: usize = 5;

pub(in crate::app) fn explain(error: &Error) -> String {
    if error.kind() == ErrorKind::RepeatedSites {
        return error.worded(words_on_import);
    }
    error.worded(remedy_words)
}

/// For the refusal to turn smoothing off.
pub(in crate::app) fn explain_while_smoothing(error: &Error) -> String {
    error
        .worded(|remedy| if remedy == Remedy::Smooth { "leave Smooth ticked".to_owned() } else { remedy_words(remedy) })
}

/// A file that is refused has no Smooth to tick.
fn words_on_import(remedy: Remedy) -> String {
    if remedy == Remedy::Smooth { "keep them and smooth".to_owned() } else { remedy_words(remedy) }
}

/// With a capital and a full stop.
pub(in crate::app) fn sentence(advice: &Advice) -> String {
    let mut text = advice.worded(remedy_words) + ".";
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}

fn remedy_words(remedy: Remedy) -> String {
    let words = match remedy {
        Remedy::UseScheme(name) => return format!("set Scheme to {}", listed_name(name)),
        Remedy::AllowWithin(limit) => return format!("set Within to {} to let heights move that far", Exact(limit)),
        Remedy::MergeRepeats => "correct them, or set Repeated sites under File > Import with a preview",
        Remedy::ChooseAxes => "if y is the height, type y as Column of z under File > Import with a preview",
        Remedy::Retriangulate => "under Domain, use Triangulate afresh or remove the boundary and the trimming",
        Remedy::TrimSlivers => "turn on Trim thin triangles under Domain",
        Remedy::EvaluateAtPoint => "point at its slice to read a value",
        Remedy::ListExamples => "the Examples menu lists them",
        Remedy::SplitConvex => "Convex split works for this one",
        Remedy::MeasureAsGiven => "to turn it off, set Scale of y to As given under Domain",
        Remedy::ScaleAxes => "if they are in different units, set Scale of y to Alike under Domain",
        Remedy::ChooseScale => "set Scale of y to Automatic under Domain",
        Remedy::Recalibrate => "estimate the slopes again",
        Remedy::LowerGamma => "lower the γ slider",
        Remedy::BoundAbove(z) => return format!("set Max to {}", rounded(z, BOUND_DIGITS)),
        Remedy::BoundBelow(z) => return format!("set Min to {}", rounded(z, BOUND_DIGITS)),
        Remedy::UseBoundedScheme => "set Scheme to Powell-Sabin, which has Min and Max",
        Remedy::TakeBackFineEdits => "move the edits at finer levels back, or remove their level",
        Remedy::Smooth => "tick Smooth for the nearest surface",
        Remedy::AddSites => "add data there",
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
