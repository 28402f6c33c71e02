//! The 3D and plan views. A frame of each is its input, then the scene, then the marks over it.

mod bridge;
mod drag;
mod drawing;
mod input;
mod marks;
mod pane;
mod region;
mod snapping;
mod soft;
mod toolbar;

use self::bridge::Bridge;
use self::input::Input;
use self::pane::Pane;
use eframe::egui_wgpu::RenderState;
use egui::{Panel, Rect, Sense, Ui};
use glam::DVec3;

use crate::app::base::style::vector;
use crate::app::commands::Command;
use crate::app::commands::tool::Tool;
use crate::app::session::Session;
use crate::document::view::{Panes, Plot};
use crate::render::camera::Camera;

/// Side by side, the 3D view takes this share of the width, since a map needs less.
const SPACE_SHARE: f32 = 0.58;
/// The gap that parts the two views, in points.
const DIVIDER: f32 = 1.0;
/// A view with a shorter side than this, in points, has nothing to show.
const SMALLEST_PANE: f32 = 8.0;

pub(crate) struct Viewports {
    /// `None` without a graphics device.
    bridge: Option<Bridge>,
    input: Input,
    /// The point of the surface under the pointer.
    pub cursor: Option<DVec3>,
}

impl Viewports {
    pub fn new(render_state: Option<RenderState>) -> Self {
        Self { bridge: render_state.map(Bridge::new), input: Input::default(), cursor: None }
    }

    pub fn reset_tool(&mut self) {
        self.input.tool = Tool::default();
    }

    pub fn choose_tool(&mut self, tool: Tool) {
        self.input.tool = tool;
    }

    /// What the pointer can do now, in one line.
    pub fn hint(&self, session: &Session) -> String {
        self.input.tool.wording(&session.document.content).map_or("", |(_, does)| does).to_owned()
    }

    /// The tools alone, for presentation mode, which has no toolbar.
    pub fn show_tools(&mut self, ui: &mut Ui, session: &Session) {
        toolbar::tools(ui, &mut self.input.tool, &session.document.content);
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
        self.cursor = None;
        if session.viewer.picture.is_none() {
            ui.centered_and_justified(|ui| ui.weak("Opening…"));
            return;
        }
        if session.viewer.drawing.is_some() {
            Panel::top("toolbar").show(ui, |ui| ui.horizontal_wrapped(|ui| drawing::bar(ui, session)));
        } else if !session.viewer.theme.presenting {
            let buttons = |ui: &mut Ui| toolbar::show(ui, &mut self.input.tool, session, commands);
            Panel::top("toolbar").show(ui, |ui| ui.horizontal_wrapped(buttons));
        }
        let whole = ui.available_rect_before_wrap();
        match session.viewer.view.panes {
            Panes::Space => self.pane(ui, session, whole, false),
            Panes::Plan => self.pane(ui, session, whole, true),
            Panes::Both => {
                let (left, right) = whole.split_left_right_at_fraction(SPACE_SHARE);
                self.pane(ui, session, left, false);
                self.pane(ui, session, right.with_min_x(right.left() + DIVIDER), true);
            }
        }
    }

    fn pane(&mut self, ui: &mut Ui, session: &mut Session, rect: Rect, is_plan: bool) {
        let Some(picture) = session.viewer.on_show() else { return };
        if rect.size().min_elem() < SMALLEST_PANE {
            return;
        }
        let response = ui.interact(rect, ui.scope_id().with(is_plan), Sense::click_and_drag());
        let name = if is_plan { "Plan view" } else { "3D view" };
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, name));

        let view = &session.viewer.view;
        let pose = if is_plan { view.plan_camera } else { view.camera };
        let mut pane = Pane {
            rect,
            camera: Camera { pose, size: vector(rect.size()) },
            is_plan,
            with_section: session.viewer.shows_plots && view.plot == Plot::Section && session.viewer.drawing.is_none(),
            stage: picture.stage.stretched(view.height),
            picture: &picture,
        };
        let hover = if session.viewer.drawing.is_some() {
            drawing::handle(ui, &response, &mut pane, session)
        } else {
            self.input.handle(ui, &response, &mut pane, session)
        };
        self.cursor = self.cursor.or(hover.point);
        let view = &mut session.viewer.view;
        if is_plan {
            view.plan_camera = pane.camera.pose;
        } else {
            view.camera = pane.camera.pose;
        }

        let painter = ui.painter_at(rect);
        if let Some(bridge) = &mut self.bridge {
            bridge.paint(&painter, &pane, view);
        }
        marks::paint(&painter, &pane, session, &hover);
        drawing::paint(ui, &painter, response.hover_pos(), &pane, session);
    }
}
