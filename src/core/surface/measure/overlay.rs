//! Cuts a triangle of a surface into cells, over each of which both the surface and the base are one smooth piece.
//!
//! Each piece is clipped to each piece of the base that it meets (Sutherland and Hodgman's method), and the convex
//! polygon that is left is cut into a fan. A cell thinner than the rounding of its corners is dropped, so domains that
//! only touch share nothing.

use glam::{DVec2, DVec3};
use smallvec::SmallVec;

use super::Base;
use crate::core::base::error::Result;
use crate::core::base::geometry::{Bounds, CORNERS, Triangle, next};
use crate::core::base::progress::Progress;
use crate::core::bezier::Piece;
use crate::core::mesh::TriangleId;
use crate::core::surface::Surface;
use crate::core::surface::snap::Snap;

/// A triangle within a piece.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub piece: &'a Piece,
    /// In barycentric coordinates of the piece.
    pub corners: [DVec3; 3],
}

/// What lies under a cell.
pub(super) enum Floor<'a> {
    Level(f64),
    /// With its corners in the same order as the cell's.
    Part(Part<'a>),
}

pub(super) struct Cell<'a> {
    pub top: Part<'a>,
    pub floor: Floor<'a>,
    pub snap: Snap,
}

/// In barycentric coordinates. Two triangles have at most a hexagon in common.
type Polygon = SmallVec<[DVec3; 6]>;

pub(super) fn for_each_cell(
    surface: &Surface,
    triangle: TriangleId,
    base: Base<'_>,
    progress: &Progress,
    mut visit: impl FnMut(&Cell<'_>),
) -> Result<()> {
    let patch = surface.patch(triangle);
    let snap: Snap = surface.snap(triangle, &patch);
    let pieces: Vec<Piece> = patch.pieces().map(|(_, piece)| piece).collect();
    let other: &Surface = match base {
        Base::Surface(other) => other,
        Base::Level(level) => {
            for piece in &pieces {
                visit(&Cell { top: Part { piece, corners: CORNERS }, floor: Floor::Level(level), snap });
            }
            return progress.check();
        }
    };

    let frames = [surface.mesh().frame, other.mesh().frame];
    let least_thickness: f64 = frames[0].tolerance.max(frames[1].tolerance);
    // Added to the coordinates of the base's mesh, it gives those of the surface's.
    let shift: DVec2 = frames[0].to_mesh(frames[1].to_user(DVec2::ZERO));
    let shifted = |shape: Triangle| Triangle(shape.0.map(|corner| corner + shift));

    let mut near: Vec<TriangleId> =
        other.mesh().near(Bounds::of(patch.triangle().0.map(|corner| corner - shift))).collect();
    near.sort_unstable();
    near.dedup();
    for under in near {
        progress.check()?;
        if clipped(patch.triangle(), shifted(other.mesh().triangle(under))).len() < 3 {
            continue;
        }
        for (_, mut floor) in other.patch(under).pieces() {
            floor.triangle = shifted(floor.triangle);
            for piece in &pieces {
                for [top, floor] in shared_parts(piece, &floor, least_thickness) {
                    visit(&Cell { top, floor: Floor::Part(floor), snap });
                }
            }
        }
    }
    Ok(())
}

/// The triangles that two pieces have in common, each as a part of either.
fn shared_parts<'a>(top: &'a Piece, floor: &'a Piece, least_thickness: f64) -> Vec<[Part<'a>; 2]> {
    let mut parts = Vec::new();
    if !Bounds::of(top.triangle.0).overlaps(Bounds::of(floor.triangle.0)) {
        return parts;
    }
    let polygon: Polygon = clipped(top.triangle, floor.triangle);
    for last in 2..polygon.len() {
        let corners = [polygon[0], polygon[last - 1], polygon[last]];
        let shape: Triangle = top.triangle.part(corners);
        if shape.thickness() > least_thickness {
            let in_floor = shape.0.map(|corner| floor.triangle.nearest(corner).0);
            parts.push([Part { piece: top, corners }, Part { piece: floor, corners: in_floor }]);
        }
    }
    parts
}

/// What lies of a triangle within a window, in the triangle's barycentric coordinates.
fn clipped(triangle: Triangle, window: Triangle) -> Polygon {
    let mut polygon = Polygon::from_slice(&CORNERS);
    for edge in 0..3 {
        let start: DVec2 = window.0[next(edge)];
        // Positive on the inner side of the edge.
        let depths = DVec3::from(triangle.0.map(|corner| window.edge(edge).perp_dot(corner - start)));
        let mut kept = Polygon::new();
        for (index, &from) in polygon.iter().enumerate() {
            let to: DVec3 = polygon[(index + 1) % polygon.len()];
            let (here, there) = (depths.dot(from), depths.dot(to));
            if here >= 0.0 {
                kept.push(from);
            }
            if here.min(there) < 0.0 && here.max(there) > 0.0 {
                kept.push(from.lerp(to, here / (here - there)));
            }
        }
        polygon = kept;
    }
    polygon
}
