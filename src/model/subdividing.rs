//! Further steps of subdivision, as the commands and the library ask for them.

use std::sync::Arc;

use super::Model;
use crate::core::base::choice::Choice;
use crate::core::base::error::{Error, ErrorKind, Remedy, Result};
use crate::core::scheme::Scheme;
use crate::core::scheme::powell_sabin::{Omega, Spline, Step};
use crate::document::Content;

impl Model {
    pub fn require_spline(&self) -> Result<&Arc<Spline>> {
        self.spline().ok_or_else(|| {
            let message = "only a Powell-Sabin spline through data has control triangles and is subdivided this way";
            let mut error = Error::new(ErrorKind::Unsupported, message);
            for scheme in Scheme::ALL {
                if scheme.abilities().subdivides {
                    error = error.with_remedy(Remedy::UseScheme(scheme.name()));
                }
            }
            error
        })
    }

    /// The content with another ω for all its triadic steps.
    pub fn with_omega(&self, omega: Omega) -> Result<Content> {
        self.require_spline()?;
        let mut content = self.content().clone();
        if let Some(scattered) = content.scattered_mut() {
            scattered.subdivision.set_omega(omega)?;
        }
        Ok(content)
    }

    /// The content after `count` more steps.
    pub fn subdivided(&self, step: Step, count: usize) -> Result<Content> {
        self.require_spline()?;
        step.size_after(self.surface().triangle_count(), count)?;
        let mut content = self.content().clone();
        if let Some(scattered) = content.scattered_mut() {
            scattered.subdivision.steps.extend(std::iter::repeat_n(step, count));
        }
        Ok(content)
    }
}
