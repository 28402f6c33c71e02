//! An export as it was asked for, what it will write, and its writing.

use std::io::Write;
use std::path::{Path, PathBuf};

use glam::{DVec2, DVec3};

use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::limits;
use crate::core::base::note::Note;
use crate::core::base::number::{round_step, rounded};
use crate::core::base::progress::Progress;
use crate::core::surface::beyond::{Extended, Outside};
use crate::core::surface::grid::Nodes;
use crate::document::Scattered;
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
/// A trial with this many triangles or nodes takes well under a second. A larger file is estimated from such a trial.
pub(in crate::app) const MOST_TRIED: f64 = 400_000.0;
/// A pixel costs about this many times less than a triangle, so an image of the default size is tried in full.
const PIXELS_PER_TRIANGLE: f64 = 10.0;
/// A PNG grows as this power of its side: its lines as the first, and its shading as the second.
const IMAGE_GROWTH: f64 = 1.5;
/// Enough to choose between two exports.
const SIZE_DIGITS: usize = 2;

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
    is_for_design: bool,
}

fn is_design(picture: &Picture) -> bool {
    picture.model.content().scattered().is_some_and(Scattered::is_design)
}

/// What is exported.
pub(in crate::app) struct Subject {
    pub model: Model,
    pub view: View,
    pub theme: Theme,
    pub title: String,
}

impl Export {
    /// What the dialog opens with. A design goes to CAD, whatever was exported from data before it.
    pub fn proposed(picture: &Picture, last: Option<&Self>) -> Self {
        match last {
            Some(last) if last.is_for_design == is_design(picture) && last.kind != Kind::ConvergenceTable => {
                last.again(picture)
            }
            _ if is_design(picture) => Self::new(picture, Kind::Faces),
            _ => Self::new(picture, Kind::Mesh(Format::Obj)),
        }
    }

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
            is_for_design: is_design(picture),
        }
    }

    /// The same choices for another export. The lengths start afresh if the picture has another size.
    fn again(&self, picture: &Picture) -> Self {
        if self.made_for == picture.extent {
            return self.clone();
        }
        Self { body: self.body, outside: self.outside, pixels: self.pixels, ..Self::new(picture, self.kind) }
    }

    fn nodes(&self) -> Result<Nodes> {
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
        let subject = Subject { model, view: view.clone(), theme, title: title.to_owned() };
        self.write_to(Destination::File, &subject, path, progress)
    }

    fn write_to(
        &self,
        destination: Destination<'_, '_>,
        subject: &Subject,
        path: &Path,
        progress: &Progress,
    ) -> Result<Vec<Note>> {
        let Subject { model, view, theme, title } = subject;
        match self.kind {
            Kind::Grid(_) => {
                let surface = model.height_field()?;
                let format = GridFormat::of(path)?;
                let grid = Extended::new(surface, self.outside).grid_on(self.nodes()?, progress)?;
                destination.write(path, |out| format.write(&grid, out))?;
                return Ok(self.outside.note().map(Note::new).into_iter().collect());
            }
            Kind::Image => {
                let png = still::draw(model.clone(), view, *theme, self.pixels, progress)?.png()?;
                destination.write(path, |out| out.write_all(&png))?;
            }
            Kind::ConvergenceTable => {
                let table = convergence(model, None, Rows::WithHalves, progress)?;
                destination.write(path, |out| io::convergence::write(&table, out))?;
            }
            Kind::Contours(_) => {
                let options = ExportOptions { contours: Some(self.step), ..ExportOptions::default() };
                let file = options.prepare(model, view, title, path, progress)?;
                return destination.write(path, |out| file.write(out));
            }
            Kind::ControlTriangles(_) => {
                let file = io::control_triangles::prepare(model, model.level_shown_by(view), path)?;
                return destination.write(path, |out| file.write(out));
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
                let file = options.prepare(model, view, title, path, progress)?;
                return destination.write(path, |out| file.write(out));
            }
        }
        Ok(Vec::new())
    }
}

enum Destination<'a, 'b> {
    File,
    /// Nothing is kept but the size.
    Counter(&'a mut ByteCounter<'b>),
}

impl Destination<'_, '_> {
    fn write<T>(self, path: &Path, contents: impl FnOnce(&mut dyn Write) -> std::io::Result<T>) -> Result<T> {
        match self {
            Self::File => disk::write(path, contents),
            Self::Counter(counter) => contents(counter).map_err(|cause| Error::new(ErrorKind::Io, cause.to_string())),
        }
    }
}

struct ByteCounter<'a> {
    bytes: usize,
    progress: &'a Progress,
}

impl Write for ByteCounter<'_> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.progress.check().map_err(std::io::Error::other)?;
        self.bytes += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// What an export will write.
pub(in crate::app) struct Forecast {
    /// The first says what the file holds, and how many.
    pub notes: Vec<Note>,
    pub bytes: f64,
    /// Whether the size comes from a smaller trial.
    pub is_estimate: bool,
}

impl Forecast {
    /// Such as "about 1.2 MB".
    pub fn size_text(&self) -> String {
        let (unit, name) = match self.bytes {
            ..1e6 => (1e3, "kB"),
            ..1e9 => (1e6, "MB"),
            _ => (1e9, "GB"),
        };
        let hedge = if self.is_estimate { "very roughly" } else { "about" };
        format!("{hedge} {} {name}", rounded(self.bytes / unit, SIZE_DIGITS))
    }

    fn scaled(self, factor: f64) -> Self {
        Self { bytes: factor * self.bytes, is_estimate: true, ..self }
    }

    fn holding(mut self, contents: String) -> Self {
        self.notes.insert(0, Note::new(contents));
        self
    }
}

/// Finding out what would be written, by writing it to nowhere.
impl Export {
    /// Refuses what writing would refuse. A file of over `most_tried` triangles or nodes is only estimated.
    pub fn forecast(&self, subject: &Subject, most_tried: f64, progress: &Progress) -> Result<Forecast> {
        let contents: String = match self.kind {
            Kind::Mesh(_) => return self.forecast_mesh(subject, most_tried, progress),
            Kind::Grid(_) => return self.forecast_grid(subject, most_tried, progress),
            Kind::Image => return self.forecast_image(subject, PIXELS_PER_TRIANGLE * most_tried, progress),
            // Their writers' first notes say what they hold.
            Kind::Faces | Kind::Contours(_) | Kind::ControlTriangles(_) => return self.trial(subject, progress),
            Kind::Patches => match subject.model.height_field()?.polynomial_pieces()?.count() {
                1 => "1 exact patch".to_owned(),
                count => format!("{count} exact patches"),
            },
            Kind::Plan => "one map, as lines and text".to_owned(),
            Kind::Plot => format!("the {:?} plot, as lines and text", subject.view.plot),
            Kind::ConvergenceTable => "a row for each level".to_owned(),
        };
        Ok(self.trial(subject, progress)?.holding(contents))
    }

    fn trial(&self, subject: &Subject, progress: &Progress) -> Result<Forecast> {
        let mut counter = ByteCounter { bytes: 0, progress };
        // Only the ending is looked at, which names the format.
        let path = PathBuf::from("export").with_extension(self.ending());
        let notes = self.write_to(Destination::Counter(&mut counter), subject, &path, progress)?;
        Ok(Forecast { notes, bytes: counter.bytes as f64, is_estimate: false })
    }

    fn forecast_mesh(&self, subject: &Subject, most_tried: f64, progress: &Progress) -> Result<Forecast> {
        let surface = subject.model.height_field()?;
        let expected: f64 = surface.expected_facets(self.tolerance)?;
        if expected <= most_tried {
            return self.trial(subject, progress);
        }
        let coarse = Self { tolerance: self.tolerance * expected / most_tried, ..self.clone() };
        let factor: f64 = expected / surface.expected_facets(coarse.tolerance)?;
        let skins: f64 = if self.body == Body::Shell { 2.0 } else { 1.0 };
        let triangles: f64 = skins * factor * surface.flat_mesh(coarse.tolerance, progress)?.triangles.len() as f64;

        let mut forecast = coarse.trial(subject, progress)?.scaled(factor);
        // The first note counts the trial's own triangles.
        forecast.notes[0] = Note::new(format!(
            "some {} million triangles within {} of the surface",
            rounded(triangles / 1e6, SIZE_DIGITS),
            rounded(self.tolerance, SIZE_DIGITS)
        ));
        Ok(forecast)
    }

    fn forecast_grid(&self, subject: &Subject, most_tried: f64, progress: &Progress) -> Result<Forecast> {
        let count_of = |nodes: Nodes| (nodes.counts[0] * nodes.counts[1]) as f64;
        let nodes: Nodes = self.nodes()?;
        let contents = format!("a grid of {} by {} nodes", nodes.counts[0], nodes.counts[1]);
        if count_of(nodes) <= most_tried {
            return Ok(self.trial(subject, progress)?.holding(contents));
        }
        let stride: f64 = (count_of(nodes) / most_tried).sqrt().ceil();
        let coarse = Self { cell: stride * self.cell, ..self.clone() };
        let factor: f64 = count_of(nodes) / count_of(coarse.nodes()?);
        Ok(coarse.trial(subject, progress)?.scaled(factor).holding(contents))
    }

    fn forecast_image(&self, subject: &Subject, most_pixels: f64, progress: &Progress) -> Result<Forecast> {
        let [width, height] = self.pixels;
        let contents = format!("an image of {width} by {height} pixels");
        let pixels: usize = width.saturating_mul(height);
        // An image over the limit is refused before anything is drawn.
        if pixels as f64 <= most_pixels || pixels > limits::IMAGE_PIXELS {
            return Ok(self.trial(subject, progress)?.holding(contents));
        }
        let shrink: f64 = (pixels as f64 / most_pixels).sqrt();
        let small = Self { pixels: self.pixels.map(|side| (side as f64 / shrink).ceil() as usize), ..self.clone() };
        Ok(small.trial(subject, progress)?.scaled(shrink.powf(IMAGE_GROWTH)).holding(contents))
    }
}
