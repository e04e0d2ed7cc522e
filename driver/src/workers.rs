//! Runs independent jobs on several threads, with results in the order of the jobs.

use std::sync::Mutex;
use std::thread::{self, Builder};

/// The checker goes through less source than this before a thread has started.
const BYTES_FOR_A_THREAD: usize = 1_500;
/// With this much the checker seldom has to grow a stack. Only what it touches costs memory.
const STACK_SIZE: usize = 16 << 20;

/// How many threads, of those `wanted`, the search of so many bytes of source is worth.
pub fn threads_for(bytes: usize, wanted: usize) -> usize {
    match bytes / BYTES_FOR_A_THREAD {
        0 | 1 => 1,
        most => pml_verifier::thread_count(wanted).min(most),
    }
}

/// The calling thread works too, so a platform that can start no other loses only time.
pub fn map<J: Send, R: Send>(threads: usize, jobs: Vec<J>, work: impl Fn(J) -> R + Sync) -> Vec<R> {
    let threads = threads.min(jobs.len());
    if threads <= 1 {
        return jobs.into_iter().map(work).collect();
    }
    let jobs = Mutex::new(jobs.into_iter().enumerate());
    let next = || jobs.lock().ok()?.next();
    let share = || -> Vec<(usize, R)> {
        std::iter::from_fn(next).map(|(index, job)| (index, work(job))).collect()
    };
    let mut results = thread::scope(|scope| {
        let spawn = |_| Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, share).ok();
        let helpers: Vec<_> = (1..threads).filter_map(spawn).collect();
        let mut results = share();
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
