//! The dialog that asks what to export, and how finely, and says what that will write.

use std::ops::RangeInclusive;

use egui::{Button, DragValue, ScrollArea, TextStyle, Ui};

use super::cancel_button;
use crate::app::base::advice;
use crate::app::base::style::{choice, field, form, hint, number};
use crate::app::base::task::Follower;
use crate::app::commands::export::{Body, Export, Forecast, Kind, MOST_TRIED};
use crate::app::commands::{Command, Purpose};
use crate::app::session::Session;
use crate::core::base::choice::Choice;
use crate::core::base::error::Result;
use crate::core::surface::beyond::Outside;
use crate::document::Content;
use crate::document::units::Units;
use crate::io::control_triangles;
use crate::io::formats::{Format, Role};
use crate::scene::picture::Picture;

/// Only keeps the field sensible: the renderer refuses what it cannot draw.
const PIXEL_RANGE: RangeInclusive<usize> = 1..=100_000;
/// Any positive length, since the data may be in any units.
const LENGTH_RANGE: RangeInclusive<f64> = 1e-300..=f64::MAX;
/// Dragging a length this many points changes it by about its own size.
const DRAG_DISTANCE: f64 = 50.0;
/// Room for what a file holds, its size, and a note or two. More than that scrolls.
const FORECAST_LINES: f32 = 6.0;

type Request = (Export, Content);

/// Closing it cancels the forecast.
pub(in crate::app) struct ExportForm {
    export: Export,
    worker: Follower<Request, Forecast>,
    answer: Option<(Request, Result<Forecast>)>,
}

impl ExportForm {
    pub fn new(export: Export) -> Self {
        Self { export, worker: Follower::default(), answer: None }
    }

    pub(super) fn is_busy(&self) -> bool {
        self.worker.task().is_some()
    }

    pub(super) fn show(&mut self, ui: &mut Ui, session: &Session) -> Option<Command> {
        let picture = session.viewer.picture.as_ref()?;
        ui.heading("Export");
        form(ui, "export", |ui| {
            self.export.show_format(ui, picture);
            self.export.show_options(ui);
        });
        ui.separator();

        let forecast = self.current_forecast(ui, session);
        // Its room is the same with any text or none, so that the buttons stay where they are.
        let height: f32 = FORECAST_LINES * ui.text_style_height(&TextStyle::Body);
        let room = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(height).max_height(height);
        room.show(ui, |ui| show_forecast(ui, forecast));

        let is_refused: bool = matches!(forecast, Some(Err(_)));
        let buttons = ui.horizontal(|ui| {
            let chosen: bool = ui.add_enabled(!is_refused, Button::new("Choose the file…")).clicked();
            cancel_button(ui);
            chosen
        });
        if buttons.inner { Some(Command::AskFor(Purpose::Export(self.export.clone()))) } else { None }
    }

    /// The forecast for the choices on show. Until there is one, it is worked out in the background.
    fn current_forecast(&mut self, ui: &Ui, session: &Session) -> Option<&Result<Forecast>> {
        if let Some(answer) = self.worker.receive() {
            self.answer = Some(answer);
        }
        let request: Request = (self.export.clone(), session.document.content.clone());
        if let Some((answered, forecast)) = &self.answer
            && *answered == request
        {
            self.worker.abandon();
            return Some(forecast);
        }
        let subject = session.subject_to_export();
        self.worker.follow(ui, request, move |(export, _), progress| {
            export.forecast(&subject(progress)?, MOST_TRIED, progress)
        });
        None
    }
}

fn show_forecast(ui: &mut Ui, forecast: Option<&Result<Forecast>>) {
    match forecast {
        None => hint(ui, "Working out what this will write…"),
        Some(Err(refusal)) => {
            let text = format!("This cannot be written: {}.", advice::explain(refusal));
            ui.colored_label(ui.visuals().error_fg_color, text);
        }
        Some(Ok(forecast)) => {
            let Some((contents, remarks)) = forecast.notes.split_first() else { return };
            ui.label(advice::sentence(contents));
            ui.label(format!("The file will take {}.", forecast.size_text()));
            for remark in remarks {
                hint(ui, advice::sentence(remark));
            }
        }
    }
}

impl Export {
    fn show_format(&mut self, ui: &mut Ui, picture: &Picture) {
        let menu = menu(picture);
        // The last export may have been of a kind that this surface lacks.
        if !menu.iter().any(|(kind, ..)| *kind == self.kind) {
            self.kind = menu[0].0;
        }
        let choices: Vec<(Kind, &str, &str)> =
            menu.iter().map(|(kind, label, tooltip)| (*kind, label.as_str(), *tooltip)).collect();
        choice(ui, "Format", "What to write.", &mut self.kind, &choices);
    }

    fn show_options(&mut self, ui: &mut Ui) {
        match self.kind {
            Kind::Mesh(_) => {
                let tooltip = "How far the mesh may lie above or below the surface.";
                length_field(ui, "Tolerance", tooltip, &mut self.tolerance);
                self.show_body(ui);
            }
            Kind::Faces => {
                self.show_body(ui);
                let units: Vec<(Units, &str, &str)> =
                    Units::ALL.iter().map(|&unit| (unit, unit.description(), unit.name())).collect();
                choice(ui, "Units", "What the numbers mean. They are not converted.", &mut self.units, &units);
            }
            Kind::Grid(_) => self.show_grid(ui),
            Kind::Contours(_) => length_field(ui, "Step", "Between contours, in the units of z.", &mut self.step),
            Kind::Image => {
                for (name, pixels) in ["Width", "Height"].into_iter().zip(&mut self.pixels) {
                    field(ui, name, "In pixels.", |ui| ui.add(DragValue::new(pixels).range(PIXEL_RANGE)));
                }
            }
            Kind::Patches | Kind::ControlTriangles(_) | Kind::Plan | Kind::Plot | Kind::ConvergenceTable => {}
        }
    }

    fn show_body(&mut self, ui: &mut Ui) {
        let bodies = [
            (Body::Sheet, "Open sheet", "The surface alone."),
            (Body::Block, "Solid on a flat base", "With walls down to a base under the lowest point."),
            (Body::Shell, "Solid shell", "With walls down to a lowered copy of the surface."),
        ];
        choice(ui, "Body", "Printing needs a solid.", &mut self.body, &bodies);
        if self.body == Body::Shell {
            length_field(ui, "Thickness", "Measured vertically, down from the surface.", &mut self.thickness);
        }
    }

    fn show_grid(&mut self, ui: &mut Ui) {
        let tip = "Maps have square cells. A look-up table has a step of its own along each axis.";
        field(ui, "Square cells", tip, |ui| ui.add(egui::Checkbox::without_text(&mut self.is_square)));
        if self.is_square {
            length_field(ui, "Cell size", "In the units of x and y.", &mut self.cell.x);
        } else {
            length_field(ui, "Step in x", "From one column to the next.", &mut self.cell.x);
            length_field(ui, "Step in y", "From one row to the next.", &mut self.cell.y);
        }
        for (place, name) in ["From x", "To x", "From y", "To y"].into_iter().enumerate() {
            let speed: f64 = self.cell[place / 2];
            field(ui, name, "What the grid spans.", |ui| ui.add(number(&mut self.extent[place], speed)));
        }
        let ways = [
            (Outside::Nan, "No value", "Leave the nodes beyond the domain empty."),
            (Outside::Nearest, "Nearest height", "The height at the domain's nearest point."),
            (Outside::Tangent, "Tangent plane", "The tangent plane at the domain's nearest point."),
        ];
        choice(ui, "Outside", "What nodes beyond the domain get. No verdict speaks of them.", &mut self.outside, &ways);
    }
}

/// The kinds on offer, each with its label and tooltip. The table of convergence is offered under its plot instead.
fn menu(picture: &Picture) -> Vec<(Kind, String, &'static str)> {
    let entry = |kind: Kind, what: &str, format: Format| {
        let row = format.row();
        (kind, format!("{what}, {}", row.name), row.summary)
    };
    let mut menu = Vec::new();
    for format in Format::with_role(Role::Mesh) {
        menu.push(entry(Kind::Mesh(format), "Mesh", format));
    }
    menu.push(entry(Kind::Faces, "Exact faces", Format::Step));
    menu.push(entry(Kind::Patches, "Exact patches", Format::BezierView));
    if picture.model.spline().is_some() {
        for format in control_triangles::FORMATS {
            let label = format!("Control triangles, {}", format.row().name);
            menu.push((Kind::ControlTriangles(format), label, "Those of the level on show."));
        }
    }
    for format in Format::with_role(Role::Grid) {
        menu.push(entry(Kind::Grid(format), "Grid", format));
    }
    for format in Format::with_role(Role::Contours) {
        menu.push(entry(Kind::Contours(format), "Contours", format));
    }
    menu.push(entry(Kind::Image, "Image", Format::Png));
    let svg: &str = Format::Svg.row().name;
    menu.push((Kind::Plan, format!("Plan with contours, {svg}"), "A map."));
    menu.push((Kind::Plot, format!("The plot on show, {svg}"), "The plot under the view."));
    menu
}

fn length_field(ui: &mut Ui, name: &str, tooltip: &str, length: &mut f64) {
    let speed: f64 = *length / DRAG_DISTANCE;
    field(ui, name, tooltip, |ui| ui.add(number(length, speed).range(LENGTH_RANGE)));
}
