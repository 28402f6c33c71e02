//! What the surface is coloured by.

use std::sync::Arc;

use crate::core::base::geometry::Symmetric;
use crate::core::bezier::Sample;
use crate::document::view::Colouring;
use crate::render::scene::{Chunk, Palette};
use crate::scene::theme::{diverging_palette, plain_palette, sequential_palette};

/// About this many vertices are enough to find a percentile of the shades.
const SAMPLED_VERTICES: usize = 4_000;
/// The palette ends at this percentile of the slopes, or a few slivers would take all the colour.
const SLOPE_PERCENTILE: usize = 98;
/// Curvature is far wilder on slivers than slope is, so more of it is left out.
const CURVATURE_PERCENTILE: usize = 90;

impl Colouring {
    pub(super) fn is_curvature(self) -> bool {
        !matches!(self, Self::Height | Self::Slope | Self::Plain)
    }

    /// The shade at a point, in the data's own units whatever the exaggeration.
    pub(super) fn of(self, Sample { z, gradient, hessian }: Sample) -> f64 {
        let Symmetric { xx, xy, yy } = hessian;
        // The determinant of the first fundamental form.
        let metric = 1.0 + gradient.length_squared();
        match self {
            Self::Plain => 0.0,
            Self::Height => z,
            Self::Slope => gradient.length(),
            Self::GaussianCurvature => (xx * yy - xy * xy) / (metric * metric),
            Self::MeanCurvature => {
                let along_contour = hessian.form(gradient.perp(), gradient.perp());
                (xx + yy + along_contour) / (2.0 * metric * metric.sqrt())
            }
            Self::LeastEigenvalue => hessian.least_eigenvalue(),
        }
    }

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Plain => "",
            Self::Height => "z",
            Self::Slope => "slope",
            Self::GaussianCurvature => "Gaussian curvature",
            Self::MeanCurvature => "mean curvature",
            Self::LeastEigenvalue => "least eigenvalue",
        }
    }

    pub(super) fn palette(self) -> Palette {
        if self == Self::Plain {
            return plain_palette();
        }
        if self.is_curvature() { diverging_palette() } else { sequential_palette() }
    }

    /// The shades at the two ends of the palette. For curvature, zero is in the middle.
    pub(super) fn range(self, chunks: &[Arc<Chunk>]) -> [f64; 2] {
        if self.is_curvature() {
            let top = large_shade(chunks, CURVATURE_PERCENTILE);
            [-top, top]
        } else {
            [0.0, large_shade(chunks, SLOPE_PERCENTILE)]
        }
    }
}

/// The first size of a shade from a percentile upwards that is positive and finite, or 1 if none is.
fn large_shade(chunks: &[Arc<Chunk>], percentile: usize) -> f64 {
    let vertex_count: usize = chunks.iter().map(|chunk| chunk.vertices.len()).sum();
    let stride = vertex_count / SAMPLED_VERTICES + 1;
    let sampled = chunks.iter().flat_map(|chunk| chunk.vertices.iter().step_by(stride));
    let mut sizes: Vec<f32> = sampled.map(|vertex| vertex.shade.abs()).collect();
    sizes.sort_by(f32::total_cmp);
    let largest = &sizes[sizes.len() * percentile / 100..];
    largest.iter().copied().find(|size| *size > 0.0 && size.is_finite()).map_or(1.0, f64::from)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sphere_has_its_curvatures() {
        // The lower half of the sphere of radius 5, at (3, 0).
        let sample = Sample {
            z: -4.0,
            gradient: glam::DVec2::new(0.75, 0.0),
            hessian: Symmetric { xx: 25.0 / 64.0, xy: 0.0, yy: 0.25 },
        };
        assert!((Colouring::GaussianCurvature.of(sample) - 0.04).abs() < 1e-15);
        assert!((Colouring::MeanCurvature.of(sample) - 0.2).abs() < 1e-15);
    }
}
