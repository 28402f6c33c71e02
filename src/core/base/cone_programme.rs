//! Quadratic programmes with cone constraints, by Clarabel.
//!
//! It minimises xᵀPx/2 + qᵀx such that b − Ax lies in a product of cones. Here P is `objective`, q is `costs`, A is
//! `constraints` and b is `constants`.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultInfo, DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT};

use super::error::Result;
use super::progress::Progress;

pub(crate) struct ConeProgramme {
    /// The upper triangle.
    pub objective: Entries,
    pub costs: Vec<f64>,
    pub constraints: Entries,
    pub constants: Vec<f64>,
    pub cones: Vec<SupportedConeT<f64>>,
}

/// A solver that stops early has stalled if the best cost may be lower than its own by this share of that.
const MOST_GAP_SHARE: f64 = 0.01;
/// With a larger residual in the dual conditions, the gap says nothing about the best cost.
const MOST_DUAL_RESIDUAL: f64 = 1e-4;

pub(crate) struct Answer {
    pub values: Vec<f64>,
    /// Whether the solver stopped well short of the best. Its own "almost solved" does not rule that out.
    pub has_stalled: bool,
    /// The cost at which the solver stopped, if it stopped before it met all its tolerances.
    pub unfinished_cost: Option<f64>,
}

impl ConeProgramme {
    /// `None` if the solver has no answer. An answer proves nothing: the caller must judge it.
    pub fn solve(self, settings: DefaultSettings<f64>, progress: &Progress) -> Result<Option<Answer>> {
        let variable_count = self.costs.len();
        let objective = self.objective.into_matrix(variable_count, variable_count);
        let constraints = self.constraints.into_matrix(self.constants.len(), variable_count);
        let solver = DefaultSolver::new(&objective, &self.costs, &constraints, &self.constants, &self.cones, settings);
        let Ok(mut solver) = solver else {
            return Ok(None);
        };
        let watched = progress.clone();
        solver.set_termination_callback(move |_: &DefaultInfo<f64>| watched.is_cancelled());
        solver.solve();
        progress.check()?;

        let answer = solver.solution.x;
        let is_infeasible =
            matches!(solver.solution.status, SolverStatus::PrimalInfeasible | SolverStatus::AlmostPrimalInfeasible);
        if is_infeasible || !answer.iter().all(|entry| entry.is_finite()) {
            return Ok(None);
        }
        let DefaultInfo { status, gap_abs, cost_primal, res_dual, .. } = solver.info;
        let is_near_best = gap_abs <= MOST_GAP_SHARE * cost_primal.abs() && res_dual <= MOST_DUAL_RESIDUAL;
        let unfinished_cost = if status == SolverStatus::Solved { None } else { Some(cost_primal) };
        Ok(Some(Answer { values: answer, has_stalled: unfinished_cost.is_some() && !is_near_best, unfinished_cost }))
    }
}

/// The entries of a sparse matrix, in any order. Repeats add up.
#[derive(Default)]
pub(crate) struct Entries {
    rows: Vec<usize>,
    columns: Vec<usize>,
    values: Vec<f64>,
}

impl Entries {
    pub fn push(&mut self, row: usize, column: usize, value: f64) {
        self.rows.push(row);
        self.columns.push(column);
        self.values.push(value);
    }

    fn into_matrix(self, row_count: usize, column_count: usize) -> CscMatrix<f64> {
        CscMatrix::new_from_triplets(row_count, column_count, self.rows, self.columns, self.values)
    }
}
