//! Where the panels lie: all of them for work, and only a lesson's for a projector.
//!
//! ```text
//!  work                                presentation
//!  ┌ menu ───────────────────────┐     ┌──────────┬──────────────────┐
//!  │ controls │ view  │ lesson   │     │ lesson   │ view             │
//!  │          │       │ inspector│     │ its      │                  │
//!  │ remarks  │ plots │ table    │     │ controls │ its plot         │
//!  └ status ─────────────────────┘     └ status ─────────────────────┘
//! ```
//!
//! What comes and goes (remarks, notices, the inspector) has room of its own, so that it moves no control.

use egui::{CentralPanel, Context, Panel, Rangef, ScrollArea, Ui, Vec2, ViewportCommand, vec2};

use super::commands::Command;
use super::panels;
use super::window::App;
use crate::document::examples::Control;

/// In points: the least that a form of names and sliders needs.
const LEAST_SIDE_WIDTH: f32 = 220.0;

/// The most of the window's width that a side panel takes, so that the view keeps a third or so.
const MOST_SIDE_SHARE: f32 = 0.33;

/// In points: from a few lines to most of a laptop's screen.
const LOWER_HEIGHTS: Rangef = Rangef { min: 100.0, max: 520.0 };

/// In points. With these, the view has over half of a 1024 × 768 screen.
const PRESENTED_SIDE_WIDTH: f32 = 224.0;
const PRESENTED_PLOT_HEIGHT: f32 = 150.0;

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
        let is_presenting = self.session.viewer.theme.presenting;
        if !is_presenting {
            let menu = Panel::top("menu");
            menu.show(ui, |ui| panels::menu::show(ui, &mut self.session, &self.store.recent, commands));
        }
        let status = Panel::bottom("status");
        status.show(ui, |ui| panels::status::show(ui, &mut self.session, self.viewports.cursor, commands));

        if is_presenting {
            self.presentation_panels(ui, commands);
        } else {
            self.work_panels(ui, commands);
        }
        CentralPanel::no_frame().show(ui, |ui| self.central_panel(ui, commands));
    }

    fn work_panels(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let left = Panel::left("controls").default_size(self.preferences.left_width).size_range(side_widths(ui));
        let left = left.show(ui, |ui| self.left_panel(ui, commands));
        self.preferences.left_width = left.response.rect.width();

        let right = Panel::right("inspector").default_size(self.preferences.right_width).size_range(side_widths(ui));
        let right = right.show(ui, |ui| self.right_panel(ui, commands));
        self.preferences.right_width = right.response.rect.width();

        let plots = Panel::bottom("plots").resizable(true).default_size(self.preferences.plots_height);
        let plots = plots.size_range(LOWER_HEIGHTS).show(ui, |ui| self.plots.show(ui, &mut self.session, commands));
        self.preferences.plots_height = plots.response.rect.height();
    }

    fn left_panel(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let foot = Panel::bottom("remarks").frame(egui::Frame::NONE);
        let foot = foot.show_separator_line(panels::remarks::has_any(&self.session));
        foot.show(ui, |ui| panels::remarks::show(ui, &mut self.session));
        scrolled(ui, |ui| panels::controls(ui, &mut self.session, commands));
    }

    fn right_panel(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        if self.session.document.content.scattered().is_some() {
            let table = Panel::bottom("data").frame(egui::Frame::NONE).resizable(true);
            let table = table.default_size(self.preferences.table_height).size_range(LOWER_HEIGHTS).show(ui, |ui| {
                ui.take_available_space();
                self.table.show(ui, &mut self.session);
            });
            self.preferences.table_height = table.response.rect.height();
        }
        scrolled(ui, |ui| {
            if let Some(example) = self.session.document.example {
                panels::lesson::navigation(ui, example, commands);
                panels::lesson::text(ui, example);
            }
            panels::inspector::show(ui, &mut self.session, commands);
            panels::curves::selected(ui, &mut self.session);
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

    fn central_panel(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let session = &mut self.session;
        let whole = ui.max_rect();
        let is_curve = session.viewer.picture.as_ref().is_some_and(|picture| picture.model.content().dimension() == 1);
        if is_curve {
            self.viewports.cursor = None;
            self.curve.show(ui, session);
        } else {
            self.viewports.show(ui, session, commands);
        }
        panels::notices::show(ui, whole, session, &mut self.store.orphans, commands);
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
