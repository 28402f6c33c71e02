//! The window: panels, tools and the work that runs behind them.

mod commands;
mod files;
mod launch;
mod panels;
mod plots;
mod session;
mod style;
mod task;
#[cfg(test)]
mod tests;
mod viewport;

use egui::{CentralPanel, Panel, ScrollArea, Ui};

use crate::document::examples::EXAMPLES;
use crate::io::Source;
use commands::Command;
use files::Files;
pub(crate) use launch::launch;
use plots::Plots;
use session::Session;
use viewport::Viewports;

struct App {
    session: Session,
    files: Files,
    viewports: Viewports,
    plots: Plots,
    table: panels::table::Table,
    shows_help: bool,
}

impl App {
    fn new(creation: &eframe::CreationContext<'_>, source: Option<Source>) -> Self {
        style::install(&creation.egui_ctx);
        let mut session = Session::new(creation.egui_ctx.clone());
        session.open(source.unwrap_or_else(|| Source::example(EXAMPLES[0].name)));
        let viewports = Viewports::new(creation.wgpu_render_state.clone());
        Self {
            session,
            viewports,
            files: Files::default(),
            plots: Plots::default(),
            table: Default::default(),
            shows_help: false,
        }
    }

    fn is_busy(&self) -> bool {
        self.session.is_busy() || self.plots.is_busy()
    }

    fn panels(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let session = &mut self.session;
        Panel::top("menu").show(ui, |ui| panels::menu::show(ui, session, commands));
        Panel::bottom("status").show(ui, |ui| panels::status::show(ui, session, self.viewports.cursor, commands));
        Panel::left("controls").default_size(236.0).size_range(200.0..=420.0).show(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| panels::controls::show(ui, session));
        });
        Panel::right("inspector").default_size(280.0).size_range(230.0..=520.0).show(ui, |ui| {
            let room = ui.available_height() * 0.78;
            ScrollArea::vertical().id_salt("selection").max_height(room).auto_shrink([false, true]).show(ui, |ui| {
                panels::inspector::show(ui, session, commands);
            });
            self.table.show(ui, session);
        });
        Panel::bottom("plots").resizable(true).default_size(190.0).size_range(100.0..=520.0).show(ui, |ui| {
            self.plots.show(ui, session);
        });
        CentralPanel::no_frame().show(ui, |ui| {
            panels::notices::show(ui, session);
            self.viewports.show(ui, session, self.plots.shows_section(), commands);
        });
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.session.receive();
        let mut commands = commands::from_keyboard(ui);
        self.panels(ui, &mut commands);
        self.files.show(ui, &mut self.session);
        panels::help::show(ui, &mut self.shows_help);
        commands.into_iter().for_each(|command| self.run(command, ui));
        self.session.theme.dark = ui.visuals().dark_mode;
        self.session.finish_frame();
        // Progress bars move, and slow work for an older state is cancelled, only in a frame.
        if self.is_busy() {
            ui.request_repaint_after(std::time::Duration::from_millis(120));
        }
    }
}
