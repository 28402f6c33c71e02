//! Runs commands.

use egui::Context;

use super::commands::export::Export;
use super::commands::places::Drawer;
use super::commands::{Command, Turn};
use super::dialogs::{Dialog, ExportForm, Import, NewForm, Palette};
use super::window::App;
use crate::io::Source;

impl App {
    /// Runs a command, but asks first if it would lose work.
    pub(super) fn run(&mut self, command: Command, context: &Context) {
        if command.closes_document() && self.session.has_unsaved_changes() {
            self.dialog = Some(Dialog::Unsaved(Box::new(command)));
        } else {
            self.perform(command, context);
        }
        context.request_repaint();
    }

    fn perform(&mut self, command: Command, context: &Context) {
        if command.needs_document() && self.session.viewer.picture.is_none() {
            return;
        }
        if command.needs_document() && command != Command::StartScreen {
            self.arrangement.shows_start_screen = false;
        }
        let session = &mut self.session;
        let arrangement = &mut self.arrangement;
        match command {
            Command::New => self.dialog = Some(Dialog::New(NewForm::default())),
            Command::Start(document) => session.start(*document),
            Command::Preview(source) => self.dialog = Some(Dialog::Import(Box::new(Import::new(source)))),
            Command::OpenSource(source) => session.open(source),
            Command::OpenIn(workspace, source) => {
                arrangement.wanted_for = Some((source.clone(), workspace));
                session.open(source);
            }
            Command::Recover(path) => session.recover(path),
            Command::Regardless(command) => self.perform(*command, context),
            Command::Quit => self.quit(context),
            Command::Gallery => self.dialog = Some(Dialog::Gallery),
            Command::Lesson(turn) => self.turn_lesson(turn, context),
            Command::Present => self.toggle_presentation(context),
            Command::Help => self.shows_help = true,
            Command::StartScreen => arrangement.shows_start_screen = !arrangement.shows_start_screen,
            Command::Palette => self.dialog = Some(Dialog::Palette(Palette::default())),
            Command::Theme(theme) => context.set_theme(theme),
            Command::Workspace(workspace) => arrangement.workspace = workspace,
            Command::ToggleDrawer(drawer) => arrangement.toggle_drawer(drawer),
            Command::ToggleLayersPanel => arrangement.shows_layers = !arrangement.shows_layers,
            Command::ToggleLayer(layer) => session.viewer.view.set_layer(layer, !session.viewer.view.shows(layer)),
            Command::Colour(colouring) => session.viewer.view.colouring = colouring,
            Command::Watch(property) => session.viewer.view.watch = property,
            Command::Plot(plot) => {
                session.viewer.view.plot = plot;
                arrangement.drawer = Some(Drawer::Plots);
            }
            Command::Tool(tool) => self.viewports.choose_tool(tool),
            Command::Draw(kind) => session.begin_drawing(kind),
            Command::Scheme(scheme) => session.choose_scheme(scheme),
            Command::Keep(keep) => session.choose_keep(keep),
            Command::AskFor(purpose) => self.ask_for_path(purpose),
            Command::Save => self.save(None),
            Command::SaveThen(next) => self.save(Some(next)),
            Command::SaveAs(path, next) => self.save_as(path, next),
            Command::SetBoundary(path) => session.set_boundary(path),
            Command::SetCreases(path) => session.set_creases(path),
            Command::Export => self.open_export_dialog(),
            Command::WriteExport(export, path) => self.export(export, path),
            Command::Measure => self.dialog = Some(Dialog::Measure(Box::default())),
            Command::Undo => session.document.undo(),
            Command::Redo => session.document.redo(),
            Command::SelectAll => session.select_all_sites(),
            Command::Delete => session.delete_sites(),
            Command::Paste(text) => session.paste(text),
            Command::FrameAll => session.viewer.frame_all(),
            Command::FrameSelection => session.viewer.frame_selection(),
            Command::Look(viewpoint) => session.viewer.look_from(viewpoint),
            Command::NextFlag => session.next_flag(),
            Command::Mend => session.mend(),
            Command::SectionThrough(witness) => {
                session.viewer.cut_section_through(&witness);
                if !arrangement.workspace.has_plot() {
                    arrangement.drawer = Some(Drawer::Plots);
                }
            }
        }
    }

    /// Dragging points is part of a lesson, so this asks only about work that goes beyond it.
    fn turn_lesson(&mut self, turn: Turn, context: &Context) {
        let Some(lesson) = self.session.document.example.and_then(|example| turn.destination(example)) else { return };
        let open = Command::OpenSource(Source::example(lesson.name));
        if self.session.document.has_outgrown_lesson() {
            self.run(open, context);
        } else {
            self.perform(open, context);
        }
    }

    fn open_export_dialog(&mut self) {
        let Some(picture) = &self.session.viewer.picture else { return };
        let export = Export::proposed(picture, self.last_export.as_ref());
        self.dialog = Some(Dialog::Export(Box::new(ExportForm::new(export))));
    }
}
