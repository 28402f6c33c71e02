//! The fair spline: a Powell-Sabin spline on a mesh of its own that bends as little as its data allow (after Dierckx and
//! Willemans, who fitted convex, non-negative and monotone Powell-Sabin splines).
//!
//! Its unknowns are the height and the gradient at each vertex. With smoothing it minimises
//!
//! ```text
//! mean of wᵢ·(s(xᵢ) − zᵢ)²  +  λ·∫ (sxx² + 2·sxy² + syy²)
//! ```
//!
//! on a domain that is scaled to unit area. Without, the sites are vertices whose heights are pinned, and only the
//! integral is left. Shapes are constraints on the unknowns, and no surface is returned until our own verdicts prove them.

mod approximating;
mod constraints;
mod cuts;
mod fitting;
mod freedom;
mod graph;
mod heights;
mod hinge;
mod interpolating;
mod lattice;
mod layout;
mod meshing;
mod observations;
mod plane;
mod programme;
mod restoring;
mod selection;
mod shaping;
mod sides;
mod smoother;
mod space;
mod table;
mod tracing;

pub(crate) use fitting::Fair;
pub use fitting::Misfit;
pub(super) use fitting::{fit, overridden_curve_note};
pub(crate) use meshing::CREASE_WIDTH_SHARE;
pub(super) use meshing::constrained_triangulation;
pub(crate) use smoother::Trial;
