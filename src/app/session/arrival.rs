//! The part of opening a document that runs in the background: reading it, and making its first picture.

use std::path::PathBuf;

use crate::app::provenance::Provenance;
use crate::core::base::error::{Error, Result};
use crate::core::base::progress::Progress;
use crate::core::scheme::FitOptions;
use crate::io::formats::Format;
use crate::io::{Opened, Source};
use crate::scene::picture::{Look, Picture};
use crate::scene::theme::Theme;

/// How an attempt to open a document ended, short of failing.
pub(super) enum Opening {
    Arrived(Box<Arrival>),
    /// A table that did not open as it was, and why.
    NeedsChoices(Box<Source>, Error),
}

pub(super) enum Origin {
    New,
    Source(Box<Source>),
    /// The path of the copy, and what it is a copy of.
    Recovery(PathBuf, Provenance),
}

/// A document that is ready to be shown.
pub(super) struct Arrival {
    pub origin: Origin,
    pub opened: Opened,
    pub picture: Picture,
    /// Why the fit options that were asked for had to be dropped.
    pub refusal: Option<Error>,
}

pub(super) fn read(source: Source, theme: Theme, progress: &Progress) -> Result<Opening> {
    match source.open(progress) {
        Ok(mut opened) => {
            let has_own_view: bool =
                source.example_name().is_some() || Format::of(&source.path) == Some(Format::Document);
            if !has_own_view && is_mostly_negative(&opened) {
                opened.document.view.watch = None;
            }
            prepare(opened, Origin::Source(Box::new(source)), theme, progress)
        }
        Err(error) if source.preview().is_some() => Ok(Opening::NeedsChoices(Box::new(source), error)),
        Err(error) => Err(error),
    }
}

/// Such data, as depths are, were never meant to be positive, and flags would only hide them.
fn is_mostly_negative(opened: &Opened) -> bool {
    let Some(scattered) = opened.document.content.scattered() else { return false };
    let negative: usize = scattered.sites.iter().filter(|site| site.z < 0.0).count();
    2 * negative > scattered.sites.len()
}

/// Makes the first picture. Data that refuse the fit options still open without them, so that the user can see the
/// sites at fault.
pub(super) fn prepare(mut opened: Opened, origin: Origin, theme: Theme, progress: &Progress) -> Result<Opening> {
    let look = Look::new(&opened.document.view, theme);
    let mut refusal = match Picture::of(&opened.document.content, look.clone(), None, progress) {
        Ok(picture) => return Ok(Opening::Arrived(Box::new(Arrival { origin, opened, picture, refusal: None }))),
        Err(error) => error,
    };
    if let Origin::Source(source) = &origin {
        refusal = refusal.in_file(&source.path);
    }

    let Some(scattered) = opened.document.content.scattered_mut() else { return Err(refusal) };
    if scattered.options == FitOptions::default() {
        return Err(refusal);
    }
    scattered.options = FitOptions::default();
    let Ok(picture) = Picture::of(&opened.document.content, look, None, progress) else { return Err(refusal) };
    Ok(Opening::Arrived(Box::new(Arrival { origin, opened, picture, refusal: Some(refusal) })))
}
