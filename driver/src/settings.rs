//! What a user can choose.

use std::path::PathBuf;

use pml_checker::{Bounds, Edition};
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
    /// Bounds on the kernel, and on the size of files.
    pub limits: Limits,
    /// Whether to search for every proof, whatever has been proved before.
    pub recompile: bool,
    /// How many threads to use; 0 for one on each core. A platform with no threads uses one.
    pub threads: usize,
}
