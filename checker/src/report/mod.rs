//! Every message of the checker is worded here.

mod collisions;
mod diagnostic;
mod effects;
mod equations;
mod failures;
mod formatting;
mod habits;
mod loops;
mod mismatches;
mod naming;
mod problems;
mod remarks;
mod situation;
mod witnesses;

pub use diagnostic::{Diagnostic, Kind};
pub(crate) use naming::Wording;
pub use situation::{Situation, Variable};
