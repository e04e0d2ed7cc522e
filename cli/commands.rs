//! What each command does.

use std::io::{BufWriter, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::CommandFactory;
use pml_checker::{Diagnostic, Kind, RunError};
use pml_verifier::Verified;
use pml_verifier::command::{self, Failure, Status, hole_status, print, warn};

use crate::arguments::{Arguments, Command, Common};
use crate::loading::Sources;
use crate::pipeline::{Built, build};
use crate::rendering;

/// How many items `--timed` lists.
const SLOWEST: usize = 10;

pub fn run(arguments: &Arguments) -> Status {
    let common = &arguments.common;
    let json = matches!(
        arguments.command,
        Some(
            Command::Check { json: true, .. }
                | Command::Certify { json: true, .. }
                | Command::Verify { json: true, .. }
        )
    );
    let options = common.options(json);
    options.conclude(match &arguments.command {
        None => with_proved(&arguments.files, common, json, |sources, _| {
            if !common.quiet {
                print(&declarations(sources))?;
            }
            execute(sources, common)
        }),
        Some(Command::Run { file }) => {
            with_proved(std::slice::from_ref(file), common, json, |it, _| execute(it, common))
        }
        Some(Command::Check { files, .. }) => with_proved(files, common, json, |_, verified| {
            if !json && !common.quiet {
                print(&format!("checked {}\n", verified.summary()))?;
            }
            Ok(hole_status(verified, common.allow_holes))
        }),
        Some(Command::Certify { files, output, .. }) => {
            with_proved(files, common, json, |sources, verified| {
                let path = output.clone().unwrap_or_else(|| files[0].with_extension("pmlc"));
                certify(sources, verified, &path, common)?;
                if !json && !common.quiet {
                    print(&format!("certified {}: {}\n", verified.summary(), path.display()))?;
                }
                Ok(hole_status(verified, common.allow_holes))
            })
        }
        Some(Command::Verify { certificate, pins, .. }) => {
            command::verify(certificate, pins.as_deref(), options)
        }
        Some(Command::Pins { certificate, all }) => command::pins(certificate, *all, options),
        Some(Command::Show { certificate, name, proof }) => {
            command::show(certificate, name.as_deref(), *proof, options)
        }
        Some(Command::Export { certificate, to, output }) => {
            command::export(certificate, *to, output, options)
        }
        Some(Command::Completions { shell }) => {
            let mut script: Vec<u8> = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "pml", &mut script);
            print(&String::from_utf8_lossy(&script)).map(|()| Status::Proved)
        }
    })
}

/// Reports on some files, and calls `then` if the kernel has accepted all of them.
fn with_proved(
    files: &[PathBuf],
    common: &Common,
    json: bool,
    then: impl FnOnce(&Sources, &Verified<'_>) -> Result<Status, Failure>,
) -> Result<Status, Failure> {
    // Never freed: the process ends right after.
    let sources: &Sources = Box::leak(Box::new(Sources::load(files, common)?));
    build(sources, common, |Built { verified, diagnostics, mut timings }| {
        if !json {
            rendering::print(sources, &diagnostics, common.always_colors);
        }
        if common.timed {
            timings.sort_by_key(|&(time, _)| std::cmp::Reverse(time));
            warn(if timings.is_empty() {
                "no item was searched: all came from the cache\n"
            } else {
                "slowest items:\n"
            });
            for (time, name) in timings.iter().take(SLOWEST) {
                warn(&format!("{:>10.3} ms  {name}\n", time.as_secs_f64() * 1000.0));
            }
        }
        let has = |kind: Kind| diagnostics.iter().any(|it| it.kind == kind);
        let status = match verified {
            Some(verified) => then(sources, verified)?,
            None if has(Kind::Internal) => Status::Internal,
            None if has(Kind::Limit) => Status::Unusable,
            None => Status::Rejected,
        };
        if json {
            print(&command::json(
                status,
                verified,
                diagnostics.iter().map(|it| rendering::to_json(sources, it)).collect(),
            )?)?;
        }
        Ok(status)
    })
}

fn certify(
    sources: &Sources,
    verified: &Verified<'_>,
    path: &Path,
    common: &Common,
) -> Result<(), Failure> {
    if sources.contains(path) {
        return Err(Failure::unusable(
            "usage",
            format!("{} is a source file; choose another with -o", path.display()),
        ));
    }
    let bytes = verified.certificate.encode();
    if bytes.len() as u64 > common.limits().file_size {
        return Err(Failure::unusable(
            "limit",
            format!("{}: {}", path.display(), pml_verifier::Limit::FileSize),
        ));
    }
    command::write_atomically(path, &bytes)
}

/// `val x : A` for each value of the named files, with the type as it is written.
fn declarations(sources: &Sources) -> String {
    let mut lines = String::new();
    for &root in &sources.roots {
        let text = sources.program.source(root).text();
        for (item, span) in
            sources.program.items(root).iter().filter_map(|it| Some((it, it.type_span?)))
        {
            let code = text[span.start as usize..span.end as usize]
                .lines()
                .flat_map(|line| line.split("//").next());
            let words: Vec<&str> = code.flat_map(str::split_whitespace).collect();
            lines += &format!("val {} : {}\n", item.name, words.join(" "));
        }
    }
    lines
}

fn execute(sources: &Sources, common: &Common) -> Result<Status, Failure> {
    let stdout = std::io::stdout().lock();
    let mut output: Box<dyn Write> =
        if stdout.is_terminal() { Box::new(stdout) } else { Box::new(BufWriter::new(stdout)) };
    let ran = sources.program.run(&sources.roots, &mut output);
    match output.flush().map_err(RunError::Output).and(ran) {
        Ok(()) => Ok(Status::Proved),
        Err(RunError::Output(cause)) if cause.kind() == ErrorKind::BrokenPipe => Ok(Status::Proved),
        Err(RunError::Output(cause)) => {
            Err(Failure::unusable("io", format!("cannot write the output: {cause}")))
        }
        Err(RunError::Stuck(span)) => {
            let stuck = Diagnostic::new(Kind::Runtime, span, "this item needs the value of a hole");
            rendering::print(sources, &[stuck], common.always_colors);
            Ok(Status::Rejected)
        }
    }
}
