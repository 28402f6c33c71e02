// The surface. Its true slope is interpolated, not its normal, which is exact at every pixel of a quadratic piece.

// The red of faults. No palette holds it.
const VIOLATED: vec3<f32> = vec3<f32>(1.0, 0.27, 0.13);
// The white of dots.
const UNDECIDED: vec3<f32> = vec3<f32>(1.0, 1.0, 1.0);
// The near black of edges and contours.
const INK: vec3<f32> = vec3<f32>(0.04, 0.06, 0.09);
// The pink of the ghost, which is neither in the height palette nor a flag's colour.
const GHOST: vec3<f32> = vec3<f32>(1.0, 0.62, 0.85);

// Keeps a rate of change that is divided by from being zero.
const LEAST_RATE: f32 = 1e-9;
// The palette's last stop, and the last from which a blend begins.
const LAST_STOP: f32 = 15.0;
const LAST_BLEND: u32 = 14u;

// At opacity 0 the surface keeps this much of its colour, so that it does not vanish.
const LEAST_STRENGTH: f32 = 0.35;
// Opacity adds the rest.
const STRENGTH_BY_OPACITY: f32 = 0.65;

// Edges are gone in triangles this many points across, and at full strength in the next size.
const EDGES_GONE: f32 = 2.0;
const EDGES_FULL: f32 = 9.0;
// The edges of triangles are dark hairlines.
const TRIANGLE_LINE_STRENGTH: f32 = 0.5;
const TRIANGLE_LINE_HALF_WIDTH: f32 = 0.5;
// The edges of pieces are white, and thinner.
const PIECE_LINE_STRENGTH: f32 = 0.55;
const PIECE_LINE_HALF_WIDTH: f32 = 0.35;

// A flag is 0, a third, two thirds or 1. These lie between.
const VIOLATED_FROM: f32 = 0.83;
const UNDECIDED_FROM: f32 = 0.5;
const PENDING_FROM: f32 = 0.17;
// A violated triangle has a thin, pale red border, which leaves the eye to the fill.
const OUTLINE: vec3<f32> = vec3<f32>(1.0, 0.55, 0.45);
const OUTLINE_STRENGTH: f32 = 0.7;
const OUTLINE_HALF_WIDTH: f32 = 0.45;
// The shallowest fault can just be seen, and the deepest hides the palette. The key has the same two numbers.
const FAINTEST_FILL: f32 = 0.14;
const STRONGEST_FILL: f32 = 0.95;
// As a share of the full depth: less may be the rounding of single precision on a level stretch.
const LEAST_DEPTH: f32 = 1e-4;
// A hairline bounds the fill, so that even a faint one has a shape.
const SHORE_STRENGTH: f32 = 0.55;
const SHORE_HALF_WIDTH: f32 = 0.5;
// The fill's stripes repeat after this many points along x or y, which is √2 times their spacing.
const STRIPE_PERIOD: f32 = 8.0;
const STRIPE_SPACING: f32 = 5.66;
// They are thin and a little darker than the fill: a pattern for those who cannot see its hue.
const STRIPE_HALF_WIDTH: f32 = 0.5;
const STRIPE_DARKNESS: f32 = 0.3;
// A triangle under the first size, in points, is tinted all over; one over the second has room for its outline.
const TINTED_UNDER: f32 = 2.0;
const OUTLINED_OVER: f32 = 6.0;
// That tint is strong enough for a lone speck to show.
const SPECK_TINT: f32 = 0.5;

// A pending triangle is veiled, with level dashes in cells of this size in points, and has no border.
const DASH_CELL: vec2<f32> = vec2<f32>(10.0, 6.0);
const DASH_HALF_SIZE: vec2<f32> = vec2<f32>(2.5, 0.5);
// Both are faint, since they come and go as a slider moves.
const PENDING_GREYING: f32 = 0.2;
const DASH_STRENGTH: f32 = 0.5;

// An undecided triangle has dots this many points apart.
const DOT_SPACING: f32 = 7.0;
// Each is white in a dark ring, so that it shows on any colour.
const DOT_RADIUS: f32 = 1.1;
const DOT_RING_RADIUS: f32 = 1.8;
const DOT_RING_STRENGTH: f32 = 0.5;
// Under them the colour is partly greyed, which tells where dots are too small to.
const UNDECIDED_GREY: vec3<f32> = vec3<f32>(0.6);
const UNDECIDED_GREYING: f32 = 0.35;
// Its border is white, and thin.
const UNDECIDED_BORDER_STRENGTH: f32 = 0.8;
const UNDECIDED_BORDER_HALF_WIDTH: f32 = 0.7;

// Contours are a little stronger and thicker than the edges of triangles.
const CONTOUR_STRENGTH: f32 = 0.65;
const CONTOUR_HALF_WIDTH: f32 = 0.55;
// With fewer contours to a point than this, the surface is level.
const LEVEL_RATE: f32 = 2e-4;
// Contours fade between these numbers of them to a point, before they merge.
const CROWDED_RATE: f32 = 0.25;
const MERGED_RATE: f32 = 0.5;

// The ghost is faint where it faces the viewer, and stronger at its silhouette and along its edges.
const GHOST_ALPHA: f32 = 0.35;
const GHOST_SILHOUETTE_ALPHA: f32 = 0.4;
const GHOST_EDGE_ALPHA: f32 = 0.3;
// It is moved this many pixels in depth, so that it shows only where the two surfaces differ.
const GHOST_OFFSET: f32 = 1.0;

struct Vertex {
    @location(0) position: vec3<f32>,
    @location(1) slope: vec2<f32>,
    @location(2) shade: f32,
    // Barycentric coordinates, then the flag.
    @location(3) in_triangle: vec4<f32>,
    @location(4) in_piece: vec4<f32>,
    @location(5) margin: f32,
}

struct Fragment {
    @builtin(position) pixel: vec4<f32>,
    @location(0) position: vec3<f32>,
    // The slope, the shade, and z - slope·xy/2, from which a quadratic's exact height follows.
    @location(1) field: vec4<f32>,
    @location(2) in_triangle: vec4<f32>,
    // Barycentric coordinates, then the margin.
    @location(3) in_piece: vec4<f32>,
}

@vertex
fn vertex(in: Vertex) -> Fragment {
    let position: vec3<f32> = stretched(in.position);
    let field: vec4<f32> = vec4<f32>(in.slope, in.shade, in.position.z - 0.5 * dot(in.slope, in.position.xy));
    let in_piece: vec4<f32> = vec4<f32>(in.in_piece.xyz, in.margin);
    return Fragment(frame.clip_from_scene * vec4<f32>(position, 1.0), position, field, in.in_triangle, in_piece);
}

// The distance in points to the nearest edge, and about how many points across the triangle is.
fn edge_distance(barycentric: vec3<f32>) -> vec2<f32> {
    let dx: vec3<f32> = dpdx(barycentric);
    let dy: vec3<f32> = dpdy(barycentric);
    let rate: vec3<f32> = max(sqrt(dx * dx + dy * dy), vec3<f32>(LEAST_RATE)) * frame.pixels_per_point;
    let distances: vec3<f32> = barycentric / rate;
    return vec2<f32>(min(distances.x, min(distances.y, distances.z)), 3.0 / (rate.x + rate.y + rate.z));
}

// The share of a pixel that a line covers, at a distance in points from its middle.
fn coverage(distance: f32, half_width: f32) -> f32 {
    return clamp((half_width - distance) * frame.pixels_per_point + 0.5, 0.0, 1.0);
}

// Edges fade as their triangles shrink, so that a dense mesh does not turn black.
fn edge_line(edge: vec2<f32>, half_width: f32) -> f32 {
    return coverage(edge.x, half_width) * smoothstep(EDGES_GONE, EDGES_FULL, edge.y);
}

fn palette(shade: f32) -> vec3<f32> {
    let share: f32 = (shade - frame.colour_range.x) / (frame.colour_range.y - frame.colour_range.x);
    let along: f32 = clamp(share, 0.0, 1.0) * LAST_STOP;
    let stop: u32 = min(u32(along), LAST_BLEND);
    return mix(frame.palette[stop].rgb, frame.palette[stop + 1u].rgb, along - f32(stop));
}

fn normal(in: Fragment) -> vec3<f32> {
    return normalize(vec3<f32>(-in.field.xy * frame.height, 1.0));
}

// How far the property fails at a pixel, as a share of the full depth. It is negative where the property holds.
fn fault_depth(in: Fragment, z: f32) -> f32 {
    // The height is known more exactly than an interpolated margin.
    let margin: f32 = select(in.in_piece.w, z - frame.floor, frame.margin_is_height > 0.0);
    return -margin * frame.inverse_full_depth - LEAST_DEPTH;
}

// `depth` is from `fault_depth`, and `inside` is the distance in points from the edge of the fill, negative outside it.
fn violated(colour: vec3<f32>, red: vec3<f32>, point: vec2<f32>, edge: vec2<f32>, depth: f32, inside: f32) -> vec3<f32> {
    let from_stripe: f32 = abs(fract((point.x + point.y) / STRIPE_PERIOD) - 0.5) * STRIPE_SPACING;
    let striped: vec3<f32> = red * (1.0 - STRIPE_DARKNESS * coverage(from_stripe, STRIPE_HALF_WIDTH));
    // The square root lets faults that differ a hundredfold share one scale.
    let strength: f32 = mix(FAINTEST_FILL, STRONGEST_FILL, sqrt(clamp(depth, 0.0, 1.0)));
    let speck: f32 = SPECK_TINT * (1.0 - smoothstep(TINTED_UNDER, OUTLINED_OVER, edge.y));
    let filled: vec3<f32> = mix(colour, striped, max(strength * coverage(-inside, 0.0), speck));
    let outlined: vec3<f32> = mix(filled, OUTLINE, OUTLINE_STRENGTH * edge_line(edge, OUTLINE_HALF_WIDTH));
    return mix(outlined, VIOLATED, SHORE_STRENGTH * edge_line(vec2<f32>(abs(inside), edge.y), SHORE_HALF_WIDTH));
}

fn undecided(colour: vec3<f32>, point: vec2<f32>, edge: vec2<f32>) -> vec3<f32> {
    let spot: f32 = length(fract(point / DOT_SPACING) - 0.5) * DOT_SPACING;
    let greyed: vec3<f32> = mix(colour, UNDECIDED_GREY, UNDECIDED_GREYING);
    let ringed: vec3<f32> = mix(greyed, INK, DOT_RING_STRENGTH * coverage(spot, DOT_RING_RADIUS));
    let border: f32 = UNDECIDED_BORDER_STRENGTH * edge_line(edge, UNDECIDED_BORDER_HALF_WIDTH);
    return mix(ringed, UNDECIDED, max(coverage(spot, DOT_RADIUS), border));
}

fn pending(colour: vec3<f32>, point: vec2<f32>) -> vec3<f32> {
    let offset: vec2<f32> = abs(fract(point / DASH_CELL) - 0.5) * DASH_CELL;
    let dash: f32 = coverage(offset.x, DASH_HALF_SIZE.x) * coverage(offset.y, DASH_HALF_SIZE.y);
    return mix(mix(colour, UNDECIDED_GREY, PENDING_GREYING), INK, DASH_STRENGTH * dash);
}

// Stripes for violated, dots for undecided and dashes for pending: the three differ without colour.
fn flagged(colour: vec3<f32>, light: Lights, in: Fragment, edge: vec2<f32>, z: f32) -> vec3<f32> {
    let point: vec2<f32> = (in.pixel.xy + frame.tile_origin) / frame.pixels_per_point;
    let flag: f32 = in.in_triangle.w * frame.flags;
    let depth: f32 = fault_depth(in, z);
    let rate: f32 = length(vec2<f32>(dpdx(depth), dpdy(depth))) * frame.pixels_per_point;
    if flag > VIOLATED_FROM {
        return violated(colour, lit(VIOLATED, light), point, edge, depth, depth / max(rate, LEAST_RATE));
    }
    if flag > UNDECIDED_FROM {
        return undecided(colour, point, edge);
    }
    if flag > PENDING_FROM {
        return pending(colour, point);
    }
    return colour;
}

// The surface under its light, before anything is drawn on it.
fn material(colour: vec3<f32>, light: Lights, reflected: vec3<f32>) -> vec3<f32> {
    if frame.zebra > 0.0 {
        return zebra(light, reflected);
    }
    if frame.studio > 0.0 {
        return lacquered(lit(mix(colour, PAINT, frame.polished), light), light, reflected);
    }
    if frame.polished > 0.0 {
        return clay(colour, light, reflected);
    }
    return lit(colour, light);
}

// How much ink the contours put on a pixel at height z.
fn contour_line(z: f32) -> f32 {
    let level: f32 = (z - frame.contour_start) / frame.contour_step;
    let rate: f32 = length(vec2<f32>(dpdx(level), dpdy(level))) * frame.pixels_per_point;
    let distance: f32 = abs(fract(level + 0.5) - 0.5) / max(rate, LEAST_RATE);
    // A level stretch that lies exactly on a contour gets no line.
    let is_sloping: f32 = step(LEVEL_RATE, rate);
    let crowding: f32 = smoothstep(CROWDED_RATE, MERGED_RATE, rate);
    return CONTOUR_STRENGTH * coverage(distance, CONTOUR_HALF_WIDTH) * is_sloping * (1.0 - crowding);
}

@fragment
fn fragment(in: Fragment, @builtin(front_facing) from_above: bool) -> @location(0) vec4<f32> {
    let z: f32 = in.field.w + 0.5 * dot(in.field.xy, in.position.xy);
    let view: vec3<f32> = towards_eye(in.position);
    let facing: vec3<f32> = normal(in) * select(-1.0, 1.0, from_above);
    let light: Lights = lights(facing, view);
    var colour: vec3<f32> = material(palette(mix(in.field.z, z, frame.colour_by_height)), light, reflect(-view, facing));
    if frame.contour_step > 0.0 {
        colour = mix(colour, INK, contour_line(z));
    }
    let edge: vec2<f32> = edge_distance(in.in_triangle.xyz);
    let piece_line: f32 = edge_line(edge_distance(in.in_piece.xyz), PIECE_LINE_HALF_WIDTH);
    let triangle_line: f32 = edge_line(edge, TRIANGLE_LINE_HALF_WIDTH);
    colour = mix(colour, vec3<f32>(1.0), PIECE_LINE_STRENGTH * frame.piece_lines * piece_line);
    colour = mix(colour, INK, TRIANGLE_LINE_STRENGTH * frame.triangle_lines * triangle_line);
    colour = mix(frame.background.rgb, colour, LEAST_STRENGTH + STRENGTH_BY_OPACITY * frame.opacity);
    return vec4<f32>(flagged(colour, light, in, edge, z), 1.0);
}

// A second surface for comparison: a pale veil that shows most at its silhouette.
@fragment
fn ghost(in: Fragment) -> @location(0) vec4<f32> {
    let grazing: f32 = 1.0 - abs(dot(normal(in), towards_eye(in.position)));
    let lines: f32 = edge_line(edge_distance(in.in_triangle.xyz), TRIANGLE_LINE_HALF_WIDTH);
    let alpha: f32 = GHOST_ALPHA + GHOST_SILHOUETTE_ALPHA * grazing * grazing + GHOST_EDGE_ALPHA * lines;
    return vec4<f32>(GHOST, alpha);
}

fn offset_ghost(in: Vertex, pixels: f32) -> Fragment {
    let field: vec4<f32> = vec4<f32>(in.slope, 0.0, 0.0);
    return Fragment(lifted(in.position, pixels), stretched(in.position), field, in.in_triangle, in.in_piece);
}

@vertex
fn ghost_vertex(in: Vertex) -> Fragment {
    return offset_ghost(in, -GHOST_OFFSET);
}

@vertex
fn hidden_ghost_vertex(in: Vertex) -> Fragment {
    return offset_ghost(in, GHOST_OFFSET);
}
