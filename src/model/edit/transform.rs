//! Edits of a whole selection: moving, scaling, rotating, aligning and smoothing it.
//!
//! Each says where a point should go, and the point goes its share of the way. Only sites move in plan.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DMat2, DMat3, DVec2, DVec3, EulerRot};

use super::drag::Moves;
use super::item::Item;
use super::soft::{Cloud, Family, Shares};
use crate::document::Content;
use crate::model::Model;

/// A point is smoothed against a plane through this many: on a grid, itself and the ring around it.
const POINTS_IN_PLANE: usize = 9;
/// It goes this share of the way to that plane, so that ripples die down and do not flip over.
const SMOOTHING_STEP: f64 = 0.5;
/// This share of the points' spread is added each way, so that points in a row give a plane too.
const LEAST_SPREAD: f64 = 1e-12;
/// A normal whose z is a smaller share of it than this is level but for rounding, so its plane has no slope.
const LEAST_UPRIGHTNESS: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Transform {
    Move(DVec3),
    /// About the selection's centre.
    Scale(DVec3),
    /// In degrees about x, then y, then z, through the selection's centre.
    Rotate(DVec3),
    /// Sets each coordinate that is given.
    Align([Option<f64>; 3]),
    /// Evens out the heights, and leaves a plane as it is.
    Smooth,
}

impl Transform {
    /// What a selection does when its mirror image does this. `flip` is -1 along each axis that the image reverses.
    pub fn mirrored(self, flip: DVec2) -> Self {
        match self {
            Self::Move(offset) => Self::Move(offset * flip.extend(1.0)),
            Self::Rotate(degrees) => Self::Rotate(degrees * DVec3::new(flip.y, flip.x, flip.x * flip.y)),
            Self::Scale(_) | Self::Align(_) | Self::Smooth => self,
        }
    }
}

impl Model {
    pub fn transformed(&self, shares: &Shares, transform: Transform) -> Content {
        let exact: BTreeSet<Item> = shares.iter().filter(|(_, share)| **share == 1.0).map(|(&item, _)| item).collect();
        let centre = self.centre_of(exact.iter().copied());
        let mut clouds: BTreeMap<Family, Cloud> = BTreeMap::new();
        if matches!(transform, Transform::Smooth) {
            let families: BTreeSet<Family> = shares.keys().filter_map(|&item| Family::of(item)).collect();
            for family in families {
                let points: Vec<DVec3> = self.members(family).into_iter().map(|(_, point)| point).collect();
                clouds.insert(family, self.cloud(&points));
            }
        }

        let mut moves = Moves::new();
        for (&item, &share) in shares {
            let Some(point) = self.position(item) else { continue };
            let arm = point - centre;
            let offset = match transform {
                Transform::Move(offset) => offset,
                Transform::Scale(factors) => arm * (factors - 1.0),
                Transform::Rotate(degrees) => rotation(degrees) * arm - arm,
                Transform::Align(targets) => {
                    DVec3::from([0, 1, 2].map(|axis| targets[axis].map_or(0.0, |target| target - point[axis])))
                }
                Transform::Smooth => match Family::of(item) {
                    Some(family) => DVec3::Z * SMOOTHING_STEP * rise_to_plane(&clouds[&family], point),
                    None => continue,
                },
            };
            moves.insert(item, offset * share);
        }
        let mut content = self.displaced(&moves, &exact);
        match transform {
            Transform::Scale(factors) => carry_slopes(&mut content, shares, DMat3::from_diagonal(factors)),
            Transform::Rotate(degrees) => carry_slopes(&mut content, shares, rotation(degrees)),
            Transform::Move(_) | Transform::Align(_) | Transform::Smooth => {}
        }
        if let Transform::Align([_, _, Some(z)]) = transform
            && let Some(scattered) = content.scattered_mut()
        {
            // Adding a difference rounds, and sites that were given one height must be exactly level.
            for &item in &exact {
                if let Item::Site(site) = item
                    && site.index() < scattered.sites.len()
                {
                    scattered.sites_mut()[site].z = z;
                }
            }
        }
        content
    }

    /// The middle of the box around what is selected. A selection that reaches a mirror goes on beyond it.
    pub(super) fn centre_of(&self, selection: impl Iterator<Item = Item>) -> DVec3 {
        let mut low = DVec3::INFINITY;
        let mut high = DVec3::NEG_INFINITY;
        for point in selection.filter_map(|item| self.position(item)) {
            low = low.min(point);
            high = high.max(point);
        }
        let mut centre = (low + high) / 2.0;
        for axis in 0..2 {
            if let Some(line) = self.edit_mirror().line(axis)
                && (low[axis]..=high[axis]).contains(&line)
            {
                centre[axis] = line;
            }
        }
        centre
    }
}

fn rotation(degrees: DVec3) -> DMat3 {
    let angles: DVec3 = degrees.map(f64::to_radians);
    DMat3::from_euler(EulerRot::ZYX, angles.z, angles.y, angles.x)
}

/// Slopes that were given at sites turn and stretch with them, unless that would stand them upright.
fn carry_slopes(content: &mut Content, shares: &Shares, map: DMat3) {
    let Some(scattered) = content.scattered_mut() else { return };
    for (&item, &share) in shares {
        let Item::Site(site) = item else { continue };
        let Some(gradient) = scattered.sites.get(site.index()).and_then(|site| site.gradient) else { continue };
        let normal: DVec3 = (map * DVec2::X.extend(gradient.x)).cross(map * DVec2::Y.extend(gradient.y));
        if normal.z.abs() > LEAST_UPRIGHTNESS * normal.length() {
            scattered.sites_mut()[site].gradient = Some(gradient.lerp(-normal.truncate() / normal.z, share));
        }
    }
}

/// How far above a point lies the least-squares plane through the points around it.
fn rise_to_plane(cloud: &Cloud, point: DVec3) -> f64 {
    let near = cloud.nearest(point, POINTS_IN_PLANE, f64::INFINITY);
    let offsets: Vec<DVec3> =
        near.iter().map(|&(_, other)| cloud.offset(point, other).extend(other.z - point.z)).collect();
    let mean = offsets.iter().sum::<DVec3>() / offsets.len() as f64;
    let mut spread = DMat2::ZERO;
    let mut trend = DVec2::ZERO;
    for offset in offsets {
        let plan = (offset - mean).truncate();
        spread += DMat2::from_cols(plan * plan.x, plan * plan.y);
        trend += plan * (offset.z - mean.z);
    }
    spread += DMat2::IDENTITY * (LEAST_SPREAD * (spread.x_axis.x + spread.y_axis.y));
    if !spread.determinant().is_normal() {
        return 0.0;
    }
    mean.z - (spread.inverse() * trend).dot(mean.truncate())
}
