// Materials and light. The lights turn with the camera, so a shape reads from any side; the sky stays overhead.
// Their directions are given to the right, up, and back towards the viewer.

// The key light stands above, to the left and in front, as a map's does.
const KEY_LIGHT: vec3<f32> = vec3<f32>(-0.6, 0.65, 0.55);
// The fill is low on the other side, and shows the shape where the key does not reach.
const FILL_LIGHT: vec3<f32> = vec3<f32>(0.75, -0.1, 0.65);
// The rim light is behind, and parts a silhouette from what lies beyond it.
const RIM_LIGHT: vec3<f32> = vec3<f32>(0.6, 0.55, -0.6);
// It shows only where the surface is seen nearly edge on.
const RIM_SHARPNESS: f32 = 4.0;

// A colour scale gets white light that adds up to about 1, so that no hue shifts and colours can be read in shadow.
const AMBIENT: f32 = 0.34;
const SKY_STRENGTH: f32 = 0.14;
const KEY_STRENGTH: f32 = 0.54;
const FILL_STRENGTH: f32 = 0.14;
const RIM_STRENGTH: f32 = 0.1;
// Its highlights are faint, so that they are not taken for a colour, and small enough to show where the surface bends.
const GLOSS_STRENGTH: f32 = 0.12;
const GLOSS_SHARPNESS: f32 = 48.0;

// Clay has no colours to read, so its shadows are deeper, its key is warm and its fill is cool. These are linear.
const CLAY_AMBIENT: vec3<f32> = vec3<f32>(0.05, 0.055, 0.07);
const CLAY_SKY: vec3<f32> = vec3<f32>(0.1, 0.115, 0.14);
const CLAY_KEY: vec3<f32> = vec3<f32>(0.95, 0.88, 0.78);
const CLAY_FILL: vec3<f32> = vec3<f32>(0.17, 0.2, 0.26);
const CLAY_RIM: vec3<f32> = vec3<f32>(0.2, 0.24, 0.3);
// It has a broad sheen. A reflection turns twice as fast as the surface, and so shows a gentle bend.
const CLAY_SHEEN: f32 = 0.3;
const CLAY_SHEEN_SHARPNESS: f32 = 20.0;
// It also mirrors a trace of the studio, with blurred edges.
const CLAY_REFLECTION: f32 = 0.13;
const CLAY_BLUR: f32 = 0.22;

// The studio's soft boxes. Each is a centre and a half size, in radians to the right and up from the far horizon.
const SOFT_BOXES: array<vec4<f32>, 7> = array<vec4<f32>, 7>(
    vec4<f32>(0.0, 0.3, 0.95, 0.05),
    vec4<f32>(0.0, 0.66, 0.5, 0.12),
    vec4<f32>(0.0, 1.1, 0.5, 0.08),
    vec4<f32>(0.0, 1.62, 0.5, 0.2),
    vec4<f32>(0.0, 2.4, 0.7, 0.16),
    vec4<f32>(-0.8, 1.3, 0.12, 0.8),
    vec4<f32>(0.8, 1.3, 0.07, 0.8),
);
// In radians: the edge of a box is crisp enough to show a kink.
const STUDIO_BLUR: f32 = 0.008;
// A box is dimmer towards its ends, which shows a bend within it.
const BOX_FALL_OFF: f32 = 0.7;
// The walls are brightest at the horizon, and the floor is darker, so the horizon draws a line too.
const WALL_GLOW: f32 = 0.12;
const FLOOR_GLOW: f32 = 0.07;
// A plain surface is painted a deep blue, which shows on either background.
const PAINT: vec3<f32> = vec3<f32>(0.2, 0.42, 0.85);
// Under the lacquer, paint is this dark. The lacquer reflects this share of the light head on, and all of it edge on.
const PAINT_STRENGTH: f32 = 0.3;
const LACQUER: f32 = 0.85;

// About a dozen stripes over a half turn of the reflected ray.
const ZEBRA_STRIPES_PER_RADIAN: f32 = 4.0;
// A part at true proportions bends gently, and needs more.
const CLAY_STRIPES_PER_RADIAN: f32 = 9.0;
// On a plane the stripes do not move, and this keeps their edge from dividing by zero.
const LEAST_ZEBRA_RATE: f32 = 1e-6;
// Nearly black, and a grey that keeps the shading and still shows on a light ground.
const ZEBRA_DARK: vec3<f32> = vec3<f32>(0.07);
const ZEBRA_LIGHT: vec3<f32> = vec3<f32>(0.86);

fn in_scene(light: vec3<f32>) -> vec3<f32> {
    return normalize(frame.right.xyz * light.x + frame.up.xyz * light.y + frame.back.xyz * light.z);
}

// How much of each light falls on a point, from 0 to 1.
struct Lights {
    key: f32,
    fill: f32,
    rim: f32,
    sky: f32,
    // The cosine between the normal and the one that would mirror the key light.
    gloss: f32,
}

fn lights(normal: vec3<f32>, view: vec3<f32>) -> Lights {
    let key: vec3<f32> = in_scene(KEY_LIGHT);
    let edge_on: f32 = saturate(1.0 - dot(normal, view));
    return Lights(
        saturate(dot(normal, key)),
        saturate(dot(normal, in_scene(FILL_LIGHT))),
        saturate(0.5 + dot(normal, in_scene(RIM_LIGHT))) * pow(edge_on, RIM_SHARPNESS),
        0.5 + 0.5 * normal.z,
        saturate(dot(normal, normalize(key + view))),
    );
}

fn lit(colour: vec3<f32>, light: Lights) -> vec3<f32> {
    let brightness: f32 = AMBIENT + SKY_STRENGTH * light.sky + KEY_STRENGTH * light.key + FILL_STRENGTH * light.fill;
    return colour * brightness + RIM_STRENGTH * light.rim + GLOSS_STRENGTH * pow(light.gloss, GLOSS_SHARPNESS);
}

// The brightness of the studio along a ray. Edges are blurred by `blur` radians.
fn studio(ray: vec3<f32>, blur: f32) -> f32 {
    let ahead: f32 = dot(ray.xy, vec2<f32>(-frame.right.y, frame.right.x));
    // The floor mirrors the boxes faintly, so that an underside has something to reflect.
    let place: vec2<f32> = vec2<f32>(asin(clamp(dot(ray, frame.right.xyz), -1.0, 1.0)), atan2(abs(ray.z), ahead));
    var boxes: f32 = 0.0;
    var soft_boxes: array<vec4<f32>, 7> = SOFT_BOXES;
    for (var index: u32 = 0u; index < 7u; index++) {
        let offset: vec2<f32> = abs(place - soft_boxes[index].xy);
        let half_size: vec2<f32> = soft_boxes[index].zw;
        let inside: vec2<f32> = smoothstep(vec2<f32>(-blur), vec2<f32>(blur), half_size - offset);
        let outwards: vec2<f32> = min(offset / half_size, vec2<f32>(1.0));
        boxes += inside.x * inside.y * (1.0 - BOX_FALL_OFF * 0.5 * dot(outwards, outwards));
    }
    let low: f32 = 1.0 - abs(ray.z);
    return mix(FLOOR_GLOW * (boxes + 1.0 - low), boxes + WALL_GLOW * low * low, smoothstep(-blur, blur, ray.z));
}

// Light adds up in linear terms. Squaring a stored colour is near enough to that, and a root goes back.
fn clay(colour: vec3<f32>, light: Lights, reflected: vec3<f32>) -> vec3<f32> {
    // Squaring the key deepens the half tones, in which a gentle shape lies.
    let diffuse: vec3<f32> = CLAY_AMBIENT + CLAY_SKY * light.sky + CLAY_KEY * light.key * light.key + CLAY_FILL * light.fill;
    let shine: f32 = CLAY_SHEEN * pow(light.gloss, CLAY_SHEEN_SHARPNESS) + CLAY_REFLECTION * studio(reflected, CLAY_BLUR);
    return sqrt(colour * colour * diffuse + CLAY_RIM * light.rim + shine);
}

// A lit colour as dark paint, under a lacquer that mirrors the studio.
fn lacquered(colour: vec3<f32>, light: Lights, reflected: vec3<f32>) -> vec3<f32> {
    // Where the ray sweeps fast, an edge is at least a pixel wide.
    let blur: f32 = max(STUDIO_BLUR, 0.5 * length(fwidth(reflected)));
    return sqrt(PAINT_STRENGTH * colour * colour + mix(LACQUER, 1.0, light.rim) * studio(reflected, blur));
}

// The reflection of parallel light tubes: a stripe breaks at a crease and kinks where curvature jumps.
fn zebra(light: Lights, reflected: vec3<f32>) -> vec3<f32> {
    let per_radian: f32 = mix(ZEBRA_STRIPES_PER_RADIAN, CLAY_STRIPES_PER_RADIAN, frame.polished) * frame.zebra_density;
    let phase: f32 = asin(clamp(dot(reflected.xy, frame.zebra_across), -1.0, 1.0)) * per_radian;
    // Light and dark each take half of a period.
    let into_light: f32 = abs(fract(phase) - 0.5) - 0.25;
    let edge_width: f32 = max(max(fwidth(phase), 0.5 * frame.zebra_softness), LEAST_ZEBRA_RATE);
    let stripe: f32 = saturate(into_light / edge_width + 0.5);
    return mix(ZEBRA_DARK, lit(ZEBRA_LIGHT, light), mix(stripe, smoothstep(0.0, 1.0, stripe), frame.zebra_softness));
}
