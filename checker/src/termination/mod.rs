//! Sizes and termination. During the search, inequalities between ordinals and calls of cycles are
//! only recorded. At the end of the definition that they belong to, each unknown ordinal gets the
//! least value that it can have, which is the best one for every call, and the loops are tested.
//!
//! The types and the circular proofs are those of Lepigre and Raffalli ("Practical subtyping for
//! Curry-style languages", 2019). The test is the size-change principle of Lee, Jones and Ben-Amram
//! ("The size-change principle for program termination", 2001).

mod ordinals;
mod record;
mod settling;
mod size_change;
mod solver;
#[cfg(test)]
mod tests;

pub use record::{CycleId, Mark, Purpose, Termination, statement};
