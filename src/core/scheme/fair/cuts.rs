//! Sharp creases. The mesh is cut along them, so that each side is a plate of its own.
//!
//! ```text
//!         sector 0         A vertex has one height, and one gradient for each sector between the cuts that meet there.
//!   ━━━━━━━━━V━━━━━━━━━    The ordinates on a cut edge are those of the straight segment, so its two sides meet.
//!         sector 1         Where the crease turns, that leaves a slight kink from V to the split points beside it.
//! ```
//!
//! A steep slope across a needle would leak into the plate around it, wherever the two share a gradient. So the needles
//! at a crease are cut out on all three sides, and lie flat.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec2;
use rstar::RTree;
use rstar::primitives::Line;

use crate::core::base::geometry::{Tangent, Triangle, next, previous};
use crate::core::bezier::{SixSplit, Split};
use crate::core::mesh::triangulate::HAIRLINE_DEPTH;
use crate::core::mesh::{Mesh, PerTriangle, PerVertex, TriangleId, VertexId};

/// A triangle is a needle if it is thinner than this share of its length. A height that is off by δ across one that is
/// just thicker moves the plate by about 5δ.
const NEEDLE_SHARE: f64 = 0.04;

/// How the creases cut one triangle that touches them.
#[derive(Clone, Copy, Default)]
pub(super) struct Cut {
    pub is_edge_cut: [bool; 3],
    /// The extra sector that each corner lies in. `None` is the first sector, which has the vertex's own gradient.
    pub sectors: [Option<usize>; 3],
}

impl Cut {
    pub fn is_flat(&self) -> bool {
        self.is_edge_cut == [true; 3]
    }

    /// A cut edge is split in the middle, since the two sides need not join smoothly there.
    pub fn split(&self, mut uncut: Split) -> Split {
        for edge in (0..3).filter(|&edge| self.is_edge_cut[edge]) {
            uncut.along[edge] = 0.5;
        }
        uncut
    }

    /// The quadratics with these tangent planes at the corners, but straight along the cut edges.
    pub fn patch(&self, triangle: Triangle, split: Split, tangents: [Tangent; 3]) -> SixSplit {
        if self.is_flat() {
            return SixSplit::flat(triangle, split.centre, tangents.map(|tangent| tangent.z));
        }
        let mut six = SixSplit::new(triangle, split, tangents);
        for edge in (0..3).filter(|&edge| self.is_edge_cut[edge]) {
            // Midpoints are rounded alike from either end, so both sides get the same numbers.
            let (from, to) = (tangents[next(edge)].z, tangents[previous(edge)].z);
            let middle = from.midpoint(to);
            six.ordinates[2 * edge][1..3].copy_from_slice(&[from.midpoint(middle), middle]);
            six.ordinates[2 * edge + 1][0..2].copy_from_slice(&[middle, middle.midpoint(to)]);
        }
        six
    }
}

/// Empty for a mesh with no sharp crease.
#[derive(Default)]
pub(super) struct Cuts {
    /// Every triangle with a corner on a cut.
    pub triangles: BTreeMap<TriangleId, Cut>,
    /// The vertex of each extra sector.
    pub extra_sectors: Vec<VertexId>,
    /// The plate that each triangle belongs to, from 0. A flat one belongs to none.
    pub plates: PerTriangle<Option<usize>>,
    pub plate_count: usize,
}

/// The two ends of an edge, the lesser first.
type Ends = [VertexId; 2];

fn ends_of(mesh: &Mesh, triangle: TriangleId, edge: usize) -> Ends {
    let corners = mesh.corners(triangle);
    let (from, to) = (corners[next(edge)], corners[previous(edge)]);
    [from.min(to), from.max(to)]
}

impl Cuts {
    /// The `lines` are the stretches of the creases, in the space in which distances are measured.
    pub fn new(mesh: &Mesh, lines: &[[DVec2; 2]]) -> Self {
        let mut edges: BTreeSet<Ends> = edges_on(mesh, lines);
        for needle in needles_at(mesh, &edges) {
            edges.extend((0..3).map(|edge| ends_of(mesh, needle, edge)));
        }

        let mut cuts = Self::default();
        let vertices: BTreeSet<VertexId> = edges.iter().flatten().copied().collect();
        for &vertex in &vertices {
            for (triangle, _) in mesh.star(vertex) {
                let is_edge_cut = [0, 1, 2].map(|edge| edges.contains(&ends_of(mesh, triangle, edge)));
                cuts.triangles.insert(triangle, Cut { is_edge_cut, ..Cut::default() });
            }
        }
        for vertex in vertices {
            for sector in cuts.sectors_at(mesh, vertex).into_iter().skip(1) {
                for (triangle, corner) in sector {
                    cuts.triangles.entry(triangle).or_default().sectors[corner] = Some(cuts.extra_sectors.len());
                }
                cuts.extra_sectors.push(vertex);
            }
        }
        cuts.number_plates(mesh);
        cuts
    }

    /// A plate is all that can be reached without crossing a cut.
    fn number_plates(&mut self, mesh: &Mesh) {
        self.plates = PerTriangle::filled(None, mesh.triangles.len());
        for first in mesh.triangle_ids() {
            if self.plates[first].is_some() || self.triangles.get(&first).is_some_and(Cut::is_flat) {
                continue;
            }
            let mut waiting = vec![first];
            while let Some(triangle) = waiting.pop() {
                if self.plates[triangle].replace(self.plate_count).is_some() {
                    continue;
                }
                let cut = self.triangles.get(&triangle).copied().unwrap_or_default();
                for edge in (0..3).filter(|&edge| !cut.is_edge_cut[edge]) {
                    waiting.extend(mesh.beyond(triangle, edge).map(|(neighbour, _)| neighbour));
                }
            }
            self.plate_count += 1;
        }
    }

    /// The corners at a vertex, in groups that no cut divides. Flat triangles need no gradient, and are in none.
    fn sectors_at(&self, mesh: &Mesh, vertex: VertexId) -> Vec<Vec<(TriangleId, usize)>> {
        let mut left: BTreeMap<TriangleId, usize> =
            mesh.star(vertex).filter(|(triangle, _)| !self.triangles[triangle].is_flat()).collect();
        let mut sectors = Vec::new();
        while let Some(first) = left.pop_first() {
            let mut sector = Vec::new();
            let mut waiting = vec![first];
            while let Some((triangle, corner)) = waiting.pop() {
                sector.push((triangle, corner));
                for edge in [next(corner), previous(corner)] {
                    if !self.triangles[&triangle].is_edge_cut[edge]
                        && let Some((neighbour, _)) = mesh.beyond(triangle, edge)
                    {
                        waiting.extend(left.remove_entry(&neighbour));
                    }
                }
            }
            sectors.push(sector);
        }
        sectors
    }
}

/// The edges that lie on the lines. A site on a line divides it, so they need not be the lines themselves.
fn edges_on(mesh: &Mesh, lines: &[[DVec2; 2]]) -> BTreeSet<Ends> {
    let lines = RTree::bulk_load(lines.iter().map(|&[from, to]| Line::new(from.to_array(), to.to_array())).collect());
    let hairline = HAIRLINE_DEPTH * mesh.frame.measured(mesh.bounds().size()).max_element();
    let is_on_a_line = |point: DVec2| {
        lines.locate_within_distance(mesh.frame.measured(point).to_array(), hairline * hairline).next().is_some()
    };
    let is_vertex_on: PerVertex<bool> = mesh.points.iter().map(|&point| is_on_a_line(point)).collect();

    let mut edges = BTreeSet::new();
    for (triangle, edge) in mesh.edges() {
        let [from, to] = ends_of(mesh, triangle, edge);
        if is_vertex_on[from] && is_vertex_on[to] && is_on_a_line(mesh.points[from].midpoint(mesh.points[to])) {
            edges.insert([from, to]);
        }
    }
    edges
}

/// The needles that lie along a crease, or touch its free end or a very short edge of it.
/// Those that only stand on the edges of a densely sampled crease are part of the plate.
fn needles_at(mesh: &Mesh, crease_edges: &BTreeSet<Ends>) -> BTreeSet<TriangleId> {
    let length = |[from, to]: Ends| mesh.frame.measured(mesh.points[to] - mesh.points[from]).length();
    let mut lengths_at: BTreeMap<VertexId, Vec<f64>> = BTreeMap::new();
    for &ends in crease_edges {
        for vertex in ends {
            lengths_at.entry(vertex).or_default().push(length(ends));
        }
    }

    let mut needles = BTreeSet::new();
    for (&vertex, lengths) in &lengths_at {
        let is_free_end = lengths.len() == 1 && !mesh.is_on_border(vertex);
        let longest = lengths.iter().copied().fold(0.0, f64::max);
        let has_very_short_edge = lengths.iter().any(|&length| length < NEEDLE_SHARE * longest);
        for (triangle, _) in mesh.star(vertex) {
            let shape = mesh.measured(triangle);
            let is_needle = shape.thickness() < NEEDLE_SHARE * shape.longest_edge();
            let lies_along = |edge: usize| {
                crease_edges.contains(&ends_of(mesh, triangle, edge))
                    && shape.double_area() < NEEDLE_SHARE * shape.edge(edge).length_squared()
            };
            if is_needle && (is_free_end || has_very_short_edge || (0..3).any(lies_along)) {
                needles.insert(triangle);
            }
        }
    }
    needles
}
