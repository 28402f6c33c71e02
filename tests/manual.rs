//! The manual says what is true: its commands run, and its links lead somewhere.

mod common;

use std::fs;
use std::path::{Path, PathBuf};

use common::Folder;

fn files(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(path.to_str().unwrap()) } else { vec![path] }).collect()
}

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let pages = files("docs").into_iter().filter(|path| path.extension().unwrap() == "md");
    pages
        .chain([Path::new(env!("CARGO_MANIFEST_DIR")).join("README.md")])
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
}

fn blocks<'a>(text: &'a str, language: &str) -> impl Iterator<Item = &'a str> {
    text.split("```").filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

#[test]
fn every_command_in_the_manual_runs() {
    let mut count = 0;
    for (_, text) in pages() {
        let folder = Folder::with(&[]);
        let lines = blocks(&text, "sh").flat_map(str::lines).filter_map(|line| line.strip_prefix("drape "));
        for line in lines.filter(|line| cfg!(feature = "gui") || !line.starts_with("render")) {
            let (command, comment) = line.split_once('#').unwrap_or((line, ""));
            // Formulas are quoted, and mean the same without their spaces.
            let parts = command.split('"').enumerate();
            let command: String =
                parts.map(|(at, part)| if at % 2 == 1 { part.replace(' ', "") } else { part.to_owned() }).collect();
            if command.starts_with("example:") {
                folder.run(&format!("fit {command} -o window.drape"), 0);
            } else {
                folder.run(&command, i32::from(comment.contains("exit status 1")));
            }
            count += 1;
        }
    }
    assert!(count > 20, "only {count} commands were found");
}

#[test]
fn the_sample_document_opens() {
    let page = include_str!("../docs/document.md");
    Folder::with(&[("a.drape", blocks(page, "json").next().unwrap())]).run("check a.drape --property positive", 0);
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor = |line: &str| {
        line.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-").replace(['"', ',', ':', '`'], "")
    };
    for (path, text) in pages() {
        for link in text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let page = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let target = fs::read(page).unwrap_or_else(|_| panic!("{path:?}: {link}"));
            let is_heading = |line: &str| line.starts_with('#') && anchor(line) == heading;
            assert!(heading.is_empty() || String::from_utf8(target).unwrap().lines().any(is_heading), "{link}");
        }
    }
}
