//! How a box spline's refined nets close in on the spline itself.

use rayon::prelude::*;

use super::net_study::{MOST_PARTS, MOST_WORK, NetLevel};
use super::net_surface;
use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::base::rounding::{ROUNDING, largest_size};
use crate::core::bezier::box_spline::BoxNet;
use crate::core::bezier::lattice::binomial;
use crate::core::surface::Surface;
use crate::document::box_spline::BoxSpline;

/// Roughly what finding the triangle under a point costs, in multiplications.
const WORK_PER_LOOK_UP: f64 = 500.0;

/// A stage for each factor from 1, as far as is quick. Only points over the spline's domain count to a distance.
pub(crate) fn box_study(spline: &BoxSpline, progress: &Progress) -> Result<Vec<NetLevel>> {
    let control = spline.control_net()?;
    let scale = largest_size(&control.heights);
    let surface = net_surface::of_box_spline(&control, spline.multiplicities, scale)?;
    let mut stages = Vec::new();
    for factor in 1..=MOST_PARTS {
        if factor > 1 && !is_quick_to_measure(spline, &control, factor) {
            break;
        }
        progress.stage("Measuring convergence", factor as f32 / MOST_PARTS as f32)?;
        let net = control.refined(spline.multiplicities, factor)?;
        let is_convex = net.ridges(ROUNDING * scale).next().is_none();
        stages.push(NetLevel { level: factor, distance: distance(&net, &surface), is_convex });
    }
    Ok(stages)
}

fn is_quick_to_measure(spline: &BoxSpline, control: &BoxNet, factor: usize) -> bool {
    // Each step of de Casteljau's algorithm takes three multiplications.
    let work_per_point = WORK_PER_LOOK_UP + 3.0 * binomial(spline.degree() + 2, 3);
    control.can_be_refined(factor) && control.points_after(factor) * work_per_point <= MOST_WORK
}

fn distance(net: &BoxNet, surface: &Surface) -> f64 {
    let points: Vec<_> = net.points().map(|at| net.point(at)).filter(|point| !point.z.is_nan()).collect();
    let gaps = points.par_iter().filter_map(|point| Some((surface.value(point.x, point.y)? - point.z).abs()));
    gaps.reduce(|| 0.0, f64::max)
}

#[cfg(test)]
mod tests {
    use glam::DVec2;

    use super::*;
    use crate::core::surface::Patches;
    use crate::core::surface::box_pieces::BoxPieces;
    use crate::core::testing::{assert_matches, assert_smooth};
    use crate::core::verdict::{Property, Verdict};

    /// From the hat function to the highest degree, with odd and even supports.
    const MULTIPLICITIES: [[usize; 3]; 8] =
        [[1, 1, 1], [2, 1, 1], [1, 1, 4], [2, 2, 1], [2, 2, 2], [1, 6, 3], [5, 2, 4], [6, 6, 6]];

    fn spline(formula: &str, multiplicities: [usize; 3]) -> BoxSpline {
        BoxSpline { multiplicities, ..BoxSpline::sampled([13, 14], formula).unwrap() }
    }

    fn surface(spline: &BoxSpline) -> Surface {
        let control = spline.control_net().unwrap();
        net_surface::of_box_spline(&control, spline.multiplicities, largest_size(&control.heights)).unwrap()
    }

    #[test]
    fn the_box_splines_sum_to_exactly_one_for_all_multiplicities() {
        let ones = BoxSpline::sampled([12, 12], "1").unwrap().control_net().unwrap();
        for code in 0..216 {
            let multiplicities = [1 + code % 6, 1 + code / 6 % 6, 1 + code / 36];
            let surface = Surface::new(std::sync::Arc::new(BoxPieces::new(&ones, multiplicities).unwrap()), 1.0);
            for (_, net) in surface.polynomial_pieces().unwrap() {
                assert!(net.ordinates.iter().all(|&ordinate| ordinate == 1.0), "{multiplicities:?}");
            }
        }
    }

    #[test]
    fn the_quartic_has_its_known_values() {
        let mut single = BoxSpline::sampled([9, 9], "0").unwrap();
        single.lift(40, 12.0);
        let surface = surface(&single);
        for (x, y, z) in [(0.0, 0.0, 6.0), (0.25, 0.0, 1.0), (-0.25, -0.25, 1.0), (0.25, -0.25, 0.0), (0.5, 0.0, 0.0)] {
            assert!((surface.value(x, y).unwrap() - z).abs() < 1e-13);
        }
        assert_eq!(surface.check(Property::Positive).verdict(), Verdict::Proven);
    }

    #[test]
    fn planes_are_reproduced_and_quadratics_up_to_their_variance() {
        for multiplicities in MULTIPLICITIES {
            assert_matches(&surface(&spline("1 + 2*x - 3*y", multiplicities)), |x, y| 1.0 + 2.0 * x - 3.0 * y, 1e-13);
        }
        for [a, b, c] in [[2, 2, 1], [2, 2, 2], [5, 2, 4], [6, 6, 6]] {
            let bowl = spline("x^2 + y^2 + x*y", [a, b, c]);
            // Each direction v adds q(v)/12 to a quadratic form q.
            let rise = bowl.control_net().unwrap().step.powi(2) * (a + b + 3 * c) as f64 / 12.0;
            assert_matches(&surface(&bowl), |x, y| x * x + y * y + x * y + rise, 1e-13);
            assert_eq!(surface(&bowl).check(Property::Convex).verdict(), Verdict::Proven);
        }
    }

    #[test]
    fn pieces_join_as_smoothly_as_the_multiplicities_say() {
        for multiplicities in MULTIPLICITIES {
            let rough = spline("sin(40*x*y + 9*x)", multiplicities);
            let is_smooth = BoxPieces::new(&rough.control_net().unwrap(), multiplicities).unwrap();
            let derivatives = rough.degree() - multiplicities.into_iter().max().unwrap();
            assert_eq!(is_smooth.is_smooth_by_construction(), derivatives > 0);
            let mut surface = surface(&rough);
            assert_eq!(surface.has_smooth_joins(1e-12), derivatives > 0);
            for _ in 0..derivatives.min(3) {
                assert_smooth(&surface);
                surface = surface.derivative(DVec2::new(0.6, -0.8)).unwrap();
            }
        }
    }

    #[test]
    fn refined_nets_converge_at_second_order() {
        for multiplicities in [[2, 2, 1], [2, 2, 2], [3, 2, 4]] {
            let wavy = BoxSpline { multiplicities, ..BoxSpline::sampled([8, 8], "sin(2*x + y) + x*y^2").unwrap() };
            let stages = box_study(&wavy, &Progress::default()).unwrap();
            let gain = stages[7].distance / stages[15].distance;
            assert!((3.7..4.3).contains(&gain), "{multiplicities:?}: {gain}");
        }
    }

    #[test]
    fn a_convex_net_gives_a_proven_convex_spline_and_a_saddle_does_not() {
        for multiplicities in MULTIPLICITIES {
            for formula in ["abs(x - 0.1) + y^2 + abs(x - y)^3", "1000 + x - y", "exp(9*x)"] {
                let convex = surface(&spline(formula, multiplicities));
                assert_eq!(convex.check(Property::Convex).verdict(), Verdict::Proven, "{formula} {multiplicities:?}");
            }
            let saddle = surface(&spline("x^2 - y^2 / 1000", multiplicities));
            assert_eq!(saddle.check(Property::Convex).verdict(), Verdict::Violated, "{multiplicities:?}");
        }
    }
}
