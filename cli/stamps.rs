//! Tells whether a file has changed, mostly without reading it.

use std::fs::{self, Metadata};
use std::path::Path;
use std::time::{Duration, Instant, SystemTime};

use pml_certificate::{Hash, Purpose};

/// The coarsest clock of a file system. Two writes that are this close may leave one time.
const TICK: Duration = Duration::from_secs(2);

/// A file at some moment, or its absence.
pub struct Stamp {
    outside: Option<Outside>,
    /// When the stamp was taken and what the file held, for as long as its time cannot be relied on.
    fresh: Option<(Instant, Option<Hash>)>,
}

#[derive(PartialEq)]
struct Outside {
    modified: SystemTime,
    size: u64,
    /// A copy or a rename can keep the other two.
    identity: (u64, i64, i64),
}

#[cfg(unix)]
fn identity(file: &Metadata) -> (u64, i64, i64) {
    use std::os::unix::fs::MetadataExt;
    (file.ino(), file.ctime(), file.ctime_nsec())
}

#[cfg(not(unix))]
fn identity(_: &Metadata) -> (u64, i64, i64) {
    Default::default()
}

fn outside(path: &Path) -> Option<Outside> {
    let file = path.metadata().ok()?;
    Some(Outside { modified: file.modified().ok()?, size: file.len(), identity: identity(&file) })
}

fn content(path: &Path, max_size: u64) -> Option<Hash> {
    path.metadata().ok().filter(|file| file.is_file() && file.len() <= max_size)?;
    Some(Hash::of(Purpose::Source, &fs::read(path).ok()?))
}

impl Stamp {
    /// The content of a file counts if it has at most `max_size` bytes.
    pub fn of(path: &Path, max_size: u64) -> Self {
        let outside = outside(path);
        let age = |it: &Outside| it.modified.elapsed().unwrap_or_default();
        let is_fresh = outside.as_ref().is_some_and(|it| age(it) < TICK);
        Self { outside, fresh: is_fresh.then(|| (Instant::now(), content(path, max_size))) }
    }

    pub fn is_outdated(&mut self, path: &Path, max_size: u64) -> bool {
        if outside(path) != self.outside {
            return true;
        }
        let Some((taken, old)) = self.fresh else { return false };
        let is_last_look = taken.elapsed() > TICK;
        let is_outdated = content(path, max_size) != old;
        self.fresh.take_if(|_| is_last_look && !is_outdated);
        is_outdated
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_within_one_tick_of_the_clock_is_seen() {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, "true").unwrap();
        let mut stamp = Stamp::of(file.path(), 100);
        assert!(!stamp.is_outdated(file.path(), 100));
        fs::write(&file, "fals").unwrap();
        stamp.outside = outside(file.path());
        assert!(stamp.is_outdated(file.path(), 100));
    }

    #[test]
    #[cfg(unix)]
    fn another_old_file_of_the_same_size_and_time_is_seen() {
        let folder = tempfile::tempdir().unwrap();
        let [own, other] = ["true", "fals"].map(|text| {
            let path = folder.path().join(text);
            fs::write(&path, text).unwrap();
            let file = fs::File::options().write(true).open(&path).unwrap();
            file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
            path
        });
        let mut stamp = Stamp::of(&own, 100);
        assert!(stamp.fresh.is_none() && !stamp.is_outdated(&own, 100));
        fs::rename(other, &own).unwrap();
        assert!(stamp.is_outdated(&own, 100));
    }
}
