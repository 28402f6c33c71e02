//! When the data refuse a shape, finds the smoothed surface that has it, and offers that.

use super::state::{Nearest, Offer, Session};
use crate::app::fairing;
use crate::app::task::Task;
use crate::core::base::error::{Error, ErrorKind};
use crate::core::scheme::Smoothing;
use crate::document::Content;
use crate::document::view::Layer;
use crate::model::Model;

impl Session {
    /// Starts the search, if smoothing would cure the refusal of this content. Call it before the edit is taken back.
    pub(super) fn seek_nearest(&mut self, mut refused: Content) {
        let Some(error) = &self.error else { return };
        let Some(picture) = &self.picture else { return };
        let Some(scattered) = refused.scattered_mut() else { return };
        // Whoever has just turned smoothing off does not want it offered.
        if !error.is_cured_by_smoothing() || picture.model.misfit().is_some() {
            return;
        }
        fairing::set_smoothing(&mut scattered.options, Some(Smoothing::Auto));
        let search = Task::spawn(&self.context, move |progress| {
            let model = Model::build(&refused, None, progress)?;
            let misfit = model.misfit().ok_or_else(|| Error::new(ErrorKind::Unsupported, "nothing was smoothed"))?;
            Ok(Nearest { content: model.content().clone(), misfit })
        });
        self.offer = Some(Offer {
            refusal: error.clone(),
            instead_of: picture.model.content().clone(),
            watch: self.document.view.watch,
            search: Some(search),
            found: None,
        });
    }

    /// An offer lasts as long as its refusal is on show and the document stays as it is.
    pub(super) fn receive_nearest(&mut self) {
        let Some(offer) = &mut self.offer else { return };
        if self.error.as_ref() != Some(&offer.refusal) || self.document.content != offer.instead_of {
            self.offer = None;
        } else if let Some(outcome) = Task::take_result(&mut offer.search) {
            offer.found = Some(outcome);
        }
    }

    pub fn accept_nearest(&mut self) {
        let Some(Offer { instead_of, watch, found: Some(Ok(nearest)), .. }) = self.offer.take() else { return };
        if self.document.content != instead_of {
            return;
        }
        self.document.content = nearest.content;
        self.document.view.watch = watch;
        self.document.view.layers.insert(Layer::Stems);
        self.error = None;
    }
}
