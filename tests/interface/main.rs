//! The public Rust interface of the last release still compiles.
//!
//! `release.rs` is a client that uses each of its items: it calls every function with its types,
//! matches every struct and enum as closely as that allows, implements every trait, and asks for every
//! implementation. So the compiler judges, and an item may move to another crate behind a re-export.

mod client;
#[rustfmt::skip]
#[allow(warnings, clippy::all)]
mod release;
mod types;

use std::fs;

/// Run at a release, after `RUSTC_BOOTSTRAP=1 RUSTDOCFLAGS='-Zunstable-options --output-format json'
/// cargo doc --no-deps --lib`.
#[test]
#[ignore = "it rewrites release.rs"]
fn describe_a_release() {
    let files = fs::read_dir("target/doc").unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        files.filter(|it| it.extension().is_some_and(|it| it == "json")).collect();
    files.retain(|it| !it.ends_with("pml_bench.json"));
    files.sort();
    assert!(!files.is_empty(), "rustdoc has written no JSON");
    let read = |file| serde_json::from_slice(&fs::read(file).unwrap()).unwrap();
    let crates: Vec<serde_json::Value> = files.iter().map(read).collect();
    fs::write("tests/interface/release.rs", client::of(&crates)).unwrap();
}
