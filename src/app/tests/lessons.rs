//! Every lesson opens, and what it says is so.

use egui::vec2;

use super::*;
use crate::core::mesh::{TriangleId, VertexId};
use crate::document::examples;
use crate::model::net_facts::NetFacts;

impl Window {
    fn net_facts(&self) -> &NetFacts {
        self.picture().model.net_facts.as_ref().unwrap()
    }

    /// Whether the net is convex, and whether the surface is.
    fn convexity(&self) -> (bool, bool) {
        assert!(self.net_facts().net != Verdict::Undecided && self.net_facts().surface != Verdict::Undecided);
        (self.net_facts().net == Verdict::Proven, self.net_facts().surface == Verdict::Proven)
    }

    fn lift_ordinate(&mut self, slot: usize, dz: f64) {
        let position = self.picture().model.position(Item::Ordinate { simplex: 0, slot }).unwrap();
        self.drag(self.on_screen(position), self.on_screen(position + DVec3::Z * dz));
    }

    fn height_at(&self, x: f64, y: f64) -> f64 {
        self.picture().model.surface.value(x, y).unwrap()
    }
}

fn check_surface_claim(name: &str, window: &mut Window) {
    let flags = window.flags();
    match name {
        "islands" | "published-rule" => {
            window.click("Mend");
            assert!(flags > 0 && window.flags() == 0);
        }
        "storm" => {
            window.slide("Weight", 1000.0);
            assert!(window.flags() > 0);
        }
        "weights" => {
            window.slide("Weight", 100.0);
            assert_eq!((flags, window.flags()), (1, 0));
        }
        "paraboloid" => assert!(flags == 0 && (window.height_at(0.3, 0.4) - 0.75).abs() < 1e-10),
        "cone" => {
            window.choose("Keep", "No shape");
            assert!(flags == 0 && window.flags() > 0);
        }
        "control-triangles" => {
            let model = &window.picture().model;
            let [a, b, c] = model.spline().unwrap().control_triangle(VertexId::new(9));
            let (site, normal) =
                (model.position(Item::ControlTriangle(VertexId::new(9))).unwrap(), (b - a).cross(c - a));
            let gradient = model.surface.sample(site.truncate()).unwrap().gradient;
            assert!((site - a).dot(normal).abs() < 1e-12 && normal.cross(gradient.extend(-1.0)).length() < 1e-12);
        }
        "subdivision" => refining::follow_subdivision(window),
        "hexagon" => refining::follow_hexagon(window),
        _ => panic!("the lesson {name} has no test of its claim"),
    }
}

fn check_lab_claim(name: &str, window: &mut Window) {
    let at_first = window
        .picture()
        .model
        .net_facts
        .as_ref()
        .map(|lab| (lab.net == Verdict::Proven, lab.surface == Verdict::Proven));
    match name {
        "convex-net" => {
            window.lift_ordinate(15, 0.14);
            assert_eq!((at_first, window.convexity()), (Some((true, true)), (false, true)));
            window.lift_ordinate(15, 2.0);
            assert_eq!(window.convexity(), (false, false));
        }
        "joined" => {
            window.slide("U", 3.0);
            assert_eq!((window.net_facts().ridges, window.convexity()), (0, (false, false)));
        }
        "monotone" => {
            assert_eq!(window.picture().report().verdict(), Verdict::Proven);
            window.click("Derivative net");
            assert!(
                window.picture().model.surface.patch(TriangleId::new(0)).pieces().all(|(_, piece)| piece
                    .form
                    .control_net()
                    .least_ordinate()
                    > 0.0)
            );
            window.slide("Direction", 90.0);
            assert_eq!(window.flags(), 1);
        }
        "weighted-patch" => {
            let before = window.height_at(0.2, 0.1);
            window.click_at(window.on_screen(DVec3::new(0.0, 0.0, 1.2)));
            window.slide("Weight", 20.0);
            assert!((before + 0.3..1.2).contains(&window.height_at(0.2, 0.1)));
        }
        "refinement" => {
            assert!(at_first == Some((false, true)) && window.shows("first convex at U = 3 or E = "));
            window.slide("E", 30.0);
            assert_eq!(window.convexity(), (true, true));
        }
        "stubborn-quadratic" => {
            assert!(at_first == Some((false, true)) && window.shows("No U or E makes the net convex"));
            window.click("Convex split");
            assert_eq!(window.convexity(), (true, true));
        }
        "fan" => assert_eq!((window.flags(), window.picture().model.surface.triangle_count()), (1, 7)),
        "splitting" => {
            window.click("Split");
            window.click_at(window.on_screen(window.picture().on_surface(glam::DVec2::new(0.0, 0.05)).unwrap()));
            assert_eq!(
                (at_first, window.convexity(), window.net_facts().refined.len()),
                (Some((true, true)), (false, true), 3)
            );
        }
        "bernstein" => {
            assert!(window.shows("Not strongly convex") && !window.convexity().1);
            window.0.get_by_role_and_label(Role::TextInput, "f").focus();
            window.settle();
            window.press(Modifiers::COMMAND, Key::A);
            window.enter("x^2 + y^2");
            window.slide("Degree", 30.0);
            assert!(window.shows("Strongly convex on a sample") && window.convexity() == (true, true));
        }
        "curve" => {
            assert!(at_first == Some((false, true)) && window.shows("first convex at U = 2 and not convex up to E"));
            let middle = window.app().curve.handles[2];
            window.drag(middle, middle + vec2(0.0, 90.0));
            assert!(window.shows(" or E = "));
        }
        "tetrahedron" => {
            for order in ["1, 0, 2, 3", "0, 2, 1, 3"] {
                window.choose("Order", order);
                assert_eq!((at_first, window.convexity()), (Some((true, true)), (false, true)));
            }
        }
        "box-spline" => refining::follow_box_spline(window),
        _ => check_surface_claim(name, window),
    }
}

#[test]
fn every_lesson_opens_from_the_gallery_and_keeps_its_claim() {
    for example in examples::all() {
        println!("{}", example.name);
        let mut window = Window::example(if example.name == "fan" { "curve" } else { "fan" });
        window.press(Modifiers::COMMAND, Key::G);
        window.0.get_by_role_and_label(Role::Button, example.title).click_accesskit();
        window.settle();
        assert!(window.shows(example.lesson) && window.session().error.is_none());
        check_lab_claim(example.name, &mut window);
    }
}

#[test]
fn presentation_mode_enlarges_text_and_lines_in_either_theme() {
    let mut window = Window::example("convex-net");
    window.press(Modifiers::NONE, Key::F5);
    assert!(window.0.ctx.zoom_factor() > 1.2 && window.picture().look.theme.line_scale() > 1.2);
    window.0.ctx.set_theme(egui::Theme::Light);
    window.settle();
    assert!(!window.picture().look.theme.dark);
}
