//! Presentation mode, moving between lessons, and a window that fits a projector and holds still.

use std::path::Path;

use egui::{Rect, Shape, vec2};
use egui_kittest::kittest::NodeT;

use super::*;
use crate::app::base::advice::Notice;
use crate::app::dialogs::{Dialog, Import};
use crate::document::examples;

/// In points: rounding to pixels, and the overhang of a letter.
const SLACK: f32 = 1.5;

/// A text as it was painted.
struct Text {
    words: String,
    rect: Rect,
    visible: Rect,
}

impl Window {
    fn texts(&self) -> Vec<Text> {
        let screen = self.0.ctx.content_rect();
        let mut texts = Vec::new();
        for clipped in &self.0.output().shapes {
            if let Shape::Text(text) = &clipped.shape
                && !text.galley.text().is_empty()
            {
                let visible = clipped.clip_rect.intersect(screen).expand(SLACK);
                texts.push(Text { words: text.galley.text().to_owned(), rect: text.visual_bounding_rect(), visible });
            }
        }
        texts
    }

    /// Labels in the 3D view go wherever the camera takes them. A list that scrolls may end in half a row, and a
    /// text field scrolls sideways.
    fn assert_nothing_clipped(&self, place: &str, may_scroll: bool) {
        let view = self.0.query_by_label("3D view").map(|view| view.rect().expand(2.0 * SLACK));
        let fields: Vec<Rect> = self.0.query_all_by_role(Role::TextInput).map(|field| field.rect()).collect();
        for text in self.texts() {
            if fields.iter().any(|field| {
                field.contains(text.visible.center()) && field.height() + 2.0 * SLACK >= text.visible.height()
            }) {
                continue;
            }
            let is_in_view = view.is_some_and(|view| view.contains_rect(text.visible));
            let fits_across = text.visible.left() <= text.rect.left() && text.rect.right() <= text.visible.right();
            let fits = if may_scroll { fits_across } else { text.visible.contains_rect(text.rect) };
            assert!(is_in_view || fits, "{place}: {:?} at {:?} is cut by {:?}", text.words, text.rect, text.visible);
        }
    }

    fn share_of_view(&self) -> f32 {
        self.0.get_by_label("3D view").rect().area() / self.0.ctx.content_rect().area()
    }

    fn lesson_name(&self) -> &str {
        self.session().document.example.unwrap().name
    }

    fn places_of_controls(&self) -> Vec<Rect> {
        let labels = ["3D view", "Lift", "Domain", "Layers", "Data"];
        labels.map(|label| self.0.get_by_label(label).rect()).to_vec()
    }
}

#[test]
fn next_leads_through_every_lesson_and_each_fits_a_projector() {
    let mut window = Window::lesson(examples::FIRST);
    assert_eq!((window.0.ctx.content_rect().size() * window.0.ctx.zoom_factor()).round(), vec2(1024.0, 768.0));
    for example in examples::all() {
        assert_eq!(window.lesson_name(), example.name);
        window.assert_nothing_clipped(example.name, false);
        if example.name != "curve" {
            assert!(window.share_of_view() > 0.5, "{}: {}", example.name, window.share_of_view());
        }
        window.click("Next ›");
    }
    assert_eq!(window.lesson_name(), examples::all().last().unwrap().name);
}

#[test]
fn every_lesson_fits_a_small_screen_with_all_the_panels() {
    let mut window = Window::on_projector(examples::FIRST);
    for example in examples::all() {
        window.assert_nothing_clipped(example.name, true);
        window.press(Modifiers::NONE, Key::PageDown);
    }
}

#[test]
fn a_document_that_is_no_lesson_is_presented_with_its_main_controls() {
    for (name, slider) in [("storm", "Weight"), ("tetrahedron", "Slice"), ("box-spline", "Diagonal")] {
        let mut window = Window::lesson(name);
        window.app_mut().session.document.example = None;
        window.settle();
        window.assert_nothing_clipped(name, false);
        assert!(window.share_of_view() > 0.5 && !window.shows("Restart"));
        assert!(window.0.query_by_role_and_label(Role::Slider, slider).is_some());
        window.click("Leave (F5)");
        assert!(window.shows("Examples") && window.0.ctx.zoom_factor() == 1.0);
    }
}

#[test]
fn every_dialog_fits_a_projector() {
    for mut window in [Window::on_projector("islands"), Window::lesson("islands")] {
        let assert_fits = |window: &Window, place: &str| {
            let screen = window.0.ctx.content_rect();
            let layers = window.0.ctx.memory(|memory| memory.areas().visible_layer_ids());
            for layer in layers {
                let rect = window.0.ctx.memory(|memory| memory.area_rect(layer.id)).unwrap_or(screen);
                assert!(screen.expand(SLACK).contains_rect(rect), "{place}: {rect:?}");
            }
            window.assert_nothing_clipped(place, true);
        };
        for key in [Key::N, Key::O, Key::S, Key::E, Key::G] {
            window.press(Modifiers::COMMAND, key);
            assert!(window.app().dialog.is_some());
            assert_fits(&window, key.name());
            window.app_mut().dialog = None;
            window.settle();
        }
        let path = window.1.path().join("points.csv");
        let rows: String = (0..30).map(|row| format!("{row},{},1\n", row * row)).collect();
        std::fs::write(&path, format!("x,y,z\n{rows}")).unwrap();
        window.app_mut().dialog = Some(Dialog::Import(Box::new(Import::new(Source::new(&path)))));
        window.settle();
        assert_fits(&window, "import");
        window.click("Cancel");
        window.press(Modifiers::NONE, Key::F1);
        assert_fits(&window, "help");
    }
}

/// Where the view lies, and each text beside it, in pixels of a 1024 × 768 screen.
#[test]
fn presentation_snapshot() {
    let window = Window::lesson(examples::FIRST);
    let zoom = window.0.ctx.zoom_factor();
    let line = |rect: Rect, words: &str| {
        let [left, top, right, bottom] = [rect.left(), rect.top(), rect.right(), rect.bottom()].map(|at| at * zoom);
        format!("{left:4.0} {top:4.0} {right:4.0} {bottom:4.0}  {words}\n")
    };
    let view = window.0.get_by_label("3D view").rect();
    let mut layout = line(view, "[3D view]");
    let foot = window.0.get_by_label("All lessons").rect().bottom();
    for text in window.texts() {
        if text.rect.right() < view.left() && text.rect.top() < foot {
            layout += &line(text.rect, &text.words);
        }
    }
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/snapshots/presentation.txt");
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        std::fs::write(&path, &layout).unwrap();
    }
    assert_eq!(layout, std::fs::read_to_string(path).unwrap().replace('\r', ""));
}

#[test]
fn presentation_mode_enlarges_text_and_lines_in_either_theme() {
    let mut window = Window::lesson("convex-net");
    assert!(window.0.ctx.zoom_factor() > 1.2 && window.picture().look.theme.line_scale() > 1.2);
    window.0.ctx.set_theme(egui::Theme::Light);
    window.settle();
    assert!(!window.picture().look.theme.dark);
}

#[test]
fn a_lesson_asks_nothing_about_its_sliders() {
    let mut window = Window::example("hollows");
    let at_first = window.flags();
    window.slide("γ", 0.5);
    window.click("Restart");
    assert_eq!(window.flags(), at_first);
    window.slide("Weight", 9.0);
    window.click("Next ›");
    window.click("‹ Previous");
    assert_eq!((window.lesson_name(), window.flags()), ("hollows", at_first));
    window.slide("γ", 0.5);
    window.press(Modifiers::COMMAND, Key::Q);
    assert!(window.app().may_close);
}

#[test]
fn work_that_goes_beyond_a_lesson_is_asked_about() {
    let mut window = Window::example("convex-net");
    window.lift_ordinate(15, 0.3);
    window.press(Modifiers::COMMAND, Key::Q);
    assert!(window.shows("Save your changes?"));
    window.click("Cancel");
    window.click("Restart");
    assert_eq!(window.convexity(), (true, true));

    let mut window = Window::example("islands");
    window.0.event(Event::Paste("0.01,0.02,5\n".to_owned()));
    window.settle();
    window.click("Next ›");
    assert!(window.shows("Save your changes?") && window.lesson_name() == "islands");
}

#[test]
fn a_lesson_opens_with_the_default_tool() {
    let mut window = Window::example("splitting");
    window.click("Split");
    window.click("Restart");
    window.click_at(window.on_screen(window.picture().on_surface(glam::DVec2::new(0.0, 0.05)).unwrap()));
    assert_eq!(window.picture().model.refined_nets().len(), 1);
}

#[test]
fn a_slider_that_does_not_apply_is_disabled_with_its_reason() {
    let mut window = Window::untitled("paraboloid");
    let disabled = |window: &Window| {
        ["γ", "Weight"].map(|name| window.0.get_by_role_and_label(Role::Slider, name).accesskit_node().is_disabled())
    };
    assert!(disabled(&window) == [true, true] && window.shows("Keeping this shape sets the slopes"));
    window.choose("Keep", "No shape");
    assert!(disabled(&window) == [false, true] && window.shows("Only the rational cubic has a weight"));
    window.choose("Scheme", "Rational cubic");
    assert!(disabled(&window) == [false, false] && !window.shows("Only the rational cubic"));
}

#[test]
fn selections_and_notices_move_nothing() {
    let mut window = Window::untitled("storm");
    let before = window.places_of_controls();
    window.click("Mend");
    let (site, _) = window.highest_site();
    window.app_mut().session.viewer.select(Some(Item::Site(SiteId::new(site))));
    window.app_mut().session.notes.push(Notice::plain("A note"));
    window.settle();
    assert!(window.shows("Own γ") && window.shows("A note") && window.shows("To keep the shape"));
    assert_eq!(window.places_of_controls(), before);
}

#[test]
fn sections_fold_away() {
    let mut window = Window::untitled("islands");
    window.0.ctx.all_styles_mut(|style| style.animation_time = 0.0);
    for (section, control) in [("Soft selection and snapping", "Snap height"), ("Domain", "Trim long edges")] {
        let was_shown = window.shows(control);
        window.click(section);
        assert_ne!(window.shows(control), was_shown, "{section}");
    }
}

#[test]
fn the_theme_and_the_sizes_are_remembered() {
    let mut window = Window::on_projector("islands");
    window.0.ctx.set_theme(egui::Theme::Light);
    let edge = window.0.get_by_label("3D view").rect().right_center() + vec2(1.0, 0.0);
    window.drag(edge, edge - vec2(60.0, 0.0));
    let side_width =
        |window: &Window| window.0.ctx.content_rect().right() - window.0.get_by_label("3D view").rect().right();
    let widened = side_width(&window);
    assert!(widened > 1024.0 - edge.x + 50.0);
    window.press(Modifiers::COMMAND, Key::Q);

    let Window(harness, folder) = window;
    drop(harness);
    assert_eq!(crate::app::preferences::Preferences::read(folder.path()).window, [1024.0, 768.0]);
    let window = Window::open_in(Source::example("islands"), folder);
    assert_eq!(side_width(&window), widened);
    assert_eq!(window.app().preferences.dark, Some(false));
}
