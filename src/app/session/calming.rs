//! Watches for a surface that overshoots its data, and measures the data afresh on request.

use super::state::{Errand, Session};
use crate::core::base::error::Result;
use crate::document::{Content, Scattered};
use crate::model::Model;
use crate::model::advice::Advice;

impl Session {
    /// The latest word on overshoot, and whether it is about the document as it stands.
    pub fn overshoot(&self) -> Option<(&Advice, bool)> {
        let (content, advice) = self.examined.as_ref()?;
        Some((advice.as_ref()?, *content == self.document.content))
    }

    /// Looks for overshoot in the background, once for each content whose picture has arrived.
    pub(super) fn examine(&mut self) {
        let Some(picture) = self.current().cloned() else { return };
        if self.examined.as_ref().is_some_and(|(content, _)| content == picture.model.content()) {
            return;
        }
        self.examiner.follow(&self.context, picture.model.content().clone(), move |_, _| {
            Ok(picture.model.clone().at_level(None).overshoot_advice())
        });
    }

    pub(super) fn receive_examination(&mut self) {
        let Some((content, outcome)) = self.examiner.receive() else { return };
        match outcome {
            Ok(advice) => self.examined = Some((content, advice)),
            Err(error) => {
                self.examined = Some((content, None));
                self.error = Some(error);
            }
        }
    }

    /// Makes an edit that drops the calibration. The edit and the new calibration arrive together, as one undo step.
    pub fn recalibrate(&mut self, edit: impl FnOnce(&mut Scattered, &mut Vec<String>) -> Result<()> + Send + 'static) {
        let before: Content = self.document.content.clone();
        self.run_errand(move |progress| {
            let mut edited = before.clone();
            let mut notes = Vec::new();
            if let Some(scattered) = edited.scattered_mut() {
                edit(scattered, &mut notes)?;
            }
            let after = Model::build(&edited, None, progress)?.content().clone();
            Ok(Errand { notes, edit: Some([before, after]) })
        });
    }
}
