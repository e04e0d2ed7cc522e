//! The checker's expressions: the kernel's formers, plus unknowns and annotations.
//!
//! Invariants: an expression is β-normal and hash-consed; it knows its *erasure*, the same
//! expression without annotations or positions; only erased expressions reach a proof.

mod build;
mod fragment;
mod interner;
mod map;
mod modes;
mod names;
mod node;
mod store;
mod substitution;
#[cfg(test)]
mod tests;

pub use build::fits;
pub use fragment::Fragment;
pub use interner::Interner;
pub use map::ExprMap;
pub use modes::Mode;
pub use node::{Expr, Flags, Kind, Note, Origin, OriginId, UnknownId};
pub use store::{Exprs, Extent, Parts};
