//! Errors and notes as the command line words them: each remedy names its flag.

use crate::core::base::error::{Error, Remedy};
use crate::core::base::number::Exact;

pub(super) fn explain(error: &Error) -> String {
    error.worded(remedy_words)
}

pub(super) fn remedy_words(remedy: Remedy) -> String {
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
        Remedy::MeasureAsGiven => "--y-scale 1 turns it off".to_owned(),
        Remedy::ScaleAxes => "if they are in different units, scale them with --scale-axes".to_owned(),
        Remedy::ChooseScale => "use --y-scale auto".to_owned(),
        Remedy::Recalibrate => "estimate the slopes again with --recalibrate".to_owned(),
        Remedy::LowerGamma => "lower --gamma".to_owned(),
        Remedy::BoundAbove(z) => format!("bound it with --max {}", Exact(z)),
        Remedy::BoundBelow(z) => format!("bound it with --min {}", Exact(z)),
        Remedy::UseBoundedScheme => "use --scheme powell-sabin, which takes --min and --max".to_owned(),
        Remedy::TakeBackFineEdits => "move the edits at finer levels back in the window".to_owned(),
        Remedy::Smooth => "add --smooth auto for the nearest surface".to_owned(),
        Remedy::AddSites => "add data there".to_owned(),
    }
}
