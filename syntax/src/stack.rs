//! Recursion that follows the user's program must not be bounded by the native stack.

/// Runs `then`, on a new segment of stack if little is left.
#[inline]
pub fn deep<T>(then: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(512 << 10, 32 << 20, then)
}
