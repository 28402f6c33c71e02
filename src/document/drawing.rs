//! Curves drawn by hand. A new curve gets a common point with each one that it meets, so that their heights agree.

use std::collections::BTreeSet;

use glam::{DVec2, DVec3};

use super::curve_lines::{Segment, encloses, nearest_segment};
use super::scattered::Scattered;
use super::sketching::Stroke;
use crate::core::base::error::{Result, ensure};
use crate::core::base::geometry::Bounds;
use crate::core::data::sites::Site;
use crate::core::mesh::SiteId;
use crate::core::mesh::domain::{Curve, Mirror, Role};

/// Curves that cross within this share of the domain's size from one of their points meet at that point.
const SAME_PLACE: f64 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CurveKind {
    /// Takes the place of the outline that there is.
    Outline,
    Hole,
    Crease,
}

/// A point of a curve that is being drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Click {
    pub at: DVec3,
    /// The index of the curve that it was put on, between that curve's points.
    pub on_curve: Option<usize>,
    pub is_corner: bool,
}

/// A curve that is being drawn.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Draft {
    pub kind: CurveKind,
    pub clicks: Vec<Click>,
    pub smooth: bool,
    /// Whether it was led back to its first point.
    pub closed: bool,
}

impl Draft {
    pub fn new(kind: CurveKind) -> Self {
        Self { kind, clicks: Vec::new(), smooth: true, closed: false }
    }

    /// How it would run if it ended here.
    pub fn segments(&self, mirror: Mirror) -> Vec<Segment> {
        if self.clicks.len() < 2 {
            return Vec::new();
        }
        let mut alone = Scattered::default();
        alone.domain.sketch.mirror = mirror;
        let mut stroke = self.stroke(mirror);
        stroke.closed &= self.clicks.len() > 2;
        alone.add_curves(vec![stroke]);
        alone.all_segments()
    }

    fn stroke(&self, mirror: Mirror) -> Stroke {
        let role = if self.kind == CurveKind::Crease { Role::Crease } else { Role::Outline };
        let closed = if role == Role::Crease { self.closed } else { !self.is_closed_by_images(mirror) };
        let points = self.clicks.iter().map(|click| (click.at, click.is_corner)).collect();
        Stroke { role, points, closed, smooth: self.smooth, has_heights: true }
    }

    /// Whether it is the part of a ring that lies on one side of the mirrors.
    fn is_closed_by_images(&self, mirror: Mirror) -> bool {
        let [first, .., last] = self.clicks[..] else { return false };
        let crosses = |axis: usize| {
            let Some(line) = mirror.line(axis) else { return false };
            self.clicks.iter().any(|click| click.at[axis] < line)
                && self.clicks.iter().any(|click| click.at[axis] > line)
        };
        let is_on_mirror = |click: Click| (0..2).any(|axis| mirror.line(axis) == Some(click.at[axis]));
        if is_on_mirror(first) && is_on_mirror(last) {
            return true;
        }
        mirror.is_on() && self.kind == CurveKind::Outline && !self.closed && !crosses(0) && !crosses(1)
    }
}

impl Scattered {
    /// The content with a curve added, and the points of that curve.
    pub fn with_curve(&self, draft: &Draft) -> Result<(Self, Vec<SiteId>)> {
        let stroke = draft.stroke(self.domain.sketch.mirror);
        let has_enough_points = stroke.points.len() >= 2 + usize::from(stroke.closed);
        ensure!(has_enough_points, BadDomain, "a curve needs two points, and a closed one three");
        if draft.kind == CurveKind::Hole {
            let outlines = self.outline_segments();
            let is_inside = draft.clicks.iter().all(|click| encloses(&outlines, click.at.truncate()));
            ensure!(is_inside, BadDomain, "a hole must lie inside the outline");
        }

        let mut drawn = self.clone();
        for click in &draft.clicks {
            if let Some(curve) = click.on_curve {
                drawn.insert_point(curve, click.at);
            }
        }
        let mut on_curves = drawn.sites_on_curves();
        if draft.kind == CurveKind::Outline {
            drawn.keep_only_holes();
        }
        let first_new = drawn.domain.sketch.curves.len();
        drawn.add_curves(vec![stroke]);
        ensure!(
            drawn.domain.sketch.curves.len() > first_new,
            BadDomain,
            "too little of that curve lies beside the mirror"
        );
        drawn.join_crossings(first_new);
        on_curves.extend(drawn.sites_on_curves());

        let new_curves = drawn.domain.sketch.curves.split_off(first_new);
        let new_count = if draft.kind == CurveKind::Crease {
            let parts: Vec<Curve> = new_curves.iter().flat_map(|crease| drawn.parts_inside(crease)).collect();
            ensure!(!parts.is_empty(), BadDomain, "a crease must lie inside the outline");
            drawn.append_curves(parts)
        } else if draft.kind == CurveKind::Outline {
            on_curves.extend(drawn.free_design_points_outside(&new_curves));
            drawn.enclose_in(new_curves)
        } else {
            drawn.append_curves(new_curves)
        };
        drawn.remove_if_on_no_curve(on_curves);
        let points = drawn.domain.sketch.curves.iter().rev().take(new_count).flat_map(|curve| curve.points.clone());
        let points: Vec<SiteId> = points.collect();
        Ok((drawn, points))
    }

    /// Leads a curve through one more point, in the span that passes nearest to it.
    pub fn insert_point(&mut self, curve: usize, at: DVec3) -> Option<SiteId> {
        let segments = self.segments_of(self.domain.sketch.curves.get(curve)?);
        let [before, after] = nearest_segment(&segments, at.truncate())?.between;
        let site = self.sites_at(&[at]).0[0];
        let points = &mut self.domain.sketch.curves[curve].points;
        if points.contains(&site) {
            return Some(site);
        }
        let place = match points.windows(2).position(|pair| pair == [before, after] || pair == [after, before]) {
            Some(span) => span + 1,
            // This span joins the first point to its own mirror image.
            None if before == after && before == points[0] => 0,
            None => points.len(),
        };
        points.insert(place, site);
        Some(site)
    }

    /// Removes a curve and the points that only it has. The last outline leaves its points, which then span the domain.
    pub fn remove_curve(&mut self, curve: usize) {
        let removed = self.domain.sketch.curves.remove(curve);
        if removed.role == Role::Crease || self.domain.sketch.has(Role::Outline) {
            self.remove_if_on_no_curve(removed.points.into_iter().collect());
        }
    }

    /// Whether a curve is an outline inside another.
    pub fn is_hole(&self, curve: &Curve) -> bool {
        let is_another_outline = |other: &&Curve| other.role == Role::Outline && *other != curve;
        let mut others = self.domain.sketch.curves.iter().filter(is_another_outline);
        curve.role == Role::Outline && others.any(|other| self.lies_inside(curve, &self.segments_of(other)))
    }

    fn lies_inside(&self, curve: &Curve, rings: &[Segment]) -> bool {
        curve.points.iter().all(|&site| encloses(rings, self.sites[site].position()))
    }

    fn outline_segments(&self) -> Vec<Segment> {
        let outlines = self.domain.sketch.curves.iter().filter(|curve| curve.role == Role::Outline);
        outlines.flat_map(|curve| self.segments_of(curve)).collect()
    }

    fn sites_on_curves(&self) -> BTreeSet<SiteId> {
        self.domain.sketch.curves.iter().flat_map(|curve| curve.points.iter().copied()).collect()
    }

    /// Returns how many there were.
    fn append_curves(&mut self, curves: Vec<Curve>) -> usize {
        let count = curves.len();
        self.domain.sketch.curves.extend(curves);
        count
    }

    /// Sites that came from a file are data, and stay.
    fn remove_if_on_no_curve(&mut self, mut sites: BTreeSet<SiteId>) {
        let on_curves = self.sites_on_curves();
        sites.retain(|&site| !on_curves.contains(&site) && self.sites[site].line.is_none());
        self.remove_sites(&sites);
    }

    /// Drops the outer outlines.
    fn keep_only_holes(&mut self) {
        let mut curves = self.domain.sketch.curves.clone();
        curves.retain(|curve| curve.role == Role::Crease || self.is_hole(curve));
        self.domain.sketch.curves = curves;
    }

    /// The points of a design that new outlines leave out. Data keep theirs.
    fn free_design_points_outside(&self, outlines: &[Curve]) -> Vec<SiteId> {
        if !self.is_design() {
            return Vec::new();
        }
        let rings: Vec<Segment> = outlines.iter().flat_map(|curve| self.segments_of(curve)).collect();
        SiteId::all(self.sites.len()).filter(|&site| !encloses(&rings, self.sites[site].position())).collect()
    }

    /// Adds outlines as the last curves, drops the holes that they leave out, and ends the creases at them.
    /// Returns how many were added.
    fn enclose_in(&mut self, outlines: Vec<Curve>) -> usize {
        let rings: Vec<Segment> = outlines.iter().flat_map(|curve| self.segments_of(curve)).collect();
        let old = std::mem::replace(&mut self.domain.sketch.curves, outlines);
        let mut kept: Vec<Curve> = Vec::new();
        for curve in old {
            if curve.role == Role::Crease {
                kept.extend(self.parts_inside(&curve));
            } else if self.lies_inside(&curve, &rings) {
                kept.push(curve);
            }
        }
        let outlines = std::mem::replace(&mut self.domain.sketch.curves, kept);
        self.append_curves(outlines)
    }

    /// The runs of a crease's points that lie in or on the outline. With no outline, that is all of it.
    fn parts_inside(&self, crease: &Curve) -> Vec<Curve> {
        let rings = self.outline_segments();
        let is_on_outline = |site: SiteId| {
            self.domain.sketch.curves.iter().any(|curve| curve.role == Role::Outline && curve.points.contains(&site))
        };
        let is_outside = |&site: &SiteId| {
            !rings.is_empty() && !is_on_outline(site) && !encloses(&rings, self.sites[site].position())
        };
        let mut points = crease.points.clone();
        let Some(first_outside) = points.iter().position(is_outside) else { return vec![crease.clone()] };
        if crease.closed {
            points.rotate_left(first_outside);
        }
        let parts = points.split(is_outside).map(|run| Curve { points: run.to_vec(), closed: false, ..crease.clone() });
        parts.filter(Curve::has_enough_points).collect()
    }

    /// Gives each curve from `first_new` on a common point with the older ones that it crosses, at the older's height.
    /// Two outlines cannot be joined so.
    fn join_crossings(&mut self, first_new: usize) {
        for new in first_new..self.domain.sketch.curves.len() {
            for old in 0..first_new {
                let curves = &self.domain.sketch.curves;
                if curves[old].role == Role::Outline && curves[new].role == Role::Outline {
                    continue;
                }
                let new_segments = self.segments_of(&curves[new]);
                for segment in self.segments_of(&curves[old]) {
                    for crossing in new_segments.iter().filter_map(|other| segment.crossing(other)) {
                        self.join_at(crossing, old, new);
                    }
                }
            }
        }
    }

    fn join_at(&mut self, crossing: DVec3, old: usize, new: usize) {
        let mirror = self.domain.sketch.mirror;
        let place: DVec2 = mirror.folded(crossing.truncate());
        let reach = SAME_PLACE * Bounds::of(self.sites.iter().map(Site::position)).size().max_element();
        let point_near = |curve: usize| {
            let mut sites = self.domain.sketch.curves[curve].points.iter().map(|&site| self.sites[site]);
            sites.find(|site| mirror.folded(site.position()).distance(place) <= reach)
        };
        let common: DVec3 = match (point_near(old), point_near(new)) {
            (Some(site), _) => site.position().extend(site.z),
            (None, Some(site)) => site.position().extend(crossing.z),
            (None, None) => place.extend(crossing.z),
        };
        self.insert_point(old, common);
        self.insert_point(new, common);
    }
}
