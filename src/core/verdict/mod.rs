//! Verdicts, triangle by triangle. "Proven" comes only from a certificate, and "violated" only with a witness.

mod bisection;
mod check;
mod chords;
mod confirm;
mod convex;
mod examiner;
mod finding;
mod joins;
mod judge;
mod monotone;
mod net;
pub(crate) mod positive;
pub(crate) mod quadratic_cuts;
mod question;
mod rational;
mod report;
pub(crate) mod search;
mod severity;
pub(crate) mod simplex_net;
mod simplex_search;
#[cfg(test)]
mod simplex_tests;
#[cfg(test)]
mod tests;
mod tolerance;

pub(crate) use examiner::Effort;
pub use finding::Verdict;
pub use question::Property;
pub(crate) use question::Question;
pub use report::{Report, SimplexWitness, Witness};
