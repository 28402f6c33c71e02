//! Errors and notes, until they are dismissed. They lie over the foot of the view, so that they move nothing.

use egui::{Align2, Color32, Rect, RichText, Ui};

use crate::app::base::advice::{self, Notice};
use crate::app::base::style::{accent, verdict_colour};
use crate::app::commands::Command;
use crate::app::session::Session;
use crate::app::session::store::RecoveryCopy;
use crate::core::base::choice::Choice;
use crate::core::base::error::RefusedFit;
use crate::core::base::number::{Exact, rounded};
use crate::core::scheme::{Keep, Scheme};
use crate::core::verdict::Verdict;
use crate::io::Source;

/// Older notes are dropped, so that they do not crowd out the surface.
const MOST_NOTES: usize = 4;

/// How much of its colour a banner takes on. More would make the text hard to read.
const TINT: f32 = 0.2;

/// Enough to compare a misfit with a noise.
const MISFIT_DIGITS: usize = 3;

pub(in crate::app) fn show(
    ui: &Ui,
    view: Rect,
    session: &mut Session,
    orphans: &mut Vec<RecoveryCopy>,
    commands: &mut Vec<Command>,
) {
    if orphans.is_empty() && session.error.is_none() && session.notes.is_empty() {
        return;
    }
    let area = egui::Area::new(egui::Id::unique("notices")).pivot(Align2::LEFT_BOTTOM).fixed_pos(view.left_bottom());
    let shown = area.fade_in(false).show(ui, |ui| {
        ui.set_width(view.width());
        ui.spacing_mut().item_spacing.y = 0.0;
        banners(ui, session, orphans, commands);
    });
    // An area is placed by the size that it had in the frame before.
    if (shown.response.rect.bottom() - view.bottom()).abs() > 1.0 {
        ui.request_repaint();
    }
}

fn banners(ui: &mut Ui, session: &mut Session, orphans: &mut Vec<RecoveryCopy>, commands: &mut Vec<Command>) {
    let alarm = verdict_colour(ui, Verdict::Violated);
    let caution = verdict_colour(ui, Verdict::Undecided);
    offer_recovery(ui, orphans, caution, commands);

    // An offer answers its refusal, unless the refusal has a cure of its own.
    let has_offer: bool = session.worker.offer.as_ref().is_some_and(|offer| matches!(offer.found, Some(Ok(_))));
    let is_offer_alone: bool =
        has_offer && session.error.as_ref().is_some_and(|error| error.cure_by_moving().is_none());
    if !is_offer_alone {
        show_error(ui, session, alarm);
    }
    offer_nearest(ui, session, is_offer_alone, caution);

    session.notes.dedup();
    let excess = session.notes.len().saturating_sub(MOST_NOTES);
    session.notes.drain(..excess);
    let source: Option<&Source> = session.document.imported.as_ref();
    session.notes.retain(|note| !note_dismissed(ui, note, source, caution, commands));
}

/// A doubt about how the file was read comes with a way back to the choices.
fn note_dismissed(
    ui: &mut Ui,
    note: &Notice,
    source: Option<&Source>,
    colour: Color32,
    commands: &mut Vec<Command>,
) -> bool {
    if let Some(source) = source
        && note.names_a_doubt
    {
        let [dismiss, choose] = banner(ui, &note.text, colour, ["Dismiss", "Import again…"]);
        if choose {
            commands.push(Command::Preview(source.clone()));
        }
        return dismiss;
    }
    dismissed(ui, &note.text, if note.is_success { accent(ui) } else { colour })
}

/// Where moving the heights would cure the error, one click does so.
fn show_error(ui: &mut Ui, session: &mut Session, colour: Color32) {
    let Some(error) = &session.error else { return };
    let smooths = session.viewer.picture.as_ref().is_some_and(|picture| picture.model.misfit().is_some());
    let text: String = advice::explain_in_banner(error, smooths);
    let Some((refused, limit)) = error.cure_by_moving() else {
        if dismissed(ui, &text, colour) {
            session.error = None;
        }
        return;
    };
    let [dismiss, accept] = banner(ui, &text, colour, ["Dismiss", &format!("Fit within {}", Exact(limit))]);
    if accept {
        fit_again_within(session, refused, limit);
    }
    if dismiss || accept {
        session.error = None;
    }
}

fn offer_nearest(ui: &mut Ui, session: &mut Session, is_alone: bool, colour: Color32) {
    let Some(offer) = &session.worker.offer else { return };
    match &offer.found {
        None => {
            banner(ui, "Looking for the nearest surface…", colour, []);
        }
        Some(Err(error)) => {
            banner(ui, &format!("Smoothing does not help: {}", advice::explain(error)), colour, []);
        }
        Some(Ok(nearest)) => {
            let [rms, largest] = [nearest.misfit.rms, nearest.misfit.largest].map(|size| rounded(size, MISFIT_DIGITS));
            // The refusal's remedies and its own measure of the misfit would only compete with the offer.
            let refusal: String = advice::explain(&offer.refusal);
            let cause: &str = refusal.split(';').next().unwrap_or_default();
            let nearest = format!("nearest smooth surface misses the data by {rms} (RMS), and by {largest} at most");
            let text: String = if is_alone { format!("{cause}; the {nearest}") } else { format!("The {nearest}.") };
            let [dismiss, accept] = banner(ui, &text, colour, ["Dismiss", "Use the nearest surface"]);
            if accept {
                session.accept_nearest();
            } else if dismiss {
                session.error = None;
            }
        }
    }
}

/// A refused change is undone, so the shape and the scheme are chosen again too.
fn fit_again_within(session: &mut Session, refused: RefusedFit, limit: f64) {
    let Some(scattered) = session.document.content.scattered_mut() else { return };
    let Some(&keep) = Keep::ALL.iter().find(|keep| keep.name() == refused.keep) else { return };
    let options = &mut scattered.options;
    options.choose_scheme(Scheme::ALL.iter().copied().find(|scheme| Some(scheme.name()) == refused.scheme));
    options.choose_keep(keep);
    options.within = Some(limit);
    if let Some(property) = keep.property() {
        session.viewer.view.watch = Some(property);
    }
}

/// Offers one copy at a time.
fn offer_recovery(ui: &mut Ui, orphans: &mut Vec<RecoveryCopy>, colour: Color32, commands: &mut Vec<Command>) {
    let Some(orphan) = orphans.last() else { return };
    let text = format!("Unsaved work on {} was left when Drape last stopped.", orphan.name());
    let [discard, recover] = banner(ui, &text, colour, ["Discard", "Recover"]);
    if recover {
        commands.push(Command::Recover(orphan.path.clone()));
    } else if discard && let Some(orphan) = orphans.pop() {
        orphan.discard();
    }
}

/// Shows a banner, and returns whether its Dismiss button was clicked.
fn dismissed(ui: &mut Ui, text: &str, colour: Color32) -> bool {
    let [clicked] = banner(ui, text, colour, ["Dismiss"]);
    clicked
}

/// Returns, for each button, whether it was clicked.
fn banner<const N: usize>(ui: &mut Ui, text: &str, colour: Color32, buttons: [&str; N]) -> [bool; N] {
    let fill = ui.visuals().panel_fill.lerp_to_gamma(colour, TINT);
    let frame = egui::Frame::new().fill(fill).inner_margin(8.0);
    let shown = frame.show(ui, |ui| {
        let left = |ui: &mut Ui| ui.label(RichText::new(text).strong());
        let right = |ui: &mut Ui| buttons.map(|name| ui.button(name).clicked());
        let (_, clicked) = egui::Sides::new().shrink_left().wrap().show(ui, left, right);
        clicked
    });
    shown.inner
}
