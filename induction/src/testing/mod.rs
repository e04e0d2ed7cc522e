//! Runs statements on values.

mod columns;
mod evaluator;
mod refutation;
mod samples;

pub use columns::{Column, Columns, Points};
pub use evaluator::Evaluator;
pub use refutation::{Counterexample, counterexample, survives};
