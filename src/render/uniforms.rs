//! The `Frame` struct of the shaders.

use bytemuck::{Pod, Zeroable};
use glam::{DMat4, DVec2, UVec2};

use super::camera::Camera;
use super::scene::Style;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Uniforms {
    clip_from_scene: [f32; 16],
    eye: [f32; 4],
    key_light: [f32; 4],
    background: [f32; 4],
    palette: [[f32; 4]; 16],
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
    padding: [f32; 2],
}

impl Uniforms {
    pub fn new(style: &Style, camera: &Camera, origin: UVec2, size: UVec2) -> Self {
        let colour = |[r, g, b]: [u8; 3]| [r, g, b, 255].map(|channel| f32::from(channel) / 255.0);
        let zoom = camera.size / size.as_dvec2();
        let shift = (zoom - 1.0 - 2.0 * origin.as_dvec2() / size.as_dvec2()) * DVec2::new(1.0, -1.0);
        let tile_from_clip = DMat4::from_translation(shift.extend(0.0)) * DMat4::from_scale(zoom.extend(1.0));
        let [right, up, back] = camera.axes();
        let orthographic = camera.pose.orthographic;
        Self {
            clip_from_scene: (tile_from_clip * camera.clip_from_scene()).as_mat4().to_cols_array(),
            eye: if orthographic { back.extend(0.0) } else { camera.eye().extend(1.0) }.as_vec4().into(),
            key_light: (up * 0.65 - right * 0.6 + back * 0.55).normalize().extend(0.0).as_vec4().into(),
            background: colour(style.background),
            palette: style.palette.map(colour),
            size: size.as_vec2().into(),
            tile_origin: origin.as_vec2().into(),
            pixels_per_point: style.pixels_per_point,
            pixel_size: (camera.pixel_size() / if orthographic { 1.0 } else { camera.pose.distance }) as f32,
            height: style.height,
            opacity: style.opacity,
            colour_range: style.colour_range,
            triangle_lines: style.triangle_lines.into(),
            piece_lines: style.piece_lines.into(),
            flags: style.flags.into(),
            floor: style.floor.unwrap_or(f32::MIN),
            contours: style.contours.unwrap_or_default(),
            zebra: style.zebra.into(),
            colour_by_height: style.colour_by_height.into(),
            padding: [0.0; 2],
        }
    }
}
