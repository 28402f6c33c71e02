//! Which moves, turns and scalings would change a selection, so that only those are offered.

use std::collections::BTreeSet;

use glam::{DVec2, DVec3};

use super::item::Item;
use crate::model::Model;

/// What can be done to a selection. Each list is by axis: x, y, z.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Freedom {
    /// What it turns and scales about.
    pub centre: DVec3,
    /// The point that snapping puts on the grid. The centre of points on a grid may lie between its lines.
    pub leader: DVec3,
    /// The signs that turn x and y, as they are seen at `centre`, into those of the selection itself.
    pub flip: DVec2,
    pub moves: [bool; 3],
    pub turns: [bool; 3],
    pub scales: [bool; 3],
}

impl Model {
    /// `None` if nothing in the selection can move. It is seen on the side of the mirrors where `seen_at` lies.
    pub fn freedom(&self, selection: &BTreeSet<Item>, seen_at: Option<DVec3>) -> Option<Freedom> {
        let mirror = self.edit_mirror();
        let centre = self.centre_of(selection.iter().copied());
        let mut leader = None;
        let mut moves = [false, false, true];
        let mut is_spread = [false; 3];
        for &item in selection {
            let Some(point) = self.position(item) else { continue };
            if self.why_fixed(item).is_some() {
                continue;
            }
            leader.get_or_insert(point);
            for axis in 0..3 {
                is_spread[axis] |= point[axis] != centre[axis];
            }
            for axis in 0..2 {
                moves[axis] |= matches!(item, Item::Site(_)) && mirror.line(axis) != Some(point[axis]);
            }
        }
        let leader = leader?;

        let has_sites = matches!(selection.first(), Some(Item::Site(_)));
        let turns = [0, 1, 2].map(|axis| {
            let [first, second] = [(axis + 1) % 3, (axis + 2) % 3];
            // A selection that goes on beyond a mirror would lose its symmetry.
            let spans_mirror =
                [first, second].iter().any(|&other| other < 2 && mirror.line(other) == Some(centre[other]));
            has_sites && !spans_mirror && ((is_spread[first] && moves[second]) || (is_spread[second] && moves[first]))
        });
        let scales = [0, 1, 2].map(|axis| moves[axis] && is_spread[axis]);
        let side = |point: DVec3| mirror.folding(point.truncate());
        let flip = seen_at.map_or(DVec2::ONE, |point| side(point) * side(leader));
        let image = |point: DVec3| mirror.image(point.truncate(), flip).extend(point.z);
        Some(Freedom { centre: image(centre), leader: image(leader), flip, moves, turns, scales })
    }
}
