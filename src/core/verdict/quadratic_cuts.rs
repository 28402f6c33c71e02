//! Cuts that make the net of a convex quadratic convex (Prautzsch, §7).
//!
//! Measure angles by the quadratic's Hessian. Its net over a triangle is convex when no angle is obtuse, and strictly
//! convex when all are acute. The paper assumes that the obtuse corner is d₀; here it is found first.
//!
//! ```text
//!            d0                          d0
//!          / | \                   d' / \  \         The split drops a perpendicular from d0.
//!       /    |  \               /  \  /    \  \      The fan cuts a little past it, and then parallel to d0 d2,
//!    d1 -----c---d2          d1 -----d------ d2      which leaves a smaller copy of the whole at d1.
//! ```

use glam::{DVec2, DVec3};

use crate::core::base::error::{Error, ErrorKind, Remedy, Result, ensure};
use crate::core::base::geometry::{CORNERS, Symmetric, next, previous};
use crate::core::base::rounding::ROUNDING;
use crate::core::bezier::simplex::BezierSimplex;

/// The fan is infinite; it stops when what is left is this small a share of the triangle's sides.
const SMALLEST_REMAINDER: f64 = 1e-4;
/// Far more than any fan takes to reach its smallest remainder, unless it is all but flat.
pub(crate) const MOST_FAN_ROUNDS: usize = 100;

/// A quadratic with its corners turned so that the obtuse one comes first.
struct Obtuse {
    hessian: Symmetric,
    corners: [DVec3; 3],
}

impl Obtuse {
    /// `None` if the net is convex already.
    fn of(patch: &BezierSimplex, strictly: bool) -> Result<Option<Self>> {
        ensure!(
            patch.dimension() == 2 && patch.degree == 2,
            Unsupported,
            "this cut needs quadratic triangles, and here the degree is {} and the dimension {}",
            patch.degree,
            patch.dimension()
        );
        let hessian = Symmetric::from(patch.to_triangle().1.hessian().ordinates[0]);
        let tolerance = ROUNDING * patch.scale();
        ensure!(
            hessian.least_eigenvalue() >= -tolerance,
            Unsupported,
            "the quadratic is not convex, so no cut can make its net convex"
        );
        if strictly && hessian.least_eigenvalue() <= tolerance {
            return Err(Error::new(ErrorKind::Unsupported, "the fan needs a strictly convex quadratic")
                .with_remedy(Remedy::SplitConvex));
        }
        for corner in 0..3 {
            let corners = [CORNERS[corner], CORNERS[next(corner)], CORNERS[previous(corner)]];
            let candidate = Self { hessian, corners };
            if candidate.dot(corners[1] - corners[0], corners[2] - corners[0]) < -tolerance {
                return Ok(Some(candidate));
            }
        }
        Ok(None)
    }

    fn dot(&self, a: DVec3, b: DVec3) -> f64 {
        self.hessian.form(DVec2::new(a.y, a.z), DVec2::new(b.y, b.z))
    }

    /// How far from d1 to d2 lies the point whose line to d0 is perpendicular to `vector`.
    fn perpendicular_to(&self, vector: DVec3) -> f64 {
        let [d0, d1, d2] = self.corners;
        self.dot(d0 - d1, vector) / self.dot(d2 - d1, vector)
    }
}

fn parts(patch: &BezierSimplex, triangles: &[[DVec3; 3]]) -> Vec<BezierSimplex> {
    triangles.iter().map(|corners| patch.restricted(&corners.map(|at| at.to_array().to_vec()))).collect()
}

/// Theorem 7.5: at most one cut.
pub(crate) fn convex_split(patch: &BezierSimplex) -> Result<Vec<BezierSimplex>> {
    let Some(obtuse) = Obtuse::of(patch, false)? else { return Ok(vec![patch.clone()]) };
    let [d0, d1, d2] = obtuse.corners;
    let c = d1.lerp(d2, obtuse.perpendicular_to(d2 - d1));
    Ok(parts(patch, &[[d0, d1, c], [d0, c, d2]]))
}

/// Theorem 7.7: two strictly convex nets in each round, and last the remainder, whose net is as the whole one was.
pub(crate) fn fan(patch: &BezierSimplex, rounds: usize) -> Result<Vec<BezierSimplex>> {
    ensure!(rounds <= MOST_FAN_ROUNDS, TooLarge, "{rounds} rounds of the fan are over the limit of {MOST_FAN_ROUNDS}");
    let Some(obtuse) = Obtuse::of(patch, true)? else { return Ok(vec![patch.clone()]) };
    let [mut d0, d1, mut d2] = obtuse.corners;
    // Halfway between the two cuts that would leave a right angle.
    let ratio = (obtuse.perpendicular_to(d2 - d1) + obtuse.perpendicular_to(d2 - d0)) / 2.0;
    let mut triangles = Vec::new();
    for round in 1..=rounds {
        if round > 1 && ratio.powi(round as i32) <= SMALLEST_REMAINDER {
            break;
        }
        let (d, d_prime) = (d1.lerp(d2, ratio), d1.lerp(d0, ratio));
        triangles.extend([[d0, d, d2], [d0, d_prime, d]]);
        (d0, d2) = (d_prime, d);
    }
    triangles.push([d0, d1, d2]);
    Ok(parts(patch, &triangles))
}
