//! A selected data point.

use egui::Ui;

use crate::app::style::{fact, form, heading};
use crate::core::number::{Exact, rounded};
use crate::picture::Picture;

pub(super) fn show(ui: &mut Ui, picture: &Picture, index: usize) {
    let Some(fit) = &picture.model.fit else { return };
    let (site, vertex) = (fit.ground.sites[index], fit.ground.vertex(index));
    heading(ui, &format!("Site {}", index + 1));
    form(ui, "site", |ui| {
        if let Some(line) = site.line {
            fact(ui, "Line", line.to_string());
        }
        for (name, value) in [("x", site.x), ("y", site.y), ("z", site.z)] {
            fact(ui, name, Exact(value).to_string());
        }
        let (gradient, origin) =
            (fit.ground.tangents[vertex].gradient, if site.gradient.is_some() { "given" } else { "estimated" });
        fact(ui, "Slope", format!("{}, {} ({origin})", rounded(gradient.x, 4), rounded(gradient.y, 4)));
        if fit.follows_gamma {
            fact(ui, "γ in force", rounded(fit.gammas[vertex], 3));
        }
    });
}
