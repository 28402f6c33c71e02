//! What other programs call, beyond the engine's own public types. Everything here is a promise.

mod document;
mod options;
mod surface;

pub use document::{Closeness, Document};
pub use options::{DomainOptions, ReadOptions};
pub use surface::TriangleMesh;
