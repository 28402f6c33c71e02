//! What is sent to the GPU stays bounded, whatever the data.

use std::fmt::Write;

use glam::{DVec2, Vec2, Vec3};

use super::crowding::MOST_LINES;
use super::net_overlay::MOST_HANDLES;
use super::pen::{MOST_IN_OVERLAY, Pen};
use super::tessellate::{MOST_CHUNKS, Tessellator};
use super::{Look, Picture};
use crate::core::base::progress::Progress;
use crate::core::bezier::{abscissa, indices};
use crate::core::scheme::{Keep, Scheme};
use crate::core::testing::{options, sample};
use crate::core::verdict::{Property, Verdict};
use crate::document::view::{Colouring, Layer, View};
use crate::document::{Content, Scattered};
use crate::io::Source;
use crate::render::scene::{Chunk, OUTLINED};
use crate::scene::theme::Theme;

fn picture_of(content: &Content) -> Picture {
    let mut view = View { watch: Some(Property::Positive), ..View::default() };
    view.layers.insert(Layer::Net);
    Picture::of(content, Look::new(&view, Theme::default()), None, &Progress::default()).unwrap()
}

/// Flat triangles on a grid over the unit square. One site in the middle is below zero.
fn grid_with_a_pit(side: u32) -> Picture {
    let point = |index: u32| DVec2::new(f64::from(index % side), f64::from(index / side)) / f64::from(side - 1);
    let points: Vec<DVec2> = (0..side * side).map(point).collect();
    let mut sites = sample(&points, |x, y| 1.0 + x + y);
    sites[(side / 2 * side + side / 2) as usize].z = -1.0;
    let options = options(Scheme::Linear, Keep::None);
    picture_of(&Content::Scattered(Scattered { options, ..Scattered::new(sites) }))
}

/// A row of level patches of these degrees, read from a BezierView file.
fn patches(degrees: &[usize]) -> Content {
    let mut text = String::new();
    for (number, &degree) in degrees.iter().enumerate() {
        writeln!(text, "3 {degree}").unwrap();
        for at in indices(degree).map(abscissa) {
            writeln!(text, "{} {} 1", number as f64 + at.y, at.z).unwrap();
        }
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("row.bv");
    std::fs::write(&path, text).unwrap();
    Source::new(&path).open(&crate::io::disk::Disk, &Progress::default()).unwrap().document.content
}

fn plan_area(chunk: &Chunk) -> f64 {
    let mut area = 0.0;
    for corners in chunk.indices.as_chunks::<3>().0 {
        let [a, b, c]: [Vec2; 3] = corners.map(|index| Vec3::from(chunk.vertices[index as usize].position).truncate());
        area += f64::from((b - a).perp_dot(c - a)) / 2.0;
    }
    area
}

#[test]
fn nets_of_high_degree_after_a_linear_one_are_thinned() {
    let mut degrees = vec![60; 100];
    degrees[0] = 1;
    let picture = picture_of(&patches(&degrees));
    let strokes = picture.scene.overlays[0].strokes.len();
    assert!(picture.thinned);
    assert!((MOST_LINES / 2..2 * MOST_LINES).contains(&strokes), "{strokes} strokes");
    assert!((1..=MOST_HANDLES).contains(&picture.handles.len()));
}

#[test]
fn a_pen_stops_at_its_limit() {
    let picture = grid_with_a_pit(3);
    let mut pen = Pen::new(picture.stage);
    let corners = glam::DVec3::AXES;
    for _ in 0..MOST_IN_OVERLAY / 2 {
        pen.outline(&corners, [0; 4], 1.0);
        pen.face(&corners, [0; 4]);
    }
    assert!(pen.thinned);
    assert_eq!(pen.overlay.strokes.len(), MOST_IN_OVERLAY);
    assert_eq!(pen.overlay.faces.len(), MOST_IN_OVERLAY / 3 * 3);
}

#[test]
fn a_large_surface_has_larger_chunks_and_not_more() {
    let picture = grid_with_a_pit(530);
    let drawn: usize = picture.scene.surface.iter().map(|chunk| chunk.indices.len() / 3).sum();
    assert_eq!(drawn, 2 * 529 * 529);
    assert!(picture.scene.surface.len() <= MOST_CHUNKS);
}

#[test]
fn a_coarse_surface_covers_the_domain_and_keeps_its_flags() {
    let picture = grid_with_a_pit(120);
    assert_eq!(picture.report().verdict(), Verdict::Violated);
    let tessellator =
        Tessellator::new(picture.model.surface(), Some(picture.report()), picture.stage, Colouring::Height);
    let coarse = tessellator.coarse_chunk(6_400);
    assert!(coarse.indices.len() <= 3 * 6_400);

    // Of 40 cells each way, at most one is lost at each side.
    let full_area: f64 = picture.scene.surface.iter().map(|chunk| plan_area(chunk)).sum();
    let share = plan_area(&coarse) / full_area;
    assert!((0.9..=1.001).contains(&share), "{share} of the area");
    assert!(coarse.indices.iter().any(|&index| coarse.vertices[index as usize].flag == OUTLINED));
}
