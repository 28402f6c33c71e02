//! The theorems that every scheme must satisfy.

use glam::DVec2;
use proptest::prelude::*;

use super::*;
use crate::core::base::choice::Choice;
use crate::core::data::sites::Site;
use crate::core::surface::Surface;
use crate::core::testing::*;
use crate::core::verdict::{Property, Verdict};

fn smooth_schemes_keeping_positive() -> impl Iterator<Item = Scheme> {
    smooth_schemes().filter(|scheme| scheme.abilities().can_keep(Keep::Positive))
}

fn each_smooth_fit(height: fn(f64, f64) -> f64, check: impl Fn(&Surface, &[Site])) {
    for scheme in smooth_schemes() {
        for (name, points) in awkward_layouts() {
            println!("{scheme} on {name}");
            let sites = sample(&points, height);
            check(&Surface::fit(&sites, &options(scheme, Keep::None)).unwrap(), &sites);
        }
    }
}

#[test]
fn interpolates_and_joins_smoothly() {
    each_smooth_fit(waves, |surface, sites| {
        assert_interpolates(surface, sites);
        assert_smooth(surface);
    });
}

#[test]
fn reproduces_quadratics_with_their_derivatives() {
    each_smooth_fit(saddle, |surface, _| {
        assert_matches(surface, saddle, 1e-8);
        let (gradient, hessian) = (surface.gradient(0.11, -0.23).unwrap(), surface.hessian(0.11, -0.23).unwrap());
        let mut errors = gradient.iter().chain(&hessian).zip([0.53, -1.21, 2.0, 3.0, -2.0]);
        assert!(errors.all(|(found, exact)| (found - exact).abs() < 1e-6), "{gradient:?} {hessian:?}");
    });
}

#[test]
fn grids_agree_with_point_evaluation() {
    each_smooth_fit(waves, |surface, _| {
        let grid = surface.grid(41, 67).unwrap();
        for (cell, &z) in grid.values().iter().enumerate() {
            let expected = surface.value(grid.nodes.coordinate(0, cell % 41), grid.nodes.coordinate(1, cell / 41));
            assert!(expected.map_or(z.is_nan(), |expected| (z - expected).abs() < 1e-10), "{z} for {expected:?}");
        }
    });
}

#[test]
fn row_order_offsets_and_units_change_nothing() {
    for scheme in smooth_schemes() {
        for (name, points) in awkward_layouts().into_iter().filter(|(name, _)| *name != "close pairs") {
            println!("{scheme} on {name}");
            let mut sites = sample(&points, waves);
            let fit = |sites: &[Site]| Surface::fit(sites, &options(scheme, Keep::None)).unwrap();
            let reference = fit(&sites);
            fastrand::Rng::with_seed(1).shuffle(&mut sites);
            let shuffled = fit(&sites);
            assert_matches(&reference, |x, y| shuffled.value(x, y).unwrap(), 0.0);
            let map = |x: f64, y: f64| (30.0 * x + 500_000.0, 30.0 * y + 6_200_000.0);
            let moved =
                fit(&sites.iter().map(|s| Site::new(map(s.x, s.y).0, map(s.x, s.y).1, 1e3 * s.z)).collect::<Vec<_>>());
            assert_matches(&reference, |x, y| moved.value(map(x, y).0, map(x, y).1).unwrap() / 1e3, 1e-6);
        }
    }
}

#[test]
fn planes_are_reproduced_where_no_quadratic_is_determined() {
    let circle: Vec<DVec2> = (0..40).map(|k| DVec2::from_angle(f64::from(k) * 0.157)).collect();
    let two_lines: Vec<DVec2> = (0..20).map(|k| DVec2::new(f64::from(k / 2), f64::from(k % 2))).collect();
    for points in [circle, two_lines, vec![DVec2::ZERO, DVec2::X, DVec2::Y]] {
        let plane = |x: f64, y: f64| 2.0 + x - 3.0 * y;
        assert_matches(&Surface::fit(&sample(&points, plane), &FitOptions::default()).unwrap(), plane, 1e-9);
    }
}

#[test]
fn supplied_gradients_are_used_and_scaled_by_gamma() {
    let mut sites = sample(&lattice(3), |_, _| 1.0);
    sites[4] = sites[4].with_gradient([2.0, -4.0]);
    let surface = Surface::fit(&sites, &FitOptions { gamma: 0.5, ..FitOptions::default() }).unwrap();
    assert!(DVec2::from(surface.gradient(0.0, 0.0).unwrap()).distance(DVec2::new(1.0, -2.0)) < 1e-12);
    assert_eq!(surface.value(1.0 + 1e-6, 0.0), None);
}

#[test]
fn sites_on_a_line_are_refused_even_when_rounded() {
    let sites: Vec<Site> = (0..9).map(|k| Site::new(0.1 * f64::from(k), 0.3 * f64::from(k) + 0.7, 1.0)).collect();
    let message = Surface::fit(&sites, &FitOptions::default()).err().unwrap().to_string();
    assert!(message.contains("one straight line"), "{message}");
}

#[test]
fn negative_data_cannot_be_kept_positive() {
    let sites = sample(&lattice(3), |x, y| x + y + 1.5);
    for scheme in Scheme::all().filter(|scheme| scheme.abilities().can_keep(Keep::Positive)) {
        assert_eq!(Surface::fit(&sites, &options(scheme, Keep::Positive)).err().unwrap().sites(), [0]);
    }
}

#[test]
fn choosing_a_scheme_or_a_shape_leaves_valid_options() {
    for &scheme in Scheme::ALL {
        for &keep in Keep::ALL {
            let start = FitOptions { max: Some(1.0), ..options(scheme, keep) };

            let mut by_scheme = start.clone();
            by_scheme.choose_scheme(Some(scheme));
            assert!(by_scheme.validate().is_ok(), "{by_scheme:?}");
            assert_eq!(by_scheme.max.is_some(), scheme.abilities().takes_bounds, "{by_scheme:?}");

            let mut by_keep = start;
            by_keep.choose_keep(keep);
            assert!(by_keep.validate().is_ok() && by_keep.keep == keep, "{by_keep:?}");
        }
    }
}

#[test]
fn schemes_do_what_they_declare() {
    let sites = sample(&lattice(4), |x, y| 1.0 + x * x + y * y);
    for &scheme in Scheme::ALL {
        let plain = fitted(&sites, &options(scheme, Keep::None));
        assert_eq!(plain.spline().is_some(), scheme.abilities().subdivides, "{scheme}");
        for slider in [Slider::Gamma, Slider::Weight] {
            let mut moved = options(scheme, Keep::None);
            *slider.of(&mut moved) = slider.value_at(0.5);
            let before = plain.surface.value(0.52, 0.41).unwrap();
            let after = fitted(&sites, &moved).surface.value(0.52, 0.41).unwrap();
            assert_eq!((after - before).abs() > 1e-9, plain.follows(slider), "{slider:?} on {scheme}");
        }
    }
}

proptest! {
    #![proptest_config(cases(48))]

    #[test]
    fn non_negative_data_stay_non_negative(seed: u64, count in 3..60usize, dry in 0.0..0.9, squeeze in 0..5i32, decades in 0.0..12.0) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut points = scattered(count, seed);
        // Half the sites crowd towards a line, which makes slivers.
        points.iter_mut().step_by(2).for_each(|p| p.y *= 0.1f64.powi(squeeze));
        let sites = sample(&points, |_, _| if random.f64() < dry { 0.0 } else { 10f64.powf(2.0 - decades * random.f64()) });
        for scheme in smooth_schemes_keeping_positive() {
            let surface = Surface::fit(&sites, &options(scheme, Keep::Positive)).unwrap();
            assert_interpolates(&surface, &sites);
            assert_smooth(&surface);
            prop_assert_eq!(surface.check(Property::Positive).verdict(), Verdict::Proven, "{}", scheme);
            prop_assert!(probes(&surface, 20).iter().all(|p| surface.value(p.x, p.y).unwrap() >= 0.0));
        }
    }

    #[test]
    fn bounds_hold_exactly(seed: u64, count in 3..60usize) {
        let sites = sample(&scattered(count, seed), |x, y| (4.0 * waves(x, y)).clamp(0.3, 0.7));
        let surface = Surface::fit(&sites, &FitOptions { min: Some(0.3), max: Some(0.7), ..FitOptions::default() }).unwrap();
        assert_smooth(&surface);
        prop_assert!(probes(&surface, 20).iter().all(|p| (0.3..=0.7).contains(&surface.value(p.x, p.y).unwrap())));
    }
}
