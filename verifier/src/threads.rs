//! Shares work between threads.

use std::sync::LazyLock;
use std::thread::{self, Builder};

/// With this much the checker seldom has to grow a stack. Only what it touches costs memory.
const STACK_SIZE: usize = 16 << 20;

/// A number of threads, where 0 stands for one on each core.
pub fn thread_count(wanted: usize) -> usize {
    // Asking reads system files, which a run of a millisecond should not do.
    static CORES: LazyLock<usize> =
        LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));
    if wanted == 0 { *CORES } else { wanted }
}

/// Runs `share` on up to so many threads, and joins what they return. Where none can be started,
/// the calling thread runs it.
///
/// Otherwise that one only waits. Linux often starts the first new thread on its parent's core, and
/// takes milliseconds to move it.
pub fn on_threads<R: Send>(threads: usize, share: impl Fn() -> Vec<R> + Sync) -> Vec<R> {
    if threads <= 1 {
        return share();
    }
    thread::scope(|scope| {
        let spawn = |_| Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, &share).ok();
        let workers: Vec<_> = (0..threads).filter_map(spawn).collect();
        let mut results = if workers.is_empty() { share() } else { Vec::new() };
        for worker in workers {
            results.extend(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    })
}
