//! What an example consists of, and the topics that examples are listed under.

use super::{designs, nets, noisy, surfaces};
use crate::core::base::error::{Error, ErrorKind, Remedy, Result};
use crate::document::content::DocumentData;
use crate::document::view::Layer;

/// What a lesson is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    Splines,
    Positivity,
    Convexity,
    Smoothing,
    Triangles,
    Simplices,
    Design,
}

/// Each topic with its heading and its source.
pub(crate) const TOPICS: [(Topic, &str, &str); 7] = [
    (Topic::Positivity, "Positive rational cubics", "Chua"),
    (Topic::Splines, "Powell-Sabin splines", "Vanraes, Windmolders, Bultheel and Dierckx"),
    (Topic::Convexity, "Convex interpolation", "Hussain, Majid and Hussain"),
    (Topic::Smoothing, "Noisy data", "Dierckx and Willemans"),
    (Topic::Triangles, "Nets on triangles", "Prautzsch"),
    (Topic::Simplices, "Curves, simplices and box splines", "Goodman and Peters; Prautzsch"),
    (Topic::Design, "Designs", "Powell and Sabin"),
];

/// A control, or a group of them, that a lesson's text asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Control {
    Scheme,
    Keep,
    Gamma,
    Weight,
    /// Whether to smooth, and how much.
    Smoothing,
    /// The directions in which the surface must not fall.
    Increasing,
    /// The watched property, and its direction if it has one.
    Watch,
    /// What keeping a shape changed.
    Changes,
    /// The level of subdivision.
    Level,
    /// Where subdivision puts its new vertices, and the hexagon condition.
    Omega,
    /// The sliders for uniform subdivision and degree elevation of a net.
    Refinement,
    /// The buttons that cut a quadratic.
    Cuts,
    DerivativeNet,
    Direction,
    /// A Bernstein polynomial's formula and degree.
    Formula,
    /// The vertex order and the slice of a tetrahedron.
    Solid,
    BoxSpline,
    CreaseWidth,
    /// The inspector for what is selected.
    Selection,
    /// What a drag or a click in the view does.
    Tools,
    Layer(Layer),
}

pub(crate) struct Example {
    pub name: &'static str,
    pub topic: Topic,
    pub title: &'static str,
    /// What to move and what to watch.
    pub lesson: &'static str,
    /// All that presentation mode offers beside the text, in order.
    pub controls: &'static [Control],
    pub make: fn() -> Result<DocumentData>,
}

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
