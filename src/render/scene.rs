//! What the renderer draws: plain vertices in the scene's coordinates.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};

pub(crate) type Colour = [u8; 4];

/// Parts are shared between scenes, and each is uploaded once.
#[derive(Clone, Default)]
pub(crate) struct Scene {
    pub surface: Vec<Arc<Chunk>>,
    pub ghost: Vec<Arc<Chunk>>,
    pub overlays: Vec<Arc<Overlay>>,
}

/// A part of a surface.
#[derive(Default, PartialEq)]
pub(crate) struct Chunk {
    pub vertices: Vec<SurfaceVertex>,
    pub indices: Vec<u32>,
}

#[repr(C)]
#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
pub(crate) struct SurfaceVertex {
    pub position: [f32; 3],
    pub slope: [f32; 2],
    /// The quantity to colour by, unless that is the height.
    pub shade: f32,
    /// Barycentric coordinates out of 255, from which the shader draws edges.
    pub in_triangle: [u8; 3],
    pub flag: u8,
    pub in_piece: [u8; 4],
}

pub(crate) const NO_FLAG: u8 = 0;
pub(crate) const DOTTED: u8 = 128;
pub(crate) const HATCHED: u8 = 255;

#[derive(Default)]
pub(crate) struct Overlay {
    pub strokes: Vec<Stroke>,
    /// Three to a triangle.
    pub faces: Vec<FaceVertex>,
}

/// A line; or a dot, if its ends coincide.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Stroke {
    pub ends: [[f32; 3]; 2],
    pub colour: Colour,
    /// In points.
    pub width: f32,
    /// The distance to its neighbours in the scene. It fades out when that covers only a few points.
    pub room: f32,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct FaceVertex {
    pub position: [f32; 3],
    pub colour: Colour,
}

/// What can change without new vertices.
#[derive(Clone, PartialEq)]
pub(crate) struct Style {
    pub background: [u8; 3],
    pub palette: [[u8; 3]; 16],
    /// The heights or shades at the two ends of the palette.
    pub colour_range: [f32; 2],
    pub colour_by_height: bool,
    pub pixels_per_point: f32,
    /// Multiplies every z.
    pub height: f32,
    pub surface: bool,
    pub opacity: f32,
    pub triangle_lines: bool,
    pub piece_lines: bool,
    pub flags: bool,
    /// Hatched parts under this height are tinted.
    pub floor: Option<f32>,
    /// The height of one contour, and the step to the next.
    pub contours: Option<[f32; 2]>,
    pub zebra: bool,
}
