//! Data sets and checks shared by the tests of every scheme.

use glam::{DVec2, DVec3};
use proptest::test_runner::{Config, RngSeed};

use crate::core::base::geometry::{CORNERS, next, previous};
use crate::core::base::progress::Progress;
use crate::core::data::dataset::Dataset;
use crate::core::data::sites::Site;
use crate::core::mesh::domain::Domain;
use crate::core::scheme::{Fit, FitOptions, Keep, Scheme, Tuning, fit};
use crate::core::surface::Surface;

/// Any fixed seed makes a failure repeat.
const PROPERTY_SEED: u64 = 2014;
/// Raising random weights to this power makes some tiny, which puts probes close to edges and corners.
const PROBE_SKEW: f64 = 4.0;
/// Keeps the weights of a probe from all being zero, and the probe inside its triangle.
const LEAST_PROBE_WEIGHT: f64 = 1e-9;
/// The miss allowed at a site, relative to the scale: rounding, magnified by thin triangles.
const MOST_MISS: f64 = 1e-11;
/// The relative step allowed across an edge, where two patches are each rounded.
const MOST_STEP: f64 = 1e-10;
/// The relative crease allowed across an edge. Slopes are differences, and lose a digit more than heights.
const MOST_CREASE: f64 = 1e-9;
/// Where an edge is checked: at an end, the middle, and two places that are special to no split.
const EDGE_SHARES: [f64; 4] = [0.0, 0.13, 0.5, 0.81];

/// Seeded, and leaves no files behind.
pub fn cases(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(PROPERTY_SEED), failure_persistence: None, ..Config::default() }
}

/// Random points in the square from −1 to 1.
pub fn scattered(count: usize, seed: u64) -> Vec<DVec2> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| DVec2::new(random.f64(), random.f64()) * 2.0 - 1.0).collect()
}

/// A grid of `count` by `count` points on the square from −1 to 1.
pub fn lattice(count: usize) -> Vec<DVec2> {
    let spacing = 2.0 / (count - 1) as f64;
    let mut points = Vec::new();
    for row in 0..count {
        for column in 0..count {
            points.push(DVec2::new(column as f64, row as f64) * spacing - 1.0);
        }
    }
    points
}

/// Layouts that break naive code.
pub fn awkward_layouts() -> Vec<(&'static str, Vec<DVec2>)> {
    vec![
        ("scattered", scattered(60, 1)),
        ("grid", lattice(6)),
        ("turned grid", turned_grid()),
        ("tracks", tracks()),
        ("contours", contours()),
        ("close pairs", close_pairs()),
    ]
}

/// A grid whose border is straight only up to rounding.
fn turned_grid() -> Vec<DVec2> {
    let turn = DVec2::from_angle(0.3);
    lattice(7).into_iter().map(|point| turn.rotate(point)).collect()
}

/// Four survey lines, with points much closer along them than across.
fn tracks() -> Vec<DVec2> {
    let mut points = Vec::new();
    for station in 0..30 {
        for track in 0..4 {
            points.push(DVec2::new(f64::from(station) / 15.0 - 1.0, f64::from(track) / 2.0 - 1.0));
        }
    }
    points
}

/// Three circles about one centre, on each of which all the points are cocircular.
fn contours() -> Vec<DVec2> {
    /// Enough that a point's nearest neighbours lie on its own circle.
    const PER_CIRCLE: i32 = 24;
    /// About a full turn divided by that, in radians.
    const ANGLE_STEP: f64 = 0.2618;
    let mut points = Vec::new();
    for index in 0..3 * PER_CIRCLE {
        let circle = index / PER_CIRCLE;
        let angle = f64::from(index) * ANGLE_STEP + f64::from(circle);
        points.push(DVec2::from_angle(angle) * f64::from(circle + 1) / 3.0);
    }
    points
}

/// Scattered points, of which the first five each have a twin.
fn close_pairs() -> Vec<DVec2> {
    /// Far closer than other neighbours, yet far above rounding.
    const TWIN_OFFSET: DVec2 = DVec2::new(1e-5, 2e-5);
    let mut points = scattered(30, 3);
    let twins: Vec<DVec2> = points[..5].iter().map(|&point| point + TWIN_OFFSET).collect();
    points.extend(twins);
    points
}

/// Sites as they come from a file with one line of header.
pub fn rows(rows: &[(f64, f64, f64)]) -> Vec<Site> {
    rows.iter().zip(2..).map(|(&(x, y, z), line)| Site { line: Some(line), ..Site::new(x, y, z) }).collect()
}

/// Sites at `points`, with the heights of a function.
pub fn sample(points: &[DVec2], mut height: impl FnMut(f64, f64) -> f64) -> Vec<Site> {
    points.iter().map(|p| Site::new(p.x, p.y, height(p.x, p.y))).collect()
}

/// A quadratic with every term, neither convex nor concave.
pub fn saddle(x: f64, y: f64) -> f64 {
    1.0 + x - 2.0 * y + x * x + 3.0 * x * y - y * y
}

/// Smooth, and no polynomial.
pub fn waves(x: f64, y: f64) -> f64 {
    (3.0 * x).sin() * (2.0 * y + 0.4).cos()
}

/// The schemes that lay a smooth surface through any data, from the tangent planes at the sites.
pub fn smooth_schemes() -> impl Iterator<Item = Scheme> {
    Scheme::all().filter(|scheme| scheme.follows_gradients())
}

pub fn options(scheme: Scheme, keep: Keep) -> FitOptions {
    FitOptions { scheme: Some(scheme), keep, ..FitOptions::default() }
}

/// Points of every triangle, many of them close to its edges and corners.
pub fn probes(surface: &Surface, per_triangle: usize) -> Vec<DVec2> {
    let mesh = surface.mesh();
    let mut random = fastrand::Rng::with_seed(7);
    let mut probes = Vec::new();
    for triangle in mesh.triangle_ids() {
        for _ in 0..per_triangle {
            let weights = DVec3::new(random.f64(), random.f64(), random.f64()).powf(PROBE_SKEW) + LEAST_PROBE_WEIGHT;
            let point = mesh.triangle(triangle).point(weights / weights.element_sum());
            probes.push(mesh.frame.to_user(point));
        }
    }
    probes
}

pub fn assert_interpolates(surface: &Surface, sites: &[Site]) {
    for site in sites {
        let z = surface.value(site.x, site.y).expect("sites are in the domain");
        assert!((z - site.z).abs() <= MOST_MISS * surface.scale, "{z} at {site:?}");
    }
}

/// The surface is within `tolerance` of a function, relative to its scale.
pub fn assert_matches(surface: &Surface, height: impl Fn(f64, f64) -> f64, tolerance: f64) {
    for p in probes(surface, 3) {
        let found = surface.value(p.x, p.y).unwrap();
        let expected = height(p.x, p.y);
        assert!((found - expected).abs() <= tolerance * surface.scale, "{found} for {expected} at {p}");
    }
}

/// Height and slope agree on both sides of every edge. A jump in slope is weighed by the thinner side's thickness.
pub fn assert_smooth(surface: &Surface) {
    let mesh = surface.mesh();
    for (triangle, edge) in mesh.edges() {
        let Some((other, far)) = mesh.beyond(triangle, edge) else { continue };
        let thickness = mesh.triangle(triangle).thickness().min(mesh.triangle(other).thickness());
        for t in EDGE_SHARES {
            let here = surface.patch(triangle).sample(CORNERS[next(edge)].lerp(CORNERS[previous(edge)], t));
            let there = surface.patch(other).sample(CORNERS[previous(far)].lerp(CORNERS[next(far)], t));
            let size = surface.scale.max(here.z.abs());
            assert!((here.z - there.z).abs() <= MOST_STEP * size, "a step: {here:?} {there:?}");
            let crease = here.gradient.distance(there.gradient) * thickness;
            assert!(crease <= MOST_CREASE * size, "a crease: {here:?} {there:?}");
        }
    }
}

/// A fit on the convex hull, with no tuning.
pub fn fitted(sites: &[Site], options: &FitOptions) -> Fit {
    let progress = Progress::default();
    let dataset = Dataset::new(sites.to_vec().into(), &Domain::default(), None, options.vertices(), &progress).unwrap();
    fit(&dataset.into(), options, &Tuning::default(), None, &progress).unwrap()
}
