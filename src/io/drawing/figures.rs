//! The shapes of a drawing's entities, in world coordinates. Arcs become chains of chords.

use std::f64::consts::TAU;

use dxf::entities::{Entity, EntityType, Polyline, Vertex};
use dxf::{Point, Vector};
use glam::{DMat3, DVec2, DVec3};

use super::census;
use crate::core::base::error::Result;
use crate::core::base::note::Note;
use crate::io::shapes::{Place, Shape, Tally};

/// A chord spans at most this angle, and then lies within a thousandth of the radius from its arc.
const CHORD_DEGREES: f64 = 5.0;
/// The format's own threshold: a normal this near the z axis takes its x axis from the world's y.
const NEAR_VERTICAL: f64 = 1.0 / 64.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Point,
    /// A line, an arc or a plane polyline, such as a contour.
    Line,
    /// A 3D polyline.
    Breakline,
    Face,
}

impl Kind {
    pub fn plural(self) -> &'static str {
        match self {
            Self::Point => "points",
            Self::Line => "lines",
            Self::Breakline => "3D polylines",
            Self::Face => "faces",
        }
    }
}

pub(super) struct Figure {
    pub kind: Kind,
    pub shape: Shape,
}

/// A corner of a plane polyline. The bulge is the tangent of a quarter of the angle of the arc that leaves it.
struct Corner {
    point: DVec2,
    bulge: f64,
}

#[derive(Default)]
struct Collector {
    figures: Vec<Figure>,
    arcs: usize,
}

pub(super) fn figures(text: &str, passed_over: &mut Tally, notes: &mut Vec<Note>) -> Result<Vec<Figure>> {
    let mut collector = Collector::default();
    for (line, entity) in census::entities(text, passed_over)? {
        if entity.common.is_in_paper_space {
            passed_over.add("entities in paper space");
            continue;
        }
        let count_before: usize = collector.figures.len();
        collector.add_entity(Place::Line(line), &entity)?;
        if collector.figures.len() == count_before {
            passed_over.add("empty polylines");
        }
    }
    if collector.arcs > 0 {
        notes.push(Note::new(format!("{} arcs were cut into chords of at most {CHORD_DEGREES}°", collector.arcs)));
    }
    Ok(collector.figures)
}

impl Collector {
    fn add(&mut self, kind: Kind, place: Place, points: Vec<DVec3>) -> Result<()> {
        if !points.is_empty() {
            let mut shape = Shape::new(place, points, true)?;
            // A drawing always has z, and it is zero in a flat one.
            shape.has_heights = shape.leaves_zero();
            self.figures.push(Figure { kind, shape });
        }
        Ok(())
    }

    fn add_entity(&mut self, place: Place, entity: &Entity) -> Result<()> {
        match &entity.specific {
            EntityType::ModelPoint(point) => self.add(Kind::Point, place, vec![vector(&point.location)]),
            EntityType::Line(line) => self.add(Kind::Line, place, vec![vector(&line.p1), vector(&line.p2)]),
            EntityType::Face3D(face) => {
                let corners = [&face.first_corner, &face.second_corner, &face.third_corner, &face.fourth_corner];
                self.add(Kind::Face, place, closed(corners.map(vector).to_vec()))
            }
            EntityType::Circle(circle) => {
                let mut points = self.arc(vector(&circle.center), circle.radius, 0.0, TAU, &circle.normal);
                points.pop();
                self.add(Kind::Line, place, closed(points))
            }
            EntityType::Arc(arc) => {
                let sweep: f64 = (arc.end_angle - arc.start_angle).to_radians().rem_euclid(TAU);
                let sweep: f64 = if sweep == 0.0 { TAU } else { sweep };
                let points =
                    self.arc(vector(&arc.center), arc.radius, arc.start_angle.to_radians(), sweep, &arc.normal);
                self.add(Kind::Line, place, points)
            }
            EntityType::LwPolyline(line) => {
                let corners: Vec<Corner> =
                    line.vertices.iter().map(|at| Corner { point: DVec2::new(at.x, at.y), bulge: at.bulge }).collect();
                let plan: Vec<DVec2> = self.follow(&corners, line.is_closed());
                self.add(Kind::Line, place, in_world(&plan, entity.common.elevation, &line.extrusion_direction))
            }
            EntityType::Polyline(line) => self.add_polyline(place, line, entity.common.elevation),
            // The census lets no other kind through.
            _ => Ok(()),
        }
    }

    fn add_polyline(&mut self, place: Place, line: &Polyline, old_style_elevation: f64) -> Result<()> {
        let vertices: Vec<&Vertex> = line.vertices().filter(|vertex| lies_on_its_polyline(vertex)).collect();
        let points: Vec<DVec3> = vertices.iter().map(|vertex| vector(&vertex.location)).collect();
        let Some(&first) = points.first() else { return Ok(()) };
        let faces: Vec<&Vertex> = line.vertices().filter(|vertex| is_face_record(vertex)).collect();
        if line.is_polyface_mesh() && !faces.is_empty() {
            for face in faces {
                self.add(Kind::Face, place, corners_of(face, &points, place)?)?;
            }
            return Ok(());
        }
        if line.is_polyface_mesh() || line.is_3d_polygon_mesh() {
            for point in points {
                self.add(Kind::Point, place, vec![point])?;
            }
            return Ok(());
        }
        // Some programs leave out the flag of a 3D polyline.
        if line.is_3d_polyline() || points.iter().any(|point| point.z != first.z) {
            return self.add(Kind::Breakline, place, if line.is_closed() { closed(points) } else { points });
        }
        let corners: Vec<Corner> =
            vertices.iter().map(|at| Corner { point: vector(&at.location).truncate(), bulge: at.bulge }).collect();
        let plan: Vec<DVec2> = self.follow(&corners, line.is_closed());
        let elevation: f64 =
            [line.location.z, first.z, old_style_elevation].into_iter().find(|&z| z != 0.0).unwrap_or(0.0);
        self.add(Kind::Line, place, in_world(&plan, elevation, &line.normal))
    }

    /// The corners, and points on the arcs between them.
    fn follow(&mut self, corners: &[Corner], is_closed: bool) -> Vec<DVec2> {
        let mut points: Vec<DVec2> = Vec::new();
        for (index, corner) in corners.iter().enumerate() {
            points.push(corner.point);
            let is_last: bool = index + 1 == corners.len();
            if is_last && !is_closed {
                break;
            }
            let end: DVec2 = corners[(index + 1) % corners.len()].point;
            if corner.bulge != 0.0 && end != corner.point {
                self.arcs += 1;
                points.extend(within_bulge(corner, end));
            }
            if is_last {
                points.push(end);
            }
        }
        points
    }

    /// Anticlockwise from the angle `start`, with both ends.
    fn arc(&mut self, centre: DVec3, radius: f64, start: f64, sweep: f64, normal: &Vector) -> Vec<DVec3> {
        self.arcs += 1;
        let chords: usize = chord_count(sweep);
        let point =
            |step: usize| centre.truncate() + radius * DVec2::from_angle(start + sweep * step as f64 / chords as f64);
        let plan: Vec<DVec2> = (0..=chords).map(point).collect();
        in_world(&plan, centre.z, normal)
    }
}

/// Neither a spline's control point nor the record of a mesh's face.
fn lies_on_its_polyline(vertex: &Vertex) -> bool {
    !is_face_record(vertex) && !vertex.is_spline_frame_control_point()
}

fn is_face_record(vertex: &Vertex) -> bool {
    vertex.is_polyface_mesh_vertex() && !vertex.is_3d_polygon_mesh()
}

/// A face of a polyface mesh as a ring. It numbers the mesh's `points` from 1, and a minus sign only hides an edge.
fn corners_of(face: &Vertex, points: &[DVec3], place: Place) -> Result<Vec<DVec3>> {
    let numbers = [
        face.polyface_mesh_vertex_index1,
        face.polyface_mesh_vertex_index2,
        face.polyface_mesh_vertex_index3,
        face.polyface_mesh_vertex_index4,
    ];
    let mut corners: Vec<DVec3> = Vec::new();
    for number in numbers.into_iter().filter(|&number| number != 0).map(i32::unsigned_abs) {
        let Some(&corner) = points.get(number as usize - 1) else {
            return Err(place.fault(format!("a face names vertex {number}, and this mesh has {}", points.len())));
        };
        corners.push(corner);
    }
    Ok(if corners.is_empty() { corners } else { closed(corners) })
}

fn chord_count(sweep: f64) -> usize {
    ((sweep.abs().to_degrees() / CHORD_DEGREES).ceil() as usize).max(1)
}

/// The points of an arc, without its ends.
fn within_bulge(start: &Corner, end: DVec2) -> impl Iterator<Item = DVec2> {
    let sweep: f64 = 4.0 * start.bulge.atan();
    let chord: DVec2 = end - start.point;
    let from_centre: DVec2 = -0.5 * (chord + chord.perp() / (sweep / 2.0).tan());
    let chords: usize = chord_count(sweep);
    (1..chords).map(move |step| {
        start.point - from_centre + DVec2::from_angle(sweep * step as f64 / chords as f64).rotate(from_centre)
    })
}

/// A plane entity has coordinates of its own, which follow from its normal by the format's "arbitrary axis" rule.
fn in_world(plan: &[DVec2], elevation: f64, normal: &Vector) -> Vec<DVec3> {
    let up: DVec3 = DVec3::new(normal.x, normal.y, normal.z).normalize_or(DVec3::Z);
    let reference: DVec3 = if up.truncate().abs().max_element() < NEAR_VERTICAL { DVec3::Y } else { DVec3::Z };
    let across: DVec3 = reference.cross(up).normalize();
    let axes = DMat3::from_cols(across, up.cross(across), up);
    plan.iter().map(|point| axes * point.extend(elevation)).collect()
}

fn closed(mut points: Vec<DVec3>) -> Vec<DVec3> {
    points.push(points[0]);
    points
}

fn vector(point: &Point) -> DVec3 {
    DVec3::new(point.x, point.y, point.z)
}
