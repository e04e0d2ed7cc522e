//! Proof by cases on what evaluation is stuck on. A type with one constructor is split for free,
//! and any other only as far as `set auto` allows.

use pml_certificate::{Former, Step, StepId};

use super::subtyper::{Subtyper, Typed};
use crate::core::Expr;
use crate::proof::{Cause, Display, Search};
use crate::stack::deep;

/// The splits that are left along a branch.
#[derive(Clone, Copy)]
pub(super) struct Splits {
    real: u32,
    /// A type such as `μx, [S of x]` could be split for ever.
    free: u32,
}

impl Subtyper<'_> {
    /// Sets how many splits are allowed, and gives how many were.
    pub fn allow_splits(&mut self, splits: u32) -> u32 {
        std::mem::replace(&mut self.splits, splits)
    }

    pub(super) fn all_splits(&self) -> Splits {
        Splits { real: self.splits, free: 16 }
    }

    /// A proof of `false`, in which values of a type with one constructor are taken apart.
    pub fn refute_by_cases(&mut self) -> Option<StepId> {
        let goal = self.cx.exprs.make(Former::False, &[]);
        self.decide(goal, Splits { real: 0, ..self.all_splits() })
    }

    pub(super) fn split(&mut self, goal: Expr, splits: Splits) -> Option<StepId> {
        let mut variants: Vec<Typed> = Vec::new();
        for subject in self.pool.undecided_subjects() {
            let variant =
                self.recalled(subject).and_then(|it| self.attempt(|this| this.expose(it)).ok());
            variants.extend(
                variant.filter(|it| {
                    matches!(self.cx.exprs.former(it.ty), Some(Former::VariantType(_)))
                }),
            );
        }
        let free = variants.iter().find(|it| splits.free > 0 && self.labels(it.ty).len() <= 1);
        if let Some(&variant) = free {
            let splits = Splits { free: splits.free - 1, ..splits };
            return self.attempt(|this| this.by_cases(variant, goal, splits)).ok();
        }
        let splits = Splits { real: splits.real.checked_sub(1)?, ..splits };
        variants
            .into_iter()
            .find_map(|it| self.attempt(|this| this.by_cases(it, goal, splits)).ok())
    }

    fn by_cases(&mut self, variant: Typed, goal: Expr, splits: Splits) -> Search<StepId> {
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
