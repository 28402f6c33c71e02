//! Polynomials in Bézier form on simplices of any dimension (Goodman and Peters, "Bézier nets, convexity and subdivision
//! on higher dimensional simplices"; Prautzsch, "On convex Bézier triangles").
//!
//! This file makes, evaluates and differentiates them, and refuses a flat simplex. [`super::refine`] gives the same
//! polynomial other nets.

use glam::DVec2;
use serde::{Deserialize, Serialize};

pub(crate) use super::barycentric::standard_vertices;
use super::lattice::{binomial, count, multi_indices, share};
use super::net::Net;
use super::{barycentric, casteljau};
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::core::base::geometry::Triangle;
use crate::core::base::limits;

/// A point of a face can have barycentric coordinates this far below zero, by rounding alone.
const FACE_TOLERANCE: f64 = 1e-12;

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

/// A simplex as a file gives it, before [`BezierSimplex::new`] has checked it.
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
    let size = copies * binomial(dimension + degree, dimension);
    let limit = if copies > 1.0 { limits::ORDINATES } else { limits::ORDINATES_IN_ONE_NET };
    ensure!(size <= limit as f64, TooLarge, "that would make {size:.0} ordinates, over the limit of {limit}");
    Ok(())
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
        ensure!(!barycentric::is_flat(&vertices), BadData, "the simplex is flat: its vertices span no volume");
        Ok(Self { vertices, degree, ordinates })
    }

    /// The Bernstein polynomial of a function, whose ordinates are its values at the points of the net.
    pub fn bernstein(vertices: Vec<Vec<f64>>, degree: usize, function: impl Fn(&[f64]) -> f64) -> Result<Self> {
        Self::sampled(vertices, degree, |point| Ok(function(point)))
    }

    /// As [`Self::bernstein`], for a function that can fail.
    pub(crate) fn sampled(
        vertices: Vec<Vec<f64>>,
        degree: usize,
        function: impl Fn(&[f64]) -> Result<f64>,
    ) -> Result<Self> {
        // A constant checks the vertices before the function is called.
        let frame = Self::new(vertices, 0, vec![0.0])?;
        check_size(frame.dimension(), degree, 1.0)?;
        let ordinates: Vec<f64> = multi_indices(frame.dimension(), degree)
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
        let at = self.barycentric(point)?;
        if at.iter().any(|&share| share < -FACE_TOLERANCE) {
            return None;
        }
        Some(self.value_at(&at))
    }

    /// The derivative along a vector of m coordinates, as a net of one degree less.
    pub fn derivative(&self, vector: &[f64]) -> Result<Self> {
        let Some(direction) = self.direction(vector) else {
            let message = format!("a direction needs {} finite coordinates", self.dimension());
            return Err(Error::new(ErrorKind::BadOption, message));
        };
        Ok(self.differenced(&direction))
    }

    /// The value at barycentric coordinates.
    pub(crate) fn value_at(&self, at: &[f64]) -> f64 {
        casteljau::value(&self.ordinates, self.degree, at)
    }

    /// The derivative along a barycentric direction. That of a constant is the constant zero.
    pub(crate) fn differenced(&self, direction: &[f64]) -> Self {
        let mut derivative = self.clone();
        if self.degree == 0 {
            derivative.ordinates[0] = 0.0;
            return derivative;
        }
        let length = casteljau::differentiate(&mut derivative.ordinates, self.degree, direction);
        derivative.ordinates.truncate(length);
        derivative.degree -= 1;
        derivative
    }

    /// The point with these barycentric coordinates.
    pub(crate) fn point(&self, at: &[f64]) -> Vec<f64> {
        barycentric::point(&self.vertices, at)
    }

    /// The barycentric coordinates of a point, unless it is not finite or of another dimension.
    pub(crate) fn barycentric(&self, point: &[f64]) -> Option<Vec<f64>> {
        barycentric::coordinates(&self.vertices, point)
    }

    /// A vector as barycentric coordinates that sum to zero, unless it is not finite or of another dimension.
    pub(crate) fn direction(&self, vector: &[f64]) -> Option<Vec<f64>> {
        barycentric::direction(&self.vertices, vector)
    }

    /// The largest distance of a point of the net from the polynomial.
    pub(crate) fn net_distance(&self) -> f64 {
        let mut largest: f64 = 0.0;
        for (index, ordinate) in multi_indices(self.dimension(), self.degree).zip(&self.ordinates) {
            largest = largest.max((self.value_at(&share(&index)) - ordinate).abs());
        }
        largest
    }

    /// The size of the largest ordinate.
    pub(crate) fn scale(&self) -> f64 {
        self.ordinates.iter().map(|ordinate| ordinate.abs()).fold(0.0, f64::max)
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
        let corners = [0, 1, 2].map(|corner| DVec2::from_slice(&self.vertices[corner]));
        (Triangle(corners), Net::new(self.degree, &self.ordinates))
    }
}
