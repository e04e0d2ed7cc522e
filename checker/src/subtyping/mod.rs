//! Local subtyping: from `v ⊨ A` to `v ⊨ B`, with the equations that are known of `v`.

mod aliases;
mod alignment;
mod arrows;
mod cycles;
mod equations;
mod fit;
mod fixpoints;
mod hints;
mod introduction;
mod learning;
mod lemmas;
mod matching;
mod modes;
mod opening;
mod splitting;
mod structural;
mod subtyper;
mod totality;
mod unify;
mod widening;

pub use equations::SHOWN_EQUATIONS;
pub use hints::Hints;
pub use opening::Elimination;
pub use subtyper::{Opened, Snapshot, Subtyper, Typed};
pub use unify::Sizes;
