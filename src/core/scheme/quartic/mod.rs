//! The C¹ quartic (Hussain, Majid and Hussain, "Convexity-preserving Bernstein-Bézier quartic scheme").
//!
//! ```text
//!             z                z   a data value
//!           g   g              g   from the vertex's gradient
//!         m   i   m            m   the middle of an edge, shared with the neighbour
//!       g   i   i   g          i   inner, the triangle's own
//!     z   g   m   g   z
//! ```
//!
//! The m and i are the free ordinates. Two conditions on each inner edge tie them together into one underdetermined
//! system. Of its solutions we take the nearest to a cubic that reproduces quadratics. The paper's own C¹ equations are
//! garbled; these are the standard ones. On gridded data some conditions depend on the others, which does no harm.
//!
//! A plain fit splits in three the triangles on which that solution would swing: see [`mod@calm`].

mod calm;
mod corner_bound;
mod joins;
mod ordinates;
pub(crate) mod programme;
mod system;
mod thirds;

pub(crate) use calm::calm;
pub(crate) use corner_bound::{bounded, safe_gamma};
pub(crate) use system::{Quartic, System};
