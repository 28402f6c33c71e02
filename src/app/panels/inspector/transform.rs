//! Moves, scales, rotates, aligns and smooths the selection by typed amounts.

use egui::{Key, TextEdit, Ui};
use glam::DVec3;

use crate::app::base::style::{Tip, form, heading, hint, typed_number};
use crate::app::session::Session;
use crate::core::base::error::{Result, ensure};
use crate::model::edit::{Aids, Item, Transform};

/// In points: three fields and a name fit the narrowest panel.
const FIELD_WIDTH: f32 = 42.0;

const AXES: [&str; 3] = ["x", "y", "z"];

/// What was typed for each axis. An empty field leaves its axis alone.
type Amounts = [Option<f64>; 3];

struct Row {
    name: &'static str,
    tip: &'static str,
    transform: fn(Amounts) -> Transform,
}

const ROWS: [Row; 4] = [
    Row { name: "Move", tip: "Distances along x, y and z.", transform: |typed| Transform::Move(filled(typed, 0.0)) },
    Row {
        name: "Scale",
        tip: "Factors along x, y and z, about the selection's centre.",
        transform: |typed| Transform::Scale(filled(typed, 1.0)),
    },
    Row {
        name: "Rotate",
        tip: "Degrees anticlockwise about x, y and z, through the selection's centre.",
        transform: |typed| Transform::Rotate(filled(typed, 0.0)),
    },
    Row { name: "Set to", tip: "One x, y or z for all the selected points.", transform: Transform::Align },
];

fn filled(typed: Amounts, blank: f64) -> DVec3 {
    DVec3::from(typed.map(|amount| amount.unwrap_or(blank)))
}

/// Shows nothing unless points are selected.
pub(super) fn show(ui: &mut Ui, session: &mut Session) {
    if session.viewer.selection.iter().all(|item| matches!(item, Item::Triangle(_))) {
        return;
    }
    let has_sites = session.viewer.selected_sites().next().is_some();
    heading(ui, "Transform");
    form(ui, "transform", |ui| {
        for row in &ROWS {
            ui.label(row.name).tip(row.tip);
            match ui.horizontal(|ui| fields(ui, row)).inner {
                Some(Ok(typed)) => session.viewer.transforms.push((row.transform)(typed)),
                Some(Err(error)) => session.error = Some(error),
                None => {}
            }
            ui.end_row();
        }
    });
    let tip = "Even out the heights of the selected points. Press again for more.";
    if ui.button("Smooth points").tip(tip).clicked() {
        session.viewer.transforms.push(Transform::Smooth);
    }
    hint(
        ui,
        if has_sites { "Type amounts, then Enter." } else { "Type amounts, then Enter. These points move in z only." },
    );
}

/// Returns the amounts once Enter confirms them, and empties the fields if they are numbers.
fn fields(ui: &mut Ui, row: &Row) -> Option<Result<Amounts>> {
    let id = egui::Id::unique(("transform", row.name));
    let mut texts: [String; 3] = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let mut is_confirmed = false;
    for (text, axis) in texts.iter_mut().zip(AXES) {
        let field = TextEdit::singleline(text).id(id.with(axis)).hint_text(axis).desired_width(FIELD_WIDTH);
        let response = ui.add(field).tip(row.tip);
        ui.accesskit_node_builder(response.id, |node| node.set_label(format!("{} {axis}", row.name)));
        is_confirmed |= response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    }
    let outcome = if is_confirmed { Some(parsed(&texts)) } else { None };
    if matches!(outcome, Some(Ok(_))) {
        texts = Default::default();
    }
    ui.data_mut(|data| data.insert_temp(id, texts));
    outcome
}

fn parsed(texts: &[String; 3]) -> Result<Amounts> {
    let mut amounts = [None; 3];
    for (amount, text) in amounts.iter_mut().zip(texts) {
        *amount = typed_number(text, "");
        ensure!(amount.is_some() || text.trim().is_empty(), BadOption, "\"{text}\" is not a number");
    }
    Ok(amounts)
}

/// Gives every selected point this height, and moves no other.
pub(super) fn set_heights(session: &mut Session, z: f64) {
    let Some(picture) = &session.viewer.picture else { return };
    let shares = picture.model.shares(&session.viewer.selection, &Aids::default());
    session.document.content = picture.model.transformed(&shares, Transform::Align([None, None, Some(z)]));
}
