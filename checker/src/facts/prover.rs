//! The search for a fact, as the rest of the checker sees it.

use std::marker::PhantomData;

use pml_certificate::{Former, Step, StepId};

use super::egraph::{Effort, Reading};
use super::opening::Opener;
use super::scopes::Opened;
use super::store::{Facts, SHOWN_EQUATIONS};
use super::theories::{self, show_total};
use super::trail::Mark;
use crate::core::{Expr, Mode};
use crate::proof::{self, Backtrack, Cause, Context, Search, Typed, Unproved};
use crate::termination::{self, CycleId, Termination};

/// Where the theories get the type of a term that evaluation has met.
///
/// Finding one is typing, which proves facts in turn. That is no loop, as there are two provers:
/// the one that the search for a type is given has only the typings that are [`Noted`].
pub trait Recall: Sized + 'static {
    /// A typing of an erased term that has no unknown.
    fn recall(prover: Prover<'_, '_, Noted>, term: Expr, reach: Reach) -> Option<Typed>;
}

/// Which functions a recalled typing may call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Those that are known to end.
    Ended,
    /// Also those that are being defined. The call has to descend like a written one.
    Recursive,
}

/// The typings that binding a variable or writing a call has noted, and no others.
pub struct Noted;

impl Recall for Noted {
    fn recall(prover: Prover<'_, '_, Noted>, term: Expr, _: Reach) -> Option<Typed> {
        let Prover { cx, facts, .. } = prover;
        let typed = *facts.graph.known_typings(cx, term).first()?;
        facts.transfer(cx, typed, term)
    }
}

pub struct Prover<'a, 'p, R> {
    pub cx: &'a mut Context<'p>,
    pub facts: &'a mut Facts,
    pub termination: &'a mut Termination,
    /// The case splits that `set auto` allows along each branch.
    pub splits: u32,
    recall: PhantomData<R>,
}

/// A state to go back to.
#[derive(Clone, Copy)]
pub struct Snapshot {
    cx: proof::Snapshot,
    facts: Mark,
    pub termination: termination::Mark,
}

impl Snapshot {
    pub fn new(cx: &Context<'_>, facts: &Facts, termination: &Termination) -> Self {
        Self { cx: cx.snapshot(), facts: facts.mark(), termination: termination.mark() }
    }

    pub fn restore(&self, cx: &mut Context<'_>, facts: &mut Facts, termination: &mut Termination) {
        cx.roll_back(&self.cx);
        facts.undo(self.facts);
        termination.undo(self.termination);
    }
}

impl<'p, R> Backtrack<'p> for Prover<'_, 'p, R> {
    type Snapshot = Snapshot;

    fn cx(&mut self) -> &mut Context<'p> {
        self.cx
    }

    fn snapshot(&self) -> Snapshot {
        Snapshot::new(self.cx, self.facts, self.termination)
    }

    fn roll_back(&mut self, snapshot: &Snapshot) {
        snapshot.restore(self.cx, self.facts, self.termination);
    }
}

impl<'a, 'p, R: Recall> Prover<'a, 'p, R> {
    pub fn new(
        cx: &'a mut Context<'p>,
        facts: &'a mut Facts,
        termination: &'a mut Termination,
        splits: u32,
    ) -> Self {
        Self { cx, facts, termination, splits, recall: PhantomData }
    }

    pub fn opener(&mut self) -> Opener<'_, 'p> {
        Opener { cx: self.cx, facts: self.facts }
    }

    /// Leaves a scope, and gives its conclusion from a proof of its goal.
    pub fn close(&mut self, scope: Opened, proof: StepId) -> StepId {
        scope.close(self.cx, self.facts, proof)
    }

    /// Opens the proof of a cycle, and gives its goal.
    pub fn enter_cycle(&mut self, cycle: CycleId) -> (Opened, Expr) {
        let step = Step::Prove { cycle: self.termination.announcement(cycle) };
        let scope = Opened::new(self.cx, self.facts, step);
        (scope, self.termination.open(self.cx, cycle, scope.opener))
    }

    pub fn close_cycle(&mut self, scope: Opened, proof: StepId) -> StepId {
        self.termination.close();
        self.close(scope, proof)
    }

    /// A proof of an `Equal` or a `Differ`.
    pub fn prove(&mut self, goal: Expr) -> Search<StepId> {
        self.cx.tick()?;
        match theories::prove(self, goal, self.splits) {
            Some(proof) => Ok(proof),
            None => {
                let unproved = self.unproved(goal);
                self.cx.fail(Cause::Unproved(unproved))
            }
        }
    }

    /// Looks for a contradiction, which is known from then on.
    pub fn refute(&mut self) -> Option<StepId> {
        self.refute_with(0)
    }

    /// The same, with at least one split: the patterns of the other arms may have made it.
    pub fn refute_by_cases(&mut self) -> Option<StepId> {
        self.refute_with(self.splits.max(1))
    }

    fn refute_with(&mut self, splits: u32) -> Option<StepId> {
        let goal = self.cx.exprs.make(Former::False, &[]);
        theories::prove(self, goal, splits).inspect(|&proof| self.facts.graph.contradict(proof))
    }

    /// A value that a term equals, with a proof unless it is the term.
    pub fn evaluate(&mut self, term: Expr) -> Option<(Expr, Option<StepId>)> {
        if let Some(known) = self.facts.value(self.cx, term) {
            return Some(known);
        }
        show_total(self, term);
        loop {
            let known = self.facts.graph.value(self.cx, term, Effort::Full);
            if known.is_some() || !theories::propagate(self) {
                return known;
            }
        }
    }

    /// How far a term evaluates, for a reader.
    pub fn progress(&mut self, term: Expr) -> Expr {
        if self.cx.is_open(term) {
            return term;
        }
        loop {
            let reached = self.facts.graph.progress(self.cx, term, &mut Reading::default());
            if !theories::propagate(self) {
                return reached;
            }
        }
    }

    /// Learns all that follows without a case split, and says whether there was anything.
    pub fn deduce(&mut self) -> bool {
        theories::deduce(self)
    }

    /// A total typing of a term.
    pub(super) fn typing(&mut self, term: Expr, reach: Reach) -> Option<Typed> {
        let term = self.cx.resolved(term);
        if self.cx.is_open(term) || self.cx.is_exhausted() {
            return None;
        }
        let recall =
            |it: &mut Self| R::recall(Prover::new(it.cx, it.facts, it.termination, 0), term, reach);
        let setbacks = self.cx.setbacks;
        let typed = self.probe(recall);
        self.cx.setbacks = setbacks;
        typed.filter(|typed| typed.mode == Mode::Total)
    }

    fn unproved(&mut self, goal: Expr) -> Unproved {
        let Self { cx, facts, .. } = self;
        let (sides, mut reading) = (cx.exprs.first_parts(goal), Reading::default());
        let evaluated = sides.map(|side| facts.graph.progress(cx, side, &mut reading));
        // The other side of an equation with a value that is still to be found.
        let mut is_wanted = |[unknown, term]: [Expr; 2]| {
            let (unknown, term) = (cx.head(unknown), cx.resolved(term));
            let is_value = cx.as_unknown(unknown).is_some() && cx.exprs.is_value(unknown);
            (is_value && facts.value(cx, term).is_none()).then_some(term)
        };
        let stuck_on = reading
            .stuck_on
            .or_else(|| is_wanted(sides))
            .or_else(|| is_wanted([sides[1], sides[0]]));
        Unproved {
            goal: cx.resolved(goal),
            evaluated,
            stuck_on,
            undecided: reading.undecided,
            known: facts.known(cx, SHOWN_EQUATIONS),
            gave_up: cx.is_exhausted() || facts.given_up() > 0,
            scope: cx.scope(),
        }
    }
}
