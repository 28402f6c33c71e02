//! What the window says before it acts: an export's forecast, advice, the question about a view, and previews.

use std::path::PathBuf;

use egui::{Rect, vec2};
use egui_kittest::kittest::NodeT;
use glam::DVec2;

use super::*;
use crate::app::commands::Command;
use crate::app::commands::export::{Export, Kind};
use crate::app::commands::places::{Drawer, Workspace};
use crate::core::base::progress::Progress;
use crate::core::data::sites::Site;
use crate::core::mesh::domain::Mirror;
use crate::core::scheme::{FitOptions, Keep, Scheme, Smoothing};
use crate::document::design::Blank;
use crate::document::drawing::CurveKind;
use crate::document::units::Units;
use crate::document::view::{Colouring, Plot};
use crate::document::{Content, DocumentData, Scattered};
use crate::io::formats::Format;

const CHOOSE: &str = "Choose the file…";

fn run(window: &mut Window, command: Command) {
    let context = window.0.ctx.clone();
    window.app_mut().run(command, &context);
    window.settle();
}

fn start_a_design(window: &mut Window) {
    let design = Blank::Rectangle.design(DVec2::splat(100.0), Units::Millimetres, Mirror::default());
    window.app_mut().session.start(DocumentData::of_design(design));
    window.settle();
}

fn type_into(window: &mut Window, field: &str, text: &str) {
    window.0.get_by_role_and_label(Role::SpinButton, field).click();
    window.settle();
    window.enter(text);
}

fn open_table(text: &str) -> Window {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("table.csv");
    std::fs::write(&path, text).unwrap();
    Window::open_at([1024.0, 768.0], Source::new(path), folder)
}

/// A document as it is when it has just been opened from its own file.
fn reopened(document: &DocumentData) -> Window {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("own.drape");
    crate::io::disk::write(&path, |out| crate::io::document::write(document, out)).unwrap();
    Window::open_in(Source::new(path), folder)
}

fn peak() -> Scattered {
    let sites = [(0.0, 0.0, 0.0), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (1.0, 1.0, 0.0), (0.4, 0.5, 1.0)];
    Scattered::new(sites.map(|(x, y, z)| Site::new(x, y, z)).to_vec())
}

fn recovery_copy(window: &Window) -> Option<PathBuf> {
    let entries = std::fs::read_dir(window.1.path().join("recovery")).ok()?;
    entries.map(|entry| entry.unwrap().path()).find(|path| Format::of(path) == Some(Format::Document))
}

#[test]
fn a_designs_export_opens_on_step_even_after_a_mesh_of_data() {
    let mut window = Window::example("hollows");
    window.press(Modifiers::COMMAND, Key::E);
    assert!(window.shows("triangles within"));
    window.click(CHOOSE);
    window.enter(window.1.path().join("a.obj").to_str().unwrap());
    start_a_design(&mut window);
    window.press(Modifiers::COMMAND, Key::E);
    assert!(window.shows("exact faces in one sheet") && window.shows("The file will take about"));
}

#[test]
fn the_forecast_of_every_kind_is_the_size_of_its_file() {
    let window = reopened(&Content::Scattered(peak()).into());
    let progress = Progress::default();
    let subject = window.session().subject_to_export()(&progress).unwrap();
    for (kind, holds) in [
        (Kind::Mesh(Format::Stl), " triangles within"),
        (Kind::Faces, "24 exact faces"),
        (Kind::Patches, "24 exact patches"),
        (Kind::ControlTriangles(Format::Csv), "5 control triangles"),
        (Kind::Grid(Format::Csv), "11 by 11 nodes"),
        (Kind::Contours(Format::Dxf), " lines at levels"),
        (Kind::Image, "300 by 200 pixels"),
        (Kind::Plan, "map"),
        (Kind::Plot, "Section plot"),
    ] {
        let mut export = Export::new(window.picture(), kind);
        export.cell = DVec2::splat(0.1);
        export.pixels = [300, 200];
        let forecast = export.forecast(&subject, 1e6, &progress).unwrap();
        let path = window.1.path().join("out").with_extension(export.ending());
        export.write(subject.model.clone(), &subject.view, subject.theme, &subject.title, &path, &progress).unwrap();
        assert_eq!(forecast.bytes, std::fs::metadata(path).unwrap().len() as f64, "{kind:?}");
        assert!(!forecast.is_estimate && forecast.notes[0].to_string().contains(holds), "{}", forecast.notes[0]);
    }
}

#[test]
fn a_large_file_is_estimated_from_a_small_one() {
    let window = reopened(&Content::Scattered(peak()).into());
    let progress = Progress::default();
    let subject = window.session().subject_to_export()(&progress).unwrap();
    for (kind, most_tried) in [(Kind::Mesh(Format::Obj), 500.0), (Kind::Grid(Format::Csv), 500.0), (Kind::Image, 5e4)] {
        let mut export = Export::new(window.picture(), kind);
        export.tolerance = 3e-4;
        export.cell = DVec2::splat(0.01);
        export.pixels = [1500, 1000];
        let [estimate, truth] = [most_tried, 1e9].map(|most| export.forecast(&subject, most, &progress).unwrap());
        let ratio = estimate.bytes / truth.bytes;
        assert!(estimate.is_estimate && (0.6..1.6).contains(&ratio), "{kind:?}: {ratio}");
    }
}

#[test]
fn neither_a_forecast_nor_a_refusal_moves_a_control() {
    let mut window = Window::example("hollows");
    let places = |window: &Window| -> [Rect; 2] {
        [window.0.get_by_label(CHOOSE).rect(), window.0.get_by_role_and_label(Role::SpinButton, "Tolerance").rect()]
    };
    window.press(Modifiers::COMMAND, Key::E);
    let before = places(&window).map(|rect| rect.min);
    window.0.get_by_role_and_label(Role::SpinButton, "Tolerance").click();
    window.settle();
    window.0.event(Event::Text("1e-12".to_owned()));
    window.0.key_press(Key::Enter);
    while !window.shows("This cannot be written") {
        window.0.step();
        assert_eq!(places(&window).map(|rect| rect.min), before);
        assert!(window.app().is_busy() || !window.shows("The file will take"));
    }
    assert!(window.shows("choose a larger tolerance") && window.0.get_by_label(CHOOSE).accesskit_node().is_disabled());
    type_into(&mut window, "Tolerance", "0.01");
    assert!(window.shows("triangles within 0.01") && places(&window).map(|rect| rect.min) == before);
}

#[test]
fn a_refused_scheme_is_not_followed_by_advice_to_set_the_one_on_show() {
    let mut window = Window::example("hollows");
    start_a_design(&mut window);
    run(&mut window, Command::Scheme(Scheme::Quartic));
    assert!(window.shows("the scheme stays Fair") && !window.shows("set Scheme"));
}

#[test]
fn the_bound_that_is_advised_can_be_typed_and_calms_the_surface() {
    let mut window = open_table("x,y,z,dzdx,dzdy\n0,0,0,30,0\n1,0,-1,0,0\n0,1,0,0,0\n1,1,0,0,0\n");
    assert!(window.shows("set Max to 0 in the Data workspace"));
    window.click("Max");
    type_into(&mut window, "Max", "0");
    assert_eq!(window.session().document.content.scattered().unwrap().options.max, Some(0.0));
    assert!(!window.shows("overshoots"));
}

#[test]
fn a_file_that_does_not_open_is_not_advised_a_control_of_the_open_document() {
    let mut window = Window::example("hollows");
    let path = window.1.path().join("wall.obj");
    std::fs::write(&path, "v 0 0 0\nv 1 0 0\nv 2 0 1\nv 1 1 0\nf 1 2 3\nf 1 3 4\n").unwrap();
    run(&mut window, Command::OpenSource(Source::new(path)));
    assert!(window.shows("has no area in plan") && !window.shows("Triangulate afresh"));
}

#[test]
fn a_changed_view_is_unsaved_work() {
    let mut window = reopened(&Content::Scattered(peak()).into());
    run(&mut window, Command::Colour(Colouring::Slope));
    assert!(window.app().title.starts_with('*'));
    assert!(std::fs::read_to_string(recovery_copy(&window).unwrap()).unwrap().contains("\"slope\""));
    run(&mut window, Command::Quit);
    assert!(window.shows("Save your changes?") && !window.app().may_close);
    window.click("Cancel");

    run(&mut window, Command::Save);
    assert!(!window.app().title.starts_with('*') && recovery_copy(&window).is_none());
    run(&mut window, Command::Colour(Colouring::Height));
    assert!(window.session().has_unsaved_changes());
    run(&mut window, Command::Colour(Colouring::Slope));
    assert!(!window.session().has_unsaved_changes());
}

#[test]
fn looking_around_and_what_the_window_does_by_itself_are_no_work() {
    let mut document = DocumentData::from(Content::Scattered(peak()));
    document.view.plot = Plot::Smoothing;
    let mut window = reopened(&document);
    run(&mut window, Command::ToggleLayersPanel);
    for workspace in Workspace::ALL {
        run(&mut window, Command::Workspace(workspace));
    }
    window.press(Modifiers::NONE, Key::Num2);
    run(&mut window, Command::FrameAll);
    run(&mut window, Command::Draw(CurveKind::Outline));
    assert!(window.session().viewer.view.plot == Plot::Section && !window.session().has_unsaved_changes());

    let mut table = open_table("x,y,z\n0,0,1\n1,0,2\n0,1,3\n");
    run(&mut table, Command::Colour(Colouring::Slope));
    assert!(!table.session().has_unsaved_changes(), "a table holds no view");
}

#[test]
fn long_coordinates_and_dates_are_whole_in_the_table_the_inspector_and_the_plot() {
    let mut window = open_table(
        "time,northing,z\n2024-03-01 10:20:30,-5412345.678,1\n2024-05-01,-5412000.5,2\n2024-03-02,-5411000.25,3\n",
    );
    run(&mut window, Command::ToggleDrawer(Drawer::Table));
    window.app_mut().session.viewer.select(Some(Item::Site(SiteId::new(0))));
    window.settle();
    for text in ["2024-03-01 10:20:30", "-5412345.678"] {
        let fields = window.0.query_all_by_value(text).filter(|node| node.accesskit_node().role() == Role::SpinButton);
        assert_eq!(fields.filter(|field| field.rect().right() <= 1024.0).count(), 2, "{text}");
    }
    let row: Vec<Rect> = window.0.get_all_by_role_and_label(Role::SpinButton, "1").map(|cell| cell.rect()).collect();
    let view = window.0.get_by_label("3D view").rect();
    assert!(row[0].right() < row[1].left() && row[1].right() < row[2].left() && row[2].right() < view.right());

    run(&mut window, Command::Plot(Plot::Section));
    assert_eq!(window.app().plots.charts[0].dates, [true, false]);
}

#[test]
fn smoothing_with_a_shape_is_previewed_until_the_slider_is_let_go() {
    let options = FitOptions::default().with_smooth(Smoothing::Auto).with_keep(Keep::Positive);
    let mut window = reopened(&Content::Scattered(Scattered { options, ..peak() }).into());
    let before = window.picture().model.content().scattered().unwrap().tuning.smoothing.clone();
    let rail = window.0.get_by_role_and_label(Role::Slider, "Smoothing").rect();
    let to = rail.center() + vec2(0.2 * rail.width(), 0.0);
    window.hold_and_move(rail.center(), to);
    let preview = window.session().viewer.preview.clone().unwrap();
    assert!(preview.report.is_none() && window.shows("Preview without") && !window.shows("proven"));

    window.button(to, false);
    let model = &window.picture().model;
    assert!(window.session().viewer.preview.is_none() && window.picture().report().verdict() == Verdict::Proven);
    assert_eq!(model.misfit().unwrap().stiffness, preview.model.misfit().unwrap().stiffness);
    assert_eq!(model.content().scattered().unwrap().tuning.smoothing, before);
}
