//! A table keeps its shape however its axes are graded or stepped, and far clusters are smoothed like near ones.

use drape::{Document, DomainOptions, FitOptions, Keep, Property, Site, Smoothing, Surface, Verdict};
use fastrand::Rng;

fn table(xs: &[f64], ys: &[f64], mut height: impl FnMut(f64, f64) -> f64) -> Vec<Site> {
    let mut sites = Vec::new();
    for &y in ys {
        sites.extend(xs.iter().map(|&x| Site::new(x, y, height(x, y))));
    }
    sites
}

fn graded(first: f64, factor: f64, count: i32) -> Vec<f64> {
    (0..count).map(|step| first * factor.powi(step)).collect()
}

fn rising() -> FitOptions {
    FitOptions::default().with_increasing([1.0, 0.0]).with_increasing([0.0, 1.0])
}

/// The surface, which passes through the sites and is proven to rise along each direction of the options.
fn through(sites: &[Site], options: &FitOptions) -> Surface {
    let surface = Surface::fit(sites, options).unwrap();
    let largest = sites.iter().map(|site| site.z().abs()).fold(0.0, f64::max);
    for site in sites {
        assert!((surface.value(site.x(), site.y()).unwrap() - site.z()).abs() <= 1e-7 * largest, "{site:?}");
    }
    for &direction in &options.increasing {
        assert_eq!(surface.check_monotone(direction).unwrap().verdict(), Verdict::Proven);
    }
    surface
}

#[test]
fn a_graded_table_rises_and_stays_near_its_function() {
    let function = |x: f64, y: f64| x.sqrt() * y;
    let surface = through(&table(&graded(0.001, 2.0, 15), &[0.5, 1.0, 2.0, 4.0], function), &rising());
    for x in graded(0.0014, 2.0, 14) {
        let error = surface.value(x, 1.5).unwrap() / function(x, 1.5) - 1.0;
        assert!(error.abs() < 0.02, "{error} at {x}");
    }
}

#[test]
fn any_rising_table_is_interpolated_rising_and_can_be_subdivided() {
    for seed in 0..3 {
        let mut random = Rng::with_seed(seed);
        let mut lines = |count: usize| -> Vec<f64> {
            let steps = (0..count).map(|_| 10f64.powf(-4.0 * random.f64()));
            steps
                .scan(1000.0, |place, step| {
                    *place += step;
                    Some(*place)
                })
                .collect()
        };
        let (xs, ys) = (lines(5), lines(4));
        // A sum of steps, most of them zero, over the quarter above and right of each crossing.
        let steps = table(&xs, &ys, |_, _| if random.f64() < 0.3 { 10.0 * random.f64() } else { 0.0 });
        let height = |x: f64, y: f64| steps.iter().filter(|step| step.x() <= x && step.y() <= y).map(Site::z).sum();
        let sites = table(&xs, &ys, height);
        let surface = through(&sites, &rising().with_keep(Keep::Positive));
        assert_eq!(surface.check(Property::Positive).verdict(), Verdict::Proven);

        let fine = Document::fit(&sites, &DomainOptions::default(), &rising().with_keep(Keep::Positive))
            .unwrap()
            .triadic(1)
            .unwrap();
        let (x, y) = (0.3 * xs[1] + 0.7 * xs[2], 0.6 * ys[1] + 0.4 * ys[2]);
        assert!((fine.surface().unwrap().value(x, y).unwrap() - surface.value(x, y).unwrap()).abs() < 1e-7);
    }
}

#[test]
fn a_table_that_falls_along_one_axis_only_is_interpolated_so() {
    let sites =
        table(&[0.0, 1.0, 2.0, 2.001, 3.0], &[0.0, 1.0, 1.01, 3.0], |x, y| (5.0 * y).sin() - 9.0 * f64::from(x > 2.0));
    through(&sites, &FitOptions::default().with_increasing([-1.0, 0.0]));
}

#[test]
fn a_graded_table_is_kept_concave() {
    let sites = table(&graded(0.01, 3.0, 8), &graded(0.1, 2.5, 5), |x, y| x.powf(0.4) * y.powf(0.3));
    let surface = through(&sites, &rising().with_keep(Keep::Concave));
    assert_eq!(surface.check(Property::Concave).verdict(), Verdict::Proven);
}

#[test]
fn clusters_far_apart_are_smoothed_to_under_their_noise() {
    const NOISE: f64 = 0.035;
    let mut random = Rng::with_seed(1);
    let mut exact = Vec::new();
    let mut sites = Vec::new();
    for [east, north] in [[0.0, 0.0], [3000.0, 500.0], [900.0, 2500.0]].repeat(150) {
        let (x, y) = (random.f64(), random.f64());
        let z = (5.0 * x).sin() * (4.0 * y).cos();
        exact.push(z);
        sites.push(Site::new(east + x, north + y, z + NOISE * 12f64.sqrt() * (random.f64() - 0.5)));
    }
    let surface = Surface::fit(&sites, &FitOptions::default().with_smooth(Smoothing::Auto)).unwrap();
    let errors = sites.iter().zip(exact).map(|(site, z)| (surface.value(site.x(), site.y()).unwrap() - z).powi(2));
    let rms = (errors.sum::<f64>() / sites.len() as f64).sqrt();
    assert!(rms < NOISE, "{rms}");
}
