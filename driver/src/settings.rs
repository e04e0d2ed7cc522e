//! What a user can choose.

use std::path::PathBuf;

use pml_checker::{AUTO_STEPS, Bounds, Edition, Program};
use pml_verifier::Limits;

/// How files are found, read and proved.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    /// More folders to look for includes in.
    pub folders: Vec<PathBuf>,
    /// The edition of a file that has none, in itself or in its project.
    pub edition: Edition,
    /// Bounds on the checker.
    pub bounds: Bounds,
    /// The steps of search for one `auto`, if not [`pml_checker::AUTO_STEPS`].
    pub auto_steps: Option<u64>,
    /// Bounds on the kernel, and on the size of files.
    pub limits: Limits,
    /// Whether to search for every proof, whatever has been proved before.
    pub recompile: bool,
    /// How many threads to use; 0 for one on each core. A platform with no threads uses one.
    pub threads: usize,
}

impl Settings {
    pub(crate) fn empty_program(&self) -> Program {
        Program::new(self.bounds).with_auto_steps(self.auto_steps.unwrap_or(AUTO_STEPS))
    }
}
