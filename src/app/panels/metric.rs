//! How many times distances along y count.

use egui::Ui;

use crate::app::base::advice::Notice;
use crate::app::base::style::{choice, field, form, number};
use crate::app::session::Session;
use crate::core::base::geometry::Bounds;
use crate::core::base::number::Exact;
use crate::core::mesh::domain::balancing_scale;
use crate::document::Scattered;
use crate::io::y_scale;

/// A drag of this many pixels about doubles the factor.
const PIXELS_PER_DOUBLING: f64 = 40.0;

#[derive(Clone, Copy, PartialEq)]
enum Metric {
    Automatic,
    AsGiven,
    Alike,
    Typed,
}

pub(super) fn show(ui: &mut Ui, session: &mut Session, bounds: Bounds) {
    form(ui, "metric", |ui| {
        list(ui, session, balancing_scale(bounds));
        factor(ui, session);
    });
}

fn list(ui: &mut Ui, session: &mut Session, alike: f64) {
    let Some(scattered) = session.document.content.scattered_mut() else { return };
    let mut metric = metric_of(scattered, alike);
    let mut entries = vec![
        (Metric::Automatic, "Automatic", "Scale y if that predicts the data better."),
        (Metric::AsGiven, "As given", "For x and y in the same unit, as on a map."),
        (Metric::Alike, "Alike", "As if x and y had about the same range."),
    ];
    if metric == Metric::Typed {
        entries.push((Metric::Typed, "Typed", "The factor below."));
    }
    let tip = "How distances are measured, in choosing triangles and slopes.";
    if !choice(ui, "Scale of y", tip, &mut metric, &entries) {
        return;
    }
    match metric {
        Metric::Automatic => session.recalibrate(|scattered, notes| {
            y_scale::leave_to_data(scattered, notes);
            Ok(())
        }),
        Metric::AsGiven => scattered.domain.y_scale = Some(1.0),
        Metric::Alike => scattered.domain.y_scale = Some(alike),
        Metric::Typed => {}
    }
}

fn metric_of(scattered: &Scattered, alike: f64) -> Metric {
    match scattered.domain.y_scale {
        // The data of an old document were never asked.
        None if scattered.calibration.is_some_and(|calibration| calibration.has_older_slopes()) => Metric::AsGiven,
        None => Metric::Automatic,
        Some(1.0) => Metric::AsGiven,
        Some(scale) if scale == alike => Metric::Alike,
        Some(_) => Metric::Typed,
    }
}

fn factor(ui: &mut Ui, session: &mut Session) {
    let Some(scattered) = session.document.content.scattered_mut() else { return };
    let chosen: Option<f64> = scattered.calibration.and_then(|calibration| calibration.y_scale);
    let in_force: f64 = scattered.domain.y_scale.or(chosen).unwrap_or(1.0);
    let mut factor = in_force;
    let widget =
        number(&mut factor, in_force / PIXELS_PER_DOUBLING).custom_formatter(|factor, _| Exact(factor).to_string());
    let tip = "Distances along y count this many times. It is rounded to a power of two.";
    let response = field(ui, "Factor", tip, |ui| ui.add(widget));
    if factor == in_force {
        return;
    }
    // A drag passes through many numbers, and none of them deserves a message.
    let is_typed = !response.dragged();
    let mut notes = Vec::new();
    match y_scale::power_of_two(factor, &mut notes) {
        Ok(scale) => scattered.domain.y_scale = Some(scale),
        Err(error) if is_typed => session.error = Some(error),
        Err(_) => {}
    }
    if is_typed {
        session.notes.extend(notes.into_iter().map(Notice::from));
    }
}
