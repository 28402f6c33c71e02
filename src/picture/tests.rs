//! Snapshots of the renderer. `UPDATE_SNAPSHOTS=1 cargo test` writes them anew.

use std::path::Path;

use super::still::{Image, draw};
use super::*;
use crate::document::examples;
use crate::document::view::Viewpoint;

fn image(example: &str, size: [usize; 2], dark: bool, adjust: impl FnOnce(&mut View)) -> Image {
    let (mut document, progress) = ((examples::find(example).unwrap().make)().unwrap(), Progress::default());
    adjust(&mut document.view);
    let model = Model::build(&document.content, None, &progress).unwrap();
    draw(model, &document.view, Theme { dark, ..Theme::default() }, size, &progress).unwrap()
}

/// Drivers differ by a shade here and there, but not by a line or a flag.
fn assert_snapshot(name: &str, image: &Image) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/snapshots/{name}.png"));
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        image.save(&path).unwrap();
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
