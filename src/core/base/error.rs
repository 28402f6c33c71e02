//! The one error type. An error has a kind, its facts, and remedies that each front end words in its own terms.

use std::fmt;
use std::path::Path;

use super::number::Exact;

/// The result of anything in this crate that can be refused.
pub type Result<T> = std::result::Result<T, Error>;

/// What sort of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The work was cancelled.
    Cancelled,
    /// A file, a stream or a device could not be used.
    Io,
    /// A file or a formula cannot be understood.
    Malformed,
    /// An option or an argument is out of range.
    BadOption,
    /// The data define no surface: too few sites, all on a line, or numbers that are not finite.
    BadData,
    /// Sites coincide, and nothing says how to merge them.
    RepeatedSites,
    /// A boundary, a supplied triangulation or a set of patches defines no domain.
    BadDomain,
    /// The data do not have the shape that was to be kept.
    WrongShape,
    /// This scheme, format or kind of document does not offer what was asked.
    Unsupported,
    /// The work would pass a limit of size or time.
    TooLarge,
    /// Double precision is not enough for this input.
    Numerical,
}

/// Something that the user could do about an error or a note. The commands word it as a flag, and the window as a control.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Remedy {
    /// Holds the scheme's name.
    UseScheme(&'static str),
    /// The refused change was taken back, and left the scheme of this name, which is the one to use.
    #[cfg_attr(not(feature = "gui"), expect(dead_code, reason = "only the window takes a change back"))]
    StayWithScheme(&'static str),
    /// Holds a distance by which a convex or concave fit succeeds if it may move the heights.
    AllowWithin(f64),
    MergeRepeats,
    ChooseAxes,
    Retriangulate,
    UseWholeHull,
    TrimSlivers,
    SplitConvex,
    EvaluateAtPoint,
    ListExamples,
    MeasureAsGiven,
    ScaleAxes,
    ChooseScale,
    Recalibrate,
    LowerGamma,
    /// Holds the highest height of the data.
    BoundAbove(f64),
    /// Holds the lowest.
    BoundBelow(f64),
    /// Holds both.
    BoundBetween(f64, f64),
    EaseGivenSlopes,
    UseBoundedScheme,
    TakeBackFineEdits,
    AddSites,
    Smooth,
    /// Read the file again with another choice.
    Reread(Reread),
    MarkMissing,
    ExplodeBlocks,
    /// The file may be an outline and not data.
    UseAsBoundary,
    /// The file is surely an outline.
    UseOutlineAsBoundary,
    UseAsCreasesToo,
    GiveContourStep,
    WriteGridOrImage,
    /// Worded as the setting's bare name, for a sentence that says itself what is wrong with it.
    Change(Setting),
}

/// Another way to read a file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Reread {
    OtherColumns,
    /// Holds the numbers, from 1, of the columns to read as x and y.
    NorthingFirst {
        x: usize,
        y: usize,
    },
    OtherZ,
    OtherAttribute,
    AttributeByNumber,
    AnyProperty,
    PropertyForThirdCoordinate,
    /// Holds the name that stands for the third coordinate.
    ThirdCoordinateOrProperty(&'static str),
    OtherErrors,
    WithoutGradients,
    OtherSheet,
    WithDecimalMark,
    WithDateOrder,
    /// Holds the z that may stand for no value.
    WithNoData(f64),
    AsMatrix,
    /// A matrix was read without fault.
    AsPoints,
    /// A cell of the matrix is no number.
    AsPointsForBadCell,
    /// A row of the matrix has another length.
    AsPointsForBadRow,
}

/// A choice that a message names in the middle of a sentence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Setting {
    Columns,
    Creases,
    Plot,
    Contours,
    Solid,
    Thickness,
}

impl Remedy {
    /// In words that suit a caller of the library, who has neither flags nor menus.
    pub fn plain_words(self) -> String {
        match self {
            Self::UseScheme(name) | Self::StayWithScheme(name) => format!("use the {name} scheme"),
            Self::AllowWithin(limit) => format!("set `within` to {} to let heights move that far", Exact(limit)),
            Self::MergeRepeats => "keep their mean or the first of them".to_owned(),
            Self::ChooseAxes => "choose other axes".to_owned(),
            Self::Retriangulate => "triangulate the sites afresh".to_owned(),
            Self::UseWholeHull => "triangulate the sites afresh, with neither".to_owned(),
            Self::TrimSlivers => "trim thin triangles from the border".to_owned(),
            Self::EvaluateAtPoint => "evaluate its simplex".to_owned(),
            Self::ListExamples => "the manual lists them".to_owned(),
            Self::SplitConvex => "use the convex split".to_owned(),
            Self::MeasureAsGiven => "to turn it off, set `y_scale` to 1".to_owned(),
            Self::ScaleAxes => "if they are in different units, set `scale_axes`".to_owned(),
            Self::ChooseScale => "leave the scale of y to the data".to_owned(),
            Self::Recalibrate => "estimate the slopes again with `recalibrated`".to_owned(),
            Self::LowerGamma => "lower `gamma`".to_owned(),
            Self::BoundAbove(z) => format!("set `max` to {}", Exact(z)),
            Self::BoundBelow(z) => format!("set `min` to {}", Exact(z)),
            Self::BoundBetween(low, high) => format!("set `min` to {} and `max` to {}", Exact(low), Exact(high)),
            Self::EaseGivenSlopes => "make the given slopes gentler".to_owned(),
            Self::UseBoundedScheme => "use the powell-sabin scheme, which takes `min` and `max`".to_owned(),
            Self::TakeBackFineEdits => "the edits of control triangles cause it".to_owned(),
            Self::Smooth => "set `smooth` for the nearest surface".to_owned(),
            Self::AddSites => "add data there".to_owned(),
            Self::Reread(reread) => reread.plain_words(),
            Self::MarkMissing => "write NA for a missing value".to_owned(),
            Self::ExplodeBlocks => "explode any blocks".to_owned(),
            Self::UseAsBoundary => "use an outline as the boundary".to_owned(),
            Self::UseOutlineAsBoundary => "an outline can serve as the boundary".to_owned(),
            Self::UseAsCreasesToo => "to bend sharply along them, also give them as `creases`".to_owned(),
            Self::GiveContourStep => "give the step between them".to_owned(),
            Self::WriteGridOrImage => "grids and images are written on their own".to_owned(),
            Self::Change(setting) => setting.plain_name().to_owned(),
        }
    }
}

impl From<Reread> for Remedy {
    fn from(reread: Reread) -> Self {
        Self::Reread(reread)
    }
}

impl Reread {
    fn plain_words(self) -> String {
        let words: &str = match self {
            Self::OtherColumns => "choose others with `x`, `y` and `z`",
            Self::NorthingFirst { x, y } => {
                return format!("if the northing comes first, set `x` to {x} and `y` to {y}");
            }
            Self::OtherZ => "choose another with `z`",
            Self::OtherAttribute => "choose another by number with `z`",
            Self::AttributeByNumber => "`z` takes its number",
            Self::AnyProperty => "choose with `z`",
            Self::PropertyForThirdCoordinate => "choose a property with `z`",
            Self::ThirdCoordinateOrProperty(name) => {
                return format!("`z` takes {name} for the third coordinate, or one of");
            }
            Self::OtherErrors => "choose another, or none, with `error`",
            Self::WithoutGradients => "decline that with `no_gradients`",
            Self::OtherSheet => "choose another with `sheet`",
            Self::WithDecimalMark => "say which mark is the decimal one with `decimal_comma`",
            Self::WithDateOrder => "say which comes first with `dates`",
            Self::WithNoData(code) => return format!("if that means no value, set `nodata` to {}", Exact(code)),
            Self::AsMatrix => "set `layout` to `Matrix` for a matrix of heights",
            Self::AsPoints => "if it lists points, set `layout` to `Points`",
            Self::AsPointsForBadCell => "if this is no matrix, set `layout` to `Points`",
            Self::AsPointsForBadRow => "set `layout` to `Points` if this is no matrix",
        };
        words.to_owned()
    }
}

impl Setting {
    pub fn plain_name(self) -> &'static str {
        match self {
            Self::Columns => "`x`, `y`, `z` or `error`",
            Self::Creases => "`creases`",
            Self::Plot => "a plot",
            Self::Contours => "a step between contours",
            Self::Solid => "a solid",
            Self::Thickness => "a shell",
        }
    }
}

/// What an error or a note says, before a front end has worded its remedies.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Message {
    pub file: Option<String>,
    pub text: String,
    /// A setting whose name follows the text, and the rest of the sentence.
    pub setting: Option<(Setting, String)>,
    /// The fault that led to this.
    pub cause: Option<Error>,
    pub remedies: Vec<Remedy>,
    /// What the last remedy can choose among.
    pub candidates: Option<String>,
}

impl Message {
    /// Its own, and those of its cause.
    pub fn all_remedies(&self) -> Vec<Remedy> {
        let mut remedies: Vec<Remedy> = self.remedies.clone();
        remedies.extend(self.setting.as_ref().map(|(setting, _)| Remedy::Change(*setting)));
        if let Some(cause) = &self.cause {
            remedies.extend(cause.0.message.all_remedies());
        }
        remedies
    }

    pub fn worded(&self, words: fn(Remedy) -> String) -> String {
        let mut text: String = match &self.file {
            Some(file) => format!("{file}: {}", self.text),
            None => self.text.clone(),
        };
        if let Some((setting, rest)) = &self.setting {
            text += &words(Remedy::Change(*setting));
            text += rest;
        }
        if let Some(cause) = &self.cause {
            text += &format!(" ({})", cause.worded(words));
        }
        text = with_remedies(text, &self.remedies, words);
        if let Some(candidates) = &self.candidates {
            text += &format!(": {candidates}");
        }
        text
    }
}

/// The names of the shape and the scheme that a refused fit asked for, so that it can be asked for again with a remedy.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct RefusedFit {
    pub keep: &'static str,
    pub scheme: Option<&'static str>,
}

/// Why something was refused, in words meant for the user.
#[derive(Clone, Debug, PartialEq)]
pub struct Error(Box<Facts>);

/// Boxed, so that a `Result` stays small on the paths where nothing goes wrong.
#[derive(Clone, Debug, PartialEq)]
struct Facts {
    kind: ErrorKind,
    message: Message,
    line: Option<usize>,
    sites: Vec<usize>,
    triangles: Vec<usize>,
    refused_fit: Option<RefusedFit>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Facts {
            kind,
            message: Message { text: message.into(), ..Message::default() },
            line: None,
            sites: Vec::new(),
            triangles: Vec::new(),
            refused_fit: None,
        }))
    }

    /// A line of a file that cannot be understood.
    pub(crate) fn at_line(line: usize, cause: impl fmt::Display) -> Self {
        let mut error: Self = Self::new(ErrorKind::Malformed, format!("line {line}: {cause}"));
        error.0.line = Some(line);
        error
    }

    /// Puts `context`, such as "patch 3", before the message.
    pub(crate) fn within(mut self, context: impl fmt::Display) -> Self {
        self.0.message.text = format!("{context}: {}", self.0.message.text);
        self
    }

    pub(crate) fn with_sites(mut self, sites: impl IntoIterator<Item = impl Into<usize>>) -> Self {
        self.0.sites = sites.into_iter().map(Into::into).collect();
        self
    }

    pub(crate) fn with_triangles(mut self, triangles: impl IntoIterator<Item = impl Into<usize>>) -> Self {
        self.0.triangles = triangles.into_iter().map(Into::into).collect();
        self
    }

    /// Adds one more thing that the user could do.
    pub(crate) fn with_remedy(mut self, remedy: impl Into<Remedy>) -> Self {
        self.0.message.remedies.push(remedy.into());
        self
    }

    /// Drops the remedies that would not help.
    pub(crate) fn keeping_remedies(mut self, helps: impl Fn(Remedy) -> bool) -> Self {
        self.0.message.remedies.retain(|&remedy| helps(remedy));
        self
    }

    /// The refused change has been taken back, so the scheme of this name is no longer one to change to.
    #[cfg(feature = "gui")]
    pub(crate) fn went_back_to_scheme(&mut self, name: &'static str) {
        if self.0.message.remedies.contains(&Remedy::UseScheme(name)) {
            self.0.message.remedies = vec![Remedy::StayWithScheme(name)];
        }
    }

    /// Goes on with the name of a setting, and then the `rest` of the sentence.
    pub(crate) fn naming(mut self, setting: Setting, rest: impl Into<String>) -> Self {
        self.0.message.setting = Some((setting, rest.into()));
        self
    }

    pub(crate) fn with_cause(mut self, cause: Self) -> Self {
        self.0.message.cause = Some(cause);
        self
    }

    /// Lists what the last remedy can choose among.
    pub(crate) fn with_candidates(mut self, candidates: String) -> Self {
        self.0.message.candidates = Some(candidates);
        self
    }

    pub(crate) fn with_refused_fit(mut self, refused: RefusedFit) -> Self {
        self.0.refused_fit = Some(refused);
        self
    }

    /// The fit that was refused and the distance that cures it, if moving the heights does.
    #[cfg(feature = "gui")]
    pub(crate) fn cure_by_moving(&self) -> Option<(RefusedFit, f64)> {
        for remedy in &self.0.message.remedies {
            if let Remedy::AllowWithin(limit) = *remedy {
                return Some((self.0.refused_fit?, limit));
            }
        }
        None
    }

    #[cfg(feature = "gui")]
    pub(crate) fn is_cured_by_smoothing(&self) -> bool {
        self.0.message.remedies.contains(&Remedy::Smooth)
    }

    /// Names the file at fault, unless a more specific one is named already.
    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        if self.0.message.file.is_none() {
            self.0.message.file = Some(path.display().to_string());
        }
        self
    }

    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line of the file at fault, counted from 1, if the fault lies on one.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// The indices of the sites at fault, if any.
    pub fn sites(&self) -> &[usize] {
        &self.0.sites
    }

    /// The indices of the triangles at fault, if any.
    pub fn triangles(&self) -> &[usize] {
        &self.0.triangles
    }

    /// The whole message, with each remedy in the caller's `words`.
    pub(crate) fn worded(&self, words: fn(Remedy) -> String) -> String {
        self.0.message.worded(words)
    }
}

/// The `text`, followed by each remedy in the caller's `words`.
pub(crate) fn with_remedies(mut text: String, remedies: &[Remedy], words: fn(Remedy) -> String) -> String {
    for (position, &remedy) in remedies.iter().enumerate() {
        text += if position == 0 { "; " } else { ", or " };
        text += &words(remedy);
    }
    text
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(Remedy::plain_words))
    }
}

impl std::error::Error for Error {}

/// Unless the condition holds, returns an [`Error`] of an [`ErrorKind`] with a formatted message.
macro_rules! ensure {
    ($condition:expr, $kind:ident, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            let kind = $crate::core::base::error::ErrorKind::$kind;
            return Err($crate::core::base::error::Error::new(kind, format!($($message)+)));
        }
    };
}
pub(crate) use ensure;

/// Joins the first few items with commas and counts the rest.
pub(crate) fn abridged_list(items: impl ExactSizeIterator<Item = String>) -> String {
    /// About as many as fit on two lines of a terminal.
    const SHOWN: usize = 12;
    let hidden: usize = items.len().saturating_sub(SHOWN);
    let shown: String = items.take(SHOWN).collect::<Vec<String>>().join(", ");
    if hidden == 0 { shown } else { format!("{shown} and {hidden} more") }
}
