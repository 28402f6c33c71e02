//! Delimited text, as people save it. What is truly ambiguous is refused with the line and the cause.
//!
//! A sample from the start of the file gives the layout, the layout gives the columns, the columns give the
//! decimal mark, and only then is the whole body read.

mod columns;
mod header;
mod layout;
mod marks;
mod names;
mod number;
mod preview;
mod quote;
mod reader;
mod records;
mod sample;
mod standard_errors;
#[cfg(test)]
mod tests;

pub(crate) use columns::Columns;
pub(crate) use number::Decimal;
pub(crate) use preview::Preview;
pub(crate) use quote::shortened;
pub(crate) use reader::Table;
pub(crate) use standard_errors::NO_COLUMN;
