use super::*;
use crate::core::bezier::{Blend, Pull};
use crate::core::mesh::TriangleId;
use crate::core::scheme::{Fit, FitOptions, Keep, Scheme};
use crate::core::testing::*;
use crate::core::verdict::{Property, Verdict};

fn storm(keep: Keep) -> Fit {
    shower(keep, 0.0)
}

fn shower(keep: Keep, drizzle: f64) -> Fit {
    let sites = sample(&scattered(150, 5), |x, y| (30.0 * waves(x, y) - 8.0 + 9.0 * (40.0 * x * y).sin()).max(drizzle));
    fitted(&sites, &options(Scheme::RationalCubic, keep))
}

#[test]
fn piahs_bound_has_its_known_values() {
    assert!((piah_bound(&[8.0; 3]) - 1.0).abs() < 1e-12);
    assert!((piah_bound(&[3.0; 2]) - 1.0).abs() < 1e-12);
    assert_eq!(piah_bound(&[1.0, 0.0, 2.0]), 0.0);
    let (corners, m) = ([1e-3, 2.0, 70.0], piah_bound(&[1e-3, 2.0, 70.0]));
    assert!((corners.iter().map(|x| (x + m).powf(-0.5)).sum::<f64>().powi(-2) - m).abs() < 1e-12);
}

#[test]
fn sliders_keep_the_surface_interpolating_and_smooth() {
    let sites = sample(&scattered(40, 2), waves);
    let surface =
        fitted(&sites, &FitOptions { gamma: 0.6, weight: 80.0, ..options(Scheme::RationalCubic, Keep::None) }).surface;
    assert_interpolates(&surface, &sites);
    assert_smooth(&surface);
}

#[test]
fn dry_triangles_are_exactly_zero() {
    let fit = storm(Keep::Positive);
    let cubic = fit.cubic().unwrap().clone();
    let dry: Vec<Blend> = cubic
        .mesh
        .triangle_ids()
        .map(|t| cubic.blend(t))
        .filter(|blend| (0..3).all(|c| blend.corner(c) == 0.0))
        .collect();
    assert!(dry.len() > 20);
    assert!(
        dry.iter()
            .all(|blend| blend.value(glam::DVec3::new(0.2, 0.3, 0.5)) == 0.0 && blend.pull == Pull::by_weight(1.0))
    );
}

#[test]
fn every_weight_and_lift_is_needed_and_nearly_least() {
    let cubics = [0.0, 0.02, 0.5].map(|drizzle| shower(Keep::Positive, drizzle).cubic().unwrap().clone());
    let blends = cubics.iter().flat_map(|cubic| cubic.mesh.triangle_ids().map(|t| cubic.blend(t)));
    let (mut weights, mut lifts) = (0, 0);
    for (mut blend, corner) in blends.flat_map(|blend| [0, 1, 2].map(|corner| (blend.clone(), corner))) {
        let (weight, lift) = (blend.pull.weights[corner], blend.pull.lifts[corner]);
        // Positivity starts from the weight that calms the blend.
        let start = interpolant::calming_pull(&Blend { pull: Pull::by_weight(1.0), ..blend.clone() }).weights[corner];
        assert!(weight == start || weight <= pull::WEIGHT_CAP);
        if weight > start || lift > 0.0 {
            (weights, lifts) = (weights + usize::from(weight > start), lifts + usize::from(lift > 0.0));
            (blend.pull.weights[corner], blend.pull.lifts[corner]) = (start + 0.9 * (weight - start), 0.9 * lift);
            let outcome = crate::core::verdict::search::search(&blend.numerator(corner), |b| b, 0.0, 2000);
            assert!(matches!(outcome, crate::core::verdict::search::Outcome::Violated { .. }), "{blend:?}");
        }
    }
    assert!(weights > 0 && lifts > 0, "{weights} weights, {lifts} lifts");
}

#[test]
fn unmended_verdicts_agree_with_the_surface() {
    let surface = storm(Keep::None).surface;
    let report = surface.check(Property::Positive);
    assert!(report.count(Verdict::Violated) > 20 && report.count(Verdict::Undecided) == 0, "{report}");
    assert!(report.witnesses().iter().all(|w| surface.value(w.x, w.y).unwrap() < 0.0));
    let proven = TriangleId::all(surface.triangle_count()).filter(|&t| report.verdicts()[t.index()] == Verdict::Proven);
    assert!(proven.into_iter().all(|t| surface.lowest_on(t) >= 0.0));
}

#[test]
fn a_slight_weight_keeps_a_bowl_convex_and_a_heavy_one_does_not() {
    let verdict = |height: fn(f64, f64) -> f64, weight: f64| {
        let options = FitOptions { weight, ..options(Scheme::RationalCubic, Keep::None) };
        fitted(&sample(&lattice(6), height), &options).surface.check(Property::Convex).verdict()
    };
    assert_eq!(verdict(|x, y| x * x + y * y, 1.0), Verdict::Proven);
    assert_eq!(verdict(|x, y| x * x + y * y, 1.001), Verdict::Proven);
    assert_eq!(verdict(|x, y| x * x + y * y, 50.0), Verdict::Violated);
}

#[test]
fn weights_calm_the_slivers_beside_twins() {
    for apart in [1e-3, 1e-5, 1e-7] {
        let mut points = scattered(40, 2);
        let twin = points[7] + glam::DVec2::new(apart, 0.3 * apart);
        points.push(twin);
        let sites = sample(&points, |x, y| waves(x, y) + if x == twin.x { 0.2 } else { 0.0 });
        let fit = fitted(&sites, &options(Scheme::RationalCubic, Keep::None));
        assert_interpolates(&fit.surface, &sites);
        let cubic = fit.cubic().unwrap();
        let blends = cubic.mesh.triangle_ids().map(|triangle| cubic.blend(triangle));
        let calmed: Vec<Blend> = blends.filter(|blend| blend.pull != Pull::by_weight(1.0)).collect();
        assert!((1..=2).contains(&calmed.len()), "{} triangles, {apart} apart", calmed.len());
        for blend in calmed {
            let relief = blend.lowered(blend.corner(0));
            let reach = relief.boundary.iter().map(|ordinate| ordinate.abs()).fold(0.0, f64::max);
            // What is left of the swing is in a narrow strip, so the samples crowd towards each edge.
            for corner in 0..3 {
                for halvings in 1..40 {
                    let u = 0.5f64.powi(halvings);
                    let mut at = glam::DVec3::splat((1.0 - u) / 2.0);
                    at[corner] = u;
                    assert!(relief.value(at).abs() <= 1.3 * reach, "{blend:?} at {at}");
                }
            }
        }
    }
}
