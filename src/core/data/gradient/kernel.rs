//! The gradient of a polyharmonic spline, Σ cⱼ|x − xⱼ|ᵖ plus a quadratic, through a site and its nearest neighbours.
//!
//! With K the kernels between the sites and Q the quadratic's terms at them, the coefficients solve
//!
//! ```text
//! | K   Q | | c |   | rises |
//! | Qᵀ  0 | | q | = |   0   |
//! ```
//!
//! Sites that all but coincide count once. Neighbours on a conic determine no spline, and give no gradient.

use glam::DVec2;

use super::least_squares::is_well_posed;
use super::stencil::{Neighbour, Stencil, WIDEST_STENCIL};
use crate::core::mesh::{Mesh, PerVertex, untied};

/// A spline passes through no more sites than this, since its cost grows with their cube.
const MOST_SITES: usize = 32;
/// 1, x, y, x², xy and y², in that order.
const QUADRATIC_TERMS: usize = 6;
/// On a grid, opposite neighbours tie in any metric, so those in this oblique direction count as further.
const DISFAVOURED_SIDE: DVec2 = DVec2::new(0.83, 0.59);
/// By how much they do: far more than rounding, and less than the shear of [`untied`].
const SIDE_BIAS: f64 = 1e-5;
/// Sites whose squared distance is under this share of the stencil's squared radius make the system singular.
const LEAST_SQUARED_SEPARATION: f64 = 1e-8;
/// A site adds little if it is nearer to a taken one than this share of its distance from the centre.
const CROWDED_SHARE: f64 = 0.3;
/// So many nearest sites are seldom in line by chance.
const SITES_OF_A_LINE: usize = 6;
/// Sites are in line if their spread across it is under about this share of their spread along it.
const LINE_WIDTH: f64 = 0.2;

#[derive(Clone, Copy)]
pub(super) struct Kernel {
    power: i32,
    /// How many sites the spline passes through, with the centre, unless the first ring adds more.
    site_count: usize,
    /// Whether crowded sites are passed over on a survey line, where the nearest sites say nothing of the slope across it.
    spreads: bool,
}

impl Kernel {
    /// The smoother kernel gains from more sites: four for each term of the quadratic.
    pub const QUINTIC: Self = Self { power: 5, site_count: 24, spreads: false };
    /// About two rings of sites.
    pub const CUBIC: Self = Self { power: 3, site_count: 16, spreads: false };

    pub fn spreading(self, spreads: bool) -> Self {
        Self { spreads, ..self }
    }

    /// In the space in which distances are measured. `None` where the neighbours do not determine the spline.
    pub fn gradient(self, mesh: &Mesh, heights: &PerVertex<f64>, stencil: &mut Stencil) -> Option<DVec2> {
        let sites = self.nearest_sites(mesh, heights, stencil);
        if !is_well_posed(&sites[1..]) {
            return None;
        }
        // Offsets are divided by this, which keeps the system's entries near one.
        let radius = sites.iter().map(|site| site.offset.length()).fold(0.0, f64::max);
        let coefficients = self.coefficients(&sites, radius)?;
        let (of_kernels, of_quadratic) = coefficients.split_at(sites.len());

        let mut slope = DVec2::ZERO;
        for (site, coefficient) in sites.iter().zip(of_kernels) {
            // At x = 0, the gradient of |x − xⱼ|ᵖ is −p |xⱼ|ᵖ⁻² xⱼ.
            let offset = site.offset / radius;
            slope += offset * (-f64::from(self.power) * coefficient * offset.length().powi(self.power - 2));
        }
        slope += DVec2::new(of_quadratic[1], of_quadratic[2]);
        let gradient = slope / radius;
        if gradient.is_finite() { Some(gradient) } else { None }
    }

    /// Solves for the coefficient of each site's kernel, followed by those of the quadratic.
    fn coefficients(self, sites: &[Neighbour], radius: f64) -> Option<Vec<f64>> {
        let size = sites.len() + QUADRATIC_TERMS;
        let mut matrix = vec![0.0; size * size];
        let mut set_both_sides = |row: usize, column: usize, value: f64| {
            matrix[row * size + column] = value;
            matrix[column * size + row] = value;
        };
        let mut right = vec![0.0; size];
        for (row, site) in sites.iter().enumerate() {
            for (column, other) in sites[..row].iter().enumerate() {
                let distance = site.offset.distance(other.offset) / radius;
                set_both_sides(row, column, distance.powi(self.power));
            }
            let DVec2 { x, y } = site.offset / radius;
            for (term, value) in [1.0, x, y, x * x, x * y, y * y].into_iter().enumerate() {
                set_both_sides(row, sites.len() + term, value);
            }
            right[row] = site.rise;
        }
        eliminate(&mut matrix, &mut right);
        if right.iter().all(|entry| entry.is_finite()) { Some(right) } else { None }
    }

    /// The centre, its first ring, and the nearest others up to `site_count` in all.
    fn nearest_sites(self, mesh: &Mesh, heights: &PerVertex<f64>, stencil: &mut Stencil) -> Vec<Neighbour> {
        let first_ring_size = stencil.neighbours(mesh, heights, 1).len().min(MOST_SITES - self.site_count);
        let mut candidates: Vec<Candidate> = Vec::new();
        for (rank, site) in stencil.neighbours(mesh, heights, WIDEST_STENCIL).iter().copied().enumerate() {
            let is_in_first_ring = rank < first_ring_size;
            candidates.push(Candidate { is_in_first_ring, remoteness: remoteness(site.offset), site });
        }
        candidates.sort_unstable_by(|a, b| a.remoteness.total_cmp(&b.remoteness));

        let furthest_wanted = candidates.iter().take(self.site_count).next_back();
        let too_close = LEAST_SQUARED_SEPARATION * furthest_wanted.map_or(0.0, |furthest| furthest.remoteness);
        let centre = Neighbour { offset: DVec2::ZERO, rise: 0.0 };
        let mut sites = vec![centre];
        let spreads = self.spreads && nearest_are_in_line(&candidates);
        for Candidate { is_in_first_ring, remoteness, site } in candidates {
            let may_be_crowded = spreads && !is_in_first_ring;
            let too_close = if may_be_crowded { too_close.max(CROWDED_SHARE.powi(2) * remoteness) } else { too_close };
            let is_wanted = is_in_first_ring || sites.len() < self.site_count;
            if is_wanted && sites.iter().all(|taken| taken.offset.distance_squared(site.offset) > too_close) {
                sites.push(site);
            }
        }
        sites
    }
}

/// A neighbour that the spline might pass through.
struct Candidate {
    is_in_first_ring: bool,
    remoteness: f64,
    site: Neighbour,
}

/// Whether the first few `candidates` lie along one line through the centre.
fn nearest_are_in_line(candidates: &[Candidate]) -> bool {
    let [mut xx, mut xy, mut yy] = [0.0; 3];
    for candidate in candidates.iter().take(SITES_OF_A_LINE) {
        let DVec2 { x, y } = candidate.site.offset;
        xx += x * x;
        xy += x * y;
        yy += y * y;
    }
    xx * yy - xy * xy < (LINE_WIDTH * (xx + yy)).powi(2)
}

/// A squared distance, nudged so that no two neighbours on a grid tie.
fn remoteness(offset: DVec2) -> f64 {
    untied(offset).length_squared() + SIDE_BIAS * offset.length() * offset.dot(DISFAVOURED_SIDE)
}

/// Gaussian elimination with partial pivoting, on a matrix stored row by row. `right` becomes the solution.
///
/// It is written out, where other systems go to faer, because its last digits must be the same on every processor and in
/// every release: a convex fit magnifies them, and a saved document must keep its surface.
fn eliminate(matrix: &mut [f64], right: &mut [f64]) {
    let size = right.len();
    let mut rows: Vec<&mut [f64]> = matrix.chunks_mut(size).collect();
    for column in 0..size {
        let by_size = |&a: &usize, &b: &usize| rows[a][column].abs().total_cmp(&rows[b][column].abs());
        let pivot = (column..size).max_by(by_size).unwrap_or(column);
        rows.swap(column, pivot);
        right.swap(column, pivot);
        let (done, rest) = rows.split_at_mut(column + 1);
        for (below, row) in rest.iter_mut().enumerate() {
            let factor = row[column] / done[column][column];
            for (entry, above) in row[column..].iter_mut().zip(&done[column][column..]) {
                *entry -= factor * above;
            }
            right[column + 1 + below] -= factor * right[column];
        }
    }
    for row in (0..size).rev() {
        let known: f64 = (row + 1..size).map(|column| rows[row][column] * right[column]).sum();
        right[row] = (right[row] - known) / rows[row][row];
    }
}
