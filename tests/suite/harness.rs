//! Runs pml, as a process in a folder of its own or as a library.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use pml_certificate::{Certificate, SealedModule};
use pml_checker::{Bounds, Diagnostic, ModuleId, ParsedFile, Program, SourceText};
use tempfile::TempDir;

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The `.pml` files of one of the project's folders.
pub fn sources(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(project(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        entries.filter(|path| path.extension().is_some_and(|it| it == "pml")).collect();
    files.sort();
    assert!(!files.is_empty());
    files
}

#[derive(Debug, PartialEq)]
pub struct Output {
    pub stdout: String,
    pub stderr: String,
}

/// An empty working directory, with an empty cache.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, content);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pml"));
        command.args(arguments).current_dir(self.0.path()).env("PML_CACHE_DIR", self.path("cache"));
        command.env_remove("CLICOLOR_FORCE");
        command
    }

    /// Runs pml, which must exit with `status`.
    #[track_caller]
    pub fn pml(&self, status: i32, arguments: &[&str]) -> Output {
        self.pml_in("", status, arguments)
    }

    /// Runs a shell script, to which `pml` is the binary under test.
    pub fn shell(&self, script: &str) -> std::process::Output {
        let binaries = Path::new(env!("CARGO_BIN_EXE_pml")).parent().unwrap();
        let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
        let mut shell = Command::new("sh");
        shell.args(["-c", script]).current_dir(self.0.path()).env("PATH", path);
        shell.env("PML_CACHE_DIR", self.path("cache")).output().unwrap()
    }

    /// Runs pml in a folder below this one.
    #[track_caller]
    pub fn pml_in(&self, folder: &str, status: i32, arguments: &[&str]) -> Output {
        let done = self.command(arguments).current_dir(self.path(folder)).output().unwrap();
        let output = Output {
            stdout: String::from_utf8(done.stdout).unwrap(),
            stderr: String::from_utf8(done.stderr).unwrap(),
        };
        assert_eq!(done.status.code(), Some(status), "pml {arguments:?}\n{}", output.stderr);
        output
    }
}

/// One text with no includes, searched in this process.
pub struct Checked {
    pub program: Program,
    pub module: ModuleId,
    /// The errors, if there are any.
    pub certificate: Result<Certificate, Vec<Diagnostic>>,
}

pub fn check(text: &str) -> Checked {
    let bounds = Bounds { fuel: 50_000, ..Bounds::default() };
    let mut program = Program::new(bounds);
    let (module, mut errors) = program.add_module(
        "main",
        ParsedFile::parse(SourceText::decode(text.as_bytes()), 0, bounds),
        &[],
    );
    errors.retain(|it| it.kind.is_error());
    let mut proofs = Vec::new();
    for item in program.items(module) {
        let outcome = program.prove(module, item);
        proofs.extend(outcome.proof);
        errors.extend(outcome.diagnostics.into_iter().filter(|it| it.kind.is_error()));
    }
    let seal = || {
        SealedModule::seal(program.assemble(module, proofs).link(|_| unreachable!("no imports")))
    };
    let certificate =
        if errors.is_empty() { Ok(Certificate { modules: vec![seal()] }) } else { Err(errors) };
    Checked { program, module, certificate }
}

/// A number that a long run may set in the environment.
pub fn setting(name: &str, default: u32) -> u32 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

/// Choices that depend on nothing but a seed.
pub struct Dice(proptest::test_runner::TestRng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        let bytes: Vec<u8> = seed.to_le_bytes().into_iter().cycle().take(32).collect();
        Self(proptest::test_runner::TestRng::from_seed(
            proptest::test_runner::RngAlgorithm::ChaCha,
            &bytes,
        ))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        proptest::prelude::Rng::next_u32(&mut self.0) as usize % bound.max(1)
    }

    pub fn pick<'a, T>(&mut self, things: &'a [T]) -> &'a T {
        &things[self.below(things.len())]
    }
}
