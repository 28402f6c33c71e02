//! The `Frame` struct of the shaders.

use bytemuck::{Pod, Zeroable};
use glam::{DMat4, DVec2, DVec3, UVec2};

use super::camera::Camera;
use super::scene::{Colour, PALETTE_STOPS, SHADOW_CELLS, Shadow, Style};

/// A step of zero turns contours off.
const NO_CONTOURS: [f32; 2] = [0.0, 0.0];
const NO_SHADOW: Shadow = Shadow { corner: [0.0; 2], spacing: 1.0, cells: [[0; SHADOW_CELLS]; SHADOW_CELLS] };

/// The fields are described in `frame.wgsl`, and must stay in its order.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Uniforms {
    clip_from_scene: [f32; 16],
    eye: [f32; 4],
    axes: [[f32; 4]; 3],
    ground_centre: [f32; 3],
    ground_radius: f32,
    ground_colour: [f32; 4],
    grid: [[f32; 2]; 2],
    grid_colour: [f32; 4],
    shadow_corner: [f32; 2],
    shadow_spacing: f32,
    shadow_strength: f32,
    shadow_cells: [[u8; SHADOW_CELLS]; SHADOW_CELLS],
    background: [f32; 4],
    palette: [[f32; 4]; PALETTE_STOPS],
    size: [f32; 2],
    tile_origin: [f32; 2],
    pixels_per_point: f32,
    pixel_size: f32,
    height: f32,
    opacity: f32,
    colour_range: [f32; 2],
    triangle_lines: f32,
    piece_lines: f32,
    flags: f32,
    floor: f32,
    contours: [f32; 2],
    zebra: f32,
    colour_by_height: f32,
    inverse_full_depth: f32,
    margin_is_height: f32,
    polished: f32,
    studio: f32,
    zebra_across: [f32; 2],
    zebra_density: f32,
    zebra_softness: f32,
    /// The shader's struct ends on a multiple of 16 bytes.
    padding: [f32; 2],
}

impl Uniforms {
    /// For the tile of the camera's image that begins at pixel `origin` and has this `size`.
    pub fn new(style: &Style, camera: &Camera, origin: UVec2, size: UVec2) -> Self {
        let clip_from_scene = tile_from_clip(camera.size, origin, size) * camera.clip_from_scene();
        let [right, up, back] = camera.axes();
        let stripes = style.zebra.unwrap_or_default();
        let ground = style.ground.clone().unwrap_or_default();
        let shadow = ground.shadow.as_deref().unwrap_or(&NO_SHADOW);
        let eye = if camera.pose.orthographic { back.extend(0.0) } else { camera.eye().extend(1.0) };
        let clip_w_at_target = if camera.pose.orthographic { 1.0 } else { camera.pose.distance };
        Self {
            clip_from_scene: clip_from_scene.as_mat4().to_cols_array(),
            eye: eye.as_vec4().into(),
            axes: [right, up, back].map(|axis| axis.extend(0.0).as_vec4().into()),
            ground_centre: ground.centre,
            ground_radius: ground.radius,
            ground_colour: opaque(ground.colour),
            grid: [ground.crossing, ground.lines_per_unit],
            grid_colour: shares(ground.line_colour),
            shadow_corner: shadow.corner,
            shadow_spacing: shadow.spacing,
            shadow_strength: ground.shadow_strength,
            shadow_cells: shadow.cells,
            background: opaque(style.background),
            palette: style.palette.map(opaque),
            size: size.as_vec2().into(),
            tile_origin: origin.as_vec2().into(),
            pixels_per_point: style.pixels_per_point,
            pixel_size: (camera.pixel_size() / clip_w_at_target) as f32,
            height: style.height,
            opacity: style.opacity,
            colour_range: style.colour_range,
            triangle_lines: style.triangle_lines.into(),
            piece_lines: style.piece_lines.into(),
            flags: style.flags.into(),
            floor: style.floor.unwrap_or_default(),
            contours: style.contours.unwrap_or(NO_CONTOURS),
            zebra: style.zebra.is_some().into(),
            colour_by_height: style.colour_by_height.into(),
            inverse_full_depth: style.full_depth.map_or(0.0, f32::recip),
            margin_is_height: style.floor.is_some().into(),
            polished: style.polished.into(),
            studio: style.studio.into(),
            zebra_across: stripes.across,
            zebra_density: stripes.density,
            zebra_softness: stripes.softness,
            padding: [0.0; 2],
        }
    }
}

/// Enlarges and shifts the whole image's clip space, so that one tile fills it.
fn tile_from_clip(image_size: DVec2, origin: UVec2, size: UVec2) -> DMat4 {
    let zoom = image_size / size.as_dvec2();
    let shift = zoom - 1.0 - 2.0 * origin.as_dvec2() / size.as_dvec2();
    // Pixels count downwards, and clip space upwards.
    DMat4::from_translation(DVec3::new(shift.x, -shift.y, 0.0)) * DMat4::from_scale(zoom.extend(1.0))
}

fn opaque([r, g, b]: [u8; 3]) -> [f32; 4] {
    shares([r, g, b, u8::MAX])
}

fn shares(colour: Colour) -> [f32; 4] {
    colour.map(|channel| f32::from(channel) / f32::from(u8::MAX))
}
