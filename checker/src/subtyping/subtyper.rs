//! One question of subtyping: its state, and the ways to ask it.

use pml_certificate::{SortId, Step, StepId};

use super::cycles::Cycles;
use super::fit::{fit, is_reflexive};
use crate::core::{Expr, Flags, Mode};
use crate::facts::{self, Effort, Opened, Prover, Recall, totalise, totalise_by_typing};
use crate::proof::{Backtrack, Cause, Context, Display, Mismatch, Search, Typed};

/// Where the size of a value comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sizes {
    /// Its type, unless that is plainly too large.
    #[default]
    FromTypes,
    /// What it is known to be a part of, wherever that is better.
    FromEquations,
}

pub struct Subtyper<'a, 'p, R> {
    pub(super) prover: Prover<'a, 'p, R>,
    pub(super) cycles: Cycles,
    pub(super) sizes: Sizes,
}

impl<'p, R> Backtrack<'p> for Subtyper<'_, 'p, R> {
    type Snapshot = (facts::Snapshot, super::cycles::Mark);

    fn cx(&mut self) -> &mut Context<'p> {
        self.prover.cx
    }

    fn snapshot(&self) -> Self::Snapshot {
        (self.prover.snapshot(), self.cycles.mark())
    }

    fn roll_back(&mut self, (prover, cycles): &Self::Snapshot) {
        self.prover.roll_back(prover);
        self.cycles.undo(*cycles);
    }
}

impl<'a, 'p, R: Recall> Subtyper<'a, 'p, R> {
    pub fn new(prover: Prover<'a, 'p, R>, sizes: Sizes) -> Self {
        Self { prover, cycles: Cycles::default(), sizes }
    }

    /// Gives a term of any mode the type `goal`. The result is at the same mode, or total.
    pub fn subsume(&mut self, typed: Typed, goal: Expr) -> Search<Typed> {
        if typed.ty == goal {
            return Ok(typed);
        }
        let Prover { cx, termination, .. } = &self.prover;
        let _span =
            tracing::debug_span!("subsume", found = cx.shown(typed.ty), goal = cx.shown(goal))
                .entered();
        let constraints = termination.mark();
        let result = match typed.mode {
            Mode::Total => fit(self, typed, goal),
            _ => self.subsume_effectful(typed, goal),
        };
        let Prover { cx, termination, .. } = &mut self.prover;
        termination.blame_since(constraints, [typed.ty, goal]);
        result.map_err(|mut failure| {
            failure.comparing = Some([typed.ty, goal].map(|ty| cx.resolved(ty)));
            failure
        })
    }

    fn subsume_effectful(&mut self, typed: Typed, goal: Expr) -> Search<Typed> {
        let cx = self.cx();
        if is_reflexive(cx, typed.ty, goal) {
            return Ok(Typed { ty: goal, ..typed });
        }
        // Only a membership can need the term itself, and finding its value may take long.
        let types = [typed.ty, goal].map(|ty| cx.resolved(ty));
        if types.iter().any(|&ty| cx.exprs.has(ty, Flags::MEMBERSHIP))
            && let Some(total) = totalise(&mut self.prover, typed, Effort::Cheap)
        {
            return fit(self, total, goal);
        }
        match self.attempt(|it| it.inclusion(typed.ty, goal, Display::Like(typed.term))) {
            Ok(subtyping) => Ok(typed.subsumed(self.cx(), subtyping, goal)),
            Err(failure) => match totalise_by_typing(&mut self.prover, typed) {
                Some(total) => fit(self, total, goal),
                None => Err(failure),
            },
        }
    }

    /// A proof of `left ⊂ right`.
    pub fn inclusion(&mut self, left: Expr, right: Expr, display: Display) -> Search<StepId> {
        self.inclusion_by([left, right], display, fit)
    }

    /// The same, with `rule` for the first step.
    pub(super) fn inclusion_by(
        &mut self,
        [left, right]: [Expr; 2],
        display: Display,
        rule: impl FnOnce(&mut Self, Typed, Expr) -> Search<Typed>,
    ) -> Search<StepId> {
        let Prover { cx, facts, .. } = &mut self.prover;
        let scope = Opened::new(cx, facts, Step::Subtype { left: left.id(), right: right.id() });
        let value = cx.variable(scope.opener, SortId::VALUE, display);
        let typed = rule(self, Typed::total(scope.opener, value, left), right)?;
        Ok(self.prover.close(scope, typed.proof))
    }

    /// Runs `search` on a syntactic value that a total term equals.
    pub(super) fn on_value(
        &mut self,
        typed: Typed,
        search: impl FnOnce(&mut Self, Typed) -> Search<Typed>,
    ) -> Search<Typed> {
        let (value, equation) = self.prover.opener().name_value(typed);
        Ok(search(self, value)?.convert(self.cx(), typed.term, equation))
    }

    /// Fails, unless a closer look shows that the equations are contradictory.
    pub(super) fn mismatch(
        &mut self,
        mismatch: Mismatch,
        typed: Typed,
        goal: Expr,
    ) -> Search<Typed> {
        if typed.mode == Mode::Total {
            self.prover.opener().open_fully(typed);
        }
        self.prover.refute();
        let Prover { cx, facts, .. } = &mut self.prover;
        let types = [typed.ty, goal].map(|ty| cx.resolved(ty));
        facts
            .absurd(cx, typed.term, goal)
            .map_or_else(|| cx.fail(Cause::Mismatch(mismatch, types)), Ok)
    }
}
