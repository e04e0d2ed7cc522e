//! What each name in the source refers to. It is recorded only for a program that is being edited.
//!
//! A mention links a place to a meaning. One place may have several meanings: the name of a
//! `val rec` is a local and an item, and a use after `A[x] | B[x]` has two binders. So a symbol is
//! all that is connected to a place.

use pml_certificate::{NameId, SortId};
use rustc_hash::FxHashSet;

use crate::core::Expr;
use crate::program::{ModuleId, Program};
use crate::syntax::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Meaning {
    /// With the place of its binder.
    Local(Span),
    Value(Expr),
    Definition(usize),
    Sort(NameId, SortId),
    Module(ModuleId),
}

/// The names of one module.
#[derive(Debug, Default)]
pub struct Index {
    pub(crate) mentions: Vec<(Span, Meaning)>,
    /// In the order of the text. Items with an error have theirs too.
    pub declarations: Vec<Declaration>,
    /// The places where a name is also a label, as in `{x; y}`.
    pub puns: Vec<Span>,
    /// The name in each `infix` item.
    pub operator_names: Vec<Span>,
}

/// A name that an item declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Declaration {
    /// What it names.
    pub kind: Declared,
    /// The name.
    pub name: Span,
    /// The item, or in a group the part of it that is about this name.
    pub whole: Span,
}

/// What an item declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declared {
    /// A `val`, with the place of its type.
    Value(Span),
    /// A `def` or a `type`.
    Definition,
    /// A `sort`.
    Sort,
    /// The item has a syntax error.
    Broken,
}

/// One thing that has a name, with all its occurrences.
#[derive(Clone, Debug)]
pub struct Symbol {
    /// The occurrence that was asked about.
    pub span: Span,
    /// Where it comes from.
    pub origin: Origin,
    /// Its binders and its uses, in all modules and in order. Operators and numerals that stand for
    /// it are among them.
    pub occurrences: Vec<Span>,
}

/// Where a symbol comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// A binder, with its place.
    Local(Span),
    /// An item.
    Item(Declaration),
    /// A file.
    Module(ModuleId),
}

impl Index {
    /// What is left when the module is read again from a byte on. Its operators are looked up anew.
    pub(crate) fn before(mut self, offset: u32) -> Self {
        let operators = std::mem::take(&mut self.operator_names);
        self.mentions.retain(|it| it.0.start < offset && !operators.contains(&it.0));
        self.declarations.retain(|it| it.name.start < offset);
        self.puns.retain(|it| it.start < offset);
        self
    }

    /// The place of each name, and whether it is a local one. A place may come several times.
    pub fn names(&self) -> impl Iterator<Item = (Span, bool)> {
        self.mentions.iter().map(|&(span, meaning)| (span, matches!(meaning, Meaning::Local(_))))
    }
}

impl Program {
    /// The names of a module. Empty unless the program is [`Self::with_history`].
    pub fn index_of(&self, module: ModuleId) -> &Index {
        &self.modules[module.0].index
    }

    /// The other modules whose names a module can use, in the order of their addition.
    pub fn visible_modules(&self, module: ModuleId) -> Vec<ModuleId> {
        let mut visible: Vec<ModuleId> = self.namespaces.visible(module).into_iter().collect();
        visible.sort();
        visible
    }

    /// The symbol whose name is at a byte, or ends just before it.
    pub fn symbol(&self, module: ModuleId, offset: u32) -> Option<Symbol> {
        let is_there = |span: &Span| (span.start..=span.end).contains(&offset);
        let spans = self.index_of(module).mentions.iter().map(|it| it.0).filter(is_there);
        let span = spans.max_by_key(|it| it.start)?;
        let text = self.source(module).slice(span);
        // A numeral stands for three symbols, and must not connect them.
        if text.starts_with(|first: char| first.is_ascii_digit()) {
            return None;
        }
        let mentions =
            || self.modules.iter().flat_map(|it| it.index.mentions.iter().map(move |&at| (it, at)));
        let (mut spans, mut meanings) = (FxHashSet::from_iter([span]), FxHashSet::default());
        let (mut occurrences, mut is_growing) = (FxHashSet::default(), true);
        while std::mem::take(&mut is_growing) {
            for (home, (span, meaning)) in mentions() {
                is_growing |= spans.contains(&span) && meanings.insert(meaning);
                if meanings.contains(&meaning) && occurrences.insert(span) {
                    let is_numeral = home.source.slice(span).bytes().all(|it| it.is_ascii_digit());
                    is_growing |= !is_numeral && spans.insert(span);
                }
            }
        }
        let mut occurrences: Vec<Span> = occurrences.into_iter().collect();
        occurrences.sort_by_key(|it| (it.file, it.start));
        let mut declarations = self.modules.iter().flat_map(|it| &it.index.declarations);
        let origin = match declarations.find(|it| spans.contains(&it.name)) {
            Some(&declaration) => Origin::Item(declaration),
            None => mentions().find_map(|(_, (_, meaning))| match meaning {
                _ if !meanings.contains(&meaning) => None,
                Meaning::Local(binder) => Some(Origin::Local(binder)),
                Meaning::Module(module) => Some(Origin::Module(module)),
                _ => None,
            })?,
        };
        Some(Symbol { span, origin, occurrences })
    }
}
