//! Heights for the corners of a boundary that are not sites.
//!
//! Sites just outside a boundary turn an extrapolation into an interpolation, so they are consulted. Those that are far
//! away, or whose heights are out of all proportion to the heights inside, are not.

use glam::DVec2;
use rstar::RTree;
use rstar::primitives::Line;

use crate::core::base::error::Result;
use crate::core::base::geometry::{height_range, nearest_on_segment, next, previous};
use crate::core::data::sites::{Duplicates, FEWEST_SITES, Site, merge_repeats};
use crate::core::mesh::Mesh;
use crate::core::mesh::domain::Footprint;
use crate::core::scheme::FitOptions;
use crate::core::surface::Surface;

/// A site more than this many diagonals from the boundary's box says nothing about its corners.
const FAR: f64 = 4.0;
/// A height more than this many times the inner range beyond that range is taken for a blunder or a code.
const WILD: f64 = 10.0;

type Sides = RTree<Line<[f64; 2]>>;

/// Heights at `corners`, read off the default surface through the sites, and kept from `min` to `max`.
pub(super) fn estimate(
    sites: &[Site],
    footprint: &Footprint,
    corners: &[DVec2],
    [min, max]: [f64; 2],
) -> Result<Vec<f64>> {
    if corners.is_empty() {
        return Ok(Vec::new());
    }
    let inner: Vec<f64> = sites.iter().filter(|site| footprint.covers(site.position())).map(|site| site.z).collect();
    let near: Vec<Site> = near_sites(sites, footprint);
    let tame: Vec<Site> = tame_sites(&near, &inner);
    // The chosen sites can all lie on one line.
    let surface = surface_through(&tame).or_else(|_| surface_through(&near)).or_else(|_| surface_through(sites))?;
    let hull: Sides = border_sides(surface.mesh());

    // An estimate must not be what stops the surface from keeping its sign or its bounds.
    let is_nonnegative =
        if inner.is_empty() { tame.iter().all(|site| site.z >= 0.0) } else { inner.iter().all(|&z| z >= 0.0) };
    let floor = if is_nonnegative { min.max(0.0) } else { min };

    let mut heights = Vec::with_capacity(corners.len());
    for &corner in corners {
        let z = extended_height(&surface, &hull, corner).unwrap_or(f64::NAN);
        heights.push(z.max(floor).min(max));
    }
    Ok(heights)
}

/// Around a small boundary among sparse sites, the spacing of the sites says what is near.
fn near_sites(sites: &[Site], footprint: &Footprint) -> Vec<Site> {
    let distance = |site: &Site| footprint.distance_to_box(site.position());
    let mut distances: Vec<f64> = sites.iter().map(distance).collect();
    distances.sort_unstable_by(f64::total_cmp);
    let spacing = distances.get(FEWEST_SITES - 1).copied().unwrap_or(f64::INFINITY);
    let reach = FAR * footprint.bounds.size().length().max(spacing);
    sites.iter().copied().filter(|site| distance(site) <= reach).collect()
}

/// All the sites, if there are too few `inner` heights to judge by.
fn tame_sites(sites: &[Site], inner: &[f64]) -> Vec<Site> {
    if inner.len() < FEWEST_SITES {
        return sites.to_vec();
    }
    let [low, high] = height_range(inner.iter().copied());
    let margin = WILD * (high - low);
    sites.iter().copied().filter(|site| (low - margin..=high + margin).contains(&site.z)).collect()
}

/// Sites outside a boundary may repeat.
fn surface_through(sites: &[Site]) -> Result<Surface> {
    let mut distinct = sites.to_vec();
    merge_repeats(&mut distinct, Duplicates::Mean, &Footprint::around(sites.iter().map(Site::position)))?;
    Surface::fit(&distinct, &FitOptions::default())
}

/// Every edge on the border, in the user's coordinates.
fn border_sides(mesh: &Mesh) -> Sides {
    let mut sides = Vec::new();
    for (triangle, edge) in mesh.edges() {
        if mesh.beyond(triangle, edge).is_none() {
            let corners: [DVec2; 3] = mesh.triangle(triangle).0;
            let [from, to] = [next(edge), previous(edge)].map(|end| mesh.frame.to_user(corners[end]).into());
            sides.push(Line::new(from, to));
        }
    }
    RTree::bulk_load(sides)
}

/// The surface's height; beyond the hull, that of its tangent plane at the nearest point of the hull.
fn extended_height(surface: &Surface, hull: &Sides, point: DVec2) -> Option<f64> {
    let foot = if surface.sample(point).is_some() { point } else { nearest_on_sides(hull, point)? };
    let sample = surface.sample(foot)?;
    Some(sample.z + sample.gradient.dot(point - foot))
}

fn nearest_on_sides(sides: &Sides, point: DVec2) -> Option<DVec2> {
    // The search compares squared distances, which must be numbers.
    if !point.length_squared().is_finite() {
        return None;
    }
    let side = sides.nearest_neighbor(point.into())?;
    let (from, to) = (DVec2::from(side.from), DVec2::from(side.to));
    Some(from.lerp(to, nearest_on_segment(from, to, point)))
}
