//! The real file system, and the sources that arguments name in it.

use std::fs::{self, DirEntry};
use std::io;
use std::path::{Path, PathBuf};

use pml_driver::{Entry, Files, MANIFEST, project_root, sources_under};
use pml_verifier::command::{Failure, STANDARD_STREAM, cannot, read, shown};

pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path, max_size: u64) -> Result<Vec<u8>, Failure> {
        read(path, max_size)
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn canonical(&self, path: &Path) -> Option<PathBuf> {
        if path == STANDARD_STREAM { None } else { path.canonicalize().ok() }
    }

    fn list(&self, folder: &Path) -> Result<Vec<Entry>, Failure> {
        let entry = |entry: io::Result<DirEntry>| {
            let path = folder.join(entry?.file_name());
            Ok(Entry { is_folder: path.is_dir(), path })
        };
        let named = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
        let entries = fs::read_dir(named).and_then(|entries| entries.map(entry).collect());
        entries.map_err(|cause| cannot("read", named, cause))
    }
}

/// The paths as they are, or with none the way up to the root of the project.
pub fn or_project(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    if !paths.is_empty() {
        return Ok(paths.to_vec());
    }
    let here = Disk.canonical(Path::new(".")).unwrap_or_default();
    let Some(root) = project_root(&Disk, &here) else {
        let cause = format!("no file is named, and there is no {MANIFEST} here or above");
        return Err(Failure::unusable("usage", format!("{cause}; `pml new NAME` makes a project")));
    };
    Ok(vec![here.iter().skip(root.iter().count()).map(|_| "..").collect()])
}

pub fn is_folder(path: &Path) -> bool {
    path.as_os_str().is_empty() || path != STANDARD_STREAM && path.is_dir()
}

/// The files, with the sources under each folder in its place.
pub fn expand(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let mut files: Vec<PathBuf> = Vec::new();
    for path in or_project(paths)? {
        let found =
            if is_folder(&path) { sources_under(&Disk, &path)? } else { vec![path.clone()] };
        if found.is_empty() {
            let folder = shown(&Path::new(".").join(path));
            return Err(Failure::unusable("usage", format!("there is no .pml file in {folder}")));
        }
        files.extend(found);
    }
    Ok(files)
}
