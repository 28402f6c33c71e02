//! Flat triangles within a tolerance of a surface, with no cracks.
//!
//! Whether an edge is halved is decided once, for both its sides. On a quadratic the error inside a triangle is at most
//! 4/3 of the worst at the midpoints of its edges, so there the tolerance is a bound. On other pieces it is sampled.

use std::collections::HashMap;

use glam::{DVec2, DVec3};

use super::Surface;
use crate::core::base::error::{Result, ensure};
use crate::core::base::geometry::{CENTROID, CORNERS, next, previous};
use crate::core::base::limits;
use crate::core::base::progress::Progress;
use crate::core::bezier::{Form, Net, Patch, Piece};
use crate::core::mesh::{TriangleId, VertexId};

const DEEPEST: usize = 28;

#[derive(Clone, Debug, Default)]
pub(crate) struct FlatMesh {
    /// In the user's coordinates.
    pub points: Vec<DVec3>,
    /// The surface's own, of unit length.
    pub normals: Vec<DVec3>,
    /// Anticlockwise from above.
    pub triangles: Vec<[u32; 3]>,
    /// For each facet, the surface's triangle that it lies in.
    pub parents: Vec<TriangleId>,
}

#[derive(Clone, Copy)]
struct Corner {
    vertex: u32,
    at: DVec3,
}

/// A vertex that pieces share.
#[derive(PartialEq, Eq, Hash)]
enum CommonVertex {
    Vertex(VertexId),
    /// The split point of the edge between two vertices.
    OnEdge([VertexId; 2]),
    Centre(TriangleId),
}

struct Builder<'a> {
    surface: &'a Surface,
    tolerance: f64,
    facets: FlatMesh,
    /// The midpoint, if any, of each edge that has been seen from one side only.
    decided: HashMap<[u32; 2], Option<u32>>,
}

impl Surface {
    /// No point of the facets lies further than `tolerance` above or below the surface.
    pub(crate) fn flat_mesh(&self, tolerance: f64, progress: &Progress) -> Result<FlatMesh> {
        ensure!(tolerance > 0.0 && tolerance.is_finite(), BadOption, "the tolerance must be a positive number");
        let (mesh, mut shared) = (self.mesh(), HashMap::new());
        check_count(self.facet_estimate(tolerance))?;
        let mut builder = Builder { surface: self, tolerance, facets: FlatMesh::default(), decided: HashMap::new() };
        for triangle in mesh.triangle_ids() {
            progress.stage("Meshing", triangle.index() as f32 / self.triangle_count() as f32)?;
            let (patch, vertices) = (self.patch(triangle), mesh.corners(triangle));
            for (index, (_, piece)) in patch.pieces().enumerate() {
                let (from, to) = (vertices[next(index / 2)], vertices[previous(index / 2)]);
                let on_edge = CommonVertex::OnEdge([from.min(to), from.max(to)]);
                let keys = match patch {
                    Patch::Whole(_) => vertices.map(CommonVertex::Vertex),
                    Patch::Split(_) if index % 2 == 0 => {
                        [CommonVertex::Vertex(from), on_edge, CommonVertex::Centre(triangle)]
                    }
                    Patch::Split(_) => [on_edge, CommonVertex::Vertex(to), CommonVertex::Centre(triangle)],
                };
                let mut keys = keys.into_iter();
                let corners = CORNERS.map(|at| Corner {
                    vertex: keys.next().map_or(0, |key| *shared.entry(key).or_insert_with(|| builder.add(&piece, at))),
                    at,
                });
                builder.refine(&piece, corners, [false; 3], 0)?;
            }
            shared.remove(&CommonVertex::Centre(triangle));
            builder.facets.parents.resize(builder.facets.triangles.len(), triangle);
        }
        Ok(builder.facets)
    }

    /// From a sample of the triangles: halving every edge makes four times the facets and a quarter of the error.
    fn facet_estimate(&self, tolerance: f64) -> f64 {
        let stride = self.triangle_count() / 20_000 + 1;
        let pieces = self
            .mesh()
            .triangle_ids()
            .step_by(stride)
            .flat_map(|triangle| self.patch(triangle).pieces().collect::<Vec<_>>());
        pieces.map(|(_, piece)| (gap(&piece, &CORNERS, &[1.0 / 3.0; 3]).abs() / tolerance).max(1.0)).sum::<f64>()
            * stride as f64
    }
}

fn check_count(count: f64) -> Result<()> {
    ensure!(
        count <= limits::FACETS as f64,
        TooLarge,
        "the mesh would have at least {count:.0} triangles, over the limit of {}; choose a larger tolerance",
        limits::FACETS
    );
    Ok(())
}

/// How far the piece lies above the flat simplex on `corners`, at the point with these shares of them.
fn gap(piece: &Piece, corners: &[DVec3], shares: &[f64]) -> f64 {
    let mixed =
        corners.iter().zip(shares).map(|(&at, &share)| at.extend(piece.form.value(at)) * share).sum::<glam::DVec4>();
    piece.form.value(mixed.truncate()) - mixed.w
}

fn is_quadratic(piece: &Piece) -> bool {
    matches!(piece.form, Form::Polynomial(Net { degree: ..=2, .. }))
}

impl Builder<'_> {
    fn add(&mut self, piece: &Piece, at: DVec3) -> u32 {
        let (sample, point) = (piece.tangent(at), self.surface.mesh().frame.to_user(piece.triangle.point(at)));
        let is_needle = piece.triangle.thickness() < self.surface.mesh().frame.tolerance;
        let gradient: DVec2 = is_needle.then(|| self.surface.sample(point)).flatten().unwrap_or(sample).gradient;
        self.facets.points.push(point.extend(self.surface.snapped(sample.z)));
        self.facets.normals.push((-gradient).extend(1.0).normalize_or(DVec3::Z));
        self.facets.points.len() as u32 - 1
    }

    fn midpoint(&mut self, piece: &Piece, from: Corner, to: Corner, depth: usize) -> Option<Corner> {
        let (key, at) = ([from.vertex.min(to.vertex), from.vertex.max(to.vertex)], from.at.midpoint(to.at));
        let vertex = self.decided.remove(&key).unwrap_or_else(|| {
            let (shares, allowed): (&[f64], f64) = if is_quadratic(piece) {
                (&[0.5], 0.75)
            } else {
                (&[0.02, 0.08, 0.22, 0.36, 0.5, 0.64, 0.78, 0.92, 0.98], 0.56 + 0.008 * depth as f64)
            };
            // If an edge passed and chords along it failed, the facet beside it would be cut into ever thinner slivers.
            // So gaps above and below add up, and deeper edges are allowed a little more, for what the samples miss.
            let gaps = shares.iter().map(|&t| gap(piece, &[from.at, to.at], &[t, 1.0 - t]));
            let (below, above) = gaps.fold((0.0, 0.0), |(below, above), gap| (gap.min(below), gap.max(above)));
            let is_far = depth < DEEPEST && above - below > allowed * self.tolerance;
            let vertex = is_far.then(|| self.add(piece, at));
            self.decided.insert(key, vertex);
            vertex
        });
        vertex.map(|vertex| Corner { vertex, at })
    }

    /// `settled` marks the edges that are known to stay whole.
    fn refine(&mut self, piece: &Piece, corners: [Corner; 3], settled: [bool; 3], depth: usize) -> Result<()> {
        let middles = [0, 1, 2].map(|edge| {
            if settled[edge] { None } else { self.midpoint(piece, corners[next(edge)], corners[previous(edge)], depth) }
        });
        let halved = middles.iter().flatten().count();
        // Turn the triangle so that edge 0 is the odd one out.
        let first = (0..3).find(|&edge| middles[edge].is_some() == (halved == 1)).unwrap_or(0);
        let order = [first, next(first), previous(first)];
        let ([a, b, c], [yes, no]) = (order.map(|corner| corners[corner]), [true, false]);
        let parts = match order.map(|edge| middles[edge]) {
            [Some(p), Some(q), Some(r)] => {
                vec![([a, r, q], [no; 3]), ([r, b, p], [no; 3]), ([q, p, c], [no; 3]), ([p, q, r], [no; 3])]
            }
            [None, Some(q), Some(r)] => vec![([a, r, q], [no; 3]), ([r, b, c], [yes, no, no]), ([r, c, q], [no; 3])],
            [Some(p), ..] => vec![([a, b, p], [no, no, yes]), ([a, p, c], [no, yes, no])],
            _ if depth < DEEPEST && self.bulges(piece, corners) => {
                let at = (a.at + b.at + c.at) / 3.0;
                let centre = Corner { vertex: self.add(piece, at), at };
                [[centre, a, b], [centre, b, c], [centre, c, a]].map(|part| (part, [yes, no, no])).into()
            }
            _ => {
                self.facets.triangles.push(corners.map(|corner| corner.vertex));
                return check_count(self.facets.triangles.len() as f64);
            }
        };
        parts.into_iter().try_for_each(|(corners, settled)| self.refine(piece, corners, settled, depth + 1))
    }

    fn bulges(&self, piece: &Piece, corners: [Corner; 3]) -> bool {
        let mut samples = [0.0, 0.5, -0.6]
            .into_iter()
            .flat_map(|towards| {
                CORNERS
                    .map(|corner| CENTROID + (corner - CENTROID) * if towards < 0.0 { towards / 2.0 } else { towards })
            })
            .skip(2);
        !is_quadratic(piece)
            && samples.any(|shares| {
                gap(piece, &corners.map(|corner| corner.at), &shares.to_array()).abs() > 0.85 * self.tolerance
            })
    }
}

impl FlatMesh {
    /// The edges that have a facet on their left only.
    pub fn border(&self) -> Vec<[u32; 2]> {
        let mut edges: Vec<[u32; 2]> = self.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
        let key = |&[a, b]: &[u32; 2]| [a.min(b), a.max(b)];
        edges.sort_unstable_by_key(key);
        edges.chunk_by(|a, b| key(a) == key(b)).filter(|sides| sides.len() == 1).map(|sides| sides[0]).collect()
    }

    /// Adds walls and a flat base at height `base`, which makes a closed solid.
    pub fn close(&mut self, base: f64) {
        let (below, border) = (self.points.len() as u32, self.border());
        self.points.extend_from_within(..);
        self.points[below as usize..].iter_mut().for_each(|point| point.z = base);
        self.normals.resize(self.points.len(), DVec3::NEG_Z);
        let floor: Vec<[u32; 3]> = self.triangles.iter().map(|&[a, b, c]| [a + below, c + below, b + below]).collect();
        let walls = border.into_iter().flat_map(|[a, b]| [[a, a + below, b + below], [a, b + below, b]]);
        self.triangles.extend(floor.into_iter().chain(walls));
    }

    /// The lines at one height, each as a run of points.
    pub fn contour(&self, z: f64) -> Vec<Vec<DVec2>> {
        let is_above = |vertex: u32| self.points[vertex as usize].z > z;
        // An edge is named by its upper and then its lower end.
        let step = |corners: &[u32; 3]| {
            let find =
                |falls: bool| (0..3).find(|&at| is_above(corners[at]) == falls && is_above(corners[next(at)]) != falls);
            let (down, up) = (find(true)?, find(false)?);
            Some(([corners[down], corners[next(down)]], [corners[next(up)], corners[up]]))
        };
        let mut steps: std::collections::BTreeMap<[u32; 2], [u32; 2]> =
            self.triangles.iter().filter_map(step).collect();
        let reached: std::collections::HashSet<[u32; 2]> = steps.values().copied().collect();
        let starts: Vec<[u32; 2]> =
            steps.keys().filter(|edge| !reached.contains(*edge)).chain(steps.keys()).copied().collect();
        let crossing = |edge: [u32; 2]| {
            let [upper, lower] = edge.map(|vertex| self.points[vertex as usize]);
            upper.lerp(lower, (upper.z - z) / (upper.z - lower.z)).truncate()
        };
        let runs = starts.into_iter().map(|start| {
            std::iter::successors(Some(start), |edge| steps.remove(edge)).map(crossing).collect::<Vec<_>>()
        });
        runs.filter(|run| run.len() > 1).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::scheme::{FitOptions, Keep, Scheme};
    use crate::core::testing::*;

    #[test]
    fn facets_meet_the_tolerance_with_true_normals_and_no_cracks() {
        for scheme in [Scheme::PowellSabin, Scheme::RationalCubic, Scheme::Quartic, Scheme::Linear] {
            let sites = sample(&crate::document::layouts::scattered_square(12), waves);
            let surface = fitted(&sites, &FitOptions { weight: 8.0, ..options(scheme, Keep::None) }).surface;
            let mut facets = surface.flat_mesh(2e-3, &Progress::default()).unwrap();
            for (corners, shares) in facets.triangles.iter().zip(scattered(facets.triangles.len(), 1)) {
                let shares = shares.abs().extend(0.4) / (shares.abs().element_sum() + 0.4);
                let point: DVec3 = (0..3).map(|corner| facets.points[corners[corner] as usize] * shares[corner]).sum();
                assert!((surface.value(point.x, point.y).unwrap() - point.z).abs() <= 2e-3, "{scheme}");
            }
            let slope = |vertex: usize| surface.sample(facets.points[vertex].truncate()).unwrap().gradient;
            assert!(
                scheme == Scheme::Linear
                    || (0..facets.points.len())
                        .all(|v| (slope(v) + facets.normals[v].truncate() / facets.normals[v].z).length() < 1e-8)
            );
            assert!(
                facets.border().as_flattened().iter().all(|&v| (facets.points[v as usize]
                    .truncate()
                    .abs()
                    .max_element()
                    - 1.0)
                    .abs()
                    < 1e-12),
                "{scheme}"
            );
            facets.close(-2.0);
            assert!(facets.border().is_empty());
        }
    }

    #[test]
    fn vertices_stay_apart_in_single_precision() {
        for (scheme, seed) in [Scheme::RationalCubic, Scheme::Quartic].into_iter().flat_map(|own| [(own, 1), (own, 2)])
        {
            let sites = sample(&scattered(40, seed), |x, y| (5.0 * waves(x, y)).max(0.0));
            let surface = fitted(&sites, &FitOptions { weight: 50.0, ..options(scheme, Keep::None) }).surface;
            let points = surface.flat_mesh(0.01, &Progress::default()).unwrap().points;
            let distinct: std::collections::HashSet<_> =
                points.iter().map(|point| point.truncate().as_vec2().to_array().map(f32::to_bits)).collect();
            assert_eq!(distinct.len(), points.len(), "{scheme}");
        }
    }

    #[test]
    fn a_bowls_contour_is_one_circle_and_too_fine_a_mesh_is_refused() {
        let surface = fitted(&sample(&lattice(5), |x, y| x * x + y * y), &FitOptions::default()).surface;
        let contour = surface.flat_mesh(1e-4, &Progress::default()).unwrap().contour(0.36);
        assert!(
            contour.len() == 1
                && contour[0].first() == contour[0].last()
                && contour[0].iter().all(|point| (point.length() - 0.6).abs() < 1e-3)
        );
        assert!(surface.flat_mesh(1e-12, &Progress::default()).unwrap_err().to_string().contains("over the limit"));
    }
}
