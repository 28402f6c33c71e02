//! A Delaunay triangulation in tiles, which uses every core and stays in the cache.
//!
//! A triangle whose circumcircle stays in its tile is final. What is left, the seam along the borders of the tiles, is
//! triangulated afterwards, with the outlines of the final triangles as constraints. So if rounding misjudges a circle,
//! the result is still a triangulation, and a flip makes it Delaunay. A tile whose points lie on one line leaves them
//! all to the seam. Tiles are triangulated by [`insertion`], or by spade where that gives up.
//!
//! The order in which points go into spade. Its sweep is the fastest way for points that fill an area, but takes
//! quadratic time on points that crowd along curves, such as survey tracks and digitised contours.
//!
//! Points come in [spatial order](super::spatial_order), so a run of them lies close together.

use std::collections::{HashMap, HashSet};

use glam::DVec2;
use spade::handles::{FaceHandle, FixedDirectedEdgeHandle, FixedVertexHandle, InnerTag};
use spade::{ConstrainedDelaunayTriangulation, DelaunayTriangulation, InsertionError, Triangulation};

use super::delaunay::{Indexed, corners};
use super::insertion::{self, Face};
use crate::core::base::geometry::{Bounds, next, orientation, previous};
use crate::core::mesh::VertexId;

/// Fewer points are not worth dividing.
const FEWEST_TO_DIVIDE: usize = 4_000;
/// About the most points in a tile. Smaller tiles are faster, but leave a longer seam to one core.
const TILE_SIZE: usize = 30_000;
/// The median of this many points is within a few per cent of the median of them all.
const MEDIAN_SAMPLE: usize = 500;

type Triangles = Vec<[VertexId; 3]>;
type Constrained = ConstrainedDelaunayTriangulation<Indexed>;

pub(super) fn triangles(points: Vec<Indexed>) -> Result<Triangles, InsertionError> {
    if points.len() < FEWEST_TO_DIVIDE {
        let whole = by_faster_method(points)?;
        return Ok(whole.inner_faces().map(corners).collect());
    }
    let full_tiles = (points.len() / TILE_SIZE).max(1);
    in_tiles(points, full_tiles.ilog2() + 1)
}

fn in_tiles(points: Vec<Indexed>, halvings: u32) -> Result<Triangles, InsertionError> {
    let plane = Bounds { min: DVec2::NEG_INFINITY, max: DVec2::INFINITY };
    let tiles = divided(points, plane, halvings)?;
    let seam = seam(&tiles)?;
    let mut parts: Vec<&[[VertexId; 3]]> = tiles.iter().map(|tile| tile.triangles.as_slice()).collect();
    parts.push(&seam);
    Ok(parts.concat())
}

/// Halves `cell` so many times, and triangulates the points in each part.
fn divided(points: Vec<Indexed>, cell: Bounds, halvings: u32) -> Result<Vec<Tile>, InsertionError> {
    if halvings == 0 || points.is_empty() {
        return Ok(vec![Tile::new(points, cell)?]);
    }
    let (axis, cut) = median_cut(&points);
    let mut below = points;
    let mut above = Vec::with_capacity(below.len());
    above.extend(below.extract_if(.., |point| point.point()[axis] >= cut));
    below.shrink_to_fit();
    let mut lower_cell = cell;
    lower_cell.max[axis] = cut;
    let mut upper_cell = cell;
    upper_cell.min[axis] = cut;

    let (lower_tiles, upper_tiles) =
        rayon::join(|| divided(below, lower_cell, halvings - 1), || divided(above, upper_cell, halvings - 1));
    let mut tiles = lower_tiles?;
    tiles.extend(upper_tiles?);
    Ok(tiles)
}

/// The axis along which the points spread most, and about their median along it.
fn median_cut(points: &[Indexed]) -> (usize, f64) {
    let stride = points.len().div_ceil(MEDIAN_SAMPLE);
    let mut sample: Vec<DVec2> = points.iter().step_by(stride).map(Indexed::point).collect();
    let axis = Bounds::of(sample.iter().copied()).size().max_position();
    let middle = sample.len() / 2;
    let (_, median, _) = sample.select_nth_unstable_by(middle, |a, b| a[axis].total_cmp(&b[axis]));
    (axis, median[axis])
}

struct Tile {
    /// The final triangles.
    triangles: Triangles,
    /// The points that these do not surround.
    loose: Vec<Indexed>,
    /// Edges with a final triangle on their left alone.
    outline: Vec<[VertexId; 2]>,
}

impl Tile {
    fn new(points: Vec<Indexed>, cell: Bounds) -> Result<Self, InsertionError> {
        match insertion::faces(&points) {
            Some(faces) => Ok(Self::of_faces(&points, &faces, cell)),
            None => Self::by_spade(points, cell),
        }
    }

    fn of_faces(points: &[Indexed], faces: &[Face], cell: Bounds) -> Self {
        let mut triangles = Triangles::with_capacity(faces.len());
        let mut is_final = vec![false; faces.len()];
        for (index, face) in faces.iter().enumerate() {
            if let [Some(a), Some(b), Some(c)] = face.corners.map(|corner| points.get(corner as usize))
                && circle_stays_in(circumcircle([a.point(), b.point(), c.point()]), cell)
            {
                is_final[index] = true;
                triangles.push([a.index, b.index, c.index]);
            }
        }

        let mut loose_places: Vec<usize> = Vec::new();
        let mut outline = Vec::new();
        for (face, _) in faces.iter().zip(&is_final).filter(|&(_, &is_final)| !is_final) {
            let places = face.corners.map(|corner| corner as usize);
            loose_places.extend(places.into_iter().filter(|&place| place < points.len()));
            for edge in (0..3).filter(|&edge| is_final[face.across[edge].face()]) {
                outline.push([points[places[previous(edge)]].index, points[places[next(edge)]].index]);
            }
        }
        loose_places.sort_unstable();
        loose_places.dedup();
        Self { triangles, loose: loose_places.into_iter().map(|place| points[place]).collect(), outline }
    }

    fn by_spade(points: Vec<Indexed>, cell: Bounds) -> Result<Self, InsertionError> {
        let tile = by_faster_method(points.clone())?;
        if tile.num_inner_faces() == 0 {
            return Ok(Self { triangles: Vec::new(), loose: points, outline: Vec::new() });
        }

        let mut triangles = Triangles::with_capacity(tile.num_all_faces());
        let mut is_final = vec![false; tile.num_all_faces()];
        // The edges with no final triangle on their left.
        let mut open_edges: Vec<FixedDirectedEdgeHandle> = tile.convex_hull().map(|edge| edge.fix()).collect();
        for face in tile.inner_faces() {
            if circumcircle_stays_in(face, cell) {
                is_final[face.index()] = true;
                triangles.push(corners(face));
            } else {
                open_edges.extend(face.adjacent_edges().map(|edge| edge.fix()));
            }
        }

        let mut is_loose = vec![false; tile.num_vertices()];
        let mut outline = Vec::new();
        for handle in open_edges {
            let edge = tile.directed_edge(handle);
            is_loose[edge.from().index()] = true;
            if is_final[edge.rev().face().index()] {
                outline.push([edge.to().data().index, edge.from().data().index]);
            }
        }
        let loose = tile.vertices().filter(|vertex| is_loose[vertex.index()]).map(|vertex| *vertex.data()).collect();
        Ok(Self { triangles, loose, outline })
    }
}

#[inline]
fn circumcircle_stays_in(face: FaceHandle<'_, InnerTag, Indexed, (), (), ()>, cell: Bounds) -> bool {
    let (centre, radius_squared) = face.circumcircle();
    circle_stays_in((DVec2::new(centre.x, centre.y), radius_squared), cell)
}

/// The centre and the squared radius.
#[inline]
fn circumcircle([a, b, c]: [DVec2; 3]) -> (DVec2, f64) {
    let (b, c) = (b - a, c - a);
    let to_centre = (b * c.length_squared() - c * b.length_squared()).perp() * (0.5 / b.perp_dot(c));
    (a + to_centre, to_centre.length_squared())
}

#[inline]
fn circle_stays_in((centre, radius_squared): (DVec2, f64), cell: Bounds) -> bool {
    let room = (centre - cell.min).min(cell.max - centre).min_element();
    room > radius_squared.sqrt()
}

/// The triangles between the tiles' final ones.
fn seam(tiles: &[Tile]) -> Result<Triangles, InsertionError> {
    let mut loose: Vec<Indexed> = tiles.iter().flat_map(|tile| &tile.loose).copied().collect();
    loose.sort_unstable_by_key(|point| point.index);
    let mut whole: Constrained = coarse_to_fine(&loose)?;

    let handles: HashMap<VertexId, FixedVertexHandle> =
        whole.vertices().map(|vertex| (vertex.data().index, vertex.fix())).collect();
    let mut outline: HashSet<[VertexId; 2]> = HashSet::new();
    for &[from, to] in tiles.iter().flat_map(|tile| &tile.outline) {
        whole.add_constraint(handles[&from], handles[&to]);
        outline.insert([from, to]);
    }

    let is_covered = faces_within(&whole, &outline);
    Ok(whole.inner_faces().filter(|face| !is_covered[face.index()]).map(corners).collect())
}

/// For each face, whether the outline encloses it. Floods from the left of each edge of the outline.
fn faces_within(whole: &Constrained, outline: &HashSet<[VertexId; 2]>) -> Vec<bool> {
    let mut is_within = vec![false; whole.num_all_faces()];
    let mut entrances: Vec<_> =
        whole.directed_edges().filter(|edge| outline.contains(&edge.vertices().map(|end| end.data().index))).collect();
    while let Some(entrance) = entrances.pop() {
        let face = entrance.face().index();
        if is_within[face] {
            continue;
        }
        is_within[face] = true;
        for exit in [entrance.next(), entrance.prev()] {
            if !exit.is_constraint_edge() {
                entrances.push(exit.rev());
            }
        }
    }
    is_within
}

/// Points are tested for lying along a curve in runs of this many. Fewer on one curve do not slow the sweep.
const RUN: usize = 256;
/// A run lies along a curve if its width is at most this share of its length. One that fills an area is far wider.
const CURVE_WIDTH: f64 = 0.01;

/// Triangulates by the sweep, unless some points crowd along a curve.
pub(super) fn by_faster_method(points: Vec<Indexed>) -> Result<DelaunayTriangulation<Indexed>, InsertionError> {
    if points.chunks_exact(RUN).any(lies_along_curve) {
        coarse_to_fine(&points)
    } else {
        Triangulation::bulk_load(points)
    }
}

fn lies_along_curve(run: &[Indexed]) -> bool {
    let [a, b, c] = widest_triangle(run).map(|corner| corner.point());
    orientation(a, b, c).abs() <= CURVE_WIDTH * a.distance_squared(b)
}

/// Inserts the points in rounds, each twice as dense as the last, so that each disturbs few triangles. Points on one
/// line give an empty triangulation.
pub(super) fn coarse_to_fine<T: Triangulation<Vertex = Indexed>>(points: &[Indexed]) -> Result<T, InsertionError> {
    let mut triangulation = T::new();
    if points.is_empty() {
        return Ok(triangulation);
    }
    let [a, b, c] = widest_triangle(points);
    if orientation(a.point(), b.point(), c.point()) == 0.0 {
        return Ok(triangulation);
    }
    // Until there is a triangle, spade sorts all its vertices at each insertion.
    for corner in [a, b, c] {
        triangulation.insert(corner)?;
    }
    for round in (0..=points.len().ilog2()).rev() {
        // Counting from one, these are the odd multiples of the stride.
        let stride: usize = 1 << round;
        for &point in points.iter().skip(stride - 1).step_by(2 * stride) {
            triangulation.insert(point)?;
        }
    }
    Ok(triangulation)
}

/// Two points far apart, and the furthest from their line. There must be at least one point.
fn widest_triangle(points: &[Indexed]) -> [Indexed; 3] {
    let a = furthest(points, |point| point.distance_squared(points[0].point()));
    let b = furthest(points, |point| point.distance_squared(a.point()));
    let c = furthest(points, |point| orientation(a.point(), b.point(), point).abs());
    [a, b, c]
}

fn furthest(points: &[Indexed], distance: impl Fn(DVec2) -> f64) -> Indexed {
    let measured = points.iter().map(|&point| (distance(point.point()), point));
    measured.max_by(|(a, _), (b, _)| a.total_cmp(b)).map_or(points[0], |(_, point)| point)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::mesh::flip::Flipper;
    use crate::core::mesh::triangulate::{indexed, sorted};
    use crate::core::mesh::{Frame, Mesh};

    fn settled(points: &[DVec2], triangles: Triangles) -> Triangles {
        let frame = Frame::around(Bounds::of(points.iter().copied()));
        let mut flipper = Flipper::from(Mesh::new(frame, points.to_vec().into(), triangles.into()));
        flipper.settle_all(Flipper::breaks_delaunay);
        sorted(flipper.triangles.into_vec()).into_vec()
    }

    #[test]
    fn tiles_give_the_triangulation_of_the_whole() {
        let layouts: [fn(f64, DVec2) -> DVec2; 7] = [
            |_, random| random,
            |k, _| DVec2::new(k % 23.0, (k / 23.0).floor()),
            |k, random| DVec2::new(k % 2.0, random.y),
            |k, random| DVec2::new(random.x, k % 5.0),
            |k, random| DVec2::from_angle(k) * (1.0 + 1e-3 * random.x),
            |k, random| DVec2::from_angle(k % 7.0) + random * 0.1f64.powf(k % 7.0),
            |k, _| DVec2::new(k, 2.0 * k),
        ];
        let mut random = fastrand::Rng::with_seed(1);
        for (case, layout) in layouts.iter().enumerate() {
            for (count, halvings) in [(3, 2), (20, 4), (600, 1), (600, 3), (600, 6), (3000, 4)] {
                let points: Vec<DVec2> =
                    (0..count).map(|k| layout(f64::from(k), DVec2::new(random.f64(), random.f64()))).collect();
                let swept = spade::DelaunayTriangulation::<Indexed>::bulk_load(indexed(points.iter().copied()));
                let whole = swept.unwrap().inner_faces().map(corners).collect();
                let tiled = in_tiles(indexed(points.iter().copied()), halvings).unwrap();
                assert_eq!(settled(&points, tiled), settled(&points, whole), "{case} {count} {halvings}");
            }
        }
    }
}
