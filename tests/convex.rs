//! Convex fits of tables as people have them: rounded, raised, and all but flat in places.

mod common;

use common::Folder;
use drape::{ErrorKind, FitOptions, Keep, Property, Scheme, Site, Surface, Verdict};

type Function = fn(f64, f64) -> f64;

struct Row {
    x: f64,
    y: f64,
    z: f64,
}

fn fit(rows: &[Row], options: &FitOptions) -> drape::Result<Surface> {
    let sites: Vec<Site> = rows.iter().map(|row| Site::new(row.x, row.y, row.z)).collect();
    Surface::fit(&sites, options)
}

fn soft_maximum(x: f64, y: f64) -> f64 {
    ((20.0 * x).exp() + (20.0 * y).exp() + 1.0).ln()
}

fn plane(x: f64, y: f64) -> f64 {
    1.0 + x / 3.0 + y / 7.0
}

fn crease(x: f64, _: f64) -> f64 {
    x.abs()
}

fn cobb_douglas(x: f64, y: f64) -> f64 {
    (x + 1.5).powf(0.3) * (y + 1.5).powf(0.7)
}

/// A square grid from −1 to 1.
fn table(side: u32, function: impl Fn(f64, f64) -> f64) -> Vec<Row> {
    let coordinate = |step: u32| -1.0 + f64::from(step) * (2.0 / f64::from(side - 1));
    let mut sites = Vec::new();
    for row in 0..side {
        for column in 0..side {
            let [x, y] = [column, row].map(coordinate);
            sites.push(Row { x, y, z: function(x, y) });
        }
    }
    sites
}

fn rounded_table(side: u32, function: Function, decimals: usize) -> Vec<Row> {
    table(side, |x, y| format!("{:.decimals$}", function(x, y)).parse().unwrap())
}

fn folder_with(sites: &[Row]) -> Folder {
    let rows: String = sites.iter().map(|site| format!("{},{},{}\n", site.x, site.y, site.z)).collect();
    Folder::with(&[("table.csv", &format!("x,y,z\n{rows}"))])
}

fn options(keep: Keep, scheme: Scheme, within: Option<f64>) -> FitOptions {
    let mut options = FitOptions::default();
    options.keep = keep;
    options.scheme = Some(scheme);
    options.within = within;
    options
}

fn largest_move(surface: &Surface, sites: &[Row]) -> f64 {
    sites.iter().map(|site| (surface.value(site.x, site.y).unwrap() - site.z).abs()).fold(0.0, f64::max)
}

/// The word that follows `marker`.
fn number_after(text: &str, marker: &str) -> f64 {
    let (_, rest) = text.split_once(marker).unwrap_or_else(|| panic!("no `{marker}` in {text}"));
    rest.split_whitespace().next().unwrap().parse().unwrap()
}

#[test]
fn flips_end_on_a_table_that_is_flat_to_rounding() {
    let sites = table(25, soft_maximum);
    let surface = fit(&sites, &options(Keep::Convex, Scheme::Linear, None)).unwrap();
    assert!(largest_move(&surface, &sites) < 1e-12);
}

#[test]
fn rounded_tables_are_proven_within_their_last_digit() {
    let cases: [(Function, Keep, Property); 4] = [
        (soft_maximum, Keep::Convex, Property::Convex),
        (plane, Keep::Convex, Property::Convex),
        (crease, Keep::Convex, Property::Convex),
        (cobb_douglas, Keep::Concave, Property::Concave),
    ];
    for (function, keep, property) in cases {
        for (decimals, limit, offset) in [(2, 1e-2, 0.0), (6, 1e-6, 1e4)] {
            let mut sites = rounded_table(9, function, decimals);
            for site in &mut sites {
                site.z += offset;
            }
            for scheme in [Scheme::Envelope, Scheme::Linear] {
                let surface = fit(&sites, &options(keep, scheme, Some(limit))).unwrap();
                assert_eq!(surface.check(property).verdict(), Verdict::Proven, "{scheme} at {decimals} decimals");
                assert!(largest_move(&surface, &sites) <= limit);
            }
        }
    }
}

#[test]
fn a_turned_table_needs_no_more_than_its_last_digit() {
    let (sine, cosine) = 0.37f64.sin_cos();
    let mut sites = rounded_table(9, plane, 2);
    for site in &mut sites {
        [site.x, site.y] = [cosine * site.x - sine * site.y, sine * site.x + cosine * site.y];
    }
    let surface = fit(&sites, &options(Keep::Convex, Scheme::Envelope, Some(0.01))).unwrap();
    assert!(largest_move(&surface, &sites) <= 0.01);
}

#[test]
fn heights_move_no_further_than_they_need() {
    let generous = options(Keep::Convex, Scheme::Envelope, Some(10.0));
    let smooth = table(7, |x, y| x.exp() + y.exp());
    assert!(largest_move(&fit(&smooth, &generous).unwrap(), &smooth) < 1e-12);
    let rounded = rounded_table(7, plane, 3);
    assert!(largest_move(&fit(&rounded, &generous).unwrap(), &rounded) <= 1e-3);
}

#[test]
fn a_steep_cylinder_is_proven_with_little_curvature() {
    let sites = table(19, |x, y| (2.0 * x).exp() + y);
    let surface = fit(&sites, &options(Keep::Convex, Scheme::Envelope, None)).unwrap();
    assert_eq!(surface.check(Property::Convex).verdict(), Verdict::Proven);
    assert!((surface.value(0.95, 0.2).unwrap() - (1.9f64.exp() + 0.2)).abs() < 5e-3);
}

#[test]
fn a_refusal_names_a_limit_that_is_enough() {
    for (function, cause) in [(plane as Function, "not convex"), (crease, "force a crease")] {
        let folder = folder_with(&rounded_table(9, function, 3));
        let check = "check table.csv --keep convex --scheme envelope --property convex";
        let refusal = folder.run(check, 2).stderr;
        let limit = number_after(&refusal, "use --within ");
        assert!(refusal.contains(cause) && limit <= 1e-3, "{refusal}");
        let note = folder.run(&format!("{check} --within {limit}"), 0).stderr;
        assert!(number_after(&note, "moved by up to ") <= limit, "{note}");
    }
}

#[test]
fn a_limit_that_is_too_small_or_out_of_place_is_refused() {
    let sites = rounded_table(7, plane, 2);
    let folder = folder_with(&sites);
    folder.refuses("fit table.csv --keep convex --within 1e-5 -o a.drape", &["not enough", "use --within"]);
    folder.refuses("fit table.csv --within 0.01 -o a.drape", &["convex or concave"]);
    for limit in [-1.0, f64::NAN, f64::INFINITY] {
        let refusal = fit(&sites, &options(Keep::Convex, Scheme::Envelope, Some(limit))).err().unwrap();
        assert_eq!(refusal.kind(), ErrorKind::BadOption);
    }
}

#[test]
fn the_limit_is_saved_and_goes_with_the_shape() {
    let folder = folder_with(&rounded_table(7, plane, 2));
    folder.run("fit table.csv --keep convex --within 0.01 -o kept.drape", 0);
    folder.run("check kept.drape --property convex", 0);
    folder.run("fit kept.drape --keep none -o free.drape", 0);
    assert!(!folder.read("free.drape").contains("within"));
}

#[test]
fn the_envelope_covers_its_sites_and_their_hull_in_unlike_units() {
    let placings = [([1e5, 1e-3], [2e5, 0.05]), ([1e-3, 1e5], [0.05, 2e5]), ([3e4, 1e-2], [-4e6, 7.0])];
    for (units, offset) in placings {
        for seed in 0..10 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut rows = Vec::new();
            for _ in 0..12 {
                let [x, y] = [(); 2].map(|()| 2.0 * random.f64() - 1.0);
                let z = x.exp() + y.exp() + x * x;
                rows.push(Row { x: offset[0] + units[0] * x, y: offset[1] + units[1] * y, z });
            }
            let surface = fit(&rows, &options(Keep::Convex, Scheme::Envelope, None)).unwrap();
            assert!(largest_move(&surface, &rows) < 1e-9, "{units:?}, seed {seed}");
            for a in &rows {
                for b in &rows {
                    let between = surface.value(0.7 * a.x + 0.3 * b.x, 0.7 * a.y + 0.3 * b.y);
                    assert!(between.is_some(), "{units:?}, seed {seed}");
                }
            }
        }
    }
}
