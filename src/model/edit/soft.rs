//! Soft selection: which points follow a selection, and by how much.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DVec2, DVec3};

use super::aids::Aids;
use super::item::Item;
use crate::core::mesh::SiteId;
use crate::core::mesh::domain::Mirror;
use crate::model::Model;

/// The share of a move that each item takes: 1 if it is selected, and less around the selection.
pub(crate) type Shares = BTreeMap<Item, f64>;

/// Each of these items takes the whole move, and nothing follows them.
pub(crate) fn in_full(items: impl IntoIterator<Item = Item>) -> Shares {
    items.into_iter().map(|item| (item, 1.0)).collect()
}

/// Points pull, and are smoothed against, only those of their own family.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Family {
    Sites,
    Controls,
    Ordinates,
}

impl Family {
    pub fn of(item: Item) -> Option<Self> {
        match item {
            Item::Site(_) => Some(Self::Sites),
            Item::Control { .. } | Item::ControlTriangle(_) | Item::Bezier(_) => Some(Self::Controls),
            Item::Ordinate { .. } => Some(Self::Ordinates),
            Item::NetPoint { .. } | Item::Triangle(_) => None,
        }
    }
}

impl Model {
    pub fn shares(&self, selection: &BTreeSet<Item>, aids: &Aids) -> Shares {
        let mut shares = Shares::new();
        if aids.radius.is_some()
            && let Some(family) = selection.iter().find_map(|&item| Family::of(item))
        {
            shares = self.followers(selection, aids, self.members(family));
        }
        shares.extend(selection.iter().map(|&item| (item, 1.0)));
        shares
    }

    /// The shares of those `candidates` that are not selected but follow the selection.
    /// In a selection of several families the first leads, since sites carry their control points along.
    pub fn followers(
        &self,
        selection: &BTreeSet<Item>,
        aids: &Aids,
        candidates: impl IntoIterator<Item = (Item, DVec3)>,
    ) -> Shares {
        let mut shares = Shares::new();
        let Some(radius) = aids.radius else { return shares };
        let Some(family) = selection.iter().find_map(|&item| Family::of(item)) else { return shares };
        let leaders = selection.iter().filter(|&&item| Family::of(item) == Some(family));
        let centres: Vec<DVec3> = leaders.filter_map(|&item| self.position(item)).collect();
        let cloud = self.cloud(&centres);
        for (item, position) in candidates {
            if Family::of(item) == Some(family)
                && !selection.contains(&item)
                && let Some(&(distance, _)) = cloud.nearest(position, 1, radius).first()
                && self.why_fixed(item).is_none()
            {
                shares.insert(item, aids.falloff.share(distance / radius));
            }
        }
        shares
    }

    /// The rims of a soft selection around a point and its images, each a closed line of `segments` in plan.
    pub fn soft_rims(&self, centre: DVec2, radius: f64, segments: u32) -> Vec<Vec<DVec2>> {
        let mirror = self.edit_mirror();
        let radii = DVec2::new(radius, radius / self.handle_mesh().frame.y_scale);
        let angle = |step: u32| std::f64::consts::TAU * f64::from(step) / f64::from(segments);
        let mut images = Vec::new();
        let mut rims = Vec::new();
        for flip in mirror.flips() {
            let image = mirror.image(centre, flip);
            if images.contains(&image) {
                continue;
            }
            images.push(image);
            rims.push((0..=segments).map(|step| image + DVec2::from_angle(angle(step)) * radii).collect());
        }
        rims
    }

    pub(super) fn cloud(&self, points: &[DVec3]) -> Cloud {
        Cloud::new(points, self.edit_mirror(), self.handle_mesh().frame.y_scale)
    }

    /// Every point of a family, and where it stands.
    pub(super) fn members(&self, family: Family) -> Vec<(Item, DVec3)> {
        let mut members = Vec::new();
        match family {
            Family::Sites => {
                let sites = SiteId::all(self.sites().len()).zip(self.sites());
                members.extend(sites.map(|(id, site)| (Item::Site(id), site.position().extend(site.z))));
            }
            Family::Controls => {
                let Some(spline) = self.spline() else { return members };
                for vertex in spline.mesh.used_vertices() {
                    for (corner, point) in spline.control_triangle(vertex).into_iter().enumerate() {
                        members.push((Item::Control { vertex, corner }, spline.mesh.frame.to_user_3d(point)));
                    }
                }
            }
            Family::Ordinates => {
                let simplex_count = self.content().nets().map_or(1, |nets| nets.simplices.len());
                for simplex in 0..simplex_count {
                    let items = (0..).map(|slot| Item::Ordinate { simplex, slot });
                    members.extend(items.map_while(|item| Some((item, self.position(item)?))));
                }
            }
        }
        members
    }
}

/// Points with their mirror images, searched by distance in plan.
pub(super) struct Cloud {
    /// In order of x.
    points: Vec<DVec3>,
    /// How many times distances along y count.
    y_scale: f64,
}

impl Cloud {
    pub fn new(originals: &[DVec3], mirror: Mirror, y_scale: f64) -> Self {
        let mut points = Vec::new();
        for flip in mirror.flips() {
            points.extend(originals.iter().map(|point| mirror.image(point.truncate(), flip).extend(point.z)));
        }
        points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        points.dedup();
        Self { points, y_scale }
    }

    /// From one point to another, as distances are measured.
    pub fn offset(&self, from: DVec3, to: DVec3) -> DVec2 {
        DVec2::new(to.x - from.x, (to.y - from.y) * self.y_scale)
    }

    /// Up to `count` points within `reach`, each after its distance, the nearest first.
    pub fn nearest(&self, to: DVec3, count: usize, mut reach: f64) -> Vec<(f64, DVec3)> {
        let middle = self.points.partition_point(|point| point.x < to.x);
        let mut found: Vec<(f64, DVec3)> = Vec::new();
        for step in 0..self.points.len() {
            let before = middle.checked_sub(step + 1).map(|index| self.points[index]);
            let after = self.points.get(middle + step).copied();
            let mut is_exhausted = true;
            for point in [before, after].into_iter().flatten() {
                if (point.x - to.x).abs() > reach {
                    continue;
                }
                is_exhausted = false;
                let distance = self.offset(to, point).length();
                if distance < reach {
                    found.insert(found.partition_point(|(other, _)| *other <= distance), (distance, point));
                    found.truncate(count);
                    if found.len() == count {
                        reach = found[count - 1].0;
                    }
                }
            }
            if is_exhausted {
                break;
            }
        }
        found
    }
}
