//! A new document.

use std::ops::RangeInclusive;

use egui::Ui;
use glam::DVec2;

use super::confirm_or_cancel;
use crate::app::base::advice;
use crate::app::base::style::{choice, field, form, hint};
use crate::app::commands::Command;
use crate::core::base::choice::Choice;
use crate::core::base::error::Result;
use crate::core::base::limits;
use crate::core::bezier::simplex::standard_vertices;
use crate::core::mesh::domain::Mirror;
use crate::document::box_spline::BoxSpline;
use crate::document::design::Blank;
use crate::document::layouts::{Layout, equilateral, two_triangles};
use crate::document::nets::Nets;
use crate::document::units::Units;
use crate::document::{Content, DocumentData};

/// This many across is 160,000 sites, which is still quick to fit.
const MOST_ACROSS: usize = 400;
/// Wide enough for any part in any of the units.
const SIZES: RangeInclusive<f64> = 0.001..=1_000_000.0;
/// In millimetres: a part that a desktop printer can make.
const FIRST_SIZE: DVec2 = DVec2::new(200.0, 150.0);

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Design(Blank),
    Sites(Layout),
    /// Of this dimension.
    Simplex(usize),
    TwoTriangles,
    BoxSpline,
}

const KINDS: &[(Kind, &str, &str)] = &[
    (Kind::Design(Blank::Rectangle), "Design on a rectangle", "A flat sheet to shape by its points and curves."),
    (Kind::Design(Blank::Disc), "Design on a disc", "A round sheet to shape by its points and curves."),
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
    /// A disc takes its diameter from x.
    size: DVec2,
    units: Units,
    /// In x and in y.
    is_mirrored: [bool; 2],
    /// Whether the first size has yet to be given the focus, so that it can be typed at once.
    is_untouched: bool,
    degree: usize,
    across: usize,
    formula: String,
    /// Why the last press of Create made nothing.
    refusal: Option<String>,
}

impl Default for NewForm {
    fn default() -> Self {
        Self {
            kind: Kind::Design(Blank::Rectangle),
            size: FIRST_SIZE,
            units: Units::Millimetres,
            is_mirrored: [false; 2],
            is_untouched: true,
            degree: 3,
            across: 5,
            formula: "0".to_owned(),
            refusal: None,
        }
    }
}

impl NewForm {
    fn document(&self) -> Result<DocumentData> {
        let domains = match self.kind {
            Kind::Design(blank) => return Ok(self.design(blank)),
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

    fn design(&self, blank: Blank) -> DocumentData {
        let size = if blank == Blank::Disc { DVec2::splat(self.size.x) } else { self.size };
        let [x, y] = self.is_mirrored.map(|is_on| if is_on { Some(0.0) } else { None });
        DocumentData::of_design(blank.design(size, self.units, Mirror { x, y }))
    }

    pub(super) fn show(&mut self, ui: &mut Ui) -> Option<Command> {
        let had_open_list = egui::Popup::is_any_open(ui);
        ui.heading("New surface");
        form(ui, "new", |ui| self.fields(ui));
        if matches!(self.kind, Kind::Design(_)) {
            hint(ui, "Lift its points, and draw an outline, holes and creases on it.");
        } else {
            hint(
                ui,
                "0 makes it flat. Or type a formula in x and y, such as exp(-4*(x^2 + y^2)) or sin(3*x) * cos(2*y).",
            );
        }
        if let Some(refusal) = &self.refusal {
            ui.colored_label(ui.visuals().error_fg_color, refusal);
        }
        let is_clicked = confirm_or_cancel(ui, "Create", true);
        // Enter also works a list or Cancel, if that has the focus.
        let is_enter_taken = had_open_list || egui::Popup::is_any_open(ui) || ui.should_close();
        let is_entered = !is_enter_taken && ui.input(|input| input.key_pressed(egui::Key::Enter));
        if !is_clicked && !is_entered {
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
        if let Kind::Design(blank) = self.kind {
            self.design_fields(ui, blank);
            return;
        }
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

    fn design_fields(&mut self, ui: &mut Ui, blank: Blank) {
        let sides: &[(&str, &str)] = match blank {
            Blank::Rectangle => &[("Width", "The size along x."), ("Length", "The size along y.")],
            Blank::Disc => &[("Diameter", "The size across.")],
        };
        for (axis, (name, tip)) in sides.iter().enumerate() {
            field(ui, name, tip, |ui| {
                // A field selects its text only if it has the focus before it is drawn.
                if self.is_untouched && !ui.is_sizing_pass() {
                    let id = ui.next_auto_id();
                    ui.memory_mut(|memory| memory.request_focus(id));
                    self.is_untouched = false;
                }
                ui.add(egui::DragValue::new(&mut self.size[axis]).range(SIZES))
            });
        }
        let units: Vec<(Units, &str, &str)> =
            Units::ALL.iter().map(|&units| (units, units.description(), units.name())).collect();
        choice(ui, "Units", "The unit of x, y and z, which exports keep.", &mut self.units, &units);
        ui.label("Symmetry");
        ui.horizontal(|ui| {
            ui.checkbox(&mut self.is_mirrored[0], "Left and right").on_hover_text("Mirror in x = 0.");
            ui.checkbox(&mut self.is_mirrored[1], "Front and back").on_hover_text("Mirror in y = 0.");
        });
        ui.end_row();
    }
}
