//! Sentences that tell the user what was chosen, changed or left out on their behalf.

use glam::DVec2;

use super::Model;
use crate::core::base::error::Remedy;
use crate::core::base::note::Note;
use crate::core::base::number::{Exact, rounded, tick_label};
use crate::core::data::metric::FEWEST_TO_CHOOSE_BY;
use crate::core::scheme::{Fit, Scheme, Slider, is_open_to};
use crate::document::Scattered;

impl Model {
    /// All that apply.
    pub fn notes(&self) -> Vec<Note> {
        let remarks: [Option<String>; 6] = [
            self.fit().and_then(|fit| fit.note.clone()),
            self.change_summary(),
            self.unused_subdivision_note(),
            self.unused_errors_note(),
            self.strong_convexity_note(),
            self.outside_note(),
        ];
        remarks.into_iter().flatten().map(Note::new).chain(self.scale_advice()).chain(self.overshoot_advice()).collect()
    }

    /// What keeping a shape changed in the fit, if anything.
    pub fn change_summary(&self) -> Option<String> {
        self.changes()?.summary()
    }

    /// How many sites belong to no triangle, if any.
    pub fn outside_note(&self) -> Option<String> {
        let dataset = &self.fit()?.dataset;
        if dataset.is_on_convex_hull {
            return None;
        }
        match dataset.sites.len() - dataset.used_sites().count() {
            0 => None,
            1 => Some("1 site lies outside the domain and is not used".to_owned()),
            count => Some(format!("{count} sites lie outside the domain and are not used")),
        }
    }

    fn unused_subdivision_note(&self) -> Option<String> {
        let has_steps = !self.content().scattered()?.subdivision.steps.is_empty();
        if has_steps && self.levels().is_empty() {
            Some("the subdivision and its edits are kept, but apply only to the Powell-Sabin scheme".to_owned())
        } else {
            None
        }
    }

    fn unused_errors_note(&self) -> Option<String> {
        let smooths = self.content().scattered()?.options.smooth.is_some();
        if smooths || self.sites().iter().all(|site| site.standard_error().is_none()) {
            return None;
        }
        Some("the standard errors have no effect, since the surface is not smoothed".to_owned())
    }

    fn strong_convexity_note(&self) -> Option<String> {
        let note = if self.strongly_convex()? {
            "the formula is strongly convex on a sample of points, which is no proof"
        } else {
            "the formula is not strongly convex: a sampled inequality fails"
        };
        Some(note.to_owned())
    }
}

/// Ranges of x and y that differ this many times are probably in different units.
const SUSPECT_RANGE_RATIO: f64 = 50.0;
/// Enough to tell a height from the ends of the data's range.
const HEIGHT_DIGITS: usize = 5;
/// Enough to tell the smallest overshoots from the limit.
const SHARE_DIGITS: usize = 3;

impl Model {
    /// That a scale of y was chosen on the user's behalf, or that one may be needed and the data had no say.
    pub fn scale_advice(&self) -> Option<Note> {
        let fit = self.fit()?;
        if self.content().scattered()?.domain.y_scale.is_some() {
            return None;
        }
        let calibration = fit.dataset.calibration;
        if let Some(scale) = calibration.y_scale {
            let text = format!("distances along y count {} times, a scale chosen from the data", Exact(scale));
            return Some(Note::new(text).with_remedy(Remedy::MeasureAsGiven));
        }
        // The data were asked what suits interpolation, and a fair spline suffers more from a lopsided box.
        let has_been_asked: bool = !calibration.has_older_slopes() && fit.dataset.sites.len() >= FEWEST_TO_CHOOSE_BY;
        if has_been_asked && fit.fair().is_none() {
            return None;
        }
        let ratio = lopsidedness(fit);
        if ratio < SUSPECT_RANGE_RATIO {
            return None;
        }
        let text = format!("the ranges of x and y differ {ratio:.0} times");
        let mut remedies = vec![Remedy::ScaleAxes];
        if calibration.has_older_slopes() {
            remedies.push(Remedy::Recalibrate);
        }
        Some(Note::new(text).with_remedies(remedies))
    }

    /// That the surface on show swings far beyond the data. It visits every triangle.
    pub fn overshoot_advice(&self) -> Option<Note> {
        let fit = self.fit()?;
        if fit.scheme == Scheme::Linear {
            return None;
        }
        // Smoothing allows a bound beyond all the data, and the surface must then go there.
        let [low, high] = fit.dataset.height_range();
        let [low, high] = [low.min(fit.surface.range[1]), high.max(fit.surface.range[0])];
        let scattered = self.content().scattered()?;
        // Whatever lifts a level design out of its plane was meant to.
        if scattered.is_design() && low == high {
            return None;
        }
        let overshoot = self.surface().overshoot([low, high])?;
        let point = overshoot.point;
        let size = self.surface().bounds().size();
        let place = format!("({}, {})", tick_label(point.x, size.x), tick_label(point.y, size.y));
        let [z, from, to] = [point.z, low, high].map(|height| rounded(height, HEIGHT_DIGITS));
        let text = if high > low {
            let share = rounded(overshoot.excess / (high - low), SHARE_DIGITS);
            format!(
                "the surface overshoots the data's range, {from} to {to}, by {share} times that range: it reaches {z} at {place}"
            )
        } else {
            format!("the surface overshoots the data, which are all {from}: it reaches {z} at {place}")
        };

        // The fit itself keeps its bounds, so only edits can take the surface past one.
        let [least, greatest] = fit.surface.range;
        let is_past_a_bound = point.z < least || point.z > greatest;
        if self.edits_vertices() && (is_past_a_bound || fit.surface.overshoot([low, high]).is_none()) {
            return Some(Note::new(text).with_remedy(Remedy::TakeBackFineEdits));
        }
        let bound = if fit.surface.overshoots_both_ways([low, high]) {
            Remedy::BoundBetween(low, high)
        } else if point.z > high {
            Remedy::BoundAbove(high)
        } else {
            Remedy::BoundBelow(low)
        };
        let mut remedies = calming_remedies(fit, scattered, bound);
        remedies.retain(|&remedy| is_open_to(remedy, &fit.dataset, &scattered.options));
        Some(Note::new(text).with_remedies(remedies))
    }
}

/// Those that remove a cause come before those that only hold the surface down.
fn calming_remedies(fit: &Fit, scattered: &Scattered, bound: Remedy) -> Vec<Remedy> {
    if fit.fair().is_some() {
        return calming_remedies_for_fair(scattered, bound);
    }
    // A convex or concave fit chooses its own slopes, and takes no bounds.
    if !fit.follows(Slider::Gamma) {
        return vec![Remedy::AddSites];
    }
    let mut remedies = Vec::new();
    if scattered.domain.y_scale.is_some() && lopsidedness(fit) >= SUSPECT_RANGE_RATIO {
        remedies.push(Remedy::ChooseScale);
    }
    if fit.dataset.calibration.has_older_slopes() && scattered.sites.iter().any(|site| site.gradient.is_none()) {
        remedies.push(Remedy::Recalibrate);
    }
    // Sites with a γ of their own can overshoot when the slider has nowhere lower to go.
    if scattered.options.gamma > 0.0 {
        remedies.push(Remedy::LowerGamma);
    }
    remedies.push(if fit.scheme.abilities().takes_bounds { bound } else { Remedy::UseBoundedScheme });
    remedies
}

/// A fair spline through its sites keeps the slopes that were given, and a steep one rules out a bound near it.
fn calming_remedies_for_fair(scattered: &Scattered, bound: Remedy) -> Vec<Remedy> {
    if scattered.options.smooth.is_some() {
        return vec![bound];
    }
    if scattered.sites.iter().any(|site| site.gradient.is_some_and(|gradient| gradient != DVec2::ZERO)) {
        return vec![Remedy::EaseGivenSlopes, Remedy::Smooth];
    }
    vec![Remedy::Smooth, bound]
}

/// The longer side of the domain's box over the shorter, as distances are measured.
fn lopsidedness(fit: &Fit) -> f64 {
    let size: DVec2 = fit.dataset.mesh.frame.measured(fit.surface.bounds().size());
    size.max_element() / size.min_element()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::base::error::Result;
    use crate::core::base::progress::Progress;
    use crate::core::data::sites::Site;
    use crate::core::mesh::domain::Mirror;
    use crate::core::scheme::{FitOptions, Keep};
    use crate::document::design::Blank;
    use crate::document::units::Units;
    use crate::document::{Content, examples};

    fn built(scattered: &Scattered) -> Result<Model> {
        Model::build(&Content::Scattered(scattered.clone()), None, &Progress::default())
    }

    fn advice_on(scattered: &Scattered) -> String {
        built(scattered).unwrap().overshoot_advice().map(|note| note.to_string()).unwrap_or_default()
    }

    fn refusal_of(scattered: &Scattered) -> String {
        built(scattered).err().unwrap().to_string()
    }

    /// The corners of the unit square at height 0, and more sites.
    fn fair_square(more: &[Site]) -> Scattered {
        let corners = [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)].map(|(x, y)| Site::new(x, y, 0.0));
        let options = FitOptions::default().with_scheme(Scheme::Fair);
        Scattered { options, ..Scattered::new([&corners, more].concat()) }
    }

    #[test]
    fn a_bound_that_a_given_slope_rules_out_is_not_advised() {
        let mut tilted = fair_square(&[Site { gradient: Some(DVec2::X), ..Site::new(0.5, 0.5, 0.0) }]);
        assert!(
            advice_on(&tilted).ends_with("; make the given slopes gentler, or set `smooth` for the nearest surface")
        );
        tilted.units = Some(Units::Metres);
        assert_eq!(advice_on(&tilted), "");
    }

    #[test]
    fn a_surface_that_overshoots_both_ways_is_bounded_in_one_step() {
        let mut cliff = fair_square(&[Site::new(0.5, 0.5, 0.0), Site::new(0.55, 0.5, -1.0)]);
        assert!(advice_on(&cliff).ends_with("set `min` to -1 and `max` to 0"));
        cliff.options = cliff.options.with_min(-1.0).with_max(0.0);
        assert_eq!(advice_on(&cliff), "");
    }

    #[test]
    fn a_refusal_advises_nothing_that_is_refused_in_its_turn() {
        let mut bowl = fair_square(&[Site::new(0.5, 0.5, -1.0)]);
        bowl.options = FitOptions::default().with_scheme(Scheme::Envelope).with_keep(Keep::Convex).with_max(1.0);
        assert!(refusal_of(&bowl).ends_with("use the linear scheme"));

        let mirror = Mirror { x: Some(0.0), ..Mirror::default() };
        let mut half = Blank::Rectangle.design(DVec2::ONE, Units::Metres, mirror);
        half.options.min = Some(1.0);
        assert!(!refusal_of(&half).contains("smooth"));
        half.options = FitOptions::default().with_keep(Keep::CornerBound);
        assert!(refusal_of(&half).ends_with("cannot follow these curves or a mirror"));
    }

    #[test]
    fn a_net_is_not_told_to_change_its_scheme() {
        let mut content = (examples::find("weighted-patch").unwrap().make)().unwrap().content;
        let Content::Nets(nets) = &mut content else { panic!("the example is a net") };
        nets.weights.as_mut().unwrap()[4] = 3.0;
        let net = Model::build(&content, None, &Progress::default()).unwrap();
        let refusals = [net.require_spline().err(), net.surface().polynomial_pieces().err()];
        assert!(refusals.into_iter().all(|refusal| !refusal.unwrap().to_string().contains("scheme")));
    }
}
