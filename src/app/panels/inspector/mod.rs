//! The right panel: what is selected, in numbers.

mod aids;
mod blend;
mod control;
mod diagram;
mod ordinate;
mod panel;
mod site;
mod transform;
mod triangle;

pub(in crate::app) use panel::{selection, show};
