//! Sharp creases: walls, kerbs, terraces and ponds come out exactly, and everything that reads a surface agrees.

use drape::{Document, DomainOptions, FitOptions, Keep, Property, Scheme, Site, Smoothing, Surface, Verdict};
use fastrand::Rng;

type Ground<'a> = &'a dyn Fn(f64, f64) -> f64;
type Line = Vec<[f64; 2]>;

/// The side of the plot.
const SIDE: f64 = 100.0;
/// What the solver's rounding may leave of ground that the surface can hold exactly.
const EXACT: f64 = 1e-7;

/// Random sites, none within 1 of the line y = 50, and the corners of the plot.
fn survey(seed: u64, ground: Ground<'_>) -> Vec<Site> {
    let mut random = Rng::with_seed(seed);
    let mut points: Line = (0..50).map(|_| [SIDE * random.f64(), SIDE * random.f64()]).collect();
    points.retain(|[_, y]| (y - 50.0).abs() > 1.0);
    points.extend([[0.0, 0.0], [SIDE, 0.0], [0.0, SIDE], [SIDE, SIDE]]);
    points.into_iter().map(|[x, y]| Site::new(x, y, ground(x, y))).collect()
}

fn along(lines: &[Line], ground: Ground<'_>) -> DomainOptions {
    let mut domain = DomainOptions::default();
    for line in lines {
        domain = domain.with_crease(line.iter().map(|&[x, y]| [x, y, ground(x, y)]));
    }
    domain
}

fn across(y: f64) -> Line {
    vec![[0.0, y], [SIDE, y]]
}

/// Over the plot, and closely across the line y = 50.
fn probes() -> Line {
    let ticks = || (0..41).map(|tick| 0.01 + 2.499 * f64::from(tick));
    let ys: Vec<f64> = ticks().chain([49.9, 49.999, 50.001, 50.01, 50.019, 50.021, 50.2]).collect();
    ticks().flat_map(|x| ys.iter().map(move |&y| [x, y])).collect()
}

fn worst_error(document: &Document, ground: Ground<'_>) -> f64 {
    let surface = document.surface().unwrap();
    probes().into_iter().map(|[x, y]| (surface.value(x, y).unwrap() - ground(x, y)).abs()).fold(0.0, f64::max)
}

fn step(rise: f64, width: f64) -> impl Fn(f64, f64) -> f64 {
    move |x, y| 10.0 + 0.01 * x + rise * ((y - 50.0) / width).clamp(0.0, 1.0)
}

fn ridge(x: f64, y: f64) -> f64 {
    30.0 - 0.4 * (y - spine(x)).abs() + 3.0 * (x / 30.0).sin()
}

fn spine(x: f64) -> f64 {
    40.0 + 0.008 * (x - 50.0).powi(2)
}

fn curved_ridge() -> Document {
    let line: Line = (0..=25).map(|k| 4.0 * f64::from(k)).map(|x| [x, spine(x)]).collect();
    Document::fit(&survey(3, &ridge), &along(&[line], &ridge), &FitOptions::default()).unwrap()
}

#[test]
fn kerbs_and_walls_are_exact_in_splines_and_in_flat_triangles() {
    for (seed, (rise, width)) in (0..).zip([(0.15, 0.02), (4.0, 0.001), (-2.0, 0.9)]) {
        let ground = step(rise, width);
        for scheme in [Scheme::Fair, Scheme::Linear] {
            let domain = along(&[across(50.0), across(50.0 + width)], &ground);
            let document = Document::fit(&survey(seed, &ground), &domain, &FitOptions::default().with_scheme(scheme));
            let error = worst_error(&document.unwrap(), &ground);
            assert!(error < EXACT, "{scheme} is off by {error} at a step of {rise}");
        }
    }
}

#[test]
fn a_turned_kerb_in_map_coordinates_is_exact() {
    let ground = step(0.15, 0.02);
    let placed = |[x, y]: [f64; 2]| [512_345.0 + 0.8 * x - 0.6 * y, 5_432_100.0 + 0.6 * x + 0.8 * y];
    let lifted = |point: [f64; 2]| [placed(point)[0], placed(point)[1], ground(point[0], point[1])];
    let sites: Vec<Site> = survey(1, &ground)
        .iter()
        .map(|site| lifted([site.x(), site.y()]))
        .map(|[x, y, z]| Site::new(x, y, z))
        .collect();
    let mut domain = DomainOptions::default();
    for y in [50.0, 50.02] {
        domain = domain.with_crease([0.0, 37.0 + 100.0 * (y - 50.0), SIDE].map(|x| lifted([x, y])));
    }
    let document = Document::fit(&sites, &domain, &FitOptions::default()).unwrap();
    for point in probes() {
        let [x, y, z] = lifted(point);
        // The coordinates are rounded to a nanometre, on a slope of 7.5.
        assert!((document.surface().unwrap().value(x, y).unwrap() - z).abs() < 1e-6, "at {point:?}");
    }
}

#[test]
fn a_kerb_that_ends_carries_its_slope_nowhere() {
    let ground = |_: f64, y: f64| if y > 50.01 { 10.15 } else { 10.0 };
    let fair = FitOptions::default().with_scheme(Scheme::Fair);
    for seed in 0..4 {
        let error = |sites: &[Site], domain: &DomainOptions| {
            worst_error(&Document::fit(sites, domain, &fair).unwrap(), &ground)
        };
        let mut sites = survey(seed, &ground);
        let with_kerb = error(&sites, &along(&[50.0, 50.02].map(|y| vec![[30.0, y], [70.0, y]]), &ground));
        // Past the kerb's ends, any smooth surface misses the step. One that knows the kerb's foot, but not its face,
        // shows by how much: a site just above the step and just past an end tilts it.
        sites.extend([30.0, 70.0].map(|x| Site::new(x, 50.0, ground(x, 50.0))));
        let without = error(&sites, &DomainOptions::default());
        assert!(with_kerb < without + 0.02, "{with_kerb} against {without}");
    }
}

#[test]
fn curved_ground_keeps_its_curvature_out_to_the_border() {
    let roof = |x: f64, y: f64| 30.0 - 0.5 * (y - spine(x)).abs() - 0.003 * x * x;
    let line: Line = (0..=50).map(|k| 2.0 * f64::from(k)).map(|x| [x, spine(x)]).collect();
    let document = Document::fit(&survey(7, &roof), &along(&[line], &roof), &FitOptions::default()).unwrap();
    // A hundredth of the range of the heights. Plates that straighten out are several times further off.
    assert!(worst_error(&document, &roof) < 0.5, "{}", worst_error(&document, &roof));
}

#[test]
fn a_site_that_all_but_touches_a_crease_disturbs_only_as_much_as_it_is_off() {
    let ground = |_: f64, y: f64| 10.0 - 0.1 * (y - 50.0).abs();
    for (x, gap) in [(40.0, 1e-3), (50.0, 1e-6), (63.0, 0.05), (20.0, 0.3)] {
        let mut sites = survey(2, &ground);
        sites.push(Site::new(x, 50.0 + gap, ground(x, 50.0 + gap) + 0.01));
        let sharp = along(&[across(50.0)], &ground);
        for domain in [sharp.clone(), sharp.with_crease_width(0.5)] {
            let error = worst_error(&Document::fit(&sites, &domain, &FitOptions::default()).unwrap(), &ground);
            assert!(error < 0.15, "{error} at a gap of {gap}, with the width {:?}", domain.crease_width);
        }
    }
}

#[test]
fn a_pond_is_level() {
    let ground = |x: f64, y: f64| 5.0 + 0.2 * ((x - 50.0).abs().max((y - 50.0).abs()) - 20.0).max(0.0);
    let mut sites = survey(1, &ground);
    sites.retain(|site| site.z() > 5.2);
    let shore = vec![[30.0, 30.0], [70.0, 30.0], [70.0, 70.0], [30.0, 70.0], [30.0, 30.0]];
    let document = Document::fit(&sites, &along(&[shore], &ground), &FitOptions::default()).unwrap();
    for [x, y] in probes().into_iter().filter(|&[x, y]| ground(x, y) == 5.0) {
        assert!((document.surface().unwrap().value(x, y).unwrap() - 5.0).abs() < 1e-10);
    }
}

#[test]
fn a_rounded_kerb_narrows_and_stays_smooth() {
    let ground = step(0.15, 0.02);
    let domain = along(&[across(50.0), across(50.02)], &ground).with_crease_width(0.5);
    let document = Document::fit(&survey(1, &ground), &domain, &FitOptions::default()).unwrap();
    assert!(worst_error(&document, &ground) < 0.03, "{}", worst_error(&document, &ground));
    let slope = |y: f64| document.surface().unwrap().gradient(41.3, y).unwrap()[1];
    assert!((slope(50.0 + 1e-8) - slope(50.0 - 1e-8)).abs() < 1e-3 && slope(50.01) > 5.0);
}

#[test]
fn a_crease_in_plan_takes_its_heights_from_the_data() {
    let valley = |x: f64, y: f64| 3.0 + 0.02 * x + 0.3 * (y - 50.0).abs();
    let domain = DomainOptions::default().with_crease_in_plan(across(50.0));
    for scheme in [Scheme::Fair, Scheme::Linear] {
        let document = Document::fit(&survey(2, &valley), &domain, &FitOptions::default().with_scheme(scheme)).unwrap();
        assert!(worst_error(&document, &valley) < 1e-5, "{scheme}: {}", worst_error(&document, &valley));
        assert_eq!(document.notes(), ["1 crease has no heights, and takes them from the data"]);
    }
}

#[test]
fn smoothing_keeps_a_crease_sharp() {
    let ground = step(0.15, 0.02);
    let options = FitOptions::default().with_smooth(Smoothing::Stiffness(1e-3));
    let document = Document::fit(&survey(1, &ground), &along(&[across(50.0), across(50.02)], &ground), &options);
    assert!(worst_error(&document.unwrap(), &ground) < 1e-6);
}

/// The largest jump in height and in slope from one side of each of these edges to the other.
fn jumps(surface: &Surface, edges: impl Iterator<Item = [[f64; 2]; 2]>) -> (f64, f64) {
    const HAIR: f64 = 1e-8;
    let (mut in_height, mut in_slope) = (0.0f64, 0.0f64);
    for [[ax, ay], [bx, by]] in edges {
        let length = (bx - ax).hypot(by - ay);
        let [one, other] = [HAIR, -HAIR].map(|side| {
            (ax + 0.3 * (bx - ax) + side * (ay - by) / length, ay + 0.3 * (by - ay) + side * (bx - ax) / length)
        });
        if let (Some(here), Some(there)) = (surface.gradient(one.0, one.1), surface.gradient(other.0, other.1)) {
            in_slope = in_slope.max((here[0] - there[0]).hypot(here[1] - there[1]));
            in_height =
                in_height.max((surface.value(one.0, one.1).unwrap() - surface.value(other.0, other.1).unwrap()).abs());
        }
    }
    (in_height, in_slope)
}

#[test]
fn a_curved_crease_is_continuous_and_the_surface_smooth_off_it() {
    let document = curved_ridge();
    let surface = document.surface().unwrap();
    let edges = || surface.triangles().flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]);
    let is_on_crease = |edge: &[[f64; 2]; 2]| edge.iter().all(|&[x, y]| (y - spine(x)).abs() < 0.5);
    let (step, fold) = jumps(surface, edges().filter(is_on_crease));
    assert!(step < EXACT && fold > 0.7, "{step}, {fold}");
    let (step, fold) = jumps(surface, edges().filter(|edge| !is_on_crease(edge)));
    assert!(step < EXACT && fold < 1e-5, "{step}, {fold}");
}

#[test]
fn subdividing_leaves_a_sharp_crease_as_it_is() {
    let coarse = curved_ridge();
    let fine = coarse.triadic(2).unwrap();
    let on_coarse = |x: f64, y: f64| coarse.surface().unwrap().value(x, y).unwrap();
    assert!(worst_error(&fine, &on_coarse) < 1e-10);
}

#[test]
fn verdicts_see_the_fold_along_a_crease() {
    for sign in [1.0, -1.0] {
        let ground = |x: f64, y: f64| 50.0 + 0.1 * x + sign * 0.5 * (y - 50.0).abs();
        let coarse =
            Document::fit(&survey(4, &ground), &along(&[across(50.0)], &ground), &FitOptions::default()).unwrap();
        for document in [coarse.triadic(1).unwrap(), coarse] {
            let broken = if sign > 0.0 { Property::Concave } else { Property::Convex };
            let report = document.surface().unwrap().check(broken);
            assert_eq!(report.verdict(), Verdict::Violated);
            let at_fold = report.witnesses().iter().filter(|witness| (witness.y - 50.0).abs() < 1e-9);
            assert!(at_fold.filter(|witness| (witness.value.abs() - 1.0).abs() < 1e-6).count() > 10, "{sign}");
        }
    }
}

#[test]
fn shapes_are_proven_across_creases() {
    let terrace = |x: f64, y: f64| (0.05 * x - 1.0).max(0.0) + 0.02 * y + 2.0 * ((y - 50.0) / 0.5).clamp(0.0, 1.0);
    let lines = [across(50.0), across(50.5)].map(|line| vec![line[0], [20.0, line[0][1]], line[1]]);
    let options = FitOptions::default()
        .with_keep(Keep::Positive)
        .with_increasing([0.0, 1.0])
        .with_smooth(Smoothing::Stiffness(1e-6));
    let document = Document::fit(&survey(5, &terrace), &along(&lines, &terrace), &options).unwrap();
    assert_eq!(document.surface().unwrap().check(Property::Positive).verdict(), Verdict::Proven);
    assert_eq!(document.surface().unwrap().check_monotone([0.0, 1.0]).unwrap().verdict(), Verdict::Proven);
    assert!(worst_error(&document, &terrace) < 0.3, "{}", worst_error(&document, &terrace));

    let trough = |x: f64, y: f64| 0.001 * (x - 40.0).powi(2) + 0.3 * (y - 50.0).abs() + 0.002 * (y - 50.0).powi(2);
    let line: Line = (0..=10).map(|k| [10.0 * f64::from(k), 50.0]).collect();
    let options = FitOptions::default().with_keep(Keep::Convex).with_smooth(Smoothing::Stiffness(1e-6));
    let document = Document::fit(&survey(5, &trough), &along(&[line], &trough), &options).unwrap();
    assert_eq!(document.surface().unwrap().check(Property::Convex).verdict(), Verdict::Proven);
    assert!(document.notes()[0].contains("rounded over 0.5 at its creases"), "{:?}", document.notes());
}

#[test]
fn a_mirrored_crease_is_exact_on_both_sides() {
    let ground = |x: f64, y: f64| 20.0 - 0.2 * (x - 50.0).abs() - 0.1 * (y - 50.0).abs();
    let lines = [vec![[50.0, 0.0], [50.0, 50.0], [50.0, SIDE]], vec![[50.0, 50.0], [SIDE, 50.0]]];
    let document =
        Document::fit(&survey(6, &ground), &along(&lines, &ground).with_mirror_x(50.0), &FitOptions::default());
    assert!(worst_error(&document.unwrap(), &ground) < EXACT);
}

#[test]
fn flat_triangles_add_a_vertex_only_where_creases_cross() {
    let ground = |x: f64, y: f64| 20.0 - 0.2 * (x - 30.0).abs() - 0.1 * (y - 50.0).abs();
    let sites = survey(6, &ground);
    let lines = [
        vec![[30.0, 0.0], [30.0, 50.0], [30.0, SIDE]],
        vec![[0.0, 50.0], [30.0, 50.0], [SIDE, 50.0]],
        vec![[60.0, 50.5], [70.0, 49.5]],
    ];
    let options = FitOptions::default().with_scheme(Scheme::Linear);
    let vertex_count = |lines: &[Line]| {
        let document = Document::fit(&sites, &along(lines, &ground), &options).unwrap();
        let corners = document.surface().unwrap().triangles().flatten().map(|corner| corner.map(f64::to_bits));
        corners.collect::<std::collections::BTreeSet<_>>().len()
    };
    assert_eq!(vertex_count(&lines[..2]), sites.len() + 5);
    assert_eq!(vertex_count(&lines), sites.len() + 8);
}

#[test]
fn a_crease_that_ends_on_a_mirror_leaves_no_seam() {
    let ground = |x: f64, y: f64| 30.0 - 0.003 * (x - 50.0).powi(2) - 0.002 * (y - 50.0).powi(2);
    let mut random = Rng::with_seed(8);
    for _ in 0..4 {
        // An arc from the mirror to the mirror, in enough chords to look smooth.
        let (middle, reach, bulge) =
            (40.0 + 20.0 * random.f64(), 10.0 + 15.0 * random.f64(), 5.0 + 20.0 * random.f64());
        let angles = (0..=8).map(|step| std::f64::consts::PI * f64::from(step) / 8.0);
        let mut arc: Line = angles.map(|angle| [50.0 + bulge * angle.sin(), middle - reach * angle.cos()]).collect();
        arc[8][0] = 50.0;
        let sharp = along(&[arc], &ground).with_mirror_x(50.0);
        for domain in [sharp.clone(), sharp.with_crease_width(0.6)] {
            let document = Document::fit(&survey(1, &ground), &domain, &FitOptions::default()).unwrap();
            let surface = document.surface().unwrap();
            let mut edges = std::collections::BTreeSet::new();
            for [a, b, c] in surface.triangles() {
                edges.extend([[a, b], [b, c], [c, a]].map(|edge| edge.map(|end| end.map(f64::to_bits))));
            }
            for &[from, to] in edges.iter().filter(|&&[from, to]| !edges.contains(&[to, from])) {
                let is_on_border = |end: [u64; 2]| end.map(f64::from_bits).iter().any(|&own| own == 0.0 || own == SIDE);
                assert!(is_on_border(from) && is_on_border(to), "open at {:?}", from.map(f64::from_bits));
            }
            assert!((surface.value(38.0, 47.0).unwrap() - surface.value(62.0, 47.0).unwrap()).abs() < 1e-12);
        }
    }
}
