//! The two lines along the bottom: the tool's hint with the drawers' buttons, and the verdict with any running work.

use egui::{Align, Layout, RichText, TextWrapMode, Ui, vec2};
use glam::DVec3;

use crate::app::base::style::verdict_colour;
use crate::app::commands::Command;
use crate::app::commands::places::Drawer;
use crate::app::session::Session;
use crate::core::base::date;
use crate::core::base::number::tick_label;
use crate::core::scheme::Keep;
use crate::core::verdict::{Property, Report, Verdict};
use crate::scene::picture::Picture;

/// In points: larger than other text, since the verdict is what the window is for.
const VERDICT_SIZE: f32 = 15.0;
/// In points: what Next and Mend need. The measurements give way to them in a narrow window.
const BUTTONS_WIDTH: f32 = 165.0;
/// In points: room for the tallest verdict, so that the bar keeps its height whatever it says.
const ROW_SLACK: f32 = 6.0;
/// In points: room for the name of any stage.
const PROGRESS_WIDTH: f32 = 200.0;
/// In points: with less room left, the coordinates would run into the verdict.
const COORDINATES_WIDTH: f32 = 220.0;

pub(in crate::app) fn show(ui: &mut Ui, session: &mut Session, cursor: Option<DVec3>, commands: &mut Vec<Command>) {
    let row = vec2(ui.available_width(), ui.spacing().interact_size.y + ROW_SLACK);
    // Running work takes its room first, so that Cancel is in reach in a narrow window.
    ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), |ui| {
        ui.set_min_height(row.y);
        running_work(ui, session);
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| verdicts_and_cursor(ui, session, cursor, commands));
    });
}

/// Which of the parts that the hint line has buttons for are open.
#[derive(Clone, Copy)]
pub(in crate::app) struct OpenParts {
    pub drawer: Option<Drawer>,
    pub layers: bool,
}

pub(in crate::app) fn hint_line(
    ui: &mut Ui,
    hint: &str,
    open: OpenParts,
    session: &Session,
    commands: &mut Vec<Command>,
) {
    let content = &session.document.content;
    let drawer = |drawer: Drawer| (Command::ToggleDrawer(drawer), open.drawer == Some(drawer));
    // From right to left. A curve is a plot, and has no layers.
    let buttons = [
        (
            "Layers",
            "Choose what is drawn, and its colours (V).",
            content.dimension() > 1,
            (Command::ToggleLayersPanel, open.layers),
        ),
        ("Plots", "Show a section and other plots under the view (P).", true, drawer(Drawer::Plots)),
        (
            "Table",
            "Show the points as numbers under the view (D).",
            content.scattered().is_some(),
            drawer(Drawer::Table),
        ),
    ];
    let row = vec2(ui.available_width(), ui.spacing().interact_size.y);
    ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), |ui| {
        for (name, tip, applies, (command, is_open)) in buttons {
            if applies && ui.add(egui::Button::new(name).selected(is_open)).on_hover_text(tip).clicked() {
                commands.push(command);
            }
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(egui::Label::new(RichText::new(hint).weak()).truncate())
        });
    });
}

fn verdicts_and_cursor(ui: &mut Ui, session: &Session, cursor: Option<DVec3>, commands: &mut Vec<Command>) {
    ui.style_mut().wrap_mode = Some(TextWrapMode::Truncate);
    if session.viewer.preview.is_some() {
        let text = "Preview without a verdict or any kept shape. They follow when the drag ends.";
        ui.label(RichText::new(text).color(verdict_colour(ui, Verdict::Undecided)).size(VERDICT_SIZE));
    } else if let Some(picture) = &session.viewer.picture {
        let is_current = session.current().is_some();
        lab_verdicts(ui, picture, is_current);
        watched_verdict(ui, picture, is_current, commands);
    }
    if let Some(point) = cursor
        && let Some(picture) = &session.viewer.picture
        && ui.available_width() >= COORDINATES_WIDTH
    {
        coordinates(ui, picture, point);
    }
}

/// The two verdicts that the net lab compares.
fn lab_verdicts(ui: &mut Ui, picture: &Picture, is_current: bool) {
    let Some(facts) = picture.model.net_facts() else { return };
    // Beside another property they would be a distraction. A curve has no other property to watch.
    let watches_convexity = matches!(picture.look.watched(), Some(Property::Convex | Property::NetConvex));
    if !watches_convexity && picture.model.content().dimension() != 1 {
        return;
    }
    let [net_name, surface_name] = match picture.model.content().box_spline() {
        Some(spline) if spline.limit => ["Control net convex", "Box spline convex"],
        Some(_) => ["Control net convex", "Refined net convex"],
        None => ["Net convex", "Surface convex"],
    };
    let ridges = if facts.ridges > 0 { format!(" ({} failing)", facts.ridges) } else { String::new() };
    for (name, verdict, detail) in [(net_name, facts.net, ridges.as_str()), (surface_name, facts.surface, "")] {
        let text = if is_current {
            RichText::new(format!("{name}: {verdict}{detail}")).color(verdict_colour(ui, verdict))
        } else {
            RichText::new(format!("{name}: checking…")).weak()
        };
        ui.label(text.size(VERDICT_SIZE));
        ui.separator();
    }
}

fn watched_verdict(ui: &mut Ui, picture: &Picture, is_current: bool, commands: &mut Vec<Command>) {
    let dimension = picture.model.content().dimension();
    // A curve has no triangles to flag.
    if dimension == 1 {
        return;
    }
    let Some(report) = &picture.report else {
        ui.label(RichText::new("Nothing is watched").weak().size(VERDICT_SIZE));
        return;
    };
    let is_about_convexity = matches!(report.question.property, Property::Convex | Property::NetConvex);
    let lab_shows_it = picture.model.net_facts().is_some() && is_about_convexity;
    // In more than two dimensions the flags are only those of a slice, which adds nothing to the lab's verdicts.
    if dimension > 2 {
        if lab_shows_it {
            return;
        }
        ui.label("On the slice:");
    }
    let is_known = report.pending.is_empty() || report.verdict() == Verdict::Violated;
    if !lab_shows_it {
        let text = if !is_current {
            RichText::new(format!("Checking… (before: {})", verdict_text(report))).weak()
        } else if is_known {
            RichText::new(verdict_text(report)).color(verdict_colour(ui, report.verdict()))
        } else {
            RichText::new(verdict_text(report)).weak()
        };
        ui.label(text.size(VERDICT_SIZE));
    }
    // Beside the lab's verdict on the surface, a net's measurements would pass for the surface's.
    if !lab_shows_it || report.question.property == Property::Convex {
        severity(ui, report, is_current);
    }
    if is_current && is_known && report.verdict() != Verdict::Proven {
        flag_buttons(ui, picture, commands);
    }
}

/// The report's own line, unless that would count pending triangles as undecided.
fn verdict_text(report: &Report) -> String {
    let pending = report.pending.len();
    if pending == 0 {
        return report.to_string();
    }
    let title = report.question.title();
    let total = report.verdicts().len();
    match report.witnesses().len() {
        0 => format!("{title}: {pending} of {total} triangles pending…"),
        violated => format!("{title}: violated in {violated} of {total} triangles, {pending} pending…"),
    }
}

/// The failing share of the area and the worst value. They are faint while they may yet change.
fn severity(ui: &mut Ui, report: &Report, is_current: bool) {
    let Some(severity) = report.severity_text() else { return };
    let mut text = RichText::new(severity).size(VERDICT_SIZE);
    if !is_current || !report.pending.is_empty() {
        text = text.weak();
    }
    ui.scope(|ui| {
        ui.set_max_width((ui.available_width() - BUTTONS_WIDTH).max(0.0));
        ui.add(egui::Label::new(text).truncate());
    });
}

fn flag_buttons(ui: &mut Ui, picture: &Picture, commands: &mut Vec<Command>) {
    if ui.button("Next flag").on_hover_text("Frame the next flagged triangle and mark its witness.").clicked() {
        commands.push(Command::NextFlag);
    }
    let Some(question) = &picture.look.question else { return };
    let is_monotone = question.property == Property::Monotone;
    let can_mend = picture.model.fit().is_some() && (is_monotone || Keep::mending(question.property).is_some());
    let tip = if is_monotone {
        "Keep the surface increasing along the arrow, as a fair spline."
    } else if question.is_directed() {
        "Keep this shape along the arrow, as a fair spline."
    } else {
        "Keep this shape, changing the surface only as needed."
    };
    if can_mend && ui.button("Mend").on_hover_text(tip).clicked() {
        commands.push(Command::Mend);
    }
}

fn running_work(ui: &mut Ui, session: &mut Session) {
    let Some(progress) = session.progress() else { return };
    let (stage, done) = progress.current();
    if ui.button("Cancel").clicked() {
        session.cancel();
    }
    ui.add(egui::ProgressBar::new(done).desired_width(PROGRESS_WIDTH).text(stage));
}

fn coordinates(ui: &mut Ui, picture: &Picture, point: DVec3) {
    let span = picture.extent[1] - picture.extent[0];
    let dates = picture.model.content().dates();
    let [x, y, z] =
        [0, 1, 2].map(|axis| if dates[axis] { date::text(point[axis]) } else { tick_label(point[axis], span[axis]) });
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.label(format!("x {x}    y {y}    z {z}")));
}
