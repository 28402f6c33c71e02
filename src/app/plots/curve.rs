//! A Bézier curve, as a plot whose polygon can be dragged. It takes the place of the 3D view.

use std::sync::Arc;

use egui::Ui;
use egui_plot::{PlotBounds, PlotPoint};

use super::draw;
use crate::app::session::Session;
use crate::model::edit::{Item, Motion};
use crate::scene::charts;
use crate::scene::charts::polygon;
use crate::scene::picture::Picture;

#[derive(Default)]
pub(in crate::app) struct Curve {
    /// The picture and the bounds when the drag began. The bounds hold still under it.
    drag: Option<(Arc<Picture>, PlotBounds)>,
    /// Where the polygon's points were last drawn.
    pub handles: Vec<egui::Pos2>,
}

impl Curve {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let Some(picture) = session.picture.clone() else { return };
        let (Some(nets), Some(chart)) = (picture.model.content.nets(), charts::curve(&picture.model, session.theme))
        else {
            return;
        };
        let net = &nets.simplices[0];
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
    }
}
