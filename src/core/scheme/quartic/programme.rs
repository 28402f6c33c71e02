//! The least change of a quartic that keeps it C¹ and meets further constraints, by Clarabel.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultInfo, DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT};

use super::{Quartic, Term};
use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::bezier::indices;

type Triplets = Vec<(usize, (usize, f64))>;

/// Its variables are the changes of the quartic's unknowns, then any slacks.
pub(in crate::core::scheme) struct Programme<'a, 'b> {
    pub quartic: &'a mut Quartic<'b>,
    /// A typical change of an ordinate. Heights are divided by it, so that the solver's tolerances suit any units.
    unit: f64,
    /// The change of each unknown per unit of its variable. Unknowns past the end are fixed.
    steps: Vec<f64>,
    costs: Vec<f64>,
    matrix: Triplets,
    constants: Vec<f64>,
    cones: Vec<SupportedConeT<f64>>,
}

impl<'a, 'b> Programme<'a, 'b> {
    pub fn new(quartic: &'a mut Quartic<'b>, unit: f64, frees_gradients: bool) -> Self {
        let (system, mesh) = (quartic.system, &quartic.system.mesh);
        let mut steps = vec![unit; system.first_gradient];
        for vertex in mesh.vertex_ids().filter(|_| frees_gradients) {
            let reach = mesh
                .neighbours(vertex)
                .map(|other| (mesh.points[other] - mesh.points[vertex]).abs())
                .fold(glam::DVec2::ZERO, glam::DVec2::max);
            steps.extend((4.0 * unit / reach).to_array());
        }
        let costs = vec![0.0; steps.len()];
        let mut programme =
            Self { quartic, unit, steps, costs, matrix: Vec::new(), constants: Vec::new(), cones: Vec::new() };
        for condition in &system.joins.conditions {
            programme.row(condition.defect(programme.quartic), condition.terms(system), 1.0);
        }
        programme.close(SupportedConeT::ZeroConeT(system.joins.conditions.len()));
        programme
    }

    /// Adds the next entry of a cone: `factor` times a height, which is `value` now and changes by `terms`.
    pub fn row(&mut self, value: f64, terms: impl Iterator<Item = Term>, factor: f64) {
        let (row, scale) = (self.constants.len(), factor / self.unit);
        let free = terms.filter_map(|(unknown, rate)| Some((row, (unknown, -rate * self.steps.get(unknown)? * scale))));
        self.matrix.extend(free);
        self.constants.push(value * scale);
    }

    /// Says which cone the rows since the last one must lie in.
    pub fn close(&mut self, cone: SupportedConeT<f64>) {
        self.cones.push(cone);
    }

    /// Asks for a height to be non-negative, at a price per unit by which it falls short.
    pub fn prefer_non_negative(&mut self, value: f64, terms: impl Iterator<Item = Term>, price: f64) {
        let (slack, row) = (self.costs.len(), self.constants.len());
        self.costs.push(price);
        self.row(value, terms, 1.0);
        self.row(0.0, std::iter::empty(), 1.0);
        self.matrix.extend([(row, (slack, -1.0)), (row + 1, (slack, -1.0))]);
        self.close(SupportedConeT::NonnegativeConeT(2));
    }

    /// The sum of the squared changes of all ordinates.
    fn objective(&self) -> Triplets {
        let system = self.quartic.system;
        let mut entries = Triplets::new();
        for (triangle, at) in system.mesh.triangle_ids().flat_map(|triangle| indices(4).map(move |at| (triangle, at))) {
            let rates = system
                .terms(triangle, [(at, 1.0)])
                .filter_map(|(unknown, rate)| Some((unknown, rate * self.steps.get(unknown)? / self.unit)));
            let rates: Vec<Term> = rates.collect();
            for (slot, &(i, a)) in rates.iter().enumerate() {
                entries.extend(rates[slot..].iter().map(|&(j, b)| (i, (j, a * b))));
            }
        }
        entries
    }

    /// Applies the solver's answer and makes it C¹ to rounding. Returns false if the solver has none.
    /// An answer proves nothing: the caller must judge the surface.
    pub fn solve(self, progress: &Progress) -> Result<bool> {
        let matrix = |rows: usize, entries: Triplets| {
            let (i, (j, values)) = entries.into_iter().unzip();
            CscMatrix::new_from_triplets(rows, self.costs.len(), i, j, values)
        };
        let (objective, constraints) =
            (matrix(self.costs.len(), self.objective()), matrix(self.constants.len(), self.matrix));
        let settings = DefaultSettings {
            verbose: false,
            max_iter: 50,
            tol_feas: 1e-11,
            tol_gap_abs: 1e-7,
            tol_gap_rel: 1e-5,
            ..DefaultSettings::default()
        };
        let Ok(mut solver) =
            DefaultSolver::new(&objective, &self.costs, &constraints, &self.constants, &self.cones, settings)
        else {
            return Ok(false);
        };
        let watched = progress.clone();
        solver.set_termination_callback(move |_: &DefaultInfo<f64>| watched.is_cancelled());
        solver.solve();
        progress.check()?;
        let infeasible =
            matches!(solver.solution.status, SolverStatus::PrimalInfeasible | SolverStatus::AlmostPrimalInfeasible);
        if infeasible || !solver.solution.x.iter().all(|change| change.is_finite()) {
            return Ok(false);
        }
        for ((unknown, step), change) in self.quartic.unknowns.iter_mut().zip(&self.steps).zip(&solver.solution.x) {
            *unknown += step * change;
        }
        self.quartic.make_smooth();
        Ok(true)
    }
}
