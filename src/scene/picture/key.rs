//! Which marks a view shows, and so which the key explains.

use super::build::Picture;
use super::sign::Sign;
use crate::document::view::{Layer, View};

impl Picture {
    /// The marks that this view of the picture shows, in order.
    pub fn signs(&self, view: &View) -> Vec<Sign> {
        let shows_surface = view.shows(Layer::Surface);
        let mut signs = Vec::from_iter(self.signs.iter().copied());
        if !shows_surface || !view.shows(Layer::Flags) {
            signs.retain(|sign| !matches!(sign, Sign::Outline | Sign::Undecided | Sign::Pending));
        }
        let only_joins_fail =
            signs.contains(&Sign::Crease) && self.report.as_ref().is_some_and(|report| report.area() == 0.0);
        let is_filled = signs.contains(&Sign::Outline) && self.full_depth.is_some() && !only_joins_fail;
        let others = [
            (Sign::Fill, is_filled),
            (Sign::Shore, is_filled),
            (Sign::Ghost, self.ghost.is_some()),
            (Sign::ZeroPlane, view.shows(Layer::ZeroPlane)),
            (Sign::Contour, shows_surface && view.shows(Layer::Contours)),
            (Sign::Direction, self.direction_arrow(view).is_some()),
        ];
        for (sign, is_shown) in others {
            if is_shown {
                signs.push(sign);
            }
        }
        signs.sort_unstable();
        signs
    }
}
