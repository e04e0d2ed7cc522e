//! Equality under binders, where the e-graph does not evaluate.

use pml_certificate::{Former, SortId, Step, StepId};

use super::congruence::equate;
use crate::core::{Expr, Exprs};
use crate::facts::matching::matches;
use crate::facts::{Effort, Opened, Prover, Recall, Shown};
use crate::proof::Display;

/// The newest members of each class that are compared.
const COMPARED_MEMBERS: usize = 3;
/// The formers that two facts must share above a difference: their own, and that of a side or a type.
const SHARED_FORMERS: usize = 2;

/// Two terms may differ only in functions that are equal on a new variable. `depth` is how many
/// more arguments they may be given: two streams would take them for ever.
pub(super) fn equate_functions(
    prover: &mut Prover<impl Recall>,
    sides: [Expr; 2],
    depth: u32,
) -> Option<StepId> {
    let depth = depth.checked_sub(1)?;
    for functions in prover.facts.graph.differing_functions(prover.cx, sides) {
        let (cx, [left, right]) = (&mut *prover.cx, functions.map(Expr::id));
        let scope = Opened::new(cx, prover.facts, Step::Extensionality { left, right });
        let argument = cx.variable(scope.opener, SortId::VALUE, Display::Anonymous);
        let calls = functions.map(|it| cx.exprs.make(Former::Apply, &[it, argument]));
        let proof = equate(prover, calls, depth);
        scope.leave(prover.cx, prover.facts);
        let proof = prover.cx.graph.close(scope.opener, proof?);
        prover.facts.assume_equal(prover.cx, functions, proof, Shown::No);
    }
    prover.facts.equate(prover.cx, sides, Effort::Cheap)
}

/// Two stuck terms may differ only in closed terms under their binders.
pub(super) fn equate_under_binders<R: Recall>(
    prover: &mut Prover<R>,
    [left, right]: [Expr; 2],
) -> Option<StepId> {
    let newest = |it: &mut Prover<R>, side: Expr| {
        it.facts.equals(it.cx, side).into_iter().rev().take(COMPARED_MEMBERS)
    };
    for first in newest(prover, left) {
        for second in newest(prover, right) {
            let Prover { cx, facts, .. } = prover;
            let [fact, goal] = [first, second].map(|it| cx.exprs.make(Former::Equal, &[left, it]));
            if cx.exprs.kind(first) == cx.exprs.kind(second)
                && let Some(start) = facts.equate(cx, [left, first], Effort::Cheap)
                && let Some(middle) = align(prover, start, fact, goal)
            {
                let end = prover.facts.equate(prover.cx, [second, right], Effort::Cheap);
                return prover.cx.trans(Some(middle), end);
            }
        }
    }
    None
}

/// From a proof of `fact`, one of `goal`, if they differ only in closed terms that are equal.
pub fn align(
    prover: &mut Prover<impl Recall>,
    mut proof: StepId,
    mut fact: Expr,
    goal: Expr,
) -> Option<StepId> {
    loop {
        let (mut old, mut new) = (prover.cx.resolved(fact), prover.cx.resolved(goal));
        if old == new {
            return Some(proof);
        }
        let mut path: Vec<(Expr, usize)> = Vec::new();
        let equation = loop {
            prover.cx.spend().then_some(())?;
            let are_terms = [old, new].iter().all(|&it| is_closed_term(&prover.cx.exprs, it));
            if path.len() >= SHARED_FORMERS && are_terms {
                let _ = matches(prover, new, old, 1);
                if let Some(equation) = prover.facts.equate(prover.cx, [old, new], Effort::Cheap) {
                    break equation;
                }
            }
            let exprs = &prover.cx.exprs;
            let mut pairs = exprs.parts(old).iter().zip(exprs.parts(new));
            let position =
                pairs.position(|(a, b)| a != b).filter(|_| exprs.kind(old) == exprs.kind(new))?;
            path.push((old, position));
            (old, new) = (exprs.part(old, position), exprs.part(new, position));
        };
        let exprs = &mut prover.cx.exprs;
        let are_values = exprs.is_value(old) && exprs.is_value(new);
        let sort = if are_values { SortId::VALUE } else { SortId::TERM };
        let binders = path.iter().filter(|&&(outer, _)| exprs.is_abstraction(outer)).count();
        let hole = exprs.bound(binders as u32, sort);
        let body = path.iter().rev().fold(hole, |inner, &(it, at)| exprs.with_part(it, at, inner));
        let context = exprs.abstraction(sort, SortId::FACT, body);
        fact = exprs.instantiate(context, new);
        proof = prover.cx.step(Step::Rewrite { context: context.id(), equation, premise: proof });
    }
}

fn is_closed_term(exprs: &Exprs<'_>, expr: Expr) -> bool {
    exprs.loose(expr) == 0 && matches!(exprs.sort(expr), SortId::VALUE | SortId::TERM)
}
