//! Writes files whole, and several of them all or none. Each is first made beside its place, which
//! is where a disk gets full, and only then are they renamed.

use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::SystemTime;

use super::{Failure, cannot};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// Replaces a file all at once: whatever happens, it has either its old content or the new. It
/// keeps its mode, a link to it stays a link, and missing folders are made.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    rewrite(path, bytes, &|| true)
}

/// The same, for a file that others may save meanwhile. `is_unchanged` is asked last, when only the
/// renaming is left to do.
pub fn rewrite(path: &Path, bytes: &[u8], is_unchanged: &dyn Fn() -> bool) -> Result<(), Failure> {
    let failed = |cause| cannot("write", path, cause);
    // A device or a pipe cannot be replaced, and writing to it may wait for ever.
    if fs::metadata(path).is_ok_and(|it| !it.is_file()) {
        return fs::write(path, bytes).map_err(failed);
    }
    without_interrupts(|| {
        let mut batch = Batch::default();
        batch.stage(path, bytes, false).map_err(failed)?;
        if !batch.staged.is_empty() && !is_unchanged() {
            let cause = "it has changed since it was read, and is left as it is";
            return Err(cannot("write", path, cause));
        }
        batch.commit()
    })
}

/// Writes some files as [`write_atomically`] does, or none of them. One that starts with `#!` may be
/// run by those who may read it.
pub fn write_together(files: &[(PathBuf, &[u8])]) -> Result<(), Failure> {
    without_interrupts(|| {
        let mut batch = Batch::default();
        for (path, bytes) in files {
            let staged = batch.stage(path, bytes, bytes.starts_with(b"#!"));
            staged.map_err(|cause| cannot("write", path, cause))?;
        }
        batch.commit()
    })
}

struct Staged {
    path: PathBuf,
    /// Where the path leads.
    target: PathBuf,
    new: PathBuf,
    /// Another name for the file that it replaces, while a later one may still fail.
    old: Option<PathBuf>,
}

/// What is left of it when it is dropped is removed.
#[derive(Default)]
struct Batch {
    staged: Vec<Staged>,
    folders: Vec<PathBuf>,
}

impl Batch {
    fn stage(&mut self, path: &Path, bytes: &[u8], is_script: bool) -> io::Result<()> {
        if path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::Error::other("it names a folder, not a file"));
        }
        let mode = |old: Permissions| if is_script { executable(old) } else { old };
        let replaced = match fs::metadata(path) {
            Ok(old) if !old.is_file() => return Err(io::Error::other("it is not a plain file")),
            Ok(old) if old.permissions().readonly() => {
                return Err(io::Error::other("it is read-only"));
            }
            Ok(old) => {
                // Opening it says whether this user may write it, which a rename would never ask.
                let file = File::options().append(true).open(path)?;
                let is_same = old.len() == bytes.len() as u64
                    && mode(old.permissions()) == old.permissions()
                    && fs::read(path)? == bytes;
                if is_same && file.set_modified(SystemTime::now()).is_ok() {
                    return Ok(());
                }
                Some(old.permissions())
            }
            Err(_) => None,
        };
        let target = behind_links(path)?;
        self.make_folder(target.parent().unwrap_or(Path::new("")))?;
        let (new, mut file) = beside(&target, |it| File::create_new(it))?;
        self.staged.push(Staged { path: path.to_owned(), target, new, old: None });
        match replaced.clone() {
            Some(permissions) => file.set_permissions(mode(permissions))?,
            None if is_script => file.set_permissions(mode(file.metadata()?.permissions()))?,
            None => {}
        }
        file.write_all(bytes)?;
        // Only a file that replaces another is synced: a crash may otherwise lose both.
        if replaced.is_some() { file.sync_data() } else { Ok(()) }
    }

    fn make_folder(&mut self, folder: &Path) -> io::Result<()> {
        let is_missing = |it: &&Path| !it.as_os_str().is_empty() && !it.exists();
        let missing: Vec<&Path> = folder.ancestors().take_while(is_missing).collect();
        self.folders.extend(missing.into_iter().rev().map(Path::to_owned));
        fs::create_dir_all(folder)
    }

    fn commit(mut self) -> Result<(), Failure> {
        let all_but_last = self.staged.iter_mut().rev().skip(1);
        for Staged { path, target, old, .. } in all_but_last.filter(|it| it.target.exists()) {
            let (name, ()) = beside(target, |it| second_name(target, it))
                .map_err(|cause| cannot("write", path, cause))?;
            *old = Some(name);
        }
        for (done, Staged { path, target, new, .. }) in self.staged.iter().enumerate() {
            if let Err(cause) = fs::rename(new, target) {
                for Staged { target, old, .. } in self.staged.iter().take(done) {
                    _ = old
                        .as_ref()
                        .map_or_else(|| fs::remove_file(target), |it| fs::rename(it, target));
                }
                return Err(cannot("write", path, cause));
            }
        }
        self.folders.clear();
        let renamed = self.staged.drain(..);
        renamed.filter_map(|it| it.old).for_each(|old| _ = fs::remove_file(old));
        Ok(())
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        for Staged { new, old, .. } in &self.staged {
            [new].into_iter().chain(old).for_each(|file| _ = fs::remove_file(file));
        }
        self.folders.iter().rev().for_each(|folder| _ = fs::remove_dir(folder));
    }
}

/// A link, or a copy on a disk that has none.
fn second_name(file: &Path, name: &Path) -> io::Result<()> {
    match fs::hard_link(file, name) {
        Err(cause) if cause.kind() != ErrorKind::AlreadyExists => {
            fs::copy(file, name).map(drop).inspect_err(|_| _ = fs::remove_file(name))
        }
        linked => linked,
    }
}

/// Where a path leads, even if nothing is there yet.
pub(super) fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(next) => path.set_file_name(next),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its links go round in a circle"))
}

/// Creates something under a temporary name, in the folder of `target`.
fn beside<T>(target: &Path, create: impl Fn(&Path) -> io::Result<T>) -> io::Result<(PathBuf, T)> {
    static WRITES: AtomicU32 = AtomicU32::new(0);
    // Processes in different containers can share a folder and a process id.
    loop {
        let number = WRITES.fetch_add(1, Ordering::Relaxed);
        let temporary = target.with_file_name(format!(".pml-{}-{number}.tmp", std::process::id()));
        match create(&temporary) {
            Err(cause) if cause.kind() == ErrorKind::AlreadyExists => {}
            created => return Ok((temporary, created?)),
        }
    }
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

fn executable(permissions: Permissions) -> Permissions {
    #[cfg(unix)]
    let permissions = {
        use std::os::unix::fs::PermissionsExt;
        Permissions::from_mode(permissions.mode() | (permissions.mode() & 0o444) >> 2)
    };
    permissions
}

/// Lets those who may read a script run it.
pub fn make_executable(path: &Path) -> Result<(), Failure> {
    let change = |old: fs::Metadata| fs::set_permissions(path, executable(old.permissions()));
    fs::metadata(path).and_then(change).map_err(|cause| cannot("set the mode of", path, cause))
}
