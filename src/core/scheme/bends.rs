//! The ways in which a surface is asked to bend, and one quadratic that bends in all of them.

use std::f64::consts::PI;

use glam::{DMat2, DVec2};

use super::abilities::Keep;
use super::options::FitOptions;
use crate::core::base::error::{Result, ensure};

/// Unit vectors whose cross product is less than this lie along one line, but for rounding.
const PARALLEL: f64 = 1e-12;

/// A sign is 1 for convex and −1 for concave.
#[derive(Clone, Default)]
pub(super) struct Bends {
    /// The sign of the bend in every direction.
    pub all_ways: Option<f64>,
    /// Unit vectors, each with the sign of the bend along it. Empty if `all_ways` covers them.
    pub along: Vec<(DVec2, f64)>,
}

impl Bends {
    /// A mirrored surface bends along a direction's images as it does along the direction, so those of `flips` count too.
    pub fn of(options: &FitOptions, flips: &[DVec2]) -> Result<Self> {
        let all_ways = match options.keep {
            Keep::Convex => Some(1.0),
            Keep::Concave => Some(-1.0),
            _ => None,
        };
        let mut bends = Self { all_ways, along: Vec::new() };
        for (directions, sign) in [(&options.convex_along, 1.0), (&options.concave_along, -1.0)] {
            for &direction in directions {
                let unit = DVec2::from(direction).normalize_or_zero();
                ensure!(unit != DVec2::ZERO, BadOption, "a direction must be finite and not zero");
                bends.add(unit, sign)?;
                for &flip in flips {
                    bends.add(unit * flip, sign)?;
                }
            }
        }
        ensure!(
            sign_changes(&bends.along).len() <= 2,
            BadOption,
            "only a plane is convex and concave along directions that alternate; the convex ones must lie side by side"
        );
        Ok(bends)
    }

    fn add(&mut self, unit: DVec2, sign: f64) -> Result<()> {
        let parallel = self.along.iter().find(|(known, _)| known.perp_dot(unit).abs() < PARALLEL);
        match self.all_ways.or(parallel.map(|&(_, sign)| sign)) {
            Some(known) => {
                ensure!(
                    known == sign,
                    BadOption,
                    "a surface cannot be kept both convex and concave along one direction"
                );
            }
            None => self.along.push((unit, sign)),
        }
        Ok(())
    }

    /// A Hessian that has every bend strictly, and no eigenvalue over 1 in size. `measured` maps to its coordinates.
    pub fn inner_hessian(&self, measured: impl Fn(DVec2) -> DVec2) -> DMat2 {
        let along: Vec<(DVec2, f64)> = self.along.iter().map(|&(unit, sign)| (measured(unit), sign)).collect();
        let Some(&(some_direction, its_sign)) = along.first() else {
            return DMat2::IDENTITY * self.all_ways.unwrap_or(0.0);
        };
        let [first, second] = sign_changes(&along)[..] else { return DMat2::IDENTITY * its_sign };
        // A saddle that is straight along the two lines which part the convex directions from the concave.
        let [first, second] = [first.perp(), second.perp()];
        let product = DMat2::from_cols(first * second.x, first * second.y);
        let saddle = (product + product.transpose()) * 0.5;
        if some_direction.dot(saddle * some_direction) * its_sign > 0.0 { saddle } else { -saddle }
    }
}

/// Turning a line through a half turn, the unit vector midway between each two neighbours of unlike sign.
fn sign_changes(along: &[(DVec2, f64)]) -> Vec<DVec2> {
    let mut lines: Vec<(f64, f64)> = along.iter().map(|&(unit, sign)| (unit.to_angle().rem_euclid(PI), sign)).collect();
    lines.sort_by(|a, b| a.0.total_cmp(&b.0));
    if let Some(&(angle, sign)) = lines.first() {
        lines.push((angle + PI, sign));
    }
    let changes = lines.windows(2).filter(|pair| pair[0].1 != pair[1].1);
    changes.map(|pair| DVec2::from_angle(pair[0].0.midpoint(pair[1].0))).collect()
}
