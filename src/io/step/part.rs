//! A surface made ready for a CAD program: what such a program cannot hold is refused here.

use glam::DVec2;

use super::entities::Entities;
use super::{body, product};
use crate::core::base::choice::Choice;
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::limits;
use crate::core::base::note::Note;
use crate::core::base::number::{Exact, rounded};
use crate::core::base::progress::Progress;
use crate::core::surface::Surface;
use crate::core::surface::sheet::{Sheet, place};
use crate::core::surface::solid::{Underside, pinched};
use crate::document::units::Units;
use crate::io::interface::Prepared;

/// In millimetres: the coarsest of the distances within which the usual CAD kernels take two points for one.
const CAD_TOLERANCE: f64 = 1e-5;
/// In millimetres: the usual kernels work within about a kilometre of zero.
const CAD_REACH: f64 = 1e6;
/// The tolerance is at least this share of the largest coordinate, which is some hundreds of roundings.
const LEAST_RELATIVE_TOLERANCE: f64 = 1e-13;
/// A solid is at least this many tolerances thick, so that its top and its underside stay apart.
const TOLERANCES_IN_THICKNESS: f64 = 10.0;

pub(crate) struct Part {
    pub sheet: Sheet,
    /// Millimetres are written if there are none.
    units: Option<Units>,
    /// In those units.
    tolerance: f64,
    /// What is subtracted from the user's coordinates.
    origin: DVec2,
    /// What is added to the mesh's.
    shift: DVec2,
}

impl Part {
    pub fn new(surface: &Surface, units: Option<Units>, progress: &Progress) -> Result<Self> {
        let millimetres: f64 = units.map_or(1.0, Units::in_millimetres);
        let bounds = surface.bounds();
        let farthest_from = |origin: DVec2| (bounds.min - origin).abs().max((bounds.max - origin).abs()).max_element();
        let mesh_origin: DVec2 = surface.mesh().frame.to_user(DVec2::ZERO);
        let is_far: bool = farthest_from(DVec2::ZERO) * millimetres > CAD_REACH;
        let origin: DVec2 = if is_far { mesh_origin } else { DVec2::ZERO };

        let largest: f64 = farthest_from(origin).max(surface.scale);
        let tolerance: f64 = (CAD_TOLERANCE / millimetres).max(LEAST_RELATIVE_TOLERANCE * largest);
        let sheet: Sheet = surface.sheet(tolerance, progress)?;
        let degree: usize = sheet.faces.iter().map(|face| face.net.degree).max().unwrap_or(0);
        ensure!(
            degree <= limits::FACE_DEGREE,
            TooLarge,
            "a piece has degree {degree}, and the limit for exact faces is {}; export a mesh",
            limits::FACE_DEGREE
        );
        Ok(Self { sheet, units, tolerance, origin, shift: mesh_origin - origin })
    }

    /// A sheet, or with an underside a solid.
    pub fn prepare(self, underside: Option<Underside>, name: &str) -> Result<Prepared<'_>> {
        if let Some(underside) = underside {
            self.check_solid(underside)?;
        }
        let description = format!("Drape, origin {} {}", Exact(self.origin.x), Exact(self.origin.y));
        Ok(Prepared::new(move |out| {
            product::write_header(out, name, &description)?;
            let mut entities = Entities::new(out);
            let context = product::context(&mut entities, self.written_units(), self.tolerance)?;
            let shells = body::write(&mut entities, &self.sheet, self.shift.extend(0.0), underside)?;
            let face_count: usize = shells.iter().map(Vec::len).sum();
            let shape = product::shape(&mut entities, &shells, underside.is_some(), context)?;
            product::define(&mut entities, name, shape)?;
            product::write_footer(out)?;
            Ok(self.notes(face_count, if underside.is_some() { "solid" } else { "sheet" }))
        }))
    }

    fn written_units(&self) -> Units {
        self.units.unwrap_or(Units::Millimetres)
    }

    fn check_solid(&self, underside: Underside) -> Result<()> {
        if let Some(seam) = self.sheet.open_seam {
            let message = format!(
                "the pieces at {} do not meet edge to edge, so they close no solid; export a sheet",
                place(seam)
            );
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        if let Some(point) = self.sheet.pinch() {
            return Err(pinched(point + self.shift + self.origin));
        }
        let least: f64 = TOLERANCES_IN_THICKNESS * self.tolerance;
        match underside {
            Underside::Base(height) => {
                ensure!(
                    self.sheet.is_above(height + least),
                    BadOption,
                    "the base must lie more than {} under the surface's lowest point, {}",
                    rounded(least, 2),
                    Exact(self.sheet.lowest())
                );
            }
            Underside::Lowered(thickness) => {
                ensure!(
                    thickness >= least,
                    BadOption,
                    "CAD programs need a thickness of {} or more",
                    rounded(least, 2)
                );
            }
        }
        Ok(())
    }

    fn notes(&self, face_count: usize, body: &str) -> Vec<Note> {
        let bodies: String = match self.sheet.parts.len() {
            1 => format!("one {body}"),
            count => format!("{count} separate {body}s"),
        };
        let faces = if face_count == 1 { "face" } else { "faces" };
        let units: String = self.written_units().description().to_lowercase();
        let mut notes = vec![Note::new(format!("{face_count} exact {faces} in {bodies}, in {units}"))];
        if self.units.is_none() {
            notes.push(Note::new("the document has no units, so its numbers were taken as millimetres"));
        }
        if self.origin != DVec2::ZERO {
            let [x, y] = self.origin.to_array().map(Exact);
            notes.push(Note::new(format!("CAD programs work near zero, so ({x}, {y}) was subtracted from x and y")));
        }
        if self.sheet.left_out > 0 {
            notes.push(Note::new(format!(
                "pieces narrower than the tolerance, {}, were left out ({} in all), and their neighbours joined",
                rounded(self.tolerance, 2),
                self.sheet.left_out
            )));
        }
        if let Some(seam) = self.sheet.open_seam {
            notes.push(Note::new(format!(
                "some pieces do not meet edge to edge and are not joined, as at {}",
                place(seam)
            )));
        }
        notes
    }
}
