//! File formats, one module each.

pub(crate) mod atomic;
pub(crate) mod bv;
pub(crate) mod chart;
pub(crate) mod convergence;
pub(crate) mod document;
pub(crate) mod grid;
pub(crate) mod table;
mod text;
mod words;

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::core::error::{Error, Result, ensure};
use crate::core::limits;
use crate::core::progress::Progress;
use crate::core::scheme::{FitOptions, Keep, Scheme};
use crate::core::sites::{self, Duplicates};
use crate::document::lab::nets::Nets;
use crate::document::{Content, Document, Scattered, examples};
use table::{Columns, Table};

/// Something to open, and how.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Source {
    /// A file, or `example:NAME`.
    pub path: PathBuf,
    pub columns: Columns,
    pub duplicates: Duplicates,
    pub overrides: Overrides,
}

/// Fit options that replace a document's own.
#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
pub(crate) struct Overrides {
    /// The interpolation scheme [default: powell-sabin; to keep convex, quartic or else envelope]
    #[arg(long)]
    pub scheme: Option<Scheme>,
    /// The shape to preserve [default: none]
    #[arg(long)]
    pub keep: Option<Keep>,
    /// Keep the surface at or above Z (powell-sabin)
    #[arg(long, value_name = "Z", allow_hyphen_values = true)]
    pub min: Option<f64>,
    /// Keep the surface at or below Z (powell-sabin)
    #[arg(long, value_name = "Z", allow_hyphen_values = true)]
    pub max: Option<f64>,
    /// Multiply every gradient by G, from 0 to 1; --keep only lowers it [default: 1]
    #[arg(long, value_name = "G", allow_hyphen_values = true)]
    pub gamma: Option<f64>,
    /// The corner weight of rational-cubic; --keep only raises it [default: 1]
    #[arg(long, value_name = "W", allow_hyphen_values = true)]
    pub weight: Option<f64>,
}

impl Overrides {
    fn apply(&self, options: &mut FitOptions) {
        options.scheme = self.scheme.or(options.scheme);
        options.keep = self.keep.unwrap_or(options.keep);
        options.min = self.min.or(options.min);
        options.max = self.max.or(options.max);
        options.gamma = self.gamma.unwrap_or(options.gamma);
        options.weight = self.weight.unwrap_or(options.weight);
    }
}

pub(crate) struct Opened {
    pub document: Document,
    /// What the user should know about how the file was read.
    pub notes: Vec<String>,
}

impl Source {
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), ..Self::default() }
    }

    pub fn example(name: &str) -> Self {
        Self::new(format!("example:{name}"))
    }

    pub fn example_name(&self) -> Option<&str> {
        self.path.to_str()?.strip_prefix("example:")
    }

    pub fn open(&self, progress: &Progress) -> Result<Opened> {
        progress.stage("Reading", 0.0)?;
        let mut notes = Vec::new();
        let mut document = match self.example_name() {
            Some(name) => (examples::find(name)?.make)()?,
            None => self.read(&mut notes).map_err(|error| error.in_file(&self.path))?,
        };
        match document.content.scattered_mut() {
            Some(scattered) => self.overrides.apply(&mut scattered.options),
            None if self.overrides == Overrides::default() => {}
            None => return Err(Error::new("fit options apply to data, and this holds a net").in_file(&self.path)),
        }
        Ok(Opened { document, notes })
    }

    fn read(&self, notes: &mut Vec<String>) -> Result<Document> {
        let text = read_text(&self.path)?;
        if extension(&self.path) == "drape" || text.trim_start().starts_with('{') {
            return document::read(&text);
        }
        if extension(&self.path) == "bv" {
            return Ok(Content::Nets(Nets::new(bv::read(&text)?)).into());
        }
        let sites = Table::new(&text, 3, &self.columns)?.sites(notes)?;
        drop(text);
        let rows = sites.len();
        sites::validate(&sites)?;
        let sites = sites::merge_repeats(sites, self.duplicates)?;
        if sites.len() < rows {
            notes.push(format!("{rows} rows were merged into {} distinct sites", sites.len()));
        }
        Ok(Content::Scattered(Scattered::new(sites)).into())
    }
}

/// The file's extension in lower case, or nothing.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).unwrap_or_default()
}

pub(crate) fn read_text(path: &Path) -> Result<String> {
    text::decode(read_bytes(path)?)
}

fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let unreadable = |cause: std::io::Error| Error::new(format!("cannot be read: {cause}"));
    let file = std::fs::File::open(path).map_err(unreadable)?;
    let too_large = format!("the file is over the limit of {} GiB", limits::FILE_BYTES >> 30);
    let size = file.metadata().map_err(unreadable)?.len();
    ensure!(size <= limits::FILE_BYTES, "{too_large}");
    let mut bytes = Vec::with_capacity(size as usize + 1);
    // A pipe has no size to check beforehand.
    file.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    ensure!(bytes.len() as u64 <= limits::FILE_BYTES, "{too_large}");
    Ok(bytes)
}

/// Rows of x, y and z from the clipboard.
pub(crate) fn pasted_sites(text: String, notes: &mut Vec<String>) -> Result<Vec<sites::Site>> {
    let read = |text: String| Table::new(&text, 3, &Columns::default())?.sites(notes);
    text::decode(text.into_bytes()).and_then(read).map_err(|error| error.in_file(Path::new("the pasted rows")))
}
