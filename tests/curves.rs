//! Creases, outlines with heights, and mirrors.

mod common;

use common::Folder;
use drape::{Document, DomainOptions, ErrorKind, FitOptions, Keep, Property, Site, Smoothing, Surface, Verdict};

fn ridge(x: f64) -> f64 {
    0.25 * (2.0 * x).sin()
}

fn roof(x: f64, y: f64) -> f64 {
    1.0 - 0.8 * (y - ridge(x)).abs() + 0.1 * x
}

fn scatter(count: usize, seed: u64) -> Vec<[f64; 2]> {
    let mut random = fastrand::Rng::with_seed(seed);
    let inside = (0..count).map(|_| [2.0 * random.f64() - 1.0, 2.0 * random.f64() - 1.0]);
    [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].into_iter().chain(inside).collect()
}

/// The roof with its ridge as a crease, after each point has been through `place`.
fn creased_roof(place: impl Fn([f64; 3]) -> [f64; 3], width: f64, options: &FitOptions) -> Document {
    let beside_ridge = scatter(80, 1).into_iter().filter(|&[x, y]| (y - ridge(x)).abs() > 0.1);
    let sites: Vec<Site> =
        beside_ridge.map(|[x, y]| place([x, y, roof(x, y)])).map(|[x, y, z]| Site::new(x, y, z)).collect();
    let along = (-15..=15).map(|step| f64::from(step) / 15.0);
    let mut domain = DomainOptions::default();
    domain.creases = vec![along.map(|x| place([x, ridge(x), roof(x, ridge(x))])).collect()];
    domain.crease_width = Some(width);
    domain.y_scale = Some(1.0);
    Document::fit(&sites, &domain, options).unwrap()
}

/// The change of slope over a tiny step, at the sharpest place along a line.
fn sharpest_jump(surface: &Surface, mut from: [f64; 2], mut to: [f64; 2]) -> f64 {
    let jump = |a: [f64; 2], b: [f64; 2]| {
        let [first, second] = [a, b].map(|[x, y]| surface.gradient(x, y).unwrap());
        (first[0] - second[0]).hypot(first[1] - second[1])
    };
    for _ in 0..30 {
        let middle = [0, 1].map(|axis| from[axis].midpoint(to[axis]));
        if jump(from, middle) > jump(middle, to) { to = middle } else { from = middle }
    }
    jump(from, to)
}

#[test]
fn a_crease_is_followed_and_stays_smooth_in_any_place_and_units() {
    let mut smoothing = FitOptions::default();
    smoothing.smooth = Some(Smoothing::Auto);
    for (offset, unit, options) in
        [(0.0, 1.0, FitOptions::default()), (5e6, 300.0, FitOptions::default()), (0.0, 1e-3, smoothing)]
    {
        let place = |[x, y, z]: [f64; 3]| [offset + unit * x, offset + unit * y, 1e3 + z];
        let document = creased_roof(place, 0.02 * unit, &options);
        let surface = document.surface().unwrap();
        let mut squares = 0.0;
        for [x, y] in scatter(996, 2) {
            let [east, north, z] = place([x, y, roof(x, y)]);
            squares += (surface.value(east, north).unwrap() - z).powi(2);
        }
        assert!((squares / 1e3).sqrt() < 0.008, "{offset} {unit}: {squares}");
    }
    let document = creased_roof(|point| point, 0.02, &FitOptions::default());
    let surface = document.surface().unwrap();
    for site in document.sites() {
        assert!((surface.value(site.x(), site.y()).unwrap() - site.z()).abs() < 1e-12);
    }
    for x in [-0.9, -0.31, 0.2, 0.77] {
        assert!(sharpest_jump(surface, [x, -0.5], [x + 0.05, 0.5]) < 1e-5);
        // Nearly all of the bend lies within the crease's width.
        let [before, after] = [-0.015, 0.015].map(|aside| surface.gradient(x, ridge(x) + aside).unwrap()[1]);
        assert!((before - after - 1.6).abs() < 0.15, "{before} {after}");
    }
}

fn flat_square_with(creases: Vec<Vec<[f64; 3]>>) -> drape::Result<Document> {
    let corners: Vec<Site> = scatter(0, 0).into_iter().map(|[x, y]| Site::new(x, y, 0.3 * x - 0.2 * y)).collect();
    let mut domain = DomainOptions::default();
    domain.boundary = vec![scatter(0, 0)];
    domain.creases = creases;
    Document::fit(&corners, &domain, &FitOptions::default())
}

#[test]
fn creases_that_cross_meet_close_overlap_or_leave_the_domain_keep_a_plane() {
    let mut random = fastrand::Rng::with_seed(16);
    for _ in 0..25 {
        // Coarse coordinates make shared points, overlaps and ends on the border common.
        let steps = [2.0, 5.0, 1e3][random.usize(..3)];
        let mut creases = Vec::new();
        for _ in 0..3 {
            let mut coordinate = || ((2.4 * random.f64() - 1.2) * steps).round() / steps;
            let mut line: Vec<[f64; 2]> = (0..3).map(|_| [coordinate(), coordinate()]).collect();
            if line[0] == line[1] {
                line[1][0] += 1.0;
            }
            if random.bool() {
                line.push(line[0]);
            }
            creases.push(line.into_iter().map(|[x, y]| [x, y, 0.3 * x - 0.2 * y]).collect());
        }
        let document = flat_square_with(creases.clone()).unwrap_or_else(|error| panic!("{error}: {creases:?}"));
        for [x, y] in scatter(50, 3) {
            let z = document.surface().unwrap().value(x, y).unwrap();
            assert!((z - 0.3 * x + 0.2 * y).abs() < 1e-4, "{z} at {x}, {y}: {creases:?}");
        }
    }
}

#[test]
fn creases_that_cross_at_different_heights_are_refused_with_the_place() {
    let error =
        flat_square_with(vec![vec![[-0.5, 0.1, 1.0], [0.6, 0.1, 1.0]], vec![[0.2, -0.5, 2.0], [0.2, 0.6, 2.0]]]);
    let error = error.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::BadData);
    assert!(error.to_string().contains("(0.2, 0.1)") && error.to_string().contains("common point"), "{error}");
}

#[test]
fn a_mirrored_surface_is_symmetric_and_smooth_with_any_shape() {
    let dome = |[x, y]: [f64; 2]| Site::new(x, y, 3.0 - x * x - 0.5 * y * y + 0.2 * y);
    let sites: Vec<Site> = scatter(30, 4).into_iter().map(dome).collect();
    for (mirror_y, keep) in [(None, Keep::None), (Some(0.25), Keep::None), (None, Keep::Concave)] {
        let (mut domain, mut options) = (DomainOptions::default(), FitOptions::default());
        (domain.mirror_x, domain.mirror_y, options.keep) = (Some(0.0), mirror_y, keep);
        let document = Document::fit(&sites, &domain, &options).unwrap();
        let surface = document.surface().unwrap();
        for [x, y] in scatter(200, 5).into_iter().map(|[x, y]| [x, 0.25 + 0.7 * y]) {
            let image = surface.value(-x, mirror_y.map_or(y, |line| 2.0 * line - y)).unwrap();
            assert!((surface.value(x, y).unwrap() - image).abs() < 1e-13);
        }
        for site in document.sites() {
            assert!((surface.value(-site.x(), site.y()).unwrap() - site.z()).abs() < 1e-9);
        }
        assert!(sharpest_jump(surface, [-0.1, 0.4], [0.13, 0.5]) < 1e-6);
        assert!(keep == Keep::None || surface.check(Property::Concave).verdict() == Verdict::Proven);
    }
}

fn height(folder: &Folder, command: &str) -> f64 {
    folder.run(command, 0).stdout.lines().nth(1).unwrap().split(',').nth(2).unwrap().parse().unwrap()
}

const LAKE: &str = "x,y,z\n2,2,-9\n1,3,-4\n3,1,-5\n3,3.7,-3\n9,9,50\n";

#[test]
fn a_boundary_with_heights_is_met_along_its_sides() {
    let shore = "0,0,0\n4,0,1\n4,4,1\n0,4,0\n";
    let numbered = "x,y,id\n0,0,7\n4,0,7\n4,4,7\n0,4,7\n";
    let folder = Folder::with(&[("lake.csv", LAKE), ("shore.csv", shore), ("numbered.csv", numbered)]);
    for x in [0.37, 1.9, 3.1] {
        let z = height(&folder, &format!("eval lake.csv --boundary shore.csv --point {x},4"));
        assert!((z - x / 4.0).abs() < 1e-4, "{z} at {x}");
    }
    let cubic = folder.run("eval lake.csv --boundary shore.csv --scheme rational-cubic --point 4,4", 0);
    assert!(cubic.stderr.contains("corners only") && cubic.stdout.contains("4,4,1,"));
    assert!(folder.run("fit lake.csv --boundary numbered.csv -o a.drape", 0).stderr.contains("estimated"));
}

#[test]
fn a_level_shore_does_not_sag_between_its_corners() {
    let mut random = fastrand::Rng::with_seed(5);
    let corner = |step: u32| {
        let (angle, radius) = (f64::from(step) * std::f64::consts::TAU / 20.0, 0.8 + 0.4 * random.f64());
        [radius * angle.cos(), radius * angle.sin()]
    };
    let corners: Vec<[f64; 2]> = (0..20).map(corner).collect();
    let shore: String = corners.iter().map(|[x, y]| format!("{x},{y},0\n")).collect();
    let soundings = scatter(300, 6).into_iter().filter(|[x, y]| x.hypot(*y) < 0.75);
    let lake: String = soundings.map(|[x, y]| format!("{x},{y},{}\n", x * x + y * y - 1.0)).collect();
    let folder = Folder::with(&[("lake.csv", &lake), ("shore.csv", &shore)]);
    folder.run("fit lake.csv --boundary shore.csv -o a.drape", 0);
    let document = Document::open(folder.path("a.drape")).unwrap();
    let surface = document.surface().unwrap();
    for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        for share in (1..40).map(|step| f64::from(step) / 40.0) {
            let [x, y] = [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]));
            assert!(surface.value(x, y).unwrap().abs() < 0.005, "at {x}, {y}");
        }
    }
}

#[test]
fn creases_come_from_files_and_are_saved() {
    let vertices = "6 2 1 0\n1 0 0 0\n2 4 0 0\n3 4 2 0\n4 0 2 0\n5 0 1 1\n6 4 1 1\n";
    let poly = format!("{vertices}5 0\n1 1 2\n2 2 3\n3 3 4\n4 4 1\n5 5 6\n0\n");
    let folder = Folder::with(&[
        ("tent.poly", &poly),
        ("lake.csv", LAKE),
        ("high.csv", "1.7,2.6,9\n3.1,2.6,9\n"),
        ("eaves.csv", "0,0,0\n4,0,0\n4,2,0\n0,2,0\n"),
        ("ridge.csv", "0,1,1\n4,1,1\n"),
        ("short.csv", "0,1,1\n4,1,1\n\n2,2,2\n"),
        ("flat.csv", "0,1,1\n2,1,\n4,1,1\n"),
    ]);
    folder.run("fit eaves.csv --creases ridge.csv -o tent.drape", 0);
    for source in ["tent.poly", "tent.drape", "tent.drape --creases ridge.csv"] {
        assert!((height(&folder, &format!("eval {source} --point 1.7,0.5")) - 0.5).abs() < 0.01, "{source}");
    }
    let on_ridge = height(&folder, "eval lake.csv --creases high.csv --point 2.213,2.6");
    assert!((on_ridge - 9.0).abs() < 1e-4, "{on_ridge}");
    folder.refuses("fit eaves.csv --creases short.csv -o a.drape", &["short.csv", "line 4", "one point"]);
    folder.refuses("fit eaves.csv --creases flat.csv -o a.drape", &["flat.csv", "line 2", "needs a z"]);
    folder.refuses("fit eaves.csv --creases ridge.csv --crease-width 3 -o a.drape", &["width"]);
    folder.refuses("fit eaves.csv --creases ridge.csv --scheme quartic -o a.drape", &["--scheme fair"]);
}
