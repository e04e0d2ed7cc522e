//! What may end a run early.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};

/// A limit that a run has met. It displays as a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RunLimit {
    /// [`RunLimits::steps`]
    Steps(u64),
    /// [`RunLimits::bytes`]
    Bytes(usize),
    /// [`RunLimits::stop`]
    Stopped,
    /// The most expressions that an item may have, once its macros are expanded.
    Expressions(u64),
}

impl fmt::Display for RunLimit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Steps(steps) => write!(out, "this item is still running after {steps} steps"),
            Self::Bytes(bytes) => {
                write!(out, "this item needs more than {} MiB of stack and data", bytes >> 20)
            }
            Self::Stopped => write!(out, "this item was stopped while it ran"),
            Self::Expressions(count) => {
                write!(out, "this item is too large to run: it has over {count} expressions")
            }
        }
    }
}

/// What a run may use. By default it may go on for ever, in 1 GiB.
#[derive(Clone, Copy, Debug)]
pub struct RunLimits<'s> {
    /// A step is a call, or a return to a saved frame. Every loop takes one.
    pub steps: u64,
    /// The stack and the data that can still be reached, up to 2 GiB. The process may take a few
    /// times as much.
    pub bytes: usize,
    /// Another thread may set this to end the run.
    pub stop: Option<&'s AtomicBool>,
}

impl Default for RunLimits<'_> {
    fn default() -> Self {
        Self { steps: u64::MAX, bytes: 1 << 30, stop: None }
    }
}

/// Hands out steps in batches, so that the machine seldom looks at its limits.
pub struct Meter<'s> {
    limits: RunLimits<'s>,
    granted: u64,
}

impl<'s> Meter<'s> {
    const BATCH: u64 = 1 << 14;
    /// With the garbage between two collections, that keeps addresses within a word.
    const MOST_BYTES: usize = 1 << 31;

    pub fn new(limits: RunLimits<'s>) -> Self {
        let bytes = limits.bytes.min(Self::MOST_BYTES);
        Self { limits: RunLimits { bytes, ..limits }, granted: 0 }
    }

    pub fn next_batch(&mut self) -> Result<u64, RunLimit> {
        if self.limits.stop.is_some_and(|stop| stop.load(Ordering::Relaxed)) {
            return Err(RunLimit::Stopped);
        }
        let batch = Self::BATCH.min(self.limits.steps - self.granted);
        self.granted += batch;
        if batch == 0 { Err(RunLimit::Steps(self.limits.steps)) } else { Ok(batch) }
    }

    pub fn most_words(&self) -> usize {
        self.limits.bytes / size_of::<u32>()
    }

    pub fn allow_words(&self, words: usize) -> Result<(), RunLimit> {
        if words <= self.most_words() { Ok(()) } else { Err(RunLimit::Bytes(self.limits.bytes)) }
    }
}
