//! From the checker's expressions to the search's: monomorphic types, first-order terms, and each
//! function as a tree of cases. Nothing here can make a wrong proof pass, only a right one fail.

mod calls;
mod functions;
mod globals;
mod goal;
mod lemmas;
mod reader;
mod statement;
mod terms;
mod types;

pub use functions::Symbol;
pub use goal::{Goal, Rematch};
pub use lemmas::Given;
pub use reader::{Reader, Unread};
pub use statement::{Binder, Statement};
