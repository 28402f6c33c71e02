//! The gallery of lessons.

use egui::{Button, Color32, RichText, ScrollArea, Sense, Ui, Vec2, vec2};

use super::thumbnails::{self, Thumbnails, Wanted};
use crate::app::base::style::HEADING_SIZE;
use crate::app::commands::Command;
use crate::document::examples;
use crate::document::examples::{Example, TOPICS};
use crate::io::Source;
use crate::scene::theme::Theme;

/// In points: the least that holds any title in two lines.
const CARD_WIDTH: f32 = 175.0;

/// In points: two lines of text.
const TITLE_HEIGHT: f32 = 38.0;

/// In points: five cards across.
const MOST_WIDTH: f32 = 1000.0;

/// What the list leaves of the window, in points, for the dialog's frame and heading.
const MARGIN: Vec2 = vec2(80.0, 110.0);

pub(super) fn show(ui: &mut Ui, thumbnails: &mut Thumbnails) -> Option<Command> {
    thumbnails.update(ui, ui.visuals().dark_mode, Wanted::All);
    let room = ui.content_rect().size() - MARGIN;
    ui.set_width(room.x.min(MOST_WIDTH));
    egui::Sides::new().show(ui, |ui| ui.heading("Lessons"), close_button);

    let across = (ui.available_width() / CARD_WIDTH).max(1.0) as usize;
    let scroll = ScrollArea::vertical().max_height(room.y).min_scrolled_height(room.y);
    let chosen = scroll.show(ui, |ui| topics(ui, across, thumbnails)).inner?;
    Some(Command::OpenSource(Source::example(chosen.name)))
}

fn close_button(ui: &mut Ui) {
    if ui.button("Close").clicked() {
        ui.close();
    }
}

/// Every topic with its cards, `across` to a row. Returns the example that was clicked.
fn topics(ui: &mut Ui, across: usize, thumbnails: &Thumbnails) -> Option<&'static Example> {
    let mut chosen = None;
    for (topic, heading, source) in TOPICS {
        ui.add_space(8.0);
        ui.horizontal(|ui| {
            ui.label(RichText::new(heading).strong().size(HEADING_SIZE));
            ui.weak(format!("after {source}"));
        });
        let lessons: Vec<&'static Example> = examples::all().filter(|example| example.topic == topic).collect();
        for row in lessons.chunks(across) {
            ui.columns(across, |columns| {
                for (column, &example) in columns.iter_mut().zip(row) {
                    if card(column, example, thumbnails) {
                        chosen = Some(example);
                    }
                }
            });
        }
    }
    chosen
}

/// A picture over a title, with the lesson's text as the tooltip. Returns whether either was clicked.
fn card(ui: &mut Ui, example: &Example, thumbnails: &Thumbnails) -> bool {
    let width = ui.available_width();
    let [across, down] = thumbnails::SIZE.map(|side| side as f32);
    ui.spacing_mut().item_spacing.y = 0.0;
    let (rect, picture) = ui.allocate_exact_size(vec2(width, width * down / across), Sense::CLICK);
    let [r, g, b] = Theme { dark: ui.visuals().dark_mode, presenting: false }.background();
    ui.painter().rect_filled(rect, 0.0, Color32::from_rgb(r, g, b));
    thumbnails.paint(ui.painter(), rect, example.name);

    let title = ui.add_sized([width, TITLE_HEIGHT], Button::new(example.title).wrap());
    let picture = picture.on_hover_cursor(egui::CursorIcon::PointingHand);
    picture.on_hover_text(example.lesson).clicked() | title.on_hover_text(example.lesson).clicked()
}
