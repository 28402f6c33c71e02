//! Outlines, holes, creases and mirrors.

use egui::{Button, Slider, Ui};
use glam::DVec3;

use crate::app::base::style::{Tip, form, heading, slider};
use crate::app::session::Session;
use crate::core::base::number::rounded;
use crate::core::mesh::SiteId;
use crate::core::mesh::domain::{Curve, Role};
use crate::core::scheme::fair::CREASE_WIDTH_SHARE;
use crate::document::Scattered;
use crate::document::drawing::CurveKind;
use crate::model::edit::Item;

/// The slider's ends as shares of the domain's size: from a knife's edge to a soft shoulder.
const CREASE_WIDTH_SHARES: [f64; 2] = [0.001, 0.1];
/// Enough for a width that is set by eye.
const WIDTH_DIGITS: usize = 3;

const KINDS: [(CurveKind, &str, &str); 3] = [
    (CurveKind::Outline, "Outline", "Draw a new outline in place of the old one. With a mirror, draw one half."),
    (CurveKind::Hole, "Hole", "Draw a hole inside the outline."),
    (CurveKind::Crease, "Crease", "Draw a line on the surface, across which it may bend sharply."),
];

pub(super) fn show(ui: &mut Ui, session: &mut Session) {
    heading(ui, "Curves and mirrors");
    ui.horizontal(|ui| drawing_buttons(ui, session));
    ui.horizontal(|ui| mirrors(ui, session));
    crease_width(ui, session);
}

fn drawing_buttons(ui: &mut Ui, session: &mut Session) {
    let has_outline = session.document.content.scattered().is_some_and(|data| data.domain.sketch.has(Role::Outline));
    for (kind, name, tip) in KINDS {
        let is_under_way = session.viewer.drawing.as_ref().is_some_and(|drawing| drawing.draft.kind == kind);
        let button = ui.add_enabled(has_outline || kind != CurveKind::Hole, Button::new(name).selected(is_under_way));
        if !button.tip(tip).on_disabled_hover_text("Draw an outline first.").clicked() {
            continue;
        }
        if is_under_way {
            session.viewer.cancel_drawing();
        } else {
            session.viewer.begin_drawing(kind);
        }
    }
}

fn mirrors(ui: &mut Ui, session: &mut Session) {
    let Some(picture) = &session.viewer.picture else { return };
    let Some(scattered) = session.document.content.scattered() else { return };
    let mut mirror = scattered.domain.sketch.mirror;
    let mut is_changed = false;
    for (axis, name, line) in [(0, "x", &mut mirror.x), (1, "y", &mut mirror.y)] {
        let place = line.unwrap_or_else(|| mirror_place(scattered, picture.extent, axis));
        let tip = format!("Mirror the side of the greater {name} in {name} = {place}. It replaces the other side.");
        let mut is_on = line.is_some();
        if ui.checkbox(&mut is_on, format!("Mirror {name}")).tip(tip).changed() {
            *line = if is_on { Some(place) } else { None };
            is_changed = true;
        }
    }
    if is_changed {
        session.set_mirror(mirror);
    }
}

/// A design that reaches the origin is mirrored there, and anything else in its middle.
fn mirror_place(scattered: &Scattered, [low, high]: [DVec3; 2], axis: usize) -> f64 {
    let reaches_origin = (low[axis]..=high[axis]).contains(&0.0);
    if scattered.is_design() && reaches_origin { 0.0 } else { low[axis].midpoint(high[axis]) }
}

/// Disabled while there is no crease.
pub(super) fn crease_width(ui: &mut Ui, session: &mut Session) {
    let Some(picture) = &session.viewer.picture else { return };
    let Some(scattered) = session.document.content.scattered_mut() else { return };
    let size = picture.model.surface().bounds().size().max_element();
    let was_sharp = picture.model.fit().is_some_and(|fit| fit.dataset.has_sharp_creases());
    let mut is_sharp = was_sharp && scattered.domain.sketch.crease_width.is_none();
    let mut width = scattered.domain.sketch.crease_width.unwrap_or(CREASE_WIDTH_SHARE * size);
    let [least, most] = CREASE_WIDTH_SHARES.map(|share| share * size);
    ui.add_enabled_ui(scattered.domain.sketch.has(Role::Crease), |ui| {
        let tip =
            "Each side of a crease is a surface of its own, as at a kerb or a wall. Otherwise the crease is rounded.";
        if ui.checkbox(&mut is_sharp, "Sharp creases").tip(tip).changed() {
            scattered.set_crease_width(if is_sharp { None } else { Some(width) });
        }
        form(ui, "crease width", |ui| {
            let widget = Slider::new(&mut width, least..=most).logarithmic(true);
            let widget = widget.custom_formatter(|width, _| rounded(width, WIDTH_DIGITS));
            let tip = "Rounds every crease over this width, or less where points or other creases are close.";
            if slider(ui, "Crease width", tip, widget).changed() {
                scattered.set_crease_width(Some(width));
            }
        });
    });
}

/// The curves that pass through all the selected points.
pub(in crate::app) fn selected(ui: &mut Ui, session: &mut Session) {
    let sites: Vec<SiteId> = session.viewer.selected_sites().collect();
    let Some(scattered) = session.document.content.scattered() else { return };
    if sites.is_empty() {
        return;
    }
    let scattered = scattered.clone();
    for (index, curve) in scattered.domain.sketch.curves.iter().enumerate() {
        if !sites.iter().all(|site| curve.points.contains(site)) {
            continue;
        }
        let name = match curve.role {
            Role::Crease => "crease",
            Role::Outline if scattered.is_hole(curve) => "hole",
            Role::Outline => "outline",
        };
        heading(ui, &format!("On the {name}"));
        if let Some(edited) = session.document.content.scattered_mut() {
            ui.horizontal(|ui| smoothness(ui, &mut edited.domain.sketch.curves[index], &sites));
        }
        let row = ui.horizontal_wrapped(|ui| {
            if ui.button("Select its points").clicked() {
                session.viewer.selection = curve.points.iter().copied().map(Item::Site).collect();
            }
            ui.button(format!("Delete {name}")).clicked()
        });
        if row.inner {
            session.remove_curve(index);
            return;
        }
    }
}

fn smoothness(ui: &mut Ui, curve: &mut Curve, sites: &[SiteId]) {
    ui.selectable_value(&mut curve.smooth, true, "Curved").tip("A spline through its points.");
    ui.selectable_value(&mut curve.smooth, false, "Straight").tip("Straight from point to point.");
    let mut is_corner = !curve.smooth || sites.iter().all(|site| curve.corners.contains(site));
    let checkbox = ui.add_enabled(curve.smooth, egui::Checkbox::new(&mut is_corner, "Corner"));
    if !checkbox.tip("Let the curve turn sharply at the selected points.").changed() {
        return;
    }
    if is_corner {
        curve.corners.extend(sites);
    } else {
        curve.corners.retain(|corner| !sites.contains(corner));
    }
}
