//! Dates in tables, matrices and workbooks become days since 1970-01-01, or their doubt is named.

mod common;

use common::Folder;
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

/// 2024-03-01, 2024-03-11 and 2024-04-13.
const DAYS: [f64; 3] = [19_783.0, 19_793.0, 19_826.0];
const ISO: [&str; 3] = ["2024-03-01", "2024-03-11", "2024-04-13"];
const DEPTHS: [f64; 3] = [1.0, 2.0, 5.0];

fn temperature(day: f64, depth: f64) -> f64 {
    4.0 + (day - DAYS[0]) / 4.0 + depth
}

/// A row for each date and depth.
fn profiles(header: &str, dates: [&str; 3], delimiter: &str) -> String {
    let mut text: String = header.replace(',', delimiter) + "\n";
    for (date, day) in dates.into_iter().zip(DAYS) {
        for depth in DEPTHS {
            text += &format!("{date}{delimiter}{depth}{delimiter}{}\n", temperature(day, depth));
        }
    }
    text
}

/// The height at the one point of a table, and the notes.
#[track_caller]
fn height(folder: &Folder, input: &str, points: &str) -> (f64, String) {
    std::fs::write(folder.path("at.csv"), points).unwrap();
    let output = folder.run(&format!("eval {input} --at at.csv"), 0);
    (output.stdout.lines().nth(1).unwrap().split(',').nth(2).unwrap().parse().unwrap(), output.stderr)
}

/// Checks the temperature on 2024-03-11 at a depth of 3, and returns the notes.
#[track_caller]
fn reads(text: &str, options: &str, points: &str) -> String {
    let (z, notes) = height(&Folder::with(&[("a.csv", text)]), &format!("a.csv {options}"), points);
    assert!((z - 9.5).abs() < 1e-6, "{z}\n{text}\n{notes}");
    notes
}

#[test]
fn a_column_of_dates_is_an_axis_in_any_spelling() {
    for (dates, delimiter) in [
        (ISO, ","),
        (ISO, " "),
        (["01.03.2024", "11.03.2024", "13.04.2024"], ";"),
        (["3/1/24", "3/11/24", "4/13/24"], ","),
        (["1 Mar 2024", "11 Mar 2024", "13 Apr 2024"], "\t"),
        (["\"March 1, 2024\"", "\"March 11, 2024\"", "\"April 13, 2024\""], ","),
        (["20240301", "20240311", "20240413"], ","),
    ] {
        let notes: String = reads(&profiles("date,depth,temp", dates, delimiter), "", "19793,3");
        assert!(notes.contains("since 1970-01-01: 2024-03-01 to 2024-04-13"), "{notes}");
    }
}

#[test]
fn a_time_beside_its_date_belongs_to_it() {
    for (header, time, delimiter) in
        [("date,depth,temp", "T18:00Z", ","), ("date,time,depth,temp", ",18:00", ","), ("", " 6:00 PM", " ")]
    {
        let dates: [String; 3] = ISO.map(|date| format!("{date}{time}"));
        reads(&profiles(header, dates.each_ref().map(String::as_str), delimiter), "", "19793.75,3");
    }
}

#[test]
fn the_order_of_day_and_month_is_not_guessed() {
    let doubtful: String =
        profiles("date,depth,temp", ISO, ",").replace(ISO[0], "1/3/2024").replace(ISO[1], "11/3/2024");
    let mixed: String = profiles("date,depth,temp", ["13/3/2024", "3/14/2024", "3/15/2024"], ",");
    let slip: String = profiles("date,depth,temp", [ISO[0], "2024-02-30", ISO[2]], ",");
    let short: String = profiles("date,depth,temp", ["24-03-01", "24-03-11", "24-04-13"], ",");
    let folder = Folder::with(&[("a.csv", &doubtful), ("b.csv", &mixed), ("c.csv", &slip), ("d.csv", &short)]);
    folder.refuses("fit a.csv -o a.drape", &["line 2", "month", "--dates"]);
    folder.refuses("fit b.csv -o a.drape", &["line 2", "line 5", "one order"]);
    folder.refuses("fit c.csv -o a.drape", &["line 5", "2024-02-30", "not a date"]);
    folder.refuses("fit d.csv -o a.drape", &["year", "--dates"]);
    reads(&doubtful, "--dates day-first", "11/3/2024,3");
    reads(&short, "--dates year-first", "19793,3");
}

#[test]
fn dates_head_a_matrix_either_way() {
    let down = "date,1,2,5\n2024-03-01,5,6,9\n2024-03-11,7.5,8.5,11.5\n2024-04-13,15.75,16.75,19.75\n";
    let across = "Lake\ndepth,1 Mar 2024,11 Mar 2024,13 Apr 2024\n1,5,7.5,15.75\n2,6,8.5,16.75\n5,9,11.5,19.75\n";
    for text in [
        down,
        &down.replace("date", "O2"),
        &down.replace('\n', ",remark\n"),
        &down.replace(',', " "),
        &down.replace("date,1,2,5", ",1 m,2 m,5 m"),
    ] {
        assert!(reads(text, "", "3,2024-03-11").contains("down the side as y"));
    }
    assert!(reads(across, "", "2024-03-11,3").contains("across the top as x"));
    reads(&across.replace("depth", "").replace("2024", "2024 6:00").replace(',', "\t"), "", "19793.25,3");
}

#[test]
fn points_take_their_dates_to_the_axis_that_has_them() {
    let text: String = profiles("date,depth,temp", ISO, ",");
    for points in ["3,2024-03-11", "date,depth,temp\n2024-03-11,3,0", "20240311,3"] {
        reads(&text, "", points);
    }
}

#[test]
fn dates_beside_x_y_and_z_are_passed_over_with_a_note() {
    for header in ["date,x,y,z\n", "date,a,b,c\n", ""] {
        let text = format!("{header}1/3/2024,0,0,1\n2/3/2024,8,0,9\n3/3/2024,0,8,17\n");
        assert!(reads(&text, "", "0.5,4").contains("passed over the dates"));
    }
}

#[test]
fn a_workbook_has_dates_in_merged_cells() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    let format = Format::new().set_num_format("d/m/yy");
    sheet.merge_range(0, 0, 0, 3, "Lake", &Format::new()).unwrap();
    sheet.write_row(1, 0, ["date", "depth", "temp", "oxygen"]).unwrap();
    for (top, (date, day)) in (2..).step_by(3).zip(ISO.into_iter().zip(DAYS)) {
        sheet.merge_range(top, 0, top + 2, 0, "", &format).unwrap();
        sheet.write_with_format(top, 0, ExcelDateTime::parse_from_str(date).unwrap(), &format).unwrap();
        for (row, depth) in (top..).zip(DEPTHS) {
            sheet.write_row(row, 1, [depth, temperature(day, depth), 9.0 - depth]).unwrap();
        }
    }
    let folder = Folder::with(&[]);
    workbook.save(folder.path("a.xlsx")).unwrap();
    for (input, expected) in [("a.xlsx", 9.5), ("a.xlsx --z temp", 9.5), ("a.xlsx --z oxygen", 6.0)] {
        assert!((height(&folder, input, "19793,3").0 - expected).abs() < 1e-6, "{input}");
    }
}

#[test]
fn a_document_remembers_its_dates_and_plots_them() {
    let folder = Folder::with(&[("a.csv", &profiles("date,depth,temp", ISO, ","))]);
    folder.run("fit a.csv -o a.drape", 0);
    folder.run("export a.drape --plot section -o section.svg", 0);
    assert!(folder.read("section.svg").contains(">2024-03-"));
    folder.run("export a.drape -o map.svg", 0);
    assert!(folder.read("map.svg").contains(">2024-0"));
    assert!(folder.run("eval a.drape --point 2024-03-11T06:00,3", 0).stdout.contains("19793.25,3,9.56"));
    assert!(folder.run("eval a.drape --extent 2024-03-01,2024-03-11,1,2 --grid 2x2", 0).stdout.contains("19793,2,"));
    folder.refuses("eval a.drape --point 11/3/2024,3", &["month", "--dates"]);
}
