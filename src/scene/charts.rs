//! The plots, as data that the window draws and the SVG writer saves.

use glam::DVec2;

use super::chart::{Chart, Stroke};
use super::theme::{GHOST, PROVEN, Theme, UNDECIDED, VIOLATED};
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::progress::Progress;
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::scheme::Slider;
use crate::core::scheme::powell_sabin::Closeness;
use crate::core::surface::Surface;
use crate::core::verdict::{CONVEXITY_TOLERANCE, Property};
use crate::document::nets::Nets;
use crate::document::view::{Layer, Plot, View};
use crate::model::Model;
use crate::model::convergence;
use crate::model::convergence::Level;
use crate::model::net_study;
use crate::model::net_study::{Stage, Study};
use crate::model::sweep::{Stop, sweep};

impl Plot {
    pub(crate) fn applies_to(self, model: &Model) -> bool {
        match self {
            Self::Section => model.content.dimension() > 1,
            Self::Sliders => model.fit.as_ref().is_some_and(|fit| fit.follows(Slider::Gamma)),
            Self::Convergence => !model.levels.is_empty(),
            Self::Refinement => model.content.nets().is_some(),
        }
    }
}

/// Computes a plot from scratch.
pub(crate) fn of(plot: Plot, model: &Model, view: &View, theme: Theme, progress: &Progress) -> Result<Vec<Chart>> {
    let not_here = || {
        Error::new(ErrorKind::Unsupported, format!("this document has no {} plot", format!("{plot:?}").to_lowercase()))
    };
    match (plot, model.content.scattered().zip(model.fit.as_ref()), model.content.nets()) {
        _ if !plot.applies_to(model) => Err(not_here()),
        (Plot::Section, ..) => {
            let ghost = if view.shows(Layer::Ghost) { model.unconstrained(progress)? } else { None };
            let line = model.section_line(view, model.extent());
            Ok(vec![section(&model.surface, ghost.as_ref(), line, view.watch == Property::Positive, theme)])
        }
        (Plot::Convergence, ..) => {
            Ok(vec![convergence(&convergence::convergence(&model.levels, None, progress)?, model.level, theme)])
        }
        (Plot::Sliders, Some((scattered, fit)), _) => {
            let used = [Slider::Gamma, Slider::Weight].into_iter().filter(|&slider| fit.follows(slider));
            let pair = |slider: Slider| {
                Ok(sliders(
                    &sweep(fit, scattered, slider, view.watch, progress)?,
                    slider,
                    *slider.of(&mut scattered.options.clone()),
                    view.watch,
                    theme,
                ))
            };
            Ok(used.map(pair).collect::<Result<Vec<_>>>()?.concat())
        }
        (_, _, Some(nets)) => Ok(refinement(&net_study::study(nets, progress)?, nets, theme).into()),
        _ => Err(not_here()),
    }
}

pub(crate) fn section(
    surface: &Surface,
    ghost: Option<&Surface>,
    [from, to]: [DVec2; 2],
    marks_negative: bool,
    theme: Theme,
) -> Chart {
    const STEPS: u32 = 600;
    let profile = |surface: &Surface| -> Vec<[f64; 2]> {
        let shares = (0..=STEPS).map(|step| f64::from(step) / f64::from(STEPS));
        shares
            .map(|t| [t * from.distance(to), surface.sample(from.lerp(to, t)).map_or(f64::NAN, |sample| sample.z)])
            .collect()
    };
    let (mut chart, heights) = (Chart::new("distance from A", "z"), profile(surface));
    ghost.iter().for_each(|ghost| chart.add("Unconstrained", profile(ghost), GHOST, Stroke::Dashed));
    chart.add("Surface", heights.clone(), theme.section(), Stroke::Solid);
    if marks_negative {
        chart.level = heights.iter().any(|point| point[1] < 0.3 * surface.scale).then_some(0.0);
        chart.add(
            "Below zero",
            heights.iter().map(|&[s, z]| [s, if z < 0.0 { z } else { f64::NAN }]).collect(),
            VIOLATED,
            Stroke::Solid,
        );
    }
    chart
}

pub(crate) fn convergence(table: &[Level], level: usize, theme: Theme) -> Chart {
    let mut chart = Chart {
        logarithmic: [false, true],
        counts_along_x: true,
        upright: Some(level as f64),
        ..Chart::new("level", "distance")
    };
    let mut add = |name: &str, of: fn(&Closeness) -> f64, colour: [u8; 4], stroke: Stroke| {
        let points: Vec<[f64; 2]> =
            table.iter().enumerate().map(|(level, row)| [level as f64, of(&row.closeness)]).collect();
        chart.add(name, points.clone(), colour, stroke);
        chart.add(name, points, colour, Stroke::Dots);
    };
    add("Control points", |own| own.control_distance, theme.control(), Stroke::Solid);
    add("Linear interpolant", |own| own.linear_distance, theme.section(), Stroke::Solid);
    add("Control triangle size", |own| own.control_size, PROVEN, Stroke::Dashed);
    chart
}

/// The flagged triangles and the minimum, with the slider's value `now` marked.
pub(crate) fn sliders(stops: &[Stop], slider: Slider, now: f64, watch: Property, theme: Theme) -> [Chart; 2] {
    let curve = |y: fn(&Stop) -> f64| stops.iter().map(|stop| [stop.value, y(stop)]).collect();
    let [mut flags, mut minimum] = ["flagged triangles", "minimum"].map(|label| Chart {
        upright: Some(now),
        logarithmic: [slider == Slider::Weight, false],
        ..Chart::new(if slider == Slider::Gamma { "γ" } else { "weight" }, label)
    });
    let has_undecided = stops.iter().any(|stop| stop.undecided > 0);
    flags.add(if has_undecided { "Violated" } else { "" }, curve(|stop| stop.violated as f64), VIOLATED, Stroke::Solid);
    if has_undecided {
        flags.add("Undecided", curve(|stop| stop.undecided as f64), UNDECIDED, Stroke::Dashed);
    }
    flags.add("", curve(|stop| if stop.is_safe() { 0.0 } else { f64::NAN }), PROVEN, Stroke::Dots);
    minimum.add("", curve(|stop| stop.minimum), theme.section(), Stroke::Solid);
    (flags.level, minimum.level) = (Some(0.0), (watch == Property::Positive).then_some(0.0));
    [flags, minimum]
}

pub(crate) fn refinement(study: &Study, nets: &Nets, theme: Theme) -> [Chart; 2] {
    let chart = |label: &str, stages: &[Stage], now: usize, offset: usize| {
        let mut chart =
            Chart { logarithmic: [true, true], upright: Some((now + offset) as f64), ..Chart::new(label, "distance") };
        let points = |wanted: fn(&Stage) -> bool| {
            stages
                .iter()
                .filter(|stage| wanted(stage))
                .map(|stage| [(stage.level + offset) as f64, stage.distance])
                .collect()
        };
        chart.add("", points(|_| true), theme.section(), Stroke::Solid);
        chart.add("Net not convex", points(|stage| !stage.is_convex), VIOLATED, Stroke::Rings);
        chart.add("Net convex", points(|stage| stage.is_convex), PROVEN, Stroke::Dots);
        chart
    };
    [
        chart("parts to an edge, under U", &study.uniform, nets.uniform, 0),
        chart("degree, under E", &study.elevated, nets.elevate, nets.degree()),
    ]
}

/// The control polygon of a curve.
pub(crate) fn polygon(net: &BezierSimplex) -> Vec<[f64; 2]> {
    net.abscissae().zip(&net.ordinates).map(|(x, &z)| [x[0], z]).collect()
}

/// The model must be of dimension 1.
pub(crate) fn curve(model: &Model, theme: Theme) -> Option<Chart> {
    const GAP: [f64; 2] = [f64::NAN; 2];
    let (net, lab, bounds) = (&model.content.nets()?.simplices[0], model.net_facts.as_ref()?, model.surface.bounds());
    let (mut chart, xs) =
        (Chart::new("x", "z"), (0..=300).map(|step| bounds.min.x + bounds.size().x * f64::from(step) / 300.0));
    chart.add(
        "Curve",
        xs.map(|x| [x, model.surface.value(x, bounds.min.y).unwrap_or(f64::NAN)]).collect(),
        theme.section(),
        Stroke::Solid,
    );
    chart.add("Polygon", polygon(net), theme.control(), Stroke::Dashed);
    if lab.refined != std::slice::from_ref(net) {
        chart.add(
            "Refined polygon",
            lab.refined.iter().flat_map(|part| polygon(part).into_iter().chain([GAP])).collect(),
            theme.net(),
            Stroke::Thin,
        );
    }
    let dents = lab.refined.iter().flat_map(|part| {
        part.net_faults(CONVEXITY_TOLERANCE * net.scale()).map(|fault| polygon(part)[fault.edge[0][1]])
    });
    chart.add("Polygon", polygon(net), theme.control(), Stroke::Dots);
    chart.add("Bends down", dents.collect(), VIOLATED, Stroke::Rings);
    Some(chart)
}
