//! The values and theorems of Prautzsch and of Goodman and Peters.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DVec2, IVec2};
use proptest::prelude::*;

use super::quadratic_cuts::{convex_split, fan};
use super::simplex_net::Outlook;
use super::{Property, Question, SimplexWitness, Verdict};
use crate::core::bezier::box_spline::BoxNet;
use crate::core::bezier::lattice::*;
use crate::core::bezier::simplex::*;
use crate::core::testing::cases;

fn stubborn() -> BezierSimplex {
    BezierSimplex::new(standard_vertices(2), 2, vec![2.0, 0.0, 0.0, -1.0, 0.0, 2.0]).unwrap()
}

fn mixed_derivatives(patch: &BezierSimplex) -> [f64; 3] {
    [(2, 0, 1), (0, 1, 2), (1, 2, 0)].map(|(a, b, c)| patch.along_edge(a, b).along_edge(b, c).ordinates[0])
}

/// In the paper's notation, such as "01 02 12", with the vertices renamed by `names`.
fn spelt(k: usize, names: &[usize]) -> BTreeSet<String> {
    let vertex = |index: &Vec<usize>| {
        let mut digits: Vec<usize> = index.iter().zip(names).flat_map(|(&count, &name)| vec![name; count]).collect();
        digits.sort_unstable();
        digits.iter().map(usize::to_string).collect::<String>()
    };
    standard_triangulation(k, names.len() - 1)
        .map(|cell| cell.iter().map(vertex).collect::<Vec<_>>().join(" "))
        .collect()
}

fn set(list: &str) -> BTreeSet<String> {
    list.split(", ").map(str::to_owned).collect()
}

#[test]
fn the_standard_triangulations_are_the_papers_examples() {
    assert_eq!(spelt(2, &[0, 1, 2]), set("00 01 02, 01 02 12, 01 11 12, 02 12 22"));
    let nine = "000 001 002, 001 002 012, 001 011 012, 002 012 022, 011 012 112, 011 111 112, 012 022 122, 012 112 122, 022 122 222";
    assert_eq!(spelt(3, &[0, 1, 2]), set(nine));
    let eight =
        "00 01 02 03, 01 02 03 13, 01 02 12 13, 01 11 12 13, 02 03 13 23, 02 12 13 23, 02 12 22 23, 03 13 23 33";
    assert_eq!(spelt(2, &[0, 1, 2, 3]), set(eight));
    assert!(spelt(2, &[1, 0, 2, 3]).is_superset(&set("01 12 13 03, 01 12 02 03, 12 13 03 23, 12 02 03 23")));
    assert!(spelt(2, &[0, 2, 1, 3]).is_superset(&set("02 01 03 23, 02 01 12 23, 01 03 23 13, 01 12 23 13")));
}

#[test]
fn the_averaging_algorithm_gives_the_papers_value() {
    let simplex = random_net(3, 4, 1);
    let corner = simplex.subdivided(2).unwrap().into_iter().find(|part| part.vertices[0] == [0.0; 3]).unwrap();
    let b = |index: [usize; 4]| simplex.ordinates[rank(&index)];
    let expected = (b([4, 0, 0, 0]) + b([3, 1, 0, 0]) + b([3, 0, 1, 0]) + b([2, 1, 1, 0])) / 4.0;
    assert!((corner.ordinates[rank(&[2, 1, 1, 0])] - expected).abs() < 1e-15);
}

#[test]
fn prautzschs_quadratic_is_convex_and_only_a_cut_mends_its_net() {
    let patch = stubborn();
    assert_eq!(mixed_derivatives(&patch), [-6.0, 2.0, -6.0]);
    assert_eq!((patch.check(Property::Convex), patch.outlook()), (Verdict::Proven, Outlook::NeverConvex));
    for level in 1..12 {
        assert!(!patch.elevated(level).unwrap().is_net_convex());
        assert!(patch.subdivided(level).unwrap().iter().all(|part| !part.is_net_convex()));
    }
    let halves = convex_split(&patch).unwrap();
    assert_eq!(halves.len(), 2);
    for half in halves {
        assert!(
            half.is_net_convex() && half.vertices.contains(&vec![1.0, 0.0]) && half.vertices.contains(&vec![0.0, 0.5])
        );
    }
}

#[test]
fn the_fan_is_strictly_convex_but_for_its_remainder() {
    for patch in [stubborn(), stubborn().swapped(0, 1), stubborn().swapped(1, 2)] {
        let mut parts = fan(&patch, 4).unwrap();
        assert!((parts.iter().map(|part| part.to_triangle().0.double_area().abs()).sum::<f64>() - 1.0).abs() < 1e-12);
        assert!(!parts.pop().unwrap().is_net_convex());
        assert!(parts.len() == 8 && parts.iter().flat_map(mixed_derivatives).all(|mixed| mixed < -1e-9));
    }
    let cylinder = BezierSimplex::new(standard_vertices(2), 2, vec![0.0, 0.0, 1.0, 0.0, -1.0, 1.0]).unwrap();
    assert!(fan(&cylinder, 3).is_err() && convex_split(&cylinder).unwrap().iter().all(BezierSimplex::is_net_convex));
}

#[test]
fn a_convex_curve_keeps_a_dented_polygon_under_elevation() {
    let curve = BezierSimplex::new(standard_vertices(1), 4, vec![1.0, 0.0, 1.0, 0.0, 1.0]).unwrap();
    assert_eq!(curve.check(Property::Convex), Verdict::Proven);
    assert!((0..=56).all(|by| !curve.elevated(by).unwrap().is_net_convex()));
}

#[test]
fn nets_converge_like_one_over_m_squared_under_u_and_one_over_m_under_e() {
    let under_u = |k| stubborn().subdivided(k).unwrap().iter().map(BezierSimplex::net_distance).fold(0.0, f64::max);
    assert!((under_u(4) / under_u(8) - 4.0).abs() < 1e-9);
    let under_e = |by| stubborn().elevated(by).unwrap().net_distance();
    assert!((under_e(22) / under_e(46) - 2.0).abs() < 0.1);
}

#[test]
fn witnesses_in_three_dimensions_stand_up() {
    let saddle = BezierSimplex::bernstein(standard_vertices(3), 3, |p| {
        p[0] * p[0] + p[1] * p[1] + p[2] * p[2] - 3.0 * p[0] * p[2]
    })
    .unwrap();
    let SimplexWitness { point, value, direction } = saddle.witness(Property::Convex).unwrap();
    let direction = direction.unwrap();
    let bend = saddle.derivative(&direction).unwrap().derivative(&direction).unwrap().value(&point).unwrap();
    assert!(value < 0.0 && (bend - value).abs() < 1e-12);
    assert!(BezierSimplex::new(vec![vec![0.0, 0.0], vec![1.0, 1.0], vec![2.0, 2.0]], 0, vec![1.0]).is_err());
}

fn box_net(height: impl Fn(DVec2) -> f64) -> BoxNet {
    let mut net = BoxNet { size: IVec2::splat(9), heights: Vec::new(), origin: DVec2::splat(-4.0), step: 1.0 };
    net.heights = net.points().map(|at| height(at.as_dvec2() - 4.0)).collect();
    net
}

#[test]
fn box_nets_reproduce_planes_and_the_printed_lemma_is_wrong() {
    let plane = |p: DVec2| 1.0 + 2.0 * p.x - 3.0 * p.y;
    for multiplicities in [[1, 1, 1], [2, 1, 3]] {
        let fine = box_net(plane).refined(multiplicities, 3).unwrap();
        assert!(
            fine.triangles()
                .flatten()
                .map(|at| fine.point(at))
                .all(|point| (point.z - plane(point.truncate())).abs() < 1e-12)
        );
    }
    assert_eq!(box_net(plane).refined([1, 1, 1], 3).unwrap().triangles().count(), 9 * 128);
    assert!(box_net(|p| p.x * p.y).ridges(1e-12).next().is_some());
    assert!(box_net(plane).refined([1, 0, 1], 2).is_err());
}

fn random_net(dimension: usize, degree: usize, seed: u64) -> BezierSimplex {
    let random = std::cell::RefCell::new(fastrand::Rng::with_seed(seed));
    BezierSimplex::bernstein(standard_vertices(dimension), degree, |_| random.borrow_mut().f64()).unwrap()
}

/// Convex functions of the sums over runs of consecutive barycentric coordinates are strongly convex.
fn strongly_convex(dimension: usize, seed: u64) -> impl Fn(&[f64]) -> f64 {
    let mut random = fastrand::Rng::with_seed(seed);
    let terms: Vec<(usize, usize, f64)> =
        (0..4).map(|_| (random.usize(0..dimension), random.usize(1..=dimension), random.f64())).collect();
    move |p| {
        terms
            .iter()
            .map(|&(from, length, knot)| (p.iter().skip(from).take(length).sum::<f64>() - knot).abs().powf(1.0 + knot))
            .sum()
    }
}

/// Folds the net along every inner face of T(d, m), with no use of (3.3).
fn is_geometrically_convex(simplex: &BezierSimplex) -> bool {
    let mut faces: BTreeMap<BTreeSet<Vec<usize>>, Vec<Vec<usize>>> = BTreeMap::new();
    standard_triangulation(simplex.degree, simplex.dimension()).all(|cell| {
        (0..cell.len()).all(|apex| {
            let face = cell.iter().filter(|vertex| **vertex != cell[apex]).cloned().collect();
            faces.insert(face, cell.clone()).is_none_or(|other| {
                let flat =
                    BezierSimplex::new(other.iter().map(|index| simplex.point(&share(index))).collect(), 0, vec![0.0])
                        .unwrap();
                let at = flat.barycentric(&simplex.point(&share(&cell[apex]))).unwrap();
                let plane: f64 =
                    at.iter().zip(&other).map(|(share, index)| share * simplex.ordinates[rank(index)]).sum();
                simplex.ordinates[rank(&cell[apex])] >= plane - 1e-10
            })
        })
    })
}

/// The composite net, as one net of degree k·d. Parts must agree where they meet.
fn composite(simplex: &BezierSimplex, k: usize) -> BezierSimplex {
    let degree = k * simplex.degree;
    let mut ordinates = vec![f64::NAN; count(simplex.dimension(), degree)];
    for part in simplex.subdivided(k).unwrap() {
        for (point, &ordinate) in part.abscissae().zip(&part.ordinates) {
            let index: Vec<usize> = simplex
                .barycentric(&point)
                .unwrap()
                .iter()
                .map(|share| (share * degree as f64).round() as usize)
                .collect();
            let known = std::mem::replace(&mut ordinates[rank(&index)], ordinate);
            assert!(known.is_nan() || (known - ordinate).abs() < 1e-12);
        }
    }
    BezierSimplex::new(simplex.vertices.clone(), degree, ordinates).unwrap()
}

#[test]
fn the_standard_triangulation_has_k_to_the_m_simplices_of_equal_volume() {
    for (m, k) in (1..=5).flat_map(|m| (1..=3).map(move |k| (m, k))) {
        let cells: BTreeSet<Vec<Vec<usize>>> = standard_triangulation(k, m).collect();
        assert_eq!(cells.len(), k.pow(m as u32));
        for cell in cells {
            // Its steps are the whole's edges over k, each once, so its volume is the whole's over kᵐ.
            let steps: BTreeSet<Vec<i32>> = cell
                .windows(2)
                .map(|pair| pair[1].iter().zip(&pair[0]).map(|(&a, &b)| a as i32 - b as i32).collect())
                .collect();
            assert_eq!(
                steps,
                (1..=m)
                    .map(|j| (0..=m).map(|axis| i32::from(axis == j) - i32::from(axis + 1 == j)).collect())
                    .collect()
            );
        }
    }
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn triangulating_twice_is_triangulating_finer(m in 1..=4usize, k in 2..=3usize) {
        let corners = |part: &BezierSimplex| part.vertices.iter().map(|v| v.iter().map(|x| (x * 2.0 * k as f64).round() as i32).collect()).collect::<BTreeSet<Vec<i32>>>();
        let whole = random_net(m, 0, 1);
        let twice: BTreeSet<_> = whole.subdivided(k).unwrap().iter().flat_map(|part| part.subdivided(2).unwrap()).map(|part| corners(&part)).collect();
        prop_assert_eq!(twice, whole.subdivided(2 * k).unwrap().iter().map(corners).collect());
    }

    #[test]
    fn the_inequalities_agree_with_geometry(m in 1..=5usize, degree in 2..=3usize, seed: u64, noise in 0.0..0.3) {
        let (bowl, bumps) = (|p: &[f64]| p.iter().map(|x| x * x).sum::<f64>(), random_net(m, degree, seed));
        let mut net = BezierSimplex::bernstein(standard_vertices(m), degree, |p| {
            (0..m).flat_map(|from| (from + 1..=m).map(move |to| bowl(&[p[from..to].iter().sum()]))).sum()
        }).unwrap();
        net.ordinates.iter_mut().zip(&bumps.ordinates).for_each(|(b, bump)| *b += noise * bump);
        prop_assert_eq!(net.is_net_convex(), is_geometrically_convex(&net));
    }

    #[test]
    fn refinement_keeps_the_polynomial_and_a_convex_net(m in 1..=5usize, degree in 2..=3usize, k in 2..=3usize, seed: u64) {
        let function = strongly_convex(m, seed);
        let net = BezierSimplex::bernstein(standard_vertices(m), degree, &function).unwrap();
        prop_assert!(net.is_net_convex() && net.seems_strongly_convex(|p| Ok(function(p))).unwrap());
        prop_assert!(net.seems_strongly_convex(|p| Ok(net.value(p).unwrap())).unwrap() && net.check(Property::Convex) == Verdict::Proven);
        prop_assert!(composite(&net, k).is_net_convex());
        prop_assert!(m > 2 || net.elevated(k).unwrap().is_net_convex());
        for part in net.subdivided(k).unwrap().iter().step_by(7).chain([&net.elevated(k).unwrap()]) {
            let point = part.point(&share(&(1..=m + 1).collect::<Vec<_>>()));
            prop_assert!((part.value(&point).unwrap() - net.value(&point).unwrap()).abs() < 1e-12);
        }
    }

    #[test]
    fn refinement_keeps_a_monotone_net(degree in 1..=5usize, k in 2..=4usize, seed: u64) {
        let (mut net, direction) = (random_net(2, degree, seed), [1.0, 0.5]);
        let lowest = |net: &BezierSimplex| net.derivative(&direction).unwrap().ordinates.into_iter().fold(f64::INFINITY, f64::min);
        let tilt = -lowest(&net);
        let xs: Vec<f64> = net.abscissae().map(|point| point[0]).collect();
        net.ordinates.iter_mut().zip(xs).for_each(|(b, x)| *b += tilt * x);
        prop_assert!(net.subdivided(k).unwrap().iter().chain([&net.elevated(k).unwrap()]).all(|part| lowest(part) >= -1e-12));
        prop_assert_eq!(net.judge(&Question::along(Property::Monotone, &direction).unwrap()).unwrap().0, Verdict::Proven);
    }

    #[test]
    fn box_refinement_keeps_a_convex_net(multiplicities in [1..=3usize, 1..=3, 1..=3], factor in 2..=5usize, knots in [-3.0..3.0f64, -3.0..3.0, -3.0..3.0]) {
        let net = box_net(|p| (p.x - knots[0]).abs() + (p.y - knots[1]).powi(2) + (p.x - p.y - knots[2]).max(0.0).powi(3));
        prop_assert!(net.ridges(1e-10).next().is_none());
        prop_assert!(net.refined(multiplicities, factor).unwrap().ridges(1e-10).next().is_none());
    }
}
