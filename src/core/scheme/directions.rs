//! The directions along which a surface must not fall.

use glam::DVec2;

use crate::core::base::error::{Result, ensure};

/// Directions whose angle is nearer a half turn than this, in radians, leave no slope that rises along both.
const LEAST_GAP: f64 = 1e-6;

/// The one or two unit vectors between which all the others lie. A surface that rises along those rises along all.
pub(crate) fn extreme_directions(directions: &[[f64; 2]]) -> Result<Vec<DVec2>> {
    let mut units: Vec<DVec2> = Vec::new();
    for &direction in directions {
        let unit = DVec2::from(direction).try_normalize();
        ensure!(unit.is_some(), BadOption, "a direction must be finite and not zero");
        units.extend(unit);
    }
    let Some(&first) = units.first() else { return Ok(units) };
    units.sort_by(|a, b| first.angle_to(*a).total_cmp(&first.angle_to(*b)));
    let mut extremes = vec![units[0], units[units.len() - 1]];
    let spread = first.angle_to(extremes[1]) - first.angle_to(extremes[0]);
    ensure!(
        spread < std::f64::consts::PI - LEAST_GAP,
        BadOption,
        "no surface rises along directions that oppose each other; they must lie within a half turn"
    );
    extremes.dedup();
    Ok(extremes)
}
