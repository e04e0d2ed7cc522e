//! Local subtyping: from `v ⊨ A` to `v ⊨ B`, with the equations that are known of `v`.
//!
//! The rules are directed by the two types, and those that lose nothing come first (`fit`). Between
//! fixed points the proof is circular, and `termination` tests it. This follows Lepigre and
//! Raffalli, "Practical subtyping for Curry-style languages" (2019).
//!
//! A [`Subtyper`] lasts for one question, and owns the cycles that are open in it. The other files
//! have one group of rules each, as functions.

mod arrows;
mod cycles;
mod fit;
mod fixpoints;
mod hints;
mod introduction;
mod joining;
mod lemmas;
mod modes;
mod structural;
mod subtyper;
#[cfg(test)]
mod tests;
mod widening;

pub use hints::{Hints, hint, wanted_at};
pub use introduction::Introduction;
pub use joining::common_type;
pub use modes::{apply, close_function};
pub use subtyper::{Sizes, Subtyper};
pub use widening::{Widened, widen, without_memberships};
