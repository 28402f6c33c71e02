//! The γ and weight sliders for the selected sites and triangles alone.

use std::collections::BTreeSet;
use std::sync::Arc;

use egui::{Button, Ui};

use super::surface::{gamma_slider, weight_slider};
use crate::app::base::style::{Tip, form, heading, hint};
use crate::app::session::{Session, Viewer};
use crate::core::mesh::{SiteId, TriangleId};
use crate::core::scheme::{Fit, Slider, Tuning};
use crate::document::Scattered;
use crate::model::edit::Item;
use crate::scene::picture::Picture;

/// What the sliders act on: γ belongs to sites, and weights to triangles.
struct Targets {
    sites: BTreeSet<SiteId>,
    triangles: BTreeSet<TriangleId>,
}

pub(super) fn show(ui: &mut Ui, session: &mut Session) {
    let Some(picture) = session.viewer.picture.clone() else { return };
    let Some(fit) = picture.model.fit() else { return };
    if !fit.follows(Slider::Gamma) {
        return;
    }
    let targets = targets(&session.viewer, &picture, fit);
    let Some(scattered) = session.document.content.scattered_mut() else { return };
    // The picture is of other sites, so its numbers would tune the wrong ones.
    if scattered.sites.len() != fit.dataset.sites.len() {
        return;
    }

    let own_count = scattered.tuning.gammas.len() + scattered.tuning.weights.len();
    sliders(ui, scattered, fit, &targets);
    let tip = "Give every site and triangle back to the whole surface's sliders.";
    // The button is there from the start, or it would push the sliders up when one is first moved.
    if own_count == 0 && targets.sites.is_empty() {
        return;
    }
    let button = Button::new(format!("Clear own values ({own_count})"));
    if ui.add_enabled(own_count > 0, button).tip(tip).clicked() {
        scattered.tuning = Tuning::default();
    }
    ui.add_space(2.0);
}

/// Selected sites stand also for the triangles around them, and selected triangles for their corners.
fn targets(viewer: &Viewer, picture: &Picture, fit: &Fit) -> Targets {
    let dataset = &fit.dataset;
    let mut sites: BTreeSet<SiteId> = viewer.selected_sites().filter(|&site| picture.has(Item::Site(site))).collect();
    let mut triangles: BTreeSet<TriangleId> = BTreeSet::new();
    // The triangles of a subdivided surface are not the sites' own, and cannot be tuned.
    if Arc::ptr_eq(picture.model.surface().patches.mesh(), &dataset.mesh) {
        triangles.extend(viewer.selected_triangles().filter(|&triangle| picture.has(Item::Triangle(triangle))));
    }

    if triangles.is_empty() {
        for &site in &sites {
            for (triangle, _) in dataset.mesh.star(dataset.vertex(site)) {
                triangles.insert(triangle);
            }
        }
    } else if sites.is_empty() {
        for &triangle in &triangles {
            let corners = dataset.mesh.corners(triangle).into_iter();
            sites.extend(corners.filter(|&vertex| dataset.is_site(vertex)).map(|vertex| dataset.site(vertex)));
        }
    }
    Targets { sites, triangles }
}

/// Each slider shows the value of the first target, and sets that of all.
fn sliders(ui: &mut Ui, scattered: &mut Scattered, fit: &Fit, targets: &Targets) {
    let Some(first_site) = targets.sites.first() else { return };
    let Some(&first_triangle) = targets.triangles.first() else { return };
    let options = &scattered.options;
    let tuning = &mut scattered.tuning;
    heading(ui, "Selection only");
    form(ui, "tuning", |ui| {
        let mut gamma = tuning.gammas.get(first_site).copied().unwrap_or(options.gamma);
        if gamma_slider(ui, "Own γ", &mut gamma).changed() {
            for &site in &targets.sites {
                tuning.gammas.insert(site, gamma);
            }
        }
        if !fit.follows(Slider::Weight) {
            return;
        }
        let mut weight = tuning.triangle_weights(&fit.dataset, options.weight)(first_triangle);
        if weight_slider(ui, "Own weight", &mut weight).changed() {
            let corners: Vec<[SiteId; 3]> =
                targets.triangles.iter().map(|&triangle| fit.dataset.sites_of(triangle)).collect();
            tuning.set_weights(&corners, weight);
        }
    });
    let dataset = &fit.dataset;
    let has_hull_vertex =
        |&triangle: &TriangleId| dataset.mesh.corners(triangle).iter().any(|&vertex| !dataset.is_site(vertex));
    if fit.follows(Slider::Weight) && targets.triangles.iter().any(has_hull_vertex) {
        hint(ui, "A hull vertex counts as its nearest site, so neighbouring triangles may share one weight.");
    }
}
