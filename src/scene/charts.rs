//! The plots, as data that the window draws and the SVG writer saves.

use glam::DVec2;

use super::chart::{Chart, GAP, Stroke};
use super::smoothing_chart;
use super::theme::{Colour, GHOST, PROVEN, Theme, UNDECIDED, VIOLATED};
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::progress::Progress;
use crate::core::base::rounding::ROUNDING;
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::scheme::Slider;
use crate::core::scheme::powell_sabin::Closeness;
use crate::core::surface::Surface;
use crate::core::verdict::Property;
use crate::document::nets::Nets;
use crate::document::view::{Layer, Plot, View};
use crate::model::convergence::{Level, Rows};
use crate::model::net_study::{NetLevel, Study};
use crate::model::sweep::{Stop, sweep};
use crate::model::{self, Model};

/// A section is sampled about once to a pixel of its plot.
const SECTION_STEPS: u32 = 600;
/// A curve is a single polynomial, so fewer samples make it smooth.
const CURVE_STEPS: u32 = 300;
/// The zero line is drawn once a section comes within this share of the data's scale. Further off, taking it in
/// would flatten the plot.
const NEAR_ZERO: f64 = 0.3;

impl Plot {
    pub(crate) fn applies_to(self, model: &Model) -> bool {
        match self {
            Self::Section => model.content().dimension() > 1,
            Self::Sliders => model.fit().is_some_and(|fit| fit.follows(Slider::Gamma)),
            Self::Convergence => !model.levels().is_empty(),
            Self::Smoothing => model.misfit().is_some(),
            Self::Refinement => model.net_facts().is_some(),
        }
    }
}

/// Computes a plot from scratch.
pub(crate) fn of(plot: Plot, model: &Model, view: &View, theme: Theme, progress: &Progress) -> Result<Vec<Chart>> {
    if !plot.applies_to(model) {
        return Err(no_such_plot(plot));
    }
    match plot {
        Plot::Section => {
            let ghost = if view.shows(Layer::Ghost) { model.unconstrained(progress)? } else { None };
            let line = model.section_line(view, model.extent());
            let marks_negative: bool = view.watch == Some(Property::Positive);
            let [.., z_name] = model.content().labels();
            let chart = section(model.surface(), ghost.as_ref(), line, &z_name, marks_negative, theme);
            Ok(vec![against_dates(chart, model, line)])
        }
        Plot::Convergence => {
            let table = model::convergence::convergence(model, None, Rows::WithHalves, progress)?;
            Ok(vec![convergence(&table, model.level_shown_by(view), theme)])
        }
        Plot::Sliders => every_slider(model, view, theme, progress),
        Plot::Smoothing => {
            let Some(fair) = model.fit().and_then(|fit| fit.fair()) else { return Err(no_such_plot(plot)) };
            Ok(vec![smoothing_chart::of(&fair.trials(progress)?, model, theme)])
        }
        Plot::Refinement => {
            if let Some(spline) = model.content().box_spline() {
                return Ok(vec![box_refinement(&model::box_study::box_study(spline, progress)?, spline.factor, theme)]);
            }
            let Some(nets) = model.content().nets() else { return Err(no_such_plot(plot)) };
            let study = model::net_study::study(nets, progress)?;
            Ok(refinement(&study, nets, theme).into())
        }
    }
}

fn no_such_plot(plot: Plot) -> Error {
    let name = format!("{plot:?}").to_lowercase();
    Error::new(ErrorKind::Unsupported, format!("this document has no {name} plot"))
}

/// The charts of each slider that the fit follows.
fn every_slider(model: &Model, view: &View, theme: Theme, progress: &Progress) -> Result<Vec<Chart>> {
    let (Some(scattered), Some(fit)) = (model.content().scattered(), model.fit()) else {
        return Err(no_such_plot(Plot::Sliders));
    };
    let Some(question) = view.question() else {
        return Err(Error::new(ErrorKind::Unsupported, "the sliders plot needs a watched property"));
    };
    let mut charts = Vec::new();
    for slider in [Slider::Gamma, Slider::Weight] {
        if fit.follows(slider) {
            let stops = sweep(fit, scattered, slider, &question, progress)?;
            let current = *slider.of(&mut scattered.options.clone());
            charts.extend(sliders(&stops, slider, current, question.property, theme));
        }
    }
    Ok(charts)
}

/// The heights along a line.
pub(crate) fn section(
    surface: &Surface,
    ghost: Option<&Surface>,
    line: [DVec2; 2],
    z_name: &str,
    marks_negative: bool,
    theme: Theme,
) -> Chart {
    let mut chart = Chart::new("distance from A", z_name);
    if let Some(ghost) = ghost {
        chart.add("Unconstrained", profile(ghost, line), GHOST, Stroke::Dashed);
    }
    let heights = profile(surface, line);
    chart.add("Surface", heights.clone(), theme.section(), Stroke::Solid);
    if marks_negative {
        if heights.iter().any(|&[_, z]| z < NEAR_ZERO * surface.scale) {
            chart.level = Some(0.0);
        }
        let below_zero = heights.iter().map(|&[distance, z]| [distance, if z < 0.0 { z } else { GAP }]).collect();
        chart.add("Below zero", below_zero, VIOLATED, Stroke::Solid);
    }
    chart
}

/// A section that runs mostly along an axis of dates is plotted against them, and not against its distance.
pub(crate) fn against_dates(mut section: Chart, model: &Model, [from, to]: [DVec2; 2]) -> Chart {
    let dates: [bool; 3] = model.content().dates();
    let shares: DVec2 = ((to - from) / model.surface().bounds().size()).abs();
    section.dates[1] = dates[2];
    let Some(axis) = (0..2).find(|&axis| dates[axis] && shares[axis] > shares[1 - axis] / 2.0) else { return section };
    let days_per_distance: f64 = (to - from).normalize()[axis];
    for point in section.series.iter_mut().flat_map(|series| &mut series.points) {
        point[0] = from[axis] + days_per_distance * point[0];
    }
    section.x_label.clone_from(&model.content().labels()[axis]);
    section.dates[0] = true;
    section
}

/// The height against the distance along a line, with gaps outside the domain.
fn profile(surface: &Surface, [from, to]: [DVec2; 2]) -> Vec<[f64; 2]> {
    let mut points = Vec::with_capacity(SECTION_STEPS as usize + 1);
    for step in 0..=SECTION_STEPS {
        let share = f64::from(step) / f64::from(SECTION_STEPS);
        let z = surface.sample(from.lerp(to, share)).map_or(GAP, |sample| sample.z);
        points.push([share * from.distance(to), z]);
    }
    points
}

/// How subdivision closes in on the spline, with the `level` on show marked. √3 steps are rings.
pub(crate) fn convergence(table: &[Level], level: f64, theme: Theme) -> Chart {
    let mut chart = Chart {
        logarithmic: [false, true],
        counts_along_x: true,
        upright: Some(level),
        ..Chart::new("level", "distance")
    };
    let mut add = |name: &str, measure: fn(&Closeness) -> f64, colour: Colour, stroke: Stroke| {
        let points: Vec<[f64; 2]> = table.iter().map(|row| [row.number, measure(&row.closeness)]).collect();
        let (whole, halves) = points.iter().partition(|[number, _]| number.fract() == 0.0);
        chart.add(name, points, colour, stroke);
        chart.add(name, whole, colour, Stroke::Dots);
        chart.add(name, halves, colour, Stroke::Rings);
    };
    add("Control points", |closeness| closeness.control_distance, theme.control(), Stroke::Solid);
    add("Linear interpolant", |closeness| closeness.linear_distance, theme.section(), Stroke::Solid);
    add("Control triangle size", |closeness| closeness.control_size, PROVEN, Stroke::Dashed);
    // The last rings stand for them all in the legend.
    if let Some(rings) = chart.series.last_mut()
        && rings.stroke == Stroke::Rings
    {
        "√3 step".clone_into(&mut rings.name);
    }
    chart
}

/// How much fails and how badly, against a slider, with its `current` value marked.
pub(crate) fn sliders(stops: &[Stop], slider: Slider, current: f64, watch: Property, theme: Theme) -> [Chart; 2] {
    let curve = |y: &dyn Fn(&Stop) -> f64| stops.iter().map(|stop| [stop.value, y(stop)]).collect();
    let x_label = match slider {
        Slider::Gamma => "γ",
        Slider::Weight => "weight",
    };
    let empty_chart = |y_label: &str| Chart {
        upright: Some(current),
        logarithmic: [slider == Slider::Weight, false],
        ..Chart::new(x_label, y_label)
    };

    let percent_of = |count: usize, stop: &Stop| 100.0 * count as f64 / stop.triangles as f64;

    let mut failing = empty_chart("% failing");
    failing.level = Some(0.0);
    failing.add("Area", curve(&|stop| 100.0 * stop.area), VIOLATED, Stroke::Solid);
    failing.add("Triangles", curve(&|stop| percent_of(stop.violated, stop)), theme.text(), Stroke::Thin);
    if stops.iter().any(|stop| stop.undecided > 0) {
        failing.add("Undecided", curve(&|stop| percent_of(stop.undecided, stop)), UNDECIDED, Stroke::Dashed);
    }
    failing.add("Proven", curve(&|stop| if stop.is_safe() { 0.0 } else { GAP }), PROVEN, Stroke::Dots);

    let mut worst = empty_chart(&format!("worst {}", watch.quantity().to_lowercase()));
    worst.level = Some(0.0);
    worst.add("", curve(&|stop| stop.worst.unwrap_or(0.0)), VIOLATED, Stroke::Solid);
    [failing, worst]
}

/// How the nets close in on their polynomial under subdivision and under degree elevation.
pub(crate) fn refinement(study: &Study, nets: &Nets, theme: Theme) -> [Chart; 2] {
    [
        stages("subdivided: parts to an edge", &study.uniform, nets.uniform, 0, theme),
        stages("elevated: degree", &study.elevated, nets.elevate, nets.degree(), theme),
    ]
}

/// How a box spline's refined nets close in on it, with the `factor` on show marked.
pub(crate) fn box_refinement(study: &[NetLevel], factor: usize, theme: Theme) -> Chart {
    stages("factor of refinement", study, factor, 0, theme)
}

/// A stage is plotted at its level plus `offset`. The `current` level is marked.
fn stages(x_label: &str, stages: &[NetLevel], current: usize, offset: usize, theme: Theme) -> Chart {
    let points = |is_wanted: fn(&NetLevel) -> bool| {
        let wanted = stages.iter().filter(|stage| is_wanted(stage));
        wanted.map(|stage| [(stage.level + offset) as f64, stage.distance]).collect()
    };
    let mut chart = Chart::new(x_label, "distance");
    chart.logarithmic = [true, true];
    chart.upright = Some((current + offset) as f64);
    chart.add("", points(|_| true), theme.section(), Stroke::Solid);
    chart.add("Net not convex", points(|stage| !stage.is_convex), VIOLATED, Stroke::Rings);
    chart.add("Net convex", points(|stage| stage.is_convex), PROVEN, Stroke::Dots);
    chart
}

/// The control polygon of a curve.
pub(crate) fn polygon(net: &BezierSimplex) -> Vec<[f64; 2]> {
    net.abscissae().zip(&net.ordinates).map(|(x, &z)| [x[0], z]).collect()
}

/// A curve with its control polygons. The model must be of dimension 1.
pub(crate) fn curve(model: &Model, theme: Theme) -> Option<Chart> {
    let net = &model.content().nets()?.simplices[0];
    let refined = model.refined_nets();

    let mut chart = Chart::new("x", "z");
    chart.add("Curve", graph(model.surface()), theme.section(), Stroke::Solid);
    chart.add("Polygon", polygon(net), theme.control(), Stroke::Dashed);
    if refined != std::slice::from_ref(net) {
        let mut points = Vec::new();
        for part in refined {
            points.extend(polygon(part));
            points.push([GAP, GAP]);
        }
        chart.add("Refined polygon", points, theme.net(), Stroke::Thin);
    }
    chart.add("Polygon", polygon(net), theme.control(), Stroke::Dots);
    chart.add("Bends down", dents(refined, ROUNDING * net.scale()), VIOLATED, Stroke::Rings);
    Some(chart)
}

/// A curve is held as a surface that does not vary with y.
fn graph(curve: &Surface) -> Vec<[f64; 2]> {
    let bounds = curve.bounds();
    let point = |step: u32| {
        let x = bounds.min.x + bounds.size().x * f64::from(step) / f64::from(CURVE_STEPS);
        [x, curve.value(x, bounds.min.y).unwrap_or(GAP)]
    };
    (0..=CURVE_STEPS).map(point).collect()
}

/// The points at which control polygons bend down.
fn dents(nets: &[BezierSimplex], tolerance: f64) -> Vec<[f64; 2]> {
    let mut points = Vec::new();
    for net in nets {
        for fault in net.net_faults(tolerance) {
            // On a curve, the second entry of a multi-index is the point's place in the polygon.
            let place = fault.edge[0][1];
            points.push(polygon(net)[place]);
        }
    }
    points
}
