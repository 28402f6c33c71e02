//! Box splines on the three-direction mesh, through their control nets (Prautzsch, §4).
//!
//! The paper's Lemma 4.1 has a wrong sign: α₁α₂ satisfies it and is a saddle. The test here is the geometric one, that
//! the net folds upwards along each of its edges. Its step 3 must average the running net, once per direction.

use glam::{DVec2, IVec2};

use crate::core::base::error::{Result, ensure};
use crate::core::base::limits;

/// e₁, e₂ and e.
pub(crate) const DIRECTIONS: [IVec2; 3] = [IVec2::X, IVec2::Y, IVec2::ONE];
pub(crate) const MOST_MULTIPLICITY: usize = 6;

/// Heights on a square lattice. NaN marks points that the data do not determine.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BoxNet {
    pub size: IVec2,
    pub heights: Vec<f64>,
    pub origin: DVec2,
    pub step: f64,
}

impl BoxNet {
    pub fn points(&self) -> impl Iterator<Item = IVec2> + use<> {
        let size = self.size;
        (0..size.y).flat_map(move |y| (0..size.x).map(move |x| IVec2::new(x, y)))
    }

    pub fn slot(&self, at: IVec2) -> Option<usize> {
        (at.cmpge(IVec2::ZERO).all() && at.cmplt(self.size).all()).then(|| (at.y * self.size.x + at.x) as usize)
    }

    pub fn get(&self, at: IVec2) -> f64 {
        self.slot(at).map_or(f64::NAN, |slot| self.heights[slot])
    }

    pub fn point(&self, at: IVec2) -> glam::DVec3 {
        (self.origin + at.as_dvec2() * self.step).extend(self.get(at))
    }

    /// The triangles whose corners all have heights, anticlockwise.
    pub fn triangles(&self) -> impl Iterator<Item = [IVec2; 3]> {
        let both =
            self.points().flat_map(|at| [[at, at + IVec2::X, at + IVec2::ONE], [at, at + IVec2::ONE, at + IVec2::Y]]);
        both.filter(|corners| corners.iter().all(|&corner| !self.get(corner).is_nan()))
    }

    /// The edges along which the net folds downwards.
    pub fn ridges(&self, tolerance: f64) -> impl Iterator<Item = [IVec2; 2]> {
        let edges = self.points().flat_map(|at| {
            DIRECTIONS.into_iter().zip([IVec2::ONE, IVec2::ONE, IVec2::X]).map(move |(along, aside)| (at, along, aside))
        });
        let is_ridge = move |&(at, along, aside): &(IVec2, IVec2, IVec2)| {
            self.get(at + aside) + self.get(at + along - aside) - self.get(at) - self.get(at + along) < -tolerance
        };
        edges.filter(is_ridge).map(|(at, along, _)| [at, at + along])
    }

    /// The control net of the same spline on a lattice `factor` times finer.
    pub fn refined(&self, multiplicities: [usize; 3], factor: usize) -> Result<Self> {
        let is_allowed = |count: &usize| (1..=MOST_MULTIPLICITY).contains(count);
        ensure!(
            multiplicities.iter().all(is_allowed),
            BadOption,
            "each multiplicity must be from 1 to {MOST_MULTIPLICITY}; with a direction missing, refinement can lose convexity"
        );
        let points = ((self.size.as_dvec2() + 1.0) * factor as f64).element_product();
        ensure!(
            factor >= 1 && points <= limits::BOX_POINTS as f64,
            TooLarge,
            "the refinement factor must be at least 1 and make at most {} points, not {points:.0}",
            limits::BOX_POINTS
        );
        let k = factor as i32;
        let sum: IVec2 =
            DIRECTIONS.into_iter().zip(multiplicities).map(|(direction, count)| direction * count as i32).sum();
        // Each net stands at the centres of its box splines. Otherwise refinement would converge at first order only.
        let (step, margin) = (self.step / f64::from(k), k - 1);
        let origin = self.origin + sum.as_dvec2() * (step - self.step) / 2.0 - f64::from(margin) * step;
        let mut net = Self { size: self.size * k + margin, heights: Vec::new(), origin, step };
        let spread = |at: IVec2| {
            if at.rem_euclid(IVec2::splat(k)) == IVec2::ZERO { self.get(at / k) * f64::from(k * k) } else { 0.0 }
        };
        net.heights = net.points().map(|at| spread(at - margin)).collect();
        for (direction, count) in DIRECTIONS.into_iter().zip(multiplicities) {
            for _ in 0..count {
                net.heights = net
                    .points()
                    .map(|at| (0..k).map(|back| net.get(at - direction * back)).sum::<f64>() / f64::from(k))
                    .collect();
            }
        }
        ensure!(
            net.triangles().next().is_some(),
            BadOption,
            "the control net is too small for these multiplicities; lower them, or use a larger net"
        );
        Ok(net)
    }
}
