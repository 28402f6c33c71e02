//! Keeps overlays readable on large data: which things are drawn, and how much room each has.
//!
//! A `focus` is in the mesh's coordinates. For room, see [`Stroke::room`](crate::render::scene::Stroke::room).

use glam::DVec2;

use super::pen::Pen;
use crate::core::base::geometry::Triangle;
use crate::core::mesh::{Mesh, TriangleId, VertexId};

/// More points than this could not be told apart on a screen.
pub(super) const MOST_POINTS: usize = 20_000;
/// More lines of nets or of a wireframe than this could not be told apart on a screen.
pub(super) const MOST_LINES: usize = 90_000;

/// Sampling this many things for each one wanted finds the radius that holds them closely enough.
const SAMPLES_PER_WANTED: usize = 4;
/// A larger sample would find the radius no better.
const MOST_SAMPLES: usize = 4_000;
/// The sampled radius may hold more than were wanted; this many times more are let through.
pub(super) const OVERSHOOT: usize = 2;

/// With fewer vertices than this, those in a cluster shrink but stay in sight.
const FEW_VERTICES: usize = 2_000;
/// The room that keeps a point in sight when the whole scene is.
const ROOM_TO_STAY_IN_SIGHT: f32 = 0.06;
/// The room at a vertex is judged from this many of its triangles, since it may have thousands.
const TRIANGLES_CONSULTED: usize = 3;

/// The indices of about the `most` things nearest the focus, or of all `count` of them.
pub(super) fn nearest(
    pen: &mut Pen,
    count: usize,
    most: usize,
    focus: DVec2,
    position: impl Fn(usize) -> DVec2,
) -> Vec<usize> {
    if count <= most {
        return (0..count).collect();
    }
    pen.thinned = true;
    let plan_scale = pen.stage.scale.truncate();
    let squared_distance = |index: usize| ((position(index) - focus) * plan_scale).length_squared();

    let stride = count.div_ceil((SAMPLES_PER_WANTED * most).min(MOST_SAMPLES));
    let mut sample: Vec<f64> = (0..count).step_by(stride).map(squared_distance).collect();
    let rank = (most / stride).min(sample.len() - 1);
    let (_, &mut squared_radius, _) = sample.select_nth_unstable_by(rank, f64::total_cmp);

    (0..count).filter(|&index| squared_distance(index) <= squared_radius).take(OVERSHOOT * most).collect()
}

pub(super) fn vertices_near(pen: &mut Pen, mesh: &Mesh, most: usize, focus: DVec2) -> Vec<VertexId> {
    let position = |index: usize| mesh.points[VertexId::new(index)];
    nearest(pen, mesh.points.len(), most, focus, position).into_iter().map(VertexId::new).collect()
}

pub(super) fn triangles_near(pen: &mut Pen, mesh: &Mesh, most: usize, focus: DVec2) -> Vec<TriangleId> {
    let position = |index: usize| first_corner(mesh, TriangleId::new(index));
    nearest(pen, mesh.triangles.len(), most.max(1), focus, position).into_iter().map(TriangleId::new).collect()
}

/// The vertices whose controls are drawn.
pub(super) fn vertices_in_hand(pen: &mut Pen, mesh: &Mesh, most: usize, focus: DVec2) -> Vec<VertexId> {
    match &pen.neighbourhood {
        Some(neighbourhood) => neighbourhood.vertices.iter().copied().collect(),
        None => vertices_near(pen, mesh, most, focus),
    }
}

/// The triangles whose controls are drawn.
pub(super) fn triangles_in_hand(pen: &mut Pen, mesh: &Mesh, most: usize, focus: DVec2) -> Vec<TriangleId> {
    match &pen.neighbourhood {
        Some(neighbourhood) => neighbourhood.triangles.iter().copied().collect(),
        None => triangles_near(pen, mesh, most, focus),
    }
}

/// A cheap stand-in for where a triangle is.
pub(super) fn first_corner(mesh: &Mesh, triangle: TriangleId) -> DVec2 {
    mesh.points[mesh.corners(triangle)[0]]
}

/// About how wide a triangle is in the scene.
pub(super) fn room_in(pen: &Pen, triangle: Triangle) -> f32 {
    (triangle.double_area() * pen.stage.scale.x * pen.stage.scale.y).sqrt() as f32
}

/// About how far a vertex is from its neighbours in the scene.
pub(super) fn room_at(pen: &Pen, mesh: &Mesh, vertex: VertexId) -> f32 {
    let mut room = if mesh.points.len() < FEW_VERTICES { ROOM_TO_STAY_IN_SIGHT } else { 0.0 };
    for (triangle, _) in mesh.star(vertex).take(TRIANGLES_CONSULTED) {
        room = room.max(room_in(pen, mesh.triangle(triangle)));
    }
    room
}
