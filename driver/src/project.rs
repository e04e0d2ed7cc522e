//! Projects. A `pml.toml` marks the root of one, from which its modules are named.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use pml_verifier::command::Failure;

use crate::Files;
use crate::manifest::Manifest;

/// The name of the file that marks a project.
pub const MANIFEST: &str = "pml.toml";

#[derive(Debug)]
pub struct Project {
    /// Canonical.
    pub root: PathBuf,
    pub manifest: Manifest,
}

/// Finds the projects that files belong to, and reads each manifest once.
pub struct Projects<'f> {
    files: &'f dyn Files,
    by_folder: HashMap<PathBuf, Option<Rc<Project>>>,
}

impl<'f> Projects<'f> {
    pub fn new(files: &'f dyn Files) -> Self {
        Self { files, by_folder: HashMap::new() }
    }

    /// The project of a file, and the name of its module there. A file belongs where it really is.
    /// If that is in no project, it belongs to the one whose link leads to it.
    pub fn locate(
        &mut self,
        path: &Path,
        canonical: Option<&Path>,
    ) -> Result<Option<(Rc<Project>, String)>, Failure> {
        let files = self.files;
        let through_links = path.ancestors().skip(1).filter_map(|folder| {
            let real = canonical_folder(files, folder)?;
            Some((real.join(path.strip_prefix(folder).ok()?), real))
        });
        let real = canonical.and_then(|file| Some((file.to_owned(), file.parent()?.to_owned())));
        for (file, folder) in real.into_iter().chain(through_links) {
            if let Some(project) = self.containing(&folder)?
                && let Some(name) = file.strip_prefix(&project.root).ok().and_then(module_name)
            {
                return Ok(Some((project, name)));
            }
        }
        Ok(None)
    }

    fn containing(&mut self, folder: &Path) -> Result<Option<Rc<Project>>, Failure> {
        if let Some(known) = self.by_folder.get(folder) {
            return Ok(known.clone());
        }
        let manifest = folder.join(MANIFEST);
        let project = match folder.parent() {
            _ if self.files.is_file(&manifest) => {
                let manifest = Manifest::read(self.files, &manifest)?;
                Some(Rc::new(Project { root: folder.to_owned(), manifest }))
            }
            Some(parent) => self.containing(parent)?,
            None => None,
        };
        self.by_folder.insert(folder.to_owned(), project.clone());
        Ok(project)
    }
}

/// The empty path is the working directory.
pub fn canonical_folder(files: &dyn Files, folder: &Path) -> Option<PathBuf> {
    files.canonical(if folder.as_os_str().is_empty() { Path::new(".") } else { folder })
}

/// `a/b.pml` is `a.b`, and so `a.b.pml`, which no `include` can name, is `/a.b.pml`. None for a
/// path that leaves the root.
fn module_name(from_root: &Path) -> Option<String> {
    if from_root.iter().any(|segment| segment == "..") {
        return None;
    }
    let join = |path: &Path, separator: &str| {
        path.iter().map(|segment| segment.to_string_lossy()).collect::<Vec<_>>().join(separator)
    };
    let bare = from_root.with_extension("");
    Some(match bare.to_string_lossy().contains('.') {
        true => format!("/{}", join(from_root, "/")),
        false => join(&bare, "."),
    })
}

/// The canonical root of the project that a folder is in.
pub fn project_root(files: &dyn Files, folder: &Path) -> Option<PathBuf> {
    let folder = canonical_folder(files, folder)?;
    folder.ancestors().find(|it| files.is_file(&it.join(MANIFEST))).map(Path::to_owned)
}

/// The `.pml` files in a folder and below it, in the order of their paths. Names that start with a
/// dot are passed over.
pub fn sources_under(files: &dyn Files, folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let (mut sources, mut seen) = (Vec::new(), HashSet::new());
    let mut pending = vec![folder.to_owned()];
    while let Some(folder) = pending.pop() {
        // Links may lead to one folder twice, or in a circle.
        if !seen.insert(canonical_folder(files, &folder)) {
            continue;
        }
        let mut entries = files.list(&folder)?;
        entries.sort();
        for entry in entries.into_iter().rev() {
            let name = entry.path.file_name().unwrap_or_default();
            if name.as_encoded_bytes().starts_with(b".") {
                continue;
            } else if entry.is_folder {
                pending.push(entry.path);
            } else if entry.path.extension().is_some_and(|it| it.eq_ignore_ascii_case("pml")) {
                sources.push(entry.path);
            }
        }
    }
    sources.sort();
    Ok(sources)
}

/// The way from one canonical path to another.
pub fn relative(from: &Path, to: &Path) -> PathBuf {
    let shared = from.iter().zip(to).take_while(|(left, right)| left == right).count();
    match shared {
        0 | 1 if from.parent().is_some() => to.to_owned(),
        _ => {
            from.iter().skip(shared).map(|_| "..".as_ref()).chain(to.iter().skip(shared)).collect()
        }
    }
}
