//! Typing: a term is checked against a goal, or its type is inferred with the goal as a hint.
//!
//! Every function here takes an annotated term, and returns a proof about its erasure that is
//! either total or at the mode of the item.

mod application;
mod bindings;
mod cases;
mod control;
mod generalisation;
mod item;
mod notes;
mod recursion;
mod typer;
mod values;

pub use item::Outcome;
pub(crate) use typer::Remark;
