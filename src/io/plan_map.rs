//! The plan view as an SVG map: contours, the outline, flagged triangles and sites. Lengths are in pixels.

use glam::DVec2;

use super::svg::{Colour, Panel, Svg, hex};
use crate::core::base::error::Result;
use crate::core::base::geometry::Bounds;
use crate::core::base::number::{round_steps, tick_label};
use crate::core::base::progress::Progress;
use crate::core::data::sites::Site;
use crate::core::mesh::{Mesh, TriangleId};
use crate::core::surface::Surface;
use crate::core::surface::flat_mesh::FlatMesh;
use crate::core::verdict::{Report, Verdict};
use crate::document::view::{Layer, View};
use crate::model::Model;
use crate::scene::chart::Chart;
use crate::scene::theme::{Theme, UNDECIDED, VIOLATED, sequential_palette};

/// More marks than this would hide the map and choke its viewers.
const MOST_MARKS: usize = 20_000;
/// The longer side of the map, which suits a screen or a printed page.
const MAP_SIZE: f64 = 760.0;
/// The map's top left corner leaves room for the title and the ticks' labels.
const MAP_CORNER: DVec2 = DVec2::new(80.0, 60.0);
/// The page is laid out for a map at least this wide and high, so that the title and the legend fit.
const LEAST_MAP_SIZE: f64 = 340.0;
/// What the page adds to the map, for labels, the legend and the verdict.
const PAGE_MARGINS: DVec2 = DVec2::new(250.0, 140.0);
/// The verdict stands this far under the map, below the title of x.
const VERDICT_DROP: f64 = 58.0;
/// The triangulation is a pale, thin background.
const TRIANGULATION_COLOUR: Colour = [190, 194, 202, 255];
const TRIANGULATION_WIDTH: f64 = 0.5;
/// Contours and the border are the subject, and are drawn heavier.
const CONTOUR_WIDTH: f64 = 1.3;
const BORDER_WIDTH: f64 = 1.2;
/// About as many contours as the legend has room for.
const CONTOUR_COUNT: usize = 18;
/// Contours are cut from a mesh within the range of z over this, so that they look smooth.
const RANGE_PER_TOLERANCE: f64 = 2000.0;
/// As a share of the surface's scale: smaller differences of height are rounding.
const LEAST_HEIGHT: f64 = 1e-9;
/// As a share of the range of z: rounding alone would draw a contour this near to the lowest height.
const LOWEST_CONTOUR: f64 = 1e-6;
/// The palette's later colours are too pale for a line on white.
const LAST_SHADE: f64 = 13.0;

pub(super) fn draw(model: &Model, view: &View, title: &str, progress: &Progress) -> Result<Svg> {
    let surface: &Surface = model.height_field()?;
    let mesh: &Mesh = surface.mesh();
    let shape: DVec2 = surface.bounds().size() * DVec2::new(1.0, surface.drawn_y_scale());
    let size: DVec2 = shape * MAP_SIZE / shape.max_element();
    let mut map = Map {
        svg: Svg::new(size.max(DVec2::splat(LEAST_MAP_SIZE)) + PAGE_MARGINS, title),
        panel: Panel { page: Bounds { min: MAP_CORNER, max: size + MAP_CORNER }, data: surface.bounds() },
        ink: Theme::default().text(),
    };
    let [x, y, _] = model.content().labels();
    let [x_is_date, y_is_date, _] = model.content().dates();
    map.svg.axes(map.panel, &Chart { dates: [x_is_date, y_is_date], ..Chart::new(&x, &y) });
    if view.shows(Layer::Triangulation) && surface.triangle_count() <= MOST_MARKS {
        let outlines: String = map.outlines(mesh, mesh.triangle_ids());
        map.svg.line(&outlines, TRIANGULATION_COLOUR, TRIANGULATION_WIDTH);
    }
    if view.shows(Layer::Flags)
        && let Some(question) = view.question()
    {
        map.flags(mesh, &surface.check_with(&question, progress)?);
    }
    let [low, high] = model.extent();
    let range: f64 = high.z - low.z;
    let least_height: f64 = LEAST_HEIGHT * surface.scale;
    let tolerance: f64 = (range / RANGE_PER_TOLERANCE).max(least_height).max(f64::MIN_POSITIVE);
    let flat_mesh: FlatMesh = surface.flat_mesh(tolerance, progress)?;
    if range > least_height {
        map.contours(&flat_mesh, low.z, high.z);
    }
    map.border(&flat_mesh);
    if view.shows(Layer::Points) && model.sites().len() <= MOST_MARKS {
        map.sites(model.sites());
    }
    Ok(map.svg)
}

struct Map {
    svg: Svg,
    panel: Panel,
    ink: Colour,
}

impl Map {
    /// Path data around each of the triangles.
    fn outlines(&self, mesh: &Mesh, triangles: impl Iterator<Item = TriangleId>) -> String {
        let mut path = String::new();
        for triangle in triangles {
            let corners: [DVec2; 3] = mesh.triangle(triangle).0.map(|corner| mesh.frame.to_user(corner));
            path += &self.panel.closed_path(corners);
        }
        path
    }

    /// Violated triangles are hatched and undecided ones dashed, so that they differ by more than hue.
    fn flags(&mut self, mesh: &Mesh, report: &Report) {
        let styles = [(Verdict::Violated, VIOLATED, "M0 6L6 0"), (Verdict::Undecided, UNDECIDED, "M2 3h2")];
        for (verdict, colour, mark) in styles {
            let colour: String = hex(colour);
            let tile = format!(r#"<path d="{mark}" stroke="{colour}" stroke-width="0.7"/>"#);
            self.svg.element(format_args!(
                r#"<pattern id="{verdict}" width="6" height="6" patternUnits="userSpaceOnUse">{tile}</pattern>"#
            ));
            let flagged = mesh.triangle_ids().filter(|&triangle| report.verdict_on(triangle) == verdict);
            let outlines: String = self.outlines(mesh, flagged);
            self.svg.element(format_args!(
                r#"<path d="{outlines}" fill="url(#{verdict})" stroke="{colour}" stroke-width="0.5"/>"#
            ));
        }
        let page: Bounds = self.panel.page;
        self.svg.text(DVec2::new(page.min.x, page.max.y + VERDICT_DROP), "start", &report.to_string());
    }

    /// Contours at round heights, with a legend that lists the highest first.
    fn contours(&mut self, flat_mesh: &FlatMesh, lowest: f64, highest: f64) {
        let range: f64 = highest - lowest;
        let mut heights: Vec<f64> = round_steps(lowest, highest, CONTOUR_COUNT);
        heights.retain(|&z| z - lowest > LOWEST_CONTOUR * range);
        for (row, &z) in heights.iter().rev().enumerate() {
            let shade = ((z - lowest) / range * LAST_SHADE) as usize;
            let [r, g, b] = sequential_palette()[shade];
            let colour: Colour = [r, g, b, u8::MAX];
            let label = format!("z = {}", tick_label(z, range));
            let path: String = flat_mesh.contour(z).into_iter().map(|run| self.panel.path(run)).collect();
            self.svg.element(format_args!("<g><title>{label}</title>"));
            self.svg.line(&path, colour, CONTOUR_WIDTH);
            self.svg.element(format_args!("</g>"));
            self.svg.legend_row(self.panel, row, colour, &label);
        }
    }

    fn border(&mut self, flat_mesh: &FlatMesh) {
        let mut path = String::new();
        for ends in flat_mesh.border() {
            path += &self.panel.path(ends.map(|end| flat_mesh.points[end as usize].truncate()));
        }
        self.svg.line(&path, self.ink, BORDER_WIDTH);
    }

    fn sites(&mut self, sites: &[Site]) {
        let ink: String = hex(self.ink);
        for site in sites {
            let DVec2 { x, y } = self.panel.place(site.position());
            self.svg.element(format_args!(r#"<circle cx="{x:.2}" cy="{y:.2}" r="1.8" fill="{ink}"/>"#));
        }
    }
}
