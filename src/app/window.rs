//! Everything that the window holds from one frame to the next.

use std::path::PathBuf;

use eframe::egui_wgpu::RenderState;

use super::dialogs::{Dialog, Export, Thumbnails};
use super::filing::Saved;
use super::gpu::DeviceLoss;
use super::panels::table::Table;
use super::plots::{Curve, Plots};
use super::preferences::Preferences;
use super::session::Session;
use super::store::Store;
use super::style;
use super::task::Task;
use super::viewport::Viewports;
use crate::document::examples;
use crate::io::Source;

pub(super) struct App {
    pub session: Session,
    pub store: Store,
    pub dialog: Option<Dialog>,
    /// Where the export dialog starts from.
    pub last_export: Option<Export>,
    pub saving: Option<Task<Saved>>,
    /// The path that was last put among the recent files.
    pub remembered: Option<PathBuf>,
    pub title: String,
    /// Set once the work is saved or given up. Until then the close button only asks to quit.
    pub may_close: bool,
    pub device_loss: DeviceLoss,
    pub viewports: Viewports,
    pub plots: Plots,
    pub curve: Curve,
    pub table: Table,
    pub shows_help: bool,
    pub thumbnails: Thumbnails,
    pub preferences: Preferences,
    /// The generation of the document that the tool and the plots were last reset for.
    pub greeted: u64,
    /// The size of the window that presentation mode last zoomed for.
    pub zoomed_for: egui::Vec2,
}

impl App {
    /// Starts to open `source`, or else the first example.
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
        session.open(source.unwrap_or_else(|| Source::example(examples::FIRST)));
        Self {
            session,
            preferences,
            greeted: 0,
            zoomed_for: egui::Vec2::ZERO,
            thumbnails: Thumbnails::new(gpu.clone()),
            viewports: Viewports::new(gpu),
            store: Store::open(store_folder),
            dialog: None,
            last_export: None,
            saving: None,
            remembered: None,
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
