//! Giving data a boundary. Its corners become sites, so that the surface is defined right up to it.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec2;

use super::corner_heights;
use super::matching::{match_corners, note_on_changed_heights};
use super::scattered::Scattered;
use crate::core::base::copy_on_write::CopyOnWrite;
use crate::core::base::error::Result;
use crate::core::base::note::Note;
use crate::core::data::sites::Site;
use crate::core::mesh::SiteId;
use crate::core::mesh::domain::{Boundary, Curve, Footprint};

/// The domain is looked for this share of a segment's length to either side of it.
const ASIDE: f64 = 1e-4;

impl Scattered {
    /// Replaces any boundary by these rings. `heights` are those of all their corners in turn, if they are known.
    pub fn set_boundary(&mut self, rings: &[Vec<DVec2>], heights: Option<&[f64]>, notes: &mut Vec<Note>) -> Result<()> {
        self.remove_boundary();
        let corners: Vec<DVec2> = rings.concat();
        // Rings that enclose nothing are refused when they are meshed.
        let footprint = Footprint::of_rings(rings).unwrap_or_else(|| Footprint::around(corners.iter().copied()));
        let (corner_sites, new_points) = match_corners(&self.sites, &corners, &footprint);
        let first_heights: Vec<f64> = match heights {
            Some(_) => vec![0.0; new_points.len()],
            None => corner_heights::estimate(&self.sites, &footprint, &new_points, self.options.range())?,
        };
        // It may have been measured on sites that this boundary leaves out.
        self.calibration = None;

        let old_count = self.sites.len();
        let new_sites = new_points.iter().zip(first_heights).map(|(point, z)| Site::new(point.x, point.y, z));
        self.sites_mut().extend(new_sites);
        let added: Vec<SiteId> = SiteId::all(self.sites.len()).skip(old_count).collect();
        let segments = ring_segments(rings, &corner_sites);
        self.domain.boundary = Some(CopyOnWrite::from(Boundary { segments, holes: None, added }));

        let count = new_points.len();
        if let Some(heights) = heights {
            let changed = self.give_heights(&corner_sites, heights, old_count);
            notes.extend(note_on_changed_heights(changed, "the boundary").map(Note::new));
            self.hold_boundary(notes);
        } else if count > 0 {
            notes.push(Note::new(format!(
                "{count} corners of the boundary were added as sites, with heights estimated from the data"
            )));
        }
        Ok(())
    }

    fn hold_boundary(&mut self, notes: &mut Vec<Note>) {
        if let Some(obstacle) = self.obstacle_to_curves() {
            notes.push(Note::new(format!("the boundary's heights are met at its corners only, since {obstacle}")));
            return;
        }
        self.domain.sketch.holds_boundary = true;
        self.follow_sketch();
        notes.push(Note::new("the fair spline has the boundary's heights, at its corners and along its sides"));
    }

    /// Makes creases of the boundary's segments that have the domain on both sides.
    pub fn crease_inner_segments(&mut self, notes: &mut Vec<Note>) {
        let Some(boundary) = &self.domain.boundary else { return };
        let footprint = self.footprint();
        let is_inner = |ends: &[SiteId; 2]| {
            let [from, to] = ends.map(|site| self.sites[site].position());
            let aside = (to - from).perp() * ASIDE;
            footprint.covers(from.midpoint(to) + aside) && footprint.covers(from.midpoint(to) - aside)
        };
        let inner: Vec<[SiteId; 2]> = boundary.segments.iter().copied().filter(is_inner).collect();
        let count = inner.len();
        if count == 0 {
            return;
        }
        if let Some(obstacle) = self.obstacle_to_curves() {
            notes.push(Note::new(format!("{count} inner segments are edges but no creases, since {obstacle}")));
            return;
        }
        self.domain.sketch.curves.extend(chained(&inner).into_iter().map(Curve::straight_crease));
        self.follow_sketch();
        notes.push(Note::new(format!("{count} inner segments are creases of the fair spline")));
    }

    /// Follows the creases that came with the data, or drops them if the options rule that out. Their sites stay.
    pub fn follow_breaklines(&mut self, notes: &mut Vec<Note>) {
        let count = self.domain.sketch.curves.len();
        if count == 0 {
            return;
        }
        if let Some(obstacle) = self.obstacle_to_curves() {
            self.domain.sketch.curves.clear();
            notes.push(Note::new(format!("{count} breaklines give sites but no creases, since {obstacle}")));
            return;
        }
        self.follow_sketch();
        notes.push(Note::new(format!("{count} breaklines are creases of the fair spline")));
    }

    /// Removes the boundary, and the sites that were added for it.
    pub fn remove_boundary(&mut self) {
        self.domain.sketch.holds_boundary = false;
        if let Some(boundary) = self.domain.boundary.take() {
            let added: BTreeSet<SiteId> = boundary.added.iter().copied().collect();
            self.remove_sites(&added);
        }
    }
}

/// Joins segments into lines, which end wherever one or more than two of them meet.
fn chained(segments: &[[SiteId; 2]]) -> Vec<Vec<SiteId>> {
    let mut neighbours: BTreeMap<SiteId, BTreeSet<SiteId>> = BTreeMap::new();
    for &[from, to] in segments {
        neighbours.entry(from).or_default().insert(to);
        neighbours.entry(to).or_default().insert(from);
    }
    let ends: BTreeSet<SiteId> = neighbours.keys().copied().filter(|site| neighbours[site].len() != 2).collect();
    // What is left after the lines from the ends are loops.
    let starts: Vec<SiteId> = ends.iter().chain(neighbours.keys()).copied().collect();
    let mut lines = Vec::new();
    for start in starts {
        while !neighbours[&start].is_empty() {
            let mut line = vec![start];
            while let Some(following) = neighbours.entry(line[line.len() - 1]).or_default().pop_first() {
                neighbours.entry(following).or_default().remove(&line[line.len() - 1]);
                line.push(following);
                if ends.contains(&following) {
                    break;
                }
            }
            lines.push(line);
        }
    }
    lines
}

/// The sides of the rings, without those of no length. `corner_sites` runs through all the rings in turn.
fn ring_segments(rings: &[Vec<DVec2>], corner_sites: &[SiteId]) -> Vec<[SiteId; 2]> {
    let mut segments = Vec::new();
    let mut start = 0;
    for ring in rings {
        let ring_sites = &corner_sites[start..start + ring.len()];
        start += ring.len();
        for (position, &from) in ring_sites.iter().enumerate() {
            let to = ring_sites[(position + 1) % ring_sites.len()];
            if from != to {
                segments.push([from, to]);
            }
        }
    }
    segments
}
