//! What is found about one piece, join or simplex. A point `P` is a `DVec2` on a surface and a `Vec` on a simplex.

use std::fmt;
use std::str::FromStr;

use glam::DVec2;
use serde::Serialize;

use crate::core::base::error::{Error, ErrorKind, Result};

/// What is known about a property, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    /// A certificate holds everywhere.
    Proven,
    /// Neither a certificate nor a witness was found within the work budget.
    Undecided,
    /// There is a witness.
    Violated,
}

impl Verdict {
    /// As an exit status, and in exported cell data.
    pub(crate) fn code(self) -> u8 {
        match self {
            Self::Proven => 0,
            Self::Violated => 1,
            Self::Undecided => 3,
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Proven => "proven",
            Self::Undecided => "undecided",
            Self::Violated => "violated",
        })
    }
}

impl FromStr for Verdict {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = [Self::Proven, Self::Undecided, Self::Violated].into_iter().find(|own| own.to_string() == name);
        found.ok_or_else(|| {
            Error::new(ErrorKind::BadOption, format!("\"{name}\" is none of proven, undecided, violated"))
        })
    }
}

/// A verdict with its witness.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Finding<P = DVec2> {
    Proven,
    Undecided,
    Violated(Fault<P>),
}

/// Where and how a property fails. On a surface the point is in the mesh's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fault<P = DVec2> {
    pub point: P,
    pub value: f64,
    pub direction: Option<P>,
    /// The size of the fault as a height, which ranks faults by how well they stand out from rounding.
    pub depth: f64,
}

impl<P> Finding<P> {
    pub fn verdict(&self) -> Verdict {
        match self {
            Self::Proven => Verdict::Proven,
            Self::Undecided => Verdict::Undecided,
            Self::Violated(_) => Verdict::Violated,
        }
    }

    /// Of two violations, the deeper.
    pub fn worse(self, other: Self) -> Self {
        let other_is_worse = match (&self, &other) {
            (Self::Violated(this), Self::Violated(that)) => that.depth > this.depth,
            _ => other.verdict() > self.verdict(),
        };
        if other_is_worse { other } else { self }
    }

    pub fn worst_of(findings: impl IntoIterator<Item = Self>) -> Self {
        findings.into_iter().fold(Self::Proven, Self::worse)
    }

    /// The same finding about the function's negative.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Violated(fault) => Self::Violated(Fault { value: -fault.value, ..fault }),
            other => other,
        }
    }
}
