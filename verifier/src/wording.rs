//! Refusals in words.

use std::fmt;

use crate::Rejection;
use crate::kernel::{Limit, Refusal};
use crate::statements::module_name;

impl Limit {
    /// The flag that raises the limit.
    pub fn flag(self) -> &'static str {
        match self {
            Self::FileSize => "--max-file-size",
            Self::Nesting => "--max-nesting",
            Self::Table => "--max-table",
            Self::Expressions => "--max-expressions",
            Self::Closure => "--max-closure",
            Self::Work => "--max-work",
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = match self {
            Self::FileSize => "the size of a file",
            Self::Nesting => "nesting",
            Self::Table => "the size of a table",
            Self::Expressions => "the growth of expressions",
            Self::Closure => "the size-change closure",
            Self::Work => "total work",
        };
        write!(out, "past the limit on {what}; {} raises it", self.flag())
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::BadIndex => "an index points outside its table, or forwards",
            Self::MissingImport => "an import is not an earlier module of the certificate",
            Self::UnsortedLabels => "the labels of a row are not in strictly increasing order",
            Self::IllSorted => "an expression is ill-sorted",
            Self::VariableOutOfScope => "a variable is used outside its scope",
            Self::LaterConstant => "a constant is used before it is declared",
            Self::FactOutOfScope => "a premise is not a fact of an open scope",
            Self::UnbalancedScopes => "the scopes are not balanced",
            Self::OutOfTurn => "announced cycles are not proved at once and in order",
            Self::WrongConclusion => "the proof does not end with its goal",
            Self::WrongForm => "a premise does not have the form that the rule takes",
            Self::Mismatch => "the premises of the rule do not agree",
            Self::WrongMode => "a premise is at the wrong mode",
            Self::OpaqueConstant => "an opaque constant is unfolded",
            Self::NoReduction => "the term does not reduce",
            Self::NoClash => "the two values do not clash",
            Self::NotSmaller => "an ordinal is not below its bound",
            Self::NoDescent => "a cycle does not descend",
            Self::Limit(limit) => return limit.fmt(out),
        })
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DuplicateModule(name) => {
                write!(out, "two modules are named {}", module_name(name))
            }
            Self::Refused { place, start, stopped, .. } => {
                let line = start.map(|it| format!(", line {}", it.line)).unwrap_or_default();
                let step = stopped.step.map(|it| format!(", step {}", it.0)).unwrap_or_default();
                write!(out, "{place}{line}{step}: {}", stopped.refusal)
            }
        }
    }
}

impl std::error::Error for Rejection {}

impl std::error::Error for Refusal {}
