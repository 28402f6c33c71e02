//! Chooses the scheme for a convex or concave fit, and runs it.

use std::sync::Arc;

use super::data::ConvexData;
use super::support::Support;
use super::{envelope, quartic};
use crate::core::base::error::{Error, ErrorKind, Remedy, Result, ensure};
use crate::core::base::limits;
use crate::core::base::progress::Progress;
use crate::core::data::dataset::Dataset;
use crate::core::scheme::Scheme;
use crate::core::scheme::linear::Linear;
use crate::core::surface::Surface;

/// Past this many sites the cone programme takes over a second and rarely succeeds, so it runs only on request.
const MOST_FOR_QUARTIC: usize = 300;

/// A convex or concave surface, and the scheme that made it.
pub(crate) struct Convex {
    pub surface: Surface,
    pub scheme: Scheme,
    /// Which scheme was used and why, if the user left that open.
    pub note: Option<String>,
}

/// Fits by the scheme that was `asked` for, or else by the best that succeeds. `scale` is the size of the heights.
pub(crate) fn fit(
    dataset: &Dataset,
    asked: Option<Scheme>,
    concave: bool,
    scale: f64,
    progress: &Progress,
) -> Result<Convex> {
    check_domain_and_size(dataset, asked)?;
    progress.stage("Finding the lower hull", 0.55)?;
    let data = ConvexData::new(dataset, concave, scale)?;
    let (surface, scheme) = convex_surface(&data, asked, progress)?;
    let surface = if concave { surface.mirrored() } else { surface };
    let note = if asked.is_none() { Some(explain_choice(&data, scheme)) } else { None };
    Ok(Convex { surface, scheme, note })
}

fn check_domain_and_size(dataset: &Dataset, asked: Option<Scheme>) -> Result<()> {
    if !dataset.is_on_convex_hull {
        let message = "a convex fit chooses its own triangles over the whole convex hull, so it takes no boundary and \
                       no trimming";
        return Err(Error::new(ErrorKind::BadDomain, message).with_remedy(Remedy::Retriangulate));
    }
    let count = dataset.sites.len();
    let scheme = asked.unwrap_or(Scheme::Envelope);
    let limit = if scheme == Scheme::Quartic { limits::CONE_PROGRAMME_SITES } else { limits::CONVEX_SITES };
    ensure!(count <= limit, TooLarge, "{count} sites are over the limit of {limit} for a convex {scheme}");
    Ok(())
}

fn convex_surface(data: &ConvexData<'_>, asked: Option<Scheme>, progress: &Progress) -> Result<(Surface, Scheme)> {
    if asked == Some(Scheme::Linear) {
        let linear = Linear { mesh: data.mesh.clone(), tangents: data.tangents.clone() };
        return Ok((Surface::new(Arc::new(linear), data.scale), Scheme::Linear));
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

/// Tells a user who left the scheme open which was used, and why if it was not the quartic.
fn explain_choice(data: &ConvexData<'_>, used: Scheme) -> String {
    let shape = data.shape();
    if used == Scheme::Quartic {
        format!("kept {shape} by the {used}")
    } else if is_small_enough_for_quartic(data) {
        format!("kept {shape} by the {used}, since no {shape} quartic was found")
    } else {
        format!("kept {shape} by the {used}, since there are more than {MOST_FOR_QUARTIC} sites")
    }
}
