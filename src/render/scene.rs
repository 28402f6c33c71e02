//! What the renderer draws: plain vertices in the scene's coordinates.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};

/// Red, green, blue and opacity.
pub(crate) type Colour = [u8; 4];

/// Enough stops for straight blends between them to pass for a smooth colour map. The shaders have as many.
pub(crate) const PALETTE_STOPS: usize = 16;
/// Evenly spaced colours, from the lowest shade to the highest.
pub(crate) type Palette = [[u8; 3]; PALETTE_STOPS];

/// Parts are shared between scenes, and each is uploaded once.
#[derive(Clone, Default)]
pub(crate) struct Scene {
    pub surface: Vec<Arc<Chunk>>,
    /// A second surface, drawn as a veil.
    pub ghost: Vec<Arc<Chunk>>,
    pub overlays: Vec<Arc<Overlay>>,
}

impl Scene {
    /// Whether two scenes share every part, and so look the same. It compares no vertices.
    pub fn has_same_parts(&self, other: &Self) -> bool {
        are_shared(&self.surface, &other.surface)
            && are_shared(&self.ghost, &other.ghost)
            && are_shared(&self.overlays, &other.overlays)
    }
}

fn are_shared<Part>(a: &[Arc<Part>], b: &[Arc<Part>]) -> bool {
    a.iter().map(Arc::as_ptr).eq(b.iter().map(Arc::as_ptr))
}

/// A part of a surface.
#[derive(Default, PartialEq)]
pub(crate) struct Chunk {
    pub vertices: Vec<SurfaceVertex>,
    /// Three to a flat triangle.
    pub indices: Vec<u32>,
}

#[repr(C)]
#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
pub(crate) struct SurfaceVertex {
    pub position: [f32; 3],
    /// The surface's true gradient, for shading.
    pub slope: [f32; 2],
    /// The quantity to colour by, unless that is the height.
    pub shade: f32,
    /// Barycentric coordinates out of 255, from which the shader draws edges.
    pub in_triangle: [u8; 3],
    /// [`NO_FLAG`], [`DASHED`], [`DOTTED`] or [`OUTLINED`].
    pub flag: u8,
    /// Barycentric coordinates in the piece, and a byte of padding.
    pub in_piece: [u8; 4],
    /// An outlined triangle is filled where this is negative.
    pub margin: f32,
}

/// The shader reads this flag as 0, and draws no pattern.
pub(crate) const NO_FLAG: u8 = 0;
/// The shader reads this flag as a third, and draws dashes.
pub(crate) const DASHED: u8 = 85;
/// The shader reads this flag as two thirds, and draws dots.
pub(crate) const DOTTED: u8 = 170;
/// The shader reads this flag as 1, and draws an outline and a fill.
pub(crate) const OUTLINED: u8 = 255;

/// Lines, dots and translucent faces.
#[derive(Default)]
pub(crate) struct Overlay {
    pub strokes: Vec<Stroke>,
    /// Three to a triangle.
    pub faces: Vec<FaceVertex>,
    /// Whether any stroke is a handle.
    pub has_handles: bool,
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
    /// 1 for a handle, which has a halo and shows through the surface; otherwise 0.
    pub is_handle: f32,
    /// 1 for a line with a contrasting border, which shows on any colour; otherwise 0.
    pub is_cased: f32,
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
    pub palette: Palette,
    /// The heights or shades at the two ends of the palette.
    pub colour_range: [f32; 2],
    pub colour_by_height: bool,
    pub pixels_per_point: f32,
    /// Multiplies every z.
    pub height: f32,
    /// Whether the surface is drawn at all.
    pub surface: bool,
    pub opacity: f32,
    pub triangle_lines: bool,
    pub piece_lines: bool,
    pub flags: bool,
    /// How far below zero a margin is where the fill is strongest. `None` fills nothing.
    pub full_depth: Option<f32>,
    /// The height over this takes the place of the vertices' margins.
    pub floor: Option<f32>,
    /// The height of one contour, and the step to the next.
    pub contours: Option<[f32; 2]>,
    pub zebra: Option<Stripes>,
    /// Whether the surface mirrors a studio. Stripes come before that.
    pub studio: bool,
    pub ground: Option<Ground>,
    /// Whether the surface has no colours to read, and so can take stronger light and finer stripes.
    pub polished: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Stripes {
    /// The direction in plan that crosses them, of unit length.
    pub across: [f32; 2],
    /// Multiplies their number.
    pub density: f32,
    /// From 0 for crisp edges to 1 for a smooth wave.
    pub softness: f32,
}

/// A level disc with a grid, which fades into the background.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Ground {
    pub centre: [f32; 3],
    pub radius: f32,
    pub colour: [u8; 3],
    /// A point where two lines cross.
    pub crossing: [f32; 2],
    /// Along x and y. Zero draws none.
    pub lines_per_unit: [f32; 2],
    pub line_colour: Colour,
    pub shadow: Option<Arc<Shadow>>,
    /// The share of the light that a full shadow takes away.
    pub shadow_strength: f32,
}

/// Enough cells along each side for a blurred shadow. The shaders have as many.
pub(crate) const SHADOW_CELLS: usize = 48;

/// How dark the ground is, out of 255, at the points of a square lattice.
#[derive(PartialEq)]
pub(crate) struct Shadow {
    /// Where the first point lies.
    pub corner: [f32; 2],
    pub spacing: f32,
    /// Row by row.
    pub cells: [[u8; SHADOW_CELLS]; SHADOW_CELLS],
}
