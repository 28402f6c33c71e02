//! A drawn curve as it runs through space: joined to its mirror images, and made a cubic spline between its corners.
//!
//! The parameter is the length of the chords in plan, so the heights have no say in where the curve lies. The spline is
//! C², and has no curvature at a corner or an end, so it is straight between two corners.

use glam::{DVec2, DVec3};

use super::sites::Site;
use crate::core::mesh::SiteId;
use crate::core::mesh::domain::{Curve, Mirror, Role};

/// Each sweep over the spline's equations at least halves their error, so this many reach rounding.
const SWEEPS: usize = 56;

/// A site, or one of its mirror images.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Knot {
    pub site: SiteId,
    pub position: DVec2,
    pub is_corner: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Track {
    pub knots: Vec<Knot>,
    pub closed: bool,
    /// Otherwise the heights of its knots are only estimates.
    pub has_heights: bool,
}

/// A track with the heights that its sites have at one time.
pub(crate) struct Path {
    points: Vec<DVec3>,
    /// The second derivative at each point.
    bends: Vec<DVec3>,
}

impl Track {
    /// The curve on the side of the greater x and y. It goes on into its mirror image where it ends on a mirror, and an
    /// outline does so until it closes.
    pub fn of(curve: &Curve, sites: &[Site], mirror: Mirror) -> Self {
        let knot = |&site: &SiteId| Knot {
            site,
            position: mirror.folded(sites[site].position()),
            is_corner: !curve.smooth || curve.corners.contains(&site),
        };
        let knots = curve.points.iter().map(knot).collect();
        let mut track = Self { knots, closed: curve.closed, has_heights: curve.estimated.is_none() };
        let mut axes: Vec<usize> = (0..2).filter(|&axis| mirror.line(axis).is_some()).collect();
        while let Some((axis, at_start)) = track.end_to_mirror(mirror, &axes, curve.role) {
            axes.retain(|&other| other != axis);
            track.join_image(mirror, axis, at_start);
        }
        track.knots.dedup_by(|later, earlier| later.position == earlier.position);
        if track.knots.len() > 1 && track.knots[0].position == track.knots[track.knots.len() - 1].position {
            track.knots.pop();
            track.closed = true;
        }
        track.closed |= curve.role == Role::Outline;
        track
    }

    /// A ring of straight sides.
    pub fn ring(corners: impl Iterator<Item = SiteId>, sites: &[Site]) -> Self {
        let knots = corners.map(|site| Knot { site, position: sites[site].position(), is_corner: true }).collect();
        Self { knots, closed: true, has_heights: true }
    }

    /// The axis whose mirror an end is nearest to, and whether that end is the start. A crease must end on the mirror.
    fn end_to_mirror(&self, mirror: Mirror, axes: &[usize], role: Role) -> Option<(usize, bool)> {
        if self.closed {
            return None;
        }
        let gap = |knot: &Knot, axis: usize| (knot.position[axis] - mirror.line(axis).unwrap_or(0.0)).abs();
        let mut nearest: Option<(f64, usize, bool)> = None;
        for &axis in axes {
            // A curve along a mirror is its own image.
            if self.knots.iter().all(|knot| gap(knot, axis) == 0.0) {
                continue;
            }
            for (at_start, end) in [(false, &self.knots[self.knots.len() - 1]), (true, &self.knots[0])] {
                if nearest.is_none_or(|(least, ..)| gap(end, axis) < least) {
                    nearest = Some((gap(end, axis), axis, at_start));
                }
            }
        }
        let (gap, axis, at_start) = nearest?;
        if gap == 0.0 || role == Role::Outline { Some((axis, at_start)) } else { None }
    }

    fn join_image(&mut self, mirror: Mirror, axis: usize, at_start: bool) {
        let flip = DVec2::ONE - 2.0 * DVec2::AXES[axis];
        let mut image = self.image(mirror, flip).knots;
        image.reverse();
        let place = if at_start { 0 } else { self.knots.len() };
        self.knots.splice(place..place, image);
    }

    pub fn image(&self, mirror: Mirror, flip: DVec2) -> Self {
        let knots = self.knots.iter().map(|knot| Knot { position: mirror.image(knot.position, flip), ..*knot });
        Self { knots: knots.collect(), ..*self }
    }

    /// This track and those of its mirror images that are not itself.
    pub fn with_images(self, mirror: Mirror) -> Vec<Self> {
        let mut tracks: Vec<Self> = Vec::new();
        for flip in mirror.flips() {
            let image = self.image(mirror, flip);
            let is_known = |known: &Self| image.knots.iter().all(|knot| known.knots.contains(knot));
            if !tracks.iter().any(is_known) {
                tracks.push(image);
            }
        }
        tracks
    }

    /// The number of stretches from one knot to the next.
    pub fn span_count(&self) -> usize {
        self.knots.len() - usize::from(!self.closed)
    }

    /// The unit vector along a span that runs from corner to corner.
    pub fn straight_direction(&self, span: usize) -> Option<DVec2> {
        let (from, to) = (self.knots[span], self.knots[(span + 1) % self.knots.len()]);
        if from.is_corner && to.is_corner { (to.position - from.position).try_normalize() } else { None }
    }

    pub fn path(&self, sites: &[Site]) -> Path {
        let count = self.knots.len();
        let points: Vec<DVec3> = self.knots.iter().map(|knot| knot.position.extend(sites[knot.site].z)).collect();
        let is_end = |place: usize| !self.closed && (place == 0 || place + 1 == count);
        let smooth_places: Vec<usize> =
            (0..count).filter(|&place| !self.knots[place].is_corner && !is_end(place)).collect();
        let mut bends = vec![DVec3::ZERO; count];
        for _ in 0..SWEEPS {
            for &place in &smooth_places {
                let (before, after) = ((place + count - 1) % count, (place + 1) % count);
                let (back, ahead) = (points[before] - points[place], points[after] - points[place]);
                let (back_length, ahead_length) = (back.truncate().length(), ahead.truncate().length());
                let turn = back / back_length + ahead / ahead_length;
                let of_neighbours = bends[before] * back_length + bends[after] * ahead_length;
                bends[place] = (6.0 * turn - of_neighbours) / (2.0 * (back_length + ahead_length));
            }
        }
        Path { points, bends }
    }
}

impl Path {
    /// The point at a share of a span.
    pub fn at(&self, span: usize, share: f64) -> DVec3 {
        let following = (span + 1) % self.points.len();
        let (from, to) = (self.points[span], self.points[following]);
        let rest = 1.0 - share;
        let sag = self.bends[span] * (1.0 + rest) + self.bends[following] * (1.0 + share);
        // A coordinate that both ends share is not rounded, so a side along an axis or a mirror stays exactly on it.
        let on_chord = if share < 1.0 { from + (to - from) * share } else { to };
        on_chord - sag * (share * rest * (to - from).truncate().length_squared() / 6.0)
    }
}
