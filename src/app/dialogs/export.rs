//! What to export, and how finely.

use std::path::Path;

use egui::{DragValue, Ui};

use super::{Purpose, cancel_button};
use crate::app::advice;
use crate::app::commands::Command;
use crate::app::style::{choice, field, form, hint, number};
use crate::core::base::error::Result;
use crate::core::base::number::round_step;
use crate::core::base::progress::Progress;
use crate::core::surface::grid::Nodes;
use crate::document::view::View;
use crate::io;
use crate::io::atomic;
use crate::io::export::{ExportOptions, default_tolerance};
use crate::io::grid::GridFormat;
use crate::model::Model;
use crate::model::convergence::convergence;
use crate::scene::picture::{Picture, still};
use crate::scene::theme::Theme;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::app) enum Kind {
    Mesh(&'static str),
    Patches,
    Grid(&'static str),
    Image,
    Plan,
    Plot,
    ConvergenceTable,
}

const KINDS: &[(Kind, &str, &str)] = &[
    (Kind::Mesh("obj"), "Mesh, OBJ", "Text, with true normals."),
    (Kind::Mesh("ply"), "Mesh, PLY", "Binary, in double precision."),
    (Kind::Mesh("glb"), "Mesh, glTF", "For the web and for game engines."),
    (Kind::Mesh("stl"), "Mesh, STL", "For printing."),
    (Kind::Mesh("vtu"), "Mesh, VTU", "For ParaView, with the verdicts as cell data."),
    (Kind::Patches, "Exact patches, BV", "The Bézier pieces themselves."),
    (Kind::Grid("asc"), "Grid, ESRI ASCII", "For a GIS."),
    (Kind::Grid("csv"), "Grid, CSV", "A row for each node."),
    (Kind::Grid("npy"), "Grid, NumPy", "An array of rows with y increasing."),
    (Kind::Image, "Image, PNG", "The 3D view, at any size."),
    (Kind::Plan, "Plan with contours, SVG", "A map."),
    (Kind::Plot, "The plot on show, SVG", "The plot under the view."),
];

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
        let cell = round_step((picture.extent[1] - picture.extent[0]).truncate().max_element() / 600.0);
        Self { kind, tolerance: default_tolerance(&picture.model), solid: false, cell, pixels: [2400, 1500] }
    }

    pub fn extension(&self) -> &'static str {
        match self.kind {
            Kind::Mesh(ending) | Kind::Grid(ending) => ending,
            Kind::Patches => "bv",
            Kind::Image => "png",
            Kind::Plan | Kind::Plot => "svg",
            Kind::ConvergenceTable => "csv",
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, picture: &Picture) -> Option<Command> {
        ui.heading("Export");
        form(ui, "export", |ui| {
            choice(ui, "Format", "What to write.", &mut self.kind, KINDS);
            let (tolerance_speed, cell_speed) = (self.tolerance / 50.0, self.cell / 50.0);
            match self.kind {
                Kind::Mesh(ending) => {
                    let tolerance = number(&mut self.tolerance, tolerance_speed).range(1e-300..=f64::MAX);
                    field(ui, "Tolerance", "How far the mesh may lie above or below the surface.", |ui| {
                        ui.add(tolerance)
                    });
                    if ending == "stl" {
                        field(ui, "Solid", "Add walls and a flat base.", |ui| {
                            ui.checkbox(&mut self.solid, "closed, for printing")
                        });
                    }
                }
                Kind::Grid(_) => {
                    _ = field(ui, "Cell size", "In the units of x and y.", |ui| {
                        ui.add(number(&mut self.cell, cell_speed).range(1e-300..=f64::MAX))
                    })
                }
                Kind::Image => {
                    for (name, pixels) in ["Width", "Height"].into_iter().zip(&mut self.pixels) {
                        field(ui, name, "In pixels.", |ui| ui.add(DragValue::new(pixels).range(1..=100_000)));
                    }
                }
                _ => {}
            }
        });
        if let Kind::Grid(_) = self.kind {
            let nodes = Nodes::spaced(
                crate::core::base::geometry::Bounds::of(picture.extent.map(|corner| corner.truncate())),
                self.cell,
            );
            hint(
                ui,
                nodes.map_or_else(
                    |error| advice::explain(&error),
                    |nodes| format!("{} by {} nodes.", nodes.counts[0], nodes.counts[1]),
                ),
            );
        }
        let chosen = ui.horizontal(|ui| (ui.button("Choose the file…").clicked(), cancel_button(ui)).0).inner;
        chosen.then(|| Command::AskFor(Purpose::Export(self.clone())))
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
                GridFormat::of(path)?
                    .save(&surface.grid_on(Nodes::spaced(surface.bounds(), self.cell)?, progress)?, path)?;
            }
            Kind::Image => still::draw(model, view, theme, self.pixels, progress)?.save(path)?,
            Kind::ConvergenceTable => {
                let table = convergence(&model.levels, None, progress)?;
                atomic::write(path, |out| io::convergence::write(&table, out))?;
            }
            kind => {
                let (solid, plot) =
                    (self.solid && kind == Kind::Mesh("stl"), (kind == Kind::Plot).then_some(view.plot));
                return ExportOptions { tolerance: Some(self.tolerance), solid, base: None, plot }
                    .write(&model, view, title, path, progress);
            }
        }
        Ok(Vec::new())
    }
}
