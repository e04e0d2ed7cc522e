//! Takes a program back to what it was before some item was read, so that after an edit only the
//! rest is read again. Everything that a program holds is appended, so this only cuts.

use crate::core::Extent;
use crate::program::{Module, ModuleId, ParsedFile, Program};
use crate::resolve::Counts;
use crate::syntax::{SourceText, Span, Start, Tokens};

/// How much a program held at some moment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Size {
    exprs: Extent,
    pub constants: usize,
    pub definitions: usize,
}

/// The moment before an item of a module was read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    /// Where the item starts.
    pub offset: u32,
    pub size: Size,
    /// How many names the module had declared.
    pub declarations: usize,
    pub counts: Counts,
}

impl ParsedFile {
    /// Whether it comes from [`Program::reparse`], and lacks the start of its text.
    pub fn is_resumed(&self) -> bool {
        self.tokens.start.offset > 0
    }

    /// The same file, read from its first byte.
    pub fn whole(self) -> Self {
        match self.is_resumed() {
            true => Self {
                tokens: Tokens::new(&self.source, self.tokens.file(), self.edition()),
                ..self
            },
            false => self,
        }
    }
}

impl Program {
    /// Reads a new text of a module from the last item that is safely before the first change, and
    /// before `first_problem`, which is where the module's first diagnostic starts. Given to
    /// [`Self::add_module`] while that module is the last, and with the same includes, the result
    /// replaces the rest of it. The text comes back if nothing can be kept.
    pub fn reparse(
        &self,
        module: ModuleId,
        source: SourceText,
        file: u32,
        first_problem: u32,
    ) -> Result<ParsedFile, SourceText> {
        let (old, marks) = (&self.modules[module.0], self.marks(module));
        let unchanged = old.source.shared_length(&source).min(first_problem);
        // An item ends only where the next is seen to start, so one more is read again.
        let index = marks.partition_point(|mark| mark.offset <= unchanged).saturating_sub(2);
        let Some(&Mark { offset, .. }) = marks.get(index).filter(|_| index > 0) else {
            return Err(source);
        };
        // `auto` reads its module twice.
        if source.text()[offset as usize..].contains("auto") {
            return Err(source);
        }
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
    pub fn truncate(&mut self, modules: usize) {
        let size = self.truncate_history(modules);
        self.keep(modules, size);
    }

    /// Takes back the last module, before which the program had this size. It needs no history.
    pub(crate) fn take_back(&mut self, size: Size) {
        let modules = self.modules.len() - 1;
        if self.history.is_some() {
            self.truncate_history(modules);
        }
        self.keep(modules, size);
    }

    fn keep(&mut self, modules: usize, size: Size) {
        self.modules.truncate(modules);
        self.namespaces.truncate(modules);
        self.cut(size, 0);
    }

    /// Takes the last module out, and all that it has added from an offset on.
    pub(crate) fn rewind(&mut self, offset: u32) -> (Module, Counts) {
        let mut module = self.modules.pop().expect("a file is resumed in its module");
        let mark = self.rewind_history(offset);
        self.cut(mark.size, offset);
        let is_kept = |span: &Span| span.start < offset;
        module.habits.retain(|span, _| is_kept(span));
        module.includes.truncate(mark.counts.includes);
        self.namespaces.rewind(mark.declarations, module.includes.iter().map(|it| it.1));
        (module, mark.counts)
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
            sites,
            found,
            modules,
            bounds: _,
            namespaces: _,
            history: _,
            auto_steps: _,
            reading: _,
        } = self;
        let is_kept =
            |module: ModuleId, span: Span| (module.0, span.start) < (modules.len(), offset);
        sites.retain(|it| is_kept(it.module, it.span));
        found.retain(|it| is_kept(it.0, it.1));
        exprs.truncate(size.exprs);
        constants.truncate(size.constants);
        definitions.truncate(size.definitions);
        siblings.retain(|_, members| {
            members.retain(|member| member.index() < size.constants);
            !members.is_empty()
        });
    }
}
