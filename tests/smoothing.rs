//! The fair spline: noisy data get a smooth surface of a proven shape, which is an ordinary spline.

mod common;

use common::Folder;
use drape::{
    Document, DomainOptions, ErrorKind, FitOptions, Keep, Property, ReadOptions, Site, Smoothing, Surface, Verdict,
};
use serde_json::{Value, json};

/// The standard deviation of the noise, on heights that range over about 1.
const NOISE: f64 = 0.05;
/// Heights of about 1 that differ by less than this differ by the rounding in one solve.
const SOLVED: f64 = 1e-7;
/// The same where no equations are solved again.
const ROUNDING: f64 = 1e-11;
/// A stiffness that leaves some tens of degrees of freedom.
const MIDDLING: Smoothing = Smoothing::Stiffness(1e-5);
const AXES: [[f64; 2]; 2] = [[1.0, 0.0], [0.0, 1.0]];

/// It has none of the shapes, and lies on both sides of zero.
fn wave(x: f64, y: f64) -> f64 {
    0.4 * (5.0 * x).sin() * (4.0 * y).cos() + 0.3 * x + 0.1 * y
}

/// Sites in the unit square, with uniform noise.
fn noisy(count: usize, seed: u64, height: fn(f64, f64) -> f64) -> Vec<Site> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut sites = Vec::new();
    for _ in 0..count {
        let [x, y] = [random.f64(), random.f64()];
        sites.push(Site::new(x, y, height(x, y) + NOISE * 12f64.sqrt() * (random.f64() - 0.5)));
    }
    sites
}

fn with_heights(sites: &[Site], height: impl Fn(&Site) -> f64) -> Vec<Site> {
    sites.iter().map(|site| Site::new(site.x(), site.y(), height(site))).collect()
}

fn smoothing(smooth: Smoothing) -> FitOptions {
    let mut options = FitOptions::default();
    options.smooth = Some(smooth);
    options
}

fn fit(sites: &[Site], options: &FitOptions) -> Document {
    Document::fit(sites, &DomainOptions::default(), options).unwrap()
}

/// Heights on a grid, without the nodes outside the domain.
fn heights(document: &Document) -> Vec<f64> {
    let grid = document.surface().unwrap().grid(60, 60).unwrap();
    grid.values().iter().copied().filter(|z| !z.is_nan()).collect()
}

fn largest_gap(first: &[f64], second: &[f64]) -> f64 {
    assert!(!first.is_empty() && first.len() == second.len());
    first.iter().zip(second).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}

#[track_caller]
fn assert_alike(first: &Document, second: &Document, tolerance: f64) {
    let gap = largest_gap(&heights(first), &heights(second));
    assert!(gap <= tolerance, "the surfaces are {gap:e} apart");
}

fn table(sites: &[Site]) -> String {
    let rows: Vec<String> = sites.iter().map(|site| format!("{},{},{}\n", site.x(), site.y(), site.z())).collect();
    format!("x,y,z\n{}", rows.concat())
}

#[derive(Clone, Copy, Debug)]
enum Layout {
    Hull,
    Holed,
    Clusters,
    Repeats,
    Map,
    OddUnits,
}

const LAYOUTS: [Layout; 6] =
    [Layout::Hull, Layout::Holed, Layout::Clusters, Layout::Repeats, Layout::Map, Layout::OddUnits];

/// Noisy data, their domain, and the size of their heights.
fn survey(layout: Layout, seed: u64) -> (Vec<Site>, DomainOptions, f64) {
    let mut sites = noisy(60, seed, wave);
    let mut domain = DomainOptions::default();
    let unit = if matches!(layout, Layout::OddUnits) { 1e-7 } else { 1.0 };
    let centres = sites.clone();
    for (index, site) in sites.iter_mut().enumerate() {
        let centre = centres[index % 6];
        let [x, y] = match layout {
            Layout::Hull | Layout::Holed => [site.x(), site.y()],
            Layout::Clusters => [centre.x() + 0.03 * site.x(), centre.y() + 0.03 * site.y()],
            Layout::Repeats => [centres[index % 25].x(), centres[index % 25].y()],
            Layout::Map => [500_000.0 + 900.0 * site.x(), 5_000_000.0 + 700.0 * site.y()],
            Layout::OddUnits => [3e4 * site.x(), 2e-3 * site.y()],
        };
        *site = Site::new(x, y, unit * site.z());
    }
    if matches!(layout, Layout::Holed) {
        let outline = vec![[0.0, 0.0], [1.0, 0.0], [1.0, 0.6], [0.7, 0.7], [0.6, 1.0], [0.0, 1.0]];
        domain.boundary = vec![outline, vec![[0.2, 0.2], [0.5, 0.25], [0.3, 0.5]]];
    }
    (sites, domain, unit)
}

#[track_caller]
fn assert_has_shape(surface: &Surface, options: &FitOptions, unit: f64, case: &str) {
    let kept = match options.keep {
        Keep::Positive => Some(Property::Positive),
        Keep::Convex => Some(Property::Convex),
        Keep::Concave => Some(Property::Concave),
        _ => None,
    };
    if let Some(property) = kept {
        assert_eq!(surface.check(property).verdict(), Verdict::Proven, "{case}");
    }
    for &direction in &options.increasing {
        assert_eq!(surface.check_along(Property::Monotone, direction).unwrap().verdict(), Verdict::Proven, "{case}");
    }

    let bounds = options.min.unwrap_or(f64::NEG_INFINITY)..=options.max.unwrap_or(f64::INFINITY);
    let grid = surface.grid(100, 100).unwrap();
    assert!(grid.values().iter().all(|z| z.is_nan() || bounds.contains(z)), "{case}");
    // Samples may be snapped to a bound. The ordinates are not, and enclose the surface.
    let loose = bounds.start() - ROUNDING * unit..=bounds.end() + ROUNDING * unit;
    for piece in surface.pieces().unwrap() {
        assert!(piece.ordinates().iter().all(|z| loose.contains(z)), "{case}");
    }
}

/// Tries every choice of bounds and directions, on the layouts in turn.
fn proves_every_combination_with(keep: Keep, first_seed: u64) {
    let bounds = [(None, None), (Some(0.0), None), (None, Some(0.3)), (Some(-0.1), Some(0.25))];
    let directions: [&[[f64; 2]]; 3] = [&[], &[[1.0, -2.0]], &AXES];
    let mut seed = first_seed;
    for (min, max) in bounds {
        for increasing in directions {
            seed += 1;
            let layout = LAYOUTS[seed as usize % LAYOUTS.len()];
            let (sites, domain, unit) = survey(layout, seed);
            let mut options = smoothing(Smoothing::Auto);
            options.keep = keep;
            options.min = min.map(|min: f64| unit * min);
            options.max = max.map(|max: f64| unit * max);
            options.increasing = increasing.to_vec();

            let case = format!("{layout:?}, seed {seed}, {options:?}");
            let document = Document::fit(&sites, &domain, &options).unwrap_or_else(|error| panic!("{case}: {error}"));
            assert_has_shape(document.surface().unwrap(), &options, unit, &case);
            assert_is_no_worse_than_level(&document, &options, unit, &case);
        }
        seed += 1;
    }
}

/// A level plane has every shape and does not bend, so the best surface is at least as near the data.
fn assert_is_no_worse_than_level(document: &Document, options: &FitOptions, unit: f64, case: &str) {
    let is_measured = |(index, residual): &(usize, Option<f64>)| *index < 60 && residual.is_some();
    let used = document.residuals().into_iter().enumerate().filter(is_measured);
    let data: Vec<f64> = used.map(|(index, _)| document.sites()[index].z()).collect();
    let floor = if options.keep == Keep::Positive { 0.0 } else { f64::NEG_INFINITY };
    let mean = data.iter().sum::<f64>() / data.len() as f64;
    let level = mean.clamp(options.min.unwrap_or(floor).max(floor), options.max.unwrap_or(f64::INFINITY));
    let of_level = (data.iter().map(|z| (z - level).powi(2)).sum::<f64>() / data.len() as f64).sqrt();
    let misfit = document.misfit().unwrap().rms;
    assert!(misfit <= of_level + 0.01 * NOISE * unit, "{case}: {misfit} against {of_level}");
}

#[test]
fn noisy_data_keep_any_bounds_and_directions() {
    proves_every_combination_with(Keep::None, 100);
}

#[test]
fn noisy_data_are_proven_positive_with_any_bounds_and_directions() {
    proves_every_combination_with(Keep::Positive, 201);
}

#[test]
fn noisy_data_are_proven_convex_with_any_bounds_and_directions() {
    proves_every_combination_with(Keep::Convex, 300);
}

#[test]
fn noisy_data_are_proven_concave_with_any_bounds_and_directions() {
    proves_every_combination_with(Keep::Concave, 401);
}

#[test]
fn a_far_bound_changes_nothing() {
    let sites = noisy(80, 21, wave);
    let mut options = smoothing(MIDDLING);
    options.max = Some(0.3);
    let without = fit(&sites, &options);
    for far in [-1e6, -1e12] {
        options.min = Some(far);
        assert_alike(&without, &fit(&sites, &options), 0.1 * NOISE);
    }
}

#[test]
fn level_data_far_above_zero_come_down_to_their_bound_and_no_further() {
    let mut options = smoothing(Smoothing::Auto);
    options.max = Some(1e6);
    options.increasing = AXES.to_vec();
    let document = fit(&with_heights(&noisy(40, 26, wave), |_| 1e6 + 0.5), &options);
    assert!(heights(&document).iter().all(|z| (z - 1e6).abs() < 1e-3));
}

#[test]
fn a_stiff_surface_keeps_a_shape_without_drifting_from_its_data() {
    let sites = noisy(60, 22, |x, y| y - 0.2 * x);
    let mut options = smoothing(Smoothing::Stiffness(10.0));
    options.increasing = vec![AXES[0]];
    // The best plane that does not fall along x is level along it, and misses the ramp by 0.2/√12.
    let best = NOISE.hypot(0.2 / 12f64.sqrt());
    let misfit = fit(&sites, &options).misfit().unwrap().rms;
    assert!(misfit < 1.2 * best, "{misfit} against {best}");
}

#[test]
fn a_few_sites_in_unlike_units_are_smoothed_as_well_as_in_like_ones() {
    let mut options = smoothing(Smoothing::Auto);
    options.increasing = vec![AXES[0]];
    for (count, seed) in [(8, 23), (25, 24), (100, 25)] {
        let square = noisy(count, seed, |x, y| (x + y).exp() / 6.0);
        let sites: Vec<Site> = square.iter().map(|site| Site::new(6000.0 * site.x(), site.y(), site.z())).collect();
        let document = fit(&sites, &options);
        assert!(document.notes().concat().contains("distances along y"), "{count} sites");
        assert!(document.misfit().unwrap().rms < 1.5 * NOISE, "{count} sites");
    }
}

#[test]
fn smoothing_comes_nearer_the_truth_than_the_data_do() {
    let document = fit(&noisy(400, 1, wave), &smoothing(Smoothing::Auto));
    let surface = document.surface().unwrap();
    let square = |site: &Site| (surface.value(site.x(), site.y()).unwrap() - wave(site.x(), site.y())).powi(2);
    let error = (document.sites().iter().map(square).sum::<f64>() / 400.0).sqrt();
    assert!(error < NOISE / 2.0, "{error}");
}

#[test]
fn planes_are_reproduced_at_any_stiffness() {
    for layout in [Layout::Hull, Layout::Holed, Layout::Clusters, Layout::Repeats] {
        let (sites, domain, _) = survey(layout, 2);
        let sites = with_heights(&sites, |site| 3.0 + site.x() - 2.0 * site.y());
        for stiffness in [1e-14, 1e-9, 1e-4, 10.0] {
            let document = Document::fit(&sites, &domain, &smoothing(Smoothing::Stiffness(stiffness))).unwrap();
            let surface = document.surface().unwrap();
            for [x, y] in surface.triangles().flatten() {
                let gap = (surface.value(x, y).unwrap() - (3.0 + x - 2.0 * y)).abs();
                assert!(gap < SOLVED, "{layout:?} at {stiffness:e}: {gap:e}");
            }
        }
    }
}

#[test]
fn a_stiff_surface_keeps_to_its_plane_when_corners_of_the_hull_nearly_coincide() {
    let mut sites = noisy(50, 17, wave);
    let corners = [[0.0, 0.0], [-2e-5, 3e-5], [1.0, 0.0], [1.0, 1.0], [1.0 + 1e-5, 1.0 - 1e-5], [0.0, 1.0]];
    sites.extend(corners.map(|[x, y]| Site::new(x, y, 0.0)));
    let sites = with_heights(&sites, |site| site.x() + 2.0 * site.y());
    let largest = fit(&sites, &smoothing(Smoothing::Stiffness(10.0))).misfit().unwrap().largest;
    assert!(largest < SOLVED, "{largest}");
}

#[test]
fn slopes_are_continuous_across_every_edge() {
    let mut options = smoothing(MIDDLING);
    options.keep = Keep::Positive;
    let surface = Surface::fit(&noisy(100, 3, wave), &options).unwrap();
    let mut count = 0;
    for piece in surface.pieces().unwrap() {
        for edge in 0..3 {
            let [from, to] = [edge, (edge + 1) % 3].map(|corner| &piece.vertices()[corner]);
            let beside = |step: f64| {
                let x = from[0].midpoint(to[0]) + step * (to[1] - from[1]);
                surface.gradient(x, from[1].midpoint(to[1]) - step * (to[0] - from[0]))
            };
            if let (Some(left), Some(right)) = (beside(-1e-8), beside(1e-8)) {
                assert!(largest_gap(&left, &right) < 1e-5, "{left:?} {right:?}");
                count += 1;
            }
        }
    }
    assert!(count > 1000);
}

#[test]
fn the_order_of_the_rows_does_not_matter() {
    for layout in [Layout::Hull, Layout::Repeats] {
        let mut sites = [survey(layout, 4).0, survey(layout, 5).0].concat();
        let first = fit(&sites, &smoothing(Smoothing::Auto));
        fastrand::Rng::with_seed(4).shuffle(&mut sites);
        assert_alike(&first, &fit(&sites, &smoothing(Smoothing::Auto)), SOLVED);
    }
}

#[test]
fn the_offset_and_the_scale_of_the_heights_do_not_matter() {
    let sites = noisy(120, 6, wave);
    let plain = heights(&fit(&sites, &smoothing(Smoothing::Auto)));
    for (offset, scale) in [(1e5, 1.0), (0.0, 1e-9), (7e8, -3e6)] {
        let other = fit(&with_heights(&sites, |site| offset + scale * site.z()), &smoothing(Smoothing::Auto));
        let restored: Vec<f64> = heights(&other).iter().map(|z| (z - offset) / scale).collect();
        assert!(largest_gap(&plain, &restored) < SOLVED, "{offset}, {scale}");
    }
}

#[test]
fn a_stated_noise_is_met_or_a_note_says_why_not() {
    let sites = noisy(150, 7, |x, y| x * x + y * y);
    for keep in [Keep::None, Keep::Convex] {
        let mut options = smoothing(Smoothing::Noise(1.2 * NOISE));
        options.keep = keep;
        let document = fit(&sites, &options);
        let squares: f64 = document.residuals().iter().map(|residual| residual.unwrap().powi(2)).sum();
        let rms = (squares / 150.0).sqrt();
        assert!((rms / (1.2 * NOISE) - 1.0).abs() <= 0.01, "{rms}");
        assert!((document.misfit().unwrap().rms - rms).abs() < ROUNDING);
    }
    assert!(fit(&sites, &smoothing(Smoothing::Noise(5.0))).notes().concat().contains("even a plane is closer"));
}

#[test]
fn a_stated_noise_is_still_met_after_the_heights_change() {
    let folder = Folder::with(&[("data.csv", &table(&noisy(100, 8, wave)))]);
    folder.run("fit data.csv --smooth 0.05 -o first.drape", 0);
    let taller = edited(&folder, "first.drape", |scattered| {
        for site in scattered["sites"].as_array_mut().unwrap() {
            site["z"] = json!(1.5 * site["z"].as_f64().unwrap());
        }
    });
    assert!((taller.misfit().unwrap().rms / 0.05 - 1.0).abs() <= 0.01);
}

#[test]
fn half_the_standard_error_weighs_as_much_as_four_rows() {
    let sites = noisy(50, 9, wave);
    let mut weighted: Vec<Site> = sites.iter().map(|site| site.with_standard_error(0.2)).collect();
    let mut repeated = sites.clone();
    for index in 0..10 {
        weighted[index] = sites[index].with_standard_error(0.1);
        repeated.extend([sites[index]; 3]);
    }
    let [weighted, repeated, plain] = [weighted, repeated, sites].map(|sites| fit(&sites, &smoothing(MIDDLING)));
    assert_alike(&weighted, &repeated, SOLVED);
    assert!(largest_gap(&heights(&weighted), &heights(&plain)) > NOISE / 10.0);
}

#[test]
fn a_table_that_is_copied_gives_the_same_surface() {
    let sites = noisy(100, 10, wave);
    let options = smoothing(Smoothing::Auto);
    assert_alike(&fit(&sites, &options), &fit(&sites.repeat(3), &options), SOLVED);
}

#[test]
fn degrees_of_freedom_fall_from_the_number_of_sites_to_three() {
    // The trace is exact for the first, and estimated for the second.
    for count in [30, 80] {
        let sites = noisy(count, 11, wave);
        let freedom = |stiffness| fit(&sites, &smoothing(Smoothing::Stiffness(stiffness))).misfit().unwrap().freedom;
        let freedoms = [1e-14, 1e-7, 1e-4, 1e-2, 10.0].map(freedom);
        assert!(freedoms.is_sorted_by(|softer, stiffer| softer > stiffer), "{freedoms:?}");
        assert!((count as f64 - 1.0..=count as f64).contains(&freedoms[0]), "{freedoms:?}");
        assert!((3.0..3.01).contains(&freedoms[4]), "{freedoms:?}");
    }
}

#[test]
fn increasing_interpolates_monotone_data_and_otherwise_names_the_misfit() {
    let mut sites = with_heights(&noisy(40, 12, wave), |site| (6.0 * (site.x() + site.y() - 1.0)).tanh());
    let mut options = FitOptions::default();
    options.increasing = AXES.to_vec();
    let document = fit(&sites, &options);
    assert_has_shape(document.surface().unwrap(), &options, 1.0, "a front");
    assert!(document.misfit().is_none());
    assert!(document.residuals().iter().all(|residual| residual.unwrap().abs() < SOLVED));

    // One site lies 1 above all those further on, so the nearest surface is level at their mean.
    sites = with_heights(&sites, |_| 0.0);
    sites.extend([Site::new(-0.2, -0.2, 0.0), Site::new(-0.4, -0.3, 1.0)]);
    let refusal = Surface::fit(&sites, &options).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::WrongShape);
    assert!(refusal.to_string().contains("the nearest has RMS residual 0.15"), "{refusal}");
}

#[test]
fn it_subdivides_converges_and_exports_like_any_spline() {
    let document = fit(&noisy(60, 13, wave), &smoothing(Smoothing::Auto));
    let finer = document.triadic(1).unwrap();
    assert_eq!(finer.surface().unwrap().triangle_count(), 9 * document.surface().unwrap().triangle_count());
    assert_alike(&document, &finer, ROUNDING);
    let rows = document.convergence(1).unwrap();
    assert!(rows[1].linear_rms < rows[0].linear_rms / 4.0 && rows[1].control_distance < rows[0].control_distance);

    let mut vertices: Vec<[u64; 2]> =
        document.surface().unwrap().triangles().flatten().map(|corner| corner.map(f64::to_bits)).collect();
    vertices.sort_unstable();
    vertices.dedup();
    assert_eq!(document.control_triangles().unwrap().len(), vertices.len());

    let folder = Folder::with(&[]);
    document.export(folder.path("exact.bv"), None).unwrap();
    assert_alike(&document, &Document::open(folder.path("exact.bv")).unwrap(), ROUNDING);
}

/// Opens a saved document after a change to its data or choices.
fn edited(folder: &Folder, name: &str, change: impl Fn(&mut Value)) -> Document {
    let mut saved: Value = serde_json::from_str(&folder.read(name)).unwrap();
    change(&mut saved["content"]["scattered"]);
    std::fs::write(folder.path("edited.drape"), saved.to_string()).unwrap();
    Document::open(folder.path("edited.drape")).unwrap()
}

#[test]
fn a_fine_edit_lifts_one_vertex_and_leaves_the_far_surface() {
    let folder = Folder::with(&[]);
    let coarse = fit(&noisy(60, 14, wave), &smoothing(Smoothing::Auto));
    let fine = coarse.triadic(1).unwrap();
    fine.save(folder.path("fine.drape")).unwrap();
    for (level, document) in [&coarse, &fine].into_iter().enumerate() {
        let surface = document.surface().unwrap();
        let [x, y] = surface.triangles().nth(surface.triangle_count() / 2).unwrap()[0];
        let edits = json!([{"level": level, "at": [x, y], "lift": 0.25, "tilt": [0.0, 0.0]}]);
        let lifted = edited(&folder, "fine.drape", |scattered| scattered["subdivision"]["edits"] = edits.clone());
        let rise = lifted.surface().unwrap().value(x, y).unwrap() - surface.value(x, y).unwrap();
        assert!((rise - 0.25).abs() < ROUNDING, "level {level}: {rise}");

        let before = heights(document);
        let moved = before.iter().zip(heights(&lifted)).filter(|(old, new)| (*old - new).abs() > ROUNDING).count();
        assert!(moved < before.len() / 10, "level {level}: {moved}");
    }
}

#[test]
fn a_saved_surface_opens_the_same() {
    let folder = Folder::with(&[]);
    for (layout, smooth) in
        [(Layout::Holed, Smoothing::Auto), (Layout::Repeats, Smoothing::Noise(0.3)), (Layout::Map, MIDDLING)]
    {
        let (sites, domain, _) = survey(layout, 15);
        let mut options = smoothing(smooth);
        options.keep = Keep::Positive;
        let document = Document::fit(&sites, &domain, &options).unwrap();
        document.save(folder.path("saved.drape")).unwrap();
        let opened = Document::open(folder.path("saved.drape")).unwrap();
        assert_alike(&document, &opened, 0.0);
        assert_eq!(opened.misfit(), document.misfit());
    }
}

#[test]
fn the_command_reports_the_misfit_and_refuses_bad_options() {
    let folder = Folder::with(&[("data.csv", &table(&survey(Layout::Repeats, 16).0))]);
    folder.refuses("fit data.csv -o out.drape", &["repeat", "--smooth auto"]);
    folder.refuses("fit data.csv --duplicates keep -o out.drape", &["data.csv"]);
    let report = folder.run("fit data.csv --smooth auto --increasing 1,0 -o out.drape", 0).stderr;
    folder.run("check out.drape --property monotone --direction 1,0", 0);

    let misfit = Document::open(folder.path("out.drape")).unwrap().misfit().unwrap();
    let words: Vec<&str> = report.split("RMS residual ").nth(1).unwrap().split([' ', ',']).collect();
    let numbers: Vec<f64> = words.iter().filter_map(|word| word.parse().ok()).take(3).collect();
    assert!(numbers.len() == 3 && report.contains("effective degrees of freedom"), "{report}");
    for (shown, exact) in numbers.iter().zip([misfit.rms, misfit.largest, misfit.freedom]) {
        assert!((shown / exact - 1.0).abs() < 0.01, "{report}");
    }

    for (options, cause) in [
        ("--smooth 0", "positive"),
        ("--smooth much", "auto"),
        ("--smooth auto --increasing 0,0", "not zero"),
        ("--smooth auto --increasing 1,0 --increasing -1,0", "half turn"),
        ("--smooth auto --scheme quartic", "fair"),
    ] {
        folder.refuses(&format!("fit data.csv {options} -o bad.drape"), &[cause]);
    }
}

#[test]
fn a_column_of_errors_reaches_the_fit_and_is_noted_if_nothing_smooths() {
    let rows = "x,y,z,doubt\n0,0,0,1\n1,0,0,1\n0,1,0,1\n1,1,0,1\n0.4,0.5,1,1000\n";
    let folder = Folder::with(&[("data.csv", rows), ("zero.csv", &rows.replace("1000", "0"))]);
    assert!(folder.run("fit data.csv --error doubt -o out.drape", 0).stderr.contains("have no effect"));
    assert!(!folder.run("fit data.csv --error doubt --smooth auto -o out.drape", 0).stderr.contains("have no effect"));
    folder.refuses("fit zero.csv --error doubt --smooth auto -o bad.drape", &["zero.csv", "line 6", "positive"]);
    folder.refuses("fit out.drape --error doubt -o bad.drape", &["only a table"]);

    let mut options = ReadOptions::default();
    options.error = Some("4".to_owned());
    options.smooth = Some(Smoothing::Stiffness(1.0));
    let document = Document::open_with(folder.path("data.csv"), &options).unwrap();
    assert_eq!(document.sites()[4].standard_error(), Some(1000.0));
    assert!(document.residuals()[4].unwrap() > 0.999);
}

#[test]
fn nearly_flat_data_are_fitted_at_least_as_well_as_by_their_plane() {
    for (size, keep) in [(1e-3, Keep::Concave), (1e-5, Keep::Convex)] {
        let bowl = noisy(80, 31, |x, y| x * x + y * y);
        let sites = with_heights(&bowl, |site| 3.0 * site.x() - 2.0 * site.y() + size * site.z());
        let plane = fit(&sites, &smoothing(Smoothing::Stiffness(10.0))).misfit().unwrap().rms;
        let document = fit(&sites, &smoothing(Smoothing::Auto).with_keep(keep));
        // The faint bowl is convex, and must be found.
        let limit = if keep == Keep::Convex { 1.1 * size * NOISE } else { 1.01 * plane };
        let misfit = document.misfit().unwrap().rms;
        assert!(misfit <= limit, "{keep}: {misfit} against {limit}");
        assert!(!document.notes().concat().contains("stalled"), "{:?}", document.notes());
    }
}

#[test]
fn a_very_soft_surface_is_pulled_into_its_shape() {
    let sites = noisy(30, 35, |x, y| x * x + y * y);
    let document = fit(&sites, &smoothing(Smoothing::Stiffness(1e-12)).with_keep(Keep::Convex));
    assert!(document.misfit().unwrap().rms < NOISE, "{:?}", document.notes());
}

fn square_with_level_rim(height: f64) -> DomainOptions {
    let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    DomainOptions::default().with_ring(corners).with_boundary_heights([height; 4])
}

#[test]
fn a_rim_that_would_leave_only_a_plane_gives_way() {
    let sites = noisy(80, 32, |x, y| 2.0 * ((x - 0.5).powi(2) + (y - 0.5).powi(2)));
    let options = smoothing(Smoothing::Auto).with_keep(Keep::Convex);
    let document = Document::fit(&sites, &square_with_level_rim(1.0), &options).unwrap();
    assert_has_shape(document.surface().unwrap(), &options, 1.0, "a bowl");
    assert!(document.surface().unwrap().value(0.5, 0.5).unwrap().abs() < NOISE);
    assert!(document.notes().concat().contains("at their points only"), "{:?}", document.notes());
    assert!((document.surface().unwrap().value(1.0, 1.0).unwrap() - 1.0).abs() < 0.01 * NOISE);

    let folder = Folder::with(&[]);
    document.save(folder.path("saved.drape")).unwrap();
    // The first note is about reading the boundary.
    assert_eq!(Document::open(folder.path("saved.drape")).unwrap().notes(), document.notes()[1..]);
}

#[test]
fn a_bound_that_overrides_a_curve_is_noted() {
    let sites = noisy(40, 33, |_, _| 0.5);
    for (max, is_noted) in [(0.8, true), (1.0, false)] {
        let options = smoothing(MIDDLING).with_max(max);
        let notes = Document::fit(&sites, &square_with_level_rim(1.0), &options).unwrap().notes().concat();
        assert_eq!(notes.contains("overrides a curve that rises to 1"), is_noted, "{notes}");
    }
}

/// The saved unknowns of a document's scattered data.
fn unknowns(scattered: &mut Value) -> &mut Vec<Value> {
    scattered["tuning"]["solved"]["solution"]["unknowns"].as_array_mut().unwrap()
}

fn shift(number: &mut Value, by: f64) {
    *number = json!(number.as_f64().unwrap() + by);
}

fn was_solved_again(document: &Document) -> bool {
    document.notes().concat().contains("solved again")
}

#[test]
fn a_saved_solution_is_used_if_it_passes_its_checks() {
    let folder = Folder::with(&[]);
    let sites = with_heights(&noisy(20, 34, wave), |site| (6.0 * (site.x() - 0.5)).tanh() + site.x());
    let through = FitOptions::default().with_increasing(AXES[0]).with_max(3.0);
    for options in [through.clone(), through.with_smooth(MIDDLING)] {
        let document = fit(&sites, &options);
        document.save(folder.path("saved.drape")).unwrap();

        // Another solver might have ended here. The surface follows, so it was not solved again.
        let nudged = edited(&folder, "saved.drape", |scattered| shift(&mut unknowns(scattered)[0][2], 1e-10));
        assert!(
            !was_solved_again(&nudged) && nudged.control_triangles().unwrap() != document.control_triangles().unwrap()
        );

        let damages: [fn(&mut Value); 5] = [
            |scattered| _ = unknowns(scattered).pop(),
            |scattered| shift(&mut unknowns(scattered)[5][1], -50.0),
            |scattered| shift(&mut unknowns(scattered)[5][1], 1e308),
            // It keeps its shape, but leaves its data.
            |scattered| unknowns(scattered).iter_mut().for_each(|row| shift(&mut row[0], -0.1)),
            |scattered| scattered["tuning"]["solved"]["solution"]["mesh"] = json!("another"),
        ];
        for damage in damages {
            let opened = edited(&folder, "saved.drape", damage);
            assert!(was_solved_again(&opened));
            assert_alike(&document, &opened, 0.0);
        }

        let moved = edited(&folder, "saved.drape", |scattered| shift(&mut scattered["sites"][0]["z"], 1e-3));
        assert!(!was_solved_again(&moved) && largest_gap(&heights(&moved), &heights(&document)) > 1e-5);
        assert!(!was_solved_again(&document.with_options(&options.with_max(2.5)).unwrap()));
    }
}
