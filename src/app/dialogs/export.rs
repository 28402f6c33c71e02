//! What to export, and how finely.

use std::ops::RangeInclusive;
use std::path::Path;

use egui::{DragValue, Ui};

use super::{Purpose, cancel_button};
use crate::app::advice;
use crate::app::commands::Command;
use crate::app::style::{choice, field, form, hint, number};
use crate::core::base::error::Result;
use crate::core::base::geometry::Bounds;
use crate::core::base::number::round_step;
use crate::core::base::progress::Progress;
use crate::core::surface::grid::Nodes;
use crate::document::view::View;
use crate::io;
use crate::io::atomic;
use crate::io::export::{ExportOptions, default_tolerance};
use crate::io::formats::{Format, Role};
use crate::io::grid::GridFormat;
use crate::model::Model;
use crate::model::convergence::convergence;
use crate::scene::picture::{Picture, still};
use crate::scene::theme::Theme;

/// About this many cells along the longer side make a grid that is detailed and still quick to write.
const DEFAULT_CELLS: f64 = 600.0;
/// Enough for a figure as wide as a printed page.
const DEFAULT_PIXELS: [usize; 2] = [2400, 1500];
/// Only keeps the field sensible: the renderer refuses what it cannot draw.
const PIXEL_RANGE: RangeInclusive<usize> = 1..=100_000;
/// Any positive length, since the data may be in any units.
const LENGTH_RANGE: RangeInclusive<f64> = 1e-300..=f64::MAX;
/// Dragging a length this many points changes it by about its own size.
const DRAG_DISTANCE: f64 = 50.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::app) enum Kind {
    /// With the format's ending.
    Mesh(&'static str),
    Patches,
    Grid(Format),
    Image,
    Plan,
    Plot,
    ConvergenceTable,
}

impl Kind {
    fn ending(self) -> &'static str {
        match self {
            Self::Mesh(ending) => ending,
            Self::Patches => Format::BezierView.ending(),
            Self::Grid(format) => format.ending(),
            Self::Image => Format::Png.ending(),
            Self::Plan | Self::Plot => Format::Svg.ending(),
            Self::ConvergenceTable => Format::Csv.ending(),
        }
    }

    fn holds_solids(self) -> bool {
        Format::with_ending(self.ending()).is_some_and(Format::holds_solids)
    }
}

/// The kinds on offer, each with its label and tooltip. The table of convergence is offered under its plot instead.
fn menu() -> Vec<(Kind, String, &'static str)> {
    let entry = |kind: Kind, what: &str, format: Format| {
        let row = format.row();
        (kind, format!("{what}, {}", row.name), row.summary)
    };
    let mut menu = Vec::new();
    for format in Format::with_role(Role::Mesh) {
        menu.push(entry(Kind::Mesh(format.ending()), "Mesh", format));
    }
    menu.push(entry(Kind::Patches, "Exact patches", Format::BezierView));
    for format in Format::with_role(Role::Grid) {
        menu.push(entry(Kind::Grid(format), "Grid", format));
    }
    menu.push(entry(Kind::Image, "Image", Format::Png));
    let svg: &str = Format::Svg.row().name;
    menu.push((Kind::Plan, format!("Plan with contours, {svg}"), "A map."));
    menu.push((Kind::Plot, format!("The plot on show, {svg}"), "The plot under the view."));
    menu
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::app) struct Export {
    pub kind: Kind,
    tolerance: f64,
    solid: bool,
    cell: f64,
    pixels: [usize; 2],
}

impl Export {
    pub fn new(picture: &Picture, kind: Kind) -> Self {
        let [low, high] = picture.extent;
        let longer_side: f64 = (high - low).truncate().max_element();
        Self {
            kind,
            tolerance: default_tolerance(&picture.model),
            solid: false,
            cell: round_step(longer_side / DEFAULT_CELLS),
            pixels: DEFAULT_PIXELS,
        }
    }

    /// The ending that the file must have.
    pub fn ending(&self) -> &'static str {
        self.kind.ending()
    }

    pub(super) fn show(&mut self, ui: &mut Ui, picture: &Picture) -> Option<Command> {
        ui.heading("Export");
        form(ui, "export", |ui| {
            self.show_format(ui);
            self.show_options(ui);
        });
        if let Kind::Grid(_) = self.kind {
            hint(ui, self.size_of_grid(picture));
        }
        let buttons = ui.horizontal(|ui| {
            let chosen: bool = ui.button("Choose the file…").clicked();
            cancel_button(ui);
            chosen
        });
        if buttons.inner { Some(Command::AskFor(Purpose::Export(self.clone()))) } else { None }
    }

    fn show_format(&mut self, ui: &mut Ui) {
        let menu = menu();
        let choices: Vec<(Kind, &str, &str)> =
            menu.iter().map(|(kind, label, tooltip)| (*kind, label.as_str(), *tooltip)).collect();
        choice(ui, "Format", "What to write.", &mut self.kind, &choices);
    }

    fn show_options(&mut self, ui: &mut Ui) {
        match self.kind {
            Kind::Mesh(_) => {
                let tooltip = "How far the mesh may lie above or below the surface.";
                length_field(ui, "Tolerance", tooltip, &mut self.tolerance);
                if self.kind.holds_solids() {
                    field(ui, "Solid", "Add walls and a flat base.", |ui| {
                        ui.checkbox(&mut self.solid, "closed, for printing")
                    });
                }
            }
            Kind::Grid(_) => length_field(ui, "Cell size", "In the units of x and y.", &mut self.cell),
            Kind::Image => {
                for (name, pixels) in ["Width", "Height"].into_iter().zip(&mut self.pixels) {
                    field(ui, name, "In pixels.", |ui| ui.add(DragValue::new(pixels).range(PIXEL_RANGE)));
                }
            }
            Kind::Patches | Kind::Plan | Kind::Plot | Kind::ConvergenceTable => {}
        }
    }

    /// How many nodes the cell size gives, or why it gives none.
    fn size_of_grid(&self, picture: &Picture) -> String {
        let bounds = Bounds::of(picture.extent.map(|corner| corner.truncate()));
        match Nodes::spaced(bounds, self.cell) {
            Ok(nodes) => format!("{} by {} nodes.", nodes.counts[0], nodes.counts[1]),
            Err(error) => advice::explain(&error),
        }
    }

    /// Returns what the user should know about the file.
    pub fn write(
        &self,
        model: Model,
        view: &View,
        theme: Theme,
        title: &str,
        path: &Path,
        progress: &Progress,
    ) -> Result<Vec<String>> {
        match self.kind {
            Kind::Grid(_) => {
                let surface = model.height_field()?;
                let format = GridFormat::of(path)?;
                let nodes = Nodes::spaced(surface.bounds(), self.cell)?;
                format.save(&surface.grid_on(nodes, progress)?, path)?;
            }
            Kind::Image => still::draw(model, view, theme, self.pixels, progress)?.save(path)?,
            Kind::ConvergenceTable => {
                let table = convergence(&model.levels, None, progress)?;
                atomic::write(path, |out| io::convergence::write(&table, out))?;
            }
            Kind::Mesh(_) | Kind::Patches | Kind::Plan | Kind::Plot => {
                let options = ExportOptions {
                    tolerance: Some(self.tolerance),
                    solid: self.solid && self.kind.holds_solids(),
                    base: None,
                    plot: if self.kind == Kind::Plot { Some(view.plot) } else { None },
                };
                return options.write(&model, view, title, path, progress);
            }
        }
        Ok(Vec::new())
    }
}

fn length_field(ui: &mut Ui, name: &str, tooltip: &str, length: &mut f64) {
    let speed: f64 = *length / DRAG_DISTANCE;
    field(ui, name, tooltip, |ui| ui.add(number(length, speed).range(LENGTH_RANGE)));
}
