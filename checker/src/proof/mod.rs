//! Proofs under construction, and their way into a certificate.
//!
//! The search builds a graph of steps in whatever order suits it, with unknowns in the expressions.
//! `linear` then keeps the steps that the conclusion needs, and puts each in the outermost scope
//! that has its premises and variables. So a fact that rests on no assumption is proved once, and
//! shared between branches.

mod assemble;
mod context;
mod excerpt;
mod failure;
mod graph;
mod linear;
mod tables;
mod unknowns;

pub use assemble::Assembly;
pub use context::Context;
pub use excerpt::Place;
pub use failure::{Cause, Failure, Found, Mismatch, Search, Unproved};
pub use graph::{Display, Scope, Variable};
pub use linear::Proof;
