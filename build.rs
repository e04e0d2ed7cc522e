//! Links an optimised `pml` statically, where the C library allows it. Loading shared libraries takes
//! a third of the time of a small file. Cargo can ask for this only for a whole build, which its
//! procedural macros do not survive, so the libraries that rustc names are redirected instead.
//!
//! It also notes the commit, which the workflow that `pml new` writes then installs.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

const ARCHIVES: &str = "GROUP(-l:libc.a -l:libgcc.a -l:libgcc_eh.a)";

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_default()
}

/// Whether a program that is linked in this way builds and runs.
fn works(folder: &Path, arguments: &[String]) -> io::Result<bool> {
    let (source, program) = (folder.join("probe.rs"), folder.join("probe"));
    fs::write(&source, "fn main() { std::thread::spawn(|| {}).join().unwrap() }")?;
    let mut rustc = Command::new(variable("RUSTC"));
    rustc.arg(source).arg("-o").arg(&program);
    rustc.args(arguments.iter().map(|it| format!("-Clink-arg={it}")));
    Ok(rustc.output()?.status.success() && Command::new(program).status()?.success())
}

fn git(arguments: &[&str]) -> Option<String> {
    let output = Command::new("git").args(arguments).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// Only in a checkout of pml itself. A debug build is not made again for each commit.
fn note_commit() -> Option<()> {
    let commit = Path::new(".git").exists().then(|| git(&["rev-parse", "HEAD"]))??;
    println!("cargo::rustc-env=PML_COMMIT={commit}");
    let log = git(&["rev-parse", "--git-path", "logs/HEAD"])?;
    (variable("PROFILE") == "release" && Path::new(&log).exists())
        .then(|| println!("cargo::rerun-if-changed={log}"))
}

fn main() -> io::Result<()> {
    note_commit();
    println!("cargo::rerun-if-env-changed=PML_DYNAMIC");
    let is_native =
        variable("TARGET") == variable("HOST") && variable("TARGET").ends_with("-linux-gnu");
    // Whoever sets flags or a linker has chosen how to link.
    let choices = ["PML_DYNAMIC", "CARGO_ENCODED_RUSTFLAGS", "RUSTC_LINKER"].map(variable);
    if variable("PROFILE") != "release" || !is_native || !choices.iter().all(String::is_empty) {
        return Ok(());
    }
    let folder = PathBuf::from(variable("OUT_DIR"));
    for (library, script) in [("c", ARCHIVES), ("gcc_s", ARCHIVES), ("m", "INPUT(-l:libm.a)")] {
        fs::write(folder.join(format!("lib{library}.so")), script)?;
    }
    let arguments = [format!("-L{}", folder.display()), "-static".into(), "-no-pie".into()];
    if works(&folder, &arguments).unwrap_or(false) {
        arguments.iter().for_each(|argument| println!("cargo::rustc-link-arg-bins={argument}"));
    }
    Ok(())
}
