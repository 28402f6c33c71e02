//! The panel under the viewport: a row of tabs, and the charts of the chosen one.

use egui::Ui;

use super::{convergence, draw, refinement, section, sliders, smoothing};
use crate::app::commands::Command;
use crate::app::session::Session;
use crate::core::base::choice::Choice;
use crate::document::view::Plot as Tab;
use crate::model::convergence::Level;
use crate::scene::chart::Chart;

/// In points. In a narrower panel the convergence table and its chart take turns.
const WIDTH_FOR_BOTH: f32 = 800.0;

/// In points: all that the table's columns need.
const TABLE_WIDTH: f32 = 440.0;

#[derive(Default)]
pub(in crate::app) struct Plots {
    refinement: refinement::Refinement,
    sliders: sliders::Sliders,
    convergence: convergence::Convergence,
    trials: smoothing::Trials,
    /// Whether the convergence table has its turn.
    prefers_table: bool,
    /// What is on show.
    pub charts: Vec<Chart>,
}

impl Plots {
    pub fn is_busy(&self) -> bool {
        self.sliders.cache.is_busy() || self.convergence.is_busy() || self.refinement.is_busy() || self.trials.is_busy()
    }

    pub fn convergence_table(&self) -> &[Level] {
        self.convergence.latest().map_or(&[], Vec::as_slice)
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, commands: &mut Vec<Command>) {
        ui.take_available_space();
        let Some(picture) = session.picture.clone() else { return };
        let tabs: Vec<Tab> = Tab::ALL.iter().copied().filter(|tab| tab.applies_to(&picture.model)).collect();
        let mut shown = session.document.view.plot;
        if !tabs.contains(&shown) {
            shown = tabs.first().copied().unwrap_or(Tab::Section);
        }

        // A lesson on a projector keeps to its own plot.
        let offers_tabs = !session.theme.presenting || session.example.is_none();
        let is_narrow = ui.available_width() < WIDTH_FOR_BOTH;
        ui.add_space(3.0);
        ui.horizontal_wrapped(|ui| {
            if offers_tabs {
                for tab in tabs {
                    ui.selectable_value(&mut shown, tab, format!("{tab:?}"));
                }
                ui.separator();
            }
            if shown == Tab::Convergence && is_narrow {
                ui.checkbox(&mut self.prefers_table, "Table").on_hover_text("Show the figures in place of the chart.");
            }
            self.charts = match shown {
                Tab::Section => section::charts(ui, session, &picture),
                Tab::Smoothing => smoothing::charts(&mut self.trials, ui, &picture),
                Tab::Sliders => self.sliders.charts(ui, session),
                Tab::Refinement => refinement::charts(&mut self.refinement, ui, session),
                Tab::Convergence => convergence::charts(&mut self.convergence, ui, session, commands),
            };
        });
        session.document.view.plot = shown;
        self.rest_all_but(shown);

        if shown == Tab::Convergence && !self.charts.is_empty() {
            if !is_narrow {
                let panel = egui::Panel::right("table").exact_size(TABLE_WIDTH);
                panel.show(ui, |ui| convergence::table(ui, self.convergence_table()));
            } else if self.prefers_table {
                convergence::table(ui, self.convergence_table());
                return;
            }
        }
        self.draw_charts(ui, session.theme.line_scale());
    }

    /// Stops the background work of the tabs that are out of sight.
    fn rest_all_but(&mut self, shown: Tab) {
        if shown != Tab::Refinement {
            self.refinement.rest();
        }
        if shown != Tab::Smoothing {
            self.trials.rest();
        }
        if shown != Tab::Sliders {
            self.sliders.cache.rest();
        }
        if shown != Tab::Convergence {
            self.convergence.rest();
        }
    }

    fn draw_charts(&self, ui: &mut Ui, line_scale: f32) {
        ui.columns(self.charts.len().max(1), |columns| {
            for (column, chart) in columns.iter_mut().zip(&self.charts) {
                draw::plot(column, chart).show(column, |plot| draw::series(plot, chart, line_scale));
            }
        });
    }
}
