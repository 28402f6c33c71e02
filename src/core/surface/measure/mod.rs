//! Areas, extremes, and the volumes between a surface and a base.
//!
//! The domain is cut into cells, on each of which the surface and the base are one piece (`overlay`). A cell is covered
//! by polynomial `tiles`, from whose nets come the `volume` and the `extremes`. The `area` is integrated on the piece.

mod area;
mod extremes;
mod overlay;
mod quadrature;
mod tally;
mod tiles;
mod volume;

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use serde::Serialize;

use self::tally::Tally;
use super::Surface;
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::geometry::Bounds;
use crate::core::base::limits;
use crate::core::base::number::rounded;
use crate::core::base::progress::Progress;
use crate::core::mesh::TriangleId;

/// Triangles are summed in batches of a fixed size, so that the result does not depend on the number of threads.
const BATCH: usize = 64;
/// Domains that differ by less than this share of their area differ by the rounding of their corners.
const SAME_DOMAIN: f64 = 1e-7;
/// The significant digits of a number in a message.
const DIGITS: usize = 7;

/// What volumes are measured from.
#[derive(Clone, Copy)]
pub(crate) enum Base<'a> {
    Level(f64),
    Surface(&'a Surface),
}

/// The size of a surface, and the volumes between it and a base, to about seven digits.
///
/// If the base is another surface, all of these are taken over the domain that the two share.
///
/// ```
/// use drape::{FitOptions, Site, Surface};
///
/// // A ramp that is 4 long and 1 wide, and rises by 3.
/// let corners = [(0.0, 0.0), (4.0, 0.0), (0.0, 1.0), (4.0, 1.0)];
/// let ramp = Surface::fit(&corners.map(|(x, y)| Site::new(x, y, 0.75 * x)), &FitOptions::default())?;
///
/// let measures = ramp.measure(1.5)?;
/// assert!((measures.surface_area - 5.0).abs() < 1e-9);
/// assert!((measures.volume_above - 1.5).abs() < 1e-9);
/// assert!((measures.max_at[0] - 4.0).abs() < 1e-9);
/// # Ok::<(), drape::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Measures {
    /// The area seen from above.
    pub plan_area: f64,
    /// The area along the slopes.
    pub surface_area: f64,
    /// The surface's least height.
    pub min: f64,
    /// A point [x, y] with that height.
    pub min_at: [f64; 2],
    /// The surface's greatest height.
    pub max: f64,
    /// A point [x, y] with that height.
    pub max_at: [f64; 2],
    /// The volume where the surface lies above the base: the cut that would bring it down. Never negative.
    pub volume_above: f64,
    /// The volume where it lies below the base: the fill that would bring it up. Never negative.
    pub volume_below: f64,
    /// The plan area of the surface that was left out, because the base does not reach under it.
    pub unshared_area: f64,
    /// The plan area of a base surface that was left out, because the surface does not reach over it.
    pub unshared_base_area: f64,
}

impl Measures {
    /// Says so if the two domains differ. A program should show this.
    pub fn note(&self) -> Option<String> {
        if self.unshared_area == 0.0 && self.unshared_base_area == 0.0 {
            return None;
        }
        let [shared, own, base] =
            [self.plan_area, self.unshared_area, self.unshared_base_area].map(|area| rounded(area, DIGITS));
        Some(format!(
            "the two domains differ, so only the area that they share, {shared}, was measured; \
             that leaves out {own} of the surface and {base} of the base"
        ))
    }
}

impl Surface {
    pub(crate) fn measure_from(&self, base: Base<'_>, progress: &Progress) -> Result<Measures> {
        if let Base::Level(level) = base {
            ensure!(level.abs() <= limits::MAGNITUDE, BadOption, "the base must be a number, of at most 1e40");
        }
        let tally: Tally = self.tally(base, progress)?;
        let frame = self.mesh().frame;
        let mut measures = Measures {
            plan_area: tally.plan_area,
            surface_area: tally.surface_area,
            min: tally.lowest.z,
            min_at: frame.to_user(tally.lowest.truncate()).into(),
            max: tally.highest.z,
            max_at: frame.to_user(tally.highest.truncate()).into(),
            volume_above: tally.volumes.above,
            volume_below: tally.volumes.below,
            unshared_area: 0.0,
            unshared_base_area: 0.0,
        };
        match base {
            Base::Level(level) => {
                // A surface that only touches the level has no volume beyond it, however its tiles were rounded.
                if measures.min >= level {
                    measures.volume_below = 0.0;
                }
                if measures.max <= level {
                    measures.volume_above = 0.0;
                }
            }
            Base::Surface(other) => {
                if tally.plan_area == 0.0 {
                    return Err(nothing_shared(self, other));
                }
                measures.unshared_area = self.area_beyond(tally.plan_area);
                measures.unshared_base_area = other.area_beyond(tally.plan_area);
            }
        }
        Ok(measures)
    }

    fn tally(&self, base: Base<'_>, progress: &Progress) -> Result<Tally> {
        let count: usize = self.triangle_count();
        let done = AtomicUsize::new(0);
        let tally_batch = |batch: usize| -> Result<Tally> {
            progress.stage("Measuring", done.fetch_add(BATCH, Ordering::Relaxed) as f32 / count as f32)?;
            let mut tally = Tally::default();
            for triangle in (batch * BATCH..count.min((batch + 1) * BATCH)).map(TriangleId::new) {
                overlay::for_each_cell(self, triangle, base, progress, |cell| tally.add_cell(cell))?;
            }
            Ok(tally)
        };
        let batches: Vec<Tally> = (0..count.div_ceil(BATCH)).into_par_iter().map(tally_batch).collect::<Result<_>>()?;
        let mut whole = Tally::default();
        for batch in &batches {
            whole.add(batch);
        }
        Ok(whole)
    }

    fn area_beyond(&self, shared_area: f64) -> f64 {
        let whole: f64 = self.mesh().area();
        if whole - shared_area > SAME_DOMAIN * whole { whole - shared_area } else { 0.0 }
    }
}

fn nothing_shared(surface: &Surface, base: &Surface) -> Error {
    let [own, other] = [surface, base].map(|surface| {
        let Bounds { min, max } = surface.bounds();
        let [x0, x1, y0, y1] = [min.x, max.x, min.y, max.y].map(|number| rounded(number, DIGITS));
        format!("x from {x0} to {x1} and y from {y0} to {y1}")
    });
    let message = format!("the surface and the base share no area: the surface has {own}, and the base has {other}");
    Error::new(ErrorKind::BadDomain, message)
}
