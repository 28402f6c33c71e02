//! Smoothing noisy data: its controls, its marks, Mend's offer, and the two lessons.

use super::*;
use crate::core::mesh::VertexId;
use crate::core::scheme::fair::Misfit;
use crate::core::scheme::{FitOptions, Keep, Smoothing};
use crate::model::edit::in_full;
use crate::scene::picture::Sign;

impl Window {
    fn fit_options(&self) -> &FitOptions {
        &self.session().document.content.scattered().unwrap().options
    }

    fn misfit(&self) -> Misfit {
        self.picture().model.misfit().unwrap()
    }

    fn has_proof(&self) -> bool {
        self.picture().report().verdict() == Verdict::Proven
    }

    fn has_stems(&self) -> bool {
        self.picture().signs(&self.session().viewer.view).contains(&Sign::Stem)
    }

    fn select_item(&mut self, item: Item) {
        self.app_mut().session.viewer.select(Some(item));
        self.settle();
    }
}

#[test]
fn noisy_bowl() {
    let mut window = Window::lesson("noisy-bowl");
    let soft = (window.picture().report().area(), window.misfit().rms);
    assert!(soft.0 > 0.5 && window.has_stems(), "{soft:?}");
    window.slide("Smoothing", 0.01);
    let stiff = (window.picture().report().area(), window.misfit().rms);
    assert!(stiff.0 < soft.0 / 4.0 && stiff.1 > 2.0 * soft.1, "{soft:?} {stiff:?}");
    assert_eq!(window.app().plots.charts[0].upright, Some(0.01));

    window.click("Auto");
    let chart = &window.app().plots.charts[0];
    let least = chart.series[0].points.iter().map(|point| point[1]).fold(f64::INFINITY, f64::min);
    let [stiffness, error] = chart.series[1].points[0];
    assert_eq!(stiffness, window.misfit().stiffness);
    assert!(error < 1.02 * least, "{error} {least}");
    assert!(window.flags() > 0);
    window.click("Mend");
    assert!(window.has_proof() && (window.height_at(0.0, 0.0) - 0.5).abs() < 0.07);
    assert!(!window.session().document.is_dirty());
}

#[test]
fn rising_table() {
    let mut window = Window::lesson("rising-table");
    let before = window.content();
    window.click("Mend");
    assert!(window.content() == before && window.shows("misses the data by"));
    window.click("Use the nearest surface");
    assert!(window.has_proof() && window.has_stems() && window.misfit().rms < 0.06);
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(window.content() == before && !window.session().document.history.can_undo());
    window.press(Modifiers::COMMAND, Key::Y);

    window.slide("Direction", 90.0);
    assert!(window.flags() > 0);
    window.click("Mend");
    assert!(window.has_proof() && window.fit_options().increasing == [[1.0, 0.0], [0.0, 1.0]]);
    window.slide("Direction", 0.0);
    assert!(window.has_proof() && !window.session().document.is_dirty());
    window.click("in y");
    assert_eq!(window.fit_options().increasing, [[1.0, 0.0]]);
}

#[test]
fn what_is_chosen_joins_the_step_that_asked_for_it() {
    let mut window = Window::untitled("storm");
    let plain = window.content();
    window.click("Smooth");
    let smoothed = window.content();
    assert!(smoothed.scattered().unwrap().tuning.smoothing.is_some() && !window.shows("Checking…"));
    assert!(window.shows("Degrees of freedom") && !window.shows("Slopes by") && window.shows("chooses its own slopes"));
    assert!(window.session().document_to_save().content == smoothed);

    // Choosing again gives the same, which is no step.
    window.click("Auto");
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(window.content() == plain && !window.session().document.history.can_undo() && !window.has_stems());
    window.press(Modifiers::COMMAND, Key::Y);
    assert!(window.content() == smoothed && window.has_stems());
    window.click("Stems");
    assert!(!window.has_stems());
}

#[test]
fn a_typed_noise_is_met_and_a_bound_may_cut_the_data() {
    let mut window = Window::untitled("noisy-bowl");
    let mut type_into = |name: &str, text: &str| {
        window.control(Role::CheckBox, name).click();
        window.settle();
        window.control(Role::SpinButton, name).click();
        window.settle();
        window.enter(text);
        window.misfit().rms
    };
    assert!((type_into("Noise", "0.12") - 0.12).abs() < 0.002);
    type_into("Max", "1.8");
    assert_eq!((window.fit_options().smooth, window.fit_options().max), (Some(Smoothing::Noise(0.12)), Some(1.8)));
    assert!(window.highest_site().1.z > 2.0 && window.height_at(1.0, 1.0) <= 1.8);
}

#[test]
fn a_refused_keep_offers_the_nearest_surface() {
    let mut window = Window::untitled("rising-table");
    window.choose("Keep", "Concave");
    assert_eq!(window.fit_options().keep, Keep::None);
    window.click("Use the nearest surface");
    assert!(window.shows("Concave: proven") && window.0.query_by_label("Within").is_none());

    window.click("Smooth");
    assert!(window.fit_options().smooth.is_some() && window.shows("leave Smooth ticked"));
    assert!(!window.shows("Use the nearest surface"));
}

#[test]
fn the_table_sorts_by_residual() {
    let mut window = Window::untitled("noisy-bowl");
    let model = &window.picture().model;
    let size = |site: &SiteId| model.smoothed_residual(*site).unwrap().abs();
    let worst = SiteId::all(model.sites().len()).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap();
    assert!((size(&worst) - window.misfit().largest).abs() < 1e-9);
    window.click("Residual");
    let under_heading = window.0.get_by_label("Site").rect().center() + egui::vec2(0.0, 22.0);
    window.click_at(under_heading);
    assert_eq!(window.session().viewer.selection, [Item::Site(worst)].into());
}

#[test]
fn repeated_sites_are_kept_drawn_and_edited() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("twice.csv");
    let mut table = String::from("x,y,z\n");
    for row in 0..50 {
        let [x, y] = [row / 2 % 5, row / 10];
        table += &format!("{x},{y},{}\n", f64::from(x * y) + f64::from(row % 2));
    }
    std::fs::write(&path, table).unwrap();
    let mut window = Window::open_in(Source::new(&path), folder);
    window.click("Keep them and smooth");
    assert!(window.picture().handles.len() == 50 && window.has_stems() && window.shows("Positions"));

    window.select_item(Item::Site(SiteId::new(49)));
    assert!(window.shows("Site 50") && !window.shows("Own γ"));
    window.click("Delete");
    window.0.event(Event::Paste("2,2,9\n".to_owned()));
    window.settle();
    assert_eq!(window.picture().model.sites().iter().filter(|site| site.x == 2.0 && site.y == 2.0).count(), 3);

    // A control triangle belongs to the spline, and leaves the data alone.
    let sites = window.picture().model.sites().to_vec();
    let item = Item::ControlTriangle(VertexId::new(100));
    let before = window.picture().model.position(item).unwrap();
    let lifted = window.picture().model.moved(&in_full([item]), crate::model::edit::Motion::Lift(1.0));
    window.app_mut().session.document.content = lifted;
    window.select_item(item);
    assert!(window.shows("Control triangle") && window.picture().model.sites() == sites);
    window.click("Triadic step");
    assert!((window.height_at(before.x, before.y) - before.z - 1.0).abs() < 1e-9);
    window.click("Take back the edit at level 0");
    assert!((window.height_at(before.x, before.y) - before.z).abs() < 1e-9);
}

#[test]
fn a_bend_along_one_direction_is_ticked_replaced_and_dropped() {
    let mut window = Window::untitled("noisy-bowl");
    let before = window.content();
    // The last row is the concave one.
    window.click("along x");
    assert!(window.fit_options().concave_along == [[1.0, 0.0]] && window.has_proof());
    assert!(window.session().viewer.view.watches_direction());
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(window.content() == before && !window.session().document.history.can_undo());
    window.press(Modifiers::COMMAND, Key::Y);

    window.0.get_all_by_label("along x").next().unwrap().click();
    window.settle();
    assert!(window.fit_options().convex_along == [[1.0, 0.0]] && window.fit_options().concave_along.is_empty());
    assert!(window.has_proof());
    window.choose("Scheme", "Linear");
    assert!(window.fit_options().convex_along.is_empty());
}

#[test]
fn mend_keeps_the_one_direction_that_is_watched_and_its_answer_is_saved() {
    let mut window = Window::untitled("noisy-bowl");
    window.click("One direction");
    window.click("Mend");
    assert!(window.has_proof() && window.fit_options().convex_along == [[1.0, 0.0]]);
    assert_eq!(window.fit_options().keep, Keep::None);

    // A new stiffness changes nothing else that the document takes over from its model.
    window.slide("Smoothing", 1e-7);
    let input_of =
        |content: &crate::document::Content| content.scattered().unwrap().tuning.solved.0.clone().unwrap().input;
    assert_eq!(input_of(&window.session().document_to_save().content), input_of(window.picture().model.content()));
}
