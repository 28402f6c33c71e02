//! Sentences that tell the user what was chosen, changed or left out on their behalf.

use super::Model;
use crate::core::base::error::Remedy;

impl Model {
    /// All that apply, with any remedies in the caller's `words`.
    pub fn notes(&self, words: fn(Remedy) -> String) -> Vec<String> {
        let notes: [Option<String>; 8] = [
            self.fit().and_then(|fit| fit.note.clone()),
            self.change_summary(),
            self.unused_subdivision_note(),
            self.unused_errors_note(),
            self.strong_convexity_note(),
            self.outside_note(),
            self.scale_advice().map(|advice| advice.worded(words)),
            self.overshoot_advice().map(|advice| advice.worded(words)),
        ];
        notes.into_iter().flatten().collect()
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
