//! Errors as the window words them: each remedy names its control.

use super::labels;
use crate::core::base::choice::Choice;
use crate::core::base::error::{Error, Remedy};
use crate::core::base::number::Exact;
use crate::core::scheme::Scheme;

pub(super) fn explain(error: &Error) -> String {
    error.worded(remedy_words)
}

fn remedy_words(remedy: Remedy) -> String {
    let words = match remedy {
        Remedy::UseScheme(name) => return format!("set Scheme to {}", listed_name(name)),
        Remedy::AllowWithin(limit) => return format!("set Within to {} to let heights move that far", Exact(limit)),
        Remedy::MergeRepeats => "correct them, or set Repeated sites under File > Import with a preview",
        Remedy::ChooseAxes => "if z is not the height, turn the mesh in the program that made it",
        Remedy::Retriangulate => "under Domain, use Triangulate afresh or remove the boundary and the trimming",
        Remedy::TrimSlivers => "turn on Trim thin triangles under Domain",
        Remedy::EvaluateAtPoint => "point at its slice to read a value",
        Remedy::ListExamples => "the Examples menu lists them",
        Remedy::SplitConvex => "Convex split works for this one",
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
