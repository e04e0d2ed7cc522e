//! Equality under binders, where the pool does not evaluate.

use pml_certificate::{Former, SortId, Step, StepId};

use super::subtyper::Subtyper;
use crate::core::Expr;
use crate::equivalence::Effort;
use crate::proof::Display;

impl Subtyper<'_> {
    /// Two terms may differ only in functions that are equal on a new variable. `depth` is how many
    /// more arguments they may be given: two streams would take them for ever.
    pub(super) fn equate_functions(&mut self, sides: [Expr; 2], depth: u32) -> Option<StepId> {
        let depth = depth.checked_sub(1)?;
        for functions in self.pool.differing_functions(&mut self.cx, sides) {
            let [left, right] = functions.map(Expr::id);
            let scope = self.enter(Step::Extensionality { left, right });
            let argument = self.cx.variable(scope.opener, SortId::VALUE, Display::Anonymous);
            let calls = functions.map(|it| self.cx.exprs.make(Former::Apply, &[it, argument]));
            let proof = self.equate(calls, depth);
            self.leave(scope);
            let proof = self.cx.graph.close(scope.opener, proof?);
            self.learn(Former::Equal, functions, proof, false);
        }
        self.pool.prove(&mut self.cx, sides, Effort::Cheap)
    }

    /// Two stuck terms may differ only in closed terms under their binders, which the pool leaves
    /// unevaluated.
    pub(super) fn equate_under_binders(&mut self, [left, right]: [Expr; 2]) -> Option<StepId> {
        let newest = |this: &mut Self, side: Expr| {
            this.pool.equals(&mut this.cx, side).into_iter().rev().take(3)
        };
        for first in newest(self, left) {
            for second in newest(self, right) {
                let fact = self.cx.exprs.make(Former::Equal, &[left, first]);
                let goal = self.cx.exprs.make(Former::Equal, &[left, second]);
                if self.cx.exprs.kind(first) == self.cx.exprs.kind(second)
                    && let Some(start) = self.pool.prove(&mut self.cx, [left, first], Effort::Cheap)
                    && let Some(middle) = self.align(start, fact, goal, 2)
                {
                    let end = self.pool.prove(&mut self.cx, [second, right], Effort::Cheap);
                    return self.cx.trans(Some(middle), end);
                }
            }
        }
        None
    }

    /// From a proof of `fact`, one of `goal`, if they differ only in closed terms that are equal
    /// and at least `depth` formers down.
    pub(super) fn align(
        &mut self,
        mut proof: StepId,
        mut fact: Expr,
        goal: Expr,
        depth: usize,
    ) -> Option<StepId> {
        loop {
            let (from, to) = (self.cx.resolved(fact), self.cx.resolved(goal));
            if from == to {
                return Some(proof);
            }
            let mut path: Vec<(Expr, usize)> = Vec::new();
            let (mut old, mut new) = (from, to);
            let equation = loop {
                self.cx.spend().then_some(())?;
                let exprs = &self.cx.exprs;
                let is_term = |it: Expr| {
                    exprs.loose(it) == 0 && matches!(exprs.sort(it), SortId::VALUE | SortId::TERM)
                };
                if path.len() >= depth && is_term(old) && is_term(new) {
                    let _ = self.matches(new, old, 1);
                    if let Some(equation) = self.pool.prove(&mut self.cx, [old, new], Effort::Cheap)
                    {
                        break equation;
                    }
                }
                let exprs = &self.cx.exprs;
                let mut pairs = exprs.parts(old).iter().zip(exprs.parts(new));
                let position = pairs
                    .position(|(a, b)| a != b)
                    .filter(|_| exprs.kind(old) == exprs.kind(new))?;
                path.push((old, position));
                (old, new) = (exprs.part(old, position), exprs.part(new, position));
            };
            let exprs = &mut self.cx.exprs;
            let sort = if exprs.is_value(old) && exprs.is_value(new) {
                SortId::VALUE
            } else {
                SortId::TERM
            };
            let binders = path.iter().filter(|&&(outer, _)| exprs.is_abstraction(outer)).count();
            let hole = exprs.bound(binders as u32, sort);
            let body = path
                .iter()
                .rev()
                .fold(hole, |inner, &(outer, at)| exprs.with_part(outer, at, inner));
            let context = exprs.abstraction(sort, SortId::FACT, body);
            fact = exprs.instantiate(context, new);
            proof = self.cx.step(Step::Rewrite { context: context.id(), equation, premise: proof });
        }
    }
}
