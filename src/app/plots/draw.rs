//! Draws a chart with egui_plot.

use std::ops::RangeInclusive;

use egui::{FontId, Sense, Shape, Ui, Vec2, vec2};
use egui_plot::{
    CoordinatesFormatter, Corner, GridInput, GridMark, HLine, Line, LineStyle, Plot, PlotUi, Points, VLine,
};

use crate::app::base::style::colour;
use crate::scene::chart::{Chart, Series, Stroke};

/// The room, in points, that a tick's label needs along each axis.
const TICK_ROOM: Vec2 = vec2(70.0, 28.0);

/// Fewer ticks give no sense of scale, and more are clutter.
const TICK_COUNTS: RangeInclusive<usize> = 3..=10;

/// The grid is faint, so that it stays behind the series.
const GRID_OPACITY: f32 = 0.16;

/// A series' sample in the legend, in points: long enough to show dashes.
const SAMPLE_SIZE: Vec2 = vec2(16.0, 10.0);
/// Smaller than other text, since the legend takes its room from the plot.
const LEGEND_TEXT_SIZE: f32 = 11.5;
/// A dash of a sample, a gap, and the radius of a dot.
const SAMPLE_DETAIL: f32 = 3.5;
/// The widths of main series and of the others.
const SOLID_WIDTH: f32 = 2.0;
const THIN_WIDTH: f32 = 1.1;

/// Adds the legend to `ui`, where it can cover no curve, and returns a plot to show under it that fits its data.
pub(super) fn plot<'a>(ui: &mut Ui, chart: &'a Chart) -> Plot<'a> {
    if needs_legend(chart) {
        legend(ui, chart);
    }
    let ticks_along_x = (ui.available_width() / TICK_ROOM.x) as usize;
    let ticks_along_y = (ui.available_height() / TICK_ROOM.y) as usize;
    let coordinates = CoordinatesFormatter::new(|at, bounds| {
        let x = chart.tick_label(0, at.x, bounds.width());
        let y = chart.tick_label(1, at.y, bounds.height());
        format!("{x}, {y}")
    });
    Plot::new((&chart.x_label, &chart.y_label))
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
        .grid_color(ui.visuals().text_color().gamma_multiply(GRID_OPACITY))
}

/// Series that share a name share an entry.
fn legend(ui: &mut Ui, chart: &Chart) {
    ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = SAMPLE_SIZE.y;
        ui.horizontal_wrapped(|ui| {
            let mut listed: Vec<&str> = Vec::new();
            for series in &chart.series {
                if !series.name.is_empty() && !listed.contains(&series.name.as_str()) {
                    listed.push(&series.name);
                    legend_entry(ui, series);
                }
            }
        });
    });
}

/// A sample stays on the same line as its name.
fn legend_entry(ui: &mut Ui, series: &Series) {
    let font = FontId::proportional(LEGEND_TEXT_SIZE);
    let name = ui.painter().layout_no_wrap(series.name.clone(), font, ui.visuals().text_color());
    let width = SAMPLE_SIZE.x + ui.spacing().item_spacing.x + name.size().x;
    if width > ui.available_size_before_wrap().x {
        ui.end_row();
    }
    legend_sample(ui, series);
    ui.add(egui::Label::new(name));
}

fn legend_sample(ui: &mut Ui, series: &Series) {
    let (rect, _) = ui.allocate_exact_size(SAMPLE_SIZE, Sense::hover());
    let ink = colour(series.colour);
    let ends = [rect.left_center(), rect.right_center()];
    let shape = match series.stroke {
        Stroke::Solid => Shape::line_segment(ends, (SOLID_WIDTH, ink)),
        Stroke::Thin => Shape::line_segment(ends, (THIN_WIDTH, ink)),
        Stroke::Dashed => Shape::Vec(Shape::dashed_line(&ends, (SOLID_WIDTH, ink), SAMPLE_DETAIL, SAMPLE_DETAIL)),
        Stroke::Dots => Shape::circle_filled(rect.center(), SAMPLE_DETAIL, ink),
        Stroke::Rings => Shape::circle_stroke(rect.center(), SAMPLE_DETAIL, (THIN_WIDTH, ink)),
    };
    ui.painter().add(shape);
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
                Stroke::Solid => plot.line(line(run).width(SOLID_WIDTH * line_scale)),
                Stroke::Thin => plot.line(line(run).width(THIN_WIDTH * line_scale)),
                Stroke::Dashed => plot.line(line(run).width(1.5 * line_scale).style(LineStyle::dashed_dense())),
                Stroke::Rings => plot.points(points(run).filled(false).radius(5.0 * line_scale)),
                Stroke::Dots => plot.points(points(run).radius(3.5 * line_scale)),
            }
        }
    }
}
