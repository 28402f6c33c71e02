//! A Bézier curve, as a plot whose polygon can be dragged. It takes the place of the 3D view.

use std::sync::Arc;

use egui::Ui;
use egui_plot::{PlotBounds, PlotPoint};

use super::draw;
use crate::app::session::Session;
use crate::core::simplex::BezierSimplex;
use crate::core::verdict::CONVEXITY_TOLERANCE;
use crate::document::edit::{Item, Motion};
use crate::document::lab::Lab;
use crate::io::chart::{Chart, Stroke};
use crate::picture::{Picture, Theme, VIOLATED};

#[derive(Default)]
pub(in crate::app) struct Curve {
    /// The picture and the bounds when the drag began. The bounds hold still under it.
    drag: Option<(Arc<Picture>, PlotBounds)>,
    /// Where the polygon's points were last drawn.
    pub handles: Vec<egui::Pos2>,
}

fn polygon(net: &BezierSimplex) -> Vec<[f64; 2]> {
    net.abscissae().zip(&net.ordinates).map(|(x, &z)| [x[0], z]).collect()
}

fn chart(picture: &Picture, net: &BezierSimplex, lab: &Lab, theme: Theme) -> Chart {
    const GAP: [f64; 2] = [f64::NAN; 2];
    let (mut chart, [low, high]) = (Chart::new("x", "z"), picture.extent);
    let xs = (0..=300).map(|step| low.x + (high.x - low.x) * f64::from(step) / 300.0);
    chart.add(
        "Curve",
        xs.map(|x| [x, picture.model.surface.value(x, low.y).unwrap_or(f64::NAN)]).collect(),
        theme.section(),
        Stroke::Solid,
    );
    chart.add("Polygon", polygon(net), theme.control(), Stroke::Dashed);
    if lab.refined != std::slice::from_ref(net) {
        let refined: Vec<[f64; 2]> =
            lab.refined.iter().flat_map(|part| polygon(part).into_iter().chain([GAP])).collect();
        chart.add("Refined polygon", refined, theme.net(), Stroke::Thin);
    }
    let dents = lab.refined.iter().flat_map(|part| {
        part.net_faults(CONVEXITY_TOLERANCE * net.scale()).map(|fault| polygon(part)[fault.edge[0][1]])
    });
    chart.add("Polygon", polygon(net), theme.control(), Stroke::Dots);
    chart.add("Bends down", dents.collect(), VIOLATED, Stroke::Rings);
    chart
}

impl Curve {
    /// Returns the chart that it drew.
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) -> Option<Chart> {
        let picture = session.picture.clone()?;
        let (net, lab) = (&picture.model.content.nets()?.simplices[0], picture.model.lab.as_ref()?);
        let chart = chart(&picture, net, lab, session.theme);
        let plot = egui::Frame::new().inner_margin(12.0).show(ui, |ui| {
            draw::plot(ui, &chart).show(ui, |plot| {
                match &self.drag {
                    Some((_, bounds)) => plot.set_plot_bounds(*bounds),
                    None => plot.set_auto_bounds(true),
                }
                draw::series(plot, &chart, 1.3 * session.theme.line_scale());
            })
        });
        let (response, transform) = (plot.inner.response, plot.inner.transform);
        self.handles =
            polygon(net).into_iter().map(|[x, z]| transform.position_from_point(&PlotPoint::new(x, z))).collect();
        let near = |pointer: egui::Pos2| {
            self.handles
                .iter()
                .position(|handle| handle.distance(pointer) < 11.0)
                .map(|slot| Item::Ordinate { simplex: 0, slot })
        };
        let (start, pointer) = ui.input(|input| (input.pointer.press_origin(), input.pointer.latest_pos()));
        if response.hover_pos().and_then(near).is_some() {
            ui.set_cursor_icon(egui::CursorIcon::ResizeVertical);
        }
        if response.drag_started() || response.clicked() {
            session.select(start.or(pointer).and_then(near));
            self.drag = session
                .current()
                .filter(|_| !session.selection.is_empty())
                .map(|before| (before.clone(), *transform.bounds()));
        }
        self.drag =
            self.drag.take().filter(|_| response.dragged() && !ui.input(|input| input.key_pressed(egui::Key::Escape)));
        if let (Some((before, _)), Some(start), Some(pointer)) = (&self.drag, start, pointer) {
            let dz = transform.value_from_position(pointer).y - transform.value_from_position(start).y;
            session.document.content = before.model.moved(&session.selection, Motion::Lift(dz));
        }
        Some(chart)
    }
}
