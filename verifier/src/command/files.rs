//! Reading and writing, with errors and without panics.

use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::SystemTime;

use pml_certificate::{Certificate, DecodeError};

use super::{Failure, shown};
use crate::Limit;

/// The path that stands for standard input or standard output.
pub const STANDARD_STREAM: &str = "-";
/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// The failure for a file that is past [`Limit::FileSize`].
pub fn too_large(path: &Path) -> Failure {
    Failure::unusable("limit", format!("{}: {}", shown(path), Limit::FileSize))
}

/// The failure for an `action`, such as `read`, that the system has refused.
pub fn cannot(action: &str, path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::unusable("io", format!("cannot {action} {}: {cause}", shown(path)))
}

/// Whether some bytes start as a certificate of any version does.
pub fn is_certificate(bytes: &[u8]) -> bool {
    bytes.get(..8).is_some_and(|it| Certificate::decode(it).err() == Some(DecodeError::Truncated))
}

/// The bytes of a file, or for `-` of standard input, unless there are more than `max_size`.
pub fn read(path: &Path, max_size: u64) -> Result<Vec<u8>, Failure> {
    let failed = |cause: io::Error| cannot("read", path, cause);
    let (input, size): (Box<dyn Read>, u64) = if path == STANDARD_STREAM {
        (Box::new(io::stdin()), 0)
    } else {
        let file = File::open(path).map_err(failed)?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        (Box::new(file), size)
    };
    if size > max_size {
        return Err(too_large(path));
    }
    let mut bytes: Vec<u8> = Vec::with_capacity(size as usize + 1);
    // A pipe or a device has no size to ask for.
    input.take(max_size.saturating_add(1)).read_to_end(&mut bytes).map_err(failed)?;
    if bytes.len() as u64 > max_size { Err(too_large(path)) } else { Ok(bytes) }
}

/// Replaces a file all at once: whatever happens, it has either its old content or the new. It
/// keeps its mode, a link to it stays a link, and missing folders are made.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    rewrite(path, bytes, &|| true)
}

/// The same, for a file that others may save meanwhile. `is_unchanged` is asked last, when only the
/// renaming is left to do.
pub fn rewrite(path: &Path, bytes: &[u8], is_unchanged: &dyn Fn() -> bool) -> Result<(), Failure> {
    replace(path, bytes, is_unchanged).map_err(|cause| cannot("write", path, cause))
}

fn replace(path: &Path, bytes: &[u8], is_unchanged: &dyn Fn() -> bool) -> io::Result<()> {
    if path.to_string_lossy().ends_with(std::path::is_separator) {
        return Err(io::Error::other("it names a folder, not a file"));
    }
    let permissions = match fs::metadata(path) {
        Ok(old) if !old.is_file() => return fs::write(path, bytes),
        Ok(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
        Ok(old) => {
            // Opening it says whether this user may write it, which a rename would never ask.
            let file = File::options().append(true).open(path)?;
            let is_same = old.len() == bytes.len() as u64 && fs::read(path)? == bytes;
            if is_same && file.set_modified(SystemTime::now()).is_ok() {
                return Ok(());
            }
            Some(old.permissions())
        }
        Err(_) => None,
    };
    let target = behind_links(path)?;
    without_interrupts(|| {
        let (temporary, file) = create_beside(&target)?;
        let written = fill(file, bytes, permissions).and_then(|()| match is_unchanged() {
            true => fs::rename(&temporary, &target),
            false => {
                Err(io::Error::other("it has changed since it was read, and is left as it is"))
            }
        });
        written.inspect_err(|_| _ = fs::remove_file(&temporary))
    })
}

/// Where a path leads, even if nothing is there yet.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(next) => path.set_file_name(next),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its links go round in a circle"))
}

fn create_beside(target: &Path) -> io::Result<(PathBuf, File)> {
    static WRITES: AtomicU32 = AtomicU32::new(0);
    let folder = target.parent().unwrap_or(Path::new(""));
    if !folder.is_dir() {
        fs::create_dir_all(folder)?;
    }
    // Processes in different containers can share a folder and a process id.
    loop {
        let number = WRITES.fetch_add(1, Ordering::Relaxed);
        let temporary = folder.join(format!(".pml-{}-{number}.tmp", std::process::id()));
        match File::create_new(&temporary) {
            Err(cause) if cause.kind() == ErrorKind::AlreadyExists => {}
            created => return Ok((temporary, created?)),
        }
    }
}

/// Only a file that replaces another is synced: a crash may otherwise lose both.
fn fill(mut file: File, bytes: &[u8], replaced: Option<Permissions>) -> io::Result<()> {
    let Some(permissions) = replaced else { return file.write_all(bytes) };
    file.set_permissions(permissions)?;
    file.write_all(bytes)?;
    file.sync_data()
}

/// A signal that comes during `work` takes effect after it, when no temporary file is left.
#[cfg(unix)]
fn without_interrupts<T>(work: impl FnOnce() -> T) -> T {
    use nix::sys::signal::{SigSet, SigmaskHow};
    let before = SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK);
    let result = work();
    let _ = before.and_then(|mask| mask.thread_set_mask());
    result
}

#[cfg(not(unix))]
fn without_interrupts<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// Lets those who may read a script run it.
pub fn make_executable(path: &Path) -> Result<(), Failure> {
    let change = |old: fs::Metadata| {
        let permissions = old.permissions();
        #[cfg(unix)]
        let permissions = {
            use std::os::unix::fs::PermissionsExt;
            Permissions::from_mode(permissions.mode() | (permissions.mode() & 0o444) >> 2)
        };
        fs::set_permissions(path, permissions)
    };
    fs::metadata(path).and_then(change).map_err(|cause| cannot("set the mode of", path, cause))
}
