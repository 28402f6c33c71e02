//! What stands in for a surface during a drag, when the surface itself would take longer than a frame.
//!
//! A preview has no verdict and is never saved. Only the window's views show it.

use super::Model;
use crate::core::scheme::{FitOptions, Scheme, Smoothing};
use crate::document::subdivision::Subdivision;
use crate::document::{Content, Scattered};

/// A smoothing spline with this many vertices is solved, judged and drawn within a frame.
const QUICK_VERTICES: usize = 400;
/// With no verdict and no count of its degrees of freedom, so is one with this many.
const PREVIEW_VERTICES: usize = 1_700;
/// A spline with this many triangles is judged and drawn within a frame.
const QUICK_TRIANGLES: usize = 10_000;

impl Model {
    /// What to show while a drag changes this model's content into `content`. `None` if that is quick enough itself.
    pub fn content_to_preview(&self, content: &Content) -> Option<Content> {
        let wanted = content.scattered()?;
        let before = self.content().scattered()?;
        // ω leaves the surface as it is, so the time that a verdict takes is all that can be saved.
        if wanted.subdivision.omega != before.subdivision.omega && self.surface().triangle_count() > QUICK_TRIANGLES {
            return Some(content.clone());
        }
        let preview = match wanted.options.smooth {
            Some(smoothing) => coarsely_smoothed(wanted, before, smoothing),
            None => without_shape(wanted, before),
        };
        preview.map(Content::Scattered)
    }
}

/// For a fair spline that has a shape to keep, when its points or curves have changed.
fn without_shape(wanted: &Scattered, before: &Scattered) -> Option<Scattered> {
    let is_slow = wanted.options.is_fair() && wanted.options.is_constrained();
    let is_reshaped = wanted.sites != before.sites || wanted.domain != before.domain;
    if !is_slow || !is_reshaped {
        return None;
    }
    let options = FitOptions { scheme: Some(Scheme::Fair), ..FitOptions::default() };
    Some(Scattered { options, ..wanted.clone() })
}

/// For a smoothed surface with a shape or a fine mesh, when its stiffness or its domain has changed.
fn coarsely_smoothed(wanted: &Scattered, before: &Scattered, smoothing: Smoothing) -> Option<Scattered> {
    let chosen = wanted.tuning.smoothing.as_ref().filter(|chosen| chosen.sites == wanted.sites.len())?;
    let has_new_domain = wanted.domain != before.domain;
    let stiffness = match smoothing {
        Smoothing::Stiffness(given) if has_new_domain || before.options.smooth != Some(smoothing) => given,
        _ if has_new_domain => chosen.stiffness,
        _ => return None,
    };
    let is_subdivided = !wanted.subdivision.steps.is_empty();
    if !wanted.options.is_constrained() && !is_subdivided && chosen.vertices <= QUICK_VERTICES {
        return None;
    }

    let mut preview = wanted.clone();
    preview.options = FitOptions::default().with_smooth(Smoothing::Stiffness(stiffness));
    // Edits of control triangles would land on other vertices, and reach further there.
    preview.subdivision = Subdivision::default();
    if let Some(chosen) = &mut preview.tuning.smoothing {
        chosen.vertices = chosen.vertices.min(PREVIEW_VERTICES);
        chosen.is_preview = true;
    }
    // The solver's answer is for the shape, and looking it up takes a fingerprint of all the sites.
    preview.tuning.solved.0 = None;
    Some(preview)
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::core::base::progress::Progress;
    use crate::core::data::sites::Site;
    use crate::core::scheme::Keep;
    use crate::core::testing::scattered;

    fn built(content: &Content, earlier: Option<&Model>) -> Model {
        Model::build(content, earlier, &Progress::default()).unwrap()
    }

    fn edited(model: &Model, edit: impl FnOnce(&mut Scattered)) -> Content {
        let mut content = model.content().clone();
        edit(content.scattered_mut().unwrap());
        content
    }

    fn with_stiffness(model: &Model, stiffness: f64) -> Content {
        edited(model, |data| data.options.smooth = Some(Smoothing::Stiffness(stiffness)))
    }

    fn smoothed_wave() -> Model {
        let sites = scattered(70, 1).into_iter().map(|at| Site::new(at.x, at.y, (5.0 * at.x).sin() + at.y)).collect();
        let options = FitOptions::default().with_smooth(Smoothing::Auto);
        built(&Content::Scattered(Scattered { options, ..Scattered::new(sites) }), None)
    }

    #[test]
    fn a_fine_mesh_is_previewed_on_a_coarse_one_that_follows_the_slider() {
        let small = smoothed_wave();
        let refined = edited(&small, |data| data.tuning.smoothing.as_mut().unwrap().vertices = 3 * PREVIEW_VERTICES);
        let fine = built(&refined, Some(&small));
        let first = built(&fine.content_to_preview(&with_stiffness(&fine, 1e-2)).unwrap(), Some(&fine));
        let wanted = with_stiffness(&fine, 1e-4);
        let preview = built(&fine.content_to_preview(&wanted).unwrap(), Some(&first));
        let real = built(&wanted, Some(&fine));

        assert!(3 * preview.surface().triangle_count() < 2 * real.surface().triangle_count());
        assert!(Arc::ptr_eq(preview.surface().patches.mesh(), first.surface().patches.mesh()), "it is meshed once");
        let furthest = |model: &Model| {
            let height = |model: &Model, site: &Site| model.surface().value(site.x, site.y).unwrap();
            let gaps = real.sites().iter().map(|site| (height(model, site) - height(&real, site)).abs());
            gaps.fold(0.0, f64::max)
        };
        assert!(furthest(&preview) < 0.005 && furthest(&first) > 0.1, "{}", furthest(&preview));
    }

    #[test]
    fn a_small_mesh_is_previewed_only_while_it_keeps_a_shape() {
        let small = smoothed_wave();
        let mut wanted = with_stiffness(&small, 1e-4);
        assert!(small.content_to_preview(&wanted).is_none());
        wanted.scattered_mut().unwrap().options.keep = Keep::Positive;
        let preview = built(&small.content_to_preview(&wanted).unwrap(), Some(&small));

        // It is the surface without the shape, on the mesh that is there already.
        let unshaped = built(&with_stiffness(&small, 1e-4), Some(&small));
        assert!(Arc::ptr_eq(preview.surface().patches.mesh(), small.surface().patches.mesh()));
        let [own, expected] = [&preview, &unshaped].map(|model| model.misfit().unwrap());
        assert!((own.rms / expected.rms - 1.0).abs() < 1e-9 && own.freedom.is_nan());
    }
}
