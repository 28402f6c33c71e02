//! The gallery of lessons.

use egui::{Align, Button, Layout, RichText, ScrollArea, Ui, Vec2, vec2};

use crate::app::commands::Command;
use crate::document::examples;
use crate::document::examples::{Example, TOPICS};
use crate::io::Source;

/// The least room for a card, in points: enough for a title and a few lines.
const CARD_SIZE: Vec2 = vec2(300.0, 96.0);

/// In points: three cards across.
const MOST_WIDTH: f32 = 1000.0;

/// What the list leaves of the window, in points, for the dialog's frame and heading.
const MARGIN: Vec2 = vec2(80.0, 140.0);

pub(super) fn show(ui: &mut Ui) -> Option<Command> {
    let room = ui.content_rect().size() - MARGIN;
    ui.set_width(room.x.min(MOST_WIDTH));
    egui::Sides::new().show(ui, |ui| ui.heading("Lessons"), close_button);

    let across = (ui.available_width() / CARD_SIZE.x).max(1.0) as usize;
    let scroll = ScrollArea::vertical().max_height(room.y).min_scrolled_height(room.y);
    let chosen = scroll.show(ui, |ui| topics(ui, across)).inner?;
    Some(Command::OpenSource(Source::example(chosen.name)))
}

fn close_button(ui: &mut Ui) {
    if ui.button("Close").clicked() {
        ui.close();
    }
}

/// Every topic with its cards, `across` to a row. Returns the example that was clicked.
fn topics(ui: &mut Ui, across: usize) -> Option<&'static Example> {
    let mut chosen = None;
    for (topic, heading, source) in TOPICS {
        ui.add_space(8.0);
        ui.horizontal(|ui| {
            ui.label(RichText::new(heading).strong().size(15.0));
            ui.weak(format!("after {source}"));
        });
        let lessons: Vec<&'static Example> = examples::all().filter(|example| example.topic == topic).collect();
        for row in lessons.chunks(across) {
            ui.columns(across, |columns| {
                for (column, &example) in columns.iter_mut().zip(row) {
                    if card(column, example) {
                        chosen = Some(example);
                    }
                }
            });
        }
    }
    chosen
}

/// Returns whether its title was clicked.
fn card(ui: &mut Ui, example: &Example) -> bool {
    let frame = egui::Frame::group(ui.style()).fill(ui.visuals().panel_fill);
    let card = frame.show(ui, |ui| {
        ui.set_min_height(CARD_SIZE.y);
        let button = Button::new(RichText::new(example.title).strong());
        let title = ui.add_sized([ui.available_width(), 24.0], button);
        ui.with_layout(Layout::top_down(Align::Min), |ui| ui.label(example.lesson));
        title.clicked()
    });
    card.inner
}
