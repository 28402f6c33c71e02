//! Points, lines and rings, as the files of maps and drawings hold them.

use std::collections::BTreeMap;
use std::fmt;

use glam::{DVec2, DVec3};

use crate::core::base::error::{Error, ErrorKind, Result, abridged_list, ensure};
use crate::core::base::limits;
use crate::core::base::note::Note;
use crate::core::data::sites::Site;

/// Where in its file a shape is, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Place {
    Line(usize),
    Feature(usize),
}

impl Place {
    pub fn fault(self, cause: impl fmt::Display) -> Error {
        match self {
            Self::Line(line) => Error::at_line(line, cause),
            Self::Feature(_) => Error::new(ErrorKind::Malformed, format!("{self}: {cause}")),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Feature(number) => write!(f, "feature {number}"),
        }
    }
}

/// A point, or a line through several. A ring ends with its first point.
#[derive(Clone, Debug)]
pub(super) struct Shape {
    pub place: Place,
    /// Never empty, and no point follows itself.
    pub points: Vec<DVec3>,
    /// If not, z means nothing.
    pub has_heights: bool,
}

impl Shape {
    pub fn new(place: Place, mut points: Vec<DVec3>, has_heights: bool) -> Result<Self> {
        if points.is_empty() {
            return Err(place.fault("this line has no points"));
        }
        if !points.iter().all(|point| point.abs().cmple(DVec3::splat(limits::MAGNITUDE)).all()) {
            return Err(place.fault("coordinates must be numbers of at most 1e40"));
        }
        points.dedup();
        Ok(Self { place, points, has_heights })
    }

    pub fn is_point(&self) -> bool {
        let [first, _] = self.ends();
        self.points.iter().all(|point| point.truncate() == first)
    }

    pub fn is_ring(&self) -> bool {
        let [first, last] = self.ends();
        self.points.len() > 3 && first == last
    }

    /// In plan.
    pub fn ends(&self) -> [DVec2; 2] {
        [self.points[0].truncate(), self.points[self.points.len() - 1].truncate()]
    }

    /// Programs that always write z write zero for a flat drawing.
    pub fn leaves_zero(&self) -> bool {
        self.has_heights && self.points.iter().any(|point| point.z != 0.0)
    }

    /// Adds a site for each point, but for the one that closes a ring.
    pub fn add_sites_to(&self, sites: &mut Vec<Site>) -> Result<()> {
        let line: Option<u32> = match self.place {
            Place::Line(line) => Some(line as u32),
            Place::Feature(_) => None,
        };
        let count: usize = self.points.len() - usize::from(self.is_ring());
        sites.extend(self.points[..count].iter().map(|point| Site { line, ..Site::new(point.x, point.y, point.z) }));
        ensure!(sites.len() <= limits::SITES, TooLarge, "it is over the limit of {} sites", limits::SITES);
        Ok(())
    }
}

/// Counts things by their kind, for a note.
#[derive(Default)]
pub(super) struct Tally(BTreeMap<String, usize>);

impl Tally {
    pub fn add(&mut self, kind: &str) {
        *self.0.entry(kind.to_owned()).or_default() += 1;
    }

    /// As in "passed over: TEXT (3), HATCH (1)", if anything was counted.
    pub fn note(&self, heading: &str) -> Option<Note> {
        Some(Note::new(format!("{heading}: {}", self.list()?)))
    }

    /// The same without a heading.
    pub fn list(&self) -> Option<String> {
        if self.0.is_empty() {
            return None;
        }
        Some(abridged_list(self.0.iter().map(|(kind, count)| format!("{kind} ({count})"))))
    }
}

/// What a file's shapes are wanted for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Boundary,
    Creases,
}

/// A format's reader of lines. It may add notes for the user.
pub(super) type ReadShapes = fn(&str, Wanted, &mut Vec<Note>) -> Result<Vec<Shape>>;
