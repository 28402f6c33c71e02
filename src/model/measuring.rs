//! Measuring one document against another, and the measures in words for a person to read.

use super::Model;
use crate::core::base::choice::Choice;
use crate::core::base::error::{Result, ensure};
use crate::core::base::number::{rounded, tick_label};
use crate::core::base::progress::Progress;
use crate::core::surface::measure::{Base, Measures};
use crate::document::units::Units;

/// As many significant digits as are right.
const DIGITS: usize = 7;
/// A place is given as on an axis that spans this share of the surface, which adds two digits to a tick's four.
const PLACE_SPAN: f64 = 0.01;

impl Model {
    /// The unit of x, y and z, if the document has one.
    pub fn units(&self) -> Option<Units> {
        self.content().scattered()?.units
    }

    pub fn measure(&self, level: f64, progress: &Progress) -> Result<Measures> {
        self.height_field()?.measure_from(Base::Level(level), progress)
    }

    /// Refuses a base in other units, since no numbers are converted.
    pub fn measure_against(&self, base: &Self, progress: &Progress) -> Result<Measures> {
        if let (Some(own), Some(other)) = (self.units(), base.units()) {
            ensure!(
                own == other,
                BadOption,
                "the surface is in {} and the base in {}; both must be in the same units",
                own.name(),
                other.name()
            );
        }
        self.height_field()?.measure_from(Base::Surface(base.height_field()?), progress)
    }

    /// Each measure's name, and its value with any unit.
    pub fn measures_in_words(&self, measures: &Measures) -> Vec<(&'static str, String)> {
        let amount = |value: f64, power: &str| match self.units() {
            Some(units) => format!("{} {}{power}", rounded(value, DIGITS), units.name()),
            None => rounded(value, DIGITS),
        };
        let span = PLACE_SPAN * self.surface().bounds().size();
        let height = |z: f64, [x, y]: [f64; 2]| {
            format!("{} at ({}, {})", amount(z, ""), tick_label(x, span.x), tick_label(y, span.y))
        };
        vec![
            ("Plan area", amount(measures.plan_area, "²")),
            ("Surface area", amount(measures.surface_area, "²")),
            ("Lowest", height(measures.min, measures.min_at)),
            ("Highest", height(measures.max, measures.max_at)),
            ("Volume above", amount(measures.volume_above, "³")),
            ("Volume below", amount(measures.volume_below, "³")),
            ("Above less below", amount(balance(measures), "³")),
        ]
    }
}

/// The volume above less that below, or zero if the two agree in all the digits that are right.
fn balance(measures: &Measures) -> f64 {
    let [above, below] = [measures.volume_above, measures.volume_below];
    if rounded(above, DIGITS) == rounded(below, DIGITS) { 0.0 } else { above - below }
}
