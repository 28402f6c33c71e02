use super::*;
use crate::scene::picture::Alone;

#[test]
fn the_weight_slider_clears_a_flag_and_the_plot_shows_from_where() {
    let mut window = Window::example("weights");
    assert_eq!(window.flags(), 1);
    window.click("Sliders");
    window.click("against weight");
    assert!(window.shows("Proven at the values tried") && window.shows("to 1000"));
    window.slide("Weight", 100.0);
    assert_eq!(window.picture().report().verdict(), Verdict::Proven);
    assert_eq!(window.app().plots.charts[0].upright, Some(100.0));
}

#[test]
fn a_selected_triangle_has_its_own_weight_and_shows_its_parts() {
    let mut window = Window::example("weights");
    window.click("Next flag");
    let triangle = window.session().viewer.selected_triangles().next().unwrap();
    assert!(window.shows("Safe floor"));
    window.slide("Own weight", 100.0);
    let pulls = &window.picture().model.fit().unwrap().cubic().unwrap().pulls;
    assert!(
        pulls
            .iter()
            .enumerate()
            .all(|(index, pull)| pull.weights == [if index == triangle.index() { 100.0 } else { 1.0 }; 3])
    );
    assert_eq!(window.flags(), 0);
    let blended = window.picture().scene.surface.clone();
    window.click("Part 2");
    assert_eq!(window.picture().look.alone, Some(Alone { triangle, part: 1 }));
    assert!(window.picture().scene.surface != blended);
}

#[test]
fn mending_a_storm_lists_its_changes_and_keeps_the_ghost() {
    let mut window = Window::example("storm");
    assert!(window.flags() > 10);
    window.click("Mend");
    assert_eq!(window.picture().report().verdict(), Verdict::Proven);
    assert!(window.shows("γ lowered at") && window.shows("a lift added in"));
    window.click("Unconstrained ghost");
    assert!(!window.picture().scene.ghost.is_empty());
    assert!(window.app().plots.charts[0].series.iter().any(|series| series.name == "Unconstrained"));
}
