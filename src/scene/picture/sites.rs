//! The data points, and the stems that join them to a smoothed surface.

use glam::DVec2;

use super::crowding::{MOST_POINTS, nearest, room_at, vertices_near};
use super::pen::Pen;
use super::sign::Sign;
use crate::core::data::dataset::Dataset;
use crate::core::mesh::SiteId;
use crate::model::Model;
use crate::model::edit::Item;
use crate::scene::theme::Theme;

/// The width of a data point: large enough to aim at.
const SITE_SIZE: f32 = 7.0;
/// A stem is thicker than the edges of the triangles, which it crosses.
const STEM_WIDTH: f32 = 1.6;

pub(super) fn points(pen: &mut Pen, model: &Model, focus: DVec2, theme: Theme) {
    let Some(fit) = &model.fit else { return };
    for id in sites_near(pen, &fit.dataset, focus) {
        let site = model.sites()[id];
        pen.room = room_at(pen, &fit.dataset.mesh, fit.dataset.vertex(id));
        if fit.dataset.sketch.mirror.is_on() {
            for image in model.site_images(id) {
                pen.handle(Item::Site(id), image, theme.site(), SITE_SIZE);
            }
        } else {
            pen.handle(Item::Site(id), site.position().extend(site.z), theme.site(), SITE_SIZE);
        }
    }
}

pub(super) fn stems(pen: &mut Pen, model: &Model, focus: DVec2, theme: Theme) {
    let Some(fit) = &model.fit else { return };
    if model.misfit().is_none() {
        return;
    }
    for id in sites_near(pen, &fit.dataset, focus) {
        let Some(residual) = model.smoothed_residual(id) else { continue };
        let site = model.sites()[id];
        pen.room = room_at(pen, &fit.dataset.mesh, fit.dataset.vertex(id));
        pen.signs.insert(Sign::Stem);
        pen.line(site.position().extend(site.z), site.position().extend(site.z - residual), theme.net(), STEM_WIDTH);
    }
}

/// All the sites, or on large data those around the focus.
fn sites_near(pen: &mut Pen, dataset: &Dataset, focus: DVec2) -> Vec<SiteId> {
    let mesh = &dataset.mesh;
    let has_repeats = mesh.points.len() < dataset.sites.len();
    if has_repeats {
        let position = |index: usize| mesh.points[dataset.vertex(SiteId::new(index))];
        return nearest(pen, dataset.sites.len(), MOST_POINTS, focus, position).into_iter().map(SiteId::new).collect();
    }
    // Vertices lie in spatial order, and so are quicker to visit.
    let vertices = vertices_near(pen, mesh, MOST_POINTS, focus).into_iter();
    vertices.filter(|&vertex| dataset.is_site(vertex)).map(|vertex| dataset.site(vertex)).collect()
}
