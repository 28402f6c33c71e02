//! The plots under the viewport, and the plot that stands in for it when the document is a curve.

mod convergence;
mod curve;
mod draw;
mod refinement;
mod sliders;

use egui::{Label, RichText, Ui};
use glam::DVec2;

use crate::app::base::style::Tip;
use crate::app::base::task::Cached;
use crate::app::commands::Command;
use crate::app::session::{Session, Viewer};
use crate::core::base::choice::Choice;
use crate::core::base::progress::Progress;
use crate::core::scheme::fair::Trial;
use crate::core::verdict::Property;
use crate::document::Scattered;
use crate::document::view::Plot as Tab;
use crate::model::convergence::Level;
use crate::scene::chart::{Chart, Stroke};
use crate::scene::picture::Picture;
use crate::scene::theme::VIOLATED;
use crate::scene::{charts, smoothing_chart};
pub(super) use curve::Curve;

/// In points. In a narrower panel the convergence table and its chart take turns.
const WIDTH_FOR_BOTH: f32 = 800.0;

/// In points: in less than this, a plot's controls start a row of their own, so that they stay together.
const WIDTH_FOR_ONE_ROW: f32 = 450.0;

/// In points: a narrower chart would be all labels.
const LEAST_CHART_WIDTH: f32 = 175.0;

/// In points: all that the table's columns need.
const TABLE_WIDTH: f32 = 440.0;

#[derive(Default)]
pub(in crate::app) struct Plots {
    refinement: refinement::Refinement,
    sliders: sliders::Sliders,
    convergence: convergence::Convergence,
    trials: Trials,
    /// Whether the convergence table has its turn.
    prefers_table: bool,
    /// Which chart has its turn, where there is room for only one.
    chart_on_show: usize,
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
        let Some(picture) = session.viewer.picture.clone() else { return };
        let tabs: Vec<Tab> = Tab::ALL.iter().copied().filter(|tab| tab.applies_to(&picture.model)).collect();
        let mut shown = session.viewer.view.plot;
        if !tabs.contains(&shown) {
            shown = tabs.first().copied().unwrap_or(Tab::Section);
        }

        // A lesson on a projector keeps to its own plot.
        let offers_tabs = !session.viewer.theme.presenting || session.document.example.is_none();
        let is_narrow = ui.available_width() < WIDTH_FOR_BOTH;
        ui.add_space(3.0);
        ui.horizontal_wrapped(|ui| {
            if offers_tabs {
                for tab in tabs {
                    ui.selectable_value(&mut shown, tab, format!("{tab:?}"));
                }
                if ui.max_rect().width() < WIDTH_FOR_ONE_ROW {
                    ui.end_row();
                } else {
                    ui.separator();
                }
            }
            if shown == Tab::Convergence && is_narrow {
                ui.checkbox(&mut self.prefers_table, "Table").tip("Show the figures in place of the chart.");
            }
            self.charts = match shown {
                Tab::Section => section_charts(ui, &session.viewer, &picture),
                Tab::Smoothing => smoothing_charts(&mut self.trials, ui, &picture),
                Tab::Sliders => self.sliders.charts(ui, session),
                Tab::Refinement => refinement::charts(&mut self.refinement, ui, session),
                Tab::Convergence => convergence::charts(&mut self.convergence, ui, session, commands),
            };
        });
        session.viewer.view.plot = shown;
        self.rest_all_but(shown);

        if shown == Tab::Convergence && !self.charts.is_empty() {
            if !is_narrow {
                let panel = egui::Panel::right("table").exact_size(TABLE_WIDTH);
                panel.show(ui, |ui| convergence::table(ui, self.convergence_table()));
            } else if self.prefers_table {
                egui::ScrollArea::horizontal().show(ui, |ui| convergence::table(ui, self.convergence_table()));
                return;
            }
        }
        self.draw_charts(ui, session.viewer.theme.line_scale());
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

    /// Side by side where there is room, and otherwise one at a time.
    fn draw_charts(&mut self, ui: &mut Ui, line_scale: f32) {
        let mut charts: &[Chart] = &self.charts;
        if charts.len() > 1 && ui.available_width() < LEAST_CHART_WIDTH * charts.len() as f32 {
            let title = |chart: &Chart| format!("{} against {}", chart.y_label, chart.x_label);
            self.chart_on_show = self.chart_on_show.min(charts.len() - 1);
            let list = egui::ComboBox::from_id_salt("chart").width(ui.available_width()).truncate();
            list.show_index(ui, &mut self.chart_on_show, charts.len(), |place| title(&charts[place]));
            charts = &charts[self.chart_on_show..=self.chart_on_show];
        }
        ui.columns(charts.len().max(1), |columns| {
            for (column, chart) in columns.iter_mut().zip(charts) {
                draw::plot(column, chart).show(column, |plot| draw::series(plot, chart, line_scale));
            }
        });
    }
}

/// Only so many selected triangles are looked at, so that a large selection costs a frame nothing.
const MOST_WITNESSES: usize = 12;

/// How far from the line a witness may lie, as a share of the line's length. It allows only for rounding.
const ON_LINE_TOLERANCE: f64 = 1e-6;

/// The surface along the section line, with the selected witnesses that lie on it. Adds its hint to the tab row.
fn section_charts(ui: &mut Ui, viewer: &Viewer, picture: &Picture) -> Vec<Chart> {
    ui.add(Label::new(RichText::new("Drag A and B in the view to move the cut.").weak()).truncate());
    let line = picture.section_line(&viewer.view);
    let marks_negative = picture.look.watched() == Some(Property::Positive);
    let [.., z_name] = picture.model.content().labels();
    let mut chart =
        charts::section(picture.model.surface(), picture.ghost.as_ref(), line, &z_name, marks_negative, viewer.theme);
    chart.add("Witness", witnesses_on(line, viewer, picture), VIOLATED, Stroke::Dots);
    vec![charts::against_dates(chart, &picture.model, line)]
}

/// Each as its distance along the line and its height.
fn witnesses_on([from, to]: [DVec2; 2], viewer: &Viewer, picture: &Picture) -> Vec<[f64; 2]> {
    let mut marks = Vec::new();
    for triangle in viewer.selected_triangles().take(MOST_WITNESSES) {
        let Some(witness) = picture.witness(triangle) else { continue };
        let Some(point) = picture.on_surface(witness.point()) else { continue };
        let in_plan = point.truncate();
        let offset_times_length = (in_plan - from).perp_dot(to - from).abs();
        if offset_times_length < ON_LINE_TOLERANCE * from.distance_squared(to) {
            marks.push([in_plan.distance(from), point.z]);
        }
    }
    marks
}

/// The data alone, and the size of the mesh. Neither the slider nor a shape changes the trials.
type TrialInputs = (Scattered, usize);

type Trials = Cached<TrialInputs, Vec<Trial>>;

/// The cross-validated error against the smoothing, if that is up to date.
fn smoothing_charts(cache: &mut Trials, ui: &mut Ui, picture: &Picture) -> Vec<Chart> {
    let model = &picture.model;
    let Some(scattered) = model.content().scattered() else { return Vec::new() };
    let Some(chosen) = &scattered.tuning.smoothing else { return Vec::new() };
    let Some(fair) = model.fit().and_then(|fit| fit.fair()).cloned() else { return Vec::new() };
    let data = Scattered {
        sites: scattered.sites.clone(),
        domain: scattered.domain.clone(),
        calibration: scattered.calibration,
        ..Scattered::default()
    };
    let job = move |_: TrialInputs, progress: &Progress| fair.trials(progress);
    let Some(trials) = cache.show(ui, (data, chosen.vertices), Some(job)) else { return Vec::new() };
    vec![smoothing_chart::of(trials, model, picture.look.theme)]
}
