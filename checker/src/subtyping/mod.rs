//! Local subtyping: from `v ⊨ A` to `v ⊨ B`, with the equations that are known of `v`.

mod equations;
mod fit;
mod fixpoints;
mod hints;
mod introduction;
mod opening;
mod structural;
mod subtyper;
mod unify;
mod widening;

pub use hints::Hints;
pub use subtyper::{Opened, Subtyper, Typed};
pub use unify::Sizes;
