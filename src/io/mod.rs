//! File formats, one module each. [`formats`] is the table of them all.

mod ascii_grid;
pub(crate) mod atomic;
pub(crate) mod boundary;
pub(crate) mod bv;
pub(crate) mod control_triangles;
pub(crate) mod convergence;
pub(crate) mod document;
pub(crate) mod export;
pub(crate) mod formats;
mod geo_eas;
pub(crate) mod grid;
mod mesh;
mod obj;
mod overrides;
mod plan_map;
#[cfg(feature = "gui")]
pub(crate) mod png;
mod points;
mod source;
mod step;
mod suspects;
mod svg;
mod svg_charts;
pub(crate) mod table;
#[cfg(test)]
mod table_tests;
#[cfg(test)]
mod tests;
mod text;
mod triangle;
mod words;
mod xlsx;
pub(crate) mod y_scale;

pub(crate) use overrides::Overrides;
pub(crate) use source::{Opened, Source, pasted_sites};
pub(crate) use text::read_text;
