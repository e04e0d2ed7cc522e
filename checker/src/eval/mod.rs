//! Runs programs. Each item is compiled to register code just before it first runs, when the
//! functions that it calls are known. Neither the stack nor the heap of the machine ever reaches
//! the native stack.

mod code;
mod compiler;
mod heap;
mod items;
mod limits;
mod machine;

pub use limits::{Halted, RunError, RunLimit, RunLimits};
