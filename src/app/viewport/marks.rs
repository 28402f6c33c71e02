//! What is painted flat over a view: labels, the selection, witnesses and the section line.

use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, vec2};
use glam::{DVec2, DVec3};

use super::input::Hover;
use super::pane::Pane;
use crate::app::session::Session;
use crate::app::style::colour;
use crate::core::base::number::rounded;
use crate::core::mesh::{SiteId, TriangleId};
use crate::core::verdict::Witness;
use crate::model::edit::Item;
use crate::scene::picture::annotate::{Mark, TEXT_SIZE};
use crate::scene::theme::{UNDECIDED, VIOLATED};

/// More selected things than this are not each outlined, to keep a frame short.
const MOST_MARKED: usize = 3_000;

pub(super) fn paint(painter: &Painter, pane: &Pane<'_>, session: &Session, hover: &Hover) {
    let (picture, highlight) = (pane.picture, colour(session.theme.selection()));
    picture.marks(&session.document.view, &pane.camera).into_iter().for_each(|mark| annotation(painter, pane, mark));
    if let Some(vertex) = hover.item.and_then(Item::vertex).filter(|_| picture.model.spline().is_some()) {
        // The triangles that an edit here would change.
        for (triangle, _) in picture.model.surface.mesh().star(vertex).take(MOST_MARKED) {
            outline(painter, pane, Item::Triangle(triangle), Stroke::new(2.0, colour(session.theme.text())));
        }
    }
    if let Some(rect) = hover.selection_box {
        painter.rect(rect, 0.0, highlight.gamma_multiply(0.12), Stroke::new(1.0, highlight), egui::StrokeKind::Inside);
    }
    for &triangle in session.error.iter().flat_map(|error| error.triangles()).take(MOST_MARKED) {
        outline(painter, pane, Item::Triangle(TriangleId::new(triangle)), Stroke::new(2.5, colour(UNDECIDED)));
    }
    if pane.with_section {
        section(painter, pane, session);
    }
    hover.item.iter().for_each(|&item| outline(painter, pane, item, Stroke::new(1.5, highlight.gamma_multiply(0.7))));
    session
        .selection
        .iter()
        .take(MOST_MARKED)
        .for_each(|&item| outline(painter, pane, item, Stroke::new(2.5, highlight)));
    for &site in session.error.iter().flat_map(|error| error.sites()).take(MOST_MARKED) {
        for at in picture.points_of(Item::Site(SiteId::new(site))).into_iter().filter_map(pane.projector()) {
            cross(painter, at);
        }
    }
    let witnesses = session.selected_triangles().filter_map(|triangle| picture.report.witness(triangle));
    witnesses.take(12).for_each(|found| witness(painter, pane, found));
}

fn annotation(painter: &Painter, pane: &Pane<'_>, mark: Mark) {
    let place = |at: DVec2| pane.rect.min + vec2(at.x as f32, at.y as f32);
    match mark {
        Mark::Line { ends, colour: ink } => drop(painter.line_segment(ends.map(place), Stroke::new(1.0, colour(ink)))),
        Mark::Box { corners: [low, high], colour: ink } => {
            _ = painter.rect_filled(Rect::from_min_max(place(low), place(high)), 0.0, colour(ink))
        }
        Mark::Text { at, anchor, text, colour: ink } => {
            let galley = painter.layout_no_wrap(text, FontId::proportional(TEXT_SIZE), colour(ink));
            painter.galley(place(at) - galley.size() * vec2(anchor.x as f32, anchor.y as f32), galley, colour(ink));
        }
    }
}

fn outline(painter: &Painter, pane: &Pane<'_>, item: Item, stroke: Stroke) {
    let points: Vec<Pos2> = pane.picture.points_of(item).into_iter().filter_map(pane.projector()).collect();
    match points[..] {
        [point] => drop(painter.circle_stroke(point, 7.0, stroke)),
        _ => polyline(painter, &points, stroke),
    }
}

/// Segment by segment: egui's joins spike where a projected curve doubles back.
fn polyline(painter: &Painter, points: &[Pos2], stroke: Stroke) {
    points.windows(2).for_each(|pair| _ = painter.line_segment([pair[0], pair[1]], stroke));
}

/// Red on white, so that it shows on any colour.
fn alarm_line(painter: &Painter, ends: [Pos2; 2]) {
    painter.line_segment(ends, Stroke::new(5.0, Color32::WHITE));
    painter.line_segment(ends, Stroke::new(2.5, colour(VIOLATED)));
}

fn cross(painter: &Painter, at: Pos2) {
    [vec2(6.0, 6.0), vec2(6.0, -6.0)].into_iter().for_each(|arm| alarm_line(painter, [at - arm, at + arm]));
}

fn witness(painter: &Painter, pane: &Pane<'_>, witness: &Witness) {
    let (project, surface) = (pane.projector(), &pane.picture.model.surface);
    let Some(sample) = surface.sample(witness.point()) else { return };
    let point = witness.point().extend(sample.z);
    let Some(at) = project(point) else { return };
    if let Some(direction) = witness.direction.map(DVec2::from) {
        let tangent = direction.extend(sample.gradient.dot(direction));
        let arm = tangent * (45.0 * pane.camera.pixel_size() / (tangent * pane.stage.scale).length());
        for tip in [point - arm, point + arm].into_iter().filter_map(&project) {
            let barb = (at - tip).normalized() * 8.0;
            [at, tip + barb + barb.rot90() * 0.6, tip + barb - barb.rot90() * 0.6]
                .into_iter()
                .for_each(|end| alarm_line(painter, [tip, end]));
        }
    }
    painter.circle(at, 5.5, colour(VIOLATED), Stroke::new(2.0, Color32::WHITE));
    let text = format!("{} = {}", pane.picture.report.question.property.quantity(), rounded(witness.value, 3));
    let galley = painter.layout_no_wrap(text, FontId::proportional(13.0), Color32::WHITE);
    let label = Rect::from_min_size(at + vec2(14.0, 14.0), galley.size());
    painter.rect_filled(label.expand(3.0), 3.0, Color32::from_black_alpha(200));
    painter.galley(label.min, galley, Color32::WHITE);
}

fn section(painter: &Painter, pane: &Pane<'_>, session: &Session) {
    const STEPS: u32 = 200;
    let ([from, to], ink) = (pane.picture.section_line(&session.document.view), colour(session.theme.section()));
    let along: Vec<Option<DVec3>> =
        (0..=STEPS).map(|step| pane.picture.on_surface(from.lerp(to, f64::from(step) / f64::from(STEPS)))).collect();
    for run in along.split(Option::is_none) {
        let points: Vec<Pos2> = run.iter().flatten().copied().filter_map(pane.projector()).collect();
        polyline(painter, &points, Stroke::new(1.6, ink));
    }
    let [r, g, b] = session.theme.background();
    for (end, name) in [(from, "A"), (to, "B")] {
        if let Some(at) = pane.projector()(pane.draped(end)) {
            painter.circle_filled(at, 8.5, ink);
            painter.text(at, Align2::CENTER_CENTER, name, FontId::proportional(12.0), Color32::from_rgb(r, g, b));
        }
    }
}
