//! Syntactic unification, with the higher-order case that Miller calls a pattern ("A logic
//! programming language with lambda-abstraction", 1991) solved by abstraction, whatever the arguments.

use pml_certificate::{Former, SortId};

use super::context::Context;
use crate::core::{Expr, Flags, UnknownId};
use crate::stack::deep;

/// Whether unification may choose ordinals. Where an inequality would do, choosing one at once
/// would rule out the others.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ordinals {
    Chosen,
    Untouched,
}

/// Makes two closed expressions the same, or changes nothing.
pub fn unify(cx: &mut Context<'_>, left: Expr, right: Expr, ordinals: Ordinals) -> bool {
    let mark = cx.unknowns.mark();
    let is_unified = Unifier { cx, ordinals, binders: Vec::new() }.unify([left, right]);
    if !is_unified {
        cx.unknowns.undo(mark);
    }
    is_unified
}

struct Unifier<'c, 'p> {
    cx: &'c mut Context<'p>,
    ordinals: Ordinals,
    /// What the loose indices of both sides stand for, which only an unknown needs to see.
    binders: Vec<Expr>,
}

impl Unifier<'_, '_> {
    fn unify(&mut self, sides: [Expr; 2]) -> bool {
        let [left, right] = sides.map(|side| self.cx.head(side));
        let exprs = &self.cx.exprs;
        if left == right || !exprs.has(left, Flags::UNKNOWN) && !exprs.has(right, Flags::UNKNOWN) {
            return left == right;
        }
        if !self.cx.spend()
            || self.cx.exprs.sort(left) == SortId::ORDINAL && self.ordinals == Ordinals::Untouched
        {
            return self.cx.resolved(left) == self.cx.resolved(right);
        }
        match (self.cx.flexible(left), self.cx.flexible(right)) {
            (Some(first), Some(second)) if first == second => {}
            (None, None) => {}
            (first, second) => {
                let [left, right] =
                    [left, right].map(|it| self.cx.exprs.substitute(it, &self.binders));
                return first.is_some_and(|id| self.solve(id, left, right))
                    || second.is_some_and(|id| self.solve(id, right, left));
            }
        }
        let exprs = &self.cx.exprs;
        if exprs.kind(left) != exprs.kind(right) {
            return false;
        }
        let (count, outer) = (exprs.parts(left).len(), self.binders.len());
        if exprs.is_abstraction(left) {
            self.binders.push(self.cx.stand_in(exprs.domain(left)));
        }
        let is_unified = deep(|| {
            (0..count).all(|position| {
                let parts = [left, right].map(|side| self.cx.exprs.part(side, position));
                parts[0] == parts[1] || self.unify(parts)
            })
        });
        self.binders.truncate(outer);
        is_unified
    }

    /// `?f⟨a, b⟩ = e` is solved by abstracting `e` over each occurrence of `a` and of `b`.
    fn solve(&mut self, id: UnknownId, flexible: Expr, other: Expr) -> bool {
        let (mut function, mut value) = (flexible, other);
        while self.cx.exprs.is(function, Former::Instance) {
            let [head, argument] = self.cx.exprs.first_parts(function);
            let (argument, body) = (self.cx.resolved(argument), self.cx.resolved(value));
            let exprs = &mut self.cx.exprs;
            let Some((from, to)) = exprs.split_sort(exprs.sort(head)) else { return false };
            if to == SortId::VALUE && !exprs.is_value(body) {
                return false;
            }
            value = exprs.abstract_over(argument, from, to, body);
            if from == SortId::TERM && !self.has_values_where_needed(value) {
                return false;
            }
            function = head;
        }
        self.cx.assign(id, value)
    }

    /// Abstracting a value as a term leaves an ill-sorted `C[t]` where it stood under a constructor.
    fn has_values_where_needed(&self, root: Expr) -> bool {
        let exprs = &self.cx.exprs;
        let mut is_sorted = true;
        exprs.walk(root, |expr| {
            let parts = exprs.parts(expr);
            let values = match exprs.former(expr) {
                Some(Former::Variant(_) | Former::Record(_)) => parts,
                Some(Former::Project(_) | Former::Case(_) | Former::CaseElse(_) | Former::Push) => {
                    &parts[..1]
                }
                Some(Former::Instance) if exprs.domain(parts[0]) == SortId::VALUE => &parts[1..],
                _ => &[],
            };
            is_sorted &= values.iter().all(|&part| exprs.is_value(part));
            is_sorted
        });
        is_sorted
    }
}
