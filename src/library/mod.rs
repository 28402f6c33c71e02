//! What other programs call, beyond the engine's own public types. Everything here is a promise.

mod document;
mod job;
mod options;
mod surface;

pub use document::{Closeness, Document};
pub use job::Job;
pub use options::{DomainOptions, ReadOptions, Solid};
pub use surface::TriangleMesh;
