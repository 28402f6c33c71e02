//! What is drawn through the sites: outlines, creases, and the lines that a design is mirrored in.

use std::collections::BTreeSet;

use glam::DVec2;
use serde::{Deserialize, Serialize};

use crate::core::base::error::{Result, ensure};
use crate::core::base::limits;
use crate::core::mesh::SiteId;

/// The fair spline follows all of it, and flat triangles follow creases.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Sketch {
    pub curves: Vec<Curve>,
    /// The width over which creases are rounded. With `None` they are sharp.
    pub crease_width: Option<f64>,
    pub mirror: Mirror,
    /// Whether the sides of the domain's boundary are straight in height too.
    pub holds_boundary: bool,
}

/// A curve through sites, heights included.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Curve {
    pub role: Role,
    pub points: Vec<SiteId>,
    /// An open outline is closed by its mirror images, or else by itself.
    pub closed: bool,
    /// Whether it is a spline. Otherwise every point is a corner.
    pub smooth: bool,
    /// The points at which a smooth curve has a corner.
    #[serde(default)]
    pub corners: BTreeSet<SiteId>,
    /// For a crease that takes its heights from the data: those of its points that are no data, and only hold estimates.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub estimated: Option<BTreeSet<SiteId>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Role {
    /// The edge of the domain. One inside another is a hole.
    Outline,
    /// A line across which the surface may bend sharply.
    Crease,
}

/// The lines x = `x` and y = `y`. Each site and curve then stands for its mirror images too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Mirror {
    pub x: Option<f64>,
    pub y: Option<f64>,
}

impl Mirror {
    pub fn is_on(self) -> bool {
        self != Self::default()
    }

    /// Where the line across axis 0 or 1 lies.
    pub fn line(self, axis: usize) -> Option<f64> {
        [self.x, self.y][axis]
    }

    /// The sign that each image gives to x and y, the original first.
    pub fn flips(self) -> Vec<DVec2> {
        let mut flips = vec![DVec2::ONE];
        for (line, flip) in [(self.x, DVec2::new(-1.0, 1.0)), (self.y, DVec2::new(1.0, -1.0))] {
            if line.is_some() {
                flips.extend(flips.clone().into_iter().map(|earlier| earlier * flip));
            }
        }
        flips
    }

    pub fn image(self, mut point: DVec2, flip: DVec2) -> DVec2 {
        for axis in 0..2 {
            if let Some(line) = self.line(axis)
                && flip[axis] < 0.0
            {
                point[axis] = line + (line - point[axis]);
            }
        }
        point
    }

    /// The flip that takes a point to the side of the greater x and y, where the surface is worked out.
    pub fn folding(self, point: DVec2) -> DVec2 {
        let sign = |axis: usize| if self.line(axis).is_some_and(|line| point[axis] < line) { -1.0 } else { 1.0 };
        DVec2::new(sign(0), sign(1))
    }

    pub fn folded(self, point: DVec2) -> DVec2 {
        self.image(point, self.folding(point))
    }
}

impl Sketch {
    pub fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// Whether it shapes the surface at all.
    pub fn is_drawn(&self) -> bool {
        !self.curves.is_empty() || self.mirror.is_on() || self.holds_boundary
    }

    pub fn has(&self, role: Role) -> bool {
        self.curves.iter().any(|curve| curve.role == role)
    }

    /// Whether there are creases, and neither an outline nor a mirror.
    pub fn has_only_creases(&self) -> bool {
        self.has(Role::Crease) && !self.has(Role::Outline) && !self.mirror.is_on()
    }

    /// The points of creases whose heights nobody gave.
    pub fn estimated_sites(&self) -> BTreeSet<SiteId> {
        self.curves.iter().filter_map(|curve| curve.estimated.as_ref()).flatten().copied().collect()
    }

    /// Makes the surface pass through a site, even if its height was only an estimate.
    pub fn hold(&mut self, site: SiteId) {
        for estimated in self.curves.iter_mut().filter_map(|curve| curve.estimated.as_mut()) {
            estimated.remove(&site);
        }
    }

    pub(super) fn validate(&self, site_count: usize) -> Result<()> {
        let is_width = |width: f64| width > 0.0 && width <= limits::MAGNITUDE;
        ensure!(self.crease_width.is_none_or(is_width), BadOption, "the width of a crease must be a positive length");
        let lines_are_finite = [self.mirror.x, self.mirror.y].iter().flatten().all(|at| at.abs() <= limits::MAGNITUDE);
        ensure!(lines_are_finite, BadOption, "a mirror must lie at a finite place");
        for curve in &self.curves {
            let all_exist =
                curve.points.iter().chain(curve.estimated.iter().flatten()).all(|site| site.index() < site_count);
            ensure!(all_exist, BadDomain, "a curve names a site that does not exist");
            ensure!(curve.has_enough_points(), BadDomain, "a curve needs two points, and a closed one three");
        }
        Ok(())
    }

    /// Follows the sites to their new indices. A curve closes over a lost point, and goes when too few are left.
    pub(super) fn renumber(&mut self, new_index: impl Fn(SiteId) -> Option<SiteId>) {
        for curve in &mut self.curves {
            curve.points = curve.points.iter().filter_map(|&site| new_index(site)).collect();
            curve.points.dedup();
            curve.corners = curve.corners.iter().filter_map(|&site| new_index(site)).collect();
            if let Some(estimated) = &mut curve.estimated {
                *estimated = estimated.iter().filter_map(|&site| new_index(site)).collect();
            }
        }
        self.curves.retain(Curve::has_enough_points);
    }
}

impl Curve {
    /// If it ends where it began, it is closed.
    pub fn straight_crease(points: Vec<SiteId>) -> Self {
        Self { role: Role::Crease, points, closed: false, smooth: false, corners: BTreeSet::new(), estimated: None }
    }

    pub fn has_enough_points(&self) -> bool {
        self.points.len() >= 2 + usize::from(self.closed)
    }
}
