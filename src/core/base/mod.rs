//! What every other module builds on: errors, limits, progress, numbers, linear algebra and plane geometry.

pub(crate) mod choice;
pub(crate) mod cone_programme;
pub(crate) mod copy_on_write;
pub(crate) mod date;
pub(crate) mod date_spelling;
pub(crate) mod dense;
pub(crate) mod error;
pub(crate) mod formula;
pub(crate) mod geometry;
pub(crate) mod limits;
pub(crate) mod note;
pub(crate) mod number;
pub(crate) mod pattern;
pub(crate) mod pose;
pub(crate) mod progress;
pub(crate) mod rounding;
pub(crate) mod sorting;
pub(crate) mod sparse;
