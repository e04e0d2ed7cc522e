//! How much work the checker may do.

/// Bounds on the checker. They count steps, so verdicts are the same on every machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// The depth of a source expression.
    pub nesting: u64,
    /// The expressions that one item may build or visit.
    pub expressions: u64,
    /// The steps of search and evaluation that the proof of one item may take.
    pub fuel: u64,
}

/// The steps that the search for one `auto` may take, unless
/// [`Program::with_auto_steps`](super::Program::with_auto_steps) is used.
pub const AUTO_STEPS: u64 = 40_000_000;

impl Default for Bounds {
    fn default() -> Self {
        Self { nesting: 1_000_000, expressions: 20_000_000, fuel: 2_000_000 }
    }
}
