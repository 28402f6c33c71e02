//! What the user asks of a fit, checked against what the schemes declare.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::abilities::{Keep, Scheme};
use super::bends::Bends;
use crate::core::base::choice::Choice;
use crate::core::base::error::{Error, ErrorKind, Remedy, Result, ensure};
use crate::core::base::limits::MAGNITUDE;
use crate::core::base::number::Exact;
use crate::core::data::dataset::Vertices;
use crate::core::verdict::{Property, Question};

/// The weights accepted: wider than the slider's travel, but positive and far from overflow.
const ALLOWED_WEIGHTS: RangeInclusive<f64> = 1e-3..=1e6;
/// A refusal suggests at most this many other schemes, so that it stays one short line.
const MOST_SUGGESTED: usize = 2;

/// The options of a fit. Start from [`FitOptions::default`], and chain the `with_` methods or set fields.
///
/// ```
/// use drape::{FitOptions, Keep, Scheme};
///
/// let options = FitOptions::default().with_scheme("rational-cubic".parse()?).with_keep(Keep::Positive).with_gamma(0.8);
/// assert_eq!(options.scheme, Some(Scheme::RationalCubic));
/// # Ok::<(), drape::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct FitOptions {
    /// `None` picks the scheme that suits `keep`.
    pub scheme: Option<Scheme>,
    /// The shape to preserve.
    pub keep: Keep,
    /// A lower bound on a Powell-Sabin or linear surface.
    pub min: Option<f64>,
    /// An upper bound on a Powell-Sabin or linear surface.
    pub max: Option<f64>,
    /// Multiplies every gradient; from 0 to 1. Keeping a shape only lowers it.
    pub gamma: f64,
    /// The corner weight of the rational cubics. Keeping a shape only raises it.
    pub weight: f64,
    /// How far a convex or concave fit may move each height, as rounded tables need. It moves none if it need not.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub within: Option<f64>,
    /// Approximates noisy data by the fair spline. Sites may then repeat, and need not have the shape that is kept.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub smooth: Option<Smoothing>,
    /// Directions [dx, dy] along which the fair spline never falls.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub increasing: Vec<[f64; 2]>,
    /// Directions along which every section of the fair spline is convex.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub convex_along: Vec<[f64; 2]>,
    /// Directions along which every section of the fair spline is concave.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub concave_along: Vec<[f64; 2]>,
}

impl Default for FitOptions {
    fn default() -> Self {
        Self {
            scheme: None,
            keep: Keep::None,
            min: None,
            max: None,
            gamma: 1.0,
            weight: 1.0,
            within: None,
            smooth: None,
            increasing: Vec::new(),
            convex_along: Vec::new(),
            concave_along: Vec::new(),
        }
    }
}

/// Each method sets the field of its name. The options are checked when they are used.
impl FitOptions {
    /// Sets [`Self::scheme`].
    #[must_use]
    pub fn with_scheme(self, scheme: Scheme) -> Self {
        Self { scheme: Some(scheme), ..self }
    }

    /// Sets [`Self::keep`].
    #[must_use]
    pub fn with_keep(self, keep: Keep) -> Self {
        Self { keep, ..self }
    }

    /// Sets [`Self::min`].
    #[must_use]
    pub fn with_min(self, min: f64) -> Self {
        Self { min: Some(min), ..self }
    }

    /// Sets [`Self::max`].
    #[must_use]
    pub fn with_max(self, max: f64) -> Self {
        Self { max: Some(max), ..self }
    }

    /// Sets [`Self::gamma`].
    #[must_use]
    pub fn with_gamma(self, gamma: f64) -> Self {
        Self { gamma, ..self }
    }

    /// Sets [`Self::weight`].
    #[must_use]
    pub fn with_weight(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    /// Sets [`Self::within`].
    #[must_use]
    pub fn with_within(self, within: f64) -> Self {
        Self { within: Some(within), ..self }
    }

    /// Sets [`Self::smooth`].
    #[must_use]
    pub fn with_smooth(self, smooth: Smoothing) -> Self {
        Self { smooth: Some(smooth), ..self }
    }

    /// Adds a direction to [`Self::increasing`].
    #[must_use]
    pub fn with_increasing(mut self, direction: [f64; 2]) -> Self {
        self.increasing.push(direction);
        self
    }

    /// Adds a direction to [`Self::convex_along`].
    #[must_use]
    pub fn with_convex_along(mut self, direction: [f64; 2]) -> Self {
        self.convex_along.push(direction);
        self
    }

    /// Adds a direction to [`Self::concave_along`].
    #[must_use]
    pub fn with_concave_along(mut self, direction: [f64; 2]) -> Self {
        self.concave_along.push(direction);
        self
    }
}

impl FitOptions {
    pub(crate) fn validate(&self) -> Result<()> {
        check_gamma(self.gamma)?;
        check_weight(self.weight)?;
        let bounds_are_finite = self.min.is_none_or(f64::is_finite) && self.max.is_none_or(f64::is_finite);
        ensure!(bounds_are_finite, BadOption, "the minimum and maximum must be finite");
        let [min, max] = self.range();
        ensure!(min <= max, BadOption, "the minimum {min} is over the maximum {max}");

        if let Some(within) = self.within {
            ensure!(
                (0.0..=MAGNITUDE).contains(&within),
                BadOption,
                "within must be from 0 to {MAGNITUDE:e}, not {within}"
            );
            ensure!(
                self.takes_within(),
                BadOption,
                "within applies only to a surface that is kept convex or concave, and is no fair spline"
            );
        }
        if let Some(smoothing) = self.smooth {
            smoothing.validate()?;
        }
        extreme_directions(&self.increasing)?;
        Bends::of(self, &[])?;
        if self.needs_fair_spline() && !self.is_fair() {
            let lack = if self.convex_along.is_empty() && self.concave_along.is_empty() {
                "can neither smooth nor be kept increasing"
            } else {
                "cannot be kept convex or concave along one direction"
            };
            let message = format!("{} {lack}", self.likely_scheme());
            return Err(Error::new(ErrorKind::Unsupported, message).with_remedy(Remedy::UseScheme(Scheme::Fair.name())));
        }

        let scheme = self.likely_scheme();
        if !scheme.abilities().can_keep(self.keep) {
            return Err(cannot_keep_shape(scheme, self));
        }
        if self.has_bounds() && !scheme.abilities().takes_bounds {
            return Err(cannot_keep_bounds(scheme, self));
        }
        Ok(())
    }

    /// The scheme asked for, or else the first that is tried for the shape.
    pub(crate) fn likely_scheme(&self) -> Scheme {
        match self.scheme {
            // The fair spline is a Powell-Sabin spline too.
            None | Some(Scheme::PowellSabin) if self.needs_fair_spline() => Scheme::Fair,
            Some(scheme) => scheme,
            None => schemes_keeping(self.keep).next().unwrap_or_default(),
        }
    }

    /// Whether a scheme offers all that is asked for.
    pub(crate) fn are_offered_by(&self, scheme: Scheme) -> bool {
        let abilities = scheme.abilities();
        abilities.can_keep(self.keep)
            && (abilities.takes_bounds || !self.has_bounds())
            && (scheme == Scheme::Fair || !self.needs_fair_spline())
    }

    fn needs_fair_spline(&self) -> bool {
        self.smooth.is_some() || self.has_directions()
    }

    pub(super) fn has_directions(&self) -> bool {
        !self.increasing.is_empty() || !self.convex_along.is_empty() || !self.concave_along.is_empty()
    }

    pub(crate) fn is_fair(&self) -> bool {
        self.likely_scheme() == Scheme::Fair
    }

    pub(crate) fn takes_within(&self) -> bool {
        self.is_convex_or_concave() && !self.is_fair()
    }

    /// What the verdicts must prove of a surface with these options.
    pub(crate) fn promises(&self) -> Result<Vec<Question>> {
        let mut questions = Vec::new();
        if self.range()[0] >= 0.0 {
            questions.push(Question::new(Property::Positive));
        }
        if self.keep.is_convex_or_concave() {
            questions.extend(self.keep.property().map(Question::new));
        }
        let along = [
            (Property::Monotone, &self.increasing),
            (Property::Convex, &self.convex_along),
            (Property::Concave, &self.concave_along),
        ];
        for (property, directions) in along {
            for direction in directions {
                questions.push(Question::along(property, direction)?);
            }
        }
        Ok(questions)
    }

    /// Whether the fit will be convex or concave, because that is asked for or because the scheme always is.
    pub(crate) fn is_convex_or_concave(&self) -> bool {
        let kept_unasked = self.scheme.and_then(|scheme| scheme.abilities().keeps_unasked);
        self.keep.is_convex_or_concave() || kept_unasked.is_some_and(Keep::is_convex_or_concave)
    }

    /// Flat triangles and convex fits go through the data alone; an estimated height could spoil their shape.
    pub(crate) fn vertices(&self) -> Vertices {
        if self.smooth.is_some() {
            return Vertices::DistinctSites;
        }
        let follows_gradients = self.likely_scheme().follows_gradients();
        if follows_gradients && !self.is_convex_or_concave() { Vertices::SitesAndHull } else { Vertices::Sites }
    }

    /// Whether any shape or bound is asked for.
    pub(crate) fn is_constrained(&self) -> bool {
        self.keep != Keep::None || self.has_bounds() || self.has_directions()
    }

    fn has_bounds(&self) -> bool {
        self.min.is_some() || self.max.is_some()
    }

    /// Changes the scheme, and drops what it cannot keep.
    pub(crate) fn choose_scheme(&mut self, scheme: Option<Scheme>) {
        self.scheme = scheme;
        if scheme != Some(Scheme::Fair) {
            self.smooth = None;
            self.increasing.clear();
            self.convex_along.clear();
            self.concave_along.clear();
        }
        if let Some(abilities) = scheme.map(Scheme::abilities)
            && (self.keep == Keep::None || !abilities.can_keep(self.keep))
        {
            self.keep = abilities.keeps_unasked.unwrap_or(Keep::None);
        }
        self.drop_what_does_not_apply();
    }

    /// Changes the shape, and leaves the scheme open unless it is sure to give just that shape.
    /// Directions of the opposite bend are dropped.
    pub(crate) fn choose_keep(&mut self, keep: Keep) {
        self.keep = keep;
        match keep {
            Keep::Convex => self.concave_along.clear(),
            Keep::Concave => self.convex_along.clear(),
            _ => {}
        }
        if self.is_fair() && !Scheme::Fair.abilities().can_keep(keep) {
            self.choose_scheme(None);
        }
        if let Some(scheme) = self.scheme
            && !scheme.abilities().suits(keep)
            && !self.is_fair()
        {
            self.scheme = None;
        }
        self.drop_what_does_not_apply();
    }

    fn drop_what_does_not_apply(&mut self) {
        if !self.likely_scheme().abilities().takes_bounds {
            self.min = None;
            self.max = None;
        }
        if !self.takes_within() {
            self.within = None;
        }
    }

    /// The heights that the surface must stay between.
    pub(crate) fn range(&self) -> [f64; 2] {
        let floor = if self.keep == Keep::Positive { 0.0 } else { f64::NEG_INFINITY };
        let lowest = self.min.map_or(floor, |min| min.max(floor));
        let highest = self.max.unwrap_or(f64::INFINITY);
        [lowest, highest]
    }
}

impl Slider {
    /// The option that this slider sets.
    pub fn of(self, options: &mut FitOptions) -> &mut f64 {
        match self {
            Self::Gamma => &mut options.gamma,
            Self::Weight => &mut options.weight,
        }
    }
}

pub(super) fn check_gamma(gamma: f64) -> Result<()> {
    ensure!((0.0..=1.0).contains(&gamma), BadOption, "gamma must be from 0 to 1, not {gamma}");
    Ok(())
}

pub(super) fn check_weight(weight: f64) -> Result<()> {
    let (least, most) = ALLOWED_WEIGHTS.into_inner();
    ensure!(ALLOWED_WEIGHTS.contains(&weight), BadOption, "the weight must be from {least} to {most}, not {weight}");
    Ok(())
}

/// The schemes that can keep this shape, the default first.
fn schemes_keeping(keep: Keep) -> impl Iterator<Item = Scheme> {
    Scheme::ALL.iter().copied().filter(move |scheme| scheme.abilities().can_keep(keep))
}

fn cannot_keep_shape(scheme: Scheme, options: &FitOptions) -> Error {
    let keep = options.keep;
    let mut error = Error::new(ErrorKind::Unsupported, format!("{scheme} cannot keep the shape \"{keep}\""));
    for able in schemes_keeping(keep).filter(|&other| options.are_offered_by(other)).take(MOST_SUGGESTED) {
        error = error.with_remedy(Remedy::UseScheme(able.name()));
    }
    error
}

fn cannot_keep_bounds(scheme: Scheme, options: &FitOptions) -> Error {
    let error = Error::new(ErrorKind::Unsupported, format!("{scheme} cannot keep a minimum or maximum"));
    match Scheme::ALL.iter().find(|&&other| options.are_offered_by(other)) {
        Some(able) => error.with_remedy(Remedy::UseScheme(able.name())),
        None => error,
    }
}

/// The sliders that change a surface without moving its data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Slider {
    /// γ, which multiplies every gradient.
    #[default]
    Gamma,
    /// The corner weight of the rational cubics.
    Weight,
}

impl Slider {
    /// The travel of the weight slider. Higher weights all but crease the surface.
    pub const WEIGHTS: RangeInclusive<f64> = 1.0..=1000.0;

    /// The value at a share, from 0 to 1, of the slider's travel. The weight's scale is logarithmic.
    pub fn value_at(self, share: f64) -> f64 {
        match self {
            Self::Gamma => share,
            Self::Weight => Self::WEIGHTS.end().powf(share),
        }
    }
}

/// Directions whose angle is nearer a half turn than this, in radians, leave no slope that rises along both.
const LEAST_GAP: f64 = 1e-6;

/// The one or two unit vectors between which all the others lie. A surface that rises along those rises along all.
pub(crate) fn extreme_directions(directions: &[[f64; 2]]) -> Result<Vec<DVec2>> {
    let mut units: Vec<DVec2> = Vec::new();
    for &direction in directions {
        let unit = DVec2::from(direction).try_normalize();
        ensure!(unit.is_some(), BadOption, "a direction must be finite and not zero");
        units.extend(unit);
    }
    let Some(&first) = units.first() else { return Ok(units) };
    units.sort_by(|a, b| first.angle_to(*a).total_cmp(&first.angle_to(*b)));
    let mut extremes = vec![units[0], units[units.len() - 1]];
    let spread = first.angle_to(extremes[1]) - first.angle_to(extremes[0]);
    ensure!(
        spread < std::f64::consts::PI - LEAST_GAP,
        BadOption,
        "no surface rises along directions that oppose each other; they must lie within a half turn"
    );
    extremes.dedup();
    Ok(extremes)
}

/// How much a surface smooths its data, in place of passing through them.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Smoothing {
    /// As much as cross-validation finds best.
    Auto,
    /// So much that the root mean square of the residuals is this, in the units of z.
    Noise(f64),
    /// The weight λ of bending against the mean squared residual, on a domain that is scaled to unit area.
    /// It lies from 10⁻¹⁴, which follows every site that the mesh can, to 10, which leaves a plane.
    Stiffness(f64),
}

impl Smoothing {
    pub(crate) const STIFFNESSES: RangeInclusive<f64> = 1e-14..=10.0;

    pub(super) fn validate(self) -> Result<()> {
        match self {
            Self::Auto => {}
            Self::Noise(noise) => {
                ensure!(
                    noise > 0.0 && noise <= MAGNITUDE,
                    BadOption,
                    "the noise must be a positive height, not {noise}"
                );
            }
            Self::Stiffness(stiffness) => {
                let (least, most) = Self::STIFFNESSES.into_inner();
                let is_in_range = Self::STIFFNESSES.contains(&stiffness);
                ensure!(is_in_range, BadOption, "the stiffness must be from {least:e} to {most}, not {stiffness}");
            }
        }
        Ok(())
    }
}

/// Prints as `auto`, as a noise, or as `stiffness=λ`.
impl fmt::Display for Smoothing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Auto => f.write_str("auto"),
            Self::Noise(noise) => write!(f, "{}", Exact(noise)),
            Self::Stiffness(stiffness) => write!(f, "{STIFFNESS_PREFIX}{}", Exact(stiffness)),
        }
    }
}

/// Tells a stiffness from a noise, which is a bare number.
const STIFFNESS_PREFIX: &str = "stiffness=";

/// Reads what it prints.
impl FromStr for Smoothing {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        if text.eq_ignore_ascii_case("auto") {
            return Ok(Self::Auto);
        }
        if let Some(stiffness) = text.strip_prefix(STIFFNESS_PREFIX) {
            return stiffness.parse().map(Self::Stiffness).map_err(|_| "the stiffness must be a number".to_owned());
        }
        text.parse().map(Self::Noise).map_err(|_| "expected auto, or the noise in the units of z".to_owned())
    }
}
