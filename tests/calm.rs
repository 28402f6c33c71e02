//! With no options, ordinary layouts give no wild surface.

use std::f64::consts::TAU;

use drape::{Document, DomainOptions, FitOptions, Property, Scheme, Site, Surface, Verdict};
use fastrand::Rng;

type Point = [f64; 2];

/// The random cases of each kind: few, since each is fitted by each scheme.
const SEEDS: u64 = 12;
/// The share of the data's range by which the manual lets a surface leave it.
const CALM_SHARE: f64 = 0.3;
/// The share of its range by which a look-up table may miss the function that it rounds.
const TABLE_SHARE: f64 = 0.1;
/// The nodes along each side of the grid on which a surface is sampled.
const NODES: usize = 70;
/// Rounding, as thin triangles magnify it, on heights of about one.
const ROUNDING: f64 = 1e-8;

fn smooth_schemes() -> impl Iterator<Item = Scheme> {
    Scheme::all().filter(|scheme| scheme.follows_gradients())
}

fn options(scheme: Scheme) -> FitOptions {
    FitOptions::default().with_scheme(scheme)
}

fn fit(sites: &[Site], scheme: Scheme) -> Surface {
    Surface::fit(sites, &options(scheme)).unwrap()
}

/// The x, y and z of a grid's nodes in the domain, and of a point in every triangle, however thin.
fn samples(surface: &Surface) -> Vec<[f64; 3]> {
    let grid = surface.grid(NODES, NODES).unwrap();
    let mut samples = Vec::new();
    for row in 0..NODES {
        for column in 0..NODES {
            if let Some(z) = grid.value(column, row) {
                samples.push([grid.x(column), grid.y(row), z]);
            }
        }
    }
    for [a, b, c] in surface.triangles() {
        let [x, y] = [0, 1].map(|axis| (a[axis] + b[axis] + c[axis]) / 3.0);
        samples.push([x, y, surface.value(x, y).unwrap()]);
    }
    samples
}

fn extremes(sites: &[Site]) -> [f64; 2] {
    let heights = || sites.iter().map(Site::z);
    [heights().fold(f64::INFINITY, f64::min), heights().fold(f64::NEG_INFINITY, f64::max)]
}

fn between(random: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * random.f64()
}

fn scattered(random: &mut Rng, count: usize) -> Vec<Point> {
    (0..count).map(|_| [random.f64(), random.f64()]).collect()
}

/// Noisy readings of rolling ground at points of the unit square, turned and moved to map coordinates.
fn survey(random: &mut Rng, points: &[Point]) -> Vec<Site> {
    let [across, down, phase] = [(); 3].map(|()| between(random, 2.0, 6.0));
    let noise = between(random, 0.0, 2.0);
    let (sine, cosine) = between(random, 0.0, TAU).sin_cos();
    let mut sites = Vec::new();
    for &[x, y] in points {
        let z = 50.0 * (across * x + phase).sin() * (down * y).cos() + between(random, -noise, noise);
        sites.push(Site::new(
            500_000.0 + 1000.0 * (cosine * x - sine * y),
            5_400_000.0 + 1000.0 * (sine * x + cosine * y),
            z,
        ));
    }
    sites
}

fn tracks(random: &mut Rng) -> Vec<Site> {
    let count = random.u32(4..8);
    let wander = between(random, 0.0, 0.001);
    let mut points = Vec::new();
    for track in 0..count {
        for step in 0..80 {
            let y = f64::from(track) / f64::from(count - 1) + between(random, -wander, wander);
            points.push([f64::from(step) / 80.0, y]);
        }
    }
    survey(random, &points)
}

/// Six of the sites have a twin, from a millimetre to a metre away.
fn twins(random: &mut Rng) -> Vec<Site> {
    let mut points = scattered(random, 60);
    for index in 0..6 {
        let [x, y] = points[index];
        let apart = 10f64.powf(between(random, -6.0, -3.0));
        let (sine, cosine) = between(random, 0.0, TAU).sin_cos();
        points.push([x + apart * cosine, y + apart * sine]);
    }
    survey(random, &points)
}

fn clusters(random: &mut Rng) -> Vec<Site> {
    let mut points = Vec::new();
    for [x, y] in scattered(random, 12) {
        let width = between(random, 0.002, 0.05);
        for [right, up] in scattered(random, 12) {
            points.push([x + width * right, y + width * up]);
        }
    }
    survey(random, &points)
}

/// Points along five contours of a lobed hill.
fn contours(random: &mut Rng) -> Vec<Site> {
    let lobes = f64::from(random.u32(2..5));
    let depth = between(random, 0.0, 0.25);
    let mut sites = Vec::new();
    for level in 1..=5 {
        let size = 100.0 * (f64::from(level) + between(random, -0.3, 0.3));
        for step in 0..70 {
            let angle = TAU * (f64::from(step) + between(random, 0.0, 0.9)) / 70.0;
            let radius = size * (1.0 + depth * (lobes * angle).sin());
            sites.push(Site::new(radius * angle.cos(), radius * angle.sin(), 200.0 - 20.0 * f64::from(level)));
        }
    }
    sites
}

/// What the look-up tables hold, on the unit square.
fn efficiency(u: f64, v: f64) -> f64 {
    35.0 + 45.0 * (2.2 * u + 0.4).sin() * (1.3 * v + 0.2).sin()
}

/// A table with uneven axes and whole-number entries. Its x runs to `width`, and its y to one.
fn table(random: &mut Rng, width: f64) -> Vec<Site> {
    let [columns, rows] = [(); 2].map(|()| random.u32(6..13));
    let crowding = between(random, 1.0, 2.0);
    let mut sites = Vec::new();
    for row in 0..rows {
        for column in 0..columns {
            let u = (f64::from(column) / f64::from(columns - 1)).powf(crowding);
            let v = f64::from(row) / f64::from(rows - 1);
            sites.push(Site::new(width * u, v, efficiency(u, v).round()));
        }
    }
    sites
}

fn assert_calm(layout: fn(&mut Rng) -> Vec<Site>) {
    let mut wild = Vec::new();
    for seed in 0..SEEDS {
        let sites = layout(&mut Rng::with_seed(seed));
        let [low, high] = extremes(&sites);
        for scheme in smooth_schemes() {
            let excess =
                samples(&fit(&sites, scheme)).iter().map(|&[_, _, z]| (z - high).max(low - z)).fold(0.0, f64::max);
            if excess > CALM_SHARE * (high - low) {
                wild.push(format!("{scheme}, seed {seed}: {:.2} of the range", excess / (high - low)));
            }
        }
    }
    assert!(wild.is_empty(), "{wild:#?}");
}

#[test]
fn tracks_are_calm() {
    assert_calm(tracks);
}

#[test]
fn twins_are_calm() {
    assert_calm(twins);
}

#[test]
fn clusters_are_calm() {
    assert_calm(clusters);
}

#[test]
fn contours_are_calm() {
    assert_calm(contours);
}

#[test]
fn tables_are_calm() {
    let in_any_units = |random: &mut Rng| {
        let width = 10f64.powf(between(random, -4.0, 4.0));
        table(random, width)
    };
    assert_calm(in_any_units);
}

#[test]
fn tables_are_followed_in_any_units() {
    for (seed, width) in (0..).zip([0.0001, 0.02, 0.3, 1.0, 8.0, 20.0, 45.0, 6000.0]) {
        let sites = table(&mut Rng::with_seed(seed), width);
        let [low, high] = extremes(&sites);
        for scheme in smooth_schemes() {
            for [x, y, z] in samples(&fit(&sites, scheme)) {
                let share = (z - efficiency(x / width, y)).abs() / (high - low);
                assert!(share <= TABLE_SHARE, "{scheme}, width {width}: off by {share} of the range at {x}, {y}");
            }
        }
    }
}

#[test]
fn a_sheet_is_flat_two_cells_from_a_spike() {
    let mut sites = Vec::new();
    for row in -5..=5 {
        for column in -5..=5 {
            sites.push(Site::new(f64::from(column), f64::from(row), if row == 0 && column == 0 { 1.0 } else { 0.0 }));
        }
    }
    for scheme in smooth_schemes() {
        for [x, y, z] in samples(&fit(&sites, scheme)) {
            assert!(z == 0.0 || x.abs().max(y.abs()) <= 2.0, "{scheme}: {z} at {x}, {y}");
        }
    }
}

#[test]
fn both_sides_of_a_step_are_flat_two_cells_from_it() {
    let mut random = Rng::with_seed(1);
    let mut sites = Vec::new();
    for row in 0..12 {
        for column in -6..6 {
            let x = f64::from(column) + between(&mut random, 0.3, 0.7);
            sites.push(Site::new(x, f64::from(row), if x < 0.0 { 0.7 } else { 1.9 }));
        }
    }
    for scheme in smooth_schemes() {
        for [x, y, z] in samples(&fit(&sites, scheme)) {
            let level = if x < 0.0 { 0.7 } else { 1.9 };
            assert!((z - level).abs() <= 64.0 * f64::EPSILON || x.abs() <= 2.7, "{scheme}: {z} at {x}, {y}");
        }
    }
}

#[test]
fn quadratics_are_reproduced_with_vertices_on_the_hull() {
    let saddle = |x: f64, y: f64| 0.4 + x - 2.0 * y + 1.5 * x * x + 2.0 * x * y - y * y;
    for seed in 0..SEEDS {
        let points = scattered(&mut Rng::with_seed(seed), 80);
        let sites: Vec<Site> = points.iter().map(|&[x, y]| Site::new(x, y, saddle(x, y))).collect();
        let has_hull_vertices =
            fit(&sites, Scheme::PowellSabin).triangle_count() > fit(&sites, Scheme::Linear).triangle_count();
        assert!(has_hull_vertices, "seed {seed}");
        for scheme in smooth_schemes() {
            for [x, y, z] in samples(&fit(&sites, scheme)) {
                assert!((z - saddle(x, y)).abs() <= ROUNDING, "{scheme}, seed {seed}: {z} at {x}, {y}");
            }
        }
    }
}

#[test]
fn a_plane_through_a_few_sites_is_reproduced_and_proven_convex() {
    let plane = |x: f64, y: f64| 3.0 + x + 2.0 * y;
    for seed in 0..120 {
        let mut random = Rng::with_seed(seed);
        let mut cells: Vec<u32> = (0..400).collect();
        random.shuffle(&mut cells);
        let points = cells[..4 + seed as usize % 8].iter().map(|cell| [cell % 20, cell / 20].map(f64::from));
        let sites: Vec<Site> = points.map(|[x, y]| Site::new(x, y, plane(x, y))).collect();
        let surface = fit(&sites, Scheme::PowellSabin);
        assert!(samples(&surface).iter().all(|&[x, y, z]| (z - plane(x, y)).abs() < ROUNDING), "seed {seed}");
        assert_eq!(surface.check(Property::Convex).verdict(), Verdict::Proven, "seed {seed}");
    }
}

/// The root-mean-square error in the middle of a strip of rolling ground, 5 km long, with this scale of y.
fn strip_error(seed: u64, count: usize, width: f64, y_scale: Option<f64>) -> f64 {
    let mut random = Rng::with_seed(seed);
    let wave_number = 0.5 / (5000.0 * width / count as f64).sqrt().max(5000.0 / count as f64);
    let ground = |x: f64, y: f64| (wave_number * (x + 0.6 * y)).sin() + (wave_number * (0.4 * x - y)).cos();
    let mut sites = Vec::new();
    for [x, y] in scattered(&mut random, count).into_iter().map(|[u, v]| [5000.0 * u, width * v]) {
        sites.push(Site::new(5e5 + x, 5.4e6 + y, ground(x, y)));
    }
    let mut domain = DomainOptions::default();
    domain.y_scale = y_scale;
    let document = Document::fit(&sites, &domain, &FitOptions::default()).unwrap();
    let mut sum = 0.0;
    for [u, v] in scattered(&mut random, 100) {
        let [x, y] = [5000.0 * (0.3 + 0.4 * u), width * (0.3 + 0.4 * v)];
        if let Some(z) = document.surface().unwrap().value(5e5 + x, 5.4e6 + y) {
            sum += (z - ground(x, y)).powi(2);
        }
    }
    (sum / 100.0).sqrt()
}

#[test]
fn a_long_strip_on_a_map_is_not_harmed_by_the_automatic_scale() {
    for (seed, (count, width)) in (0..).zip([(25, 15.0), (25, 4.0), (100, 15.0), (100, 90.0), (1500, 15.0)]) {
        let ratio = strip_error(seed, count, width, None) / strip_error(seed, count, width, Some(1.0));
        assert!(ratio <= 1.0, "{count} sites, {width} wide: {ratio} times the error");
    }
}

#[test]
fn a_table_that_lies_like_a_map_is_still_scaled() {
    let on_axes = |site: &Site| Site::new(1e5 + site.x(), 2e4 + 5.0 * site.y(), site.z());
    for seed in 0..4 {
        let sites: Vec<Site> = table(&mut Rng::with_seed(seed), 6000.0).iter().map(on_axes).collect();
        let [low, high] = extremes(&sites);
        for [x, y, z] in samples(&fit(&sites, Scheme::PowellSabin)) {
            let miss = (z - efficiency((x - 1e5) / 6000.0, (y - 2e4) / 5.0)).abs();
            assert!(miss <= TABLE_SHARE * (high - low), "seed {seed}: off by {miss}");
        }
    }
}
