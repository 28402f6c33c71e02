use super::*;
use crate::core::scheme::{Keep, Scheme};
use crate::core::testing::{options, sample, scattered};
use crate::core::verdict::Property;
use crate::document::view::View;
use crate::document::{Content, DocumentData, Scattered};

#[test]
fn watching_nothing_gives_no_verdict() {
    let mut window = Window::example("storm");
    window.choose("Watch", "Nothing");
    assert!(window.picture().report.is_none() && window.shows("Nothing is watched") && !window.shows("violated in"));
    window.choose("Watch", "Positive");
    assert!(window.flags() > 0);
}

#[test]
fn the_status_bar_and_the_plot_say_how_much_fails_and_how_badly() {
    let mut window = Window::example("storm");
    let report = window.picture().report().clone();
    assert!(window.shows(&report.severity_text().unwrap()));
    window.click("Sliders");
    let at_gamma_1 = |chart: usize| window.app().plots.charts[chart].series[0].points.last().unwrap()[1];
    assert_eq!(at_gamma_1(0), 100.0 * report.area());
    assert_eq!(Some(at_gamma_1(1)), report.worst());
    window.slide("γ", 0.1);
    assert!(window.picture().report().worst().unwrap() > report.worst().unwrap() / 5.0);
    assert!(window.shows(&window.picture().report().severity_text().unwrap()));
}

#[test]
fn dragging_the_arrow_turns_the_question() {
    let mut window = Window::example("storm");
    let arrow = |window: &Window| window.picture().direction_arrow(&window.session().viewer.view);
    window.choose("Watch", "Convex");
    assert!(arrow(&window).is_none());
    window.click("One direction");
    let [tail, tip] = arrow(&window).unwrap();
    window.drag(window.on_screen(tip), window.on_screen(tail + DVec3::Y * tail.distance(tip)));
    assert!(window.shows("Convex along (0, 1): violated"));
}

#[test]
fn pending_triangles_are_called_so_and_then_settle() {
    let mut window = Window::example("storm");
    let sites = sample(&scattered(200, 1), |x, y| x.exp() + y * y);
    let data = Scattered { options: options(Scheme::RationalCubic, Keep::None), ..Scattered::new(sites) };
    let view = View { watch: Some(Property::Convex), ..View::default() };
    window.app_mut().session.start(DocumentData { content: Content::Scattered(data), view });
    window.settle();

    window.app_mut().session.document.content.scattered_mut().unwrap().options.weight = 1.2;
    while window.session().current().is_none() {
        assert!(window.session().error.is_none());
        window.0.step();
    }
    assert!(window.shows(" pending…") && !window.shows("undecided in") && !window.shows("proven in"));
    window.settle();
    assert!(window.picture().pending_count() == 0 && !window.shows(" pending…"));
}
