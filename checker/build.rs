//! Fingerprints the checker's source, so that a cache never hands one build the proofs of another.

use std::hash::{DefaultHasher, Hasher};
use std::io;
use std::path::{Path, PathBuf};

/// The checker's other crates. Outside the workspace, their versions stand for them.
const PARTS: [&str; 3] = ["../eval/src", "../induction/src", "../syntax/src"];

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
    for part in PARTS.into_iter().filter(|it| Path::new(it).is_dir()) {
        add(Path::new(part), &mut hasher)?;
        println!("cargo::rerun-if-changed={part}");
    }
    println!("cargo::rustc-env=PML_CHECKER_FINGERPRINT={:016x}", hasher.finish());
    Ok(())
}
