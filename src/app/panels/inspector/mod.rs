//! The right panel: what is selected, in numbers.

mod blend;
mod control;
mod diagram;
mod ordinate;
mod panel;
mod site;
mod triangle;

pub(in crate::app) use panel::{selection, show};
