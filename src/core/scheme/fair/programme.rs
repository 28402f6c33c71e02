//! The least change of a spline that meets its constraints, as the matrix of what is minimised measures change.

use clarabel::solver::{DefaultSettings, SupportedConeT};

use super::constraints::{Constraints, Row};
use super::space::Space;
use crate::core::base::cone_programme::{Answer, ConeProgramme, Entries};
use crate::core::base::error::Result;
use crate::core::base::geometry::Tangent;
use crate::core::base::pattern::{Pattern, dot};
use crate::core::base::progress::Progress;

/// Bounds the time spent on a programme that is all but infeasible.
const MOST_ITERATIONS: u32 = 60;
/// The absolute and relative duality gaps are loose, since they affect only how fair the surface is.
const ABSOLUTE_GAP: f64 = 1e-9;
const RELATIVE_GAP: f64 = 1e-5;
/// A stiff surface costs next to nothing to move as a whole, so within those gaps it could drift far from its data.
/// The gaps are at most this share of the cost of a lift by 1, which holds the drift to about a thousandth.
const MOST_GAP_PER_LIFT: f64 = 1e-6;
/// Where the change is small, a constraint with more room than this many times it is given only that much. No sound fit
/// uses more, and huge constants would swamp the solver's tolerances.
const MOST_ROOM: f64 = 100.0;
/// Pulling a very soft surface from its data costs far more than bending it. A solver that stops unfinished at a cost
/// over this is run again, on an objective that is divided by that cost.
const MOST_COST: f64 = 1.0;

/// A spline that is best with no constraints, and what makes it so.
#[derive(Clone, Copy)]
pub(super) struct Optimum<'a> {
    pub unknowns: &'a [f64],
    pub matrix: &'a [f64],
    /// For each unknown, or empty if none is.
    pub is_pinned: &'a [bool],
    /// The solver's unit, at most 1: a change of the unknowns that is known to be enough for the shape. On nearly flat
    /// data it is tiny, and tolerances that were relative to the range of the heights would exceed the noise.
    /// With `None` the unit is 1, and the programme is never scaled afresh.
    pub unit: Option<f64>,
}

impl Optimum<'_> {
    pub fn unit(&self) -> f64 {
        self.unit.unwrap_or(1.0)
    }

    fn is_free(&self, unknown: usize) -> bool {
        self.is_pinned.get(unknown) != Some(&true)
    }

    /// The best spline that meets the constraints to about the `tolerance`, or `None` if the solver finds none.
    pub fn constrained(
        &self,
        space: &Space,
        constraints: &Constraints,
        tolerance: f64,
        progress: &Progress,
    ) -> Result<Option<Answer>> {
        let median: f64 = self.median_diagonal(&space.pattern);
        let first = self.solved(space, constraints, tolerance, median, progress)?;
        match first.as_ref().and_then(|answer| answer.unfinished_cost) {
            Some(cost) if cost > MOST_COST && self.unit.is_some() => {
                let second = self.solved(space, constraints, tolerance, median * cost, progress)?;
                Ok(second.filter(|answer| !answer.has_stalled).or(first))
            }
            _ => Ok(first),
        }
    }

    /// The matrix is divided by `divisor`, so that the solver's tolerances suit any data.
    fn solved(
        &self,
        space: &Space,
        constraints: &Constraints,
        tolerance: f64,
        divisor: f64,
        progress: &Progress,
    ) -> Result<Option<Answer>> {
        let pattern = &space.pattern;
        let mut programme = ConeProgramme {
            objective: self.objective(pattern, divisor),
            costs: vec![0.0; pattern.size()],
            constraints: Entries::default(),
            constants: Vec::new(),
            cones: Vec::new(),
        };
        // A row of pinned unknowns alone is what it is, and would leave the solver no room.
        for row in constraints.signs.iter().filter(|row| self.free_terms(row).next().is_some()) {
            self.add_row(&mut programme, row);
        }
        if self.unit() < 1.0 {
            for room in &mut programme.constants {
                *room = room.min(MOST_ROOM);
            }
        }
        programme.cones.push(SupportedConeT::NonnegativeConeT(programme.constants.len()));
        for cone in &constraints.cones {
            for row in cone {
                self.add_row(&mut programme, row);
            }
            programme.cones.push(SupportedConeT::SecondOrderConeT(cone.len()));
        }

        let Some(answer) = programme.solve(settings(tolerance, self.cost_of_lift(space) / divisor), progress)? else {
            return Ok(None);
        };
        let mut unknowns = self.unknowns.to_vec();
        for (unknown, change) in answer.values.iter().enumerate() {
            if self.is_free(unknown) {
                unknowns[unknown] += self.unit() * change;
            }
        }
        Ok(Some(Answer { values: unknowns, ..answer }))
    }

    fn objective(&self, pattern: &Pattern, divisor: f64) -> Entries {
        let mut entries = Entries::default();
        for ((row, column), value) in pattern.entries().zip(self.matrix) {
            if self.is_free(row) && self.is_free(column) {
                entries.push(row, column, value / divisor);
            } else if row == column {
                entries.push(row, column, 1.0);
            }
        }
        entries
    }

    fn median_diagonal(&self, pattern: &Pattern) -> f64 {
        let mut diagonal: Vec<f64> = pattern.starts[1..].iter().map(|&end| self.matrix[end - 1]).collect();
        diagonal.sort_unstable_by(f64::total_cmp);
        diagonal[diagonal.len() / 2]
    }

    /// What the matrix charges for raising the whole surface by 1, which pinned heights forbid.
    fn cost_of_lift(&self, space: &Space) -> f64 {
        if !self.is_pinned.is_empty() {
            return f64::INFINITY;
        }
        let pattern = &space.pattern;
        let lift: Vec<f64> = space.unknowns_from(|_| Tangent { z: 1.0, ..Tangent::default() });
        dot(&lift, &pattern.times(self.matrix, &lift)).abs()
    }

    fn free_terms(&self, row: &Row) -> impl Iterator<Item = (usize, f64)> {
        row.unknowns.into_iter().zip(row.rates).filter(|&(unknown, rate)| rate != 0.0 && self.is_free(unknown))
    }

    fn add_row(&self, programme: &mut ConeProgramme, row: &Row) {
        for (unknown, rate) in self.free_terms(row) {
            programme.constraints.push(programme.constants.len(), unknown, -rate);
        }
        programme.constants.push(row.value(self.unknowns) / self.unit());
    }
}

fn settings(tolerance: f64, cost_of_lift: f64) -> DefaultSettings<f64> {
    DefaultSettings {
        verbose: false,
        max_iter: MOST_ITERATIONS,
        tol_feas: tolerance,
        tol_gap_abs: ABSOLUTE_GAP.min(MOST_GAP_PER_LIFT * cost_of_lift),
        tol_gap_rel: RELATIVE_GAP.min(MOST_GAP_PER_LIFT * cost_of_lift),
        ..DefaultSettings::default()
    }
}
