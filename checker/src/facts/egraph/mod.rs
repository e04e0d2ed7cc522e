//! The core of the prover: an e-graph that knows call-by-value evaluation.
//!
//! It is the congruence closure of Downey, Sethi and Tarjan ("Variations on the common
//! subexpression problem", 1980), with the proof forest of Nieuwenhuis and Oliveras
//! ("Proof-producing congruence closure", 2005), so that only what a conclusion needs becomes steps.
//! Constructors are injective and distinct, and no value is inside itself.
//!
//! `reduction` knows no assumption, so what it proves is kept for the whole item. The e-graph holds
//! only the terms that were mentioned and their normal forms. Whenever it learns that a redex has a
//! value where one was missing, it hands the redex to `reduction` and takes in the result. It does
//! not evaluate under binders, and knows nothing of types: it lists what it is stuck on, for the
//! theories that do.

mod accounts;
mod closures;
mod explain;
mod firing;
mod graph;
mod inspect;
mod merge;
mod reading;
mod reduction;
mod stuck;
mod wide;

pub use accounts::Account;
pub(super) use graph::Change;
pub use graph::{EGraph, Effort};
pub use reading::Reading;
