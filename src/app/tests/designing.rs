//! Designs: starting one, drawing on it, mirrors, and the preview of a kept shape.

use egui::vec2;

use super::*;
use crate::core::mesh::domain::{Curve, Role as CurveRole};
use crate::document::Scattered;
use crate::document::units::Units;
use crate::document::view::{Colouring, Panes};

/// In millimetres: about a point on the screen.
const NEAR: f64 = 0.6;

impl Window {
    /// A flat sheet of 200 by 150 mm, with these boxes of the New dialog ticked.
    fn new_design(ticked: &[&str]) -> Self {
        let mut window = Self::example("islands");
        window.press(Modifiers::COMMAND, Key::N);
        for label in ticked {
            window.click(label);
        }
        window.press(Modifiers::NONE, Key::Enter);
        window
    }

    fn design(&self) -> Scattered {
        assert_eq!(self.session().error, None);
        self.picture().model.content().scattered().unwrap().clone()
    }

    fn curves(&self, role: CurveRole) -> Vec<Curve> {
        self.design().domain.sketch.curves.into_iter().filter(|curve| curve.role == role).collect()
    }

    /// Where a point of the surface, or of the plane z = 0 beside it, is in the view on show.
    fn over(&self, x: f64, y: f64) -> Pos2 {
        let point = DVec3::new(x, y, self.picture().model.surface().value(x, y).unwrap_or(0.0));
        let view = &self.session().viewer.view;
        if view.panes != Panes::Plan {
            return self.on_screen(point);
        }
        let rect = self.0.get_by_label("Plan view").rect();
        let camera = Camera { pose: view.plan_camera, size: style::vector(rect.size()) };
        let at = camera.projector()(self.picture().stage.scene_from_data(point)).unwrap();
        rect.min + vec2(at.x as f32, at.y as f32)
    }

    fn click_over(&mut self, points: &[[f64; 2]]) {
        for &[x, y] in points {
            self.click_at(self.over(x, y));
        }
    }

    fn draw(&mut self, tool: &str, points: &[[f64; 2]]) {
        self.click(tool);
        self.click_over(points);
        self.press(Modifiers::NONE, Key::Enter);
    }

    fn lift_at(&mut self, x: f64, y: f64, dz: f64) {
        self.drag(self.over(x, y), self.on_screen(DVec3::new(x, y, self.height_at(x, y) + dz)));
    }

    fn covers(&self, x: f64, y: f64) -> bool {
        self.picture().model.surface().value(x, y).is_some()
    }

    fn undo(&mut self) {
        self.press(Modifiers::COMMAND, Key::Z);
    }
}

#[test]
fn a_new_design_is_plain_unwatched_and_in_proportion() {
    let mut window = Window::new_design(&[]);
    let view = &window.session().viewer.view;
    assert_eq!((view.watch, view.colouring), (None, Colouring::Plain));
    assert_eq!(window.design().units, Some(Units::Millimetres));
    window.lift_at(0.0, 0.0, 20.0);
    window.press(Modifiers::NONE, Key::Home);
    assert!((window.height_at(0.0, 0.0) - 20.0).abs() < NEAR && window.covers(99.0, 74.0));
    assert_eq!(window.picture().stage.scale.z, window.picture().stage.scale.x);
}

#[test]
fn both_discs_have_a_round_rim() {
    for (kind, radius) in [("Design on a disc", 100.0), ("Disc", 1.0)] {
        let mut window = Window::example("islands");
        window.press(Modifiers::COMMAND, Key::N);
        window.choose("Kind", kind);
        window.click("Create");
        for degrees in 0..360 {
            let rim = glam::DVec2::from_angle(f64::from(degrees).to_radians()) * radius;
            assert!(window.covers(0.995 * rim.x, 0.995 * rim.y) && !window.covers(1.005 * rim.x, 1.005 * rim.y));
        }
    }
}

#[test]
fn creases_share_points_with_what_they_meet_and_each_is_one_undo_step() {
    let mut window = Window::new_design(&[]);
    window.lift_at(0.0, 0.0, 20.0);
    let domed = window.design();
    let height = window.height_at(-50.0, 0.0);
    // From a side of the outline to beyond the opposite one.
    window.draw("Crease", &[[-60.0, -75.0], [-50.0, 0.0], [-60.0, 100.0]]);
    let first = window.curves(CurveRole::Crease).remove(0);
    let outline = window.curves(CurveRole::Outline).remove(0);
    assert!(first.points.len() == 3 && [0, 2].iter().all(|&end| outline.points.contains(&first.points[end])));
    assert!((window.design().sites[first.points[1]].z - height).abs() < NEAR);
    let creased = window.design();

    window.draw("Crease", &[[-85.0, -30.0], [50.0, -40.0]]);
    let creases = window.curves(CurveRole::Crease);
    assert!(creases[1].points.len() == 3 && creases[0].points.contains(&creases[1].points[1]));
    window.undo();
    assert_eq!(window.design(), creased);
    window.slide("Crease width", 5.0);
    assert_eq!(window.design().domain.sketch.crease_width, Some(5.0));
    window.click("Sharp creases");
    assert!(!window.picture().model.spline().unwrap().kinks.is_empty());
    window.click("Sharp creases");
    assert!(window.picture().model.spline().unwrap().kinks.is_empty());
    // Two clicks, the width, and the first crease.
    for _ in 0..4 {
        window.undo();
    }
    assert_eq!(window.design(), domed);
}

#[test]
fn keys_take_back_and_cancel_and_a_second_click_ends() {
    let mut window = Window::new_design(&[]);
    let blank = window.design();
    window.click("Crease");
    window.click_over(&[[-50.0, -40.0], [50.0, -40.0]]);
    window.press(Modifiers::NONE, Key::Escape);
    assert!(
        window.design() == blank
            && window.session().viewer.drawing.is_none()
            && !window.session().document.history.can_undo()
    );

    window.click("Crease");
    window.click_over(&[[-50.0, -40.0], [20.0, 40.0]]);
    window.press(Modifiers::NONE, Key::Backspace);
    window.click_over(&[[50.0, -40.0], [50.0, -40.0]]);
    let end = window.design().sites[window.curves(CurveRole::Crease)[0].points[1]];
    assert!((end.x - 50.0).abs() < NEAR && window.design().sites.len() == blank.sites.len() + 2);
}

#[test]
fn an_outline_replaces_the_old_one_and_keeps_the_holes_inside_it() {
    let mut window = Window::new_design(&[]);
    for x in [30.0, -80.0] {
        window.click("Hole");
        window.click_over(&[[x - 12.0, -10.0], [x + 12.0, -10.0], [x, 14.0], [x - 12.0, -10.0]]);
        assert!(!window.covers(x, 0.0));
    }
    let holed = window.design();
    window.click("Outline");
    window.click("Straight");
    window.click_over(&[[-40.0, -50.0], [112.0, -50.0], [112.0, 50.0], [-40.0, 50.0]]);
    window.press(Modifiers::NONE, Key::Enter);
    assert!(window.covers(108.0, 0.0) && !window.covers(30.0, 0.0) && !window.covers(-80.0, 0.0));
    assert_eq!(window.design().sites.len(), 1 + 3 + 4);
    window.undo();
    assert_eq!(window.design(), holed);

    window.draw("Hole", &[[80.0, 20.0], [112.0, 30.0], [80.0, 50.0]]);
    assert!(window.shows("must lie inside the outline") && window.session().viewer.drawing.is_some());
}

#[test]
fn a_curve_gains_a_point_and_a_corner_and_is_deleted() {
    let mut window = Window::new_design(&[]);
    let blank = window.design();
    window.draw("Crease", &[[-60.0, -40.0], [60.0, -40.0]]);
    window.click("Add");
    window.click_over(&[[20.0, -40.0]]);
    window.click("Corner");
    let crease = window.curves(CurveRole::Crease).remove(0);
    assert!(crease.points.len() == 3 && crease.corners == [crease.points[1]].into());
    window.click("Straight");
    assert!(!window.curves(CurveRole::Crease)[0].smooth);
    window.click("Delete crease");
    assert_eq!(window.design(), blank);
}

/// Bit for bit, in the tangent planes that define the spline. Heights between them are summed in another order.
fn assert_is_its_own_image_in_x(window: &Window) {
    let spline = window.picture().model.spline().unwrap();
    let vertices: Vec<_> = spline.mesh.points.iter().zip(spline.tangents.iter()).collect();
    for (at, tangent) in &vertices {
        let (_, image) = vertices.iter().find(|(other, _)| other.x == -at.x && other.y == at.y).unwrap();
        assert_eq!([image.z, -image.gradient.x, image.gradient.y], [tangent.z, tangent.gradient.x, tangent.gradient.y]);
    }
}

#[test]
fn every_edit_keeps_to_the_mirror() {
    let mut window = Window::new_design(&["Left and right"]);
    window.draw("Outline", &[[1.0, -60.0], [70.0, -40.0], [80.0, 30.0], [-1.0, 60.0]]);
    assert!(window.covers(-70.0, 0.0) && window.design().sites.iter().filter(|site| site.x == 0.0).count() == 3);
    window.0.event(Event::Paste("-40,10,8\n".into()));
    window.settle();
    let last = |window: &Window| *window.design().sites.last().unwrap();
    assert_eq!(last(&window).x, 40.0);

    window.click("Slide");
    let slide = |window: &mut Window, from: DVec3, by: [f64; 2]| {
        window.drag(window.on_screen(from), window.on_screen(from + DVec3::new(by[0], by[1], 0.0)));
    };
    slide(&mut window, DVec3::new(-40.0, 10.0, 8.0), [-15.0, 0.0]);
    assert!((last(&window).x - 55.0).abs() < NEAR);
    assert_is_its_own_image_in_x(&window);
    slide(&mut window, DVec3::new(55.0, 10.0, 8.0), [-80.0, 20.0]);
    assert_eq!(last(&window).x, 0.0);
    window.undo();
    slide(&mut window, DVec3::ZERO, [20.0, -20.0]);
    let middle = window.design().sites[0];
    assert!(middle.x == 0.0 && (middle.y + 20.0).abs() < NEAR);

    let half = window.design();
    window.click("Mirror x");
    assert_eq!(window.design().sites.len(), half.sites.len() + 3);
    window.undo();
    assert_eq!(window.design(), half);
}

#[test]
fn a_drag_previews_without_the_kept_shape_and_the_proof_follows() {
    let mut window = Window::example("islands");
    window.press(Modifiers::COMMAND, Key::N);
    window.choose("Kind", "Design on a disc");
    window.click("Create");
    window.lift_at(0.0, 0.0, 20.0);
    window.choose("Keep", "Concave");
    let [from, to, sunk] = [20.0, 35.0, -30.0].map(|z| window.on_screen(DVec3::Z * z));
    window.hold_and_move(from, to);
    let preview = window.session().viewer.preview.clone().unwrap();
    assert!(preview.report.is_none() && (preview.model.surface().value(0.0, 0.0).unwrap() - 35.0).abs() < NEAR);
    assert!(window.shows("Preview without") && !window.shows("proven"));
    window.button(to, false);
    assert!(window.session().viewer.preview.is_none() && window.picture().report().verdict() == Verdict::Proven);

    let dome = window.design();
    window.drag(to, sunk);
    assert!(window.session().error.is_some() && window.session().viewer.preview.is_none());
    assert_eq!(window.session().document.content.scattered(), Some(&dome));
}

#[test]
fn creases_come_from_a_file_as_one_undo_step() {
    let mut window = Window::new_design(&[]);
    let blank = window.design();
    let path = window.1.path().join("ridge.csv");
    std::fs::write(&path, "x,y,z\n-50,30,9\n50,30,9\n").unwrap();
    let context = window.0.ctx.clone();
    window.app_mut().run(crate::app::commands::Command::SetCreases(path), &context);
    window.settle();
    assert!(window.curves(CurveRole::Crease).len() == 1 && (window.height_at(50.0, 30.0) - 9.0).abs() < 1e-9);
    window.undo();
    assert_eq!(window.design(), blank);
}

#[test]
fn the_size_is_typed_at_once() {
    let mut window = Window::example("islands");
    window.press(Modifiers::COMMAND, Key::N);
    window.enter("1400");
    assert!(window.covers(699.0, 74.0) && !window.covers(701.0, 0.0));
}
