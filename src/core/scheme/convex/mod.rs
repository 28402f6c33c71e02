//! Convex surfaces through convex data: a quartic where one exists, and otherwise the envelope.
//! Neither is returned until our own verdicts prove it convex.

mod data;
mod envelope;
mod lower_hull;
mod quartic;
mod support;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::Scheme;
use super::linear::Linear;
use crate::core::base::error::{Error, ErrorKind, Remedy, Result, ensure};
use crate::core::base::limits;
use crate::core::base::progress::Progress;
use crate::core::data::dataset::Dataset;
use crate::core::surface::Surface;
use crate::core::surface::stored::StoredPieces;
use crate::core::verdict::{Property, Question, Verdict};
use data::ConvexData;
use support::Support;

/// Past this many sites the cone programme takes over a second and rarely succeeds, so it runs only on request.
const MOST_FOR_QUARTIC: usize = 300;

pub(super) struct Convex {
    pub surface: Surface,
    pub scheme: Scheme,
    /// Which scheme was used and why, if the user left that open.
    pub note: Option<String>,
}

pub(super) fn fit(
    dataset: &Dataset,
    scheme: Option<Scheme>,
    concave: bool,
    scale: f64,
    progress: &Progress,
) -> Result<Convex> {
    if !dataset.is_on_convex_hull {
        return Err(Error::new(ErrorKind::BadDomain, "a convex fit chooses its own triangles over the whole convex hull, so it takes no boundary and no trimming").with_remedy(Remedy::Retriangulate));
    }
    let count = dataset.sites.len();
    let limit = if scheme == Some(Scheme::Quartic) { limits::CONE_PROGRAMME_SITES } else { limits::CONVEX_SITES };
    ensure!(
        count <= limit,
        TooLarge,
        "{count} sites are over the limit of {limit} for a convex {}",
        scheme.unwrap_or(Scheme::Envelope)
    );
    progress.stage("Finding the lower hull", 0.55)?;
    let data = ConvexData::new(dataset, concave, scale)?;
    let shape = data.shape();
    let done = |surface: Surface, used: Scheme, why: String| {
        let surface = if concave { surface.mirrored() } else { surface };
        Ok(Convex { surface, scheme: used, note: scheme.is_none().then(|| format!("kept {shape} by the {used}{why}")) })
    };
    if scheme == Some(Scheme::Linear) {
        return done(
            Surface::new(Arc::new(Linear { mesh: data.mesh.clone(), tangents: data.tangents.clone() }), scale),
            Scheme::Linear,
            String::new(),
        );
    }
    let support = Support::of(&data)?;
    let tries_quartic = scheme.map_or(count <= MOST_FOR_QUARTIC, |scheme| scheme == Scheme::Quartic);
    if tries_quartic && let Some(surface) = quartic::convex(&data, &support, progress)? {
        return done(surface, Scheme::Quartic, String::new());
    }
    if scheme == Some(Scheme::Quartic) {
        return Err(Error::new(ErrorKind::Unsupported, format!("no {shape} C¹ quartic was found through these data"))
            .with_remedy(Remedy::UseScheme("envelope")));
    }
    let failed = || {
        Error::new(
            ErrorKind::WrongShape,
            format!("these data are so close to a crease that rounding leaves no provably {shape} smooth surface"),
        )
        .with_remedy(Remedy::UseScheme("linear"))
    };
    let surface = envelope::convex(&data, progress)?.ok_or_else(failed)?;
    let why = if tries_quartic {
        format!("no {shape} quartic was found")
    } else {
        format!("there are more than {MOST_FOR_QUARTIC} sites")
    };
    done(surface, Scheme::Envelope, format!(", since {why}"))
}

/// The surface, if it is proven convex and its joins are C¹ to rounding.
fn proven(pieces: StoredPieces, scale: f64, progress: &Progress) -> Result<Option<Surface>> {
    let surface = Surface::new(Arc::new(pieces), scale);
    let is_convex = surface.check_with(&Question::new(Property::Convex), progress)?.verdict() == Verdict::Proven;
    Ok((is_convex && surface.has_smooth_joins()).then_some(surface))
}
