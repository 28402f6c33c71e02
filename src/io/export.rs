//! Exports: meshes, patches, contours, control triangles and drawings.

use std::path::Path;

use glam::DVec3;

use super::contours::{ContourWriter, Contours};
use super::formats::{self, Format, Role, WrittenFrom};
use super::interface::Prepared;
use super::mesh::{MeshContents, MeshWriter, single_precision_origin};
use super::step::Part;
use super::svg::Svg;
use super::{bv, control_triangles, plan_map, svg_charts};
use crate::core::base::error::{Error, ErrorKind, Remedy, Result, Setting, ensure};
use crate::core::base::geometry::height_range;
use crate::core::base::limits;
use crate::core::base::note::Note;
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

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ExportOptions {
    /// How far a mesh or a contour may lie above or below the surface.
    pub tolerance: Option<f64>,
    /// Closes the surface with walls and a flat base.
    pub solid: bool,
    /// The height of that base.
    pub base: Option<f64>,
    /// Closes it as a shell instead.
    pub thickness: Option<f64>,
    /// In place of the document's. Nets have none of their own.
    pub units: Option<Units>,
    /// Drawn in place of the plan view.
    pub plot: Option<Plot>,
    /// The step between contour lines.
    pub contours: Option<f64>,
    /// Written in place of the surface.
    pub control_triangles: bool,
    /// Of the control triangles. By default, the level that the document shows.
    pub level: Option<f64>,
}

pub(crate) fn default_tolerance(model: &Model) -> f64 {
    let [low, high] = model.extent();
    let tolerance: f64 = (high.z - low.z) / RANGE_PER_TOLERANCE;
    tolerance.max(LEAST_TOLERANCE * model.surface().scale).max(f64::MIN_POSITIVE)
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
        let format: Format = match Format::of(path) {
            Some(format) if format.has_role(Role::Export) => format,
            _ => return Err(not_an_export(path)),
        };
        self.check_solid(format)?;
        self.check_contours(format)?;
        if self.plot.is_some() && format != Format::Svg {
            return Err(only_for(Setting::Plot, [Format::Svg]));
        }
        Ok(format)
    }

    fn check_contours(&self, format: Format) -> Result<()> {
        let holds_contours: bool = format.has_role(Role::Contours);
        let Some(step) = self.contours else {
            if holds_contours {
                let cause = format!("a .{} file holds contours", format.ending());
                return Err(Error::new(ErrorKind::BadOption, cause).with_remedy(Remedy::GiveContourStep));
            }
            return Ok(());
        };
        if !holds_contours {
            return Err(only_for(Setting::Contours, Format::with_role(Role::Contours)));
        }
        ensure!(step > 0.0 && step.is_finite(), BadOption, "the step between contours must be a positive number");
        Ok(())
    }

    fn is_closed(&self) -> bool {
        self.solid || self.thickness.is_some()
    }

    fn check_solid(&self, format: Format) -> Result<()> {
        if self.is_closed() && !format.holds_solids() {
            let setting = if self.solid { Setting::Solid } else { Setting::Thickness };
            return Err(only_for(setting, Format::with_role(Role::Export).filter(|format| format.holds_solids())));
        }
        let is_in_range = |number: f64| number.abs() <= limits::MAGNITUDE;
        ensure!(self.base.is_none_or(is_in_range), BadOption, "the base must be a finite number");
        let is_thickness = |number: f64| number > 0.0 && is_in_range(number);
        ensure!(self.thickness.is_none_or(is_thickness), BadOption, "the thickness must be a positive, finite number");
        Ok(())
    }

    /// Works out a file in the format that the path's ending names.
    pub fn prepare<'a>(
        &self,
        model: &'a Model,
        view: &View,
        title: &'a str,
        path: &Path,
        progress: &Progress,
    ) -> Result<Prepared<'a>> {
        if self.control_triangles {
            return control_triangles::prepare(model, self.level.unwrap_or_else(|| model.level_shown_by(view)), path);
        }
        let row = self.checked_format(path)?.row();
        match row.written_from {
            WrittenFrom::Mesh(writer) => self.mesh(model, row.name, writer, progress),
            WrittenFrom::Faces => self.faces(model, title, progress),
            WrittenFrom::Contours(writer) => self.contour_lines(model, writer, path, progress),
            WrittenFrom::Patches => bv::prepare(model.height_field()?),
            WrittenFrom::Drawing => {
                let drawing: Svg = self.drawing(model, view, title, progress)?;
                Ok(Prepared::with_notes(Vec::new(), move |out| drawing.write(out)))
            }
            WrittenFrom::Document | WrittenFrom::Grid(_) | WrittenFrom::Image | WrittenFrom::Nothing => {
                Err(not_an_export(path))
            }
        }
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

    fn contour_lines(
        &self,
        model: &Model,
        writer: ContourWriter,
        path: &Path,
        progress: &Progress,
    ) -> Result<Prepared<'static>> {
        let surface: &Surface = model.height_field()?;
        let Some(step) = self.contours else { return Err(not_an_export(path)) };
        let tolerance: f64 = self.tolerance.unwrap_or_else(|| default_tolerance(model).min(step / STEP_PER_TOLERANCE));
        let contours = Contours { step, tolerance, crs: model.content().scattered().and_then(|data| data.crs.clone()) };
        contours.check(model.extent().map(|corner| corner.z))?;
        contours.prepare(surface, writer, progress)
    }

    fn faces<'a>(&self, model: &Model, title: &'a str, progress: &Progress) -> Result<Prepared<'a>> {
        let surface: &Surface = model.height_field()?;
        let part = Part::new(surface, self.units.or(model.units()), progress)?;
        let mut underside: Option<Underside> = None;
        if self.is_closed() {
            let [_, highest] = range_of_heights(&part.sheet.vertices);
            underside = Some(self.underside(surface, [part.sheet.lowest(), highest])?);
        }
        progress.stage("Writing", DONE_BEFORE_WRITING)?;
        part.prepare(underside, title)
    }

    fn mesh(
        &self,
        model: &Model,
        format_name: &str,
        writer: MeshWriter,
        progress: &Progress,
    ) -> Result<Prepared<'static>> {
        let surface: &Surface = model.height_field()?;
        let tolerance: f64 = self.tolerance.unwrap_or_else(|| default_tolerance(model));
        let mut mesh: FlatMesh = surface.flat_mesh(tolerance, progress)?;
        let heights: [f64; 2] = range_of_heights(&mesh.points);
        if self.is_closed() {
            mesh.close(self.underside(surface, heights)?)?;
        }
        let mut origin = DVec3::ZERO;
        if writer.is_single_precision {
            let [bottom, top] = range_of_heights(&mesh.points);
            // A level plate has no relief to keep, so its thickness says how finely it must be held.
            let is_plate: bool = !has_relief(surface, heights);
            let precision: f64 = if is_plate { tolerance.max((top - bottom) / RANGE_PER_TOLERANCE) } else { tolerance };
            origin = single_precision_origin(&mesh, precision, format_name)?;
            self.check_single_precision(heights.map(|z| z - origin.z), format_name)?;
        }
        let mut originals: Vec<u32> = Vec::new();
        if writer.has_points {
            originals = mesh.repeat_sharp_points();
        } else if self.is_closed() {
            mesh.weld_in_single_precision(origin)?;
        }
        let mut notes = vec![Note::new(format!(
            "{} triangles within {} of the surface",
            mesh.triangles.len(),
            rounded(tolerance, 3)
        ))];
        if writer.loses_origin && origin.z != 0.0 {
            notes.push(Note::new(format!(
                "{format_name} has only single precision, so {} was subtracted from z",
                Exact(origin.z)
            )));
        }
        if writer.loses_origin && (origin.x != 0.0 || origin.y != 0.0) {
            notes.push(Note::new(format!(
                "{format_name} has only single precision, so ({}, {}) was subtracted from x and y",
                Exact(origin.x),
                Exact(origin.y)
            )));
        }
        let mut reports: Vec<Report> = Vec::new();
        for &property in writer.verdicts {
            reports.push(surface.check_with(&Question::new(property), progress)?);
        }
        progress.stage("Writing", DONE_BEFORE_WRITING)?;
        let units: Option<Units> = self.units.or(model.units());
        Ok(Prepared::with_notes(notes, move |out| {
            (writer.write)(&MeshContents { mesh: &mesh, originals: &originals, origin, units, reports: &reports }, out)
        }))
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
    let cause = format!("{}: export writes {endings}", path.display());
    Error::new(ErrorKind::BadOption, cause).with_remedy(Remedy::WriteGridOrImage)
}

/// The refusal of a setting that the format has no use for.
fn only_for(setting: Setting, formats: impl IntoIterator<Item = Format>) -> Error {
    Error::new(ErrorKind::BadOption, "").naming(setting, format!(" is for {} files", formats::alternatives(formats)))
}
