//! Verdicts against exact rational arithmetic, over offsets, scales, slivers and levels of subdivision.
//!
//! A proof must hold within the allowance that docs/verdicts.md states, and a witness must hold with none.

use drape::{BezierSimplex, Document, DomainOptions, FitOptions, Property, Site, Surface, Verdict, Witness};
use num_rational::BigRational as Exact;

fn exact(number: f64) -> Exact {
    Exact::from_float(number).unwrap()
}

/// A quadratic piece, with every stored number taken at its exact value.
struct Quadratic {
    corners: Vec<[Exact; 2]>,
    /// 200, 110, 020, 101, 011, 002.
    b: Vec<Exact>,
}

impl Quadratic {
    fn of(piece: &BezierSimplex) -> Self {
        Self {
            corners: piece.vertices().iter().map(|corner| [exact(corner[0]), exact(corner[1])]).collect(),
            b: piece.ordinates().iter().copied().map(exact).collect(),
        }
    }

    /// A vector as steps along the two edges from the first corner.
    fn steps(&self, [x, y]: [Exact; 2]) -> [Exact; 2] {
        let [p, q] = [1, 2].map(|to| [0, 1].map(|axis| &self.corners[to][axis] - &self.corners[0][axis]));
        let area = &p[0] * &q[1] - &p[1] * &q[0];
        [(&x * &q[1] - &y * &q[0]) / &area, (&p[0] * &y - &p[1] * &x) / &area]
    }

    fn at(&self, witness: &Witness) -> [Exact; 2] {
        self.steps([exact(witness.x) - &self.corners[0][0], exact(witness.y) - &self.corners[0][1]])
    }

    /// By vv, vw and ww.
    fn hessian(&self) -> [Exact; 3] {
        let b = &self.b;
        [(2, 1, 1), (4, 1, 3), (5, 3, 3)].map(|(far, one, other)| (&b[far] - &b[one] - &b[other] + &b[0]) * exact(2.0))
    }

    fn bend(&self, [v, w]: &[Exact; 2], [s, t]: &[Exact; 2]) -> Exact {
        let [vv, vw, ww] = self.hessian();
        vv * v * s + vw * (v * t + w * s) + ww * w * t
    }

    fn slope(&self, at: &[Exact; 2], along: &[Exact; 2]) -> Exact {
        let b = &self.b;
        ((&b[1] - &b[0]) * &along[0] + (&b[3] - &b[0]) * &along[1]) * exact(2.0) + self.bend(at, along)
    }

    fn value(&self, at: &[Exact; 2]) -> Exact {
        &self.b[0] + self.slope(at, at) - self.bend(at, at) / exact(2.0)
    }

    fn holds_within(&self, property: Property, allowance: f64) -> bool {
        let floor = exact(-allowance);
        let points = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [0.5, 0.0], [0.0, 0.5], [0.5, 0.5], [0.25, 0.25]];
        let points = points.map(|point| point.map(exact));
        match property {
            Property::Positive => points.iter().all(|at| self.value(at) >= floor),
            Property::Convex => {
                let [vv, vw, ww] = self.hessian();
                let (vv, ww) = (vv - &floor, ww - &floor);
                vv >= exact(0.0) && ww >= exact(0.0) && vv * ww >= &vw * &vw
            }
            _ => {
                // Over a step as wide as the piece, the slope is twice a difference of ordinates.
                let along = self.steps([exact(1.0), exact(0.0)]);
                let sizes = [along[0].clone(), along[1].clone(), &along[0] + &along[1]];
                let widest = sizes.into_iter().map(|size| size.clone().max(-size)).max().unwrap();
                points[..3].iter().all(|at| self.slope(at, &along) / &widest / exact(2.0) >= floor)
            }
        }
    }

    fn shows(&self, property: Property, witness: &Witness) -> bool {
        let at = self.at(witness);
        let along = self.steps(witness.direction.unwrap_or([1.0, 0.0]).map(exact));
        // The printed point is rounded, so it may lie a hair outside its piece.
        let is_near = at[0].clone().min(at[1].clone()).min(exact(1.0) - &at[0] - &at[1]) > exact(-1e-3);
        let found = match property {
            Property::Positive => self.value(&at),
            Property::Convex => self.bend(&along, &along),
            _ => self.slope(&at, &along),
        };
        is_near && found < exact(0.0)
    }
}

/// The stated allowance for the triangle with these six pieces, with an upper bound for its slope.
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
    for case in 0..24 {
        let coarse =
            Document::fit(&random_sites(&mut random), &DomainOptions::default(), &FitOptions::default()).unwrap();
        let steps = usize::from(case % 4 == 3);
        let fine = coarse.triadic(steps).unwrap();
        let (coarse, fine) = (coarse.surface().unwrap(), fine.surface().unwrap());
        let (coarse_pieces, fine_pieces) = (coarse.pieces().unwrap(), fine.pieces().unwrap());
        for property in [Property::Positive, Property::Convex, Property::Monotone] {
            let report = fine.check(property);
            for (triangle, children) in report.verdicts().chunks(9usize.pow(steps as u32)).enumerate() {
                if children.iter().all(|&verdict| verdict == Verdict::Proven) {
                    let pieces = &coarse_pieces[6 * triangle..][..6];
                    let allowance = allowance(coarse, pieces);
                    let holds = pieces.iter().all(|piece| Quadratic::of(piece).holds_within(property, allowance));
                    assert!(holds, "case {case}: {property} is proven in triangle {triangle}");
                    proofs += 1;
                }
            }
            for witness in report.witnesses() {
                let pieces = &fine_pieces[6 * witness.triangle..][..6];
                let is_true = pieces.iter().any(|piece| Quadratic::of(piece).shows(property, witness));
                assert!(is_true, "case {case}: {property}, {witness:?}");
                witnesses += 1;
            }
        }
    }
    assert!(proofs > 300 && witnesses > 300, "{proofs} proofs and {witnesses} witnesses");
}
