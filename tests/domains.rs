//! Boundaries, trimming, scaling and exports, from the command line.

mod common;

use common::Folder;

fn table(points: impl IntoIterator<Item = (f64, f64)>, height: impl Fn(f64, f64) -> f64) -> String {
    points.into_iter().map(|(x, y)| format!("{x},{y},{}\n", height(x, y))).collect()
}

fn square(side: u32) -> impl Iterator<Item = (f64, f64)> {
    (0..side * side).map(move |k| (f64::from(k % side), f64::from(k / side)))
}

fn height(folder: &Folder, source: &str, x: f64, y: f64) -> f64 {
    folder
        .run(&format!("eval {source} --point {x},{y}"), 0)
        .stdout
        .lines()
        .nth(1)
        .unwrap()
        .split(',')
        .nth(2)
        .unwrap()
        .parse()
        .unwrap()
}

#[test]
fn a_boundary_cuts_holes_and_reaches_beyond_the_sites() {
    let rings = "x,y\n-1,-1\n7,-1\n7,3.3\n-1,3.3\n-1,-1\n1.5,0.5\n2.5,0.5\n2.5,1.5\n1.5,1.5\n";
    let folder = Folder::with(&[
        ("a.csv", &table(square(7), |x, y| 9.0 + x - y)),
        ("rings.csv", rings),
        ("bow.csv", "0,0\n6,6\n6,0\n0,6\n"),
    ]);
    let notes = folder.run("fit a.csv --boundary rings.csv -o a.drape", 0).stderr;
    assert!(notes.contains("8 corners") && notes.contains("22 sites lie outside"), "{notes}");
    assert!((height(&folder, "a.drape", -0.5, 3.0) - 5.5).abs() < 1e-9);
    assert!(height(&folder, "a.drape", 2.0, 1.0).is_nan() && height(&folder, "a.drape", 2.0, 3.4).is_nan());
    for options in ["--scheme quartic", "--scheme rational-cubic --keep positive", "--keep positive"] {
        folder.run(&format!("check a.drape --property positive {options}"), 0);
    }
    folder.run("refine a.drape --triadic 1 -o b.drape", 0);
    folder.refuses("fit a.csv --boundary bow.csv -o b.drape", &["bow.csv", "crosses", "line 1 to line 2"]);
    folder.refuses("fit a.drape --keep convex -o b.drape", &["convex hull"]);
}

#[test]
fn trimming_leaves_a_valley_unbridged_and_every_site_its_value() {
    let banks = square(12).filter(|&(x, _)| !(4.0..8.0).contains(&x));
    let folder = Folder::with(&[("a.csv", &table(banks, |x, y| x * y))]);
    assert!(height(&folder, "a.csv", 5.5, 5.5).is_finite());
    for trim in ["--max-edge 2", "--min-angle 20"] {
        assert!(
            height(&folder, &format!("a.csv {trim}"), 5.5, 5.5).is_nan()
                && height(&folder, &format!("a.csv {trim}"), 3.0, 5.0) == 15.0
        );
    }
    assert_eq!(height(&folder, "a.csv --max-edge 0.1", 11.0, 11.0), 121.0);
}

#[test]
fn lopsided_axes_are_noticed_and_scaling_undoes_them() {
    let points = || (1..60).map(|k| (f64::from(k) * 0.754_877_666 % 1.0, f64::from(k) * 0.569_840_29 % 1.0));
    let wave = |x: f64, y: f64| (4.0 * x).sin() * (3.0 * y).cos();
    let folder = Folder::with(&[
        ("a.csv", &table(points(), wave)),
        ("b.csv", &table(points().map(|(x, y)| (x, y * 1024.0)), |x, y| wave(x, y / 1024.0))),
    ]);
    assert!(folder.run("fit b.csv -o b.drape", 0).stderr.contains("--y-scale 1 turns it off"));
    for scheme in ["powell-sabin", "rational-cubic"] {
        let expected = height(&folder, &format!("a.csv --scheme {scheme}"), 0.4, 0.3);
        assert!(
            (height(&folder, &format!("b.csv --scheme {scheme} --scale-axes"), 0.4, 0.3 * 1024.0) - expected).abs()
                < 1e-12
        );
    }
}

#[test]
fn exports_read_back_and_names_stay_text() {
    let folder = Folder::with(&[(
        "<a&b>.csv",
        &table(square(4).map(|(x, y)| (x + 5e5, y + 6e6)), |x, y| (x - 5e5) * (y - 6e6)),
    )]);
    folder.run("fit <a&b>.csv -o a.drape", 0);
    for (ending, tolerance) in [("bv", 1e-8), ("obj", 0.01)] {
        folder.run(&format!("export a.drape --tolerance 0.01 -o a.{ending}"), 0);
        assert!((height(&folder, &format!("a.{ending}"), 500_001.3, 6_000_002.1) - 1.3 * 2.1).abs() < tolerance);
    }
    folder.run("eval a.drape --cell 0.5 -o a.asc", 0);
    assert!((height(&folder, "a.asc", 500_001.5, 6_000_002.5) - 3.75).abs() < 1e-9);
    assert!(folder.run("export a.drape --solid -o a.stl", 0).stderr.contains("was subtracted"));
    folder.run("export a.drape -o a.vtu", 0);
    assert!(folder.read("a.vtu").contains("Name=\"convex\""));
    for plot in ["", "--plot section", "--plot sliders", "--plot convergence"] {
        folder.run(&format!("export <a&b>.csv {plot} -o a.svg"), 0);
        assert!(folder.read("a.svg").contains("&lt;a&amp;b&gt;.csv") && !folder.read("a.svg").contains("NaN"));
    }
    folder.refuses("export a.drape -o a.xyz", &[".obj"]);
    folder.refuses("export a.drape --scheme rational-cubic --weight 9 -o a.bv", &["rational"]);
}

#[test]
fn slivers_from_rounded_coordinates_limit_subdivision_only_where_they_must_be_kept() {
    let rounded = |value: f64| (1e5 * value).round() / 1e5;
    let (sin, cos) = 0.37f64.sin_cos();
    let turned = square(7).map(|(x, y)| (rounded(x * cos - y * sin), rounded(x * sin + y * cos)));
    let folder = Folder::with(&[("a.csv", &table(turned, |x, y| (x / 2.0).sin() * (y / 3.0).cos()))]);
    // A trimmed domain gets no hull vertices, and this trimming removes nothing.
    folder.refuses("refine a.csv --max-edge 99 --triadic 3 -o a.drape", &["a.csv", "too thin", "--min-angle 1"]);
    let levels = |options: &str| folder.run(&format!("converge a.csv {options}"), 0).stdout.lines().count() - 1;
    assert!((2..4).contains(&levels("--max-edge 99")));
    assert_eq!(levels(""), 4);
    assert_eq!(levels("--min-angle 1"), 4);
}

/// A diamond whose corners are no sites, with a hole. Its box has room for sites that are outside it.
const DIAMOND: &str = "3,-3.5\n9.5,3\n3,9.5\n-3.5,3\n\n2.2,2.2\n2.8,2.2\n2.5,2.8\n";

fn hills() -> String {
    let sites = (1..90).map(|k| (f64::from(k) * 0.754_877_666 % 1.0 * 6.0, f64::from(k) * 0.569_840_29 % 1.0 * 6.0));
    table(sites, |x, y| 1.0 + x.sin() * y.cos())
}

#[test]
fn wild_sites_outside_a_boundary_change_nothing() {
    let answers = |extra: &str| -> Vec<String> {
        let folder = Folder::with(&[("a.csv", &(hills() + extra)), ("rings.csv", DIAMOND)]);
        folder.run("fit a.csv --boundary rings.csv --scale-axes -o a.drape", 0);
        folder.run("refine a.drape --triadic 1 -o b.drape", 0);
        let commands = [
            "eval a.drape --grid 15x15",
            "eval a.drape --grid 15x15 --min 0 --max 50",
            "eval a.drape --grid 15x15 --scheme rational-cubic --keep positive",
            "eval b.drape --grid 15x15",
            "check a.drape --keep positive --property positive",
        ];
        commands.map(|command| folder.run(command, 0).stdout).into()
    };
    let expected = answers("");
    for extra in ["1e30,2,1\n", "2,-1e30,1\n", "9,9,1e30\n", "90,90,-3\n90,90,1\n", "2.5,2.4,-999\n2.5,2.4,999\n"] {
        assert!(answers(extra) == expected, "{extra}");
    }
}

#[test]
fn repeats_outside_a_boundary_are_refused_once_they_are_inside() {
    let folder = Folder::with(&[
        ("a.csv", &(hills() + "9,9,1\n9,9,2\n")),
        ("rings.csv", DIAMOND),
        ("wide.csv", "-1,-1\n10,-1\n10,10\n-1,10\n"),
    ]);
    folder.run("fit a.csv --boundary rings.csv -o a.drape", 0);
    for source in ["a.csv --boundary wide.csv", "a.drape --boundary wide.csv", "a.drape --retriangulate"] {
        folder.refuses(&format!("fit {source} -o b.drape"), &["repeat", "line 9"]);
    }
}

#[test]
fn the_scale_of_y_is_chosen_set_rounded_and_chosen_again() {
    let cells = square(7).map(|(x, y)| (1024.0 * x, y));
    let folder = Folder::with(&[
        ("a.csv", &table(cells, |x, y| (x / 2000.0).sin() * (y / 2.0).sin())),
        ("few.csv", "0,0,1\n90,0.1,2\n40,1,3\n"),
        ("extreme.csv", "0,0,1\n900,0.1,2\n400,1,3\n"),
    ]);
    assert!(folder.run("fit a.csv -o a.drape", 0).stderr.contains("count 1024 times"));
    assert!(!folder.run("fit a.csv --y-scale 1 -o plain.drape", 0).stderr.contains("chosen"));
    assert!(folder.run("fit a.csv --y-scale 1000 -o b.drape", 0).stderr.contains("from 1000 to 1024"));
    let chosen = height(&folder, "a.csv", 1500.0, 2.5);
    assert_eq!(height(&folder, "b.drape", 1500.0, 2.5), chosen);
    assert_ne!(height(&folder, "plain.drape", 1500.0, 2.5), chosen);
    assert_eq!(height(&folder, "plain.drape --y-scale auto", 1500.0, 2.5), chosen);
    for bad in ["0", "-2", "nan", "1e99", "wide", "2 --scale-axes"] {
        folder.refuses(&format!("fit a.csv --y-scale {bad} -o c.drape"), &["scale"]);
    }
    assert!(folder.run("fit few.csv -o c.drape", 0).stderr.contains("--scale-axes"));
    assert!(folder.run("fit extreme.csv -o c.drape", 0).stderr.contains("count 1024 times"));
}

#[test]
fn overshoot_is_noted_with_remedies_that_work() {
    let folder = Folder::with(&[("a.csv", "x,y,z,dzdx,dzdy\n0,0,0,30,0\n1,0,1,0,0\n0,1,0,0,0\n1,1,1,0,0\n")]);
    let notes = |options: &str| folder.run(&format!("fit a.csv {options} -o a.drape"), 0).stderr;
    assert!(notes("").contains("overshoots the data's range, 0 to 1,"));
    assert!(notes("").contains("lower --gamma, or bound it with --max 1"));
    assert!(notes("--scheme quartic").contains("--scheme powell-sabin"));
    assert!(!notes("--max 1").contains("overshoots") && !notes("--gamma 0.05").contains("overshoots"));
}

#[test]
fn a_turned_and_rounded_grid_is_reproduced_to_its_hull_and_subdivides() {
    use drape::{Document, DomainOptions, FitOptions, Site};
    let bowl = |[x, y]: [f64; 2]| x * x + x * y + 2.0 * y * y;
    for decimals in [3, 6, 8] {
        let unit = 10f64.powi(decimals);
        let node = |i: u32, j: u32| {
            let turned = glam::DVec2::from_angle(0.37).rotate(glam::DVec2::new(i.into(), j.into()) * 10.0);
            ((turned * unit).round() / unit).to_array()
        };
        let nodes = (0..64).map(|index| node(index % 8, index / 8));
        let sites: Vec<Site> = nodes.map(|[x, y]| Site::new(x, y, bowl([x, y]))).collect();
        let coarse = Document::fit(&sites, &DomainOptions::default(), &FitOptions::default()).unwrap();
        let fine = coarse.triadic(2).unwrap();
        let corners = [node(0, 0), node(7, 0), node(7, 7), node(0, 7), node(0, 0)].map(glam::DVec2::from);
        for side in corners.windows(2) {
            for step in 0..=50 {
                let point = side[0].lerp(side[1], f64::from(step) / 50.0);
                for document in [&coarse, &fine] {
                    let z = document.surface().unwrap().value(point.x, point.y).unwrap();
                    assert!((z - bowl(point.into())).abs() < 1e-6, "{decimals} decimals: {z} at {point}");
                }
            }
        }
    }
}

#[test]
fn noisy_scatter_in_unlike_units_is_scaled_and_a_valley_is_not() {
    use drape::{Document, DomainOptions, FitOptions, Site};
    let is_scaled = |length: f64, height: &dyn Fn(f64, f64) -> f64| {
        let mut random = fastrand::Rng::with_seed(3);
        let mut site = |_| {
            let (x, y) = (length * random.f64(), random.f64());
            Site::new(x, y, height(x, y) + 0.05 * random.f64())
        };
        let sites: Vec<Site> = (0..1_000).map(&mut site).collect();
        let document = Document::fit(&sites, &DomainOptions::default(), &FitOptions::default()).unwrap();
        document.notes().iter().any(|note| note.contains("distances along y"))
    };
    assert!(is_scaled(1e5, &|x, y| (x / 1e5).powi(2) + y * y));
    assert!(!is_scaled(40.0, &|x, y| (2.0 * x).sin() * (2.0 * y).cos()));
}
