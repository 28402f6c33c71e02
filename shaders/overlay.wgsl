// Lines, dots and flat faces.
// Each is drawn twice: where it is in sight, and faintly where a translucent surface hides it.
// A handle shows through an opaque surface too.

// A stroke is brought this many points forward, and its own width more, to clear a sloping surface.
const STROKE_LIFT: f32 = 2.5;
// A face is brought this many pixels forward, since a control triangle touches the surface.
const FACE_LIFT: f32 = 1.0;
// With less room than this, in points, a stroke would merge with its neighbours and is gone.
const GONE_ROOM: f32 = 2.5;
// With this much room it is at full strength.
const FULL_ROOM: f32 = 7.0;
// A stroke is no wider than this share of its room, so that gaps stay open.
const SHARE_OF_ROOM: f32 = 0.3;
// A stroke whose squared length in pixels is less than this has no direction.
const LEAST_SQUARED_SPAN: f32 = 1e-6;
// A corner outside clip space. A stroke that has all four there is not drawn.
const OFF_SCREEN: vec4<f32> = vec4<f32>(2.0, 2.0, 2.0, 1.0);
// A dot has a dark rim, so that it shows on any colour.
const RIM_COLOUR: vec3<f32> = vec3<f32>(0.05, 0.06, 0.09);
// The rim takes this share of the radius.
const RIM_SHARE: f32 = 0.3;
// Hidden things show through a little more than the surface's opacity would let them, to stay readable.
const SHOW_THROUGH: f32 = 1.6;
// A hidden handle keeps this much of its strength: enough to aim at, and plainly less than one in sight.
const HIDDEN_HANDLE: f32 = 0.5;
// A handle has a white halo around its rim, of this share of its radius, so that it shows on dark colours too.
const HALO_SHARE: f32 = 0.28;
// A cased line has a border on each side, of this share of its width but at most this many points.
const CASING_SHARE: f32 = 0.6;
const CASING_WIDTH: f32 = 0.85;
// The border is dark if the line is brighter than this. Otherwise it is white, and faint, or a net would bleach the colours.
const BRIGHT_LINE: f32 = 0.4;
const DARK_CASING: vec4<f32> = vec4<f32>(RIM_COLOUR, 0.75);
const LIGHT_CASING: vec4<f32> = vec4<f32>(1.0, 1.0, 1.0, 0.2);
// Keeps an opacity that is divided by from being zero.
const LEAST_ALPHA: f32 = 1e-6;

struct Stroke {
    @location(0) start: vec3<f32>,
    @location(1) end: vec3<f32>,
    @location(2) colour: vec4<f32>,
    // The width in points, the room that the stroke has in the scene, 1 for a handle, and 1 for a casing.
    @location(3) size: vec4<f32>,
}

// A stroke on the screen: all the pixels within a radius of a segment.
struct Capsule {
    @builtin(position) pixel: vec4<f32>,
    @location(0) @interpolate(flat, either) ends: vec4<f32>,
    @location(1) @interpolate(flat, either) colour: vec4<f32>,
    // The radius in pixels, 1 for a dot, which gets a dark rim, and the widths of a halo and of a casing.
    @location(2) @interpolate(flat, either) shape: vec4<f32>,
}

fn pixel_of(clip: vec4<f32>) -> vec2<f32> {
    return (clip.xy / clip.w * vec2<f32>(0.5, -0.5) + 0.5) * frame.size;
}

// Cuts off the part of a line that lies behind the eye.
fn in_front(point: vec4<f32>, other: vec4<f32>) -> vec4<f32> {
    let margin: f32 = point.w - point.z;
    return select(point, mix(point, other, margin / (margin - (other.w - other.z))), margin < 0.0);
}

// One corner of a rectangle that holds the capsule, with a pixel to spare for its soft edge.
fn capsule(corner: u32, in: Stroke) -> Capsule {
    let lift: f32 = (STROKE_LIFT + in.size.x) * frame.pixels_per_point;
    let whole_start: vec4<f32> = lifted(in.start, lift);
    let whole_end: vec4<f32> = lifted(in.end, lift);
    let start: vec4<f32> = in_front(whole_start, whole_end);
    let end: vec4<f32> = in_front(whole_end, whole_start);

    // Crowded strokes shrink and then fade, and come back on zooming in.
    let room: f32 = in.size.y / (frame.pixel_size * max(start.w, end.w) * frame.pixels_per_point);
    let alpha: f32 = in.colour.a * smoothstep(GONE_ROOM, FULL_ROOM, room);
    let radius: f32 = 0.5 * min(in.size.x, max(SHARE_OF_ROOM * room, 1.0)) * frame.pixels_per_point;
    if alpha <= 0.0 || (whole_start.w < whole_start.z && whole_end.w < whole_end.z) {
        return Capsule(OFF_SCREEN, vec4<f32>(0.0), vec4<f32>(0.0), vec4<f32>(0.0));
    }

    let ends: vec4<f32> = vec4<f32>(pixel_of(start), pixel_of(end));
    let span: vec2<f32> = ends.zw - ends.xy;
    let along: vec2<f32> = select(vec2<f32>(1.0, 0.0), normalize(span), dot(span, span) > LEAST_SQUARED_SPAN);
    let side: vec2<f32> = vec2<f32>(f32(corner >> 1u), f32(corner & 1u)) * 2.0 - 1.0;
    let halo: f32 = in.size.z * HALO_SHARE * radius;
    let casing: f32 = in.size.w * min(2.0 * CASING_SHARE * radius, CASING_WIDTH * frame.pixels_per_point);
    let offset: vec2<f32> = (along * side.x + vec2<f32>(-along.y, along.x) * side.y) * (radius + halo + casing + 1.0);
    let anchor: vec4<f32> = select(start, end, side.x > 0.0);
    let place: vec2<f32> = anchor.xy / anchor.w + offset / frame.size * vec2<f32>(2.0, -2.0);
    let clip: vec4<f32> = vec4<f32>(place, anchor.z / anchor.w, 1.0);
    let is_dot: f32 = f32(all(in.start == in.end));
    return Capsule(clip, ends, vec4<f32>(in.colour.rgb, alpha), vec4<f32>(radius, is_dot, halo, casing));
}

@vertex
fn stroke_vertex(@builtin(vertex_index) corner: u32, in: Stroke) -> Capsule {
    return capsule(corner, in);
}

@vertex
fn hidden_stroke_vertex(@builtin(vertex_index) corner: u32, in: Stroke) -> Capsule {
    var faint: Stroke = in;
    faint.colour.a = max(behind_surface(in.colour).a, in.colour.a * in.size.z * HIDDEN_HANDLE);
    return capsule(corner, faint);
}

fn stroke_colour(in: Capsule) -> vec4<f32> {
    let span: vec2<f32> = in.ends.zw - in.ends.xy;
    let along: f32 = clamp(dot(in.pixel.xy - in.ends.xy, span) / max(dot(span, span), LEAST_SQUARED_SPAN), 0.0, 1.0);
    let inside: f32 = in.shape.x - distance(in.pixel.xy, in.ends.xy + span * along);
    let rim: f32 = in.shape.y * clamp(RIM_SHARE * in.shape.x - inside + 0.5, 0.0, 1.0);
    let halo: f32 = sign(in.shape.z) * clamp(0.5 - inside, 0.0, 1.0);
    let colour: vec3<f32> = mix(mix(in.colour.rgb, RIM_COLOUR, rim), vec3<f32>(1.0), halo);
    let covered: f32 = clamp(inside + in.shape.z + 0.5, 0.0, 1.0);

    // A casing runs along the sides only, so that it does not cut into the line that this one joins.
    let is_cased: bool = in.shape.w > 0.0 && along > 0.0 && along < 1.0;
    let border: vec4<f32> = select(LIGHT_CASING, DARK_CASING, max(colour.r, colour.g) > BRIGHT_LINE);
    let casing: f32 = f32(is_cased) * border.a * saturate(inside + in.shape.w + 0.5) * (1.0 - covered);
    let alpha: f32 = covered + casing;
    return vec4<f32>(mix(colour, border.rgb, casing / max(alpha, LEAST_ALPHA)), in.colour.a * alpha);
}

fn behind_surface(colour: vec4<f32>) -> vec4<f32> {
    return vec4<f32>(colour.rgb, colour.a * min(SHOW_THROUGH * (1.0 - frame.opacity), 1.0));
}

@fragment
fn stroke(in: Capsule) -> @location(0) vec4<f32> {
    return stroke_colour(in);
}

struct Face {
    @builtin(position) pixel: vec4<f32>,
    @location(0) colour: vec4<f32>,
}

@vertex
fn face_vertex(@location(0) position: vec3<f32>, @location(1) colour: vec4<f32>) -> Face {
    return Face(lifted(position, FACE_LIFT), colour);
}

@fragment
fn face(in: Face) -> @location(0) vec4<f32> {
    return in.colour;
}

@fragment
fn hidden_face(in: Face) -> @location(0) vec4<f32> {
    return behind_surface(in.colour);
}
