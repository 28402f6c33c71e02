//! The plan view as an SVG map: contours, the outline, flagged triangles and sites.

use glam::DVec2;

use super::svg::{Panel, Svg, hex};
use crate::core::base::error::Result;
use crate::core::base::geometry::Bounds;
use crate::core::base::number::{round_steps, tick_label};
use crate::core::base::progress::Progress;
use crate::core::mesh::TriangleId;
use crate::core::verdict::Verdict;
use crate::document::view::{Layer, View};
use crate::model::Model;
use crate::scene::chart::Chart;
use crate::scene::theme::{Theme, UNDECIDED, VIOLATED, sequential_palette};

/// More marks than this would hide the map and choke its viewers.
const MOST_MARKS: usize = 20_000;

pub(super) fn map(model: &Model, view: &View, title: &str, progress: &Progress) -> Result<Svg> {
    let (surface, [low, high]) = (model.height_field()?, model.extent());
    let (mesh, bounds, ink) = (surface.mesh(), surface.bounds(), Theme::default().text());
    let shape = mesh.frame.measured(bounds.size());
    let size = shape * 760.0 / shape.max_element();
    let panel =
        Panel { page: Bounds { min: DVec2::new(80.0, 60.0), max: size + DVec2::new(80.0, 60.0) }, data: bounds };
    let mut svg = Svg::new(size.max(DVec2::splat(340.0)) + DVec2::new(250.0, 140.0), title);
    svg.axes(panel, &Chart::new("x", "y"));
    let outline =
        |triangle: TriangleId| panel.path(mesh.triangle(triangle).0.map(|corner| mesh.frame.to_user(corner))) + "Z";
    if view.shows(Layer::Triangulation) && surface.triangle_count() <= MOST_MARKS {
        svg.line(&mesh.triangle_ids().map(outline).collect::<String>(), [190, 194, 202, 255], 0.5);
    }
    if view.shows(Layer::Flags) {
        let report = surface.check_with(&view.question(), progress)?;
        for (verdict, colour, mark) in
            [(Verdict::Violated, VIOLATED, "M0 6L6 0"), (Verdict::Undecided, UNDECIDED, "M2 3h2")]
        {
            let (colour, flagged) =
                (hex(colour), mesh.triangle_ids().filter(|&triangle| report.verdict_on(triangle) == verdict));
            svg.element(format_args!("<pattern id=\"{verdict}\" width=\"6\" height=\"6\" patternUnits=\"userSpaceOnUse\"><path d=\"{mark}\" stroke=\"{colour}\" stroke-width=\"0.7\"/></pattern>"));
            svg.element(format_args!(
                "<path d=\"{}\" fill=\"url(#{verdict})\" stroke=\"{colour}\" stroke-width=\"0.5\"/>",
                flagged.map(outline).collect::<String>()
            ));
        }
        svg.text(DVec2::new(panel.page.min.x, panel.page.max.y + 58.0), "start", &report.to_string());
    }
    let span = high.z - low.z;
    let facets = surface.flat_mesh((span / 2000.0).max(1e-9 * surface.scale).max(f64::MIN_POSITIVE), progress)?;
    // Rounding alone would draw a contour at the very lowest height.
    let levels: Vec<f64> = round_steps(low.z, high.z, 18)
        .into_iter()
        .filter(|&z| z - low.z > 1e-6 * span && span > 1e-9 * surface.scale)
        .collect();
    for (row, &z) in levels.iter().rev().enumerate() {
        let [r, g, b] = sequential_palette()[((z - low.z) / span * 13.0) as usize];
        svg.element(format_args!("<g><title>z = {}</title>", tick_label(z, span)));
        svg.line(&facets.contour(z).into_iter().map(|run| panel.path(run)).collect::<String>(), [r, g, b, 255], 1.3);
        svg.element(format_args!("</g>"));
        svg.key(panel.page, row, [r, g, b, 255], &format!("z = {}", tick_label(z, span)));
    }
    let border =
        facets.border().into_iter().map(|ends| panel.path(ends.map(|end| facets.points[end as usize].truncate())));
    svg.line(&border.collect::<String>(), ink, 1.2);
    for site in model.sites().iter().filter(|_| view.shows(Layer::Points) && model.sites().len() <= MOST_MARKS) {
        let at = panel.place(site.position());
        svg.element(format_args!("<circle cx=\"{:.2}\" cy=\"{:.2}\" r=\"1.8\" fill=\"{}\"/>", at.x, at.y, hex(ink)));
    }
    Ok(svg)
}
