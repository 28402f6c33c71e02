//! BezierView's text format, for triangles over the plane: `3 d`, then the control points as `x y z`.

use std::path::Path;

use glam::DVec3;

use super::atomic;
use super::words::Words;
use crate::core::base::error::{Error, Result};
use crate::core::base::geometry::{Bounds, Triangle};
use crate::core::base::limits;
use crate::core::base::number::Exact;
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::bezier::{Net, abscissa, index, indices};
use crate::core::surface::Surface;

pub(super) fn read(text: &str) -> Result<Vec<BezierSimplex>> {
    let (mut words, mut patches) = (
        Words::skipping(text, |line| line.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("group"))),
        Vec::new(),
    );
    while words.peek().is_some() {
        let (kind, line) = (words.count("the kind of patch")?, words.line());
        if kind != 3 {
            return Err(Error::at_line(
                line,
                format!("patch kind {kind} is not a polynomial triangle; Drape reads only kind 3"),
            ));
        }
        let degree = words.count("the degree")?;
        if !(1..=limits::DEGREE).contains(&degree) || patches.len() == limits::PATCHES {
            let (degrees, most) = (limits::DEGREE, limits::PATCHES);
            return Err(Error::at_line(
                line,
                format!(
                    "degree {degree}, patch {}: the limits are degrees 1 to {degrees} and {most} patches",
                    patches.len() + 1
                ),
            ));
        }
        let point =
            |_: [usize; 3]| Ok((DVec3::new(words.number("x")?, words.number("y")?, words.number("z")?), words.line()));
        patches.push(height_field(degree, &indices(degree).map(point).collect::<Result<Vec<_>>>()?, line)?);
    }
    Ok(patches)
}

/// Over a height field the control points stand evenly in plan. Each comes with its line.
fn height_field(degree: usize, points: &[(DVec3, usize)], line: usize) -> Result<BezierSimplex> {
    let triangle = Triangle([[degree, 0, 0], [0, degree, 0], [0, 0, degree]].map(|at| points[index(at)].0.truncate()));
    // Files often hold only a few digits.
    let tolerance = 1e-3 * triangle.longest_edge() + Bounds::of(triangle.0).resolution();
    if let Some((_, (_, line))) = indices(degree)
        .zip(points)
        .find(|(at, (point, _))| triangle.point(abscissa(*at)).distance(point.truncate()) > tolerance)
    {
        let cause = "the patch is parametric: this control point does not stand evenly between the corners in x and y";
        return Err(Error::at_line(*line, format!("{cause}, and Drape shows only height fields")));
    }
    let unchecked = BezierSimplex::from_triangle(triangle, &Net::from_fn(degree, |at| points[index(at)].0.z));
    BezierSimplex::new(unchecked.vertices, degree, unchecked.ordinates).map_err(|cause| Error::at_line(line, cause))
}

/// Writes one patch per piece, exactly.
pub(crate) fn save(surface: &Surface, path: &Path) -> Result<()> {
    let (pieces, frame) = (surface.polynomial_pieces()?, &surface.mesh().frame);
    atomic::write(path, |out| {
        for (triangle, net) in pieces {
            writeln!(out, "3 {}", net.degree)?;
            for at in indices(net.degree) {
                let point = frame.to_user(triangle.point(abscissa(at)));
                writeln!(out, "{} {} {}", Exact(point.x), Exact(point.y), Exact(net.get(at)))?;
            }
        }
        Ok(())
    })
}
