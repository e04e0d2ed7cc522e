//! Runs independent jobs on several threads, with results in the order of the jobs.

use std::cmp::Reverse;
use std::sync::Mutex;

/// The checker goes through less source than this before a thread has started.
const BYTES_FOR_A_THREAD: usize = 1_500;

/// How many threads, of those `wanted`, the search of so many bytes of source is worth.
pub fn threads_for(bytes: usize, wanted: usize) -> usize {
    match bytes / BYTES_FOR_A_THREAD {
        0 | 1 => 1,
        most => pml_verifier::thread_count(wanted).min(most),
    }
}

pub fn map<J: Send, R: Send>(threads: usize, jobs: Vec<J>, work: impl Fn(J) -> R + Sync) -> Vec<R> {
    map_largest_first(threads, jobs, |_| 0, work)
}

/// A large job that starts late leaves the other threads idle at the end.
pub fn map_largest_first<J: Send, R: Send>(
    threads: usize,
    jobs: Vec<J>,
    size: impl Fn(&J) -> usize,
    work: impl Fn(J) -> R + Sync,
) -> Vec<R> {
    let threads = threads.min(jobs.len());
    if threads <= 1 {
        return jobs.into_iter().map(work).collect();
    }
    let mut jobs: Vec<(usize, J)> = jobs.into_iter().enumerate().collect();
    // Jobs of about one size stay in order, as neighbours use the same memory.
    jobs.sort_by_key(|(_, job)| Reverse(size(job).checked_ilog2()));
    let jobs = Mutex::new(jobs.into_iter());
    let next = || jobs.lock().ok()?.next();
    let share = || -> Vec<(usize, R)> {
        std::iter::from_fn(next).map(|(index, job)| (index, work(job))).collect()
    };
    let mut results = pml_verifier::on_threads(threads, share);
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
