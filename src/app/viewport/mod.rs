//! The 3D and plan views. A frame of each is its input, then the scene, then the marks over it.

mod bridge;
mod cube;
mod drag;
mod drawing;
mod gizmo;
mod gizmo_drag;
mod hints;
mod icons;
mod input;
mod marks;
mod menu;
mod pane;
mod region;
mod snapping;
mod soft;
mod toolbar;

use self::bridge::Bridge;
use self::hints::Situation;
use self::input::{Hover, Input};
use self::pane::Pane;
use eframe::egui_wgpu::RenderState;
use egui::{Rect, Sense, Ui};
use glam::DVec3;

use crate::app::base::platform::key_names;
use crate::app::base::style::vector;
use crate::app::commands::Command;
use crate::app::commands::tool::Tool;
use crate::app::session::Session;
use crate::core::base::error::{Error, ErrorKind};
use crate::document::view::{Layer, Panes, Plot};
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
    /// The tool that a key or a command has asked for, until it is known whether it can act.
    asked_for: Option<Tool>,
    situation: Situation,
    menu_target: menu::Target,
    /// The point of the surface under the pointer.
    pub cursor: Option<DVec3>,
}

impl Viewports {
    pub fn new(render_state: Option<RenderState>) -> Self {
        Self {
            bridge: render_state.map(Bridge::new),
            input: Input::default(),
            asked_for: None,
            situation: Situation::Idle,
            menu_target: menu::Target::Space,
            cursor: None,
        }
    }

    pub fn reset_tool(&mut self) {
        self.input = Input::default();
        self.asked_for = None;
    }

    pub fn choose_tool(&mut self, tool: Tool) {
        self.asked_for = Some(tool);
    }

    /// What the pointer can do now, in one line.
    pub fn hint(&self, session: &Session) -> String {
        key_names(&session.context, &hints::line(self.situation, self.input.tool, session))
    }

    /// The tools alone, for presentation mode, which has no toolbar.
    pub fn show_tools(&mut self, ui: &mut Ui, session: &Session) {
        toolbar::tools(ui, &mut self.input.tool, session);
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
        self.cursor = None;
        if session.viewer.picture.is_none() {
            ui.centered_and_justified(|ui| ui.weak("Opening…"));
            return;
        }
        self.settle_tool(session);
        if !session.viewer.theme.presenting {
            toolbar::show(ui, &mut self.input.tool, session, commands);
        }
        let hinted = std::mem::take(&mut self.situation);
        let whole = ui.available_rect_before_wrap();
        match session.viewer.view.panes {
            Panes::Space => self.pane(ui, session, whole, false, commands),
            Panes::Plan => self.pane(ui, session, whole, true, commands),
            Panes::Both => {
                let (left, right) = whole.split_left_right_at_fraction(SPACE_SHARE);
                self.pane(ui, session, left, false, commands);
                self.pane(ui, session, right.with_min_x(right.left() + DIVIDER), true, commands);
            }
        }
        if session.viewer.drawing.is_some() {
            drawing::bar(ui, whole, session);
        }
        // The line of hints was drawn before the views.
        if self.situation != hinted {
            ui.request_repaint();
        }
    }

    /// Takes up the tool that was asked for or says why not, and puts down one that can no longer act.
    fn settle_tool(&mut self, session: &mut Session) {
        if let Some(tool) = self.asked_for.take() {
            match toolbar::refusal(tool, session) {
                Some(why) => session.error = Some(Error::new(ErrorKind::Unsupported, why)),
                None => self.input.tool = tool,
            }
            session.context.request_repaint();
        }
        if session.viewer.picture.as_ref().is_some_and(|picture| self.input.tool.refusal(&picture.model).is_some()) {
            self.input.tool = Tool::default();
        }
    }

    fn pane(&mut self, ui: &mut Ui, session: &mut Session, rect: Rect, is_plan: bool, commands: &mut Vec<Command>) {
        let Some(picture) = session.viewer.on_show() else { return };
        if rect.size().min_elem() < SMALLEST_PANE {
            return;
        }
        let response = ui.interact(rect, ui.scope_id().with(is_plan), Sense::click_and_drag());
        let name = if is_plan { "Plan view" } else { "3D view" };
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, name));

        let view = &session.viewer.view;
        let pose = if is_plan { view.plan_camera } else { view.camera };
        let has_section = view.shows(Layer::Comb) || (session.viewer.shows_plots && view.plot == Plot::Section);
        let mut pane = Pane {
            rect,
            camera: Camera { pose, size: vector(rect.size()) },
            is_plan,
            with_section: has_section && session.viewer.drawing.is_none(),
            stage: picture.stage.stretched(view.height),
            picture: &picture,
        };
        let hover = if session.viewer.drawing.is_some() {
            drawing::handle(ui, &response, &mut pane, session)
        } else {
            // The click that closes the menu does nothing else.
            let is_for_menu = response.context_menu_opened() && !response.dragged() && !response.drag_stopped();
            menu::show(&response, &mut self.menu_target, &pane, session, commands);
            if is_for_menu { Hover::default() } else { self.input.handle(ui, &response, &mut pane, session) }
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
        self.input.paint_gizmo(ui, &painter, &pane, session, hover.situation);

        let view = &mut session.viewer.view;
        if cube::show(ui, &pane, &mut view.camera, view.height) {
            self.situation = Situation::OverCube;
        } else if hover.situation != Situation::Idle {
            self.situation = hover.situation;
        }
    }
}
