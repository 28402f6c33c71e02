//! Drawn curves as chains of short segments, for showing them and for finding what lies on, in or across them.

use glam::{DVec2, DVec3};

use super::scattered::Scattered;
use crate::core::data::track::Track;
use crate::core::mesh::SiteId;
use crate::core::mesh::domain::Curve;

/// Enough segments between two points for a smooth curve to look it.
const SEGMENTS_PER_SPAN: u32 = 16;

/// A short, straight part of a curve or of one of its mirror images.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    pub ends: [DVec3; 2],
    /// The curve's points before and after it.
    pub between: [SiteId; 2],
}

impl Segment {
    /// A coordinate that both ends share is not rounded.
    pub fn at(&self, share: f64) -> DVec3 {
        let [from, to] = self.ends;
        from + (to - from) * share
    }

    /// Its point that is nearest in plan.
    pub fn nearest(&self, point: DVec2) -> DVec3 {
        self.at(nearest_share(self.ends.map(DVec3::truncate), point))
    }

    /// Its point at which another crosses it in plan. Parallel segments do not cross.
    pub(super) fn crossing(&self, other: &Self) -> Option<DVec3> {
        let [from, to] = self.ends.map(DVec3::truncate);
        let [other_from, other_to] = other.ends.map(DVec3::truncate);
        let turn = (to - from).perp_dot(other_to - other_from);
        let share = (other_from - from).perp_dot(other_to - other_from) / turn;
        let other_share = (other_from - from).perp_dot(to - from) / turn;
        let meets = (0.0..=1.0).contains(&share) && (0.0..=1.0).contains(&other_share);
        if meets { Some(self.at(share)) } else { None }
    }
}

/// How far along a line its point nearest to `point` lies, from 0 to 1.
pub(crate) fn nearest_share([from, to]: [DVec2; 2], point: DVec2) -> f64 {
    let share = (point - from).dot(to - from) / from.distance_squared(to);
    if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.0 }
}

/// The segment that comes nearest to a point in plan.
pub(crate) fn nearest_segment(segments: &[Segment], point: DVec2) -> Option<&Segment> {
    let gap = |segment: &Segment| segment.nearest(point).truncate().distance(point);
    segments.iter().min_by(|a, b| gap(a).total_cmp(&gap(b)))
}

/// Whether a point lies inside an odd number of the rings that these segments make.
pub(super) fn encloses(rings: &[Segment], point: DVec2) -> bool {
    let mut is_inside = false;
    for segment in rings {
        let [from, to] = segment.ends;
        if (from.y > point.y) != (to.y > point.y) && segment.at((point.y - from.y) / (to.y - from.y)).x > point.x {
            is_inside = !is_inside;
        }
    }
    is_inside
}

impl Scattered {
    /// A curve of this content, with its mirror images.
    pub fn segments_of(&self, curve: &Curve) -> Vec<Segment> {
        let mirror = self.domain.sketch.mirror;
        let count = if curve.smooth { SEGMENTS_PER_SPAN } else { 1 };
        let mut segments = Vec::new();
        for track in Track::of(curve, &self.sites, mirror).with_images(mirror) {
            if track.knots.len() < 2 {
                continue;
            }
            let path = track.path(&self.sites);
            for span in 0..track.span_count() {
                let between = [span, (span + 1) % track.knots.len()].map(|place| track.knots[place].site);
                for step in 0..count {
                    let ends = [step, step + 1].map(|step| path.at(span, f64::from(step) / f64::from(count)));
                    segments.push(Segment { ends, between });
                }
            }
        }
        segments
    }

    /// Every curve, with its mirror images.
    pub fn all_segments(&self) -> Vec<Segment> {
        self.domain.sketch.curves.iter().flat_map(|curve| self.segments_of(curve)).collect()
    }
}
