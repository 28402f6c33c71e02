//! Charts as an SVG page, one under another. Lengths are in pixels.

use glam::DVec2;

use super::svg::{Colour, FRAME_COLOUR, FRAME_WIDTH, Panel, Svg, hex};
use crate::core::base::geometry::Bounds;
use crate::scene::chart::{Chart, Stroke};

/// The page leaves room for tick labels to the left of the panels, and for a legend to their right.
const PAGE_WIDTH: f64 = 900.0;
const PANEL_LEFT: f64 = 80.0;
const PANEL_RIGHT: f64 = 710.0;
/// The band at the top of the page that holds the title.
const TITLE_BAND: f64 = 30.0;
/// The first panel begins under the page's title and its own.
const FIRST_PANEL_TOP: f64 = 66.0;
/// Each chart takes a row of the page, and its panel leaves room in that row for labels.
const ROW_HEIGHT: f64 = 360.0;
const PANEL_HEIGHT: f64 = 274.0;
/// As a share of the data's range: keeps marks off the frame.
const MARGIN: f64 = 0.04;
/// As a share of the data's size: a smaller range is rounding, and the data are constant.
const LEAST_RANGE: f64 = 1e-12;
/// As a share of the data's size: the margin about constant data, which have no range to go by.
const MARGIN_IF_CONSTANT: f64 = 0.1;
/// Main series stand out from those that accompany them.
const SOLID_WIDTH: f64 = 2.0;
const THIN_WIDTH: f64 = 1.0;

pub(super) fn draw(charts: &[Chart], title: &str) -> Svg {
    let page_height: f64 = TITLE_BAND + ROW_HEIGHT * charts.len() as f64;
    let mut svg = Svg::new(DVec2::new(PAGE_WIDTH, page_height), title);
    for (row, chart) in charts.iter().enumerate() {
        let top: f64 = FIRST_PANEL_TOP + ROW_HEIGHT * row as f64;
        let page = Bounds { min: DVec2::new(PANEL_LEFT, top), max: DVec2::new(PANEL_RIGHT, top + PANEL_HEIGHT) };
        let panel = Panel { page, data: shown_range(chart) };
        svg.axes(panel, chart);
        draw_reference_lines(&mut svg, panel, chart);
        draw_series(&mut svg, panel, chart);
    }
    svg
}

/// All the series and the level line, with a margin.
fn shown_range(chart: &Chart) -> Bounds {
    let points = chart.series.iter().flat_map(|series| chart.runs(series)).flatten();
    let mut data = Bounds::of(points.map(DVec2::from));
    if !data.size().is_finite() {
        data = Bounds::of([DVec2::ZERO]);
    }
    if let Some(y) = chart.level {
        data.min.y = data.min.y.min(y);
        data.max.y = data.max.y.max(y);
    }
    let magnitude: DVec2 = data.max.abs();
    let varies = data.size().cmpgt(magnitude * LEAST_RANGE);
    let margin = DVec2::select(varies, data.size() * MARGIN, magnitude * MARGIN_IF_CONSTANT + 1.0);
    Bounds { min: data.min - margin, max: data.max + margin }
}

fn draw_reference_lines(svg: &mut Svg, panel: Panel, chart: &Chart) {
    let Bounds { min, max } = panel.data;
    if let Some(y) = chart.level {
        svg.line(&panel.path([DVec2::new(min.x, y), DVec2::new(max.x, y)]), FRAME_COLOUR, FRAME_WIDTH);
    }
    if let Some(value) = chart.upright {
        let x: f64 = chart.placed(0, value);
        if (min.x..=max.x).contains(&x) {
            svg.line(&panel.path([DVec2::new(x, min.y), DVec2::new(x, max.y)]), FRAME_COLOUR, FRAME_WIDTH);
        }
    }
}

/// Series that share a name share a row of the legend.
fn draw_series(svg: &mut Svg, panel: Panel, chart: &Chart) {
    let mut legend: Vec<&str> = Vec::new();
    for series in &chart.series {
        for run in chart.runs(series) {
            draw_run(svg, panel, run.into_iter().map(DVec2::from), series.stroke, series.colour);
        }
        if !series.name.is_empty() && !legend.contains(&series.name.as_str()) {
            svg.legend_row(panel, legend.len(), series.colour, &series.name);
            legend.push(&series.name);
        }
    }
}

/// One unbroken stretch of a series.
fn draw_run(svg: &mut Svg, panel: Panel, points: impl Iterator<Item = DVec2>, stroke: Stroke, colour: Colour) {
    let ink: String = hex(colour);
    match stroke {
        Stroke::Solid => svg.line(&panel.path(points), colour, SOLID_WIDTH),
        Stroke::Thin => svg.line(&panel.path(points), colour, THIN_WIDTH),
        Stroke::Dashed => {
            let path: String = panel.path(points);
            svg.element(format_args!(
                r#"<path d="{path}" fill="none" stroke="{ink}" stroke-width="1.5" stroke-dasharray="6 4"/>"#
            ));
        }
        Stroke::Dots | Stroke::Rings => {
            let fill: &str = if stroke == Stroke::Dots { &ink } else { "white" };
            for point in points {
                let DVec2 { x, y } = panel.place(point);
                svg.element(format_args!(r#"<circle cx="{x:.2}" cy="{y:.2}" r="3.5" fill="{fill}" stroke="{ink}"/>"#));
            }
        }
    }
}
