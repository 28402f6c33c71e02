//! Drawing curves through sites, and turning mirrors on and off.

use std::collections::BTreeSet;

use glam::{DVec2, DVec3};

use super::matching::{match_corners, note_on_changed_heights};
use super::scattered::{Scattered, folded};
use super::subdivision::FineEdit;
use crate::core::base::error::Result;
use crate::core::base::note::Note;
use crate::core::data::methods::CreaseMethod;
use crate::core::data::sites::Site;
use crate::core::data::track::Track;
use crate::core::mesh::SiteId;
use crate::core::mesh::domain::{Curve, Footprint, Mirror, Role};
use crate::core::scheme::Scheme;

/// A curve whose points are not sites yet.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stroke {
    pub role: Role,
    /// Each with whether it is a corner of a smooth curve.
    pub points: Vec<(DVec3, bool)>,
    pub closed: bool,
    pub smooth: bool,
    /// Otherwise it takes its heights from the data, and those of its points are only estimates.
    pub has_heights: bool,
}

impl Stroke {
    /// One that ends where it began is closed.
    pub fn new(role: Role, points: &[DVec3], smooth: bool) -> Self {
        let mut points: Vec<(DVec3, bool)> = points.iter().map(|&point| (point, false)).collect();
        points.dedup_by_key(|(point, _)| point.truncate());
        let closed = points.len() > 3 && points[0].0.truncate() == points[points.len() - 1].0.truncate();
        if closed {
            points.pop();
        }
        Self { role, points, closed, smooth, has_heights: true }
    }

    /// A crease with straight sides.
    pub fn breakline(points: &[DVec3], has_heights: bool) -> Self {
        Self { has_heights, ..Self::new(Role::Crease, points, false) }
    }

    fn of_track(track: &Track, curve: &Curve, sites: &[Site]) -> Self {
        let points = track.knots.iter().map(|knot| (knot.position.extend(sites[knot.site].z), knot.is_corner));
        Self {
            role: curve.role,
            points: points.collect(),
            closed: track.closed,
            smooth: curve.smooth,
            has_heights: track.has_heights,
        }
    }

    /// The runs of it on the greater side of a line across an axis. One that does not cross the line stays whole.
    fn cut_at(mut self, axis: usize, line: f64) -> Vec<Self> {
        let side = |&(point, _): &(DVec3, bool)| point[axis] - line;
        let Some(first_beyond) = self.points.iter().position(|point| side(point) < 0.0) else { return vec![self] };
        if !self.points.iter().any(|point| side(point) > 0.0) {
            return vec![self];
        }
        let mut points = std::mem::take(&mut self.points);
        if self.closed {
            points.rotate_left(first_beyond);
            points.push(points[0]);
        }
        // A smooth outline finds its own way to its mirror image.
        let needs_crossings = self.role == Role::Crease || !self.smooth;
        let mut runs: Vec<Vec<(DVec3, bool)>> = vec![Vec::new()];
        for (place, point) in points.iter().enumerate() {
            let before = &points[place.saturating_sub(1)];
            let mut reached = Vec::new();
            if needs_crossings && side(before) * side(point) < 0.0 {
                let mut crossing = before.0.lerp(point.0, side(before) / (side(before) - side(point)));
                crossing[axis] = line;
                reached.push((crossing, false));
            }
            if side(point) >= 0.0 {
                reached.push(*point);
            }
            let last = runs.len() - 1;
            runs[last].extend(reached);
            if side(point) < 0.0 {
                runs.push(Vec::new());
            }
        }
        runs.into_iter().filter(|run| run.len() > 1).map(|points| Self { points, closed: false, ..self }).collect()
    }
}

impl Scattered {
    /// Draws curves, whose points become sites. One that falls on a site gives it its height, and the number of heights
    /// that change is returned. Of a curve that crosses a mirror, the side of the greater x or y is kept.
    pub fn add_curves(&mut self, mut strokes: Vec<Stroke>) -> usize {
        let mirror = self.domain.sketch.mirror;
        for axis in 0..2 {
            if let Some(line) = mirror.line(axis) {
                strokes = strokes.into_iter().flat_map(|stroke| stroke.cut_at(axis, line)).collect();
            }
        }
        // Heights that were given come first, so that no estimate takes their place.
        strokes.sort_by_key(|stroke| !stroke.has_heights);
        let points_of = |has_heights: bool| -> Vec<DVec3> {
            let own = strokes.iter().filter(|stroke| stroke.has_heights == has_heights);
            own.flat_map(|stroke| &stroke.points).map(|&(point, _)| point).collect()
        };
        let (mut sites, changed) = self.sites_at(&points_of(true));
        let measured_count = self.sites.len();
        sites.extend(self.sites_for_estimates(&points_of(false)));

        let mut sites = sites.into_iter();
        for Stroke { role, points, closed, smooth, has_heights } in strokes {
            let mut curve =
                Curve { role, points: Vec::new(), closed, smooth, corners: BTreeSet::new(), estimated: None };
            for (&(_, is_corner), site) in points.iter().zip(&mut sites) {
                curve.points.push(site);
                if smooth && is_corner {
                    curve.corners.insert(site);
                }
            }
            curve.points.dedup();
            if !has_heights {
                curve.estimated =
                    Some(curve.points.iter().copied().filter(|site| site.index() >= measured_count).collect());
            }
            if curve.has_enough_points() {
                self.domain.sketch.curves.push(curve);
            }
        }
        self.follow_sketch();
        changed
    }

    /// Replaces the creases. The sites that only the old ones used go with them.
    pub fn set_creases(&mut self, mut creases: Vec<Stroke>, notes: &mut Vec<Note>) -> Result<()> {
        let curves = &mut self.domain.sketch.curves;
        let mut unused: BTreeSet<SiteId> =
            curves.extract_if(.., |curve| curve.role == Role::Crease).flat_map(|curve| curve.points).collect();
        let mut needed: BTreeSet<SiteId> = curves.iter().flat_map(|curve| &curve.points).copied().collect();
        needed.extend(self.domain.boundary.iter().flat_map(|boundary| boundary.segments.as_flattened()));
        // A site with a line came from the data's own file.
        unused.retain(|site| !needed.contains(site) && self.sites[*site].line.is_none());
        self.remove_sites(&unused);

        self.set_crease_width(self.domain.sketch.crease_width);
        match creases.iter().filter(|crease| !crease.has_heights).count() {
            0 => {}
            1 => notes.push(Note::new("1 crease has no heights, and takes them from the data")),
            count => notes.push(Note::new(format!("{count} creases have no heights, and take them from the data"))),
        }
        self.drape(&mut creases)?;
        let changed = self.add_curves(creases);
        notes.extend(note_on_changed_heights(changed, "a crease").map(Note::new));
        Ok(())
    }

    /// `None` makes the creases sharp. Either way, an older document gives up its older method for them.
    pub fn set_crease_width(&mut self, width: Option<f64>) {
        self.domain.sketch.crease_width = width;
        if let Some(calibration) = &mut self.calibration {
            calibration.methods.creases = CreaseMethod::default();
        }
    }

    /// Changes to the fair spline, unless a scheme of another kind was asked for.
    pub fn follow_sketch(&mut self) {
        if self.domain.sketch.is_drawn() && matches!(self.options.scheme, None | Some(Scheme::PowellSabin)) {
            self.options.choose_scheme(Some(Scheme::Fair));
        }
    }

    /// The site at each point, added if there was none, and how many old sites were given other heights.
    pub(super) fn sites_at(&mut self, points: &[DVec3]) -> (Vec<SiteId>, usize) {
        let old_count = self.sites.len();
        let ids = self.matched_or_added(points);
        let heights: Vec<f64> = points.iter().map(|point| point.z).collect();
        let changed = self.give_heights(&ids, &heights, old_count);
        (ids, changed)
    }

    /// The same for points whose heights are only estimates, which no old site takes.
    fn sites_for_estimates(&mut self, points: &[DVec3]) -> Vec<SiteId> {
        let old_count = self.sites.len();
        let ids = self.matched_or_added(points);
        for (&id, point) in ids.iter().zip(points).filter(|(id, _)| id.index() >= old_count) {
            self.sites_mut()[id].z = point.z;
        }
        ids
    }

    /// New sites are at z = 0.
    fn matched_or_added(&mut self, points: &[DVec3]) -> Vec<SiteId> {
        if points.is_empty() {
            return Vec::new();
        }
        let mirror = self.domain.sketch.mirror;
        let old: Vec<Site> = self.sites.iter().map(|&site| folded(site, mirror)).collect();
        let positions: Vec<DVec2> = points.iter().map(|point| mirror.folded(point.truncate())).collect();
        let footprint = Footprint::around(old.iter().map(Site::position).chain(positions.iter().copied()));
        let (ids, new_positions) = match_corners(&old, &positions, &footprint);

        self.sites_mut().extend(new_positions.into_iter().map(|position| Site::new(position.x, position.y, 0.0)));
        ids
    }

    /// Changes the mirrors. What an old one showed becomes real. Where a new one has sites on both sides, those of the
    /// greater x or y are kept.
    pub fn set_mirror(&mut self, mirror: Mirror) {
        let old = self.domain.sketch.mirror;
        let estimated = self.domain.sketch.estimated_sites();
        let mut strokes: Vec<Stroke> = Vec::new();
        for curve in std::mem::take(&mut self.domain.sketch.curves) {
            let tracks = Track::of(&curve, &self.sites, old).with_images(old);
            strokes.extend(tracks.iter().map(|track| Stroke::of_track(track, &curve, &self.sites)));
        }
        // The strokes bring them back, as estimates again.
        self.remove_sites(&estimated);
        self.domain.sketch.mirror = Mirror::default();
        self.add_images(old);

        for axis in 0..2 {
            let Some(line) = mirror.line(axis) else { continue };
            if self.sites.iter().any(|site| site.position()[axis] > line) {
                let is_beyond = |&site: &SiteId| self.sites[site].position()[axis] < line;
                self.remove_sites(&SiteId::all(self.sites.len()).filter(is_beyond).collect());
                self.subdivision.edits.retain(|edit| edit.at[axis] >= line);
                strokes.retain(|stroke| {
                    let lies =
                        |holds: fn(&f64, &f64) -> bool| stroke.points.iter().any(|(at, _)| holds(&at[axis], &line));
                    lies(f64::gt) || !lies(f64::lt)
                });
            }
        }
        self.domain.sketch.mirror = mirror;
        for site in self.sites_mut() {
            *site = folded(*site, mirror);
        }
        self.add_curves(strokes);
    }

    /// Takes back any move of a site, since `before`, off a mirror or across one. One that would cross stops on it.
    pub fn keep_to_mirrors(&mut self, before: &Self) {
        let mirror = self.domain.sketch.mirror;
        if !mirror.is_on() || mirror != before.domain.sketch.mirror || self.sites.len() != before.sites.len() {
            return;
        }
        for id in SiteId::all(self.sites.len()) {
            let start = before.sites[id].position();
            let mut position = self.sites[id].position();
            for axis in 0..2 {
                if let Some(line) = mirror.line(axis)
                    && (start[axis] - line) * (position[axis] - line) <= 0.0
                {
                    position[axis] = line;
                }
            }
            if position != self.sites[id].position() {
                let site = &mut self.sites_mut()[id];
                site.x = position.x;
                site.y = position.y;
            }
        }
    }

    /// Makes the mirror images of the sites and of the fine edits real.
    fn add_images(&mut self, mirror: Mirror) {
        for axis in (0..2).filter(|&axis| mirror.line(axis).is_some()) {
            let flip = DVec2::ONE - 2.0 * DVec2::AXES[axis];
            let mut images = Vec::new();
            for site in self.sites.iter().filter(|site| mirror.line(axis) != Some(site.position()[axis])) {
                let DVec2 { x, y } = mirror.image(site.position(), flip);
                images.push(Site { x, y, gradient: site.gradient.map(|gradient| gradient * flip), ..*site });
            }
            self.add_sites(images);
            let edits = &mut self.subdivision.edits;
            for edit in edits.clone().into_iter().filter(|edit| mirror.line(axis) != Some(edit.at[axis])) {
                edits.push(FineEdit { at: mirror.image(edit.at, flip), tilt: edit.tilt * flip, ..edit });
            }
        }
    }
}
