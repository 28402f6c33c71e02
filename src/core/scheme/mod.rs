//! The interpolation schemes. Each is one module, one entry in `abilities.rs`, and one in `fit.rs`.

mod abilities;
mod bends;
pub(crate) mod changes;
mod convex;
pub(crate) mod cubic;
pub(crate) mod fair;
mod fit;
mod linear;
mod options;
pub(crate) mod powell_sabin;
mod quartic;
pub(crate) mod solved;
#[cfg(test)]
mod tests;
mod tuning;

pub use abilities::{Keep, Scheme};
pub(crate) use fit::{Fit, fit, fit_from, is_open_to};
pub(crate) use options::Slider;
pub use options::{FitOptions, Smoothing};
pub(crate) use tuning::Tuning;
