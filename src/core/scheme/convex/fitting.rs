//! A convex or concave fit: through the data if that can be done, and otherwise as near them as the user allows.

use super::choose::{convex_surface, explain_choice};
use super::data::ConvexData;
use super::easing::{Eased, Easing};
use crate::core::base::choice::Choice;
use crate::core::base::error::{Error, ErrorKind, RefusedFit, Remedy, Result, ensure};
use crate::core::base::limits;
use crate::core::base::number::{Exact, rounded};
use crate::core::base::progress::Progress;
use crate::core::data::dataset::Dataset;
use crate::core::scheme::abilities::{Keep, Scheme};
use crate::core::scheme::options::FitOptions;
use crate::core::surface::Surface;

/// A refusal tries this many limits before it suggests none. Each costs up to three fits.
const MOST_LIMITS_TRIED: usize = 5;
/// A round limit is at least twice one that is too small, so this makes each about ten times the last.
const LIMIT_GROWTH: f64 = 4.0;
/// Enough to compare the largest move with the limit.
const DIGITS_SHOWN: usize = 3;

/// A convex or concave surface, and the scheme that made it.
pub(crate) struct Convex {
    pub surface: Surface,
    pub scheme: Scheme,
    /// Which scheme was used and why, if the user left that open; and how far heights moved, if they might.
    pub note: Option<String>,
}

/// Fits by the scheme that is asked for, or else by the best that succeeds. `scale` is the size of the heights.
pub(crate) fn fit(dataset: &Dataset, options: &FitOptions, scale: f64, progress: &Progress) -> Result<Convex> {
    check_domain_and_size(dataset, options.scheme)?;
    let concave = options.keep == Keep::Concave;
    let fitter = Fitter { options, concave, progress };

    progress.stage("Finding the lower hull", 0.55)?;
    let through_data = ConvexData::new(dataset, concave, scale).and_then(|data| fitter.fit(&data, options.scheme, 0.0));
    let mut refusal = match through_data {
        Err(error) if is_about_heights(&error) => error,
        outcome => return outcome,
    };

    let easing = Easing::new(dataset, concave, scale);
    if let Some(limit) = options.within {
        if let Some(convex) = fitter.fit_within(&easing, limit, options.scheme)? {
            return Ok(convex);
        }
        refusal = refusal.within(format!("moving heights by up to {} is not enough", Exact(limit)));
    }
    if let Some(limit) = fitter.sufficient_limit(&easing, &refusal)? {
        let keep = if concave { Keep::Concave } else { Keep::Convex };
        let refused = RefusedFit { keep: keep.name(), scheme: options.scheme.map(Scheme::name) };
        refusal = refusal.with_remedy(Remedy::AllowWithin(limit)).with_refused_fit(refused);
    }
    Err(refusal.with_remedy(Remedy::Smooth))
}

fn check_domain_and_size(dataset: &Dataset, asked: Option<Scheme>) -> Result<()> {
    if !dataset.is_on_convex_hull {
        let message = "a convex fit chooses its own triangles over the whole convex hull, so it takes no boundary and \
                       no trimming";
        return Err(Error::new(ErrorKind::BadDomain, message).with_remedy(Remedy::UseWholeHull));
    }
    let count = dataset.sites.len();
    let scheme = asked.unwrap_or(Scheme::Envelope);
    let limit = if scheme == Scheme::Quartic { limits::CONE_PROGRAMME_SITES } else { limits::CONVEX_SITES };
    ensure!(count <= limit, TooLarge, "{count} sites are over the limit of {limit} for a convex {scheme}");
    Ok(())
}

/// Whether other heights might escape this refusal.
fn is_about_heights(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::WrongShape | ErrorKind::Numerical | ErrorKind::Unsupported)
}

struct Fitter<'a> {
    options: &'a FitOptions,
    concave: bool,
    progress: &'a Progress,
}

impl Fitter<'_> {
    /// `largest_move` is how far these data lie from those that were given.
    fn fit(&self, data: &ConvexData<'_>, asked: Option<Scheme>, largest_move: f64) -> Result<Convex> {
        let (upright, scheme) = convex_surface(data, asked, self.progress)?;
        let surface = if self.concave { upright.mirrored() } else { upright };
        let choice = explain_choice(data, asked, scheme);
        let note = match self.options.within {
            None if asked.is_some() => None,
            None => Some(choice),
            Some(_) if largest_move == 0.0 => Some(format!("{choice}; no height was moved")),
            Some(_) => Some(format!("{choice}; heights were moved by up to {}", rounded(largest_move, DIGITS_SHOWN))),
        };
        Ok(Convex { surface, scheme, note })
    }

    /// A surface that misses no site by more than `limit`, if one is found.
    fn fit_within(&self, easing: &Easing<'_>, limit: f64, asked: Option<Scheme>) -> Result<Option<Convex>> {
        for rise in easing.rises(limit) {
            self.progress.stage("Moving the heights", 0.55)?;
            match easing.eased(rise).and_then(|Eased { data, largest_move }| self.fit(&data, asked, largest_move)) {
                Ok(convex) => return Ok(Some(convex)),
                Err(error) if is_about_heights(&error) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(None)
    }

    /// A round limit with which the fit is known to succeed, because it has been tried.
    fn sufficient_limit(&self, easing: &Easing<'_>, refusal: &Error) -> Result<Option<f64>> {
        // Where only the quartic is lacking, the envelope is the better remedy.
        if refusal.kind() == ErrorKind::Unsupported {
            return Ok(None);
        }
        // An open choice ends with the envelope, so its success is enough. The quartic is too slow to try often.
        let scheme = self.options.scheme.unwrap_or(Scheme::Envelope);
        let tries = if scheme == Scheme::Quartic { 1 } else { MOST_LIMITS_TRIED };
        let mut too_small = self.options.within.unwrap_or(0.0);
        for _ in 0..tries {
            let limit = easing.round_limit_over(too_small);
            if self.fit_within(easing, limit, Some(scheme))?.is_some() {
                return Ok(Some(limit));
            }
            too_small = LIMIT_GROWTH * limit;
        }
        Ok(None)
    }
}
