//! Surfaces that are convex or concave along some directions only.

mod common;

use common::Folder;
use drape::{
    Document, DomainOptions, ErrorKind, FitOptions, Keep, Property, Scheme, Site, Smoothing, Surface, Verdict,
};

const X: [f64; 2] = [1.0, 0.0];
const Y: [f64; 2] = [0.0, 1.0];
/// The standard deviation of the noise, on heights that range over about 2.
const NOISE: f64 = 0.05;

/// Sites from −1 to 1 in x and y, with uniform noise.
fn sampled(count: usize, noise: f64, height: fn(f64, f64) -> f64) -> Vec<Site> {
    let mut random = fastrand::Rng::with_seed(count as u64);
    let mut sites = Vec::new();
    for _ in 0..count {
        let [x, y] = [2.0 * random.f64() - 1.0, 2.0 * random.f64() - 1.0];
        sites.push(Site::new(x, y, height(x, y) + noise * 12f64.sqrt() * (random.f64() - 0.5)));
    }
    sites
}

/// Fits, and requires a proof of every direction in the options.
#[track_caller]
fn proven(sites: &[Site], domain: &DomainOptions, options: &FitOptions) -> Document {
    let document = Document::fit(sites, domain, options).unwrap();
    let kept = [
        (Property::Convex, &options.convex_along),
        (Property::Concave, &options.concave_along),
        (Property::Monotone, &options.increasing),
    ];
    for (property, directions) in kept {
        for &direction in directions {
            let verdict = document.surface().unwrap().check_along(property, direction).unwrap().verdict();
            assert_eq!(verdict, Verdict::Proven, "{property} along {direction:?}");
        }
    }
    document
}

fn largest_residual(document: &Document) -> f64 {
    document.residuals().into_iter().flatten().map(f64::abs).fold(0.0, f64::max)
}

#[test]
fn a_noisy_saddle_is_convex_one_way_and_concave_the_other() {
    let sites = sampled(120, NOISE, |x, y| 1.1 + x * x - y * y);
    let saddle = FitOptions::default().with_smooth(Smoothing::Auto).with_convex_along(X).with_concave_along(Y);
    let with_more = saddle.clone().with_convex_along([-3.0, 1.0]).with_keep(Keep::Positive).with_max(2.2);
    for options in [saddle, with_more] {
        let document = proven(&sites, &DomainOptions::default(), &options);
        let misfit = document.misfit().unwrap().rms;
        assert!((0.7 * NOISE..1.2 * NOISE).contains(&misfit), "{misfit}");
    }
}

#[test]
fn a_wavy_trough_is_met_exactly_and_keeps_its_waves() {
    let sites = sampled(40, 0.0, |x, y| x.powi(4) + 0.1 * x * x + 0.3 * (3.0 * y).sin());
    let document = proven(&sites, &DomainOptions::default(), &FitOptions::default().with_convex_along(X));
    assert!(largest_residual(&document) < 1e-7);
    assert_eq!(document.surface().unwrap().check_along(Property::Convex, Y).unwrap().verdict(), Verdict::Violated);
}

/// The price of a call on 100, if the logistic distribution gives the price at expiry.
fn call_price(strike: f64, years: f64) -> f64 {
    let spread = 14.0 * years.sqrt();
    spread * ((100.0 - strike) / spread).exp().ln_1p()
}

#[test]
fn option_prices_are_convex_and_falling_in_strike_and_rising_in_time() {
    let mut sites = Vec::new();
    for years in [0.25, 0.5, 1.0, 2.0] {
        for strike in (70..=130).step_by(10).map(f64::from) {
            sites.push(Site::new(strike, years, call_price(strike, years)));
        }
    }
    let falling = FitOptions::default().with_convex_along(X).with_increasing([-1.0, 0.0]);
    let options = falling.with_increasing(Y).with_keep(Keep::Positive);
    let domain = DomainOptions::default().with_scale_axes(true);
    let through = proven(&sites, &domain, &options);
    assert!(largest_residual(&through) < 1e-6);
    let between = through.surface().unwrap().value(105.0, 0.75).unwrap();
    assert!((between - call_price(105.0, 0.75)).abs() < 0.1, "{between}");
    assert!(largest_residual(&proven(&sites, &domain, &options.with_smooth(Smoothing::Noise(0.05)))) < 0.3);
}

#[test]
fn a_mirrored_surface_bends_along_the_images_of_its_directions() {
    let mut sites = sampled(15, 0.0, |x, y| (x * x + y * y).powi(2) + x * x + y * y);
    sites = sites.iter().map(|site| Site::new(site.x().abs(), site.y(), site.z())).collect();
    let domain = DomainOptions::default().with_mirror_x(0.0);
    let options = FitOptions::default().with_convex_along([1.0, 1.0]);
    let document = proven(&sites, &domain, &options);
    let image = document.surface().unwrap().check_along(Property::Convex, [-1.0, 1.0]).unwrap();
    assert_eq!(image.verdict(), Verdict::Proven);

    let refusal = Document::fit(&sites, &domain, &options.with_concave_along([-1.0, 1.0])).err().unwrap();
    assert!(refusal.to_string().contains("mirror"), "{refusal}");
}

#[test]
fn contradictions_are_refused() {
    let sites = sampled(10, 0.0, |x, y| x + y);
    let convex = FitOptions::default().with_convex_along(X);
    let alternating =
        convex.clone().with_convex_along(Y).with_concave_along([1.0, 1.0]).with_concave_along([1.0, -1.0]);
    let cases = [
        (convex.clone().with_concave_along([0.0, 0.0]), ErrorKind::BadOption, "not zero"),
        (convex.clone().with_convex_along([f64::NAN, 1.0]), ErrorKind::BadOption, "finite"),
        (convex.clone().with_concave_along([-2.0, 0.0]), ErrorKind::BadOption, "both convex and concave"),
        (convex.clone().with_keep(Keep::Concave), ErrorKind::BadOption, "both convex and concave"),
        (alternating, ErrorKind::BadOption, "alternate"),
        (convex.with_scheme(Scheme::Quartic), ErrorKind::Unsupported, "along one direction"),
    ];
    for (options, kind, words) in cases {
        let refusal = Surface::fit(&sites, &options).unwrap_err();
        assert!(refusal.kind() == kind && refusal.to_string().contains(words), "{refusal}");
    }
}

#[test]
fn data_that_bend_the_other_way_are_refused_unless_they_are_smoothed() {
    let ridge = "x,y,z\n0,0,0\n1,0,1\n2,0,0\n0,1,0\n1,1,1\n2,1,0\n";
    let folder = Folder::with(&[("ridge.csv", ridge)]);
    folder.refuses("fit ridge.csv --convex-along 1,0 -o out.drape", &["the nearest has", "--smooth"]);
    folder.run("fit ridge.csv --convex-along 1,0 --smooth auto -o out.drape", 0);
    folder.run("check out.drape --property convex --direction 1,0", 0);
}
