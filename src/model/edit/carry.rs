//! Carries the edits of control triangles along when sites slide in plan.
//!
//! An edit names its vertex by position, and a slide moves or replaces the vertices around it. So each edit first
//! moves with the plan, which is stretched evenly between the sites. Once the new mesh is known, it goes to the vertex
//! that was subdivided from the same sites in the same way. Where there is none, because an edge has flipped or a
//! design was meshed afresh, it goes to the nearest.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DMat2, DVec2, DVec3};

use crate::core::base::geometry::{CENTROID, Tangent, Triangle, nearest_on_segment, next, previous};
use crate::core::data::dataset::Dataset;
use crate::core::data::sites::Site;
use crate::core::mesh::domain::Mirror;
use crate::core::mesh::{Mesh, TriangleId, VertexId};
use crate::document::subdivision::FineEdit;
use crate::model::Model;
use crate::model::levels::nearest_vertex;

/// A tilt is left as it is in a triangle whose area shrinks to less than this share, since it would grow without bound.
const LEAST_AREA_SHARE: f64 = 1e-4;

impl Model {
    /// The edits, moved with the plan as this model's sites slide to `sites`. It is quick, and needs no new mesh.
    pub fn edits_slid(&self, edits: &[FineEdit], sites: &[Site]) -> Vec<FineEdit> {
        let Some(warp) = Warp::new(self, sites) else { return edits.to_vec() };
        edits.iter().map(|edit| warp.edit(edit)).collect()
    }

    /// The edits, each on its vertex of `after`. That is a model of the same sites after a slide.
    pub fn edits_carried(&self, edits: &[FineEdit], after: &Self) -> Vec<FineEdit> {
        let has_levels =
            self.levels().len() == after.levels().len() && edits.iter().all(|edit| edit.level < self.levels().len());
        let (Some(warp), true) = (Warp::new(self, after.sites()), has_levels) else {
            return self.edits_slid(edits, after.sites());
        };
        let slide = Slide { before: self, after, warp };
        (0..self.levels().len()).flat_map(|level| slide.edits_at(level, edits)).collect()
    }
}

/// Where each point of the plan goes. Points are in the user's coordinates.
struct Warp<'a> {
    dataset: &'a Dataset,
    /// The dataset's sites after the slide.
    sites: &'a [Site],
    mirror: Mirror,
    /// The triangles on the border, whose moves are shared by the points beyond it.
    rim: Vec<TriangleId>,
    hull_sides: BTreeMap<VertexId, [VertexId; 2]>,
}

impl<'a> Warp<'a> {
    fn new(before: &'a Model, sites: &'a [Site]) -> Option<Self> {
        let dataset: &Dataset = &before.fit()?.dataset;
        if dataset.sites.len() != sites.len() {
            return None;
        }
        let border = dataset.mesh.border_edges();
        let hull_sides = hull_sides(dataset, &border);
        let rim = border.into_iter().map(|(triangle, _)| triangle).collect();
        Some(Self { dataset, sites, mirror: before.edit_mirror(), rim, hull_sides })
    }

    /// The result lies on the side of the mirrors where the sites are.
    fn edit(&self, edit: &FineEdit) -> FineEdit {
        let at = self.mirror.folded(edit.at);
        let tilt = edit.tilt * self.mirror.folding(edit.at);
        FineEdit { at: self.point(at), tilt: self.gradient(at, tilt), ..*edit }
    }

    fn point(&self, point: DVec2) -> DVec2 {
        let (triangle, at) = self.place(point);
        let mut moved = point + Triangle(self.moves(triangle)).point(at);
        for axis in 0..2 {
            if let Some(line) = self.mirror.line(axis)
                && (point[axis] == line || moved[axis] < line)
            {
                moved[axis] = line;
            }
        }
        moved
    }

    /// A slope turns and stretches with a triangle whose corners slide together. Beside a single site that slides, it stays.
    fn gradient(&self, point: DVec2, gradient: DVec2) -> DVec2 {
        let (triangle, _) = self.place(point);
        let moves = self.moves(triangle);
        let [a, b, c] = self.dataset.mesh.triangle(triangle).0;
        let strain =
            DMat2::from_cols(moves[1] - moves[0], moves[2] - moves[0]) * DMat2::from_cols(b - a, c - a).inverse();
        let map = DMat2::IDENTITY + strain;
        let moves_as_a_whole = moves.iter().filter(|&&offset| offset != DVec2::ZERO).count() > 1;
        if moves_as_a_whole && map.is_finite() && map.determinant().abs() > LEAST_AREA_SHARE {
            map.inverse().transpose() * gradient
        } else {
            gradient
        }
    }

    /// The point of the sites' own mesh that is nearest.
    fn place(&self, point: DVec2) -> (TriangleId, DVec3) {
        let mesh = &self.dataset.mesh;
        let point = mesh.frame.to_mesh(point);
        mesh.locate(point).unwrap_or_else(|| {
            let on_rim = self.rim.iter().map(|&triangle| (triangle, mesh.triangle(triangle).nearest(point)));
            let nearest = on_rim.min_by(|(_, (_, a)), (_, (_, b))| a.total_cmp(b));
            nearest.map_or((TriangleId::default(), CENTROID), |(triangle, (at, _))| (triangle, at))
        })
    }

    /// How far each corner slides.
    fn moves(&self, triangle: TriangleId) -> [DVec2; 3] {
        self.dataset.mesh.corners(triangle).map(|vertex| match self.hull_sides.get(&vertex) {
            Some(&ends) => self.move_on_hull(vertex, ends),
            None => {
                let [old, new] = self.site_positions(vertex);
                new - old
            }
        })
    }

    /// A hull vertex stays on its side of the hull, and goes along that with its nearest site.
    fn move_on_hull(&self, vertex: VertexId, ends: [VertexId; 2]) -> DVec2 {
        let [[from, new_from], [to, new_to]] = ends.map(|end| self.site_positions(end));
        let [site, new_site] = self.site_positions(vertex);
        let drift = nearest_on_segment(new_from, new_to, new_site) - nearest_on_segment(from, to, site);
        let share = nearest_on_segment(from, to, position(&self.dataset.mesh, vertex));
        (new_from - from).lerp(new_to - to, share) + (new_to - new_from) * drift
    }

    /// Where a vertex's site, or its nearest site, stands before and after the slide.
    fn site_positions(&self, vertex: VertexId) -> [DVec2; 2] {
        let site = self.dataset.site(vertex);
        [self.dataset.sites[site].position(), self.sites[site].position()]
    }
}

/// For each hull vertex, the sites before and after it on the border.
fn hull_sides(dataset: &Dataset, border: &[(TriangleId, usize)]) -> BTreeMap<VertexId, [VertexId; 2]> {
    let mut following: BTreeMap<VertexId, VertexId> = BTreeMap::new();
    for &(triangle, edge) in border {
        let corners = dataset.mesh.corners(triangle);
        following.insert(corners[next(edge)], corners[previous(edge)]);
    }
    let mut sides = BTreeMap::new();
    for (&start, &first) in following.iter().filter(|&(&start, _)| dataset.is_site(start)) {
        let mut between = Vec::new();
        let mut end = first;
        while !dataset.is_site(end)
            && let Some(&further) = following.get(&end)
        {
            between.push(end);
            end = further;
        }
        sides.extend(between.into_iter().map(|vertex| (vertex, [start, end])));
    }
    sides
}

struct Slide<'a> {
    before: &'a Model,
    after: &'a Model,
    warp: Warp<'a>,
}

impl Slide<'_> {
    fn edits_at(&self, level: usize, edits: &[FineEdit]) -> Vec<FineEdit> {
        let [old, new] = self.meshes(level);
        let changes = self.changes_at(level, edits);
        let mut arrivals: BTreeMap<VertexId, Vec<Tangent>> = BTreeMap::new();
        // The vertices beside those edits that had no counterpart, and how far the plan moved there.
        let mut beside: BTreeMap<VertexId, DVec2> = BTreeMap::new();
        for (&vertex, &change) in &changes {
            let target = self.counterpart(level, vertex).unwrap_or_else(|| {
                let from = position(old, vertex);
                let to = self.warp.point(from);
                let nearest = nearest_vertex(new, to);
                beside.extend(new.neighbours(nearest).map(|neighbour| (neighbour, to - from)));
                nearest
            });
            arrivals.entry(target).or_default().push(change);
        }

        // Where the plan is stretched, a new vertex in the midst of edited ones would be left behind as a dimple.
        for (vertex, offset) in beside {
            let at = position(new, vertex);
            if !arrivals.contains_key(&vertex)
                && self.warp.mirror.folded(at) == at
                && let Some((triangle, _)) = old.locate(old.frame.to_mesh(at - offset))
                && let [Some(&a), Some(&b), Some(&c)] = old.corners(triangle).map(|corner| changes.get(&corner))
            {
                arrivals.insert(vertex, vec![a, b, c]);
            }
        }

        // Where it is squeezed, edits that meet at a vertex would add up to a spike.
        let mean = |(vertex, changes): (VertexId, Vec<Tangent>)| {
            let count = changes.len() as f64;
            let lift = changes.iter().map(|change| change.z).sum::<f64>() / count;
            let tilt = changes.iter().map(|change| change.gradient).sum::<DVec2>() / count;
            FineEdit { level, at: position(new, vertex), lift, tilt }
        };
        arrivals.into_iter().map(mean).collect()
    }

    /// What the edits add up to at each old vertex, with the slopes that they have after the slide.
    fn changes_at(&self, level: usize, edits: &[FineEdit]) -> BTreeMap<VertexId, Tangent> {
        let [old, _] = self.meshes(level);
        let mut changes: BTreeMap<VertexId, Tangent> = BTreeMap::new();
        for edit in edits.iter().filter(|edit| edit.level == level) {
            let sum = changes.entry(nearest_vertex(old, self.warp.mirror.folded(edit.at))).or_default();
            sum.z += edit.lift;
            sum.gradient += self.warp.edit(edit).tilt;
        }
        changes
    }

    /// The new vertex that comes from the same sites by the same steps as an old one.
    fn counterpart(&self, level: usize, vertex: VertexId) -> Option<VertexId> {
        let [old, new] = self.meshes(level);
        if level == 0 {
            return self.counterpart_in_fit(vertex);
        }
        let [old_coarse, new_coarse] = self.meshes(level - 1);
        let is_coarse = |vertex: &VertexId| vertex.index() < old_coarse.points.len();
        if is_coarse(&vertex) {
            return self.counterpart(level - 1, vertex);
        }

        // A vertex on a coarse edge is the neighbour of the nearer end that lies towards the other end.
        if let Some(near) = old.neighbours(vertex).find(is_coarse) {
            let far = neighbour_towards(old_coarse, near, old.points[vertex])?;
            let [near, far] = [self.counterpart(level - 1, near)?, self.counterpart(level - 1, far)?];
            new_coarse.neighbours(near).find(|&neighbour| neighbour == far)?;
            return neighbour_towards(new, near, new.points[far]);
        }

        // Any other stands at the centre of a coarse triangle's split.
        let (holder, _) = old_coarse.locate(old.points[vertex])?;
        let [a, b, c] = old_coarse.corners(holder).map(|corner| self.counterpart(level - 1, corner));
        let corners = BTreeSet::from([a?, b?, c?]);
        let (triangle, _) =
            new_coarse.star(a?).find(|&(triangle, _)| BTreeSet::from(new_coarse.corners(triangle)) == corners)?;
        let centre = new_coarse.triangle(triangle).point(self.after.levels()[level - 1].split(triangle).centre);
        Some(nearest_vertex(new, new.frame.to_user(centre)))
    }

    /// The vertices of a fair spline have no counterparts. A hull vertex is taken for the nearest new one.
    fn counterpart_in_fit(&self, vertex: VertexId) -> Option<VertexId> {
        let [old, new] = self.meshes(0);
        let [before, after] = [self.before.fit()?, self.after.fit()?];
        if before.fair().is_some() || after.fair().is_some() {
            return None;
        }
        let counterpart = if before.dataset.is_site(vertex) {
            after.dataset.vertex(before.dataset.site(vertex))
        } else {
            nearest_vertex(new, self.warp.point(position(old, vertex)))
        };
        new.uses(counterpart).then_some(counterpart)
    }

    /// Before the slide, and after it.
    fn meshes(&self, level: usize) -> [&Mesh; 2] {
        [self.before, self.after].map(|model| &*model.levels()[level].mesh)
    }
}

fn position(mesh: &Mesh, vertex: VertexId) -> DVec2 {
    mesh.frame.to_user(mesh.points[vertex])
}

/// The neighbour whose edge points most nearly at a point of the mesh.
fn neighbour_towards(mesh: &Mesh, vertex: VertexId, point: DVec2) -> Option<VertexId> {
    let heading = |to: DVec2| mesh.frame.measured(to - mesh.points[vertex]).normalize();
    let miss = |neighbour: &VertexId| heading(mesh.points[*neighbour]).distance_squared(heading(point));
    mesh.neighbours(vertex).min_by(|a, b| miss(a).total_cmp(&miss(b)))
}
