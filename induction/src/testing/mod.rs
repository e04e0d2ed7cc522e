//! Runs statements on values: by bounded exhaustive enumeration, as in SmallCheck (Runciman, Naylor
//! and Lindblad, 2008), then at random with shrinking, as in QuickCheck (Claessen and Hughes, 2000).
//! There is no narrowing, so a premise that few values meet is seldom met.

mod columns;
mod evaluator;
mod refutation;
mod samples;
#[cfg(test)]
mod tests;

pub use columns::{Column, Columns, Points};
pub use evaluator::Evaluator;
pub use refutation::{Counterexample, counterexample, survives};
