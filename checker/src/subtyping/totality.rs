//! Totality for free: a term that can be typed at mode total equals a value.
//!
//! Evaluation meets calls that the proof never wrote, so they are typed only when it is stuck on
//! them and something depends on that. Typing is the layer above, which hands its entry point down.

use pml_certificate::{Step, StepId};

use super::subtyper::{Subtyper, Typed};
use crate::core::{Expr, Mode};
use crate::equivalence::{Account, Effort, Typing};
use crate::proof::Search;

/// Finds a total typing of an erased term, from what is known where it is called.
pub type Recall = fn(&mut Subtyper<'_>, Expr) -> Search<Typed>;

impl Subtyper<'_> {
    /// Lets a total typing be recalled for as long as this scope lasts.
    pub fn note_typing(&mut self, Typed { proof, term, ty, .. }: Typed) {
        self.pool.note_typing(Typing { proof, term, ty });
    }

    pub fn accounts(&mut self, term: Expr) -> Vec<Account> {
        self.pool.accounts(&mut self.cx, term)
    }

    /// Whether a term is one of those that the known equations have to do with.
    pub fn has_met(&self, term: Expr) -> bool {
        self.pool.contains(term)
    }

    pub fn has_merged(&self, sides: [Expr; 2]) -> bool {
        self.pool.has_merged(sides)
    }

    /// The same typing, of a term that is known to equal its own.
    pub fn transfer(&mut self, typed: Typed, term: Expr) -> Option<Typed> {
        if typed.term == term {
            return Some(typed);
        }
        let equation = self.pool.prove(&mut self.cx, [term, typed.term], Effort::Cheap)?;
        Some(self.convert(term, Some(equation), typed))
    }

    /// A total typing of a term. Its own preconditions must hold without this help.
    pub(super) fn recalled(&mut self, term: Expr) -> Option<Typed> {
        let term = self.cx.resolved(term);
        let recall = self.recall.filter(|_| !self.cx.is_open(term) && !self.cx.is_exhausted())?;
        let outer = (self.recall.take(), self.retries_left, std::mem::take(&mut self.splits));
        let typed = self.attempt(|this| recall(this, term));
        (self.recall, self.retries_left, self.splits) = outer;
        typed.ok().filter(|typed| typed.mode == Mode::Total)
    }

    /// Learns that a term is a value and what its type says, if it has a total typing.
    pub fn show_total(&mut self, term: Expr) -> bool {
        let Some(typed) = self.recalled(term) else { return false };
        self.name_value(typed);
        self.open_fully(typed);
        true
    }

    /// Gives values to the calls that evaluation is stuck on, and says whether it could.
    pub(super) fn unblock(&mut self) -> bool {
        let mut has_moved = false;
        for term in self.pool.blocking_terms() {
            has_moved |= self.pool.contradiction().is_none()
                && self.pool.value(&mut self.cx, term, Effort::Cheap).is_none()
                && self.show_total(term);
        }
        has_moved
    }

    /// A value that a term equals, with a proof of `term ≡ value` unless it is the term.
    pub fn value_of(&mut self, term: Expr, effort: Effort) -> Option<(Expr, Option<StepId>)> {
        let known = self.pool.value(&mut self.cx, term, Effort::Cheap);
        if known.is_some() || effort == Effort::Cheap {
            return known;
        }
        self.show_total(term);
        loop {
            let known = self.pool.value(&mut self.cx, term, effort);
            if known.is_some() || !self.unblock() {
                return known;
            }
        }
    }

    /// The semantical value restriction: the same typing, but total, if the term equals a value.
    pub fn totalise(&mut self, typed: Typed, effort: Effort) -> Option<Typed> {
        match typed.mode {
            Mode::Total => return Some(typed),
            Mode::Partial => return None,
            Mode::Parameter | Mode::Classical => {}
        }
        let (value, equation) = self.value_of(typed.term, effort)?;
        let typing = self.carry(typed, equation, value).proof;
        let proof = self.cx.step(Step::Value { typing });
        Some(self.convert(typed.term, equation, self.realized(proof, value, typed.ty)))
    }

    /// The same, for a term that a short evaluation or a second typing shows to be a value.
    pub fn totalise_by_typing(&mut self, typed: Typed) -> Option<Typed> {
        self.totalise(typed, Effort::Cheap)
            .or_else(|| self.show_total(typed.term).then(|| self.totalise(typed, Effort::Cheap))?)
    }

    /// Looks for a contradiction as hard as it can, short of splitting cases.
    pub fn refute(&mut self) -> Option<StepId> {
        while self.pool.refute(&mut self.cx).is_none() && self.unblock() {}
        self.pool.contradiction()
    }
}
