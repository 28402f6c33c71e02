//! Other nets for the same polynomial on a simplex: degree elevation, subdivision and change of simplex.
//!
//! The operators E and U are those of Goodman and Peters. Work that is too large is refused before it starts.

use rayon::prelude::*;

use super::barycentric::unit_vector;
use super::casteljau;
use super::lattice::{binomial, count, multi_indices, rank, share, standard_triangulation};
use super::simplex::{BezierSimplex, check_size};
use crate::core::base::error::{Result, ensure};
use crate::core::base::limits;

/// The multiplications allowed to one subdivision: some tens of seconds of work.
const MOST_SUBDIVISION_WORK: f64 = 3e10;
/// A point with a smaller barycentric coordinate lies on that face, and the part over the face would be a sliver.
const LEAST_PART: f64 = 1e-9;

impl BezierSimplex {
    /// Degree elevation E: the same polynomial, `by` degrees higher.
    pub fn elevated(&self, by: usize) -> Result<Self> {
        let dimension = self.dimension();
        check_size(dimension, self.degree.saturating_add(by), 1.0)?;
        let mut elevated = self.clone();
        for _ in 0..by {
            let mut higher = vec![0.0; count(dimension, elevated.degree + 1)];
            casteljau::elevate(&elevated.ordinates, dimension, elevated.degree, &mut higher);
            elevated.ordinates = higher;
            elevated.degree += 1;
        }
        Ok(elevated)
    }

    /// Uniform subdivision U: the same polynomial on the kᵐ simplices of the standard triangulation T(k, m).
    pub fn subdivided(&self, k: usize) -> Result<Vec<Self>> {
        self.check_subdivision(k, 1)?;
        if k == 1 {
            return Ok(vec![self.clone()]);
        }
        let cells: Vec<Vec<Vec<usize>>> = standard_triangulation(k, self.dimension()).collect();
        let parts = cells.par_iter().map(|cell| {
            let vertices: Vec<Vec<f64>> = cell.iter().map(|index| share(index)).collect();
            self.restricted(&vertices)
        });
        Ok(parts.collect())
    }

    /// Refuses to subdivide `copies` nets like this one if that is too much work.
    pub(crate) fn check_subdivision(&self, k: usize, copies: usize) -> Result<()> {
        ensure!(k >= 1, BadOption, "uniform subdivision needs at least 1 part to an edge");
        let cells = (k as f64).powi(self.dimension() as i32) * copies as f64;
        check_size(self.dimension(), self.degree, cells)?;
        ensure!(
            k <= limits::UNIFORM_PARTS,
            TooLarge,
            "{k} parts to an edge are over the limit of {}",
            limits::UNIFORM_PARTS
        );
        ensure!(
            k == 1 || cells * self.restriction_work() <= MOST_SUBDIVISION_WORK,
            TooLarge,
            "subdividing this net into {cells:.0} parts would take too long; take fewer"
        );
        Ok(())
    }

    /// About how many multiplications one change of simplex takes.
    pub(crate) fn restriction_work(&self) -> f64 {
        binomial(self.degree + 2 * self.dimension() + 1, self.degree) * self.vertices.len() as f64
    }

    /// The same polynomial over other vertices, given in barycentric coordinates.
    pub(crate) fn restricted(&self, vertices: &[Vec<f64>]) -> Self {
        Self {
            vertices: vertices.iter().map(|at| self.point(at)).collect(),
            degree: self.degree,
            ordinates: self.ordinates_over(vertices),
        }
    }

    /// The ordinates over other vertices, given in barycentric coordinates. Fewer vertices make a slice.
    pub(crate) fn ordinates_over(&self, vertices: &[Vec<f64>]) -> Vec<f64> {
        let mut ordinates = Vec::with_capacity(self.ordinates.len());
        casteljau::restrict(&self.ordinates, self.degree, vertices, &mut ordinates);
        ordinates
    }

    /// The same polynomial with two vertices exchanged. From dimension 3 on, that changes the net between its points.
    pub(crate) fn swapped(&self, a: usize, b: usize) -> Self {
        let mut swapped = self.clone();
        swapped.vertices.swap(a, b);
        for (mut index, ordinate) in multi_indices(self.dimension(), self.degree).zip(&mut swapped.ordinates) {
            index.swap(a, b);
            *ordinate = self.ordinates[rank(&index)];
        }
        swapped
    }

    /// The parts around a point, one for each face that it does not lie on.
    pub(crate) fn split_at(&self, at: &[f64]) -> Vec<Self> {
        let corners: Vec<Vec<f64>> = (0..at.len()).map(|vertex| unit_vector(at.len(), vertex)).collect();
        let mut parts = Vec::new();
        for (replaced, &share) in at.iter().enumerate() {
            if share > LEAST_PART {
                let mut vertices = corners.clone();
                vertices[replaced] = at.to_vec();
                parts.push(self.restricted(&vertices));
            }
        }
        parts
    }
}
