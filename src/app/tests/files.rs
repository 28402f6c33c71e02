use super::*;

impl Window {
    fn file(&self, name: &str, text: &str) -> String {
        let path = self.1.path().join(name);
        std::fs::write(&path, text).unwrap();
        path.display().to_string()
    }
}

#[test]
fn a_table_that_needs_choices_opens_in_the_preview() {
    let mut window = Window::example("islands");
    let path = window.file("gauges.csv", "x,y,snow,rain\n0,0,9,1\n1,0,9,2\n0,1,9,3\n0,0,8,5\n");
    window.press(Modifiers::COMMAND, Key::O);
    window.enter(&path);
    assert!(window.shows("Import gauges.csv") && window.shows("snow (as z)") && window.shows("line 2, line 5"));
    assert!(window.shows("z: 8 to 9"));
    window.choose("Column of z", "rain");
    assert!(window.shows("z: 1 to 5"));
    window.choose("Repeated sites", "Average");
    window.click("Import");
    assert_eq!(window.picture().model.sites().iter().map(|site| site.z).collect::<Vec<_>>(), [3.0, 2.0, 3.0]);
    assert_eq!(window.session().document.content.labels(), ["x", "y", "rain"]);
    window.click("Table");
    assert!(window.shows("rain"));
}

#[test]
fn a_doubt_about_a_table_names_its_control_and_leads_back_to_it() {
    let mut window = Window::example("islands");
    let path = window.file("slopes.csv", "x,y,z,gx,gy\n0,0,1,5,5\n1,0,2,5,5\n0,1,3,5,5\n");
    window.press(Modifiers::COMMAND, Key::O);
    window.enter(&path);
    assert!(window.shows("by clearing Gradients") && !window.shows("--"));
    window.click("Import again…");
    window.click("Gradients");
    window.click("Import");
    let height = window.picture().model.surface().value(0.25, 0.25).unwrap();
    assert!((height - 1.75).abs() < 1e-12 && !window.shows("Gradients"));
}

#[test]
fn a_rough_matrix_is_read_as_one_on_request() {
    let mut window = Window::example("islands");
    let path = window.file("cells.csv", "1,9,2\n7,3,8\n4,5,6\n8,2,9\n");
    window.press(Modifiers::COMMAND, Key::I);
    window.enter(&path);
    assert!(window.shows("4 sites") && window.shows("Column of x"));
    window.choose("Layout", "Matrix");
    assert!(window.shows("12 sites") && !window.shows("Column of x") && !window.shows("--"));
}

#[test]
fn doubtful_dates_are_settled_in_the_preview_and_shown_as_dates() {
    let mut window = Window::example("islands");
    let path = window.file("lake.csv", "date,depth,temp\n1/3/2024,1,5\n1/3/2024,5,4\n2/4/2024,1,7\n");
    window.press(Modifiers::COMMAND, Key::I);
    window.enter(&path);
    assert!(window.shows("the day or the month first") && !window.shows("--"));
    window.choose("Dates", "Month first");
    assert!(window.shows("x: 2024-01-03 to 2024-02-04"));
    window.click("Import");
    assert_eq!(window.session().document.content.dates(), [true, false, false]);
    window.click("Table");
    assert!(window.0.query_by_value("2024-02-04").is_some());
}

#[test]
fn the_preview_reads_its_file_only_once() {
    let mut window = Window::example("islands");
    let path = window.file("gauges.csv", "x,y,snow,rain\n0,0,9,1\n1,0,8,2\n0,1,7,3\n");
    window.press(Modifiers::COMMAND, Key::I);
    window.enter(&path);
    assert!(window.shows("z: 7 to 9"));
    std::fs::remove_file(&path).unwrap();
    window.choose("Column of z", "rain");
    assert!(window.shows("z: 1 to 3") && window.shows("3 sites"));
}

#[test]
fn the_height_of_a_map_is_chosen_by_its_property() {
    let mut window = Window::example("islands");
    let feature = |x: i32, y: i32| {
        let point = format!(r#"{{"type": "Point", "coordinates": [{x}, {y}]}}"#);
        format!(r#"{{"type": "Feature", "geometry": {point}, "properties": {{"depth": {x}, "rain": 7{y}}}}}"#)
    };
    let features = [feature(0, 0), feature(1, 0), feature(0, 1)].join(",");
    let path = window.file("wells.geojson", &format!(r#"{{"type": "FeatureCollection", "features": [{features}]}}"#));
    window.press(Modifiers::COMMAND, Key::I);
    window.enter(&path);
    window.control(Role::TextInput, "Column of z").focus();
    window.settle();
    window.0.get_by_role_and_label(Role::TextInput, "Column of z").type_text("rain");
    window.settle();
    assert!(window.shows("z: 70 to 71"));
}

#[test]
fn the_export_dialog_writes_contours() {
    let mut window = Window::example("hollows");
    window.press(Modifiers::COMMAND, Key::E);
    window.choose("Format", "Contours, GeoJSON");
    window.click("Choose the file…");
    let path = window.1.path().join("a.geojson");
    window.enter(path.to_str().unwrap());
    assert!(std::fs::read_to_string(path).unwrap().contains("LineString"));
}

#[test]
fn the_export_dialog_fills_a_grid_beyond_the_domain() {
    let mut window = Window::example("hollows");
    window.press(Modifiers::COMMAND, Key::E);
    window.choose("Format", "Grid, CSV");
    window.choose("Outside", "Nearest height");
    window.click("Choose the file…");
    let path = window.1.path().join("a.csv");
    window.enter(path.to_str().unwrap());
    assert!(!std::fs::read_to_string(path).unwrap().contains("NaN") && window.shows("verdicts do not"));
}

#[test]
fn the_export_dialog_grids_a_look_up_table_along_each_axis_and_remembers() {
    let mut window = Window::example("islands");
    let cell = |cell: u32| format!("{},{},{}\n", 1000 * (cell % 7), f64::from(cell / 7) / 5.0, cell % 7 * (cell / 7));
    let table = window.file("engine.csv", &format!("x,y,z\n{}", (0..42).map(cell).collect::<String>()));
    window.press(Modifiers::COMMAND, Key::O);
    window.enter(&table);
    window.press(Modifiers::COMMAND, Key::E);
    window.choose("Format", "Grid, CSV");
    for (name, step) in [("Step in x", "500"), ("Step in y", "0.25")] {
        window.control(Role::SpinButton, name).click();
        window.settle();
        window.enter(step);
    }
    window.click("Choose the file…");
    let path = window.1.path().join("a.csv");
    window.enter(path.to_str().unwrap());
    assert_eq!(std::fs::read_to_string(path).unwrap().lines().count(), 1 + 13 * 5);
    window.press(Modifiers::COMMAND, Key::E);
    assert!(window.shows("13 by 5 nodes"));
}

#[test]
fn depths_open_watching_nothing() {
    let mut window = Window::example("islands");
    let path = window.file("lake.csv", "x,y,z\n0,0,-1\n1,0,-2\n0,1,0\n");
    window.press(Modifiers::COMMAND, Key::O);
    window.enter(&path);
    assert!(window.shows("Nothing is watched"));
}

#[test]
fn a_no_data_code_that_is_no_number_is_named() {
    let mut window = Window::example("islands");
    let path = window.file("a.csv", "x,y,z\n0,0,1\n1,0,2\n0,1,3\n");
    window.press(Modifiers::COMMAND, Key::I);
    window.enter(&path);
    window.control(Role::TextInput, "No-data code").focus();
    window.settle();
    window.0.get_by_role_and_label(Role::TextInput, "No-data code").type_text("none");
    window.settle();
    assert!(window.shows("code must be a number"));
}

#[test]
fn a_boundary_is_read_removed_and_undone() {
    let mut window = Window::example("islands");
    let before = window.session().document.content.clone();
    let path = window.file("shore.csv", "-1,-1\n1,-1\n1,1\n-1,1\n\n-0.2,-0.2\n0.2,-0.2\n0,0.2\n");
    window.click("Domain");
    window.click("Boundary…");
    window.enter(&path);
    assert!(
        window.picture().model.surface().value(0.0, 0.0).is_none()
            && window.shows("3 corners of the boundary were added")
    );
    window.click("Remove it");
    assert_eq!(window.session().document.content, before);
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(window.picture().model.surface().value(0.0, 0.0).is_none());
}

#[test]
fn the_file_menu_exports_meshes_grids_images_and_drawings() {
    let mut window = Window::example("storm");
    for (format, name, start) in [
        ("Mesh, PLY", "a.ply", &b"ply"[..]),
        ("Grid, ESRI ASCII", "a.asc", b"ncols 401"),
        ("Image, PNG", "a.png", b"\x89PNG"),
        ("Plan with contours, SVG", "a.svg", b"<?xml"),
        ("The plot on show, SVG", "b.svg", b"<?xml"),
    ] {
        window.press(Modifiers::COMMAND, Key::E);
        window.choose("Format", format);
        window.click("Choose the file…");
        let path = window.1.path().join(name);
        window.enter(path.to_str().unwrap());
        assert!(std::fs::read(path).unwrap().starts_with(start), "{format}");
    }
}

#[test]
fn the_export_dialog_writes_a_step_shell_in_the_chosen_units() {
    let mut window = Window::example("islands");
    window.press(Modifiers::COMMAND, Key::E);
    window.choose("Format", "Exact faces, STEP");
    assert!(!window.shows("Thickness"));
    window.choose("Body", "Solid shell");
    assert!(window.shows("Thickness"));
    window.choose("Units", "Inches");
    window.click("Choose the file…");
    let path = window.1.path().join("a.step");
    window.enter(path.to_str().unwrap());
    let text = std::fs::read_to_string(path).unwrap();
    assert!(text.contains("MANIFOLD_SOLID_BREP") && text.contains("'INCH'"));
    let pieces: usize = window.picture().model.surface().pieces().unwrap().len();
    assert_eq!(text.matches("B_SPLINE_SURFACE").count(), 2 * pieces);
}

#[test]
fn an_edit_made_while_another_document_opens_is_kept() {
    let mut window = Window::untitled("islands");
    let session = &mut window.app_mut().session;
    session.open(Source::example("storm"));
    session.document.content.scattered_mut().unwrap().options.gamma = 0.5;
    window.settle();
    assert_eq!(window.session().document.content.scattered().unwrap().options.gamma, 0.5);
    assert!(window.shows("open the other again"));
}
