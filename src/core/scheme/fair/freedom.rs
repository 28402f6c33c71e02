//! The effective degrees of freedom of a smoother: the trace of the matrix H that maps heights to fitted heights.
//!
//! Planes are fitted exactly, and count for three. The rest of the trace is the mean of pᵀHp over probes p, which are
//! vectors of signs with their planes taken out (Hutchinson). The same probes serve every stiffness, so the estimate is
//! a smooth function of it. Few sites get one probe each, and the trace is then exact.

use glam::DVec2;

use crate::core::base::pattern::dot;

/// The degrees of freedom of a plane.
pub(super) const OF_PLANES: f64 = 3.0;
/// Up to this many sites, the trace is exact.
const MOST_EXACT: usize = 64;
/// The error falls with the number of probes times the degrees of freedom, which grow with the sites. So large data
/// need few probes: this many, over the square root of the number of sites.
const PROBES_FOR_ONE_SITE: f64 = 600.0;
const FEWEST_PROBES: usize = 3;

/// Probes for sites with these weights. The sum of pᵀHp over them is the trace, less that of the planes.
pub(super) fn probes(positions: &[DVec2], weights: &[f64]) -> Vec<Vec<f64>> {
    let size = positions.len();
    let mut probes: Vec<Vec<f64>> = Vec::new();
    if size <= MOST_EXACT {
        for one in 0..size {
            probes.push((0..size).map(|site| f64::from(site == one)).collect());
        }
    } else {
        let count = ((PROBES_FOR_ONE_SITE / (size as f64).sqrt()) as usize).max(FEWEST_PROBES);
        let share = (count as f64).sqrt().recip();
        for probe in 0..count {
            probes.push((0..size).map(|site| share * sign(probe * size + site)).collect());
        }
    }

    let mut planes: Vec<Vec<f64>> = Vec::new();
    for height in [|_| 1.0, |point: DVec2| point.x, |point: DVec2| point.y] {
        let mut plane: Vec<f64> =
            positions.iter().zip(weights).map(|(&at, weight)| height(at) * weight.sqrt()).collect();
        take_out(&mut plane, &planes);
        let length = dot(&plane, &plane).sqrt();
        planes.push(plane.into_iter().map(|entry| entry / length).collect());
    }
    for probe in &mut probes {
        take_out(probe, &planes);
    }
    probes
}

/// Makes a vector orthogonal to some orthonormal ones.
fn take_out(vector: &mut [f64], others: &[Vec<f64>]) {
    for other in others {
        let along = dot(vector, other);
        for (entry, part) in vector.iter_mut().zip(other) {
            *entry -= along * part;
        }
    }
}

/// A fixed, patternless sign for each number: the top bit of SplitMix64, whose constants these are.
fn sign(number: usize) -> f64 {
    let mut bits = (number as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    if bits >> 63 == 0 { 1.0 } else { -1.0 }
}
