//! Opening anything that Drape reads, with the options that apply to it.

use std::path::{Path, PathBuf};

use glam::DVec2;

use super::boundary::Rings;
use super::formats::{Format, ReadAs};
use super::overrides::Overrides;
use super::points::{Input, Points};
use super::table::{Columns, Data, Preview};
use super::{ascii_grid, document, foreign, geo_eas, surfer, suspects, text, xlsx};
use crate::core::base::error::{Result, ensure};
use crate::core::base::progress::Progress;
use crate::core::data::sites::{Duplicates, Site};
use crate::core::mesh::domain::{Domain, Role};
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
    pub notes: Vec<String>,
}

/// What a file turns out to hold.
enum Contents {
    Document(Box<DocumentData>),
    Points(Box<Points>),
    /// Delimited text, or something that was turned into it line for line.
    Table(String),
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

    pub fn open(&self, progress: &Progress) -> Result<Opened> {
        progress.stage("Reading", 0.0)?;
        let mut notes = Vec::new();
        // The boundary comes first, since it says which rows matter.
        let rings: Rings = self.overrides.rings()?;
        let mut document: DocumentData = match self.example_name() {
            Some(name) => (examples::find(name)?.make)()?,
            None => self.read(&rings.plan, &mut notes).map_err(|error| error.in_file(&self.path))?,
        };
        self.apply_overrides(&mut document, &rings, &mut notes).map_err(|error| error.in_file(&self.path))?;
        Ok(Opened { document, notes })
    }

    /// The start of the file, if it is a table.
    pub fn preview(&self) -> Option<Preview> {
        let Ok(Contents::Table(text)) = self.contents(&mut Vec::new()) else { return None };
        Preview::of(&text, &self.columns)
    }

    fn apply_overrides(&self, document: &mut DocumentData, rings: &Rings, notes: &mut Vec<String>) -> Result<()> {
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
        self.overrides.apply(scattered, rings, notes)?;
        if has_breaklines && self.overrides.creases.is_some() {
            notes.push("the creases that were given replace the file's breaklines, whose points stay".to_owned());
        } else if has_breaklines {
            scattered.follow_breaklines(notes);
        }
        // A document keeps the surface that it was saved with.
        if Format::of(&self.path) == Some(Format::TrianglePolygon) {
            scattered.crease_inner_segments(notes);
        }
        let sketch = &scattered.domain.sketch;
        if self.overrides.crease_width.is_some() && !sketch.has(Role::Crease) {
            notes.push("there are no creases, so their width is not used".to_owned());
        }
        Ok(())
    }

    fn read(&self, rings: &[Vec<DVec2>], notes: &mut Vec<String>) -> Result<DocumentData> {
        let contents: Contents = self.contents(notes)?;
        let has_columns = matches!(contents, Contents::Table(_));
        ensure!(
            has_columns || self.columns.error_asked_for().is_none(),
            BadOption,
            "only a table has a column of errors"
        );
        let mut points: Points = match contents {
            Contents::Document(document) => return self.without_no_data(*document, notes),
            Contents::Points(points) => *points,
            Contents::Table(text) => {
                let data = Data::read(&text, &self.columns, notes)?;
                Points { sites: data.sites, domain: Domain::default(), names: data.names }
            }
        };
        if let Some(code) = self.columns.nodata {
            suspects::drop_no_data(&mut points, code, notes)?;
        }
        notes.extend(suspects::note_on_no_data_code(&points.sites));
        notes.extend(suspects::note_on_date_line(&points.sites, points.names.as_ref().map(|[x, ..]| x.as_str())));
        let duplicates = self.duplicates.when_smoothing(self.overrides.smooth.is_some());
        let scattered = Scattered::of_rows(points.sites, points.domain, rings, duplicates, notes)?;
        Ok(Content::Scattered(Scattered { names: points.names, ..scattered }).into())
    }

    fn without_no_data(&self, mut document: DocumentData, notes: &mut Vec<String>) -> Result<DocumentData> {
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

    /// Workbooks and documents are known by their first bytes, whatever they are called.
    fn contents(&self, notes: &mut Vec<String>) -> Result<Contents> {
        let bytes: Vec<u8> = text::read_bytes(&self.path)?;
        if xlsx::is_workbook(&bytes) && !foreign::is_other_zip(&bytes) {
            return xlsx::as_text(bytes, &self.columns, notes).map(Contents::Table);
        }
        ensure!(
            !xlsx::is_old_or_encrypted(&bytes),
            Malformed,
            "this is an old or encrypted Excel file; save it as .xlsx or .csv"
        );
        let text: String = text::decode(bytes)?;
        let format = Format::of_text(&self.path, &text);
        let read_as: ReadAs = format.map_or(ReadAs::ByContents, |format| format.row().read_as);
        match read_as {
            ReadAs::Document => Ok(Contents::Document(Box::new(document::read(&text)?))),
            ReadAs::Patches(read) => {
                let content = Content::Nets(Nets::new(read(&text)?));
                Ok(Contents::Document(Box::new(content.into())))
            }
            ReadAs::Points(read) | ReadAs::Shapes(read, _) => {
                let input = Input { path: &self.path, text: &text, columns: &self.columns };
                read(&input, notes).map(Box::new).map(Contents::Points)
            }
            ReadAs::ByContents | ReadAs::Nothing => grid_or_table(text, notes),
        }
    }
}

/// Rows of x, y and z from the clipboard.
pub(crate) fn pasted_sites(text: String, notes: &mut Vec<String>) -> Result<Vec<Site>> {
    let read = |text: String| Ok(Data::read(&text, &Columns::default(), notes)?.sites);
    text::decode(text.into_bytes()).and_then(read).map_err(|error| error.in_file(Path::new("the pasted rows")))
}

fn grid_or_table(text: String, notes: &mut Vec<String>) -> Result<Contents> {
    if surfer::is_grid(&text) {
        return surfer::read_grid(&text, notes).map(Box::new).map(Contents::Points);
    }
    if ascii_grid::is_grid(&text) {
        return ascii_grid::read(&text, notes).map(Box::new).map(Contents::Points);
    }
    Ok(Contents::Table(geo_eas::as_table(&text).unwrap_or(text)))
}
