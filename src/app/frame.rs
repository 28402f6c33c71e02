//! One frame of the window: take in finished work, draw the panels, and run the commands that they gave.
//!
//! A hidden window draws no frames, so all that guards the user's work is in `tend`, which runs regardless.

use std::time::Duration;

use egui::{CentralPanel, Context, Panel, ScrollArea, Ui, ViewportCommand};

use super::commands::Command;
use super::window::App;
use super::{dialogs, gpu, panels, shortcuts};

/// Often enough for a progress bar to move, and seldom enough to leave the processor to the work.
const REPAINT_WHILE_BUSY: Duration = Duration::from_millis(120);

/// The most of the right panel's height that the inspector takes, so that the data table stays in sight.
const INSPECTOR_SHARE: f32 = 0.78;

impl App {
    /// Runs before each frame, and in place of it while the window is hidden. Keys and the pointer are stale then.
    pub(super) fn tend(&mut self, context: &Context) {
        if self.device_loss.cause().is_some() {
            // Nothing can be drawn, not even a question.
            self.rescue();
            context.send_viewport_cmd(ViewportCommand::Close);
            return;
        }
        self.session.receive();
        self.take_finished_save(context);
        self.answer_close_request(context);
        self.update_store(context);
        self.update_title(context);
    }

    pub(super) fn frame(&mut self, ui: &mut Ui) {
        if self.device_loss.cause().is_some() {
            return;
        }
        self.session.start_frame();

        let mut commands = shortcuts::pressed(ui);
        self.panels(ui, &mut commands);
        dialogs::show(ui, &mut self.dialog, &self.session, &mut commands);
        self.take_arriving_files(ui, &mut commands);
        panels::help::show(ui, &mut self.shows_help);
        for command in commands {
            self.run(command, ui);
        }

        self.session.theme.dark = ui.visuals().dark_mode;
        self.session.finish_frame();
        self.update_store(ui);
        self.update_title(ui);
        // It takes a frame to move a progress bar, and to cancel slow work for an older state.
        if self.is_busy() {
            ui.request_repaint_after(REPAINT_WHILE_BUSY);
        }
    }

    fn panels(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let menu = Panel::top("menu");
        menu.show(ui, |ui| panels::menu::show(ui, &mut self.session, &self.store.recent, commands));

        let status = Panel::bottom("status");
        status.show(ui, |ui| panels::status::show(ui, &mut self.session, self.viewports.cursor, commands));

        let left = Panel::left("controls").default_size(236.0).size_range(200.0..=420.0);
        left.show(ui, |ui| self.left_panel(ui, commands));

        let right = Panel::right("inspector").default_size(280.0).size_range(230.0..=520.0);
        right.show(ui, |ui| self.right_panel(ui, commands));

        let plots = Panel::bottom("plots").resizable(true).default_size(190.0).size_range(100.0..=520.0);
        plots.show(ui, |ui| self.plots.show(ui, &mut self.session, commands));

        CentralPanel::no_frame().show(ui, |ui| self.central_panel(ui, commands));
    }

    fn left_panel(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let scroll = ScrollArea::vertical().auto_shrink(false);
        scroll.show(ui, |ui| panels::controls::show(ui, &mut self.session, commands));
    }

    fn right_panel(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let room = ui.available_height() * INSPECTOR_SHARE;
        let scroll = ScrollArea::vertical().id_salt("selection").max_height(room).auto_shrink([false, true]);
        scroll.show(ui, |ui| panels::inspector::show(ui, &mut self.session, commands));
        self.table.show(ui, &mut self.session);
    }

    fn central_panel(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let session = &mut self.session;
        panels::notices::show(ui, session, &mut self.store.orphans, commands);
        let is_curve = session.picture.as_ref().is_some_and(|picture| picture.model.content.dimension() == 1);
        if is_curve {
            self.viewports.cursor = None;
            self.curve.show(ui, session);
        } else {
            self.viewports.show(ui, session, commands);
        }
    }
}

impl eframe::App for App {
    /// This colour shows between the panels when they are zoomed by a fraction.
    fn clear_color(&self, visuals: &egui::Visuals) -> [f32; 4] {
        visuals.panel_fill.to_normalized_gamma_f32()
    }

    fn logic(&mut self, context: &Context, _: &mut eframe::Frame) {
        self.tend(context);
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        if ui.cumulative_frame_nr() == 0 {
            gpu::limit_window_size(ui);
        }
        self.frame(ui);
    }
}
