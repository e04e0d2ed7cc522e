//! Recursion that follows the user's program must not be bounded by the native stack.

pub use pml_syntax::deep;

/// For code of other crates, whose recursion is bounded but does not grow the stack.
pub fn roomy<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(16 << 20, 16 << 20, work)
}
