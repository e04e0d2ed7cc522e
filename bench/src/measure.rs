//! Runs a command as a fresh process, and takes its time and peak memory.

use std::io;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

/// Status 3 counts as success: some inputs have holes on purpose.
pub const SUCCESS: &[i32] = &[0, 3];

#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    pub milliseconds: f64,
    /// On all cores. It suffers less than wall time from a busy machine.
    pub cpu_milliseconds: f64,
    pub megabytes: f64,
    /// The size of the certificate, if one was written.
    pub kilobytes: f64,
}

impl Cost {
    /// The cost of one process after another.
    pub fn then(self, next: Self) -> Self {
        Self {
            milliseconds: self.milliseconds + next.milliseconds,
            cpu_milliseconds: self.cpu_milliseconds + next.cpu_milliseconds,
            megabytes: self.megabytes.max(next.megabytes),
            kilobytes: self.kilobytes + next.kilobytes,
        }
    }
}

/// The command must end with one of `statuses`.
pub fn once(command: &mut Command, statuses: &[i32]) -> io::Result<Cost> {
    let started = Instant::now();
    let ended = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?.wait4()?;
    let (elapsed, usage) = (started.elapsed(), ended.rusage);
    if !ended.status.code().is_some_and(|code| statuses.contains(&code)) {
        return Err(io::Error::other(format!("{command:?} ended with {}", ended.status)));
    }
    Ok(Cost {
        milliseconds: elapsed.as_secs_f64() * 1e3,
        cpu_milliseconds: (usage.utime + usage.stime).as_secs_f64() * 1e3,
        megabytes: usage.maxrss as f64 / 1e6,
        kilobytes: 0.0,
    })
}

pub type Run<'r> = &'r dyn Fn() -> io::Result<Cost>;

/// The run with the median time, for each of some things. They take turns, so that a slow spell of
/// the machine falls on all alike. One that fails is not tried again.
pub fn medians<const N: usize>(runs: usize, things: [Run<'_>; N]) -> [io::Result<Cost>; N] {
    let mut all = things.map(|_| Ok(Vec::<Cost>::new()));
    for _ in 0..runs.max(1) {
        for (run, so_far) in things.iter().zip(&mut all) {
            if let Ok(costs) = so_far
                && let Err(cause) = run().map(|cost| costs.push(cost))
            {
                *so_far = Err(cause);
            }
        }
    }
    all.map(|costs| {
        let mut costs = costs?;
        costs.sort_by(|a, b| a.milliseconds.total_cmp(&b.milliseconds));
        Ok(costs[costs.len() / 2])
    })
}

pub fn median(runs: usize, run: impl Fn() -> io::Result<Cost>) -> io::Result<Cost> {
    let [cost] = medians(runs, [&run]);
    cost
}
