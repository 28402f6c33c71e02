//! Data sets and checks shared by the tests of every scheme.

use glam::{DVec2, DVec3};
use proptest::test_runner::{Config, RngSeed};

use crate::core::base::geometry::{CORNERS, next, previous};
use crate::core::data::sites::Site;
use crate::core::mesh::TriangleId;
use crate::core::scheme::{Fit, FitOptions, Keep, Scheme, Tuning, fit};
use crate::core::surface::Surface;

/// Seeded, and leaves no files behind.
pub fn cases(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2014), failure_persistence: None, ..Config::default() }
}

pub fn scattered(count: usize, seed: u64) -> Vec<DVec2> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| DVec2::new(random.f64(), random.f64()) * 2.0 - 1.0).collect()
}

pub fn lattice(count: usize) -> Vec<DVec2> {
    (0..count * count)
        .map(|k| DVec2::new((k % count) as f64, (k / count) as f64) * (2.0 / (count - 1) as f64) - 1.0)
        .collect()
}

/// Layouts that break naive code.
pub fn awkward_layouts() -> Vec<(&'static str, Vec<DVec2>)> {
    let turned = lattice(7).into_iter().map(|p| DVec2::from_angle(0.3).rotate(p)).collect();
    let tracks = (0..120).map(|k| DVec2::new(f64::from(k / 4) / 15.0 - 1.0, f64::from(k % 4) / 2.0 - 1.0)).collect();
    let contours = (0..72)
        .map(|k| DVec2::from_angle(f64::from(k) * 0.2618 + f64::from(k / 24)) * f64::from(k / 24 + 1) / 3.0)
        .collect();
    let mut pairs = scattered(30, 3);
    pairs.extend(scattered(5, 3).into_iter().map(|p| p + DVec2::new(1e-5, 2e-5)));
    vec![
        ("scattered", scattered(60, 1)),
        ("grid", lattice(6)),
        ("turned grid", turned),
        ("tracks", tracks),
        ("contours", contours),
        ("close pairs", pairs),
    ]
}

pub fn sample(points: &[DVec2], mut height: impl FnMut(f64, f64) -> f64) -> Vec<Site> {
    points.iter().map(|p| Site::new(p.x, p.y, height(p.x, p.y))).collect()
}

pub fn saddle(x: f64, y: f64) -> f64 {
    1.0 + x - 2.0 * y + x * x + 3.0 * x * y - y * y
}

pub fn waves(x: f64, y: f64) -> f64 {
    (3.0 * x).sin() * (2.0 * y + 0.4).cos()
}

pub fn options(scheme: Scheme, keep: Keep) -> FitOptions {
    FitOptions { scheme: Some(scheme), keep, ..FitOptions::default() }
}

/// Points of every triangle, many of them close to its edges and corners.
pub fn probes(surface: &Surface, per_triangle: usize) -> Vec<DVec2> {
    let (mesh, mut random) = (surface.mesh(), fastrand::Rng::with_seed(7));
    let mut probe = |triangle: TriangleId| {
        let weights = DVec3::new(random.f64(), random.f64(), random.f64()).powf(4.0) + 1e-9;
        mesh.frame.to_user(mesh.triangle(triangle).point(weights / weights.element_sum()))
    };
    (0..surface.triangle_count() * per_triangle).map(|k| probe(TriangleId::new(k / per_triangle))).collect()
}

pub fn assert_interpolates(surface: &Surface, sites: &[Site]) {
    for site in sites {
        let z = surface.value(site.x, site.y).expect("sites are in the domain");
        assert!((z - site.z).abs() <= 1e-11 * surface.scale, "{z} at {site:?}");
    }
}

pub fn assert_matches(surface: &Surface, height: impl Fn(f64, f64) -> f64, tolerance: f64) {
    for p in probes(surface, 3) {
        let (found, expected) = (surface.value(p.x, p.y).unwrap(), height(p.x, p.y));
        assert!((found - expected).abs() <= tolerance * surface.scale, "{found} for {expected} at {p}");
    }
}

/// Height and slope agree on both sides of every edge. A jump in slope is weighed by the thinner side's thickness.
pub fn assert_smooth(surface: &Surface) {
    let mesh = surface.mesh();
    for (triangle, edge) in mesh.edges() {
        let Some((other, far)) = mesh.beyond(triangle, edge) else { continue };
        let thickness = mesh.triangle(triangle).thickness().min(mesh.triangle(other).thickness());
        for t in [0.0, 0.13, 0.5, 0.81] {
            let here = surface.patch(triangle).sample(CORNERS[next(edge)].lerp(CORNERS[previous(edge)], t));
            let there = surface.patch(other).sample(CORNERS[previous(far)].lerp(CORNERS[next(far)], t));
            let size = surface.scale.max(here.z.abs());
            assert!((here.z - there.z).abs() <= 1e-10 * size, "a step: {here:?} {there:?}");
            assert!(here.gradient.distance(there.gradient) * thickness <= 1e-9 * size, "a crease: {here:?} {there:?}");
        }
    }
}

pub fn fitted(sites: &[Site], options: &FitOptions) -> Fit {
    let dataset =
        crate::core::data::dataset::Dataset::new(sites.to_vec().into(), &Default::default(), None, &Default::default())
            .unwrap();
    fit(&dataset.into(), options, &Tuning::default(), None, &Default::default()).unwrap()
}
