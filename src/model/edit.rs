//! Edits by hand. A drag is computed afresh from the model at its start, so it leaves no trail of rounding.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DVec2, DVec3};

use super::Model;
use crate::core::base::geometry::{Tangent, Triangle, next, previous};
use crate::core::data::sites::{Site, coincident_groups};
use crate::core::mesh::{SiteId, TriangleId, VertexId};
use crate::core::scheme::{Scheme, Slider};
use crate::document::{Content, Scattered};

/// Something that can be selected. Vertices and triangles are those of the level on show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Item {
    Site(SiteId),
    Control {
        vertex: VertexId,
        corner: usize,
    },
    /// A whole control triangle, by its vertex.
    ControlTriangle(VertexId),
    /// The point of a cubic or quartic net that lies beside a vertex, on the edge towards another.
    NetPoint {
        vertex: VertexId,
        towards: VertexId,
    },
    /// A point of a lab net, by its place among the ordinates of a simplex or of a box spline.
    Ordinate {
        simplex: usize,
        slot: usize,
    },
    Triangle(TriangleId),
}

impl Item {
    /// The vertex whose tangent plane the item belongs to.
    pub fn vertex(self) -> Option<VertexId> {
        match self {
            Self::Control { vertex, .. } | Self::ControlTriangle(vertex) | Self::NetPoint { vertex, .. } => {
                Some(vertex)
            }
            _ => None,
        }
    }
}

/// What a drag does to the selection.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Motion {
    Lift(f64),
    /// Only sites move in plan.
    Slide(DVec2),
    /// Adds to the gradient.
    Tilt(DVec2),
}

impl Scattered {
    pub fn sites_mut(&mut self) -> &mut Vec<Site> {
        self.sites.make_mut()
    }

    /// Appends sites. One that falls on an existing site gives it its height instead. Returns where each went.
    pub fn add_sites(&mut self, new: Vec<Site>) -> Vec<SiteId> {
        let (sites, mut replaced) = (self.sites_mut(), Vec::new());
        let old_count = sites.len();
        sites.extend(new.into_iter().map(|site| Site { line: None, ..site }));
        let mut repeats = BTreeSet::new();
        for group in coincident_groups(&sites.iter().map(Site::position).collect::<Vec<_>>()) {
            let last = sites[group[group.len() - 1]];
            let first = &mut sites[group[0]];
            (first.z, first.gradient, first.lift) = (last.z, last.gradient, last.lift);
            replaced.extend(Some(group[0]).filter(|&first| first < old_count));
            repeats.extend(group[1..].iter().copied().map(SiteId::new));
        }
        self.remove_sites(&repeats);
        (old_count..self.sites.len()).for_each(|site| self.split_supplied_triangles(SiteId::new(site)));
        replaced.into_iter().chain(old_count..self.sites.len()).map(SiteId::new).collect()
    }

    /// A supplied triangulation takes a new site into the triangles that hold it.
    fn split_supplied_triangles(&mut self, site: SiteId) {
        let Some(triangles) = self.domain.triangles.as_mut().map(|triangles| triangles.make_mut()) else { return };
        let at = |corners: &[SiteId; 3]| {
            Triangle(corners.map(|corner| self.sites[corner].position())).barycentric(self.sites[site].position())
        };
        for corners in
            triangles.extract_if(.., |corners| at(corners).cmpge(DVec3::splat(-1e-12)).all()).collect::<Vec<_>>()
        {
            let parts = (0..3)
                .filter(|&corner| at(&corners)[corner] > 1e-12)
                .map(|corner| [site, corners[next(corner)], corners[previous(corner)]]);
            triangles.extend(parts);
        }
    }

    pub fn remove_sites(&mut self, removed: &BTreeSet<SiteId>) {
        let mut indices = 0..;
        self.sites_mut().retain(|_| indices.next().is_some_and(|index| !removed.contains(&SiteId::new(index))));
        let sorted: Vec<SiteId> = removed.iter().copied().collect();
        let new_index =
            |site: SiteId| sorted.binary_search(&site).err().map(|before| SiteId::new(site.index() - before));
        self.tuning.renumber(new_index);
        self.domain.renumber(new_index);
    }
}

impl Model {
    /// The tangent plane in force at a vertex of the level on show, if it can be edited.
    pub fn tangent(&self, vertex: VertexId) -> Option<Tangent> {
        let fit = self.fit.as_ref().filter(|fit| fit.follows(Slider::Gamma))?;
        match self.spline() {
            Some(spline) => spline.tangents.get(vertex).copied(),
            None => Some(fit.dataset.tangents.get(vertex)?.damped(fit.gammas[vertex])),
        }
    }

    /// From a vertex to the net point beside it, in plan.
    fn net_offset(&self, vertex: VertexId, towards: VertexId) -> Option<DVec2> {
        let (fit, points) = (self.fit.as_ref()?, &self.surface.mesh().points);
        let degree =
            [(Scheme::RationalCubic, 3.0), (Scheme::Quartic, 4.0)].into_iter().find(|own| own.0 == fit.scheme)?.1;
        Some((points.get(towards)? - points.get(vertex)?) / degree)
    }

    /// Where an item that is a point stands, in the data's coordinates. For a control triangle that is where it touches.
    pub fn position(&self, item: Item) -> Option<DVec3> {
        let mesh = self.surface.mesh();
        let local = match item {
            Item::Site(site) => return self.sites().get(site.index()).map(|site| site.position().extend(site.z)),
            Item::Control { vertex, corner } => {
                self.spline().filter(|_| vertex.index() < mesh.points.len())?.control_triangle(vertex)[corner]
            }
            Item::ControlTriangle(vertex) => mesh.points.get(vertex)?.extend(self.spline()?.tangents[vertex].z),
            Item::NetPoint { vertex, towards } => {
                let offset = self.net_offset(vertex, towards)?;
                (mesh.points[vertex] + offset).extend(self.tangent(vertex)?.at(offset))
            }
            Item::Ordinate { simplex, slot } => return self.ordinate(simplex, slot),
            Item::Triangle(_) => return None,
        };
        Some(mesh.frame.to_user_3d(local))
    }

    /// Over its first two coordinates.
    fn ordinate(&self, simplex: usize, slot: usize) -> Option<DVec3> {
        if let Some(net) = &self.net_facts.as_ref()?.control_net {
            return net.points().nth(slot).map(|at| net.point(at));
        }
        let net = self.content.nets()?.simplices.get(simplex)?;
        net.abscissae().nth(slot).map(|at| DVec3::new(at[0], at.get(1).copied().unwrap_or(0.0), net.ordinates[slot]))
    }

    /// The content after moving these items.
    pub fn moved(&self, items: &BTreeSet<Item>, motion: Motion) -> Content {
        let mut content = self.content.clone();
        let ordinates = items.iter().filter_map(|&item| match item {
            Item::Ordinate { simplex, slot } => self.position(item).map(|_| (simplex, slot)),
            _ => None,
        });
        match (&mut content, motion) {
            (Content::Scattered(scattered), _) => self.move_scattered(scattered, items, motion),
            (Content::Nets(nets), Motion::Lift(dz)) => nets.lift(&ordinates.collect(), dz),
            (Content::BoxSpline(spline), Motion::Lift(dz)) => {
                let (columns, rows) = (spline.rows[0].len(), spline.rows.make_mut());
                ordinates.for_each(|(_, slot)| rows[slot / columns][slot % columns] += dz);
            }
            _ => {}
        }
        content
    }

    fn move_scattered(&self, scattered: &mut Scattered, items: &BTreeSet<Item>, motion: Motion) {
        let Some(fit) = &self.fit else { return };
        let mut changes: BTreeMap<VertexId, Tangent> = BTreeMap::new();
        // A selection may hold a whole and its parts; each point still moves once.
        let moves_whole = |vertex: VertexId| {
            items.contains(&Item::ControlTriangle(vertex))
                || (vertex.index() < fit.dataset.sites.len() && items.contains(&Item::Site(fit.dataset.site(vertex))))
        };
        for &item in items.iter().filter(|&&item| self.position(item).is_some()) {
            let (vertex, change) = match (item, motion) {
                (Item::Site(site), Motion::Lift(dz)) => {
                    scattered.sites_mut()[site].z += dz;
                    continue;
                }
                (Item::Site(site), Motion::Slide(offset)) => {
                    let site = &mut scattered.sites_mut()[site];
                    (site.x, site.y) = (site.x + offset.x, site.y + offset.y);
                    continue;
                }
                (_, Motion::Tilt(gradient)) => {
                    let vertex =
                        if let Item::Site(site) = item { Some(fit.dataset.vertex(site)) } else { item.vertex() };
                    changes.extend(vertex.map(|vertex| (vertex, Tangent { z: 0.0, gradient })));
                    continue;
                }
                (Item::ControlTriangle(vertex), Motion::Lift(z))
                    if vertex.index() >= fit.dataset.sites.len()
                        || !items.contains(&Item::Site(fit.dataset.site(vertex))) =>
                {
                    (vertex, Some(Tangent { z, gradient: DVec2::ZERO }))
                }
                (Item::Control { vertex, corner }, Motion::Lift(dz)) if !moves_whole(vertex) => (
                    vertex,
                    self.spline()
                        .map(|spline| spline.basis_tangent(vertex, corner))
                        .map(|unit| Tangent { z: unit.z * dz, gradient: unit.gradient * dz }),
                ),
                (Item::NetPoint { vertex, towards }, Motion::Lift(dz)) if !moves_whole(vertex) => (
                    vertex,
                    self.net_offset(vertex, towards)
                        .map(|offset| Tangent { z: 0.0, gradient: offset * dz / offset.length_squared() }),
                ),
                _ => continue,
            };
            let (sum, change) = (changes.entry(vertex).or_default(), change.unwrap_or_default());
            *sum = Tangent { z: sum.z + change.z, gradient: sum.gradient + change.gradient };
        }
        for (vertex, change) in changes {
            let Some(tangent) = self.tangent(vertex) else { continue };
            if self.level > 0 {
                let mesh = self.surface.mesh();
                scattered.subdivision.edit(self.level, mesh.frame.to_user(mesh.points[vertex]), change);
                continue;
            }
            let index = fit.dataset.site(vertex);
            let site = &mut scattered.sites_mut()[index];
            (site.z, site.lift) = (site.z + change.z, site.lift + change.z);
            site.gradient = Some(tangent.gradient + change.gradient);
            // The slope that was set is the one to see, whatever the slider said.
            if *scattered.tuning.gammas.get(&index).unwrap_or(&scattered.options.gamma) != 1.0 {
                scattered.tuning.gammas.insert(index, 1.0);
            }
        }
    }
}
