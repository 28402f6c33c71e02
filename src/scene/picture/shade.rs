//! What the surface is coloured by.

use std::sync::Arc;

use glam::Vec3;

use crate::core::base::geometry::Symmetric;
use crate::core::bezier::Sample;
use crate::document::view::Colouring;
use crate::render::scene::{Chunk, Palette};
use crate::scene::theme::{diverging_palette, plain_palette, sequential_palette};

/// About this many flat triangles are enough to find a percentile of the shades.
const SAMPLED_CELLS: usize = 4_000;
/// The palette ends at this percentile of the slopes, or a few slivers would take all the colour.
const SLOPE_PERCENTILE: f32 = 98.0;
/// Curvature is far wilder on slivers than slope is, so more of it is left out.
const CURVATURE_PERCENTILE: f32 = 90.0;

impl Colouring {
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
        if self == Self::Plain {
            [0.0, 1.0]
        } else if self.is_curvature() {
            let top = large_shade(chunks, CURVATURE_PERCENTILE);
            [-top, top]
        } else {
            [0.0, large_shade(chunks, SLOPE_PERCENTILE)]
        }
    }
}

/// The size of shade that this percentage of the plan's area stays within, or else the next that is positive, or 1.
///
/// It goes by area because a mesh is finest where the surface bends most: a rounded crease holds many of the vertices.
fn large_shade(chunks: &[Arc<Chunk>], percentile: f32) -> f64 {
    let cell_count: usize = chunks.iter().map(|chunk| chunk.indices.len() / 3).sum();
    let stride = cell_count / SAMPLED_CELLS + 1;
    let mut sizes_and_areas: Vec<(f32, f32)> = Vec::new();
    for chunk in chunks {
        for cell in chunk.indices.as_chunks::<3>().0.iter().step_by(stride) {
            let corners = cell.map(|index| chunk.vertices[index as usize]);
            let [a, b, c] = corners.map(|corner| Vec3::from(corner.position).truncate());
            sizes_and_areas.push((corners[0].shade.abs(), (b - a).perp_dot(c - a).abs()));
        }
    }
    sizes_and_areas.retain(|(size, _)| size.is_finite());
    sizes_and_areas.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut area_left = sizes_and_areas.iter().map(|(_, area)| area).sum::<f32>() * percentile / 100.0;
    for (size, area) in sizes_and_areas {
        area_left -= area;
        if area_left <= 0.0 && size > 0.0 {
            return f64::from(size);
        }
    }
    1.0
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
