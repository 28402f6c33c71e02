//! Everything that `drape export` and the File menu write, but for grids and images.

use std::path::Path;

use glam::DVec3;

use super::formats::{self, Format, Role, WrittenFrom};
use super::mesh::{MeshContents, MeshWriter, single_precision_origin};
use super::svg::Svg;
use super::{atomic, bv, control_triangles, plan_map, svg_charts};
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::number::{Exact, rounded};
use crate::core::base::progress::Progress;
use crate::core::surface::Surface;
use crate::core::surface::flat_mesh::FlatMesh;
use crate::core::verdict::{Question, Report};
use crate::document::view::{Plot, View};
use crate::model::Model;
use crate::scene::charts;
use crate::scene::theme::Theme;

/// The default tolerance is the range of z over this, which the eye cannot tell from the surface.
const RANGE_PER_TOLERANCE: f64 = 1000.0;
/// As a share of the surface's scale: a finer tolerance would chase rounding on a level surface.
const LEAST_TOLERANCE: f64 = 1e-9;
/// As a share of the surface's scale: a smaller range of z is too thin to size a solid's base by.
const LEAST_RELIEF: f64 = 1e-6;
/// A solid's base is this many times thinner than its relief: sturdy, without wasting material.
const RELIEF_PER_BASE: f64 = 10.0;
/// The share of an export that is done when writing begins. Meshing takes most of the time.
const DONE_BEFORE_WRITING: f32 = 0.95;

#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
pub(crate) struct ExportOptions {
    /// How far a mesh may lie above or below the surface, in the units of z [default: a thousandth of their range]
    #[arg(long, value_name = "DZ", allow_hyphen_values = true)]
    pub tolerance: Option<f64>,
    /// Close an .stl mesh with walls and a flat base, for printing
    #[arg(long)]
    pub solid: bool,
    /// The height of the solid's base [default: a tenth of the range under the lowest point]
    #[arg(long, value_name = "Z", requires = "solid", allow_hyphen_values = true)]
    pub base: Option<f64>,
    /// Draw this plot into the .svg file, in place of the plan view
    #[arg(long)]
    pub plot: Option<Plot>,
    /// Write a Powell-Sabin spline's control triangles, as .obj or .csv, in place of the surface
    #[arg(long, conflicts_with_all = ["tolerance", "solid", "plot"])]
    pub control_triangles: bool,
    /// Their level of subdivision; 0.5 is one √3 step [default: the level that the document shows]
    #[arg(long, value_name = "L", allow_hyphen_values = true)]
    pub level: Option<f64>,
}

pub(crate) fn default_tolerance(model: &Model) -> f64 {
    let [low, high] = model.extent();
    let tolerance: f64 = (high.z - low.z) / RANGE_PER_TOLERANCE;
    tolerance.max(LEAST_TOLERANCE * model.surface.scale).max(f64::MIN_POSITIVE)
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
        let for_solids = Format::with_role(Role::Mesh).filter(|format| format.holds_solids());
        ensure!(
            !self.solid || format.holds_solids(),
            BadOption,
            "--solid is for {} files",
            formats::alternatives(for_solids)
        );
        ensure!(
            self.plot.is_none() || format == Format::Svg,
            BadOption,
            "--plot is for .{} files",
            Format::Svg.ending()
        );
        Ok(format)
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
        if model.content.dimension() == 1 {
            return Ok(svg_charts::draw(charts::curve(model, Theme::default()).as_slice(), title));
        }
        plan_map::draw(model, view, title, progress)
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
        let mut notes =
            vec![format!("{} triangles within {} of the surface", mesh.triangles.len(), rounded(tolerance, 3))];
        if self.solid {
            let base: f64 = self.base_height(surface, &mesh)?;
            mesh.close(base);
        }
        let origin: DVec3 = single_precision_origin(&mesh);
        if writer.loses_origin && origin != DVec3::ZERO {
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
        let contents = MeshContents { mesh: &mesh, origin, reports: &reports };
        atomic::write(path, |out| (writer.write)(&contents, out))?;
        Ok(notes)
    }

    /// The height of a solid's base, which must lie under the whole mesh.
    fn base_height(&self, surface: &Surface, mesh: &FlatMesh) -> Result<f64> {
        let mut lowest = f64::INFINITY;
        let mut highest = f64::NEG_INFINITY;
        for point in &mesh.points {
            lowest = lowest.min(point.z);
            highest = highest.max(point.z);
        }
        let has_relief = highest - lowest > LEAST_RELIEF * surface.scale;
        let size: f64 = if has_relief { highest - lowest } else { surface.bounds().size().min_element() };
        let base: f64 = self.base.unwrap_or(lowest - size / RELIEF_PER_BASE);
        ensure!(
            base < lowest && base.is_finite(),
            BadOption,
            "the base must lie under the surface's lowest point, {}",
            Exact(lowest)
        );
        Ok(base)
    }
}

fn not_an_export(path: &Path) -> Error {
    let endings: String = formats::endings(Role::Export).replace(' ', ", ");
    let cause = format!("{}: export writes {endings}; eval writes grids, and render writes images", path.display());
    Error::new(ErrorKind::BadOption, cause)
}
