//! A small map of the points that an import would read, so that a wrong choice of columns is seen at once.

use egui::{Color32, Rect, Role, Sense, Ui, WidgetInfo, vec2};
use glam::{DVec2, DVec3};

use crate::app::style::hint;
use crate::core::base::geometry::{Bounds, height_range};
use crate::core::base::number::rounded;
use crate::scene::theme::sequential_palette;

/// In points: it fits beside the choices.
const SIDE: f32 = 170.0;
/// Keeps the outermost dots inside the frame.
const MARGIN: f32 = 8.0;
const DOT_RADIUS: f32 = 2.0;
/// Axes whose ranges differ more than this are in unlike units, and are each stretched to fill the map.
const MOST_ASPECT: f64 = 8.0;
/// Enough to tell metres from degrees, and a point number from a coordinate.
const DIGITS: usize = 7;

pub(super) fn show(ui: &mut Ui, points: &[DVec3]) {
    let (response, painter) = ui.allocate_painter(vec2(SIDE, SIDE), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Plan of the points"));
    painter.rect_filled(response.rect, 3.0, ui.visuals().extreme_bg_color);
    if points.is_empty() {
        return;
    }
    let plan = Bounds::of(points.iter().map(|point| point.truncate()));
    let [lowest, highest] = height_range(points.iter().map(|point| point.z));
    let is_lopsided = plan.size().max_element() > MOST_ASPECT * plan.size().min_element();
    let spanned = if is_lopsided { plan.size() } else { DVec2::splat(plan.size().max_element()) };
    let room: Rect = response.rect.shrink(MARGIN);
    let palette = sequential_palette();
    for point in points {
        let share = (point.truncate() - plan.min.midpoint(plan.max)) / spanned.max(DVec2::splat(f64::MIN_POSITIVE));
        let stop = (point.z - lowest) / (highest - lowest) * (palette.len() - 1) as f64;
        let [r, g, b] = palette[(stop.round() as usize).min(palette.len() - 1)];
        let at = room.center() + vec2(share.x as f32, -share.y as f32) * room.width();
        painter.circle_filled(at, DOT_RADIUS, Color32::from_rgb(r, g, b));
    }
    let ranges = [("x", plan.min.x, plan.max.x), ("y", plan.min.y, plan.max.y), ("z", lowest, highest)];
    for (axis, low, high) in ranges {
        hint(ui, format!("{axis}: {} to {}", rounded(low, DIGITS), rounded(high, DIGITS)));
    }
}
