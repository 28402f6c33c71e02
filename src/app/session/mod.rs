//! The open document, and the picture that follows it.
//!
//! `state` defines the session. `opening`, `errands`, `following` and `selection` each give it the methods for one job.

mod arrival;
mod calming;
mod drawing;
mod errands;
mod following;
mod nearest;
mod opening;
mod previewing;
mod selection;
mod state;

pub(super) use state::{Errand, Session};
