//! The start screen: one picture for each kind of work, and the recent files.

use std::path::PathBuf;

use egui::{
    Align, Button, Color32, CursorIcon, Frame, Label, Layout, Rect, RichText, ScrollArea, Sense, Stroke, StrokeKind,
    Ui, UiBuilder, WidgetInfo, vec2,
};

use super::thumbnails::{self, Thumbnails, Wanted};
use crate::app::base::platform;
use crate::app::base::style::{HEADING_SIZE, accent, hint};
use crate::app::commands::places::Workspace;
use crate::app::commands::{Command, Purpose};
use crate::document::examples;
use crate::io::Source;
use crate::scene::theme::Theme;

/// In points: four cards side by side, each wide enough for its sentence.
const MOST_WIDTH: f32 = 1080.0;
const MARGIN: f32 = 28.0;
const GAP: f32 = 16.0;
/// In points: the room for a card's title and sentence, and around them.
const CAPTION_HEIGHT: f32 = 84.0;
const CAPTION_MARGIN: f32 = 12.0;
const CORNER_RADIUS: f32 = 8.0;
const NAME_SIZE: f32 = 34.0;
/// In points: what the whole screen needs. Of any more room, this share goes above it.
const NEEDED_HEIGHT: f32 = 640.0;
const SHARE_ABOVE: f32 = 0.45;
/// More would push the list off a small screen. The File menu has them all.
const MOST_RECENT: usize = 5;

/// The examples whose pictures the cards show. The last is the one that can be tried at once.
pub(super) const PICTURES: [&str; 5] = ["storm", "bonnet", "control-triangles", "convex-net", examples::FIRST];
/// The example that a study of convergence starts from.
const STUDIED: &str = "subdivision";

struct Card {
    title: &'static str,
    sentence: &'static str,
    picture: &'static str,
    command: Command,
}

fn cards() -> [Card; 5] {
    let [data, design, study, lesson, first] = PICTURES;
    let opening = if platform::takes_dropped_files() {
        "A table, a grid or a map. Or drop a file on this window."
    } else {
        "A table, a grid or a map of x, y and z."
    };
    let card = |title, sentence, picture, command| Card { title, sentence, picture, command };
    [
        card("Open data", opening, data, Command::AskFor(Purpose::Open)),
        card("Design a part", "Draw an outline, pull a few points, and take it to CAD.", design, Command::New),
        card(
            "Study convergence",
            "Subdivide a spline, and watch its nets close in.",
            study,
            Command::OpenIn(Workspace::Study, Source::example(STUDIED)),
        ),
        card("Take a lesson", "Positivity, convexity and nets, one idea at a time.", lesson, Command::Gallery),
        card(
            "See a proof at work",
            "This surface dips below zero where it is flagged. Move γ and the weight, and the flags answer.",
            first,
            Command::OpenSource(Source::example(first)),
        ),
    ]
}

pub(in crate::app) fn show(ui: &mut Ui, thumbnails: &mut Thumbnails, recent: &[PathBuf], commands: &mut Vec<Command>) {
    thumbnails.update(ui, ui.visuals().dark_mode, Wanted::StartScreen);
    let whole = ui.max_rect();
    ui.painter().rect_filled(whole, 0.0, ui.visuals().panel_fill);
    let width = (whole.width() - 2.0 * MARGIN).min(MOST_WIDTH);
    let above = (SHARE_ABOVE * (whole.height() - NEEDED_HEIGHT)).max(0.0) + MARGIN;
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        let margin = egui::Margin { top: 0, bottom: MARGIN as i8, ..egui::Margin::ZERO };
        ui.add_space(above);
        ui.horizontal_top(|ui| {
            ui.add_space((whole.width() - width) / 2.0);
            Frame::NONE.inner_margin(margin).show(ui, |ui| {
                ui.allocate_ui_with_layout(vec2(width, 0.0), Layout::top_down(Align::Min), |ui| {
                    contents(ui, width, thumbnails, recent, commands);
                });
            });
        });
    });
}

fn contents(ui: &mut Ui, width: f32, thumbnails: &Thumbnails, recent: &[PathBuf], commands: &mut Vec<Command>) {
    ui.label(RichText::new("Drape").strong().size(NAME_SIZE));
    ui.label(RichText::new("Smooth surfaces over scattered points, with proofs of their shape.").size(HEADING_SIZE));
    ui.add_space(GAP);

    let [jobs @ .., first] = cards();
    let card_width = (width - GAP * (jobs.len() - 1) as f32) / jobs.len() as f32;
    let [across, down] = thumbnails::SIZE.map(|side| side as f32);
    let picture_size = vec2(card_width, card_width * down / across);
    ui.spacing_mut().item_spacing.x = GAP;
    ui.horizontal_top(|ui| {
        for card in jobs {
            let (_, rect) = ui.allocate_space(picture_size + vec2(0.0, CAPTION_HEIGHT));
            let (picture, caption) = rect.split_top_bottom_at_y(rect.top() + picture_size.y);
            card.show(ui, [picture, caption], thumbnails, commands);
        }
    });
    ui.add_space(GAP - ui.spacing().item_spacing.y);
    ui.horizontal_top(|ui| {
        let (_, rect) = ui.allocate_space(vec2(2.0 * card_width + GAP, picture_size.y));
        let (picture, caption) = rect.split_left_right_at_x(rect.left() + card_width);
        first.show(ui, [picture, caption], thumbnails, commands);
        ui.allocate_ui_with_layout(rect.size(), Layout::top_down_justified(Align::Min), |ui| {
            recent_files(ui, recent, commands)
        });
    });
}

impl Card {
    fn show(self, ui: &mut Ui, [picture, caption]: [Rect; 2], thumbnails: &Thumbnails, commands: &mut Vec<Command>) {
        let rect = picture.union(caption);
        let response = ui.interact(rect, ui.scope_id().with(self.title), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(egui::Role::Button, true, self.title));
        let [r, g, b] = Theme { dark: ui.visuals().dark_mode, presenting: false }.background();
        ui.painter().rect_filled(rect, CORNER_RADIUS, Color32::from_rgb(r, g, b));
        thumbnails.paint(ui.painter(), picture.shrink2(picture.size() * CORNER_RADIUS / picture.width()), self.picture);
        let is_lit = response.hovered() || response.has_focus();
        let rim = if is_lit { Stroke::new(2.0, accent(ui)) } else { ui.visuals().widgets.noninteractive.bg_stroke };
        ui.painter().rect_stroke(rect, CORNER_RADIUS, rim, StrokeKind::Inside);

        let layout = Layout::top_down(Align::Min);
        let mut words = ui.new_child(UiBuilder::new().max_rect(caption.shrink(CAPTION_MARGIN)).layout(layout));
        words.style_mut().interaction.selectable_labels = false;
        words.label(RichText::new(self.title).strong().size(HEADING_SIZE + 2.0));
        words.add(Label::new(self.sentence).wrap());
        if response.on_hover_cursor(CursorIcon::PointingHand).clicked() {
            commands.push(self.command);
        }
    }
}

fn recent_files(ui: &mut Ui, recent: &[PathBuf], commands: &mut Vec<Command>) {
    ui.label(RichText::new("Recent files").strong().size(HEADING_SIZE + 2.0));
    if recent.is_empty() {
        hint(ui, "Files that you open or save will be listed here.");
    }
    for path in recent.iter().take(MOST_RECENT) {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let button = Button::new(name.as_ref()).frame_when_inactive(false).truncate();
        if ui.add(button).on_hover_text(path.display().to_string()).clicked() {
            commands.push(Command::OpenSource(Source::new(path)));
        }
    }
}
