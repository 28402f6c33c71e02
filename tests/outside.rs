//! Grids over any extent, and values beyond the domain.

mod common;

use common::Folder;
use drape::{Document, DomainOptions, FitOptions, Keep, Outside, Site, Surface};

fn plane(x: f64, y: f64) -> f64 {
    1.0 + x + 2.0 * y
}

/// The plane over the square from 0 to 4, moved by an offset, with a square hole.
fn holed_square(offset: f64, options: &FitOptions) -> Surface {
    let ring = |low: f64, high: f64| [[low, low], [high, low], [high, high], [low, high]];
    let rings = [ring(0.0, 4.0), ring(1.0, 3.0)];
    let sites: Vec<Site> =
        rings.concat().iter().map(|&[x, y]| Site::new(x + offset, y + offset, plane(x, y))).collect();
    let mut domain = DomainOptions::default();
    domain.boundary = rings.map(|ring| ring.map(|corner| corner.map(|at| at + offset)).to_vec()).to_vec();
    Document::fit(&sites, &domain, options).unwrap().surface().unwrap().clone()
}

#[test]
fn heights_are_carried_out_from_the_nearest_point_and_into_holes() {
    for offset in [0.0, 5e6] {
        let surface = holed_square(offset, &FitOptions::default());
        let points = [[6.0, 2.0], [-3.0, 7.0], [1.25, 2.0], [0.5, 0.5]];
        let nearest = [[4.0, 2.0], [0.0, 4.0], [1.0, 2.0], [0.5, 0.5]];
        let moved = points.map(|point| point.map(|at| at + offset));
        for (outside, expected) in [(Outside::Tangent, points), (Outside::Nearest, nearest)] {
            for (z, [x, y]) in surface.values_beyond(&moved, outside).into_iter().zip(expected) {
                assert!((z.unwrap() - plane(x, y)).abs() < 1e-9);
            }
        }
        assert_eq!(surface.values_beyond(&moved, Outside::Nan), surface.values(&moved));
        assert_eq!(surface.values_beyond(&[[f64::NAN, 0.0], [1e300, 0.0]], Outside::Nearest), [None, None]);
    }
}

#[test]
fn a_grid_over_any_extent_equals_its_points_and_keeps_the_bounds() {
    let mut options = FitOptions::default();
    (options.keep, options.max) = (Keep::Positive, Some(14.0));
    let surface = holed_square(0.0, &options);
    for extent in [[-9.0, 9.0, -7.0, 8.0], [0.2, 0.2001, 3.1, 3.5], [2.1, 30.0, -4.0, 0.7], [50.0, 60.0, 50.0, 60.0]] {
        for outside in [Outside::Nan, Outside::Nearest, Outside::Tangent] {
            let grid = surface.grid_over(extent, [23, 131], outside).unwrap();
            let nodes: Vec<[f64; 2]> = (0..23 * 131).map(|node| [grid.x(node % 23), grid.y(node / 23)]).collect();
            for (&z, at_point) in grid.values().iter().zip(surface.values_beyond(&nodes, outside)) {
                assert!(
                    at_point.map_or(z.is_nan(), |expected| (z - expected).abs() < 1e-9 && (0.0..=14.0).contains(&z))
                );
            }
        }
    }
}

#[test]
fn the_commands_say_what_is_extrapolated() {
    let folder = Folder::with(&[("a.csv", "0,0,1\n4,0,5\n4,4,13\n0,4,9\n")]);
    let answer = folder.run("eval a.csv --point 6,2 --outside nearest", 0);
    assert!(answer.stderr.contains("verdicts do not"));
    let numbers: Vec<f64> =
        answer.stdout.lines().nth(1).unwrap().split(',').map(|word| word.parse().unwrap()).collect();
    assert!(numbers.iter().zip([6.0, 2.0, 9.0, 0.0, 2.0]).all(|(found, expected)| (found - expected).abs() < 1e-9));
    assert!(folder.run("eval a.csv --extent 7,9,0,4 --cell 1", 0).stderr.contains("wholly beyond"));
    folder.refuses("eval a.csv --extent 0,0,4,4 --cell 1", &["X0 < X1"]);
    folder.refuses("eval a.csv --extent 0,4 --cell 1", &["four numbers"]);
}

#[test]
fn single_precision_keeps_relief_far_above_zero_or_refuses() {
    let high = "0,0,6371000.01\n1,0,6371000.02\n0,1,6371000.15\n";
    let huge = "0,0,1e39\n1,0,-2e39\n0,1,3e39\n";
    let sliver = "1e6,0,1\n1000000.001,0,2\n1e6,1e6,3\n";
    let folder = Folder::with(&[("high.csv", high), ("huge.csv", huge), ("sliver.csv", sliver)]);
    assert!(folder.run("export high.csv -o a.stl", 0).stderr.contains("was subtracted from z"));
    let bytes = std::fs::read(folder.path("a.stl")).unwrap();
    // A facet has 50 bytes: a normal, and then x, y and z of each corner.
    let z_of = |facet: &[u8]| [20, 32, 44].map(|at| f32::from_le_bytes(facet[at..at + 4].try_into().unwrap()));
    let mut heights: Vec<f32> = bytes[84..].chunks(50).flat_map(z_of).collect();
    heights.sort_by(f32::total_cmp);
    assert!((heights[heights.len() - 1] - heights[0] - 0.14).abs() < 1e-6);
    for format in ["stl", "glb"] {
        folder.refuses(&format!("export huge.csv -o b.{format}"), &["single precision", ".ply"]);
        folder.refuses(&format!("export sliver.csv --scheme linear -o b.{format}"), &["single precision", "this x"]);
    }
    folder.run("export huge.csv -o b.ply", 0);
}

#[test]
fn an_ascii_grid_of_whole_numbers_has_a_decimal_point() {
    let folder = Folder::with(&[("a.csv", "0,0,5e9\n1,0,5e9\n1,1,5e9\n0,1,5e9\n")]);
    folder.run("eval a.csv --grid 2x2 -o a.asc", 0);
    assert!(folder.read("a.asc").ends_with("5000000000.0 5000000000\n5000000000 5000000000\n"));
}
