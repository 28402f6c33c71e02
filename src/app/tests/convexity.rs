use super::*;
use crate::core::scheme::Scheme;

#[test]
fn the_published_rule_is_flagged_and_mend_makes_it_convex() {
    let mut window = Window::example("published-rule");
    assert!(window.flags() > 0);
    window.click("Next flag");
    window.click("Section through the witness");
    let witness =
        *window.picture().report().witness(window.session().viewer.selected_triangles().next().unwrap()).unwrap();
    let [from, to] = window.session().viewer.view.section.unwrap();
    assert!(
        from.midpoint(to).distance(witness.point()) < 1e-12
            && (to - from).perp_dot(witness.direction.unwrap().into()).abs() < 1e-12
    );
    window.click("Mend");
    assert_eq!(window.picture().report().verdict(), Verdict::Proven);
    assert!(window.shows("kept convex by the quartic"));
}

#[test]
fn the_quartic_follows_gamma() {
    let mut window = Window::example("paraboloid");
    window.choose("Keep", "No shape");
    window.choose("Scheme", "Quartic");
    assert_eq!((window.flags(), window.picture().model.fit().unwrap().scheme), (0, Scheme::Quartic));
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

#[test]
fn one_click_on_a_refusal_lets_a_rounded_table_be_concave() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("output.csv");
    let mut table = String::from("x,y,z\n");
    for x in 1..=9 {
        for y in 1..=9 {
            table += &format!("{x},{y},{:.2}\n", f64::from(x * y).sqrt());
        }
    }
    std::fs::write(&path, table).unwrap();
    let mut window = Window::open_in(Source::new(&path), folder);
    let within = |window: &Window| window.session().document.content.scattered().unwrap().options.within;
    let offers_field = |window: &Window| window.0.query_by_role_and_label(Role::CheckBox, "Within").is_some();
    assert!(!offers_field(&window));

    window.choose("Keep", "Concave");
    let (_, limit) = window.session().error.as_ref().unwrap().cure_by_moving().unwrap();
    assert!(limit <= 0.01 && window.shows(&format!("set Within to {limit}")));
    window.click(&format!("Fit within {limit}"));
    assert_eq!(within(&window), Some(limit));
    assert_eq!(window.picture().report().verdict(), Verdict::Proven);
    assert!(window.session().error.is_none() && offers_field(&window));
    assert!(window.shows("kept concave") && window.shows("heights were moved by up to"));

    window.choose("Keep", "No shape");
    assert!(within(&window).is_none() && window.session().error.is_none());
}
