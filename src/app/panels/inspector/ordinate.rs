//! A selected ordinate of a net in the net lab.

use std::ops::RangeInclusive;

use egui::{Slider, Ui};

use super::transform;
use crate::app::base::style::{coordinate_field, drag_speed, fact, form, heading, slider};
use crate::app::session::Session;
use crate::core::bezier::lattice::multi_indices;
use crate::document::Content;
use crate::model::edit::Item;
use crate::scene::picture::Picture;

/// From all but ignoring an ordinate to all but passing through it, with 1 in the middle.
const WEIGHTS: RangeInclusive<f64> = 0.01..=100.0;

pub(super) fn show(ui: &mut Ui, session: &mut Session, picture: &Picture, simplex: usize, slot: usize) {
    let model = &picture.model;
    let item = Item::Ordinate { simplex, slot };
    let Some(position) = model.position(item) else { return };
    heading(ui, "Ordinate");
    form(ui, "ordinate", |ui| {
        if let Some(index) = multi_index_text(model.content(), simplex, slot) {
            fact(ui, "Index", index);
        }
        let mut z = position.z;
        if coordinate_field(ui, "z", &mut z, drag_speed(picture).z) {
            transform::set_heights(session, z);
        }
        if let Some(weight) = weight_of(&mut session.document.content, slot) {
            let widget = Slider::new(weight, WEIGHTS).logarithmic(true).max_decimals(2);
            slider(ui, "Weight", "How hard this ordinate pulls the patch.", widget);
        }
    });
}

/// Such as "2, 1, 0".
fn multi_index_text(content: &Content, simplex: usize, slot: usize) -> Option<String> {
    let net = &content.nets()?.simplices[simplex];
    let index = multi_indices(net.dimension(), net.degree).nth(slot)?;
    let entries: Vec<String> = index.iter().map(usize::to_string).collect();
    Some(entries.join(", "))
}

fn weight_of(content: &mut Content, slot: usize) -> Option<&mut f64> {
    let Content::Nets(nets) = content else { return None };
    nets.weights.as_mut()?.get_mut(slot)
}
