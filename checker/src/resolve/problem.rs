//! What can be wrong with the names, sorts and patterns of a file.

use crate::syntax::{self, Habit};

#[derive(Debug)]
pub enum Problem {
    Syntax(syntax::Problem),
    Duplicate {
        label: String,
    },
    TooLarge {
        limit: u64,
    },
    SortTooLarge {
        limit: usize,
    },
    NumeralTooLong {
        limit: usize,
    },
    TooManySuccessors {
        limit: u32,
    },
    UnknownSort {
        name: String,
        near: Option<String>,
    },
    /// `spelling` is the operator or the numeral that stands for the name, if one does.
    UnknownName {
        name: String,
        spelling: Option<String>,
        near: Option<String>,
        habit: Option<Habit>,
    },
    NotSized {
        name: String,
    },
    LogicalVariableRuns {
        name: String,
    },
    Sort {
        expected: String,
        found: String,
        habit: Option<Habit>,
    },
    TooManyArguments {
        name: String,
        taken: usize,
    },
    /// A recursive type is given other arguments than its parameters.
    OtherArguments {
        name: String,
    },
    /// A type rests on a parameter that only another of its group has.
    MissingParameter {
        name: String,
    },
    /// One alternative of a pattern binds a name, and another does not.
    UnevenAlternatives {
        name: String,
    },

    /// It is not in the term of a `val`.
    MisplacedAuto,

    // Warnings.
    UnreachableArm,
    UnreachableAlternative,
    /// A hole that has no goal, because it is in a macro or a type.
    UncheckedHole,
    /// The text for an `auto` has an effect or a hole, so the search did not find it.
    ImpureProof,
}
