//! The three rational cubics of a selected triangle.

use egui::Ui;

use crate::app::base::style::{Tip, hint};
use crate::core::base::geometry::Triangle;
use crate::core::base::number::rounded;
use crate::core::bezier::{Blend, Form, Piece};
use crate::core::scheme::cubic::piah_bound;
use crate::core::verdict::positive::numerator_is_proven;

/// The name and the tooltip of each column of numbers.
const COLUMNS: [(&str, &str); 4] = [
    ("Inner", "The inner ordinate, which makes the patch join the neighbour opposite its corner."),
    ("Weight", "The weight on the patch's own corner."),
    ("Lift", "A height that is added inside the patch where no weight is enough."),
    ("Least", "The lowest point found on the patch alone."),
];

/// `alone` is the patch to show in place of the blend, which the user picks here.
pub(super) fn show(ui: &mut Ui, blend: &Blend, triangle: Triangle, tolerance: f64, alone: &mut Option<usize>) {
    let grid = egui::Grid::new("parts").num_columns(1 + COLUMNS.len()).striped(true);
    grid.show(ui, |ui| parts(ui, blend, triangle, alone));
    compare_with_piah_bound(ui, blend);

    let proven = (0..3).filter(|&part| numerator_is_proven(blend, part, tolerance)).count();
    if proven == 3 {
        hint(ui, "All three numerators are proven non-negative, so the blend is.");
    } else {
        let consequence = "so positivity rests on the blend itself";
        hint(ui, format!("{proven} of the three numerators are proven non-negative, {consequence}."));
    }
}

fn parts(ui: &mut Ui, blend: &Blend, triangle: Triangle, alone: &mut Option<usize>) {
    ui.selectable_value(alone, None, "Blend").tip("Show the blend of the three patches.");
    for (name, tip) in COLUMNS {
        ui.weak(name).tip(tip);
    }
    ui.end_row();
    for part in 0..3 {
        ui.selectable_value(alone, Some(part), format!("Part {}", part + 1)).tip("Show this patch alone.");
        let piece = Piece { triangle, form: Form::Rational(blend.part(part)) };
        let (_, least) = piece.lowest();
        for value in [blend.inner[part], blend.pull.weights[part], blend.pull.lifts[part], least] {
            ui.label(rounded(value, 3));
        }
        ui.end_row();
    }
}

/// The bound exists only where no corner is negative.
fn compare_with_piah_bound(ui: &mut Ui, blend: &Blend) {
    let corners = [0, 1, 2].map(|corner| blend.corner(corner));
    if !corners.iter().all(|&z| z >= 0.0) {
        return;
    }
    let floor = -piah_bound(&corners);
    let all_meet_it = blend.boundary.iter().chain(&blend.inner).all(|&ordinate| ordinate >= floor);
    let finding = if all_meet_it { "All ordinates meet" } else { "Some ordinates are under" };
    let tip = "Piah's bound: a cubic with these corners is positive if no other ordinate is lower.";
    ui.label(format!("Safe floor: {}", rounded(floor, 3))).tip(tip);
    hint(ui, format!("{finding} this floor, which is enough for positivity but not needed."));
}
