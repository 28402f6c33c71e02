//! The unit of length of a design.

use serde::{Deserialize, Serialize};

use crate::core::base::choice::choice;

choice! {
    /// The unit of x, y and z alike.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
    #[serde(rename_all = "kebab-case")]
    #[non_exhaustive]
    pub enum Units {
        /// Millimetres
        Millimetres = "mm",
        /// Centimetres
        Centimetres = "cm",
        /// Metres
        Metres = "m",
        /// Inches
        Inches = "in",
    }
}

impl Units {
    /// The length of one unit.
    pub(crate) fn in_millimetres(self) -> f64 {
        match self {
            Self::Millimetres => 1.0,
            Self::Centimetres => 10.0,
            Self::Metres => 1000.0,
            Self::Inches => 25.4,
        }
    }
}
