//! Notices that the editor has ended, which the input does not show if another process holds it open.

use std::thread;
use std::time::Duration;

const INTERVAL: Duration = Duration::from_millis(500);

/// Calls `then` once a process has ended. One that cannot be seen now is not watched: the editor may
/// be outside a container, or on another machine.
pub fn after_end(process: u32, then: impl FnOnce() + Send + 'static) {
    if is_seen(process) {
        thread::spawn(move || {
            while is_seen(process) {
                thread::sleep(INTERVAL);
            }
            then();
        });
    }
}

#[cfg(unix)]
fn is_seen(process: u32) -> bool {
    use nix::{errno::Errno, sys::signal::kill, unistd::Pid};
    // With no signal, this only asks. Other numbers than the positive ones name groups.
    let process = i32::try_from(process).ok().filter(|&it| it > 0);
    process.is_some_and(|it| kill(Pid::from_raw(it), None) != Err(Errno::ESRCH))
}

#[cfg(not(unix))]
fn is_seen(_process: u32) -> bool {
    false
}
