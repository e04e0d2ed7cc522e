//! Proof by cases on what evaluation is stuck on, as far as `set auto` allows.

use pml_certificate::{Former, Step, StepId};

use super::subtyper::{Subtyper, Typed};
use crate::core::Expr;
use crate::proof::{Cause, Display, Search};
use crate::stack::deep;

impl Subtyper<'_> {
    /// Sets how many splits are allowed along each branch, and gives how many were.
    pub fn allow_splits(&mut self, splits: u32) -> u32 {
        std::mem::replace(&mut self.splits, splits)
    }

    /// A proof of `false`, with at least one split: the patterns of the other arms may have made it.
    pub fn refute_by_cases(&mut self) -> Option<StepId> {
        let goal = self.cx.exprs.make(Former::False, &[]);
        self.decide(goal, self.splits.max(1))
    }

    pub(super) fn split(&mut self, goal: Expr, splits: u32) -> Option<StepId> {
        let left = splits.checked_sub(1)?;
        self.pool.undecided_subjects().into_iter().find_map(|subject| {
            let subject = self.recalled(subject)?;
            self.attempt(|this| this.by_cases(subject, goal, left)).ok()
        })
    }

    fn by_cases(&mut self, subject: Typed, goal: Expr, splits: u32) -> Search<StepId> {
        let variant = self.expose(subject)?;
        if !matches!(self.cx.exprs.former(variant.ty), Some(Former::VariantType(_))) {
            return self.cx.fail(Cause::Untyped(subject.term));
        }
        let mut branches: Vec<StepId> = Vec::new();
        for position in 0..self.labels(variant.ty).len() {
            self.cx.tick()?;
            let (scope, payload) = self.enter_branch(variant, position, goal, Display::Anonymous);
            self.open_fully(payload);
            match deep(|| self.decide(goal, splits)) {
                Some(proof) => branches.push(self.close(scope, proof)),
                None => return self.cx.fail(Cause::Reachable(Vec::new())),
            }
        }
        Ok(self.cx.step(Step::Cases { typing: variant.proof, branches, goal: goal.id() }))
    }
}
