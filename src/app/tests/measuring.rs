//! The Measure dialog.

use super::*;

/// A ramp that is 4 long and 1 wide, and rises by 3.
const RAMP: &str = "x,y,z\n0,0,0\n4,0,3\n0,1,0\n4,1,3\n";

fn measuring_a_ramp() -> Window {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ramp.csv");
    std::fs::write(&path, RAMP).unwrap();
    let mut source = Source::new(path);
    source.overrides.units = Some(crate::Units::Metres);
    let mut window = Window::open_in(source, folder);
    window.click("File");
    window.0.get_by_label_contains("Measure…").click();
    window.settle();
    window
}

fn choose_base(window: &mut Window, table: &str) {
    let path = window.1.path().join(format!("base-{}.csv", table.len()));
    std::fs::write(&path, table).unwrap();
    window.click("Use a file as the base…");
    window.enter(path.to_str().unwrap());
}

#[test]
fn the_volumes_follow_the_level_and_have_units() {
    let mut window = measuring_a_ramp();
    assert!(window.shows("4 m²") && window.shows("5 m²") && window.shows("6 m³") && window.shows("3 m at (4, "));
    window.control(Role::SpinButton, "Base level").click();
    window.settle();
    window.enter("1.5");
    assert!(window.shows("1.5 m³") && window.shows("0 m³") && !window.shows("6 m³"));
    window.click("Close");
    assert!(window.app().dialog.is_none());
}

#[test]
fn another_file_is_measured_where_the_two_overlap() {
    let mut window = measuring_a_ramp();
    choose_base(&mut window, "x,y,z\n2,0,-1\n9,0,-1\n2,1,-1\n9,1,-1\n");
    assert!(window.shows("6.5 m³") && window.shows("domains differ"));
    choose_base(&mut window, "x,y,z\n20,0,0\n21,0,0\n20,1,0\n");
    assert!(window.shows("share no area") && !window.shows("m³"));
    window.click("Use a level");
    assert!(window.shows("6 m³"));
}
