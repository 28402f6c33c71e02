//! Where a polynomial is least on a triangle: exactly for a quadratic, and otherwise by branch and bound on its net.

use glam::DVec3;

use super::quadrature::Region;
use crate::core::base::geometry::height_range;
use crate::core::bezier::Net;

/// The least value is found to this share of the net's range.
const CLOSENESS: f64 = 1e-9;
/// As a share of the ordinates: halving a net brings it no nearer its polynomial than this.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// `None` if the polynomial is nowhere under the `ceiling`.
pub(super) fn lowest_under(net: &Net, ceiling: f64) -> Option<DVec3> {
    let [low, high] = height_range(net.ordinates.iter().copied());
    if low >= ceiling {
        return None;
    }
    if net.degree == 2 {
        return Some(net.quadratic_minimum().0);
    }
    let tolerance: f64 = CLOSENESS * (high - low) + ROUNDING * low.abs();
    let mut search = Search { least: ceiling, place: None, tolerance };
    search.descend(net, Region::WHOLE);
    search.place
}

struct Search {
    least: f64,
    place: Option<DVec3>,
    tolerance: f64,
}

impl Search {
    fn descend(&mut self, net: &Net, region: Region) {
        for corner in 0..3 {
            if net.corner(corner) < self.least {
                self.least = net.corner(corner);
                self.place = Some(region.corners[corner]);
            }
        }
        let may_be_lower: bool = net.least_ordinate() < self.least - self.tolerance;
        if !may_be_lower || !region.can_be_halved() {
            return;
        }
        let nets: [Net; 2] = net.bisect(region.apex);
        let halves: [Region; 2] = region.halves();
        // The more promising half goes first, since what is found there often rules out the other.
        let order = if nets[0].least_ordinate() <= nets[1].least_ordinate() { [0, 1] } else { [1, 0] };
        for half in order {
            self.descend(&nets[half], halves[half]);
        }
    }
}
