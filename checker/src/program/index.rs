//! What each name in the source refers to. It is recorded only for a program that is being edited.
//!
//! A mention links a place to a meaning. One place may have several meanings: the name of a
//! `val rec` is a local and an item, and a use after `A[x] | B[x]` has two binders. So a symbol is
//! all that is connected to a place.

use std::fmt;

use pml_certificate::{NameId, SortId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::module::ModuleId;
use super::readings::{Gloss, Sense};
use crate::core::Expr;
use crate::syntax::{SourceText, Span};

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
    /// The labels of fields, but for those of tuples that are written as such.
    pub labels: Vec<Label>,
    /// The holes that a draft has in place of terms.
    pub(crate) gaps: Vec<Span>,
    /// What an outline knows besides names and labels.
    pub(crate) outline: Vec<(Span, Sense)>,
}

/// A use of the label of a field.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// Where it is written, or the sugar that stands for it, such as `x :: l`.
    pub span: Span,
    /// The label.
    pub name: String,
    /// What it does there.
    pub role: Role,
}

/// What a label does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It is in a record type, with the place of its type.
    Declared(Span),
    /// It is in a record or a pattern.
    Given,
    /// It follows a dot, with the place of the whole projection.
    Projected(Span),
}

/// A field of a record type. It displays as `label : type`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// Its label.
    pub label: String,
    /// Its type, as source text.
    pub ty: String,
}

impl Field {
    /// A field with this label and this type.
    pub fn new(label: String, ty: String) -> Self {
        Self { label, ty }
    }
}

impl fmt::Display for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} : {}", self.label, self.ty)
    }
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
        self.labels.retain(|it| it.span.start < offset);
        self
    }

    /// The place of each name, and whether it is a local one. A place may come several times.
    pub fn names(&self) -> impl Iterator<Item = (Span, bool)> {
        self.mentions.iter().map(|&(span, meaning)| (span, matches!(meaning, Meaning::Local(_))))
    }
}

/// The symbol whose name is at a byte of a module, or ends just before it.
pub(super) fn symbol(
    modules: &[(&Index, &SourceText)],
    module: ModuleId,
    offset: u32,
) -> Option<Symbol> {
    let (index, source) = modules[module.0];
    let is_there = |span: &Span| (span.start..=span.end).contains(&offset);
    let spans = index.mentions.iter().map(|it| it.0).filter(is_there);
    let span = spans.max_by_key(|it| it.start)?;
    let text = source.slice(span);
    // A numeral stands for three symbols, and must not connect them.
    if text.starts_with(|first: char| first.is_ascii_digit()) {
        return None;
    }
    let mentions = || modules.iter().flat_map(|it| it.0.mentions.iter().map(move |&at| (it.1, at)));
    let (mut spans, mut meanings) = (FxHashSet::from_iter([span]), FxHashSet::default());
    let (mut occurrences, mut is_growing) = (FxHashSet::default(), true);
    while std::mem::take(&mut is_growing) {
        for (home, (span, meaning)) in mentions() {
            is_growing |= spans.contains(&span) && meanings.insert(meaning);
            if meanings.contains(&meaning) && occurrences.insert(span) {
                let is_numeral = home.slice(span).bytes().all(|it| it.is_ascii_digit());
                is_growing |= !is_numeral && spans.insert(span);
            }
        }
    }
    let mut occurrences: Vec<Span> = occurrences.into_iter().collect();
    occurrences.sort_by_key(|it| (it.file, it.start));
    let mut declarations = modules.iter().flat_map(|it| &it.0.declarations);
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

/// How some of the modules are read.
pub(super) fn glosses(indexes: &[Index], modules: impl Iterator<Item = ModuleId>) -> Vec<Gloss> {
    // Nothing is mentioned before it is declared.
    let mut declarations: FxHashMap<Meaning, Span> = FxHashMap::default();
    for &(span, meaning) in indexes.iter().flat_map(|it| &it.mentions) {
        if !matches!(meaning, Meaning::Local(_)) {
            declarations.entry(meaning).or_insert(span);
        }
    }
    let mut glosses: Vec<Gloss> = Vec::new();
    for index in modules.map(|it| &indexes[it.0]) {
        let names = index.mentions.iter().filter_map(|&(span, meaning)| match meaning {
            Meaning::Module(_) => None,
            Meaning::Local(binder) => Some((span, Sense::Name(binder))),
            _ => Some((span, Sense::Name(declarations[&meaning]))),
        });
        let labels = index.labels.iter().map(|it| (it.span, Sense::Label(it.name.clone())));
        let all = names.chain(labels).chain(index.outline.iter().cloned());
        glosses.extend(all.map(|(span, sense)| Gloss { span, sense }));
    }
    glosses
}
