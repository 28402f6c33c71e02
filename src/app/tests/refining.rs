//! The lessons on subdivision and on box splines, each followed as its text says.

use glam::DVec2;

use super::*;
use crate::app::commands::export::{Export, Kind};
use crate::app::session::Viewer;
use crate::core::base::geometry::Tangent;
use crate::core::base::note::in_plain_words;
use crate::core::base::progress::Progress;
use crate::core::mesh::SiteId;
use crate::io::formats::Format;
use crate::model::edit::Transform;
use crate::scene::picture::Sign;

/// Heights at points spread over the middle of the domain.
fn heights(window: &Window) -> Vec<f64> {
    let points = (0..20).map(|step| DVec2::from_angle(f64::from(step)) * f64::from(step) / 30.0);
    points.map(|point| window.picture().model.surface().value(point.x, point.y).unwrap()).collect()
}

fn assert_unmoved(window: &Window, before: &[f64]) {
    assert!(heights(window).iter().zip(before).all(|(now, before)| (now - before).abs() < 1e-12));
}

fn marks_a_failure(window: &Window) -> bool {
    window.picture().signs(&window.session().viewer.view).contains(&Sign::FailingSide)
}

pub(super) fn follow_subdivision(window: &mut Window) {
    let before = heights(window);
    for (level, control_triangles) in [(0.5, 13), (1.0, 37), (1.5, 91), (2.0, 271), (0.0, 7)] {
        window.slide("Level", level);
        assert_unmoved(window, &before);
        let corners_of_faces = window.picture().scene.overlays[0].faces.len();
        assert_eq!((corners_of_faces, window.app().plots.charts[0].upright), (3 * control_triangles, Some(level)));
    }

    let table = window.app().plots.convergence_table();
    assert_eq!(table[..3].iter().map(|row| row.closeness.triangles).collect::<Vec<_>>(), [6, 18, 54]);
    let distances: Vec<f64> = table.iter().step_by(2).map(|row| row.closeness.control_distance).collect();
    let gains: Vec<f64> = distances.windows(2).map(|pair| (pair[0] / pair[1]).round()).collect();
    assert_eq!(gains, [7.0, 9.0, 9.0, 9.0]);
}

pub(super) fn follow_hexagon(window: &mut Window) {
    let before = heights(window);
    assert!(window.shows("fails at 3 of 30 corners") && marks_a_failure(window));
    window.slide("ω", 0.15);
    assert!(window.shows("fails at 2 of 30 corners"));
    window.slide("ω", 0.3);
    assert!(window.shows("holds at all 30 corners") && !marks_a_failure(window));

    window.slide("ω", 0.05);
    assert!(window.shows("ω is raised at"));
    window.slide("Level", 1.0);
    assert_eq!(window.picture().model.surface().triangle_count(), 90);
    assert_unmoved(window, &before);
}

pub(super) fn follow_box_spline(window: &mut Window) {
    assert!(window.shows("Control net convex: proven") && window.shows("Box spline convex: proven"));
    let before = heights(window);
    let strokes = window.picture().scene.overlays[0].strokes.len();
    window.slide("Factor", 8.0);
    assert_unmoved(window, &before);
    assert!(window.picture().scene.overlays[0].strokes.len() > 2 * strokes);
    let distances = &window.app().plots.charts[0].series[0].points;
    for factor in [1, 2, 4, 8] {
        assert!((distances[factor - 1][1] / distances[2 * factor - 1][1] - 4.0).abs() < 1e-6);
    }

    let middle = window.picture().model.position(Item::Ordinate { simplex: 0, slot: 24 }).unwrap();
    window.drag(window.on_screen(middle), window.on_screen(middle + DVec3::Z));
    assert!(window.shows("Control net convex: violated") && window.shows("Box spline convex: violated"));
}

#[test]
fn a_convex_box_spline_is_not_flagged_for_the_ridges_of_its_nets() {
    let mut window = Window::example("box-spline");
    let bowl = crate::document::box_spline::BoxSpline::sampled([7, 7], "x^2 + y^2 + x*y").unwrap();
    window.app_mut().session.document.content = crate::document::Content::BoxSpline(bowl);
    window.settle();
    assert!(window.shows("Box spline convex: proven") && window.flags() == 0);
    window.click("The spline itself");
    assert!(window.shows("Refined net convex: violated"));
}

#[test]
fn control_triangles_are_exported_at_the_level_on_show() {
    let mut window = Window::example("subdivision");
    window.slide("Level", 0.5);
    window.press(Modifiers::COMMAND, Key::E);
    window.choose("Format", "Control triangles, CSV");

    let path = window.1.path().join("controls.csv");
    let export = Export::new(window.picture(), Kind::ControlTriangles(Format::Csv));
    let Viewer { view, theme, .. } = &window.session().viewer;
    let notes = export.write(window.picture().model.clone(), view, *theme, "", &path, &Progress::default());
    assert_eq!(in_plain_words(&notes.unwrap()), ["13 control triangles of level 0.5"]);
    assert_eq!(std::fs::read_to_string(path).unwrap().lines().count(), 1 + 3 * 13);
}

#[test]
fn a_fine_edit_follows_its_site_by_any_route_in_one_undo_step() {
    let mut window = Window::untitled("subdivision");
    let sites = window.picture().model.sites();
    let middle = sites.iter().position(|site| site.position().length() < 0.5).unwrap();
    let start = sites[middle].position();
    let edits = |window: &Window| window.session().document.content.scattered().unwrap().subdivision.edits.clone();
    let site = |window: &Window| window.picture().model.sites()[middle];
    let assert_followed = |window: &Window| {
        let [edit] = edits(window)[..] else { panic!("there is one edit") };
        assert!(edit.at.distance(site(window).position()) < 1e-12);
        assert!((window.height_at(edit.at.x, edit.at.y) - site(window).z - 0.125).abs() < 1e-9);
    };
    let scattered = window.app_mut().session.document.content.scattered_mut().unwrap();
    scattered.subdivision.edit(2, start, Tangent { z: 0.125, gradient: DVec2::ZERO });
    window.settle();

    // The table and the inspector change a site in place.
    window.app_mut().session.document.content.scattered_mut().unwrap().sites_mut()[middle].x += 0.2;
    window.settle();
    assert_followed(&window);

    let viewer = &mut window.app_mut().session.viewer;
    viewer.select(Some(Item::Site(SiteId::new(middle))));
    viewer.transforms.push(Transform::Move(DVec3::new(-0.1, 0.15, 0.0)));
    window.settle();
    assert_followed(&window);

    window.slide("Level", 0.0);
    window.click("Slide");
    let from = site(&window).position().extend(site(&window).z);
    window.drag(window.on_screen(from), window.on_screen(from - 0.25 * DVec3::Y));
    assert!(site(&window).position().distance(from.truncate()) > 0.1);
    assert_followed(&window);

    for _ in 0..3 {
        window.press(Modifiers::COMMAND, Key::Z);
        assert_followed(&window);
    }
    assert_eq!(edits(&window)[0].at, start);
}
