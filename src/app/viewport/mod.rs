//! The 3D and plan views.

mod bridge;
mod input;
mod marks;
mod pane;

use eframe::egui_wgpu::RenderState;
use egui::{Panel, Sense, Ui};
use glam::DVec3;

use super::commands::Command;
use super::session::Session;
use super::style::vector;
use crate::document::view::{Panes, Plot, Viewpoint};
use crate::render::camera::Camera;
use bridge::Bridge;
use input::{Input, Tool};
use pane::Pane;

pub(super) struct Viewports {
    bridge: Option<Bridge>,
    input: Input,
    /// The point of the surface under the pointer.
    pub cursor: Option<DVec3>,
}

impl Viewports {
    pub fn new(render_state: Option<RenderState>) -> Self {
        Self { bridge: render_state.map(Bridge::new), input: Input::default(), cursor: None }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
        self.cursor = None;
        if session.picture.is_none() {
            let text = if session.is_busy() {
                "Opening…"
            } else {
                "Drop a file of x, y, z here, or use the File or Examples menu."
            };
            ui.centered_and_justified(|ui| ui.weak(text));
            return;
        }
        Panel::top("toolbar").show(ui, |ui| ui.horizontal_wrapped(|ui| self.toolbar(ui, session, commands)));
        let whole = ui.available_rect_before_wrap();
        let (left, right) = whole.split_left_right_at_fraction(0.58);
        let panes = match session.document.view.panes {
            Panes::Space => vec![(whole, false)],
            Panes::Plan => vec![(whole, true)],
            Panes::Both => vec![(left, false), (right.with_min_x(right.left() + 1.0), true)],
        };
        for (rect, is_plan) in panes.into_iter().filter(|(rect, _)| rect.size().min_elem() >= 8.0) {
            self.pane(ui, session, rect, is_plan);
        }
    }

    fn toolbar(&mut self, ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
        let has_sites = session.document.content.scattered().is_some();
        let has_triangles = session.document.content.nets().is_some_and(|nets| nets.dimension() == 2);
        for (tool, applies, tip) in [
            (Tool::Lift, true, "Drag a point up or down; drag elsewhere to orbit."),
            (Tool::Slide, has_sites, "Drag a data point in plan."),
            (Tool::Tilt, has_sites, "Drag a point or a control triangle to tilt its tangent plane."),
            (Tool::Box, true, "Drag a box to select what is in it."),
            (
                Tool::Add,
                has_sites || has_triangles,
                if has_sites { "Click to add a data point." } else { "Click to split a triangle there." },
            ),
        ] {
            if applies {
                let name = if tool == Tool::Add && has_triangles { "Split".to_owned() } else { format!("{tool:?}") };
                ui.selectable_value(&mut self.input.tool, tool, name).on_hover_text(tip);
            } else if self.input.tool == tool {
                self.input.tool = Tool::Lift;
            }
        }
        ui.separator();
        for (panes, name, tip) in [
            (Panes::Space, "3D", "Show the surface in space."),
            (Panes::Plan, "Plan", "Show the surface as a map."),
            (Panes::Both, "Both", "Show the 3D and plan views side by side."),
        ] {
            ui.selectable_value(&mut session.document.view.panes, panes, name).on_hover_text(tip);
        }
        ui.separator();
        for (command, name, tip) in [
            (Command::Look(Viewpoint::Oblique), "Reset", "Look at everything from the usual angle."),
            (Command::Look(Viewpoint::Top), "Top", "Look straight down."),
            (Command::Look(Viewpoint::Front), "Front", "Look along y."),
            (Command::Look(Viewpoint::Side), "Side", "Look along x."),
            (Command::FrameAll, "Frame all", "Fit the data into the view again."),
        ] {
            if ui.button(name).on_hover_text(tip).clicked() {
                commands.push(command);
            }
        }
    }

    fn pane(&mut self, ui: &mut Ui, session: &mut Session, rect: egui::Rect, is_plan: bool) {
        let Some(picture) = session.picture.clone() else { return };
        let response = ui.interact(rect, ui.scope_id().with(is_plan), Sense::click_and_drag());
        response.widget_info(|| {
            egui::WidgetInfo::labeled(egui::Role::Canvas, true, if is_plan { "Plan view" } else { "3D view" })
        });
        let view = &session.document.view;
        let camera = Camera { pose: if is_plan { view.plan_camera } else { view.camera }, size: vector(rect.size()) };
        let mut pane = Pane {
            rect,
            camera,
            is_plan,
            with_section: view.plot == Plot::Section,
            stage: picture.stage.stretched(view.height),
            picture: &picture,
        };
        let hover = self.input.handle(ui, &response, &mut pane, session);
        self.cursor = self.cursor.or(hover.point);
        let view = &mut session.document.view;
        *if is_plan { &mut view.plan_camera } else { &mut view.camera } = pane.camera.pose;
        let painter = ui.painter_at(rect);
        if let Some(bridge) = &mut self.bridge {
            bridge.paint(&painter, &pane, view);
        }
        marks::paint(&painter, &pane, session, &hover);
    }
}
