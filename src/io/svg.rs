//! SVG drawings: a page with text, lines, framed panels and a legend. Lengths are in pixels, and y runs down the page.

use std::fmt::Write;
use std::io;

use glam::DVec2;

use crate::core::base::geometry::Bounds;
use crate::scene::chart::Chart;

/// Red, green, blue and alpha.
pub(super) type Colour = [u8; 4];

/// A dark grey for frames and reference lines, which should not compete with the data.
pub(super) const FRAME_COLOUR: Colour = [90, 95, 105, 255];
pub(super) const FRAME_WIDTH: f64 = 1.0;
/// Grid lines are fainter and thinner still.
const GRID_COLOUR: Colour = [228, 230, 235, 255];
const GRID_WIDTH: f64 = 0.7;
/// From the top of the page to the middle of the title.
const TITLE_HEIGHT: f64 = 24.0;
/// From the middle of a line of text down to its baseline: a third of the font's size.
const BASELINE_DROP: f64 = 4.0;
/// The room that one tick's label needs.
const TICK_SPACING: f64 = 70.0;
/// For each axis, where a label stands from its tick and how it is anchored: under x, and to the left of y.
const TICK_LABELS: [(DVec2, &str); 2] = [(DVec2::new(0.0, 14.0), "middle"), (DVec2::new(-6.0, 0.0), "end")];
/// The title of x stands this far under the panel, clear of the ticks' labels.
const X_TITLE_DROP: f64 = 34.0;
/// The title of y stands this far over the panel's corner.
const Y_TITLE_RISE: f64 = 12.0;
/// From the panel's top right corner to the first row of the legend.
const LEGEND_OFFSET: DVec2 = DVec2::new(16.0, 8.0);
/// One line of text.
const LEGEND_ROW_HEIGHT: f64 = 17.0;
/// The stroke that shows a colour in the legend is long and thick enough to tell hues apart.
const SWATCH_LENGTH: f64 = 20.0;
const SWATCH_WIDTH: f64 = 3.0;
/// A name begins just after its swatch.
const LEGEND_INDENT: f64 = SWATCH_LENGTH + 6.0;

pub(super) struct Svg {
    size: DVec2,
    body: String,
}

/// A rectangle of the page, and the range of data that fills it.
#[derive(Clone, Copy)]
pub(super) struct Panel {
    pub page: Bounds,
    pub data: Bounds,
}

impl Panel {
    /// Where a point of the data lies on the page.
    pub fn place(&self, point: DVec2) -> DVec2 {
        let share: DVec2 = (point - self.data.min) / self.data.size();
        self.page.min + DVec2::new(share.x, 1.0 - share.y) * self.page.size()
    }

    /// Path data through these points.
    pub fn path(&self, points: impl IntoIterator<Item = DVec2>) -> String {
        let mut path = String::new();
        for point in points {
            let command = if path.is_empty() { 'M' } else { 'L' };
            let placed: DVec2 = self.place(point);
            path += &format!("{command}{:.2} {:.2}", placed.x, placed.y);
        }
        path
    }

    /// Path data through these points and back to the first.
    pub fn closed_path(&self, points: impl IntoIterator<Item = DVec2>) -> String {
        self.path(points) + "Z"
    }
}

pub(super) fn hex([r, g, b, _]: Colour) -> String {
    format!("#{r:02x}{g:02x}{b:02x}")
}

/// Text stays text, and characters that XML forbids become spaces.
fn escaped(text: &str) -> String {
    let allowed = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
    allowed.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

impl Svg {
    /// A white page with a title.
    pub fn new(size: DVec2, title: &str) -> Self {
        let mut svg = Self { size, body: String::new() };
        svg.element(format_args!("<title>{}</title>", escaped(title)));
        svg.element(format_args!(r#"<rect width="100%" height="100%" fill="white"/>"#));
        svg.text(DVec2::new(size.x / 2.0, TITLE_HEIGHT), "middle", title);
        svg
    }

    /// `markup` must hold none of the user's text, unless it is escaped.
    pub fn element(&mut self, markup: std::fmt::Arguments<'_>) {
        // Writing to a string cannot fail.
        let _ = writeln!(self.body, "{markup}");
    }

    /// `anchor` is "start", "middle" or "end".
    pub fn text(&mut self, at: DVec2, anchor: &str, text: &str) {
        let x = at.x;
        let y = at.y + BASELINE_DROP;
        self.element(format_args!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{}</text>"#, escaped(text)));
    }

    pub fn line(&mut self, path: &str, colour: Colour, width: f64) {
        let colour = hex(colour);
        self.element(format_args!(
            r#"<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width}" stroke-linejoin="round"/>"#
        ));
    }

    /// The frame, ticks and axis titles of `chart`, whose series are not drawn.
    pub fn axes(&mut self, panel: Panel, chart: &Chart) {
        self.ticks(panel, chart, 0);
        self.ticks(panel, chart, 1);
        let Bounds { min, max } = panel.data;
        let corners = [min, DVec2::new(max.x, min.y), max, DVec2::new(min.x, max.y)];
        self.line(&panel.closed_path(corners), FRAME_COLOUR, FRAME_WIDTH);
        let page: Bounds = panel.page;
        let under_middle = DVec2::new((page.min.x + page.max.x) / 2.0, page.max.y + X_TITLE_DROP);
        self.text(under_middle, "middle", &chart.x_label);
        self.text(page.min - DVec2::Y * Y_TITLE_RISE, "middle", &chart.y_label);
    }

    /// A grid line and a label for each tick of one axis.
    fn ticks(&mut self, panel: Panel, chart: &Chart, axis: usize) {
        let Bounds { min, max } = panel.data;
        let (label_offset, anchor) = TICK_LABELS[axis];
        // However small the panel, two ticks are needed to give its scale.
        let tick_count = (panel.page.size()[axis] / TICK_SPACING) as usize + 2;
        for tick in chart.ticks(axis, [min[axis], max[axis]], tick_count) {
            let mut from: DVec2 = min;
            let mut to: DVec2 = max;
            from[axis] = tick;
            to[axis] = tick;
            self.line(&panel.path([from, to]), GRID_COLOUR, GRID_WIDTH);
            let label: String = chart.tick_label(axis, tick, (max - min)[axis]);
            self.text(panel.place(from) + label_offset, anchor, &label);
        }
    }

    /// One row of a legend to the right of a panel.
    pub fn legend_row(&mut self, panel: Panel, row: usize, colour: Colour, name: &str) {
        let top_right = DVec2::new(panel.page.max.x, panel.page.min.y);
        let at: DVec2 = top_right + LEGEND_OFFSET + DVec2::Y * (LEGEND_ROW_HEIGHT * row as f64);
        self.line(&format!("M{:.1} {:.1}h{SWATCH_LENGTH}", at.x, at.y), colour, SWATCH_WIDTH);
        self.text(at + DVec2::X * LEGEND_INDENT, "start", name);
    }

    pub fn write(&self, out: &mut dyn io::Write) -> io::Result<()> {
        let DVec2 { x: width, y: height } = self.size.ceil();
        let size = format!(r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}""#);
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12">"#)?;
        writeln!(out, "{}</svg>", self.body)
    }
}
