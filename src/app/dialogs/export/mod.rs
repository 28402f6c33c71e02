//! Exporting from the window.

mod form;
mod request;

pub(in crate::app) use request::{Export, Kind};
