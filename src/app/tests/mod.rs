//! The real app, driven with no display.

mod calming;
mod classroom;
mod convexity;
mod designing;
mod editing;
mod exporting;
mod files;
mod flags;
mod handling;
mod judging;
mod lessons;
mod measuring;
mod net_lessons;
mod positivity;
mod refining;
mod safety;
mod selecting;
mod smoothing;
mod surface_lessons;
mod viewing;
mod workspaces;

use std::time::{Duration, Instant};

use egui::accesskit::Role;
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Ui};
use egui_kittest::Harness;
use egui_kittest::kittest::{By, Queryable, by};
use glam::DVec3;

use super::App;
use super::base::style;
use super::commands::places::{Drawer, Workspace};
use super::session::Session;
use crate::core::mesh::SiteId;
use crate::core::verdict::Verdict;
use crate::io::Source;
use crate::model::edit::Item;
use crate::render::camera::Camera;
use crate::scene::picture::Picture;

/// A panel or a pop-over takes this many frames to find its size and its place.
const FRAMES_TO_LAY_OUT: usize = 3;

/// With a scratch folder that also holds what the app keeps between runs.
/// Kittest's eframe feature is not used, because every build of the tests would then need the window's libraries.
struct Window(Harness<'static, Option<App>>, tempfile::TempDir);

impl Window {
    fn open(source: Source) -> Self {
        Self::open_in(source, tempfile::tempdir().unwrap())
    }

    fn open_in(source: Source, folder: tempfile::TempDir) -> Self {
        Self::open_at([1360.0, 900.0], source, folder)
    }

    fn open_at(size: [f32; 2], source: Source, folder: tempfile::TempDir) -> Self {
        Self::launch(size, Some(source), folder)
    }

    /// At two pixels to the point, so that mixing them up would show.
    fn launch(size: [f32; 2], source: Option<Source>, folder: tempfile::TempDir) -> Self {
        let builder = Harness::builder().with_size(size).with_pixels_per_point(2.0).with_step_dt(1.0 / 60.0);
        let store = folder.path().to_owned();
        let frame = move |ui: &mut Ui, app: &mut Option<App>| {
            let app = app.get_or_insert_with(|| App::new(ui.ctx(), None, source.clone(), store.clone()));
            ui.all_styles_mut(|style| style.scroll_animation = egui::style::ScrollAnimation::none());
            app.before_frame(ui);
            // The harness leaves a margin that the real window does not have.
            app.frame(&mut ui.new_child(egui::UiBuilder::new().max_rect(ui.content_rect())));
        };
        let mut window = Self(builder.build_ui_state(frame, None), folder);
        window.settle();
        window
    }

    fn example(name: &str) -> Self {
        Self::open(Source::example(name))
    }

    /// An example's content as a document that is no lesson.
    fn untitled(name: &str) -> Self {
        let mut window = Self::example(name);
        let app = window.app_mut();
        app.session.document.example = None;
        app.arrangement.start_over(&app.session.document);
        window.settle();
        window
    }

    fn on_projector(name: &str) -> Self {
        Self::open_at([1024.0, 768.0], Source::example(name), tempfile::tempdir().unwrap())
    }

    /// A lesson as a class sees it, with only the controls that it declares.
    fn lesson(name: &str) -> Self {
        let mut window = Self::on_projector(name);
        window.press(Modifiers::NONE, Key::F5);
        window
    }

    fn height_at(&self, x: f64, y: f64) -> f64 {
        self.picture().model.surface().value(x, y).unwrap()
    }

    /// The lowest height in the section plot.
    fn lowest_in_section(&mut self) -> f64 {
        self.reveal(by().label_contains("Drag A and B"));
        assert_eq!(self.session().viewer.view.plot, crate::document::view::Plot::Section);
        let points = self.app().plots.charts[0].series.iter().flat_map(|series| &series.points);
        points.map(|point| point[1]).fold(f64::INFINITY, f64::min)
    }

    /// Runs frames until no work is left.
    fn settle(&mut self) {
        let (deadline, mut quiet) = (Instant::now() + Duration::from_secs(120), 0);
        while quiet < 4 {
            assert!(Instant::now() < deadline, "the window never came to rest");
            self.0.step();
            quiet += 1;
            if self.app().is_busy() {
                quiet = 0;
                std::thread::sleep(Duration::from_millis(2));
            }
        }
    }

    fn app(&self) -> &App {
        self.0.state().as_ref().unwrap()
    }

    fn app_mut(&mut self) -> &mut App {
        self.0.state_mut().as_mut().unwrap()
    }

    fn session(&self) -> &Session {
        &self.app().session
    }

    fn picture(&self) -> &Picture {
        self.session().current().expect("the picture is up to date")
    }

    fn flags(&self) -> usize {
        self.picture().report().count(Verdict::Violated)
    }

    fn shows(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    /// Looks for a control as a user would, in one workspace after another and then in the drawers and the layers, and
    /// scrolls to it.
    fn reveal(&mut self, wanted: By<'_>) {
        let arrangement = &self.app().arrangement;
        let (workspace, drawer) = (arrangement.workspace, arrangement.drawer);
        let mut places = vec![(workspace, drawer, arrangement.shows_layers)];
        places.extend([Workspace::Data, Workspace::Study, Workspace::Design].map(|other| (other, drawer, false)));
        places.extend([(workspace, drawer, true), (workspace, Some(Drawer::Plots), false)]);
        places.extend([(workspace, Some(Drawer::Table), false), (Workspace::Lesson, drawer, false)]);
        for (attempt, place) in places.into_iter().enumerate() {
            if attempt > 0 {
                let arrangement = &mut self.app_mut().arrangement;
                (arrangement.workspace, arrangement.drawer, arrangement.shows_layers) = place;
                self.0.run_steps(FRAMES_TO_LAY_OUT);
            }
            if let Some(control) = self.0.query_all(wanted.clone()).last() {
                control.scroll_to_me();
                self.0.run_steps(FRAMES_TO_LAY_OUT);
                return;
            }
        }
        panic!("the window has no {wanted:?}");
    }

    fn control<'a>(&'a mut self, role: Role, label: &'a str) -> egui_kittest::Node<'a> {
        self.reveal(by().role(role).label(label));
        self.0.get_by_role_and_label(role, label)
    }

    /// The pop-over would lie in the way of the pointer.
    fn settle_and_close_layers(&mut self) {
        self.settle();
        if std::mem::take(&mut self.app_mut().arrangement.shows_layers) {
            self.settle();
        }
    }

    fn click(&mut self, label: &str) {
        self.reveal(by().label(label));
        self.0.get_all_by_label(label).last().unwrap().click();
        self.settle_and_close_layers();
    }

    fn choose(&mut self, list: &str, entry: &str) {
        self.control(Role::ComboBox, list).click();
        self.settle();
        self.click(entry);
    }

    fn slide(&mut self, label: &str, value: f64) {
        self.control(Role::Slider, label).set_value_accesskit(value);
        self.settle_and_close_layers();
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.0.key_press_modifiers(modifiers, key);
        self.settle();
    }

    /// Types into the field that has the focus, and presses Enter.
    fn enter(&mut self, text: &str) {
        self.0.event(Event::Text(text.to_owned()));
        self.press(Modifiers::NONE, Key::Enter);
    }

    fn on_screen(&self, point: DVec3) -> Pos2 {
        let (rect, view) = (self.0.get_by_label("3D view").rect(), &self.session().viewer.view);
        let camera = Camera { pose: view.camera, size: style::vector(rect.size()) };
        let at = camera.projector()(self.picture().stage.stretched(view.height).scene_from_data(point)).unwrap();
        rect.min + egui::vec2(at.x as f32, at.y as f32)
    }

    fn button(&mut self, pos: Pos2, pressed: bool) {
        self.0.event(Event::PointerMoved(pos));
        self.0.event(Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers: Modifiers::NONE });
        self.settle();
    }

    fn click_at(&mut self, pos: Pos2) {
        self.0.event(Event::PointerMoved(pos));
        for pressed in [true, false] {
            self.0.event(Event::PointerButton {
                pos,
                button: PointerButton::Primary,
                pressed,
                modifiers: Modifiers::NONE,
            });
        }
        self.settle();
    }

    fn hold_and_move(&mut self, from: Pos2, to: Pos2) {
        self.button(from, true);
        for share in [0.4, 0.7, 1.0] {
            self.0.event(Event::PointerMoved(from.lerp(to, share)));
            self.settle();
        }
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        self.hold_and_move(from, to);
        self.button(to, false);
    }

    fn highest_site(&self) -> (usize, DVec3) {
        let sites = self.picture().model.sites().iter().enumerate();
        sites
            .max_by(|a, b| a.1.z.total_cmp(&b.1.z))
            .map(|(index, site)| (index, site.position().extend(site.z)))
            .unwrap()
    }
}
