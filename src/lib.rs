//! Smooth surfaces over scattered points, with proofs of their shape.
//!
//! ```
//! use drape::{FitOptions, Keep, Property, Site, Surface, Verdict};
//!
//! // Rain falls on one gauge of nine.
//! let gauges: Vec<Site> = (0..9)
//!     .map(|k| Site::new(f64::from(k % 3), f64::from(k / 3), if k == 0 { 12.0 } else { 0.0 }))
//!     .collect();
//!
//! // The plain spline dips below zero, and a witness shows where.
//! let plain = Surface::fit(&gauges, &FitOptions::default())?;
//! let report = plain.check(Property::Positive);
//! let witness = report.witnesses()[0];
//! assert!(plain.value(witness.x, witness.y).unwrap() < 0.0);
//!
//! // Ask for positivity, and it comes with a proof.
//! let mended = Surface::fit(&gauges, &FitOptions::default().with_keep(Keep::Positive))?;
//! assert_eq!(mended.check(Property::Positive).verdict(), Verdict::Proven);
//! assert!(mended.grid(50, 50)?.values().iter().all(|&z| z >= 0.0));
//! # Ok::<(), drape::Error>(())
//! ```
//!
//! [`Document`] does the rest: files, boundaries, repeated sites, subdivision and export. A [`Job`] runs the long calls
//! so that they can be watched and cancelled.

#![warn(missing_docs, missing_debug_implementations)]
// What only the window uses is unused without it. The build with the window still reports dead code.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

#[cfg(feature = "gui")]
mod app;
#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod bench;
mod cli;
mod core;
mod document;
mod io;
mod library;
mod model;
#[cfg(feature = "gui")]
mod render;
mod scene;

pub use crate::core::base::date_spelling::DateOrder;
pub use crate::core::base::error::{Error, ErrorKind, Result};
pub use crate::core::bezier::simplex::BezierSimplex;
pub use crate::core::data::sites::{Duplicates, Site};
pub use crate::core::scheme::fair::Misfit;
pub use crate::core::scheme::{FitOptions, Keep, Scheme, Smoothing};
pub use crate::core::surface::Surface;
pub use crate::core::surface::beyond::Outside;
pub use crate::core::surface::grid::Grid;
pub use crate::core::surface::measure::Measures;
pub use crate::core::verdict::{Property, Report, SimplexWitness, Verdict, Witness};
pub use crate::document::units::Units;
pub use crate::io::table::TableLayout;
pub use crate::library::{Closeness, Document, DomainOptions, Job, ReadOptions, Solid, TriangleMesh};

/// Runs the `drape` program on this process's arguments: a command, or else the window.
pub fn run() -> std::process::ExitCode {
    #[cfg(feature = "gui")]
    return cli::run(app::launch);
    #[cfg(not(feature = "gui"))]
    cli::run(|_| Err(cli::without_gui("the window")))
}
