//! Bézier nets as a document: one simplex of any dimension, or any number of triangles.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use glam::DVec2;
use serde::{Deserialize, Serialize};

use crate::core::base::copy_on_write::CopyOnWrite;
use crate::core::base::error::{Result, ensure};
use crate::core::base::formula::Formula;
use crate::core::base::geometry::{Bounds, Triangle};
use crate::core::base::limits;
use crate::core::base::progress::Progress;
use crate::core::bezier::simplex::{BezierSimplex, check_size};
use crate::core::surface::Surface;

/// Ordinates of two patches that differ by less than this share of the largest are one point, and move together.
const SAME_HEIGHT: f64 = 1e-10;

/// The exchanges of vertices that give a tetrahedron's three standard triangulations.
pub(crate) const ORDERINGS: [(usize, usize); 3] = [(0, 0), (0, 1), (1, 2)];
/// Weights must be positive, and near enough to each other that rounding does not swallow the small ones.
const WEIGHTS: RangeInclusive<f64> = 1e-3..=1e6;
/// At 1 the slice would shrink to a point.
const SLICES: RangeInclusive<f64> = 0.0..=0.99;
/// This slice passes through the centre of a tetrahedron.
const DEFAULT_SLICE: f64 = 0.25;
/// A barycentric coordinate this far below zero is rounding, and its point still lies in the patch.
const ON_EDGE: f64 = 1e-9;
/// Where the progress bar stands while nets are refined; proving and drawing follow.
const REFINING_PROGRESS: f32 = 0.6;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Nets {
    /// Uniform subdivision U, as parts to an edge. The nets themselves stay as they are.
    pub uniform: usize,
    /// Degree elevation E, as degrees added.
    pub elevate: usize,
    /// The formula whose Bernstein polynomials the nets are, until they are edited.
    pub formula: Option<String>,
    /// One for each ordinate of a single cubic triangle.
    pub weights: Option<[f64; 10]>,
    /// For a tetrahedron, which of [`ORDERINGS`].
    pub ordering: usize,
    /// From dimension 3 on, the slice on show: how far it lies from the opposite face towards a vertex.
    pub slice: f64,
    /// That vertex.
    pub slice_towards: usize,
    pub simplices: CopyOnWrite<Vec<BezierSimplex>>,
}

impl Default for Nets {
    fn default() -> Self {
        Self {
            uniform: 1,
            elevate: 0,
            formula: None,
            weights: None,
            ordering: 0,
            slice: DEFAULT_SLICE,
            slice_towards: 3,
            simplices: CopyOnWrite::default(),
        }
    }
}

impl Nets {
    pub fn new(simplices: Vec<BezierSimplex>) -> Self {
        Self { simplices: simplices.into(), ..Self::default() }
    }

    /// The Bernstein polynomials of a formula on some simplices, each given by its vertices.
    pub fn bernstein(domains: Vec<Vec<Vec<f64>>>, degree: usize, text: &str) -> Result<Self> {
        let dimension = domains.first().map_or(1, |vertices| vertices.len() - 1);
        let formula = Formula::parse(text, dimension)?;
        let mut simplices = Vec::new();
        for vertices in domains {
            simplices.push(BezierSimplex::sampled(vertices, degree, |point| formula.value(point))?);
        }
        Ok(Self { formula: Some(text.to_owned()), ..Self::new(simplices) })
    }

    /// The pieces of a polynomial surface.
    pub fn of_surface(surface: &Surface) -> Result<Self> {
        let frame = surface.mesh().frame;
        let mut pieces: Vec<BezierSimplex> = Vec::new();
        for (triangle, net) in surface.polynomial_pieces()? {
            ensure!(
                pieces.len() < limits::PATCHES,
                TooLarge,
                "the surface has more than the limit of {} patches",
                limits::PATCHES
            );
            let corners = triangle.0.map(|corner| frame.to_user(corner));
            pieces.push(BezierSimplex::from_triangle(Triangle(corners), &net));
        }
        Ok(Self::new(pieces))
    }

    pub fn dimension(&self) -> usize {
        self.simplices.first().map_or(2, BezierSimplex::dimension)
    }

    /// The highest degree of any net, before elevation.
    pub fn degree(&self) -> usize {
        self.simplices.iter().map(|simplex| simplex.degree).max().unwrap_or(0)
    }

    /// The size of the ordinates, which tolerances are measured against.
    pub fn scale(&self) -> f64 {
        self.simplices.iter().map(BezierSimplex::scale).fold(0.0, f64::max)
    }

    pub fn is_refined(&self) -> bool {
        self.uniform > 1 || self.elevate > 0
    }

    pub fn takes_weights(&self) -> bool {
        self.simplices.len() == 1 && self.dimension() == 2 && self.degree() == 3 && !self.is_refined()
    }

    /// A net with its vertices in the chosen order.
    pub fn ordered(&self, simplex: &BezierSimplex) -> BezierSimplex {
        let (a, b) = ORDERINGS[self.ordering];
        if simplex.dimension() == 3 { simplex.swapped(a, b) } else { simplex.clone() }
    }

    /// The corners of the slice on show, in barycentric coordinates. It is parallel to a triangular face.
    pub fn slice_corners(&self) -> [Vec<f64>; 3] {
        [0, 1, 2].map(|corner| self.slice_corner(corner))
    }

    fn slice_corner(&self, corner: usize) -> Vec<f64> {
        // The face is that of the first three vertices other than `slice_towards`.
        let face_vertex = if corner < self.slice_towards { corner } else { corner + 1 };
        let coordinate = |vertex: usize| {
            let from_face = f64::from(vertex == face_vertex) * (1.0 - self.slice);
            let from_apex = f64::from(vertex == self.slice_towards) * self.slice;
            from_face + from_apex
        };
        (0..=self.dimension()).map(coordinate).collect()
    }

    /// The nets under U and E, or why the document is not valid.
    pub fn refined(&self, progress: &Progress) -> Result<Vec<BezierSimplex>> {
        self.validate_simplices()?;
        self.validate_choices()?;
        let mut refined = Vec::new();
        for simplex in self.simplices.iter() {
            progress.stage("Refining", REFINING_PROGRESS)?;
            // The two commute, and subdividing first is much the cheaper.
            simplex.check_subdivision(self.uniform, self.simplices.len())?;
            for part in self.ordered(simplex).subdivided(self.uniform)? {
                progress.check()?;
                // A constant is raised to degree 1 at least, so that it has a net.
                let added_degrees = if part.degree == 0 { self.elevate.max(1) } else { self.elevate };
                refined.push(part.elevated(added_degrees)?);
            }
        }
        Ok(refined)
    }

    /// The simplices must belong together, and stay within the limits when refined.
    fn validate_simplices(&self) -> Result<()> {
        let dimension = self.dimension();
        let count = self.simplices.len();
        ensure!(count > 0, BadDomain, "there are no patches");
        ensure!(
            self.simplices.iter().all(|simplex| simplex.dimension() == dimension),
            BadDomain,
            "the simplices must all have one dimension"
        );
        ensure!(
            count == 1 || dimension == 2,
            Unsupported,
            "only triangles can be joined; in dimension {dimension} a document holds one simplex"
        );
        let parts = count as f64 * (self.uniform as f64).powi(dimension as i32);
        ensure!(
            parts <= limits::PATCHES as f64,
            TooLarge,
            "that would make {parts:.0} patches, over the limit of {}",
            limits::PATCHES
        );
        check_size(dimension, self.degree().saturating_add(self.elevate), parts)?;
        Ok(())
    }

    /// The weights, the ordering and the slice must suit the simplices.
    fn validate_choices(&self) -> Result<()> {
        if let Some(weights) = &self.weights {
            ensure!(
                self.takes_weights(),
                BadOption,
                "weights belong to a single cubic triangle, and rule out refinement"
            );
            ensure!(
                weights.iter().all(|weight| WEIGHTS.contains(weight)),
                BadOption,
                "weights must be from {} to {}",
                WEIGHTS.start(),
                WEIGHTS.end()
            );
        }
        let dimension = self.dimension();
        let slice_fits = dimension < 3 || (self.slice_towards <= dimension && SLICES.contains(&self.slice));
        ensure!(self.ordering < ORDERINGS.len() && slice_fits, BadOption, "the ordering or the slice is out of range");
        Ok(())
    }

    /// Makes the refinement part of the nets, and cuts each of them.
    pub fn cut(&self, mut cut: impl FnMut(&BezierSimplex) -> Result<Vec<BezierSimplex>>) -> Result<Self> {
        ensure!(
            self.dimension() == 2,
            Unsupported,
            "only triangles can be cut, and this simplex has dimension {}",
            self.dimension()
        );
        ensure!(self.weights.is_none(), Unsupported, "a weighted patch cannot be cut; remove its weights first");
        let refined = self.refined(&Progress::default())?;
        let mut parts: Vec<BezierSimplex> = Vec::new();
        for (index, simplex) in refined.iter().enumerate() {
            match cut(simplex) {
                Ok(own_parts) => parts.extend(own_parts),
                Err(error) if refined.len() > 1 => return Err(error.within(format!("patch {}", index + 1))),
                Err(error) => return Err(error),
            }
        }
        Ok(Self::new(parts))
    }

    /// Splits every triangle that holds a point at that point.
    pub fn split_at(&self, point: DVec2) -> Result<Self> {
        let mut found = false;
        let split = self.cut(|simplex| match simplex.barycentric(&point.to_array()) {
            Some(at) if at.iter().all(|&share| share >= -ON_EDGE) => {
                found = true;
                Ok(simplex.split_at(&at))
            }
            _ => Ok(vec![simplex.clone()]),
        })?;
        ensure!(found, BadOption, "the point ({}, {}) lies in no patch", point.x, point.y);
        Ok(split)
    }

    /// Raises ordinates, each given by its simplex and slot.
    /// Points of other patches that coincide with them rise too, so that the patches stay joined.
    pub fn lift(&mut self, picked: &BTreeSet<(usize, usize)>, dz: f64) {
        let moved: Vec<NetPoint> = picked.iter().filter_map(|&(simplex, slot)| self.net_point(simplex, slot)).collect();
        let coordinates = self.simplices.iter().flat_map(|simplex| &simplex.vertices).flatten();
        let plan_tolerance = Bounds::of(coordinates.map(|&x| DVec2::splat(x))).resolution();
        let height_tolerance = SAME_HEIGHT * self.scale();

        for simplex in self.simplices.make_mut() {
            let points: Vec<NetPoint> = net_points(simplex).collect();
            for (slot, point) in points.iter().enumerate() {
                if let Some(same) = moved.iter().find(|own| own.is_near(point, plan_tolerance, height_tolerance)) {
                    simplex.ordinates[slot] = same.z + dz;
                }
            }
        }
        self.formula = None;
    }

    fn net_point(&self, simplex: usize, slot: usize) -> Option<NetPoint> {
        net_points(self.simplices.get(simplex)?).nth(slot)
    }
}

/// An ordinate, and the point of the domain that it stands over.
struct NetPoint {
    abscissa: Vec<f64>,
    z: f64,
}

impl NetPoint {
    fn is_near(&self, other: &Self, plan_tolerance: f64, height_tolerance: f64) -> bool {
        (self.z - other.z).abs() <= height_tolerance
            && self.abscissa.iter().zip(&other.abscissa).all(|(a, b)| (a - b).abs() <= plan_tolerance)
    }
}

fn net_points(simplex: &BezierSimplex) -> impl Iterator<Item = NetPoint> {
    simplex.abscissae().zip(&simplex.ordinates).map(|(abscissa, &z)| NetPoint { abscissa, z })
}
