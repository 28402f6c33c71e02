//! Enums that the user chooses from by name, in a command or from a list in the window.

use super::error::{Error, ErrorKind, Result};

pub(crate) trait Choice: Copy + 'static {
    const ALL: &'static [Self];

    /// As it is typed and saved.
    fn name(self) -> &'static str;

    /// One line of help.
    fn description(self) -> &'static str;

    /// The choice of this name. The error lists those that there are.
    fn named(name: &str) -> Result<Self> {
        if let Some(&choice) = Self::ALL.iter().find(|choice| choice.name() == name) {
            return Ok(choice);
        }
        let names: Vec<&str> = Self::ALL.iter().map(|choice| choice.name()).collect();
        Err(Error::new(ErrorKind::BadOption, format!("\"{name}\" is none of {}", names.join(", "))))
    }
}

/// Declares an enum that is a [`Choice`] and is printed and parsed as its name. Each variant's one line of documentation is its help.
macro_rules! choice {
    (
        $(#[$attribute:meta])*
        $visibility:vis enum $choice:ident {
            $(#[doc = $help:literal] $(#[$marker:meta])* $variant:ident = $name:literal,)+
        }
    ) => {
        $(#[$attribute])*
        $visibility enum $choice {
            $(#[doc = $help] $(#[$marker])* $variant,)+
        }

        impl $crate::core::base::choice::Choice for $choice {
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                }
            }

            fn description(self) -> &'static str {
                match self {
                    $(Self::$variant => $help.trim(),)+
                }
            }
        }

        impl std::str::FromStr for $choice {
            type Err = $crate::core::base::error::Error;

            fn from_str(name: &str) -> $crate::core::base::error::Result<Self> {
                $crate::core::base::choice::Choice::named(name)
            }
        }

        impl std::fmt::Display for $choice {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str($crate::core::base::choice::Choice::name(*self))
            }
        }
    };
}
pub(crate) use choice;
