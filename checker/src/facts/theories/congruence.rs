//! The first theory: evaluation and congruence, with the cheapest means first.

use pml_certificate::{Former, Step, StepId};

use super::alignment::{equate_functions, equate_under_binders};
use super::{Theory, propagate, show_total};
use crate::core::Expr;
use crate::facts::matching::{instantiate_assumption, matches};
use crate::facts::{Effort, Opened, Prover, Recall, Shown};

/// How many arguments two functions are given to see whether they are equal.
const EXTENSIONS: u32 = 6;

pub struct Congruence;

impl<R: Recall> Theory<R> for Congruence {
    fn name(&self) -> &'static str {
        "congruence"
    }

    fn prove(&self, prover: &mut Prover<R>, goal: Expr, _: u32) -> Option<StepId> {
        prove(prover, goal)
    }
}

pub fn prove(prover: &mut Prover<impl Recall>, goal: Expr) -> Option<StepId> {
    let exprs = &prover.cx.exprs;
    let direct = match exprs.former(goal) {
        Some(Former::False) => return refute(prover),
        _ if prover.facts.contradiction().is_some() => None,
        Some(Former::Equal) => equate(prover, exprs.first_parts(goal), EXTENSIONS),
        _ => tell_apart(prover, exprs.first_parts(goal), |it| refute(it)),
    };
    direct.or_else(|| {
        let contradiction = refute(prover)?;
        Some(prover.cx.step(Step::Absurd { contradiction, goal: goal.id() }))
    })
}

fn refute(prover: &mut Prover<impl Recall>) -> Option<StepId> {
    while prover.facts.refute(prover.cx).is_none() && propagate(prover) {}
    prover.facts.contradiction()
}

/// `left ≠ right`, if `refute` finds their equation absurd.
pub fn tell_apart<R: Recall>(
    prover: &mut Prover<R>,
    sides: [Expr; 2],
    refute: impl FnOnce(&mut Prover<R>) -> Option<StepId>,
) -> Option<StepId> {
    let (Prover { cx, facts, .. }, [left, right]) = (&mut *prover, sides.map(Expr::id));
    // What the sides evaluate to is worth keeping after the scope.
    sides.into_iter().for_each(|side| _ = facts.head(cx, side));
    let scope = Opened::new(cx, facts, Step::Differ { left, right });
    facts.assume_equal(cx, sides, scope.opener, Shown::No);
    let contradiction = refute(prover);
    scope.leave(prover.cx, prover.facts);
    Some(prover.cx.graph.close(scope.opener, contradiction?))
}

pub fn equate(
    prover: &mut Prover<impl Recall>,
    sides: [Expr; 2],
    extensions: u32,
) -> Option<StepId> {
    evaluate_alike(prover, sides, Effort::Cheap)
        .or_else(|| evaluate_alike(prover, sides, Effort::Full))
        .or_else(|| instantiate_assumption(prover, sides))
        .or_else(|| equate_under_binders(prover, sides))
        .or_else(|| equate_by_types(prover, sides))
        .or_else(|| equate_functions(prover, sides, extensions))
}

fn evaluate_alike(
    prover: &mut Prover<impl Recall>,
    [left, right]: [Expr; 2],
    effort: Effort,
) -> Option<StepId> {
    loop {
        if prover.cx.is_open(left) || prover.cx.is_open(right) {
            let _ = matches(prover, left, right, 0) || matches(prover, right, left, 0);
        }
        let proof = prover.facts.equate(prover.cx, [left, right], effort);
        if proof.is_some() || !propagate(prover) {
            return proof;
        }
    }
}

/// The type of a call may say what it equals, as `{}` does.
fn equate_by_types(prover: &mut Prover<impl Recall>, sides: [Expr; 2]) -> Option<StepId> {
    let mut is_shown =
        |side: Expr| prover.facts.value(prover.cx, side).is_none() && show_total(prover, side);
    (is_shown(sides[0]) | is_shown(sides[1]))
        .then(|| evaluate_alike(prover, sides, Effort::Cheap))?
}
