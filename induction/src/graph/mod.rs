//! An e-graph: congruence closure (Nelson and Oppen, 1980) with the theory of data types, in which
//! constructors are injective, distinct and acyclic, and with evaluation of the calls whose subjects
//! have constructors. It derives no more than the checker's prover of facts does, so what closes a
//! goal here closes it there.
//!
//! Congruence is restored in batches, as by *rebuilding* in egg (Willsey et al., 2021). `matching` is
//! E-matching by backtracking (Detlefs, Nelson and Saxe, 2005), and `extraction` picks the cheapest
//! term of a class. There are no explanations and no undo: a branch copies its graph.

mod closure;
mod extraction;
mod matching;
#[cfg(test)]
mod tests;

pub use closure::{Graph, NodeId, State};
pub use extraction::{Extraction, Guide};
pub use matching::{Binding, Index};
