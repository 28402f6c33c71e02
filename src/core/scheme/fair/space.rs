//! All the Powell-Sabin splines on one mesh, as vectors of unknowns, and how much each bends.
//!
//! A vertex has three unknowns: its height, and how far its tangent plane rises along x and along y over the length of
//! its edges. So they are of one size, whatever the units and however the mesh is graded. After those of all vertices
//! come two for each further sector that a sharp crease gives one, and three for each plate between such creases.
//!
//! A free plate straightens out towards its edges, and creases give a surface many more edges. So each plate between them
//! has a curvature of its own, a constant Hessian M, and is charged ∫ |H − M|² + μ·|M|² in place of ∫ |H|².

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::cuts::Cut;
use super::hinge::Hinge;
use super::layout::Layout;
use super::sides::{StraightEnd, straight_ends};
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::geometry::{CENTROID, Symmetric, Tangent, height_range};
use crate::core::base::pattern::Pattern;
use crate::core::bezier::{SixSplit, Split, quadratic_hessian};
use crate::core::mesh::{Mesh, PerVertex, TriangleId, VertexId};
use crate::core::scheme::powell_sabin::Spline;

/// The unknowns of one vertex.
pub(super) const PER_VERTEX: usize = 3;
/// Those of one triangle's corners.
pub(super) const PER_TRIANGLE: usize = 3 * PER_VERTEX;

/// The unknowns of a further sector: its two rises.
const PER_SECTOR: usize = 2;
/// Those of a plate: the entries xx, xy and yy of its own Hessian, times the domain's area.
const PER_PLATE: usize = 3;
/// The μ above. At 0 a plate with few sites could curl freely, and at 1 it would lose most of its own curvature.
const OWN_CURVATURE_COST: f64 = 0.1;
/// A crease with no heights could leave a part with few sites free to swing about it. So a fold costs this share of the
/// bending of one triangle, which settles such a part and moves no other by more than about 10⁻⁸ of its heights.
const FOLD_COST: f64 = 1e-9;

/// Bending along a straight side costs about this many times the usual, which keeps it straight to five digits.
const STRAIGHT_SIDE_COST: f64 = 1e5;

/// How a number changes with each unknown of one triangle.
pub(super) type Rates = [f64; PER_TRIANGLE];

pub(super) struct Space {
    pub layout: Layout,
    /// The layout's.
    pub mesh: Arc<Mesh>,
    /// The lengths along x and y that each vertex's rises are taken over, as distances are measured.
    lengths: PerVertex<DVec2>,
    pub pattern: Pattern,
    /// The matrix of the integral of sxx² + 2·sxy² + syy².
    pub bending: Vec<f64>,
}

/// The user's height is `offset + unit·h`, where h is the height that is solved for.
#[derive(Clone, Copy)]
pub(super) struct HeightScale {
    pub offset: f64,
    pub unit: f64,
}

impl HeightScale {
    /// Maps these heights to the range from −1 to 1.
    pub fn of(heights: impl Iterator<Item = f64>) -> Self {
        let [low, high] = height_range(heights);
        let unit = [(high - low) / 2.0, high.abs()].into_iter().find(|&unit| unit > 0.0).unwrap_or(1.0);
        Self { offset: low.midpoint(high), unit }
    }

    pub fn scaled(self, z: f64) -> f64 {
        (z - self.offset) / self.unit
    }
}

impl Space {
    pub fn new(layout: Layout) -> Result<Self> {
        let mesh = layout.mesh.clone();
        let pattern = Pattern::new(coupled_before(&layout).into_iter())
            .ok_or_else(|| Error::new(ErrorKind::TooLarge, "there is not enough memory for the fair spline"))?;
        let lengths = mesh.vertex_ids().map(|vertex| lengths_at(&layout, vertex)).collect();
        let mut space = Self { layout, mesh, lengths, pattern, bending: Vec::new() };
        space.bending = space.bending_matrix();
        Ok(space)
    }

    pub fn size(&self) -> usize {
        self.pattern.size()
    }

    /// The numbers of a triangle's unknowns.
    pub fn unknowns(&self, triangle: TriangleId) -> [usize; PER_TRIANGLE] {
        unknowns_of(&self.layout, triangle)
    }

    /// Whether a triangle touches a sharp crease. Its pieces then need not join each other, or their neighbours, smoothly.
    pub fn is_kinked(&self, triangle: TriangleId) -> bool {
        self.layout.cuts.triangles.contains_key(&triangle)
    }

    /// The unknowns of a smooth function, given its tangent plane at each vertex.
    pub fn unknowns_from(&self, tangent_at: impl Fn(VertexId) -> Tangent) -> Vec<f64> {
        let mut unknowns = Vec::with_capacity(self.size());
        for vertex in self.mesh.vertex_ids() {
            unknowns.extend(self.own_unknowns(vertex, tangent_at(vertex)));
        }
        for &vertex in &self.layout.cuts.extra_sectors {
            unknowns.extend_from_within(PER_VERTEX * vertex.index() + 1..PER_VERTEX * (vertex.index() + 1));
        }
        // The plates' own curvatures shape no patch.
        unknowns.resize(self.size(), 0.0);
        unknowns
    }

    /// The patch with these tangent planes at its corners.
    fn patch(&self, triangle: TriangleId, split: Split, tangents: [Tangent; 3]) -> SixSplit {
        match self.layout.cuts.triangles.get(&triangle) {
            Some(cut) => cut.patch(self.mesh.triangle(triangle), split, tangents),
            None => SixSplit::new(self.mesh.triangle(triangle), split, tangents),
        }
    }

    /// The patch of each of a triangle's unknowns, when that is 1 and the others are 0.
    pub fn basis(&self, triangle: TriangleId) -> [SixSplit; PER_TRIANGLE] {
        let split = self.layout.split(triangle);
        self.unit_tangents(triangle).map(|tangents| self.patch(triangle, split, tangents))
    }

    /// The same before cut edges are made straight. Bending is measured on these: the chords of a curved crease would
    /// otherwise be charged for, and the plate would tilt to hide them.
    fn free_basis(&self, triangle: TriangleId) -> [SixSplit; PER_TRIANGLE] {
        let (shape, split) = (self.mesh.triangle(triangle), self.layout.split(triangle));
        self.unit_tangents(triangle).map(|tangents| SixSplit::new(shape, split, tangents))
    }

    fn unit_tangents(&self, triangle: TriangleId) -> [[Tangent; 3]; PER_TRIANGLE] {
        let corners = self.mesh.corners(triangle);
        std::array::from_fn(|local| {
            let corner = local / PER_VERTEX;
            let mut tangents = [Tangent::default(); 3];
            tangents[corner] = self.tangent(corners[corner], DVec3::AXES[local % PER_VERTEX]);
            tangents
        })
    }

    /// The tangent plane that a vertex's unknowns stand for.
    pub fn tangent(&self, vertex: VertexId, own: DVec3) -> Tangent {
        Tangent { z: own.x, gradient: self.mesh.frame.measured(DVec2::new(own.y, own.z)) / self.lengths[vertex] }
    }

    /// Undoes [`Self::tangent`].
    pub fn own_unknowns(&self, vertex: VertexId, tangent: Tangent) -> [f64; PER_VERTEX] {
        let rise = tangent.gradient / self.mesh.frame.measured(DVec2::ONE) * self.lengths[vertex];
        [tangent.z, rise.x, rise.y]
    }

    /// The spline in the user's heights. `height_at` has the last word on each vertex's height, given what was solved.
    pub fn spline(&self, unknowns: &[f64], scale: HeightScale, height_at: impl Fn(VertexId, f64) -> f64) -> Spline {
        let in_user_heights = |vertex: VertexId, own: &[f64]| {
            let Tangent { z, gradient } = self.tangent(vertex, DVec3::from_slice(own));
            Tangent { z: height_at(vertex, scale.offset + scale.unit * z), gradient: gradient * scale.unit }
        };
        let kinked_patch = |triangle: TriangleId| {
            let corners = self.mesh.corners(triangle);
            let own = self.unknowns(triangle).map(|unknown| unknowns[unknown]);
            let tangents = [0, 1, 2].map(|corner| in_user_heights(corners[corner], &own[PER_VERTEX * corner..]));
            self.patch(triangle, self.layout.split(triangle), tangents)
        };
        let at_vertices = self.mesh.vertex_ids().zip(unknowns.chunks(PER_VERTEX));
        let tangents = at_vertices.map(|(vertex, own)| in_user_heights(vertex, own)).collect();
        let kinks = self.layout.cuts.triangles.keys().map(|&triangle| (triangle, kinked_patch(triangle))).collect();
        Spline::with_kinks(self.mesh.clone(), tangents, kinks).split_alike(self.layout.table_split)
    }

    /// The mean of a spline and its mirror images. It takes out what rounding and a solver left uneven.
    pub fn symmetric(&self, mut unknowns: Vec<f64>) -> Vec<f64> {
        let images = &self.layout.images;
        if images.is_empty() {
            return unknowns;
        }
        let uneven = unknowns.clone();
        let mut sums: PerVertex<(DVec3, f64)> = PerVertex::filled((DVec3::ZERO, 0.0), images.len());
        let signs = |flip: DVec2| DVec3::new(1.0, flip.x, flip.y);
        for (image, own) in images.iter().zip(unknowns.chunks(PER_VERTEX)) {
            sums[image.source].0 += DVec3::from_slice(own) * signs(image.flip);
            sums[image.source].1 += 1.0;
        }
        for (image, own) in images.iter().zip(unknowns.chunks_mut(PER_VERTEX)) {
            let (sum, count) = sums[image.source];
            (sum / count * signs(image.flip)).write_to_slice(own);
        }
        self.mirror_sectors(&uneven, &mut unknowns);
        unknowns
    }

    /// The first sector of a vertex's image need not be the image of its first sector. So at sharp creases the mean is
    /// taken corner by corner, from the `uneven` unknowns.
    fn mirror_sectors(&self, uneven: &[f64], unknowns: &mut [f64]) {
        let Layout { flips, cuts, .. } = &self.layout;
        let on_cuts: BTreeSet<VertexId> = cuts.extra_sectors.iter().copied().collect();
        for (&original, _) in
            cuts.triangles.iter().filter(|(own, cut)| own.index() % flips.len() == 0 && !cut.is_flat())
        {
            for corner in (0..3).filter(|&corner| on_cuts.contains(&self.mesh.corners(original)[corner])) {
                let mut images: Vec<(usize, DVec2)> = Vec::new();
                for (number, &flip) in flips.iter().enumerate() {
                    // One mirror turns a triangle over, which swaps its last two corners.
                    let own = if flip.x == flip.y { corner } else { (3 - corner) % 3 };
                    images
                        .push((self.unknowns(TriangleId::new(original.index() + number))[PER_VERTEX * own + 1], flip));
                }
                let sum: DVec2 = images.iter().map(|&(first, flip)| DVec2::from_slice(&uneven[first..]) * flip).sum();
                for (first, flip) in images {
                    (sum / flips.len() as f64 * flip).write_to_slice(&mut unknowns[first..]);
                }
            }
        }
    }

    /// Adds the matrix of a weighted sum of squares on one triangle.
    pub fn add_squares(&self, matrix: &mut [f64], triangle: TriangleId, terms: impl Iterator<Item = (f64, Rates)>) {
        let mut block = [[0.0; PER_TRIANGLE]; PER_TRIANGLE];
        for (weight, rates) in terms {
            for (row, rate) in block.iter_mut().zip(rates) {
                for (entry, other) in row.iter_mut().zip(rates) {
                    *entry += weight * rate * other;
                }
            }
        }
        let unknowns = self.unknowns(triangle);
        for (entries, row) in block.iter().zip(unknowns) {
            for (entry, column) in entries.iter().zip(unknowns) {
                if row <= column {
                    matrix[self.pattern.slot(row, column)] += entry;
                }
            }
        }
    }

    /// Each piece has a constant Hessian, so the integral is a sum of areas times squares.
    fn bending_matrix(&self) -> Vec<f64> {
        let y_scale = self.mesh.frame.y_scale;
        // Scaling a domain to unit area multiplies the integral by its area.
        let domain_area = self.mesh.area() * y_scale;
        let mut matrix = vec![0.0; self.pattern.rows.len()];
        for triangle in self.mesh.triangle_ids() {
            // A flat needle does not bend, but the rounding of its ordinates would seem to.
            if self.layout.cuts.triangles.get(&triangle).is_some_and(Cut::is_flat) {
                continue;
            }
            let basis = self.free_basis(triangle);
            let whole = self.mesh.measured(triangle);
            let hinge = self.layout.hinges.at(whole.point(CENTROID));
            let Hinge { along, softness: across_cost } = hinge.unwrap_or(Hinge { along: DVec2::X, softness: 1.0 });
            // A table bends as if its cells were unit squares. Otherwise its thinnest would swamp all the rest.
            let (along, across, area_cost) = match self.layout.cell_size(triangle) {
                Some(size) => (DVec2::X * size, DVec2::Y * size, size.element_product().recip()),
                None => (along, along.perp(), domain_area),
            };
            let of_piece = |piece: usize| {
                let shape = whole.part(basis[0].split.piece(piece));
                let hessians: [Symmetric; PER_TRIANGLE] =
                    basis.each_ref().map(|six| shape.hessian(quadratic_hessian(six.ordinates[piece]).into()));
                let weight = area_cost * shape.double_area() / 2.0;
                let terms = [(1.0, along, along), (2.0, along, across), (across_cost, across, across)];
                terms.map(|(cost, first, second)| (cost * weight, hessians.map(|hessian| hessian.form(first, second))))
            };
            self.add_squares(&mut matrix, triangle, (0..6).flat_map(of_piece));
            if let Some(plate) = plate_of(&self.layout, triangle) {
                for terms in (0..6).map(of_piece) {
                    self.add_own_curvature(&mut matrix, triangle, plate, terms, domain_area);
                }
            }
        }
        for StraightEnd { triangle, corner, towards } in straight_ends(&self.layout) {
            let corners = self.mesh.measured(triangle).0;
            let edge = corners[towards] - corners[corner];
            let rise = edge / self.lengths[self.mesh.corners(triangle)[corner]];
            // How far the tangent plane at this end passes above the other end.
            let mut rates = Rates::default();
            rates[PER_VERTEX * corner..][..PER_VERTEX].copy_from_slice(&[1.0, rise.x, rise.y]);
            rates[PER_VERTEX * towards] = -1.0;
            let weight = STRAIGHT_SIDE_COST * domain_area / edge.length_squared();
            // A cut edge is straight already.
            if !self.layout.cuts.triangles.get(&triangle).is_some_and(|cut| cut.is_edge_cut[3 - corner - towards]) {
                self.add_squares(&mut matrix, triangle, std::iter::once((weight, rates)));
            }
        }
        self.settle_sectors(&mut matrix, domain_area);
        matrix
    }

    /// What M adds to the charge on one piece, given the weight and the rates of each entry of the piece's Hessian.
    fn add_own_curvature(
        &self,
        matrix: &mut [f64],
        triangle: TriangleId,
        plate: usize,
        terms: [(f64, Rates); PER_PLATE],
        domain_area: f64,
    ) {
        for (own, (weight, rates)) in (first_of_plate(&self.layout, plate)..).zip(terms) {
            matrix[self.pattern.slot(own, own)] += (1.0 + OWN_CURVATURE_COST) * weight / domain_area.powi(2);
            for (unknown, rate) in self.unknowns(triangle).into_iter().zip(rates) {
                matrix[self.pattern.slot(unknown, own)] -= weight * rate / domain_area;
            }
        }
    }

    /// Gives a cost to the unknowns at sharp creases that bending alone might leave open.
    fn settle_sectors(&self, matrix: &mut [f64], domain_area: f64) {
        let Layout { cuts, tracks, .. } = &self.layout;
        if tracks.iter().any(|track| !track.has_heights) {
            for (sector, &vertex) in cuts.extra_sectors.iter().enumerate() {
                let cost = FOLD_COST * domain_area / self.lengths[vertex].element_product();
                for axis in 0..PER_SECTOR {
                    let first = PER_VERTEX * vertex.index() + 1 + axis;
                    let own = first_of_sector(&self.mesh, sector) + axis;
                    matrix[self.pattern.slot(first, first)] += cost;
                    matrix[self.pattern.slot(own, own)] += cost;
                    matrix[self.pattern.slot(first, own)] -= cost;
                }
            }
        }
        // A vertex with only flat triangles around it has no use for a gradient.
        let is_flat = |triangle: TriangleId| cuts.triangles.get(&triangle).is_some_and(Cut::is_flat);
        for vertex in self.mesh.vertex_ids() {
            if self.mesh.star(vertex).all(|(triangle, _)| is_flat(triangle)) {
                for rise in PER_VERTEX * vertex.index() + 1..PER_VERTEX * (vertex.index() + 1) {
                    matrix[self.pattern.slot(rise, rise)] = 1.0;
                }
            }
        }
    }
}

/// The mean length of a vertex's edges, or in a table the sides of its smallest cell.
fn lengths_at(layout: &Layout, vertex: VertexId) -> DVec2 {
    let cells = layout.mesh.star(vertex).filter_map(|(triangle, _)| layout.cell_size(triangle));
    cells.reduce(DVec2::min).unwrap_or_else(|| DVec2::splat(layout.mesh.mean_edge(vertex)))
}

fn first_of_sector(mesh: &Mesh, sector: usize) -> usize {
    PER_VERTEX * mesh.points.len() + PER_SECTOR * sector
}

fn first_of_plate(layout: &Layout, plate: usize) -> usize {
    first_of_sector(&layout.mesh, layout.cuts.extra_sectors.len()) + PER_PLATE * plate
}

/// `None` on a flat triangle, and on a surface with no sharp crease.
fn plate_of(layout: &Layout, triangle: TriangleId) -> Option<usize> {
    *layout.cuts.plates.get(triangle)?
}

fn unknowns_of(layout: &Layout, triangle: TriangleId) -> [usize; PER_TRIANGLE] {
    let corners = layout.mesh.corners(triangle);
    let sectors = layout.cuts.triangles.get(&triangle).map_or([None; 3], |cut| cut.sectors);
    std::array::from_fn(|local| match (sectors[local / PER_VERTEX], local % PER_VERTEX) {
        (Some(sector), rise @ 1..) => first_of_sector(&layout.mesh, sector) + rise - 1,
        (_, own) => PER_VERTEX * corners[local / PER_VERTEX].index() + own,
    })
}

/// For each unknown, those up to it that share a triangle, a vertex or a plate with it, in increasing order.
fn coupled_before(layout: &Layout) -> Vec<Vec<usize>> {
    let Layout { mesh, cuts, .. } = layout;
    let mut columns: Vec<Vec<usize>> = vec![Vec::new(); first_of_plate(layout, cuts.plate_count)];
    for triangle in mesh.triangle_ids() {
        let unknowns = unknowns_of(layout, triangle);
        for column in unknowns {
            columns[column].extend(unknowns.into_iter().filter(|&row| row <= column));
        }
        if let Some(plate) = plate_of(layout, triangle) {
            let first = first_of_plate(layout, plate);
            for (column, rows) in (first..).zip(&mut columns[first..first + PER_PLATE]) {
                rows.extend(unknowns.into_iter().chain([column]));
            }
        }
    }
    for (sector, vertex) in cuts.extra_sectors.iter().enumerate() {
        for axis in 0..PER_SECTOR {
            columns[first_of_sector(mesh, sector) + axis].push(PER_VERTEX * vertex.index() + 1 + axis);
        }
    }
    for column in &mut columns {
        column.sort_unstable();
        column.dedup();
    }
    columns
}
