//! Where the pinned vertices of a fair spline get their heights. A drag in height then needs no new mesh.

use glam::DVec2;

use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::number::{rounded, tick_label};
use crate::core::data::sites::Site;
use crate::core::data::track::{Path, Track};
use crate::core::mesh::SiteId;

/// Curves may cross at heights that differ by this share of the range of all heights. More would tear the surface.
const MOST_MISMATCH: f64 = 0.02;
/// Enough digits to tell such heights apart.
const DIGITS_SHOWN: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Height {
    Site(SiteId),
    /// `along` counts spans from the start of the track.
    OnTrack {
        track: usize,
        along: f64,
    },
}

/// Two heights that one vertex was given. It takes the first.
pub(super) struct Meeting {
    /// In the user's coordinates.
    pub at: DVec2,
    pub heights: [Height; 2],
}

impl Meeting {
    pub fn is_of_sites(&self) -> bool {
        matches!(self.heights, [Height::Site(_), Height::Site(_)])
    }
}

/// The heights as the sites have them now.
pub(super) struct Heights<'a> {
    sites: &'a [Site],
    paths: Vec<(Path, usize)>,
}

impl<'a> Heights<'a> {
    pub fn new(tracks: &[Track], sites: &'a [Site]) -> Self {
        Self { sites, paths: tracks.iter().map(|track| (track.path(sites), track.span_count())).collect() }
    }

    pub fn of(&self, height: Height) -> f64 {
        match height {
            Height::Site(site) => self.sites[site].z,
            Height::OnTrack { track, along } => {
                let (path, span_count) = &self.paths[track];
                let span = (along as usize).min(span_count - 1);
                path.at(span, along - span as f64).z
            }
        }
    }

    /// `range` is that of all the heights, and `size` that of the domain.
    pub fn refuse_mismatches(&self, meetings: &[Meeting], range: f64, size: f64) -> Result<()> {
        for meeting in meetings {
            let Meeting { at, heights } = meeting;
            let [first, second] = heights.map(|height| self.of(height));
            let (allowed, what, advice) = if meeting.is_of_sites() {
                (0.0, "two sites, or their mirror images,", "remove one")
            } else {
                (
                    MOST_MISMATCH * range,
                    "a curve and another curve or a site",
                    "give them a common point there, or part them",
                )
            };
            if (first - second).abs() > allowed {
                let place = format!("({}, {})", tick_label(at.x, size), tick_label(at.y, size));
                let [first, second] = [first, second].map(|z| rounded(z, DIGITS_SHOWN));
                let message = format!("{what} meet at {place} with the heights {first} and {second}; {advice}");
                return Err(Error::new(ErrorKind::BadData, message));
            }
        }
        Ok(())
    }
}
