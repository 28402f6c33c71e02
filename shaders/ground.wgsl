// The ground: a pool of light, a grid that fades with distance, and the surface's soft shadow.

// The ground begins to fade at this share of its radius.
const FADE_FROM: f32 = 0.2;
// Each cell of the grid is divided this many times by fainter lines.
const DIVISIONS: f32 = 5.0;
const FINE_STRENGTH: f32 = 0.35;
// Lines are gone when they are this many points apart, and at full strength at the next spacing.
const LINES_GONE: f32 = 3.0;
const LINES_FULL: f32 = 14.0;
// Keeps a rate of change that is divided by from being zero.
const LEAST_RATE: f32 = 1e-9;
// The shadow's cells along each side, as in the renderer.
const SHADOW_CELLS: u32 = 48u;

struct Ground {
    @builtin(position) pixel: vec4<f32>,
    @location(0) place: vec2<f32>,
}

@vertex
fn ground_vertex(@builtin(vertex_index) corner: u32) -> Ground {
    let side: vec2<f32> = vec2<f32>(f32(corner >> 1u), f32(corner & 1u)) * 2.0 - 1.0;
    let place: vec2<f32> = frame.ground.xy + side * frame.ground.w;
    return Ground(frame.clip_from_scene * vec4<f32>(stretched(vec3<f32>(place, frame.ground.z)), 1.0), place);
}

// How much of a pixel is covered by lines, a point wide, at the whole values of `count`.
fn grid_lines(count: vec2<f32>) -> f32 {
    let dx: vec2<f32> = dpdx(count);
    let dy: vec2<f32> = dpdy(count);
    let spacing: vec2<f32> = 1.0 / max(sqrt(dx * dx + dy * dy), vec2<f32>(LEAST_RATE));
    let pixels_off: vec2<f32> = abs(fract(count + 0.5) - 0.5) * spacing;
    let covered: vec2<f32> = saturate(0.5 * frame.pixels_per_point + 0.5 - pixels_off);
    let room: vec2<f32> = smoothstep(vec2<f32>(LINES_GONE), vec2<f32>(LINES_FULL), spacing / frame.pixels_per_point);
    // An axis that has no lines counts none.
    let lines: vec2<f32> = covered * room * sign(frame.grid.zw);
    return max(lines.x, lines.y);
}

fn shadow_cell(cell: vec2<u32>) -> f32 {
    let index: u32 = cell.y * SHADOW_CELLS + cell.x;
    return f32((frame.shadow_cells[index / 16u][index / 4u % 4u] >> (8u * (index % 4u))) & 255u) / 255.0;
}

fn shadow(place: vec2<f32>) -> f32 {
    let at: vec2<f32> = (place - frame.shadow.xy) / frame.shadow.z;
    if any(at <= vec2<f32>(0.0)) || any(at >= vec2<f32>(f32(SHADOW_CELLS - 1u))) {
        return 0.0;
    }
    let cell: vec2<u32> = vec2<u32>(at);
    let near: f32 = mix(shadow_cell(cell), shadow_cell(cell + vec2<u32>(1u, 0u)), fract(at.x));
    let far: f32 = mix(shadow_cell(cell + vec2<u32>(0u, 1u)), shadow_cell(cell + vec2<u32>(1u, 1u)), fract(at.x));
    return frame.shadow.w * mix(near, far, fract(at.y));
}

@fragment
fn ground(in: Ground) -> @location(0) vec4<f32> {
    let count: vec2<f32> = (in.place - frame.grid.xy) * frame.grid.zw;
    let lines: f32 = max(grid_lines(count), FINE_STRENGTH * grid_lines(count * DIVISIONS));
    let colour: vec3<f32> = mix(frame.ground_colour.rgb, frame.grid_colour.rgb, frame.grid_colour.a * lines);
    let nearness: f32 = 1.0 - smoothstep(FADE_FROM, 1.0, distance(in.place, frame.ground.xy) / frame.ground.w);
    return vec4<f32>(colour * (1.0 - shadow(in.place)), nearness);
}
