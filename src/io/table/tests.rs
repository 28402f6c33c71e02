use glam::DVec2;

use super::*;
use crate::core::base::error::Result;
use crate::core::base::note::in_plain_words;

fn read_with(text: &str, columns: &Columns) -> Result<(Vec<[f64; 3]>, Vec<String>)> {
    let mut notes = Vec::new();
    let sites = Table::new(text, 3, columns)?.sites(&mut notes)?;
    Ok((sites.iter().map(|site| [site.x, site.y, site.z]).collect(), in_plain_words(&notes)))
}

fn read(text: &str) -> Result<(Vec<[f64; 3]>, Vec<String>)> {
    read_with(text, &Columns::default())
}

const CLEAN: [[f64; 3]; 3] = [[0.0, 0.0, 1.5], [2000.0, 0.0, -3.5], [0.0, 2.0, 5.0]];

#[test]
fn every_spelling_gives_the_clean_table() {
    for text in [
        "x,y,z\n0,0,1.5\n2000,0,-3.5\n0,2,5\n",
        "0 0 1.5\n  2e3\t0   -3.5\n\n0 2 5",
        "0, 0, 1.5,\n2000, 0, -3.5,\n0, 2, 5,\n",
        "0 0 1,5\n2000 0 -3,5\n0 2 5\n",
        "Survey 2011 07 02\n\nx y z\n0 0 1.5\n2000 0 -3.5\n0 2 5\n",
        "Survey of 2011, part 3\n0,0,1.5\n2000,0,-3.5\n0,2,5\n",
        "# made by hand\n# y x z\n0 0 1.5 # first\n0 2000 -3.5\n# more\n2 0 5\n",
        "id;Rain;Lat;Lon\n7;1,5;0;0\n8;−3,5;0;2.000,0\n9;5;2;0\n;;;\n",
        "sep=;\nEasting (m);Northing (m);Z [mm]\nm;m;mm\n0;0;1,5\n2 000;0;-3,5\n0;2;5\nSource: ours\n",
        "\"\",\"x\",\"y\",\"z\",\"note\"\n\"1\",0,0,\"1.5\",\"a, b\"\n\n\"2\",\"2,000.0\",0,-3.5,\"two\nlines\"\n\"3\",0,2,5,\n",
        "\"x\" \"y\" \"z\"\n\"1\" 0 0 1.5\n\"2\" 2000 0 -3.5\n\"3\" 0 2 5\n",
        "a\tb\tc\n0\t0\t1.5D0\n2000\t0\t-3.5\n0\t2\t+5.\n",
        "x (m) y (m) z (m)\n0 0 1.5\n2000 0 -3.5\n0 2 5\n",
        "name,x,y,z\na,0,0,1.5\nb,2000,0,-3.5\nc,0,2,5\nTotal,2000,2,3\n",
        "x,y,z\n0,0,1.5\nx,y,z\n2000,0,-3.5\n0,2,5\n",
    ] {
        assert_eq!(read(text).map(|read| read.0), Ok(CLEAN.to_vec()), "{text}");
    }
}

#[test]
fn missing_values_are_reported_and_never_zero() {
    let (rows, notes) = read("x\ty\tz\n0\t0\t1.5\n1\t\t1\n2000\t0\t-3.5\n5\t5\tNA\n#N/A\t1\t1\n0\t2\t5\n").unwrap();
    assert_eq!(rows, CLEAN);
    assert_eq!(notes, ["3 rows were left out for a missing value: line 3, line 5, line 6"]);
}

#[test]
fn faults_name_their_line_and_cause() {
    for (text, expected) in [
        ("x,y,z\n0,0,1\n\n1,0,abc\n0,1,2\n", "line 4: \"abc\" in column \"z\" is not a number"),
        ("0,0,l\n1,0,1\n0,1,2\n1,1,2\n", "line 1: \"l\" in column 3"),
        ("x,y,z\n0,0,1\n1,0,inf\n0,1,2\n", "line 3: \"inf\""),
        ("x,y,z\n0,0,1\nsee below\n0,1,2\n", "line 3: \"see below\""),
        ("x,y,z\n0,0,1,5\n1,0,2,5\n0,1,2,5\n", "line 2: there are 4 fields"),
        ("x\ty\tz\n0\t0\t1,234\n1\t0\t2\n0\t1\t2\n", "line 2: the mark in \"1,234\""),
        ("0;0;1,5\n1;0;2.5\n0;1;2\n", "line 2: \"2.5\" has another decimal mark"),
        ("x y z w\n0 0 1 1\n1 0 2\n0 1 2 2\n", "line 3: there are 3 fields"),
        ("x,y,z,n\n0,0,1,a\n1,0,2,\"b\n0,1,2,3\n", "line 3: a quotation mark is not closed"),
        ("x,y\n0,0\n1,0\n0,1\n", "line 2: expected numbers for x, y and z"),
        ("", "no rows of numbers"),
    ] {
        let message = read(text).unwrap_err().to_string();
        assert!(message.contains(expected), "{text}: {message}");
    }
}

#[test]
fn columns_and_the_decimal_mark_can_be_chosen() {
    let text = "a\tb\tc\td\n9\t0\t0\t1.5\n9\t2,000\t0\t-3.5\n9\t0\t2\t5\n";
    let columns = Columns {
        x: Some("B".into()),
        y: Some("3".into()),
        z: Some("d".into()),
        decimal: Some(Decimal::Point),
        ..Columns::default()
    };
    assert_eq!(read_with(text, &columns).unwrap().0, CLEAN);
    let unknown = read_with(text, &Columns { z: Some("rain".into()), ..columns }).unwrap_err().to_string();
    assert!(unknown.contains("no column \"rain\"") && unknown.contains("a, b, c, d"), "{unknown}");
}

#[test]
fn gradients_are_read_by_name() {
    let table = Table::new("x,y,z,dz/dy,dz/dx\n0,0,1,2,3\n1,0,1,,\n0,1,1,0,0\n", 3, &Columns::default()).unwrap();
    let gradients: Vec<_> = table.sites(&mut Vec::new()).unwrap().iter().map(|site| site.gradient).collect();
    assert_eq!(gradients, [Some(DVec2::new(3.0, 2.0)), None, Some(DVec2::ZERO)]);
}

#[test]
fn lines_are_counted_across_parallel_stretches() {
    let text = "x,y,z\n".to_owned() + &"0.125,0.25,0.5\n".repeat(30_000) + "1,1,oops\n";
    assert!(read(&text).unwrap_err().to_string().starts_with("line 30002:"));
}

fn errors_of(text: &str, asked: Option<&str>) -> Result<(Vec<Option<f64>>, String)> {
    let mut notes = Vec::new();
    let columns = Columns { error: asked.map(String::from), ..Columns::default() };
    let sites = Table::new(text, 3, &columns)?.sites(&mut notes)?;
    Ok((sites.iter().map(|site| site.standard_error()).collect(), in_plain_words(&notes).join("\n")))
}

#[test]
fn standard_errors_are_recognised_or_asked_for() {
    let expected = [Some(0.5), Some(2.0), Some(1.0)];
    for text in [
        "x,y,z,sigma\n0,0,1,0.5\n# aside\n5,5,NA,0\n1,0,1,2\n\n0,1,1,1\n",
        "Std. Error (m);x;y;z\n0,5;0;0;1\n2;1;0;1\n1;0;1;1\n",
        "\"x\",\"y\",\"z\",\"SE\"\n0,0,1,0.5\n\n1,0,1,2\n0,1,1,1\n",
    ] {
        let (errors, notes) = errors_of(text, None).unwrap();
        assert!(errors == expected && notes.contains("as the standard errors of z"), "{text}: {notes}");
        assert_eq!(errors_of(text, Some("none")).unwrap().0, [None; 3]);
    }
    assert_eq!(errors_of("0 0 0.5 7\n1 0 2 8\n0 1 1 9\n", Some("3")).unwrap(), (expected.to_vec(), String::new()));
    assert!(errors_of("x,y,z\n0,0,1\n1,0,1\n0,1,1\n", Some("z")).unwrap_err().to_string().contains("another column"));
}

#[test]
fn a_column_that_serves_as_z_is_not_taken_for_errors() {
    assert_eq!(errors_of("x,y,sigma\n0,0,1\n1,0,2\n0,1,3\n", None).unwrap(), (vec![None; 3], String::new()));
}

#[test]
fn a_faulty_error_is_refused_if_its_column_was_asked_for_and_otherwise_noted() {
    for (field, cause) in
        [("0", "positive"), ("-1", "positive"), ("", "missing"), ("low", "positive"), ("1e99", "most")]
    {
        let text = format!("x,y,z,sigma\n0,0,1,1\n1,0,1,{field}\n0,1,1,1\n");
        let refusal = errors_of(&text, Some("sigma")).unwrap_err().to_string();
        assert!(refusal.starts_with("line 3:") && refusal.contains(cause), "{refusal}");
        let (errors, notes) = errors_of(&text, None).unwrap();
        assert!(errors == [None; 3] && notes.contains(&refusal), "{notes}");
    }
}
