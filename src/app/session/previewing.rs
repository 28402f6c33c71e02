//! Keeping a shape takes a fair spline too long for a drag. So a drag shows the surface without it, and with no verdict.
//!
//! The session's picture stays the last one that had the shape, and a refused drag goes back to that.

use std::sync::Arc;

use super::state::Session;
use crate::core::scheme::{FitOptions, Scheme};
use crate::document::{Content, Scattered};
use crate::scene::picture::{Look, Picture};

impl Session {
    /// What the views show.
    pub fn on_show(&self) -> Option<Arc<Picture>> {
        self.preview.as_ref().or(self.picture.as_ref()).cloned()
    }

    /// Asks for a preview, if the drag under way needs one. Returns whether it does.
    pub(super) fn follow_with_preview(&mut self, shown: &Arc<Picture>, look: &Look) -> bool {
        let Some(content) = self.content_to_preview(shown) else { return false };
        let look = Look { question: None, ..look.clone() };
        let earlier = self.preview.clone().unwrap_or_else(|| shown.clone());
        self.builder.abandon();
        self.previewer.follow(&self.context, (content, look), move |(content, look), progress| {
            Picture::of(&content, look, Some(&earlier), progress)
        });
        true
    }

    pub(super) fn receive_preview(&mut self) {
        let Some((_, outcome)) = self.previewer.receive() else { return };
        match outcome {
            Ok(picture) => {
                self.preview = Some(Arc::new(picture));
                self.error = None;
            }
            Err(error) => self.error = Some(error),
        }
    }

    pub(super) fn end_preview(&mut self) {
        self.previewer.abandon();
        self.preview = None;
    }

    /// The content without its shape, if it has one and its points or curves have changed.
    fn content_to_preview(&self, shown: &Picture) -> Option<Content> {
        let scattered = self.document.content.scattered()?;
        let before = shown.model.content().scattered()?;
        let options = &scattered.options;
        let is_slow = options.is_fair() && options.is_constrained() && options.smooth.is_none();
        let is_reshaped = scattered.sites != before.sites || scattered.domain != before.domain;
        if !is_slow || !is_reshaped {
            return None;
        }
        let options = FitOptions { scheme: Some(Scheme::Fair), ..FitOptions::default() };
        Some(Content::Scattered(Scattered { options, ..scattered.clone() }))
    }
}
