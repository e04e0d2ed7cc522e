//! The prover of facts: equations, disequations and `false`, from what is known at a point of a proof.
//!
//! [`Facts`] is what is known: it can `assume`, and `mark` and `undo` on one trail. [`Prover`] adds
//! `prove` and `evaluate`, and leaves the work to its `theories`. Each of those reads what the
//! `egraph` is stuck on, and answers with assumptions that it has proved, so all that one learns
//! reaches the others. It is the shape of Nelson and Oppen's combination ("Simplification by
//! cooperating decision procedures", 1979) around one congruence closure.
//!
//! A typing is a fact too: [`Opener`] takes one apart and learns what its type says.

mod aliases;
mod egraph;
mod exposing;
mod learning;
mod matching;
mod narrowing;
mod opening;
mod parts;
mod prover;
mod scopes;
mod store;
#[cfg(test)]
mod tests;
mod theories;
mod trail;

pub use aliases::name_field;
pub use egraph::{Account, Effort};
pub use exposing::{MAX_UNFOLDINGS, expose, instantiate, instantiation};
pub use matching::{find_equal, name_member, wanted_value};
pub use opening::Opener;
pub use parts::sized_typings;
pub use prover::{Noted, Prover, Reach, Recall, Snapshot};
pub use scopes::Opened;
pub use store::{Facts, SHOWN_EQUATIONS, Shown};
pub use theories::{align, show_total, totalise, totalise_by_typing};
