//! Proofs under construction, and their way into a certificate.
//!
//! The search builds a graph of steps in whatever order suits it, with unknowns in the expressions.
//! `linear` then keeps the steps that the conclusion needs, and puts each in the outermost scope
//! that has its premises and variables. So a fact that rests on no assumption is proved once, and
//! shared between branches.

mod assemble;
mod backtracking;
mod context;
mod eliminations;
mod excerpt;
mod failure;
mod graph;
mod linear;
mod memo;
mod shown;
mod support;
mod tables;
#[cfg(test)]
mod tests;
mod typed;
mod unify;
mod unknowns;

pub use assemble::Assembly;
pub use backtracking::{Backtrack, Parts, Setbacks, in_some_order};
pub use context::{Context, Snapshot};
pub use eliminations::Elimination;
pub use excerpt::Place;
pub use failure::{Cause, Failure, Found, Mismatch, Search, Unproved};
pub use graph::{Display, Scope, Variable};
pub use linear::Proof;
pub use memo::{Inclusion, Taken};
pub use typed::Typed;
pub use unify::{Ordinals, unify};
