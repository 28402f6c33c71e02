//! The tracks that a fair spline's mesh must follow: its border and its creases.

use std::collections::BTreeMap;

use glam::DVec2;

use crate::core::base::error::{Result, ensure};
use crate::core::base::geometry::{Bounds, lexicographic, nearest_on_segment, next, previous};
use crate::core::data::dataset::Dataset;
use crate::core::data::track::{Knot, Track};
use crate::core::mesh::domain::Role;
use crate::core::mesh::triangulate::delaunay;
use crate::core::mesh::{Frame, Mesh, PerVertex, VertexId};

pub(super) struct Tracing {
    /// The rings, mirror images included, and then the creases.
    pub tracks: Vec<Track>,
    pub ring_count: usize,
    /// Whether the surface has the heights of the rings along them, and not only at their sites.
    pub holds_rings: bool,
}

impl Tracing {
    /// Corners of the sites' own border are left out if they lie within `tolerance` of a straight side.
    pub fn of(dataset: &Dataset, tolerance: Option<f64>) -> Result<Self> {
        let sketch = &dataset.sketch;
        let drawn = |role: Role| {
            let curves = sketch.curves.iter().filter(move |curve| curve.role == role);
            curves.map(|curve| Track::of(curve, &dataset.sites, sketch.mirror))
        };
        let is_outlined = sketch.has(Role::Outline);
        ensure!(
            dataset.is_on_convex_hull || !(is_outlined || sketch.mirror.is_on()),
            BadDomain,
            "a drawn outline or a mirror takes the place of a boundary, trimming and supplied triangles; remove those"
        );
        let mut tracks: Vec<Track> = if is_outlined {
            drawn(Role::Outline).flat_map(|track| track.with_images(sketch.mirror)).collect()
        } else if sketch.mirror.is_on() {
            vec![mirrored_hull(dataset)?]
        } else {
            own_rings(dataset, if sketch.holds_boundary { None } else { tolerance })
        };
        ensure!(tracks.iter().all(|ring| ring.knots.len() > 2), BadDomain, "an outline needs three distinct points");
        let ring_count = tracks.len();
        tracks.extend(drawn(Role::Crease).filter(|crease| crease.knots.len() > 1));
        Ok(Self { tracks, ring_count, holds_rings: is_outlined || sketch.holds_boundary })
    }

    /// In the user's coordinates. A smooth outline may bulge a little beyond it.
    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.tracks[..self.ring_count].iter().flat_map(|ring| ring.knots.iter().map(|knot| knot.position)))
    }
}

fn own_rings(dataset: &Dataset, tolerance: Option<f64>) -> Vec<Track> {
    let mut tracks = Vec::new();
    for mut ring in rings(&dataset.mesh) {
        if let Some(tolerance) = tolerance {
            ring = simplified(&dataset.mesh, &ring, tolerance);
        }
        ring.pop();
        tracks.push(Track::ring(ring.into_iter().map(|vertex| dataset.site(vertex)), &dataset.sites));
    }
    tracks
}

/// The convex hull of the sites and their images.
fn mirrored_hull(dataset: &Dataset) -> Result<Track> {
    let mirror = dataset.sketch.mirror;
    let mut knots: Vec<Knot> = Vec::new();
    for site in dataset.used_sites() {
        let image = |flip: DVec2| mirror.image(dataset.sites[site].position(), flip);
        knots.extend(mirror.flips().into_iter().map(|flip| Knot {
            site,
            position: image(flip) + 0.0,
            is_corner: true,
        }));
    }
    knots.sort_by(|a, b| lexicographic(a.position, b.position));
    knots.dedup_by_key(|knot| knot.position);
    let frame = Frame::around(Bounds::of(knots.iter().map(|knot| knot.position)));
    let points: PerVertex<DVec2> = knots.iter().map(|knot| frame.to_mesh(knot.position)).collect();
    let ring = rings(&delaunay(frame, points)?).concat();
    let knots = ring.iter().skip(1).map(|vertex| knots[vertex.index()]).collect();
    Ok(Track { knots, closed: true, has_heights: true })
}

/// The rings of a mesh's border, each with the domain on its left and its first vertex again at its end.
pub(super) fn rings(mesh: &Mesh) -> Vec<Vec<VertexId>> {
    // Two rings can touch at a vertex, which then has two followers.
    let mut followers: BTreeMap<VertexId, Vec<VertexId>> = BTreeMap::new();
    for (triangle, edge) in mesh.border_edges() {
        let corners = mesh.corners(triangle);
        followers.entry(corners[next(edge)]).or_default().push(corners[previous(edge)]);
    }
    let starts: Vec<VertexId> = followers.keys().copied().collect();
    let mut rings = Vec::new();
    for start in starts {
        let mut ring = vec![start];
        while let Some(follower) = followers.get_mut(&ring[ring.len() - 1]).and_then(Vec::pop) {
            ring.push(follower);
        }
        if ring.len() > 1 {
            rings.push(ring);
        }
    }
    rings
}

/// The same ring without the corners that lie within `tolerance` of a straight side (Douglas and Peucker).
pub(super) fn simplified(mesh: &Mesh, ring: &[VertexId], tolerance: f64) -> Vec<VertexId> {
    // The vertex furthest from any other is a true corner, and so a safe place to start.
    let distance = |place: &usize| mesh.points[ring[*place]].distance_squared(mesh.points[ring[0]]);
    let corner = (0..ring.len() - 1).max_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
    let ring: Vec<VertexId> = [&ring[corner..], &ring[1..=corner]].concat();
    let points: Vec<DVec2> = ring.iter().map(|&vertex| mesh.points[vertex]).collect();

    let mut kept = vec![ring[0]];
    let mut waiting = vec![[0, ring.len() - 1]];
    while let Some([from, to]) = waiting.pop() {
        match furthest_between(&points, from, to) {
            Some((middle, distance)) if distance > tolerance => waiting.extend([[middle, to], [from, middle]]),
            _ => kept.push(ring[to]),
        }
    }
    // A ring that is itself thinner than the tolerance would be left with no area.
    if kept.len() > 3 { kept } else { ring }
}

/// The point between two others that is furthest from the side that joins them, and its distance.
fn furthest_between(points: &[DVec2], from: usize, to: usize) -> Option<(usize, f64)> {
    let (start, end) = (points[from], points[to]);
    let distance = |point: DVec2| {
        let share = if start == end { 0.0 } else { nearest_on_segment(start, end, point) };
        start.lerp(end, share).distance(point)
    };
    (from + 1..to).map(|place| (place, distance(points[place]))).max_by(|a, b| a.1.total_cmp(&b.1))
}
