//! Tries bowls and curvatures, from the fairest to the safest, until an envelope is proven convex.

use glam::DVec2;

use super::cut::Units;
use super::gradients::{self, Contact};
use super::moreau::Moreau;
use super::round::Round;
use super::{cut, pieces};
use crate::core::base::error::Result;
use crate::core::base::progress::Progress;
use crate::core::mesh::PerVertex;
use crate::core::mesh::domain::balancing_scale;
use crate::core::scheme::convex::choose::proven;
use crate::core::scheme::convex::data::{ConvexData, LOOSELY_LEVEL};
use crate::core::scheme::convex::support::Support;
use crate::core::surface::Surface;

/// Taking out all of the bowl would leave data that are only just convex, and need a large curvature.
const BOWL_SHARE: f64 = 0.8;
/// Multiples of the least curvature to try. Only pairs of near sites set it, and cutting can meet a tie; a larger
/// curvature mends both.
const CURVATURE_FACTORS: [f64; 6] = [1.05, 1.4, 2.3, 5.0, 17.0, 100.0];

/// A proven convex envelope through the data, or `None` if rounding defeats every attempt.
pub(crate) fn convex(data: &ConvexData<'_>, progress: &Progress) -> Result<Option<Surface>> {
    if let Some(pieces) = pieces::of_quadratic_data(data)
        && let Some(surface) = proven(pieces, data, progress)?
    {
        return Ok(Some(surface));
    }
    progress.stage("Building the envelope", 0.6)?;
    let round = Round::of(data);
    let bowls = [BOWL_SHARE * round.largest_bowl(data), 0.0];
    // The order settles the bowl and the curvature, on which saved documents rely.
    for units in [Units::AsGiven, Units::Balanced] {
        for bowl in bowls {
            if let Some(surface) = with_bowl(data, &round, bowl, units, progress)? {
                return Ok(Some(surface));
            }
        }
        if balancing_scale(data.dataset.mesh.bounds()) == 1.0 {
            break;
        }
    }
    Ok(None)
}

/// The envelope of the data less `bowl`·|x|²/2, with that added back.
fn with_bowl(
    data: &ConvexData<'_>,
    round: &Round,
    bowl: f64,
    units: Units,
    progress: &Progress,
) -> Result<Option<Surface>> {
    let Some(flattened) = round.flattened(data, bowl) else {
        return Ok(None);
    };
    let Ok(support) = Support::of(&flattened) else {
        return Ok(None);
    };
    let (contacts, least_curvature) = gradients::find(&flattened, &support, round, progress)?;
    let tilts = tilts(data, &contacts);
    for factor in CURVATURE_FACTORS {
        for &tilt in &tilts {
            progress.stage("Cutting the envelope into triangles", 0.7)?;
            let envelope = Moreau::new(&contacts, &support.flats, factor * least_curvature, tilt, data.scale);
            if !interpolates(&envelope, &contacts) {
                break;
            }
            // The dataset's mesh covers the same domain, without the long needles that make points slow to locate.
            let Some(mesh) = cut::mesh(&envelope, round, &data.dataset.mesh, units) else { break };
            let Some(pieces) = pieces::of_envelope(mesh, &envelope, round, bowl) else { break };
            if let Some(surface) = proven(pieces, data, progress)? {
                return Ok(Some(surface));
            }
        }
    }
    Ok(None)
}

/// The slopes to take out, in the order to try them.
///
/// On a steep but nearly straight stretch |g|²/2L dwarfs the heights, and its rounding defeats the proof. Taking out
/// the mean slope mends that. The user's own heights go first as they are, which keeps a level floor exact, and settles
/// the curvature that saved documents rely on.
fn tilts(data: &ConvexData<'_>, contacts: &PerVertex<Contact>) -> Vec<DVec2> {
    let mean = contacts.iter().map(|contact| contact.gradient).sum::<DVec2>() / contacts.len() as f64;
    if data.is_moved { vec![mean] } else { vec![DVec2::ZERO, mean] }
}

fn interpolates(envelope: &Moreau, contacts: &PerVertex<Contact>) -> bool {
    let points: Vec<DVec2> = contacts.iter().map(|contact| contact.point).collect();
    let heights = envelope.heights(&points);
    heights.iter().zip(contacts).all(|(z, contact)| (z - contact.z).abs() <= LOOSELY_LEVEL * envelope.scale)
}
