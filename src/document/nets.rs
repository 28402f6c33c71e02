//! Bézier nets as a document: one simplex of any dimension, or any number of triangles.

use std::collections::BTreeSet;

use glam::DVec2;
use serde::{Deserialize, Serialize};

use crate::core::base::copy_on_write::CopyOnWrite;
use crate::core::base::error::{Error, Result, ensure};
use crate::core::base::formula::Formula;
use crate::core::base::geometry::{Bounds, Triangle};
use crate::core::base::limits;
use crate::core::base::progress::Progress;
use crate::core::bezier::simplex::{BezierSimplex, check_size};
use crate::core::surface::Surface;
use crate::core::verdict::{CONVEXITY_TOLERANCE, Property, Question, Verdict};
use crate::model::net_facts::{NetFacts, height_range};
use crate::model::net_surface;

/// The exchanges of vertices that give a tetrahedron's three standard triangulations.
pub(crate) const ORDERINGS: [(usize, usize); 3] = [(0, 0), (0, 1), (1, 2)];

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
            slice: 0.25,
            slice_towards: 3,
            simplices: CopyOnWrite::default(),
        }
    }
}

impl Nets {
    pub fn new(simplices: Vec<BezierSimplex>) -> Self {
        Self { simplices: simplices.into(), ..Self::default() }
    }

    /// The Bernstein polynomials of a formula on some simplices.
    pub fn bernstein(domains: Vec<Vec<Vec<f64>>>, degree: usize, text: &str) -> Result<Self> {
        let formula = Formula::parse(text, domains.first().map_or(1, |vertices| vertices.len() - 1))?;
        let simplices =
            domains.into_iter().map(|vertices| BezierSimplex::sampled(vertices, degree, |point| formula.value(point)));
        Ok(Self { formula: Some(text.to_owned()), ..Self::new(simplices.collect::<Result<_>>()?) })
    }

    /// The pieces of a polynomial surface.
    pub fn of_surface(surface: &Surface) -> Result<Self> {
        let frame = surface.mesh().frame;
        let pieces = surface.polynomial_pieces()?.map(|(triangle, net)| {
            BezierSimplex::from_triangle(Triangle(triangle.0.map(|corner| frame.to_user(corner))), &net)
        });
        let pieces: Vec<BezierSimplex> = pieces.take(limits::PATCHES + 1).collect();
        ensure!(
            pieces.len() <= limits::PATCHES,
            TooLarge,
            "the surface has more than the limit of {} patches",
            limits::PATCHES
        );
        Ok(Self::new(pieces))
    }

    pub fn dimension(&self) -> usize {
        self.simplices.first().map_or(2, BezierSimplex::dimension)
    }

    pub fn degree(&self) -> usize {
        self.simplices.iter().map(|simplex| simplex.degree).max().unwrap_or(0)
    }

    pub fn is_refined(&self) -> bool {
        self.uniform > 1 || self.elevate > 0
    }

    pub fn takes_weights(&self) -> bool {
        self.simplices.len() == 1 && self.dimension() == 2 && self.degree() == 3 && !self.is_refined()
    }

    fn validate(&self) -> Result<()> {
        let (dimension, count) = (self.dimension(), self.simplices.len());
        ensure!(count > 0, BadOption, "there are no patches");
        ensure!(
            self.simplices.iter().all(|simplex| simplex.dimension() == dimension),
            BadOption,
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
        ensure!(
            self.weights.is_none() || self.takes_weights(),
            BadOption,
            "weights belong to a single cubic triangle, and rule out refinement"
        );
        ensure!(
            self.weights.iter().flatten().all(|weight| (1e-3..=1e6).contains(weight)),
            BadOption,
            "weights must be from 0.001 to 1000000"
        );
        let has_slice = dimension < 3 || (self.slice_towards <= dimension && (0.0..=0.99).contains(&self.slice));
        ensure!(self.ordering < ORDERINGS.len() && has_slice, BadOption, "the ordering or the slice is out of range");
        Ok(())
    }

    /// A net with its vertices in the chosen order.
    pub fn ordered(&self, simplex: &BezierSimplex) -> BezierSimplex {
        let (a, b) = ORDERINGS[self.ordering];
        if simplex.dimension() == 3 { simplex.swapped(a, b) } else { simplex.clone() }
    }

    /// The nets under U and E.
    pub fn refined(&self, progress: &Progress) -> Result<Vec<BezierSimplex>> {
        self.validate()?;
        let mut refined = Vec::new();
        for simplex in self.simplices.iter() {
            progress.stage("Refining", 0.6)?;
            // The two commute, and subdividing first is much the cheaper.
            simplex.check_subdivision(self.uniform, self.simplices.len())?;
            for part in self.ordered(simplex).subdivided(self.uniform)? {
                progress.check()?;
                refined.push(part.elevated(self.elevate.max(usize::from(part.degree == 0)))?);
            }
        }
        Ok(refined)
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
        let named = |index: usize, error: Error| {
            if refined.len() > 1 { error.within(format!("patch {}", index + 1)) } else { error }
        };
        let parts =
            refined.iter().enumerate().map(|(index, simplex)| cut(simplex).map_err(|error| named(index, error)));
        Ok(Self::new(parts.collect::<Result<Vec<_>>>()?.concat()))
    }

    pub fn split_at(&self, point: DVec2) -> Result<Self> {
        let mut found = false;
        let split = self.cut(|simplex| {
            let at = simplex.barycentric(&point.to_array()).filter(|at| at.iter().all(|&share| share >= -1e-9));
            found |= at.is_some();
            Ok(at.map_or_else(|| vec![simplex.clone()], |at| simplex.split_at(&at)))
        })?;
        ensure!(found, BadOption, "the point ({}, {}) lies in no patch", point.x, point.y);
        Ok(split)
    }

    /// Raises ordinates, each given by its simplex and slot, together with those of other patches that coincide with them.
    pub fn lift(&mut self, picked: &BTreeSet<(usize, usize)>, dz: f64) {
        let points = |simplex: &BezierSimplex| -> Vec<(Vec<f64>, f64)> {
            simplex.abscissae().zip(simplex.ordinates.iter().copied()).collect()
        };
        let moved: Vec<(Vec<f64>, f64)> = picked
            .iter()
            .filter_map(|&(simplex, slot)| points(self.simplices.get(simplex)?).into_iter().nth(slot))
            .collect();
        let corners = self.simplices.iter().flat_map(|simplex| &simplex.vertices).flatten();
        let (near, level) =
            (Bounds::of(corners.map(|&x| DVec2::splat(x))).resolution(), CONVEXITY_TOLERANCE * self.scale());
        for simplex in self.simplices.make_mut() {
            for (slot, (point, z)) in points(simplex).into_iter().enumerate() {
                let is_moved = |own: &&(Vec<f64>, f64)| {
                    (own.1 - z).abs() <= level && own.0.iter().zip(&point).all(|(a, b)| (a - b).abs() <= near)
                };
                simplex.ordinates[slot] = moved.iter().find(is_moved).map_or(z, |own| own.1 + dz);
            }
        }
        self.formula = None;
    }

    fn scale(&self) -> f64 {
        self.simplices.iter().map(BezierSimplex::scale).fold(0.0, f64::max)
    }

    pub(crate) fn build(&self, progress: &Progress) -> Result<(Surface, NetFacts)> {
        let (refined, scale) = (self.refined(progress)?, self.scale());
        let ridges = refined.iter().map(|simplex| simplex.net_faults(CONVEXITY_TOLERANCE * scale).count()).sum();
        let surface = net_surface::of_nets(self, &refined, scale)?;
        let (net, convex) = if self.dimension() == 2 {
            (
                surface.check_with(&Question::new(Property::NetConvex), progress)?.verdict(),
                surface.check_with(&Question::new(Property::Convex), progress)?.verdict(),
            )
        } else if ridges == 0 {
            // A convex net is itself a certificate. Its parts are one polynomial, so their joins are flat.
            (Verdict::Proven, Verdict::Proven)
        } else {
            (Verdict::Violated, self.simplices[0].check(Property::Convex))
        };
        let strongly_convex = self.formula.as_ref().and_then(|text| {
            let formula = Formula::parse(text, self.dimension()).ok()?;
            let each = self
                .simplices
                .iter()
                .map(|simplex| self.ordered(simplex).seems_strongly_convex(|point| formula.value(point)).ok());
            each.collect::<Option<Vec<bool>>>().map(|each| !each.contains(&false))
        });
        let heights = height_range(self.simplices.iter().flat_map(|simplex| simplex.ordinates.iter().copied()));
        Ok((surface, NetFacts { net, surface: convex, ridges, refined, control_net: None, strongly_convex, heights }))
    }

    /// The corners of the slice on show, in barycentric coordinates: parallel to a triangular face.
    pub fn slice_corners(&self) -> [Vec<f64>; 3] {
        let corner = |number: usize| {
            let vertex = number + usize::from(number >= self.slice_towards);
            (0..=self.dimension())
                .map(|own| {
                    f64::from(own == vertex) * (1.0 - self.slice) + f64::from(own == self.slice_towards) * self.slice
                })
                .collect()
        };
        [0, 1, 2].map(corner)
    }
}
