//! The equations of a smoothing spline for one dataset on one mesh, ready to be solved at any stiffness.

use std::sync::Arc;

use glam::{DMat2, DVec2, DVec3};
use rayon::prelude::*;

use super::freedom;
use super::heights::Height;
use super::meshing::{Sites, layout};
use super::observations::Observations;
use super::space::{Rates, Space};
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::geometry::Tangent;
use crate::core::base::pattern::{Factors, dot};
use crate::core::data::dataset::Dataset;
use crate::core::mesh::{SiteId, TriangleId};

/// Each degree of freedom counts this many times in cross-validation, which otherwise now and then follows the noise
/// (Kim and Gu, "Smoothing spline Gaussian regression: more scalable computation via efficient approximation").
const FREEDOM_COST: f64 = 1.05;
/// This share is added to the diagonal if rounding in slivers has made the matrix indefinite.
const DIAGONAL_SHIFT: f64 = 1e-14;

/// The triangle of an observation, and how the height there follows from its unknowns.
type Reading = (TriangleId, Rates);

/// How firmly curves hold a smoothed surface.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Hold {
    Whole,
    AtPoints,
    /// Their points count as ordinary sites.
    AsSites,
}

pub(super) struct Smoother {
    pub dataset: Arc<Dataset>,
    /// The number of vertices that the mesh was made for.
    pub vertices_asked: usize,
    pub hold: Hold,
    pub space: Space,
    pub observations: Observations,
    readings: Vec<Reading>,
    /// The matrix of the weighted mean of the squared heights at the observations.
    closeness: Vec<f64>,
    pub trend: Trend,
    /// The trend's unknowns.
    plane: Vec<f64>,
    /// The right-hand side for the heights above that plane, and then for each probe of the degrees of freedom.
    right_sides: Vec<f64>,
}

/// What one stiffness gives, with no shape kept.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trial {
    pub stiffness: f64,
    /// The RMS error with which a site would be predicted without itself, by generalised cross-validation.
    /// It is infinite where the surface all but passes through the sites.
    pub predicted_error: f64,
    /// The RMS residual.
    pub misfit: f64,
    pub freedom: f64,
}

impl Smoother {
    pub fn new(dataset: &Arc<Dataset>, vertices_asked: usize, hold: Hold) -> Result<Self> {
        let mut layout = layout(dataset, Sites::Free, vertices_asked)?;
        match hold {
            Hold::Whole => {}
            Hold::AtPoints => layout.pins.retain(|(_, height)| match height {
                Height::Site(_) => true,
                Height::OnTrack { along, .. } => along.fract() == 0.0,
            }),
            Hold::AsSites => layout.pins.clear(),
        }
        let space = Space::new(layout)?;
        let observations = Observations::of(dataset, &space.layout)?;
        let (readings, closeness) = read_at(&space, &observations.positions, &observations.weights)?;
        let trend = Trend::of(&observations);
        let plane = trend.unknowns(&space);
        let dataset = dataset.clone();
        let mut smoother = Self {
            dataset,
            vertices_asked,
            hold,
            space,
            observations,
            readings,
            closeness,
            trend,
            plane,
            right_sides: Vec::new(),
        };

        let Observations { positions, weights, heights, .. } = &smoother.observations;
        let above_plane = heights.iter().zip(positions).map(|(height, &at)| height - trend.height_at(at));
        let mut right_sides = smoother.spread(weights.iter().zip(above_plane).map(|(weight, height)| weight * height));
        for probe in freedom::probes(positions, weights) {
            right_sides.extend(smoother.spread(weights.iter().zip(probe).map(|(weight, entry)| weight.sqrt() * entry)));
        }
        smoother.right_sides = right_sides;
        Ok(smoother)
    }

    /// Shares a number at each observation out among the unknowns that its height depends on.
    fn spread(&self, numbers: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut sums = vec![0.0; self.space.size()];
        for ((triangle, rates), number) in self.readings.iter().zip(numbers) {
            for (unknown, rate) in self.space.unknowns(*triangle).into_iter().zip(rates) {
                sums[unknown] += rate * number;
            }
        }
        sums
    }

    /// The matrix of what is minimised.
    pub fn matrix(&self, stiffness: f64) -> Vec<f64> {
        self.closeness.iter().zip(&self.space.bending).map(|(close, bend)| close + stiffness * bend).collect()
    }

    fn factorised(&self, stiffness: f64) -> Option<Factors> {
        let pattern = &self.space.pattern;
        let mut matrix = self.matrix(stiffness);
        if let Some(factors) = pattern.factorised(&matrix) {
            return Some(factors);
        }
        for &end in &pattern.starts[1..] {
            matrix[end - 1] *= 1.0 + DIAGONAL_SHIFT;
        }
        pattern.factorised(&matrix)
    }

    /// The solutions for some right-hand sides. The first is the heights', and gets its plane back.
    fn solutions(&self, stiffness: f64, right_sides: &[f64]) -> Result<Vec<f64>> {
        let Some(factors) = self.factorised(stiffness) else {
            return Err(Error::new(ErrorKind::Numerical, "the smoothing equations cannot be solved at this stiffness"));
        };
        let mut unknowns = right_sides.to_vec();
        factors.solve(&mut unknowns);
        for (unknown, of_plane) in unknowns.iter_mut().zip(&self.plane) {
            *unknown += of_plane;
        }
        Ok(unknowns)
    }

    /// As [`Self::solve`] with no probes, so that the degrees of freedom and the predicted error are NaN.
    pub fn solve_without_freedom(&self, stiffness: f64) -> Result<(Vec<f64>, Trial)> {
        let unknowns = self.solutions(stiffness, &self.right_sides[..self.space.size()])?;
        let misfit = self.misfit(&self.fitted(&unknowns));
        Ok((unknowns, Trial { stiffness, predicted_error: f64::NAN, misfit, freedom: f64::NAN }))
    }

    /// The unknowns of the spline that keeps no shape, and how it does.
    pub fn solve(&self, stiffness: f64) -> Result<(Vec<f64>, Trial)> {
        let mut unknowns = self.solutions(stiffness, &self.right_sides)?;
        let size = self.space.size();
        let estimate = freedom::OF_PLANES + dot(&unknowns[size..], &self.right_sides[size..]);
        // Each vertex on a curve takes one degree for itself. And an estimate can stray past what is possible.
        let freedom =
            (estimate - self.observations.on_curves as f64).min(self.observations.count as f64).max(freedom::OF_PLANES);
        unknowns.truncate(size);

        let fitted = self.fitted(&unknowns);
        let Observations { count, scale, .. } = &self.observations;
        let distance: f64 = self.observations.distance_from(fitted.iter().copied());
        let unspent = 1.0 - FREEDOM_COST * freedom / *count as f64;
        let predicted_error = if unspent > 0.0 { scale.unit * distance / unspent } else { f64::INFINITY };
        Ok((unknowns, Trial { stiffness, predicted_error, misfit: self.misfit(&fitted), freedom }))
    }

    /// The spline's height at each observation, in the solver's scale.
    pub fn fitted(&self, unknowns: &[f64]) -> Vec<f64> {
        let height =
            |(triangle, rates): &Reading| dot(rates, &self.space.unknowns(*triangle).map(|unknown| unknowns[unknown]));
        self.readings.iter().map(height).collect()
    }

    /// How far a spline lies from the observations, in the solver's scale.
    pub fn distance(&self, unknowns: &[f64]) -> f64 {
        self.observations.distance_from(self.fitted(unknowns).into_iter())
    }

    /// How far each measured site lies above the `fitted` heights.
    pub fn residuals<'a>(&'a self, fitted: &'a [f64]) -> impl Iterator<Item = (SiteId, f64)> + 'a {
        let scale = self.observations.scale;
        let residual = move |&(site, place): &(SiteId, usize)| {
            (site, scale.unit * (scale.scaled(self.dataset.sites[site].z) - fitted[place]))
        };
        self.observations.measured.iter().map(residual)
    }

    /// The root mean square of those residuals.
    pub fn misfit(&self, fitted: &[f64]) -> f64 {
        let squares: f64 = self.residuals(fitted).map(|(_, residual)| residual * residual).sum();
        (squares / self.observations.measured.len().max(1) as f64).sqrt()
    }
}

/// The reading at each position, and the matrix of the weighted sum of their squares.
fn read_at(space: &Space, positions: &[DVec2], weights: &[f64]) -> Result<(Vec<Reading>, Vec<f64>)> {
    let located: Option<Vec<(TriangleId, DVec3)>> = positions.par_iter().map(|&at| space.mesh.locate(at)).collect();
    let Some(located) = located else {
        return Err(Error::new(ErrorKind::Numerical, "the domain is too thin in places for a mesh of its own"));
    };
    let mut by_triangle: Vec<usize> = (0..positions.len()).collect();
    by_triangle.par_sort_by_key(|&place| located[place].0);

    let mut readings = vec![(TriangleId::default(), Rates::default()); positions.len()];
    let mut matrix = vec![0.0; space.pattern.rows.len()];
    for places in by_triangle.chunk_by(|&a, &b| located[a].0 == located[b].0) {
        let triangle = located[places[0]].0;
        let basis = space.basis(triangle).map(|six| six.heights());
        for &place in places {
            readings[place] = (triangle, basis.each_ref().map(|heights| heights.at(located[place].1)));
        }
        space.add_squares(&mut matrix, triangle, places.iter().map(|&place| (weights[place], readings[place].1)));
    }
    Ok((readings, matrix))
}

/// The plane that fits the observations best, in the solver's scale of heights.
///
/// It does not bend, so it can be taken out before solving and added back after. Otherwise rounding in the bending of
/// tiny triangles would drag a stiff surface away from it. Any plane is correct here; the best one leaves least to lose.
#[derive(Clone, Copy)]
pub(super) struct Trend {
    centre: DVec2,
    at_centre: Tangent,
}

impl Trend {
    /// It is level if the weighted positions lie on one line.
    pub fn of(observations: &Observations) -> Self {
        let rows = || observations.positions.iter().zip(&observations.weights).zip(&observations.heights);
        let total: f64 = observations.weights.iter().sum();
        let mut centre = DVec2::ZERO;
        let mut z = 0.0;
        for ((&position, &weight), &height) in rows() {
            centre += weight / total * position;
            z += weight / total * height;
        }
        let mut spread = DMat2::ZERO;
        let mut rise = DVec2::ZERO;
        for ((&position, &weight), &height) in rows() {
            let offset = position - centre;
            spread += DMat2::from_cols(offset * offset.x, offset * offset.y) * weight;
            rise += offset * weight * (height - z);
        }
        let gradient = if spread.determinant().is_normal() { spread.inverse() * rise } else { DVec2::ZERO };
        Self { centre, at_centre: Tangent { z, gradient } }
    }

    pub fn gradient(&self) -> DVec2 {
        self.at_centre.gradient
    }

    pub fn height_at(&self, position: DVec2) -> f64 {
        self.at_centre.z + self.at_centre.gradient.dot(position - self.centre)
    }

    /// The plane as a spline.
    pub fn unknowns(&self, space: &Space) -> Vec<f64> {
        space.unknowns_from(|vertex| Tangent { z: self.height_at(space.mesh.points[vertex]), ..self.at_centre })
    }
}
