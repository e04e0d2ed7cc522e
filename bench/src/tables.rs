//! The tables of `docs/performance.md`, for one build.

use std::fs;
use std::io;
use std::path::Path;
use std::process::Command;

use pml_certificate::Certificate;
use tempfile::tempdir;

use crate::Arguments;
use crate::cases::{self, GROWTH, MAIN, Pml, written};
use crate::measure::{Cost, SUCCESS, median, medians, once};

const PROJECT: &str = "200 modules and 100,000 lines: cold, then with one leaf edited";

pub fn folder(pml: &Pml, folder: &Path, arguments: &Arguments) -> io::Result<()> {
    let (files, runs) = (cases::sources(folder)?, arguments.runs);
    let other = arguments.against.as_ref().map(|it| it.canonicalize().unwrap_or(it.clone()));
    println!(
        "| File | Certify, cold (ms) | Memory (MB) | Certificate (kB) | Verify (ms) | Other checker (ms) |"
    );
    println!("|---|--:|--:|--:|--:|--:|");
    for file in &files {
        let Cost { milliseconds, megabytes, kilobytes, .. } =
            median(runs, || pml.certify(folder, file, tempdir()?.path(), SUCCESS))?;
        let verified = median(runs, || pml.verify())?.milliseconds;
        let other = other.as_ref().map_or(String::new(), |other| {
            let run =
                || once(Command::new(other).arg("--quiet").arg(file).current_dir(folder), SUCCESS);
            median(runs, run).map_or("failed".into(), |it| format!("{:.1}", it.milliseconds))
        });
        let file = file.display();
        println!(
            "| {file} | {milliseconds:.1} | {megabytes:.0} | {kilobytes:.0} | {verified:.1} | {other} |"
        );
    }
    let all = median(runs, || pml.certify_all(folder, &files))?.milliseconds;
    println!(
        "\nAll {} files, one process each, cache empty at the start: {all:.0} ms",
        files.len()
    );
    Ok(())
}

/// Each with its arguments and its statuses. A generated file need not be in the standard style.
const COMMANDS: [(&str, &[&str], &[i32]); 4] = [
    ("verify", &["main.pmlc"], SUCCESS),
    ("pins", &["main.pmlc"], SUCCESS),
    ("export", &["main.pmlc", "--to", "dedukti", "-o", "exported"], SUCCESS),
    ("fmt", &["--check", MAIN], &[0, 1]),
];

/// The ratios are of CPU time.
pub fn commands(pml: &Pml, arguments: &Arguments) -> io::Result<()> {
    println!("| Ten times the | Sizes |{}", COMMANDS.map(|it| format!(" `{}` × |", it.0)).concat());
    println!("|---|--:|{}", "--:|".repeat(COMMANDS.len()));
    for case in GROWTH.iter().filter(|it| arguments.wants(it.name) && it.statuses == SUCCESS) {
        let generated = |size: usize| written(&(case.generator)(size));
        let folders = [generated(case.size)?, generated(10 * case.size)?];
        for folder in &folders {
            if let Err(cause) = pml.with("certify", &[MAIN], folder.path(), SUCCESS) {
                eprintln!("{cause}");
            }
        }
        let cells = COMMANDS.map(|(name, rest, statuses)| {
            let run = |index: usize| pml.with(name, rest, folders[index].path(), statuses);
            match medians(arguments.runs, [&|| run(0), &|| run(1)]) {
                [Ok(small), Ok(large)] => {
                    format!(" {:.1} |", large.cpu_milliseconds / small.cpu_milliseconds)
                }
                [Err(cause), _] | [_, Err(cause)] => {
                    eprintln!("{cause}");
                    " failed |".into()
                }
            }
        });
        println!("| {} | {} → {} |{}", case.name, case.size, 10 * case.size, cells.concat());
    }
    Ok(())
}

pub fn growth(pml: &Pml, arguments: &Arguments) -> io::Result<()> {
    println!("| Ten times the | Sizes | Time (ms) | × | Memory (MB) | × | Certificate (kB) | × |");
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    for case in GROWTH.iter().filter(|case| arguments.wants(case.name)) {
        let generated = |size: usize| written(&(case.generator)(size));
        let (small, large) = (generated(case.size)?, generated(10 * case.size)?);
        let cold = |folder: &Path| pml.cold(folder, case.statuses);
        let figures = |it: Cost| [it.milliseconds, it.megabytes, it.kilobytes];
        let cell = |(small, large): (f64, f64)| match small > 0.0 {
            true => format!(" {small:.0} → {large:.0} | {:.1} |", large / small),
            false => " | |".into(),
        };
        let cells = match medians(arguments.runs, [&|| cold(small.path()), &|| cold(large.path())])
        {
            [Ok(small), Ok(large)] => {
                figures(small).into_iter().zip(figures(large)).map(cell).collect()
            }
            [Err(cause), _] | [_, Err(cause)] => {
                eprintln!("{cause}");
                " failed | | | | | |".to_owned()
            }
        };
        println!("| {} | {} → {} |{cells}", case.name, case.size, 10 * case.size);
    }
    Ok(())
}

pub fn others(pml: &Pml, arguments: &Arguments) -> io::Result<()> {
    let runs = arguments.runs;
    println!("\n| Work | Figure |\n|---|--:|");
    if arguments.wants(cases::ONE_LINE) {
        let line = written(&cases::one_line())?;
        let nothing = || once(&mut Command::new("true"), &[0]);
        let [own, other] = medians(20 * runs, [&|| pml.cold(line.path(), SUCCESS), &nothing]);
        let (name, own, other) = (cases::ONE_LINE, own?.milliseconds, other?.milliseconds);
        println!("| {name} | {own:.2} ms, {:.1} times `true` ({other:.2} ms) |", own / other);
    }
    for (name, files) in cases::replays().iter().filter(|it| arguments.wants(it.0)) {
        pml.cold(written(files)?.path(), SUCCESS)?;
        let decoded =
            Certificate::decode(&fs::read(pml.certificate())?).map_err(io::Error::other)?;
        let items = decoded.modules.iter().flat_map(|it| &it.module().items);
        let steps: usize = items.map(|it| it.proof.len()).sum();
        let rate = steps as f64 / median(runs, || pml.verify())?.milliseconds / 1e3;
        println!("| {name} ({steps} steps) | {rate:.1} million steps a second |");
    }
    if arguments.wants(PROJECT) {
        let (cold, again) = edited_project(pml, runs)?;
        println!("| {PROJECT} | {cold:.0} ms, {again:.0} ms ({:.2} of cold) |", again / cold);
    }
    for (name, files) in cases::runs().iter().filter(|it| arguments.wants(it.0)) {
        let folder = written(files)?;
        let figure = match *name {
            cases::FIBONACCI => beside_ocaml(pml, folder.path(), runs)?,
            _ => format!("{:.0} ms", median(runs, || pml.run(folder.path()))?.milliseconds),
        };
        println!("| {name} | {figure} |");
    }
    Ok(())
}

/// The times of a cold build, and of one after an edit.
fn edited_project(pml: &Pml, runs: usize) -> io::Result<(f64, f64)> {
    let files = pml_bench::project(200, 500);
    let (folder, edits) = (written(&files)?, std::cell::Cell::new(0));
    let cold = median(runs, || pml.cold(folder.path(), SUCCESS))?;
    let warm = || pml.certify(folder.path(), Path::new(MAIN), &pml.lasting_cache(), SUCCESS);
    warm()?;
    let again = median(runs, || {
        let ((name, text), edit) = (&files[199], edits.replace(edits.get() + 1));
        fs::write(folder.path().join(name), format!("{text}val edit{edit} : nat = Zero\n"))?;
        warm()
    })?;
    Ok((cold.milliseconds, again.milliseconds))
}

fn beside_ocaml(pml: &Pml, folder: &Path, runs: usize) -> io::Result<String> {
    fs::write(folder.join("fib.ml"), include_str!("fib.ml"))?;
    let compiled =
        once(Command::new("ocamlc").args(["fib.ml", "-o", "fib"]).current_dir(folder), &[0]);
    let bytecode = || once(&mut Command::new(folder.join("fib")), &[0]);
    let [own, other] = medians(runs, [&|| pml.run(folder), &bytecode]);
    let own = own?.milliseconds;
    Ok(match compiled.and(other).map(|it| it.milliseconds) {
        Ok(other) => format!("{own:.0} ms, {:.2} of OCaml's bytecode ({other:.0} ms)", own / other),
        Err(_) => format!("{own:.0} ms (the comparison needs `ocamlc`)"),
    })
}
