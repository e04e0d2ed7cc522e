//! Fingerprints the checker's source, so that a cache never hands one build the proofs of another.

use std::hash::{DefaultHasher, Hasher};
use std::io;
use std::path::{Path, PathBuf};

const SEARCH: &str = "../induction/src";

fn add(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    if !path.is_dir() {
        hasher.write(&std::fs::read(path)?);
        return Ok(());
    }
    let entries = std::fs::read_dir(path)?.map(|entry| entry.map(|it| it.path()));
    let mut entries = entries.collect::<io::Result<Vec<PathBuf>>>()?;
    entries.sort();
    entries.iter().try_for_each(|entry| add(entry, hasher))
}

fn main() -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    add(Path::new("src"), &mut hasher)?;
    println!("cargo::rerun-if-changed=src");
    // The search for `auto` decides bytes too. Outside the workspace, its version stands for it.
    if Path::new(SEARCH).is_dir() {
        add(Path::new(SEARCH), &mut hasher)?;
        println!("cargo::rerun-if-changed={SEARCH}");
    }
    println!("cargo::rustc-env=PML_CHECKER_FINGERPRINT={:016x}", hasher.finish());
    Ok(())
}
