//! Runs programs on an abstract machine whose stack is a shared list on the heap: its depth never
//! reaches the native stack, and `save` copies nothing.

mod machine;
mod values;

pub use machine::RunError;
