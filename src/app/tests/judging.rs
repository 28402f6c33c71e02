//! The Design workspace's aids for judging a surface, and controls that follow the pointer.

use std::sync::Arc;

use egui_kittest::kittest::NodeT;

use super::*;
use crate::document::view::{Colouring, Layer};

fn bonnet() -> Window {
    let mut window = Window::untitled("bonnet");
    window.click("Design");
    window
}

#[test]
fn the_aids_are_set_in_the_panel_and_no_control_moves() {
    let mut window = bonnet();
    let last_row = |window: &Window| window.0.get_by_role_and_label(Role::Slider, "Teeth").rect();
    let is_disabled =
        |window: &Window| window.0.get_by_role_and_label(Role::Slider, "Density").accesskit_node().is_disabled();
    let place = last_row(&window);
    assert!(place.bottom() - window.0.get_by_label("Reflections and curvature").rect().top() < 260.0);
    assert!(is_disabled(&window));

    window.click("Zebra stripes");
    assert!(!is_disabled(&window));
    window.slide("Angle", 90.0);
    window.slide("Density", 2.0);
    window.slide("Softness", 0.5);
    let zebra = window.session().viewer.view.zebra;
    assert_eq!([zebra.direction, zebra.density, zebra.softness], [90.0, 2.0, 0.5]);
    window.click("Studio");
    assert!(!window.session().viewer.view.shows(Layer::Zebra));

    window.choose("Colour", "Mean curvature");
    assert!(!window.session().viewer.view.shows(Layer::Studio));
    window.click("Auto");
    let limits = &window.session().viewer.view.curvature_limits;
    assert_eq!(*limits, [(Colouring::MeanCurvature, window.picture().colour_range[1])].into());
    window.click("Auto");
    assert!(window.session().viewer.view.curvature_limits.is_empty());

    window.click("Curvature comb");
    window.slide("Teeth", 3.0);
    assert_eq!(window.session().viewer.view.comb_scale, 3.0);
    assert_eq!(last_row(&window).top(), place.top());
}

#[test]
fn crowded_controls_follow_the_pointer_without_a_new_picture_and_can_be_picked() {
    let mut window = bonnet();
    window.app_mut().session.viewer.view.set_layer(Layer::ControlTriangles, true);
    window.settle();
    let built = window.session().viewer.picture.clone().unwrap();

    let point = built.on_surface(glam::DVec2::new(-150.0, -400.0)).unwrap();
    window.0.event(Event::PointerMoved(window.on_screen(point)));
    window.settle();
    let shown = window.session().viewer.on_show().unwrap();
    assert!(Arc::ptr_eq(&built, window.session().viewer.picture.as_ref().unwrap()));
    assert!(Arc::ptr_eq(&built.scene.surface[0], &shown.scene.surface[0]));
    assert!(!shown.plates.is_empty() && shown.plates.iter().all(|plate| plate.corners[0].distance(point) < 350.0));

    // This fails if the window keeps asking to be repainted.
    window.0.run();
    assert!(Arc::ptr_eq(&shown, &window.session().viewer.on_show().unwrap()));

    let controls = shown.handles.iter().filter(|handle| matches!(handle.item, Item::Control { .. }));
    let nearest = *controls.min_by(|a, b| a.position.distance(point).total_cmp(&b.position.distance(point))).unwrap();
    assert!(built.handles.iter().all(|handle| handle.item != nearest.item));
    window.click_at(window.on_screen(nearest.position));
    assert_eq!(window.session().viewer.selection, [nearest.item].into());

    window.0.event(Event::PointerMoved(window.on_screen(built.on_surface(glam::DVec2::new(200.0, 300.0)).unwrap())));
    window.settle();
    assert!(window.session().viewer.on_show().unwrap().handles.iter().any(|handle| handle.item == nearest.item));
}
