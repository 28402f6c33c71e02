//! An export as it was asked for, and its writing.

use std::path::Path;

use glam::{DVec2, DVec3};

use crate::core::base::error::Result;
use crate::core::base::note::Note;
use crate::core::base::number::round_step;
use crate::core::base::progress::Progress;
use crate::core::surface::beyond::{Extended, Outside};
use crate::core::surface::grid::Nodes;
use crate::document::units::Units;
use crate::document::view::View;
use crate::io;
use crate::io::disk;
use crate::io::export::{ExportOptions, default_tolerance};
use crate::io::formats::Format;
use crate::io::grid::GridFormat;
use crate::model::Model;
use crate::model::convergence::{Rows, convergence};
use crate::scene::picture::{Picture, still};
use crate::scene::theme::Theme;

/// About this many cells along the longer side make a grid that is detailed and still quick to write.
const DEFAULT_CELLS: f64 = 600.0;
/// A shell starts this many times thinner than it is long, like a moulded part.
const SIDE_PER_THICKNESS: f64 = 100.0;
/// At most this many contours show the relief without crowding a map.
const DEFAULT_CONTOURS: f64 = 20.0;
/// Enough for a figure as wide as a printed page.
const DEFAULT_PIXELS: [usize; 2] = [2400, 1500];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::app) enum Kind {
    Mesh(Format),
    Faces,
    Patches,
    ControlTriangles(Format),
    Grid(Format),
    Contours(Format),
    Image,
    Plan,
    Plot,
    ConvergenceTable,
}

impl Kind {
    fn ending(self) -> &'static str {
        match self {
            Self::Faces => Format::Step.ending(),
            Self::Patches => Format::BezierView.ending(),
            Self::Mesh(format) | Self::Grid(format) | Self::Contours(format) | Self::ControlTriangles(format) => {
                format.ending()
            }
            Self::Image => Format::Png.ending(),
            Self::Plan | Self::Plot => Format::Svg.ending(),
            Self::ConvergenceTable => Format::Csv.ending(),
        }
    }

    fn holds_solids(self) -> bool {
        Format::with_ending(self.ending()).is_some_and(Format::holds_solids)
    }
}

/// Whether the surface is closed, and how.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::app) enum Body {
    Sheet,
    Block,
    Shell,
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::app) struct Export {
    pub kind: Kind,
    pub tolerance: f64,
    pub body: Body,
    pub thickness: f64,
    /// Those of a STEP file.
    pub units: Units,
    /// A cell's width and height.
    pub cell: DVec2,
    /// Whether its width stands for its height too.
    pub is_square: bool,
    /// What a grid spans, as x0, x1, y0 and y1.
    pub extent: [f64; 4],
    pub outside: Outside,
    /// Between contours.
    pub step: f64,
    pub pixels: [usize; 2],
    /// The extent of the picture that the lengths were chosen for.
    made_for: [DVec3; 2],
}

impl Export {
    pub fn new(picture: &Picture, kind: Kind) -> Self {
        let [low, high] = picture.extent;
        let longer_side: f64 = (high - low).truncate().max_element();
        let domain = picture.model.surface().bounds();
        let relief: f64 = if high.z > low.z { high.z - low.z } else { 1.0 };
        // Axes in unlike units get as many cells as they would once scaled.
        let frame = picture.model.surface().mesh().frame;
        let cell: DVec2 = frame.measured(domain.size()).max_element() / DEFAULT_CELLS / frame.measured(DVec2::ONE);
        Self {
            kind,
            tolerance: default_tolerance(&picture.model),
            body: Body::Sheet,
            thickness: round_step(longer_side / SIDE_PER_THICKNESS),
            units: picture.model.units().unwrap_or(Units::Millimetres),
            cell: cell.map(round_step),
            is_square: frame.y_scale == 1.0,
            extent: [domain.min.x, domain.max.x, domain.min.y, domain.max.y],
            outside: Outside::Nan,
            step: round_step(relief / DEFAULT_CONTOURS),
            pixels: DEFAULT_PIXELS,
            made_for: picture.extent,
        }
    }

    /// The same choices for another export. The lengths start afresh if the picture has another size.
    pub fn again(&self, picture: &Picture) -> Self {
        if self.made_for == picture.extent {
            return self.clone();
        }
        Self { body: self.body, outside: self.outside, pixels: self.pixels, ..Self::new(picture, self.kind) }
    }

    pub fn nodes(&self) -> Result<Nodes> {
        let cell: DVec2 = if self.is_square { DVec2::splat(self.cell.x) } else { self.cell };
        Nodes::stepped(Nodes::extent(&self.extent)?, cell)
    }

    /// The ending that the file must have.
    pub fn ending(&self) -> &'static str {
        self.kind.ending()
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
    ) -> Result<Vec<Note>> {
        match self.kind {
            Kind::Grid(_) => {
                let surface = model.height_field()?;
                let format = GridFormat::of(path)?;
                let grid = Extended::new(surface, self.outside).grid_on(self.nodes()?, progress)?;
                disk::write(path, |out| format.write(&grid, out))?;
                return Ok(self.outside.note().map(Note::new).into_iter().collect());
            }
            Kind::Image => {
                let png = still::draw(model, view, theme, self.pixels, progress)?.png()?;
                disk::write(path, |out| out.write_all(&png))?;
            }
            Kind::ConvergenceTable => {
                let table = convergence(&model, None, Rows::WithHalves, progress)?;
                disk::write(path, |out| io::convergence::write(&table, out))?;
            }
            Kind::Contours(_) => {
                let options = ExportOptions { contours: Some(self.step), ..ExportOptions::default() };
                let file = options.prepare(&model, view, title, path, progress)?;
                return disk::write(path, |out| file.write(out));
            }
            Kind::ControlTriangles(_) => {
                let file = io::control_triangles::prepare(&model, model.level_shown_by(view), path)?;
                return disk::write(path, |out| file.write(out));
            }
            Kind::Mesh(_) | Kind::Faces | Kind::Patches | Kind::Plan | Kind::Plot => {
                let body: Body = if self.kind.holds_solids() { self.body } else { Body::Sheet };
                let options = ExportOptions {
                    tolerance: Some(self.tolerance),
                    solid: body != Body::Sheet,
                    thickness: if body == Body::Shell { Some(self.thickness) } else { None },
                    units: if self.kind == Kind::Faces { Some(self.units) } else { None },
                    plot: if self.kind == Kind::Plot { Some(view.plot) } else { None },
                    ..ExportOptions::default()
                };
                let file = options.prepare(&model, view, title, path, progress)?;
                return disk::write(path, |out| file.write(out));
            }
        }
        Ok(Vec::new())
    }
}
