//! The settings of soft selection and snapping.

use egui::{ComboBox, Response, Ui};

use crate::app::base::style::{Tip, field, form, number, section};
use crate::app::session::Viewer;
use crate::core::base::number::round_step;
use crate::model::edit::Falloff;
use crate::scene::picture::Picture;

/// A soft selection starts by reaching this share of the domain's width: a few points each way.
const RADIUS_SHARE: f64 = 0.3;
/// A grid starts with about this many steps across the domain.
const STEPS_ACROSS: f64 = 20.0;
/// A pixel of drag changes a length by this share of its usual value.
const SHARE_PER_PIXEL: f64 = 0.01;
/// In points. A list that filled the row would push this panel wider.
const LIST_WIDTH: f32 = 70.0;

const FALLOFFS: [(Falloff, &str, &str); 3] = [
    (Falloff::Smooth, "Bell", "Level at the selection and at the radius."),
    (Falloff::Linear, "Cone", "Fades evenly."),
    (Falloff::Sharp, "Spike", "Fades quickly, then levels out."),
];

pub(super) fn show(ui: &mut Ui, viewer: &mut Viewer, picture: &Picture) {
    let [low, high] = picture.extent;
    let size = high - low;
    let height = if size.z > 0.0 { size.z } else { size.x };
    let aids = &mut viewer.aids;
    section(ui, "Soft selection and snapping", false, |ui| {
        form(ui, "aids", |ui| {
            let tip = "Points within this distance in plan follow the selection, the nearer the more.";
            length(ui, "Soft radius", tip, &mut aids.radius, round_step(RADIUS_SHARE * size.x));
            field(ui, "Falloff", "How the pull fades towards the radius.", |ui| falloff_list(ui, &mut aids.falloff));
            let tip = "A point that is slid, added or drawn lands on multiples of this step in x and y.";
            length(ui, "Snap in plan", tip, &mut aids.plan_step, round_step(size.x / STEPS_ACROSS));
            let tip = "A point that is lifted lands on multiples of this step in z.";
            length(ui, "Snap height", tip, &mut aids.height_step, round_step(height / STEPS_ACROSS));
        });
    });
}

fn falloff_list(ui: &mut Ui, chosen: &mut Falloff) -> Response {
    let entry = FALLOFFS.iter().find(|(falloff, ..)| falloff == chosen);
    let list =
        ComboBox::from_id_salt("falloff").selected_text(entry.map_or("", |&(_, name, _)| name)).width(LIST_WIDTH);
    let shown = list.show_ui(ui, |ui| {
        for (falloff, name, tip) in FALLOFFS {
            ui.selectable_value(chosen, falloff, name).tip(tip);
        }
    });
    shown.response
}

/// A row for a positive length that can be switched off, and comes back as it was.
fn length(ui: &mut Ui, name: &str, tip: &str, setting: &mut Option<f64>, usual: f64) {
    let id = ui.scope_id().with(name);
    let mut is_on = setting.is_some();
    let remembered: Option<[f64; 2]> = ui.data(|data| data.get_temp(id));
    let before = match (*setting, remembered) {
        (Some(value), _) => value,
        (None, Some([value, usual_then])) if usual_then == usual => value,
        _ => usual,
    };
    let mut value = before;
    let checkbox = ui.checkbox(&mut is_on, name).tip(tip);
    ui.add_enabled(is_on, number(&mut value, usual * SHARE_PER_PIXEL)).labelled_by(checkbox.id).tip(tip);
    ui.end_row();
    if value <= 0.0 {
        value = before;
    }
    ui.data_mut(|data| data.insert_temp(id, [value, usual]));
    *setting = if is_on { Some(value) } else { None };
}
