//! `pml-verify`: the verifier alone, for CI.
#![deny(clippy::unwrap_used, clippy::expect_used, clippy::indexing_slicing, clippy::panic)]

use std::path::PathBuf;
use std::process::ExitCode;

use lexopt::prelude::*;
use pml_verifier::Limits;
use pml_verifier::command::{self, Failure, Options, Output, Status};
use pml_verifier::export::Form;

const HELP: &str = "\
Re-checks a pml certificate. It needs no source file and no library.

Usage: pml-verify CERT [--pins FILE] [--json]
       pml-verify CERT --export dedukti|coq|coq-model -o DIR

CERT or FILE may be -, for standard input.

Options:
      --pins FILE          Also require the statements that FILE pins
      --json               Report in JSON
      --export HOST        Write the proofs out for dedukti, dedukti-2.7, dedukti-standard,
                           coq or coq-model
  -o, --output DIR         The folder to export to
      --force              Replace files there that pml did not write
      --allow-holes        Exit with 0, not 3, if there are holes or assumptions
  -q, --quiet              Print only errors and warnings
  -j, --jobs N             Use N threads [default: one for each core]
  -h, --help               Print this help
  -V, --version            Print the version

Limits:
      --max-file-size N    Bytes in a file
      --max-nesting N      The depth of an expression
      --max-table N        Entries in a table, and steps in a proof
      --max-expressions N  Expressions held at once
      --max-closure N      Matrices in a size-change closure
      --max-work N         Elementary operations in all

Exit status: 0 proved, 1 rejected, 2 usage, I/O or a limit, 3 valid but for holes or assumptions.
";

enum Request {
    Print(String),
    Verify { certificate: PathBuf, pins: Option<PathBuf> },
    Export { certificate: PathBuf, host: Form, folder: PathBuf, force: bool },
}

fn parse(options: &mut Options) -> Result<Request, lexopt::Error> {
    let (mut certificate, mut pins, mut host, mut folder) = (None, None, None, None);
    let mut force = false;
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Short('h') | Long("help") => return Ok(Request::Print(HELP.into())),
            Short('V') | Long("version") => {
                return Ok(Request::Print(format!("pml-verify {}\n", env!("CARGO_PKG_VERSION"))));
            }
            Long("pins") if pins.is_none() => pins = Some(parser.value()?.into()),
            Long("export") => host = Some(parser.value()?.parse()?),
            Short('o') | Long("output") => folder = Some(parser.value()?.into()),
            Long("force") => force = true,
            Long("json") => options.json = true,
            Long("allow-holes") => options.allows_holes = true,
            Short('q') | Long("quiet") => options.quiet = true,
            Short('j') | Long("jobs") => options.threads = parser.value()?.parse()?,
            Long("max-file-size") => options.limits.file_size = parser.value()?.parse()?,
            Long("max-nesting") => options.limits.nesting = parser.value()?.parse()?,
            Long("max-table") => options.limits.table = parser.value()?.parse()?,
            Long("max-expressions") => options.limits.expressions = parser.value()?.parse()?,
            Long("max-closure") => options.limits.closure = parser.value()?.parse()?,
            Long("max-work") => options.limits.work = parser.value()?.parse()?,
            Value(path) if certificate.is_none() => certificate = Some(path.into()),
            _ => return Err(argument.unexpected()),
        }
    }
    let certificate = certificate.ok_or("no certificate is named")?;
    match (host, folder, pins) {
        (None, None, pins) => Ok(Request::Verify { certificate, pins }),
        (Some(host), Some(folder), None) if !options.json => {
            Ok(Request::Export { certificate, host, folder, force })
        }
        _ => Err("--export goes with -o, and without --pins or --json".into()),
    }
}

fn main() -> ExitCode {
    let mut options = Options {
        limits: Limits::default(),
        threads: 0,
        allows_holes: false,
        json: false,
        quiet: false,
    };
    let result = match parse(&mut options) {
        Ok(Request::Print(text)) => command::print(&text).map(|()| Status::Proved),
        Ok(Request::Verify { certificate, pins }) => {
            command::verify(&certificate, pins.as_deref(), options)
        }
        Ok(Request::Export { certificate, host, folder, force }) => {
            command::export_to(&certificate, host, Output { path: &folder, force }, options)
        }
        Err(cause) if std::env::args_os().any(|argument| argument == "--json") => {
            options.json = true;
            Err(Failure::unusable("usage", cause))
        }
        Err(cause) => Err(Failure::unusable("usage", format!("{cause}\n\n{HELP}"))),
    };
    options.conclude(result).into()
}
