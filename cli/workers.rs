//! Runs independent jobs on several threads, with results in the order of the jobs.

use std::io::IsTerminal;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// Starting threads takes longer than this many small jobs.
const FEW_JOBS: usize = 4;
/// A run that is shorter shows no progress.
const PATIENCE: Duration = Duration::from_millis(300);

pub struct Workers {
    threads: usize,
    pool: OnceLock<Option<ThreadPool>>,
}

impl Workers {
    pub fn new(threads: usize) -> Self {
        Self { threads, pool: OnceLock::new() }
    }

    pub fn map<J: Send, R: Send>(
        &self,
        jobs: Vec<J>,
        work: impl Fn(J) -> R + Sync + Send,
    ) -> Vec<R> {
        let start =
            || ThreadPoolBuilder::new().num_threads(self.threads).stack_size(16 << 20).build().ok();
        let is_worth_it = self.threads > 1
            && (jobs.len() > FEW_JOBS || self.pool.get().is_some() && jobs.len() > 1);
        match is_worth_it.then(|| self.pool.get_or_init(start).as_ref()).flatten() {
            Some(pool) => pool.install(|| jobs.into_par_iter().with_max_len(8).map(work).collect()),
            None => jobs.into_iter().map(work).collect(),
        }
    }
}

/// A bar on standard error, if that is a terminal, from when the run has proved long.
pub struct Progress {
    started: Instant,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new(total: usize, is_wanted: bool) -> Self {
        let bar = (is_wanted && std::io::stderr().is_terminal()).then(|| {
            let bar = ProgressBar::hidden();
            bar.set_length(total as u64);
            bar.with_style(
                ProgressStyle::with_template("proving {pos}/{len} {wide_bar}")
                    .unwrap_or(ProgressStyle::default_bar()),
            )
        });
        Self { started: Instant::now(), bar }
    }

    pub fn advance(&self) {
        let Some(bar) = &self.bar else { return };
        if bar.is_hidden() && self.started.elapsed() > PATIENCE {
            bar.set_draw_target(indicatif::ProgressDrawTarget::stderr());
        }
        bar.inc(1);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
