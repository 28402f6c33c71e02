//! The start screen, the workspaces, and the list of commands.

use super::*;
use crate::app::dialogs::Dialog;
use crate::core::scheme::Keep;
use crate::document::view::Layer;

impl Window {
    fn workspace(&self) -> Workspace {
        self.app().arrangement.workspace
    }

    fn has(&self, role: Role, label: &str) -> bool {
        self.0.query_all_by_role_and_label(role, label).next().is_some()
    }

    fn press_button(&mut self, label: &str) {
        self.0.get_by_role_and_label(Role::Button, label).click();
        self.settle();
    }

    fn run_by_name(&mut self, words: &str) {
        self.press(Modifiers::COMMAND, Key::K);
        self.0.event(Event::Text(words.to_owned()));
        self.settle();
        self.press(Modifiers::NONE, Key::Enter);
    }
}

fn start_screen(folder: tempfile::TempDir) -> Window {
    Window::launch([1024.0, 768.0], None, folder)
}

#[test]
fn one_click_from_the_start_screen_reaches_flags_that_answer_both_sliders() {
    let mut window = start_screen(tempfile::tempdir().unwrap());
    assert!(window.session().viewer.picture.is_none() && !window.has(Role::Canvas, "3D view"));
    window.press_button("See a proof at work");
    let at_first = window.flags();
    assert!(at_first > 0 && window.has(Role::Slider, "γ") && window.has(Role::Slider, "Weight"));
    window.slide("γ", 0.2);
    assert!(window.flags() < at_first);
    window.slide("γ", 1.0);
    window.slide("Weight", 30.0);
    assert!(window.flags() < at_first);
}

#[test]
fn each_card_of_the_start_screen_begins_its_job() {
    let mut window = start_screen(tempfile::tempdir().unwrap());
    window.press_button("Take a lesson");
    assert!(matches!(window.app().dialog, Some(Dialog::Gallery)));
    window.press_button("Close");
    window.press_button("Design a part");
    window.press_button("Create");
    assert_eq!(window.workspace(), Workspace::Design);

    window.press(Modifiers::NONE, Key::F2);
    window.press_button("Study convergence");
    assert!(window.workspace() == Workspace::Study && !window.app().plots.convergence_table().is_empty());

    window.press(Modifiers::NONE, Key::F2);
    window.press_button("Open data");
    assert!(matches!(window.app().dialog, Some(Dialog::Path(_))));
}

#[test]
fn a_file_skips_the_start_screen_and_is_offered_there_next_time() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("wells.csv");
    std::fs::write(&path, "x,y,z\n0,0,1\n4,0,5\n0,4,9\n").unwrap();
    let window = Window::open_in(Source::new(&path), folder);
    assert!(window.workspace() == Workspace::Data && !window.shows("Recent files"));

    let Window(harness, folder) = window;
    drop(harness);
    let mut window = start_screen(folder);
    window.press_button("wells.csv");
    assert_eq!(window.height_at(4.0, 0.0), 5.0);
}

#[test]
fn a_file_that_cannot_be_opened_leaves_the_start_screen_and_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("torn.drape");
    std::fs::write(&path, "{\"format\": \"drape\"").unwrap();
    let window = Window::open_in(Source::new(&path), folder);
    assert!(window.shows("damaged") && window.has(Role::Button, "Open data"));
}

#[test]
fn each_workspace_has_its_own_controls_and_leaves_the_view_65_percent() {
    let mut window = Window::open_at([1400.0, 900.0], Source::example("islands"), tempfile::tempdir().unwrap());
    window.choose("Scheme", "Powell-Sabin");
    let own_controls = [
        (Workspace::Data, Role::CheckBox, "Smooth"),
        (Workspace::Design, Role::CheckBox, "Mirror x"),
        (Workspace::Study, Role::Slider, "ω"),
        (Workspace::Lesson, Role::Button, "Restart"),
    ];
    for workspace in Workspace::ALL {
        window.press_button(workspace.name());
        for (owner, role, label) in own_controls {
            assert_eq!(window.has(role, label), owner == workspace, "{label} in {workspace:?}");
        }
        assert!(window.has(Role::Slider, "γ") && window.shows("Positive:"), "{workspace:?}");
        let share = window.0.get_by_label("3D view").rect().area() / (1400.0 * 900.0);
        assert!(share >= 0.65, "{workspace:?}: {share}");
    }
}

#[test]
fn the_table_the_plots_and_the_layers_are_one_click_away_and_their_buttons_hold_still() {
    let mut window = Window::untitled("storm");
    let places = |window: &Window| {
        ["Table", "Plots", "Layers"].map(|name| window.0.get_by_role_and_label(Role::Button, name).rect())
    };
    let at_first = places(&window);
    for (button, inside) in [("Table", "Site"), ("Plots", "Sliders"), ("Layers", "Contour lines")] {
        assert!(window.0.query_by_label(inside).is_none());
        window.press_button(button);
        assert!(window.0.query_by_label(inside).is_some() && places(&window) == at_first, "{button}");
    }
    // Mending brings a layer of its own, whose row was waiting for it.
    let row = window.0.get_by_label("Axes").rect();
    window.press_button("Mend");
    assert_eq!(window.0.get_by_label("Axes").rect(), row);
}

#[test]
fn commands_are_found_by_their_words() {
    let mut window = Window::untitled("storm");
    window.run_by_name("contour show");
    assert!(window.session().viewer.view.shows(Layer::Contours) && window.app().dialog.is_none());
    window.run_by_name("keep posit");
    assert_eq!(
        (window.picture().model.content().scattered().unwrap().options.keep, window.flags()),
        (Keep::Positive, 0)
    );
    window.run_by_name("no such thing");
    assert!(window.shows("No command has those words."));
}
