//! The key to the colours, as flat marks at the top of the right side of a view. Lengths are in points.

use glam::{DVec2, DVec3};

use super::style::{Mark, text_width};
use crate::core::base::number::{round_steps, tick_label};
use crate::document::view::Colouring;
use crate::render::scene::{Colour, Palette};
use crate::scene::theme::Theme;

/// Leaves room for the title above the bar.
const TITLE_ROOM: f64 = 32.0;
/// Keeps the bar off the view's edge.
const RIGHT_MARGIN: f64 = 14.0;
/// Just wide enough to read a colour from.
const BAR_WIDTH: f64 = 12.0;
/// In a small view, the bar takes this share of the height.
const SHARE_OF_HEIGHT: f64 = 0.4;
/// In a large view, a longer bar would only cover the surface.
const LONGEST: f64 = 200.0;
/// A shorter one would have no room for two labels.
const SHORTEST: f64 = 40.0;
/// Enough bands of one colour each to look continuous.
const BANDS: usize = 60;
/// Ticks are about two lines of text apart.
const TICK_SPACING: f64 = 32.0;
/// From the bar's right side to the labels, which end a little left of it.
const LABEL_OFFSET: f64 = 17.0;
/// The title stands clear of the top label.
const TITLE_OFFSET: f64 = 9.0;

/// The backing reaches this far left of the widest text, and above the bar to take in the title.
const BACKING_BEFORE: DVec2 = DVec2::new(2.0, 28.0);
/// The backing reaches this far right of the bar, and below it to take in the last label.
const BACKING_AFTER: DVec2 = DVec2::new(8.0, 12.0);
/// The backing is nearly opaque, to keep the key readable when the surface passes under it.
const BACKING_ALPHA: u8 = 215;

/// `low` and `high` are the values at the ends of the palette. `corner` is how much is left empty above the key.
pub(super) fn marks(
    colouring: Colouring,
    title: &str,
    [low, high]: [f64; 2],
    view_size: DVec2,
    corner: f64,
    theme: Theme,
) -> Vec<Mark> {
    let top = corner + TITLE_ROOM;
    let length = (view_size.y * SHARE_OF_HEIGHT).min(view_size.y - top - BACKING_AFTER.y).clamp(SHORTEST, LONGEST);
    let right = view_size.x - RIGHT_MARGIN;
    let y_at = |share: f64| top + length * (1.0 - share);
    let ticks = round_steps(low, high, (length / TICK_SPACING) as usize + 1);

    let mut width = BAR_WIDTH;
    for &tick in &ticks {
        width = width.max(LABEL_OFFSET + text_width(&tick_label(tick, high - low)));
    }
    // The title has a backing of its own, so that a long one does not veil the surface under it.
    let [r, g, b] = theme.background();
    let colour = [r, g, b, BACKING_ALPHA];
    let under_title = DVec2::new(right + BACKING_AFTER.x, top - TITLE_OFFSET);
    let title_corner = DVec2::new(right - text_width(title).max(width), top) - BACKING_BEFORE;
    let bar_corner = DVec2::new(right - width - BACKING_BEFORE.x, under_title.y);
    let mut marks = vec![
        Mark::Box { corners: [title_corner, under_title], colour },
        Mark::Box { corners: [bar_corner, DVec2::new(right, top + length) + BACKING_AFTER], colour },
    ];

    let palette = colouring.palette();
    for band in 0..BANDS {
        let lower = band as f64 / BANDS as f64;
        let upper = (band + 1) as f64 / BANDS as f64;
        let corners = [DVec2::new(right - BAR_WIDTH, y_at(upper)), DVec2::new(right, y_at(lower))];
        marks.push(Mark::Box { corners, colour: colour_at(&palette, lower) });
    }

    let colour = theme.text();
    let title = title.to_owned();
    marks.push(Mark::Text { at: DVec2::new(right, top - TITLE_OFFSET), anchor: DVec2::ONE, text: title, colour });
    for tick in ticks {
        let share = if high > low { (tick - low) / (high - low) } else { 0.5 };
        let at = DVec2::new(right - LABEL_OFFSET, y_at(share));
        marks.push(Mark::Text { at, anchor: DVec2::new(1.0, 0.5), text: tick_label(tick, high - low), colour });
    }
    marks
}

/// `share` is from 0 up to, but not including, 1.
fn colour_at(palette: &Palette, share: f64) -> Colour {
    let along = share * (palette.len() - 1) as f64;
    let stop = along as usize;
    let [from, to] = [palette[stop], palette[stop + 1]].map(|colour| DVec3::from_array(colour.map(f64::from)));
    from.lerp(to, along.fract()).as_u8vec3().extend(u8::MAX).into()
}
