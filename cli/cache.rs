//! Proved modules on disk, stored by content. Nothing here is trusted, and an entry carries its own
//! hash. So one that is half written or cannot be read is simply no entry, and nothing is synced.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use pml_certificate::{Hash, SealedModule};
use pml_verifier::Limits;
use pml_verifier::command::{Failure, cannot, read, read_certificate};

const DEFAULT_MEGABYTES: u64 = 256;
/// What a small file takes on most disks.
const BLOCK_SIZE: u64 = 4096;
/// The cache is measured about this many times while its whole size is written.
const MEASUREMENTS: u64 = 64;
/// The time of an entry's last use is kept to within this.
const PRECISION: Duration = Duration::from_secs(3600);

pub struct Cache {
    folder: PathBuf,
    max_size: u64,
}

struct Stored {
    used: SystemTime,
    size: u64,
    path: PathBuf,
}

impl Cache {
    /// None if the user has no folder for caches.
    pub fn open() -> Result<Option<Self>, Failure> {
        let variable = |name: &str| std::env::var_os(name).filter(|it| !it.is_empty());
        let megabytes = match variable("PML_CACHE_MB") {
            Some(text) => text.to_str().and_then(|it| it.parse().ok()).ok_or_else(|| {
                Failure::unusable("usage", "PML_CACHE_MB must be a whole number of megabytes")
            })?,
            None => DEFAULT_MEGABYTES,
        };
        let chosen = variable("PML_CACHE_DIR").map(PathBuf::from);
        let folder = chosen.or_else(|| Some(dirs::cache_dir()?.join("pml")));
        Ok(folder.map(|folder| Self { folder, max_size: megabytes.saturating_mul(1_000_000) }))
    }

    /// Where the language server writes the modules of the library that an editor is to show.
    pub fn library(&self) -> PathBuf {
        self.folder.join("library")
    }

    fn path(&self, key: Hash) -> PathBuf {
        self.folder.join(format!("{key}.module"))
    }

    pub fn get(&self, key: Hash, limits: Limits) -> Option<SealedModule> {
        read_certificate(&self.used(key)?, limits).ok()?.modules.pop()
    }

    /// An entry that is not a module.
    pub fn bytes(&self, key: Hash, limits: Limits) -> Option<Vec<u8>> {
        read(&self.used(key)?, limits.file_size).ok()
    }

    /// The path of an entry that is there, which now counts as used.
    fn used(&self, key: Hash) -> Option<PathBuf> {
        let path = self.path(key);
        let used = fs::metadata(&path).ok().filter(fs::Metadata::is_file)?.modified().ok()?;
        if used.elapsed().is_ok_and(|age| age > PRECISION) {
            let _ = File::open(&path).and_then(|file| file.set_modified(SystemTime::now()));
        }
        Some(path)
    }

    pub fn put(&self, key: Hash, bytes: &[u8]) {
        let path = self.path(key);
        // Whatever else has the entry's name, a link for one, must not be written through.
        let file = File::create_new(&path).or_else(|cause| {
            match cause.kind() {
                ErrorKind::AlreadyExists => fs::remove_file(&path)?,
                _ => fs::create_dir_all(&self.folder)?,
            }
            File::create_new(&path)
        });
        let _ = file.and_then(|mut file| file.write_all(bytes));
        // Listing the folder takes longer than a small run, so the key draws lots for it, with a
        // chance that follows the size. Runs then need to share no count of what they have written.
        let lot = key.0.iter().fold(0, |lot, &byte| lot << 8 | u64::from(byte));
        if lot % (self.max_size / MEASUREMENTS).max(1) < on_disk(bytes.len() as u64) {
            let _ = self.prune(self.max_size / 4 * 3);
        }
    }

    /// Removes every entry, and says how many there were.
    pub fn clean(&self) -> Result<usize, Failure> {
        match self.prune(0) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(0),
            pruned => pruned.map_err(|cause| cannot("clean", &self.folder, cause)),
        }
    }

    /// Removes the entries that were used longest ago, until the others fit in `size`.
    fn prune(&self, size: u64) -> io::Result<usize> {
        let mut entries: Vec<Stored> = fs::read_dir(&self.folder)?.filter_map(stored).collect();
        entries.sort_by_key(|entry| entry.used);
        let (mut total, mut removed) = (entries.iter().map(|entry| entry.size).sum::<u64>(), 0);
        for entry in entries {
            if total <= size {
                break;
            }
            match fs::remove_file(&entry.path) {
                Err(cause) if cause.kind() != ErrorKind::NotFound => return Err(cause),
                _ => (total, removed) = (total - entry.size, removed + 1),
            }
        }
        Ok(removed)
    }
}

fn on_disk(size: u64) -> u64 {
    size.max(1).next_multiple_of(BLOCK_SIZE)
}

/// The folder may be one that holds other things too, which are never touched.
fn stored(entry: io::Result<fs::DirEntry>) -> Option<Stored> {
    let entry = entry.ok()?;
    Hash::parse(entry.file_name().to_str()?.strip_suffix(".module")?)?;
    let metadata = entry.metadata().ok().filter(|it| !it.is_dir())?;
    let (used, size) = (metadata.modified().ok()?, on_disk(metadata.len()));
    Some(Stored { used, size, path: entry.path() })
}
