//! The panels around the viewport.

mod changes;
pub(super) mod curves;
mod domain;
pub(super) mod help;
pub(super) mod inspector;
mod judging;
pub(super) mod layers;
pub(super) mod lesson;
pub(super) mod menu;
mod metric;
mod net_controls;
pub(super) mod notices;
pub(super) mod remarks;
mod row_order;
mod smoothing;
pub(super) mod status;
mod subdivision;
mod surface;
pub(super) mod table;
mod tuning;
pub(super) mod workspaces;
