//! Typing: a term is checked against a goal, or its type is inferred with the goal as a hint.
//!
//! Every function here takes an annotated term, and returns a proof about its erasure. That proof
//! is at the least mode that the term needs, which fits the mode that is allowed at its place.

mod application;
mod arguments;
mod assumptions;
mod cases;
mod constants;
mod control;
mod dry_run;
mod effects;
mod functions;
mod generalisation;
mod guesses;
mod item;
mod lets;
mod mutual;
mod names;
mod notes;
mod polymorphism;
mod probe;
mod projections;
mod recall;
mod recursion;
mod remarks;
mod runs;
mod specialisation;
mod strategy;
mod terms;
mod typer;
mod values;

pub use item::{Found, Setback, search};
pub use probe::{Probe, Sight};
pub use recall::recall;
pub use remarks::{Hole, Remark, SHOWN_VARIABLES};
pub use strategy::Strategies;
