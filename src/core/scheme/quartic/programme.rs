//! The least change of a quartic that keeps it C¹ and meets further constraints, by Clarabel.

use clarabel::solver::{DefaultSettings, SupportedConeT};
use glam::DVec2;

use super::ordinates::{DEGREE, Term};
use super::system::Quartic;
use crate::core::base::cone_programme::{ConeProgramme, Entries};
use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::bezier::indices;
use crate::core::mesh::{Mesh, VertexId};

/// Bounds the time spent on a programme that is all but infeasible.
const MOST_ITERATIONS: u32 = 50;
/// Tight, since the verdicts must be able to prove that the constraints hold.
const FEASIBILITY_TOLERANCE: f64 = 1e-11;
/// The absolute and relative duality gaps are loose, since they affect only how fair the surface is.
const ABSOLUTE_GAP: f64 = 1e-7;
const RELATIVE_GAP: f64 = 1e-5;

/// Whether the programme may change the gradients at the vertices.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Gradients {
    Fixed,
    Free,
}

/// Its variables are the changes of the quartic's unknowns, then any slacks.
pub(crate) struct Programme<'a, 'b> {
    pub quartic: &'a mut Quartic<'b>,
    /// A typical change of an ordinate. Heights are divided by it, so that the solver's tolerances suit any units.
    unit: f64,
    /// The change of each unknown per unit of its variable. Unknowns past the end are fixed.
    steps: Vec<f64>,
    costs: Vec<f64>,
    constraints: Entries,
    constants: Vec<f64>,
    cones: Vec<SupportedConeT<f64>>,
}

impl<'a, 'b> Programme<'a, 'b> {
    /// Starts with the C¹ conditions as its only constraints.
    pub fn new(quartic: &'a mut Quartic<'b>, unit: f64, gradients: Gradients) -> Self {
        let system = quartic.system;
        let mut steps = vec![unit; system.numbering.free_count];
        if gradients == Gradients::Free {
            for vertex in system.mesh.vertex_ids() {
                // The change of slope that moves the furthest ordinate beside the vertex by one unit.
                let step = DEGREE as f64 * unit / furthest_neighbour(&system.mesh, vertex);
                steps.extend(step.to_array());
            }
        }
        let costs = vec![0.0; steps.len()];
        let mut programme = Self {
            quartic,
            unit,
            steps,
            costs,
            constraints: Entries::default(),
            constants: Vec::new(),
            cones: Vec::new(),
        };
        for condition in &system.joins.conditions {
            let defect = condition.defect(&system.numbering, &programme.quartic.values);
            programme.add_row(defect, condition.terms(&system.numbering), 1.0);
        }
        programme.close_cone(SupportedConeT::ZeroConeT(system.joins.conditions.len()));
        programme
    }

    /// Adds the next entry of a cone: `factor` times a height, which starts at `value` and changes by `terms`.
    pub fn add_row(&mut self, value: f64, terms: impl Iterator<Item = Term>, factor: f64) {
        let row = self.constants.len();
        let scale = factor / self.unit;
        for (unknown, rate) in terms {
            if let Some(step) = self.steps.get(unknown) {
                self.constraints.push(row, unknown, -rate * step * scale);
            }
        }
        self.constants.push(value * scale);
    }

    /// Says which cone the rows since the last one must lie in.
    pub fn close_cone(&mut self, cone: SupportedConeT<f64>) {
        self.cones.push(cone);
    }

    /// Asks for a height to be non-negative, at a price per unit by which it falls short.
    pub fn prefer_non_negative(&mut self, value: f64, terms: impl Iterator<Item = Term>, price: f64) {
        let slack = self.costs.len();
        self.costs.push(price);
        // Two rows: height + slack ≥ 0, and slack ≥ 0.
        let row = self.constants.len();
        self.add_row(value, terms, 1.0);
        self.add_row(0.0, std::iter::empty(), 1.0);
        self.constraints.push(row, slack, -1.0);
        self.constraints.push(row + 1, slack, -1.0);
        self.close_cone(SupportedConeT::NonnegativeConeT(2));
    }

    /// The sum of the squared changes of all ordinates, as the upper triangle of its matrix.
    fn objective(&self) -> Entries {
        let system = self.quartic.system;
        let mut entries = Entries::default();
        let mut rates: Vec<Term> = Vec::new();
        for triangle in system.mesh.triangle_ids() {
            for at in indices(DEGREE) {
                rates.clear();
                for (unknown, rate) in system.terms(triangle, [(at, 1.0)]) {
                    if let Some(step) = self.steps.get(unknown) {
                        rates.push((unknown, rate * step / self.unit));
                    }
                }
                for (position, &(i, a)) in rates.iter().enumerate() {
                    for &(j, b) in &rates[position..] {
                        entries.push(i, j, a * b);
                    }
                }
            }
        }
        entries
    }

    /// Applies the solver's answer and makes it C¹ to rounding. Returns false if the solver has none.
    /// An answer proves nothing: the caller must judge the surface.
    pub fn solve(self, progress: &Progress) -> Result<bool> {
        let objective = self.objective();
        let Self { costs, constraints, constants, cones, .. } = self;
        let programme = ConeProgramme { objective, costs, constraints, constants, cones };
        let Some(answer) = programme.solve(settings(), progress)? else { return Ok(false) };
        for (unknown, step) in self.steps.iter().enumerate() {
            self.quartic.values.unknowns[unknown] += step * answer.values[unknown];
        }
        self.quartic.make_smooth();
        Ok(true)
    }
}

fn settings() -> DefaultSettings<f64> {
    DefaultSettings {
        verbose: false,
        max_iter: MOST_ITERATIONS,
        tol_feas: FEASIBILITY_TOLERANCE,
        tol_gap_abs: ABSOLUTE_GAP,
        tol_gap_rel: RELATIVE_GAP,
        ..DefaultSettings::default()
    }
}

/// The greatest distance to a neighbour along x, and the greatest along y.
fn furthest_neighbour(mesh: &Mesh, vertex: VertexId) -> DVec2 {
    let mut furthest = DVec2::ZERO;
    for other in mesh.neighbours(vertex) {
        furthest = furthest.max((mesh.points[other] - mesh.points[vertex]).abs());
    }
    furthest
}
