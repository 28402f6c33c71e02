//! The command line's grammar and help.

use std::path::PathBuf;

use clap::{ArgGroup, Args, Parser, Subcommand};

use super::flags::{ColumnFlags, ExportFlags, FitFlags};
use crate::core::data::sites::Duplicates;
use crate::core::surface::beyond::Outside;
use crate::core::verdict::Property;
use crate::document::view::{Colouring, Layer, Viewpoint};
use crate::io::Source;
use crate::io::formats::{Role, endings};

const AFTER_HELP: &str = "\
Examples:
  drape rain.csv                                   open the window
  drape check rain.csv --property positive         does the surface dip below zero?
  drape eval rain.csv --keep positive --grid 400x300 -o rain.npy

Exit status: 0 done or proven, 1 violated, 2 bad input or usage, 3 undecided.";

/// Smooth surfaces over scattered points, with proofs of positivity and convexity.
///
/// With no command, opens the window.
#[derive(Parser)]
#[command(name = "drape", version, args_conflicts_with_subcommands = true, after_help = AFTER_HELP)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// A table, workbook, grid or mesh, a .drape document, a .bv file, or example:NAME to open in the window
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Fit a surface and save it as a document
    Fit {
        /// The document to write
        #[arg(short, long, value_name = "OUT.drape")]
        output: PathBuf,
        #[command(flatten)]
        input: Input,
    },
    /// Evaluate the surface at points or on a grid
    Eval(Eval),
    /// Prove or refute a property, triangle by triangle
    Check(Check),
    /// Measure areas, extremes, and the volumes above and below a level or another surface
    Measure(Measure),
    /// Represent the same surface on a finer mesh or net
    Refine(Refine),
    /// Measure how subdivision or a net's refinement converges, as CSV with a row per level
    Converge {
        /// The last level to measure; levels past the document's are triadic [default: as many as are quick]
        #[arg(long, value_name = "N")]
        levels: Option<usize>,
        /// Add a row for the √3 step within each triadic step, as level 0.5, 1.5 and so on
        #[arg(long)]
        half_steps: bool,
        /// The file to write [default: stdout]
        #[arg(short, long, value_name = "OUT.csv")]
        output: Option<PathBuf>,
        #[command(flatten)]
        input: Input,
    },
    /// Write the surface for other programs
    Export {
        #[arg(short, long, value_name = "OUT", help = export_help())]
        output: PathBuf,
        #[command(flatten)]
        options: ExportFlags,
        #[command(flatten)]
        input: Input,
    },
    /// Draw the surface into a PNG file; needs no display
    Render(Render),
    /// Make a Bézier net on a simplex of any dimension
    Net(NetArguments),
    /// Make a box spline on the three-direction mesh
    Box(BoxArguments),
    /// List the built-in examples
    Examples,
    /// Print a completion script for a shell
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(super) struct Input {
    /// A table, workbook, grid or mesh, a .drape document, a .bv file, or example:NAME
    pub file: PathBuf,
    #[command(flatten)]
    pub reading: Reading,
}

impl Input {
    pub fn source(self) -> Source {
        self.reading.source(self.file)
    }
}

#[derive(Args)]
pub(super) struct Reading {
    #[command(flatten, next_help_heading = "Fit options")]
    overrides: FitFlags,
    #[command(flatten, next_help_heading = "Reading data")]
    columns: ColumnFlags,
    /// What to do with repeated sites that differ in z
    #[arg(long, default_value = "error", value_name = "POLICY")]
    duplicates: Duplicates,
}

impl Reading {
    pub fn source(self, path: PathBuf) -> Source {
        Source { path, columns: self.columns.into(), duplicates: self.duplicates, overrides: self.overrides.into() }
    }
}

#[derive(Args)]
#[command(group = ArgGroup::new("where").required(true).args(["at", "point", "grid", "cell"]))]
pub(super) struct Eval {
    /// A table of x and y; the answer is CSV with x,y,z,dzdx,dzdy
    #[arg(long, value_name = "POINTS")]
    pub at: Option<PathBuf>,
    /// One point, with as many coordinates as the simplex has dimensions; each is a number or a date
    #[arg(long, value_name = "X,Y", value_delimiter = ',', allow_hyphen_values = true)]
    pub point: Option<Vec<String>>,
    /// A grid of this many nodes over the bounding box, ends included
    #[arg(long, value_name = "NXxNY", value_parser = size)]
    pub grid: Option<[usize; 2]>,
    /// A grid of square cells of exactly this size
    #[arg(long, value_name = "SIZE", allow_hyphen_values = true)]
    pub cell: Option<f64>,
    /// What the grid spans [default: the domain's bounding box]
    #[arg(long, value_name = "X0,X1,Y0,Y1", value_delimiter = ',', allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["at", "point"])]
    pub extent: Option<Vec<String>>,
    /// What points beyond the domain get
    #[arg(long, default_value = "nan")]
    pub outside: Outside,
    #[arg(short, long, value_name = "OUT", help = eval_help())]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
pub(super) struct Check {
    /// The property to check
    #[arg(long)]
    pub property: Property,
    /// The direction for monotone [default: along x], or the only one that counts for convex and concave
    #[arg(long, value_name = "DX,DY", value_delimiter = ',', allow_hyphen_values = true)]
    pub direction: Option<Vec<f64>>,
    /// Print the counts and every witness as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
pub(super) struct Measure {
    /// What volumes are measured from: a height, or a file, which is opened with none of the other options
    #[arg(long, value_name = "Z|FILE", default_value = "0", allow_hyphen_values = true)]
    pub base: PathBuf,
    /// Print the measures as JSON, with all their digits
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
pub(super) struct Refine {
    #[command(flatten)]
    pub how: Refinement,
    /// With --triadic: the ω of all triadic steps, from 0.01 to 0.9 [default: the document's, at first 1/3]
    #[arg(long, value_name = "W", allow_hyphen_values = true)]
    pub omega: Option<f64>,
    /// The file to write: .drape or .bv
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub(super) struct Refinement {
    /// Cut each Powell-Sabin triangle into nine, N times
    #[arg(long, value_name = "N")]
    pub triadic: Option<usize>,
    /// Cut each Powell-Sabin triangle into four, N times; needs a regular mesh
    #[arg(long, value_name = "N")]
    pub dyadic: Option<usize>,
    /// Cut each edge of each net into M parts; for a box spline, multiply its factor by M
    #[arg(long, value_name = "M")]
    pub uniform: Option<usize>,
    /// Raise the degree of each net by M
    #[arg(long, value_name = "M")]
    pub elevate: Option<usize>,
    /// Cut each convex quadratic once, so that its net is convex
    #[arg(long)]
    pub convex_split: bool,
    /// Cut each strictly convex quadratic into strictly convex nets and a remainder, in N rounds
    #[arg(long, value_name = "N")]
    pub fan: Option<usize>,
    /// Split the triangle that holds a point into three there
    #[arg(long, value_name = "X,Y", value_delimiter = ',', allow_hyphen_values = true)]
    pub split_at: Option<Vec<f64>>,
}

#[derive(Args)]
#[command(group = ArgGroup::new("from").required(true).args(["formula", "ordinates"]))]
pub(super) struct NetArguments {
    /// 1 for a curve, 2 for a triangle, 3 for a tetrahedron; the vertices are the origin and the unit vectors
    #[arg(long, value_name = "M", default_value = "2")]
    pub dimension: usize,
    /// The degree of the net
    #[arg(long, value_name = "D")]
    pub degree: usize,
    /// Take the Bernstein polynomial of a formula in x, y, z or x1, x2, ...
    #[arg(long, allow_hyphen_values = true)]
    pub formula: Option<String>,
    /// Or give the ordinates, with the last index changing slowest
    #[arg(long, value_name = "B,B,...", value_delimiter = ',', allow_hyphen_values = true)]
    pub ordinates: Option<Vec<f64>>,
    /// For a tetrahedron, which of its three vertex orderings
    #[arg(long, default_value = "1", value_parser = clap::value_parser!(u8).range(1..=3))]
    pub ordering: u8,
    /// The file to write: .drape, or for a triangle .bv
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
}

#[derive(Args)]
pub(super) struct BoxArguments {
    /// The control net's heights, as a formula in x and y from -1 to 1
    #[arg(long, allow_hyphen_values = true)]
    pub formula: String,
    /// The number of control points each way
    #[arg(long, value_name = "NXxNY", default_value = "7x7", value_parser = size)]
    pub size: [usize; 2],
    /// How often x, y and the diagonal are directions
    #[arg(long, value_name = "A,B,C", value_delimiter = ',', default_value = "2,2,2")]
    pub multiplicities: Vec<usize>,
    /// How many times finer the refined net is
    #[arg(long, value_name = "K", default_value = "4")]
    pub factor: usize,
    /// Make the surface the box spline itself, as exact Bézier pieces, in place of its refined net
    #[arg(long)]
    pub limit: bool,
    /// The file to write: .drape or .bv
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
}

#[derive(Args)]
pub(super) struct Render {
    /// The image to write
    #[arg(short, long, value_name = "OUT.png")]
    pub output: PathBuf,
    /// The image's size in pixels
    #[arg(long, value_name = "WxH", default_value = "1600x1000", value_parser = size)]
    pub size: [usize; 2],
    /// Where to look from [default: the document's camera]
    #[arg(long)]
    pub view: Option<Viewpoint>,
    /// The layers to draw, separated by commas [default: the document's]
    #[arg(long, value_delimiter = ',')]
    pub layers: Option<Vec<Layer>>,
    /// The property to flag [default: the document's]
    #[arg(long)]
    pub property: Option<Property>,
    /// What to colour the surface by [default: the document's]
    #[arg(long, alias = "color", value_name = "BY")]
    pub colour: Option<Colouring>,
    /// Draw on a dark background
    #[arg(long)]
    pub dark: bool,
    #[command(flatten)]
    pub input: Input,
}

fn export_help() -> String {
    format!("The file to write, as a mesh, exact patches, contours or a drawing: {}", endings(Role::Export))
}

fn eval_help() -> String {
    format!("The file to write: .csv, or for a grid one of {} [default: CSV on stdout]", endings(Role::Grid))
}

fn size(text: &str) -> Result<[usize; 2], String> {
    let fault = || "expected two whole numbers, such as 400x300".to_owned();
    let (across, down) = text.split_once(['x', 'X', '×']).ok_or_else(fault)?;
    let count = |text: &str| text.trim().parse::<usize>().map_err(|_| fault());
    Ok([count(across)?, count(down)?])
}
