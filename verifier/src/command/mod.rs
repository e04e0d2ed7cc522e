//! The commands that work on a certificate, as `pml` and `pml-verify` both run them.

mod exported;
mod failure;
mod files;
mod output;
mod report;
mod run;
mod terminal;
mod writing;

pub use failure::{Failure, Status};
pub use files::{STANDARD_STREAM, cannot, is_certificate, read, too_large};
pub use output::{Output, Product};
pub use report::{count, hole_status, json, summary, summary_beside_holes};
pub use run::{Options, export, export_to, pins, pins_to, read_certificate, show, verify};
pub use terminal::{clean, print, print_bytes, print_json, shown, warn};
pub use writing::{make_executable, rewrite, write_atomically, write_together};
