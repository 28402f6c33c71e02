//! A new document.

use egui::Ui;

use super::cancel_button;
use crate::app::commands::Command;
use crate::app::style::{choice, field, form, hint};
use crate::document::layouts::Layout;

const LAYOUTS: &[(Layout, &str, &str)] = &[
    (Layout::Grid, "Grid", "A square grid."),
    (Layout::Disc, "Disc", "Rings around a centre."),
    (Layout::Hexagon, "Hexagon", "Equilateral triangles."),
    (Layout::Scattered, "Scattered", "Sites spread evenly over a square."),
];

pub(in crate::app) struct NewForm {
    layout: Layout,
    across: usize,
    formula: String,
    refusal: Option<String>,
}

impl Default for NewForm {
    fn default() -> Self {
        Self { layout: Layout::Grid, across: 5, formula: "0".to_owned(), refusal: None }
    }
}

impl NewForm {
    pub(super) fn show(&mut self, ui: &mut Ui) -> Option<Command> {
        ui.heading("New surface");
        form(ui, "new", |ui| {
            choice(ui, "Sites", "Where the sites lie, between −1 and 1.", &mut self.layout, LAYOUTS);
            field(ui, "Across", "How many sites from side to side.", |ui| {
                ui.add(egui::DragValue::new(&mut self.across).range(2..=400))
            });
            field(ui, "z =", "The height at each site.", |ui| {
                ui.add(egui::TextEdit::singleline(&mut self.formula).desired_width(380.0))
            });
        });
        hint(ui, "0 makes it flat. Or type a formula in x and y, such as exp(-4*(x^2 + y^2)) or sin(3*x) * cos(2*y).");
        self.refusal.iter().for_each(|refusal| _ = ui.colored_label(ui.visuals().error_fg_color, refusal));
        let create = ui.horizontal(|ui| (ui.button("Create").clicked(), cancel_button(ui)).0).inner;
        let made = create.then(|| self.layout.document(self.across, &self.formula))?;
        made.map(|document| Command::Start(Box::new(document)))
            .map_err(|error| self.refusal = Some(error.to_string()))
            .ok()
    }
}
