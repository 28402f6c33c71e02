//! A formula typed by the user: text becomes tokens, and tokens become an expression that can be evaluated.
//!
//! Notation that people read in different ways, such as `1/2x`, is refused. `docs/formulas.md` lists it.

mod expression;
mod parser;
#[cfg(test)]
mod tests;
mod tokens;

pub(crate) use expression::Formula;
