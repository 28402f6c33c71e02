//! What is painted flat over a view: labels, the key, the selection, witnesses and the section line. Sizes are in points.

use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, StrokeKind, Vec2, vec2};
use glam::{DVec2, DVec3};

use super::input::Hover;
use super::pane::Pane;
use super::region::Region;
use super::soft;
use crate::app::base::style::colour;
use crate::app::session::{Session, Viewer};
use crate::core::base::number::rounded;
use crate::core::mesh::{SiteId, TriangleId};
use crate::core::verdict::Witness;
use crate::document::view::{Layer, Panes};
use crate::model::edit::Item;
use crate::scene::picture::Sign;
use crate::scene::picture::style::{Mark, TEXT_SIZE};
use crate::scene::theme::{UNDECIDED, VIOLATED};

/// More things of one kind than this are not each outlined, to keep a frame short.
const MOST_MARKED: usize = 3_000;
/// The labels of more witnesses than this would cover one another.
const MOST_WITNESSES: usize = 12;

/// The width of ticks and of the selection box's border, which should not catch the eye.
const HAIRLINE: f32 = 1.0;
/// What is selected, or named by an error, has the thickest outline.
const SELECTED_WIDTH: f32 = 2.5;
/// The triangles that an edit would change have a thinner one.
const AFFECTED_WIDTH: f32 = 2.0;
/// What is only under the pointer has the thinnest.
const HOVERED_WIDTH: f32 = 1.5;
/// It is also fainter than the selection.
const HOVERED_OPACITY: f32 = 0.7;
/// The selection box barely tints what is in it.
const BOX_OPACITY: f32 = 0.12;
/// The ring around a point clears its dot.
const RING_RADIUS: f32 = 7.0;

/// The red of an alarm line is as thick as the selection's outline.
const ALARM_WIDTH: f32 = 2.5;
/// The white under it shows on both sides.
const ALARM_BACKING_WIDTH: f32 = 5.0;
/// The cross on a site that an error names reaches this far each way, past the site's dot.
const CROSS_REACH: f32 = 6.0;

/// A witness is larger than a site.
const WITNESS_RADIUS: f32 = 5.5;
/// Its white rim parts it from the fill, which has the same red.
const WITNESS_RIM: f32 = 2.0;
/// Its direction is a double arrow, long enough each way to read against the surface.
const ARROW_REACH: f64 = 45.0;
/// An arrowhead is this long: small beside the shaft.
const BARB_LENGTH: f32 = 8.0;
/// The barbs spread by this share of their length, about 30° each.
const BARB_SPREAD: f32 = 0.6;
/// Enough digits to say how badly the property fails.
const WITNESS_DIGITS: usize = 3;
/// The value is a little larger than the labels of the axes.
const WITNESS_TEXT_SIZE: f32 = 13.0;
/// The value stands below and to the right, clear of the dot.
const WITNESS_LABEL_OFFSET: Vec2 = vec2(14.0, 14.0);
/// Its backing has this margin, and corners rounded by as much.
const WITNESS_LABEL_PADDING: f32 = 3.0;
/// The backing is dark enough for white text on any surface.
const WITNESS_LABEL_ALPHA: u8 = 200;

/// Enough segments for the section line to follow the surface.
const SECTION_STEPS: u32 = 200;
/// The line is thinner than the selection's outline.
const SECTION_WIDTH: f32 = 1.6;
/// The disc at each end holds a letter.
const SECTION_END_RADIUS: f32 = 8.5;
/// The letter fits in the disc.
const SECTION_TEXT_SIZE: f32 = 12.0;

/// Later marks cover earlier ones.
pub(super) fn paint(painter: &Painter, pane: &Pane<'_>, session: &Session, hover: &Hover) {
    let highlight = colour(session.viewer.theme.selection());
    for mark in pane.picture.marks(&session.viewer.view, &pane.camera) {
        annotation(painter, pane, mark);
    }
    if let Some(item) = hover.item {
        affected_triangles(painter, pane, item, colour(session.viewer.theme.text()));
    }
    if let Some(drawn) = &hover.region {
        region(painter, drawn, highlight);
    }
    soft::paint(painter, pane, &session.viewer);
    if let Some(error) = &session.error {
        triangles_at_fault(painter, pane, error.triangles());
    }
    if pane.with_section {
        section(painter, pane, &session.viewer);
    }
    if let Some(item) = hover.item {
        outline(painter, pane, item, Stroke::new(HOVERED_WIDTH, highlight.gamma_multiply(HOVERED_OPACITY)));
    }
    for &item in session.viewer.selection.iter().take(MOST_MARKED) {
        outline(painter, pane, item, Stroke::new(SELECTED_WIDTH, highlight));
    }
    if let Some(error) = &session.error {
        sites_at_fault(painter, pane, error.sites());
    }
    let witnesses = session.viewer.selected_triangles().filter_map(|triangle| pane.picture.witness(triangle));
    for found in witnesses.take(MOST_WITNESSES) {
        witness(painter, pane, found);
    }
    key(painter, pane, &session.viewer);
}

/// Of two views side by side, only the first has the key.
fn key(painter: &Painter, pane: &Pane<'_>, viewer: &Viewer) {
    let view = &viewer.view;
    if !view.shows(Layer::ColourBar) || (pane.is_plan && view.panes == Panes::Both) {
        return;
    }
    let mut signs = pane.picture.signs(view);
    if viewer.selected_triangles().any(|triangle| pane.picture.witness(triangle).is_some()) {
        signs.push(Sign::Witness);
    }
    if pane.with_section {
        signs.push(Sign::Section);
    }
    signs.sort_unstable();
    for mark in pane.picture.key(&signs, pane.camera.size.x) {
        annotation(painter, pane, mark);
    }
}

fn annotation(painter: &Painter, pane: &Pane<'_>, mark: Mark) {
    let place = |at: DVec2| pane.rect.min + vec2(at.x as f32, at.y as f32);
    match mark {
        Mark::Line { ends, colour: ink } => {
            painter.line_segment(ends.map(place), Stroke::new(HAIRLINE, colour(ink)));
        }
        Mark::Stroke { ends, width, colour: ink } => {
            painter.line_segment(ends.map(place), Stroke::new(width as f32, colour(ink)));
            for end in ends {
                painter.circle_filled(place(end), width as f32 / 2.0, colour(ink));
            }
        }
        Mark::Box { corners: [low, high], colour: ink } => {
            painter.rect_filled(Rect::from_min_max(place(low), place(high)), 0.0, colour(ink));
        }
        Mark::Text { at, anchor, text, colour: ink } => {
            let galley = painter.layout_no_wrap(text, FontId::proportional(TEXT_SIZE), colour(ink));
            let top_left = place(at) - galley.size() * vec2(anchor.x as f32, anchor.y as f32);
            painter.galley(top_left, galley, colour(ink));
        }
    }
}

/// Outlines the triangles of a spline that an edit of `item` would change.
fn affected_triangles(painter: &Painter, pane: &Pane<'_>, item: Item, ink: Color32) {
    for border in pane.picture.outlines_changed_by(item).take(MOST_MARKED) {
        let points: Vec<Pos2> = border.into_iter().filter_map(pane.projector()).collect();
        polyline(painter, &points, Stroke::new(AFFECTED_WIDTH, ink));
    }
}

fn region(painter: &Painter, region: &Region, ink: Color32) {
    match region {
        Region::Box([from, to]) => {
            let fill = ink.gamma_multiply(BOX_OPACITY);
            painter.rect(Rect::from_two_pos(*from, *to), 0.0, fill, Stroke::new(HAIRLINE, ink), StrokeKind::Inside);
        }
        Region::Lasso(path) => {
            polyline(painter, path, Stroke::new(AFFECTED_WIDTH, ink));
            if let [first, .., last] = path[..] {
                painter.line_segment([last, first], Stroke::new(HAIRLINE, ink));
            }
        }
    }
}

/// Outlines the triangles that an error names.
fn triangles_at_fault(painter: &Painter, pane: &Pane<'_>, triangles: &[usize]) {
    let stroke = Stroke::new(SELECTED_WIDTH, colour(UNDECIDED));
    for &triangle in triangles.iter().take(MOST_MARKED) {
        outline(painter, pane, Item::Triangle(TriangleId::new(triangle)), stroke);
    }
}

/// Crosses out the sites that an error names.
fn sites_at_fault(painter: &Painter, pane: &Pane<'_>, sites: &[usize]) {
    for &site in sites.iter().take(MOST_MARKED) {
        for at in on_screen(pane, Item::Site(SiteId::new(site))) {
            for arm in [vec2(CROSS_REACH, CROSS_REACH), vec2(CROSS_REACH, -CROSS_REACH)] {
                alarm_line(painter, [at - arm, at + arm]);
            }
        }
    }
}

fn on_screen(pane: &Pane<'_>, item: Item) -> Vec<Pos2> {
    pane.picture.points_of(item).into_iter().filter_map(pane.projector()).collect()
}

fn outline(painter: &Painter, pane: &Pane<'_>, item: Item, stroke: Stroke) {
    if let Item::Site(site) = item {
        for point in pane.picture.model.site_images(site).into_iter().filter_map(pane.projector()) {
            painter.circle_stroke(point, RING_RADIUS, stroke);
        }
        return;
    }
    let points = on_screen(pane, item);
    if let [point] = points[..] {
        painter.circle_stroke(point, RING_RADIUS, stroke);
    } else {
        polyline(painter, &points, stroke);
    }
}

/// Segment by segment, since egui's joins spike where a projected curve doubles back.
fn polyline(painter: &Painter, points: &[Pos2], stroke: Stroke) {
    for pair in points.windows(2) {
        painter.line_segment([pair[0], pair[1]], stroke);
    }
}

/// Red on white, so that it shows on any colour.
fn alarm_line(painter: &Painter, ends: [Pos2; 2]) {
    painter.line_segment(ends, Stroke::new(ALARM_BACKING_WIDTH, Color32::WHITE));
    painter.line_segment(ends, Stroke::new(ALARM_WIDTH, colour(VIOLATED)));
}

/// A dot where the property fails, with its value and, if it has one, its direction.
fn witness(painter: &Painter, pane: &Pane<'_>, witness: &Witness) {
    let project = pane.projector();
    let Some(sample) = pane.picture.model.surface().sample(witness.point()) else { return };
    let point = witness.point().extend(sample.z);
    let Some(at) = project(point) else { return };

    if let Some(direction) = witness.direction.map(DVec2::from) {
        let tangent = direction.extend(sample.gradient.dot(direction));
        let length_in_scene = (tangent * pane.stage.scale).length();
        let arm = tangent * (ARROW_REACH * pane.camera.pixel_size() / length_in_scene);
        for tip in [point - arm, point + arm].into_iter().filter_map(&project) {
            arrow(painter, at, tip);
        }
    }
    painter.circle(at, WITNESS_RADIUS, colour(VIOLATED), Stroke::new(WITNESS_RIM, Color32::WHITE));

    let Some(property) = pane.picture.look.watched() else { return };
    let quantity = property.quantity();
    witness_label(painter, at, format!("{quantity} = {}", rounded(witness.value, WITNESS_DIGITS)));
}

fn arrow(painter: &Painter, tail: Pos2, tip: Pos2) {
    let back = (tail - tip).normalized() * BARB_LENGTH;
    let aside = back.rot90() * BARB_SPREAD;
    for end in [tail, tip + back + aside, tip + back - aside] {
        alarm_line(painter, [tip, end]);
    }
}

fn witness_label(painter: &Painter, witness: Pos2, text: String) {
    let galley = painter.layout_no_wrap(text, FontId::proportional(WITNESS_TEXT_SIZE), Color32::WHITE);
    let label = Rect::from_min_size(witness + WITNESS_LABEL_OFFSET, galley.size());
    let backing = Color32::from_black_alpha(WITNESS_LABEL_ALPHA);
    painter.rect_filled(label.expand(WITNESS_LABEL_PADDING), WITNESS_LABEL_PADDING, backing);
    painter.galley(label.min, galley, Color32::WHITE);
}

/// The section line on the surface, broken where it leaves the domain, and its two ends.
fn section(painter: &Painter, pane: &Pane<'_>, viewer: &Viewer) {
    let project = pane.projector();
    let [from, to] = pane.picture.section_line(&viewer.view);
    let ink = colour(viewer.theme.section());

    let on_surface = |step: u32| pane.picture.on_surface(from.lerp(to, f64::from(step) / f64::from(SECTION_STEPS)));
    let along: Vec<Option<DVec3>> = (0..=SECTION_STEPS).map(on_surface).collect();
    for run in along.split(Option::is_none) {
        let points: Vec<Pos2> = run.iter().flatten().copied().filter_map(&project).collect();
        polyline(painter, &points, Stroke::new(SECTION_WIDTH, ink));
    }

    let [r, g, b] = viewer.theme.background();
    for (end, name) in [(from, "A"), (to, "B")] {
        if let Some(at) = project(pane.draped(end)) {
            let font = FontId::proportional(SECTION_TEXT_SIZE);
            painter.circle_filled(at, SECTION_END_RADIUS, ink);
            painter.text(at, Align2::CENTER_CENTER, name, font, Color32::from_rgb(r, g, b));
        }
    }
}
