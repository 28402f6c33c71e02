//! What the benchmarks drive. It exists only with the `bench` feature and is no part of the API.

use crate::core::progress::Progress;
use crate::document::view::View;
use crate::document::{Content, Scattered};
use crate::figures::theme::Theme;
use crate::picture::{Look, Picture};
use crate::{FitOptions, Property, Site, Verdict};

/// The window's worker without the window.
pub struct Workbench(Picture);

impl Workbench {
    /// Does what opening a file does, once it is read.
    pub fn open(sites: Vec<Site>, options: FitOptions, watch: Property) -> Self {
        let content = Content::Scattered(Scattered { options, ..Scattered::new(sites) });
        let look = Look::new(&View { watch, ..View::default() }, Theme::default());
        Self(Picture::of(&content, look, None, &Progress::default()).expect("benchmark data are valid"))
    }

    /// From new options to new verdicts and vertices.
    pub fn slide(&mut self, change: impl FnOnce(&mut FitOptions)) {
        self.edit(|scattered| change(&mut scattered.options));
    }

    /// The verdict on the watched property.
    pub fn verdict(&self) -> Verdict {
        self.0.report.verdict()
    }

    fn edit(&mut self, change: impl FnOnce(&mut Scattered)) {
        let mut content = self.0.model.content.clone();
        content.scattered_mut().map(change);
        let look = Look { stage: Some(self.0.stage), ..self.0.look.clone() };
        self.0 = Picture::of(&content, look, Some(&self.0), &Progress::default()).expect("benchmark edits are valid");
    }
}
