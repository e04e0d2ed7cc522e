//! From the checker's expressions to the search's: monomorphic types, first-order terms, and each
//! function as a tree of cases. Nothing here can make a wrong proof pass, only a right one fail.
//!
//! Polymorphic functions are *monomorphised*, one instance for each type at which they are met.
//! Terms with binders are *lambda-lifted* (Johnsson, 1985). The checker's types are inferred against
//! subtyping and say nothing of a definition's parts, so these get their ML types here, by
//! bidirectional local type inference (Pierce and Turner, 2000).

mod calls;
mod functions;
mod globals;
mod goal;
mod lemmas;
mod reader;
mod room;
mod statement;
mod terms;
#[cfg(test)]
mod tests;
mod types;

pub use functions::Symbol;
pub use goal::{Goal, Rematch};
pub use lemmas::Given;
pub use reader::{Reach, Reader, Unread};
pub use room::{Room, with_room};
pub use statement::{Binder, Statement};
pub use types::Shape;
