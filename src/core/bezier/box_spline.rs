//! Box splines on the three-direction mesh, through their control nets (Prautzsch, §4).
//!
//! The paper's Lemma 4.1 has a wrong sign: α₁α₂ satisfies it and is a saddle. The test here is the geometric one, that
//! the net folds upwards along each of its edges. Its step 3 must average the running net, once per direction.

use glam::{DVec2, DVec3, IVec2};

use crate::core::base::error::{Result, ensure};
use crate::core::base::limits;

/// e₁, e₂ and e.
pub(crate) const DIRECTIONS: [IVec2; 3] = [IVec2::X, IVec2::Y, IVec2::ONE];
/// The two triangles of the cell at the origin, anticlockwise.
pub(crate) const HALVES: [[IVec2; 3]; 2] = [[IVec2::ZERO, IVec2::X, IVec2::ONE], [IVec2::ZERO, IVec2::ONE, IVec2::Y]];
/// For each direction, the step from the start of an edge to the far corner of one triangle beside it.
const ASIDE: [IVec2; 3] = [IVec2::ONE, IVec2::ONE, IVec2::X];
/// Each repeat of a direction costs a pass over the net and trims its border, so few are of use.
pub(crate) const MOST_MULTIPLICITY: usize = 6;

pub(crate) fn check_multiplicities(multiplicities: [usize; 3]) -> Result<()> {
    ensure!(
        multiplicities.iter().all(|count| (1..=MOST_MULTIPLICITY).contains(count)),
        BadOption,
        "each multiplicity must be from 1 to {MOST_MULTIPLICITY}; with a direction missing, refinement can lose convexity"
    );
    Ok(())
}

/// How many cells one box spline spans each way: the sum of its directions.
pub(crate) fn support_size(multiplicities: [usize; 3]) -> IVec2 {
    DIRECTIONS.into_iter().zip(multiplicities).map(|(direction, count)| direction * count as i32).sum()
}

/// Heights on a square lattice. NaN marks points that the data do not determine.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BoxNet {
    pub size: IVec2,
    pub heights: Vec<f64>,
    pub origin: DVec2,
    pub step: f64,
}

impl BoxNet {
    /// Every point of the lattice, in the order of `heights`.
    pub fn points(&self) -> impl Iterator<Item = IVec2> + use<> {
        let size = self.size;
        (0..size.y).flat_map(move |y| (0..size.x).map(move |x| IVec2::new(x, y)))
    }

    /// Where the height of a point is stored, if it lies in the lattice.
    pub fn slot(&self, at: IVec2) -> Option<usize> {
        let is_inside = at.cmpge(IVec2::ZERO).all() && at.cmplt(self.size).all();
        if is_inside { Some((at.y * self.size.x + at.x) as usize) } else { None }
    }

    /// The height at a point, or NaN outside the lattice.
    pub fn get(&self, at: IVec2) -> f64 {
        self.slot(at).map_or(f64::NAN, |slot| self.heights[slot])
    }

    /// The position and height of a control point.
    pub fn point(&self, at: IVec2) -> DVec3 {
        (self.origin + at.as_dvec2() * self.step).extend(self.get(at))
    }

    /// The triangles whose corners all have heights, anticlockwise.
    pub fn triangles(&self) -> impl Iterator<Item = [IVec2; 3]> {
        let halves = |at: IVec2| HALVES.map(|half| half.map(|corner| at + corner));
        self.points().flat_map(halves).filter(|corners| corners.iter().all(|&corner| !self.get(corner).is_nan()))
    }

    /// The edges along which the net folds downwards.
    pub fn ridges(&self, tolerance: f64) -> impl Iterator<Item = [IVec2; 2]> {
        let edges = self.points().flat_map(|at| [(at, 0), (at, 1), (at, 2)]);
        let ridges = edges.filter(move |&(at, direction)| self.fold(at, direction) < -tolerance);
        ridges.map(|(at, direction)| [at, at + DIRECTIONS[direction]])
    }

    /// How far the net folds upwards along the edge that leaves `at` in one of the [`DIRECTIONS`].
    fn fold(&self, at: IVec2, direction: usize) -> f64 {
        let along = DIRECTIONS[direction];
        let aside = ASIDE[direction];
        self.get(at + aside) + self.get(at + along - aside) - self.get(at) - self.get(at + along)
    }

    /// About how many points a net `factor` times finer has.
    pub fn points_after(&self, factor: usize) -> f64 {
        ((self.size.as_dvec2() + 1.0) * factor as f64).element_product()
    }

    pub fn can_be_refined(&self, factor: usize) -> bool {
        factor >= 1 && self.points_after(factor) <= limits::BOX_POINTS as f64
    }

    /// The control net of the same spline on a lattice `factor` times finer.
    pub fn refined(&self, multiplicities: [usize; 3], factor: usize) -> Result<Self> {
        check_multiplicities(multiplicities)?;
        let points = self.points_after(factor);
        ensure!(
            self.can_be_refined(factor),
            TooLarge,
            "the refinement factor must be at least 1 and make at most {} points, not {points:.0}",
            limits::BOX_POINTS
        );
        let factor = factor as i32;
        let mut net = self.spread(multiplicities, factor);
        for (direction, count) in DIRECTIONS.into_iter().zip(multiplicities) {
            for _ in 0..count {
                net.heights = net.points().map(|at| net.mean_behind(at, direction, factor)).collect();
            }
        }
        ensure!(
            net.triangles().next().is_some(),
            BadOption,
            "the control net is too small for these multiplicities; lower them, or use a larger net"
        );
        Ok(net)
    }

    /// The finer lattice, with the heights times `factor`² at the old points and zero between them.
    fn spread(&self, multiplicities: [usize; 3], factor: i32) -> Self {
        let step = self.step / f64::from(factor);
        let margin = factor - 1;
        // Each net stands at the centres of its box splines. Otherwise refinement would converge at first order only.
        let diagonal = support_size(multiplicities);
        let origin = self.origin + diagonal.as_dvec2() * (step - self.step) / 2.0 - f64::from(margin) * step;
        let height = |at: IVec2| {
            let is_old_point = at.rem_euclid(IVec2::splat(factor)) == IVec2::ZERO;
            if is_old_point { self.get(at / factor) * f64::from(factor * factor) } else { 0.0 }
        };
        let mut net = Self { size: self.size * factor + margin, heights: Vec::new(), origin, step };
        net.heights = net.points().map(|at| height(at - margin)).collect();
        net
    }

    /// The mean of `count` heights in a line along `direction` that ends at `at`.
    fn mean_behind(&self, at: IVec2, direction: IVec2, count: i32) -> f64 {
        let sum: f64 = (0..count).map(|back| self.get(at - direction * back)).sum();
        sum / f64::from(count)
    }
}
