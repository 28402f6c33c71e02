//! The look of the panels, and small widgets that they share.

use egui::{Color32, Response, RichText, Ui, WidgetText};
use glam::DVec2;

use crate::core::base::number::tick_label;
use crate::core::verdict::Verdict;
use crate::render::scene::Colour;

pub(super) fn install(context: &egui::Context) {
    context.all_styles_mut(|style| {
        let dark = style.visuals.dark_mode;
        style.spacing.item_spacing = egui::vec2(7.0, 5.0);
        style.spacing.button_padding = egui::vec2(7.0, 2.0);
        style.visuals.slider_trailing_fill = true;
        style.visuals.panel_fill = if dark { Color32::from_rgb(31, 34, 41) } else { Color32::from_rgb(240, 241, 245) };
        style.visuals.widgets.noninteractive.fg_stroke.color = Color32::from_gray(if dark { 200 } else { 40 });
        style.visuals.widgets.inactive.fg_stroke.color = Color32::from_gray(if dark { 215 } else { 30 });
        style.visuals.widgets.inactive.weak_bg_fill =
            if dark { Color32::from_rgb(54, 59, 70) } else { Color32::from_rgb(221, 224, 231) };
        style.visuals.widgets.inactive.bg_fill = style.visuals.widgets.inactive.weak_bg_fill;
    });
}

pub(super) fn colour([r, g, b, a]: Colour) -> Color32 {
    Color32::from_rgba_unmultiplied(r, g, b, a)
}

pub(super) fn verdict_colour(ui: &Ui, verdict: Verdict) -> Color32 {
    let (light, dark) = match verdict {
        Verdict::Proven => ([0, 115, 70, 255], [95, 215, 150, 255]),
        Verdict::Undecided => ([140, 100, 0, 255], [235, 200, 95, 255]),
        Verdict::Violated => ([200, 40, 10, 255], [255, 125, 95, 255]),
    };
    colour(if ui.visuals().dark_mode { dark } else { light })
}

pub(super) fn vector(vector: egui::Vec2) -> DVec2 {
    DVec2::new(vector.x.into(), vector.y.into())
}

pub(super) fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(8.0);
    ui.label(RichText::new(text).strong().size(14.0));
}

pub(super) fn hint(ui: &mut Ui, text: impl Into<String>) {
    ui.add(egui::Label::new(RichText::new(text).weak()).wrap());
}

/// A two-column table of names and values.
pub(super) fn form(ui: &mut Ui, id: &str, rows: impl FnOnce(&mut Ui)) {
    egui::Grid::new(id).num_columns(2).min_col_width(52.0).show(ui, rows);
}

/// A row of a [`form`]. The name also labels the widget for screen readers.
pub(super) fn field(ui: &mut Ui, name: &str, tip: &str, widget: impl FnOnce(&mut Ui) -> Response) -> Response {
    let label = ui.label(name).on_hover_text(tip);
    let response = widget(ui).labelled_by(label.id).on_hover_text(tip);
    ui.end_row();
    response
}

pub(super) fn fact(ui: &mut Ui, name: &str, value: impl Into<WidgetText>) {
    ui.weak(name);
    ui.add(egui::Label::new(value).wrap());
    ui.end_row();
}

/// A slider in a [`form`] that fills the panel's width.
pub(super) fn slider(ui: &mut Ui, name: &str, tip: &str, slider: egui::Slider<'_>) -> Response {
    field(ui, name, tip, |ui| {
        ui.spacing_mut().slider_width = (ui.clip_rect().right() - ui.cursor().left() - 72.0).max(40.0);
        // Otherwise merely drawing the slider would round the document's value.
        ui.add(slider.clamping(egui::SliderClamping::Edits))
    })
}

/// A drop-down list in a [`form`], of values with a name and a tooltip each.
pub(super) fn choice<T: PartialEq + Copy>(
    ui: &mut Ui,
    name: &str,
    tip: &str,
    value: &mut T,
    choices: &[(T, &str, &str)],
) -> bool {
    let before = *value;
    let selected = choices.iter().find(|choice| choice.0 == before).map_or("", |choice| choice.1);
    field(ui, name, tip, |ui| {
        let width = (ui.clip_rect().right() - ui.cursor().left() - 14.0).clamp(80.0, 220.0);
        let list = |ui: &mut Ui| {
            for &(choice, name, tip) in choices {
                ui.selectable_value(value, choice, name).on_hover_text(tip);
            }
        };
        egui::ComboBox::from_id_salt(name).selected_text(selected).width(width).height(420.0).show_ui(ui, list).response
    });
    *value != before
}

/// A number that can be typed exactly, and is changed only by typing or dragging.
pub(super) fn number(value: &mut f64, speed: f64) -> egui::DragValue<'_> {
    let shown = tick_label(*value, speed * 10.0);
    egui::DragValue::new(value)
        .speed(speed)
        .max_decimals(17)
        .update_while_editing(false)
        .custom_formatter(move |value, _| tick_label(value, speed * 10.0))
        // The text on show is rounded, so it is no new value.
        .custom_parser(move |text| {
            text.trim()
                .replace(',', ".")
                .replace('−', "-")
                .parse()
                .ok()
                .filter(|value: &f64| value.is_finite() && text != shown)
        })
}
