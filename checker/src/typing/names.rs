//! What is in scope: variables, stacks, functions inside their own bodies, and the variables of
//! signatures.

use pml_certificate::{SortId, StepId};
use rustc_hash::FxHashMap;

use super::generalisation::open_sizes;
use super::recursion::Recursion;
use super::typer::Typer;
use crate::core::{Expr, Flags, Kind, OriginId};
use crate::proof::{Display, Search};
use crate::subtyping::Typed;

/// What gives a name its meaning.
#[derive(Clone, Copy, Debug)]
pub enum Binding {
    Value(Typed),
    /// A proof of `k ⊥ A`, and `A`.
    Stack(StepId, Expr),
    /// A function inside its own body: each use is a call of a cycle.
    Recursive(Recursion),
    /// The variable of the proof that a variable of a signature is.
    Signature(Expr),
}

#[derive(Default)]
pub struct Names {
    bindings: FxHashMap<Expr, Binding>,
    /// Oldest first, each with the binding that it hides.
    order: Vec<(Expr, Option<Binding>)>,
}

impl Names {
    pub fn bind(&mut self, name: Expr, binding: Binding) {
        self.order.push((name, self.bindings.insert(name, binding)));
    }

    pub fn get(&self, name: Expr) -> Option<Binding> {
        self.bindings.get(&name).copied()
    }

    /// Newest first.
    pub fn all(&self) -> impl Iterator<Item = (Expr, Binding)> {
        self.order.iter().rev().filter_map(|&(name, _)| Some((name, self.get(name)?)))
    }

    pub fn mark(&self) -> usize {
        self.order.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for (name, hidden) in self.order.drain(mark..).rev() {
            match hidden {
                Some(binding) => self.bindings.insert(name, binding),
                None => self.bindings.remove(&name),
            };
        }
    }
}

impl Typer<'_, '_> {
    /// A mutual function is written out at each use, so it is known by its erasure.
    pub fn binding(&self, term: Expr) -> Option<Binding> {
        let exprs = self.exprs();
        self.names.get(if exprs.is_sibling(term) { exprs.erased(term) } else { term })
    }

    /// Brings a new variable into scope, and learns what its type says.
    pub fn bind_variable(&mut self, variable: Typed) {
        self.names.bind(variable.term, Binding::Value(variable));
        self.sub.open_fully(variable);
    }

    /// Runs a search, after which the names that it has bound are out of scope.
    pub fn scoped<T>(&mut self, search: impl FnOnce(&mut Self) -> Search<T>) -> Search<T> {
        let names = self.names.mark();
        let result = search(self);
        self.names.undo(names);
        result
    }

    /// Lets annotations name the variable of a `∀` that has just been introduced.
    pub fn declare(&mut self, variable: Expr) {
        if let Some(Display::Named(name)) = self.cx().as_variable(variable).map(|it| it.display) {
            let exprs = self.exprs_mut();
            let kind = Kind::Signature(name, exprs.sort(variable));
            let leaf = exprs.annotate(kind, OriginId::default(), &[], None);
            self.names.bind(leaf, Binding::Signature(variable));
        }
    }

    /// A type that the user wrote in a term, just as it is.
    pub fn written_type(&mut self, annotated: Expr) -> Expr {
        let (instance, names, cx) = (self.effects.instance, &self.names, &mut self.sub.cx);
        cx.exprs.adopt_names(annotated);
        let ty = cx.exprs.at_mode(cx.exprs.erased(annotated), instance);
        if !cx.exprs.has(ty, Flags::SIGNATURE) {
            return ty;
        }
        let mut leaves: Vec<Expr> = Vec::new();
        cx.exprs.walk(ty, |part| {
            leaves.extend(matches!(cx.exprs.kind(part), Kind::Signature(..)).then_some(part));
            cx.exprs.has(part, Flags::SIGNATURE)
        });
        // Outside the function that its `∀` is introduced for, a variable can only be guessed.
        let meaning = |&leaf: &Expr| match names.get(leaf) {
            Some(Binding::Signature(variable)) => (leaf, variable),
            _ => (leaf, cx.unknown(cx.exprs.sort(leaf))),
        };
        let meanings: FxHashMap<Expr, Expr> = leaves.iter().map(meaning).collect();
        cx.exprs.rewrite(ty, &mut |exprs, part, _| match exprs.has(part, Flags::SIGNATURE) {
            true => meanings.get(&part).copied(),
            false => Some(part),
        })
    }

    /// The same, with the sizes that it leaves out still to be found if the strategy keeps sizes.
    pub fn annotation(&mut self, annotated: Expr) -> Expr {
        let ty = self.written_type(annotated);
        if self.strategy.sizes.are_kept { open_sizes(self.cx(), ty) } else { ty }
    }

    /// Unknown sizes for a call of a cycle.
    pub fn unknown_sizes(&mut self, statement: Expr) -> Vec<Expr> {
        let (mut fact, mut sizes) = (statement, Vec::new());
        while self.exprs().is_abstraction(fact) {
            sizes.push(self.cx().unknown(SortId::ORDINAL));
            fact = self.exprs().part(fact, 0);
        }
        sizes
    }
}
