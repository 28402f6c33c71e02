// The surface. Its true slope is interpolated, not its normal, which is exact at every pixel of a quadratic piece.

const VIOLATED: vec3<f32> = vec3<f32>(1.0, 0.27, 0.13);
const UNDECIDED: vec3<f32> = vec3<f32>(1.0, 1.0, 1.0);
const INK: vec3<f32> = vec3<f32>(0.04, 0.06, 0.09);

struct Vertex {
    @location(0) position: vec3<f32>,
    @location(1) slope: vec2<f32>,
    @location(2) shade: f32,
    // Barycentric coordinates, then the flag.
    @location(3) in_triangle: vec4<f32>,
    @location(4) in_piece: vec4<f32>,
}

struct Fragment {
    @builtin(position) pixel: vec4<f32>,
    @location(0) position: vec3<f32>,
    // The slope, the shade, and z - slope·xy/2, from which a quadratic's exact height follows.
    @location(1) field: vec4<f32>,
    @location(2) in_triangle: vec4<f32>,
    @location(3) in_piece: vec3<f32>,
}

@vertex
fn vertex(in: Vertex) -> Fragment {
    let position: vec3<f32> = stretched(in.position);
    let field: vec4<f32> = vec4<f32>(in.slope, in.shade, in.position.z - 0.5 * dot(in.slope, in.position.xy));
    return Fragment(frame.clip_from_scene * vec4<f32>(position, 1.0), position, field, in.in_triangle, in.in_piece.xyz);
}

// The distance in points to the nearest edge, and about how many points across the triangle is.
fn edge_distance(barycentric: vec3<f32>) -> vec2<f32> {
    let dx: vec3<f32> = dpdx(barycentric);
    let dy: vec3<f32> = dpdy(barycentric);
    let rate: vec3<f32> = max(sqrt(dx * dx + dy * dy), vec3<f32>(1e-9)) * frame.pixels_per_point;
    let distances: vec3<f32> = barycentric / rate;
    return vec2<f32>(min(distances.x, min(distances.y, distances.z)), 3.0 / (rate.x + rate.y + rate.z));
}

fn coverage(distance: f32, half_width: f32) -> f32 {
    return clamp((half_width - distance) * frame.pixels_per_point + 0.5, 0.0, 1.0);
}

// Edges fade as their triangles shrink, so that a dense mesh does not turn black.
fn edge_line(edge: vec2<f32>, half_width: f32) -> f32 {
    return coverage(edge.x, half_width) * smoothstep(2.0, 9.0, edge.y);
}

fn palette(shade: f32) -> vec3<f32> {
    let along: f32 = clamp((shade - frame.colour_range.x) / (frame.colour_range.y - frame.colour_range.x), 0.0, 1.0) * 15.0;
    let stop: u32 = min(u32(along), 14u);
    return mix(frame.palette[stop].rgb, frame.palette[stop + 1u].rgb, along - f32(stop));
}

fn normal(in: Fragment) -> vec3<f32> {
    return normalize(vec3<f32>(-in.field.xy * frame.height, 1.0));
}

fn lit(colour: vec3<f32>, normal: vec3<f32>, view: vec3<f32>) -> vec3<f32> {
    let key: f32 = max(dot(normal, frame.key_light.xyz), 0.0);
    let gloss: f32 = pow(max(dot(normal, normalize(frame.key_light.xyz + view)), 0.0), 48.0);
    return colour * (0.42 + 0.48 * key + 0.18 * abs(dot(normal, view))) + 0.13 * gloss;
}

// Stripes for violated and dots for undecided: the two differ without colour.
fn flagged(colour: vec3<f32>, facing: vec3<f32>, view: vec3<f32>, in: Fragment, edge: vec2<f32>, z: f32) -> vec3<f32> {
    let point: vec2<f32> = (in.pixel.xy + frame.tile_origin) / frame.pixels_per_point;
    let flag: f32 = in.in_triangle.w * frame.flags;
    let outline: f32 = edge_line(edge, 1.3);
    if flag > 0.75 {
        let stripe: f32 = coverage(abs(fract((point.x + point.y) / 10.0) - 0.5) * 7.07, 0.7);
        let under: vec3<f32> = mix(colour, VIOLATED * 0.8, select(0.06, 0.55, z < frame.floor));
        // A triangle too small for a stripe is filled. A field of them keeps its shading, and has dark stripes.
        let filled: vec3<f32> = lit(VIOLATED, facing, view) * (1.0 - 0.4 * stripe);
        return mix(filled, mix(under, VIOLATED, max(stripe * 0.9, outline)), smoothstep(2.0, 6.0, edge.y));
    }
    if flag > 0.25 {
        let spot: f32 = length(fract(point / 7.0) - 0.5) * 7.0;
        let ringed: vec3<f32> = mix(mix(colour, vec3<f32>(0.6), 0.35), INK, 0.5 * coverage(spot, 1.8));
        return mix(ringed, UNDECIDED, max(coverage(spot, 1.1), 0.8 * edge_line(edge, 0.7)));
    }
    return colour;
}

@fragment
fn fragment(in: Fragment, @builtin(front_facing) from_above: bool) -> @location(0) vec4<f32> {
    let z: f32 = in.field.w + 0.5 * dot(in.field.xy, in.position.xy);
    let view: vec3<f32> = towards_eye(in.position);
    let facing: vec3<f32> = normal(in) * select(-1.0, 1.0, from_above);
    var colour: vec3<f32> = lit(palette(mix(in.field.z, z, frame.colour_by_height)), facing, view);

    if frame.zebra > 0.0 {
        // The reflection of parallel light tubes: a stripe breaks at a crease and kinks where curvature jumps.
        let phase: f32 = asin(clamp(reflect(-view, facing).x, -1.0, 1.0)) * 4.0;
        let stripe: f32 = clamp((abs(fract(phase) - 0.5) - 0.25) / max(fwidth(phase), 1e-6) + 0.5, 0.0, 1.0);
        colour = mix(vec3<f32>(0.07), lit(vec3<f32>(0.97), facing, view), stripe);
    }
    if frame.contour_step > 0.0 {
        let level: f32 = (z - frame.contour_start) / frame.contour_step;
        let rate: f32 = length(vec2<f32>(dpdx(level), dpdy(level))) * frame.pixels_per_point;
        // A level stretch that lies exactly on a contour gets no line.
        let distance: f32 = abs(fract(level + 0.5) - 0.5) / max(rate, 1e-9);
        colour = mix(colour, INK, 0.65 * coverage(distance, 0.55) * step(2e-4, rate) * (1.0 - smoothstep(0.25, 0.5, rate)));
    }
    let edge: vec2<f32> = edge_distance(in.in_triangle.xyz);
    colour = mix(colour, vec3<f32>(1.0), 0.55 * frame.piece_lines * edge_line(edge_distance(in.in_piece), 0.35));
    colour = mix(colour, INK, 0.5 * frame.triangle_lines * edge_line(edge, 0.5));
    colour = mix(frame.background.rgb, colour, 0.35 + 0.65 * frame.opacity);
    return vec4<f32>(flagged(colour, facing, view, in, edge, z), 1.0);
}

// A second surface for comparison: a pale veil that shows most at its silhouette.
@fragment
fn ghost(in: Fragment) -> @location(0) vec4<f32> {
    let grazing: f32 = 1.0 - abs(dot(normal(in), towards_eye(in.position)));
    let lines: f32 = edge_line(edge_distance(in.in_triangle.xyz), 0.5);
    return vec4<f32>(1.0, 0.62, 0.85, 0.35 + 0.4 * grazing * grazing + 0.3 * lines);
}

// Offset in depth, so that the ghost shows only where the two surfaces differ.
fn offset_ghost(in: Vertex, pixels: f32) -> Fragment {
    let field: vec4<f32> = vec4<f32>(in.slope, 0.0, 0.0);
    return Fragment(lifted(in.position, pixels), stretched(in.position), field, in.in_triangle, in.in_piece.xyz);
}

@vertex
fn ghost_vertex(in: Vertex) -> Fragment {
    return offset_ghost(in, -1.0);
}

@vertex
fn hidden_ghost_vertex(in: Vertex) -> Fragment {
    return offset_ghost(in, 1.0);
}
