//! The commands that work on a certificate, as `pml` and `pml-verify` both run them.

mod failure;
mod files;
mod report;
mod run;

pub use failure::{Failure, Status};
pub use files::{print, read, warn, write_atomically};
pub use report::{hole_status, json};
pub use run::{Options, export, pins, show, verify};
