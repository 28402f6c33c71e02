//! A selected ordinate of a lab net.

use egui::{Slider, Ui};

use crate::app::session::Session;
use crate::app::style::{fact, field, form, heading, number, slider};
use crate::core::bezier::lattice::multi_indices;
use crate::document::Content;
use crate::model::edit::{Item, Motion};
use crate::scene::picture::Picture;

pub(super) fn show(ui: &mut Ui, session: &mut Session, picture: &Picture, simplex: usize, slot: usize) {
    let (model, item) = (&picture.model, Item::Ordinate { simplex, slot });
    let Some(position) = model.position(item) else { return };
    heading(ui, "Ordinate");
    form(ui, "ordinate", |ui| {
        let net = model.content.nets().map(|nets| &nets.simplices[simplex]);
        if let Some(index) = net.and_then(|net| multi_indices(net.dimension(), net.degree).nth(slot)) {
            fact(ui, "Index", index.iter().map(usize::to_string).collect::<Vec<_>>().join(", "));
        }
        let mut z = position.z;
        if field(ui, "z", "Click to type an exact value, or drag.", |ui| {
            ui.add(number(&mut z, picture.stage.scale.z.recip() / 300.0))
        })
        .changed()
        {
            session.document.content = model.moved(&[item].into(), Motion::Lift(z - position.z));
        }
        if let Content::Nets(nets) = &mut session.document.content
            && let Some(weight) = nets.weights.as_mut().and_then(|weights| weights.get_mut(slot))
        {
            slider(
                ui,
                "Weight",
                "How hard this ordinate pulls the patch.",
                Slider::new(weight, 0.01..=100.0).logarithmic(true).max_decimals(2),
            );
        }
    });
}
