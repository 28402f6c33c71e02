// Lines, dots and flat faces. Each is drawn twice: where it is in sight, and faintly where a translucent surface hides it.

struct Stroke {
    @location(0) start: vec3<f32>,
    @location(1) end: vec3<f32>,
    @location(2) colour: vec4<f32>,
    // The width in points, and the room that the stroke has in the scene.
    @location(3) size: vec2<f32>,
}

struct Capsule {
    @builtin(position) pixel: vec4<f32>,
    @location(0) @interpolate(flat, either) ends: vec4<f32>,
    @location(1) @interpolate(flat, either) colour: vec4<f32>,
    // The radius in pixels, and 1 for a dot, which gets a dark rim.
    @location(2) @interpolate(flat, either) shape: vec2<f32>,
}

fn pixel_of(clip: vec4<f32>) -> vec2<f32> {
    return (clip.xy / clip.w * vec2<f32>(0.5, -0.5) + 0.5) * frame.size;
}

// Cuts off the part of a line that lies behind the eye.
fn in_front(point: vec4<f32>, other: vec4<f32>) -> vec4<f32> {
    let margin: f32 = point.w - point.z;
    return select(point, mix(point, other, margin / (margin - (other.w - other.z))), margin < 0.0);
}

@vertex
fn stroke_vertex(@builtin(vertex_index) corner: u32, in: Stroke) -> Capsule {
    let lift: f32 = (2.5 + in.size.x) * frame.pixels_per_point;
    let whole_start: vec4<f32> = lifted(in.start, lift);
    let whole_end: vec4<f32> = lifted(in.end, lift);
    let start: vec4<f32> = in_front(whole_start, whole_end);
    let end: vec4<f32> = in_front(whole_end, whole_start);

    // Crowded strokes shrink and then fade, and come back on zooming in.
    let room: f32 = in.size.y / (frame.pixel_size * max(start.w, end.w) * frame.pixels_per_point);
    let alpha: f32 = in.colour.a * smoothstep(2.5, 7.0, room);
    let radius: f32 = 0.5 * min(in.size.x, max(0.3 * room, 1.0)) * frame.pixels_per_point;
    if alpha <= 0.0 || (whole_start.w < whole_start.z && whole_end.w < whole_end.z) {
        return Capsule(vec4<f32>(2.0, 2.0, 2.0, 1.0), vec4<f32>(0.0), vec4<f32>(0.0), vec2<f32>(0.0));
    }

    let ends: vec4<f32> = vec4<f32>(pixel_of(start), pixel_of(end));
    let span: vec2<f32> = ends.zw - ends.xy;
    let along: vec2<f32> = select(vec2<f32>(1.0, 0.0), normalize(span), dot(span, span) > 1e-6);
    let side: vec2<f32> = vec2<f32>(f32(corner >> 1u), f32(corner & 1u)) * 2.0 - 1.0;
    let offset: vec2<f32> = (along * side.x + vec2<f32>(-along.y, along.x) * side.y) * (radius + 1.0);
    let anchor: vec4<f32> = select(start, end, side.x > 0.0);
    let clip: vec4<f32> = vec4<f32>(anchor.xy / anchor.w + offset / frame.size * vec2<f32>(2.0, -2.0), anchor.z / anchor.w, 1.0);
    return Capsule(clip, ends, vec4<f32>(in.colour.rgb, alpha), vec2<f32>(radius, f32(all(in.start == in.end))));
}

fn stroke_colour(in: Capsule) -> vec4<f32> {
    let span: vec2<f32> = in.ends.zw - in.ends.xy;
    let along: f32 = clamp(dot(in.pixel.xy - in.ends.xy, span) / max(dot(span, span), 1e-6), 0.0, 1.0);
    let inside: f32 = in.shape.x - distance(in.pixel.xy, in.ends.xy + span * along);
    let rim: f32 = in.shape.y * clamp(0.3 * in.shape.x - inside + 0.5, 0.0, 1.0);
    return vec4<f32>(mix(in.colour.rgb, vec3<f32>(0.05, 0.06, 0.09), rim), in.colour.a * clamp(inside + 0.5, 0.0, 1.0));
}

fn behind_surface(colour: vec4<f32>) -> vec4<f32> {
    return vec4<f32>(colour.rgb, colour.a * min(1.6 * (1.0 - frame.opacity), 1.0));
}

@fragment
fn stroke(in: Capsule) -> @location(0) vec4<f32> {
    return stroke_colour(in);
}

@fragment
fn hidden_stroke(in: Capsule) -> @location(0) vec4<f32> {
    return behind_surface(stroke_colour(in));
}

struct Face {
    @builtin(position) pixel: vec4<f32>,
    @location(0) colour: vec4<f32>,
}

// Brought forward a little, since a control triangle touches the surface.
@vertex
fn face_vertex(@location(0) position: vec3<f32>, @location(1) colour: vec4<f32>) -> Face {
    return Face(lifted(position, 1.0), colour);
}

@fragment
fn face(in: Face) -> @location(0) vec4<f32> {
    return in.colour;
}

@fragment
fn hidden_face(in: Face) -> @location(0) vec4<f32> {
    return behind_surface(in.colour);
}
