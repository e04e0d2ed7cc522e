//! Stack for the search, which recurses on the depth of terms and cannot grow its own.

use std::cell::Cell;

const FIRST_DEPTH: u32 = 1000;
const GROWTH: u32 = 8;
const SPARE_BYTES: usize = 16 << 20;
const BYTES_PER_LEVEL: usize = 1 << 10;

/// How deep a term may be, on the present stack.
pub struct Room {
    depth: u32,
    is_too_small: Cell<bool>,
}

impl Room {
    pub fn admits(&self, depth: u32) -> bool {
        self.is_too_small.set(self.is_too_small() || depth >= self.depth);
        depth < self.depth
    }

    /// Whether a term has been refused.
    pub fn is_too_small(&self) -> bool {
        self.is_too_small.get()
    }
}

/// Does some work again on a larger stack, for as long as it meets a term that is too deep.
pub fn with_room<T>(mut work: impl FnMut(&Room) -> T) -> T {
    let mut depth = FIRST_DEPTH;
    loop {
        let room = Room { depth, is_too_small: Cell::new(false) };
        let bytes = (depth as usize).saturating_mul(BYTES_PER_LEVEL).saturating_add(SPARE_BYTES);
        let result = stacker::maybe_grow(bytes, bytes, || work(&room));
        if !room.is_too_small() {
            return result;
        }
        depth = depth.saturating_mul(GROWTH);
    }
}
