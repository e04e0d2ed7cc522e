//! The state of typing, its backtracking, and what it uses of the layers below.

use pml_certificate::{Former, SortId, Step, StepId};
use rustc_hash::FxHashMap;

use super::effects::Effects;
use super::guesses::Guesses;
use super::names::Names;
use super::probe::Probe;
use super::recall::Recalling;
use super::remarks::Remarks;
use super::strategy::{Observed, Strategy};
use crate::core::{Expr, Exprs, Mode};
use crate::proof::{Cause, Context, Search};
use crate::stack::deep;
use crate::subtyping::{self, Subtyper, Typed};
use crate::syntax::Span;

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
}

pub struct Typer<'s, 'p> {
    pub sub: &'s mut Subtyper<'p>,
    pub effects: Effects,
    pub strategy: Strategy,
    pub observed: Observed,
    pub names: Names,
    pub constants: FxHashMap<(Expr, Mode), Typed>,
    pub guesses: Guesses,
    pub remarks: Remarks,
    /// The value that the innermost written `case` matches.
    pub matched: Option<Expr>,
    /// Some while it types a term that evaluation has met.
    pub recalling: Option<Recalling>,
    pub probe: Option<&'s mut Probe>,
}

/// A state to go back to.
pub struct Snapshot {
    sub: subtyping::Snapshot,
    here: Span,
    effects: Effects,
    strategy: Strategy,
    names: usize,
    guesses: [usize; 2],
    remarks: usize,
}

impl<'s, 'p> Typer<'s, 'p> {
    pub fn new(sub: &'s mut Subtyper<'p>, effects: Effects, strategy: Strategy) -> Self {
        let (observed, names, constants, guesses, remarks, matched, recalling) = Default::default();
        Self {
            sub,
            effects,
            strategy,
            observed,
            names,
            constants,
            guesses,
            remarks,
            matched,
            recalling,
            probe: None,
        }
    }

    pub fn cx(&mut self) -> &mut Context<'p> {
        &mut self.sub.cx
    }

    pub fn exprs(&self) -> &Exprs<'p> {
        self.sub.exprs()
    }

    pub fn exprs_mut(&mut self) -> &mut Exprs<'p> {
        &mut self.cx().exprs
    }

    pub fn step(&mut self, step: Step) -> StepId {
        self.cx().step(step)
    }

    pub fn fail<T>(&mut self, cause: Cause) -> Search<T> {
        self.cx().fail(cause)
    }

    pub fn unknown_type(&mut self) -> Expr {
        self.cx().unknown(SortId::TYPE)
    }

    pub fn shape(&mut self, ty: Expr) -> (Expr, Option<Former>) {
        self.sub.shape(ty)
    }

    pub fn is_undetermined(&mut self, ty: Expr) -> bool {
        let ty = self.cx().head(ty);
        self.cx().flexible(ty).is_some()
    }

    pub fn erased(&self, term: Expr) -> Expr {
        self.exprs().erased(term)
    }

    pub fn snapshot(&mut self) -> Snapshot {
        Snapshot {
            sub: self.sub.snapshot(),
            here: self.cx().here,
            effects: self.effects,
            strategy: self.strategy,
            names: self.names.mark(),
            guesses: self.guesses.mark(),
            remarks: self.remarks.mark(),
        }
    }

    pub fn roll_back(&mut self, snapshot: &Snapshot) {
        self.sub.roll_back(&snapshot.sub);
        self.cx().here = snapshot.here;
        (self.effects, self.strategy) = (snapshot.effects, snapshot.strategy);
        self.names.undo(snapshot.names);
        self.guesses.undo(snapshot.guesses);
        self.remarks.undo(snapshot.remarks);
    }

    /// Runs a search, and leaves no trace of it if it fails.
    pub fn attempt<T>(&mut self, search: impl FnOnce(&mut Self) -> Search<T>) -> Search<T> {
        let snapshot = self.snapshot();
        search(self).inspect_err(|_| self.roll_back(&snapshot))
    }

    /// Runs a second search if the first fails. If both do, the failure is that of the first.
    pub fn either<T>(
        &mut self,
        first: impl FnOnce(&mut Self) -> Search<T>,
        second: impl FnOnce(&mut Self) -> Search<T>,
    ) -> Search<T> {
        self.attempt(first).or_else(|failure| {
            if !self.sub.may_retry() {
                return Err(failure);
            }
            self.attempt(second).inspect_err(|_| self.sub.note_failed_retry()).map_err(|_| failure)
        })
    }

    /// Where an expression is written, unless it is in a macro: then its use is the place to show.
    pub fn place(&mut self, expr: Expr) -> Span {
        let cx = self.cx();
        let span = cx.exprs.origin(expr).map(|origin| origin.span);
        span.filter(|&span| cx.item.span.contains(span)).unwrap_or(cx.here)
    }

    /// Runs a search with errors pointing at an expression.
    pub fn at<T>(&mut self, expr: Expr, search: impl FnOnce(&mut Self) -> Search<T>) -> Search<T> {
        let place = self.place(expr);
        let outer = std::mem::replace(&mut self.cx().here, place);
        let result = deep(|| search(self));
        self.cx().here = outer;
        result
    }
}
