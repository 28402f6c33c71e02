//! The gradient of a polyharmonic spline, Σ cⱼ|x − xⱼ|ᵖ plus a quadratic, through a site and its nearest neighbours.

use glam::DVec2;

use super::least_squares::{WIDEST, is_well_posed};
use super::stencil::{Neighbour, Stencil};
use crate::core::mesh::{Mesh, PerVertex, untied};

const MOST_SITES: usize = 32;
const QUADRATIC_TERMS: usize = 6;
/// One row of the linear system, with the right-hand side after the unknowns.
type Row = [f64; MOST_SITES + QUADRATIC_TERMS + 1];

/// `None` where the neighbours do not determine the spline.
pub(super) fn gradient(
    mesh: &Mesh,
    heights: &PerVertex<f64>,
    stencil: &mut Stencil,
    power: i32,
    count: usize,
) -> Option<DVec2> {
    let sites = nearest(mesh, heights, stencil, count);
    if !is_well_posed(&sites[1..]) {
        return None;
    }
    let radius = sites.iter().map(|site| site.offset.length()).fold(0.0, f64::max);
    let (n, size) = (sites.len(), sites.len() + QUADRATIC_TERMS);
    let mut rows: Vec<Row> = vec![[0.0; _]; size];
    for (i, site) in sites.iter().enumerate() {
        for j in 0..i {
            rows[i][j] = (site.offset.distance(sites[j].offset) / radius).powi(power);
            rows[j][i] = rows[i][j];
        }
        let DVec2 { x, y } = site.offset / radius;
        for (term, value) in [1.0, x, y, x * x, x * y, y * y].into_iter().enumerate() {
            (rows[i][n + term], rows[n + term][i]) = (value, value);
        }
        rows[i][size] = site.rise;
    }
    let solution = solve(&mut rows);
    let from_kernels = sites.iter().zip(&solution).map(|(site, coefficient)| {
        let offset = site.offset / radius;
        offset * (-f64::from(power) * coefficient * offset.length().powi(power - 2))
    });
    Some((from_kernels.sum::<DVec2>() + DVec2::new(solution[n + 1], solution[n + 2])) / radius)
        .filter(|g| g.is_finite())
}

/// The centre, its first ring, and the nearest others up to `count` in all.
fn nearest(mesh: &Mesh, heights: &PerVertex<f64>, stencil: &mut Stencil, count: usize) -> Vec<Neighbour> {
    let first_ring = stencil.neighbours(mesh, heights, 1).count().min(MOST_SITES - count);
    // On a grid, opposite neighbours tie in any metric, so one side is slightly preferred.
    let remoteness =
        |offset: DVec2| untied(offset).length_squared() + 1e-5 * offset.length() * offset.dot(DVec2::new(0.83, 0.59));
    let mut candidates: Vec<(bool, f64, Neighbour)> = (0..)
        .zip(stencil.neighbours(mesh, heights, WIDEST))
        .map(|(rank, site)| (rank < first_ring, remoteness(site.offset), site))
        .collect();
    candidates.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
    // Sites that all but coincide make the system singular, and the second says nothing new.
    let too_close = 1e-8 * candidates.get(count.min(candidates.len()).wrapping_sub(1)).map_or(0.0, |far| far.1);
    let mut sites = vec![Neighbour { offset: DVec2::ZERO, rise: 0.0 }];
    for (in_first_ring, _, candidate) in candidates {
        let wanted = in_first_ring || sites.len() < count;
        if wanted && sites.iter().all(|site| site.offset.distance_squared(candidate.offset) > too_close) {
            sites.push(candidate);
        }
    }
    sites
}

/// Gaussian elimination with partial pivoting.
fn solve(rows: &mut [Row]) -> Vec<f64> {
    let size = rows.len();
    for i in 0..size {
        let pivot = (i..size).max_by(|&a, &b| rows[a][i].abs().total_cmp(&rows[b][i].abs())).unwrap_or(i);
        rows.swap(i, pivot);
        let (done, rest) = rows.split_at_mut(i + 1);
        for row in rest {
            let factor = row[i] / done[i][i];
            row[i..=size].iter_mut().zip(&done[i][i..=size]).for_each(|(entry, above)| *entry -= factor * above);
        }
    }
    let mut solution = vec![0.0; size];
    for i in (0..size).rev() {
        let known: f64 = (i + 1..size).map(|j| rows[i][j] * solution[j]).sum();
        solution[i] = (rows[i][size] - known) / rows[i][i];
    }
    solution
}
