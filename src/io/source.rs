//! Opening anything that Drape reads, with the options that apply to it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use glam::DVec2;

use super::domain_request::Rings;
use super::formats::{Format, ReadAs, ReadPoints};
use super::interface::{Files, Input, Points};
use super::overrides::Overrides;
use super::table::{Columns, Data, Preview};
use super::xlsx::Workbook;
use super::{ascii_grid, document, foreign, geo_eas, json_records, surfer, suspects, text, xlsx};
use crate::core::base::error::{Error, Result, ensure};
use crate::core::base::note::Note;
use crate::core::base::progress::Progress;
use crate::core::bezier::simplex::BezierSimplex;
use crate::core::data::sites::{Duplicates, Site};
use crate::core::mesh::domain::Role;
use crate::document::nets::Nets;
use crate::document::{Content, DocumentData, Scattered, examples};

const EXAMPLE_PREFIX: &str = "example:";

/// Something to open, and how.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Source {
    /// A file, or `example:NAME`.
    pub path: PathBuf,
    pub columns: Columns,
    pub duplicates: Duplicates,
    pub overrides: Overrides,
}

pub(crate) struct Opened {
    pub document: DocumentData,
    /// What the user should know about how the file was read.
    pub notes: Vec<Note>,
}

/// What a file turns out to hold.
enum Contents {
    Document(Box<DocumentData>),
    Points(Box<Points>),
}

/// A file's bytes, decoded once, so that other choices can be tried without reading them again.
pub(crate) struct LoadedFile(Decoded);

enum Decoded {
    /// Delimited text, or something that was turned into it line for line.
    Table(String),
    /// JSON that was turned into such text.
    Records(String),
    Workbook(Box<Mutex<Workbook>>),
    /// A Surfer or ESRI grid.
    Grid(String, fn(&str, &mut Vec<Note>) -> Result<Points>),
    Document(String),
    Patches(String, fn(&str) -> Result<Vec<BezierSimplex>>),
    Points(String, ReadPoints),
}

/// What a set of choices makes of a file.
pub(crate) struct Trial {
    /// The start of the file if it is a table, even one that is refused.
    pub preview: Option<Preview>,
    pub opened: Result<Opened>,
}

impl LoadedFile {
    /// Workbooks and documents are known by their first bytes, whatever they are called.
    pub fn new(name: &Path, bytes: Vec<u8>) -> Result<Self> {
        if xlsx::is_workbook(&bytes) && !foreign::is_other_zip(&bytes) {
            return Ok(Self(Decoded::Workbook(Box::new(Mutex::new(Workbook::new(bytes)?)))));
        }
        ensure!(
            !xlsx::is_old_or_encrypted(&bytes),
            Malformed,
            "this is an old or encrypted Excel file; save it as .xlsx or .csv"
        );
        let text: String = text::decode(bytes)?;
        if json_records::is_array(&text) {
            return Ok(Self(Decoded::Records(json_records::as_table(&text)?)));
        }
        let read_as: ReadAs = Format::of_text(name, &text).map_or(ReadAs::ByContents, |format| format.row().read_as);
        let may_be_records: bool = matches!(read_as, ReadAs::Document) && Format::of(name) != Some(Format::Document);
        if may_be_records
            && !text.contains("\"drape\"")
            && let Ok(table) = json_records::as_table(&text)
        {
            return Ok(Self(Decoded::Records(table)));
        }
        Ok(Self(match read_as {
            ReadAs::Document => Decoded::Document(text),
            ReadAs::Patches(read) => Decoded::Patches(text, read),
            ReadAs::Points(read) | ReadAs::Shapes(read, _) => Decoded::Points(text, read),
            ReadAs::ByContents | ReadAs::Nothing => grid_or_table(text),
        }))
    }
}

impl Source {
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), ..Self::default() }
    }

    pub fn example(name: &str) -> Self {
        Self::new(format!("{EXAMPLE_PREFIX}{name}"))
    }

    pub fn example_name(&self) -> Option<&str> {
        self.path.to_str()?.strip_prefix(EXAMPLE_PREFIX)
    }

    pub fn open(&self, files: &dyn Files, progress: &Progress) -> Result<Opened> {
        progress.stage("Reading", 0.0)?;
        let mut notes = Vec::new();
        // The boundary comes first, since it says which rows matter.
        let rings: Rings = self.overrides.rings(files)?;
        if let Some(name) = self.example_name() {
            return self.with_overrides((examples::find(name)?.make)()?, &rings, files, notes);
        }
        // The text is let go at once, since a large one is much of the memory.
        let contents = self.contents(&self.load(files)?, files, &mut notes, |_, _| ());
        self.finish(contents, &rings, files, notes)
    }

    /// Reads the file, for [`Self::try_on`].
    pub fn load(&self, files: &dyn Files) -> Result<LoadedFile> {
        let load = |bytes: Vec<u8>| LoadedFile::new(&self.path, bytes);
        files.read(&self.path).and_then(load).map_err(|error| error.in_file(&self.path))
    }

    /// Opens a file that is loaded already. One pass over a table serves both the preview and the document.
    pub fn try_on(&self, file: &LoadedFile, files: &dyn Files) -> Trial {
        let mut notes = Vec::new();
        let mut preview: Option<Preview> = None;
        let contents =
            self.contents(file, files, &mut notes, |text, data| preview = Preview::of(text, &self.columns, data));
        let opened = self.overrides.rings(files).and_then(|rings| self.finish(contents, &rings, files, notes));
        Trial { preview, opened }
    }

    fn finish(
        &self,
        contents: Result<Contents>,
        rings: &Rings,
        files: &dyn Files,
        mut notes: Vec<Note>,
    ) -> Result<Opened> {
        let document = contents.and_then(|contents| self.document(contents, &rings.plan, &mut notes));
        self.with_overrides(document.map_err(|error| error.in_file(&self.path))?, rings, files, notes)
    }

    fn with_overrides(
        &self,
        mut document: DocumentData,
        rings: &Rings,
        files: &dyn Files,
        mut notes: Vec<Note>,
    ) -> Result<Opened> {
        self.apply_overrides(&mut document, rings, files, &mut notes).map_err(|error| error.in_file(&self.path))?;
        Ok(Opened { document, notes })
    }

    fn apply_overrides(
        &self,
        document: &mut DocumentData,
        rings: &Rings,
        files: &dyn Files,
        notes: &mut Vec<Note>,
    ) -> Result<()> {
        let Some(scattered) = document.content.scattered_mut() else {
            ensure!(
                self.overrides == Overrides::default(),
                BadOption,
                "fit options apply to data, and this holds a net"
            );
            return Ok(());
        };
        // A document's creases have chosen their scheme already.
        let has_breaklines: bool = Format::of(&self.path) != Some(Format::Document)
            && scattered.options.scheme.is_none()
            && scattered.domain.sketch.has(Role::Crease);
        self.overrides.apply(scattered, rings, files, notes)?;
        if has_breaklines && self.overrides.creases.is_some() {
            notes.push(Note::new("the creases that were given replace the file's breaklines, whose points stay"));
        } else if has_breaklines {
            scattered.follow_breaklines(notes);
        }
        // A document keeps the surface that it was saved with.
        if Format::of(&self.path) == Some(Format::TrianglePolygon) {
            scattered.crease_inner_segments(notes);
        }
        let sketch = &scattered.domain.sketch;
        if self.overrides.crease_width.is_some() && !sketch.has(Role::Crease) {
            notes.push(Note::new("there are no creases, so their width is not used"));
        }
        Ok(())
    }

    fn document(&self, contents: Contents, rings: &[Vec<DVec2>], notes: &mut Vec<Note>) -> Result<DocumentData> {
        let mut points: Points = match contents {
            Contents::Document(document) => return self.without_no_data(*document, notes),
            Contents::Points(points) => *points,
        };
        if let Some(code) = self.columns.nodata {
            suspects::drop_no_data(&mut points, code, notes)?;
        }
        notes.extend(suspects::note_on_no_data_code(&points.sites));
        notes.extend(suspects::note_on_date_line(&points.sites, points.names.as_ref().map(|[x, ..]| x.as_str())));
        let duplicates = self.duplicates.when_smoothing(self.overrides.smooth.is_some());
        let scattered = Scattered::of_rows(points.sites, points.domain, rings, duplicates, notes)?;
        let Points { names, dates, units, crs, .. } = points;
        Ok(Content::Scattered(Scattered { names, dates, units, crs, ..scattered }).into())
    }

    fn without_no_data(&self, mut document: DocumentData, notes: &mut Vec<Note>) -> Result<DocumentData> {
        let (Some(code), Some(scattered)) = (self.columns.nodata, document.content.scattered_mut()) else {
            return Ok(document);
        };
        let dropped = suspects::sites_with_code(&scattered.sites, code, notes);
        if !dropped.is_empty() {
            scattered.domain.validate(scattered.sites.len())?;
            scattered.remove_sites(&dropped.into_iter().collect());
            // It was measured with the codes among the heights.
            scattered.calibration = None;
        }
        Ok(document)
    }

    /// `see_table` is shown the text of a table, and its data unless they are refused.
    fn contents(
        &self,
        file: &LoadedFile,
        files: &dyn Files,
        notes: &mut Vec<Note>,
        see_table: impl FnOnce(&str, Option<&Data>),
    ) -> Result<Contents> {
        let contents: Contents = match &file.0 {
            Decoded::Table(text) => return self.table(text, notes, see_table),
            Decoded::Records(text) => {
                let explained =
                    |error: Error| if error.line().is_some() { error.within(json_records::LINES) } else { error };
                return self.table(text, notes, see_table).map_err(explained);
            }
            Decoded::Workbook(workbook) => {
                let text: Arc<String> =
                    workbook.lock().unwrap_or_else(PoisonError::into_inner).table(&self.columns, notes)?;
                return self.table(&text, notes, see_table);
            }
            Decoded::Grid(text, read) => Contents::Points(Box::new(read(text, notes)?)),
            Decoded::Document(text) => Contents::Document(Box::new(document::read(text)?)),
            Decoded::Patches(text, read) => Contents::Document(Box::new(Content::Nets(Nets::new(read(text)?)).into())),
            Decoded::Points(text, read) => {
                let input = Input { path: &self.path, text, columns: &self.columns, files };
                Contents::Points(Box::new(read(&input, notes)?))
            }
        };
        ensure!(self.columns.error_asked_for().is_none(), BadOption, "only a table has a column of errors");
        Ok(contents)
    }

    fn table(
        &self,
        text: &str,
        notes: &mut Vec<Note>,
        see_table: impl FnOnce(&str, Option<&Data>),
    ) -> Result<Contents> {
        let data: Result<Data> = Data::read(text, &self.columns, notes);
        see_table(text, data.as_ref().ok());
        let Data { sites, names, dates, .. } = data?;
        Ok(Contents::Points(Box::new(Points { sites, names, dates, ..Points::default() })))
    }
}

/// Rows of x, y and z from the clipboard.
pub(crate) fn pasted_sites(text: String, notes: &mut Vec<Note>) -> Result<Vec<Site>> {
    let read = |text: String| Ok(Data::read(&text, &Columns::default(), notes)?.sites);
    text::decode(text.into_bytes()).and_then(read).map_err(|error| error.in_file(Path::new("the pasted rows")))
}

fn grid_or_table(text: String) -> Decoded {
    if surfer::is_grid(&text) {
        return Decoded::Grid(text, surfer::read_grid);
    }
    if ascii_grid::is_grid(&text) {
        return Decoded::Grid(text, ascii_grid::read);
    }
    Decoded::Table(geo_eas::as_table(&text).unwrap_or(text))
}
