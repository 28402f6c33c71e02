//! Each test does what a lesson on scattered data says, in presentation mode, and checks what it promises.

use super::*;
use crate::core::mesh::VertexId;
use crate::core::scheme::Scheme;

impl Window {
    fn is_proven(&self) -> bool {
        self.picture().report().verdict() == Verdict::Proven
    }

    fn scheme(&self) -> Scheme {
        self.picture().model.fit().unwrap().scheme
    }

    /// The failing share of the area, the size of the worst value and the number of flags, at each value of a slider.
    fn failures_at(&mut self, slider: &str, values: &[f64]) -> Vec<(f64, f64, usize)> {
        let mut failures = Vec::new();
        for &value in values {
            self.slide(slider, value);
            let report = self.picture().report();
            assert_eq!(report.count(Verdict::Undecided), 0, "{slider} at {value}");
            failures.push((report.area(), report.worst().map_or(0.0, f64::abs), self.flags()));
        }
        failures
    }

    /// At the first value many triangles fail, at the last none, and each step between is a visible gain.
    fn assert_clears_gradually(&mut self, slider: &str, values: &[f64]) {
        let failures = self.failures_at(slider, values);
        assert!(self.is_proven(), "{slider}: {failures:?}");
        for (before, after) in failures.iter().zip(&failures[1..]) {
            let shrinks = after.0 < 0.9 * before.0;
            let fades = after.1 < before.1;
            assert!(shrinks && fades && after.2 <= before.2, "{slider}: {failures:?}");
        }
        let mut counts: Vec<usize> = failures.iter().map(|failure| failure.2).collect();
        counts.dedup();
        assert!(counts.len() >= 4, "{slider}: {failures:?}");
    }
}

#[test]
fn hollows() {
    let mut window = Window::lesson(crate::document::examples::FIRST);
    assert!(window.picture().model.sites().iter().all(|site| site.z > 0.0) && window.lowest_in_section() < -0.1);
    assert!(window.session().overshoot().is_none());
    window.assert_clears_gradually("γ", &[1.0, 0.9, 0.85, 0.82, 0.7]);
    window.slide("γ", 1.0);
    window.assert_clears_gradually("Weight", &[1.0, 3.0, 6.0, 12.0, 200.0]);
    assert!(window.lowest_in_section() > 0.0);
}

#[test]
fn bowl() {
    let mut window = Window::lesson("bowl");
    assert!(window.is_proven());
    window.assert_clears_gradually("γ", &[0.6, 0.8, 0.9, 0.93, 1.0]);
    window.assert_clears_gradually("Weight", &[10.0, 4.0, 2.8, 2.5, 2.0]);
}

#[test]
fn islands() {
    let mut window = Window::lesson("islands");
    assert!(window.picture().model.sites().iter().all(|site| site.z >= 0.0) && window.lowest_in_section() < -0.2);
    window.assert_clears_gradually("γ", &[1.0, 0.8, 0.6, 0.0]);
    window.slide("γ", 1.0);
    window.click("Mend");
    let model = &window.picture().model;
    assert!(window.is_proven() && (1..model.sites().len() / 2).contains(&model.changes().unwrap().sites.len()));
}

#[test]
fn storm() {
    let mut window = Window::lesson("storm");
    let sites = window.picture().model.sites();
    assert!(2 * sites.iter().filter(|site| site.z == 0.0).count() > sites.len());
    assert!(window.lowest_in_section() < -0.5);
    assert!(window.failures_at("Weight", &[1.0, 30.0, 1000.0]).iter().all(|failure| failure.2 > 0));
    window.click("Mend");
    assert!(window.is_proven() && window.shows("γ lowered at") && window.shows("a lift added in"));
}

#[test]
fn weights() {
    let mut window = Window::lesson("weights");
    assert!(window.flags() == 1 && window.lowest_in_section() < -0.07);
    let sites = window.picture().model.sites();
    let on_edge = sites[0].position().midpoint(sites[2].position());
    let edge_height = window.height_at(on_edge.x, on_edge.y);
    window.slide("Weight", 100.0);
    assert!(window.is_proven() && window.lowest_in_section() > 0.0);
    assert!(edge_height > 0.0 && (window.height_at(on_edge.x, on_edge.y) - edge_height).abs() < 1e-12);
}

#[test]
fn published_rule() {
    let mut window = Window::lesson("published-rule");
    window.click("Next flag");
    let triangle = window.session().viewer.selected_triangles().next().unwrap();
    assert!(window.picture().report().witness(triangle).is_some());
    window.click("Mend");
    assert!(window.is_proven());
}

#[test]
fn paraboloid() {
    let mut window = Window::lesson("paraboloid");
    assert!(window.is_proven() && (window.height_at(0.3, 0.4) - 0.75).abs() < 1e-10);
    window.choose("Keep", "No shape");
    window.choose("Scheme", "Quartic");
    assert!(window.flags() == 0 && window.scheme() == Scheme::Quartic);
    window.slide("γ", 0.9);
    assert!(window.flags() > 0);
}

#[test]
fn cone() {
    let mut window = Window::lesson("cone");
    window.choose("Scheme", "Envelope");
    window.click("Triangulation");
    assert!(window.is_proven() && window.scheme() == Scheme::Envelope);
    assert!(window.picture().look.layers.contains(&crate::document::view::Layer::Triangulation));
    window.choose("Keep", "No shape");
    assert!(window.flags() > 0);
}

#[test]
fn control_triangles() {
    let mut window = Window::lesson("control-triangles");
    let is_central = |vertex: &VertexId| {
        window.picture().model.position(Item::ControlTriangle(*vertex)).unwrap().truncate().length() < 0.01
    };
    let vertex = VertexId::all(window.picture().model.sites().len()).find(is_central).unwrap();
    let corner = window.picture().model.position(Item::Control { vertex, corner: 0 }).unwrap();
    let [near, far] = [window.height_at(0.1, 0.0), window.height_at(0.8, 0.1)];
    window.drag(window.on_screen(corner), window.on_screen(corner + 0.3 * DVec3::Z));
    assert_eq!(window.session().viewer.selection, [Item::Control { vertex, corner: 0 }].into());
    let rises = [window.height_at(0.1, 0.0) - near, window.height_at(0.8, 0.1) - far];
    assert!(rises[0] > 0.01 && rises[1].abs() < 1e-12, "{rises:?}");

    let model = &window.picture().model;
    let [a, b, c] = model.spline().unwrap().control_triangle(vertex);
    let site = model.position(Item::ControlTriangle(vertex)).unwrap();
    let normal = (b - a).cross(c - a);
    let gradient = model.surface().sample(site.truncate()).unwrap().gradient;
    assert!((site - a).dot(normal).abs() < 1e-12 && normal.cross(gradient.extend(-1.0)).length() < 1e-12);

    window.click("Show its B-spline");
    assert!(window.picture().model.shows_basis());
}

#[test]
fn subdivision() {
    refining::follow_subdivision(&mut Window::lesson("subdivision"));
}

#[test]
fn hexagon() {
    refining::follow_hexagon(&mut Window::lesson("hexagon"));
}
