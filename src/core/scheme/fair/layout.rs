//! The mesh of a fair spline, with what is pinned, cut, hinged and mirrored on it.

use std::sync::Arc;

use glam::DVec2;

use super::cuts::Cuts;
use super::graph::Graph;
use super::heights::{Height, Heights, Meeting};
use super::hinge::Hinges;
use crate::core::base::error::Result;
use crate::core::bezier::Split;
use crate::core::data::sites::Site;
use crate::core::data::track::Track;
use crate::core::mesh::domain::Mirror;
use crate::core::mesh::{Mesh, PerVertex, TriangleId, VertexId};
use crate::core::scheme::powell_sabin::incentre_split;

pub(super) struct Layout {
    pub mesh: Arc<Mesh>,
    pub pins: Vec<(VertexId, Height)>,
    /// The rounded creases.
    pub hinges: Hinges,
    /// The sharp ones.
    pub cuts: Cuts,
    /// The triangles come in runs, of one triangle and its images under each of these.
    pub flips: Vec<DVec2>,
    /// For each vertex, the one that it is a mirror image of. Empty with no mirror.
    pub images: PerVertex<Image>,
    pub tracks: Vec<Track>,
    pub meetings: Vec<Meeting>,
    /// For the mesh of a table, how each of its triangles is split.
    pub table_split: Option<Split>,
}

#[derive(Clone, Copy)]
pub(super) struct Image {
    pub source: VertexId,
    /// What the source's gradient is multiplied by. It is zero across a mirror that the vertex lies on.
    pub flip: DVec2,
}

impl Layout {
    pub fn of_table(mesh: Arc<Mesh>, pins: Vec<(VertexId, Height)>, split: Split) -> Self {
        Self {
            mesh,
            pins,
            hinges: Hinges::default(),
            cuts: Cuts::default(),
            flips: Mirror::default().flips(),
            images: PerVertex::default(),
            tracks: Vec::new(),
            meetings: Vec::new(),
            table_split: Some(split),
        }
    }

    pub fn split(&self, triangle: TriangleId) -> Split {
        let uncut = self.table_split.unwrap_or_else(|| incentre_split(&self.mesh, triangle));
        self.cuts.triangles.get(&triangle).map_or(uncut, |cut| cut.split(uncut))
    }

    /// The sides of the table's cell that holds a triangle, as distances are measured.
    pub fn cell_size(&self, triangle: TriangleId) -> Option<DVec2> {
        self.table_split?;
        let [corner, _, centre] = self.mesh.measured(triangle).0;
        Some(2.0 * (centre - corner).abs())
    }

    /// The heights that the pins stand for, unless curves meet at different ones. `range` is that of all heights.
    pub fn heights<'a>(&self, sites: &'a [Site], range: f64) -> Result<Heights<'a>> {
        let heights = Heights::new(&self.tracks, sites);
        heights.refuse_mismatches(&self.meetings, range, self.mesh.bounds().size().max_element())?;
        Ok(heights)
    }
}

/// A mesh without its unused vertices, and with its mirror images.
pub(super) struct Unfolded {
    pub mesh: Mesh,
    pub pins: Vec<(VertexId, Height)>,
    pub images: PerVertex<Image>,
}

/// The first vertices of `kept` are those of the graph. `mirror` is in the mesh's coordinates.
pub(super) fn unfolded(kept: &Mesh, graph: &Graph, mirror: Mirror) -> Unfolded {
    let flips = mirror.flips();
    let mut points: PerVertex<DVec2> = PerVertex::default();
    let mut images: PerVertex<Image> = PerVertex::default();
    let mut pins = Vec::new();
    let mut renumbered: PerVertex<Vec<VertexId>> = PerVertex::filled(Vec::new(), kept.points.len());
    for vertex in kept.used_vertices() {
        let point = kept.points[vertex];
        let source = VertexId::new(points.len());
        let off_mirror = DVec2::from([0, 1].map(|axis| f64::from(mirror.line(axis) != Some(point[axis]))));
        for &flip in &flips {
            let image = mirror.image(point, flip);
            let known = renumbered[vertex].iter().copied().find(|&known| points[known] == image);
            let own = known.unwrap_or(VertexId::new(points.len()));
            renumbered[vertex].push(own);
            if known.is_none() {
                points.push(image);
                images.push(Image { source, flip: flip * off_mirror });
                pins.extend(graph.heights.get(vertex).copied().flatten().map(|height| (own, height)));
            }
        }
    }

    let mut triangles = Vec::new();
    for corners in kept.triangles.iter() {
        for (number, flip) in flips.iter().enumerate() {
            let [a, b, c] = corners.map(|vertex| renumbered[vertex][number]);
            triangles.push(if flip.x == flip.y { [a, b, c] } else { [a, c, b] });
        }
    }
    if !mirror.is_on() {
        images.clear();
    }
    Unfolded { mesh: Mesh::new(kept.frame, points, triangles.into()), pins, images }
}
