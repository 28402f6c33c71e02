//! Draws a chart with egui_plot.

use egui::Ui;
use egui_plot::{GridInput, GridMark, HLine, Legend, Line, LineStyle, Plot, PlotUi, Points, VLine};

use crate::app::style::colour;
use crate::scene::chart::{Chart, Stroke};

/// A plot that always fits its data.
pub(super) fn plot<'a>(ui: &Ui, chart: &'a Chart) -> Plot<'a> {
    let marks = |axis: usize, room: f32| {
        move |GridInput { bounds: (low, high), .. }: GridInput| {
            // A step as large as the range keeps every label at full strength.
            let ticks = chart.ticks(axis, [low, high], (room as usize).clamp(3, 10));
            ticks.into_iter().map(|value| GridMark { value, step_size: high - low }).collect()
        }
    };
    let plot = Plot::new((&chart.x_label, &chart.y_label))
        .x_axis_label(&chart.x_label)
        .y_axis_label(&chart.y_label)
        .y_axis_min_width(48.0)
        .x_grid_spacer(marks(0, ui.available_width() / 70.0))
        .y_grid_spacer(marks(1, ui.available_height() / 28.0))
        .x_axis_formatter(|mark, range| chart.tick_label(0, mark.value, range.end() - range.start()))
        .y_axis_formatter(|mark, range| chart.tick_label(1, mark.value, range.end() - range.start()))
        .coordinates_formatter(
            egui_plot::Corner::LeftTop,
            egui_plot::CoordinatesFormatter::new(|at, bounds| {
                format!("{}, {}", chart.tick_label(0, at.x, bounds.width()), chart.tick_label(1, at.y, bounds.height()))
            }),
        )
        .label_formatter(|_| None)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .set_margin_fraction(egui::vec2(0.02, 0.1))
        .grid_color(ui.visuals().text_color().gamma_multiply(0.16));
    let named = chart.series.iter().filter(|series| !series.name.is_empty()).count();
    if named > 1 || (named > 0 && chart.logarithmic[1]) {
        plot.legend(Legend::default().text_style(egui::TextStyle::Small).background_alpha(0.7))
    } else {
        plot
    }
}

pub(super) fn series(plot: &mut PlotUi<'_>, chart: &Chart, line_scale: f32) {
    let visuals = plot.ctx().global_style().visuals.clone();
    chart
        .level
        .iter()
        .for_each(|&y| plot.hline(HLine::new("", chart.placed(1, y)).color(visuals.weak_text_color()).width(1.0)));
    chart
        .upright
        .iter()
        .for_each(|&x| plot.vline(VLine::new("", chart.placed(0, x)).color(visuals.strong_text_color()).width(1.5)));
    for series in &chart.series {
        for run in chart.runs(series) {
            let line = Line::new(&series.name, run.clone()).color(colour(series.colour));
            match series.stroke {
                Stroke::Solid => plot.line(line.width(2.0 * line_scale)),
                Stroke::Thin => plot.line(line.width(1.1 * line_scale)),
                Stroke::Rings => plot.points(
                    Points::new(&series.name, run).color(colour(series.colour)).filled(false).radius(5.0 * line_scale),
                ),
                Stroke::Dashed => plot.line(line.width(1.5 * line_scale).style(LineStyle::dashed_dense())),
                Stroke::Dots => {
                    plot.points(Points::new(&series.name, run).color(colour(series.colour)).radius(3.5 * line_scale))
                }
            }
        }
    }
}
