//! `pml check --watch`.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use pml_driver::{Entry, Files, Host, Session, summary};
use pml_verifier::command::{Failure, STANDARD_STREAM, Status, count, print};

use crate::arguments::Common;
use crate::disk::{self, Disk};
use crate::proving::{report, report_manifests};
use crate::stamps::Stamp;

/// Polling works on every file system, and a thousand files take about a millisecond.
const INTERVAL: Duration = Duration::from_millis(100);

/// The disk, and all that a check has asked of it: files that it looked for in vain count too.
struct Watched<'w> {
    paths: &'w [PathBuf],
    /// The sources that `paths` stood for.
    files: Option<Vec<PathBuf>>,
    max_size: u64,
    stamps: Mutex<HashMap<PathBuf, Stamp>>,
    /// When the files were last looked at, and whether any had changed.
    last_look: Mutex<(Instant, bool)>,
}

impl Watched<'_> {
    /// The stamp is taken before the file is read, so that no edit falls between the two.
    fn note(&self, path: &Path) {
        if let Ok(mut stamps) = self.stamps.lock() {
            stamps.entry(path.to_owned()).or_insert_with(|| Stamp::of(path, self.max_size));
        }
    }

    fn has_changed(&self) -> bool {
        let is_outdated = |(path, it): (&PathBuf, &mut Stamp)| it.is_outdated(path, self.max_size);
        self.stamps.lock().is_ok_and(|mut it| it.iter_mut().any(is_outdated))
            || disk::expand(self.paths).ok() != self.files
    }
}

impl Files for Watched<'_> {
    fn read(&self, path: &Path, max_size: u64) -> Result<Vec<u8>, Failure> {
        self.note(path);
        Disk.read(path, max_size)
    }

    fn is_file(&self, path: &Path) -> bool {
        self.note(path);
        Disk.is_file(path)
    }

    fn canonical(&self, path: &Path) -> Option<PathBuf> {
        Disk.canonical(path)
    }

    fn list(&self, folder: &Path) -> Result<Vec<Entry>, Failure> {
        Disk.list(folder)
    }
}

impl Host for Watched<'_> {
    fn is_cancelled(&self) -> bool {
        let Ok(mut last) = self.last_look.lock() else { return false };
        if !last.1 && last.0.elapsed() > INTERVAL {
            let has_changed = self.has_changed();
            *last = (Instant::now(), has_changed);
        }
        last.1
    }
}

/// Checks after every change, until the process is interrupted.
pub fn watch(paths: &[PathBuf], common: &Common) -> Result<Status, Failure> {
    if paths.iter().any(|path| path == STANDARD_STREAM) {
        return Err(Failure::unusable("usage", "standard input cannot be watched"));
    }
    let paths = disk::or_project(paths)?;
    let max_size = common.settings().limits.file_size;
    let mut session = Session::new(common.settings());
    loop {
        let files = disk::expand(&paths);
        let (stamps, last_look) = (Mutex::default(), Mutex::new((Instant::now(), false)));
        let watched =
            Watched { paths: &paths, files: files.clone().ok(), max_size, stamps, last_look };
        let verdict = match files.and_then(|files| session.check(&watched, &files, &watched)) {
            Ok(None) => continue,
            Ok(Some(checked)) => {
                let sources = session.sources();
                report_manifests(sources);
                report(sources, &checked.diagnostics, common);
                let errors = checked.diagnostics.iter().filter(|it| it.kind.is_error()).count();
                let verdict = match errors {
                    0 => format!(
                        "checked {}",
                        summary(&checked.items, sources.modules.len(), &checked.diagnostics)
                    ),
                    _ => count(errors, "error"),
                };
                format!("{verdict}; {} searched", count(checked.searched, "item"))
            }
            Err(failure) => {
                failure.report();
                count(1, "error")
            }
        };
        if !common.quiet {
            print(&format!("{verdict}; waiting for a change\n"))?;
        }
        while !watched.has_changed() {
            std::thread::sleep(INTERVAL);
        }
    }
}
