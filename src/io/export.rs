//! Everything that `drape export` and the File menu write, but for images.

use std::path::Path;

use super::mesh::{glb, obj, ply, single_precision_origin, stl, vtu};
use super::plan_map;
use super::svg::Svg;
use super::{atomic, bv, extension};
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::number::{Exact, rounded};
use crate::core::base::progress::Progress;
use crate::core::verdict::{Property, Question};
use crate::document::view::{Plot, View};
use crate::model::Model;
use crate::scene::charts;
use crate::scene::theme::Theme;

pub(crate) const ENDINGS: [&str; 7] = ["obj", "ply", "stl", "glb", "vtu", "bv", "svg"];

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
}

pub(crate) fn default_tolerance(model: &Model) -> f64 {
    let [low, high] = model.extent();
    ((high.z - low.z) / 1000.0).max(1e-9 * model.surface.scale).max(f64::MIN_POSITIVE)
}

impl ExportOptions {
    /// Refuses what cannot be written, before any work is done.
    pub fn check(&self, path: &Path) -> Result<()> {
        let ending = extension(path);
        ensure!(
            ENDINGS.contains(&ending.as_str()),
            BadOption,
            "{}: export writes .{}; eval writes grids, and render writes images",
            path.display(),
            ENDINGS.join(", .")
        );
        ensure!(!self.solid || ending == "stl", BadOption, "--solid is for .stl files");
        ensure!(self.plot.is_none() || ending == "svg", BadOption, "--plot is for .svg files");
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
        self.check(path)?;
        match (extension(path).as_str(), self.plot) {
            ("bv", _) => bv::save(model.height_field()?, path)?,
            ("svg", Some(plot)) => {
                Svg::of_charts(&charts::of(plot, model, view, Theme::default(), progress)?, title).save(path)?
            }
            ("svg", None) if model.content.dimension() == 1 => {
                Svg::of_charts(charts::curve(model, Theme::default()).as_slice(), title).save(path)?
            }
            ("svg", None) => plan_map::map(model, view, title, progress)?.save(path)?,
            (ending, _) => return self.write_mesh(model, ending, path, progress),
        }
        Ok(Vec::new())
    }

    fn write_mesh(&self, model: &Model, ending: &str, path: &Path, progress: &Progress) -> Result<Vec<String>> {
        let (surface, tolerance) = (model.height_field()?, self.tolerance.unwrap_or_else(|| default_tolerance(model)));
        let mut facets = surface.flat_mesh(tolerance, progress)?;
        let mut notes =
            vec![format!("{} triangles within {} of the surface", facets.triangles.len(), rounded(tolerance, 3))];
        if self.solid {
            let (lowest, highest) = facets
                .points
                .iter()
                .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), point| (low.min(point.z), high.max(point.z)));
            let thickness = if highest - lowest > 1e-6 * surface.scale {
                highest - lowest
            } else {
                surface.bounds().size().min_element()
            } / 10.0;
            let base = self.base.unwrap_or(lowest - thickness);
            if !(base < lowest && base.is_finite()) {
                return Err(Error::new(
                    ErrorKind::BadOption,
                    format!("the base must lie under the surface's lowest point, {}", Exact(lowest)),
                ));
            }
            facets.close(base);
        }
        let origin = single_precision_origin(&facets);
        if ending == "stl" && origin != glam::DVec3::ZERO {
            notes.push(format!(
                "STL has only single precision, so ({}, {}) was subtracted from x and y",
                Exact(origin.x),
                Exact(origin.y)
            ));
        }
        let properties = [Property::Positive, Property::Convex].into_iter().filter(|_| ending == "vtu");
        let reports = properties
            .map(|property| surface.check_with(&Question::new(property), progress))
            .collect::<Result<Vec<_>>>()?;
        progress.stage("Writing", 0.95)?;
        atomic::write(path, |out| match ending {
            "obj" => obj::write(&facets, out),
            "ply" => ply::write(&facets, out),
            "stl" => stl::write(&facets, origin, out),
            "glb" => glb::write(&facets, origin, out),
            _ => vtu::write(&facets, &reports, out),
        })?;
        Ok(notes)
    }
}
