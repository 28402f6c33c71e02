//! Builds the C¹ quartic on given tangent planes.

use std::sync::Arc;

use rayon::prelude::*;

use super::joins::Joins;
use super::ordinates::{DEGREE, Numbering, Term, Values};
use crate::core::base::error::{Error, ErrorKind, Remedy, Result};
use crate::core::base::geometry::Tangent;
use crate::core::base::limits;
use crate::core::base::number::rounded;
use crate::core::base::rounding::{ROUNDING, largest_size};
use crate::core::bezier::{Form, Net, Pull, seen_from};
use crate::core::mesh::{Mesh, PerTriangle, PerVertex, TriangleId};
use crate::core::scheme::cubic;
use crate::core::surface::loose::StoredPieces;

/// Only the order of size of a defect matters.
const DIGITS_SHOWN: usize = 2;

/// What depends only on the mesh and its splits, and so serves again when heights change.
pub(crate) struct System {
    pub mesh: Arc<Mesh>,
    /// The triangles that no condition ties to their neighbours.
    pub(super) is_split: PerTriangle<bool>,
    pub(super) numbering: Numbering,
    pub(super) joins: Joins,
}

impl System {
    /// With every triangle whole.
    pub fn new(mesh: Arc<Mesh>) -> Result<Self> {
        let is_split = PerTriangle::filled(false, mesh.triangles.len());
        Self::with_splits(mesh, is_split)
    }

    /// The `earlier` system, if it has this mesh and these splits, and otherwise a new one.
    pub(super) fn reusing(
        earlier: Option<&Arc<Self>>,
        mesh: &Arc<Mesh>,
        is_split: PerTriangle<bool>,
    ) -> Result<Arc<Self>> {
        if let Some(system) = earlier
            && Arc::ptr_eq(&system.mesh, mesh)
            && system.is_split.as_slice() == is_split.as_slice()
        {
            return Ok(system.clone());
        }
        Ok(Arc::new(Self::with_splits(mesh.clone(), is_split)?))
    }

    /// [`Self::new`], unless the `earlier` system serves.
    pub fn whole(earlier: Option<&Arc<Self>>, mesh: &Arc<Mesh>) -> Result<Arc<Self>> {
        Self::reusing(earlier, mesh, PerTriangle::filled(false, mesh.triangles.len()))
    }

    fn with_splits(mesh: Arc<Mesh>, is_split: PerTriangle<bool>) -> Result<Self> {
        refuse_over(limits::QUARTIC_SITES, &mesh)?;
        let numbering = Numbering::new(mesh.clone());
        let joins = Joins::new(&numbering, &is_split)?;
        Ok(Self { mesh, is_split, numbering, joins })
    }

    /// How a weighted sum of a triangle's ordinates changes with the unknowns.
    pub fn terms(
        &self,
        triangle: TriangleId,
        sum: impl IntoIterator<Item = ([usize; 3], f64)>,
    ) -> impl Iterator<Item = Term> {
        self.numbering.terms(triangle, sum)
    }

    /// The C¹ quartic with these tangent planes.
    pub fn interpolant(&self, tangents: &PerVertex<Tangent>) -> Quartic<'_> {
        let mut unknowns = vec![0.0; self.numbering.free_count];
        unknowns.extend(tangents.iter().flat_map(|tangent| tangent.gradient.to_array()));
        for triangle in self.mesh.triangle_ids() {
            let target = target(&self.mesh, tangents, triangle);
            for corner in 0..3 {
                unknowns[self.numbering.inner(triangle, corner)] = target.get(seen_from(corner, [2, 1, 1]));
                unknowns[self.numbering.middle(triangle, corner)] = target.get(seen_from(corner, [0, 2, 2]));
            }
        }
        let heights = tangents.iter().map(|tangent| tangent.z).collect();
        let mut quartic = Quartic { system: self, values: Values { heights, unknowns } };
        quartic.make_smooth();
        quartic
    }
}

/// The net to stay near: the cubic on these tangent planes whose inner ordinate reproduces quadratics, as a quartic.
pub(super) fn target(mesh: &Mesh, tangents: &PerVertex<Tangent>, triangle: TriangleId) -> Net {
    let blend = cubic::blend(mesh, triangle, tangents, Pull::by_weight(1.0));
    let at_corners: f64 = (0..3).map(|corner| blend.corner(corner)).sum();
    let along_edges = blend.boundary.iter().sum::<f64>() - at_corners;
    let inner = along_edges / 4.0 - at_corners / 6.0;
    blend.cubic(inner).elevated()
}

/// A quartic under construction.
pub(crate) struct Quartic<'a> {
    pub system: &'a System,
    pub(super) values: Values,
}

impl Quartic<'_> {
    pub fn ordinate(&self, triangle: TriangleId, at: [usize; 3]) -> f64 {
        self.values.ordinate(&self.system.numbering, triangle, at)
    }

    pub fn net(&self, triangle: TriangleId) -> Net {
        Net::from_fn(DEGREE, |at| self.ordinate(triangle, at))
    }

    pub fn pieces(&self) -> StoredPieces {
        let mesh = self.system.mesh.clone();
        let triangles = TriangleId::par_all(mesh.triangles.len());
        let forms = triangles.map(|triangle| Form::Polynomial(self.net(triangle))).collect();
        StoredPieces { mesh, forms }
    }

    /// Takes the last of the rounding out of the joins of a finished quartic.
    pub fn polish(&mut self) {
        self.system.joins.polish(&self.system.numbering, &mut self.values);
    }

    /// Says so if the joins could not be made C¹ to rounding.
    pub fn crease_note(&self) -> Option<String> {
        let System { numbering, joins, .. } = self.system;
        let defect = joins.worst_defect(numbering, &self.values);
        let free_ordinates = &self.values.unknowns[..numbering.free_count];
        let size = largest_size(&self.values.heights).max(largest_size(free_ordinates));
        if defect <= ROUNDING * size {
            return None;
        }
        let shown = rounded(defect, DIGITS_SHOWN);
        Some(format!(
            "not quite C¹: the quartic's joins could be solved only to {shown} in height; powell-sabin is always C¹"
        ))
    }

    /// Moves the free ordinates as little as possible to make every join C¹ to rounding, or as nearly as it can.
    pub(super) fn make_smooth(&mut self) {
        self.system.joins.enforce(&self.system.numbering, &mut self.values);
    }
}

/// The limit is on sites, since the user has no say in the hull vertices.
fn refuse_over(limit: usize, mesh: &Mesh) -> Result<()> {
    let count = mesh.points.len() - mesh.hull_vertex_count;
    if count > limit {
        let message = format!("{count} sites are over the quartic's limit of {limit}");
        return Err(Error::new(ErrorKind::TooLarge, message).with_remedy(Remedy::UseScheme("powell-sabin")));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::scheme::FitOptions;
    use crate::core::testing::{fitted, lattice, sample, scattered, waves};

    #[test]
    fn the_limit_counts_sites_and_no_hull_vertices() {
        let dataset = fitted(&sample(&scattered(80, 1), waves), &FitOptions::default()).dataset;
        let mesh = &dataset.mesh;
        let inner = mesh.vertex_ids().find(|&vertex| mesh.points[vertex].length() < 0.5).unwrap();
        let (slid, _) = mesh.slid(&[(inner, mesh.points[inner] + 0.01)]).unwrap();
        for mesh in [&**mesh, &slid] {
            assert!(mesh.points.len() > 80 && refuse_over(80, mesh).is_ok());
            assert!(refuse_over(79, mesh).unwrap_err().to_string().contains("80 sites"));
        }
    }

    #[test]
    fn a_join_that_is_not_smooth_is_noted() {
        let dataset = fitted(&sample(&lattice(5), |x, y| (x * y).exp()), &FitOptions::default()).dataset;
        let system = System::new(dataset.mesh.clone()).unwrap();
        let mut quartic = system.interpolant(&dataset.tangents);
        assert_eq!(quartic.crease_note(), None);
        quartic.values.unknowns[system.numbering.inner(TriangleId::new(9), 0)] += 1e-9;
        assert!(quartic.crease_note().unwrap().contains("not quite C¹"));
        quartic.polish();
        assert_eq!(quartic.crease_note(), None);
    }
}
