//! The search for a proof. Each lemma is a tree of case splits, whose leaves follow by congruence
//! and evaluation from instances of earlier lemmas, and of the lemma itself on smaller arguments.
//!
//! | File | Method |
//! |---|---|
//! | `prover`, `branch` | Iterative deepening on the splits of recursive types. |
//! | `blockers` | The subject of a split is what evaluation is stuck on, as a *critical term* is in Zeno (Sonnex, Drossopoulou and Eisenbach, 2012). |
//! | `rules`, `saturation` | Quantifier instantiation by triggers (Detlefs, Nelson and Saxe, 2005). The induction hypothesis is one more rule, for lexicographically smaller arguments, so no scheme is chosen beforehand. |
//! | `agenda`, `strategy` | Best-first scheduling of the goal and the conjectures, with restarts that double. |
//! | `tidying` | A leaf's instances are minimised by delta debugging (Zeller and Hildebrandt, 2002). |

mod agenda;
mod blockers;
mod branch;
mod proof;
mod prover;
mod rules;
mod saturation;
mod strategy;
#[cfg(test)]
mod tests;
mod tidying;

pub use proof::{Arm, Cited, Lemma, Proof, Stuck, Tree, Use};
pub use strategy::prove;
