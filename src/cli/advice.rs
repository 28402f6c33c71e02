//! Errors as the command line words them: each remedy names its flag.

use crate::core::base::error::{Error, Remedy};
use crate::core::base::number::Exact;

pub(super) fn explain(error: &Error) -> String {
    error.worded(remedy_words)
}

fn remedy_words(remedy: Remedy) -> String {
    match remedy {
        Remedy::UseScheme(name) => format!("use --scheme {name}"),
        Remedy::AllowWithin(limit) => format!("use --within {} to let heights move that far", Exact(limit)),
        Remedy::MergeRepeats => "correct them, or choose --duplicates mean or --duplicates first".to_owned(),
        Remedy::ChooseAxes => "choose other axes with --x, --y and --z".to_owned(),
        Remedy::Retriangulate => "add --retriangulate".to_owned(),
        Remedy::TrimSlivers => "trim slivers from the border with --min-angle 1".to_owned(),
        Remedy::EvaluateAtPoint => "use --point".to_owned(),
        Remedy::ListExamples => "`drape examples` lists them".to_owned(),
        Remedy::SplitConvex => "--convex-split works for this one".to_owned(),
    }
}
