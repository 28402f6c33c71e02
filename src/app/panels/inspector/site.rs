//! A selected data point.

use egui::Ui;

use crate::app::commands::Command;
use crate::app::session::Session;
use crate::app::style::{fact, field, form, heading, number};
use crate::core::base::number::rounded;
use crate::core::mesh::SiteId;
use crate::scene::picture::Picture;

pub(super) fn show(ui: &mut Ui, session: &mut Session, picture: &Picture, index: SiteId, commands: &mut Vec<Command>) {
    let (Some(fit), Some(scattered)) = (&picture.model.fit, session.document.content.scattered_mut()) else { return };
    let (Some(&before), Some(&vertex)) = (scattered.sites.get(index.index()), fit.dataset.vertex_of_site.get(index))
    else {
        return;
    };
    let (mut site, vertex, speed) = (before, vertex, picture.stage.scale.recip() / 300.0);
    heading(ui, &format!("Site {}", index.index() + 1));
    form(ui, "site", |ui| {
        if let Some(line) = site.line {
            fact(ui, "Line", line.to_string());
        }
        for (name, value, speed) in
            [("x", &mut site.x, speed.x), ("y", &mut site.y, speed.y), ("z", &mut site.z, speed.z)]
        {
            field(ui, name, "Click to type an exact value, or drag.", |ui| ui.add(number(value, speed)));
        }
        if fit.follows(crate::core::scheme::Slider::Gamma) {
            let shown = site.gradient.unwrap_or(fit.dataset.tangents[vertex].gradient);
            let mut gradient = shown;
            for (axis, name) in ["dz/dx", "dz/dy"].into_iter().enumerate() {
                field(ui, name, "The slope before γ. Setting it fixes it.", |ui| {
                    ui.add(number(&mut gradient[axis], speed.z / speed[axis] / 100.0))
                });
            }
            site.gradient = if gradient == shown { site.gradient } else { Some(gradient) };
            fact(ui, "Slope", if site.gradient.is_some() { "given" } else { "estimated" });
            fact(ui, "γ in force", rounded(fit.gammas[vertex], 3));
        }
    });
    ui.horizontal(|ui| {
        if ui.button("Delete").clicked() {
            commands.push(Command::Delete);
        }
        if site.gradient.is_some()
            && ui.button("Estimate the slope").on_hover_text("Let the neighbours decide it again.").clicked()
        {
            (site.gradient, site.lift) = (None, 0.0);
        }
    });
    if site != before {
        scattered.sites_mut()[index] = site;
    }
}
