//! Half levels, ω and control triangles, from the command line and the library.

mod common;

use common::Folder;
use drape::Document;

/// Five sites on the plane z = x + 2y − 10,500,000, in map coordinates.
const PLANE: &str =
    "x,y,z\n500000,5000000,0\n500009,5000000,9\n500009,5000007,23\n500000,5000007,14\n500002,5000003,8\n";

fn numbers(line: &str, separator: char) -> Vec<f64> {
    line.split(separator).map(|number| number.parse().unwrap()).collect()
}

#[test]
fn half_steps_add_rows_and_change_none() {
    let folder = Folder::with(&[]);
    let whole = folder.run("converge example:subdivision --levels 2", 0).stdout;
    let all = folder.run("converge example:subdivision --levels 2 --half-steps", 0).stdout;
    let (halves, others): (Vec<&str>, Vec<&str>) = all.lines().partition(|line| line[1..].starts_with(".5,"));
    assert_eq!(others, whole.lines().collect::<Vec<_>>());
    assert!(halves.len() == 2 && halves[0].starts_with("0.5,18,") && halves[1].starts_with("1.5,162,"));
    folder.refuses("converge example:box-spline --half-steps", &["Powell-Sabin"]);

    let rows = Document::open("example:subdivision").unwrap().convergence_with_half_steps(2).unwrap();
    assert_eq!(rows.iter().map(|row| row.level).collect::<Vec<_>>(), [0.0, 0.5, 1.0, 1.5, 2.0]);
    assert!(rows.windows(2).all(|pair| pair[1].linear_rms < pair[0].linear_rms));
}

#[test]
fn omega_is_saved_and_moves_the_vertices_but_not_the_surface() {
    let folder = Folder::with(&[]);
    folder.run("refine example:islands --triadic 1 -o usual.drape", 0);
    assert!(folder.run("refine example:islands --triadic 1 --omega 0.02 -o low.drape", 0).stderr.contains("raised at"));
    assert!(!folder.read("usual.drape").contains("omega"));
    let [usual, low] = ["usual.drape", "low.drape"].map(|name| Document::open(folder.path(name)).unwrap());
    let [first, second] = [&usual, &low].map(|document| document.surface().unwrap().grid(30, 30).unwrap());
    assert!(first.values().iter().zip(second.values()).all(|(a, b)| a.is_nan() || (a - b).abs() < 1e-11));
    assert_ne!(usual.control_triangles().unwrap(), low.control_triangles().unwrap());
    assert_eq!(usual.with_omega(0.02).unwrap().control_triangles().unwrap(), low.control_triangles().unwrap());
    let obtuse = Document::open("example:hexagon").unwrap();
    let failures = |omega: f64| obtuse.with_omega(omega).unwrap().hexagon_failures().unwrap();
    assert!(failures(0.02) > 0 && failures(0.9) == 0);

    for omega in ["0", "1", "-0.2", "NaN"] {
        folder.refuses(&format!("refine usual.drape --triadic 1 --omega {omega} -o bad.drape"), &["0.01 to 0.9"]);
    }
    folder.refuses("refine usual.drape --uniform 2 --omega 0.5 -o bad.drape", &["--triadic"]);
}

#[test]
fn omega_is_refused_where_it_would_move_fine_edits() {
    let folder = Folder::with(&[("edited.drape", include_str!("documents/1-spline.drape"))]);
    folder.refuses("refine edited.drape --triadic 0 --omega 0.5 -o bad.drape", &["edits at finer levels"]);
}

#[test]
fn control_triangles_are_written_in_the_users_coordinates() {
    let folder = Folder::with(&[("plane.csv", PLANE)]);
    folder.run("refine plane.csv --triadic 1 -o fine.drape", 0);
    let document = Document::open(folder.path("fine.drape")).unwrap();
    for (option, level) in [("--level 0", 0.0), ("--level 0.5", 0.5), ("--level 1.5", 1.5), ("", 1.0)] {
        let expected: Vec<[f64; 3]> = document.control_triangles_at(level).unwrap().concat();
        assert!(expected.iter().all(|[x, y, z]| (x + 2.0 * y - 10_500_000.0 - z).abs() < 1e-7));

        folder.run(format!("export fine.drape --control-triangles -o a.csv {option}").trim(), 0);
        let rows: Vec<Vec<f64>> = folder.read("a.csv").lines().skip(1).map(|line| numbers(line, ',')).collect();
        assert_eq!(rows.iter().map(|row| &row[..3]).collect::<Vec<_>>(), expected);

        document.export_control_triangles(folder.path("a.obj"), Some(level)).unwrap();
        let text = folder.read("a.obj");
        let points = text.lines().filter_map(|line| line.strip_prefix("v ")).map(|line| numbers(line, ' '));
        assert_eq!(points.collect::<Vec<_>>(), expected);
        assert_eq!(3 * text.lines().filter(|line| line.starts_with("f ")).count(), expected.len());
    }
    for level in ["2", "0.3", "-1", "NaN"] {
        folder.refuses(&format!("export fine.drape --control-triangles --level {level} -o a.csv"), &["0 to 1.5"]);
    }
    folder.refuses("export fine.drape --control-triangles -o a.stl", &[".obj or .csv"]);
    folder.refuses("export fine.drape --level 0 -o a.obj", &["--control-triangles"]);
    folder.refuses("export plane.csv --scheme linear --control-triangles -o a.obj", &["Powell-Sabin"]);
}
