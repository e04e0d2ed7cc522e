//! Lists the files of `2021/`, so that adding a module takes nothing but its file.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=2021");
    let entries = fs::read_dir("2021")?.map(|entry| entry.map(|it| it.path()));
    let mut files = entries.collect::<io::Result<Vec<PathBuf>>>()?;
    files.retain(|file| file.extension().is_some_and(|it| it == "pml"));
    files.sort();
    let names: Vec<_> = files.iter().filter_map(|file| file.file_stem()).collect();
    let list = format!("modules!(\"2021\", {names:?})");
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("2021.rs"), list)
}
