//! What an example consists of, and the topics that examples are listed under.

use crate::core::base::error::Result;
use crate::document::content::Document;

/// What a lesson is about: one for each of the papers behind Drape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    Splines,
    Positivity,
    Convexity,
    Triangles,
    Simplices,
}

/// Each topic with its heading and its source.
pub(crate) const TOPICS: [(Topic, &str, &str); 5] = [
    (Topic::Splines, "Powell-Sabin splines", "Vanraes, Windmolders, Bultheel and Dierckx"),
    (Topic::Positivity, "Positive rational cubics", "Chua"),
    (Topic::Convexity, "Convex interpolation", "Hussain, Majid and Hussain"),
    (Topic::Triangles, "Nets on triangles", "Prautzsch"),
    (Topic::Simplices, "Curves, simplices and box splines", "Goodman and Peters; Prautzsch"),
];

pub(crate) struct Example {
    pub name: &'static str,
    pub topic: Topic,
    pub title: &'static str,
    /// What to move and what to watch.
    pub lesson: &'static str,
    pub make: fn() -> Result<Document>,
}
