//! Snapshots of the renderer. `UPDATE_SNAPSHOTS=1 cargo test` writes them anew.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::DVec2;

use super::still::{Image, draw};
use super::{Look, Picture};
use crate::core::base::progress::Progress;
use crate::core::mesh::{SiteId, TriangleId};
use crate::core::scheme::{Keep, Scheme};
use crate::core::testing::*;
use crate::core::verdict::Verdict;
use crate::document::view::{Layer, View, Viewpoint};
use crate::document::{Content, Scattered, examples};
use crate::model::Model;
use crate::model::edit::{Item, Motion, in_full};
use crate::scene::theme::Theme;

fn image(example: &str, size: [usize; 2], dark: bool, adjust: impl FnOnce(&mut View)) -> Image {
    let (mut document, progress) = ((examples::find(example).unwrap().make)().unwrap(), Progress::default());
    adjust(&mut document.view);
    let model = Model::build(&document.content, None, &progress).unwrap();
    draw(model, &document.view, Theme { dark, ..Theme::default() }, size, &progress).unwrap()
}

/// Drivers differ by this many levels of a colour.
const SHADE: u8 = 12;
/// And in this many pixels at the ends of lines. The smallest layer of a snapshot has several times as many.
const MOST_STRAY_PIXELS: usize = 8;

/// How many pixels of one image have a colour that the other has neither there nor one pixel away.
/// So an edge may fall on the next pixel, but a line or a dot may not go missing.
fn unmatched_pixels(one: &[[u8; 3]], other: &[[u8; 3]], width: usize) -> usize {
    let height = one.len() / width;
    let mut unmatched = 0;
    for (index, pixel) in one.iter().enumerate() {
        let (column, row) = (index % width, index / width);
        let mut near: Vec<[u8; 3]> = Vec::new();
        for y in row.saturating_sub(1)..=(row + 1).min(height - 1) {
            near.extend(&other[y * width + column.saturating_sub(1)..=y * width + (column + 1).min(width - 1)]);
        }
        let is_among_them = |channel: usize| {
            near.iter().any(|colour| colour[channel] <= pixel[channel].saturating_add(SHADE))
                && near.iter().any(|colour| colour[channel] >= pixel[channel].saturating_sub(SHADE))
        };
        if !(0..3).all(is_among_them) {
            unmatched += 1;
        }
    }
    unmatched
}

fn snapshot_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/snapshots/{name}.png"))
}

fn pixels_unlike_snapshot(name: &str, image: &Image) -> usize {
    let file = std::io::Cursor::new(std::fs::read(snapshot_path(name)).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut bytes).unwrap().width as usize;
    let expected: &[[u8; 3]] = bytes.as_chunks().0;
    assert_eq!(expected.len(), image.pixels.len());
    unmatched_pixels(&image.pixels, expected, width) + unmatched_pixels(expected, &image.pixels, width)
}

pub(super) fn assert_snapshot(name: &str, image: &Image) {
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        std::fs::write(snapshot_path(name), image.png().unwrap()).unwrap();
    }
    let different = pixels_unlike_snapshot(name, image);
    assert!(different <= MOST_STRAY_PIXELS, "{different} pixels differ from {}", snapshot_path(name).display());
}

/// The picture of these layers is the snapshot, and would not pass for it with any one of them missing.
fn assert_snapshot_of_layers(name: &str, layers: &[Layer], picture: impl Fn(BTreeSet<Layer>) -> Image) {
    assert_snapshot(name, &picture(layers.iter().copied().collect()));
    for missing in layers {
        let without = picture(layers.iter().copied().filter(|layer| layer != missing).collect());
        let different = pixels_unlike_snapshot(name, &without);
        assert!(different > 2 * MOST_STRAY_PIXELS, "without {missing}, only {different} pixels differ from {name}");
    }
}

#[test]
fn flags_snapshot() {
    let layers = [
        Layer::Surface,
        Layer::Flags,
        Layer::Points,
        Layer::Triangulation,
        Layer::Contours,
        Layer::Axes,
        Layer::ColourBar,
    ];
    assert_snapshot_of_layers("flags", &layers, |layers| {
        image("islands", [480, 320], false, |view| view.layers = layers)
    });
}

#[test]
fn control_triangles_snapshot() {
    let layers = [Layer::Surface, Layer::Points, Layer::Split, Layer::ControlTriangles, Layer::ZeroPlane, Layer::Axes];
    assert_snapshot_of_layers("control-triangles", &layers, |layers| {
        image("control-triangles", [480, 320], true, |view| view.layers = layers)
    });
}

#[test]
fn net_from_above_snapshot() {
    assert_snapshot_of_layers("net", &[Layer::Surface, Layer::Net, Layer::Axes], |layers| {
        image("control-triangles", [480, 320], false, |view| {
            view.camera = Viewpoint::Top.pose();
            view.layers = layers;
        })
    });
}

#[test]
fn tiles_join_without_a_seam() {
    let surface_only = |view: &mut View| view.layers = [Layer::Surface].into();
    // The second tile begins just right of the middle, where the surface is.
    let (wide, narrow) =
        (image("islands", [4000, 200], false, surface_only), image("islands", [400, 200], false, surface_only));
    let middle = wide.pixels.chunks(4000).flat_map(|row| &row[1800..2200]);
    let different =
        middle.zip(&narrow.pixels).filter(|(a, b)| a.iter().zip(*b).any(|(a, b)| a.abs_diff(*b) > 8)).count();
    assert!(different < 80, "{different} pixels differ");
}

/// A triangle's corners, verdict and centre, in an order that does not depend on how the mesh came about.
fn canonical(picture: &Picture) -> Vec<([SiteId; 3], Verdict, f64)> {
    let dataset = &picture.model.fit().unwrap().dataset;
    let row = |triangle: TriangleId| {
        (dataset.sites_of(triangle), picture.report().verdict_on(triangle), picture.centre_of(triangle).z)
    };
    let mut rows: Vec<_> = TriangleId::all(picture.report().verdicts().len()).map(row).collect();
    rows.sort_by_key(|row| row.0);
    rows
}

#[test]
fn a_drag_updates_only_its_neighbourhood_and_equals_a_full_rebuild() {
    let (progress, mut random) = (Progress::default(), fastrand::Rng::with_seed(3));
    for (scheme, keep) in [
        (Scheme::PowellSabin, Keep::None),
        (Scheme::PowellSabin, Keep::Positive),
        (Scheme::RationalCubic, Keep::Positive),
    ] {
        let sites = sample(&scattered(6_000, 1), |x, y| (waves(3.0 * x, 3.0 * y) + 0.3).max(0.0));
        let content = Content::Scattered(Scattered { options: options(scheme, keep), ..Scattered::new(sites) });
        let mut picture =
            Picture::of(&content, Look::new(&View::default(), Theme::default()), None, &progress).unwrap();
        let look = Look { stage: Some(picture.stage), ..picture.look.clone() };
        for step in 0..9 {
            let site =
                (random.usize(..5_000)..).find(|&site| picture.model.sites()[site].position().length() < 0.7).unwrap();
            let motion = [
                Motion::Lift(0.6),
                Motion::Slide(DVec2::from_angle(7.0 * random.f64()) * 0.15),
                Motion::Tilt(DVec2::X * 30.0),
            ][step % 3];
            let content = picture.model.moved(&in_full([Item::Site(SiteId::new(site))]), motion);
            let [updated, afresh] =
                [Some(&picture), None].map(|earlier| Picture::of(&content, look.clone(), earlier, &progress).unwrap());
            let reused = updated
                .scene
                .surface
                .iter()
                .zip(&picture.scene.surface)
                .filter(|(new, old)| Arc::ptr_eq(new, old))
                .count();
            assert!(2 * reused > updated.scene.surface.len(), "only {reused} chunks were reused after {motion:?}");
            for (local, full) in canonical(&updated).into_iter().zip(canonical(&afresh)) {
                assert!(
                    (local.0, local.1) == (full.0, full.1) && (local.2 - full.2).abs() < 1e-9,
                    "{local:?} {full:?}"
                );
            }
            assert_eq!(*updated.report(), updated.model.surface().check(look.watched().unwrap()));
            assert!(
                updated.scene.surface
                    == Picture::new(updated.model.clone(), look.clone(), None, &progress).unwrap().scene.surface
            );
            assert_interpolates(updated.model.surface(), updated.model.sites());
            picture = updated;
        }
    }
}
