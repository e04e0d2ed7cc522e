//! Sizes and termination. During the search, inequalities between ordinals and calls of cycles are
//! only recorded. At the end each unknown ordinal gets the least value that it can have, which is
//! the best one for every call, and the size-change test is run.

mod ordinals;
mod record;
mod size_change;
mod solver;

pub use record::{CycleId, Mark, Purpose, Termination};
