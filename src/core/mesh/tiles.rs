//! A Delaunay triangulation in tiles, which uses every core and stays in the cache.
//!
//! A triangle whose circumcircle stays in its tile is final. What is left, along the borders of the tiles, is
//! triangulated afterwards, with the outlines of the final triangles as constraints. So if rounding misjudges a circle,
//! the result is still a triangulation, and a flip makes it Delaunay.

use std::collections::{HashMap, HashSet};

use glam::DVec2;
use spade::handles::FixedDirectedEdgeHandle;
use spade::{ConstrainedDelaunayTriangulation, InsertionError, Triangulation};

use super::triangulate::{Indexed, corners};
use super::{VertexId, load};
use crate::core::base::geometry::Bounds;

/// Fewer points are not worth dividing.
const FEWEST: usize = 4_000;
/// Smaller tiles are faster, but leave a longer seam to one core.
const TILE: usize = 30_000;

type Triangles = Vec<[VertexId; 3]>;

pub(super) fn triangles(points: Vec<Indexed>) -> Result<Triangles, InsertionError> {
    match points.len() {
        0..FEWEST => Ok(load::either_way(points)?.inner_faces().map(corners).collect()),
        count => in_tiles(points, (count / TILE).max(1).ilog2() + 1),
    }
}

fn in_tiles(points: Vec<Indexed>, halvings: u32) -> Result<Triangles, InsertionError> {
    let plane = Bounds { min: DVec2::NEG_INFINITY, max: DVec2::INFINITY };
    let tiles = divided(points, plane, halvings)?;
    let seam = seam(&tiles)?;
    Ok(tiles.iter().map(|tile| &tile.triangles[..]).chain([&seam[..]]).collect::<Vec<_>>().concat())
}

struct Tile {
    /// The final triangles.
    triangles: Triangles,
    /// The points that these do not surround.
    loose: Vec<Indexed>,
    /// Edges with a final triangle on their left alone.
    outline: Vec<[VertexId; 2]>,
}

fn divided(points: Vec<Indexed>, cell: Bounds, halvings: u32) -> Result<Vec<Tile>, InsertionError> {
    if halvings == 0 || points.is_empty() {
        return Ok(vec![Tile::new(points, cell)?]);
    }
    let mut sample: Vec<DVec2> = points.iter().step_by(points.len().div_ceil(500)).map(Indexed::point).collect();
    let (axis, middle) = (Bounds::of(sample.iter().copied()).size().max_position(), sample.len() / 2);
    let cut = sample.select_nth_unstable_by(middle, |a, b| a[axis].total_cmp(&b[axis])).1[axis];
    let (below, above) = points.into_iter().partition(|point| point.point()[axis] < cut);
    let (mut lower, mut upper) = (cell, cell);
    (lower.max[axis], upper.min[axis]) = (cut, cut);
    let (below, above) = rayon::join(|| divided(below, lower, halvings - 1), || divided(above, upper, halvings - 1));
    Ok(below?.into_iter().chain(above?).collect())
}

impl Tile {
    fn new(points: Vec<Indexed>, cell: Bounds) -> Result<Self, InsertionError> {
        let tile = load::either_way(points.clone())?;
        if tile.num_inner_faces() == 0 {
            return Ok(Self { triangles: Vec::new(), loose: points, outline: Vec::new() });
        }
        let (mut triangles, mut is_final) =
            (Vec::with_capacity(tile.num_all_faces()), vec![false; tile.num_all_faces()]);
        let mut open: Vec<FixedDirectedEdgeHandle> = tile.convex_hull().map(|edge| edge.fix()).collect();
        for face in tile.inner_faces() {
            let (centre, radius_squared) = face.circumcircle();
            let centre = DVec2::new(centre.x, centre.y);
            let room = (centre - cell.min).min(cell.max - centre).min_element();
            if room > radius_squared.sqrt() {
                is_final[face.index()] = true;
                triangles.push(corners(face));
            } else {
                open.extend(face.adjacent_edges().map(|edge| edge.fix()));
            }
        }
        let mut is_loose = vec![false; tile.num_vertices()];
        let mut outline = Vec::new();
        for edge in open.into_iter().map(|edge| tile.directed_edge(edge)) {
            is_loose[edge.from().index()] = true;
            if is_final[edge.rev().face().index()] {
                outline.push([edge.to().data().index, edge.from().data().index]);
            }
        }
        let loose = tile.vertices().filter(|vertex| is_loose[vertex.index()]).map(|vertex| *vertex.data()).collect();
        Ok(Self { triangles, loose, outline })
    }
}

/// The triangles between the tiles' final ones.
fn seam(tiles: &[Tile]) -> Result<Triangles, InsertionError> {
    let mut loose: Vec<Indexed> = tiles.iter().flat_map(|tile| &tile.loose).copied().collect();
    loose.sort_unstable_by_key(|point| point.index);
    let mut whole: ConstrainedDelaunayTriangulation<Indexed> = load::coarse_to_fine(&loose)?;
    let vertices: HashMap<VertexId, _> = whole.vertices().map(|vertex| (vertex.data().index, vertex.fix())).collect();
    let mut outline: HashSet<[VertexId; 2]> = HashSet::new();
    for &[from, to] in tiles.iter().flat_map(|tile| &tile.outline) {
        whole.add_constraint(vertices[&from], vertices[&to]);
        outline.insert([from, to]);
    }

    let mut is_covered = vec![false; whole.num_all_faces()];
    let mut entries: Vec<_> =
        whole.directed_edges().filter(|edge| outline.contains(&edge.vertices().map(|end| end.data().index))).collect();
    while let Some(entry) = entries.pop() {
        if !std::mem::replace(&mut is_covered[entry.face().index()], true) {
            let exits = [entry.next(), entry.prev()].into_iter().filter(|edge| !edge.is_constraint_edge());
            entries.extend(exits.map(|edge| edge.rev()));
        }
    }
    Ok(whole.inner_faces().filter(|face| !is_covered[face.index()]).map(corners).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::mesh::Frame;
    use crate::core::mesh::flip::Flipper;
    use crate::core::mesh::triangulate::{indexed, sorted};

    fn settled(points: &[DVec2], triangles: Triangles) -> Triangles {
        let frame = Frame::around(Bounds::of(points.iter().copied()));
        let mut flipper = Flipper::from(crate::core::mesh::Mesh::new(frame, points.to_vec().into(), triangles.into()));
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
