//! A domain as the user defines it and a document saves it, and how it is meshed and trimmed.

use std::ops::RangeInclusive;

use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::boundary::Boundary;
use super::footprint::Footprint;
use super::sketch::Sketch;
use crate::core::base::copy_on_write::CopyOnWrite;
use crate::core::base::error::{Error, ErrorKind, Remedy, Result, abridged_list, ensure};
use crate::core::base::geometry::{Bounds, Triangle, next, orientation, previous};
use crate::core::mesh::triangulate::{delaunay, peel};
use crate::core::mesh::{Frame, Mesh, PerSite, PerVertex, SiteId, TriangleId, VertexId};

/// In degrees. No triangle's least angle is greater than an equilateral one's.
const LEAST_ANGLES: RangeInclusive<f64> = 0.0..=60.0;
/// A balancing scale is at most two to this power, either way, so that scaled coordinates cannot overflow.
const MOST_DOUBLINGS: f64 = 100.0;
/// Just holds every balancing scale.
const Y_SCALES: RangeInclusive<f64> = 1e-31..=1e31;

/// By default, the convex hull of the sites.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Domain {
    /// Border triangles with a longer border edge are trimmed.
    pub max_edge: Option<f64>,
    /// Border triangles with a smaller angle, in degrees, are trimmed.
    pub min_angle: Option<f64>,
    /// Distances along y count this many times. A power of two, so that scaling rounds nothing.
    pub y_scale: Option<f64>,
    pub boundary: Option<CopyOnWrite<Boundary>>,
    /// Kept as they are, in place of a Delaunay triangulation.
    pub triangles: Option<CopyOnWrite<Vec<[SiteId; 3]>>>,
    #[serde(skip_serializing_if = "Sketch::is_default")]
    pub sketch: Sketch,
}

/// The scale of y that makes the bounds about square.
pub(crate) fn balancing_scale(bounds: Bounds) -> f64 {
    let aspect = bounds.size().x / bounds.size().y;
    let doublings = aspect.log2().round().clamp(-MOST_DOUBLINGS, MOST_DOUBLINGS);
    doublings.exp2()
}

impl Domain {
    pub fn is_convex_hull(&self) -> bool {
        !self.is_trimmed() && self.uses_every_site()
    }

    /// Whether every site is meant to be a corner. A boundary or a supplied triangulation can leave some out.
    pub fn uses_every_site(&self) -> bool {
        self.boundary.is_none() && self.triangles.is_none()
    }

    fn is_trimmed(&self) -> bool {
        self.max_edge.is_some() || self.min_angle.is_some()
    }

    pub fn validate(&self, site_count: usize) -> Result<()> {
        if let Some(length) = self.max_edge {
            ensure!(length > 0.0 && length.is_finite(), BadOption, "the longest edge must be a positive length");
        }
        if let Some(angle) = self.min_angle {
            ensure!(LEAST_ANGLES.contains(&angle), BadOption, "the least angle must be from 0 to 60 degrees");
        }
        if let Some(scale) = self.y_scale {
            ensure!(Y_SCALES.contains(&scale), BadOption, "the scale of y is out of range");
        }
        if self.boundary.is_some() && self.triangles.is_some() {
            let error = Error::new(ErrorKind::BadDomain, "a supplied triangulation has its own boundary");
            return Err(error.with_remedy(Remedy::Retriangulate));
        }

        let ensure_all_exist = |sites: &[SiteId]| -> Result<()> {
            let all_exist = sites.iter().all(|site| site.index() < site_count);
            ensure!(all_exist, BadDomain, "the domain names a site that does not exist");
            Ok(())
        };
        if let Some(triangles) = &self.triangles {
            ensure_all_exist(triangles.as_flattened())?;
        }
        if let Some(boundary) = &self.boundary {
            ensure_all_exist(boundary.segments.as_flattened())?;
            ensure_all_exist(&boundary.added)?;
        }
        self.sketch.validate(site_count)
    }

    /// Follows the sites to their new indices, where `None` means that a site is gone. A boundary closes over a lost
    /// corner, and a triangle that loses a corner is dropped.
    pub fn renumber(&mut self, new_index: impl Fn(SiteId) -> Option<SiteId>) {
        self.sketch.renumber(&new_index);
        if let Some(triangles) = &mut self.triangles {
            let renumbered = |&[a, b, c]: &[SiteId; 3]| Some([new_index(a)?, new_index(b)?, new_index(c)?]);
            let kept: Vec<[SiteId; 3]> = triangles.iter().filter_map(renumbered).collect();
            *triangles = CopyOnWrite::from(kept);
        }
        if let Some(boundary) = &mut self.boundary {
            CopyOnWrite::make_mut(boundary).renumber(new_index);
        }
    }

    /// Where the domain lies. It must be valid for `site_count` sites.
    pub fn footprint(&self, site_count: usize, position: impl Fn(SiteId) -> DVec2) -> Footprint {
        if let Some(triangles) = &self.triangles
            && !triangles.is_empty()
        {
            return Footprint::around(triangles.as_flattened().iter().map(|&corner| position(corner)));
        }
        if let Some(boundary) = &self.boundary {
            let lines: Vec<[DVec2; 2]> = boundary.segments.iter().map(|ends| ends.map(&position)).collect();
            if let Some(footprint) = Footprint::of_lines(&lines, boundary.holes.as_deref()) {
                return footprint;
            }
        }
        Footprint::around(SiteId::all(site_count).map(position))
    }

    /// The mesh before it is trimmed.
    pub fn mesh(&self, sites: PlacedSites<'_>) -> Result<Mesh> {
        if let Some(triangles) = &self.triangles {
            return mesh(triangles, sites);
        }
        if let Some(boundary) = &self.boundary {
            return boundary.mesh(sites);
        }
        delaunay(sites.frame, sites.points)
    }

    /// Removes the border triangles that are too long or too thin.
    pub fn trim(&self, mesh: Mesh) -> Mesh {
        if self.is_trimmed() { trimmed(mesh, self.max_edge, self.min_angle) } else { mesh }
    }
}

/// The sites as the vertices of a mesh that has no triangles yet.
pub(crate) struct PlacedSites<'a> {
    pub frame: Frame,
    /// In the mesh's coordinates.
    pub points: PerVertex<DVec2>,
    pub vertex_of_site: &'a PerSite<VertexId>,
    /// Whether a point in the mesh's coordinates is near enough to be in the domain.
    pub is_near: &'a dyn Fn(DVec2) -> bool,
    /// What an error calls a site.
    pub name: &'a dyn Fn(SiteId) -> String,
}

/// Never takes a vertex's last triangle, so every site keeps its value. `min_angle` is in degrees.
pub(super) fn trimmed(mesh: Mesh, max_edge: Option<f64>, min_angle: Option<f64>) -> Mesh {
    let least_sine = min_angle.unwrap_or(0.0).to_radians().sin();
    let mut triangles_left: PerVertex<usize> = mesh.vertex_ids().map(|vertex| mesh.star(vertex).len()).collect();
    peel(mesh, |mesh, triangle, edge| {
        let is_thin = is_thin_bridge(mesh.measured(triangle), edge, least_sine);
        let is_long = max_edge.is_some_and(|most| mesh.triangle(triangle).edge(edge).length() > most);
        if !is_thin && !is_long {
            return false;
        }
        let corners = mesh.corners(triangle);
        if corners.iter().any(|&vertex| triangles_left[vertex] <= 1) {
            return false;
        }
        for vertex in corners {
            triangles_left[vertex] -= 1;
        }
        true
    })
}

/// Whether the triangle's least angle is too small, and lies at an end of its border edge.
fn is_thin_bridge(shape: Triangle, border_edge: usize, least_sine: f64) -> bool {
    let base = shape.edge(border_edge).length();
    let after = shape.edge(next(border_edge)).length();
    let before = shape.edge(previous(border_edge)).length();
    // A thin triangle that stands on its short side bridges nothing.
    let stands_on_long_side = base > after.min(before);
    // Twice the area is the product of the two longest sides and the sine of the angle between them.
    stands_on_long_side && shape.double_area() < least_sine * base * after.max(before)
}

/// The triangles may run either way round. They keep their order.
pub(super) fn mesh(triangles: &[[SiteId; 3]], sites: PlacedSites<'_>) -> Result<Mesh> {
    ensure!(!triangles.is_empty(), BadDomain, "the triangulation has no triangles left");
    let mut anticlockwise: Vec<[VertexId; 3]> = Vec::with_capacity(triangles.len());
    for &corners in triangles {
        let [a, b, c] = corners.map(|site| sites.vertex_of_site[site]);
        let area = orientation(sites.points[a], sites.points[b], sites.points[c]);
        if area == 0.0 {
            return Err(bad_triangle(corners, "has no area in plan", sites.name));
        }
        anticlockwise.push(if area > 0.0 { [a, b, c] } else { [a, c, b] });
    }

    let mesh = Mesh::new(sites.frame, sites.points, anticlockwise.into());
    if let Some(triangle) = overlapping_triangle(&mesh) {
        let cause = "overlaps another in plan, so the mesh is no height field";
        return Err(bad_triangle(triangles[triangle.index()], cause, sites.name));
    }
    Ok(mesh)
}

/// The later of two triangles that overlap.
fn overlapping_triangle(mesh: &Mesh) -> Option<TriangleId> {
    if let Some(triangle) = mesh.triangle_ids().find(|&triangle| repeats_an_edge(mesh, triangle)) {
        return Some(triangle);
    }
    let [_, later] = mesh.overlap()?;
    Some(later)
}

/// Whether an earlier triangle lies on the same side of one of this triangle's edges.
fn repeats_an_edge(mesh: &Mesh, triangle: TriangleId) -> bool {
    let corners = mesh.corners(triangle);
    (0..3).any(|edge| {
        let first_on_left = mesh.stars.left_of(&mesh.triangles, corners[next(edge)], corners[previous(edge)]);
        first_on_left != Some(triangle)
    })
}

fn bad_triangle(corners: [SiteId; 3], cause: &str, name: &dyn Fn(SiteId) -> String) -> Error {
    let named = abridged_list(corners.into_iter().map(name));
    Error::new(ErrorKind::BadDomain, format!("the triangle on {named} {cause}"))
        .with_remedy(Remedy::ChooseAxes)
        .with_remedy(Remedy::Retriangulate)
        .with_sites(corners)
}
