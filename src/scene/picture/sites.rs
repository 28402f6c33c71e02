//! The data points, and the stems that join them to a smoothed surface.

use glam::{DVec2, DVec3};

use super::crowding::{MOST_POINTS, nearest, room_at, vertices_near};
use super::pen::Pen;
use super::sign::Sign;
use crate::core::data::dataset::Dataset;
use crate::core::mesh::{SiteId, VertexId};
use crate::model::Model;
use crate::model::edit::Item;
use crate::scene::theme::Theme;

/// The width of a data point: large enough to aim at.
const SITE_SIZE: f32 = 7.0;
/// A stem is thicker than the edges of the triangles, which it crosses.
const STEM_WIDTH: f32 = 1.6;

pub(super) fn points(pen: &mut Pen, model: &Model, focus: DVec2, theme: Theme) {
    let Some(fit) = model.fit() else { return };
    for Placed { id, vertex, point } in sites_near(pen, &fit.dataset, focus) {
        pen.room = room_at(pen, &fit.dataset.mesh, vertex);
        if fit.dataset.sketch.mirror.is_on() {
            for image in model.site_images(id) {
                pen.handle(Item::Site(id), image, theme.site(), SITE_SIZE);
            }
        } else {
            pen.handle(Item::Site(id), point, theme.site(), SITE_SIZE);
        }
    }
}

pub(super) fn stems(pen: &mut Pen, model: &Model, focus: DVec2, theme: Theme) {
    let Some(fit) = model.fit() else { return };
    if model.misfit().is_none() {
        return;
    }
    for Placed { id, vertex, point } in sites_near(pen, &fit.dataset, focus) {
        let Some(residual) = model.smoothed_residual(id) else { continue };
        pen.room = room_at(pen, &fit.dataset.mesh, vertex);
        pen.signs.insert(Sign::Stem);
        pen.line(point, point - residual * DVec3::Z, theme.net(), STEM_WIDTH);
    }
}

/// A site, its vertex, and where it stands in the user's coordinates.
struct Placed {
    id: SiteId,
    vertex: VertexId,
    point: DVec3,
}

/// All the sites, or on large data those around the focus.
fn sites_near(pen: &mut Pen, dataset: &Dataset, focus: DVec2) -> Vec<Placed> {
    let mesh = &dataset.mesh;
    let of_site = |id: SiteId| {
        let site = &dataset.sites[id];
        Placed { id, vertex: dataset.vertex(id), point: site.position().extend(site.z) }
    };
    if dataset.has_repeats() {
        let position = |index: usize| mesh.points[dataset.vertex(SiteId::new(index))];
        let near = nearest(pen, dataset.sites.len(), MOST_POINTS, focus, position);
        return near.into_iter().map(SiteId::new).map(of_site).collect();
    }
    // Vertices lie in spatial order, and so are quicker to visit. Those in the domain hold their sites' heights.
    let of_vertex = |vertex: VertexId| {
        if !mesh.uses(vertex) {
            return of_site(dataset.site(vertex));
        }
        let point = mesh.frame.to_user(mesh.points[vertex]).extend(dataset.tangents[vertex].z);
        Placed { id: dataset.site(vertex), vertex, point }
    };
    let vertices = vertices_near(pen, mesh, MOST_POINTS, focus).into_iter();
    vertices.filter(|&vertex| dataset.is_site(vertex)).map(of_vertex).collect()
}
