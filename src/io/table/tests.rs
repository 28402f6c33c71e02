//! Tables as people keep them: each kind is read right, or its doubt is named.

use glam::DVec2;
use proptest::prelude::*;
use rust_xlsxwriter::{Formula, Workbook};

use super::{Columns, Data, Decimal, Preview, Table, TableLayout};
use crate::core::base::error::Result;
use crate::core::base::note::in_plain_words;
use crate::core::base::progress::Progress;
use crate::core::testing::cases;
use crate::document::Scattered;
use crate::io::disk::Disk;
use crate::io::{Source, geo_eas, pasted_sites, xlsx};

const PLANE: [[f64; 3]; 3] = [[0.0, 0.0, 1.0], [4.0, 0.0, 5.0], [0.0, 4.0, 9.0]];
/// Northing, easting and height.
const SHOTS: [[f64; 3]; 4] =
    [[5210.5, 3107.25, 51.5], [5188.0, 3150.5, 52.25], [5240.75, 3121.0, 49.0], [5201.5, 3090.5, 50.5]];
const MATRIX: &str = ",100,200,400\n1,7,8,9\n2,6,,5\n3,2,3,4\n";

fn read_with(text: &str, columns: &Columns) -> Result<(Vec<[f64; 3]>, String)> {
    let mut notes = Vec::new();
    let table: String = geo_eas::as_table(text).unwrap_or(text.to_owned());
    let sites = Data::read(&table, columns, &mut notes)?.sites;
    Ok((sites.iter().map(|site| [site.x, site.y, site.z]).collect(), in_plain_words(&notes).join("\n")))
}

fn read(text: &str) -> (Vec<[f64; 3]>, String) {
    read_with(text, &Columns::default()).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn open(name: &str, text: &str, columns: Columns) -> (Scattered, String) {
    let folder = tempfile::tempdir().unwrap();
    let source = Source { columns, ..Source::new(folder.path().join(name)) };
    std::fs::write(&source.path, text).unwrap();
    let mut opened = source.open(&Disk, &Progress::default()).unwrap();
    (opened.document.content.scattered_mut().unwrap().clone(), in_plain_words(&opened.notes).join("\n"))
}

fn survey(names: [&str; 4], codes: [&str; 4], delimiter: &str) -> String {
    let row = |k: usize| [names[k], &SHOTS[k].map(|value| value.to_string()).join(delimiter), codes[k]].join(delimiter);
    (0..4).map(|k| row(k) + "\n").collect()
}

/// Reads a list of points, with no look for a matrix.
fn read_list_with(text: &str, columns: &Columns) -> Result<(Vec<[f64; 3]>, Vec<String>)> {
    let mut notes = Vec::new();
    let sites = Table::new(text, 3, columns)?.sites(&mut notes)?;
    Ok((sites.iter().map(|site| [site.x, site.y, site.z]).collect(), in_plain_words(&notes)))
}

fn read_list(text: &str) -> Result<(Vec<[f64; 3]>, Vec<String>)> {
    read_list_with(text, &Columns::default())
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
        assert_eq!(read_list(text).map(|read| read.0), Ok(CLEAN.to_vec()), "{text}");
    }
}

#[test]
fn missing_values_are_reported_and_never_zero() {
    let (rows, notes) =
        read_list("x\ty\tz\n0\t0\t1.5\n1\t\t1\n2000\t0\t-3.5\n5\t5\tNA\n#N/A\t1\t1\n0\t2\t5\n").unwrap();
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
        let message = read_list(text).unwrap_err().to_string();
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
    assert_eq!(read_list_with(text, &columns).unwrap().0, CLEAN);
    let unknown = read_list_with(text, &Columns { z: Some("rain".into()), ..columns }).unwrap_err().to_string();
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
    assert!(read_list(&text).unwrap_err().to_string().starts_with("line 30002:"));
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

#[test]
fn a_point_number_is_no_coordinate() {
    for names in [
        ["1", "2", "3", "4"],
        ["7", "20", "105", "300"],
        ["12", "7", "300", "45"],
        ["CP1", "2", "3", "CP2"],
        ["#1", "#2", "#3", "#4"],
    ] {
        for codes in [[""; 4], ["PEG", "TOP OF BANK", "TOP OF BANK", ""], ["OAK 12", "", "", "EP"]] {
            for delimiter in [",", " ", "\t", ";"] {
                let text: String = survey(names, codes, delimiter);
                let (rows, notes) = read(&text);
                assert_eq!(rows, SHOTS, "{text}");
                assert!(names[0] == "#1" || notes.contains("`x` to 3 and `y` to 2"), "{text}: {notes}");
                let points = Table::new(&text, 2, &Columns::default()).unwrap().points().unwrap();
                assert_eq!(points[3].to_array(), SHOTS[3][..2], "{text}");
            }
        }
    }
    let far_control = "CP1,5900.5,3900.5,80\n1,5210.5,3107,51\n2,5188,3150.5,52\n3,5240,3121,49\n";
    assert_eq!(read(far_control).0[0], [5900.5, 3900.5, 80.0]);
    let numbered = Table::new("1,10.5,20.5\n2,11.5,18\n3,9,19.25\n", 2, &Columns::default()).unwrap();
    assert_eq!(numbered.points().unwrap()[0].to_array(), [10.5, 20.5]);
    assert!(numbered.note_on_plan().unwrap().to_string().contains("column 2 as x"));
}

#[test]
fn whole_coordinates_are_no_point_numbers() {
    assert_eq!(read("0 0 1 7\n4 0 5 7\n0 4 9 8\n").0, PLANE);
    assert_eq!(read("1 0 1.5 7\n2 0 2.5 7\n3 0 9.5 8\n").0[2], [3.0, 0.0, 9.5]);
    assert!(read("id,x,y\n1,0,0\n2,4,0\n3,0,4\n").1.contains("only to number the rows"));
}

#[test]
fn names_are_known_in_many_languages() {
    let swapped = SHOTS.map(|[north, east, z]| [east, north, z]);
    for header in ["P,N,E,Z,D", "Ponto,Norte,Leste,Cota,Desc", "Nr,Nord,Ost,Hoehe,Code", "Pt,N (m),E (m),RL,Code"] {
        let text = format!("{header}\n{}", survey(["1", "5", "6", "9"], ["A"; 4], ","));
        assert_eq!(read(&text), (swapped.to_vec(), String::new()), "{header}");
    }
    assert_eq!(read("latitudine,longitudine,pioggia\n0,0,1\n0,4,5\n4,0,9\n").0, PLANE);
    assert_eq!(read("a,n,est\n0,0,1\n4,0,5\n0,4,9\n").0, PLANE);
}

#[test]
fn a_matrix_has_x_across_the_top() {
    let expected = read(MATRIX).0;
    assert_eq!((expected.len(), expected[2], expected[4]), (8, [400.0, 1.0, 9.0], [400.0, 2.0, 5.0]));
    let blanks: String = MATRIX.replace(",,", ",NA,").replace(',', " ");
    let inset: String = MATRIX.lines().map(|line| format!(",{line}\n")).collect();
    for text in [format!("0{MATRIX}"), format!("Map 3\nload\\rpm{MATRIX}"), MATRIX.replace(',', "\t"), blanks, inset] {
        let (rows, notes) = read(&text);
        assert!(
            rows == expected && notes.contains("`layout` to `Points`") && notes.contains("1 of"),
            "{text}: {notes}"
        );
    }
    assert_eq!(pasted_sites(MATRIX.replace(',', "\t"), &mut Vec::new()).unwrap().len(), 8);
    let points = Columns { layout: Some(TableLayout::Points), ..Columns::default() };
    assert!(!read_with(&format!("0{MATRIX}"), &points).unwrap().1.contains("read a matrix"));
    assert_eq!(read(",0,1,2\n0,0,0,1\n1,4,0,5\n2,0,4,9\n3,4,4,2\n").0[..3], PLANE);
}

#[test]
fn a_matrix_may_have_units_on_its_coordinates() {
    let (plain, _) = read(",100,200,300\n1,7,8,9\n2,6,,5\n3,2,3,4\n");
    for (top, side) in [("# rpm", "#"), ("X#", "#"), ("#", "#%"), ("n=#/min", "# bar")] {
        let [a, b, c] = ["100", "200", "300"].map(|x| top.replace('#', x));
        let [p, q, r] = ["1", "2", "3"].map(|y| side.replace('#', y));
        for delimiter in [",", ";", "\t"] {
            let text = format!("Map\nload,{a},{b},{c}\n{p},7,8,9\n{q},6,,5\n{r},2,3,4\n").replace(',', delimiter);
            assert_eq!(read(&text).0, plain, "{text}");
        }
    }
    assert_eq!(read("id,x1,x2,x3\n7,0,0,1\n8,4,0,5\n9,0,4,9\n").0, PLANE);
    assert_eq!(read("gps_lat,gps_lon,rain\n0,0,1\n0,4,5\n4,0,9\n").0, PLANE);
}

#[test]
fn a_bare_matrix_says_what_coordinates_it_was_given() {
    let (rows, notes) = read("5 6 7 7 6 5\n6 7 8 9 7 6\n5 7 9 9 8 6\n4 5 6 7 6 5\n");
    assert!(rows.len() == 24 && rows[9] == [3.0, 1.0, 9.0] && notes.contains("columns from 0 to 5"), "{notes}");
    let matrix = Columns { layout: Some(TableLayout::Matrix), ..Columns::default() };
    assert_eq!(read_with("3,1,4\n1,5,9\n", &matrix).unwrap().0[5], [2.0, 1.0, 9.0]);
    assert_eq!(read("0 0 1 70 3\n4 0 5 80 2\n0 4 9 75 1\n").0, PLANE);
}

#[test]
fn points_in_well_known_text_are_spread() {
    for text in [
        "id,geom,head\n1,\"POINT (0 0)\",1\n2,POINT(4 0),5\n3,POINT EMPTY,2\n4,Point (0 4),9\n",
        "POINT Z (0 0 1)\nPOINT Z (4 0 5)\nPOINT Z (0 4 9)\n",
        "head;wkt\n1,0;POINT (0.0 0)\n5;POINT (4.000 0)\n9;POINT (0 4)\n",
        "g,z\nSRID=4326;POINT(0 0),1\nSRID=4326;POINT(4 0),5\nSRID=4326;POINT(0 4),9\n",
    ] {
        assert_eq!(read(text).0, PLANE, "{text}");
    }
    let refusal = read_with("g,z\nPOINT (0 0),1\n\"LINESTRING (0 0, 1 1)\",2\n", &Columns::default()).unwrap_err();
    assert!(refusal.to_string().starts_with("line 3:"), "{refusal}");
}

#[test]
fn angles_are_read_in_degrees() {
    for angle in ["7°30'00\"W", "W 7 30 0", "-7° 30′", "7.5W", "7:30:00 W", "7º29'60,0''W", "7d30m00sW"] {
        assert_eq!(read(&format!("lat;lon;z\n1°15'S;{angle};3\n")).0, [[-7.5, -1.25, 3.0]], "{angle}");
    }
    assert_eq!(read("46°30'00\"N 0°30'00\"W 3\n").0, [[-0.5, 46.5, 3.0]]);
    for other in ["W1", "12:30:00", "7°75'W", "-7°W", "7°30'O"] {
        assert!(read_with(&format!("x;y;z\n0;0;1\n{other};1;1\n"), &Columns::default()).is_err(), "{other}");
    }
    assert!(read("lat,ns,lon,ew,z\n1,S,2,W,3\n").1.contains("hemisphere"));
}

#[test]
fn columns_that_were_passed_over_or_taken_as_slopes_are_named() {
    let text = "id,x,y,elev,rain,gx,gy\n1,0,0,1,7,2,3\n2,4,0,5,8,2,3\n3,0,4,9,9,2,3\n";
    let (scattered, notes) = open("a.csv", text, Columns::default());
    assert!(notes.contains("passed over column \"rain\";") && notes.contains("`no_gradients`"), "{notes}");
    assert!(scattered.sites[0].gradient.is_some());
    assert_eq!(scattered.names.unwrap(), ["x", "y", "elev"]);
    let (scattered, notes) =
        open("a.csv", text, Columns { z: Some("rain".into()), no_gradients: true, ..Columns::default() });
    assert!(notes.is_empty() && scattered.sites[0].gradient.is_none(), "{notes}");
    let data = Data::read(text, &Columns::default(), &mut Vec::new()).ok();
    assert_eq!(Preview::of(text, &Columns::default(), data.as_ref()).unwrap().points[1].to_array(), PLANE[1]);
}

#[test]
fn labels_and_bounds_are_no_comments() {
    let (rows, notes) = read("well,x,y,z\n#A,0,0,1\n# B,1,1,1\n#5,4,0,5\nC,0,4,9\n");
    assert!(rows == PLANE && notes.contains("like a row: line 3") && notes.contains("line 2, line 4"), "{notes}");
    let (rows, notes) = read("x y z\n0 0 1\n#1 1 1\n> 2\n4 0 5\n0 4 9\n");
    assert!(rows == PLANE && notes.ends_with("like a row: line 3"), "{notes}");
    let refusal = read_with("z,x,y\n1,0,0\n>100,1,1\n", &Columns::default()).unwrap_err().to_string();
    assert!(refusal.starts_with("line 3: \">100\""), "{refusal}");
}

#[test]
fn geo_eas_names_may_have_units_and_digits() {
    let text = "Cores\n4,\nNorthing m     from the pier\nEasting m\n210Pb\nPor %     porosity\n0, 0, 7, 1\n0, 4, 7, 5\n4, 0, 7, 9\n";
    assert_eq!(read_with(text, &Columns { z: Some("por".into()), ..Columns::default() }).unwrap().0, PLANE);
    assert_eq!(read(text).0[1], [4.0, 0.0, 7.0]);
}

#[test]
fn codes_for_no_value_are_dropped_from_any_format() {
    let mesh = "v 5 5 -999.99987793\nv 0 0 1\nv 4 0 5\nv 0 4 9\nf 2 3 4\nf 3 1 4\n";
    assert!(open("a.obj", mesh, Columns::default()).1.contains("`nodata` to -999.9999"));
    let (scattered, notes) = open("a.obj", mesh, Columns { nodata: Some(-999.9999), ..Columns::default() });
    assert!(scattered.sites.len() == 3 && notes.contains("line 1"), "{notes}");
    let triangles = scattered.domain.triangles.unwrap();
    assert!(triangles.len() == 1 && triangles[0].iter().all(|site| site.index() < 3));
}

#[test]
fn longitudes_across_the_date_line_are_noted() {
    let notes = |text: &str| open("a.csv", text, Columns::default()).1;
    assert!(notes("lon,lat,z\n150,0,1\n-120,5,2\n170,9,3\n").contains("180°"));
    assert_eq!(notes("lon,lat,z\n15,0,1\n-12,5,2\n17,9,3\n"), "");
}

#[test]
fn a_workbook_keeps_its_numbers_and_passes_over_hidden_sheets_and_remarks() {
    let mut workbook = Workbook::new();
    workbook.add_worksheet().set_hidden(true).write_row_matrix(0, 0, SHOTS).unwrap();
    let sheet = workbook.add_worksheet().set_active(true);
    sheet.write_row(0, 0, ["x", "y", "z"]).unwrap().write_row_matrix(1, 0, PLANE).unwrap();
    sheet.write(1, 2, 1.125).unwrap().write(2, 2, "1.234,5").unwrap();
    sheet.write(2, 3, "check this").unwrap().write(3, 5, 17).unwrap().write(5, 4, "by hand").unwrap();
    let bytes: Vec<u8> = workbook.save_to_buffer().unwrap();
    for decimal in [None, Some(Decimal::Comma)] {
        let columns = Columns { decimal, ..Columns::default() };
        let text = xlsx::Workbook::new(bytes.clone()).unwrap().table(&columns, &mut Vec::new()).unwrap();
        let (rows, notes) = read_with(&text, &columns).unwrap();
        assert_eq!((rows, notes.as_str()), (vec![[0.0, 0.0, 1.125], [4.0, 0.0, 1234.5], PLANE[2]], ""));
    }
}

#[test]
fn formulas_without_a_value_are_named() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().set_formula_result_default("");
    sheet.write_row(0, 0, ["x", "y", "z"]).unwrap().write_row_matrix(1, 0, PLANE).unwrap();
    sheet.write(2, 2, Formula::new("=A3+1")).unwrap();
    let mut workbook = xlsx::Workbook::new(workbook.save_to_buffer().unwrap()).unwrap();
    let refusal = workbook.table(&Columns::default(), &mut Vec::new()).unwrap_err();
    assert!(refusal.to_string().contains("no stored value in row 3"), "{refusal}");
}

proptest! {
    #![proptest_config(cases(4000))]

    #[test]
    fn damaged_tables_give_finite_sites_or_are_refused(seed: u64) {
        const TABLES: [&str; 7] = [
            MATRIX,
            "1 2 3\n5 1 2 3\n6 2 3 4\n",
            "5 6 7 7 6\n6 7 8 9 7\n5 7 9 9 8\n",
            "1 10.5 20.5 3 TOP BANK\nCP 11.5 22.5 4\n#3 9.5 21 5 A\n",
            "g,z\n\"POINT (0 0)\",1\nPOINT Z (4 0 1),5\nPOINT(0 4),9\n",
            "lat;lon;z\n1°2'3\"N;4°5'W;1\nS 1 2 3;7.5E;2\n",
            "t\n3\nx m\ny\n1a\n0, 0, 1\n0, 4, 5\n4, 0, 9\n",
        ];
        const PARTS: [&str; 18] = ["", "\n", " ", ",", ";", "\t", "\"", "#", ">", "°", "(", ")", "-", "0", "1e308", "N", ".", "é"];
        let mut random = fastrand::Rng::with_seed(seed);
        let mut characters: Vec<char> = TABLES[random.usize(..TABLES.len())].chars().collect();
        for _ in 0..random.usize(1..8) {
            let start = random.usize(..=characters.len());
            let end = (start + random.usize(..5)).min(characters.len());
            characters.splice(start..end, PARTS[random.usize(..PARTS.len())].chars());
        }
        let text = String::from_iter(characters);
        for layout in [None, Some(TableLayout::Points), Some(TableLayout::Matrix)] {
            if let Ok((rows, _)) = read_with(&text, &Columns { layout, ..Columns::default() }) {
                prop_assert!(rows.as_flattened().iter().all(|value| value.is_finite()), "{}", text);
            }
        }
        if let Ok(points) = Table::new(&text, 2, &Columns::default()).and_then(|table| table.points()) {
            prop_assert!(points.len() <= text.lines().count());
        }
    }
}
