//! What is known at a point of a proof, and the questions that take no search.

use pml_certificate::{Former, Step, StepId};

use super::egraph::{Account, EGraph, Effort};
use super::trail::{Mark, Undo};
use crate::core::{Expr, Flags, Mode};
use crate::proof::{Context, Typed};

/// The known equations that a message lists.
pub const SHOWN_EQUATIONS: usize = 20;

/// Whether a reader would want to see an assumption.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shown {
    Yes,
    No,
}

#[derive(Debug, Default)]
pub struct Facts {
    pub(super) graph: EGraph,
    /// The assumptions that are shown, oldest first.
    known: Vec<Expr>,
    /// A proof of `false` from a value of an empty type. It is used only when nothing else will
    /// do, so that the code in its scope is still checked.
    emptiness: Option<StepId>,
    /// The wide records that are in scope, and how many of them have been opened.
    aside: Vec<Typed>,
    taken_up: usize,
}

impl Facts {
    pub fn mark(&self) -> Mark {
        self.graph.trail.mark()
    }

    pub fn undo(&mut self, mark: Mark) {
        while let Some(undo) = self.graph.trail.pop_after(mark) {
            match undo {
                Undo::Graph(change) => self.graph.revert(change),
                Undo::Known => _ = self.known.pop(),
                Undo::Emptiness => self.emptiness = None,
                Undo::PutAside => _ = self.aside.pop(),
                Undo::TakenUp => self.taken_up -= 1,
            }
        }
    }

    /// Learns an `Equal` or a `Differ`.
    pub fn assume(&mut self, cx: &mut Context<'_>, fact: Expr, proof: StepId, shown: Shown) {
        self.assume_with(cx, fact, proof, shown, Effort::Glance);
    }

    pub fn assume_equal(
        &mut self,
        cx: &mut Context<'_>,
        sides: [Expr; 2],
        proof: StepId,
        shown: Shown,
    ) {
        let fact = cx.exprs.make(Former::Equal, &sides);
        self.assume(cx, fact, proof, shown);
    }

    pub(super) fn assume_with(
        &mut self,
        cx: &mut Context<'_>,
        fact: Expr,
        proof: StepId,
        shown: Shown,
        effort: Effort,
    ) {
        debug_assert!(matches!(cx.exprs.former(fact), Some(Former::Equal | Former::Differ)));
        if self.contradiction().is_some() {
            return;
        }
        let fact = cx.resolved(fact);
        tracing::trace!(fact = cx.shown(fact), "assume");
        let is_new = self.graph.assume(cx, fact, proof, effort);
        if is_new && shown == Shown::Yes && !self.known.ends_with(&[fact]) {
            self.known.push(fact);
            self.graph.trail.push(Undo::Known);
        }
    }

    /// Lets a total typing be recalled for as long as this scope lasts.
    pub fn note_typing(&mut self, typed: Typed) {
        self.graph.note_typing(Typed { mode: Mode::Total, ..typed });
    }

    pub(super) fn note_emptiness(&mut self, contradiction: StepId) {
        if self.emptiness.is_none() {
            self.emptiness = Some(contradiction);
            self.graph.trail.push(Undo::Emptiness);
        }
    }

    /// Whether some value in scope has a type with no constructors.
    pub fn has_empty_value(&self) -> bool {
        self.emptiness.is_some()
    }

    pub(super) fn put_aside(&mut self, record: Typed) {
        self.aside.push(record);
        self.graph.trail.push(Undo::PutAside);
    }

    /// The next record that has been put aside.
    pub(super) fn take_up(&mut self) -> Option<Typed> {
        let record = *self.aside.get(self.taken_up)?;
        self.taken_up += 1;
        self.graph.trail.push(Undo::TakenUp);
        Some(record)
    }

    /// A proof of `false`, if one has turned up.
    pub fn contradiction(&self) -> Option<StepId> {
        self.graph.contradiction()
    }

    /// Looks for one by evaluation and congruence alone, as hard as it can.
    pub fn refute(&mut self, cx: &mut Context<'_>) -> Option<StepId> {
        self.emptiness.inspect(|&contradiction| self.graph.contradict(contradiction));
        self.graph.refute(cx)
    }

    /// `term ⊨ ty` from a contradiction, if one is known.
    pub fn absurd(&self, cx: &mut Context<'_>, term: Expr, ty: Expr) -> Option<Typed> {
        let contradiction = self.contradiction()?;
        let goal = cx.exprs.typing(term, Mode::Total, ty).id();
        Some(Typed::total(cx.step(Step::Absurd { contradiction, goal }), term, ty))
    }

    /// The latest assumptions that are shown, oldest first.
    pub fn known(&self, cx: &mut Context<'_>, latest: usize) -> Vec<Expr> {
        let first = self.known.len().saturating_sub(latest);
        self.known[first..].iter().map(|&fact| cx.resolved(fact)).collect()
    }

    /// A proof that two terms are equal, by evaluation and congruence alone.
    pub fn equate(
        &mut self,
        cx: &mut Context<'_>,
        sides: [Expr; 2],
        effort: Effort,
    ) -> Option<StepId> {
        self.graph.prove(cx, sides, effort)
    }

    /// The same typing, of a term that is known to equal its own.
    pub fn transfer(&mut self, cx: &mut Context<'_>, typed: Typed, term: Expr) -> Option<Typed> {
        if typed.term == term {
            return Some(typed);
        }
        let equation = self.equate(cx, [term, typed.term], Effort::Cheap)?;
        Some(typed.convert(cx, term, Some(equation)))
    }

    /// A value that a term equals after a short evaluation, with a proof unless it is the term.
    pub fn value(&mut self, cx: &mut Context<'_>, term: Expr) -> Option<(Expr, Option<StepId>)> {
        self.graph.value(cx, term, Effort::Cheap)
    }

    /// The variant, record or function that a term is known to equal.
    pub fn head(&mut self, cx: &mut Context<'_>, term: Expr) -> Option<Expr> {
        self.graph.head(cx, term)
    }

    /// Whether a value is known to equal a function, a variant or a record that is written out.
    pub fn is_literal(&mut self, cx: &mut Context<'_>, value: Expr) -> bool {
        // Any value of an exact record type equals the record of its fields.
        self.head(cx, value).is_some_and(|head| {
            !matches!(cx.exprs.former(head), Some(Former::Record(_)))
                || !cx.exprs.has(head, Flags::FREE)
        })
    }

    /// Terms that are known to equal this one, oldest first.
    pub fn equals(&mut self, cx: &mut Context<'_>, term: Expr) -> Vec<Expr> {
        self.graph.equals(cx, term)
    }

    /// The constructors that a value is known to have, with a slot for each other part.
    pub fn pattern(&mut self, cx: &mut Context<'_>, value: Expr) -> Expr {
        self.graph.pattern(cx, value)
    }

    /// The ways to type a term, likeliest first.
    pub fn accounts(&mut self, cx: &mut Context<'_>, term: Expr) -> Vec<Account> {
        self.graph.accounts(cx, term)
    }

    /// Whether a term is one of those that the known equations have to do with.
    pub fn has_met(&self, term: Expr) -> bool {
        self.graph.contains(term)
    }

    /// Whether two terms have been found equal already.
    pub fn has_merged(&self, sides: [Expr; 2]) -> bool {
        self.graph.has_merged(sides)
    }

    /// How many evaluations have been given up for good.
    pub fn given_up(&self) -> usize {
        self.graph.given_up()
    }
}
