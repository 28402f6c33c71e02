//! What the user made, and all that is saved: content, view, edits and history. The model derives the rest.

mod boundary;
pub(crate) mod box_spline;
mod content;
mod corner_heights;
pub(crate) mod curve_lines;
pub(crate) mod design;
mod draping;
pub(crate) mod drawing;
pub(crate) mod examples;
pub(crate) mod history;
pub(crate) mod layouts;
mod matching;
pub(crate) mod nets;
mod scattered;
pub(crate) mod sketching;
pub(crate) mod subdivision;
pub(crate) mod units;
pub(crate) mod upgrade;
pub(crate) mod view;

pub(crate) use content::{Content, DocumentData};
pub(crate) use scattered::Scattered;
