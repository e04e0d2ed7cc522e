//! `auto`, and counterexamples. [`fill`](crate::fill) hands it the visits of a hole, and gets a core
//! term back, which is typed like any other. So none of it is trusted.
//!
//! `read` turns a goal and its context into a first-order problem for `pml-induction`, with the
//! lemmas that `given` chooses. `memory` runs the search, unless it has been run before. `build` turns
//! the proof into a term. `explain` makes text, for messages and on request, and nothing reads that.

mod attempt;
mod build;
mod counterexample;
mod explain;
mod given;
mod index;
mod memory;
mod question;
mod read;
mod released;
mod scope;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use attempt::{Attempt, Stop};
pub(crate) use build::Found;
pub(crate) use explain::explain;
pub(crate) use index::LemmaIndex;
pub(crate) use memory::Memory;
#[allow(deprecated)]
pub use released::{Answer, Questions};
