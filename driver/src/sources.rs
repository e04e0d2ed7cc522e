//! A program, loaded and resolved.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use pml_checker::{Diagnostic, Edition, ModuleId, ParsedFile, Program, SourceText, Span};
use pml_verifier::command::{Failure, shown};

use crate::discovery::{Discovered, Unit, discover};
use crate::{Files, Host, Settings, UnreadKey, library};

/// One source file, or one module of a library.
#[derive(Debug)]
pub struct Module {
    /// Its place in the program.
    pub id: ModuleId,
    /// What certificates and pins call it.
    pub name: String,
    /// How messages name the file.
    pub path: String,
    /// The path by which it was reached.
    pub found_at: PathBuf,
    /// The canonical path of the file. None for a module that is embedded.
    pub file: Option<PathBuf>,
    /// The `pml.toml` of its project.
    pub manifest: Option<PathBuf>,
    /// The modules that it includes, in order.
    pub includes: Vec<ModuleId>,
    /// What is wrong with its includes, its syntax, its names and its sorts.
    pub diagnostics: Vec<Diagnostic>,
    /// The number that its spans carry.
    pub number: u32,
    /// Its edition, unless its text names one.
    pub(crate) default_edition: Edition,
    /// The module of each `include`, or none if it has an error.
    pub(crate) included: Vec<Option<ModuleId>>,
    pub(crate) unread_keys: Arc<[UnreadKey]>,
}

impl Module {
    pub(crate) fn new(found_at: &Path, number: u32) -> Self {
        let (path, found_at) = (shown(found_at), found_at.to_owned());
        let (name, file, manifest, includes, diagnostics, default_edition) = Default::default();
        Self {
            id: ModuleId(0),
            name,
            path,
            found_at,
            file,
            manifest,
            includes,
            diagnostics,
            number,
            default_edition,
            included: Vec::new(),
            unread_keys: Arc::default(),
        }
    }
}

/// Some files and all that they include, ready to be proved and run.
#[derive(Debug)]
pub struct Sources {
    /// The texts and the items.
    pub program: Program,
    /// In dependency order, at the positions of their ids.
    pub modules: Vec<Module>,
    /// The modules of the files that were asked for.
    pub roots: Vec<ModuleId>,
    pub(crate) settings: Settings,
    by_number: Vec<ModuleId>,
}

impl Sources {
    /// Reads, parses and resolves. An error that has a place in a source is no failure: it is among
    /// the diagnostics of its module.
    pub fn load(
        files: &dyn Files,
        paths: &[PathBuf],
        settings: &Settings,
    ) -> Result<Self, Failure> {
        let mut sources = Self::empty(settings.empty_program(), settings.clone());
        sources.add(discover(files, paths, &sources)?);
        Ok(sources)
    }

    /// The same. Loading searches for nothing, and has no use for a host.
    #[deprecated(note = "use `load`: `build` takes the host that remembers what `auto` finds")]
    pub fn load_with(
        files: &dyn Files,
        paths: &[PathBuf],
        settings: &Settings,
        _host: &dyn Host,
    ) -> Result<Self, Failure> {
        Self::load(files, paths, settings)
    }

    fn empty(program: Program, settings: Settings) -> Self {
        Self { program, modules: Vec::new(), roots: Vec::new(), settings, by_number: Vec::new() }
    }

    pub(crate) fn for_editing(settings: Settings) -> Self {
        Self::empty(settings.empty_program().with_history(), settings)
    }

    /// Keeps the modules before the first that has changed, and of that one the items before the change.
    pub(crate) fn reload(&mut self, files: &dyn Files, paths: &[PathBuf]) -> Result<(), Failure> {
        let Discovered { units, roots } = discover(files, paths, self)?;
        let mut units = units.into_iter().peekable();
        let mut kept = 0;
        while let Some(Unit { module, .. }) = units.next_if(|unit| {
            self.had(unit) && unit.file.source == *self.program.source(unit.module.id)
        }) {
            let diagnostics = std::mem::take(&mut self.modules[kept].diagnostics);
            self.modules[kept] = Module { diagnostics, ..module };
            kept += 1;
        }
        let resumed = units.next_if(|unit| unit.file.is_resumed() && self.had(unit));
        self.program.truncate(kept + usize::from(resumed.is_some()));
        self.modules.truncate(kept);
        let rest = units.map(|unit| Unit { file: unit.file.whole(), ..unit });
        self.add(Discovered { units: resumed.into_iter().chain(rest).collect(), roots });
        Ok(())
    }

    /// Whether the module in a unit's place was the same but for its text, with every include found.
    fn had(&self, unit: &Unit) -> bool {
        let new = &unit.module;
        self.modules.get(new.id.0).is_some_and(|old| {
            (old.number, &old.name, old.default_edition)
                == (new.number, &new.name, new.default_edition)
                && old.included == new.included
                && !new.included.contains(&None)
        })
    }

    /// A text that is read only from where it differs from the module that had its number.
    pub(crate) fn reparse(
        &self,
        module: &Module,
        source: SourceText,
    ) -> Result<ParsedFile, SourceText> {
        let old = self.by_number.get(module.number as usize).map(|id| &self.modules[id.0]);
        let Some(old) = old.filter(|old| old.default_edition == module.default_edition) else {
            return Err(source);
        };
        let first_problem = old.diagnostics.iter().map(|it| it.span.start).min();
        self.program.reparse(old.id, source, module.number, first_problem.unwrap_or(u32::MAX))
    }

    fn add(&mut self, Discovered { units, roots }: Discovered) {
        self.roots = roots;
        self.by_number.resize(self.modules.len() + units.len(), ModuleId(0));
        units.into_iter().for_each(|unit| self.resolve(unit));
    }

    /// The text of a module in the standard style, or the error for which it must be left as it is.
    /// Only its syntax has to be right, and its includes need not have been found.
    pub fn format(&self, module: ModuleId) -> Result<String, Box<Diagnostic>> {
        let Module { number, includes, .. } = &self.modules[module.0];
        self.program.format(module, *number, includes)
    }

    /// The module that a span is in.
    pub fn module_of(&self, span: Span) -> &Module {
        &self.modules[self.by_number[span.file as usize].0]
    }

    fn resolve(&mut self, Unit { mut module, file, included }: Unit) {
        let edition = file.edition();
        let (id, errors) = self.program.add_module(&module.name, file, &included);
        module.diagnostics.extend(errors.into_iter().map(|it| suggest_include(it, edition)));
        self.by_number[module.number as usize] = id;
        self.modules.push(module);
    }
}

/// A library module that has the very name is a better guess than a similar name.
fn suggest_include(diagnostic: Diagnostic, edition: Edition) -> Diagnostic {
    let homes = diagnostic.missing_name.iter().flat_map(|name| library::homes(edition, name));
    let includes: Vec<String> = homes.map(|name| format!("`include {name}`")).collect();
    if includes.is_empty() {
        return diagnostic;
    }
    let near = diagnostic.help.as_ref().map(|near| format!("; or {near}")).unwrap_or_default();
    diagnostic.help(format!("{} would bring it in{near}", includes.join(" or ")))
}
