//! What a verified certificate says: its statements in words, their digests, and its proofs drawn
//! as trees.

mod definitions;
pub(crate) mod digest;
mod glossary;
mod names;
mod proof;
mod proof_line;
mod reader;
mod reproved;
mod standard;

pub(crate) use names::module_name;
pub use proof_line::{ProofLine, Role};
pub use reader::{Reader, Statement};
