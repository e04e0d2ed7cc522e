//! A program that is being edited: it keeps a history, says what its names refer to, and goes back to
//! what it was before some item was read, so that after an edit only the rest is read again.

use pml_certificate::Hash;

use super::history::{History, Mark, Size};
use super::index::{self, Index, Label, Symbol};
use super::keys::Added;
use super::{Counts, Gloss, Item, Module, ModuleId, ParsedFile, Program, Reading};
use crate::syntax::{Edition, SourceText, Span, Start, Tokens};

impl Program {
    /// Makes a program that has no module yet keep [`Self::keys`].
    pub fn with_history(self) -> Self {
        debug_assert!(self.modules.is_empty());
        Self { history: Some(History::new(self.size())), ..self }
    }

    pub(crate) fn has_history(&self) -> bool {
        self.history.is_some()
    }

    /// A key for each item of a module. Two items with the same key have the same proof and the
    /// same messages, wherever they stand. Empty unless the program is [`Self::with_history`].
    pub fn keys(&self, module: ModuleId) -> &[Hash] {
        self.history.as_ref().map_or(&[], |history| history.keys(module))
    }

    /// The names of a module. Empty unless the program is [`Self::with_history`].
    pub fn index_of(&self, module: ModuleId) -> &Index {
        &self.indexes[module.0]
    }

    /// The other modules whose names a module can use, in the order of their addition.
    pub fn visible_modules(&self, module: ModuleId) -> Vec<ModuleId> {
        let mut visible: Vec<ModuleId> = self.namespaces.visible(module).into_iter().collect();
        visible.sort();
        visible
    }

    /// The label that is written at a byte, or ends just before it.
    pub fn label(&self, module: ModuleId, offset: u32) -> Option<&Label> {
        let is_there = |it: &&Label| (it.span.start..=it.span.end).contains(&offset);
        let mut labels = self.index_of(module).labels.iter().filter(is_there);
        labels.find(|it| self.source(module).slice(it.span) == it.name)
    }

    /// Makes a program that has no module yet read in some way, and keep an index.
    pub fn for_reading(self, reading: Reading) -> Self {
        Self { reading, ..self.with_history() }
    }

    /// How some modules of an [outline](Reading::Outline) are read, in terms that can be compared with
    /// those of another program.
    pub fn glosses(&self, modules: impl Iterator<Item = ModuleId>) -> Vec<Gloss> {
        index::glosses(&self.indexes, modules)
    }

    /// The symbol whose name is at a byte, or ends just before it.
    pub fn symbol(&self, module: ModuleId, offset: u32) -> Option<Symbol> {
        let sources = self.modules.iter().map(|it| &it.source);
        index::symbol(&self.indexes.iter().zip(sources).collect::<Vec<_>>(), module, offset)
    }

    /// Starts the next module.
    pub(crate) fn open(&mut self, name: &str, edition: Edition, included: &[Option<ModuleId>]) {
        self.namespaces.open(edition);
        self.history.iter_mut().for_each(|history| history.open_module(name, edition, included));
    }

    /// Notes that the open module can be read again from the item at an offset.
    pub(crate) fn mark(&mut self, offset: u32, counts: Counts) {
        let (size, declarations) = (self.size(), self.namespaces.declarations());
        let mark = Mark { offset, size, declarations, counts };
        self.history.iter_mut().for_each(|history| history.mark(mark));
    }

    /// Gives keys to some new items, and to all that has been added since the program had a size.
    pub(crate) fn record(&mut self, since: Size, text: &str, has_meaning: bool, items: &[Item]) {
        let Some(history) = &mut self.history else { return };
        let constants = &self.constants[since.constants..];
        let definitions = &self.definitions[since.definitions..];
        history.add(&Added { text, has_meaning, items, constants, definitions }, &self.exprs);
    }

    /// Ends the open module.
    pub(crate) fn close(&mut self, module: Module, index: Index) {
        let (id, size, count) = (ModuleId(self.modules.len()), self.size(), module.items.len());
        self.history.iter_mut().for_each(|history| history.close_module(size));
        self.modules.push(module);
        self.indexes.push(index);
        debug_assert!(!self.has_history() || self.keys(id).len() == count);
    }

    /// Reads a new text of a module from the last item that is safely before the first change, and
    /// before `first_problem`, which is where the module's first diagnostic starts. Given to
    /// [`Self::add_module`] while that module is the last, and with the same includes, the result
    /// replaces the rest of it. The text comes back if nothing can be kept.
    #[doc(hidden)]
    pub fn reparse(
        &self,
        module: ModuleId,
        source: SourceText,
        file: u32,
        first_problem: u32,
    ) -> Result<ParsedFile, SourceText> {
        let old = &self.modules[module.0];
        let unchanged = old.source.shared_length(&source).min(first_problem);
        let Some(offset) = self.history.as_ref().and_then(|it| it.resumption(module, unchanged))
        else {
            return Err(source);
        };
        let spans = old.include_spans.iter().copied().chain(old.operators.iter().map(|it| it.1));
        let mut declarations: Vec<u32> =
            spans.map(|it| it.start).filter(|&it| it < offset).collect();
        declarations.sort_unstable();
        declarations.dedup();
        let tokens = Tokens::with_operators(
            &source,
            file,
            old.edition,
            Start { offset, declarations },
            &|_| &[],
        );
        Ok(ParsedFile { source, tokens })
    }

    /// Keeps only the first modules of a program that is [`Self::with_history`].
    #[doc(hidden)]
    pub fn truncate(&mut self, modules: usize) {
        let size = self.history().truncate(modules);
        self.keep(modules, size);
    }

    /// Takes back the last module, before which the program had this size. It needs no history.
    pub(crate) fn take_back(&mut self, size: Size) {
        let modules = self.modules.len() - 1;
        self.history.iter_mut().for_each(|history| _ = history.truncate(modules));
        self.keep(modules, size);
    }

    fn history(&mut self) -> &mut History {
        self.history.as_mut().expect("only a program with a history is cut")
    }

    fn keep(&mut self, modules: usize, size: Size) {
        self.modules.truncate(modules);
        self.indexes.truncate(modules);
        self.namespaces.truncate(modules);
        self.cut(size, 0);
    }

    /// Takes the last module out, and all that it has added from an offset on.
    pub(crate) fn rewind(&mut self, offset: u32) -> (Module, Index, Counts) {
        let mut module = self.modules.pop().expect("a file is resumed in its module");
        let index = self.indexes.pop().unwrap_or_default().before(offset);
        let mark = self.history().rewind(offset);
        self.cut(mark.size, offset);
        let is_kept = |span: &Span| span.start < offset;
        module.habits.retain(|span, _| is_kept(span));
        module.includes.truncate(mark.counts.includes);
        self.namespaces.rewind(mark.declarations, module.includes.iter().map(|it| it.1));
        (module, index, mark.counts)
    }

    pub(crate) fn size(&self) -> Size {
        let (constants, definitions) = (self.constants.len(), self.definitions.len());
        Size { exprs: self.exprs.extent(), constants, definitions }
    }

    /// Of the module that would come next, only what lies before `offset` stays.
    /// Every field is named here, so that a new one cannot be forgotten.
    fn cut(&mut self, size: Size, offset: u32) {
        let Self {
            exprs,
            constants,
            definitions,
            siblings,
            found,
            modules,
            bounds: _,
            namespaces: _,
            indexes: _,
            history: _,
            searches: _,
            auto_steps: _,
            reading: _,
        } = self;
        let is_kept =
            |module: ModuleId, span: Span| (module.0, span.start) < (modules.len(), offset);
        found.retain(|it| is_kept(it.0, it.1));
        definitions.truncate(size.definitions, exprs);
        exprs.truncate(size.exprs);
        constants.truncate(size.constants);
        constants.iter_mut().flat_map(|it| &mut it.filling).for_each(|it| it.forget());
        siblings.retain(|_, members| {
            members.retain(|member| member.index() < size.constants);
            !members.is_empty()
        });
    }
}
