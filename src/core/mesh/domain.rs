//! Which part of the plane a surface covers: the convex hull, a boundary with holes, or a supplied triangulation,
//! less any trimmed border triangles.

use std::collections::HashSet;

use glam::DVec2;
use serde::{Deserialize, Serialize};
use spade::{ConstrainedDelaunayTriangulation, Triangulation};

use super::flip::Flipper;
use super::triangulate::{Indexed, corners, delaunay, indexed, peel, sorted, without_flat_border};
use super::{Frame, Mesh, NONE, PerSite, PerTriangle, PerVertex, SiteId, TriangleId, VertexId};
use crate::core::base::copy_on_write::CopyOnWrite;
use crate::core::base::error::{Error, ErrorKind, Remedy, Result, ensure};
use crate::core::base::geometry::{Bounds, CENTROID, nearest_on_segment, next, orientation, previous};
use crate::core::data::sites;
use crate::core::data::sites::Site;

/// Sites are named by their indices.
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
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Boundary {
    pub segments: Vec<[SiteId; 2]>,
    /// A point in each hole. Without this list the segments form rings, and a ring inside another is a hole.
    pub holes: Option<Vec<DVec2>>,
    /// The sites that were added only to be its corners.
    pub added: Vec<SiteId>,
}

/// The scale that makes the bounds about square.
pub(crate) fn balancing_scale(bounds: Bounds) -> f64 {
    (bounds.size().x / bounds.size().y).log2().round().clamp(-100.0, 100.0).exp2()
}

impl Domain {
    pub fn is_convex_hull(&self) -> bool {
        self.max_edge.is_none() && self.min_angle.is_none() && self.boundary.is_none() && self.triangles.is_none()
    }

    pub fn validate(&self, site_count: usize) -> Result<()> {
        ensure!(
            self.max_edge.is_none_or(|length| length > 0.0 && length.is_finite()),
            BadOption,
            "the longest edge must be a positive length"
        );
        ensure!(
            self.min_angle.is_none_or(|angle| (0.0..=60.0).contains(&angle)),
            BadOption,
            "the least angle must be from 0 to 60 degrees"
        );
        ensure!(
            self.y_scale.is_none_or(|scale| (1e-31..=1e31).contains(&scale)),
            BadOption,
            "the scale of y is out of range"
        );
        if !(self.boundary.is_none() || self.triangles.is_none()) {
            return Err(Error::new(ErrorKind::BadDomain, "a supplied triangulation has its own boundary")
                .with_remedy(Remedy::Retriangulate));
        }
        let of_boundary =
            self.boundary.iter().flat_map(|boundary| boundary.segments.as_flattened().iter().chain(&boundary.added));
        let mut named = self.triangles.iter().flat_map(|triangles| triangles.as_flattened()).chain(of_boundary);
        ensure!(named.all(|&site| site.index() < site_count), BadDomain, "the domain names a site that does not exist");
        Ok(())
    }

    /// Follows the sites to their new indices. A boundary closes over a lost corner, and triangles go with theirs.
    pub fn renumber(&mut self, new_index: impl Fn(SiteId) -> Option<SiteId>) {
        if let Some(triangles) = &mut self.triangles {
            *triangles = CopyOnWrite::from(
                triangles
                    .iter()
                    .filter_map(|&[a, b, c]| Some([new_index(a)?, new_index(b)?, new_index(c)?]))
                    .collect::<Vec<_>>(),
            );
        }
        if let Some(boundary) = self.boundary.as_mut().map(CopyOnWrite::make_mut) {
            while let Some(lost) =
                boundary.segments.as_flattened().iter().copied().find(|&site| new_index(site).is_none())
            {
                let others: Vec<SiteId> = boundary
                    .segments
                    .extract_if(.., |ends| ends.contains(&lost))
                    .map(|[a, b]| if a == lost { b } else { a })
                    .collect();
                boundary.segments.extend(<[SiteId; 2]>::try_from(others).ok().filter(|[a, b]| a != b));
            }
            boundary.segments = boundary
                .segments
                .iter()
                .filter_map(|&[a, b]| Some([new_index(a)?, new_index(b)?]))
                .filter(|[a, b]| a != b)
                .collect();
            boundary.added = boundary.added.iter().filter_map(|&site| new_index(site)).collect();
        }
    }

    /// `points` are the sites in the mesh's order and coordinates, and `vertex` says where each site went.
    pub fn mesh(
        &self,
        frame: Frame,
        points: PerVertex<DVec2>,
        sites: &[Site],
        vertex: &PerSite<VertexId>,
    ) -> Result<Mesh> {
        match (&self.triangles, &self.boundary) {
            (Some(triangles), _) => supplied(frame, points, triangles, sites, vertex),
            (_, Some(boundary)) => boundary.mesh(frame, points, sites, vertex),
            _ => delaunay(frame, points),
        }
    }

    /// Never takes a site's last triangle, so every site keeps its value.
    pub fn trim(&self, mesh: Mesh) -> Mesh {
        if self.max_edge.is_none() && self.min_angle.is_none() {
            return mesh;
        }
        let least_sine = self.min_angle.unwrap_or(0.0).to_radians().sin();
        let mut left: PerVertex<usize> = mesh.vertex_ids().map(|vertex| mesh.star(vertex).len()).collect();
        peel(mesh, |mesh, triangle, edge| {
            let shape = mesh.measured(triangle);
            let [own, after, before] = [edge, next(edge), previous(edge)].map(|edge| shape.edge(edge).length());
            // A thin triangle that stands on its short side bridges nothing.
            let is_thin = own > after.min(before) && shape.double_area() < least_sine * own * after.max(before);
            let is_long = self.max_edge.is_some_and(|most| mesh.triangle(triangle).edge(edge).length() > most);
            let goes = (is_thin || is_long) && mesh.corners(triangle).iter().all(|&vertex| left[vertex] > 1);
            mesh.corners(triangle).iter().for_each(|&vertex| left[vertex] -= usize::from(goes));
            goes
        })
    }
}

fn supplied(
    frame: Frame,
    points: PerVertex<DVec2>,
    triangles: &[[SiteId; 3]],
    sites: &[Site],
    vertex: &PerSite<VertexId>,
) -> Result<Mesh> {
    let fault = |index: usize, cause: &str| {
        let named = sites::names(sites, &triangles[index]);
        Error::new(ErrorKind::BadDomain, format!("the triangle on {named} {cause}"))
            .with_remedy(Remedy::ChooseAxes)
            .with_remedy(Remedy::Retriangulate)
            .with_sites(triangles[index])
    };
    let anticlockwise = |(index, corners): (usize, &[SiteId; 3])| {
        let [a, b, c] = corners.map(|site| vertex[site]);
        match orientation(points[a], points[b], points[c]) {
            0.0 => Err(fault(index, "has no area in plan")),
            area => Ok(if area > 0.0 { [a, b, c] } else { [a, c, b] }),
        }
    };
    let corners = triangles.iter().enumerate().map(anticlockwise).collect::<Result<_>>()?;
    ensure!(!triangles.is_empty(), BadDomain, "the triangulation has no triangles left");
    let mesh = Mesh::new(frame, points, corners);
    let is_doubled = |&triangle: &TriangleId| {
        (0..3).any(|edge| {
            let (from, to) = (mesh.corners(triangle)[next(edge)], mesh.corners(triangle)[previous(edge)]);
            mesh.stars.left_of(&mesh.triangles, from, to) != triangle
        })
    };
    match mesh.triangle_ids().find(is_doubled).or_else(|| mesh.overlap().map(|pair| pair[1])) {
        Some(index) => Err(fault(index.index(), "overlaps another in plan, so the mesh is no height field")),
        None => Ok(mesh),
    }
}

impl Boundary {
    fn mesh(&self, frame: Frame, points: PerVertex<DVec2>, sites: &[Site], vertex: &PerSite<VertexId>) -> Result<Mesh> {
        let segments: Vec<[VertexId; 2]> = self.segments.iter().map(|ends| ends.map(|site| vertex[site])).collect();
        let lines: Vec<[DVec2; 2]> = segments.iter().map(|ends| ends.map(|end| points[end])).collect();
        if let Some(pair) = crossing(&lines) {
            let ends = pair.map(|segment| self.segments[segment]);
            let [first, second] = ends.map(|ends| ends.map(|site| sites::name(sites, site)).join(" to "));
            return Err(Error::new(
                ErrorKind::BadDomain,
                format!("the boundary crosses itself: the side from {first} crosses that from {second}"),
            )
            .with_sites(ends.concat()));
        }
        let (mut is_crossed, vertices) = (false, indexed(points.iter().map(|&point| frame.measured(point))));
        let constraints = through_near_points(
            &segments.iter().map(|ends| ends.map(VertexId::index)).collect::<Vec<_>>(),
            &points,
            frame.tolerance / 4.0,
        );
        let triangulation =
            ConstrainedDelaunayTriangulation::<Indexed>::try_bulk_load_cdt(vertices, constraints, |_| {
                is_crossed = true
            })
            .map_err(|cause| Error::new(ErrorKind::Numerical, format!("the sites cannot be triangulated: {cause}")))?;
        ensure!(!is_crossed, BadDomain, "the boundary crosses itself");
        let walls = triangulation
            .undirected_edges()
            .filter(|edge| edge.is_constraint_edge())
            .map(|edge| edge.vertices().map(|end| end.data().index));
        let walls: HashSet<[VertexId; 2]> = walls.flat_map(|[a, b]| [[a, b], [b, a]]).collect();
        let triangles = triangulation.inner_faces().map(corners).collect();
        let whole = Mesh::new(frame, points, sorted(triangles));
        let kept = self.inside(&whole, &walls, &lines);
        ensure!(!kept.is_empty(), BadDomain, "the boundary encloses no area");
        let mut flipper = Flipper::from(without_flat_border(Mesh::new(frame, whole.points, kept)));
        flipper.settle_all(|flipper, quad| flipper.breaks_delaunay(quad) && !walls.contains(&[quad[1], quad[2]]));
        Ok(flipper.finish())
    }

    /// Floods each region between the walls, and keeps or drops it whole.
    fn inside(&self, mesh: &Mesh, walls: &HashSet<[VertexId; 2]>, lines: &[[DVec2; 2]]) -> PerTriangle<[VertexId; 3]> {
        let in_holes: HashSet<TriangleId> =
            self.holes.iter().flatten().filter_map(|&hole| Some(mesh.locate(mesh.frame.to_mesh(hole))?.0)).collect();
        let (mut seen, mut enclosed, mut open) =
            (PerTriangle::filled(false, mesh.triangles.len()), Vec::new(), Vec::new());
        for first in mesh.triangle_ids() {
            if std::mem::replace(&mut seen[first], true) {
                continue;
            }
            let (mut region, mut done, mut leaks) = (vec![first], 0, false);
            while let Some(&triangle) = region.get(done) {
                done += 1;
                let corners = mesh.triangles[triangle];
                for other in (0..3)
                    .filter(|&edge| !walls.contains(&[corners[next(edge)], corners[previous(edge)]]))
                    .map(|edge| mesh.across[triangle][edge])
                {
                    leaks |= other == NONE;
                    region.extend((other != NONE && !std::mem::replace(&mut seen[other], true)).then_some(other));
                }
            }
            let thickest = region
                .iter()
                .map(|&triangle| mesh.triangle(triangle))
                .max_by(|a, b| a.thickness().total_cmp(&b.thickness()));
            match &self.holes {
                None => enclosed.extend(
                    thickest.is_some_and(|triangle| is_in_rings(triangle.point(CENTROID), lines)).then_some(region),
                ),
                Some(_) if region.iter().any(|triangle| in_holes.contains(triangle)) => {}
                Some(_) => if leaks { &mut open } else { &mut enclosed }.push(region),
            }
        }
        // Segments that enclose nothing only steer the triangulation.
        let mut kept = if enclosed.is_empty() { open } else { enclosed }.concat();
        kept.sort_unstable();
        kept.into_iter().map(|triangle| mesh.triangles[triangle]).collect()
    }
}

fn is_in_rings(point: DVec2, lines: &[[DVec2; 2]]) -> bool {
    let passes_right =
        |&&[a, b]: &&[DVec2; 2]| (a.y > point.y) != (b.y > point.y) && (orientation(a, b, point) > 0.0) == (b.y > a.y);
    lines.iter().filter(passes_right).count() % 2 == 1
}

/// Two segments that cross, if there are any. Touching is no crossing.
pub(crate) fn crossing(lines: &[[DVec2; 2]]) -> Option<[usize; 2]> {
    let mut order: Vec<(Bounds, usize)> = lines.iter().map(|&ends| Bounds::of(ends)).zip(0..).collect();
    order.sort_by(|a, b| a.0.min.x.total_cmp(&b.0.min.x));
    let separates = |[a, b]: [DVec2; 2], [c, d]: [DVec2; 2]| {
        let (first, second) = (orientation(a, b, c), orientation(a, b, d));
        first.min(second) < 0.0 && first.max(second) > 0.0
    };
    order.iter().enumerate().find_map(|(at, &(bounds, own))| {
        let mut overlapping =
            order[at + 1..].iter().take_while(|other| other.0.min.x <= bounds.max.x).map(|other| other.1);
        overlapping
            .find(|&other| separates(lines[own], lines[other]) && separates(lines[other], lines[own]))
            .map(|other| [own.min(other), own.max(other)])
    })
}

/// Leads each segment through the points that lie on it but for rounding, so that none of them falls outside.
fn through_near_points(segments: &[[usize; 2]], points: &[DVec2], reach: f64) -> Vec<[usize; 2]> {
    let mut by_x: Vec<usize> = (0..points.len()).collect();
    by_x.sort_unstable_by(|&a, &b| points[a].x.total_cmp(&points[b].x));
    let stretches = segments.iter().flat_map(|&[from, to]| {
        let (a, b) = (points[from], points[to]);
        let within = by_x[by_x.partition_point(|&own| points[own].x < a.x.min(b.x) - reach)..]
            .iter()
            .take_while(|&&own| points[own].x <= a.x.max(b.x) + reach);
        let placed = within.map(|&own| (nearest_on_segment(a, b, points[own]), own));
        let mut stops: Vec<(f64, usize)> = placed
            .filter(|&(t, own)| t > 0.0 && t < 1.0 && own != to && (a + (b - a) * t).distance(points[own]) <= reach)
            .collect();
        stops.extend([(0.0, from), (1.0, to)]);
        stops.sort_by(|p, q| p.0.total_cmp(&q.0));
        stops.windows(2).map(|pair| [pair[0].1.min(pair[1].1), pair[0].1.max(pair[1].1)]).collect::<Vec<_>>()
    });
    let mut stretches: Vec<[usize; 2]> = stretches.filter(|[a, b]| a != b).collect();
    stretches.sort_unstable();
    stretches.dedup();
    stretches
}
