//! Contour lines at the multiples of a step, written as GeoJSON or DXF.

use std::io::{self, Write};

use geojson::{Feature, Geometry};
use glam::DVec2;
use serde_json::Value;

use super::interface::Prepared;
use crate::core::base::error::{Result, ensure};
use crate::core::base::geometry::height_range;
use crate::core::base::limits;
use crate::core::base::note::Note;
use crate::core::base::number::{Exact, rounded};
use crate::core::base::progress::Progress;
use crate::core::surface::Surface;
use crate::core::surface::flat_mesh::FlatMesh;

/// The lines are cut from a mesh that is within this share of the tolerance, which leaves room for its sampling.
const MESH_SHARE: f64 = 0.5;
/// A level has this many decimals in scientific form, so that three steps of 0.1 make 0.3.
const LEVEL_DECIMALS: usize = 14;

pub(crate) struct Contour {
    z: f64,
    /// A closed line ends with its first point.
    points: Vec<DVec2>,
}

/// Is also given the data's coordinate system, as GeoJSON names it.
pub(crate) type ContourWriter = fn(&[Contour], Option<&Value>, &mut dyn Write) -> io::Result<()>;

/// What to draw.
pub(super) struct Contours {
    pub step: f64,
    /// How far the surface may lie above or below a line.
    pub tolerance: f64,
    pub crs: Option<Box<Value>>,
}

impl Contours {
    /// Refuses a step that is too fine for this range of heights.
    pub fn check(&self, [lowest, highest]: [f64; 2]) -> Result<()> {
        let least_step: f64 = (highest - lowest) / limits::CONTOUR_LEVELS as f64;
        ensure!(
            self.step >= least_step,
            TooLarge,
            "there would be over the limit of {} levels; choose a step over {}",
            limits::CONTOUR_LEVELS,
            rounded(least_step, 3)
        );
        Ok(())
    }

    pub fn prepare(&self, surface: &Surface, write: ContourWriter, progress: &Progress) -> Result<Prepared<'static>> {
        let mesh: FlatMesh = surface.flat_mesh(MESH_SHARE * self.tolerance, progress)?;
        let range: [f64; 2] = height_range(mesh.points.iter().map(|point| point.z));
        self.check(range)?;
        let levels: Vec<f64> = self.levels(range);
        let mut contours: Vec<Contour> = Vec::new();
        for (index, &z) in levels.iter().enumerate() {
            progress.stage("Contouring", index as f32 / levels.len() as f32)?;
            for mut points in mesh.contour(z) {
                // A line through a vertex of the mesh reaches it along several edges.
                points.dedup();
                if points.len() > 1 {
                    contours.push(Contour { z, points });
                }
            }
        }
        let crs: Option<Box<Value>> = self.crs.clone();
        Ok(Prepared::with_notes(vec![self.note(&contours, range)], move |out| write(&contours, crs.as_deref(), out)))
    }

    fn note(&self, contours: &[Contour], range: [f64; 2]) -> Note {
        let ([first, ..], [.., last]) = (contours, contours) else {
            let [lowest, highest] = range.map(|z| rounded(z, 6));
            return Note::new(format!("there are no contours: z runs only from {lowest} to {highest}"));
        };
        Note::new(format!(
            "{} lines at levels from {} to {}, each within {} of its level",
            contours.len(),
            Exact(first.z),
            Exact(last.z),
            rounded(self.tolerance, 3)
        ))
    }

    fn levels(&self, [lowest, highest]: [f64; 2]) -> Vec<f64> {
        let first: f64 = (lowest / self.step).floor();
        let mut levels: Vec<f64> = Vec::new();
        for steps in 0..=limits::CONTOUR_LEVELS + 1 {
            let level: f64 = (first + steps as f64) * self.step;
            let level: f64 = format!("{level:.LEVEL_DECIMALS$e}").parse().unwrap_or(level);
            if (lowest..=highest).contains(&level) {
                // Adding zero turns -0 into 0.
                levels.push(level + 0.0);
            }
        }
        levels.dedup();
        levels
    }
}

/// A feature to a line of text.
pub(super) fn write_geo_json(contours: &[Contour], crs: Option<&Value>, out: &mut dyn Write) -> io::Result<()> {
    write!(out, r#"{{"type":"FeatureCollection","#)?;
    if let Some(crs) = crs {
        write!(out, r#""crs":{crs},"#)?;
    }
    write!(out, r#""features":["#)?;
    for (index, contour) in contours.iter().enumerate() {
        let mut feature = Feature::from(Geometry::new_line_string(contour.points.iter().map(DVec2::to_array)));
        feature.set_property("z", contour.z);
        writeln!(out, "{}", if index == 0 { "" } else { "," })?;
        serde_json::to_writer(&mut *out, &feature)?;
    }
    writeln!(out, "\n]}}")
}

/// Plane polylines at their elevations, in the form of Release 12, which every CAD program reads.
pub(super) fn write_dxf(contours: &[Contour], _crs: Option<&Value>, out: &mut dyn Write) -> io::Result<()> {
    const LAYER: &str = "8\nCONTOURS";
    writeln!(out, "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n0\nENDSEC\n0\nSECTION\n2\nENTITIES")?;
    for Contour { z, points } in contours {
        let z = Exact(*z);
        let is_closed: bool = points.len() > 3 && points.first() == points.last();
        writeln!(out, "0\nPOLYLINE\n{LAYER}\n66\n1\n10\n0\n20\n0\n30\n{z}\n70\n{}", u8::from(is_closed))?;
        for point in &points[..points.len() - usize::from(is_closed)] {
            writeln!(out, "0\nVERTEX\n{LAYER}\n10\n{}\n20\n{}\n30\n{z}", Exact(point.x), Exact(point.y))?;
        }
        writeln!(out, "0\nSEQEND\n{LAYER}")?;
    }
    writeln!(out, "0\nENDSEC\n0\nEOF")
}
