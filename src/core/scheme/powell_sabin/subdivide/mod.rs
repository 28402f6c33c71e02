//! Subdivision: the same spline on a finer mesh, after Vanraes, Windmolders, Bultheel and Dierckx.
//!
//! ```text
//!           V2                 A √3 step puts a vertex at each Z. A second one puts two on each old edge, A and B, where
//!          /  \                the first left its split points. Together they cut a triangle into nine, and that
//!         A----B               triadic step is taken here at once, so that a border edge needs no triangle beyond it.
//!        / \  / \
//!       B---Z----A             A dyadic step puts one vertex at each R instead, and cuts a triangle into four.
//!      / \ /  \ / \
//!    V0---A--R-B---V1          Every new split point lies on a line of the old split, so no old join is lost.
//! ```
//!
//! `spacing` says how far from each old vertex the new points stand, `vertices` places and numbers them, `children`
//! cuts each triangle, and `refine` puts these together. `half_step` gives the control triangles between the two √3
//! steps, and `hexagon` says where ω is too low.
//! A step is refused if rounding would leave any new triangle or piece without area.

mod children;
mod hexagon;
mod refine;
mod vertices;

pub(crate) use hexagon::{Clearance, HexagonCount};
