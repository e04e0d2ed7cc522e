//! The search for a proof. Each lemma is a tree of case splits, whose leaves follow by congruence
//! and evaluation from instances of earlier lemmas, and of the lemma itself on smaller arguments.

mod agenda;
mod blockers;
mod branch;
mod proof;
mod prover;
mod rules;
mod saturation;
mod strategy;
mod tidying;

pub use proof::{Arm, Cited, Lemma, Proof, Stuck, Tree, Use};
pub use strategy::prove;
