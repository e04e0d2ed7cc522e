//! Bounds on the time and memory that a certificate can cost.

use super::refusal::{Checked, Refusal, ensure};

/// One of the fields of [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "documented on the fields of `Limits`")]
pub enum Limit {
    FileSize,
    Nesting,
    Table,
    Expressions,
    Closure,
    Work,
}

/// How much an input may ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Bytes in a file.
    pub file_size: u64,
    /// The depth of an expression.
    pub nesting: u64,
    /// Entries in one table of a module, and steps in one proof.
    pub table: u64,
    /// Expressions and parts of expressions that the kernel holds at once.
    pub expressions: u64,
    /// Matrices at one cycle of a call graph, and in the whole graph beyond those of its calls.
    pub closure: u64,
    /// Elementary operations, over the whole certificate.
    pub work: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            file_size: 1 << 28,
            nesting: 1_000_000,
            table: 10_000_000,
            expressions: 20_000_000,
            closure: 20_000,
            work: 500_000_000,
        }
    }
}

/// The limits, with the work done so far.
#[derive(Debug, Default)]
pub(crate) struct Budget {
    pub limits: Limits,
    pub spent: u64,
}

impl Budget {
    /// Every loop that is not linear in the certificate pays here.
    pub fn spend(&mut self, work: usize) -> Checked<()> {
        self.spent = self.spent.saturating_add(work as u64);
        ensure(self.spent <= self.limits.work, Refusal::Limit(Limit::Work))
    }
}

/// Indices are 32 bits wide, so no limit can be raised past that.
pub(super) fn within(count: usize, maximum: u64, limit: Limit) -> Checked<u32> {
    ensure(count as u64 <= maximum.min(u64::from(u32::MAX / 2)), Refusal::Limit(limit))?;
    Ok(count as u32)
}
