use super::*;

#[test]
fn moving_gamma_changes_the_flags() {
    let mut window = Window::example("islands");
    let before = window.flags();
    assert!(window.shows(&format!("Positive: violated in {before} of")));
    window.slide("γ", 0.7);
    assert!((1..before).contains(&window.flags()), "{} of {before}", window.flags());
    window.slide("γ", 0.0);
    assert!(window.shows("Positive: proven in all"));
}

#[test]
fn a_stale_verdict_is_not_shown_as_current() {
    let mut window = Window::example("islands");
    window.app_mut().session.document.content.scattered_mut().unwrap().options.gamma = 0.0;
    window.0.step();
    assert!(window.shows("Checking…") && window.0.query_by_label("Next flag").is_none());
}

#[test]
fn next_frames_a_witness_and_mend_clears_it() {
    let mut window = Window::example("islands");
    let distance = window.session().viewer.view.camera.distance;
    window.click("Next flag");
    let triangle = window.session().viewer.selected_triangles().next().unwrap();
    assert!(window.picture().report().witness(triangle).is_some() && window.shows("Witness"));
    assert!(window.session().viewer.view.camera.distance < distance);
    window.click("Mend");
    assert_eq!(window.picture().report().verdict(), Verdict::Proven);
    window.choose("Watch", "Convex");
    assert!(window.shows("Convex: violated"));
}

#[test]
fn clicking_a_point_fills_the_inspector() {
    let mut window = Window::example("islands");
    let (site, position) = window.highest_site();
    window.click_at(window.on_screen(position));
    assert!(
        window.session().viewer.selection.contains(&Item::Site(SiteId::new(site)))
            && window.shows(&format!("Site {}", site + 1))
    );
}

#[test]
fn the_section_line_follows_a_drag() {
    let mut window = Window::example("islands");
    let line = |window: &Window| window.picture().section_line(&window.session().viewer.view);
    let [from, to] =
        [line(&window)[1], glam::DVec2::new(0.7, -0.7)].map(|point| window.picture().on_surface(point).unwrap());
    window.drag(window.on_screen(from), window.on_screen(to));
    assert!(line(&window)[1].distance(to.truncate()) < 0.01, "{:?}", line(&window));
}

#[test]
fn a_bad_file_leaves_the_document_and_a_good_one_replaces_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("points.csv");
    let mut window = Window::example("islands");
    let before = window.session().document.content.clone();
    let open = |window: &mut Window, text: &str| {
        std::fs::write(&path, text).unwrap();
        window.press(Modifiers::COMMAND, Key::O);
        window.enter(path.to_str().unwrap());
    };
    open(&mut window, "x,y,z\n0,0,1\n1,0,oops\n0,1,2\n");
    assert!(window.shows("points.csv: line 3") && window.session().document.content == before);
    window.click("Cancel");
    open(&mut window, "x,y,z\n0,0,1\n1,0,-3\n0,1,2\n");
    assert_eq!(window.picture().model.sites().len(), 3);
    window.click("Mend");
    assert!(window.shows("negative data") && window.flags() == 1);
    assert_eq!(window.session().error.as_ref().unwrap().sites(), [1]);
}

#[test]
fn an_idle_window_does_not_repaint() {
    let mut window = Window::example("islands");
    assert!(window.0.try_run().is_ok() && window.0.run() == 1);
}
