//! Where source text comes from.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};

use pml_verifier::command::{Failure, shown, too_large};

/// What a folder holds under one name.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    /// The path of the folder, joined with the name.
    pub path: PathBuf,
    /// Whether it is a folder, or a link to one.
    pub is_folder: bool,
}

/// A file system, as far as the driver needs one.
pub trait Files {
    /// The bytes of a file, unless there are more than `max_size`.
    fn read(&self, path: &Path, max_size: u64) -> Result<Vec<u8>, Failure>;

    /// Whether there is a file at a path.
    fn is_file(&self, path: &Path) -> bool;

    /// The one absolute path of a file or a folder, with no link in it. None if nothing is there.
    fn canonical(&self, path: &Path) -> Option<PathBuf>;

    /// What a folder holds, in any order.
    fn list(&self, folder: &Path) -> Result<Vec<Entry>, Failure>;
}

/// Files in memory. Relative paths start at `/`.
#[derive(Clone, Debug, Default)]
pub struct Memory(BTreeMap<PathBuf, Vec<u8>>);

impl Memory {
    /// One file.
    pub fn with(path: impl AsRef<Path>, content: impl Into<Vec<u8>>) -> Self {
        let mut files = Self::default();
        files.write(path, content);
        files
    }

    /// Adds or replaces a file.
    pub fn write(&mut self, path: impl AsRef<Path>, content: impl Into<Vec<u8>>) {
        self.0.insert(absolute(path.as_ref()), content.into());
    }

    /// The files at or below an absolute path.
    fn under(&self, path: &Path) -> impl Iterator<Item = &PathBuf> {
        self.0.range(path.to_owned()..).map(|it| it.0).take_while(move |it| it.starts_with(path))
    }
}

fn absolute(path: &Path) -> PathBuf {
    let mut absolute = PathBuf::from("/");
    for component in path.components() {
        match component {
            Component::Normal(name) => absolute.push(name),
            Component::ParentDir => _ = absolute.pop(),
            _ => {}
        }
    }
    absolute
}

impl Files for Memory {
    fn read(&self, path: &Path, max_size: u64) -> Result<Vec<u8>, Failure> {
        match self.0.get(&absolute(path)) {
            Some(bytes) if bytes.len() as u64 > max_size => Err(too_large(path)),
            Some(bytes) => Ok(bytes.clone()),
            None => Err(Failure::unusable("io", format!("there is no file {}", shown(path)))),
        }
    }

    fn is_file(&self, path: &Path) -> bool {
        self.0.contains_key(&absolute(path))
    }

    fn canonical(&self, path: &Path) -> Option<PathBuf> {
        Some(absolute(path)).filter(|path| self.under(path).next().is_some())
    }

    fn list(&self, folder: &Path) -> Result<Vec<Entry>, Failure> {
        let start = absolute(folder);
        let entry = |file: &PathBuf| {
            let mut rest = file.strip_prefix(&start).ok()?.components();
            Some(Entry { path: folder.join(rest.next()?), is_folder: rest.next().is_some() })
        };
        Ok(self.under(&start).filter_map(entry).collect::<BTreeSet<Entry>>().into_iter().collect())
    }
}
