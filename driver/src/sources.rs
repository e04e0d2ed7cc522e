//! A program, loaded and resolved.

use std::path::PathBuf;

use pml_checker::{Diagnostic, Edition, ModuleId, Program, Span};
use pml_verifier::command::Failure;

use crate::discovery::{Unit, discover};
use crate::{Files, Settings, library};

/// One source file, or one module of a library.
#[derive(Debug)]
pub struct Module {
    /// Its place in the program.
    pub id: ModuleId,
    /// What certificates and pins call it.
    pub name: String,
    /// How messages name the file.
    pub path: String,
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
}

impl Module {
    pub(crate) fn new(path: String, number: u32) -> Self {
        let (name, file, manifest, includes, diagnostics) = Default::default();
        Self { id: ModuleId(0), name, path, file, manifest, includes, diagnostics, number }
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
        let discovered = discover(files, paths, settings)?;
        let mut sources = Self {
            program: Program::new(settings.bounds),
            modules: Vec::new(),
            roots: discovered.roots,
            settings: settings.clone(),
            by_number: vec![ModuleId(0); discovered.units.len()],
        };
        discovered.units.into_iter().for_each(|unit| sources.resolve(unit));
        Ok(sources)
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
