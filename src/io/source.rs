//! Opening anything that Drape reads, with the options that apply to it.

use std::path::{Path, PathBuf};

use super::table::{Columns, Preview, Table};
use super::{Points, ascii_grid, boundary, bv, document, extension, geo_eas, obj, read_bytes, text, triangle, xlsx};
use crate::core::base::error::{Error, ErrorKind, Result, abridged_list};
use crate::core::base::geometry::Bounds;
use crate::core::base::number::Exact;
use crate::core::base::progress::Progress;
use crate::core::data::sites;
use crate::core::data::sites::{Duplicates, Site};
use crate::core::mesh::SiteId;
use crate::core::mesh::domain::balancing_scale;
use crate::core::scheme::{Keep, Scheme};
use crate::document::nets::Nets;
use crate::document::{Content, Document, Scattered, examples};

/// Something to open, and how.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Source {
    /// A file, or `example:NAME`.
    pub path: PathBuf,
    pub columns: Columns,
    pub duplicates: Duplicates,
    pub overrides: Overrides,
}

/// Options that replace a document's own.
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
    /// A table of x and y: the outline, then any holes, each ended by a blank line or by its first point again
    #[arg(long, value_name = "FILE", help_heading = "Domain")]
    pub boundary: Option<PathBuf>,
    /// Trim border triangles whose border edge is longer than this
    #[arg(long, value_name = "LENGTH", help_heading = "Domain")]
    pub max_edge: Option<f64>,
    /// Trim border triangles that have an angle under this
    #[arg(long, value_name = "DEGREES", help_heading = "Domain")]
    pub min_angle: Option<f64>,
    /// Measure distances as if x and y had about the same range
    #[arg(long, help_heading = "Domain")]
    pub scale_axes: bool,
    /// Ignore the file's own triangles, boundary and trimming
    #[arg(long, help_heading = "Domain")]
    pub retriangulate: bool,
}

impl Overrides {
    pub fn apply(&self, scattered: &mut Scattered, notes: &mut Vec<String>) -> Result<()> {
        if self.retriangulate {
            scattered.remove_boundary();
            (scattered.domain.triangles, scattered.domain.max_edge, scattered.domain.min_angle) = (None, None, None);
        }
        let (options, domain) = (&mut scattered.options, &mut scattered.domain);
        options.scheme = self.scheme.or(options.scheme);
        options.keep = self.keep.unwrap_or(options.keep);
        options.min = self.min.or(options.min);
        options.max = self.max.or(options.max);
        options.gamma = self.gamma.unwrap_or(options.gamma);
        options.weight = self.weight.unwrap_or(options.weight);
        domain.max_edge = self.max_edge.or(domain.max_edge);
        domain.min_angle = self.min_angle.or(domain.min_angle);
        if self.scale_axes {
            domain.y_scale = Some(balancing_scale(Bounds::of(scattered.sites.iter().map(Site::position))));
        }
        if let Some(path) = &self.boundary {
            let added = scattered.set_boundary(&boundary::read(path).map_err(|error| error.in_file(path))?)?;
            notes.extend((added > 0).then(|| {
                format!("{added} corners of the boundary were added as sites, with heights estimated from the data")
            }));
        }
        Ok(())
    }
}

pub(crate) struct Opened {
    pub document: Document,
    /// What the user should know about how the file was read.
    pub notes: Vec<String>,
}

/// What a file turns out to hold.
enum Contents {
    Document(Box<Document>),
    Points(Points),
    /// Delimited text, or something that was turned into it line for line.
    Table(String),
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
            Some(scattered) => {
                self.overrides.apply(scattered, &mut notes).map_err(|error| error.in_file(&self.path))?;
                notes.extend(lopsided(scattered));
            }
            None if self.overrides == Overrides::default() => {}
            None => {
                return Err(Error::new(ErrorKind::BadOption, "fit options apply to data, and this holds a net")
                    .in_file(&self.path));
            }
        }
        Ok(Opened { document, notes })
    }

    /// The start of the file, if it is a table.
    pub fn preview(&self) -> Option<Preview> {
        let Ok(Contents::Table(text)) = self.contents(&mut Vec::new()) else { return None };
        Preview::of(&text, &self.columns)
    }

    fn contents(&self, notes: &mut Vec<String>) -> Result<Contents> {
        let (path, bytes): (&Path, _) = (&self.path, read_bytes(&self.path)?);
        if bytes.starts_with(b"PK\x03\x04") {
            return xlsx::as_text(bytes, self.columns.sheet.as_deref(), notes).map(Contents::Table);
        }
        if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            return Err(Error::new(
                ErrorKind::Malformed,
                "this is an old or encrypted Excel file; save it as .xlsx or .csv",
            ));
        }
        let text = text::decode(bytes)?;
        Ok(match extension(path).as_str() {
            ending if ending == "drape" || text.trim_start().starts_with('{') => {
                Contents::Document(Box::new(document::read(&text)?))
            }
            "bv" => Contents::Document(Box::new(Content::Nets(Nets::new(bv::read(&text)?)).into())),
            "obj" => Contents::Points(obj::read(&text, &self.columns)?),
            "node" | "ele" | "poly" => Contents::Points(triangle::read(path, &text, &self.columns, notes)?),
            _ if ascii_grid::is_one(&text) => Contents::Points(ascii_grid::read(&text, notes)?),
            _ => Contents::Table(geo_eas::as_table(&text).unwrap_or(text)),
        })
    }

    fn read(&self, notes: &mut Vec<String>) -> Result<Document> {
        let Points { mut sites, mut domain } = match self.contents(notes)? {
            Contents::Document(document) => return Ok(*document),
            Contents::Points(points) => points,
            Contents::Table(text) => {
                Points { sites: Table::new(&text, 3, &self.columns)?.sites(notes)?, domain: Default::default() }
            }
        };
        let rows = sites.len();
        sites::validate(&sites)?;
        domain.validate(rows)?;
        notes.extend(sentinels(&sites));
        let new_index = sites::merge_repeats(&mut sites, self.duplicates)?;
        if sites.len() < rows {
            domain.renumber(|site| Some(new_index[site]));
            notes.push(format!("{rows} rows were merged into {} distinct sites", sites.len()));
        }
        domain.triangles = domain.triangles.filter(|triangles| !triangles.is_empty());
        Ok(Content::Scattered(Scattered { domain, ..Scattered::new(sites) }).into())
    }
}

/// Codes for "no value" look like data, and only the user can say which they are.
fn sentinels(sites: &[Site]) -> Option<String> {
    let code = sites
        .iter()
        .map(|site| site.z)
        .find(|z| [-999.0, -999.25, -9999.0, -99999.0, -32768.0].contains(z) || z.abs() >= 1e20)?;
    let lines: Vec<usize> = (0..sites.len()).filter(|&index| sites[index].z == code).collect();
    let (named, code) = (abridged_list(lines.iter().map(|&index| sites::name(sites, SiteId::new(index)))), Exact(code));
    Some(format!("z is {code} on {named}; if that means no value, add --nodata {code}"))
}

fn lopsided(scattered: &Scattered) -> Option<String> {
    const VERY_DIFFERENT: f64 = 50.0;
    let size = Bounds::of(scattered.sites.iter().map(Site::position)).size();
    let ratio = size.max_element() / size.min_element();
    (scattered.domain.y_scale.is_none() && ratio >= VERY_DIFFERENT && ratio.is_finite()).then(|| {
        format!("the ranges of x and y differ {ratio:.0} times; if they are in different units, scale them with --scale-axes, or under Domain in the window")
    })
}
