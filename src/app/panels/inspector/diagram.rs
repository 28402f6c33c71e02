//! A patch's ordinates as a triangular diagram. Negative ones are red.

use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Sense, Stroke, Ui, vec2};
use glam::DVec3;

use crate::app::style::verdict_colour;
use crate::core::base::geometry::CENTROID;
use crate::core::base::number::rounded;
use crate::core::bezier::{Form, Patch, Split, abscissa, indices};
use crate::core::verdict::Verdict;

/// Past this degree the numbers would overlap, and dots show only their signs.
const MOST_LABELLED: usize = 5;

struct Diagram {
    painter: Painter,
    corners: [Pos2; 3],
    colours: [Color32; 4],
}

pub(super) fn show(ui: &mut Ui, patch: &Patch, corner_names: [String; 3]) {
    let (response, painter) = ui.allocate_painter(vec2(ui.available_width(), 190.0), Sense::hover());
    let inner = response.rect.shrink2(vec2(24.0, 24.0));
    let colours = [
        ui.visuals().text_color(),
        verdict_colour(ui, Verdict::Violated),
        ui.visuals().weak_text_color(),
        ui.visuals().panel_fill,
    ];
    let diagram =
        Diagram { painter, corners: [inner.left_bottom(), inner.right_bottom(), inner.center_top()], colours };
    // The true split of a thin triangle would crowd the numbers together.
    let even = Split { centre: CENTROID, along: [0.5; 3] };
    let pieces: Vec<_> = patch
        .pieces()
        .enumerate()
        .map(|(index, (whole, piece))| {
            (
                if matches!(patch, Patch::Split(_)) { even.piece(index) } else { whole },
                piece.form.control_net(),
                piece.form,
            )
        })
        .collect();
    let place = |[a, b, c]: [DVec3; 3], at: [usize; 3]| a * abscissa(at).x + b * abscissa(at).y + c * abscissa(at).z;
    for (corners, net, _) in &pieces {
        for [i, j, k] in indices(net.degree - 1) {
            let cell = [[i + 1, j, k], [i, j + 1, k], [i, j, k + 1]].map(|at| diagram.position(place(*corners, at)));
            diagram
                .painter
                .add(egui::Shape::closed_line(cell.into(), Stroke::new(1.0, colours[2].gamma_multiply(0.35))));
        }
    }
    for (corners, net, form) in &pieces {
        for at in indices(net.degree) {
            let position = diagram.position(place(*corners, at));
            match form {
                Form::Blend(blend) if at == [1, 1, 1] => {
                    (0..3).for_each(|part| {
                        diagram.ordinate(position + vec2(0.0, 12.0 * part as f32 - 12.0), blend.inner[part])
                    });
                }
                _ if net.degree > MOST_LABELLED => {
                    _ = diagram.painter.circle_filled(position, 2.0, diagram.ink(net.get(at)))
                }
                _ => diagram.ordinate(position, net.get(at)),
            }
        }
    }
    for (corner, name) in corner_names.into_iter().enumerate() {
        let weight = if let Form::Blend(blend) = &pieces[0].2 {
            format!(", ω {}", rounded(blend.pull.weights[corner], 3))
        } else {
            String::new()
        };
        let (anchor, offset) = [
            (Align2::LEFT_TOP, vec2(-22.0, 8.0)),
            (Align2::RIGHT_TOP, vec2(22.0, 8.0)),
            (Align2::CENTER_BOTTOM, vec2(0.0, -8.0)),
        ][corner];
        diagram.painter.text(
            diagram.corners[corner] + offset,
            anchor,
            name + &weight,
            FontId::proportional(11.5),
            colours[2],
        );
    }
}

impl Diagram {
    fn position(&self, at: DVec3) -> Pos2 {
        let [a, b, c] = self.corners;
        a + (b - a) * at.y as f32 + (c - a) * at.z as f32
    }

    fn ink(&self, ordinate: f64) -> Color32 {
        self.colours[usize::from(ordinate < 0.0)]
    }

    fn ordinate(&self, at: Pos2, ordinate: f64) {
        let galley = self.painter.layout_no_wrap(rounded(ordinate, 3), FontId::proportional(10.5), self.ink(ordinate));
        let rect = Rect::from_center_size(at, galley.size());
        self.painter.rect_filled(rect, 2.0, self.colours[3]);
        self.painter.galley(rect.min, galley, self.ink(ordinate));
    }
}
