//! The γ and weight sliders for the selected sites and triangles alone.

use std::collections::BTreeSet;

use egui::Ui;

use super::surface::{gamma_slider, weight_slider};
use crate::app::session::Session;
use crate::app::style::{form, heading};
use crate::core::mesh::{SiteId, TriangleId};
use crate::core::scheme::Slider;
use crate::model::edit::Item;

pub(super) fn show(ui: &mut Ui, session: &mut Session) {
    let Some(picture) = session.picture.clone() else { return };
    let Some(fit) = picture.model.fit.as_ref().filter(|fit| fit.follows(Slider::Gamma)) else { return };
    // Only these surfaces lie on the sites' own triangles.
    let on_sites = std::sync::Arc::ptr_eq(picture.model.surface.patches.mesh(), &fit.dataset.mesh);
    let mut triangles: BTreeSet<TriangleId> =
        session.selected_triangles().filter(|&triangle| on_sites && picture.has(Item::Triangle(triangle))).collect();
    let mut sites: BTreeSet<SiteId> = session.selected_sites().filter(|&site| picture.has(Item::Site(site))).collect();
    // A triangle's γ is that of its corners, and a site's weight that of the triangles around it.
    if triangles.is_empty() {
        triangles.extend(
            sites
                .iter()
                .flat_map(|&site| fit.dataset.mesh.star(fit.dataset.vertex(site)).map(|(triangle, _)| triangle)),
        );
    } else if sites.is_empty() {
        sites.extend(triangles.iter().flat_map(|&triangle| fit.dataset.sites_of(triangle)));
    }
    let Some(scattered) =
        session.document.content.scattered_mut().filter(|scattered| scattered.sites.len() == fit.dataset.sites.len())
    else {
        return;
    };
    let (options, tuning) = (&scattered.options, &mut scattered.tuning);
    let own_count = tuning.gammas.len() + tuning.weights.len();
    if let (Some(first_site), Some(&first_triangle)) = (sites.first(), triangles.first()) {
        heading(ui, "Selection only");
        form(ui, "tuning", |ui| {
            let mut gamma = tuning.gammas.get(first_site).copied().unwrap_or(options.gamma);
            if gamma_slider(ui, "Own γ", &mut gamma).changed() {
                tuning.gammas.extend(sites.iter().map(|&site| (site, gamma)));
            }
            let mut weight = tuning.triangle_weights(&fit.dataset, options.weight)(first_triangle);
            if fit.follows(Slider::Weight) && weight_slider(ui, "Own ω", &mut weight).changed() {
                tuning.set_weights(
                    &triangles.iter().map(|&triangle| fit.dataset.sites_of(triangle)).collect::<Vec<_>>(),
                    weight,
                );
            }
        });
    }
    let tip = "Give every site and triangle back to the whole surface's sliders.";
    if own_count > 0 && ui.button(format!("Clear own values ({own_count})")).on_hover_text(tip).clicked() {
        *tuning = Default::default();
    }
}
