//! Shows a soft selection: its radius on the surface, and how strongly each point follows.

use egui::{Color32, Painter, Pos2, Stroke};

use super::pane::Pane;
use crate::app::base::style::colour;
use crate::app::session::Viewer;

/// The rims around more points than this would hide the surface. The tinted points still show the reach.
const MOST_RIMS: usize = 12;
/// A larger selection is not tinted, to keep a frame short.
const MOST_SELECTED: usize = 3_000;
/// Enough for a rim to look round and follow the surface.
const RIM_SEGMENTS: u32 = 72;
/// In points: thinner than the selection's outline.
const RIM_WIDTH: f32 = 1.5;
/// The dark line under a rim shows on both sides, so that it is seen on any colour.
const BACKING: Stroke = Stroke { width: 3.0, color: Color32::from_black_alpha(140) };
/// In points: the disc on a point that barely follows, and on one that follows fully.
const DISC_RADII: [f32; 2] = [2.0, 6.5];

pub(super) fn paint(painter: &Painter, pane: &Pane<'_>, viewer: &Viewer) {
    let Some(radius) = viewer.aids.radius else { return };
    if viewer.selection.len() > MOST_SELECTED {
        return;
    }
    let model = &pane.picture.model;
    let project = pane.projector();
    let ink = colour(viewer.theme.selection());

    if viewer.selection.len() <= MOST_RIMS {
        for centre in viewer.selection.iter().filter_map(|&item| model.position(item)) {
            for rim in model.soft_rims(centre.truncate(), radius, RIM_SEGMENTS) {
                let draped: Vec<Option<Pos2>> = rim.iter().map(|&at| project(pane.picture.on_surface(at)?)).collect();
                let level: Vec<Option<Pos2>> = rim.iter().map(|&at| project(at.extend(centre.z))).collect();
                // A rim that misses the surface altogether is drawn level with its point.
                paint_rim(painter, if draped.iter().any(Option::is_some) { &draped } else { &level }, ink);
            }
        }
    }

    let drawn = pane.picture.handles.iter().map(|handle| (handle.item, handle.position));
    let shares = model.followers(&viewer.selection, &viewer.aids, drawn);
    for handle in &pane.picture.handles {
        if let Some(&share) = shares.get(&handle.item)
            && let Some(at) = project(handle.position)
        {
            let [least, most] = DISC_RADII;
            painter.circle_filled(at, least + (most - least) * share as f32, ink);
        }
    }
}

/// The line breaks where a point is missing.
fn paint_rim(painter: &Painter, points: &[Option<Pos2>], ink: Color32) {
    for stroke in [BACKING, Stroke::new(RIM_WIDTH, ink)] {
        for pair in points.windows(2) {
            if let [Some(from), Some(to)] = *pair {
                painter.line_segment([from, to], stroke);
            }
        }
    }
}
