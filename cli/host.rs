//! What the command line lends to a build: the cache, a progress bar and a clock.

use std::io::IsTerminal;
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use pml_certificate::{Hash, SealedModule};
use pml_checker::Item;
use pml_driver::{Host, Module};
use pml_verifier::command::{Failure, warn};

use crate::arguments::Common;
use crate::cache::Cache;

/// A run that is shorter shows no progress.
const PATIENCE: Duration = Duration::from_millis(300);
/// How many items `--timed` lists.
const SLOWEST: usize = 10;

pub struct Terminal<'c> {
    common: &'c Common,
    cache: Option<Cache>,
    started: Instant,
    bar: OnceLock<ProgressBar>,
    /// How long each search took, with the item's qualified name.
    timings: Mutex<Vec<(Duration, String)>>,
}

impl<'c> Terminal<'c> {
    /// Runs a build with this host.
    pub fn lend<T>(
        common: &'c Common,
        build: impl FnOnce(&dyn Host) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let (bar, timings) = Default::default();
        let host = Self { common, cache: Cache::open()?, started: Instant::now(), bar, timings };
        let result = build(&host);
        host.finish();
        result
    }

    /// Takes the bar away, and lists the slowest items if that is asked for.
    fn finish(self) {
        self.bar.get().into_iter().for_each(ProgressBar::finish_and_clear);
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
        self.cache.iter().for_each(|cache| cache.put(key, module));
    }

    fn begin(&self, items: usize) {
        if items > 1 && !self.common.quiet && std::io::stderr().is_terminal() {
            let style = ProgressStyle::with_template("proving {pos}/{len} {wide_bar}");
            let bar = self.bar.get_or_init(ProgressBar::hidden);
            bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
            bar.set_length(items as u64);
            bar.set_position(0);
        }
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
        if let Some(bar) = self.bar.get() {
            if bar.is_hidden() && self.started.elapsed() > PATIENCE {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.inc(1);
        }
    }
}
