//! Inputs on which a careless tolerance proves false things.

mod common;

use common::Folder;
use drape::{Document, DomainOptions, FitOptions, Keep, Property, Scheme, Site, Surface, Verdict};

/// A square grid from −1 to 1, turned by `angle`.
fn grid(count: usize, angle: f64) -> Vec<[f64; 2]> {
    let tick = |index: usize| 2.0 * index as f64 / (count - 1) as f64 - 1.0;
    let (sin, cos) = angle.sin_cos();
    let turned = |x: f64, y: f64| [x * cos - y * sin, x * sin + y * cos];
    (0..count * count).map(|k| turned(tick(k % count), tick(k / count))).collect()
}

fn sample(points: &[[f64; 2]], height: impl Fn(f64, f64) -> f64) -> Vec<Site> {
    points.iter().map(|&[x, y]| Site::new(x, y, height(x, y))).collect()
}

fn fit(sites: &[Site], scheme: Scheme) -> Document {
    let mut options = FitOptions::default();
    options.scheme = Some(scheme);
    Document::fit(sites, &DomainOptions::default(), &options).unwrap()
}

fn verdict(document: &Document, property: Property) -> Verdict {
    document.surface().unwrap().check(property).verdict()
}

const SCHEMES: [Scheme; 4] = [Scheme::PowellSabin, Scheme::RationalCubic, Scheme::Quartic, Scheme::Linear];

#[test]
fn raising_a_saddle_or_a_ramp_proves_nothing() {
    for scheme in SCHEMES {
        for offset in [0.0, 1e6, 1e8, 1e10] {
            let saddle = fit(&sample(&grid(21, 0.0), |x, y| offset + 0.01 * (x * x - y * y)), scheme);
            let ramp = fit(&sample(&grid(21, 0.0), |x, _| offset - 0.01 * x), scheme);
            let found = [Property::Convex, Property::Concave, Property::NetConvex].map(|shape| verdict(&saddle, shape));
            for found in found.into_iter().chain([verdict(&ramp, Property::Monotone)]) {
                assert!(
                    found == Verdict::Violated || (offset > 1e6 && found == Verdict::Undecided),
                    "{scheme} {offset}"
                );
            }
        }
    }
}

#[test]
fn a_plane_is_convex_concave_and_level_along_its_contours() {
    for scheme in SCHEMES {
        for offset in [0.0, 1e6] {
            let plane = fit(&sample(&grid(9, 0.4), |x, y| offset + x / 3.0 + y / 7.0), scheme);
            assert_eq!([Property::Convex, Property::Concave].map(|shape| verdict(&plane, shape)), [Verdict::Proven; 2]);
            assert_eq!(plane.surface().unwrap().check_monotone([3.0, -7.0]).unwrap().verdict(), Verdict::Proven);
        }
    }
}

#[test]
fn subdivision_neither_hides_a_defect_nor_loses_a_proof() {
    let saddle = fit(&sample(&grid(3, 0.0), |x, y| 1e5 + 1e-3 * (x * x - y * y)), Scheme::PowellSabin);
    let report = saddle.triadic(3).unwrap().surface().unwrap().check(Property::Convex);
    assert_eq!((report.verdict(), report.count(Verdict::Proven)), (Verdict::Violated, 0));

    let rounded: Vec<[f64; 2]> = grid(8, 0.23).iter().map(|point| point.map(|x| (x * 1e5).round() / 1e5)).collect();
    let mut options = FitOptions::default();
    options.keep = Keep::Positive;
    let mesa = sample(&rounded, |x, y| (4.0 * (3.0 * x).sin() + 3.0 * y).clamp(0.0, 2.0));
    let mesa = Document::fit(&mesa, &DomainOptions::default(), &options).unwrap().triadic(1).unwrap();
    assert_eq!(verdict(&mesa, Property::Positive), Verdict::Proven);
    assert!(!mesa.surface().unwrap().grid(200, 200).unwrap().values().iter().any(|&z| z < 0.0));
}

#[test]
fn a_negative_site_is_a_witness_however_small() {
    for scheme in SCHEMES {
        let mut sites = sample(&grid(5, 0.0), |x, _| if x < -0.9 { 1e6 } else { 1.0 });
        sites[11] = Site::new(sites[11].x(), sites[11].y(), -1e-30);
        let document = fit(&sites, scheme);
        assert_eq!(document.surface().unwrap().value(sites[11].x(), sites[11].y()), Some(-1e-30), "{scheme}");
        assert_eq!(verdict(&document, Property::Positive), Verdict::Violated, "{scheme}");
    }
}

#[test]
fn a_surface_beside_needles_and_its_exact_export_agree() {
    let folder = Folder::with(&[]);
    for digits in [1e3, 1e6] {
        let rounded: Vec<[f64; 2]> =
            grid(8, 0.37).iter().map(|point| point.map(|x| (x * digits).round() / digits)).collect();
        let bowl = fit(&sample(&rounded, |x, y| x * x + y * y), Scheme::PowellSabin);
        bowl.export(folder.path("bowl.bv"), None).unwrap();
        let patches = Document::open(folder.path("bowl.bv")).unwrap();
        for property in [Property::Positive, Property::Convex, Property::Concave, Property::Monotone] {
            assert_eq!(verdict(&bowl, property), verdict(&patches, property), "{property} at {digits}");
        }
        assert_eq!(verdict(&bowl, Property::Convex), Verdict::Proven);
    }
}

#[test]
fn witnesses_on_survey_tracks_evaluate_as_claimed() {
    let (sin, cos) = 0.4f64.sin_cos();
    let on_track = |k: u32| {
        let (along, across) = (f64::from(k % 100) * 10.0, f64::from(k / 100) * 200.0);
        let [x, y] =
            [5e5 + along * cos - across * sin, 5.4e6 + along * sin + across * cos].map(|x| (x * 1e3).round() / 1e3);
        Site::new(x, y, (1e3 * (along / 150.0).sin() * (across / 300.0).cos()).round() / 100.0)
    };
    let surface = Surface::fit(&(0..400).map(on_track).collect::<Vec<_>>(), &FitOptions::default()).unwrap();
    let report = surface.check(Property::Convex);
    assert!(report.witnesses().len() > 400);
    for witness in report.witnesses() {
        let [dx, dy] = witness.direction.unwrap();
        let slope =
            |step: f64| surface.gradient(witness.x + step * dx, witness.y + step * dy).map(|[x, y]| x * dx + y * dy);
        let here = slope(0.0).unwrap();
        assert!(
            slope(1e-4).is_some_and(|ahead| ahead < here) || slope(-1e-4).is_some_and(|back| back > here),
            "{witness:?}"
        );
    }
}

#[test]
fn a_step_between_patches_is_monotone_only_upwards() {
    let folder = Folder::with(&[("step.bv", "3 1\n0 0 5\n0 2 5\n-1 1 5\n3 1\n0 0 0\n1 1 0\n0 2 0\n")]);
    let said = folder.run("check step.bv --property monotone", 1).stdout;
    assert!(said.contains("-5 at"), "{said}");
    folder.run("check step.bv --property monotone --direction -1,0", 0);
    folder.run("check step.bv --property monotone --direction 0,1", 0);
    folder.run("check step.bv --property convex", 3);
}

#[test]
fn a_needle_hides_no_ridge() {
    // Two planes that fall away from the line y = 0, with a needle between them.
    let patches = "3 1\n0 0 1\n2 0 1\n1 -1 0\n3 1\n0 0 1\n2 0 1\n1 1e-14 1\n\
                   3 1\n0 0 1\n1 1e-14 1\n1 1 0\n3 1\n1 1e-14 1\n2 0 1\n1 1 0\n";
    let folder = Folder::with(&[("ridge.bv", patches)]);
    assert_ne!(verdict(&Document::open(folder.path("ridge.bv")).unwrap(), Property::Convex), Verdict::Proven);
}

#[test]
fn a_weighted_net_is_not_called_convex_and_refined_simplices_keep_their_defects() {
    let weighted = r#"{"format": "drape", "version": 1, "content": {"nets": {"weights": [50, 1, 1, 50, 1, 1, 1, 1, 1, 1],
        "simplices": [{"vertices": [[0, 0], [1, 0], [0, 1]], "degree": 3, "ordinates": [0, 1, 4, 9, 1, 2, 5, 4, 5, 9]}]}}}"#;
    let folder = Folder::with(&[("weighted.drape", weighted)]);
    folder.run("check weighted.drape --property convex", 1);
    folder.run("check weighted.drape --property net-convex", 3);

    folder.run("net --dimension 1 --degree 2 --ordinates 1000000,1000000.0001,1000000 -o arch.drape", 0);
    folder.run("refine arch.drape --uniform 500 -o fine.drape", 0);
    folder.run("check fine.drape --property convex", 1);
    folder.run("check fine.drape --property net-convex", 3);
}

#[test]
fn the_worst_witness_comes_first_whatever_its_sign() {
    let said = Folder::with(&[]).run("check example:storm --property concave", 1).stdout;
    let values: Vec<f64> = said.lines().filter_map(|line| line.split_whitespace().nth(2)?.parse().ok()).collect();
    assert!(values.len() == 10 && values.is_sorted_by(|a, b| a >= b) && values[9] > 0.0, "{said}");
}

#[test]
fn the_sliders_plot_follows_the_direction() {
    let document = |degrees: u32| {
        let sites = r#"[{"x": 0, "y": 0, "z": 0}, {"x": 1, "y": 0, "z": 1}, {"x": 0, "y": 1, "z": 0}]"#;
        let content =
            format!(r#"{{"scattered": {{"options": {{"keep": "none", "gamma": 1, "weight": 1}}, "sites": {sites}}}}}"#);
        format!(
            r#"{{"format": "drape", "version": 1, "view": {{"watch": "monotone", "direction": {degrees}}}, "content": {content}}}"#
        )
    };
    let plot = |degrees: u32| {
        let folder = Folder::with(&[("a.drape", &document(degrees))]);
        folder.run("export a.drape --plot sliders -o a.svg", 0);
        folder.read("a.svg")
    };
    assert_ne!(plot(0), plot(180));
}

fn on_square(side: u32, height: impl Fn(f64, f64) -> f64) -> Vec<drape::Site> {
    let coordinate = |index: u32| 2.0 * f64::from(index) / f64::from(side - 1) - 1.0;
    let points = (0..side * side).map(|index| (coordinate(index % side), coordinate(index / side)));
    points.map(|(x, y)| drape::Site::new(x, y, height(x, y))).collect()
}

fn by_scheme(sites: &[drape::Site], scheme: drape::Scheme, weight: f64) -> drape::Surface {
    let mut options = drape::FitOptions::default();
    options.scheme = Some(scheme);
    options.weight = weight;
    drape::Surface::fit(sites, &options).unwrap()
}

#[test]
fn a_saddle_is_convex_along_some_directions_only() {
    use drape::{Property, Scheme, Verdict};
    let sites = on_square(5, |x, y| x * x - y * y);
    for scheme in [Scheme::PowellSabin, Scheme::RationalCubic, Scheme::Quartic] {
        let surface = by_scheme(&sites, scheme, 1.0);
        let along = |property, direction| surface.check_along(property, direction).unwrap();
        assert_eq!(along(Property::Convex, [2.0, 1.0]).verdict(), Verdict::Proven);
        assert_eq!(along(Property::Concave, [1.0, -2.0]).verdict(), Verdict::Proven);
        let failing = along(Property::Convex, [3.0, 4.0]);
        assert!((failing.worst().unwrap() + 0.56).abs() < 1e-9 && failing.area() > 0.999);
        assert!(failing.witnesses().iter().all(|witness| (witness.direction.unwrap()[0] - 0.6).abs() < 1e-15));
        assert!(surface.check_along(Property::Positive, [1.0, 0.0]).is_err());
    }
    let flat = by_scheme(&sites, Scheme::Linear, 1.0);
    assert_eq!(flat.check_along(Property::Convex, [1.0, 0.0]).unwrap().verdict(), Verdict::Proven);
    assert_eq!(flat.check_along(Property::Convex, [0.0, 1.0]).unwrap().verdict(), Verdict::Violated);
}

#[test]
fn the_failing_area_and_the_worst_value_are_those_of_a_known_disc() {
    use drape::{Property, Scheme};
    for side in [4, 9, 120] {
        let sites = on_square(side, |x, y| (x - 0.1).powi(2) + y * y - 0.25);
        for scheme in [Scheme::PowellSabin, Scheme::RationalCubic] {
            let report = by_scheme(&sites, scheme, 1.0).check(Property::Positive);
            assert!((report.area() - std::f64::consts::PI / 16.0).abs() < 0.005, "{}", report.area());
            assert!((report.worst().unwrap() + 0.25).abs() < 1e-4);
        }
    }
}

#[test]
fn weighted_rational_cubics_are_decided() {
    use drape::{Property, Scheme, Verdict};
    let sites = on_square(7, |x, y| x * x + y * y + 3.0 * x + 0.1 * (x + y).exp());
    for weight in [1.0, 1.02, 2.0] {
        let surface = by_scheme(&sites, Scheme::RationalCubic, weight);
        assert_eq!(surface.check(Property::Monotone).verdict(), Verdict::Proven);
        let report = surface.check(Property::Convex);
        assert_eq!(report.count(Verdict::Undecided), 0);
        assert_eq!(report.verdict() == Verdict::Proven, weight < 1.1, "{weight}: {report}");
    }
}

/// A grid on the unit square with exact slopes. Its lowest row sags inwards, so the hull has hairlines there.
fn with_hairlines(tangent: impl Fn(f64, f64) -> (f64, [f64; 2])) -> Surface {
    let mut sites = Vec::new();
    for [x, y] in grid(5, 0.0).into_iter().map(|point| point.map(|at| (at + 1.0) / 2.0)) {
        let y = if y == 0.0 && x > 0.0 && x < 1.0 { SAG } else { y };
        let (z, gradient) = tangent(x, y);
        sites.push(Site::new(x, y, z).with_gradient(gradient));
    }
    fit(&sites, Scheme::PowellSabin).surface().unwrap().clone()
}

const SAG: f64 = 4e-7;

#[test]
fn a_proof_of_monotony_holds_in_the_hairlines_of_the_hull() {
    // If the pieces went on as they are, the slope in the hairline would be less than any that was judged.
    let surface = with_hairlines(|_, y| (1.0 + 100.0 * y * y, [0.0, 2e2 * y]));
    assert_eq!(surface.check_monotone([0.0, 1.0]).unwrap().verdict(), Verdict::Proven);
    let grid = surface.grid_over([0.3, 0.7, 0.0, 2.0 * SAG], [9, 9], drape::Outside::Nan).unwrap();
    for column in 0..9 {
        let x = grid.x(column);
        let least = surface.gradient(x, SAG).unwrap()[1];
        for row in 0..8 {
            assert!(surface.gradient(x, grid.y(row)).unwrap()[1] >= least - 1e-9);
            assert!(grid.value(column, row + 1).unwrap() >= grid.value(column, row).unwrap());
            assert!((grid.value(column, row).unwrap() - surface.value(x, grid.y(row)).unwrap()).abs() < 1e-13);
        }
    }
}

#[test]
fn a_fall_along_a_hairline_withholds_the_proof() {
    // Along x, the twist is level on the sagging row and falls beyond it.
    let twist = |rise: f64| move |x: f64, y: f64| (1.0 + x * (y - SAG + rise), [y - SAG + rise, x]);
    let level = with_hairlines(twist(0.0));
    assert!(level.value(0.6, 0.0).unwrap() < level.value(0.4, 0.0).unwrap());
    let report = level.check_monotone([1.0, 0.0]).unwrap();
    assert!(report.count(Verdict::Undecided) >= 2);
    assert_eq!(with_hairlines(twist(10.0 * SAG)).check_monotone([1.0, 0.0]).unwrap().verdict(), Verdict::Proven);
}
