//! BezierView's text format, for triangles over the plane: `3 d`, then the control points as `x y z`.

use glam::DVec3;

use super::interface::Prepared;
use super::words::Words;
use crate::core::base::error::{Error, Result};
use crate::core::base::geometry::{Bounds, Triangle};
use crate::core::base::limits;
use crate::core::base::number::Exact;
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::bezier::{Net, abscissa, index, indices};
use crate::core::surface::Surface;

/// The format's code for a polynomial triangle.
const TRIANGLE_KIND: usize = 3;
/// As a share of the longest edge: how far a control point may stand from its place. Files often hold only a few digits.
const PLAN_TOLERANCE: f64 = 1e-3;
/// Begins a line that names and colours the patches after it.
const GROUP_KEYWORD: &str = "group";

struct ControlPoint {
    position: DVec3,
    line: usize,
}

pub(super) fn read(text: &str) -> Result<Vec<BezierSimplex>> {
    let mut words = Words::skipping(text, begins_group);
    let mut patches = Vec::new();
    while words.peek().is_some() {
        patches.push(read_patch(&mut words, patches.len() + 1)?);
    }
    Ok(patches)
}

fn begins_group(line: &str) -> bool {
    line.get(..GROUP_KEYWORD.len()).is_some_and(|start| start.eq_ignore_ascii_case(GROUP_KEYWORD))
}

/// `number` counts the patches from 1.
fn read_patch(words: &mut Words<'_>, number: usize) -> Result<BezierSimplex> {
    let kind: usize = words.count("the kind of patch")?;
    let line: usize = words.line();
    if kind != TRIANGLE_KIND {
        let cause = format!("patch kind {kind} is not a polynomial triangle; Drape reads only kind {TRIANGLE_KIND}");
        return Err(Error::at_line(line, cause));
    }
    let degree: usize = words.count("the degree")?;
    if !(1..=limits::DEGREE).contains(&degree) || number > limits::PATCHES {
        let allowed = format!("degrees 1 to {} and {} patches", limits::DEGREE, limits::PATCHES);
        return Err(Error::at_line(line, format!("degree {degree}, patch {number}: the limits are {allowed}")));
    }
    let mut points: Vec<ControlPoint> = Vec::new();
    for _ in indices(degree) {
        let position = DVec3::new(words.number("x")?, words.number("y")?, words.number("z")?);
        points.push(ControlPoint { position, line: words.line() });
    }
    height_field(degree, &points, line)
}

/// The patch that begins on `line`. Over a height field the control points stand evenly in plan.
fn height_field(degree: usize, points: &[ControlPoint], line: usize) -> Result<BezierSimplex> {
    let corners = [[degree, 0, 0], [0, degree, 0], [0, 0, degree]];
    let triangle = Triangle(corners.map(|at| points[index(at)].position.truncate()));
    let tolerance: f64 = PLAN_TOLERANCE * triangle.longest_edge() + Bounds::of(triangle.0).resolution();
    for (at, point) in indices(degree).zip(points) {
        if triangle.point(abscissa(at)).distance(point.position.truncate()) > tolerance {
            let cause =
                "the patch is parametric: this control point does not stand evenly between the corners in x and y";
            return Err(Error::at_line(point.line, format!("{cause}, and Drape shows only height fields")));
        }
    }
    let unchecked = BezierSimplex::from_triangle(triangle, &Net::from_fn(degree, |at| points[index(at)].position.z));
    BezierSimplex::new(unchecked.vertices, degree, unchecked.ordinates).map_err(|cause| Error::at_line(line, cause))
}

/// Writes one patch per piece, exactly.
pub(crate) fn prepare(surface: &Surface) -> Result<Prepared<'_>> {
    let pieces = surface.polynomial_pieces()?;
    let frame = &surface.mesh().frame;
    Ok(Prepared::new(move |out| {
        for (triangle, net) in pieces {
            writeln!(out, "{TRIANGLE_KIND} {}", net.degree)?;
            for at in indices(net.degree) {
                let point = frame.to_user(triangle.point(abscissa(at)));
                writeln!(out, "{} {} {}", Exact(point.x), Exact(point.y), Exact(net.get(at)))?;
            }
        }
        Ok(Vec::new())
    }))
}
