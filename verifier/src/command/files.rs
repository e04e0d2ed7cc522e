//! Reading and writing, with errors and without panics.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering};

use super::Failure;
use crate::Limit;

/// The bytes of a file, unless there are more than `max_size`.
pub fn read(path: &Path, max_size: u64) -> Result<Vec<u8>, Failure> {
    let failed = |cause: io::Error| {
        Failure::unusable("io", format!("cannot read {}: {cause}", path.display()))
    };
    let too_large =
        || Failure::unusable("limit", format!("{}: {}", path.display(), Limit::FileSize));
    let file = File::open(path).map_err(failed)?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    if size > max_size {
        return Err(too_large());
    }
    let mut bytes: Vec<u8> = Vec::with_capacity(size as usize + 1);
    // A pipe or a device has no size to ask for.
    file.take(max_size.saturating_add(1)).read_to_end(&mut bytes).map_err(failed)?;
    if bytes.len() as u64 > max_size { Err(too_large()) } else { Ok(bytes) }
}

/// Replaces a file all at once: whatever happens, it has either its old content or the new.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    replace(path, bytes).map_err(|cause| {
        Failure::unusable("io", format!("cannot write {}: {cause}", path.display()))
    })
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    static WRITES: AtomicU32 = AtomicU32::new(0);
    let target = match fs::metadata(path) {
        Ok(existing) if !existing.is_file() => return fs::write(path, bytes),
        Ok(_) => fs::canonicalize(path)?,
        Err(_) => path.to_owned(),
    };
    // Processes in different containers can share a folder and a process id.
    let (temporary, mut file) = loop {
        let name =
            format!(".pml-{}-{}.tmp", std::process::id(), WRITES.fetch_add(1, Ordering::Relaxed));
        match File::create_new(target.with_file_name(&name)) {
            Err(cause) if cause.kind() == ErrorKind::AlreadyExists => {}
            created => break (target.with_file_name(name), created?),
        }
    };
    let written = file.write_all(bytes).and_then(|()| fs::rename(&temporary, &target));
    written.inspect_err(|_| _ = fs::remove_file(&temporary))
}

/// Writes to standard output. A reader that has gone away is no error: the verdict stands.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::unusable("io", format!("cannot write the output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub fn warn(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
