//! `pml`: checks, runs and certifies PML2 programs.

mod arguments;
mod cache;
mod commands;
mod depfile;
mod disk;
mod distributed;
mod editor;
mod formatting;
mod host;
mod new;
mod proving;
mod running;
mod stamps;
mod trace;
mod usage;
mod watch;

use std::process::ExitCode;

fn main() -> ExitCode {
    trace::start();
    match usage::parse() {
        Ok(arguments) => commands::run(&arguments).into(),
        Err(status) => status.into(),
    }
}
