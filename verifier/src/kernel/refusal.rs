//! The reasons for which the kernel says no. `crate::wording` puts them into words.

use super::Limit;

/// The result of anything that the kernel may refuse.
pub type Checked<T> = Result<T, Refusal>;

/// Why a certificate is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// An index points outside its table, or forwards.
    BadIndex,
    /// An import is not an earlier module.
    MissingImport,
    /// The labels of a row are not in strictly increasing order.
    UnsortedLabels,
    /// An expression has no sort, or not the one needed.
    IllSorted,
    /// An expression mentions a variable that is not in scope.
    VariableOutOfScope,
    /// An expression mentions this item, or a later one.
    LaterConstant,
    /// A premise belongs to a closed scope, or states nothing.
    FactOutOfScope,
    /// A scope is never closed, or is closed without being open.
    UnbalancedScopes,
    /// Announced cycles are not proved at once and in order.
    OutOfTurn,
    /// A scope or a proof ends with another fact than its goal.
    WrongConclusion,
    /// A premise or an expression has not the form that the rule takes.
    WrongForm,
    /// Two things that the rule needs to be the same are not.
    Mismatch,
    /// A premise is at a mode that the rule does not take.
    WrongMode,
    /// A constant that may have been computed by a jump is unfolded.
    OpaqueConstant,
    /// The term is no redex.
    NoReduction,
    /// The two values may well be equal.
    NoClash,
    /// One ordinal is not known to be below the other.
    NotSmaller,
    /// Some loop of calls decreases no ordinal.
    NoDescent,
    /// The input is past a stated limit, and may or may not be right.
    Limit(Limit),
}

/// Every side condition goes through here.
pub(super) fn ensure(condition: bool, refusal: Refusal) -> Checked<()> {
    if condition { Ok(()) } else { Err(refusal) }
}

/// Every table is read through here.
pub(super) fn entry<T>(table: &[T], index: usize) -> Checked<&T> {
    table.get(index).ok_or(Refusal::BadIndex)
}
