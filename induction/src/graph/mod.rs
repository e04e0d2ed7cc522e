//! Congruence closure with evaluation. It derives no more than the checker's equivalence procedure
//! does, so what closes a goal here closes it there.

mod closure;
mod extraction;
mod matching;

pub use closure::{Graph, NodeId, State};
pub use extraction::{Extraction, Guide};
pub use matching::{Binding, Index};
