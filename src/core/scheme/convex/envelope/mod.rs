//! The envelope: a C¹, convex, piecewise quadratic surface through any strictly convex data.
//!
//! Given gradients gᵢ and a curvature L with 2L·(zⱼ − zᵢ − gᵢ·(xⱼ − xᵢ)) ≥ |gⱼ − gᵢ|² for all i and j, let h be the lower hull
//! of the points (xᵢ − gᵢ/L, zᵢ − |gᵢ|²/2L). Then s(x) = min over y of h(y) + L/2·|x − y|², the Moreau envelope of h,
//! interpolates, and is made of planes, parabolic strips and paraboloid caps.
//!
//! Two steps make it fairer. Distance is measured so that the data's mean Hessian is the identity, and most of the largest
//! multiple of |x|²/2 (the bowl) that leaves the data convex is taken out first and added back at the end.
//!
//! Data on a plane or a quadratic get that polynomial. Where rounding defeats the construction, there is no surface.

mod build;
mod clip;
mod cut;
mod gradients;
mod moreau;
mod newton;
mod pieces;
mod round;

pub(crate) use build::convex;
