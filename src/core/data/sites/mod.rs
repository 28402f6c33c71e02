//! Scattered sites with heights: what one is, how errors name them, and what to do when they repeat.

mod checks;
mod repeats;
mod site;

pub(crate) use checks::{name, names, refuse_any, validate};
pub use repeats::Duplicates;
pub(crate) use repeats::{coincident_groups, merge_repeats};
pub use site::Site;
