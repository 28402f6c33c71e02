//! The soft shadow that a surface casts straight down: its domain, blurred.
//!
//! It does not depend on the heights, so a slider or a lift keeps the one that there is.

use glam::DVec2;

use crate::core::surface::Surface;
use crate::document::view::Stage;
use crate::render::scene::{SHADOW_CELLS, Shadow};

/// Each round of blurring spreads the shadow by a cell. With these it has no visible steps.
const BLUR_ROUNDS: usize = 4;
/// The cells around the domain, which hold its blur and end in a clear border.
const MARGIN: usize = BLUR_ROUNDS + 1;

type Cells = [[u8; SHADOW_CELLS]; SHADOW_CELLS];

pub(super) fn cast_by(surface: &Surface, stage: Stage) -> Shadow {
    let bounds = surface.bounds();
    let [low, high] = [bounds.min, bounds.max].map(|corner| stage.scene_from_data(corner.extend(0.0)).truncate());
    let spacing = (high - low).max_element() / (SHADOW_CELLS - 2 * MARGIN) as f64;
    let corner = low.midpoint(high) - spacing * (SHADOW_CELLS - 1) as f64 / 2.0;

    let mesh = surface.mesh();
    let mut cells: Cells = [[0; SHADOW_CELLS]; SHADOW_CELLS];
    for (row, cells) in cells.iter_mut().enumerate() {
        for (column, cell) in cells.iter_mut().enumerate() {
            let in_scene = corner + spacing * DVec2::new(column as f64, row as f64);
            let point = stage.data_from_scene(in_scene.extend(0.0)).truncate();
            let is_in_box = in_scene.cmpge(low).all() && in_scene.cmple(high).all();
            if is_in_box && mesh.locate(mesh.frame.to_mesh(point)).is_some() {
                *cell = u8::MAX;
            }
        }
    }
    for _ in 0..2 * BLUR_ROUNDS {
        cells = blurred_and_transposed(&cells);
    }
    Shadow { corner: corner.as_vec2().into(), spacing: spacing as f32, cells }
}

/// Blurs along the rows. Done twice, it blurs both ways and leaves the cells as they lay.
fn blurred_and_transposed(cells: &Cells) -> Cells {
    let mut blurred = [[0; SHADOW_CELLS]; SHADOW_CELLS];
    for (row, cells) in cells.iter().enumerate() {
        for (before, three) in cells.windows(3).enumerate() {
            let sum: u16 = three.iter().copied().map(u16::from).sum();
            blurred[before + 1][row] = (sum / 3) as u8;
        }
    }
    blurred
}
