//! Where a model lies: the box around it, and a section line across it.

use glam::{DVec2, DVec3};

use super::Model;
use crate::core::base::geometry::{Bounds, CENTROID, height_range};
use crate::core::mesh::TriangleId;
use crate::document::view::View;

/// On more triangles than this, the data show the range of heights well enough.
const MOST_SAMPLED: usize = 600;
/// How many times the data's range the box may reach beyond it.
/// A sliver on the border can swing wildly, and must not flatten the rest of the picture.
const MOST_SWING: f64 = 2.0;
/// The ends of the default section line, as shares of the box. It is askew, so that it follows no row of a grid.
const SECTION_ENDS: [DVec2; 2] = [DVec2::new(0.04, 0.6), DVec2::new(0.96, 0.68)];
/// An end outside the domain moves inwards in steps of the line's length over this, which leave no wide gap.
const STEPS_ALONG_SECTION: f64 = 50.0;
/// Fewer than half of those steps, so that the two ends never meet.
const MOST_STEPS_INWARDS: u32 = 20;

impl Model {
    /// The lowest and highest corners of a box around the data and, as far as a sample shows, the surface.
    pub fn extent(&self) -> [DVec3; 2] {
        let [low, high] = self.widened_to_surface(self.data_heights());
        let plan = self.plan_bounds();
        [plan.min.extend(low), plan.max.extend(high)]
    }

    /// The user's section line, or else one across the domain within this extent.
    pub fn section_line(&self, view: &View, [low, high]: [DVec3; 2]) -> [DVec2; 2] {
        if let Some(ends) = view.section {
            return ends;
        }
        let [from, to] = SECTION_ENDS.map(|share| low.truncate() + (high - low).truncate() * share);
        [self.first_inside(from, to), self.first_inside(to, from)]
    }

    /// The first point of the domain on the way from one point towards another, or else the start.
    fn first_inside(&self, from: DVec2, to: DVec2) -> DVec2 {
        for step in 0..MOST_STEPS_INWARDS {
            let point = from.lerp(to, f64::from(step) / STEPS_ALONG_SECTION);
            if self.surface().sample(point).is_some() {
                return point;
            }
        }
        from
    }

    /// The lowest and highest of the numbers that define the surface on show.
    fn data_heights(&self) -> [f64; 2] {
        if self.shows_basis() {
            return [0.0, 1.0];
        }
        if self.shows_derivative() {
            // Zero is always in the range, since the sign of a derivative is what matters.
            let Ok(pieces) = self.surface().polynomial_pieces() else {
                return [0.0, 0.0];
            };
            let ordinates = pieces.flat_map(|(_, net)| net.ordinates);
            return height_range(std::iter::once(0.0).chain(ordinates));
        }
        match (self.surface_spline(), self.fit()) {
            (Some(spline), _) if self.surface_level() > 0 => {
                height_range(spline.tangents.iter().map(|tangent| tangent.z))
            }
            _ => self.given_heights(),
        }
    }

    /// The lowest and highest of the sites or the ordinates that were given. No slider moves them.
    pub fn given_heights(&self) -> [f64; 2] {
        match (self.net_facts(), self.fit()) {
            (Some(facts), _) => facts.heights,
            (_, Some(fit)) => fit.dataset.height_range(),
            (None, None) => [0.0, 0.0],
        }
    }

    /// Widens a range of heights to hold the surface at the centre of each triangle.
    fn widened_to_surface(&self, [mut low, mut high]: [f64; 2]) -> [f64; 2] {
        let count = self.surface().triangle_count();
        if count > MOST_SAMPLED {
            return [low, high];
        }
        let swing = if high > low { MOST_SWING * (high - low) } else { f64::INFINITY };
        let floor = low - swing;
        let ceiling = high + swing;
        for triangle in TriangleId::all(count) {
            let patch = self.surface().patch(triangle);
            let centre = self.surface().snap(triangle, &patch).apply(patch.value(CENTROID));
            let z = centre.max(floor).min(ceiling);
            low = low.min(z);
            high = high.max(z);
        }
        [low, high]
    }

    /// A box spline's control net reaches beyond its surface.
    fn plan_bounds(&self) -> Bounds {
        match self.control_net() {
            Some(net) => Bounds::of([net.origin, net.point(net.size - 1).truncate()]),
            None => self.surface().bounds(),
        }
    }
}
