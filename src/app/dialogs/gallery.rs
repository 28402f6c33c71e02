//! The gallery of lessons.

use egui::{RichText, Ui};

use crate::app::commands::Command;
use crate::document::examples;
use crate::document::examples::{Example, TOPICS};
use crate::io::Source;

pub(super) fn show(ui: &mut Ui) -> Option<Command> {
    let room = ui.content_rect().size();
    ui.set_width((room.x - 80.0).min(1000.0));
    egui::Sides::new().show(
        ui,
        |ui| ui.heading("Lessons"),
        |ui| {
            if ui.button("Close").clicked() {
                ui.close()
            }
        },
    );
    let (mut chosen, across) = (None, (ui.available_width() / 300.0).max(1.0) as usize);
    egui::ScrollArea::vertical().max_height(room.y - 140.0).min_scrolled_height(room.y - 140.0).show(ui, |ui| {
        for (topic, heading, source) in TOPICS {
            ui.add_space(8.0);
            ui.horizontal(|ui| {
                (ui.label(RichText::new(heading).strong().size(15.0)), ui.weak(format!("after {source}")))
            });
            for row in examples::all().filter(|example| example.topic == topic).collect::<Vec<_>>().chunks(across) {
                ui.columns(across, |columns| {
                    chosen = columns
                        .iter_mut()
                        .zip(row)
                        .fold(chosen, |chosen, (ui, example)| card(ui, example).then_some(example.name).or(chosen));
                });
            }
        }
    });
    chosen.map(|name| Command::OpenSource(Source::example(name)))
}

fn card(ui: &mut Ui, example: &Example) -> bool {
    let contents = |ui: &mut Ui| {
        ui.set_min_height(96.0);
        let title =
            ui.add_sized([ui.available_width(), 24.0], egui::Button::new(RichText::new(example.title).strong()));
        ui.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| ui.label(example.lesson));
        title.clicked()
    };
    egui::Frame::group(ui.style()).fill(ui.visuals().panel_fill).show(ui, contents).inner
}
