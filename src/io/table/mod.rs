//! Delimited text, as people save it. What is truly ambiguous is refused with the line and the cause.
//!
//! A sample from the start of the file gives the layout, the layout gives the columns, the columns give the
//! decimal mark, and only then is the whole body read.

mod choice;
mod columns;
mod data;
mod dates;
mod degrees;
mod doubts;
mod header;
mod layout;
mod marks;
mod matrix;
mod matrix_dates;
mod matrix_frame;
mod matrix_shape;
mod matrix_units;
mod names;
mod number;
mod preview;
mod reader;
mod records;
mod sample;
mod survey;
#[cfg(test)]
mod tests;
mod wkt;

pub(crate) use choice::NO_COLUMN;
pub(crate) use columns::Columns;
pub use columns::TableLayout;
pub(crate) use data::Data;
pub(crate) use dates::typed_coordinate;
pub(crate) use names::is_longitude;
pub(crate) use number::{Decimal, looks_numeric, matches_code, without_mark};
pub(crate) use preview::{Preview, sample_of_sites};
pub(crate) use reader::Table;
pub(crate) use records::shortened;
