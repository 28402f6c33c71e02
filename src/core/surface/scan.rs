//! Fills a grid by scan-converting the surface's triangles, so that no node has to be located.
//!
//! A node that rounding puts just outside every triangle takes the height of the nearest point of one.

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::height_field::Surface;
use super::nodes::Nodes;
use super::snap::Snap;
use crate::core::base::error::Result;
use crate::core::base::geometry::{Bounds, Triangle, greater, lesser, next};
use crate::core::base::progress::Progress;
use crate::core::bezier::Patch;
use crate::core::mesh::{Mesh, TriangleId};

/// Rows that one thread fills at a time. Fixed, so that results do not depend on the number of threads.
const BAND_ROWS: usize = 32;

/// The height at each node, row by row, and NaN outside the domain. The nodes are in the user's coordinates.
pub(super) fn heights(surface: &Surface, nodes: Nodes, progress: &Progress) -> Result<Vec<f64>> {
    let frame = surface.mesh().frame;
    let nodes = Nodes { first: frame.to_mesh(nodes.first), last: frame.to_mesh(nodes.last), ..nodes };
    let [columns, rows] = nodes.counts;
    let triangles = triangles_by_band(surface.mesh(), &nodes);

    // Zeroed memory costs nothing until it is touched, which each thread then does for its own band.
    let mut values = vec![0.0; columns * rows];
    let bands = values.par_chunks_mut(columns * BAND_ROWS).zip(triangles).enumerate();
    bands.try_for_each(|(index, (values, triangles))| {
        let mut band = Band { nodes, reach: frame.tolerance, first_row: index * BAND_ROWS, values, found: Vec::new() };
        band.fill(surface, &triangles);
        progress.check()
    })?;
    Ok(values)
}

/// For each band, the triangles that come near its rows.
fn triangles_by_band(mesh: &Mesh, nodes: &Nodes) -> Vec<Vec<TriangleId>> {
    let mut bands = vec![Vec::new(); nodes.counts[1].div_ceil(BAND_ROWS)];
    for triangle in mesh.triangle_ids() {
        let rows = nodes.rows_near(&mesh.triangle(triangle), mesh.frame.tolerance);
        if rows.is_empty() {
            continue;
        }
        for band in &mut bands[rows.start / BAND_ROWS..=(rows.end - 1) / BAND_ROWS] {
            band.push(triangle);
        }
    }
    bands
}

/// Some whole rows of a grid, in the mesh's coordinates.
struct Band<'a> {
    nodes: Nodes,
    /// Nodes this close to a triangle count as on it, unless they are in another.
    reach: f64,
    first_row: usize,
    values: &'a mut [f64],
    /// The cells on one triangle, with their barycentric coordinates. Two short loops run faster than one long one.
    found: Vec<(usize, DVec3)>,
}

impl Band<'_> {
    fn fill(&mut self, surface: &Surface, triangles: &[TriangleId]) {
        self.values.fill(f64::NAN);
        for &triangle in triangles {
            self.find_cells(&surface.mesh().triangle(triangle));
            // On dense data most triangles hold no node, and need no patch.
            if !self.found.is_empty() {
                let patch = surface.patch(triangle);
                self.evaluate_found(&patch, surface.snap(triangle, &patch));
            }
        }
    }

    fn find_cells(&mut self, triangle: &Triangle) {
        self.found.clear();
        let nodes = self.nodes;
        let rows = nodes.rows_near(triangle, self.reach);
        let outline = Outline::new(triangle, self.reach);
        for row in rows.start.max(self.first_row)..rows.end.min(self.first_row + BAND_ROWS) {
            let y = nodes.coordinate(1, row);
            let first_cell = (row - self.first_row) * nodes.counts[0];
            for column in nodes.between(0, outline.span(y)) {
                let cell = first_cell + column;
                let point = DVec2::new(nodes.coordinate(0, column), y);
                let mut at = triangle.barycentric(point);
                let is_inside = at.cmpge(DVec3::ZERO).all();
                if !is_inside {
                    let (nearest, distance) = triangle.nearest(point);
                    let is_filled = !self.values[cell].is_nan();
                    if is_filled || distance > self.reach {
                        continue;
                    }
                    at = nearest;
                }
                self.found.push((cell, at));
            }
        }
    }

    fn evaluate_found(&mut self, patch: &Patch, snap: Snap) {
        if let Patch::Split(six) = patch {
            let heights = six.heights();
            for &(cell, at) in &self.found {
                self.values[cell] = snap.apply(heights.at(at));
            }
        } else {
            for &(cell, at) in &self.found {
                self.values[cell] = snap.apply(patch.value(at));
            }
        }
    }
}

/// A triangle's edges, moved outwards by a reach, as limits on x.
struct Outline {
    sides: [Side; 3],
    /// The least and greatest x at any y.
    extent: [f64; 2],
}

/// One edge of an outline. A margin is infinite where the edge sets no limit.
struct Side {
    start: DVec2,
    /// The change of x per unit of y.
    run: f64,
    left_margin: f64,
    right_margin: f64,
}

impl Outline {
    fn new(triangle: &Triangle, reach: f64) -> Self {
        let bounds = Bounds::of(triangle.0);
        let side = |edge: usize| Side::new(triangle.0[next(edge)], triangle.edge(edge), reach);
        Self { sides: [side(0), side(1), side(2)], extent: [bounds.min.x - reach, bounds.max.x + reach] }
    }

    /// A range of x that holds all points of the row at `y` that are within reach of the triangle.
    #[inline]
    fn span(&self, y: f64) -> [f64; 2] {
        let [mut low, mut high] = self.extent;
        for side in &self.sides {
            let x = side.start.x + (y - side.start.y) * side.run;
            low = greater(x - side.left_margin, low);
            high = lesser(x + side.right_margin, high);
        }
        [low, high]
    }
}

impl Side {
    #[inline]
    fn new(start: DVec2, along: DVec2, reach: f64) -> Self {
        let run = along.x / along.y;
        if !run.is_finite() {
            return Self { start, run: 0.0, left_margin: f64::INFINITY, right_margin: f64::INFINITY };
        }
        // The reach across the edge is at most reach·(1 + |run|) along x. One more reach is for rounding.
        let margin = reach * (2.0 + run.abs());
        // Going anticlockwise, the left side runs down.
        if along.y < 0.0 {
            Self { start, run, left_margin: margin, right_margin: f64::INFINITY }
        } else {
            Self { start, run, left_margin: f64::INFINITY, right_margin: margin }
        }
    }
}
