use super::*;
use crate::core::scheme::Scheme;

#[test]
fn the_published_rule_is_flagged_and_mend_makes_it_convex() {
    let mut window = Window::example("published-rule");
    assert!(window.flags() > 0);
    window.click("Next");
    window.click("Section through the witness");
    let witness = *window.picture().report.witness(window.session().selected_triangles().next().unwrap()).unwrap();
    let [from, to] = window.session().document.view.section.unwrap();
    assert!(
        from.midpoint(to).distance(witness.point()) < 1e-12
            && (to - from).perp_dot(witness.direction.unwrap().into()).abs() < 1e-12
    );
    window.click("Mend");
    assert_eq!(window.picture().report.verdict(), Verdict::Proven);
    assert!(window.shows("kept convex by the quartic"));
}

#[test]
fn the_quartic_follows_gamma() {
    let mut window = Window::example("paraboloid");
    window.choose("Keep", "No shape");
    window.choose("Scheme", "Quartic");
    assert_eq!((window.flags(), window.picture().model.fit.as_ref().unwrap().scheme), (0, Scheme::Quartic));
    window.slide("γ", 0.5);
    assert!(window.flags() > 0);
}

#[test]
fn data_that_are_not_convex_are_refused_and_marked() {
    let mut window = Window::example("islands");
    window.choose("Watch", "Convex");
    let before = window.session().document.content.clone();
    window.click("Mend");
    assert!(window.shows("the data are not convex") && window.session().document.content == before);
    assert_eq!(window.session().error.as_ref().unwrap().sites()[0], window.highest_site().0);
}
