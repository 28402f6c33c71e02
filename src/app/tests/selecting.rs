//! Soft selection, the lasso, snapping, typed transforms, the points of nets, and editing at a coarse level.

use egui::vec2;

use super::*;
use crate::app::commands::Command;
use crate::app::commands::export::{Export, Kind};
use crate::core::scheme::Scheme;
use crate::core::scheme::powell_sabin::Step;
use crate::core::testing::{assert_smooth, lattice, sample};
use crate::document::view::Layer;
use crate::document::{Content, Scattered};
use crate::io::formats::Format;
use crate::model::edit::{Motion, in_full};

/// A shallow bowl on 5 × 5 sites over the unit square.
fn bowl(scheme: Scheme, layer: Layer) -> Window {
    let points: Vec<_> = lattice(5).into_iter().map(|point| (point + 1.0) / 2.0).collect();
    let mut scattered = Scattered::new(sample(&points, |x, y| 1.0 + (x - 0.5).powi(2) + (y - 0.5).powi(2)));
    scattered.options.scheme = Some(scheme);
    let mut window = Window::example("islands");
    window.app_mut().session.start(Content::Scattered(scattered).into());
    window.settle();
    let view = &mut window.app_mut().session.viewer.view;
    view.layers.extend([Layer::Points, layer]);
    view.camera.pitch = 1.0;
    window.settle();
    window
}

fn site(window: &Window, index: usize) -> DVec3 {
    window.picture().model.position(Item::Site(SiteId::new(index))).unwrap()
}

fn type_into(window: &mut Window, role: Role, label: &str, text: &str) {
    window.control(role, label).focus();
    window.settle();
    window.enter(text);
}

fn switch_on(window: &mut Window, name: &str, value: &str) {
    window.control(Role::CheckBox, name).click();
    window.settle();
    window.control(Role::SpinButton, name).click();
    window.settle();
    window.enter(value);
}

fn open_aids(window: &mut Window) {
    window.reveal(by().label("Soft selection and snapping"));
    let view = window.0.get_by_label("3D view").rect();
    window.click("Soft selection and snapping");
    window.0.run_steps(20);
    assert_eq!(window.0.get_by_label("3D view").rect(), view);
}

fn assert_one_step_from(window: &mut Window, before: &Content) {
    assert!(window.content() != *before);
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(window.content() == *before && !window.session().document.history.can_undo());
}

#[test]
fn a_soft_drag_carries_the_neighbours_and_snaps() {
    let mut window = bowl(Scheme::PowellSabin, Layer::Points);
    let before = window.content();
    open_aids(&mut window);
    switch_on(&mut window, "Soft radius", "0.5");
    switch_on(&mut window, "Snap height", "0.125");
    let [middle, beside, far] = [12, 13, 14].map(|index| site(&window, index));
    window.drag(window.on_screen(middle), window.on_screen(middle + DVec3::Z * 0.23));
    assert_eq!([12, 13, 14].map(|index| site(&window, index).z), [middle.z + 0.25, beside.z + 0.125, far.z]);
    assert_one_step_from(&mut window, &before);

    switch_on(&mut window, "Snap in plan", "0.1");
    window.click("Slide");
    window.drag(window.on_screen(middle), window.on_screen(middle + DVec3::new(0.08, 0.02, 0.0)));
    assert!(site(&window, 12).distance(middle + DVec3::X * 0.1) < 1e-12);
}

#[test]
fn a_lasso_selects_what_typed_amounts_then_transform() {
    let mut window = bowl(Scheme::PowellSabin, Layer::Points);
    let before = window.content();
    let [first, second] = [12, 18].map(|index| site(&window, index));
    // A narrow band along a diagonal, which a box could not select.
    let [from, to] = [first, second].map(|point| window.on_screen(point));
    let along = (to - from).normalized() * 12.0;
    let path = [
        from - along + along.rot90(),
        to + along + along.rot90(),
        to + along - along.rot90(),
        from - along - along.rot90(),
    ];
    window.click("Lasso");
    window.button(path[0], true);
    for corner in path {
        window.0.event(Event::PointerMoved(corner));
        window.settle();
    }
    window.button(path[3], false);
    assert_eq!(window.session().viewer.selection, [12, 18].map(|index| Item::Site(SiteId::new(index))).into());

    for (field, amount, expected) in [
        ("Move z", "0,5", first + DVec3::Z * 0.5),
        ("Scale x", "0.5", first + DVec3::X * 0.0625),
        ("Rotate z", "180", second.with_z(first.z)),
        ("Set to z", "2", first.with_z(2.0)),
    ] {
        type_into(&mut window, Role::TextInput, field, amount);
        assert!(site(&window, 12).distance(expected) < 1e-12, "{field}");
        assert_one_step_from(&mut window, &before);
    }
    type_into(&mut window, Role::TextInput, "Move x", "far");
    assert!(window.shows("is not a number") && window.content() == before);

    window.control(Role::SpinButton, "z").click();
    window.settle();
    window.enter("0.3");
    assert_eq!([12, 18].map(|index| site(&window, index).z), [0.3; 2]);
    assert_one_step_from(&mut window, &before);

    window.0.get_by_label("Smooth points").click_accesskit();
    window.settle();
    assert!(site(&window, 12).z > first.z);
    assert_one_step_from(&mut window, &before);
}

#[test]
fn a_bezier_point_follows_the_pointer() {
    let mut window = bowl(Scheme::PowellSabin, Layer::Net);
    let before = window.content();
    let distance = |point: DVec3| point.distance(DVec3::new(0.42, 0.42, 1.0));
    let handles = window.picture().net_points.handles.iter();
    let handle = *handles.min_by(|a, b| distance(a.position).total_cmp(&distance(b.position))).unwrap();
    let to = window.on_screen(handle.position + DVec3::Z * 0.1);
    window.drag(window.on_screen(handle.position), to);
    assert!(window.on_screen(window.picture().model.position(handle.item).unwrap()).distance(to) < 0.5);
    assert_smooth(window.picture().model.surface());
    assert_one_step_from(&mut window, &before);
}

#[test]
fn a_net_point_that_cannot_be_dragged_says_why() {
    let mut window = bowl(Scheme::Quartic, Layer::Net);
    window.app_mut().session.viewer.view.opacity = 0.5;
    window.settle();
    let middle_of_edge = glam::DVec2::new(0.375, 0.5);
    let mut fixed = window.picture().net_points.fixed.iter();
    let &(point, _) = fixed.find(|(point, _)| point.truncate().distance(middle_of_edge) < 1e-9).unwrap();
    window.0.event(Event::PointerMoved(window.on_screen(point)));
    window.settle();
    assert!(window.shows("to keep the surface smooth"));
}

#[test]
fn a_control_point_under_an_opaque_surface_is_drawn_and_picked() {
    let mut window = bowl(Scheme::PowellSabin, Layer::ControlTriangles);
    let bump = window.picture().model.moved(&in_full([Item::Site(SiteId::new(12))]), Motion::Lift(-0.5));
    window.app_mut().session.document.content = bump;
    window.app_mut().session.viewer.view.opacity = 1.0;
    window.settle();
    let controls = window.picture().handles.iter().filter(|handle| matches!(handle.item, Item::Control { .. }));
    let lowest = *controls.min_by(|a, b| a.position.z.total_cmp(&b.position.z)).unwrap();
    assert!(lowest.position.z < window.height_at(lowest.position.x, lowest.position.y) - 0.05);
    assert!(window.picture().scene.overlays[0].has_handles);
    window.click_at(window.on_screen(lowest.position));
    assert_eq!(window.session().viewer.selection, [lowest.item].into());
}

#[test]
fn a_coarse_level_is_edited_judged_and_exported_with_its_fine_edits() {
    let mut window = bowl(Scheme::PowellSabin, Layer::ControlTriangles);
    window.choose("Watch", "Positive");
    let subdivision = &mut window.app_mut().session.document.content.scattered_mut().unwrap().subdivision;
    subdivision.steps.push(Step::Dyadic);
    let dent = crate::core::base::geometry::Tangent { z: -2.0, ..Default::default() };
    subdivision.edit(1, glam::DVec2::new(0.125, 0.25), dent);
    window.settle();
    window.slide("Level", 0.0);
    assert!(window.picture().plates.len() == 25 && window.flags() > 0);

    let from = window.on_screen(site(&window, 18));
    window.drag(from, from - vec2(0.0, 30.0));
    let dented = window.height_at(0.125, 0.25);
    assert!(dented < 0.0 && site(&window, 18).z > 1.125);

    let path = window.1.path().join("bowl.obj");
    let export = Command::WriteExport(Export::new(window.picture(), Kind::Mesh(Format::Obj)), path.clone());
    let context = window.session().context.clone();
    window.app_mut().run(export, &context);
    window.settle();
    let text = std::fs::read_to_string(path).unwrap();
    let vertices = text.lines().filter_map(|line| line.strip_prefix("v "));
    let mut lowest = f64::INFINITY;
    for vertex in vertices {
        let numbers: Vec<f64> = vertex.split(' ').map(|number| number.parse().unwrap()).collect();
        assert!((window.height_at(numbers[0], numbers[1]) - numbers[2]).abs() < 1e-6);
        lowest = lowest.min(numbers[2]);
    }
    assert!(lowest < 0.0);
}
