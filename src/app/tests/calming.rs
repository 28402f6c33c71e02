use egui::vec2;
use glam::DVec2;

use super::*;
use crate::core::data::sites::Site;
use crate::core::scheme::Scheme;
use crate::document::{Content, Scattered};

impl Window {
    fn of(scattered: Scattered) -> Self {
        let mut window = Self::example("control-triangles");
        window.app_mut().session.start(Content::Scattered(scattered).into());
        window.settle();
        window
    }

    fn y_scale(&self) -> f64 {
        self.picture().model.surface().mesh().frame.y_scale
    }
}

/// Torque by speed and load.
fn engine_table() -> Scattered {
    let mut sites = Vec::new();
    for cell in 0..48 {
        let speed = f64::from(cell % 8) / 7.0;
        let load = f64::from(cell / 8) / 5.0;
        sites.push(Site::new(1000.0 + 5000.0 * speed, load, 40.0 + 30.0 * (3.0 * speed).sin() * (2.0 * load).sin()));
    }
    Scattered::new(sites)
}

/// A square with a site just inside its lower edge.
fn with_sliver() -> Scattered {
    let places = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0), (0.5, 0.08), (0.5, 0.6)];
    Scattered::new(places.map(|(x, y)| Site::new(x, y, 0.2 * y + 0.1 * x)).to_vec())
}

#[test]
fn the_metric_is_shown_overridden_and_chosen_again() {
    let mut window = Window::of(engine_table());
    assert!(window.shows("× 4096, chosen from the data") && window.shows("set Scale of y to As given"));
    window.click("Domain");
    window.choose("Scale of y", "As given");
    assert!(window.y_scale() == 1.0 && window.shows("× 1, set by you") && !window.shows("chosen from the data"));
    window.choose("Scale of y", "Alike");
    assert!(window.shows("× 4096, set by you"));
    window.control(Role::SpinButton, "Factor").click();
    window.settle();
    window.enter("1000");
    assert!(window.y_scale() == 1024.0 && window.shows("rounded from 1000 to 1024"));

    let mut set_from_the_start = engine_table();
    set_from_the_start.domain.y_scale = Some(1.0);
    window.app_mut().session.start(Content::Scattered(set_from_the_start).into());
    window.settle();
    window.choose("Scale of y", "Automatic");
    assert!(window.shows("× 4096, chosen from the data"));
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(window.y_scale() == 1.0 && !window.session().document.history.can_undo());
}

#[test]
fn overshoot_is_noted_when_a_gesture_ends_and_its_remedy_works() {
    let mut steep = with_sliver();
    steep.sites_mut()[5].gradient = Some(DVec2::new(9.0, 0.0));
    let mut window = Window::of(steep);
    assert!(window.shows("overshoots the data's range") && window.shows("lower the γ slider"));

    let from = window.on_screen(window.highest_site().1);
    window.hold_and_move(from, from - vec2(0.0, 10.0));
    assert!(matches!(window.session().overshoot(), Some((_, false))), "a drag is not examined");
    window.button(from - vec2(0.0, 10.0), false);
    assert!(matches!(window.session().overshoot(), Some((_, true))));
    window.slide("γ", 0.0);
    assert!(!window.shows("overshoots"));
}

#[test]
fn an_old_document_is_recalibrated_in_one_undoable_click() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old.drape");
    std::fs::write(&path, include_str!("../../../tests/documents/1-cubic.drape")).unwrap();
    let mut window = Window::open_in(Source::new(path), folder);
    let before = window.session().document.content.clone();
    assert!(!window.session().document.is_dirty());
    window.click("Estimate slopes again");
    assert!(!window.picture().model.fit().unwrap().dataset.calibration.has_older_slopes());
    assert!(window.session().document.is_dirty() && !window.shows("Estimate slopes again"));
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(*window.picture().model.content() == before && !window.session().document.history.can_undo());
}

#[test]
fn a_hull_vertex_is_no_site_and_says_why_it_stays() {
    let mut window = Window::of(with_sliver());
    window.app_mut().session.viewer.view.layers.insert(crate::document::view::Layer::ControlTriangles);
    window.app_mut().session.viewer.view.opacity = 0.5;
    window.settle();
    let picture = window.picture();
    assert_eq!(picture.handles.iter().filter(|handle| matches!(handle.item, Item::Site(_))).count(), 6);
    assert!(window.shows("Hull vertices"));

    let handle = *picture.handles.iter().find(|handle| picture.model.follows_sites(handle.item)).unwrap();
    let from = window.on_screen(handle.position);
    window.0.event(Event::PointerMoved(from));
    window.settle();
    assert!(window.shows("Hull vertex: follows"));
    window.drag(from, from - vec2(0.0, 40.0));
    assert!(window.shows("cannot be dragged") && !window.session().document.history.can_undo());

    let mesh = window.picture().model.surface().mesh();
    let (triangle, _) = mesh.star(handle.item.vertex().unwrap()).next().unwrap();
    window.app_mut().session.document.content.scattered_mut().unwrap().options.scheme = Some(Scheme::RationalCubic);
    window.settle();
    window.app_mut().session.viewer.select(Some(Item::Triangle(triangle)));
    window.settle();
    assert!(window.shows("is no site") && window.shows("share one weight"));
}

#[test]
fn the_verdict_catches_up_with_a_boundary() {
    let mut window = Window::of(with_sliver());
    let path = window.1.path().join("outline.csv");
    std::fs::write(&path, "x,y\n0,0\n1,0\n1,1\n").unwrap();
    window.app_mut().session.set_boundary(path);
    window.settle();
    assert_eq!(window.picture().model.surface().value(0.1, 0.9), None);
}

#[test]
fn a_long_number_beside_a_slider_does_not_keep_widening_the_panel() {
    let mut deep = with_sliver();
    deep.sites_mut()[5].z = 4000.0;
    let mut window = Window::of(deep);
    window.0.run_steps(60);
    assert!(window.0.get_by_label("3D view").rect().right() > window.0.ctx.content_rect().right() - 340.0);
}
