//! The commands that work on a certificate, as `pml` and `pml-verify` both run them.

mod failure;
mod files;
mod output;
mod report;
mod run;
mod terminal;

pub use failure::{Failure, Status};
pub use files::{
    STANDARD_STREAM, cannot, is_certificate, make_executable, read, rewrite, too_large,
    write_atomically,
};
pub use output::{Output, Product};
pub use report::{count, hole_status, json, summary};
pub use run::{Options, export, export_to, pins, pins_to, read_certificate, show, verify};
pub use terminal::{clean, print, print_bytes, print_json, shown, warn};
