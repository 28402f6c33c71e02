//! Polynomials in Bézier form on simplices of any dimension (Goodman and Peters, "Bézier nets, convexity and subdivision
//! on higher dimensional simplices"; Prautzsch, "On convex Bézier triangles").

use glam::DVec2;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::Net;
use super::lattice::{Casteljau, binomial, count, multi_indices, raised, rank, share, standard_triangulation};
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::geometry::Triangle;
use crate::core::base::limits;

/// A polynomial on a simplex of any dimension m, as its Bézier net.
///
/// ```
/// use drape::BezierSimplex;
///
/// // This curve is convex, although its control polygon is not.
/// let curve = BezierSimplex::new(vec![vec![0.0], vec![1.0]], 4, vec![1.0, 0.0, 1.0, 0.0, 1.0])?;
/// assert_eq!(curve.value(&[0.5]), Some(0.5));
/// assert!(!curve.is_net_convex());
/// assert!(curve.subdivided(2)?.iter().all(BezierSimplex::is_net_convex));
/// # Ok::<(), drape::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct BezierSimplex {
    pub(crate) vertices: Vec<Vec<f64>>,
    pub(crate) degree: usize,
    pub(crate) ordinates: Vec<f64>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Unchecked {
    vertices: Vec<Vec<f64>>,
    degree: usize,
    ordinates: Vec<f64>,
}

impl TryFrom<Unchecked> for BezierSimplex {
    type Error = Error;

    fn try_from(Unchecked { vertices, degree, ordinates }: Unchecked) -> Result<Self> {
        Self::new(vertices, degree, ordinates)
    }
}

/// Refuses `copies` nets of this dimension and degree if they are too large.
pub(crate) fn check_size(dimension: usize, degree: usize, copies: f64) -> Result<()> {
    ensure!(
        (1..=limits::DIMENSION).contains(&dimension),
        TooLarge,
        "the dimension must be from 1 to {}, not {dimension}",
        limits::DIMENSION
    );
    ensure!(degree <= limits::DEGREE, TooLarge, "degree {degree} is over the limit of {}", limits::DEGREE);
    let (size, limit) = (
        copies * binomial(dimension + degree, dimension),
        if copies > 1.0 { limits::ORDINATES } else { limits::ORDINATES_IN_ONE_NET },
    );
    ensure!(size <= limit as f64, TooLarge, "that would make {size:.0} ordinates, over the limit of {limit}");
    Ok(())
}

/// The origin and the ends of the unit vectors.
pub(crate) fn standard_vertices(dimension: usize) -> Vec<Vec<f64>> {
    (0..=dimension).map(|vertex| (1..=dimension).map(|axis| f64::from(axis == vertex)).collect()).collect()
}

impl BezierSimplex {
    /// Takes m + 1 vertices of m coordinates, and an ordinate for each multi-index (γ₀, …, γₘ) that sums to `degree`,
    /// with γₘ changing slowest, γ₁ fastest and γ₀ taking what is left.
    pub fn new(vertices: Vec<Vec<f64>>, degree: usize, ordinates: Vec<f64>) -> Result<Self> {
        let dimension = vertices.len().saturating_sub(1);
        check_size(dimension, degree, 1.0)?;
        ensure!(
            vertices.iter().all(|vertex| vertex.len() == dimension),
            BadOption,
            "each of {} vertices needs {dimension} coordinates",
            dimension + 1
        );
        let needed = count(dimension, degree);
        ensure!(
            ordinates.len() == needed,
            BadOption,
            "degree {degree} in dimension {dimension} needs {needed} ordinates, not {}",
            ordinates.len()
        );
        ensure!(
            vertices.iter().flatten().chain(&ordinates).all(|x| x.abs() <= limits::MAGNITUDE),
            BadData,
            "numbers must be finite and at most 1e40 in size"
        );
        let simplex = Self { vertices, degree, ordinates };
        ensure!(
            simplex.direction(&vec![1.0; dimension]).is_some(),
            BadData,
            "the simplex is flat: its vertices span no volume"
        );
        Ok(simplex)
    }

    /// The Bernstein polynomial of a function, whose ordinates are its values at the points of the net.
    pub fn bernstein(vertices: Vec<Vec<f64>>, degree: usize, function: impl Fn(&[f64]) -> f64) -> Result<Self> {
        Self::sampled(vertices, degree, |point| Ok(function(point)))
    }

    pub(crate) fn sampled(
        vertices: Vec<Vec<f64>>,
        degree: usize,
        function: impl Fn(&[f64]) -> Result<f64>,
    ) -> Result<Self> {
        let frame = Self::new(vertices, 0, vec![0.0])?;
        check_size(frame.dimension(), degree, 1.0)?;
        let ordinates = multi_indices(frame.dimension(), degree)
            .map(|index| function(&frame.point(&share(&index))))
            .collect::<Result<_>>()?;
        Self::new(frame.vertices, degree, ordinates)
    }

    /// The m of the simplex.
    pub fn dimension(&self) -> usize {
        self.vertices.len() - 1
    }

    /// The degree of the net.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The vertices, in the order that defines the net's triangulation.
    pub fn vertices(&self) -> &[Vec<f64>] {
        &self.vertices
    }

    /// The ordinates, in the order that [`Self::new`] takes.
    pub fn ordinates(&self) -> &[f64] {
        &self.ordinates
    }

    /// The value at a point of the closed simplex, or `None` elsewhere.
    pub fn value(&self, point: &[f64]) -> Option<f64> {
        let at = self.barycentric(point).filter(|at| at.iter().all(|&share| share >= -1e-12))?;
        Some(self.casteljau().value(&self.ordinates, self.degree, &at))
    }

    /// The derivative along a vector of m coordinates, as a net of one degree less.
    pub fn derivative(&self, vector: &[f64]) -> Result<Self> {
        let wrong =
            || Error::new(ErrorKind::BadOption, format!("a direction needs {} finite coordinates", self.dimension()));
        Ok(self.differenced(&self.direction(vector).ok_or_else(wrong)?))
    }

    /// Degree elevation E: the same polynomial, `by` degrees higher.
    pub fn elevated(&self, by: usize) -> Result<Self> {
        check_size(self.dimension(), self.degree.saturating_add(by), 1.0)?;
        let once = |lower: Self, _: usize| {
            let mut ordinates = vec![0.0; count(self.dimension(), lower.degree + 1)];
            for (index, ordinate) in multi_indices(self.dimension(), lower.degree).zip(&lower.ordinates) {
                (0..index.len()).for_each(|axis| {
                    ordinates[rank(&raised(&index, &[axis]))] +=
                        ordinate * (index[axis] + 1) as f64 / (lower.degree + 1) as f64
                });
            }
            Self { degree: lower.degree + 1, ordinates, ..lower }
        };
        Ok((0..by).fold(self.clone(), once))
    }

    /// Uniform subdivision U: the same polynomial on the kᵐ simplices of the standard triangulation T(k, m).
    pub fn subdivided(&self, k: usize) -> Result<Vec<Self>> {
        self.check_subdivision(k, 1)?;
        if k == 1 {
            return Ok(vec![self.clone()]);
        }
        let (casteljau, cells) = (self.casteljau(), standard_triangulation(k, self.dimension()).collect::<Vec<_>>());
        Ok(cells
            .par_iter()
            .map(|cell| self.restricted_by(&casteljau, &cell.iter().map(|index| share(index)).collect::<Vec<_>>()))
            .collect())
    }

    /// Refuses to subdivide `copies` nets like this one if that is too much work.
    pub(crate) fn check_subdivision(&self, k: usize, copies: usize) -> Result<()> {
        ensure!(k >= 1, BadOption, "uniform subdivision needs at least 1 part to an edge");
        let cells = (k as f64).powi(self.dimension() as i32) * copies as f64;
        check_size(self.dimension(), self.degree, cells)?;
        ensure!(
            k <= limits::UNIFORM_PARTS,
            TooLarge,
            "{k} parts to an edge are over the limit of {}",
            limits::UNIFORM_PARTS
        );
        ensure!(
            k == 1 || cells * self.restriction_work() <= 3e10,
            TooLarge,
            "subdividing this net into {cells:.0} parts would take too long; take fewer"
        );
        Ok(())
    }

    /// About how many multiplications one change of simplex takes.
    pub(crate) fn restriction_work(&self) -> f64 {
        binomial(self.degree + 2 * self.dimension() + 1, self.degree) * self.vertices.len() as f64
    }

    pub(crate) fn casteljau(&self) -> Casteljau {
        Casteljau::new(self.dimension(), self.degree)
    }

    pub(crate) fn point(&self, at: &[f64]) -> Vec<f64> {
        (0..self.dimension())
            .map(|axis| self.vertices.iter().zip(at).map(|(vertex, share)| vertex[axis] * share).sum())
            .collect()
    }

    pub(crate) fn barycentric(&self, point: &[f64]) -> Option<Vec<f64>> {
        let offset: Vec<f64> = point.iter().zip(&self.vertices[0]).map(|(x, origin)| x - origin).collect();
        let mut at = self.direction(&offset).filter(|_| point.len() == self.dimension())?;
        at[0] += 1.0;
        Some(at)
    }

    /// A vector as barycentric coordinates that sum to zero, by Gauss-Jordan elimination.
    pub(crate) fn direction(&self, vector: &[f64]) -> Option<Vec<f64>> {
        let m = Some(self.dimension()).filter(|&m| m == vector.len())?;
        let row = |axis: usize| {
            self.vertices[1..]
                .iter()
                .map(|vertex| vertex[axis] - self.vertices[0][axis])
                .chain([vector[axis]])
                .collect()
        };
        let mut rows: Vec<Vec<f64>> = (0..m).map(row).collect();
        for column in 0..m {
            let pivot = (column..m).max_by(|&a, &b| rows[a][column].abs().total_cmp(&rows[b][column].abs()))?;
            rows.swap(column, pivot);
            let pivot = rows[column].clone();
            for (_, row) in rows.iter_mut().enumerate().filter(|(other, _)| *other != column) {
                let factor = row[column] / pivot[column];
                row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= factor * above);
            }
        }
        let shares: Vec<f64> = (0..m).map(|axis| rows[axis][m] / rows[axis][axis]).collect();
        let first = -shares.iter().sum::<f64>();
        first.is_finite().then(|| std::iter::once(first).chain(shares).collect())
    }

    pub(crate) fn differenced(&self, direction: &[f64]) -> Self {
        let Some(degree) = self.degree.checked_sub(1) else { return Self { ordinates: vec![0.0], ..self.clone() } };
        let difference = |index: Vec<usize>| {
            direction
                .iter()
                .enumerate()
                .map(|(axis, share)| share * self.ordinates[rank(&raised(&index, &[axis]))])
                .sum::<f64>()
                * self.degree as f64
        };
        Self {
            vertices: self.vertices.clone(),
            degree,
            ordinates: multi_indices(self.dimension(), degree).map(difference).collect(),
        }
    }

    /// The ordinates over other vertices, given in barycentric coordinates. Fewer vertices make a slice.
    pub(crate) fn ordinates_over(&self, vertices: &[Vec<f64>]) -> Vec<f64> {
        self.restricted(vertices).ordinates
    }

    pub(crate) fn restricted(&self, vertices: &[Vec<f64>]) -> Self {
        self.restricted_by(&self.casteljau(), vertices)
    }

    pub(crate) fn restricted_by(&self, casteljau: &Casteljau, vertices: &[Vec<f64>]) -> Self {
        let mut ordinates = Vec::with_capacity(self.ordinates.len());
        casteljau.restrict(&self.ordinates, self.degree, vertices, &mut ordinates);
        Self { vertices: vertices.iter().map(|at| self.point(at)).collect(), degree: self.degree, ordinates }
    }

    /// The same polynomial with two vertices exchanged. From dimension 3 on, that changes the net between its points.
    pub(crate) fn swapped(&self, a: usize, b: usize) -> Self {
        let ordinate = |mut index: Vec<usize>| {
            index.swap(a, b);
            self.ordinates[rank(&index)]
        };
        let mut swapped =
            Self { ordinates: multi_indices(self.dimension(), self.degree).map(ordinate).collect(), ..self.clone() };
        swapped.vertices.swap(a, b);
        swapped
    }

    /// The parts around a point, one for each face that it does not lie on.
    pub(crate) fn split_at(&self, at: &[f64]) -> Vec<Self> {
        let corner = |vertex: usize| share(&raised(&vec![0; at.len()], &[vertex]));
        let part = |replaced: usize| {
            self.restricted(
                &(0..at.len())
                    .map(|vertex| if vertex == replaced { at.to_vec() } else { corner(vertex) })
                    .collect::<Vec<_>>(),
            )
        };
        (0..at.len()).filter(|&vertex| at[vertex] > 1e-9).map(part).collect()
    }

    /// The largest distance of a point of the net from the polynomial.
    pub(crate) fn net_distance(&self) -> f64 {
        let casteljau = self.casteljau();
        let distance = |(index, ordinate): (Vec<usize>, &f64)| {
            (casteljau.value(&self.ordinates, self.degree, &share(&index)) - ordinate).abs()
        };
        multi_indices(self.dimension(), self.degree).zip(&self.ordinates).map(distance).fold(0.0, f64::max)
    }

    pub(crate) fn scale(&self) -> f64 {
        self.ordinates.iter().fold(0.0, |largest, b| b.abs().max(largest))
    }

    pub(crate) fn from_triangle(triangle: Triangle, net: &Net) -> Self {
        Self {
            vertices: triangle.0.map(|corner| corner.to_array().to_vec()).into(),
            degree: net.degree,
            ordinates: net.ordinates.to_vec(),
        }
    }

    /// The dimension must be 2.
    pub(crate) fn to_triangle(&self) -> (Triangle, Net) {
        (
            Triangle([0, 1, 2].map(|corner| DVec2::from_slice(&self.vertices[corner]))),
            Net::new(self.degree, &self.ordinates),
        )
    }
}
