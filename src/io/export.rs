//! Everything that `drape export` and the File menu write, but for grids and images.

use std::path::Path;

use glam::DVec3;

use super::contours::{ContourWriter, Contours};
use super::formats::{self, Format, Role, WrittenFrom};
use super::mesh::{MeshContents, MeshWriter, single_precision_origin};
use super::step::Part;
use super::svg::Svg;
use super::{atomic, bv, control_triangles, plan_map, svg_charts};
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::geometry::height_range;
use crate::core::base::limits;
use crate::core::base::number::{Exact, rounded};
use crate::core::base::progress::Progress;
use crate::core::surface::Surface;
use crate::core::surface::flat_mesh::FlatMesh;
use crate::core::surface::solid::Underside;
use crate::core::verdict::{Question, Report};
use crate::document::units::Units;
use crate::document::view::{Plot, View};
use crate::model::Model;
use crate::scene::charts;
use crate::scene::theme::Theme;

/// The default tolerance is the range of z over this, which the eye cannot tell from the surface.
const RANGE_PER_TOLERANCE: f64 = 1000.0;
/// By default a contour is no further from its level than the step over this.
const STEP_PER_TOLERANCE: f64 = 10.0;
/// As a share of the surface's scale: a finer tolerance would chase rounding on a level surface.
const LEAST_TOLERANCE: f64 = 1e-9;
/// As a share of the surface's scale: a smaller range of z is too thin to size a solid's base by.
const LEAST_RELIEF: f64 = 1e-6;
/// A solid's base is this many times thinner than its relief: sturdy, without wasting material.
const RELIEF_PER_BASE: f64 = 10.0;
/// A shell's thickness is at least this many steps of single precision, so that rounding changes it by under a tenth.
const SINGLE_STEPS_IN_THICKNESS: f64 = 10.0;
/// The share of an export that is done when writing begins. Meshing takes most of the time.
const DONE_BEFORE_WRITING: f32 = 0.95;

#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
pub(crate) struct ExportOptions {
    /// How far a mesh or a contour may lie above or below the surface, in the units of z [default: a thousandth of their range]
    #[arg(long, value_name = "DZ", allow_hyphen_values = true)]
    pub tolerance: Option<f64>,
    /// Close a mesh or a STEP file with walls and a flat base
    #[arg(long)]
    pub solid: bool,
    /// The height of the solid's base [default: a tenth of the range under the lowest point]
    #[arg(long, value_name = "Z", requires = "solid", allow_hyphen_values = true)]
    pub base: Option<f64>,
    /// Close it as a shell instead: the underside is the surface, lowered by T
    #[arg(long, value_name = "T", conflicts_with = "base", allow_hyphen_values = true)]
    pub thickness: Option<f64>,
    /// In place of the document's. Nets have none of their own.
    #[arg(skip)]
    pub units: Option<Units>,
    /// Draw this plot into the .svg file, in place of the plan view
    #[arg(long)]
    pub plot: Option<Plot>,
    /// Write contour lines at the multiples of STEP, as .geojson or .dxf
    #[arg(long, value_name = "STEP", allow_hyphen_values = true, conflicts_with = "control_triangles")]
    pub contours: Option<f64>,
    /// Write a Powell-Sabin spline's control triangles, as .obj or .csv, in place of the surface
    #[arg(long, conflicts_with_all = ["tolerance", "solid", "thickness", "plot"])]
    pub control_triangles: bool,
    /// Their level of subdivision; 0.5 is one √3 step [default: the level that the document shows]
    #[arg(long, value_name = "L", allow_hyphen_values = true)]
    pub level: Option<f64>,
}

pub(crate) fn default_tolerance(model: &Model) -> f64 {
    let [low, high] = model.extent();
    let tolerance: f64 = (high.z - low.z) / RANGE_PER_TOLERANCE;
    tolerance.max(LEAST_TOLERANCE * model.surface().scale).max(f64::MIN_POSITIVE)
}

pub(crate) fn units_of(model: &Model) -> Option<Units> {
    model.content().scattered()?.units
}

impl ExportOptions {
    /// Refuses what cannot be written, before any work is done.
    pub fn check(&self, path: &Path) -> Result<()> {
        self.checked_format(path)?;
        Ok(())
    }

    fn checked_format(&self, path: &Path) -> Result<Format> {
        if self.control_triangles {
            return control_triangles::format_of(path);
        }
        ensure!(self.level.is_none(), BadOption, "--level is for --control-triangles");
        let format: Format = match Format::of(path) {
            Some(format) if format.has_role(Role::Export) => format,
            _ => return Err(not_an_export(path)),
        };
        self.check_solid(format)?;
        self.check_contours(format)?;
        ensure!(
            self.plot.is_none() || format == Format::Svg,
            BadOption,
            "--plot is for .{} files",
            Format::Svg.ending()
        );
        Ok(format)
    }

    fn check_contours(&self, format: Format) -> Result<()> {
        let holds_contours: bool = format.has_role(Role::Contours);
        let Some(step) = self.contours else {
            ensure!(!holds_contours, BadOption, "a .{} file holds contours; add --contours STEP", format.ending());
            return Ok(());
        };
        let endings: String = formats::alternatives(Format::with_role(Role::Contours));
        ensure!(holds_contours, BadOption, "--contours is for {endings} files");
        ensure!(step > 0.0 && step.is_finite(), BadOption, "the step between contours must be a positive number");
        Ok(())
    }

    fn is_closed(&self) -> bool {
        self.solid || self.thickness.is_some()
    }

    fn check_solid(&self, format: Format) -> Result<()> {
        let for_solids = Format::with_role(Role::Export).filter(|format| format.holds_solids());
        ensure!(
            !self.is_closed() || format.holds_solids(),
            BadOption,
            "{} is for {} files",
            if self.solid { "--solid" } else { "--thickness" },
            formats::alternatives(for_solids)
        );
        let is_in_range = |number: f64| number.abs() <= limits::MAGNITUDE;
        ensure!(self.base.is_none_or(is_in_range), BadOption, "the base must be a finite number");
        let is_thickness = |number: f64| number > 0.0 && is_in_range(number);
        ensure!(self.thickness.is_none_or(is_thickness), BadOption, "the thickness must be a positive, finite number");
        Ok(())
    }

    /// Writes the format that the path's ending names. Returns what the user should know about the file.
    pub fn write(
        &self,
        model: &Model,
        view: &View,
        title: &str,
        path: &Path,
        progress: &Progress,
    ) -> Result<Vec<String>> {
        if self.control_triangles {
            return control_triangles::save(model, self.level.unwrap_or_else(|| model.level_shown_by(view)), path);
        }
        let row = self.checked_format(path)?.row();
        match row.written_from {
            WrittenFrom::Mesh(writer) => return self.write_mesh(model, row.name, writer, path, progress),
            WrittenFrom::Faces => return self.write_faces(model, title, path, progress),
            WrittenFrom::Contours(writer) => return self.write_contours(model, writer, path, progress),
            WrittenFrom::Patches => bv::save(model.height_field()?, path)?,
            WrittenFrom::Drawing => self.drawing(model, view, title, progress)?.save(path)?,
            WrittenFrom::Document | WrittenFrom::Grid(_) | WrittenFrom::Image | WrittenFrom::Nothing => {
                return Err(not_an_export(path));
            }
        }
        Ok(Vec::new())
    }

    /// The plot that was asked for, or else a curve's graph or a surface's map.
    fn drawing(&self, model: &Model, view: &View, title: &str, progress: &Progress) -> Result<Svg> {
        if let Some(plot) = self.plot {
            return Ok(svg_charts::draw(&charts::of(plot, model, view, Theme::default(), progress)?, title));
        }
        if model.content().dimension() == 1 {
            return Ok(svg_charts::draw(charts::curve(model, Theme::default()).as_slice(), title));
        }
        plan_map::draw(model, view, title, progress)
    }

    fn write_contours(
        &self,
        model: &Model,
        writer: ContourWriter,
        path: &Path,
        progress: &Progress,
    ) -> Result<Vec<String>> {
        let surface: &Surface = model.height_field()?;
        let Some(step) = self.contours else { return Err(not_an_export(path)) };
        let tolerance: f64 = self.tolerance.unwrap_or_else(|| default_tolerance(model).min(step / STEP_PER_TOLERANCE));
        let contours = Contours { step, tolerance };
        contours.check(model.extent().map(|corner| corner.z))?;
        contours.save(surface, writer, path, progress)
    }

    fn write_faces(&self, model: &Model, title: &str, path: &Path, progress: &Progress) -> Result<Vec<String>> {
        let surface: &Surface = model.height_field()?;
        let part = Part::new(surface, self.units.or(units_of(model)), progress)?;
        let mut underside: Option<Underside> = None;
        if self.is_closed() {
            let [_, highest] = range_of_heights(&part.sheet.vertices);
            underside = Some(self.underside(surface, [part.sheet.lowest(), highest])?);
        }
        progress.stage("Writing", DONE_BEFORE_WRITING)?;
        part.save(underside, title, path)
    }

    fn write_mesh(
        &self,
        model: &Model,
        format_name: &str,
        writer: MeshWriter,
        path: &Path,
        progress: &Progress,
    ) -> Result<Vec<String>> {
        let surface: &Surface = model.height_field()?;
        let tolerance: f64 = self.tolerance.unwrap_or_else(|| default_tolerance(model));
        let mut mesh: FlatMesh = surface.flat_mesh(tolerance, progress)?;
        let heights: [f64; 2] = range_of_heights(&mesh.points);
        if self.is_closed() {
            mesh.close(self.underside(surface, heights)?);
        }
        let mut notes =
            vec![format!("{} triangles within {} of the surface", mesh.triangles.len(), rounded(tolerance, 3))];
        let mut origin = DVec3::ZERO;
        if writer.is_single_precision {
            let [bottom, top] = range_of_heights(&mesh.points);
            // A level plate has no relief to keep, so its thickness says how finely it must be held.
            let is_plate: bool = !has_relief(surface, heights);
            let precision: f64 = if is_plate { tolerance.max((top - bottom) / RANGE_PER_TOLERANCE) } else { tolerance };
            origin = single_precision_origin(&mesh, precision, format_name)?;
            self.check_single_precision(heights.map(|z| z - origin.z), format_name)?;
        }
        if writer.loses_origin && origin.z != 0.0 {
            notes
                .push(format!("{format_name} has only single precision, so {} was subtracted from z", Exact(origin.z)));
        }
        if writer.loses_origin && (origin.x != 0.0 || origin.y != 0.0) {
            notes.push(format!(
                "{format_name} has only single precision, so ({}, {}) was subtracted from x and y",
                Exact(origin.x),
                Exact(origin.y)
            ));
        }
        let mut reports: Vec<Report> = Vec::new();
        for &property in writer.verdicts {
            reports.push(surface.check_with(&Question::new(property), progress)?);
        }
        progress.stage("Writing", DONE_BEFORE_WRITING)?;
        let contents = MeshContents { mesh: &mesh, origin, units: self.units.or(units_of(model)), reports: &reports };
        atomic::write(path, |out| (writer.write)(&contents, out))?;
        Ok(notes)
    }

    /// Refuses a shell that rounding would flatten.
    fn check_single_precision(&self, [lowest, highest]: [f64; 2], format_name: &str) -> Result<()> {
        let least: f64 = SINGLE_STEPS_IN_THICKNESS * f64::from(f32::EPSILON) * lowest.abs().max(highest.abs());
        ensure!(
            self.thickness.is_none_or(|thickness| thickness >= least),
            BadOption,
            "{format_name} has only single precision, so at these heights the thickness must be over {}",
            rounded(least, 2)
        );
        Ok(())
    }

    /// What closes a surface with this range of heights. A base must lie under all of it.
    fn underside(&self, surface: &Surface, [lowest, highest]: [f64; 2]) -> Result<Underside> {
        if let Some(thickness) = self.thickness {
            return Ok(Underside::Lowered(thickness));
        }
        let is_level: bool = !has_relief(surface, [lowest, highest]);
        let size: f64 = if is_level { surface.bounds().size().min_element() } else { highest - lowest };
        let base: f64 = self.base.unwrap_or(lowest - size / RELIEF_PER_BASE);
        ensure!(
            base < lowest && base.is_finite(),
            BadOption,
            "the base must lie under the surface's lowest point, {}",
            Exact(lowest)
        );
        Ok(Underside::Base(base))
    }
}

fn has_relief(surface: &Surface, [lowest, highest]: [f64; 2]) -> bool {
    highest - lowest > LEAST_RELIEF * surface.scale
}

fn range_of_heights(points: &[DVec3]) -> [f64; 2] {
    height_range(points.iter().map(|point| point.z))
}

fn not_an_export(path: &Path) -> Error {
    let endings: String = formats::endings(Role::Export).replace(' ', ", ");
    let cause = format!("{}: export writes {endings}; eval writes grids, and render writes images", path.display());
    Error::new(ErrorKind::BadOption, cause)
}
