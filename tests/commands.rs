//! The `drape` program, as a user runs it.

mod common;

use common::Folder;

const RAIN: &str = "x,y,z\n0,0,12\n1,0,0\n2,0,0\n0,1,0\n1,1,0\n2,1,0\n0,2,0\n1,2,0\n2,2,0\n";
const PLANE: &str = "x,y,z\n0,0,1\n4,0,5\n0,2,-1\n";

#[test]
fn check_reports_witnesses_and_a_mended_document_is_proven() {
    let folder = Folder::with(&[("rain.csv", RAIN)]);
    let report: serde_json::Value =
        serde_json::from_str(&folder.run("check rain.csv --property positive --json", 1).stdout).unwrap();
    assert_eq!(report["verdict"], "violated");
    assert_eq!(report["violated"], report["witnesses"].as_array().unwrap().len());
    folder.run("fit rain.csv --keep positive -o rain.drape", 0);
    std::fs::remove_file(folder.path("rain.csv")).unwrap();
    assert_eq!(folder.run("check rain.drape --property positive", 0).stdout, "Positive: proven in all 8 triangles\n");
    folder.run("check rain.drape --property positive --keep none", 1);
}

#[test]
fn eval_answers_every_query_in_order() {
    let folder = Folder::with(&[("plane.csv", PLANE), ("at.csv", "Y,X\n0,2\n9,9\n,1\n1,2\n")]);
    let answer = folder.run("eval plane.csv --scheme linear --at at.csv", 0).stdout;
    assert_eq!(answer, "x,y,z,dzdx,dzdy\n2,0,3,1,-1\n9,9,NaN,NaN,NaN\n1,NaN,NaN,NaN,NaN\n2,1,2,1,-1\n");
}

#[test]
fn values_at_points_are_written_as_their_ending_says() {
    let folder = Folder::with(&[("plane.csv", PLANE), ("at.csv", "2,0\n9,9\n")]);
    let eval = "eval plane.csv --scheme linear --at at.csv -o";
    folder.run(&format!("{eval} p.npy"), 0);
    let bytes = std::fs::read(folder.path("p.npy")).unwrap();
    assert!(bytes.starts_with(b"\x93NUMPY") && String::from_utf8_lossy(&bytes[..128]).contains("'shape': (2, 5)"));
    let values: Vec<f64> = bytes[128..].as_chunks().0.iter().map(|&value| f64::from_le_bytes(value)).collect();
    assert_eq!(values[..7], [2.0, 0.0, 3.0, 1.0, -1.0, 9.0, 9.0]);
    assert!(values.len() == 10 && values[7..].iter().all(|value| value.is_nan()));
    for name in ["p", "p.out", "p.txt"] {
        folder.run(&format!("{eval} {name}"), 0);
        assert!(folder.read(name).starts_with("x,y,z,dzdx,dzdy\n2,0,3,"));
    }
    folder.refuses(&format!("{eval} p.asc"), &["p.asc", ".csv or .npy"]);
    folder.refuses("eval plane.csv --point 1,1 -o p.obj", &["p.obj", ".csv or .npy"]);
}

#[cfg(target_os = "linux")]
#[test]
fn output_to_a_stream_is_added_to_its_log() {
    let folder = Folder::with(&[("plane.csv", PLANE)]);
    for (stream, descriptor) in [("/dev/stdout", 1), ("/dev/stderr", 2), ("/dev/fd/3", 3), ("/proc/self/fd/1", 1)] {
        let eval = format!("\"$0\" eval plane.csv --scheme linear --grid 2x2 -o {stream} {descriptor}>> log");
        let script = format!("echo before > log && {eval} && echo after >> log");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_drape")]).current_dir(folder.path(""));
        assert!(shell.status().unwrap().success());
        assert_eq!(folder.read("log"), "before\nx,y,z\n0,0,1\n4,0,5\n0,2,-1\n4,2,NaN\nafter\n", "{stream}");
    }
}

#[test]
fn grids_are_written_in_each_format() {
    let folder = Folder::with(&[("plane.csv", PLANE)]);
    folder.run("eval plane.csv --scheme linear --cell 2 -o grid.asc", 0);
    assert_eq!(
        folder.read("grid.asc"),
        "ncols 3\nnrows 2\nxllcenter 0\nyllcenter 0\ncellsize 2\nNODATA_value -9999\n-1 -9999 -9999\n1 3 5\n"
    );
    assert_eq!(
        folder.run("eval plane.csv --scheme linear --grid 2x2", 0).stdout,
        "x,y,z\n0,0,1\n4,0,5\n0,2,-1\n4,2,NaN\n"
    );
    folder.run("eval plane.csv --scheme linear --grid 3x2 -o grid.npy", 0);
    let bytes = std::fs::read(folder.path("grid.npy")).unwrap();
    assert!(String::from_utf8_lossy(&bytes[..128]).contains("'shape': (2, 3)"));
    assert_eq!((bytes.len(), &bytes[136..144]), (128 + 48, &3f64.to_le_bytes()[..]));
}

#[test]
fn bad_input_names_file_line_and_cause() {
    let folder = Folder::with(&[
        ("two.csv", "0,0,1\n1,0,1\n"),
        ("twice.csv", "0,0,1\n1,0,1\n0,1,1\n0,0,2\n"),
        ("plane.csv", PLANE),
    ]);
    folder.refuses("fit two.csv -o a.drape", &["two.csv", "at least three", "line 2"]);
    folder.refuses("fit twice.csv -o a.drape", &["twice.csv", "line 1, line 4", "--duplicates"]);
    folder.refuses("fit absent.csv -o a.drape", &["absent.csv", "cannot be read"]);
    folder.refuses("fit plane.csv --keep positive -o a.drape", &["plane.csv", "negative", "line 4"]);
    folder.refuses("fit plane.csv --gamma 2 -o a.drape", &["gamma"]);
    folder.refuses("fit plane.csv -o plane.csv", &[".drape"]);
    folder.refuses("eval plane.csv --grid 900000x900000 -o a.npy", &["over the limit"]);
    assert!(!folder.path("a.drape").exists());
}

#[test]
fn every_listed_example_can_be_saved() {
    let folder = Folder::with(&[]);
    let listing = folder.run("examples", 0).stdout;
    assert!(listing.lines().count() >= 2);
    for line in listing.lines() {
        folder.run(&format!("fit {} -o example.drape", line.split(' ').next().unwrap()), 0);
    }
}

#[test]
fn a_closed_pipe_is_no_fault() {
    let folder = Folder::with(&[("rain.csv", RAIN)]);
    let mut child =
        folder.command("eval rain.csv --grid 500x500").stdout(std::process::Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    assert!(child.wait().unwrap().success());
}

#[cfg(all(feature = "gui", target_os = "linux"))]
#[test]
fn without_a_display_the_window_points_to_a_command_that_works() {
    let folder = Folder::with(&[]);
    folder.refuses("", &["no display", "drape render"]);
    folder.run("render example:islands --size 200x120 -o picture.png", 0);
    assert!(std::fs::read(folder.path("picture.png")).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let row = |k: u32| (f64::from(k) * 0.754_877_666 % 1.0, f64::from(k) * 0.569_840_29 % 1.0);
    let table = |count: u32, height: fn(f64, f64) -> f64| {
        (1..count).map(row).map(|(x, y)| format!("{x},{y},{}\n", height(x, y))).collect::<String>()
    };
    let folder = Folder::with(&[
        ("rain.csv", &table(5_000, |x, y| (9.0 * x * y).sin().max(0.0))),
        ("bowl.csv", &table(400, |x, y| (x + y * y).exp())),
    ]);
    for command in [
        "eval rain.csv --scheme rational-cubic --keep positive --grid 90x90",
        "check rain.csv --property convex --json",
        "eval bowl.csv --keep convex --grid 40x40",
    ] {
        let [one, five] = ["1", "5"]
            .map(|threads| folder.command(command).env("RAYON_NUM_THREADS", threads).output().unwrap().stdout);
        assert!(one == five && one.len() > 10_000, "{command}");
    }
}

#[test]
fn there_are_a_version_and_completions() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.run("--version", 0).stdout.trim(), concat!("drape ", env!("CARGO_PKG_VERSION")));
    assert!(folder.run("completions bash", 0).stdout.contains("--convex-split"));
}
