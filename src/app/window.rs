//! Everything that the window holds from one frame to the next.

use std::path::PathBuf;

use eframe::egui_wgpu::RenderState;

use super::dialogs::Dialog;
use super::filing::Saved;
use super::gpu::DeviceLoss;
use super::panels::table::Table;
use super::plots::{Curve, Plots};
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
        let mut session = Session::new(context.clone());
        session.open(source.unwrap_or_else(|| Source::example(examples::FIRST)));
        Self {
            session,
            viewports: Viewports::new(gpu),
            store: Store::open(store_folder),
            dialog: None,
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
            || self.store.is_busy()
            || self.saving.is_some()
            || self.dialog.as_ref().is_some_and(Dialog::is_busy)
    }
}
