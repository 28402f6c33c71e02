//! A selected data point.

use egui::Ui;
use glam::DVec3;

use super::transform;
use crate::app::base::style::{Tip, drag_speed, fact, field, form, heading, slope_fields};
use crate::app::commands::Command;
use crate::app::panels::table::coordinate;
use crate::app::session::Session;
use crate::core::base::number::rounded;
use crate::core::data::sites::Site;
use crate::core::mesh::{SiteId, VertexId};
use crate::core::scheme::{Fit, Slider};
use crate::scene::picture::Picture;

/// Enough for a figure that is only read.
const DIGITS: usize = 3;

pub(super) fn show(ui: &mut Ui, session: &mut Session, picture: &Picture, id: SiteId, commands: &mut Vec<Command>) {
    let Some(fit) = picture.model.fit() else { return };
    let Some(scattered) = session.document.content.scattered_mut() else { return };
    // The picture may be of an older state, with more sites or fewer.
    if id.index() >= scattered.sites.len() || id.index() >= fit.dataset.sites.len() {
        return;
    }
    let before: Site = scattered.sites[id.index()];
    let mut site = before;
    let speed = drag_speed(picture);

    heading(ui, &format!("Site {}", id.index() + 1));
    form(ui, "site", |ui| {
        if let Some(line) = site.line {
            fact(ui, "Line", line.to_string());
        }
        for (axis, (name, value)) in
            [("x", &mut site.x), ("y", &mut site.y), ("z", &mut site.z)].into_iter().enumerate()
        {
            let widget = coordinate(value, speed[axis], scattered.dates[axis]);
            field(ui, name, "Click to type an exact value, or drag.", |ui| ui.add(widget));
        }
        if let Some(error) = site.standard_error() {
            fact(ui, "Standard error", rounded(error, DIGITS));
        }
        if let Some(residual) = picture.model.smoothed_residual(id) {
            fact(ui, "Residual", rounded(residual, DIGITS));
        }
        if fit.follows(Slider::Gamma) {
            slope(ui, &mut site, fit, fit.dataset.vertex(id), speed);
        }
    });
    ui.horizontal(|ui| buttons(ui, &mut site, picture.model.misfit().is_none(), commands));
    if site != before {
        scattered.sites_mut()[id] = site;
    }
    if site.z != before.z && session.viewer.selection.len() > 1 {
        transform::set_heights(session, site.z);
    }
}

fn slope(ui: &mut Ui, site: &mut Site, fit: &Fit, vertex: VertexId, speed: DVec3) {
    let shown = site.gradient.unwrap_or(fit.dataset.tangents[vertex].gradient);
    let mut gradient = shown;
    slope_fields(ui, "The slope before γ. Setting it fixes it.", &mut gradient, speed);
    if gradient != shown {
        site.gradient = Some(gradient);
    }
    fact(ui, "Slope", if site.gradient.is_some() { "given" } else { "estimated" });
    fact(ui, "γ in force", rounded(fit.gammas[vertex], DIGITS));
}

fn buttons(ui: &mut Ui, site: &mut Site, uses_slopes: bool, commands: &mut Vec<Command>) {
    if ui.button("Delete").clicked() {
        commands.push(Command::Delete);
    }
    let tip = "Let the neighbours decide it again.";
    if uses_slopes && site.gradient.is_some() && ui.button("Estimate the slope").tip(tip).clicked() {
        site.gradient = None;
        site.lift = 0.0;
    }
}
