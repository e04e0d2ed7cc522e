//! The parts that typing works with, and the few things that every rule does with them.

use std::marker::PhantomData;

use pml_certificate::SortId;

use super::choices::Choices;
use super::constants::Constants;
use super::effects::Effects;
use super::guesses::{self, Guesses};
use super::names::{Binding, Names};
use super::probe::Probe;
use super::recall::Recalling;
use super::remarks::Remarks;
use super::styles::Style;
use super::terms;
use crate::core::{Expr, Mode, UnknownId};
use crate::facts::{self, Facts, Opener, Prover, Recall};
use crate::proof::{Backtrack, Cause, Context, Search, Typed};
use crate::stack::deep;
use crate::subtyping::Subtyper;
use crate::syntax::{Edition, Span};
use crate::termination::{self, Termination};

#[derive(Clone, Copy, Debug)]
pub enum Goal {
    Check(Expr),
    /// The most precise type is wanted. The hint, if any, is a type that would do.
    Infer(Option<Expr>),
}

impl Goal {
    pub fn hint(self) -> Option<Expr> {
        match self {
            Self::Check(ty) => Some(ty),
            Self::Infer(hint) => hint,
        }
    }

    /// The type of a term that does not return.
    pub fn any_type(self, cx: &mut Context<'_>) -> Expr {
        match self {
            Self::Check(ty) => ty,
            Self::Infer(_) => cx.exprs.extreme_type(pml_certificate::Former::Forall),
        }
    }

    /// The type that is wanted, or else an unknown one.
    pub fn or_unknown(self, cx: &mut Context<'_>) -> Expr {
        self.hint().unwrap_or_else(|| cx.unknown(SortId::TYPE))
    }
}

pub struct Typer<'a, 'p, R> {
    pub cx: &'a mut Context<'p>,
    pub facts: &'a mut Facts,
    pub termination: &'a mut Termination,
    /// The case splits that `set auto` allows here.
    pub splits: u32,
    pub effects: Effects,
    pub choices: Choices,
    pub names: Names,
    pub constants: Constants,
    pub guesses: Guesses,
    pub remarks: Remarks,
    /// The value that the innermost written `case` matches.
    pub matched: Option<Expr>,
    /// Some while it types a term that evaluation has met.
    pub recalling: Option<Recalling>,
    pub probe: Option<&'a mut Probe>,
    recall: PhantomData<R>,
}

/// A state to go back to.
#[derive(Clone, Copy)]
pub struct Snapshot {
    prover: facts::Snapshot,
    effects: Effects,
    names: usize,
    guesses: guesses::Mark,
    remarks: usize,
}

impl Snapshot {
    pub fn termination(&self) -> termination::Mark {
        self.prover.termination
    }
}

impl<'p, R> Backtrack<'p> for Typer<'_, 'p, R> {
    type Snapshot = Snapshot;

    fn cx(&mut self) -> &mut Context<'p> {
        self.cx
    }

    fn snapshot(&self) -> Snapshot {
        Snapshot {
            prover: facts::Snapshot::new(self.cx, self.facts, self.termination),
            effects: self.effects,
            names: self.names.mark(),
            guesses: self.guesses.mark(),
            remarks: self.remarks.mark(),
        }
    }

    /// The doubts stay: a guess in a failed attempt may be why it failed.
    fn roll_back(&mut self, snapshot: &Snapshot) {
        snapshot.prover.restore(self.cx, self.facts, self.termination);
        self.effects = snapshot.effects;
        self.names.undo(snapshot.names);
        self.guesses.undo(snapshot.guesses);
        self.remarks.undo(snapshot.remarks);
    }
}

impl<'a, 'p, R: Recall> Typer<'a, 'p, R> {
    pub fn new(prover: Prover<'a, 'p, R>, effects: Effects) -> Self {
        let Prover { cx, facts, termination, splits, .. } = prover;
        let (choices, names, constants, guesses, remarks) = Default::default();
        let (matched, recalling, probe, recall) = Default::default();
        Self {
            cx,
            facts,
            termination,
            splits,
            effects,
            choices,
            names,
            constants,
            guesses,
            remarks,
            matched,
            recalling,
            probe,
            recall,
        }
    }

    pub fn opener(&mut self) -> Opener<'_, 'p> {
        Opener { cx: self.cx, facts: self.facts }
    }

    pub fn prover(&mut self) -> Prover<'_, 'p, R> {
        Prover::new(self.cx, self.facts, self.termination, self.splits)
    }

    pub fn subtyper(&mut self) -> Subtyper<'_, 'p, R> {
        let sizes = self.style().descent.sizes;
        Subtyper::new(self.prover(), sizes)
    }

    pub fn term(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        terms::term(self, term, goal)
    }

    pub fn check(&mut self, term: Expr, ty: Expr) -> Search<Typed> {
        self.term(term, Goal::Check(ty))
    }

    pub fn infer(&mut self, term: Expr) -> Search<Typed> {
        self.term(term, Goal::Infer(None))
    }

    /// Meets the goal with a type that was found without it.
    pub fn conclude(&mut self, typed: Typed, goal: Goal) -> Search<Typed> {
        match goal {
            Goal::Check(ty) => self.subtyper().subsume(typed, ty),
            Goal::Infer(_) => Ok(typed),
        }
    }

    pub fn style(&self) -> Style {
        self.choices.style
    }

    pub fn is_2021(&self) -> bool {
        self.cx.edition() == Edition::E2021
    }

    /// A mutual function is written out at each use, so it is known by its erasure.
    pub fn binding(&self, term: Expr) -> Option<Binding> {
        let exprs = &self.cx.exprs;
        self.names.get(if exprs.is_sibling(term) { exprs.erased(term) } else { term })
    }

    /// Brings a new variable into scope, and learns what its type says.
    pub fn bind_variable(&mut self, variable: Typed) {
        self.cx.variable_mut(variable.term).is_bound = true;
        self.names.bind(variable.term, Binding::Value(variable));
        self.opener().open_fully(variable);
    }

    /// Fails unless a term of this mode may stand here.
    pub fn require(&self, found: Mode) -> Search<()> {
        let allowed = self.effects.allowed;
        if found.fits(allowed) { Ok(()) } else { self.cx.fail(Cause::Effect { found, allowed }) }
    }

    /// Where an expression is written, unless it is in a macro: then its use is the place to show.
    pub fn place(&self, expr: Expr) -> Span {
        let Context { exprs, item, here, .. } = &*self.cx;
        exprs.origin(expr).map(|it| it.span).filter(|&it| item.span.contains(it)).unwrap_or(*here)
    }

    /// Runs a search with errors pointing at an expression.
    pub fn at<T>(&mut self, expr: Expr, search: impl FnOnce(&mut Self) -> T) -> T {
        let place = self.place(expr);
        let outer = std::mem::replace(&mut self.cx.here, place);
        let result = deep(|| search(self));
        self.cx.here = outer;
        result
    }

    /// Runs a search, after which the names that it has bound are out of scope.
    pub fn scoped<T>(&mut self, search: impl FnOnce(&mut Self) -> T) -> T {
        let names = self.names.mark();
        let result = search(self);
        self.names.undo(names);
        result
    }

    pub fn with_effects<T>(&mut self, effects: Effects, search: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.effects, effects);
        let result = search(self);
        self.effects = outer;
        result
    }

    pub fn with_style<T>(&mut self, style: Style, search: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.choices.style, style);
        let result = search(self);
        self.choices.style = outer;
        result
    }

    /// Runs a search, and says whether it has left the unknowns before `first` alone.
    pub fn watching<T>(
        &mut self,
        first: UnknownId,
        search: impl FnOnce(&mut Self) -> T,
    ) -> (T, bool) {
        let watch = self.cx.unknowns.watch();
        let result = search(self);
        (result, self.cx.unknowns.end_watch(watch).is_none_or(|oldest| oldest >= first))
    }
}
