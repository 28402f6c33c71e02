//! What is selected.

use super::state::Session;
use crate::core::base::error::{Error, ErrorKind};
use crate::core::mesh::{SiteId, TriangleId};
use crate::model::edit::Item;

impl Session {
    /// Selects one item alone, or nothing.
    pub fn select(&mut self, item: Option<Item>) {
        self.selection = item.into_iter().collect();
        self.alone = None;
        self.transforms.clear();
    }

    /// Applies the oldest transform that waits, once the picture is that of the document. Each is one undo step.
    pub(super) fn apply_transform(&mut self) {
        let Some(picture) = self.current().cloned() else { return };
        if self.transforms.is_empty() {
            return;
        }
        let transform = self.transforms.remove(0);
        let model = &picture.model;
        if model.is_study() {
            self.error = Some(Error::new(ErrorKind::Unsupported, "a B-spline or a derivative cannot be edited"));
            return;
        }
        self.document.content = model.transformed(&model.shares(&self.selection, &self.aids), transform);
        self.context.request_repaint();
    }

    /// A click: it selects one item, or with `toggles` adds it to the selection or takes it out.
    pub fn pick(&mut self, item: Option<Item>, toggles: bool) {
        if !toggles {
            self.select(item);
            return;
        }
        let Some(item) = item else { return };
        if self.selection.contains(&item) {
            self.selection.remove(&item);
        } else {
            self.selection.insert(item);
        }
    }

    pub fn select_all_sites(&mut self) {
        let count = self.document.content.scattered().map_or(0, |scattered| scattered.sites.len());
        self.selection = SiteId::all(count).map(Item::Site).collect();
    }

    pub fn selected_sites(&self) -> impl Iterator<Item = SiteId> {
        self.selection.iter().filter_map(|&item| match item {
            Item::Site(site) => Some(site),
            _ => None,
        })
    }

    pub fn selected_triangles(&self) -> impl Iterator<Item = TriangleId> {
        self.selection.iter().filter_map(|&item| match item {
            Item::Triangle(triangle) => Some(triangle),
            _ => None,
        })
    }
}
