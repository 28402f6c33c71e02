//! Errors and notes as the command line words them: each remedy names its flag.

use crate::core::base::error::{Error, Remedy, Reread, Setting};
use crate::core::base::number::Exact;

pub(super) fn explain(error: &Error) -> String {
    error.worded(remedy_words)
}

pub(super) fn remedy_words(remedy: Remedy) -> String {
    match remedy {
        Remedy::UseScheme(name) | Remedy::StayWithScheme(name) => format!("use --scheme {name}"),
        Remedy::AllowWithin(limit) => format!("use --within {} to let heights move that far", Exact(limit)),
        Remedy::MergeRepeats => "correct them, or choose --duplicates mean or --duplicates first".to_owned(),
        Remedy::ChooseAxes => "choose other axes with --x, --y and --z".to_owned(),
        Remedy::Retriangulate => "add --retriangulate".to_owned(),
        Remedy::UseWholeHull => {
            "leave out --boundary, --max-edge and --min-angle, and add --retriangulate if the file has its own"
                .to_owned()
        }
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
        Remedy::BoundBetween(low, high) => format!("bound it with --min {} --max {}", Exact(low), Exact(high)),
        Remedy::UseBoundedScheme => "use --scheme powell-sabin, which takes --min and --max".to_owned(),
        Remedy::TakeBackFineEdits => {
            "take back the edits of control triangles, in the window's Study workspace".to_owned()
        }
        Remedy::Smooth => "add --smooth auto for the nearest surface".to_owned(),
        Remedy::AddSites => "add data there".to_owned(),
        Remedy::Reread(reread) => reread_words(reread),
        Remedy::EaseGivenSlopes | Remedy::MarkMissing | Remedy::ExplodeBlocks => remedy.plain_words(),
        Remedy::UseAsBoundary => "pass an outline as --boundary".to_owned(),
        Remedy::UseOutlineAsBoundary => "to use an outline, pass it as --boundary".to_owned(),
        Remedy::UseAsCreasesToo => "to bend sharply along them, also pass the file as --creases".to_owned(),
        Remedy::GiveContourStep => "add --contours STEP".to_owned(),
        Remedy::WriteGridOrImage => "eval writes grids, and render writes images".to_owned(),
        Remedy::Change(setting) => flag(setting).to_owned(),
    }
}

fn reread_words(reread: Reread) -> String {
    let words: &str = match reread {
        Reread::OtherColumns => "choose others with --x, --y and --z",
        Reread::NorthingFirst { x, y } => return format!("if the northing comes first, add --x {x} --y {y}"),
        Reread::OtherZ => "choose another with --z",
        Reread::OtherAttribute => "choose another by number with --z",
        Reread::AttributeByNumber => "--z takes its number",
        Reread::AnyProperty => "choose with --z",
        Reread::PropertyForThirdCoordinate => "choose a property with --z",
        Reread::ThirdCoordinateOrProperty(name) => {
            return format!("--z takes {name} for the third coordinate, or one of");
        }
        Reread::OtherErrors => "choose another, or none, with --error",
        Reread::WithoutGradients => "decline that with --no-gradients",
        Reread::OtherSheet => "choose another with --sheet",
        Reread::WithDecimalMark => "say which mark is the decimal one with --decimal point or --decimal comma",
        Reread::WithDateOrder => "say which comes first with --dates day-first, month-first or year-first",
        Reread::WithNoData(code) => return format!("if that means no value, add --nodata {}", Exact(code)),
        Reread::AsMatrix => "--layout matrix for a matrix of heights",
        Reread::AsPoints => "if it lists points, add --layout points",
        Reread::AsPointsForBadCell => "if this is no matrix, add --layout points",
        Reread::AsPointsForBadRow => "add --layout points if this is no matrix",
    };
    words.to_owned()
}

fn flag(setting: Setting) -> &'static str {
    match setting {
        Setting::Columns => "--x, --y, --z or --error",
        Setting::Creases => "--creases",
        Setting::Plot => "--plot",
        Setting::Contours => "--contours",
        Setting::Solid => "--solid",
        Setting::Thickness => "--thickness",
    }
}
