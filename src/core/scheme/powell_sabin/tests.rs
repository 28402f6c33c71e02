use std::sync::Arc;

use glam::{DVec2, DVec3};
use proptest::prelude::*;

use super::split::ps_points;
use super::*;
use crate::core::base::geometry::Triangle;
use crate::core::mesh::VertexId;
use crate::core::scheme::FitOptions;
use crate::core::surface::{Patches, Surface};
use crate::core::testing::*;
use crate::document::layouts::hexagon;

fn levels(points: &[DVec2], steps: &[Step]) -> Vec<Arc<Spline>> {
    levels_with(points, steps, Omega::default())
}

fn levels_with(points: &[DVec2], steps: &[Step], omega: Omega) -> Vec<Arc<Spline>> {
    let mut levels = vec![fitted(&sample(points, waves), &FitOptions::default()).spline().unwrap().clone()];
    for &step in steps {
        let coarse = &levels[levels.len() - 1];
        levels.push(Arc::new(coarse.refined(Refinement::new(coarse, step, omega).unwrap().into())));
    }
    levels
}

fn assert_unchanged_and_valid(levels: &[Arc<Spline>]) {
    let first = Surface::new(levels[0].clone(), 1.0);
    for spline in levels {
        let surface = Surface::new(spline.clone(), 1.0);
        assert_matches(&surface, |x, y| first.value(x, y).unwrap(), 1e-10);
        assert_smooth(&surface);
        for vertex in spline.mesh.vertex_ids() {
            let triangle = spline.ps_triangle(vertex);
            for point in ps_points(&spline.mesh, vertex, |triangle| spline.split(triangle)) {
                assert!(
                    triangle.nearest(point).1 <= 1e-9 * triangle.longest_edge() + 1e-15,
                    "{point} is outside {triangle:?}"
                );
            }
        }
    }
}

#[test]
fn triadic_steps_keep_the_surface_and_ps_triangles_hold_their_points() {
    for (name, points) in awkward_layouts() {
        println!("{name}");
        let levels = levels(&points, &[Step::Triadic; 2]);
        assert_eq!(levels[2].mesh.triangles.len(), 81 * levels[0].mesh.triangles.len());
        assert_unchanged_and_valid(&levels);
    }
}

#[test]
fn dyadic_steps_work_on_regular_meshes_and_are_refused_on_others() {
    for points in [hexagon(2), lattice(4)] {
        assert_unchanged_and_valid(&levels(&points, &[Step::Dyadic, Step::Dyadic, Step::Triadic]));
    }
    let refusal = Refinement::new(&levels(&scattered(60, 1), &[])[0], Step::Dyadic, Omega::default()).err().unwrap();
    assert!(!refusal.triangles().is_empty() && refusal.to_string().contains("triadic"));
}

#[test]
fn an_equilateral_mesh_stays_equilateral() {
    let fine = levels(&hexagon(1), &[Step::Triadic; 2]).pop().unwrap();
    assert!(
        fine.mesh
            .edges()
            .all(|(triangle, edge)| (fine.mesh.triangle(triangle).edge(edge).length() - 1.0 / 9.0).abs() < 1e-12)
    );
}

#[test]
fn the_basis_is_non_negative_and_sums_to_one_at_every_level() {
    for spline in levels(&scattered(7, 3), &[Step::Triadic; 2]) {
        for (triangle, at) in
            spline.mesh.triangle_ids().step_by(5).flat_map(|t| crate::core::bezier::indices(3).map(move |at| (t, at)))
        {
            let functions = spline
                .mesh
                .corners(triangle)
                .into_iter()
                .flat_map(|vertex| [0, 1, 2].map(|corner| spline.basis(vertex, corner)));
            let values: Vec<f64> =
                functions.map(|basis| basis.patch(triangle).value(crate::core::bezier::abscissa(at))).collect();
            assert!(
                values.iter().all(|&value| value >= -1e-10) && (values.iter().sum::<f64>() - 1.0).abs() < 1e-10,
                "{values:?}"
            );
        }
    }
}

#[test]
fn new_control_points_are_convex_combinations_of_old_ones() {
    let levels = levels(&scattered(15, 2), &[Step::Triadic]);
    let (old, fine) = (&levels[0], &levels[1]);
    let assert_combines = |point: DVec3, controls: [DVec3; 3]| {
        let weights = Triangle(controls.map(|control| control.truncate())).barycentric(point.truncate());
        assert!(
            weights.min_element() > -1e-9
                && (weights.dot(controls.map(|control| control.z).into()) - point.z).abs() < 1e-9
        );
    };
    for triangle in old.mesh.triangle_ids() {
        let half = old.half_step_control_at_centre(triangle);
        half.into_iter()
            .zip(old.mesh.corners(triangle))
            .for_each(|(point, vertex)| assert_combines(point, old.control_triangle(vertex)));
        let centre = VertexId::new(fine.mesh.points.len() - old.mesh.triangles.len() + triangle.index());
        fine.control_triangle(centre).into_iter().for_each(|point| assert_combines(point, half));
    }
    for vertex in old.mesh.vertex_ids() {
        fine.control_triangle(vertex)
            .into_iter()
            .for_each(|point| assert_combines(point, old.half_step_control_at_vertex(vertex, Omega::default())));
    }
}

#[test]
fn distances_fall_at_second_order() {
    let closeness: Vec<_> = levels(&hexagon(1), &[Step::Triadic; 3]).iter().map(|spline| spline.closeness()).collect();
    let (coarse, fine) = (closeness[2], closeness[3]);
    assert!((8.0..10.0).contains(&(coarse.linear_rms / fine.linear_rms)), "{closeness:?}");
    assert!((7.0..11.0).contains(&(coarse.control_distance / fine.control_distance)), "{closeness:?}");
    assert!((coarse.control_size / fine.control_size - 3.0).abs() < 0.01);

    // Over an equilateral triangle of side 1, a flat triangle lies R² − |x|² above |x|², with R² = ⅓.
    let bowl = fitted(&sample(&hexagon(1), |x, y| x * x + y * y), &FitOptions::default())
        .spline()
        .unwrap()
        .clone()
        .closeness();
    assert!(
        (bowl.linear_distance - 1.0 / 3.0).abs() < 1e-9 && (bowl.linear_rms - (1.0f64 / 15.0).sqrt()).abs() < 1e-9,
        "{bowl:?}"
    );
}

#[test]
fn any_omega_keeps_the_surface_and_a_higher_one_fails_at_fewer_corners() {
    let mut failing = Vec::new();
    for omega in [0.01, 1.0 / 6.0, 0.6, 0.9].map(Omega) {
        let levels = levels_with(&scattered(20, 1), &[Step::Triadic; 2], omega);
        assert_unchanged_and_valid(&levels);

        // Z is outside a hexagon when it is to the right of a side.
        let coarse = &levels[0];
        let mut outside = 0;
        for triangle in coarse.mesh.triangle_ids() {
            let centre = coarse.split(triangle).centre;
            for side in coarse.hexagon(triangle, omega) {
                let is_outside = side.ends[0].cross(side.ends[1]).dot(centre) <= 0.0;
                assert_eq!(is_outside, side.clearance == Clearance::Fails);
                outside += usize::from(is_outside);
            }
        }
        assert_eq!(coarse.hexagon_count(omega).failing_corners, outside);
        failing.push(outside);
    }
    assert!(failing[0] > failing[1] && failing.is_sorted_by(|a, b| a >= b) && failing[3] == 0, "{failing:?}");
}

#[test]
fn a_half_step_is_measured_against_its_own_mesh() {
    // Over |x|², the mean square distance of a flat triangle is known from its sides.
    let spline = fitted(&sample(&scattered(12, 4), |x, y| x * x + y * y), &FitOptions::default());
    let spline = spline.spline().unwrap();
    let mesh = &spline.mesh;
    let mut total_square = 0.0;
    for triangle in mesh.triangle_ids() {
        let centre = spline.centre(triangle).truncate();
        for edge in 0..3 {
            let [start, end] = [1, 2].map(|turn| mesh.triangle(triangle).0[(edge + turn) % 3]);
            let third = mesh.beyond(triangle, edge).map_or(end, |(other, _)| spline.centre(other).truncate());
            let flat = Triangle([start, third, centre]);
            let [a, b, c] = [0, 1, 2].map(|side| flat.edge(side).length_squared());
            total_square += flat.double_area() / 2.0 * (a * a + b * b + c * c + a * b + b * c + c * a) / 90.0;
        }
    }
    let half = spline.half_step_closeness(Omega::default());
    assert_eq!(half.triangles, 3 * mesh.triangles.len());
    assert!((half.linear_rms - (total_square / mesh.area()).sqrt()).abs() < 1e-9, "{half:?}");
}

#[test]
fn an_oversized_step_is_refused_with_its_size() {
    assert!(Step::Triadic.size_after(100, 6).unwrap_err().to_string().contains("53144100 triangles"));
    assert!(Step::Dyadic.size_after(1, usize::MAX).is_err());
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn any_mesh_can_be_subdivided(seed: u64, count in 3..25usize, squeeze in 0..4i32) {
        let mut points = scattered(count, seed);
        points.iter_mut().step_by(2).for_each(|p| p.y *= 0.1f64.powi(squeeze));
        assert_unchanged_and_valid(&levels(&points, &[Step::Triadic; 2]));
    }
}

#[test]
fn a_sliver_on_the_hull_joins_smoothly_and_subdivides() {
    for (decades, turn) in (2..13).flat_map(|decades| (0..4).map(move |turn| (decades, turn))) {
        println!("a sliver 1e-{decades} thick, turned by {turn}");
        let mut points = scattered(12, 5);
        points.extend([DVec2::new(-1.2, -1.3), DVec2::new(1.2, -1.3), DVec2::new(0.3, 0.1f64.powi(decades) - 1.3)]);
        points.iter_mut().for_each(|point| *point = DVec2::from_angle(1.5 * f64::from(turn)).rotate(*point));
        let levels = levels(&points, &[Step::Triadic]);
        let [coarse, fine] = [0, 1].map(|level| Surface::new(levels[level].clone(), 1.0));
        // Thinner ones reach the margin that `incentre_split` keeps, and may be creased.
        if decades < 7 {
            assert_smooth(&coarse);
        }
        for point in scattered(500, 1).into_iter().map(|point| 1.8 * point) {
            let [before, after] = [&coarse, &fine].map(|surface| surface.value(point.x, point.y).unwrap_or_default());
            assert!((before - after).abs() < 1e-10, "{before} became {after} at {point}");
        }
    }
}
