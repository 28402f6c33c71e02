//! Lets clap parse the engine's choices, which know nothing of the command line.

use clap::ValueEnum;
use clap::builder::PossibleValue;

use crate::core::base::choice::Choice;
use crate::core::data::sites::Duplicates;
use crate::core::scheme::{Keep, Scheme};
use crate::core::surface::beyond::Outside;
use crate::core::verdict::Property;
use crate::document::units::Units;
use crate::document::view::{Colouring, Layer, Plot, Viewpoint};
use crate::io::table::{Decimal, TableLayout};

macro_rules! parsed_by_name {
    ($($choice:ty),+) => {$(
        impl ValueEnum for $choice {
            fn value_variants<'a>() -> &'a [Self] {
                Self::ALL
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                Some(PossibleValue::new(self.name()).help(self.description()))
            }
        }
    )+};
}

parsed_by_name!(Colouring, Duplicates, Keep, Layer, Outside, Plot, Property, Scheme, Units, Viewpoint);

impl ValueEnum for TableLayout {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Points, Self::Matrix]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::Points => PossibleValue::new("points").help("A row for each site"),
            Self::Matrix => PossibleValue::new("matrix")
                .help("A cell for each height, with x across the top and y down the side, or with no coordinates"),
        })
    }
}

impl ValueEnum for Decimal {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Point, Self::Comma]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::Point => PossibleValue::new("point"),
            Self::Comma => PossibleValue::new("comma"),
        })
    }
}
