//! Where the panels lie: around the view for work, and only a lesson's for a projector.
//!
//! ```text
//!  work                                      presentation
//!  ┌ menus ── workspaces ── search ────┐     ┌──────────┬──────────────────┐
//!  │ tools │ view        │ controls    │     │ lesson   │ view             │
//!  │       │             │ selection   │     │ its      │                  │
//!  │ hint and drawers    │ remarks     │     │ controls │ its plot         │
//!  └ verdict ──────────────────────────┘     └ verdict ────────────────────┘
//! ```
//!
//! What comes and goes (remarks, notices, the selection) has room of its own, so that it moves no control.

use egui::{Align2, CentralPanel, Context, Frame, Panel, Rangef, Rect, ScrollArea, Ui, Vec2, ViewportCommand, vec2};

use super::base::style;
use super::commands::Command;
use super::commands::places::{Drawer, Workspace};
use super::session::OpenDocument;
use super::window::App;
use super::{dialogs, panels};
use crate::document::examples::Control;
use crate::io::Source;

/// In points: the least that a form of names and sliders needs.
const LEAST_SIDE_WIDTH: f32 = 220.0;

/// The most of the window's width that the side panel takes.
const MOST_SIDE_SHARE: f32 = 0.45;

/// In points: from a few lines to most of a laptop's screen.
const LOWER_HEIGHTS: Rangef = Rangef { min: 100.0, max: 520.0 };

/// The share of the side panel's height that its plot starts with, which leaves the controls room on a small screen.
const SIDE_PLOT_SHARE: f32 = 0.36;
/// In points: the name of the y axis stands a little outside its plot.
const SIDE_PLOT_MARGIN: Vec2 = vec2(2.0, 0.0);

/// In points: the layers' pop-over, and its distance from the corner of the view.
const LAYERS_WIDTH: f32 = 250.0;
const LAYERS_GAP: f32 = 8.0;

/// In points. With these, the view has over half of a 1024 × 768 screen.
const PRESENTED_SIDE_WIDTH: f32 = 224.0;
const PRESENTED_PLOT_HEIGHT: f32 = 150.0;

/// Which of the window's parts are open.
#[derive(Default)]
pub(super) struct Arrangement {
    pub shows_start_screen: bool,
    pub workspace: Workspace,
    pub drawer: Option<Drawer>,
    pub shows_layers: bool,
    /// The workspace that an example on its way was asked for in.
    pub wanted_for: Option<(Source, Workspace)>,
}

impl Arrangement {
    /// For a document that has just opened.
    pub fn start_over(&mut self, document: &OpenDocument) {
        let example = document.example.map(|example| example.name);
        self.workspace = match self.wanted_for.take() {
            Some((source, workspace)) if source.example_name() == example => workspace,
            _ => Workspace::for_document(&document.content, example.is_some()),
        };
        self.shows_start_screen = false;
        self.shows_layers = false;
        self.drawer = None;
    }

    pub fn toggle_drawer(&mut self, drawer: Drawer) {
        self.drawer = if self.drawer == Some(drawer) { None } else { Some(drawer) };
    }

    fn has_side_plot(&self) -> bool {
        self.workspace.has_plot() && self.drawer != Some(Drawer::Plots)
    }
}

fn side_widths(ui: &Ui) -> Rangef {
    let most = MOST_SIDE_SHARE * ui.content_rect().width();
    Rangef::new(LEAST_SIDE_WIDTH, most.max(LEAST_SIDE_WIDTH))
}

/// Fills the rest of a panel, and scrolls if that is too little.
fn scrolled(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    ScrollArea::vertical().auto_shrink(false).show(ui, contents);
}

impl App {
    pub(super) fn panels(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let has_document = self.session.viewer.picture.is_some();
        // A file that would not open leaves nothing else to show.
        let is_starting = self.arrangement.shows_start_screen || (!has_document && !self.session.is_busy());
        let is_presenting = self.session.viewer.theme.presenting && !is_starting;
        if !is_presenting {
            let workspace = if has_document && !is_starting { Some(self.arrangement.workspace) } else { None };
            let menu = Panel::top("menu");
            menu.show(ui, |ui| panels::menu::show(ui, &mut self.session, workspace, &self.store.recent, commands));
        }
        if !is_starting || self.session.progress().is_some() {
            let status = Panel::bottom("status");
            status.show(ui, |ui| panels::status::show(ui, &mut self.session, self.viewports.cursor, commands));
        }

        if is_presenting {
            self.session.viewer.shows_plots = true;
            style::keep_tips_off(ui, None);
            self.presentation_panels(ui, commands);
        } else if has_document && !is_starting {
            self.work_panels(ui, commands);
        }
        CentralPanel::no_frame().show(ui, |ui| {
            let whole = ui.max_rect();
            if is_starting {
                dialogs::start::show(ui, &mut self.thumbnails, &self.store.recent, commands);
            } else {
                self.view(ui, commands);
            }
            if self.arrangement.shows_layers && !is_starting && !is_presenting {
                self.layers_pop_over(ui, whole);
            }
            panels::notices::show(ui, whole, &mut self.session, &mut self.store.orphans, commands);
        });
    }

    fn work_panels(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        if self.session.document.content.scattered().is_none() {
            self.arrangement.drawer.take_if(|drawer| *drawer == Drawer::Table);
        }
        let drawer = self.arrangement.drawer;
        self.session.viewer.shows_plots = self.arrangement.workspace.has_plot() || drawer == Some(Drawer::Plots);

        let side = Panel::right("side").default_size(self.preferences.side_width).size_range(side_widths(ui));
        let side = side.show(ui, |ui| self.side_panel(ui, commands));
        self.preferences.side_width = side.response.rect.width();
        style::keep_tips_off(ui, Some(side.response.rect));

        // The buttons lie under the drawer, so that they stay under the pointer when it opens.
        let hint = self.viewports.hint(&self.session);
        let open = panels::status::OpenParts { drawer, layers: self.arrangement.shows_layers };
        Panel::bottom("hint").show(ui, |ui| panels::status::hint_line(ui, &hint, open, &self.session, commands));

        let Some(drawer) = drawer else { return };
        let panel = Panel::bottom("drawer").resizable(true).default_size(self.preferences.drawer_height);
        let panel = panel.size_range(LOWER_HEIGHTS).show(ui, |ui| {
            ui.take_available_space();
            match drawer {
                Drawer::Table => self.table.show(ui, &mut self.session),
                Drawer::Plots => self.plots.show(ui, &mut self.session, commands),
            }
        });
        self.preferences.drawer_height = panel.response.rect.height();
    }

    fn side_panel(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        if self.arrangement.has_side_plot() {
            let plot = Panel::bottom("side plot").frame(Frame::NONE.inner_margin(SIDE_PLOT_MARGIN));
            let plot = plot.resizable(true).default_size(SIDE_PLOT_SHARE * ui.available_height());
            plot.size_range(LOWER_HEIGHTS).show(ui, |ui| self.plots.show(ui, &mut self.session, commands));
        }
        let foot = Panel::bottom("remarks").frame(Frame::NONE);
        let foot = foot.show_separator_line(panels::remarks::has_any(&self.session));
        foot.show(ui, |ui| panels::remarks::show(ui, &mut self.session));
        // Each workspace keeps its own place in its scroll, and its own folds.
        let workspace = self.arrangement.workspace;
        ui.push_id(workspace.name(), |ui| {
            scrolled(ui, |ui| panels::workspaces::show(ui, workspace, &mut self.session, commands));
        });
    }

    fn layers_pop_over(&mut self, ui: &Ui, view: Rect) {
        let corner = view.right_bottom() - Vec2::splat(LAYERS_GAP);
        let area = egui::Area::new(egui::Id::unique("layers")).pivot(Align2::RIGHT_BOTTOM).fixed_pos(corner);
        area.show(ui, |ui| {
            Frame::popup(ui.style()).show(ui, |ui| {
                ui.set_width(LAYERS_WIDTH);
                // Rows fill the width that is clipped to.
                ui.shrink_clip_rect(Rect::from_x_y_ranges(ui.max_rect().expand(LAYERS_GAP).x_range(), view.y_range()));
                let height = view.height() - 4.0 * LAYERS_GAP;
                let list = ScrollArea::vertical().max_height(height).min_scrolled_height(height);
                list.show(ui, |ui| panels::layers::show(ui, &mut self.session.viewer));
            });
        });
    }

    fn presentation_panels(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let side = Panel::left("lesson").default_size(PRESENTED_SIDE_WIDTH).size_range(side_widths(ui));
        side.show(ui, |ui| {
            let foot = Panel::bottom("ways out").frame(egui::Frame::NONE).show_separator_line(false);
            foot.show(ui, |ui| panels::lesson::ways_out(ui, commands));
            scrolled(ui, |ui| self.presented_controls(ui, commands));
        });

        let plot = Panel::bottom("lesson plot").resizable(true).default_size(PRESENTED_PLOT_HEIGHT);
        plot.size_range(LOWER_HEIGHTS).show(ui, |ui| self.plots.show(ui, &mut self.session, commands));
    }

    fn presented_controls(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        if self.session.viewer.picture.is_none() {
            return;
        }
        panels::lesson::introduction(ui, &self.session.document, commands);
        for &control in panels::lesson::controls_of(&self.session.document) {
            if control == Control::Tools {
                ui.horizontal_wrapped(|ui| self.viewports.show_tools(ui, &self.session));
            } else {
                panels::lesson::control(ui, control, &mut self.session, commands);
            }
        }
    }

    fn view(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let session = &mut self.session;
        let is_curve = session.viewer.picture.as_ref().is_some_and(|picture| picture.model.content().dimension() == 1);
        if is_curve {
            self.viewports.cursor = None;
            self.curve.show(ui, session);
        } else {
            self.viewports.show(ui, session, commands);
        }
    }
}

/// In points: the room that a lesson needs. A 1024 × 768 screen has it at a zoom of 1.25.
const LESSON_SIZE: Vec2 = vec2(819.2, 614.4);

/// Text of this size can be read from the back of a room, so any further room goes to the surface.
const MOST_ZOOM: f32 = 1.6;

/// In points. Zooming rounds the window's size by less than this, which must not start another zoom.
const LEAST_RESIZE: f32 = 4.0;

/// Presentation mode fills the screen, and zooms so that a lesson fills the window.
impl App {
    pub(super) fn toggle_presentation(&mut self, context: &Context) {
        let theme = &mut self.session.viewer.theme;
        theme.presenting = !theme.presenting;
        context.send_viewport_cmd(ViewportCommand::Fullscreen(theme.presenting));
        context.set_zoom_factor(1.0);
        self.zoomed_for = Vec2::ZERO;
    }

    /// Zooms only when the window's size changes, so that the user's own zoom holds.
    pub(super) fn zoom_to_fit(&mut self, context: &Context) {
        let window = context.viewport_rect().size() * context.zoom_factor();
        if self.session.viewer.theme.presenting && (window - self.zoomed_for).length() > LEAST_RESIZE {
            self.zoomed_for = window;
            context.set_zoom_factor((window / LESSON_SIZE).min_elem().clamp(1.0, MOST_ZOOM));
        }
    }
}
