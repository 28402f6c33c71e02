//! The gradient of a quadratic through a site that fits its neighbours, with rows weighted by distance^-1.5.

use glam::DVec2;

use super::stencil::{Neighbour, Stencil};
use crate::core::base::geometry::Symmetric;
use crate::core::mesh::{Mesh, PerVertex};

/// No estimate looks further than this many edges.
pub(crate) const WIDEST: usize = 3;

/// A fit counts as singular when a Cholesky pivot falls under this share of its diagonal entry.
const SINGULAR: f64 = 1e-6;

pub(super) fn gradient(mesh: &Mesh, heights: &PerVertex<f64>, stencil: &mut Stencil) -> DVec2 {
    let narrow = Normal::new(stencil.neighbours(mesh, heights, 2)).solve(0.0);
    narrow.unwrap_or_else(|| {
        let wide = Normal::new(stencil.neighbours(mesh, heights, WIDEST));
        wide.solve(0.0).or_else(|| wide.solve(1e-4)).unwrap_or_default()
    })
}

/// Whether these neighbours determine a quadratic through the centre.
pub(super) fn is_well_posed(neighbours: &[Neighbour]) -> bool {
    Normal::new(neighbours.iter().copied()).solve(0.0).is_some()
}

/// The normal equations, in coordinates in which the stencil is round and of unit size.
struct Normal {
    matrix: [[f64; 5]; 5],
    right: [f64; 5],
    axes: [DVec2; 2],
}

impl Normal {
    fn new(neighbours: impl Iterator<Item = Neighbour> + Clone) -> Self {
        let mut spread = Symmetric::default();
        for Neighbour { offset: DVec2 { x, y }, .. } in neighbours.clone() {
            spread = Symmetric { xx: spread.xx + x * x, xy: spread.xy + x * y, yy: spread.yy + y * y };
        }
        let (slant, size) = (spread.xy / spread.xx, spread.xx + spread.yy);
        let across = (spread.yy - slant * spread.xy).max(1e-30 * size);
        let axes = [DVec2::X / spread.xx.sqrt(), DVec2::new(-slant, 1.0) / across.sqrt()];
        let (mut matrix, mut right) = ([[0.0; 5]; 5], [0.0; 5]);
        for Neighbour { offset, rise, .. } in neighbours {
            // The floor stops one nearly coincident site from drowning out all the others.
            let distance_squared = offset.length_squared() / size + 1e-4;
            let weight = 1.0 / (distance_squared * distance_squared.sqrt());
            let (x, y) = (axes[0].dot(offset), axes[1].dot(offset));
            let row = [x, y, x * x, std::f64::consts::SQRT_2 * x * y, y * y];
            for i in 0..5 {
                let weighted = weight * row[i];
                (0..=i).for_each(|j| matrix[i][j] += weighted * row[j]);
                right[i] += weighted * rise;
            }
        }
        Self { matrix, right, axes }
    }

    /// Solves by LDLᵀ. `ridge` penalises curvature, which settles a singular fit and still reproduces planes.
    fn solve(&self, ridge: f64) -> Option<DVec2> {
        let (mut a, mut x) = (self.matrix, self.right);
        let curvature = a[2][2] + a[3][3] + a[4][4];
        (2..5).for_each(|i| a[i][i] += ridge * curvature);
        for i in 0..5 {
            let floor = if i < 2 { 1e-12 * a[i][i] } else { SINGULAR * curvature };
            if a[i][i].is_nan() || a[i][i] <= floor {
                return None;
            }
            for row in i + 1..5 {
                let factor = a[row][i] / a[i][i];
                (i + 1..=row).for_each(|column| a[row][column] -= factor * a[column][i]);
                x[row] -= factor * x[i];
            }
        }
        for i in (0..5).rev() {
            x[i] = (x[i] - (i + 1..5).map(|row| a[row][i] * x[row]).sum::<f64>()) / a[i][i];
        }
        Some(self.axes[0] * x[0] + self.axes[1] * x[1])
    }
}
