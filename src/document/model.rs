//! From a document's content to its surface.

use std::sync::Arc;

use glam::DVec3;

use super::{Content, Scattered};
use crate::core::error::Result;
use crate::core::groundwork::Groundwork;
use crate::core::progress::Progress;
use crate::core::scheme::powell_sabin::Spline;
use crate::core::scheme::{self, Fit};
use crate::core::sites::Site;
use crate::core::surface::Surface;

/// Everything that is derived from content and does not depend on the view.
#[derive(Clone)]
pub(crate) struct Model {
    pub content: Content,
    pub surface: Surface,
    pub fit: Option<Fit>,
}

impl Model {
    /// Reuses what it can of an `earlier` model; the result is the same without one.
    pub fn build(content: &Content, earlier: Option<&Model>, progress: &Progress) -> Result<Self> {
        if let Some(same) = earlier.filter(|earlier| earlier.content == *content) {
            return Ok(same.clone());
        }
        match content {
            Content::Scattered(scattered) => Self::interpolate(scattered, earlier, progress),
        }
    }

    fn interpolate(scattered: &Scattered, earlier: Option<&Model>, progress: &Progress) -> Result<Self> {
        let same_data = |earlier: &&Model| {
            let before = earlier.content.scattered();
            before.is_some_and(|before| before.sites == scattered.sites && before.estimator == scattered.estimator)
        };
        let ground = match earlier.filter(same_data).and_then(|earlier| earlier.fit.as_ref()) {
            Some(fit) => fit.ground.clone(),
            None => Arc::new(Groundwork::new(scattered.sites.0.clone(), scattered.estimator, progress)?),
        };
        let fit = scheme::fit(&ground, &scattered.options, progress)?;
        let content = Content::Scattered(Scattered { estimator: Some(ground.estimator), ..scattered.clone() });
        Ok(Self { content, surface: fit.surface.clone(), fit: Some(fit) })
    }
}

impl Model {
    pub fn spline(&self) -> Option<&Arc<Spline>> {
        self.fit.as_ref()?.spline.as_ref()
    }

    pub fn sites(&self) -> &[Site] {
        self.content.scattered().map_or(&[], |scattered| &scattered.sites)
    }

    /// The lowest and highest corners of the box around the domain and the data's heights.
    pub fn extent(&self) -> [DVec3; 2] {
        let bounds = self.surface.bounds();
        let heights = self.sites().iter().map(|site| site.z);
        let (low, high) = heights.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), z| (low.min(z), high.max(z)));
        [bounds.min.extend(low), bounds.max.extend(high)]
    }
}
