//! What is measured: inputs, and the commands of one build of pml.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use pml_bench::{Files, Generator, shapes};
use tempfile::{TempDir, tempdir};

use crate::measure::{Cost, SUCCESS, once};

/// A thing that can grow. It is measured at `size`, and at ten times that.
pub struct Growth {
    pub name: &'static str,
    pub generator: Generator,
    pub size: usize,
    pub statuses: &'static [i32],
}

const fn growth(name: &'static str, generator: Generator, size: usize) -> Growth {
    Growth { name, generator, size, statuses: SUCCESS }
}

pub const GROWTH: &[Growth] = &[
    growth("items in a module", pml_bench::items, 1_000),
    growth("modules", pml_bench::modules, 100),
    growth("statements in a proof", pml_bench::statements, 2_000),
    growth("arms of a case", pml_bench::arms, 2_000),
    growth("nesting of case", pml_bench::nesting, 2_000),
    growth("known equations", pml_bench::equations, 2_000),
    growth("calls in an evaluation", pml_bench::evaluation, 10_000),
    growth("elements of a list", pml_bench::list, 10_000),
    growth("calls in a list", shapes::calls_in_a_list, 2_000),
    growth("fields of a copied record", shapes::copied_record, 2_000),
    growth("distant lets", shapes::distant_lets, 2_000),
    growth("hypotheses", shapes::hypotheses, 2_000),
    growth("cases of a proof", shapes::proof_by_cases, 2_000),
    Growth { statuses: &[1], ..growth("unknown names", shapes::unknown_names, 2_000) },
    growth("prints", shapes::prints, 2_000),
    growth("nested patterns", shapes::wide_patterns, 2_000),
    growth("operands of &&", shapes::and_chain, 2_000),
    growth("arms of an interpreter", shapes::interpreter, 100),
    growth("layered types", shapes::layered_types, 2_000),
    growth("getters", shapes::getters, 200),
    growth("local helpers", shapes::local_helpers, 1_000),
    Growth { statuses: &[1], ..growth("type errors", shapes::type_errors, 1_000) },
    growth("lemmas in a chain", shapes::lemma_chain, 100),
    growth("tests of an enumeration", shapes::enum_tests, 200),
    growth("nested constructors", shapes::nested_constructors, 2_000),
    growth("proofs by auto", shapes::autos, 100),
    growth("pairs in a case", shapes::diagonal, 40),
    growth("mutual functions", shapes::mutual_group, 400),
];

pub const FIBONACCI: &str = "Run the 27th Fibonacci number, in unary";

/// The programs whose run is timed.
pub fn runs() -> [(&'static str, Files); 3] {
    [
        (FIBONACCI, pml_bench::fibonacci(27)),
        ("Run a million tail calls, each with a `save`", pml_bench::tail_calls(1_000_000, 0)),
        ("Run the same under 100,000 frames", pml_bench::tail_calls(1_000_000, 100_000)),
    ]
}

/// The certificates on which the kernel's rate is measured.
pub fn replays() -> [(&'static str, Files); 2] {
    [
        ("Verify one long evaluation", pml_bench::evaluation(100_000)),
        ("Verify 10,000 items", pml_bench::items(10_000)),
    ]
}

pub const ONE_LINE: &str = "Certify a one-line file";

pub fn one_line() -> Files {
    vec![(MAIN.into(), "val unit : {} = {}\n".into())]
}

pub const MAIN: &str = "main.pml";

pub fn write(files: &Files, folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    files.iter().try_for_each(|(name, text)| fs::write(folder.join(name), text))
}

pub fn written(files: &Files) -> io::Result<TempDir> {
    let folder = tempdir()?;
    write(files, folder.path()).map(|()| folder)
}

/// The `.pml` files under a folder, as paths from it, in order.
pub fn sources(root: &Path) -> io::Result<Vec<PathBuf>> {
    let (mut found, mut pending) = (Vec::new(), vec![PathBuf::new()]);
    while let Some(under) = pending.pop() {
        for entry in fs::read_dir(root.join(&under))? {
            let path = under.join(entry?.file_name());
            if root.join(&path).is_dir() {
                pending.push(path);
            } else if path.extension().is_some_and(|extension| extension == "pml") {
                found.push(path);
            }
        }
    }
    found.sort();
    Ok(found)
}

/// A build of `pml`, with `pml-verify` beside it.
pub struct Pml {
    program: PathBuf,
    /// Holds the last certificate, and a cache that lasts.
    scratch: TempDir,
}

impl Pml {
    pub fn new(program: &Path) -> io::Result<Self> {
        let named = |cause| io::Error::other(format!("{}: {cause}", program.display()));
        Ok(Self { program: program.canonicalize().map_err(named)?, scratch: tempdir()? })
    }

    pub fn certificate(&self) -> PathBuf {
        self.scratch.path().join("out.pmlc")
    }

    pub fn lasting_cache(&self) -> PathBuf {
        self.scratch.path().join("cache")
    }

    fn command(&self, name: &str, folder: &Path, cache: &Path) -> Command {
        let mut command = Command::new(&self.program);
        command.arg(name).current_dir(folder).env("PML_CACHE_DIR", cache);
        command
    }

    pub fn certify(
        &self,
        folder: &Path,
        file: &Path,
        cache: &Path,
        statuses: &[i32],
    ) -> io::Result<Cost> {
        let (mut command, output) = (self.command("certify", folder, cache), self.certificate());
        _ = fs::remove_file(&output);
        let cost = once(command.arg(file).arg("-o").arg(&output), statuses)?;
        Ok(Cost { kilobytes: fs::metadata(output).map_or(0.0, |it| it.len() as f64 / 1e3), ..cost })
    }

    /// Certifies `main.pml` with an empty cache.
    pub fn cold(&self, folder: &Path, statuses: &[i32]) -> io::Result<Cost> {
        self.certify(folder, Path::new(MAIN), tempdir()?.path(), statuses)
    }

    /// One process for each file, sharing a cache that starts empty.
    pub fn certify_all(&self, folder: &Path, files: &[PathBuf]) -> io::Result<Cost> {
        let cache = tempdir()?;
        files.iter().try_fold(Cost::default(), |so_far, file| {
            Ok(so_far.then(self.certify(folder, file, cache.path(), SUCCESS)?))
        })
    }

    /// Verifies the last certificate, on one thread.
    pub fn verify(&self) -> io::Result<Cost> {
        let mut command = Command::new(self.program.with_file_name("pml-verify"));
        once(command.arg(self.certificate()).args(["-q", "-j1"]), SUCCESS)
    }

    /// Runs any command in a folder.
    pub fn with(
        &self,
        name: &str,
        arguments: &[&str],
        folder: &Path,
        statuses: &[i32],
    ) -> io::Result<Cost> {
        once(self.command(name, folder, &self.lasting_cache()).args(arguments), statuses)
    }

    /// Checks and runs `main.pml`.
    pub fn run(&self, folder: &Path) -> io::Result<Cost> {
        self.with("run", &[MAIN], folder, SUCCESS)
    }
}
