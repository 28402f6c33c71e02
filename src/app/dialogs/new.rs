//! A new document.

use egui::Ui;

use super::buttons::confirm_or_cancel;
use crate::app::advice;
use crate::app::commands::Command;
use crate::app::style::{choice, field, form, hint};
use crate::core::base::error::Result;
use crate::core::base::limits;
use crate::core::bezier::simplex::standard_vertices;
use crate::document::box_spline::BoxSpline;
use crate::document::layouts::{Layout, equilateral, two_triangles};
use crate::document::nets::Nets;
use crate::document::{Content, Document};

/// This many across is 160,000 sites, which is still quick to fit.
const MOST_ACROSS: usize = 400;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Sites(Layout),
    /// Of this dimension.
    Simplex(usize),
    TwoTriangles,
    BoxSpline,
}

const KINDS: &[(Kind, &str, &str)] = &[
    (Kind::Sites(Layout::Grid), "Grid", "Sites on a square grid."),
    (Kind::Sites(Layout::Disc), "Disc", "Sites on rings around a centre."),
    (Kind::Sites(Layout::Hexagon), "Hexagon", "Sites on equilateral triangles."),
    (Kind::Sites(Layout::Scattered), "Scattered", "Sites spread evenly over a square."),
    (Kind::Simplex(1), "Bézier curve", "A polygon over x from 0 to 1."),
    (Kind::Simplex(2), "Bézier triangle", "One net on an equilateral triangle."),
    (Kind::TwoTriangles, "Two Bézier triangles", "Two nets with a common edge."),
    (Kind::Simplex(3), "Bézier tetrahedron", "A polynomial in x, y and z."),
    (Kind::BoxSpline, "Box spline", "A control net on the three-direction mesh."),
];

pub(in crate::app) struct NewForm {
    kind: Kind,
    degree: usize,
    across: usize,
    formula: String,
    /// Why the last press of Create made nothing.
    refusal: Option<String>,
}

impl Default for NewForm {
    fn default() -> Self {
        Self { kind: Kind::Sites(Layout::Grid), degree: 3, across: 5, formula: "0".to_owned(), refusal: None }
    }
}

impl NewForm {
    fn document(&self) -> Result<Document> {
        let domains = match self.kind {
            Kind::Sites(layout) => return layout.document(self.across, &self.formula),
            Kind::BoxSpline => {
                return Ok(Content::BoxSpline(BoxSpline::sampled([self.across; 2], &self.formula)?).into());
            }
            Kind::Simplex(2) => vec![equilateral()],
            Kind::Simplex(dimension) => vec![standard_vertices(dimension)],
            Kind::TwoTriangles => two_triangles(),
        };
        Ok(Content::Nets(Nets::bernstein(domains, self.degree, &self.formula)?).into())
    }

    pub(super) fn show(&mut self, ui: &mut Ui) -> Option<Command> {
        ui.heading("New surface");
        form(ui, "new", |ui| self.fields(ui));
        hint(ui, "0 makes it flat. Or type a formula in x and y, such as exp(-4*(x^2 + y^2)) or sin(3*x) * cos(2*y).");
        if let Some(refusal) = &self.refusal {
            ui.colored_label(ui.visuals().error_fg_color, refusal);
        }
        if !confirm_or_cancel(ui, "Create", true) {
            return None;
        }
        match self.document() {
            Ok(document) => Some(Command::Start(Box::new(document))),
            Err(error) => {
                self.refusal = Some(advice::explain(&error));
                None
            }
        }
    }

    fn fields(&mut self, ui: &mut Ui) {
        choice(ui, "Kind", "What to start from.", &mut self.kind, KINDS);
        if matches!(self.kind, Kind::Sites(_) | Kind::BoxSpline) {
            let across = egui::DragValue::new(&mut self.across).range(2..=MOST_ACROSS);
            field(ui, "Across", "How many points from side to side.", |ui| ui.add(across));
        } else {
            let degree = egui::DragValue::new(&mut self.degree).range(1..=limits::DEGREE);
            field(ui, "Degree", "The degree of the net.", |ui| ui.add(degree));
        }
        let formula = egui::TextEdit::singleline(&mut self.formula).desired_width(380.0);
        field(ui, "z =", "The height at each point.", |ui| ui.add(formula));
    }
}
