//! Soft selection: which points follow a selection, and by how much.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DVec2, DVec3};

use super::aids::Aids;
use super::cloud::Cloud;
use super::item::Item;
use crate::core::mesh::SiteId;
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
