//! Local names and their sorts.
//!
//! A variable with no written sort takes that of its first use. If a later use needs another, the
//! sort is corrected and the item is resolved again.

use pml_certificate::{Former, NameId, SortId};
use rustc_hash::FxHashMap;

use super::resolver::{Resolved, Resolver};
use crate::core::{Expr, Kind, Origin, fits};
use crate::program::Meaning;
use crate::syntax::Span;
use crate::syntax::ast::{Binder, Name, Node, NodeId};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Knowledge {
    Unused,
    /// Used only where any sort would do.
    Guessed(SortId),
    Inferred(SortId),
    Stated(SortId),
}

struct Local {
    /// Where it is bound; for a variable that sugar adds, where the sugar is.
    span: Span,
    is_named: bool,
    sort: Knowledge,
}

/// An expression, with the number of variables that were open when it was built.
#[derive(Clone, Copy)]
pub struct Placed {
    pub expr: Expr,
    depth: usize,
}

/// What a local name stands for.
#[derive(Clone, Copy)]
pub enum Binding {
    /// The variable at this level.
    Variable(usize),
    Alias(Placed),
    /// A type of the group that is being defined, and how many parameters it has.
    Recursive {
        ty: Expr,
        parameters: usize,
    },
}

#[derive(Default)]
pub struct Locals<'f> {
    stack: Vec<Local>,
    /// Each binding, with the place of its binder.
    pub names: FxHashMap<&'f str, Vec<(Binding, Name)>>,
    /// The sorts and binders of the variables that the enclosing signatures bind.
    pub signatures: FxHashMap<NameId, Vec<(SortId, Name)>>,
    /// The enclosing local functions that are not recursive.
    pub defining: Vec<Name>,
    /// The levels of the parameters of the enclosing `fun`s.
    pub parameters: Vec<usize>,
    /// How many copies there are of each enclosing arm that has several.
    pub copies: Vec<u64>,
    /// Whether a sort has been corrected, so that what was built before is wrong.
    pub is_corrected: bool,
}

impl Locals<'_> {
    /// Those that are `_`, or are taken apart by a pattern.
    pub fn unnamed_parameters(&self) -> impl Iterator<Item = usize> {
        self.parameters
            .iter()
            .copied()
            .filter(|&it| self.stack.get(it).is_some_and(|it| !it.is_named))
    }

    pub fn is_value(&self, level: usize) -> bool {
        self.stack[level].sort == Knowledge::Stated(SortId::VALUE)
    }
}

impl Resolver<'_, '_> {
    /// Brings a named variable into scope, until `close`.
    pub fn open(&mut self, name: Name, sort: Option<SortId>) {
        self.give_name(name, Binding::Variable(self.depth()));
        self.push(name, true, sort);
    }

    pub fn open_binder(&mut self, binder: Binder, expected: Option<SortId>) -> Resolved<()> {
        let stated = binder.sort.map(|sort| self.sort(sort)).transpose()?;
        self.open(binder.name, stated.or(expected));
        Ok(())
    }

    /// Opens a variable that no name stands for.
    pub fn open_hidden(&mut self, span: Span, sort: Option<SortId>) {
        self.push(span, false, sort);
    }

    pub fn open_anonymous(&mut self, span: Span) {
        self.open_hidden(span, Some(SortId::VALUE));
    }

    fn push(&mut self, span: Span, is_named: bool, sort: Option<SortId>) {
        let corrected = || self.corrections.get(&span).copied().map(Knowledge::Inferred);
        let sort = sort.map(Knowledge::Stated).or_else(corrected).unwrap_or(Knowledge::Unused);
        self.locals.stack.push(Local { span, is_named, sort });
    }

    /// Gives a name a meaning, until `take_name`.
    pub fn give_name(&mut self, name: Name, binding: Binding) {
        let text = self.text(name);
        self.locals.names.entry(text).or_default().push((binding, name));
        self.mention(name, Meaning::Local(name));
    }

    pub fn take_name(&mut self, name: Name) {
        let text = self.text(name);
        self.locals.names.get_mut(text).and_then(Vec::pop);
    }

    pub fn binding(&self, name: &str) -> Option<Binding> {
        self.locals.names.get(name)?.last().map(|it| it.0)
    }

    /// The binding of a node that is a local name.
    pub fn binding_of(&self, node: NodeId) -> Option<Binding> {
        let name = matches!(self.node(node), Node::Name).then(|| self.span(node))?;
        self.binding(self.text(name))
    }

    /// How many variables are open, which is the level of the next.
    pub fn depth(&self) -> usize {
        self.locals.stack.len()
    }

    pub fn innermost_variable(&mut self) -> Expr {
        self.local(self.depth() - 1, None)
    }

    pub fn here(&self, expr: Expr) -> Placed {
        Placed { expr, depth: self.depth() }
    }

    /// An expression of an outer scope, in this one.
    pub fn fetch(&mut self, placed: Placed) -> Expr {
        let amount = (self.depth() - placed.depth) as u32;
        self.exprs().shift(placed.expr, amount)
    }

    /// Abstracts `body`, of sort `to`, over the variable that was opened last.
    pub fn close(&mut self, to: SortId, body: Expr) -> Expr {
        let Local { span, is_named, .. } = self.locals.stack[self.depth() - 1];
        let from = self.forget_innermost();
        let name = is_named.then(|| self.intern(span));
        self.named_abstraction(Origin { span, name, is_lifted: false }, [from, to], body)
    }

    pub fn named_abstraction(
        &mut self,
        origin: Origin,
        [from, to]: [SortId; 2],
        body: Expr,
    ) -> Expr {
        let kind = Kind::Core(Former::Abstraction(self.exprs().arrow_sort(from, to)));
        self.originate(origin, kind, &[body])
    }

    /// Ends the scope of the variable that was opened last, and returns its sort.
    pub fn forget_innermost(&mut self) -> SortId {
        let sort = self.local_sort(self.depth() - 1, None);
        if let Some(Local { span, is_named: true, .. }) = self.locals.stack.pop() {
            self.take_name(span);
        }
        sort
    }

    fn local_sort(&mut self, level: usize, expected: Option<SortId>) -> SortId {
        let local = &mut self.locals.stack[level];
        if local.sort == Knowledge::Unused {
            local.sort = expected.map_or(Knowledge::Guessed(SortId::TYPE), Knowledge::Inferred);
        }
        match local.sort {
            Knowledge::Guessed(sort) | Knowledge::Inferred(sort) | Knowledge::Stated(sort) => sort,
            Knowledge::Unused => SortId::TYPE,
        }
    }

    pub fn local(&mut self, level: usize, expected: Option<SortId>) -> Expr {
        let mut sort = self.local_sort(level, expected);
        let local = &mut self.locals.stack[level];
        if let Some(expected) = expected.filter(|&expected| !fits(sort, expected)) {
            let is_narrowed =
                local.sort == Knowledge::Inferred(SortId::TERM) && fits(expected, sort);
            if is_narrowed || matches!(local.sort, Knowledge::Guessed(_)) {
                self.corrections.insert(local.span, expected);
                (local.sort, sort) = (Knowledge::Inferred(expected), expected);
                self.locals.is_corrected = true;
            }
        }
        let index = (self.depth() - 1 - level) as u32;
        self.exprs().bound(index, sort)
    }

    /// The level of a variable that has no sort yet.
    pub fn unused_variable(&self, node: NodeId) -> Option<usize> {
        let Binding::Variable(level) = self.binding_of(node)? else { return None };
        (self.locals.stack[level].sort == Knowledge::Unused).then_some(level)
    }
}

impl Placed {
    /// A part of the expression that is under no binder.
    pub fn with(self, expr: Expr) -> Self {
        Self { expr, ..self }
    }
}
