//! Errors as the window words them: each remedy names its control.

use crate::core::base::error::{Error, Remedy};

pub(super) fn explain(error: &Error) -> String {
    error.worded(remedy_words)
}

fn remedy_words(remedy: Remedy) -> String {
    match remedy {
        Remedy::UseScheme(name) => format!("set Scheme to {name}"),
        Remedy::MergeRepeats => "correct them, or choose what to do with repeated sites on importing".to_owned(),
        Remedy::ChooseAxes => "choose other columns on importing".to_owned(),
        Remedy::Retriangulate => "go back to the convex hull under Domain".to_owned(),
        Remedy::TrimSlivers => "turn on Trim thin triangles under Domain".to_owned(),
        Remedy::SplitConvex => "the convex split works for this one".to_owned(),
    }
}
