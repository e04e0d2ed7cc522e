//! Recursion that follows the user's program must not be bounded by the native stack.

pub use pml_syntax::deep;
