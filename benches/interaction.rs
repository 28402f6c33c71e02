//! CPU time from an edit to what the window shows of it, ready for the GPU: new verdicts and vertices, or a preview.
//! Run with `cargo bench --features bench`.
//!
//! A regular expression picks rows: `cargo bench --features bench --bench interaction -- 'spline_gamma.*Convex'`.

use divan::Bencher;
use drape::bench::{Drag, Workbench};
use drape::{FitOptions, Keep, Property, Scheme, Site, Smoothing};

fn main() {
    divan::main();
}

fn sites(count: usize, height: impl Fn(f64, f64) -> f64) -> Vec<Site> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..count)
        .map(|_| (2.0 * random.f64() - 1.0, 2.0 * random.f64() - 1.0))
        .map(|(x, y)| Site::new(x, y, height(x, y)))
        .collect()
}

/// Showers over dry land: about half of the sites are zero.
fn rain(x: f64, y: f64) -> f64 {
    (20.0 * (6.0 * x).sin() * (5.0 * y).cos() + 3.0 * (60.0 * x * y).sin()).max(0.0)
}

fn options(scheme: Scheme, keep: Keep) -> FitOptions {
    let mut options = FitOptions::default();
    (options.scheme, options.keep) = (Some(scheme), keep);
    options
}

/// Runs `step` with a share that sweeps from 0 to 1 and begins again.
fn sweep(bencher: Bencher<'_, '_>, mut step: impl FnMut(f64)) {
    let mut count = 0;
    bencher.bench_local(|| {
        count += 1;
        step(f64::from(count % 20) / 19.0);
    });
}

const CASES: [(Keep, Property); 3] =
    [(Keep::None, Property::Positive), (Keep::None, Property::Convex), (Keep::Positive, Property::Positive)];

#[divan::bench(args = CASES)]
fn cubic_gamma_2000_sites(bencher: Bencher<'_, '_>, (keep, watch): (Keep, Property)) {
    let mut bench = Workbench::open(sites(2_000, rain), options(Scheme::RationalCubic, keep), watch);
    sweep(bencher, |share| bench.slide(|options| options.gamma = share));
}

#[divan::bench(args = CASES)]
fn cubic_weight_2000_sites(bencher: Bencher<'_, '_>, (keep, watch): (Keep, Property)) {
    let mut bench = Workbench::open(sites(2_000, rain), options(Scheme::RationalCubic, keep), watch);
    sweep(bencher, |share| bench.slide(|options| options.weight = 1000f64.powf(share)));
}

/// On smooth data most triangles hold, and a certificate costs far more than a witness.
#[divan::bench(args = [Property::Convex, Property::Monotone])]
fn cubic_weight_2000_smooth_sites(bencher: Bencher<'_, '_>, watch: Property) {
    let rising_bowl = |x: f64, y: f64| x.exp() + y * y;
    let mut bench = Workbench::open(sites(2_000, rising_bowl), options(Scheme::RationalCubic, Keep::None), watch);
    sweep(bencher, |share| bench.slide(|options| options.weight = 1.1 + share));
}

const CONVEX: [&str; 3] = ["bowl", "cone", "soft maximum"];

fn convex(shape: &str) -> fn(f64, f64) -> f64 {
    match shape {
        "bowl" => |x, y| x.powi(4) + y.powi(4),
        "cone" => |x, y| (x * x + y * y + 0.01).sqrt(),
        _ => |x, y| ((5.0 * x).exp() + (5.0 * y).exp() + (-5.0 * (x + y)).exp()).ln(),
    }
}

#[divan::bench(args = CONVEX, consts = [200, 10_000], sample_count = 3)]
fn keep_convex<const SITES: usize>(bencher: Bencher<'_, '_>, shape: &str) {
    let mut options = FitOptions::default();
    options.keep = Keep::Convex;
    bencher.with_inputs(|| sites(SITES, convex(shape))).bench_local_values(|sites| {
        assert_eq!(Workbench::open(sites, options.clone(), Property::Convex).verdict(), drape::Verdict::Proven);
    });
}

#[divan::bench(args = CASES)]
fn spline_gamma_10000_sites(bencher: Bencher<'_, '_>, (keep, watch): (Keep, Property)) {
    let mut bench = Workbench::open(sites(10_000, rain), options(Scheme::PowellSabin, keep), watch);
    sweep(bencher, |share| bench.slide(|options| options.gamma = share));
}

/// Noise is in the units of z. With none, the mesh grows to follow the detail.
fn smoothed(noise: u8, keep: Keep, watch: Property) -> Workbench {
    let mut random = fastrand::Rng::with_seed(2);
    let noisy = |site: Site| Site::new(site.x(), site.y(), site.z() + f64::from(noise) * (2.0 * random.f64() - 1.0));
    let automatic = FitOptions::default().with_smooth(Smoothing::Auto).with_keep(keep);
    Workbench::open(sites(2_000, rain).into_iter().map(noisy).collect(), automatic, watch)
}

fn smoothing_at(share: f64) -> Option<Smoothing> {
    let (softest, stiffest): (f64, f64) = (1e-10, 1e-2);
    Some(Smoothing::Stiffness(softest * (stiffest / softest).powf(share)))
}

/// While the slider is held. On a fine mesh the slowest step is the first, which makes the preview's.
#[divan::bench(args = [Keep::None, Keep::Positive], consts = [0, 1])]
fn smoothing_2000_sites<const NOISE: u8>(bencher: Bencher<'_, '_>, keep: Keep) {
    let mut bench = smoothed(NOISE, keep, Property::Convex);
    sweep(bencher, |share| bench.slide(|options| options.smooth = smoothing_at(share)));
}

/// When it is let go: the surface on the mesh that was chosen at first, and its verdict.
#[divan::bench(args = [Property::Positive, Property::Convex], consts = [0, 1])]
fn smoothing_released_2000_sites<const NOISE: u8>(bencher: Bencher<'_, '_>, watch: Property) {
    let mut bench = smoothed(NOISE, Keep::None, watch);
    sweep(bencher, |share| bench.release(|options| options.smooth = smoothing_at(share)));
}

fn spline_of_2000_sites(watch: Property) -> Workbench {
    Workbench::open(sites(2_000, rain), options(Scheme::PowellSabin, Keep::None), watch)
}

#[divan::bench(args = [Property::Positive, Property::Convex])]
fn omega_2000_sites(bencher: Bencher<'_, '_>, watch: Property) {
    let mut bench = spline_of_2000_sites(watch).subdivided();
    sweep(bencher, |share| bench.slide_omega(0.2 + 0.2 * share));
}

/// To the finer of two levels and back.
#[divan::bench(args = [Property::Positive, Property::Convex])]
fn level_2000_sites(bencher: Bencher<'_, '_>, watch: Property) {
    let mut bench = spline_of_2000_sites(watch).subdivided();
    let mut level = 1;
    bencher.bench_local(|| {
        level = 1 - level;
        bench.slide_level(level);
    });
}

#[divan::bench(args = [Property::Positive, Property::Convex])]
fn trimming_2000_sites(bencher: Bencher<'_, '_>, watch: Property) {
    let mut bench = spline_of_2000_sites(watch);
    sweep(bencher, |share| bench.slide_trimming(0.1 + 0.4 * share));
}

#[divan::bench(args = [100, 2_000], sample_count = 20)]
fn crease_width(bencher: Bencher<'_, '_>, count: usize) {
    let dome = |x: f64, y: f64| 0.3 * (1.0 - x * x) * (1.0 - y * y);
    let crease = [-0.8, -0.4, 0.0, 0.4, 0.8].map(|x| [x, 0.1, dome(x, 0.1) + 0.03]).to_vec();
    let mut bench = Workbench::design(sites(count, dome), &[crease]);
    sweep(bencher, |share| bench.slide_crease_width(0.01 + 0.04 * share));
}

/// Up past the highest site, or across about twenty neighbours and back.
#[divan::bench(args = [Drag::Height, Drag::Plan, Drag::ControlPoint], consts = [false, true])]
fn drag_among_100000_sites<const KEEP_POSITIVE: bool>(bencher: Bencher<'_, '_>, drag: Drag) {
    let mut data = sites(100_000, rain);
    data[0] = Site::new(0.3, 0.05, 15.0);
    let mut bench = Workbench::open(
        data,
        options(Scheme::PowellSabin, if KEEP_POSITIVE { Keep::Positive } else { Keep::None }),
        Property::Positive,
    );
    sweep(bencher, |share| {
        bench.drag(drag, 0, if share < 0.5 { 1.0 } else { -1.0 } * if drag == Drag::Plan { 0.012 } else { 1.2 })
    });
}

/// The sheet has 9 points, the creases 15, and 76 more stand in four rows between the creases. The last is dragged.
#[divan::bench(args = [Drag::Height, Drag::Plan])]
fn drag_in_a_design_of_100_points_and_3_creases(bencher: Bencher<'_, '_>, drag: Drag) {
    let dome = |x: f64, y: f64| 0.3 * (1.0 - x * x) * (1.0 - y * y);
    let mut points = Vec::new();
    for y in [-0.8, -0.2, 0.35, 0.85] {
        points.extend((-9..=9).map(|step| f64::from(step) / 10.0).map(|x| Site::new(x, y, dome(x, y))));
    }
    let creases = [-0.55, 0.1, 0.55].map(|middle| {
        let point = |x: f64| [x, middle + 0.15 * x * x, dome(x, middle) + 0.03];
        [-0.8, -0.4, 0.0, 0.4, 0.8].map(point).to_vec()
    });
    let mut bench = Workbench::design(points, &creases);
    sweep(bencher, |share| bench.drag(drag, 99, if share < 0.5 { 0.005 } else { -0.005 }));
}

#[divan::bench(sample_count = 3)]
fn open_a_million_sites(bencher: Bencher<'_, '_>) {
    bencher
        .with_inputs(|| sites(1_000_000, rain))
        .bench_local_values(|sites| Workbench::open(sites, FitOptions::default(), Property::Positive));
}
