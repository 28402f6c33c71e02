//! Clips segments to a convex domain. A segment with an end that is not finite is dropped.

use glam::DVec2;

use crate::core::base::geometry::{convex_hull, nearest_on_segment};
use crate::core::mesh::Mesh;

/// A point whose barycentric coordinates in some triangle all exceed this is inside the domain beyond doubt.
const WELL_INSIDE: f64 = 1e-9;

/// An end of a clipped segment.
#[derive(Clone, Copy)]
pub(super) struct End {
    pub point: DVec2,
    /// Whether the segment was cut here.
    pub on_border: bool,
}

pub(super) struct Clipper<'a> {
    domain: &'a Mesh,
    /// The corners of the domain, anticlockwise.
    pub corners: Vec<DVec2>,
}

impl<'a> Clipper<'a> {
    pub fn new(domain: &'a Mesh) -> Self {
        let border: Vec<DVec2> = domain
            .vertex_ids()
            .filter(|&vertex| domain.is_on_border(vertex))
            .map(|vertex| domain.points[vertex])
            .collect();
        let corners = convex_hull(&border).into_iter().map(|corner| border[corner]).collect();
        Self { domain, corners }
    }

    /// The part of a segment inside the domain, if any.
    pub fn clip(&self, mut ends: [DVec2; 2]) -> Option<[End; 2]> {
        if !(ends[0] + ends[1]).is_finite() {
            return None;
        }
        // Measure from the nearer end: the other can be astronomically far.
        let distance = |end: &DVec2| end.distance_squared(self.corners[0]);
        ends.sort_by(|a, b| distance(a).total_cmp(&distance(b)));

        let mut clipped = ends.map(|point| End { point, on_border: false });
        // Most segments are inside, and locating their ends is quicker than testing every side.
        if ends.into_iter().all(|end| self.is_well_inside(end)) {
            return Some(clipped);
        }
        let along = ends[1] - ends[0];
        let [enter, leave] = self.shares_inside(ends[0], along)?;
        if enter > 0.0 {
            clipped[0] = self.nearest_on_border(ends[0] + along * enter);
        }
        if leave < 1.0 {
            clipped[1] = self.nearest_on_border(ends[0] + along * leave);
        }
        Some(clipped)
    }

    fn is_well_inside(&self, point: DVec2) -> bool {
        self.domain.locate(point).is_some_and(|(_, at)| at.min_element() > WELL_INSIDE)
    }

    /// The start and end of each side of the domain.
    fn sides(&self) -> impl Iterator<Item = (DVec2, DVec2)> {
        let starts = self.corners.iter().copied();
        starts.clone().zip(starts.cycle().skip(1))
    }

    /// The shares of the way along a segment at which it enters and leaves the domain, or `None` if it misses.
    fn shares_inside(&self, start: DVec2, along: DVec2) -> Option<[f64; 2]> {
        let mut enter: f64 = 0.0;
        let mut leave: f64 = 1.0;
        for (from, to) in self.sides() {
            // How far inside this side the segment starts, and how fast it goes further in.
            let depth = (to - from).perp_dot(start - from);
            let rate = (to - from).perp_dot(along);
            if rate > 0.0 {
                enter = enter.max(-depth / rate);
            } else if rate < 0.0 {
                leave = leave.min(-depth / rate);
            } else if depth < 0.0 {
                return None;
            }
        }
        if enter < leave { Some([enter, leave]) } else { None }
    }

    /// Moves a cut onto the border, which takes out the rounding of a long segment.
    fn nearest_on_border(&self, point: DVec2) -> End {
        let on_each_side = self.sides().map(|(from, to)| from + (to - from) * nearest_on_segment(from, to, point));
        let nearest = on_each_side.min_by(|a, b| a.distance_squared(point).total_cmp(&b.distance_squared(point)));
        End { point: nearest.unwrap_or(point), on_border: true }
    }
}
