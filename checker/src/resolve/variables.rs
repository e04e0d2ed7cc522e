//! Names and their sorts.
//!
//! A variable with no written sort takes that of its first use. If a later use needs another, the
//! sort is corrected and the item is resolved again.

use pml_certificate::{Former, SortId};
use rustc_hash::FxHashMap;

use super::namespace::{Entity, Space};
use super::resolver::{Resolved, Resolver, Stop, fail};
use crate::core::{Expr, Kind, Note, Origin, fits};
use crate::report::Problem;
use crate::stack::deep;
use crate::syntax::Span;
use crate::syntax::ast::{Binder, Node, NodeId};

/// The kernel's bound on the size of a sort, less room for the checker's own binders.
const MAX_ARROWS: usize = 200;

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

#[derive(Default)]
pub struct Locals<'f> {
    stack: Vec<Local>,
    levels: FxHashMap<&'f str, Vec<usize>>,
}

impl Resolver<'_, '_> {
    /// Brings a named variable into scope, until `close`.
    pub fn open(&mut self, name: Span, sort: Option<SortId>) {
        let corrected = self.corrections.get(&name).copied().map(Knowledge::Inferred);
        let sort = sort.map(Knowledge::Stated).or(corrected).unwrap_or(Knowledge::Unused);
        let (text, level) = (self.text(name), self.locals.stack.len());
        self.locals.levels.entry(text).or_default().push(level);
        self.locals.stack.push(Local { span: name, is_named: true, sort });
    }

    pub fn open_binder(&mut self, binder: Binder, expected: Option<SortId>) -> Resolved<()> {
        let stated = binder.sort.map(|sort| self.sort(sort)).transpose()?;
        self.open(binder.name, stated.or(expected));
        Ok(())
    }

    pub fn open_anonymous(&mut self, span: Span) {
        let sort = Knowledge::Stated(SortId::VALUE);
        self.locals.stack.push(Local { span, is_named: false, sort });
    }

    /// The level of the variable that was opened last.
    pub fn innermost(&self) -> usize {
        self.locals.stack.len() - 1
    }

    /// Abstracts `body`, of sort `to`, over the variable that was opened last.
    pub fn close(&mut self, to: SortId, body: Expr) -> Expr {
        let from = self.local_sort(self.innermost(), None);
        let Local { span, is_named, .. } = self.locals.stack.pop().expect("a variable is open");
        let text = self.text(span);
        let name = is_named.then(|| self.exprs().add_name(text));
        if is_named {
            self.locals.levels.get_mut(text).and_then(Vec::pop);
        }
        let kind = Kind::Core(Former::Abstraction(self.exprs().arrow_sort(from, to)));
        self.originate(Origin { span, name, is_lifted: false }, kind, &[body])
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

    pub fn local(&mut self, level: usize, expected: Option<SortId>) -> Resolved<Expr> {
        let sort = self.local_sort(level, expected);
        let local = &self.locals.stack[level];
        if let Some(expected) = expected.filter(|&expected| !fits(sort, expected)) {
            let is_narrowed =
                local.sort == Knowledge::Inferred(SortId::TERM) && fits(expected, sort);
            if is_narrowed || matches!(local.sort, Knowledge::Guessed(_)) {
                self.corrections.insert(local.span, expected);
                return Err(Stop::Restart);
            }
        }
        let index = (self.innermost() - level) as u32;
        Ok(self.exprs().bound(index, sort))
    }

    fn level_of(&self, name: Span) -> Option<usize> {
        self.locals.levels.get(self.text(name))?.last().copied()
    }

    /// The level of a variable that has no sort yet.
    pub fn unused_variable(&self, node: NodeId) -> Option<usize> {
        let level = matches!(self.file.tree.node(node), Node::Name).then(|| self.span(node));
        self.level_of(level?).filter(|&it| self.locals.stack[it].sort == Knowledge::Unused)
    }

    pub fn name(&mut self, span: Span, expected: Option<SortId>) -> Resolved<Expr> {
        let meaning = match self.level_of(span) {
            Some(level) => self.local(level, expected)?,
            None => self.global(span, expected)?,
        };
        Ok(self.occurrence(span, meaning))
    }

    /// Keeps the place of a term or a stack that is spelt as a name.
    pub fn occurrence(&mut self, span: Span, meaning: Expr) -> Expr {
        match self.exprs().sort(meaning) {
            SortId::VALUE | SortId::TERM | SortId::STACK => {
                self.note(span, Note::Occurrence, &[meaning])
            }
            _ => meaning,
        }
    }

    fn find(&mut self, space: Space, span: Span) -> Option<Entity> {
        let text = self.text(span);
        let name = self.exprs().add_name(text);
        self.program.namespaces.find(self.module, (space, name))
    }

    /// A `def` comes before a `val` of the same name, unless only the `val` can stand here.
    fn global(&mut self, span: Span, expected: Option<SortId>) -> Resolved<Expr> {
        let definition = self.find(Space::Definition, span);
        let is_misplaced = |this: &Self, index: usize| {
            let sort = this.program.exprs.sort(this.program.definitions[index].expr);
            expected.is_some_and(|it| fits(SortId::VALUE, it) && !fits(sort, SortId::TERM))
        };
        let entity = match definition {
            Some(Entity::Definition(index)) if !is_misplaced(self, index) => definition,
            Some(Entity::Broken) => definition,
            _ => self.find(Space::Value, span).or(definition),
        };
        match entity {
            Some(Entity::Definition(index)) => {
                self.uses.push(index);
                Ok(self.program.definitions[index].expr)
            }
            Some(Entity::Value(constant)) => Ok(constant),
            Some(_) => Err(Stop::Silent),
            None => self.unbound(span, false),
        }
    }

    fn unbound<T>(&self, span: Span, is_sort: bool) -> Resolved<T> {
        let program = &self.program;
        if program.namespaces.is_partial(self.module) {
            return Err(Stop::Silent);
        }
        let name = self.text(span);
        let globals = program.namespaces.visible(self.module);
        let globals = globals.filter(|&(space, _)| (space == Space::Sort) == is_sort);
        let locals = self.locals.levels.iter().filter(|it| !is_sort && !it.1.is_empty());
        let keywords = ["true", "false", "bool", "qed"].into_iter().filter(|_| !is_sort);
        let candidates = globals.map(|(_, it)| program.exprs.name(it));
        let near = candidates
            .chain(locals.map(|it| *it.0))
            .chain(keywords)
            .filter(|other| other.len().abs_diff(name.len()) <= 2 && name.len() < 100)
            .map(|other| (strsim::damerau_levenshtein(name, other), other))
            .filter(|&(distance, _)| distance <= name.len() / 3)
            .min()
            .map(|(_, other)| other.to_owned());
        fail(span, Problem::Unbound { name: name.to_owned(), is_sort, near })
    }

    pub fn sort(&mut self, node: NodeId) -> Resolved<SortId> {
        let span = self.span(node);
        match *self.file.tree.node(node) {
            Node::BaseSort(sort) => Ok(sort),
            Node::SortArrow(from, to) => {
                let (from, to) = deep(|| Ok((self.sort(from)?, self.sort(to)?)))?;
                self.checked_arrow(from, to, span)
            }
            _ => match self.find(Space::Sort, span) {
                Some(Entity::Sort(sort)) => Ok(sort),
                Some(_) => Err(Stop::Silent),
                None => self.unbound(span, true),
            },
        }
    }

    pub fn checked_arrow(&mut self, from: SortId, to: SortId, span: Span) -> Resolved<SortId> {
        let sort = self.exprs().arrow_sort(from, to);
        let (mut pending, mut arrows) = (vec![sort], 0);
        while let Some(sort) = pending.pop() {
            if let Some((from, to)) = self.exprs().split_sort(sort) {
                pending.extend([from, to]);
                arrows += 1;
            }
            if arrows > MAX_ARROWS {
                return fail(span, Problem::SortTooLarge { limit: MAX_ARROWS });
            }
        }
        Ok(sort)
    }
}
