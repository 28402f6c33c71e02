//! Chooses the scheme for a convex or concave fit, and runs it.

use std::sync::Arc;

use super::data::ConvexData;
use super::support::Support;
use super::{envelope, quartic};
use crate::core::base::error::{Error, ErrorKind, Remedy, Result};
use crate::core::base::geometry::Tangent;
use crate::core::base::progress::Progress;
use crate::core::bezier::Form;
use crate::core::scheme::Scheme;
use crate::core::scheme::linear::Linear;
use crate::core::surface::Surface;
use crate::core::surface::loose::StoredPieces;
use crate::core::verdict::{Property, Question, Verdict};

/// Past this many sites the cone programme takes over a second and rarely succeeds, so it runs only on request.
const MOST_FOR_QUARTIC: usize = 300;

/// The convex surface of the scheme that was `asked` for, or else of the best that succeeds.
pub(super) fn convex_surface(
    data: &ConvexData<'_>,
    asked: Option<Scheme>,
    progress: &Progress,
) -> Result<(Surface, Scheme)> {
    if asked == Some(Scheme::Linear) {
        let tangents = data.tangents.iter().map(|&tangent| Tangent { z: tangent.z + data.base, ..tangent }).collect();
        let linear = Linear { mesh: data.mesh.clone(), tangents };
        return Ok((Surface::new(Arc::new(linear), data.surface_scale()), Scheme::Linear));
    }
    // This refuses data that force a crease, which neither smooth scheme can fit.
    let support = Support::of(data)?;
    let shape = data.shape();

    let tries_quartic = match asked {
        Some(scheme) => scheme == Scheme::Quartic,
        None => is_small_enough_for_quartic(data),
    };
    if tries_quartic && let Some(surface) = quartic::convex(data, &support, progress)? {
        return Ok((surface, Scheme::Quartic));
    }
    if asked == Some(Scheme::Quartic) {
        let message = format!("no {shape} C¹ quartic was found through these data");
        return Err(Error::new(ErrorKind::Unsupported, message).with_remedy(Remedy::UseScheme("envelope")));
    }

    let Some(surface) = envelope::convex(data, progress)? else {
        let message =
            format!("these data are so close to a crease that rounding leaves no provably {shape} smooth surface");
        return Err(Error::new(ErrorKind::Numerical, message).with_remedy(Remedy::UseScheme("linear")));
    };
    Ok((surface, Scheme::Envelope))
}

fn is_small_enough_for_quartic(data: &ConvexData<'_>) -> bool {
    data.dataset.sites.len() <= MOST_FOR_QUARTIC
}

/// Says which scheme was used, and why if it was neither asked for nor the quartic.
pub(super) fn explain_choice(data: &ConvexData<'_>, asked: Option<Scheme>, used: Scheme) -> String {
    let shape = data.shape();
    if asked.is_some() || used == Scheme::Quartic {
        format!("kept {shape} by the {used}")
    } else if is_small_enough_for_quartic(data) {
        format!("kept {shape} by the {used}, since no {shape} quartic was found")
    } else {
        format!("kept {shape} by the {used}, since there are more than {MOST_FOR_QUARTIC} sites")
    }
}

/// A jump in slope counts as rounding while it moves no ordinate by more than this share of the heights.
const MOST_CREASE: f64 = 1e-10;

/// The surface with the data's base added back, if it is proven convex and its joins are C¹ to rounding.
pub(super) fn proven(mut pieces: StoredPieces, data: &ConvexData<'_>, progress: &Progress) -> Result<Option<Surface>> {
    for form in pieces.forms.iter_mut() {
        if let Form::Polynomial(net) = form {
            for ordinate in net.ordinates.iter_mut() {
                *ordinate += data.base;
            }
        }
    }
    let scale = data.surface_scale();
    let surface = Surface::new(Arc::new(pieces), scale);
    let report = surface.check_with(&Question::new(Property::Convex), progress)?;
    if report.verdict() == Verdict::Proven && surface.has_smooth_joins(MOST_CREASE * scale) {
        Ok(Some(surface))
    } else {
        Ok(None)
    }
}
