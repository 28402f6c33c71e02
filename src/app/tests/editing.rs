use egui::vec2;

use super::*;
use crate::core::testing::{sample, scattered, waves};
use crate::document::Content;

impl Window {
    pub(super) fn content(&self) -> Content {
        self.session().document.content.clone()
    }

    fn position(&self, item: Item) -> DVec3 {
        self.picture().model.position(item).unwrap()
    }

    fn highest_control(&self) -> Item {
        let controls = self.picture().handles.iter().filter(|handle| matches!(handle.item, Item::Control { .. }));
        controls.max_by(|a, b| a.position.z.total_cmp(&b.position.z)).unwrap().item
    }
}

#[test]
fn a_control_point_is_dragged_undone_redone_saved_and_reopened() {
    let mut window = Window::example("control-triangles");
    let (before, item) = (window.content(), window.highest_control());
    let from = window.on_screen(window.position(item));
    let to = window.on_screen(window.position(item) + DVec3::Z * 0.1);
    window.drag(from, to);
    let after = window.content();
    assert!(window.on_screen(window.position(item)).distance(to) < 0.5, "the point follows the pointer");
    assert!(window.app().title.starts_with('*'));

    window.press(Modifiers::COMMAND, Key::Z);
    assert!(
        window.content() == before
            && !window.session().document.history.can_undo()
            && !window.app().title.starts_with('*')
    );
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(window.content(), after);

    window.click("Zebra stripes");
    window.drag(from + vec2(300.0, 0.0), from + vec2(340.0, 20.0));
    let path = window.1.path().join("dome.drape");
    window.press(Modifiers::COMMAND, Key::S);
    window.enter(path.with_extension("").to_str().unwrap());
    assert_eq!((window.app().title.as_str(), &window.app().store.recent), ("dome.drape - Drape", &vec![path.clone()]));
    assert_eq!(Window::open(Source::new(path)).session().document_to_save(), window.session().document_to_save());
}

#[test]
fn escape_cancels_a_drag_that_the_flags_were_following() {
    let mut window = Window::example("control-triangles");
    window.choose("Watch", "Positive");
    let (before, from) = (window.content(), window.on_screen(window.highest_site().1));
    window.hold_and_move(from, from + vec2(0.0, 260.0));
    assert!(window.flags() > 0);
    window.press(Modifiers::NONE, Key::Escape);
    window.button(from + vec2(0.0, 270.0), false);
    assert!(window.content() == before && window.flags() == 0 && !window.session().document.history.can_undo());
}

#[test]
fn points_are_added_slid_boxed_deleted_pasted_and_typed() {
    let mut window = Window::example("islands");
    window.press(Modifiers::COMMAND, Key::N);
    window.choose("Kind", "Grid");
    window.click("Create");
    window.click("Add");
    window.click_at(window.on_screen(DVec3::new(0.2, -0.2, 0.0)));
    assert!(window.position(Item::Site(SiteId::new(25))).distance(DVec3::new(0.2, -0.2, 0.0)) < 1e-3);
    window.click("Slide");
    window.drag(
        window.on_screen(window.position(Item::Site(SiteId::new(25)))),
        window.on_screen(DVec3::new(0.7, -0.8, 0.0)),
    );
    assert!(window.position(Item::Site(SiteId::new(25))).distance(DVec3::new(0.7, -0.8, 0.0)) < 1e-3);
    window.click("Box");
    let centre = window.on_screen(DVec3::ZERO);
    window.drag(centre - vec2(15.0, 15.0), centre + vec2(15.0, 15.0));
    assert_eq!(window.session().viewer.selection, [Item::Site(SiteId::new(12))].into());
    window.press(Modifiers::NONE, Key::Delete);
    window.0.event(Event::Paste("0,1\t0,2\t3,5\r\n".into()));
    window.settle();
    assert_eq!(
        (window.picture().model.sites().len(), window.position(Item::Site(SiteId::new(25)))),
        (26, DVec3::new(0.1, 0.2, 3.5))
    );
    window.control(Role::SpinButton, "z").click();
    window.settle();
    window.enter("1.234567891");
    assert_eq!(window.position(Item::Site(SiteId::new(25))).z, 1.234_567_891);
    // Opening a field and leaving it must not round the value to what it displays.
    window.control(Role::SpinButton, "z").click();
    window.settle();
    window.press(Modifiers::NONE, Key::Enter);
    assert_eq!(window.position(Item::Site(SiteId::new(25))).z, 1.234_567_891);
}

#[test]
fn unsaved_work_is_asked_about_and_survives_a_crash() {
    let mut window = Window::untitled("islands");
    window.slide("γ", 0.5);
    let edited = window.content();
    window.press(Modifiers::COMMAND, Key::Q);
    assert!(window.shows("Save your changes?") && !window.app().may_close);
    window.click("Cancel");

    let Window(harness, folder) = window;
    drop(harness);
    let mut window = Window::open_in(Source::example("storm"), folder);
    window.click("Recover");
    assert!(window.content() == edited && window.session().document.is_dirty());
    window.press(Modifiers::COMMAND, Key::Q);
    window.click("Don't save");
    assert!(window.app().may_close && std::fs::read_dir(window.1.path().join("recovery")).unwrap().next().is_none());
}

#[test]
fn fine_edits_are_kept_across_levels_and_convergence_is_measured() {
    let mut window = Window::example("control-triangles");
    window.choose("Watch", "Positive");
    window.click("Dyadic step");
    assert_eq!(window.picture().model.surface().triangle_count(), 4 * 24);
    let from = window.on_screen(window.position(window.highest_control()));
    window.drag(from, from - vec2(0.0, 30.0));
    assert_eq!(window.content().scattered().unwrap().subdivision.edits.len(), 1);
    window.click("Show its B-spline");
    assert!(window.picture().model.shows_basis() && window.picture().report().verdict() == Verdict::Proven);
    window.slide("Level", 0.0);
    assert!(window.shows("Edits at finer levels: 1") && window.shows("Remove level 1 and its edit"));

    window.click("Convergence");
    window.click("Export CSV…");
    let path = window.1.path().join("table.csv");
    window.enter(path.to_str().unwrap());
    assert!(std::fs::read_to_string(path).unwrap().lines().nth(4).unwrap().starts_with("2,864,"));
}

#[test]
fn a_refused_step_leaves_no_trace_in_the_history() {
    let mut window = Window::example("islands");
    window
        .app_mut()
        .session
        .start(Content::Scattered(crate::document::Scattered::new(sample(&scattered(60, 1), waves))).into());
    window.settle();
    window.click("Dyadic step");
    assert!(!window.session().error.as_ref().unwrap().triangles().is_empty());
    assert!(!window.session().document.history.can_undo() && !window.session().document.is_dirty());
}
