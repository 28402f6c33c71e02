//! The panel under the viewport: a row of tabs, and the charts of the chosen one.

use egui::Ui;

use super::{convergence, draw, refinement, section, sliders};
use crate::app::commands::Command;
use crate::app::session::Session;
use crate::core::base::choice::Choice;
use crate::document::view::Plot as Tab;
use crate::model::convergence::Level;
use crate::scene::chart::Chart;

/// The most of the panel's width that the convergence table takes, so that its chart keeps about half.
const TABLE_SHARE: f32 = 0.52;

/// In points: all that the table's columns need.
const TABLE_WIDTH: f32 = 440.0;

#[derive(Default)]
pub(in crate::app) struct Plots {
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
        let tabs: Vec<Tab> = Tab::ALL.iter().copied().filter(|tab| tab.applies_to(&picture.model)).collect();
        let mut shown = session.document.view.plot;
        if !tabs.contains(&shown) {
            shown = tabs.first().copied().unwrap_or(Tab::Section);
        }

        ui.add_space(3.0);
        ui.horizontal(|ui| {
            for tab in tabs {
                ui.selectable_value(&mut shown, tab, format!("{tab:?}"));
            }
            ui.separator();
            self.charts = match shown {
                Tab::Section => section::charts(ui, session, &picture),
                Tab::Sliders => self.sliders.charts(ui, session),
                Tab::Refinement => refinement::charts(&mut self.refinement, ui, session),
                Tab::Convergence => convergence::charts(&mut self.convergence, ui, session, commands),
            };
        });
        session.document.view.plot = shown;
        self.rest_all_but(shown);

        if shown == Tab::Convergence && !self.charts.is_empty() {
            let width = (ui.available_width() * TABLE_SHARE).min(TABLE_WIDTH);
            let panel = egui::Panel::right("table").exact_size(width);
            panel.show(ui, |ui| convergence::table(ui, self.convergence_table()));
        }
        self.draw_charts(ui, session.theme.line_scale());
    }

    /// Stops the background work of the tabs that are out of sight.
    fn rest_all_but(&mut self, shown: Tab) {
        if shown != Tab::Refinement {
            self.refinement.rest();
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
