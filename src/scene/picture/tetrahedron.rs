//! The domain of a net on a tetrahedron, cut into the small tetrahedra of its triangulation.
//!
//! It stands to the left of the surface of its slice, and is drawn regular, which shows the three diagonals alike.

use glam::DVec3;

use super::look::Look;
use super::pen::Pen;
use super::sign::Sign;
use crate::core::base::rounding::ROUNDING;
use crate::core::bezier::lattice::{multi_indices, share, standard_triangulation};
use crate::core::bezier::simplex::BezierSimplex;
use crate::document::nets::Nets;
use crate::document::view::Stage;
use crate::model::edit::Item;
use crate::render::scene::Colour;
use crate::scene::theme::{PROVEN, Theme, VIOLATED, with_alpha};

/// A regular tetrahedron that stands on a face, near the origin.
const REGULAR: [DVec3; 4] = [
    DVec3::new(-0.9, -0.52, -0.5),
    DVec3::new(0.9, -0.52, -0.5),
    DVec3::new(0.0, 1.04, -0.5),
    DVec3::new(0.0, 0.0, 0.97),
];
/// Enlarges it to a little more than the surface, since it has more to show.
const ENLARGEMENT: f64 = 1.5;
/// Where it stands in the scene: clear of the surface, to the left from the usual viewpoint.
const POSITION: DVec3 = DVec3::new(-2.7, -1.0, 0.3);

/// Twelve cells to an edge; more could not be told apart on a screen.
const MOST_CELLS: usize = 1_728;
/// Many faces lie behind one another, so each is barely there.
const FACE_ALPHA: u8 = 14;
/// The edges carry the picture, so they are nearly opaque.
const EDGE_ALPHA: u8 = 190;
/// They are thin, since there are many.
const EDGE_WIDTH: f32 = 1.1;
/// An edge at which the net is not convex stands out from the others.
const VIOLATED_EDGE_WIDTH: f32 = 3.5;
/// The slice is faint enough for the cells to show through it.
const SLICE_ALPHA: u8 = 60;
/// Its border is thicker than the edges.
const SLICE_BORDER_WIDTH: f32 = 1.6;

/// The width of an ordinate's handle: large enough to aim at.
const HANDLE_SIZE: f32 = 8.0;
/// Above this degree, handles of that size would hide the cells.
const CROWDED_DEGREE: usize = 5;
/// The width of a handle above that degree.
const CROWDED_HANDLE_SIZE: f32 = 5.0;

/// Draws the cells of the `refined` nets, and the slice.
pub(super) fn draw(pen: &mut Pen, nets: &Nets, refined: &[BezierSimplex], look: &Look) {
    let most_parts = MOST_CELLS / refined[0].degree.pow(3);
    for part in refined.iter().take(most_parts) {
        draw_part(pen, &nets.simplices[0], part, look);
    }
    let slice = nets.slice_corners().map(|at| place(pen.stage, &at));
    pen.signs.insert(Sign::Slice);
    pen.face(&slice, with_alpha(PROVEN, SLICE_ALPHA));
    pen.outline(&slice, PROVEN, SLICE_BORDER_WIDTH);
}

/// Draws a handle at the place of each of the first `most` ordinates.
pub(super) fn draw_handles(pen: &mut Pen, nets: &Nets, most: usize, theme: Theme) {
    let degree = nets.simplices[0].degree;
    let size = if degree > CROWDED_DEGREE { CROWDED_HANDLE_SIZE } else { HANDLE_SIZE };
    for (slot, at) in multi_indices(3, degree).enumerate().take(most) {
        let position = place(pen.stage, &share(&at));
        pen.handle(Item::Ordinate { simplex: 0, slot }, position, theme.control(), size);
    }
}

/// Where a point of the tetrahedron is drawn, in the data's coordinates.
fn place(stage: Stage, barycentric: &[f64]) -> DVec3 {
    let corners = REGULAR.map(|corner| corner * ENLARGEMENT + POSITION);
    let in_scene: DVec3 = corners.iter().zip(barycentric).map(|(corner, share)| corner * share).sum();
    stage.data_from_scene(in_scene)
}

/// Draws the cells of one part of the `whole`, each pulled towards its own centre.
fn draw_part(pen: &mut Pen, whole: &BezierSimplex, part: &BezierSimplex, look: &Look) {
    let stage = pen.stage;
    let point = |index: &Vec<usize>| {
        let in_whole = whole.barycentric(&part.point(&share(index))).unwrap_or_default();
        place(stage, &in_whole)
    };
    let faults: Vec<_> = part.net_faults(ROUNDING * whole.scale()).collect();
    for cell in standard_triangulation(part.degree, 3) {
        let centre = cell.iter().map(point).sum::<DVec3>() / 4.0;
        let corners: Vec<DVec3> = cell.iter().map(|index| point(index).lerp(centre, look.explosion)).collect();
        let touches_corner = cell.iter().any(|index| index.contains(&part.degree));
        let colour = if touches_corner { look.theme.net() } else { look.theme.section() };
        if !touches_corner {
            pen.signs.insert(Sign::InnerCell);
        }
        let is_violated = |a: usize, b: usize| {
            faults.iter().any(|fault| fault.edge.contains(&cell[a]) && fault.edge.contains(&cell[b]))
        };
        draw_cell(pen, &corners, colour, is_violated);
    }
}

/// `is_violated` tells whether the net fails at the edge between two of the four corners.
fn draw_cell(pen: &mut Pen, corners: &[DVec3], colour: Colour, is_violated: impl Fn(usize, usize) -> bool) {
    for b in 0..4 {
        for a in 0..b {
            if is_violated(a, b) {
                pen.signs.insert(Sign::Ridge);
                pen.line(corners[a], corners[b], VIOLATED, VIOLATED_EDGE_WIDTH);
            } else {
                pen.line(corners[a], corners[b], with_alpha(colour, EDGE_ALPHA), EDGE_WIDTH);
            }
        }
    }
    for apex in 0..4 {
        let opposite_face = [1, 2, 3].map(|step| corners[(apex + step) % 4]);
        pen.face(&opposite_face, with_alpha(colour, FACE_ALPHA));
    }
}
