//! The interpolation schemes. Each is one module, one entry in `abilities.rs`, and one in `fitting.rs`.

mod abilities;
pub(crate) mod changes;
mod convex;
pub(crate) mod cubic;
mod directions;
pub(crate) mod fair;
mod fit;
mod fitting;
mod heights;
mod keep;
mod linear;
mod options;
pub(crate) mod powell_sabin;
mod quartic;
mod slider;
mod smoothing;
#[cfg(test)]
mod tests;
mod tuning;

pub use abilities::Scheme;
pub(crate) use fit::Fit;
pub(crate) use fitting::fit;
pub use keep::Keep;
pub use options::FitOptions;
pub(crate) use slider::Slider;
pub use smoothing::Smoothing;
pub(crate) use tuning::Tuning;
