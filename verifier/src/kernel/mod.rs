//! The trusted kernel. It replays each proof in one pass, with no search and no unification.
//! `docs/kernel.md` gives the model in which the rules hold.
//!
//! Read it in this order:
//! - the language: `sorts`, `signature`, `expressions`, `substitution`;
//! - from a certificate to expressions: `library`, `tables`, `loose`;
//! - what a proof is: `item`, `facts`, `scopes`, `replay`;
//! - the rules: `structure`, `typing`, `data`, `subtyping`, `ordinals`, `equivalence`, `runs`;
//! - a shortcut through two steps: `selection`;
//! - circular proofs: `cycles`, `size_change`.

mod cycles;
mod data;
mod equivalence;
mod expressions;
mod facts;
mod item;
mod library;
mod limits;
mod loose;
mod ordinals;
mod refusal;
mod replay;
mod runs;
mod scopes;
mod selection;
mod signature;
mod size_change;
mod sorts;
mod structure;
mod substitution;
mod subtyping;
mod tables;
mod typing;

pub use cycles::{CallEdge, Group};
pub use expressions::{Expr, Expressions};
pub(crate) use facts::{Fact, Typing};
pub(crate) use item::Wanted;
pub use item::{Declaration, Derivation, Kernel, Stopped};
pub use library::Library;
pub(crate) use limits::Budget;
pub use limits::{Limit, Limits};
pub use refusal::{Checked, Refusal};
pub use size_change::{Edge, Relation};
