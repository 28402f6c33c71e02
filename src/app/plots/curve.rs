//! A Bézier curve, as a plot whose polygon can be dragged. It takes the place of the 3D view.

use std::sync::Arc;

use egui::{Pos2, Response, Ui};
use egui_plot::{PlotBounds, PlotPoint, PlotResponse, PlotTransform};

use super::draw;
use crate::app::session::Session;
use crate::model::edit::{Item, Motion, in_full};
use crate::scene::chart::Chart;
use crate::scene::charts;
use crate::scene::picture::Picture;

/// In points: how near the pointer must be to take hold of a handle.
const GRAB_RADIUS: f32 = 11.0;

/// This plot is the main view, so its lines are thicker than those of the plots under it.
const EMPHASIS: f32 = 1.3;

#[derive(Default)]
pub(in crate::app) struct Curve {
    drag: Option<Drag>,
    /// Where the polygon's points were last drawn.
    pub handles: Vec<Pos2>,
}

/// How things stood when a drag began.
struct Drag {
    picture: Arc<Picture>,
    /// The plot keeps these bounds, so that it does not move under the pointer.
    bounds: PlotBounds,
}

impl Curve {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let Some(picture) = session.viewer.picture.clone() else { return };
        let Some(nets) = picture.model.content().nets() else { return };
        let Some(chart) = charts::curve(&picture.model, session.viewer.theme) else { return };
        let line_scale = EMPHASIS * session.viewer.theme.line_scale();
        let plot = egui::Frame::new().inner_margin(12.0).show(ui, |ui| self.draw(ui, &chart, line_scale)).inner;

        self.handles.clear();
        for [x, z] in charts::polygon(&nets.simplices[0]) {
            self.handles.push(plot.transform.position_from_point(&PlotPoint::new(x, z)));
        }
        self.follow_pointer(ui, session, &plot.response, &plot.transform);
    }

    fn draw(&self, ui: &mut Ui, chart: &Chart, line_scale: f32) -> PlotResponse<()> {
        draw::plot(ui, chart).show(ui, |plot| {
            match &self.drag {
                Some(drag) => plot.set_plot_bounds(drag.bounds),
                None => plot.set_auto_bounds(true),
            }
            draw::series(plot, chart, line_scale);
        })
    }

    fn ordinate_at(&self, pointer: Option<Pos2>) -> Option<Item> {
        let pointer = pointer?;
        let slot = self.handles.iter().position(|handle| handle.distance(pointer) < GRAB_RADIUS)?;
        Some(Item::Ordinate { simplex: 0, slot })
    }

    fn follow_pointer(&mut self, ui: &Ui, session: &mut Session, response: &Response, transform: &PlotTransform) {
        let start = ui.input(|input| input.pointer.press_origin());
        let pointer = ui.input(|input| input.pointer.latest_pos());
        if self.ordinate_at(response.hover_pos()).is_some() {
            ui.set_cursor_icon(egui::CursorIcon::ResizeVertical);
        }
        if response.drag_started() || response.clicked() {
            let grabbed = self.ordinate_at(start.or(pointer));
            session.viewer.select(grabbed);
            self.drag = match session.current() {
                Some(picture) if grabbed.is_some() => {
                    Some(Drag { picture: picture.clone(), bounds: *transform.bounds() })
                }
                _ => None,
            };
        }
        let escaped = ui.input(|input| input.key_pressed(egui::Key::Escape));
        if escaped || !response.dragged() {
            self.drag = None;
        }

        let Some(drag) = &self.drag else { return };
        let (Some(start), Some(pointer)) = (start, pointer) else { return };
        let rise = transform.value_from_position(pointer).y - transform.value_from_position(start).y;
        session.document.content =
            drag.picture.model.moved(&in_full(session.viewer.selection.iter().copied()), Motion::Lift(rise));
    }
}
