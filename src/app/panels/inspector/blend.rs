//! The three rational cubics of a selected triangle.

use egui::Ui;

use crate::app::style::hint;
use crate::core::base::geometry::Triangle;
use crate::core::base::number::rounded;
use crate::core::bezier::{Blend, Form, Piece};
use crate::core::scheme::cubic::piah_bound;
use crate::core::verdict::positive::numerator_is_proven;

pub(super) fn show(ui: &mut Ui, blend: &Blend, triangle: Triangle, tolerance: f64, alone: &mut Option<usize>) {
    egui::Grid::new("parts").num_columns(5).striped(true).show(ui, |ui| {
        ui.selectable_value(alone, None, "Blend").on_hover_text("Show the blend of the three patches.");
        for (name, tip) in [
            ("Inner", "The inner ordinate, which makes the patch join the neighbour opposite its corner."),
            ("ω", "The weight on the patch's own corner."),
            ("Lift K", "Added, times u², where no weight is enough."),
            ("Least", "The lowest point found on the patch alone."),
        ] {
            ui.weak(name).on_hover_text(tip);
        }
        ui.end_row();
        for part in 0..3 {
            ui.selectable_value(alone, Some(part), format!("R{}", part + 1)).on_hover_text("Show this patch alone.");
            let least = Piece { triangle, form: Form::Rational(blend.part(part)) }.lowest().1;
            for value in [blend.inner[part], blend.pull.weights[part], blend.pull.lifts[part], least] {
                ui.label(rounded(value, 3));
            }
            ui.end_row();
        }
    });
    let corners = [0, 1, 2].map(|corner| blend.corner(corner));
    if corners.iter().all(|&z| z >= 0.0) {
        let floor = -piah_bound(&corners);
        let verb = if blend.boundary.iter().chain(&blend.inner).all(|&b| b >= floor) {
            "All ordinates meet"
        } else {
            "Some ordinates are under"
        };
        ui.label(format!("Piah's bound: {}", rounded(floor, 3)));
        hint(ui, format!("{verb} this bound, which is enough for positivity but not needed."));
    }
    let proven = (0..3).filter(|&part| numerator_is_proven(blend, part, tolerance)).count();
    hint(
        ui,
        match proven {
            3 => "All three numerators are proven non-negative, so the blend is.".to_owned(),
            _ => format!(
                "{proven} of the three numerators are proven non-negative, so positivity rests on the blend itself."
            ),
        },
    );
}
