//! What a drawing's figures mean as data, and as lines.

use glam::DVec2;

use super::census;
use super::figures::{Figure, Kind, figures};
use crate::core::base::error::{Error, ErrorKind, Remedy, Result, ensure};
use crate::core::base::note::Note;
use crate::core::data::sites::Site;
use crate::core::mesh::SiteId;
use crate::core::mesh::domain::{Curve, Domain};
use crate::document::units::Units;
use crate::io::interface::{Input, Points};
use crate::io::polygon;
use crate::io::shapes::{Shape, Tally, Wanted};

/// Every point of a figure with heights is a site, and 3D polylines are creases. Faces alone keep their triangles.
pub(in crate::io) fn read_points(input: &Input<'_>, notes: &mut Vec<Note>) -> Result<Points> {
    let columns = input.columns;
    let is_chosen: bool = columns.x.is_some() || columns.y.is_some() || columns.z.is_some();
    ensure!(!is_chosen, BadOption, "a drawing has its own x, y and z, and no columns to choose");
    let mut passed_over = Tally::default();
    let figures: Vec<Figure> = with_heights(figures(input.text, &mut passed_over, notes)?, &mut passed_over);
    let passed_over: Option<Note> = passed_over.note("passed over");
    if figures.is_empty() {
        let found: String = passed_over.map_or("it is empty".to_owned(), |note| note.to_string());
        let cause = format!("the drawing has no points, lines or faces off z = 0 ({found})");
        let error = Error::new(ErrorKind::Malformed, cause);
        return Err(error.with_remedy(Remedy::ExplodeBlocks).with_remedy(Remedy::UseAsBoundary));
    }

    let mut sites: Vec<Site> = Vec::new();
    let mut domain = Domain::default();
    let mut triangles: Vec<[SiteId; 3]> = Vec::new();
    let mut taken = Tally::default();
    for Figure { kind, shape } in &figures {
        let first: usize = sites.len();
        shape.add_sites_to(&mut sites)?;
        let mut own: Vec<SiteId> = (first..sites.len()).map(SiteId::new).collect();
        if *kind == Kind::Face && shape.is_ring() {
            let plan: Vec<DVec2> = own.iter().map(|&site| sites[site].position()).collect();
            let parts = polygon::triangles(&plan).map_err(|cause| shape.place.fault(cause))?;
            triangles.extend(parts.into_iter().map(|corners| corners.map(|corner| own[corner])));
        } else if *kind == Kind::Breakline && !shape.is_point() {
            if shape.is_ring() {
                own.push(own[0]);
            }
            domain.sketch.curves.push(Curve::straight_crease(own));
        }
        taken.add(&if shape.has_heights { kind.plural().to_owned() } else { format!("{} at z = 0", kind.plural()) });
    }
    notes.extend(taken.note("the sites come from"));
    notes.extend(passed_over);
    if !triangles.is_empty() && figures.iter().all(|figure| figure.kind == Kind::Face) {
        domain.triangles = Some(triangles.into());
    } else if !triangles.is_empty() {
        notes.push(Note::new("the faces' corners were triangulated afresh, with the drawing's other points"));
    }
    Ok(Points { sites, domain, units: units(input.text, notes), ..Points::default() })
}

/// The unit that the drawing states. Templates state one too, rightly or not, so a note says it.
fn units(text: &str, notes: &mut Vec<Note>) -> Option<Units> {
    let (name, units): (&str, Option<Units>) = match census::unit_code(text)? {
        0 => return None,
        1 => ("inches", Some(Units::Inches)),
        2 | 21 => ("feet", None),
        4 => ("millimetres", Some(Units::Millimetres)),
        5 => ("centimetres", Some(Units::Centimetres)),
        6 => ("metres", Some(Units::Metres)),
        7 => ("kilometres", None),
        _ => ("an unusual unit", None),
    };
    let outcome: &str =
        if units.is_some() { "" } else { ", which exports cannot state; the numbers are kept as they are" };
    notes.push(Note::new(format!("the drawing says that it is in {name}{outcome}")));
    units
}

/// Frames and symbols lie at z = 0. A point, a face or a 3D polyline there is data only if others of its kind do not.
fn with_heights(mut figures: Vec<Figure>, passed_over: &mut Tally) -> Vec<Figure> {
    let mut kinds_of_data = vec![Kind::Point, Kind::Face, Kind::Breakline];
    kinds_of_data.retain(|&kind| figures.iter().any(|figure| figure.kind == kind && figure.shape.has_heights));
    for flat in figures.extract_if(.., |figure| !figure.shape.has_heights && !kinds_of_data.contains(&figure.kind)) {
        passed_over.add(&format!("{} at z = 0", flat.kind.plural()));
    }
    figures
}

pub(in crate::io) fn read_shapes(text: &str, _: Wanted, notes: &mut Vec<Note>) -> Result<Vec<Shape>> {
    let mut passed_over = Tally::default();
    let mut shapes: Vec<Shape> = Vec::new();
    for figure in figures(text, &mut passed_over, notes)? {
        if figure.kind == Kind::Face {
            passed_over.add("faces");
        } else {
            shapes.push(figure.shape);
        }
    }
    notes.extend(passed_over.note("passed over"));
    Ok(shapes)
}
