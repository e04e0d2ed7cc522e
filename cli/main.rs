//! `pml`: checks, runs and certifies PML2 programs.

mod arguments;

mod cache;
mod commands;
mod loading;
mod pipeline;
mod rendering;
mod workers;

use std::process::ExitCode;

fn main() -> ExitCode {
    match arguments::parse() {
        Ok(arguments) => commands::run(&arguments).into(),
        Err(status) => status.into(),
    }
}
