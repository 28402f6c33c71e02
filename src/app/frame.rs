//! One frame of the window: take in finished work, draw the panels, and run the commands that they gave.
//!
//! A hidden window draws no frames, so all that guards the user's work is in `tend`, which runs regardless.

use std::time::Duration;

use egui::{Context, Ui, ViewportCommand};

use super::plots::Plots;
use super::window::App;
use super::{dialogs, gpu, panels, preferences, shortcuts};

/// Often enough for a progress bar to move, and seldom enough to leave the processor to the work.
const REPAINT_WHILE_BUSY: Duration = Duration::from_millis(120);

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
        self.greet_new_document();

        self.session.take_drawing_keys(ui);
        let mut commands = shortcuts::pressed(ui);
        self.panels(ui, &mut commands);
        dialogs::show(ui, &mut self.dialog, &self.session, &mut self.thumbnails, &mut commands);
        self.take_arriving_files(ui, &mut commands);
        panels::help::show(ui, &mut self.shows_help);
        for command in commands {
            self.run(command, ui);
        }

        self.session.theme.dark = ui.visuals().dark_mode;
        self.preferences.follow(ui);
        self.zoom_to_fit(ui);
        self.session.finish_frame();
        self.update_store(ui);
        self.update_title(ui);
        // It takes a frame to move a progress bar, and to cancel slow work for an older state.
        if self.is_busy() {
            ui.request_repaint_after(REPAINT_WHILE_BUSY);
        }
    }

    /// Each document starts with the default tool and with plots of its own.
    fn greet_new_document(&mut self) {
        if self.greeted != self.session.generation() {
            self.greeted = self.session.generation();
            self.viewports.reset_tool();
            self.session.aids = Default::default();
            self.session.transforms.clear();
            self.plots = Plots::default();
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
            preferences::fit_window_to_screen(ui);
        }
        self.frame(ui);
    }
}
