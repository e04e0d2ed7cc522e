//! Finds, reads and resolves source files, each after those that it includes.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use pml_checker::{Diagnostic, Kind, ModuleId, ParsedFile, Program, SourceText, Span};
use pml_verifier::command::{Failure, read};

use crate::arguments::Common;

/// Positions are 32 bits wide, and decoding may triple the size of a text.
const MAX_SOURCE_SIZE: u64 = 1 << 30;

/// Where a module's text comes from. A path is canonical, so that no file is loaded twice.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Identity {
    File(PathBuf),
    Embedded(String),
}

#[derive(Debug)]
pub struct Module {
    pub id: ModuleId,
    pub name: String,
    /// How messages name the file.
    pub path: String,
    pub includes: Vec<ModuleId>,
    pub diagnostics: Vec<Diagnostic>,
}

/// A resolved program. `modules` are in dependency order, at the positions of their ids.
pub struct Sources {
    pub program: Program,
    pub modules: Vec<Module>,
    pub roots: Vec<ModuleId>,
    /// The module of each file number that spans carry.
    files: Vec<ModuleId>,
    known: HashMap<Identity, Option<ModuleId>>,
    names: HashSet<String>,
}

/// A file whose includes are being loaded.
struct Pending {
    identity: Identity,
    number: usize,
    name: String,
    path: String,
    file: ParsedFile,
    wanted: std::vec::IntoIter<(String, Span)>,
    included: Vec<Option<ModuleId>>,
    diagnostics: Vec<Diagnostic>,
}

impl Sources {
    pub fn load(files: &[PathBuf], common: &Common) -> Result<Self, Failure> {
        let (modules, roots, files_by_number, known, names) = Default::default();
        let program = Program::new(common.bounds());
        let mut sources = Self { program, modules, roots, files: files_by_number, known, names };
        for file in files {
            let beside = file.parent().unwrap_or(Path::new(""));
            let folders = [Path::new(""), beside]
                .into_iter()
                .chain(common.folders.iter().map(PathBuf::as_path));
            let root = sources.load_root(file, &folders.collect::<Vec<&Path>>(), common)?;
            sources.roots.extend(root.filter(|root| !sources.roots.contains(root)));
        }
        Ok(sources)
    }

    pub fn module_of(&self, span: Span) -> &Module {
        &self.modules[self.files[span.file as usize].0]
    }

    /// Whether writing to a path would destroy one of the sources.
    pub fn contains(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|path| self.known.contains_key(&Identity::File(path)))
    }

    fn load_root(
        &mut self,
        file: &Path,
        folders: &[&Path],
        common: &Common,
    ) -> Result<Option<ModuleId>, Failure> {
        let identity = identify(file);
        if let Some(&known) = self.known.get(&identity) {
            return Ok(known);
        }
        let name = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let mut stack = vec![self.open(identity, name, file, common)?];
        let mut last = None;
        while let Some(mut top) = stack.pop() {
            let Some((name, span)) = top.wanted.next() else {
                last = Some(self.resolve(top));
                stack.last_mut().into_iter().for_each(|parent| parent.included.push(last));
                continue;
            };
            let found = find(&name, folders);
            let mut next = None;
            match found.as_ref().map(|(identity, _)| (identity, self.known.get(identity))) {
                Some((_, Some(&Some(known)))) => top.included.push(Some(known)),
                Some((identity, Some(None))) => {
                    let circle =
                        stack.iter().chain([&top]).skip_while(|it| it.identity != *identity);
                    let names: Vec<&str> =
                        circle.map(|it| it.name.as_str()).chain([name.as_str()]).collect();
                    let error =
                        Diagnostic::new(Kind::Scope, span, format!("circular include of `{name}`"));
                    let error = error.note(names.join(" includes "));
                    top.diagnostics.push(error);
                    top.included.push(None);
                }
                Some((_, None)) => next = found,
                None => {
                    top.diagnostics.push(missing(&name, span, folders));
                    top.included.push(None);
                }
            }
            stack.push(top);
            if let Some((identity, path)) = next {
                stack.push(self.open(identity, name, &path, common)?);
            }
        }
        Ok(last)
    }

    fn open(
        &mut self,
        identity: Identity,
        name: String,
        path: &Path,
        common: &Common,
    ) -> Result<Pending, Failure> {
        let source = match &identity {
            Identity::File(_) => {
                SourceText::decode(&read(path, common.limits().file_size.min(MAX_SOURCE_SIZE))?)
            }
            Identity::Embedded(name) => {
                SourceText::decode(pml_stdlib::source(name).unwrap_or_default().as_bytes())
            }
        };
        let number = self.files.len();
        self.files.push(ModuleId(0));
        self.known.insert(identity.clone(), None);
        let file = ParsedFile::parse(source, number as u32, common.bounds());
        let (wanted, path) = (file.includes().into_iter(), path.display().to_string());
        Ok(Pending {
            identity,
            number,
            name,
            path,
            file,
            wanted,
            included: Vec::new(),
            diagnostics: Vec::new(),
        })
    }

    fn resolve(&mut self, pending: Pending) -> ModuleId {
        let Pending {
            identity,
            number,
            name: wanted_name,
            path,
            file,
            included,
            mut diagnostics,
            ..
        } = pending;
        // Files in different folders may have one name, and a certificate's modules may not.
        let (mut name, mut repeats) = (wanted_name.clone(), 1);
        while !self.names.insert(name.clone()) {
            repeats += 1;
            name = format!("{wanted_name}-{repeats}");
        }
        let (id, errors) = self.program.add_module(&name, file, &included);
        diagnostics.extend(errors);
        self.files[number] = id;
        self.known.insert(identity, Some(id));
        self.modules.push(Module {
            id,
            name,
            path,
            includes: included.into_iter().flatten().collect(),
            diagnostics,
        });
        id
    }
}

fn identify(path: &Path) -> Identity {
    Identity::File(path.canonicalize().unwrap_or_else(|_| path.to_owned()))
}

fn relative_path(name: &str) -> PathBuf {
    name.split('.').collect::<PathBuf>().with_extension("pml")
}

fn find(name: &str, folders: &[&Path]) -> Option<(Identity, PathBuf)> {
    let relative = relative_path(name);
    match folders.iter().map(|folder| folder.join(&relative)).find(|path| path.is_file()) {
        Some(path) => Some((identify(&path), path)),
        None => pml_stdlib::source(name)
            .map(|_| (Identity::Embedded(name.into()), Path::new("<pml>").join(relative))),
    }
}

fn missing(name: &str, span: Span, folders: &[&Path]) -> Diagnostic {
    let mut places: Vec<String> =
        folders.iter().map(|it| it.join(relative_path(name)).display().to_string()).collect();
    places.dedup();
    let near = pml_stdlib::MODULES.iter().map(|module| module.0).find(|other| {
        other.strip_prefix("lib.") == Some(name) || strsim::damerau_levenshtein(name, other) <= 2
    });
    Diagnostic::new(Kind::Scope, span, format!("cannot find the module `{name}`"))
        .note(format!("looked for {}, and in the standard library", places.join(", ")))
        .help(
            near.map_or("-I adds a folder to look in".into(), |near| {
                format!("did you mean `{near}`?")
            }),
        )
}
