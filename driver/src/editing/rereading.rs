//! Programs that are read apart from the session's, to answer one question. Their spans are the
//! session's, and nothing in them is searched for.

use std::collections::HashMap;

use pml_checker::{Edition, ModuleId, ParsedFile, Program, Reading, SourceText, Span};

use super::patch::Patch;
use crate::{Module, Sources, library};

impl Sources {
    /// The program up to a module, with the same ids, if the item at a place is unfinished. There,
    /// holes stand for whatever is missing or wrong.
    pub(super) fn draft(&self, module: ModuleId, offset: u32) -> Option<Program> {
        let is_there = |span: Span| (span.start..=span.end).contains(&offset);
        if self.program.items(module).iter().any(|it| is_there(it.span)) {
            return None;
        }
        let is_needed = self.with_includes(self.only(module));
        self.first_error(&is_needed)?;
        let mut draft = self.settings.empty_program().for_reading(Reading::Draft);
        for it in &self.modules[..=module.0] {
            let source = match is_needed[it.id.0] {
                true => self.program.source(it.id).clone(),
                false => SourceText::decode(b""),
            };
            draft.add_module(
                &it.name,
                self.parsed(source, it.number, it.default_edition),
                &it.included,
            );
        }
        Some(draft)
    }

    fn parsed(&self, source: SourceText, number: u32, edition: Edition) -> ParsedFile {
        ParsedFile::parse_with_default(source, number, self.settings.bounds, edition)
    }
}

/// The program as some edits would leave it.
pub struct Patched<'s> {
    sources: &'s Sources,
    patch: &'s Patch<'s>,
    pub program: Program,
    /// Those read so far, by their names, which are all different.
    modules: HashMap<String, ModuleId>,
    /// The number of the next file that the session does not have.
    next_number: u32,
}

impl<'s> Patched<'s> {
    /// Reads the modules that are wanted, and their includes.
    pub fn new(sources: &'s Sources, patch: &'s Patch<'s>, is_wanted: Vec<bool>) -> Self {
        let program = sources.settings.empty_program().for_reading(Reading::Outline);
        let next_number = sources.modules.len() as u32;
        let mut patched = Self { sources, patch, program, modules: HashMap::new(), next_number };
        patched.read_all(is_wanted);
        patched
    }

    /// What a module of the session has become.
    pub fn id_of(&self, module: &Module) -> ModuleId {
        self.modules[&module.name]
    }

    fn read_all(&mut self, is_wanted: Vec<bool>) {
        let (sources, is_needed) = (self.sources, self.sources.with_includes(is_wanted));
        for module in sources.marked(&is_needed) {
            if !self.modules.contains_key(&module.name) {
                self.read(module);
            }
        }
    }

    fn read(&mut self, module: &Module) {
        let sources = self.sources;
        let text = self.patch.applied(module.number, sources.whole_text(module.id));
        // Decoding drops one byte-order mark, which must not be the text's own.
        let source = SourceText::decode(format!("\u{FEFF}{text}").as_bytes());
        let file = sources.parsed(source, module.number, module.default_edition);
        let (mut earlier, mut included) = (module.included.iter().copied(), Vec::new());
        for (name, span) in file.includes() {
            included.push(match self.patch.has_written(span) {
                true => self.include(module, file.edition(), &name),
                false => earlier.next().flatten().map(|it| self.id_of(&sources.modules[it.0])),
            });
        }
        self.add(&module.name, file, &included);
    }

    /// Reads the module that a new `include` names.
    fn include(&mut self, includer: &Module, edition: Edition, name: &str) -> Option<ModuleId> {
        let (sources, certified) = (self.sources, library::certified_name(edition, name));
        let embedded =
            sources.modules.iter().filter(|it| it.file.is_none() && it.name == certified);
        let own = sources.includable(includer.id).filter(|it| it.name == name);
        if let Some(module) = own.chain(embedded).next() {
            self.read_all(sources.only(module.id));
            return Some(self.id_of(module));
        } else if let Some(&id) = self.modules.get(&certified) {
            return Some(id);
        }
        let source = SourceText::decode(library::source(edition, name)?.as_bytes());
        let file = sources.parsed(source, self.next_number, edition);
        self.next_number += 1;
        let includes = file.includes().into_iter();
        let included: Vec<_> = includes.map(|it| self.include(includer, edition, &it.0)).collect();
        Some(self.add(&certified, file, &included))
    }

    fn add(&mut self, name: &str, file: ParsedFile, included: &[Option<ModuleId>]) -> ModuleId {
        let (id, _) = self.program.add_module(name, file, included);
        self.modules.insert(name.to_owned(), id);
        id
    }
}
