//! A patch's ordinates as a triangular diagram. Negative ones are red.

use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Sense, Stroke, Ui, Vec2, vec2};
use glam::DVec3;

use crate::app::base::style::verdict_colour;
use crate::core::base::geometry::CENTROID;
use crate::core::base::number::rounded;
use crate::core::bezier::{Form, Patch, Split, abscissa, indices};
use crate::core::verdict::Verdict;

/// Past this degree the numbers would overlap, and dots show only their signs.
const MOST_LABELLED: usize = 5;

/// In points: room for the rows of the highest labelled degree.
const HEIGHT: f32 = 190.0;

/// In points: room for the corners' names.
const MARGIN: f32 = 24.0;

/// In points, between the three inner ordinates of a blend, which share one place.
const LINE_HEIGHT: f32 = 12.0;

/// The cells are faint, so that the numbers stand out.
const CELL_OPACITY: f32 = 0.35;

/// The anchor of each corner's name, and its offset from the corner.
const NAME_PLACES: [(Align2, Vec2); 3] = [
    (Align2::LEFT_TOP, vec2(-22.0, 8.0)),
    (Align2::RIGHT_TOP, vec2(22.0, 8.0)),
    (Align2::CENTER_BOTTOM, vec2(0.0, -8.0)),
];

/// The true split of a thin triangle would crowd the numbers together, so every split is drawn as this one.
const EVEN_SPLIT: Split = Split { centre: CENTROID, along: [0.5; 3] };

struct Diagram {
    painter: Painter,
    corners: [Pos2; 3],
    text_colour: Color32,
    negative_colour: Color32,
    faint_colour: Color32,
    background: Color32,
}

/// One piece of the patch, with its corners as barycentric coordinates in the diagram.
struct PlacedPiece {
    corners: [DVec3; 3],
    form: Form,
}

pub(super) fn show(ui: &mut Ui, patch: &Patch, corner_names: [String; 3]) {
    let diagram = Diagram::allocate(ui);
    let mut pieces = Vec::new();
    for (index, (true_corners, piece)) in patch.pieces().enumerate() {
        let corners = if matches!(patch, Patch::Split(_)) { EVEN_SPLIT.piece(index) } else { true_corners };
        pieces.push(PlacedPiece { corners, form: piece.form });
    }
    // All the cells come first, so that no line crosses a number.
    for piece in &pieces {
        diagram.draw_cells(piece);
    }
    for piece in &pieces {
        diagram.draw_ordinates(piece);
    }
    for (corner, mut name) in corner_names.into_iter().enumerate() {
        if let Form::Blend(blend) = &pieces[0].form {
            name += &format!(", ω {}", rounded(blend.pull.weights[corner], 3));
        }
        diagram.draw_corner_name(corner, name);
    }
}

impl Diagram {
    fn allocate(ui: &mut Ui) -> Self {
        let (response, painter) = ui.allocate_painter(vec2(ui.available_width(), HEIGHT), Sense::hover());
        let inner = response.rect.shrink(MARGIN);
        Self {
            painter,
            corners: [inner.left_bottom(), inner.right_bottom(), inner.center_top()],
            text_colour: ui.visuals().text_color(),
            negative_colour: verdict_colour(ui, Verdict::Violated),
            faint_colour: ui.visuals().weak_text_color(),
            background: ui.visuals().panel_fill,
        }
    }

    /// Where the ordinate with a multi-index lies on the screen.
    fn position(&self, piece: &PlacedPiece, index: [usize; 3]) -> Pos2 {
        let in_piece = abscissa(index);
        let [first, second, third] = piece.corners;
        let in_patch = first * in_piece.x + second * in_piece.y + third * in_piece.z;
        let [a, b, c] = self.corners;
        a + (b - a) * in_patch.y as f32 + (c - a) * in_patch.z as f32
    }

    fn ink(&self, ordinate: f64) -> Color32 {
        if ordinate < 0.0 { self.negative_colour } else { self.text_colour }
    }

    fn draw_cells(&self, piece: &PlacedPiece) {
        let stroke = Stroke::new(1.0, self.faint_colour.gamma_multiply(CELL_OPACITY));
        let degree = piece.form.control_net().degree;
        for [i, j, k] in indices(degree - 1) {
            let cell = [[i + 1, j, k], [i, j + 1, k], [i, j, k + 1]].map(|index| self.position(piece, index));
            self.painter.add(egui::Shape::closed_line(cell.into(), stroke));
        }
    }

    fn draw_ordinates(&self, piece: &PlacedPiece) {
        let net = piece.form.control_net();
        for index in indices(net.degree) {
            let position = self.position(piece, index);
            if let Form::Blend(blend) = &piece.form
                && index == [1, 1, 1]
            {
                for (offset, ordinate) in [-LINE_HEIGHT, 0.0, LINE_HEIGHT].into_iter().zip(blend.inner) {
                    self.draw_number(position + vec2(0.0, offset), ordinate);
                }
            } else if net.degree > MOST_LABELLED {
                self.painter.circle_filled(position, 2.0, self.ink(net.get(index)));
            } else {
                self.draw_number(position, net.get(index));
            }
        }
    }

    fn draw_number(&self, centre: Pos2, ordinate: f64) {
        let ink = self.ink(ordinate);
        let galley = self.painter.layout_no_wrap(rounded(ordinate, 3), FontId::proportional(10.5), ink);
        let rect = Rect::from_center_size(centre, galley.size());
        self.painter.rect_filled(rect, 2.0, self.background);
        self.painter.galley(rect.min, galley, ink);
    }

    fn draw_corner_name(&self, corner: usize, name: String) {
        let (anchor, offset) = NAME_PLACES[corner];
        self.painter.text(self.corners[corner] + offset, anchor, name, FontId::proportional(11.5), self.faint_colour);
    }
}
