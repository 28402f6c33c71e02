//! File formats, one module each. [`formats`] is the table of them all.

mod ascii_grid;
mod boundary;
pub(crate) mod bv;
mod contours;
pub(crate) mod control_triangles;
pub(crate) mod convergence;
pub(crate) mod disk;
pub(crate) mod document;
pub(crate) mod domain_request;
mod drawing;
pub(crate) mod export;
mod foreign;
pub(crate) mod formats;
mod geo_eas;
mod geo_json;
pub(crate) mod grid;
mod interface;
mod json_records;
mod mesh;
mod obj;
mod outlines;
mod overrides;
mod plan_map;
mod polygon;
mod raster;
mod shapes;
mod source;
mod step;
mod surfer;
mod suspects;
mod svg;
mod svg_charts;
pub(crate) mod table;
#[cfg(test)]
mod tests;
mod text;
mod triangle;
mod words;
mod xlsx;
pub(crate) mod y_scale;

pub(crate) use interface::Files;
pub(crate) use overrides::Overrides;
pub(crate) use source::{LoadedFile, Opened, Source, pasted_sites};
