//! The window: panels, tools and the work that runs behind them.

mod actions;
mod advice;
mod commands;
mod dialogs;
mod filing;
mod launch;
mod panels;
mod plots;
mod session;
mod store;
mod style;
mod task;
#[cfg(test)]
mod tests;
mod viewport;

use std::path::PathBuf;

use eframe::egui_wgpu::RenderState;
use egui::{CentralPanel, Panel, ScrollArea, Ui};

use crate::document::examples;
use crate::io::Source;
use commands::Command;
use dialogs::Dialog;
pub(crate) use launch::launch;
use plots::Plots;
use session::Session;
use store::Store;
use task::Task;
use viewport::Viewports;

struct App {
    session: Session,
    store: Store,
    dialog: Option<Dialog>,
    saving: Option<Task<filing::Saved>>,
    /// The path that was last put among the recent files.
    remembered: Option<PathBuf>,
    title: String,
    may_close: bool,
    viewports: Viewports,
    plots: Plots,
    curve: plots::curve::Curve,
    table: panels::table::Table,
    shows_help: bool,
}

impl App {
    fn new(context: &egui::Context, gpu: Option<RenderState>, source: Option<Source>, store_folder: PathBuf) -> Self {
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
            plots: Plots::default(),
            curve: Default::default(),
            table: Default::default(),
            shows_help: false,
        }
    }

    fn is_busy(&self) -> bool {
        self.session.is_busy()
            || self.plots.is_busy()
            || self.store.is_busy()
            || self.saving.is_some()
            || matches!(&self.dialog, Some(Dialog::Import(import)) if import.is_busy())
    }

    fn frame(&mut self, ui: &mut Ui) {
        self.session.receive();
        let mut commands = commands::from_keyboard(ui);
        self.panels(ui, &mut commands);
        dialogs::show(ui, &mut self.dialog, &self.session, &mut commands);
        self.keep_files(ui, &mut commands);
        panels::help::show(ui, &mut self.shows_help);
        commands.into_iter().for_each(|command| self.run(command, ui));
        self.session.theme.dark = ui.visuals().dark_mode;
        self.session.finish_frame();
        // Progress bars move, and slow work for an older state is cancelled, only in a frame.
        if self.is_busy() {
            ui.request_repaint_after(std::time::Duration::from_millis(120));
        }
    }

    fn panels(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let session = &mut self.session;
        Panel::top("menu").show(ui, |ui| panels::menu::show(ui, session, &self.store.recent, commands));
        Panel::bottom("status").show(ui, |ui| panels::status::show(ui, session, self.viewports.cursor, commands));
        Panel::left("controls").default_size(236.0).size_range(200.0..=420.0).show(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| panels::controls::show(ui, session, commands));
        });
        Panel::right("inspector").default_size(280.0).size_range(230.0..=520.0).show(ui, |ui| {
            let room = ui.available_height() * 0.78;
            ScrollArea::vertical().id_salt("selection").max_height(room).auto_shrink([false, true]).show(ui, |ui| {
                panels::inspector::show(ui, session, commands);
            });
            self.table.show(ui, session);
        });
        Panel::bottom("plots").resizable(true).default_size(190.0).size_range(100.0..=520.0).show(ui, |ui| {
            self.plots.show(ui, session, commands);
        });
        CentralPanel::no_frame().show(ui, |ui| {
            panels::notices::show(ui, session, &mut self.store.orphans, commands);
            if session.picture.as_ref().is_some_and(|picture| picture.model.content.dimension() == 1) {
                self.viewports.cursor = None;
                self.curve.show(ui, session);
            } else {
                self.viewports.show(ui, session, commands);
            }
        });
    }
}

impl eframe::App for App {
    /// It shows between the panels when they are zoomed by a fraction.
    fn clear_color(&self, visuals: &egui::Visuals) -> [f32; 4] {
        visuals.panel_fill.to_normalized_gamma_f32()
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.frame(ui);
    }
}
