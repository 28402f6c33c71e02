//! The plots under the viewport.

mod section;

use egui::Ui;
use egui_plot::{HLine, Legend, Line, LineStyle, Plot, Points, VLine};
use glam::DVec2;

use super::session::Session;
use super::style::colour;
use crate::core::verdict::Witness;
use crate::io::chart::{Chart, Stroke};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Tab {
    #[default]
    Section,
}

#[derive(Default)]
pub(super) struct Plots {
    tab: Tab,
}

impl Plots {
    pub fn shows_section(&self) -> bool {
        self.tab == Tab::Section
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        ui.take_available_space();
        let Some(picture) = session.picture.clone() else { return };
        ui.add_space(3.0);
        ui.horizontal(|ui| {
            ui.selectable_value(&mut self.tab, Tab::Section, "Section");
            ui.separator();
            ui.weak("Drag A and B in the view to move the cut.");
        });
        draw(ui, &section::chart(session, &picture));
    }

    /// Lays the section line through a witness, along its direction if it has one.
    pub fn cut_through(&mut self, session: &mut Session, witness: &Witness) {
        let Some(picture) = &session.picture else { return };
        let reach = picture.model.surface.mesh().triangle(witness.triangle).longest_edge();
        let along = witness.direction.map_or(DVec2::X, DVec2::from) * reach;
        session.document.view.section = Some([witness.point() - along, witness.point() + along]);
        self.tab = Tab::Section;
    }
}

/// A plot that always fits its data.
fn plot<'a>(ui: &Ui, chart: &Chart) -> Plot<'a> {
    let plot =
        Plot::new(&chart.x_label).x_axis_label(&chart.x_label).y_axis_label(&chart.y_label).y_axis_min_width(44.0);
    let plot = plot
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false);
    let named = chart.series.iter().filter(|series| !series.name.is_empty()).count();
    let plot =
        plot.set_margin_fraction(egui::vec2(0.01, 0.1)).grid_color(ui.visuals().text_color().gamma_multiply(0.25));
    if named > 1 { plot.legend(Legend::default().background_alpha(0.7)) } else { plot }
}

fn draw(ui: &mut Ui, chart: &Chart) {
    let rule = ui.visuals().weak_text_color();
    plot(ui, chart).show(ui, |plot| {
        chart.level.iter().for_each(|&y| plot.hline(HLine::new("", y).color(rule).width(1.0)));
        chart.upright.iter().for_each(|&x| plot.vline(VLine::new("", x).color(rule).width(1.5)));
        for series in &chart.series {
            for run in series.runs() {
                let line = Line::new(&series.name, run.to_vec()).color(colour(series.colour));
                match series.stroke {
                    Stroke::Solid => plot.line(line.width(2.0)),
                    Stroke::Dashed => plot.line(line.width(1.5).style(LineStyle::dashed_dense())),
                    Stroke::Dots => {
                        plot.points(Points::new(&series.name, run.to_vec()).color(colour(series.colour)).radius(4.0))
                    }
                }
            }
        }
    });
}
