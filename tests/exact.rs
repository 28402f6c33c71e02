//! Verdicts against exact rational arithmetic, over degrees, offsets, scales, slivers and levels of subdivision.
//!
//! A proof must hold within the allowance that docs/verdicts.md states, and a witness must hold with none.

mod common;

use std::collections::HashMap;

use common::Folder;
use drape::{BezierSimplex, Document, DomainOptions, FitOptions, Property, Site, Surface, Verdict};
use num_rational::BigRational as Exact;

const PROPERTIES: [Property; 3] = [Property::Positive, Property::Convex, Property::Monotone];

fn exact(number: f64) -> Exact {
    Exact::from_float(number).unwrap()
}

/// Every (i, j, k) of a degree, in the order of a piece's ordinates.
fn indices(degree: usize) -> impl Iterator<Item = [usize; 3]> {
    (0..=degree).flat_map(move |k| (0..=degree - k).map(move |j| [degree - j - k, j, k]))
}

/// The points (v, w) that cut each edge into this many steps.
fn lattice(steps: usize) -> Vec<[f64; 2]> {
    indices(steps).map(|[_, j, k]| [j as f64 / steps as f64, k as f64 / steps as f64]).collect()
}

/// Bézier ordinates in rows of constant k. Points and vectors are steps (v, w) along the edges from the first corner.
#[derive(Clone)]
struct Rows(Vec<Vec<Exact>>);

impl Rows {
    /// One degree lower: each ordinate is made from the three around it.
    fn lowered(&self, combine: impl Fn(&Exact, &Exact, &Exact) -> Exact) -> Self {
        let row = |pair: &[Vec<Exact>]| {
            (0..pair[1].len()).map(|j| combine(&pair[0][j], &pair[0][j + 1], &pair[1][j])).collect()
        };
        Self(self.0.windows(2).map(row).collect())
    }

    /// The derivative along a vector, divided by the degree.
    fn differences(&self, [v, w]: &[Exact; 2]) -> Self {
        self.lowered(|base, by_v, by_w| (by_v - base) * v + (by_w - base) * w)
    }

    fn value(&self, [v, w]: &[Exact; 2]) -> Exact {
        let mut rows = self.clone();
        while rows.0.len() > 1 {
            rows = rows.lowered(|base, by_v, by_w| base + (by_v - base) * v + (by_w - base) * w);
        }
        rows.0[0][0].clone()
    }
}

/// A piece of degree 2 or more, with every stored number taken at its exact value.
struct Polynomial {
    corners: Vec<[Exact; 2]>,
    rows: Rows,
}

impl Polynomial {
    fn of(piece: &BezierSimplex) -> Self {
        let mut rows = vec![Vec::new(); piece.degree() + 1];
        for ([_, _, k], &ordinate) in indices(piece.degree()).zip(piece.ordinates()) {
            rows[k].push(exact(ordinate));
        }
        let corners = piece.vertices().iter().map(|corner| [exact(corner[0]), exact(corner[1])]).collect();
        Self { corners, rows: Rows(rows) }
    }

    /// A vector as steps along the two edges from the first corner.
    fn steps(&self, [x, y]: [Exact; 2]) -> [Exact; 2] {
        let [p, q] = [1, 2].map(|to| [0, 1].map(|axis| &self.corners[to][axis] - &self.corners[0][axis]));
        let area = &p[0] * &q[1] - &p[1] * &q[0];
        [(&x * &q[1] - &y * &q[0]) / &area, (&p[0] * &y - &p[1] * &x) / &area]
    }

    /// Whether none of these points (v, w) refutes the property by more than the allowance.
    fn holds_within(&self, property: Property, allowance: f64, points: &[[f64; 2]]) -> bool {
        let floor = exact(-allowance);
        let mut points = points.iter().map(|point| point.map(exact));
        match property {
            Property::Positive => points.all(|at| self.rows.value(&at) >= floor),
            Property::Convex => {
                let [v, w] = [[1.0, 0.0], [0.0, 1.0]].map(|edge| edge.map(exact));
                let second = [(&v, &v), (&v, &w), (&w, &w)].map(|(a, b)| self.rows.differences(a).differences(b));
                points.all(|at| {
                    let [vv, vw, ww] = second.each_ref().map(|rows| rows.value(&at) * exact(2.0));
                    let (vv, ww) = (vv - &floor, ww - &floor);
                    vv >= exact(0.0) && ww >= exact(0.0) && vv * ww >= &vw * &vw
                })
            }
            _ => {
                // The allowance is for a step as wide as the piece.
                let along = self.steps([exact(1.0), exact(0.0)]);
                let sizes = [along[0].clone(), along[1].clone(), &along[0] + &along[1]];
                let widest = sizes.into_iter().map(|size| size.clone().max(-size)).max().unwrap();
                let first = self.rows.differences(&along.map(|step| step / &widest));
                points.all(|at| first.value(&at) >= floor)
            }
        }
    }

    /// Whether the property fails at a witness's point, along its direction.
    fn shows(&self, property: Property, [x, y]: [f64; 2], direction: Option<[f64; 2]>) -> bool {
        let at = self.steps([exact(x) - &self.corners[0][0], exact(y) - &self.corners[0][1]]);
        // The printed point is rounded, so it may lie a hair outside its piece.
        if at[0].clone().min(at[1].clone()).min(exact(1.0) - &at[0] - &at[1]) <= exact(-1e-3) {
            return false;
        }
        let along = self.steps(direction.unwrap_or([1.0, 0.0]).map(exact));
        let found = match property {
            Property::Positive => self.rows.value(&at),
            Property::Convex => self.rows.differences(&along).differences(&along).value(&at),
            _ => self.rows.differences(&along).value(&at),
        };
        found < exact(0.0)
    }
}

/// The stated allowance for the triangle with these pieces, with an upper bound for its slope.
fn allowance(surface: &Surface, pieces: &[BezierSimplex]) -> f64 {
    let largest = |numbers: &mut dyn Iterator<Item = f64>| numbers.map(f64::abs).fold(0.0, f64::max);
    let corners = || pieces.iter().flat_map(|piece| piece.vertices());
    let ordinates = largest(&mut pieces.iter().flat_map(|piece| piece.ordinates().iter().copied()));
    let coordinates = largest(&mut corners().flatten().copied());
    let slope = 2.0 * largest(&mut corners().flat_map(|corner| surface.gradient(corner[0], corner[1]).unwrap()));
    f64::EPSILON * (256.0 * ordinates + 8.0 * coordinates * slope)
}

fn random_sites(random: &mut fastrand::Rng) -> Vec<Site> {
    let mut pick = |choices: &[f64]| choices[random.usize(..choices.len())];
    let (offset, east) = (pick(&[0.0, 0.0, 1.0, 1e6, 1.7e9]), pick(&[0.0, 0.0, 5e5]));
    let (size, relief) = (pick(&[1.0, 1e3]), pick(&[1e-6, 1.0, 1e4]));
    let (bend, sliver) = (pick(&[1.0, 0.0, -1e-11, -1e-7, -1e-3, -1.0]), pick(&[0.3, 1e-3, 1e-5]));
    let mut points = vec![[-1.0, -1.0], [1.0, -1.0], [0.1, sliver - 1.0], [1.0, 1.0], [-1.0, 1.0]];
    points.extend((0..5).map(|_| [1.8 * random.f64() - 0.9, 1.4 * random.f64() - 0.5]));
    let site = |[x, y]: [f64; 2]| Site::new(east + size * x, size * y, offset + relief * (x * x + bend * y * y));
    points.into_iter().map(site).collect()
}

#[test]
fn proofs_keep_their_allowance_and_witnesses_are_exactly_true() {
    let mut random = fastrand::Rng::with_seed(12);
    let (mut proofs, mut witnesses) = (0, 0);
    let mut points = lattice(2);
    points.push([0.25, 0.25]);
    for case in 0..24 {
        let coarse =
            Document::fit(&random_sites(&mut random), &DomainOptions::default(), &FitOptions::default()).unwrap();
        let steps = usize::from(case % 4 == 3);
        let fine = coarse.triadic(steps).unwrap();
        let (coarse, fine) = (coarse.surface().unwrap(), fine.surface().unwrap());
        let (coarse_pieces, fine_pieces) = (coarse.pieces().unwrap(), fine.pieces().unwrap());
        for property in PROPERTIES {
            let report = fine.check(property);
            for (triangle, children) in report.verdicts().chunks(9usize.pow(steps as u32)).enumerate() {
                if children.iter().all(|&verdict| verdict == Verdict::Proven) {
                    let pieces = &coarse_pieces[6 * triangle..][..6];
                    let allowance = allowance(coarse, pieces);
                    let holds =
                        pieces.iter().all(|piece| Polynomial::of(piece).holds_within(property, allowance, &points));
                    assert!(holds, "case {case}: {property} is proven in triangle {triangle}");
                    proofs += 1;
                }
            }
            for witness in report.witnesses() {
                let pieces = &fine_pieces[6 * witness.triangle..][..6];
                let is_true = pieces
                    .iter()
                    .any(|piece| Polynomial::of(piece).shows(property, [witness.x, witness.y], witness.direction));
                assert!(is_true, "case {case}: {property}, {witness:?}");
                witnesses += 1;
            }
        }
    }
    assert!(proofs > 300 && witnesses > 300, "{proofs} proofs and {witnesses} witnesses");
}

/// A linear function, as its heights at the three corners.
type Plane = [f64; 3];

/// The ordinates of a product of planes. Factors of 1 make up the degree.
fn product(factors: &[Plane], degree: usize) -> Vec<f64> {
    let mut net = HashMap::from([([0; 3], 1.0)]);
    for reached in 1..=degree {
        let factor = factors.get(reached - 1).unwrap_or(&[1.0; 3]);
        let mut higher = HashMap::new();
        for index in indices(reached) {
            let mut sum = 0.0;
            for corner in (0..3).filter(|&corner| index[corner] > 0) {
                let mut lower = index;
                lower[corner] -= 1;
                sum += index[corner] as f64 * net[&lower] * factor[corner];
            }
            higher.insert(index, sum / reached as f64);
        }
        net = higher;
    }
    indices(degree).map(|index| net[&index]).collect()
}

/// A polynomial whose height, bend or slope along x is least at `touch`, where it is about `margin` times its relief.
struct NearBorder {
    piece: BezierSimplex,
    /// As (v, w).
    touch: [f64; 2],
}

fn near_border(property: Property, degree: usize, margin: f64, random: &mut fastrand::Rng) -> NearBorder {
    let mut pick = |choices: &[f64]| choices[random.usize(..choices.len())];
    let (east, size, thickness) = (pick(&[0.0, 0.0, 5e5]), pick(&[1.0, 1024.0]), pick(&[1.0, 1.0, 1.0 / 1024.0]));
    let relief = pick(&[1e-6, 1.0, 1e4]);
    let offset = if property == Property::Positive { 0.0 } else { relief * pick(&[0.0, 0.0, 1e3]) };
    let (x, y): (Plane, Plane) = ([0.0, 1.0, 0.25], [0.0, 0.125, 1.0]);
    let vertices = (0..3).map(|corner| vec![east + size * x[corner], size * thickness * y[corner]]).collect();

    // A cubic's Hessian is linear, so its least bend is at a corner.
    let is_convex_cubic = property == Property::Convex && degree == 3;
    let [v, w] = if is_convex_cubic { [0.0; 2] } else { [0; 2].map(|_| 0.05 + 0.4 * random.f64()) };
    let through_touch = |by_v: f64, by_w: f64| [0.0, by_v, by_w].map(|height| height - by_v * v - by_w * w);
    // It rises along x.
    let valley = through_touch(1.0, 0.25 + 0.5 * random.f64());
    let across = through_touch(-random.f64(), 1.0);
    // It is positive, and level along x.
    let ramp = y.map(|y| 0.5 + 0.5 * y);
    let with_ramps = |factors: &[Plane]| [factors, &vec![ramp; degree - factors.len()]].concat();

    let terms: Vec<(f64, Vec<Plane>)> = match property {
        // Half of them touch zero along a line, and half at a point.
        Property::Positive => {
            vec![(1.0, with_ramps(&[valley; 2])), (f64::from(random.bool()), vec![across; 2]), (margin, vec![])]
        }
        Property::Convex => {
            vec![(1.0, vec![valley; degree.min(4)]), (1.0, with_ramps(&[])), (margin, vec![valley; 2])]
        }
        _ => vec![(1.0, with_ramps(&[valley; 3])), (margin, vec![x])],
    };
    let mut ordinates = vec![offset; indices(degree).count()];
    for (weight, factors) in terms {
        for (sum, ordinate) in ordinates.iter_mut().zip(product(&factors, degree)) {
            *sum += relief * weight * ordinate;
        }
    }
    NearBorder { piece: BezierSimplex::new(vertices, degree, ordinates).unwrap(), touch: [v, w] }
}

/// The piece as a surface, whose verdicts come from other code than a simplex's do.
fn as_surface(piece: &BezierSimplex, folder: &Folder) -> Surface {
    let mut text = format!("3 {}\n", piece.degree());
    for (index, z) in indices(piece.degree()).zip(piece.ordinates()) {
        let [x, y] = [0, 1].map(|axis| {
            let sum: f64 = (0..3).map(|corner| index[corner] as f64 * piece.vertices()[corner][axis]).sum();
            sum / piece.degree() as f64
        });
        text += &format!("{x:e} {y:e} {z:e}\n");
    }
    std::fs::write(folder.path("piece.bv"), text).unwrap();
    Document::open(folder.path("piece.bv")).unwrap().surface().unwrap().clone()
}

/// Checks the verdicts on one piece, as a surface and as a simplex, and returns them.
fn checked_verdicts(case: &NearBorder, property: Property, folder: &Folder, name: &str) -> [Verdict; 2] {
    let NearBorder { piece, touch } = case;
    let polynomial = Polynomial::of(piece);
    let surface = as_surface(piece, folder);
    let report = surface.check(property);
    let verdicts = [report.verdict(), piece.check(property)];
    if verdicts.contains(&Verdict::Proven) {
        let mut points = lattice(8);
        points.push(*touch);
        let allowance = allowance(&surface, std::slice::from_ref(piece));
        assert!(polynomial.holds_within(property, allowance, &points), "{name}: {verdicts:?}");
    }
    if verdicts[0] == Verdict::Violated {
        let witness = report.witnesses()[0];
        assert!(polynomial.shows(property, [witness.x, witness.y], witness.direction), "{name}: {witness:?}");
    }
    if verdicts[1] == Verdict::Violated {
        let witness = piece.witness(property).unwrap();
        let direction = witness.direction.as_ref().map(|direction| [direction[0], direction[1]]);
        assert!(polynomial.shows(property, [witness.point[0], witness.point[1]], direction), "{name}: {witness:?}");
    }
    verdicts
}

#[test]
fn cubics_quartics_and_quintics_are_judged_truly_near_the_border() {
    /// A margin of this size must be decided. A smaller one may be left undecided.
    const CLEAR: f64 = 1e-2;
    const MARGINS: [f64; 11] = [CLEAR, 1e-5, 1e-10, 0.0, -1e-15, -1e-13, -1e-12, -1e-10, -1e-8, -1e-5, -CLEAR];
    let mut random = fastrand::Rng::with_seed(20);
    let folder = Folder::with(&[]);
    for degree in 3..=5 {
        for property in PROPERTIES {
            let mut narrow_verdicts = Vec::new();
            for margin in MARGINS.repeat(3) {
                let case = near_border(property, degree, margin, &mut random);
                let name = format!("{property} by {margin:e}, {:?}", case.piece);
                let verdicts = checked_verdicts(&case, property, &folder, &name);
                if margin.abs() < CLEAR {
                    narrow_verdicts.extend(verdicts);
                } else {
                    let expected = if margin > 0.0 { Verdict::Proven } else { Verdict::Violated };
                    assert_eq!(verdicts, [expected; 2], "{name}");
                }
            }
            let counts = [Verdict::Proven, Verdict::Violated]
                .map(|verdict| narrow_verdicts.iter().filter(|&&found| found == verdict).count());
            assert!(counts.iter().all(|&count| count >= 4), "{property} at degree {degree}: {counts:?}");
        }
    }
}
