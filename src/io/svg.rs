//! SVG drawings: framed panels with axes, and charts in them.

use std::fmt::Write;
use std::path::Path;

use glam::DVec2;

use super::atomic;
use crate::core::base::error::Result;
use crate::core::base::geometry::Bounds;
use crate::scene::chart::{Chart, Stroke};

pub(crate) struct Svg {
    size: DVec2,
    body: String,
}

/// A rectangle of the page, and the range of data that fills it.
#[derive(Clone, Copy)]
pub(crate) struct Panel {
    pub page: Bounds,
    pub data: Bounds,
}

impl Panel {
    pub fn place(&self, point: DVec2) -> DVec2 {
        let share = (point - self.data.min) / self.data.size();
        self.page.min + DVec2::new(share.x, 1.0 - share.y) * self.page.size()
    }

    /// Path data through these points.
    pub fn path(&self, points: impl IntoIterator<Item = DVec2>) -> String {
        let step =
            |(index, at): (usize, DVec2)| format!("{}{:.2} {:.2}", if index == 0 { 'M' } else { 'L' }, at.x, at.y);
        points.into_iter().map(|point| self.place(point)).enumerate().map(step).collect()
    }
}

pub(crate) fn hex([r, g, b, _]: [u8; 4]) -> String {
    format!("#{r:02x}{g:02x}{b:02x}")
}

/// Text stays text, and characters that XML forbids become spaces.
fn escaped(text: &str) -> String {
    let allowed = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
    allowed.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

impl Svg {
    pub fn new(size: DVec2, title: &str) -> Self {
        let mut svg = Self {
            size,
            body: format!("<title>{}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n", escaped(title)),
        };
        svg.text(DVec2::new(size.x / 2.0, 24.0), "middle", title);
        svg
    }

    /// `markup` must hold nothing of the user's.
    pub fn element(&mut self, markup: std::fmt::Arguments<'_>) {
        let _ = writeln!(self.body, "{markup}");
    }

    pub fn text(&mut self, at: DVec2, anchor: &str, text: &str) {
        self.element(format_args!(
            "<text x=\"{:.1}\" y=\"{:.1}\" text-anchor=\"{anchor}\">{}</text>",
            at.x,
            at.y + 4.0,
            escaped(text)
        ));
    }

    pub fn line(&mut self, path: &str, colour: [u8; 4], width: f64) {
        self.element(format_args!(
            "<path d=\"{path}\" fill=\"none\" stroke=\"{}\" stroke-width=\"{width}\" stroke-linejoin=\"round\"/>",
            hex(colour)
        ));
    }

    /// The frame, ticks and axis titles of `chart`, whose series are not drawn.
    pub fn axes(&mut self, panel: Panel, chart: &Chart) {
        let Bounds { min, max } = panel.data;
        for axis in 0..2 {
            for tick in chart.ticks(axis, [min[axis], max[axis]], (panel.page.size()[axis] / 70.0) as usize + 2) {
                let [mut from, mut to] = [min, max];
                (from[axis], to[axis]) = (tick, tick);
                self.line(&panel.path([from, to]), [228, 230, 235, 255], 0.7);
                let (offset, anchor) = [(DVec2::new(0.0, 14.0), "middle"), (DVec2::new(-6.0, 0.0), "end")][axis];
                self.text(panel.place(from) + offset, anchor, &chart.tick_label(axis, tick, (max - min)[axis]));
            }
        }
        self.line(
            &(panel.path([min, DVec2::new(max.x, min.y), max, DVec2::new(min.x, max.y)]) + "Z"),
            [90, 95, 105, 255],
            1.0,
        );
        self.text(
            DVec2::new((panel.page.min.x + panel.page.max.x) / 2.0, panel.page.max.y + 34.0),
            "middle",
            &chart.x_label,
        );
        self.text(panel.page.min - DVec2::Y * 12.0, "middle", &chart.y_label);
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        let DVec2 { x, y } = self.size.ceil();
        let root = format!(
            "xmlns=\"http://www.w3.org/2000/svg\" width=\"{x}\" height=\"{y}\" viewBox=\"0 0 {x} {y}\" font-family=\"sans-serif\" font-size=\"12\""
        );
        atomic::write(path, |out| {
            write!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg {root}>\n{}</svg>\n", self.body)
        })
    }

    /// Charts one under another.
    pub fn of_charts(charts: &[Chart], title: &str) -> Self {
        const HEIGHT: f64 = 360.0;
        let mut svg = Self::new(DVec2::new(900.0, 30.0 + HEIGHT * charts.len() as f64), title);
        for (row, chart) in charts.iter().enumerate() {
            let top = 66.0 + HEIGHT * row as f64;
            svg.chart(Bounds { min: DVec2::new(80.0, top), max: DVec2::new(710.0, top + HEIGHT - 86.0) }, chart);
        }
        svg
    }

    fn chart(&mut self, page: Bounds, chart: &Chart) {
        let mut data = Bounds::of(chart.series.iter().flat_map(|series| chart.runs(series)).flatten().map(DVec2::from));
        if !data.size().is_finite() {
            data = Bounds::of([DVec2::ZERO]);
        }
        chart.level.iter().for_each(|&y| (data.min.y, data.max.y) = (data.min.y.min(y), data.max.y.max(y)));
        let margin =
            DVec2::select(data.size().cmpgt(data.max.abs() * 1e-12), data.size() * 0.04, data.max.abs() * 0.1 + 1.0);
        let panel = Panel { page, data: Bounds { min: data.min - margin, max: data.max + margin } };
        self.axes(panel, chart);
        let Bounds { min, max } = panel.data;
        let level = chart.level.map(|y| [DVec2::new(min.x, y), DVec2::new(max.x, y)]);
        let upright = chart
            .upright
            .map(|x| chart.placed(0, x))
            .filter(|x| (min.x..=max.x).contains(x))
            .map(|x| [DVec2::new(x, min.y), DVec2::new(x, max.y)]);
        level.into_iter().chain(upright).for_each(|ends| self.line(&panel.path(ends), [90, 95, 105, 255], 1.0));
        let mut named: Vec<&str> = Vec::new();
        for series in &chart.series {
            let colour = hex(series.colour);
            for run in chart.runs(series).into_iter().map(|run| run.into_iter().map(DVec2::from)) {
                match series.stroke {
                    Stroke::Solid => self.line(&panel.path(run), series.colour, 2.0),
                    Stroke::Thin => self.line(&panel.path(run), series.colour, 1.0),
                    Stroke::Dashed => self.element(format_args!("<path d=\"{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"1.5\" stroke-dasharray=\"6 4\"/>", panel.path(run))),
                    Stroke::Dots | Stroke::Rings => {
                        let fill = if series.stroke == Stroke::Dots { &colour } else { "white" };
                        run.map(|point| panel.place(point)).for_each(|at| self.element(format_args!("<circle cx=\"{:.2}\" cy=\"{:.2}\" r=\"3.5\" fill=\"{fill}\" stroke=\"{colour}\"/>", at.x, at.y)));
                    }
                }
            }
            if !series.name.is_empty() && !named.contains(&series.name.as_str()) {
                named.push(&series.name);
                self.key(page, named.len() - 1, series.colour, &series.name);
            }
        }
    }

    /// One row of a legend to the right of a panel.
    pub fn key(&mut self, page: Bounds, row: usize, colour: [u8; 4], name: &str) {
        let at = DVec2::new(page.max.x + 16.0, page.min.y + 8.0 + 17.0 * row as f64);
        self.line(&format!("M{:.1} {:.1}h20", at.x, at.y), colour, 3.0);
        self.text(at + DVec2::X * 26.0, "start", name);
    }
}
