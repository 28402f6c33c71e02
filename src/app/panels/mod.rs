//! The panels around the viewport.

mod changes;
pub(super) mod controls;
mod domain;
pub(super) mod help;
pub(super) mod inspector;
mod lab;
mod layers;
pub(super) mod menu;
pub(super) mod notices;
pub(super) mod status;
mod subdivision;
mod surface;
pub(super) mod table;

mod tuning;
