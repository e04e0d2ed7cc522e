//! Exit statuses, and what stops a command.

use std::fmt;
use std::process::ExitCode;

use crate::Rejection;
use crate::kernel::Refusal;

/// How a command ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Everything is proved.
    Proved = 0,
    /// The program or the certificate is rejected.
    Rejected = 1,
    /// Wrong usage, an I/O error, or input past a limit.
    Unusable = 2,
    /// Valid but for holes or assumptions.
    Holes = 3,
    /// The kernel refused the checker's own proof: a bug in pml.
    Internal = 4,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// An error that has no place in a source file.
#[derive(Clone, Debug)]
pub struct Failure {
    /// The exit status.
    pub status: Status,
    /// The word between the brackets of `error[…]`.
    pub kind: &'static str,
    /// What went wrong.
    pub message: String,
}

impl Failure {
    /// A failure with exit status 2.
    pub fn unusable(kind: &'static str, message: impl ToString) -> Self {
        Self { status: Status::Unusable, kind, message: message.to_string() }
    }

    /// A failure with exit status 1.
    pub fn rejected(kind: &'static str, message: impl ToString) -> Self {
        Self { status: Status::Rejected, kind, message: message.to_string() }
    }

    /// Writes the failure to standard error.
    pub fn report(&self) -> Status {
        super::warn(&format!("{self}\n"));
        self.status
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "error[{}]: {}", self.kind, self.message)
    }
}

impl std::error::Error for Failure {}

impl From<Rejection> for Failure {
    fn from(rejection: Rejection) -> Self {
        match rejection.limit() {
            Some(_) => Self::unusable("limit", rejection),
            None => Self::rejected("certificate", rejection),
        }
    }
}

/// After verification, only a limit should stop the kernel.
impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Limit(_) => Self::unusable("limit", refusal),
            _ => Self { status: Status::Internal, kind: "internal", message: refusal.to_string() },
        }
    }
}
