//! What the surface is coloured by.

use std::sync::Arc;

use crate::core::base::geometry::Symmetric;
use crate::core::bezier::Sample;
use crate::document::view::Colouring;
use crate::render::scene::Chunk;
use crate::scene::theme::{diverging_palette, sequential_palette};

impl Colouring {
    pub(super) fn is_curvature(self) -> bool {
        !matches!(self, Self::Height | Self::Slope)
    }

    /// In the data's own units, whatever the exaggeration.
    pub(super) fn of(self, Sample { z, gradient, hessian }: Sample) -> f64 {
        let (Symmetric { xx, xy, yy }, stretch) = (hessian, 1.0 + gradient.length_squared());
        match self {
            Self::Height => z,
            Self::Slope => gradient.length(),
            Self::GaussianCurvature => (xx * yy - xy * xy) / (stretch * stretch),
            Self::MeanCurvature => {
                (xx + yy + hessian.form(gradient.perp(), gradient.perp())) / (2.0 * stretch * stretch.sqrt())
            }
            Self::LeastEigenvalue => hessian.least_eigenvalue(),
        }
    }

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Height => "z",
            Self::Slope => "slope",
            Self::GaussianCurvature => "Gaussian curvature",
            Self::MeanCurvature => "mean curvature",
            Self::LeastEigenvalue => "least eigenvalue",
        }
    }

    pub(super) fn palette(self) -> [[u8; 3]; 16] {
        if self.is_curvature() { diverging_palette() } else { sequential_palette() }
    }

    /// The shades at the two ends of the palette. The wildest tenth is left out, or slivers would take all the colour.
    pub(super) fn range(self, chunks: &[Arc<Chunk>]) -> [f64; 2] {
        let stride = chunks.iter().map(|chunk| chunk.vertices.len()).sum::<usize>() / 4_000 + 1;
        let mut sizes: Vec<f32> = chunks
            .iter()
            .flat_map(|chunk| chunk.vertices.iter().step_by(stride))
            .map(|vertex| vertex.shade.abs())
            .collect();
        sizes.sort_by(f32::total_cmp);
        let candidates = sizes[sizes.len() * if self.is_curvature() { 90 } else { 98 } / 100..].iter();
        let top = candidates.copied().find(|size| *size > 0.0 && size.is_finite()).map_or(1.0, f64::from);
        [if self.is_curvature() { -top } else { 0.0 }, top]
    }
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
        assert!(
            (Colouring::GaussianCurvature.of(sample) - 0.04).abs() < 1e-15
                && (Colouring::MeanCurvature.of(sample) - 0.2).abs() < 1e-15
        );
    }
}
