//! Every reader, on a small fixture of z = 1 + x + 2y, whole and damaged.

use std::cell::Cell;
use std::path::{Path, PathBuf};

use proptest::prelude::*;

use super::disk::Disk;
use super::{Files, Source, document};
use crate::core::base::error::Result;
use crate::core::base::note::NoteKind;
use crate::core::base::note::in_plain_words;
use crate::core::base::progress::Progress;
use crate::core::testing::cases;
use crate::model::Model;

const FIXTURES: [&str; 8] = ["csv", "asc", "dat", "node", "ele", "poly", "obj", "bv"];

fn fixture(ending: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/fixtures/plane.{ending}"))
}

fn model(source: &Source) -> Result<Model> {
    Model::build(&source.open(&Disk, &Progress::default())?.document.content, None, &Progress::default())
}

fn workbook() -> Vec<u8> {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook.add_worksheet().write(0, 0, "About these data").unwrap();
    let sheet = workbook.add_worksheet().set_name("Wells").unwrap();
    sheet.write_row(2, 1, ["Name", "Height\n(m)", "X", "Y"]).unwrap();
    for (row, values) in (3..).zip([[1.0, 0.0, 0.0], [5.0, 4.0, 0.0], [9.0, 0.0, 4.0]]) {
        sheet.write(row, 1, "a, \"b\"").unwrap().write_row(row, 2, values).unwrap();
    }
    sheet.write_row(6, 3, [1.0, 1.0]).unwrap();
    workbook.save_to_buffer().unwrap()
}

#[test]
fn every_format_gives_the_plane_on_its_own_domain() {
    for ending in FIXTURES {
        let surface = model(&Source::new(fixture(ending))).unwrap().surface().clone();
        assert!((surface.value(1.0, 0.5).unwrap() - 3.0).abs() < 1e-12, "{ending}");
        assert_eq!(surface.value(3.1, 3.0), None, "{ending}");
    }
    let mut source = Source::new(fixture("node"));
    assert_eq!(model(&source).unwrap().surface().value(2.5, 2.5), None);
    source.overrides.retriangulate = true;
    assert!(model(&source).unwrap().surface().value(2.5, 2.5).is_some());
}

#[test]
fn a_workbook_is_read_from_the_sheet_that_has_a_table() {
    let folder = tempfile::tempdir().unwrap();
    let source = Source::new(folder.path().join("wells.xlsx"));
    std::fs::write(&source.path, workbook()).unwrap();
    assert!((model(&source).unwrap().surface().value(1.0, 0.5).unwrap() - 3.0).abs() < 1e-12);
    let notes = in_plain_words(&source.open(&Disk, &Progress::default()).unwrap().notes).join("\n");
    assert!(notes.contains("sheet \"Wells\"") && notes.contains("missing value: line 7"), "{notes}");
}

/// Files that are on no disk.
struct InMemory {
    files: Vec<(&'static str, Vec<u8>)>,
    reads: Cell<usize>,
}

impl Files for InMemory {
    fn read(&self, path: &Path) -> Result<Vec<u8>> {
        self.reads.set(self.reads.get() + 1);
        Ok(self.files.iter().find(|(name, _)| path == Path::new(name)).unwrap().1.clone())
    }

    fn exists(&self, path: &Path) -> bool {
        self.files.iter().any(|(name, _)| path == Path::new(name))
    }
}

#[test]
fn a_mesh_and_its_companion_open_without_a_disk() {
    let bytes = |ending: &str| std::fs::read(fixture(ending)).unwrap();
    let memory = InMemory { files: vec![("a.node", bytes("node")), ("a.ele", bytes("ele"))], reads: Cell::new(0) };
    let from_memory = Source::new("a.node").open(&memory, &Progress::default()).unwrap();
    let from_disk = Source::new(fixture("node")).open(&Disk, &Progress::default()).unwrap();
    assert_eq!(from_memory.document, from_disk.document);
}

#[test]
fn choices_are_tried_on_a_file_that_is_read_once() {
    let memory = InMemory { files: vec![("a.xlsx", workbook())], reads: Cell::new(0) };
    let mut source = Source::new("a.xlsx");
    let file = source.load(&memory).unwrap();
    assert_eq!(source.try_on(&file, &memory).opened.unwrap().notes[0].kind(), NoteKind::Doubt);
    source.columns.z = Some("depth".to_owned());
    source.columns.sheet = Some("Wells".to_owned());
    let refused = source.try_on(&file, &memory);
    assert!(refused.opened.is_err() && refused.preview.is_some());
    source.columns.z = None;
    let tried = source.try_on(&file, &memory);
    assert_eq!(memory.reads.get(), 1);
    assert_eq!(tried.preview.unwrap().points.len(), 3);
    assert_eq!(tried.opened.unwrap().document, source.open(&memory, &Progress::default()).unwrap().document);
}

#[test]
fn counts_past_the_limits_are_refused_before_allocating() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("a.asc", "ncols 1e9\nnrows 1e9\nxllcorner 0\nyllcorner 0\ncellsize 1\n"),
        ("a.node", "99999999999 2 1 0\n"),
        ("a.bv", "3 4000000\n"),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
        assert!(model(&Source::new(folder.path().join(name))).err().unwrap().to_string().contains("limit"), "{name}");
    }
}

proptest! {
    #![proptest_config(cases(1500))]

    #[test]
    fn damaged_files_open_or_are_refused_by_name(kind in 0..12usize, seed: u64) {
        const PARTS: [&str; 12] = ["-", "e99", "0", "9", "\n", " ", ",", "\"", "\u{e9}", "99999999999999999999", "nan", "."];
        let (folder, mut random) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(seed));
        let ending = FIXTURES.get(kind).copied().unwrap_or(if kind == 8 { "xlsx" } else { "drape" });
        let source = Source::new(folder.path().join(format!("plane.{ending}")));
        std::fs::copy(fixture("node"), folder.path().join("plane.node")).unwrap();
        let mut bytes = match kind {
            8 => workbook(),
            9.. => {
                let original = [Source::new(fixture("poly")), Source::new(fixture("obj")), Source::example("tetrahedron")];
                let mut bytes = Vec::new();
                document::write(&original[kind - 9].open(&Disk, &Progress::default()).unwrap().document, &mut bytes).unwrap();
                bytes
            }
            _ => std::fs::read(fixture(ending)).unwrap(),
        };
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..=bytes.len());
            let end = (at + random.usize(..4)).min(bytes.len());
            match random.u8(..6) {
                0 => bytes.truncate(at),
                1 => _ = bytes.splice(at..end, [random.u8(..)]),
                _ => _ = bytes.splice(at..end, PARTS[random.usize(..PARTS.len())].bytes()),
            }
        }
        std::fs::write(&source.path, bytes).unwrap();
        match source.open(&Disk, &Progress::default()) {
            Ok(opened) => drop(Model::build(&opened.document.content, None, &Progress::default()).map(|model| model.surface().grid(4, 4))),
            Err(error) => prop_assert!(error.to_string().contains("plane."), "{}", error),
        }
    }
}
