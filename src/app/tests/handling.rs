//! The gizmo, the view cube, the context menu, the tools and their hints.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use egui::{Vec2, vec2};
use egui_kittest::kittest::NodeT;
use glam::DVec2;

use super::*;
use crate::core::scheme::Scheme;
use crate::document::Content;
use crate::document::view::{Layer, Plot, Viewpoint};

/// Sites of the spoon: one on its mirror, one beside it in the bowl, and two of its rim.
const BOWL: DVec3 = DVec3::new(-60.0, 0.0, 0.0);
const BOWL_SIDE: DVec3 = DVec3::new(-60.0, 11.0, 2.4);
const HANDLE: [DVec3; 2] = [DVec3::new(5.0, 4.0, 19.0), DVec3::new(50.0, 7.5, 23.0)];

impl Window {
    fn spot_of(&self, label: &str) -> Pos2 {
        self.0.get_by_label(label).rect().center()
    }

    fn snapshot(&self) -> Content {
        self.session().document.content.clone()
    }

    fn id_of_site(&self, at: DVec3) -> SiteId {
        SiteId::new(self.picture().model.sites().iter().position(|site| site.position() == at.truncate()).unwrap())
    }

    fn place_of_site(&self, id: SiteId) -> DVec3 {
        self.picture().model.position(Item::Site(id)).unwrap()
    }

    /// Selects the sites at these places, and takes up the gizmo.
    fn put_gizmo_on<const N: usize>(&mut self, places: [DVec3; N]) -> [SiteId; N] {
        let ids = places.map(|at| self.id_of_site(at));
        self.app_mut().session.viewer.selection = ids.into_iter().map(Item::Site).collect();
        self.press(Modifiers::NONE, Key::G);
        ids
    }

    /// As a keyboard does it: each key, and then its text.
    fn type_keys(&mut self, text: &str) {
        for character in text.chars().map(String::from) {
            self.0.key_press(Key::from_name(&character).unwrap());
            self.0.event(Event::Text(character));
        }
        self.settle();
    }

    fn type_on_grip(&mut self, grip: &str, text: &str) {
        let at = self.spot_of(grip);
        self.button(at, true);
        self.type_keys(text);
        self.button(at, false);
    }

    fn pull_grip(&mut self, grip: &str, by: Vec2) {
        let at = self.spot_of(grip);
        self.drag(at, at + by);
    }

    fn right_button(&mut self, path: &[(Pos2, bool)]) {
        for &(pos, pressed) in path {
            self.0.event(Event::PointerMoved(pos));
            let button = PointerButton::Secondary;
            self.0.event(Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE });
        }
        self.settle();
    }

    fn open_menu_at(&mut self, pos: Pos2) {
        self.right_button(&[(pos, true), (pos, false)]);
    }

    fn click_entry(&mut self, name: &str) {
        self.0.get_all_by_label_contains(name).last().unwrap().click();
        self.settle();
    }

    fn slope_at(&self, at: DVec3) -> DVec2 {
        self.picture().model.surface().sample(at.truncate()).unwrap().gradient
    }
}

#[test]
fn an_arrow_moves_along_its_axis_in_one_undo_step_and_leaves_the_point_free() {
    let mut window = Window::untitled("spoon");
    let before = window.snapshot();
    let id = window.id_of_site(BOWL_SIDE);
    window.click_at(window.on_screen(BOWL_SIDE));
    assert!(!window.shows("Turn about") && !window.shows("Scale along"));

    // The place on the axis that is taken hold of stays under the pointer.
    let above = |height: f64| window.on_screen(BOWL_SIDE + DVec3::Z * height);
    let tip = window.spot_of("Move along z");
    let held = (0..100).map(f64::from).find(|&height| above(height).y < tip.y).unwrap() - 2.0;
    let [from, to, lifted] = [held, held + 4.0, 4.0].map(above);
    window.drag(from, to);
    let moved = window.place_of_site(id) - BOWL_SIDE;
    assert!(moved.truncate() == DVec2::ZERO && (moved.z - 4.0).abs() < 1e-9, "{moved}");
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(window.snapshot() == before && !window.session().document.history.can_undo());

    window.drag(window.on_screen(BOWL_SIDE), lifted);
    assert!((window.place_of_site(id).z - BOWL_SIDE.z - 4.0).abs() < 0.01);
}

#[test]
fn a_typed_amount_is_exact_fires_no_shortcut_and_can_be_cancelled() {
    let mut window = Window::untitled("spoon");
    let before = window.snapshot();
    let camera = window.session().viewer.view.camera;
    let [id] = window.put_gizmo_on([BOWL_SIDE]);
    let grip = window.spot_of("Move along x");

    window.hold_and_move(grip, grip + vec2(20.0, 0.0));
    assert!(window.snapshot() != before && window.shows("Type a distance"));
    window.type_keys("3");
    window.press(Modifiers::NONE, Key::Escape);
    window.button(grip, false);
    assert!(window.snapshot() == before && !window.session().document.history.can_undo());

    // The pointer need not move. After Enter, neither it nor Esc changes anything.
    window.button(grip, true);
    window.type_keys("-1.23");
    window.press(Modifiers::NONE, Key::Backspace);
    window.type_keys("5");
    window.press(Modifiers::NONE, Key::Enter);
    window.press(Modifiers::NONE, Key::Escape);
    window.button(grip + vec2(40.0, 0.0), false);
    assert_eq!(window.place_of_site(id), BOWL_SIDE - DVec3::X * 1.25);
    assert_eq!(window.session().viewer.view.camera, camera);
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(window.snapshot() == before);
}

#[test]
fn rings_turn_and_boxes_scale_about_the_middle() {
    let mut window = Window::untitled("spoon");
    let ids = window.put_gizmo_on(HANDLE);
    let middle = HANDLE[0].midpoint(HANDLE[1]);
    window.type_on_grip("Scale along x", "0.5");
    assert_eq!(ids.map(|id| window.place_of_site(id).x), [16.25, 38.75]);
    window.press(Modifiers::COMMAND, Key::Z);

    let centre = window.on_screen(middle);
    window.pull_grip("Scale along z", window.spot_of("Scale along z") - centre);
    assert_eq!(ids.map(|id| window.place_of_site(id).z), [17.0, 25.0]);
    window.press(Modifiers::COMMAND, Key::Z);

    // Seen from above, anticlockwise on the screen is anticlockwise in plan.
    window.click("Top");
    assert!(!window.shows("Move along z") && !window.shows("Turn about x"));
    let arm = window.spot_of("Turn about z") - window.on_screen(middle);
    window.pull_grip("Turn about z", egui::emath::Rot2::from_angle(-5_f32.to_radians()) * arm - arm);
    let [first, second] = ids.map(|id| window.place_of_site(id));
    let turned = (HANDLE[1] - HANDLE[0]).truncate().angle_to((second - first).truncate());
    assert!((turned.to_degrees() - 5.0).abs() < 1e-9 && first.midpoint(second).distance(middle) < 1e-9);
}

#[test]
fn the_gizmo_honours_mirrors_snapping_and_soft_selection() {
    let mut window = Window::untitled("spoon");
    window.put_gizmo_on([BOWL, HANDLE[0]]);
    assert!(window.shows("Turn about y") && !window.shows("Turn about x") && !window.shows("Turn about z"));
    let [bowl] = window.put_gizmo_on([BOWL]);
    assert!(window.shows("Move along x") && !window.shows("Move along y") && !window.shows("Move in plan"));

    // On a mirror image, the image goes where it is sent.
    let side = window.id_of_site(BOWL_SIDE);
    window.click("Top");
    window.click_at(window.on_screen(BOWL_SIDE.with_y(-BOWL_SIDE.y)));
    window.type_on_grip("Move along y", "2");
    assert_eq!(window.place_of_site(side).y, 9.0);

    window.app_mut().session.viewer.aids.plan_step = Some(4.0);
    window.pull_grip("Move in plan", vec2(17.0, 9.0));
    let snapped = window.place_of_site(side).truncate();
    assert!(snapped.x > BOWL_SIDE.x && snapped % 4.0 == DVec2::ZERO, "{snapped}");

    window.click("Reset");
    window.app_mut().session.viewer.aids.radius = Some(30.0);
    window.type_on_grip("Move along z", "1");
    assert!((0.1..0.9).contains(&window.place_of_site(bowl).z));
}

#[test]
fn the_cube_looks_from_faces_edges_and_corners_and_orbits() {
    let mut window = Window::untitled("spoon");
    let angles = |window: &Window| {
        let pose = window.session().viewer.view.camera;
        (pose.yaw, pose.pitch, pose.orthographic)
    };
    // From the front, the cube is one square.
    for (spot, wanted) in [
        (vec2(0.0, 0.0), (0.0, 0.0, true)),
        (vec2(0.45, 0.0), (FRAC_PI_4, 0.0, false)),
        (vec2(-0.45, -0.45), (-FRAC_PI_4, 1_f64.atan2(2_f64.sqrt()), false)),
    ] {
        window.click("Front");
        let cube = window.0.get_by_label("View cube").rect();
        window.click_at(cube.center() + spot * cube.size());
        assert_eq!(angles(&window), wanted);
    }
    window.click_at(window.spot_of("View cube") - vec2(0.0, 22.0));
    assert_eq!(angles(&window), (0.0, FRAC_PI_2, true));

    window.pull_grip("View cube", vec2(-60.0, -60.0));
    let (yaw, pitch, _) = angles(&window);
    assert!(yaw > 0.2 && pitch < FRAC_PI_2 - 0.2);
    window.click("Home view");
    let usual = Viewpoint::Oblique.pose();
    assert_eq!(angles(&window), (usual.yaw, usual.pitch, false));
}

#[test]
fn a_right_click_offers_what_fits_and_a_right_drag_pans() {
    let mut window = Window::untitled("spoon");
    window.click("Top");
    let site_count = |window: &Window| window.picture().model.sites().len();
    let count = site_count(&window);
    window.open_menu_at(window.on_screen(BOWL_SIDE));
    window.click_entry("Delete points");
    assert_eq!(site_count(&window), count - 1);

    let scattered = window.picture().model.content().scattered().unwrap();
    let on_rim = scattered.all_segments().iter().map(|segment| segment.at(0.5)).find(|at| (20.0..35.0).contains(&at.x));
    window.open_menu_at(window.on_screen(on_rim.unwrap()));
    assert!(window.shows("Delete the outline"));
    window.click("Add a point here");
    assert_eq!(window.snapshot().scattered().unwrap().domain.sketch.curves[0].points.len(), 10);

    window.open_menu_at(window.on_screen(DVec3::new(-68.0, -7.0, 3.0)));
    assert_eq!(window.session().viewer.selected_triangles().count(), 1);
    window.click("Cut a section here");
    let view = &window.session().viewer.view;
    assert!(view.plot == Plot::Section && view.section.unwrap().iter().all(|end| (end.y + 7.0).abs() < 0.01));

    let sky = window.0.get_by_label("3D view").rect().min + vec2(200.0, 70.0);
    window.open_menu_at(sky);
    window.click_entry("Select all points");
    assert_eq!(window.session().viewer.selection.len(), count);

    // A click beside the menu only closes it.
    window.open_menu_at(sky);
    window.click_at(sky - vec2(60.0, 0.0));
    assert!(window.session().viewer.selection.len() == count && !window.shows("Select nothing"));

    let target = window.session().viewer.view.camera.target;
    let aside = sky + vec2(50.0, 0.0);
    window.right_button(&[(sky, true)]);
    window.right_button(&[(aside, false)]);
    assert!(window.session().viewer.view.camera.target != target && !window.shows("Select nothing"));
}

#[test]
fn tilt_gives_a_point_of_a_design_its_slope() {
    let mut window = Window::untitled("spoon");
    window.click("Top");
    window.click("Tilt");
    let before = window.snapshot();
    let image = BOWL_SIDE.with_y(-BOWL_SIDE.y);
    // The plane tips down towards the pointer, but stays level across the mirror.
    for (point, change) in [(BOWL_SIDE, [-0.2, -0.1]), (image, [-0.2, -0.1]), (BOWL, [-0.2, 0.0])] {
        let slope = window.slope_at(point);
        let at = window.on_screen(point);
        window.drag(at, at + vec2(20.0, -10.0));
        let found = window.slope_at(point) - slope;
        assert!(found.distance(change.into()) < 1e-5, "{found} at {point}");
        assert!((window.height_at(point.x, point.y) - point.z).abs() < 1e-9);
        window.open_menu_at(at);
        window.click("Free the slope");
        assert!(window.snapshot() == before);
    }
    let model = &window.picture().model;
    assert!(SiteId::all(model.sites().len()).all(|site| model.why_not_tilted(Item::Site(site)).is_none()));
}

#[test]
fn tilt_says_why_it_cannot_act() {
    let mut window = Window::untitled("bonnet");
    let before = window.snapshot();
    window.click("Tilt");
    let on_crease = window.on_screen(DVec3::new(365.0, -50.0, 152.0));
    window.hold_and_move(on_crease, on_crease + vec2(30.0, 0.0));
    assert!(window.shows("A crease has a slope on each side") && window.snapshot() == before);

    let mut window = Window::untitled(crate::document::examples::FIRST);
    window.app_mut().session.choose_scheme(Scheme::Linear);
    window.settle();
    assert!(window.0.get_by_role_and_label(Role::Button, "Tilt").accesskit_node().is_disabled());
    window.press(Modifiers::NONE, Key::T);
    assert!(window.shows("chooses its own slopes"));
}

#[test]
fn control_points_move_only_in_z() {
    let mut window = Window::untitled("spoon");
    let corners = [0, 1, 2].map(|corner| Item::Control { vertex: Default::default(), corner });
    let before = window.picture().model.position(corners[0]).unwrap();
    window.app_mut().session.viewer.view.layers.insert(Layer::ControlTriangles);
    window.settle();
    window.app_mut().session.viewer.selection = corners.into();
    window.press(Modifiers::NONE, Key::G);
    assert!(["Move along x", "Move in plan", "Turn about", "Scale along y"].iter().all(|grip| !window.shows(grip)));
    window.type_on_grip("Move along z", "2");
    assert!(window.picture().model.position(corners[0]).unwrap().distance(before + DVec3::Z * 2.0) < 1e-9);
}

#[test]
fn the_list_of_keys_fits_a_projector() {
    let mut window = Window::on_projector("spoon");
    window.press(Modifiers::NONE, Key::F1);
    let help = window.0.get_by_role_and_label(Role::Window, "Mouse and keys").rect();
    assert!(window.0.ctx.content_rect().contains_rect(help) && window.shows("Drag the gizmo"), "{help}");
}

#[test]
fn hints_follow_the_pointer_and_drawing_leaves_the_view_in_place() {
    let mut window = Window::open_at([1400.0, 900.0], Source::example("spoon"), tempfile::tempdir().unwrap());
    let view = window.0.get_by_label("3D view").rect();
    assert!(view.area() >= 0.65 * 1400.0 * 900.0, "{view}");
    window.0.event(Event::PointerMoved(window.on_screen(BOWL_SIDE)));
    window.settle();
    assert!(window.shows("+ drag: slide"));

    window.open_menu_at(view.min + vec2(200.0, 70.0));
    window.click("Draw a crease");
    assert!(window.shows("Click the first point") && window.shows("Drawing a crease"));
    assert_eq!(window.0.get_by_label("3D view").rect(), view);
}
