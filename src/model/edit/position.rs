//! Where selectable items stand. A selection can outlive what it names, so each answer may be `None`.

use glam::{DVec2, DVec3};

use super::item::Item;
use crate::core::base::geometry::Tangent;
use crate::core::mesh::VertexId;
use crate::core::mesh::domain::Mirror;
use crate::core::scheme::{Scheme, Slider};
use crate::model::Model;

impl Model {
    /// Where an item that is a point stands, in the user's coordinates. A control triangle stands where it touches.
    pub fn position(&self, item: Item) -> Option<DVec3> {
        let mesh = self.handle_mesh();
        match item {
            Item::Site(site) => {
                let site = self.sites().get(site.index())?;
                Some(site.position().extend(site.z))
            }
            Item::Control { vertex, corner } => {
                if vertex.index() >= mesh.points.len() {
                    return None;
                }
                let control_triangle = self.spline()?.control_triangle(vertex);
                Some(mesh.frame.to_user_3d(control_triangle[corner]))
            }
            Item::ControlTriangle(vertex) => {
                let point = mesh.points.get(vertex)?;
                let z = self.spline()?.tangents[vertex].z;
                Some(mesh.frame.to_user_3d(point.extend(z)))
            }
            Item::NetPoint { vertex, towards } => {
                let offset = self.net_offset(vertex, towards)?;
                let z = self.tangent(vertex)?.at(offset);
                Some(mesh.frame.to_user_3d((mesh.points[vertex] + offset).extend(z)))
            }
            Item::Bezier(place) => self.bezier_position(place),
            Item::Ordinate { simplex, slot } => self.ordinate_position(simplex, slot),
            Item::Triangle(_) => None,
        }
    }

    /// Whether an item belongs to a hull vertex at level 0, which has no data of its own that an edit could change.
    pub fn follows_sites(&self, item: Item) -> bool {
        let Some(fit) = self.fit() else { return false };
        !self.edits_vertices() && self.vertices_under(item).into_iter().any(|vertex| !fit.dataset.is_site(vertex))
    }

    /// The vertices on whose tangent planes an item's height depends.
    pub fn vertices_under(&self, item: Item) -> Vec<VertexId> {
        match item {
            Item::Bezier(place) => self.bezier_vertices(place),
            _ => item.vertex().into_iter().collect(),
        }
    }

    pub(super) fn edit_mirror(&self) -> Mirror {
        match self.content().scattered() {
            Some(scattered) if self.fit().is_some_and(|fit| fit.fair().is_some()) => scattered.domain.sketch.mirror,
            _ => Mirror::default(),
        }
    }

    /// The tangent plane in force at a vertex of the level on show, if it can be edited.
    pub fn tangent(&self, vertex: VertexId) -> Option<Tangent> {
        let fit = self.fit()?;
        // A convex or linear fit chooses its own slopes.
        if !fit.follows(Slider::Gamma) && fit.fair().is_none() {
            return None;
        }
        match self.spline() {
            Some(spline) => spline.tangents.get(vertex).copied(),
            None => Some(fit.dataset.tangents.get(vertex)?.damped(fit.gammas[vertex])),
        }
    }

    /// From a vertex to the net point beside it, in plan.
    pub(super) fn net_offset(&self, vertex: VertexId, towards: VertexId) -> Option<DVec2> {
        let degree = match self.fit()?.scheme {
            Scheme::RationalCubic => 3.0,
            Scheme::Quartic => 4.0,
            _ => return None,
        };
        let points = &self.surface().mesh().points;
        let edge: DVec2 = points.get(towards)? - points.get(vertex)?;
        Some(edge / degree)
    }

    /// An ordinate stands over its first two coordinates. On a curve, the second is zero.
    fn ordinate_position(&self, simplex: usize, slot: usize) -> Option<DVec3> {
        if let Some(net) = self.control_net() {
            let at = net.points().nth(slot)?;
            return Some(net.point(at));
        }
        let net = self.content().nets()?.simplices.get(simplex)?;
        let at = net.abscissae().nth(slot)?;
        let y = at.get(1).copied().unwrap_or(0.0);
        Some(DVec3::new(at[0], y, net.ordinates[slot]))
    }
}
