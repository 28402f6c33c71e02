//! The mirror images of sites, which can be taken hold of like the sites themselves.

use glam::{DVec2, DVec3};

use super::Model;
use super::edit::Item;
use crate::core::mesh::SiteId;
use crate::core::mesh::domain::Mirror;

impl Model {
    fn mirror(&self) -> Mirror {
        self.content().scattered().map_or(Mirror::default(), |scattered| scattered.domain.sketch.mirror)
    }

    /// A site and those of its images that lie elsewhere.
    pub fn site_images(&self, id: SiteId) -> Vec<DVec3> {
        let Some(site) = self.sites().get(id.index()) else { return Vec::new() };
        let mirror = self.mirror();
        let mut images = Vec::new();
        for flip in mirror.flips() {
            let image = mirror.image(site.position(), flip).extend(site.z);
            if !images.contains(&image) {
                images.push(image);
            }
        }
        images
    }

    /// The signs that turn a move of an item's image, which stands `at` a point, into the move of the item.
    pub fn flip_from_image(&self, item: Item, at: DVec3) -> DVec2 {
        let original = self.position(item).unwrap_or(at);
        self.mirror().folding(at.truncate()) * self.mirror().folding(original.truncate())
    }
}
