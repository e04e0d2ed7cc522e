//! Finds, reads and names source files, each after those that it includes.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use pml_checker::{Diagnostic, Edition, Kind, ModuleId, ParsedFile, SourceText, Span};
use pml_verifier::command::{Failure, STANDARD_STREAM, is_certificate, shown};

use crate::project::{MANIFEST, Projects, canonical_folder, relative};
use crate::{Files, Module, Settings, Sources, library};

/// Positions are 32 bits wide, and decoding may triple the size of a text.
const MAX_SOURCE_SIZE: u64 = 1 << 30;

/// Where a module's text comes from. A path is canonical, so that no file is loaded twice.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Identity {
    File(PathBuf),
    Embedded(Edition, String),
}

/// A module that is ready to be resolved.
pub struct Unit {
    pub module: Module,
    pub file: ParsedFile,
    /// The module of each `include`, or none if it has an error.
    pub included: Vec<Option<ModuleId>>,
}

/// Units in dependency order, and the modules of the files that were asked for.
pub struct Discovered {
    pub units: Vec<Unit>,
    pub roots: Vec<ModuleId>,
}

/// A file whose includes are being loaded.
struct Pending {
    identity: Identity,
    unit: Unit,
    /// Where its includes are looked for, in order.
    folders: Rc<[PathBuf]>,
    wanted: std::vec::IntoIter<(String, Span)>,
}

struct Discovery<'d> {
    files: &'d dyn Files,
    settings: &'d Settings,
    /// The program as it was last read, if it has been.
    earlier: &'d Sources,
    projects: Projects<'d>,
    /// None while the file is pending.
    known: HashMap<Identity, Option<ModuleId>>,
    names: HashSet<String>,
    units: Vec<Unit>,
}

pub fn discover(
    files: &dyn Files,
    paths: &[PathBuf],
    earlier: &Sources,
) -> Result<Discovered, Failure> {
    let settings = &earlier.settings;
    let (projects, (known, names, units)) = (Projects::new(files), Default::default());
    let mut discovery = Discovery { files, settings, earlier, projects, known, names, units };
    let (mut roots, mut seen) = (Vec::new(), HashSet::new());
    for path in paths {
        roots.extend(discovery.root(path)?.filter(|&root| seen.insert(root)));
    }
    Ok(Discovered { units: discovery.units, roots })
}

impl Discovery<'_> {
    fn root(&mut self, path: &Path) -> Result<Option<ModuleId>, Failure> {
        let identity = self.identify(path);
        if let Some(&known) = self.known.get(&identity) {
            return Ok(known);
        }
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let folders = self.with_extra(&[Path::new(""), path.parent().unwrap_or(Path::new(""))]);
        let mut stack = vec![self.open(identity, name, path, folders)?];
        let mut last = None;
        while let Some(mut top) = stack.pop() {
            let Some((name, span)) = top.wanted.next() else {
                last = Some(self.close(top));
                stack.last_mut().into_iter().for_each(|parent| parent.unit.included.push(last));
                continue;
            };
            let included = match self.find(&name, &top) {
                Some((identity, path)) => match self.known.get(&identity) {
                    Some(&Some(known)) => Ok(known),
                    Some(None) => {
                        let circle =
                            stack.iter().chain([&top]).skip_while(|it| it.identity != identity);
                        Err(circular(&name, span, circle))
                    }
                    None => {
                        let next = self.open(identity, name, &path, Rc::clone(&top.folders))?;
                        stack.extend([top, next]);
                        continue;
                    }
                },
                None => Err(self.missing(&name, span, &top)),
            };
            top.unit.included.push(included.as_ref().ok().copied());
            top.unit.module.diagnostics.extend(included.err());
            stack.push(top);
        }
        Ok(last)
    }

    fn with_extra(&self, first: &[&Path]) -> Rc<[PathBuf]> {
        first.iter().map(PathBuf::from).chain(self.settings.folders.iter().cloned()).collect()
    }

    fn identify(&self, path: &Path) -> Identity {
        Identity::File(self.files.canonical(path).unwrap_or_else(|| path.to_owned()))
    }

    /// A file hides the library's module of the same name.
    fn find(&self, name: &str, includer: &Pending) -> Option<(Identity, PathBuf)> {
        let (relative, edition) = (relative_path(name), includer.unit.file.edition());
        let mut paths = includer.folders.iter().map(|folder| folder.join(&relative));
        if let Some(path) = paths.find(|path| self.files.is_file(path)) {
            return Some((self.identify(&path), path));
        }
        library::source(edition, name)?;
        let path = Path::new("<pml>").join(relative_path(&library::certified_name(edition, name)));
        Some((Identity::Embedded(edition, name.into()), path))
    }

    /// Outside a project, a module has the name and the folders by which it was first reached.
    fn open(
        &mut self,
        identity: Identity,
        mut name: String,
        path: &Path,
        mut folders: Rc<[PathBuf]>,
    ) -> Result<Pending, Failure> {
        let mut module = Module::new(path, self.known.len() as u32);
        let (source, edition) = match &identity {
            Identity::File(real) => {
                let mut edition = self.settings.edition;
                let source = self.read(path)?;
                let canonical = Some(real.as_path()).filter(|it| it.has_root());
                if let Some((project, from_root)) = self.projects.locate(path, canonical)? {
                    let here = canonical_folder(self.files, Path::new("")).unwrap_or_default();
                    let root = relative(&here, &project.root);
                    (name, folders) = (from_root, self.with_extra(&[&root]));
                    edition = project.manifest.edition.unwrap_or(edition);
                    module.unread_keys = project.manifest.unread.clone();
                    module.manifest = Some(root.join(MANIFEST));
                }
                if path == STANDARD_STREAM {
                    (name, module.path) = ("stdin".into(), "<stdin>".into());
                }
                module.file = Some(real.clone());
                (source, edition)
            }
            &Identity::Embedded(edition, _) => {
                let text = library::source(edition, &name).unwrap_or_default();
                name = library::certified_name(edition, &name);
                // 2017 programs rely on their files hiding a module from the library's others too.
                if edition != Edition::E2017 {
                    folders = Rc::default();
                }
                (SourceText::decode(text.as_bytes()), edition)
            }
        };
        (module.name, module.default_edition) = (name, edition);
        self.known.insert(identity.clone(), None);
        let file = self.earlier.reparse(&module, source).unwrap_or_else(|source| {
            ParsedFile::parse_with_default(source, module.number, self.settings.bounds, edition)
        });
        let wanted = file.includes().into_iter();
        Ok(Pending { identity, unit: Unit { module, file, included: Vec::new() }, folders, wanted })
    }

    fn read(&self, path: &Path) -> Result<SourceText, Failure> {
        let bytes = self.files.read(path, self.settings.limits.file_size.min(MAX_SOURCE_SIZE))?;
        if is_certificate(&bytes) {
            let cause = "this is a certificate, not a source file; `pml verify` checks it";
            return Err(Failure::rejected("syntax", format!("{}: {cause}", shown(path))));
        }
        Ok(SourceText::decode(&bytes))
    }

    fn close(&mut self, Pending { identity, mut unit, .. }: Pending) -> ModuleId {
        let module = &mut unit.module;
        // Files in different folders may have one name, and a certificate's modules may not.
        let (wanted, mut repeats) = (module.name.clone(), 1);
        while !self.names.insert(module.name.clone()) {
            repeats += 1;
            module.name = format!("{wanted}-{repeats}");
        }
        let id = ModuleId(self.units.len());
        (module.id, module.includes) = (id, unit.included.iter().flatten().copied().collect());
        module.included.clone_from(&unit.included);
        self.known.insert(identity, Some(id));
        self.units.push(unit);
        id
    }

    fn missing(&self, name: &str, span: Span, includer: &Pending) -> Diagnostic {
        let (module, relative) = (&includer.unit.module, relative_path(name));
        let mut places: Vec<String> =
            includer.folders.iter().map(|it| shown(&it.join(&relative))).collect();
        places.dedup();
        let beside = module.file.as_ref().map(|it| it.with_file_name(&relative));
        let is_beside =
            module.manifest.is_some() && beside.is_some_and(|it| self.files.is_file(&it));
        let mut library = library::modules(includer.unit.file.edition()).iter().map(|it| it.0);
        let near = library.find(|other| {
            other.strip_prefix("lib.") == Some(name)
                || strsim::damerau_levenshtein(name, other) <= 2
        });
        let help = match (module.name.rsplit_once('.').filter(|_| is_beside), near) {
            (Some((folder, _)), _) => {
                format!("in a project, paths start at the root: did you mean `{folder}.{name}`?")
            }
            (None, Some(near)) => format!("did you mean `{near}`?"),
            (None, None) => "-I adds a folder to look in".into(),
        };
        Diagnostic::new(Kind::Scope, span, format!("cannot find the module `{name}`"))
            .note(format!("looked for {}, and in the standard library", places.join(", ")))
            .help(help)
    }
}

fn relative_path(name: &str) -> PathBuf {
    name.split('.').collect::<PathBuf>().with_extension("pml")
}

fn circular<'p>(name: &str, span: Span, circle: impl Iterator<Item = &'p Pending>) -> Diagnostic {
    let mut names: Vec<&str> = circle.map(|it| it.unit.module.name.as_str()).collect();
    names.push(name);
    Diagnostic::new(Kind::Scope, span, format!("circular include of `{name}`"))
        .note(names.join(" includes "))
}
