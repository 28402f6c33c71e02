//! The plots under the viewport.

mod convergence;
pub(super) mod curve;
mod draw;
mod refinement;
mod sliders;

use egui::Ui;
use glam::DVec2;

use super::commands::Command;
use super::session::Session;
use crate::core::base::choice::Choice;
use crate::core::verdict::{Property, Witness};
use crate::document::view::Plot as Tab;
use crate::model::convergence::Level;
use crate::scene::chart::{Chart, Stroke};
use crate::scene::charts;
use crate::scene::picture::Picture;
use crate::scene::theme::VIOLATED;

#[derive(Default)]
pub(super) struct Plots {
    refinement: refinement::Refinement,
    sliders: sliders::Sliders,
    convergence: convergence::Convergence,
    /// What is on show.
    pub charts: Vec<Chart>,
}

impl Plots {
    pub fn is_busy(&self) -> bool {
        self.sliders.cache.is_busy() || self.convergence.is_busy() || self.refinement.is_busy()
    }

    pub fn convergence_table(&self) -> &[Level] {
        self.convergence.latest().map_or(&[], Vec::as_slice)
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
        ui.take_available_space();
        let Some(picture) = session.picture.clone() else { return };
        let tabs = || Tab::ALL.iter().copied().filter(|tab| tab.applies_to(&picture.model));
        let mut shown = tabs().find(|&tab| tab == session.document.view.plot).or(tabs().next()).unwrap_or(Tab::Section);
        ui.add_space(3.0);
        ui.horizontal(|ui| {
            for tab in tabs() {
                ui.selectable_value(&mut shown, tab, format!("{tab:?}"));
            }
            ui.separator();
            self.charts = match shown {
                Tab::Section => {
                    ui.weak("Drag A and B in the view to move the cut.");
                    vec![section(session, &picture)]
                }
                Tab::Sliders => self.sliders.charts(ui, session),
                Tab::Refinement => refinement::charts(&mut self.refinement, ui, session),
                Tab::Convergence => convergence::charts(&mut self.convergence, ui, session, commands),
            };
        });
        session.document.view.plot = shown;
        if shown != Tab::Refinement {
            self.refinement.rest();
        }
        if shown != Tab::Sliders {
            self.sliders.cache.rest();
        }
        if shown != Tab::Convergence {
            self.convergence.rest();
        } else if !self.charts.is_empty() {
            let width = (ui.available_width() * 0.52).min(440.0);
            egui::Panel::right("table")
                .exact_size(width)
                .show(ui, |ui| convergence::table(ui, self.convergence_table()));
        }
        ui.columns(self.charts.len().max(1), |columns| {
            for (ui, chart) in columns.iter_mut().zip(&self.charts) {
                draw::plot(ui, chart).show(ui, |plot| draw::series(plot, chart, session.theme.line_scale()));
            }
        });
    }

    /// Lays the section line through a witness, along its direction if it has one.
    pub fn cut_through(session: &mut Session, witness: &Witness) {
        let Some(picture) =
            session.picture.as_ref().filter(|picture| witness.triangle < picture.report.verdicts().len())
        else {
            return;
        };
        let reach = picture.model.surface.mesh().triangle(witness.triangle_id()).longest_edge();
        let along = witness.direction.map_or(DVec2::X, DVec2::from) * reach;
        session.document.view.section = Some([witness.point() - along, witness.point() + along]);
        session.document.view.plot = Tab::Section;
    }
}

/// With the selected witnesses that lie on the line.
fn section(session: &Session, picture: &Picture) -> Chart {
    let [from, to] = picture.section_line(&session.document.view);
    let marks_negative = picture.report.question.property == Property::Positive;
    let mut chart =
        charts::section(&picture.model.surface, picture.ghost.as_ref(), [from, to], marks_negative, session.theme);
    let witnesses = session
        .selected_triangles()
        .take(12)
        .filter_map(|triangle| picture.on_surface(picture.report.witness(triangle)?.point()));
    let on_line = witnesses
        .filter(|point| (point.truncate() - from).perp_dot(to - from).abs() < 1e-6 * from.distance_squared(to));
    chart.add(
        "Witness",
        on_line.map(|point| [point.truncate().distance(from), point.z]).collect(),
        VIOLATED,
        Stroke::Dots,
    );
    chart
}
