use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::Surface;
use super::loose::LoosePieces;
use crate::core::base::geometry::Triangle;
use crate::core::base::progress::Progress;
use crate::core::bezier::{Form, Net, abscissa, indices};
use crate::core::scheme::{FitOptions, Keep, Scheme};
use crate::core::testing::*;

#[test]
fn facets_meet_the_tolerance_with_true_normals_and_no_cracks() {
    for scheme in [Scheme::PowellSabin, Scheme::RationalCubic, Scheme::Quartic, Scheme::Linear] {
        let sites = sample(&crate::document::layouts::scattered_square(12), waves);
        let surface = fitted(&sites, &FitOptions { weight: 8.0, ..options(scheme, Keep::None) }).surface;
        let mut facets = surface.flat_mesh(2e-3, &Progress::default()).unwrap();
        for (corners, shares) in facets.triangles.iter().zip(scattered(facets.triangles.len(), 1)) {
            let shares = shares.abs().extend(0.4) / (shares.abs().element_sum() + 0.4);
            let point: DVec3 = (0..3).map(|corner| facets.points[corners[corner] as usize] * shares[corner]).sum();
            assert!((surface.value(point.x, point.y).unwrap() - point.z).abs() <= 2e-3, "{scheme}");
        }
        let slope = |vertex: usize| surface.sample(facets.points[vertex].truncate()).unwrap().gradient;
        assert!(
            scheme == Scheme::Linear
                || (0..facets.points.len())
                    .all(|v| (slope(v) + facets.normals[v].truncate() / facets.normals[v].z).length() < 1e-8)
        );
        assert!(
            facets
                .border()
                .as_flattened()
                .iter()
                .all(|&v| (facets.points[v as usize].truncate().abs().max_element() - 1.0).abs() < 1e-12),
            "{scheme}"
        );
        facets.close(super::solid::Underside::Base(-2.0)).unwrap();
        assert!(facets.border().is_empty());
    }
}

/// Meshes one polynomial, and returns the largest gap on a lattice in every facet, as a share of the tolerance.
fn worst_gap(net: Net, tolerance: f64) -> f64 {
    let triangle = Triangle([DVec2::ZERO, DVec2::X, DVec2::Y]);
    let pieces = LoosePieces::welded(vec![(triangle, Form::Polynomial(net.clone()))]).unwrap();
    let facets = Surface::new(Arc::new(pieces), 1.0).flat_mesh(tolerance, &Progress::default()).unwrap();
    let mut worst: f64 = 0.0;
    for corners in &facets.triangles {
        let [a, b, c] = corners.map(|corner| facets.points[corner as usize]);
        for at in indices(12).map(abscissa) {
            let point = a * at.x + b * at.y + c * at.z;
            worst = worst.max((net.value(triangle.barycentric(point.truncate())) - point.z).abs());
        }
    }
    worst / tolerance
}

#[test]
fn the_tolerance_is_a_bound_on_polynomials_of_any_degree() {
    let mut random = fastrand::Rng::with_seed(5);
    for degree in [3, 4, 5, 7, 10] {
        for tolerance in [0.1, 0.02, 0.004] {
            let gap = worst_gap(Net::from_fn(degree, |_| random.f64()), tolerance);
            assert!(gap <= 1.0, "degree {degree} within {tolerance}: {gap}");
        }
    }
}

#[test]
fn a_narrow_bump_does_not_slip_between_samples() {
    // One Bernstein polynomial of high degree is a bump that peaks at its own abscissa.
    for peak in [[10, 10, 1], [1, 14, 6], [17, 2, 2], [3, 18, 0]] {
        let bump = Net::from_fn(21, |at| f64::from(at == peak));
        let tolerance = 0.7 * bump.value(abscissa(peak));
        let gap = worst_gap(bump, tolerance);
        assert!(gap <= 1.0, "{peak:?}: {gap}");
    }
}

#[test]
fn vertices_stay_apart_in_single_precision() {
    for (scheme, seed) in [Scheme::RationalCubic, Scheme::Quartic].into_iter().flat_map(|own| [(own, 1), (own, 2)]) {
        let sites = sample(&scattered(40, seed), |x, y| (5.0 * waves(x, y)).max(0.0));
        let surface = fitted(&sites, &FitOptions { weight: 50.0, ..options(scheme, Keep::None) }).surface;
        let points = surface.flat_mesh(0.01, &Progress::default()).unwrap().points;
        let distinct: std::collections::HashSet<_> =
            points.iter().map(|point| point.truncate().as_vec2().to_array().map(f32::to_bits)).collect();
        assert_eq!(distinct.len(), points.len(), "{scheme}");
    }
}

#[test]
fn a_bowls_contour_is_one_circle_and_too_fine_a_mesh_is_refused() {
    let surface = fitted(&sample(&lattice(5), |x, y| x * x + y * y), &FitOptions::default()).surface;
    let contour = surface.flat_mesh(1e-4, &Progress::default()).unwrap().contour(0.36);
    assert!(
        contour.len() == 1
            && contour[0].first() == contour[0].last()
            && contour[0].iter().all(|point| (point.length() - 0.6).abs() < 1e-3)
    );
    assert!(surface.flat_mesh(1e-12, &Progress::default()).unwrap_err().to_string().contains("over the limit"));
}

#[test]
fn a_grid_says_where_its_nodes_lie() {
    let corners = [DVec2::new(10.0, 20.0), DVec2::new(14.0, 20.0), DVec2::new(10.0, 26.0)];
    let surface = fitted(&sample(&corners, |x, y| x + 2.0 * y), &options(Scheme::Linear, Keep::None)).surface;
    let grid = surface.grid(5, 3).unwrap();
    assert_eq!(grid.step(), [1.0, 3.0]);
    assert_eq!([0, 1, 4, 5].map(|column| grid.x(column)), [10.0, 11.0, 14.0, 15.0]);
    assert_eq!([0, 1, 2].map(|row| grid.y(row)), [20.0, 23.0, 26.0]);
    assert!(grid.x(usize::MAX) > 1e9);
    assert!((grid.value(1, 1).unwrap() - 57.0).abs() < 1e-12);
    assert_eq!(grid.value(4, 2), None, "outside the domain");
    assert_eq!([grid.value(5, 0), grid.value(0, 3), grid.value(usize::MAX, usize::MAX)], [None; 3]);
    assert_eq!(format!("{surface:?}"), "Surface { triangles: 1, x: 10.0..=14.0, y: 20.0..=26.0, .. }");
}

#[test]
fn grids_agree_with_points_and_stream_in_order() {
    let flat_topped = |x: f64, y: f64| waves(x, y).clamp(0.0, 0.3);
    for (points, keep) in
        [(scattered(300, 1), Keep::None), (scattered(300, 2), Keep::Positive), (lattice(11), Keep::None)]
    {
        let surface = fitted(&sample(&points, flat_topped), &options(Scheme::PowellSabin, keep)).surface;
        let grid = surface.grid(101, 401).unwrap();
        for row in 0..401 {
            for column in 0..101 {
                let (gridded, alone) = (grid.value(column, row), surface.value(grid.x(column), grid.y(row)));
                assert_eq!(gridded.is_some(), alone.is_some(), "{column} {row}");
                let (Some(gridded), Some(alone)) = (gridded, alone) else { continue };
                assert!((gridded - alone).abs() < 1e-12, "{column} {row}: {gridded} against {alone}");
                assert!(keep == Keep::None || gridded >= 0.0, "{column} {row}: {gridded}");
            }
        }

        let mut streamed: Vec<u64> = Vec::new();
        let collect = |values: &[f64]| {
            streamed.extend(values.iter().map(|z| z.to_bits()));
            Ok(())
        };
        let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        one_thread.install(|| surface.stream_grid(grid.nodes, collect)).unwrap();
        assert!(streamed.into_iter().eq(grid.values().iter().map(|z| z.to_bits())));
        assert!(surface.stream_grid(grid.nodes, |_| Err(std::io::Error::other("full"))).is_err());
    }
}

#[test]
fn a_level_surface_grids_exactly_level() {
    let surface = fitted(&sample(&lattice(7), |_, _| 0.7), &FitOptions::default()).surface;
    assert!(surface.grid(97, 61).unwrap().values().iter().all(|&z| z == 0.7));
}

#[test]
fn grids_agree_with_points_where_hairlines_were_dropped() {
    let mut random = fastrand::Rng::with_seed(4);
    let shaken: Vec<_> = lattice(11).into_iter().map(|point| point + 1e-7 * random.f64()).collect();
    let surface = fitted(&sample(&shaken, waves), &FitOptions::default()).surface;
    assert!(surface.mesh().frame.reach > surface.mesh().frame.tolerance);
    let grid = surface.grid(101, 101).unwrap();
    for row in 0..101 {
        for column in 0..101 {
            let (gridded, alone) = (grid.value(column, row), surface.value(grid.x(column), grid.y(row)));
            assert_eq!(gridded.is_some(), alone.is_some(), "{column} {row}");
            let difference = gridded.unwrap_or(0.0) - alone.unwrap_or(0.0);
            assert!(difference.abs() < 1e-12, "{column} {row}: {difference}");
        }
    }
}
