//! Each test does what a lesson on nets says, in presentation mode, and checks what it promises.

use egui::vec2;
use glam::DVec2;

use super::*;
use crate::core::mesh::TriangleId;

const BOTH_CONVEX: (bool, bool) = (true, true);
const SURFACE_ONLY: (bool, bool) = (false, true);
const NEITHER: (bool, bool) = (false, false);

impl Window {
    /// Tries each slider at a middling value and near its end, and puts both back.
    fn assert_refinement_leaves(&mut self, expected: (bool, bool)) {
        for (slider, values) in [("Subdivide", [3.0, 16.0, 1.0]), ("Elevate", [5.0, 20.0, 0.0])] {
            for value in values {
                self.slide(slider, value);
                assert_eq!(self.convexity(), expected, "{slider} at {value}");
            }
        }
    }

    fn least_ordinate(&self) -> f64 {
        let patch = self.picture().model.surface().patch(TriangleId::new(0));
        patch.pieces().map(|(_, piece)| piece.form.control_net().least_ordinate()).fold(f64::INFINITY, f64::min)
    }

    /// The slope of a plot on logarithmic axes, over the last half of its first line.
    fn order_in_chart(&self, chart: usize) -> f64 {
        let points = &self.app().plots.charts[chart].series[0].points;
        let [[x0, y0], [x1, y1]] = [points[points.len() / 2], points[points.len() - 1]];
        -(y1 / y0).ln() / (x1 / x0).ln()
    }
}

#[test]
fn convex_net() {
    let mut window = Window::lesson("convex-net");
    assert_eq!(window.convexity(), BOTH_CONVEX);
    window.lift_ordinate(15, 0.2);
    assert_eq!(window.convexity(), SURFACE_ONLY);
    window.lift_ordinate(15, 1.5);
    assert_eq!(window.convexity(), NEITHER);
}

#[test]
fn joined() {
    let mut window = Window::lesson("joined");
    assert_eq!(window.net_facts().ridges, 0);
    window.assert_refinement_leaves(NEITHER);
    let middle = DVec3::new(0.0, 0.0, 1.0);
    window.drag(window.on_screen(middle), window.on_screen(middle - 0.7 * DVec3::Z));
    assert_eq!(window.convexity(), BOTH_CONVEX);
}

#[test]
fn a_formula_with_a_ridge_on_a_join_is_not_called_strongly_convex() {
    let mut window = Window::example("joined");
    window.control(Role::TextInput, "Formula").focus();
    window.settle();
    window.enter("x^2 + y^2 - 0.9 * abs(x)");
    assert!(window.session().document.content.nets().unwrap().formula.is_some());
    assert!(window.convexity() == NEITHER && !window.shows("Strongly convex"));
}

#[test]
fn monotone() {
    let mut window = Window::lesson("monotone");
    assert!(window.picture().report().verdict() == Verdict::Proven && !window.shows("violated"));
    window.click("Derivative net");
    assert!(window.least_ordinate() > 0.0);
    window.slide("Direction", 90.0);
    assert!(window.least_ordinate() < 0.0 && window.flags() == 1);
}

#[test]
fn weighted_patch() {
    let mut window = Window::lesson("weighted-patch");
    assert!(!window.shows("violated"));
    let net = window.session().document.content.nets().unwrap().simplices.clone();
    let before = window.height_at(0.2, 0.1);
    window.click_at(window.on_screen(DVec3::new(0.0, 0.0, 1.2)));
    window.slide("Weight", 20.0);
    assert!((before + 0.3..1.2).contains(&window.height_at(0.2, 0.1)));
    assert!(window.session().document.content.nets().unwrap().simplices == net);
}

#[test]
fn refinement() {
    let mut window = Window::lesson("refinement");
    assert!(window.convexity() == SURFACE_ONLY && window.shows("first convex at Subdivide = 3 or Elevate = "));
    let orders = [window.order_in_chart(0), window.order_in_chart(1)];
    assert_eq!(orders.map(f64::round), [2.0, 1.0], "{orders:?}");
    window.slide("Subdivide", 3.0);
    assert_eq!(window.convexity(), BOTH_CONVEX);
    window.slide("Subdivide", 1.0);
    window.slide("Elevate", 30.0);
    assert_eq!(window.convexity(), BOTH_CONVEX);
}

#[test]
fn stubborn_quadratic() {
    let mut window = Window::lesson("stubborn-quadratic");
    assert!(window.shows("No Subdivide or Elevate makes the net convex"));
    window.assert_refinement_leaves(SURFACE_ONLY);
    window.click("Convex split");
    assert_eq!(window.convexity(), BOTH_CONVEX);
}

#[test]
fn fan() {
    let window = Window::lesson("fan");
    assert_eq!(window.convexity(), SURFACE_ONLY);
    assert_eq!((window.flags(), window.picture().model.surface().triangle_count()), (1, 7));
}

#[test]
fn splitting() {
    let mut window = Window::lesson("splitting");
    window.assert_refinement_leaves(BOTH_CONVEX);
    let before = window.height_at(0.3, 0.1);
    window.click("Split");
    window.click_at(window.on_screen(window.picture().on_surface(DVec2::new(0.0, 0.05)).unwrap()));
    assert_eq!((window.convexity(), window.flags()), (SURFACE_ONLY, 3));
    assert!((window.height_at(0.3, 0.1) - before).abs() < 1e-12);
}

#[test]
fn bernstein() {
    let mut window = Window::lesson("bernstein");
    assert!(window.shows("Not strongly convex") && window.convexity() == NEITHER);
    window.control(Role::TextInput, "Formula").focus();
    window.settle();
    window.press(Modifiers::COMMAND, Key::A);
    window.enter("x^2 + y^2");
    for degree in [1.0, 4.0, 30.0] {
        window.slide("Degree", degree);
        assert!(window.shows("Strongly convex on a sample") && window.convexity() == BOTH_CONVEX);
    }
}

#[test]
fn curve() {
    let mut window = Window::lesson("curve");
    window.slide("Elevate", 30.0);
    assert_eq!(window.convexity(), SURFACE_ONLY);
    window.slide("Elevate", 0.0);
    window.slide("Subdivide", 2.0);
    assert_eq!(window.convexity(), BOTH_CONVEX);
    window.slide("Subdivide", 1.0);
    let middle = window.app().curve.handles[2];
    window.drag(middle, middle + vec2(0.0, 50.0));
    assert_eq!(window.convexity(), SURFACE_ONLY);
    window.slide("Elevate", 30.0);
    assert_eq!(window.convexity(), BOTH_CONVEX);
}

#[test]
fn tetrahedron() {
    let mut window = Window::lesson("tetrahedron");
    assert_eq!(window.convexity(), BOTH_CONVEX);
    for order in ["1, 0, 2, 3", "0, 2, 1, 3"] {
        window.choose("Order", order);
        assert_eq!(window.convexity(), SURFACE_ONLY);
    }
    let before = window.least_ordinate();
    window.slide("Slice", 0.6);
    assert!(window.least_ordinate() > before);
}

#[test]
fn box_spline() {
    refining::follow_box_spline(&mut Window::lesson("box-spline"));
}
