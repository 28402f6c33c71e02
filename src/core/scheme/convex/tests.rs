use glam::DVec2;
use proptest::prelude::*;

use crate::core::bezier::{Net, indices};
use crate::core::data::sites::Site;
use crate::core::scheme::{Fit, FitOptions, Keep, Scheme};
use crate::core::surface::Surface;
use crate::core::testing::*;
use crate::core::verdict::{Property, Verdict};
use crate::document::examples::table_one;

fn keep(keep: Keep) -> FitOptions {
    FitOptions { keep, ..FitOptions::default() }
}

/// Proven, interpolating and smooth; and, checked apart from the verdicts, never under a chord.
fn assert_convex(sites: &[Site], options: &FitOptions) -> Fit {
    let fit = fitted(sites, options);
    assert_eq!(fit.surface.check(Property::Convex).verdict(), Verdict::Proven);
    assert_interpolates(&fit.surface, sites);
    assert!(fit.surface.has_smooth_joins(1e-10 * fit.surface.scale));
    let (points, z) = (probes(&fit.surface, 1), |p: DVec2| fit.surface.value(p.x, p.y).unwrap());
    for (&a, &b) in points.iter().zip(points.iter().cycle().skip(5)) {
        let excess = z(a.midpoint(b)) - (z(a) + z(b)) / 2.0;
        assert!(excess <= 1e-9 * fit.surface.scale, "the {} is {excess} over the chord from {a} to {b}", fit.scheme);
    }
    fit
}

#[test]
fn the_published_bound_does_not_imply_convexity() {
    let bump = Net::from_fn(4, |at| f64::from(at == [2, 2, 0]));
    assert!(bump.least_ordinate() >= 0.0 && bump.hessian().value(glam::DVec3::new(0.5, 0.5, 0.0)).x == -6.0);

    let sites: Vec<Site> = table_one().iter().map(|site| site.with_gradient([2.0 * site.x, 2.0 * site.y])).collect();
    let fit = fitted(&sites, &keep(Keep::CornerBound));
    assert_eq!(fit.surface.check(Property::Convex).verdict(), Verdict::Violated);
    assert!(fit.gammas.iter().filter(|&&gamma| gamma == 0.0).count() >= 10);
    assert_smooth(&fit.surface);
    for triangle in fit.surface.mesh().triangle_ids() {
        let net = fit.surface.patch(triangle).pieces().next().unwrap().1.form.control_net();
        let lowest = (0..3).map(|corner| net.corner(corner)).fold(f64::INFINITY, f64::min);
        assert!(indices(4).filter(|at| at.contains(&3)).all(|at| net.get(at) >= lowest - 1e-12));
    }
}

#[test]
fn table_one_gives_its_paraboloid() {
    for scheme in [Scheme::Quartic, Scheme::Envelope] {
        assert_matches(
            &assert_convex(&table_one(), &options(scheme, Keep::Convex)).surface,
            |x, y| x * x + y * y + 0.5,
            1e-10,
        );
    }
}

#[test]
fn the_solver_finds_a_quartic_where_the_plain_one_fails() {
    let sites = sample(&lattice(7), |x, y| x.powi(4) + y.powi(4));
    assert_eq!(
        fitted(&sites, &options(Scheme::Quartic, Keep::None)).surface.check(Property::Convex).verdict(),
        Verdict::Violated
    );
    assert_eq!(assert_convex(&sites, &keep(Keep::Convex)).scheme, Scheme::Quartic);
}

#[test]
fn planes_cylinders_and_flat_floors_work_on_every_layout() {
    let shapes: [fn(f64, f64) -> f64; 6] = [
        |_, _| 0.0,
        |x, y| 2.0 * x - y,
        |x, y| (x + y).powi(2),
        |x, y| (2.0 * x).exp() + y,
        |x, y| (x * x + y * y - 0.3).max(0.0).powi(2),
        |x, y| (x * x + y * y + 0.01).sqrt(),
    ];
    for (name, points) in awkward_layouts() {
        for (index, shape) in shapes.into_iter().enumerate() {
            for options in [keep(Keep::Convex), options(Scheme::Envelope, Keep::Convex)] {
                println!("shape {index} on {name}, {:?}", options.scheme);
                assert_convex(&sample(&points, shape), &options);
            }
        }
    }
}

#[test]
fn concave_mirrors_convex() {
    let cone = |x: f64, y: f64| (x * x + y * y + 0.01).sqrt();
    let bowl = fitted(&sample(&scattered(30, 1), cone), &keep(Keep::Convex)).surface;
    let dome = fitted(&sample(&scattered(30, 1), |x, y| -cone(x, y)), &keep(Keep::Concave)).surface;
    assert_eq!(dome.check(Property::Concave).verdict(), Verdict::Proven);
    assert!(bowl.check(Property::Concave).witnesses().iter().all(|witness| witness.value > 0.0));
    assert_matches(&dome, |x, y| -bowl.value(x, y).unwrap(), 1e-12);
}

#[test]
fn sites_above_the_hull_are_named_with_their_height() {
    let mut sites = sample(&lattice(5), |x, y| x * x + y * y);
    (sites[12].z, sites[2].z) = (1.0, 1.75);
    let refusal = Surface::fit(&sites, &keep(Keep::Convex)).err().unwrap();
    assert_eq!(refusal.sites(), [12, 2]);
    assert!(refusal.to_string().contains("site 13 by 0.75, site 3 by 0.5"), "{refusal}");
}

#[test]
fn a_forced_crease_has_its_own_message() {
    for shape in [|x: f64, _: f64| x.abs(), |x: f64, y: f64| x.abs() + y * y] {
        let sites = sample(&lattice(7), shape);
        let refusal = Surface::fit(&sites, &keep(Keep::Convex)).err().unwrap();
        assert!(
            refusal.to_string().contains("force a crease") && refusal.sites().iter().all(|&site| sites[site].x == 0.0),
            "{refusal}"
        );
        assert_eq!(
            fitted(&sites, &options(Scheme::Linear, Keep::Convex)).surface.check(Property::Convex).verdict(),
            Verdict::Proven
        );
    }
}

/// Strictly convex: a soft maximum of planes plus a bowl, squeezed along a random direction.
fn random_convex(seed: u64, count: usize, squeeze: f64, closeness: f64) -> Vec<Site> {
    let mut random = fastrand::Rng::with_seed(seed);
    let (turn, sharpness) = (DVec2::from_angle(7.0 * random.f64()), 1.0 + 9.0 * random.f64());
    let (planes, mut points) = (scattered(4, seed ^ 1), scattered(count, seed));
    let twins: Vec<DVec2> =
        points.iter().take(3).map(|&p| p + DVec2::from_angle(7.0 * random.f64()) * 10f64.powf(-closeness)).collect();
    points.extend(twins);
    sample(&points, |x, y| {
        let p = turn.rotate(DVec2::new(x, y)) * DVec2::new(1.0, 10f64.powf(-squeeze));
        planes.iter().map(|slope| (sharpness * slope.dot(p)).exp()).sum::<f64>().ln() + 0.05 * p.length_squared()
    })
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn strictly_convex_data_always_get_a_proven_surface(seed: u64, count in 3..90usize, squeeze in 0.0..3.0, closeness in 1.0..9.0) {
        let sites = random_convex(seed, count, squeeze, closeness);
        assert_convex(&sites, &options(Scheme::Envelope, Keep::Convex));
        if count < 30 {
            assert_convex(&sites, &keep(Keep::Convex));
        }
    }
}
