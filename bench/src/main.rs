//! The benchmarks of `docs/performance.md`. It prints their tables.

mod measure;

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use clap::Parser;
use measure::{Cost, median, once};
use pml_bench::{Files, Generator};
use pml_certificate::Certificate;
use tempfile::{TempDir, tempdir};

/// Each thing that can grow, with the smaller of the two sizes at which it is measured.
const GROWTH: [(&str, Generator, usize); 8] = [
    ("items in a module", pml_bench::items, 1_000),
    ("modules", pml_bench::modules, 100),
    ("statements in a proof", pml_bench::statements, 2_000),
    ("arms of a case", pml_bench::arms, 2_000),
    ("nesting of case", pml_bench::nesting, 2_000),
    ("known equations", pml_bench::equations, 2_000),
    ("calls in an evaluation", pml_bench::evaluation, 10_000),
    ("elements of a list", pml_bench::list, 10_000),
];

/// Times the pml binary that was built beside this one.
#[derive(Parser)]
struct Arguments {
    /// Time each .pml file under this folder, from it, and not the generated inputs
    #[arg(long, value_name = "DIR")]
    folder: Option<PathBuf>,
    /// Also time this checker on each file of the folder; it is run as `PROGRAM --quiet FILE`
    #[arg(long, value_name = "PROGRAM", requires = "folder")]
    against: Option<PathBuf>,
    /// Report the median of so many runs
    #[arg(long, default_value_t = 7)]
    runs: usize,
    /// Write the generated inputs under this folder, and time nothing
    #[arg(long, value_name = "DIR", conflicts_with = "folder")]
    generate: Option<PathBuf>,
}

struct Bench {
    pml: PathBuf,
    runs: usize,
}

fn main() -> io::Result<()> {
    let arguments = Arguments::parse();
    let bench = Bench { pml: std::env::current_exe()?.with_file_name("pml"), runs: arguments.runs };
    if let Some(folder) = arguments.generate {
        for (name, generator, size) in GROWTH {
            write(&generator(10 * size), &folder.join(name.replace(' ', "-")))?;
        }
        return write(&pml_bench::project(200, 500), &folder.join("project"));
    }
    match arguments.folder {
        Some(folder) => bench.folder(
            &folder,
            arguments.against.map(|it| it.canonicalize().unwrap_or(it)).as_deref(),
        ),
        None => bench.growth().and_then(|()| bench.others()),
    }
}

fn write(files: &Files, folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    files.iter().try_for_each(|(name, text)| fs::write(folder.join(name), text))
}

fn written(files: &Files) -> io::Result<TempDir> {
    let folder = tempdir()?;
    write(files, folder.path()).map(|()| folder)
}

fn sources(root: &Path, under: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(root.join(under))? {
        let path = under.join(entry?.file_name());
        if root.join(&path).is_dir() {
            sources(root, &path, found)?;
        } else if path.extension().is_some_and(|extension| extension == "pml") {
            found.push(path);
        }
    }
    Ok(())
}

impl Bench {
    fn certify(&self, folder: &Path, file: &Path, output: &Path, cache: &Path) -> io::Result<Cost> {
        once(&self.pml, &[Path::new("certify"), file, Path::new("-o"), output], folder, cache)
    }

    /// With an empty cache each time. Also gives the size of the certificate.
    fn cold(&self, folder: &Path, file: &Path, output: &Path) -> io::Result<(Cost, f64)> {
        let cost = median(self.runs, || self.certify(folder, file, output, tempdir()?.path()))?;
        Ok((cost, fs::metadata(output)?.len() as f64 / 1e3))
    }

    fn verify(&self, certificate: &Path) -> io::Result<Cost> {
        let (verifier, here) = (self.pml.with_file_name("pml-verify"), Path::new("."));
        median(self.runs, || {
            once(&verifier, &[certificate, Path::new("-q"), Path::new("-j1")], here, here)
        })
    }

    fn folder(&self, folder: &Path, other: Option<&Path>) -> io::Result<()> {
        let (mut files, scratch) = (Vec::new(), tempdir()?);
        sources(folder, Path::new(""), &mut files)?;
        files.sort();
        let output = scratch.path().join("out.pmlc");
        println!(
            "| File | Certify, cold (ms) | Memory (MB) | Certificate (kB) | Verify (ms) | Other checker (ms) |"
        );
        println!("|---|--:|--:|--:|--:|--:|");
        for file in &files {
            let ((cost, size), verified) =
                (self.cold(folder, file, &output)?, self.verify(&output)?);
            let run_other = |other: &Path| {
                median(self.runs, || {
                    once(other, &[Path::new("--quiet"), file], folder, scratch.path())
                })
            };
            let other = other.map_or("".into(), |it| {
                run_other(it).map_or("failed".into(), |it| format!("{:.1}", it.milliseconds))
            });
            let Cost { milliseconds, megabytes } = cost;
            println!(
                "| {} | {milliseconds:.1} | {megabytes:.0} | {size:.0} | {:.1} | {other} |",
                file.display(),
                verified.milliseconds
            );
        }
        let all = median(self.runs, || {
            let cache = tempdir()?;
            let costs = files
                .iter()
                .map(|file| Ok(self.certify(folder, file, &output, cache.path())?.milliseconds));
            Ok(Cost { milliseconds: costs.sum::<io::Result<f64>>()?, ..Cost::default() })
        })?;
        println!(
            "\nAll {} files, one process each, cache empty at the start: {:.0} ms",
            files.len(),
            all.milliseconds
        );
        Ok(())
    }

    fn growth(&self) -> io::Result<()> {
        println!(
            "| Ten times the | Sizes | Time (ms) | × | Memory (MB) | × | Certificate (kB) | × |"
        );
        println!("|---|--:|--:|--:|--:|--:|--:|--:|");
        for (name, generator, size) in GROWTH {
            let measure = |size: usize| {
                let folder = written(&generator(size))?;
                let (cost, bytes) = self.cold(
                    folder.path(),
                    Path::new("main.pml"),
                    &folder.path().join("main.pmlc"),
                )?;
                io::Result::Ok([cost.milliseconds, cost.megabytes, bytes])
            };
            let pairs = measure(size)?.into_iter().zip(measure(10 * size)?);
            let cells: String = pairs
                .map(|(small, large)| format!(" {small:.0} → {large:.0} | {:.1} |", large / small))
                .collect();
            println!("| {name} | {size} → {} |{cells}", 10 * size);
        }
        Ok(())
    }

    fn others(&self) -> io::Result<()> {
        let main = Path::new("main.pml");
        println!("\n| Work | Figure |\n|---|--:|");
        let line = written(&vec![("main.pml".into(), "val unit : {} = {}\n".into())])?;
        let start = median(20 * self.runs, || {
            self.certify(line.path(), main, Path::new("main.pmlc"), tempdir()?.path())
        })?;
        println!("| Certify a one-line file, cold | {:.2} ms |", start.milliseconds);

        for (name, files) in [
            ("one long evaluation", pml_bench::evaluation(100_000)),
            ("10,000 items", pml_bench::items(10_000)),
        ] {
            let folder = written(&files)?;
            let output = folder.path().join("main.pmlc");
            self.certify(folder.path(), main, &output, tempdir()?.path())?;
            let certificate = Certificate::decode(&fs::read(&output)?).map_err(io::Error::other)?;
            let steps: usize = certificate
                .modules
                .iter()
                .flat_map(|it| &it.module().items)
                .map(|it| it.proof.len())
                .sum();
            let rate = steps as f64 / self.verify(&output)?.milliseconds / 1e3;
            println!(
                "| `pml-verify -j1` on {name} ({steps} steps) | {rate:.1} million steps a second |"
            );
        }

        let (files, cache) = (pml_bench::project(200, 500), tempdir()?);
        let (folder, mut edits) = (written(&files)?, 0);
        let output = folder.path().join("main.pmlc");
        let (cold, _) = self.cold(folder.path(), main, &output)?;
        self.certify(folder.path(), main, &output, cache.path())?;
        let again = median(self.runs, || {
            let (name, text) = &files[199];
            edits += 1;
            fs::write(folder.path().join(name), format!("{text}val edit{edits} : nat = Zero\n"))?;
            self.certify(folder.path(), main, &output, cache.path())
        })?;
        let (cold, again) = (cold.milliseconds, again.milliseconds);
        println!(
            "| 200 modules and 100,000 lines: cold, then with one leaf edited | {cold:.0} ms, {again:.0} ms ({:.2} of cold) |",
            again / cold
        );

        for frames in [0, 100_000] {
            let folder = written(&pml_bench::tail_calls(1_000_000, frames))?;
            let cost = median(self.runs, || {
                once(&self.pml, &["run", "main.pml"], folder.path(), cache.path())
            })?;
            println!(
                "| Run a million tail calls, each with a `save`, under {frames} frames | {:.0} ms |",
                cost.milliseconds
            );
        }
        Ok(())
    }
}
