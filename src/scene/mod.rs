//! From a model to what is drawn of it: charts, and the vertices that the renderer takes.

pub(crate) mod chart;
pub(crate) mod charts;
#[cfg(feature = "gui")]
pub(crate) mod picture;
pub(crate) mod smoothing_chart;
pub(crate) mod theme;
