//! Areas, extremes and volumes, against closed forms and against each other.

mod common;

use std::f64::consts::PI;

use common::Folder;
use drape::{Document, DomainOptions, ErrorKind, FitOptions, Job, Keep, Measures, Scheme, Site, Surface};
use fastrand::Rng;

/// The relative accuracy that is promised.
const ACCURACY: f64 = 1e-7;
/// A corner of a map.
const FAR: [f64; 2] = [512_345.0, 5_432_100.0];
/// The area of x² + y² over the square from −1 to 1, by a product Gauss rule.
const BOWL_AREA: f64 = 7.446_256_723;

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= ACCURACY * expected.abs(), "{found} is not {expected}");
}

/// Random points in the square from −1 to 1, and its corners.
fn points(seed: u64, count: usize) -> Vec<[f64; 2]> {
    let mut random = Rng::with_seed(seed);
    let inner = (0..count).map(|_| [0; 2].map(|_| 1.8 * random.f64() - 0.9));
    inner.chain([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]).collect()
}

/// Exactly a(x² + y²) + bx + c, about the centre.
fn quadratic(seed: u64, [a, b, c]: [f64; 3], centre: [f64; 2]) -> Surface {
    let site = |point: [f64; 2]| {
        let placed = [0, 1].map(|axis| point[axis] + centre[axis]);
        let [x, y] = [0, 1].map(|axis| placed[axis] - centre[axis]);
        Site::new(placed[0], placed[1], a * (x * x + y * y) + b * x + c).with_gradient([2.0 * a * x + b, 2.0 * a * y])
    };
    let sites: Vec<Site> = points(seed, 12).into_iter().map(site).collect();
    Surface::fit(&sites, &FitOptions::default()).unwrap()
}

fn hills(seed: u64, scheme: Scheme) -> Surface {
    let is_convex = scheme == Scheme::Envelope;
    let height = |x: f64, y: f64| if is_convex { x.exp() + y * y - 1.0 } else { (3.0 * x).sin() * (2.0 * y).cos() };
    let sites: Vec<Site> = points(seed, 4).into_iter().map(|[x, y]| Site::new(x, y, height(x, y))).collect();
    let options = FitOptions::default().with_scheme(scheme).with_weight(3.0);
    Surface::fit(&sites, &options.with_keep(if is_convex { Keep::Convex } else { Keep::None })).unwrap()
}

#[test]
fn a_bowl_is_measured_exactly_at_any_level_and_on_a_map() {
    for (centre, lift) in [([0.0; 2], 0.0), (FAR, 2000.0)] {
        let bowl = quadratic(1, [1.0, 0.0, lift], centre);
        // The shallowest pool lies inside a few pieces, and touches none of their corners.
        for depth in [0.01, 0.5, 1.0] {
            let measures = bowl.measure(lift + depth).unwrap();
            let pool = PI * depth * depth / 2.0;
            assert_near(measures.volume_below, pool);
            assert_near(measures.volume_above + 4.0 * depth, 8.0 / 3.0 + pool);
            assert_near(measures.plan_area, 4.0);
            assert_near(measures.surface_area, BOWL_AREA);
            assert_near(measures.max - measures.min, 2.0);
            assert!((0..2).all(|axis| (measures.min_at[axis] - centre[axis]).abs() < 1e-6));
            assert_eq!(measures.note(), None);
        }
    }
}

#[test]
fn unlike_meshes_are_measured_against_each_other() {
    for centre in [[0.0; 2], FAR] {
        // Their difference is 2((x − 0.2)² + y²) − 0.5.
        let (bowl, dome) = (quadratic(2, [1.0, -0.8, 0.08], centre), quadratic(3, [-1.0, 0.0, 0.5], centre));
        let measures = bowl.measure_against(&dome).unwrap();
        assert_near(measures.volume_below, PI / 16.0);
        assert_near(measures.volume_above, 16.0 / 3.0 + 0.32 - 2.0 + PI / 16.0);
        assert_eq!(measures.note(), None);
    }
}

/// Cutting a surface up along another mesh must change no measure, though it moves every point that is sampled.
#[test]
fn every_scheme_gives_the_same_measures_against_a_level_and_against_a_level_surface() {
    let flat: Vec<Site> = points(9, 1).into_iter().map(|[x, y]| Site::new(x, y, 0.2)).collect();
    let flat = Surface::fit(&flat, &FitOptions::default().with_scheme(Scheme::Linear)).unwrap();
    for scheme in
        [Scheme::PowellSabin, Scheme::RationalCubic, Scheme::Quartic, Scheme::Envelope, Scheme::Fair, Scheme::Linear]
    {
        let surface = hills(4, scheme);
        let (whole, cut_up) = (surface.measure(0.2).unwrap(), surface.measure_against(&flat).unwrap());
        let numbers = |m: Measures| [m.plan_area, m.surface_area, m.min, m.max, m.volume_above, m.volume_below];
        for (first, second) in numbers(whole).into_iter().zip(numbers(cut_up)) {
            assert!((first - second).abs() <= ACCURACY * second.abs(), "{scheme}: {whole:?} against {cut_up:?}");
        }
        assert_near(flat.measure_against(&surface).unwrap().volume_below, whole.volume_above);
        assert_near(surface.value(whole.max_at[0], whole.max_at[1]).unwrap(), whole.max);

        let grid = surface.grid(81, 81).unwrap();
        assert!(grid.values().iter().all(|z| (whole.min - 1e-9..=whole.max + 1e-9).contains(z)), "{scheme}");
        let roughly: f64 = 4.0 * grid.values().iter().map(|z| (z - 0.2).max(0.0)).sum::<f64>() / (81.0 * 81.0);
        assert!((whole.volume_above / roughly - 1.0).abs() < 0.1, "{scheme}");

        let itself = surface.measure_against(&surface).unwrap();
        assert_eq!((itself.volume_above, itself.volume_below, itself.note()), (0.0, 0.0, None), "{scheme}");
    }
}

#[test]
fn a_kerb_with_a_hole_beside_it_is_measured_exactly() {
    let ground = |y: f64| 0.15 * (y / 0.02).clamp(0.0, 1.0);
    let mut sites: Vec<Site> = points(5, 8).into_iter().map(|[x, y]| Site::new(x, y, ground(y))).collect();
    let hole = [[0.2, 0.3], [0.7, 0.3], [0.7, 0.7], [0.2, 0.7]];
    sites.extend(hole.map(|[x, y]| Site::new(x, y, ground(y))));
    let mut domain = DomainOptions::default().with_ring(points(0, 0)).with_ring(hole);
    for y in [0.0, 0.02] {
        domain = domain.with_crease([[-1.0, y, ground(y)], [1.0, y, ground(y)]]);
    }
    for scheme in [Scheme::Fair, Scheme::Linear] {
        let document = Document::fit(&sites, &domain, &FitOptions::default().with_scheme(scheme)).unwrap();
        let measures = document.surface().unwrap().measure(0.075).unwrap();
        assert_near(measures.plan_area, 3.8);
        assert_near(measures.surface_area, 3.76 + 2.0 * 0.02_f64.hypot(0.15));
        assert_near(measures.volume_below, 0.075 * 2.01);
        assert_near(measures.volume_above, 0.075 * 1.77);
    }
}

#[test]
fn a_steep_trough_has_its_area_and_no_volume_under_its_floor() {
    let steepness = 1e4;
    let site = |[x, y]: [f64; 2]| Site::new(x, y, steepness * x * x).with_gradient([2.0 * steepness * x, 0.0]);
    let sites: Vec<Site> = points(6, 0).into_iter().chain([[0.3, 0.1]]).map(site).collect();
    let measures = Surface::fit(&sites, &FitOptions::default()).unwrap().measure(0.0).unwrap();
    let slope: f64 = 2.0 * steepness;
    assert_near(measures.surface_area, 2.0 * (slope.hypot(1.0) + slope.asinh() / slope));
    assert_near(measures.volume_above, 4.0 * steepness / 3.0);
    assert!(measures.volume_below < 1e-12 * steepness);
}

#[test]
fn a_job_is_cancelled_and_threads_change_nothing() {
    let sites: Vec<Site> = points(7, 150).into_iter().map(|[x, y]| Site::new(x, y, (x * y).exp())).collect();
    let surface = &Surface::fit(&sites, &FitOptions::default()).unwrap();
    let job = Job::new();
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    assert_eq!(job.measure(surface, 1.0), one_thread.install(|| surface.measure(1.0)));
    assert_eq!(job.stage(), "Measuring");
    job.cancel();
    assert_eq!(job.measure_against(surface, surface).unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn the_command_says_when_domains_differ_and_refuses_when_they_share_nothing() {
    let folder = Folder::with(&[
        ("ramp.csv", "0,0,0\n4,0,3\n0,1,0\n4,1,3\n"),
        ("half.csv", "2,0,-1\n9,0,-1\n2,1,-1\n9,1,-1\n"),
        ("beside.csv", "4,0,0\n5,0,0\n4,1,0\n5,1,0\n"),
    ]);
    let text = folder.run("measure ramp.csv --base -1 --units m", 0).stdout;
    assert!(text.contains("Surface area      5 m²") && text.contains("Volume above      10 m³"), "{text}");

    let output = folder.run("measure ramp.csv --base half.csv --json --scheme linear", 0);
    let json: serde_json::Value = serde_json::from_str(&output.stdout).unwrap();
    for (name, value) in [("plan_area", 2.0), ("min", 1.5), ("volume_above", 6.5), ("unshared_base_area", 5.0)] {
        assert_near(json[name].as_f64().unwrap(), value);
    }
    assert!(output.stderr.contains("domains differ") && output.stderr.contains("do not apply to the base"));

    folder.refuses("measure ramp.csv --base beside.csv", &["beside.csv", "share no area"]);
    folder.refuses("measure ramp.csv --base nan", &["base must be a number"]);
    folder.refuses("measure ramp.csv --base missing.csv", &["missing.csv"]);
    folder.run("fit half.csv --units cm -o half.drape", 0);
    folder.refuses("measure ramp.csv --units m --base half.drape", &["same units"]);
}
