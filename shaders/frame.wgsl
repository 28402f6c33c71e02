// Shared by every pass. Mirrors `Uniforms` in the renderer.
struct Frame {
    clip_from_scene: mat4x4<f32>,
    // A point (w = 1) in perspective; the direction towards the viewer (w = 0) otherwise.
    eye: vec4<f32>,
    // The camera's axes.
    right: vec4<f32>,
    up: vec4<f32>,
    back: vec4<f32>,
    // The ground's centre, and its radius.
    ground: vec4<f32>,
    ground_colour: vec4<f32>,
    // A point where two lines of the grid cross, and the lines to a unit along x and y.
    grid: vec4<f32>,
    grid_colour: vec4<f32>,
    // The place of the shadow's first cell, the spacing of its cells, and its strength.
    shadow: vec4<f32>,
    // A byte to a cell, row by row.
    shadow_cells: array<vec4<u32>, 144>,
    background: vec4<f32>,
    palette: array<vec4<f32>, 16>,
    // The tile's size in pixels.
    size: vec2<f32>,
    // Where this tile lies in the whole image, so that patterns run on across tiles.
    tile_origin: vec2<f32>,
    pixels_per_point: f32,
    // The scene's units per pixel where clip w is 1.
    pixel_size: f32,
    // Multiplies every z.
    height: f32,
    opacity: f32,
    // The heights or shades at the two ends of the palette.
    colour_range: vec2<f32>,
    // These three, `zebra` and `colour_by_height` are switches: 0 or 1.
    triangle_lines: f32,
    piece_lines: f32,
    flags: f32,
    // Where z = 0 lies in the scene.
    floor: f32,
    contour_start: f32,
    // 0 for no contours.
    contour_step: f32,
    zebra: f32,
    colour_by_height: f32,
    // One over the depth of fault at which the fill is strongest; 0 for no fill.
    inverse_full_depth: f32,
    // 1 if the margin is the height over `floor`, and 0 if the vertices carry it.
    margin_is_height: f32,
    // 1 for a plain material, which takes stronger light and finer stripes.
    polished: f32,
    // 1 to mirror the studio.
    studio: f32,
    // The direction in plan that crosses the zebra stripes.
    zebra_across: vec2<f32>,
    zebra_density: f32,
    zebra_softness: f32,
}

@group(0) @binding(0) var<uniform> frame: Frame;

// Applies the view's vertical stretch.
fn stretched(position: vec3<f32>) -> vec3<f32> {
    return vec3<f32>(position.xy, position.z * frame.height);
}

fn towards_eye(position: vec3<f32>) -> vec3<f32> {
    return normalize(frame.eye.xyz - position * frame.eye.w);
}

// Moves a point along its line of sight by some pixels' worth, so that it does not flicker against the surface.
fn lifted(position: vec3<f32>, pixels: f32) -> vec4<f32> {
    let point: vec3<f32> = stretched(position);
    let depth: f32 = (frame.clip_from_scene * vec4<f32>(point, 1.0)).w;
    return frame.clip_from_scene * vec4<f32>(point + towards_eye(point) * pixels * frame.pixel_size * depth, 1.0);
}
