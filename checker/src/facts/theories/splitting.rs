//! Proof by cases on what evaluation is stuck on, as far as `set auto` allows.

use pml_certificate::{Former, Step, StepId};

use super::{Theory, congruence};
use crate::core::Expr;
use crate::facts::{Opened, Prover, Reach, Recall, expose};
use crate::proof::{Backtrack, Display, Typed};
use crate::stack::deep;

pub struct Splitting;

impl<R: Recall> Theory<R> for Splitting {
    fn name(&self) -> &'static str {
        "splitting"
    }

    fn prove(&self, prover: &mut Prover<R>, goal: Expr, splits: u32) -> Option<StepId> {
        let branch = |prover: &mut Prover<R>, left: u32| {
            congruence::prove(prover, goal).or_else(|| self.prove(prover, goal, left))
        };
        split(prover, goal, splits, branch)
    }
}

/// Tries each stuck subject in turn. `branch` proves the goal with the splits that are left.
pub fn split<R: Recall>(
    prover: &mut Prover<R>,
    goal: Expr,
    splits: u32,
    mut branch: impl FnMut(&mut Prover<R>, u32) -> Option<StepId>,
) -> Option<StepId> {
    let left = splits.checked_sub(1)?;
    prover.facts.graph.undecided_subjects().into_iter().find_map(|subject| {
        let subject = prover.typing(subject, Reach::Ended)?;
        prover.probe(|prover| {
            let variant = as_variant(prover, subject)?;
            by_cases(prover, variant, goal, |it, _| branch(it, left))
        })
    })
}

/// The same typing at a variant type, if it can be opened to one.
pub fn as_variant(prover: &mut Prover<impl Recall>, typed: Typed) -> Option<Typed> {
    let variant = expose(prover, typed).ok()?;
    matches!(prover.cx.exprs.former(variant.ty), Some(Former::VariantType(_))).then_some(variant)
}

/// Proves a goal for each constructor. After a failure, a branch is still open.
pub fn by_cases<R: Recall>(
    prover: &mut Prover<R>,
    variant: Typed,
    goal: Expr,
    mut branch: impl FnMut(&mut Prover<R>, Opened) -> Option<StepId>,
) -> Option<StepId> {
    let mut branches: Vec<StepId> = Vec::new();
    for position in 0..prover.cx.exprs.labels_of(variant.ty).len() {
        prover.cx.spend().then_some(())?;
        let (scope, payload) =
            Opened::branch(prover.cx, prover.facts, variant, position, Display::Anonymous);
        prover.opener().open_fully(payload);
        let proof = deep(|| branch(prover, scope))?;
        scope.leave(prover.cx, prover.facts);
        branches.push(scope.end_branch(prover.cx, goal, proof));
    }
    Some(prover.cx.step(Step::Cases { typing: variant.proof, branches, goal: goal.id() }))
}
