//! Typing: a term is checked against a goal, or its type is inferred with the goal as a hint. It is
//! bidirectional typing (Pierce and Turner, "Local type inference", 2000) with unification variables.
//!
//! Every rule takes an annotated term, and returns a proof about its erasure. That proof is at the
//! least mode that the term needs, which fits the mode that is allowed at its place.
//!
//! `typer` holds the parts that last for an item: `names`, `effects`, `choices`, `guesses` and
//! `remarks`. `terms` picks a rule, and each group of rules has a file of functions. Where a rule has
//! to guess, it follows a style (`styles`), which `revision` and `backjumping` change after a failure.

mod annotations;
mod arguments;
mod assumptions;
mod backjumping;
mod calls;
mod cases;
mod choices;
mod constants;
mod control;
mod dry_run;
mod effects;
mod functions;
mod generalisation;
mod guesses;
mod item;
mod lets;
mod literals;
mod mutual;
mod names;
mod notes;
mod polymorphism;
mod probe;
mod projections;
mod recall;
mod recursion;
mod remarks;
mod revision;
mod runs;
mod specialisation;
mod styles;
mod terms;
mod typer;
mod vacuity;

pub use item::{Found, Setback, search};
pub use probe::{Probe, Sight};
pub use remarks::{Hole, Remark, SHOWN_VARIABLES};
