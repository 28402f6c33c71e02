//! What the window holds, and one frame of it: take in finished work, draw the panels, and run their commands.
//!
//! A hidden window draws no frames, so all that guards the user's work is in `before_frame`, which runs regardless.

use std::path::PathBuf;
use std::time::Duration;

use eframe::egui_wgpu::RenderState;
use egui::{Context, Ui, ViewportCommand};

use super::base::style;
use super::base::task::Task;
use super::commands::export::Export;
use super::commands::shortcuts;
use super::dialogs::{Dialog, Thumbnails};
use super::filing::Saved;
use super::gpu::DeviceLoss;
use super::layout::Arrangement;
use super::panels::table::Table;
use super::plots::{Curve, Plots};
use super::preferences::Preferences;
use super::session::Session;
use super::session::store::Store;
use super::viewport::Viewports;
use super::{dialogs, gpu, panels, preferences};
use crate::io::Source;

pub(super) struct App {
    pub session: Session,
    pub store: Store,
    pub dialog: Option<Dialog>,
    /// Where the export dialog starts from.
    pub last_export: Option<Export>,
    pub saving: Option<Task<Saved>>,
    /// The path that was last put among the recent files.
    pub last_recent: Option<PathBuf>,
    pub title: String,
    /// Set once the work is saved or given up. Until then the close button only asks to quit.
    pub may_close: bool,
    pub device_loss: DeviceLoss,
    pub arrangement: Arrangement,
    pub viewports: Viewports,
    pub plots: Plots,
    pub curve: Curve,
    pub table: Table,
    pub shows_help: bool,
    pub thumbnails: Thumbnails,
    pub preferences: Preferences,
    /// The generation of the document that the tool and the plots were last reset for.
    pub tools_reset_for: u64,
    /// The size of the window that presentation mode last zoomed for.
    pub zoomed_for: egui::Vec2,
}

impl App {
    /// Starts to open `source`, or else shows the start screen.
    pub fn new(
        context: &egui::Context,
        gpu: Option<RenderState>,
        source: Option<Source>,
        store_folder: PathBuf,
    ) -> Self {
        style::install(context);
        let preferences = Preferences::read(&store_folder);
        preferences.apply_theme(context);
        let mut session = Session::new(context.clone());
        let arrangement = Arrangement { shows_start_screen: source.is_none(), ..Arrangement::default() };
        if let Some(source) = source {
            session.open(source);
        }
        Self {
            session,
            preferences,
            arrangement,
            tools_reset_for: 0,
            zoomed_for: egui::Vec2::ZERO,
            thumbnails: Thumbnails::new(gpu.clone()),
            viewports: Viewports::new(gpu),
            store: Store::open(store_folder),
            dialog: None,
            last_export: None,
            saving: None,
            last_recent: None,
            title: String::new(),
            may_close: false,
            device_loss: DeviceLoss::default(),
            plots: Plots::default(),
            curve: Curve::default(),
            table: Table::default(),
            shows_help: false,
        }
    }

    /// Whether any work is running in the background.
    pub fn is_busy(&self) -> bool {
        self.session.is_busy()
            || self.plots.is_busy()
            || self.table.is_busy()
            || self.store.is_busy()
            || self.saving.is_some()
            || self.dialog.as_ref().is_some_and(Dialog::is_busy)
    }
}

/// Often enough for a progress bar to move, and seldom enough to leave the processor to the work.
const REPAINT_WHILE_BUSY: Duration = Duration::from_millis(120);

impl App {
    /// Runs before each frame, and in place of it while the window is hidden. Keys and the pointer are stale then.
    pub(super) fn before_frame(&mut self, context: &Context) {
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
        self.reset_tools_for_new_document();

        self.session.take_drawing_keys(ui);
        let mut commands = shortcuts::pressed(ui);
        self.panels(ui, &mut commands);
        dialogs::show(ui, &mut self.dialog, &self.session, &mut self.thumbnails, &mut commands);
        self.take_arriving_files(ui, &mut commands);
        panels::help::show(ui, &mut self.shows_help);
        for command in commands {
            self.run(command, ui);
        }

        self.session.viewer.theme.dark = ui.visuals().dark_mode;
        self.preferences.follow(ui);
        self.zoom_to_fit(ui);
        self.session.viewer.point_at(ui, self.viewports.cursor);
        self.session.finish_frame();
        self.update_store(ui);
        self.update_title(ui);
        // It takes a frame to move a progress bar, and to cancel slow work for an older state.
        if self.is_busy() {
            ui.request_repaint_after(REPAINT_WHILE_BUSY);
        }
    }

    /// Each document starts in its own workspace, with the default tool and with plots of its own.
    fn reset_tools_for_new_document(&mut self) {
        if self.tools_reset_for != self.session.document.generation() {
            self.tools_reset_for = self.session.document.generation();
            self.arrangement.start_over(&self.session.document);
            self.viewports.reset_tool();
            self.session.viewer.aids = Default::default();
            self.session.viewer.transforms.clear();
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
        self.before_frame(context);
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        if ui.cumulative_frame_nr() == 0 {
            gpu::limit_window_size(ui);
            preferences::fit_window_to_screen(ui);
        }
        self.frame(ui);
    }
}
