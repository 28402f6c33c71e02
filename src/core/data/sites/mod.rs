//! Scattered sites with heights: what one is, how errors name them, and what to do when they repeat.

mod repeats;
mod site;

pub use repeats::Duplicates;
pub(crate) use repeats::{coincident_groups, coincident_groups_in, merge_repeats};
pub use site::Site;
pub(crate) use site::{FEWEST_SITES, name, names, refuse, validate};
