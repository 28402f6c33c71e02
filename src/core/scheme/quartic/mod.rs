//! The C¹ quartic (Hussain, Majid and Hussain, "Convexity-preserving Bernstein-Bézier quartic scheme").
//!
//! ```text
//!             z                z   a data value
//!           g   g              g   from the vertex's gradient
//!         m   i   m            m   the middle of an edge, shared with the neighbour
//!       g   i   i   g          i   inner, the triangle's own
//!     z   g   m   g   z
//! ```
//!
//! Two conditions on each inner edge tie the m and i together into one underdetermined system. Of its solutions we take
//! the nearest to a cubic that reproduces quadratics. The paper's own C¹ equations are garbled; these are the standard ones.

mod corner_bound;
mod joins;
pub(super) mod programme;

use std::sync::Arc;

use rayon::prelude::*;

use super::cubic;
use crate::core::base::error::{Error, ErrorKind, Remedy, Result};
use crate::core::base::geometry::{Tangent, next, previous};
use crate::core::base::limits;
use crate::core::bezier::{Form, Net, Pull, indices, seen_from};
use crate::core::mesh::{Mesh, PerTriangle, PerVertex, TriangleId, VertexId};
use crate::core::surface::stored::StoredPieces;
pub(super) use corner_bound::{bounded, safe_gamma};
use joins::Joins;

/// A multiple of an unknown.
pub(super) type Term = (usize, f64);

/// What depends only on the mesh: the numbering of the unknowns, and the factorised C¹ conditions.
///
/// The unknowns are the inner ordinates, then the edge middles, then each vertex's gradient.
pub(crate) struct System {
    pub mesh: Arc<Mesh>,
    /// For each triangle, the unknown in the middle of each edge.
    middles: PerTriangle<[u32; 3]>,
    first_gradient: usize,
    joins: Joins,
}

/// A quartic under construction.
pub(super) struct Quartic<'a> {
    pub system: &'a System,
    heights: PerVertex<f64>,
    pub unknowns: Vec<f64>,
}

impl System {
    pub fn new(mesh: Arc<Mesh>) -> Result<Self> {
        let (count, limit) = (mesh.points.len(), limits::QUARTIC_SITES);
        if count > limit {
            return Err(Error::new(
                ErrorKind::TooLarge,
                format!("{count} sites are over the quartic's limit of {limit}"),
            )
            .with_remedy(Remedy::UseScheme("powell-sabin")));
        }
        let (mut middles, mut first_gradient) =
            (PerTriangle::filled([0; 3], mesh.triangles.len()), 3 * mesh.triangles.len());
        for (triangle, edge) in mesh.edges() {
            for (triangle, edge) in mesh.beyond(triangle, edge).into_iter().chain([(triangle, edge)]) {
                middles[triangle][edge] = first_gradient as u32;
            }
            first_gradient += 1;
        }
        let mut system = Self { mesh, middles, first_gradient, joins: Joins::default() };
        system.joins = Joins::new(&system)?;
        Ok(system)
    }

    /// An ordinate as the data value of a vertex, if it depends on one, plus terms in the unknowns.
    fn ordinate(&self, triangle: TriangleId, at: [usize; 3]) -> (Option<VertexId>, [Term; 2]) {
        let corner = (0..3).max_by_key(|&corner| at[corner]).unwrap_or(0);
        if at[corner] >= 3 {
            let (vertex, shape) = (self.mesh.corners(triangle)[corner], self.mesh.triangle(triangle));
            let offset = (shape.edge(previous(corner)) * at[next(corner)] as f64
                - shape.edge(next(corner)) * at[previous(corner)] as f64)
                / 4.0;
            let first = self.first_gradient + 2 * vertex.index();
            return (Some(vertex), [(first, offset.x), (first + 1, offset.y)]);
        }
        let unknown = at
            .iter()
            .position(|&count| count == 0)
            .map_or(3 * triangle.index() + corner, |edge| self.middles[triangle][edge] as usize);
        (None, [(unknown, 1.0), (unknown, 0.0)])
    }

    /// How a weighted sum of a triangle's ordinates changes with the unknowns.
    pub(super) fn terms(
        &self,
        triangle: TriangleId,
        sum: impl IntoIterator<Item = ([usize; 3], f64)>,
    ) -> impl Iterator<Item = Term> {
        let terms = sum.into_iter().flat_map(move |(at, weight)| {
            self.ordinate(triangle, at).1.map(|(unknown, factor)| (unknown, factor * weight))
        });
        terms.filter(|term| term.1 != 0.0)
    }

    /// The C¹ quartic with these tangent planes.
    pub(super) fn interpolant(&self, tangents: &PerVertex<Tangent>) -> Quartic<'_> {
        let mut unknowns = vec![0.0; self.first_gradient];
        unknowns.extend(tangents.iter().flat_map(|tangent| tangent.gradient.to_array()));
        for (triangle, middles) in self.mesh.triangle_ids().zip(&self.middles) {
            let target = target(&self.mesh, tangents, triangle);
            for corner in 0..3 {
                unknowns[3 * triangle.index() + corner] = target.get(seen_from(corner, [2, 1, 1]));
                unknowns[middles[corner] as usize] = target.get(seen_from(corner, [0, 2, 2]));
            }
        }
        let mut quartic =
            Quartic { system: self, heights: tangents.iter().map(|tangent| tangent.z).collect(), unknowns };
        quartic.make_smooth();
        quartic
    }
}

/// The cubic on these tangent planes whose inner ordinate reproduces quadratics, as a quartic.
fn target(mesh: &Mesh, tangents: &PerVertex<Tangent>, triangle: TriangleId) -> Net {
    let blend = cubic::blend(mesh, triangle, tangents, Pull::by_weight(1.0));
    let corners: f64 = (0..3).map(|corner| blend.corner(corner)).sum();
    blend.cubic((blend.boundary.iter().sum::<f64>() - corners) / 4.0 - corners / 6.0).elevated()
}

impl Quartic<'_> {
    pub fn ordinate(&self, triangle: TriangleId, at: [usize; 3]) -> f64 {
        let (vertex, terms) = self.system.ordinate(triangle, at);
        vertex.map_or(0.0, |vertex| self.heights[vertex])
            + terms.iter().map(|&(unknown, factor)| factor * self.unknowns[unknown]).sum::<f64>()
    }

    pub fn net(&self, triangle: TriangleId) -> Net {
        Net::from_fn(4, |at| self.ordinate(triangle, at))
    }

    pub fn pieces(&self) -> StoredPieces {
        let mesh = self.system.mesh.clone();
        StoredPieces {
            forms: TriangleId::par_all(mesh.triangles.len())
                .map(|triangle| Form::Polynomial(self.net(triangle)))
                .collect(),
            mesh,
        }
    }
}

/// The ordinates that are neither data nor beside a vertex.
fn free_ordinates() -> impl Iterator<Item = [usize; 3]> {
    indices(4).filter(|at| at.iter().all(|&count| count <= 2))
}
