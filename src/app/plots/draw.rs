//! Draws a chart with egui_plot.

use std::ops::RangeInclusive;

use egui::{Ui, Vec2, vec2};
use egui_plot::{
    CoordinatesFormatter, Corner, GridInput, GridMark, HLine, Legend, Line, LineStyle, Plot, PlotUi, Points, VLine,
};

use crate::app::style::colour;
use crate::scene::chart::{Chart, Stroke};

/// The room, in points, that a tick's label needs along each axis.
const TICK_ROOM: Vec2 = vec2(70.0, 28.0);

/// Fewer ticks give no sense of scale, and more are clutter.
const TICK_COUNTS: RangeInclusive<usize> = 3..=10;

/// The grid is faint, so that it stays behind the series.
const GRID_OPACITY: f32 = 0.16;

/// A plot that always fits its data.
pub(super) fn plot<'a>(ui: &Ui, chart: &'a Chart) -> Plot<'a> {
    let ticks_along_x = (ui.available_width() / TICK_ROOM.x) as usize;
    let ticks_along_y = (ui.available_height() / TICK_ROOM.y) as usize;
    let coordinates = CoordinatesFormatter::new(|at, bounds| {
        let x = chart.tick_label(0, at.x, bounds.width());
        let y = chart.tick_label(1, at.y, bounds.height());
        format!("{x}, {y}")
    });
    let plot = Plot::new((&chart.x_label, &chart.y_label))
        .x_axis_label(&chart.x_label)
        .y_axis_label(&chart.y_label)
        .y_axis_min_width(48.0)
        .x_grid_spacer(move |input| grid_marks(chart, 0, ticks_along_x, input))
        .y_grid_spacer(move |input| grid_marks(chart, 1, ticks_along_y, input))
        .x_axis_formatter(|mark, range| chart.tick_label(0, mark.value, range.end() - range.start()))
        .y_axis_formatter(|mark, range| chart.tick_label(1, mark.value, range.end() - range.start()))
        .coordinates_formatter(Corner::LeftTop, coordinates)
        .label_formatter(|_| None)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .set_margin_fraction(vec2(0.02, 0.1))
        .grid_color(ui.visuals().text_color().gamma_multiply(GRID_OPACITY));
    if !needs_legend(chart) {
        return plot;
    }
    plot.legend(Legend::default().text_style(egui::TextStyle::Small).background_alpha(0.7))
}

fn grid_marks(chart: &Chart, axis: usize, ticks_that_fit: usize, input: GridInput) -> Vec<GridMark> {
    let (low, high) = input.bounds;
    let count = ticks_that_fit.clamp(*TICK_COUNTS.start(), *TICK_COUNTS.end());
    let ticks = chart.ticks(axis, [low, high], count);
    // egui_plot fades the labels of small steps, so each mark claims a step as large as the range.
    ticks.into_iter().map(|value| GridMark { value, step_size: high - low }).collect()
}

fn needs_legend(chart: &Chart) -> bool {
    let named = chart.series.iter().filter(|series| !series.name.is_empty()).count();
    let [_, has_logarithmic_y] = chart.logarithmic;
    named > 1 || (named == 1 && has_logarithmic_y)
}

/// Draws the chart's reference lines and its series. `line_scale` multiplies the widths, which are in points.
pub(super) fn series(plot: &mut PlotUi<'_>, chart: &Chart, line_scale: f32) {
    let visuals = plot.ctx().global_style().visuals.clone();
    if let Some(y) = chart.level {
        plot.hline(HLine::new("", chart.placed(1, y)).color(visuals.weak_text_color()).width(1.0));
    }
    if let Some(x) = chart.upright {
        plot.vline(VLine::new("", chart.placed(0, x)).color(visuals.strong_text_color()).width(1.5));
    }
    for series in &chart.series {
        let line = |run: Vec<[f64; 2]>| Line::new(&series.name, run).color(colour(series.colour));
        let points = |run: Vec<[f64; 2]>| Points::new(&series.name, run).color(colour(series.colour));
        for run in chart.runs(series) {
            match series.stroke {
                Stroke::Solid => plot.line(line(run).width(2.0 * line_scale)),
                Stroke::Thin => plot.line(line(run).width(1.1 * line_scale)),
                Stroke::Dashed => plot.line(line(run).width(1.5 * line_scale).style(LineStyle::dashed_dense())),
                Stroke::Rings => plot.points(points(run).filled(false).radius(5.0 * line_scale)),
                Stroke::Dots => plot.points(points(run).radius(3.5 * line_scale)),
            }
        }
    }
}
