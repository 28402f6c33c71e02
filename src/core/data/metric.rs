//! Chooses how many times distances along y count, from the data.
//!
//! The axes of a look-up table are in unrelated units, and its cells must be made about square. A long valley on a map
//! has the same lopsided box and must be left as it is. Only the heights can tell them apart, so each metric predicts
//! sites that were held out. Whole rows and columns are held out, because a single site is predicted well along the
//! short axis however wild the surface is between the columns.
//!
//! The trial can err, so what the coordinates suggest sets how clear it must be: see [`needed_ratio`].

use std::collections::HashSet;
use std::ops::RangeInclusive;

use glam::DVec2;

use super::gradient::{self, Estimator, MOST_SITES_FOR_KERNELS, Method, Stencil, hull_tangent};
use super::meshing::mesh_sites;
use super::sites::Site;
use crate::core::base::geometry::{Bounds, CENTROID, Tangent, lexicographic};
use crate::core::bezier::{SixSplit, Split};
use crate::core::mesh::domain::{Domain, balancing_scale};
use crate::core::mesh::triangulate::without_hairlines;
use crate::core::mesh::{Mesh, PerVertex, VertexId};

/// Estimators cope with cells up to this lopsided, and real scatter often is.
const LEAST_SCALE: f64 = 4.0;
/// The sites in the middle that are tried: enough to tell, in a few hundredths of a second.
const MOST_TRIED: usize = 400;
/// Every third row or column is held out in turn, so that each keeps its two neighbours.
const FOLDS: usize = 3;
/// Scattered sites are scaled only if that brings the error down to this share, which chance seldom does.
const SCATTER_GAIN: f64 = 0.8;
/// Scaling does not change a table's triangles and seldom harms it, so it is scaled unless its error grows this much.
const TABLE_LOSS: f64 = 1.5;
/// A box this lopsided is seldom a valley that happens to run along an axis, and its triangles would all be needles.
const LOPSIDED_SCALE: f64 = 32.0;
/// Its sites are scaled unless their error grows this much, since noise can hide what scaling gains.
const LOPSIDED_LOSS: f64 = 1.1;
/// A box this lopsided all but always holds unlike units, and no solver copes with it unscaled.
const EXTREME_SCALE: f64 = 256.0;
/// Its sites are scaled unless there are enough of them to show that their error grows this much.
const EXTREME_LOSS: f64 = 2.0;
/// Eastings and northings on a map lie this far from zero, in metres or feet, with any number of a zone put before them.
const MAP_COORDINATES: RangeInclusive<f64> = 1e4..=1e8;
/// No strip on a map runs straight along an axis for more than this many of its widths.
const LONGEST_STRIP: f64 = 1e4;
/// Both axes of a map have one unit, so a lopsided box that may be on one is scaled only if the error falls to this share.
/// Any other box is judged the same wherever it lies.
const MAP_GAIN: f64 = 0.5;
/// With fewer sites than this, holding some out says little about which metric is better.
pub(crate) const FEWEST_TO_CHOOSE_BY: usize = 30;
/// A table has at least this share of its cells filled.
const LEAST_FILLED: f64 = 0.5;
/// Counting stops at this many distinct coordinates, which scattered data reach at once.
const MOST_LINES: usize = 5_000;
/// Errors under this share of the heights are rounding, and favour neither metric.
const ROUNDING: f64 = 1e-12;

/// A power of two, or `None` to leave distances as they are.
pub(super) fn choose_y_scale(sites: &[Site]) -> Option<f64> {
    if sites.is_empty() {
        return None;
    }
    let bounds = Bounds::of(sites.iter().map(Site::position));
    let lines = table_lines(sites);
    let cell = bounds.size() / lines.map_or(DVec2::ONE, |lines| lines - 1.0);
    let scale = balancing_scale(Bounds { min: DVec2::ZERO, max: cell });
    if !cell.cmpgt(DVec2::ZERO).all() || (1.0 / LEAST_SCALE < scale && scale < LEAST_SCALE) {
        return None;
    }
    let Some(factor) = needed_ratio(bounds, sites.len(), lines.is_some(), scale) else { return Some(scale) };
    let tried = middle_sites(sites, bounds, scale);
    let is_large = sites.len() > MOST_SITES_FOR_KERNELS;
    let [plain, scaled] = [1.0, scale].map(|y_scale| held_out_error(&tried, y_scale, is_large));
    let rounding = ROUNDING * tried.iter().map(|site| site.unlifted().abs()).sum::<f64>();
    if scaled + rounding < factor * (plain + rounding) || (lines.is_some() && plain == scaled) {
        Some(scale)
    } else {
        None
    }
}

/// The ratio of the errors with and without `scale` under which it is taken. `None` if it is taken with no trial.
fn needed_ratio(bounds: Bounds, site_count: usize, is_table: bool, scale: f64) -> Option<f64> {
    let stretch = scale.max(scale.recip());
    let are_few = site_count < FEWEST_TO_CHOOSE_BY;
    if stretch >= LOPSIDED_SCALE && may_be_on_a_map(bounds) {
        Some(MAP_GAIN)
    } else if stretch >= EXTREME_SCALE {
        if are_few { None } else { Some(EXTREME_LOSS) }
    } else if is_table {
        Some(TABLE_LOSS)
    } else if stretch >= LOPSIDED_SCALE && !are_few {
        Some(LOPSIDED_LOSS)
    } else {
        Some(SCATTER_GAIN)
    }
}

/// Whether the box lies as a survey does: far from zero on both axes, and further than it is long.
fn may_be_on_a_map(bounds: Bounds) -> bool {
    let size = bounds.size();
    let distances = bounds.min.midpoint(bounds.max).abs();
    distances.to_array().iter().all(|distance| MAP_COORDINATES.contains(distance))
        && distances.min_element() > size.max_element()
        && size.max_element() <= LONGEST_STRIP * size.min_element()
}

/// The numbers of columns and of rows, if the sites are a table.
fn table_lines(sites: &[Site]) -> Option<DVec2> {
    let mut lines = [HashSet::new(), HashSet::new()];
    for site in sites {
        for (axis, seen) in lines.iter_mut().enumerate() {
            seen.insert((site.position()[axis] + 0.0).to_bits());
        }
        let cells = lines[0].len() * lines[1].len();
        if lines[0].len().max(lines[1].len()) > MOST_LINES || LEAST_FILLED * cells as f64 > sites.len() as f64 {
            return None;
        }
    }
    Some(DVec2::from(lines.map(|seen| seen.len() as f64)))
}

/// The sites nearest the middle when y is scaled, whatever their order.
fn middle_sites(sites: &[Site], bounds: Bounds, scale: f64) -> Vec<Site> {
    let middle = bounds.min.midpoint(bounds.max);
    let distance = |site: &Site| ((site.position() - middle) * DVec2::new(1.0, scale)).abs().max_element();
    let mut nearest = sites.to_vec();
    if nearest.len() > MOST_TRIED {
        nearest.select_nth_unstable_by(MOST_TRIED, |a, b| {
            distance(a).total_cmp(&distance(b)).then_with(|| lexicographic(a.position(), b.position()))
        });
        nearest.truncate(MOST_TRIED);
    }
    nearest.sort_by(|a, b| lexicographic(a.position(), b.position()));
    nearest
}

/// The sum of the absolute errors over all folds. Squares would let one sliver decide.
fn held_out_error(sites: &[Site], y_scale: f64, is_large: bool) -> f64 {
    let Some(whole) = Trained::on(sites, y_scale) else { return f64::INFINITY };
    let estimator = if is_large {
        Estimator { method: Method::LeastSquares, damping: 1.0, limited: true }
    } else {
        gradient::choose(&whole.mesh, &whole.heights, true)
    };
    let mut error = 0.0;
    for axis in 0..2 {
        let mut lines: Vec<f64> = sites.iter().map(|site| site.position()[axis]).collect();
        lines.sort_by(f64::total_cmp);
        lines.dedup();
        for fold in 0..FOLDS {
            let is_held_out = |site: &Site| {
                let line = lines.partition_point(|&line| line < site.position()[axis]);
                line % FOLDS == fold && line > 0 && line + 1 < lines.len()
            };
            let (held_out, kept): (Vec<Site>, Vec<Site>) = sites.iter().copied().partition(is_held_out);
            if let Some(trained) = Trained::on(&kept, y_scale) {
                error += trained.error(&held_out, estimator);
            }
        }
    }
    error
}

struct Trained {
    mesh: Mesh,
    heights: PerVertex<f64>,
}

impl Trained {
    /// `None` if the sites define no surface.
    fn on(sites: &[Site], y_scale: f64) -> Option<Self> {
        let meshed = mesh_sites(sites, &Domain::default(), y_scale, false).ok()?;
        let heights = meshed.site_of_vertex.iter().map(|&site| sites[site].unlifted()).collect();
        // An unscaled strip is lined with slivers. A fit cuts them, so they must not count against that metric.
        Some(Self { mesh: without_hairlines(meshed.mesh).with_hull_vertices(), heights })
    }

    fn error(&self, held_out: &[Site], estimator: Estimator) -> f64 {
        let mut stencil = Stencil::default();
        let mut tangent = |vertex: VertexId| Tangent {
            z: self.heights[vertex],
            gradient: estimator.gradient(&self.mesh, &self.heights, vertex, &mut stencil),
        };
        let mut tangents: PerVertex<Tangent> = VertexId::all(self.heights.len()).map(&mut tangent).collect();
        let hull_vertices = self.mesh.vertex_ids().skip(tangents.len());
        let on_hull: Vec<Tangent> =
            hull_vertices.map(|vertex| hull_tangent(&self.mesh, &tangents, vertex, &mut stencil)).collect();
        for tangent in on_hull {
            tangents.push(tangent);
        }
        let split = Split { centre: CENTROID, along: [0.5; 3] };
        let mut error = 0.0;
        for site in held_out {
            if let Some((triangle, at)) = self.mesh.locate(self.mesh.frame.to_mesh(site.position())) {
                let corners = self.mesh.corners(triangle).map(|vertex| tangents[vertex]);
                error +=
                    (SixSplit::new(self.mesh.triangle(triangle), split, corners).value(at) - site.unlifted()).abs();
            }
        }
        error
    }
}
