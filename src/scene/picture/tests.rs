//! Snapshots of the renderer. `UPDATE_SNAPSHOTS=1 cargo test` writes them anew.

use std::path::Path;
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

/// Drivers differ by a shade here and there, but not by a line or a flag.
pub(super) fn assert_snapshot(name: &str, image: &Image) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/snapshots/{name}.png"));
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        std::fs::write(&path, image.png().unwrap()).unwrap();
    }
    let mut reader = png::Decoder::new(std::io::Cursor::new(std::fs::read(&path).unwrap())).read_info().unwrap();
    let mut expected = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut expected).unwrap();
    assert_eq!(expected.len(), 3 * image.pixels.len());
    let differs = |(found, expected): &(&[u8; 3], &[u8])| found.iter().zip(*expected).any(|(a, b)| a.abs_diff(*b) > 32);
    let different = image.pixels.iter().zip(expected.chunks(3)).filter(differs).count();
    assert!(different <= image.pixels.len() / 500, "{different} pixels differ from {}", path.display());
}

#[test]
fn flags_snapshot() {
    assert_snapshot("flags", &image("islands", [480, 320], false, |_| {}));
}

#[test]
fn control_triangles_snapshot() {
    assert_snapshot(
        "control-triangles",
        &image("control-triangles", [480, 320], true, |view| view.layers.extend([Layer::ZeroPlane])),
    );
}

#[test]
fn net_from_above_snapshot() {
    let from_above = |view: &mut View| {
        view.camera = Viewpoint::Top.pose();
        view.layers = [Layer::Surface, Layer::Split, Layer::Net, Layer::Axes].into();
    };
    assert_snapshot("net", &image("control-triangles", [480, 320], false, from_above));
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
