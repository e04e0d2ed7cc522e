//! Runs a command as a fresh process, and takes its wall time and peak memory.

use std::ffi::OsStr;
use std::io;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    pub milliseconds: f64,
    pub megabytes: f64,
}

/// Exit status 3 counts as success: some inputs have holes on purpose.
pub fn once(
    program: &Path,
    arguments: &[impl AsRef<OsStr>],
    folder: &Path,
    cache: &Path,
) -> io::Result<Cost> {
    let mut command = Command::new(program);
    command.args(arguments).current_dir(folder).env("PML_CACHE_DIR", cache);
    let started = Instant::now();
    let usage = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?.wait4()?;
    let milliseconds = started.elapsed().as_secs_f64() * 1000.0;
    match usage.status.code() {
        Some(0 | 3) => Ok(Cost { milliseconds, megabytes: usage.rusage.maxrss as f64 / 1e6 }),
        _ => Err(io::Error::other(format!("{command:?} ended with {}", usage.status))),
    }
}

/// The run with the median time.
pub fn median(runs: usize, mut run: impl FnMut() -> io::Result<Cost>) -> io::Result<Cost> {
    let mut costs = (0..runs.max(1)).map(|_| run()).collect::<io::Result<Vec<Cost>>>()?;
    costs.sort_by(|a, b| a.milliseconds.total_cmp(&b.milliseconds));
    Ok(costs[costs.len() / 2])
}
