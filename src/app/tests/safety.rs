//! Work is not lost: to a hidden window, a late save, a crash or a lost device.

use std::fs::{self, File};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::mpsc::channel;
use std::time::SystemTime;

use egui::os::OperatingSystem;
use egui::{RawInput, ViewportCommand, ViewportEvent, ViewportId};

use super::*;
use crate::app::base::task::Task;
use crate::core::base::error::{Error, ErrorKind};
use crate::core::base::progress::Progress;
use crate::io::disk::{self, Disk};

impl Window {
    fn set_gamma(&mut self, gamma: f64) {
        self.app_mut().session.document.content.scattered_mut().unwrap().options.gamma = gamma;
    }

    fn gamma_now(&self) -> f64 {
        self.session().document.content.scattered().unwrap().options.gamma
    }

    /// Saves an example under a name that is not safe in the name of a copy, and edits it.
    fn with_edited_file() -> (Self, PathBuf) {
        let mut window = Self::example("islands");
        let path = window.1.path().join("rain (May).drape");
        window.app_mut().save_as(path.clone(), None);
        window.settle();
        window.set_gamma(0.5);
        window.settle();
        (window, path)
    }

    /// What eframe does in place of a frame while the window is minimised.
    fn tick_hidden(&mut self, events: Vec<ViewportEvent>) -> Vec<ViewportCommand> {
        let mut input = RawInput::default();
        let viewport = input.viewports.entry(ViewportId::ROOT).or_default();
        viewport.minimized = Some(true);
        viewport.events = events;
        let context = self.0.ctx.clone();
        let output = context.run_logic(&input, |context| self.app_mut().before_frame(context));
        output.viewport_commands.get(&ViewportId::ROOT).cloned().unwrap_or_default()
    }

    fn copies(&self) -> Vec<PathBuf> {
        let Ok(entries) = fs::read_dir(self.1.path().join("recovery")) else { return Vec::new() };
        let paths = entries.map(|entry| entry.unwrap().path());
        paths.filter(|path| path.extension().is_some_and(|extension| extension == "drape")).collect()
    }

    /// Ends the app without asking, starts another, and takes the copy that it offers.
    fn restart_and_recover(self) -> Self {
        let Self(harness, folder) = self;
        drop(harness);
        let mut window = Self::open_in(Source::example("storm"), folder);
        window.click("Recover");
        window
    }
}

fn gamma_in(path: &Path) -> f64 {
    let document = Source::new(path).open(&Disk, &Progress::default()).unwrap().document;
    document.content.scattered().unwrap().options.gamma
}

#[test]
fn closing_a_minimised_window_brings_it_back_to_ask() {
    let (mut window, _) = Window::with_edited_file();
    let commands = window.tick_hidden(vec![ViewportEvent::Close]);
    assert!(commands.contains(&ViewportCommand::CancelClose));
    assert!(commands.contains(&ViewportCommand::Minimized(false)));
    window.settle();
    assert!(window.shows("Save your changes?"));
    window.click("Don't save");
    drop(window.0.state_mut().take());
    assert!(window.copies().is_empty());
}

#[test]
fn a_minimised_window_with_nothing_to_lose_just_closes() {
    let mut window = Window::example("islands");
    assert!(!window.tick_hidden(vec![ViewportEvent::Close]).contains(&ViewportCommand::CancelClose));
}

#[test]
fn a_hidden_window_still_copies_its_work() {
    let mut window = Window::untitled("islands");
    window.set_gamma(0.5);
    window.tick_hidden(Vec::new());
    while window.app().store.is_busy() {
        std::thread::yield_now();
        window.tick_hidden(Vec::new());
    }
    assert_eq!(gamma_in(&window.copies()[0]), 0.5);
}

#[test]
fn a_save_that_ends_late_does_not_give_its_path_to_the_next_document() {
    let mut window = Window::example("islands");
    let path = window.1.path().join("islands.drape");
    // A save waits for the one before it, which here stands for a slow disk.
    let (release, released) = channel::<()>();
    let app = window.app_mut();
    app.saving = Some(Task::spawn(&app.session.context, move |_| {
        let _ = released.recv();
        Err(Error::new(ErrorKind::Cancelled, "only a delay"))
    }));
    app.save_as(path.clone(), None);
    app.session.open(Source::example("storm"));
    while window.session().is_busy() {
        window.0.step();
    }
    drop(release);
    window.settle();

    assert_eq!(window.session().document.path, None);
    assert!(!window.session().document.is_dirty());
    let saved = fs::read(&path).unwrap();
    window.press(Modifiers::COMMAND, Key::S);
    assert_eq!(fs::read(&path).unwrap(), saved);
}

#[test]
fn recovered_work_is_saved_to_its_own_file() {
    let (window, path) = Window::with_edited_file();
    let mut window = window.restart_and_recover();
    assert_eq!(window.app().title, "*rain (May).drape - Drape");
    window.press(Modifiers::COMMAND, Key::S);
    assert_eq!(gamma_in(&path), 0.5);
    assert_eq!(fs::read_dir(window.1.path().join("recovery")).unwrap().count(), 0);
}

#[test]
fn recovered_work_does_not_replace_a_newer_file_unasked() {
    let (window, path) = Window::with_edited_file();
    let later = SystemTime::now() + Duration::from_secs(3600);
    File::options().write(true).open(&path).unwrap().set_modified(later).unwrap();
    let window = window.restart_and_recover();
    assert_eq!(window.session().document.name(), "rain (May).drape");
    assert_eq!(window.session().document.path, None);
}

#[test]
fn a_copy_with_nothing_beside_it_opens_under_the_name_in_its_own() {
    let mut window = Window::example("islands");
    let folder = window.1.path().join("recovery");
    fs::create_dir_all(&folder).unwrap();
    let sites = window.picture().model.sites().len();
    let document = window.session().document_to_save();
    disk::write(&folder.join("17 gauges.csv.drape"), |out| crate::io::document::write(&document, out)).unwrap();
    window = window.restart_and_recover();
    assert_eq!(window.app().title, "*gauges.csv - Drape");
    assert_eq!(window.picture().model.sites().len(), sites);
}

#[test]
fn a_panic_keeps_the_very_latest_edit() {
    let (mut window, _) = Window::with_edited_file();
    window.set_gamma(0.25);
    let app = window.0.state_mut().take();
    let outcome = catch_unwind(AssertUnwindSafe(move || {
        let _owned_by_the_event_loop = app;
        panic!("a fault in a frame");
    }));
    assert!(outcome.is_err());
    assert_eq!(window.restart_and_recover().gamma_now(), 0.25);
}

#[test]
fn a_lost_device_keeps_the_very_latest_edit_and_closes() {
    let (mut window, _) = Window::with_edited_file();
    window.set_gamma(0.25);
    window.app().device_loss.record("unplugged".to_owned());
    assert!(window.tick_hidden(Vec::new()).contains(&ViewportCommand::Close));
    assert!(!window.tick_hidden(vec![ViewportEvent::Close]).contains(&ViewportCommand::CancelClose));
    assert_eq!(gamma_in(&window.copies()[0]), 0.25);
}

#[test]
fn on_a_mac_backspace_deletes_and_help_says_cmd() {
    let mut window = Window::example("islands");
    window.0.ctx.set_os(OperatingSystem::Mac);
    let before = window.picture().model.sites().len();
    let (site, _) = window.highest_site();
    window.app_mut().session.viewer.select(Some(Item::Site(SiteId::new(site))));
    window.press(Modifiers::NONE, Key::Backspace);
    assert_eq!(window.picture().model.sites().len(), before - 1);
    window.press(Modifiers::NONE, Key::F1);
    assert!(window.shows("Cmd + drag a point") && !window.shows("Ctrl"));
}
