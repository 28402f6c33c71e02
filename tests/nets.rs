//! The lab's commands.

mod common;

use common::Folder;

const STUBBORN: &str = "Group 1 red\n3 2\n0 0 2\n0.5 0 0\n1 0 0\n0 0.5 -1\n0.5 0.5 0\n0 1 2\n";

#[test]
fn only_the_convex_split_mends_the_stubborn_net() {
    let folder = Folder::with(&[("q.bv", STUBBORN)]);
    folder.run("check q.bv --property convex", 0);
    for (how, patches, status) in [
        ("--uniform 3", 9, 1),
        ("--elevate 4", 1, 1),
        ("--fan 2", 5, 1),
        ("--split-at 0.2,0.3", 3, 1),
        ("--convex-split", 2, 0),
    ] {
        folder.run(&format!("refine q.bv {how} -o out.bv"), 0);
        assert_eq!(folder.read("out.bv").lines().filter(|line| line.split(' ').count() == 2).count(), patches, "{how}");
        folder.run("check out.bv --property net-convex", status);
        folder.run("check out.bv --property convex", 0);
    }
    assert!(folder.run("converge q.bv", 0).stderr.contains("No U or E"));
}

#[test]
fn a_ridge_along_part_of_an_edge_is_found_and_a_step_is_never_proven() {
    let roof =
        |z: f64| format!("3 1\n0 0 1\n0 2 1\n-1 1 0\n3 1\n0 0 {z}\n1 1 0\n0 1 {z}\n3 1\n0 1 {z}\n1 1 0\n0 2 {z}\n");
    let folder = Folder::with(&[("roof.bv", &roof(1.0)), ("step.bv", &roof(2.0))]);
    assert!(folder.run("check roof.bv --property convex", 1).stdout.contains("violated in 3 of 3"));
    folder.run("check roof.bv --property concave", 0);
    folder.run("check step.bv --property convex", 3);
}

#[test]
fn patches_that_are_no_height_field_are_refused() {
    let folder = Folder::with(&[
        ("bent.bv", &STUBBORN.replace("0.5 0.5 0", "0.7 0.7 0")),
        ("quad.bv", "4 1\n"),
        ("short.bv", "3 1\n0 0 0\n1 0\n"),
        ("twice.bv", &STUBBORN.repeat(2)),
    ]);
    folder.refuses("check bent.bv --property convex", &["bent.bv", "line 7", "parametric"]);
    folder.refuses("check quad.bv --property convex", &["line 1", "kind 4"]);
    folder.refuses("check short.bv --property convex", &["line 3", "ends"]);
    folder.refuses("check twice.bv --property convex", &["overlap"]);
}

#[test]
fn simplices_of_any_dimension_are_made_refined_checked_and_evaluated() {
    let folder = Folder::with(&[]);
    assert!(
        folder.run("net --dimension 4 --degree 3 --formula x1^2+(x2+x3)^2+x4 -o a.drape", 0).stderr.contains("sample")
    );
    folder.run("refine a.drape --uniform 2 -o b.drape", 0);
    assert_eq!(
        folder.run("check b.drape --property net-convex", 0).stdout,
        "Net convex: proven in 16 of 16 simplices\n"
    );
    folder.run("check a.drape --property monotone --direction 0,0,0,1", 0);
    assert!(folder.run("check a.drape --property concave --json", 1).stdout.contains("\"point\""));
    folder.refuses("eval a.drape --grid 3x3", &["--point"]);
    folder.run("net --dimension 1 --degree 4 --ordinates 1,0,1,0,1 -o c.drape", 0);
    assert_eq!(folder.run("eval c.drape --point 0.5", 0).stdout, "x1,z,dzdx1\n0.5,0.5,0\n");
    folder.refuses("net --dimension 9 --degree 50 --formula x1 -o d.drape", &["over the limit"]);
    folder.refuses("refine c.drape --elevate 99 -o d.drape", &["limit of 60"]);
}

#[test]
fn box_splines_keep_convexity_and_monotonicity_has_a_direction() {
    let folder = Folder::with(&[]);
    folder.run("box --formula x^2+y^2+3*x --multiplicities 2,1,2 --factor 3 -o a.drape", 0);
    folder.run("refine a.drape --uniform 2 -o b.drape", 0);
    folder.run("check b.drape --property net-convex", 0);
    folder.run("check b.drape --property monotone", 0);
    folder.run("check b.drape --property monotone --direction -1,0", 1);
    folder.refuses("box --formula x --multiplicities 2,0,2 -o a.drape", &["multiplicity"]);
}

#[test]
fn a_box_spline_itself_is_convex_where_its_refined_net_is_not() {
    let folder = Folder::with(&[]);
    folder.run("box --formula x^2+y^2+x*y -o net.drape", 0);
    folder.run("check net.drape --property convex", 1);
    folder.run("box --formula x^2+y^2+x*y --limit -o spline.drape", 0);
    assert!(folder.run("check spline.drape --property convex", 0).stdout.contains("all 32 triangles"));
    folder.run("export spline.drape -o spline.bv", 0);
    folder.run("check spline.bv --property convex", 0);

    let table = folder.run("converge spline.drape --levels 4", 0).stdout;
    assert_eq!(table, folder.run("converge net.drape --levels 4", 0).stdout);
    let distances: Vec<f64> =
        table.lines().skip(1).map(|row| row.split(',').nth(2).unwrap().parse().unwrap()).collect();
    assert!(distances.len() == 4 && (distances[0] / distances[3] - 16.0).abs() < 1e-9, "{table}");

    folder.refuses("box --formula x --limit --multiplicities 6,2,6 -o a.drape", &["too small", "12x8"]);
    folder.refuses("box --formula x --limit --multiplicities 2,7,2 -o a.drape", &["multiplicity"]);
    folder.refuses("box --formula x --limit --factor 0 -o a.drape", &["factor"]);
}

#[test]
fn the_library_makes_a_box_spline() {
    let mut rows = vec![vec![0.0; 5]; 5];
    rows[2][2] = 2.0;
    let document = drape::Document::box_spline(&rows, [2, 2, 2]).unwrap();
    assert!((document.surface().unwrap().value(0.0, 0.0).unwrap() - 1.0).abs() < 1e-15);
    assert!((document.refined_net_distances().unwrap()[0] - 1.0).abs() < 1e-15);
    assert!(drape::Document::box_spline(&[], [2, 2, 2]).is_err());
}
