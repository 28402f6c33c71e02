use glam::{DVec2, DVec3};
use proptest::prelude::*;

use super::finding::{Fault, Finding};
use super::*;
use crate::core::base::geometry::Triangle;
use crate::core::bezier::{Form, Net, Patch, Piece, abscissa, indices};
use crate::core::scheme::{FitOptions, Keep, Scheme};
use crate::core::surface::Surface;
use crate::core::testing::*;

fn piece(net: Net) -> Piece {
    Piece { triangle: Triangle([DVec2::ZERO, DVec2::new(2.0, 0.5), DVec2::new(0.3, 1.0)]), form: Form::Polynomial(net) }
}

#[test]
fn a_patch_that_touches_zero_at_a_corner_is_proven_without_tolerance() {
    // u(v² − 1.9vw + w²) + v³ + w³ has a negative ordinate at every scale around corner 0.
    let net = Net::from_fn(3, |at| match at {
        [1, 1, 1] => -1.9 / 6.0,
        [1, ..] => 1.0 / 3.0,
        [0, 3, 0] | [0, 0, 3] => 1.0,
        _ => 0.0,
    });
    assert_eq!(positive::on_patch(&Patch::Whole(piece(net)), 0.0), Finding::Proven);
}

#[test]
fn a_patch_that_touches_zero_along_a_curve_is_undecided() {
    // 6(v − √2·w + 0.3)², as a cubic.
    let square = |at: [usize; 3]| {
        let (j, k, root) = (at[1] as f64, at[2] as f64, 2f64.sqrt());
        j * (j - 1.0) + 2.0 * k * (k - 1.0) - 2.0 * root * j * k + 1.2 * (j - root * k) + 0.54
    };
    assert_eq!(positive::on_patch(&Patch::Whole(piece(Net::from_fn(3, square))), 1e-14), Finding::Undecided);
}

#[test]
fn a_linear_surface_is_convex_exactly_when_its_creases_are() {
    let fit = |sign: f64| {
        Surface::fit(&sample(&scattered(30, 2), |x, y| sign * (x * x + y * y)), &options(Scheme::Linear, Keep::None))
            .unwrap()
    };
    assert_eq!(fit(1.0).check(Property::Convex).verdict(), Verdict::Proven);
    let dome = fit(-1.0);
    let report = dome.check(Property::Convex);
    assert_eq!(report.count(Verdict::Violated), dome.triangle_count());
    for witness in report.witnesses() {
        let direction = DVec2::from(witness.direction.unwrap());
        let slope = |side: f64| dome.sample(witness.point() + direction * side).unwrap().gradient.dot(direction);
        assert!((slope(1e-9) - slope(-1e-9) - witness.value).abs() < 1e-6 && witness.value < 0.0);
    }
}

#[test]
fn witnesses_stand_up_and_verdicts_ignore_units() {
    let fit = |across: f64, up: f64| {
        let points: Vec<DVec2> = scattered(50, 4).into_iter().map(|p| p * across).collect();
        Surface::fit(&sample(&points, |x, y| up * waves(x / across, y / across).max(0.0)), &FitOptions::default())
            .unwrap()
    };
    let surface = fit(1.0, 1.0);
    for property in [Property::Positive, Property::Convex] {
        let report = surface.check(property);
        assert_eq!(report.verdict(), Verdict::Violated);
        assert_eq!(report.witnesses().len(), report.count(Verdict::Violated));
        assert_eq!(report.verdicts(), fit(1024.0, 1e-12).check(property).verdicts());
        for witness in report.witnesses() {
            let sample = surface.sample(witness.point()).unwrap();
            let found = witness.direction.map_or(sample.z, |d| sample.hessian.form(d.into(), d.into()));
            assert!(found < 0.0 && (found - witness.value).abs() <= 1e-6 * found.abs(), "{found} at {witness:?}");
        }
    }
}

proptest! {
    #![proptest_config(cases(200))]

    #[test]
    fn verdicts_on_any_degree_agree_with_dense_sampling(seed: u64, degree in 1..9usize, lift in 0.0..1.0, bowl in 0.0..60.0) {
        let mut random = fastrand::Rng::with_seed(seed);
        let lattice = || indices(30).map(abscissa).collect::<Vec<DVec3>>().into_iter();
        let bumpy = piece(Net::from_fn(degree, |_| random.f64() - 0.7 + lift));
        match positive::on_patch(&Patch::Whole(bumpy.clone()), 1e-13) {
            Finding::Proven => prop_assert!(lattice().all(|at| bumpy.form.value(at) >= -1e-13)),
            Finding::Violated(fault) => prop_assert!(bumpy.form.value(bumpy.triangle.barycentric(fault.point)) < 0.0),
            Finding::Undecided => prop_assert!(false, "undecided"),
        }
        let rounded = piece(Net::from_fn(degree, |at| random.f64() + bowl * abscissa(at).length_squared()));
        match convex::on_patch(&Patch::Whole(rounded.clone()), None, 1e-10, super::Effort::Full) {
            Finding::Proven => prop_assert!(lattice().all(|at| rounded.sample(at).hessian.least_eigenvalue() >= -1e-8)),
            Finding::Violated(Fault { point, direction, .. }) => {
                let hessian = rounded.sample(rounded.triangle.barycentric(point)).hessian;
                prop_assert!(hessian.form(direction.unwrap(), direction.unwrap()) < 0.0);
            }
            Finding::Undecided => prop_assert!(false, "undecided"),
        }
    }
}
