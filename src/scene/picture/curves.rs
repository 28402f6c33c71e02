//! Outlines, creases and mirror lines, drawn on the surface.

use glam::{DVec2, DVec3};

use super::pen::{ALWAYS, Pen};
use super::sign::Sign;
use crate::core::mesh::domain::Role;
use crate::model::Model;
use crate::scene::theme::{CREASE, MIRROR, OUTLINE};

/// A curve is thicker than the edges of triangles, and thinner than its points.
const CURVE_WIDTH: f32 = 2.0;
/// A mirror line is only a guide.
const MIRROR_WIDTH: f32 = 1.3;
/// So many dashes cross the domain that each follows the surface.
const DASHES: u32 = 40;
/// A dash takes this share of the step to the next.
const DASH_SHARE: f64 = 0.6;

pub(super) fn draw(pen: &mut Pen, model: &Model, extent: [DVec3; 2]) {
    let Some(scattered) = model.content().scattered() else { return };
    let sketch = &scattered.domain.sketch;
    pen.room = ALWAYS;
    // A smoothed surface, or one that keeps a shape, may leave its curves.
    let draped = |point: DVec3| point.with_z(model.surface().value(point.x, point.y).unwrap_or(point.z));
    for curve in &sketch.curves {
        let (sign, colour) =
            if curve.role == Role::Crease { (Sign::DrawnCrease, CREASE) } else { (Sign::DrawnOutline, OUTLINE) };
        pen.signs.insert(sign);
        for segment in scattered.segments_of(curve) {
            let [from, to] = segment.ends.map(draped);
            pen.line(from, to, colour, CURVE_WIDTH);
        }
    }
    for axis in 0..2 {
        if let Some(line) = sketch.mirror.line(axis) {
            let mut ends = extent.map(DVec3::truncate);
            ends[0][axis] = line;
            ends[1][axis] = line;
            mirror_line(pen, model, ends);
        }
    }
}

fn mirror_line(pen: &mut Pen, model: &Model, [from, to]: [DVec2; 2]) {
    pen.signs.insert(Sign::Mirror);
    let on_surface = |steps: f64| {
        let point = from + (to - from) * steps / f64::from(DASHES);
        model.surface().value(point.x, point.y).map(|z| point.extend(z))
    };
    for dash in (0..DASHES).map(f64::from) {
        if let (Some(start), Some(end)) = (on_surface(dash), on_surface(dash + DASH_SHARE)) {
            pen.line(start, end, MIRROR, MIRROR_WIDTH);
        }
    }
}
