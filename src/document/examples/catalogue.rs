//! Listing the examples, and finding one by name.

use super::example::{Example, TOPICS};
use super::{designs, nets, noisy, surfaces};
use crate::core::base::error::{Error, ErrorKind, Remedy, Result};

/// The example that the window opens on.
pub(crate) const FIRST: &str = "hollows";

/// In the order of the gallery: topic by topic.
pub(crate) fn all() -> impl Iterator<Item = &'static Example> {
    let lessons = surfaces::LESSONS.iter().chain(noisy::LESSONS).chain(nets::LESSONS).chain(designs::LESSONS);
    TOPICS.into_iter().flat_map(move |(topic, ..)| lessons.clone().filter(move |example| example.topic == topic))
}

pub(crate) fn find(name: &str) -> Result<&'static Example> {
    let Some(example) = all().find(|example| example.name == name) else {
        let message = format!("there is no example called \"{name}\"");
        return Err(Error::new(ErrorKind::BadOption, message).with_remedy(Remedy::ListExamples));
    };
    Ok(example)
}
