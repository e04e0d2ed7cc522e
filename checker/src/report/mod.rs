//! Every message of the checker is worded here.

mod diagnostic;
mod failures;
mod naming;
mod problems;

pub use diagnostic::{Diagnostic, Kind};
pub(crate) use naming::Wording;
pub(crate) use problems::Problem;
