//! What the command line lends to a build: the cache, a count of progress and a clock.

use std::io::{IsTerminal, Write, stderr};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use pml_certificate::{Hash, SealedModule};
use pml_checker::Item;
use pml_driver::{Host, Module};
use pml_verifier::command::{Failure, warn};

use crate::arguments::Common;
use crate::cache::Cache;

/// A run that is shorter shows no progress.
const PATIENCE: Duration = Duration::from_millis(300);
const REDRAW: Duration = Duration::from_millis(50);
/// How many items `--timed` lists.
const SLOWEST: usize = 10;

pub struct Terminal<'c> {
    common: &'c Common,
    cache: Option<Cache>,
    /// None unless standard error is a terminal.
    progress: Option<Mutex<Progress>>,
    /// How long each search took, with the item's qualified name.
    timings: Mutex<Vec<(Duration, String)>>,
}

/// One line, which is written over as the search goes on.
struct Progress {
    done: usize,
    total: usize,
    next_draw: Instant,
    /// The width of what is on the screen.
    width: usize,
}

impl Progress {
    fn advance(&mut self) {
        self.done += 1;
        if Instant::now() >= self.next_draw {
            self.draw(&format!("proving {}/{}", self.done, self.total));
        }
    }

    fn draw(&mut self, line: &str) {
        if self.width + line.len() > 0 {
            let text = format!("\r{line:width$}\r{line}", width = self.width);
            let _ = stderr().write_all(text.as_bytes());
        }
        (self.width, self.next_draw) = (line.len(), Instant::now() + REDRAW);
    }
}

impl<'c> Terminal<'c> {
    /// Runs a build with this host.
    pub fn lend<T>(
        common: &'c Common,
        build: impl FnOnce(&dyn Host) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let progress = (!common.quiet && stderr().is_terminal()).then(|| {
            Mutex::new(Progress {
                done: 0,
                total: 0,
                next_draw: Instant::now() + PATIENCE,
                width: 0,
            })
        });
        let host = Self { common, cache: Cache::open()?, progress, timings: Mutex::default() };
        let result = build(&host);
        host.finish();
        result
    }

    fn with_progress(&self, change: impl FnOnce(&mut Progress)) {
        if let Some(Ok(mut progress)) = self.progress.as_ref().map(Mutex::lock) {
            change(&mut progress);
        }
    }

    /// Takes the progress away, and lists the slowest items if that is asked for.
    fn finish(self) {
        self.with_progress(|progress| progress.draw(""));
        if !self.common.timed {
            return;
        }
        let mut timings = self.timings.into_inner().unwrap_or_default();
        timings.sort_by_key(|&(time, _)| std::cmp::Reverse(time));
        warn(match timings.is_empty() {
            true => "no item was searched: all came from the cache\n",
            false => "slowest items:\n",
        });
        for (time, name) in timings.iter().take(SLOWEST) {
            warn(&format!("{:>10.3} ms  {name}\n", time.as_secs_f64() * 1000.0));
        }
    }
}

impl Host for Terminal<'_> {
    fn stored(&self, key: Hash) -> Option<SealedModule> {
        self.cache.as_ref().filter(|_| !self.common.recompile)?.get(key, self.common.limits())
    }

    fn store(&self, key: Hash, module: &SealedModule) {
        self.cache.iter().for_each(|cache| cache.put(key, &module.encode_alone()));
    }

    fn recalled(&self, key: Hash) -> Option<Vec<u8>> {
        self.cache.as_ref().filter(|_| !self.common.recompile)?.bytes(key, self.common.limits())
    }

    fn remember(&self, key: Hash, proofs: &[u8]) {
        self.cache.iter().for_each(|cache| cache.put(key, proofs));
    }

    fn begin(&self, items: usize) {
        self.with_progress(|progress| (progress.done, progress.total) = (0, items));
    }

    fn around(&self, module: &Module, item: &Item, search: &mut dyn FnMut()) {
        let started = self.common.timed.then(Instant::now);
        search();
        if let Some(time) = started.map(|it| it.elapsed())
            && let Ok(mut timings) = self.timings.lock()
        {
            let name = if item.name.is_empty() { "check" } else { &item.name };
            timings.push((time, format!("{}.{name}", module.name)));
        }
        self.with_progress(Progress::advance);
    }
}
