//! The sessions: one for each project, and one for each open file that is in none.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use lsp_server::Notification;
use pml_checker::{Diagnostic, ModuleId};
use pml_driver::{
    Entry, Files, Host, Module, Session, Settings, Sources, project_root, sources_under,
};
use pml_verifier::command::{Failure, too_large, write_atomically};

use crate::capabilities::Client;
use crate::diagnostics::Published;
use crate::documents::{Change, Documents};
use crate::places::{self, MARK};

pub struct Workspace<'d> {
    pub client: Client,
    pub files: Overlay<'d>,
    /// By the root of the project, or the path of the file.
    pub units: BTreeMap<PathBuf, Unit>,
    pub published: Published,
    settings: Settings,
    library: Option<PathBuf>,
}

/// Files that are checked together.
pub struct Unit {
    session: Session,
    is_project: bool,
    /// Those of them that are open.
    pub open: BTreeSet<PathBuf>,
    pub state: State,
}

pub enum State {
    /// A text has changed since the session read it.
    Stale,
    /// Names are resolved, and some proofs are still to be searched.
    Read,
    Checked(Vec<Diagnostic>),
    Unreadable(Failure),
}

/// The open texts, over the disk.
pub struct Overlay<'d> {
    disk: &'d dyn Files,
    pub documents: Documents,
    /// The URI of each open text, by its canonical path.
    pub uris: BTreeMap<PathBuf, String>,
}

impl Overlay<'_> {
    /// The canonical path that a file has, or would have once it is saved.
    pub fn real(&self, path: &Path) -> PathBuf {
        let unsaved = || {
            let folder = path.parent().filter(|it| *it != Path::new("")).unwrap_or(Path::new("."));
            Some(self.disk.canonical(folder)?.join(path.file_name()?))
        };
        self.disk.canonical(path).or_else(unsaved).unwrap_or_else(|| path.to_owned())
    }

    fn text(&self, path: &Path) -> Option<&str> {
        Some(&self.documents.0.get(self.uris.get(&self.real(path))?)?.text)
    }

    /// An open file keeps the URI that the editor knows it by.
    pub fn uri(&self, real: &Path) -> String {
        self.uris.get(real).cloned().unwrap_or_else(|| places::uri(real))
    }

    pub fn version(&self, uri: &str) -> Option<i32> {
        self.documents.0.get(uri).map(|it| it.version)
    }
}

impl Files for Overlay<'_> {
    fn read(&self, path: &Path, max_size: u64) -> Result<Vec<u8>, Failure> {
        match self.text(path) {
            Some(text) if text.len() as u64 > max_size => Err(too_large(path)),
            // Decoding drops one byte-order mark, and the editor counts the one that it has sent.
            Some(text) if text.starts_with(MARK) => Ok(format!("{MARK}{text}").into()),
            Some(text) => Ok(text.into()),
            None => self.disk.read(path, max_size),
        }
    }

    fn is_file(&self, path: &Path) -> bool {
        self.disk.is_file(path) || self.text(path).is_some()
    }

    fn canonical(&self, path: &Path) -> Option<PathBuf> {
        self.disk.canonical(path).or_else(|| self.text(path).map(|_| self.real(path)))
    }

    fn list(&self, folder: &Path) -> Result<Vec<Entry>, Failure> {
        self.disk.list(folder)
    }
}

/// Makes a session read its files, and search nothing.
struct Reading;

impl Host for Reading {
    fn is_cancelled(&self) -> bool {
        true
    }
}

impl Unit {
    /// None unless they are the present ones.
    pub fn sources(&self) -> Option<&Sources> {
        matches!(self.state, State::Read | State::Checked(_)).then(|| self.session.sources())
    }

    fn check(&mut self, root: &Path, files: &Overlay<'_>, host: &dyn Host) {
        let saved = if self.is_project { sources_under(files, root) } else { Ok(Vec::new()) };
        let checked = saved.and_then(|mut paths| {
            // Emacs locks a file with a link to nowhere.
            paths.retain(|path| files.is_file(path));
            paths.extend(self.open.iter().cloned());
            self.session.check(files, &paths, host)
        });
        self.state = match checked {
            Ok(Some(checked)) => State::Checked(checked.diagnostics),
            Ok(None) => State::Read,
            Err(failure) => State::Unreadable(failure),
        };
    }
}

impl<'d> Workspace<'d> {
    pub fn new(
        disk: &'d dyn Files,
        settings: Settings,
        library: Option<PathBuf>,
        client: Client,
        documents: Documents,
    ) -> Self {
        let files = Overlay { disk, documents, uris: BTreeMap::new() };
        let (units, published) = Default::default();
        let mut workspace = Self { client, files, units, published, settings, library };
        workspace.regroup();
        workspace
    }

    pub fn notice(&mut self, notification: Notification) {
        match self.files.documents.apply(notification) {
            Ok(Some(Change::Files)) => self.regroup(),
            Ok(Some(Change::Text(uri))) => {
                let path = self.files.real(&places::path(&uri));
                let is_it = |module: &Module| module.file.as_ref() == Some(&path);
                for unit in self.units.values_mut() {
                    if unit.sources().is_none_or(|it| it.modules.iter().any(is_it)) {
                        unit.state = State::Stale;
                    }
                }
            }
            // The supervisor reports what cannot be read.
            Ok(None) | Err(_) => {}
        }
    }

    /// Finds the unit of each open file, and has them all read again. Sessions are kept.
    pub fn regroup(&mut self) {
        let (files, mut old) = (&mut self.files, std::mem::take(&mut self.units));
        let real = |uri: &String| (files.real(&places::path(uri)), uri.clone());
        files.uris = files.documents.0.keys().map(real).collect();
        let library = self.library.as_ref().map(|it| files.real(it));
        let folders =
            self.client.folders.iter().filter_map(|it| project_root(files, &places::path(it)));
        let open = files
            .uris
            .keys()
            .filter(|it| !library.as_ref().is_some_and(|copies| it.starts_with(copies)));
        let open = open.map(|file| {
            let root = file.parent().and_then(|folder| project_root(files, folder));
            (root.unwrap_or_else(|| file.clone()), Some(file))
        });
        for (root, file) in folders.map(|root| (root, None)).chain(open) {
            let unit = self.units.entry(root).or_insert_with_key(|root| Unit {
                session: old
                    .remove(root)
                    .map_or_else(|| Session::new(self.settings.clone()), |it| it.session),
                is_project: file != Some(root),
                open: BTreeSet::new(),
                state: State::Stale,
            });
            unit.open.extend(file.cloned());
        }
    }

    /// Checks and publishes until the host cancels. Says whether all is done.
    pub fn check(&mut self, host: &dyn Host) -> bool {
        loop {
            self.published.update(&self.units, &self.files, &self.client);
            let is_due = |unit: &Unit| matches!(unit.state, State::Stale | State::Read);
            match self.units.iter_mut().find(|it| is_due(it.1)) {
                None => return true,
                Some(_) if host.is_cancelled() => return false,
                Some((root, unit)) => unit.check(root, &self.files, host),
            }
        }
    }

    /// Brings the names of every unit up to date, which is all that a question needs.
    pub fn read(&mut self) {
        for (root, unit) in self.units.iter_mut().filter(|it| matches!(it.1.state, State::Stale)) {
            unit.check(root, &self.files, &Reading);
        }
    }

    /// Each unit that has a file, with its module there. The file's own unit comes first.
    pub fn modules_at(&self, path: &Path) -> Vec<(&Unit, &Sources, ModuleId)> {
        let mut found: Vec<(&Unit, &Sources, ModuleId)> = Vec::new();
        for (unit, sources) in self.units.values().filter_map(|it| Some((it, it.sources()?))) {
            let is_it = |module: &&Module| self.path(sources, module).is_some_and(|it| it == path);
            found.extend(sources.modules.iter().find(is_it).map(|it| (unit, sources, it.id)));
        }
        found.sort_by_key(|it| !it.0.open.contains(path));
        found
    }

    /// The canonical path of a module. That of an embedded one changes with its text.
    pub fn path(&self, sources: &Sources, module: &Module) -> Option<PathBuf> {
        module.file.clone().or_else(|| {
            let hash = sources.program.source_hash(module.id).to_string();
            let folder = self.files.real(self.library.as_ref()?).join(&hash[..16]);
            Some(folder.join(module.found_at.file_name()?))
        })
    }

    /// The URI at which an editor can open a module. An embedded one is written out, read-only.
    pub fn uri(&self, sources: &Sources, module: &Module) -> Option<String> {
        let path = self.path(sources, module)?;
        if module.file.is_none() && !path.exists() {
            fs::create_dir_all(path.parent()?).ok()?;
            write_atomically(&path, sources.program.source(module.id).text().as_bytes()).ok()?;
            let mut permissions = path.metadata().ok()?.permissions();
            permissions.set_readonly(true);
            fs::set_permissions(&path, permissions).ok()?;
        }
        Some(self.files.uri(&path))
    }
}
