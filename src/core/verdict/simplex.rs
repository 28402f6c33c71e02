//! Verdicts on a polynomial in any dimension, by the same certificates and witnesses as on triangles.

use serde::Serialize;

use super::{CONVEXITY_TOLERANCE, Property, Question, Verdict};
use crate::core::base::error::Result;
use crate::core::bezier::lattice::{multi_indices, raised, rank, share};
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::surface::POSITIVITY_TOLERANCE;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct PointWitness {
    pub point: Vec<f64>,
    pub value: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub direction: Option<Vec<f64>>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Judgement {
    pub verdict: Verdict,
    pub witness: Option<PointWitness>,
}

/// A corner of a cell, and the values of the nets there.
type Corner = (Vec<f64>, Vec<f64>);

/// Decides whether a concave `measure` of several nets of one degree stays non-negative, by halving longest edges.
pub(super) fn search(
    nets: &[BezierSimplex],
    measure: impl Fn(&[f64]) -> f64,
    tolerance: f64,
) -> (Verdict, Option<Corner>) {
    let (m, degree, casteljau) = (nets[0].dimension(), nets[0].degree, nets[0].casteljau());
    let budget = (2e8 / (nets[0].restriction_work() * nets.len() as f64)).min(1_000.0) as usize;
    let values = |cell: &[BezierSimplex], slot: usize| cell.iter().map(|net| net.ordinates[slot]).collect::<Vec<f64>>();
    let least = |cell: &[BezierSimplex]| {
        (0..cell[0].ordinates.len()).map(|slot| measure(&values(cell, slot))).fold(f64::INFINITY, f64::min)
    };
    let at = |vertices: &[usize]| raised(&vec![0; m + 1], vertices);
    let mut doubtful = vec![(least(nets), nets.to_vec())];
    for cuts in 0.. {
        doubtful.retain(|cell| cell.0 < -0.9 * tolerance);
        let Some(worst) = (0..doubtful.len()).min_by(|&a, &b| doubtful[a].0.total_cmp(&doubtful[b].0)) else {
            return (Verdict::Proven, None);
        };
        let cell = doubtful.swap_remove(worst).1;
        let mut corners =
            (0..=m).map(|vertex| (cell[0].vertices[vertex].clone(), values(&cell, rank(&at(&vec![vertex; degree])))));
        if let Some(corner) = corners.find(|corner| measure(&corner.1) < -1.1 * tolerance) {
            return (Verdict::Violated, Some(corner));
        }
        let length = |&(a, b): &(usize, usize)| {
            cell[0].vertices[a].iter().zip(&cell[0].vertices[b]).map(|(a, b)| (a - b).powi(2)).sum::<f64>()
        };
        let longest = (0..=m).flat_map(|b| (0..b).map(move |a| (a, b))).max_by(|a, b| length(a).total_cmp(&length(b)));
        let Some((a, b)) = longest.filter(|_| cuts < budget) else { break };
        for moved in [a, b] {
            let vertices: Vec<Vec<f64>> =
                (0..=m).map(|vertex| share(&if vertex == moved { at(&[a, b]) } else { at(&[vertex]) })).collect();
            let half: Vec<BezierSimplex> = cell.iter().map(|net| net.restricted_by(&casteljau, &vertices)).collect();
            doubtful.push((least(&half), half));
        }
    }
    (Verdict::Undecided, None)
}

/// The least eigenvalue of a symmetric matrix, given by its lower triangle, and an eigenvector; by Jacobi's rotations.
fn least_eigenpair(lower: &[f64], size: usize) -> (f64, Vec<f64>) {
    let mut a: Vec<Vec<f64>> =
        (0..size).map(|i| (0..size).map(|j| lower[i.max(j) * (i.max(j) + 1) / 2 + i.min(j)]).collect()).collect();
    let mut vectors: Vec<Vec<f64>> = (0..size).map(|i| (0..size).map(|j| f64::from(i == j)).collect()).collect();
    let negligible = 1e-17 * lower.iter().fold(0.0, |largest, entry| entry.abs().max(largest));
    for (p, q) in (0..12).flat_map(|_| (0..size).flat_map(|q| (0..q).map(move |p| (p, q)))) {
        if a[p][q].abs() > negligible {
            let (sin, cos) = ((2.0 * a[p][q] / (a[q][q] - a[p][p])).atan() / 2.0).sin_cos();
            let turn =
                |row: &mut Vec<f64>| (row[p], row[q]) = (cos * row[p] - sin * row[q], sin * row[p] + cos * row[q]);
            a.iter_mut().chain(&mut vectors).for_each(turn);
            let (row_p, row_q) = (a[p].clone(), a[q].clone());
            (a[p], a[q]) = row_p.iter().zip(&row_q).map(|(x, y)| (cos * x - sin * y, sin * x + cos * y)).unzip();
        }
    }
    let least = (0..size).min_by(|&i, &j| a[i][i].total_cmp(&a[j][j])).unwrap_or(0);
    (a[least][least], vectors.iter().map(|row| row[least]).collect())
}

fn length(vector: &[f64]) -> f64 {
    vector.iter().map(|x| x * x).sum::<f64>().sqrt()
}

impl BezierSimplex {
    /// Proves or refutes a property of the polynomial, or for [`Property::NetConvex`] of its net.
    /// [`Property::Monotone`] is along the first axis; for another direction, check that its derivative is positive.
    pub fn check(&self, property: Property) -> Verdict {
        self.judge(&Question::new(property)).map_or(Verdict::Undecided, |judgement| judgement.verdict)
    }

    pub(crate) fn judge(&self, question: &Question) -> Result<Judgement> {
        let first_axis: Vec<f64> = (0..self.dimension()).map(|axis| f64::from(axis == 0)).collect();
        let (property, direction) = (question.property, question.direction.as_ref().unwrap_or(&first_axis));
        let sign = |net: Self, tolerance: f64, direction: Option<Vec<f64>>| {
            let (verdict, corner) = search(&[net], |value| value[0], tolerance);
            Judgement {
                verdict,
                witness: corner.map(|(point, value)| PointWitness { point, value: value[0], direction }),
            }
        };
        Ok(match property {
            Property::Positive => sign(self.clone(), POSITIVITY_TOLERANCE * self.scale(), None),
            Property::Monotone => {
                let unit: Vec<f64> = direction.iter().map(|x| x / length(direction)).collect();
                let steps = self.direction(&unit).map_or(0.0, |steps| length(&steps));
                sign(self.derivative(&unit)?, CONVEXITY_TOLERANCE * self.scale() * steps, Some(unit))
            }
            Property::Convex => self.bend(1.0),
            Property::Concave => self.bend(-1.0),
            Property::NetConvex => self.judge_net(),
        })
    }

    /// The Hessian is taken along the edges from the first vertex, as for triangles.
    fn bend(&self, sign: f64) -> Judgement {
        let m = self.dimension();
        let hessian: Vec<Self> =
            (1..=m).flat_map(|i| (1..=i).map(move |j| self.along_edge(0, i).along_edge(0, j))).collect();
        let least = |entries: &[f64]| least_eigenpair(&entries.iter().map(|entry| sign * entry).collect::<Vec<_>>(), m);
        let (verdict, corner) = search(&hessian, |entries| least(entries).0, CONVEXITY_TOLERANCE * self.scale());
        let witness = corner.map(|(point, entries)| {
            let (value, steps) = least(&entries);
            let vector = self.point(&std::iter::once(-steps.iter().sum::<f64>()).chain(steps).collect::<Vec<_>>());
            PointWitness {
                point,
                value: sign * value / length(&vector).powi(2),
                direction: Some(vector.iter().map(|x| x / length(&vector) + 0.0).collect()),
            }
        });
        Judgement { verdict, witness }
    }

    /// The witness is the middle of the worst ridge, with the jump in the net's slope from one side of it to the other.
    fn judge_net(&self) -> Judgement {
        let worst = self.net_faults(CONVEXITY_TOLERANCE * self.scale()).min_by(|a, b| a.defect.total_cmp(&b.defect));
        let witness = worst.map(|fault| {
            let [from, to] = fault.across.map(|index| self.point(&share(&index)));
            let (point, vector): (Vec<f64>, Vec<f64>) =
                from.iter().zip(&to).map(|(a, b)| ((a + b) / 2.0, b - a)).unzip();
            PointWitness {
                point,
                value: 2.0 * fault.defect / length(&vector),
                direction: Some(vector.iter().map(|x| x / length(&vector) + 0.0).collect()),
            }
        });
        Judgement { verdict: if witness.is_some() { Verdict::Violated } else { Verdict::Proven }, witness }
    }

    /// The points of the net, in the order of the ordinates.
    pub(crate) fn abscissae(&self) -> impl Iterator<Item = Vec<f64>> {
        multi_indices(self.dimension(), self.degree).map(|index| self.point(&share(&index)))
    }
}
