//! The look of the panels, and small widgets that they share.

use egui::{Color32, Id, Order, Rect, RectAlign, Response, RichText, Tooltip, Ui, WidgetText};
use glam::{DVec2, DVec3};

use crate::core::base::number::tick_label;
use crate::core::verdict::Verdict;
use crate::render::scene::Colour;
use crate::scene::picture::Picture;

/// In points: a little larger than other text.
pub(in crate::app) const HEADING_SIZE: f32 = 14.0;

/// Dragging a number this far changes it by about the size of the data, which is a comfortable sweep of the hand.
pub(in crate::app) const PIXELS_PER_DRAG: f64 = 300.0;

/// A pixel changes a slope by this fraction of the slope that looks like 45° in the scene.
const PIXELS_PER_UNIT_SLOPE: f64 = 100.0;

/// A number is rounded as on an axis that spans this many pixels of drag, so that each pixel shows.
const PIXELS_ROUNDED_OVER: f64 = 10.0;

/// Enough to hold any double, so that egui does not round what is typed.
const ALL_DECIMALS: usize = 17;

/// In points: the room for the number beside a slider.
const SLIDER_VALUE_WIDTH: f32 = 72.0;

/// In points: between a widget and the edge of its panel.
const PANEL_MARGIN: f32 = 9.0;

/// In points: a tip of this width reads as a short paragraph.
const TIP_WIDTH: f32 = 300.0;
/// Names the panel that tips keep off, in egui's memory.
const TIPS_AVOID: &str = "tips avoid";
/// In points.
const CORNER_RADIUS: u8 = 4;

pub(in crate::app) fn install(context: &egui::Context) {
    context.all_styles_mut(restyle);
}

fn restyle(style: &mut egui::Style) {
    style.spacing.item_spacing = egui::vec2(7.0, 5.0);
    style.spacing.button_padding = egui::vec2(8.0, 3.0);
    style.spacing.tooltip_width = TIP_WIDTH;

    let visuals = &mut style.visuals;
    let dark = visuals.dark_mode;
    let either = |light: [u8; 3], dark_one: [u8; 3]| {
        let [r, g, b] = if dark { dark_one } else { light };
        Color32::from_rgb(r, g, b)
    };
    visuals.slider_trailing_fill = true;
    visuals.handle_shape = egui::style::HandleShape::Circle;
    visuals.panel_fill = either([242, 243, 247], [31, 34, 41]);
    visuals.window_fill = either([250, 250, 252], [38, 42, 51]);
    visuals.extreme_bg_color = either([255, 255, 255], [22, 25, 31]);
    visuals.weak_text_color = Some(either([100, 106, 118], [146, 153, 167]));
    visuals.selection.bg_fill = either([184, 210, 255], [45, 96, 186]);
    visuals.selection.stroke.color = either([10, 50, 125], [240, 245, 255]);
    visuals.window_stroke.color = either([208, 212, 221], [58, 63, 75]);

    let widgets = &mut visuals.widgets;
    widgets.noninteractive.fg_stroke.color = either([38, 42, 50], [208, 213, 222]);
    widgets.noninteractive.bg_stroke.color = either([214, 218, 226], [50, 55, 66]);
    widgets.inactive.fg_stroke.color = either([28, 32, 40], [222, 226, 234]);
    for (state, fill) in [
        (&mut widgets.inactive, either([222, 225, 233], [52, 57, 69])),
        (&mut widgets.hovered, either([208, 213, 224], [66, 73, 88])),
        (&mut widgets.open, either([208, 213, 224], [66, 73, 88])),
        (&mut widgets.active, either([192, 199, 214], [80, 88, 106])),
    ] {
        state.bg_fill = fill;
        state.weak_bg_fill = fill;
        state.corner_radius = CORNER_RADIUS.into();
    }
}

/// The colour of what is chosen, or lit by the pointer.
pub(in crate::app) fn accent(ui: &Ui) -> Color32 {
    if ui.visuals().dark_mode { Color32::from_rgb(96, 156, 255) } else { Color32::from_rgb(30, 100, 220) }
}

/// A tooltip that covers no control.
pub(in crate::app) trait Tip {
    /// In a panel along the right edge it stands beside the panel, over the view. Elsewhere it is under the widget.
    fn tip(self, text: impl Into<WidgetText>) -> Self;
}

impl Tip for Response {
    fn tip(self, text: impl Into<WidgetText>) -> Self {
        let panel: Option<Rect> = self.ctx.data(|data| data.get_temp(Id::unique(TIPS_AVOID)));
        let Some(panel) =
            panel.filter(|panel| panel.contains(self.rect.center()) && self.layer_id.order == Order::Background)
        else {
            return self.on_hover_text(text);
        };
        let mut tooltip = Tooltip::for_enabled(&self);
        tooltip.popup = tooltip
            .popup
            .anchor(Rect::from_x_y_ranges(panel.x_range(), self.rect.y_range()))
            .align(RectAlign::LEFT_START);
        tooltip.show(|ui| {
            ui.set_max_width(TIP_WIDTH);
            ui.label(text);
        });
        self
    }
}

/// Tells [`Tip`] where the side panel lies, if there is one.
pub(in crate::app) fn keep_tips_off(context: &egui::Context, panel: Option<Rect>) {
    context.data_mut(|data| data.insert_temp(Id::unique(TIPS_AVOID), panel.unwrap_or(Rect::NOTHING)));
}

pub(in crate::app) fn colour([r, g, b, a]: Colour) -> Color32 {
    Color32::from_rgba_unmultiplied(r, g, b, a)
}

pub(in crate::app) fn verdict_colour(ui: &Ui, verdict: Verdict) -> Color32 {
    let (light, dark) = match verdict {
        Verdict::Proven => ([0, 115, 70, 255], [95, 215, 150, 255]),
        Verdict::Undecided => ([140, 100, 0, 255], [235, 200, 95, 255]),
        Verdict::Violated => ([200, 40, 10, 255], [255, 125, 95, 255]),
    };
    colour(if ui.visuals().dark_mode { dark } else { light })
}

pub(in crate::app) fn vector(vector: egui::Vec2) -> DVec2 {
    DVec2::new(vector.x.into(), vector.y.into())
}

pub(in crate::app) fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(8.0);
    ui.label(RichText::new(text).strong().size(HEADING_SIZE));
}

/// A heading that folds its contents away.
pub(in crate::app) fn section(ui: &mut Ui, title: &str, starts_open: bool, contents: impl FnOnce(&mut Ui)) {
    ui.add_space(6.0);
    let title = RichText::new(title).strong().size(HEADING_SIZE);
    egui::CollapsingHeader::new(title).default_open(starts_open).show_unindented(ui, contents);
}

/// A faint remark that wraps.
pub(in crate::app) fn hint(ui: &mut Ui, text: impl Into<String>) {
    ui.add(egui::Label::new(RichText::new(text).weak()).wrap());
}

/// A two-column table of names and values.
pub(in crate::app) fn form(ui: &mut Ui, id: &str, rows: impl FnOnce(&mut Ui)) {
    egui::Grid::new(id).num_columns(2).min_col_width(52.0).show(ui, rows);
}

/// A row of a [`form`]. The name also labels the widget for screen readers.
pub(in crate::app) fn field(ui: &mut Ui, name: &str, tip: &str, widget: impl FnOnce(&mut Ui) -> Response) -> Response {
    let label = ui.label(name).tip(tip);
    let response = widget(ui).labelled_by(label.id).tip(tip);
    ui.end_row();
    response
}

/// A row of a [`form`] that cannot be edited.
pub(in crate::app) fn fact(ui: &mut Ui, name: &str, value: impl Into<WidgetText>) {
    ui.weak(name);
    ui.add(egui::Label::new(value).wrap());
    ui.end_row();
}

/// A slider in a [`form`] that fills the panel's width.
pub(in crate::app) fn slider(ui: &mut Ui, name: &str, tip: &str, slider: egui::Slider<'_>) -> Response {
    field(ui, name, tip, |ui| {
        // A long number needs more room, or it would push the panel a little wider in every frame.
        let id = ui.scope_id().with(("value width", name));
        let value_width: f32 = ui.data(|data| data.get_temp(id)).unwrap_or(0.0);
        let rail_width = (width_left(ui) - SLIDER_VALUE_WIDTH.max(value_width + PANEL_MARGIN)).max(40.0);
        ui.spacing_mut().slider_width = rail_width;
        // Otherwise merely drawing the slider would round the document's value.
        let response = ui.add(slider.clamping(egui::SliderClamping::Edits));
        // The rail must not change under the pointer.
        if !response.dragged() {
            ui.data_mut(|data| data.insert_temp(id, response.rect.width() - rail_width));
        }
        response
    })
}

/// The room between the next widget and the panel's right edge.
fn width_left(ui: &Ui) -> f32 {
    ui.clip_rect().right() - ui.cursor().left()
}

/// A drop-down list in a [`form`], of values with a name and a tooltip each. Returns whether the value changed.
pub(in crate::app) fn choice<T: PartialEq + Copy, Text: AsRef<str>>(
    ui: &mut Ui,
    name: &str,
    tip: &str,
    value: &mut T,
    entries: &[(T, Text, Text)],
) -> bool {
    let before = *value;
    let selected = match entries.iter().find(|(entry, ..)| *entry == before) {
        Some((_, entry_name, _)) => entry_name.as_ref(),
        None => "",
    };
    field(ui, name, tip, |ui| {
        let width = (width_left(ui) - 14.0).clamp(80.0, 220.0);
        let list = egui::ComboBox::from_id_salt(name).selected_text(selected).width(width).height(420.0);
        let owner: egui::LayerId = ui.layer_id();
        let shown = list.show_ui(ui, |ui| {
            // A click raises a dialog, which would then cover its own list.
            if owner.order == ui.layer_id().order {
                ui.ctx().set_sublayer(owner, ui.layer_id());
            }
            for (entry, entry_name, entry_tip) in entries {
                ui.selectable_value(value, *entry, entry_name.as_ref()).on_hover_text(entry_tip.as_ref());
            }
        });
        shown.response
    });
    *value != before
}

/// How much a pixel of drag changes x, y and z.
pub(in crate::app) fn drag_speed(picture: &Picture) -> DVec3 {
    picture.stage.scale.recip() / PIXELS_PER_DRAG
}

/// A row of a [`form`] for x, y or z. Returns whether it was changed.
pub(in crate::app) fn coordinate_field(ui: &mut Ui, name: &str, value: &mut f64, speed: f64) -> bool {
    field(ui, name, "Click to type an exact value, or drag.", |ui| ui.add(number(value, speed))).changed()
}

/// Two rows of a [`form`] for a gradient, given the [`drag_speed`]. Returns whether either was changed.
pub(in crate::app) fn slope_fields(ui: &mut Ui, tip: &str, gradient: &mut DVec2, speed: DVec3) -> bool {
    let mut changed = false;
    for (axis, name) in ["dz/dx", "dz/dy"].into_iter().enumerate() {
        let slope = number(&mut gradient[axis], speed.z / speed[axis] / PIXELS_PER_UNIT_SLOPE);
        changed |= field(ui, name, tip, |ui| ui.add(slope)).changed();
    }
    changed
}

/// A number that can be typed exactly, and is changed only by typing or dragging.
pub(in crate::app) fn number(value: &mut f64, speed: f64) -> egui::DragValue<'_> {
    let span = speed * PIXELS_ROUNDED_OVER;
    let shown = tick_label(*value, span);
    egui::DragValue::new(value)
        .speed(speed)
        .max_decimals(ALL_DECIMALS)
        .update_while_editing(false)
        .custom_formatter(move |value, _| tick_label(value, span))
        .custom_parser(move |text| typed_number(text, &shown))
}

/// Accepts a decimal comma and a true minus sign.
pub(in crate::app) fn typed_number(text: &str, shown: &str) -> Option<f64> {
    // The text on show is rounded, so taking it for a new value would lose digits.
    if text == shown {
        return None;
    }
    let plain = text.trim().replace(',', ".").replace('−', "-");
    let value: f64 = plain.parse().ok()?;
    value.is_finite().then_some(value)
}
