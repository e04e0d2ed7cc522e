//! Chooses the unknowns of an equation from what the pool knows.

use pml_certificate::{Former, SortId, StepId};

use super::subtyper::Subtyper;
use super::unify::Sizes;
use crate::core::{Expr, Parts};
use crate::equivalence::Effort;
use crate::stack::deep;

/// How deep a value is rebuilt to avoid a variable that an unknown cannot mention.
const REBUILT_DEPTH: u32 = 12;

impl Subtyper<'_> {
    /// Whether the unknowns of `pattern` can be chosen so that it is known to equal `term`.
    pub(super) fn matches(&mut self, pattern: Expr, term: Expr, depth: u32) -> bool {
        let (pattern, term) = (self.cx.resolved(pattern), self.cx.resolved(term));
        if !self.cx.is_open(pattern) {
            return match self.cx.is_open(term) {
                true => depth > 0 && self.matches(term, pattern, depth),
                false => self.pool.prove(&mut self.cx, [pattern, term], Effort::Cheap).is_some(),
            };
        }
        if self.unify(pattern, term, Sizes::Untouched) {
            return true;
        }
        if self.cx.as_unknown(pattern).is_some() {
            return self.choose_equal(pattern, term);
        }
        if depth > REBUILT_DEPTH || !self.cx.spend() {
            return false;
        }
        // The pattern is matched as it is written, and as it evaluates.
        let forms =
            if depth == 0 { self.pool.equals(&mut self.cx, pattern) } else { vec![pattern] };
        let members = self.pool.equals(&mut self.cx, term);
        forms
            .iter()
            .any(|&form| members.iter().any(|&member| self.matches_parts(form, member, depth)))
    }

    fn matches_parts(&mut self, pattern: Expr, member: Expr, depth: u32) -> bool {
        use Former::{Apply, Project, Record, Variant};
        let exprs = &self.cx.exprs;
        if pattern == member || exprs.kind(pattern) != exprs.kind(member) {
            return false;
        }
        if !matches!(exprs.former(pattern), Some(Apply | Project(_) | Record(_) | Variant(_))) {
            return self.cx.is_open(pattern) && self.unify(pattern, member, Sizes::Untouched);
        }
        let pairs = exprs.copied_parts(pattern).into_iter().zip(exprs.copied_parts(member));
        let snapshot = self.snapshot();
        let is_matched =
            deep(|| pairs.into_iter().all(|(part, other)| self.matches(part, other, depth + 1)));
        if !is_matched {
            self.roll_back(&snapshot);
        }
        is_matched
    }

    /// Solves a bare unknown with something of its sort and within its reach that equals `term`.
    pub(super) fn choose_equal(&mut self, unknown: Expr, term: Expr) -> bool {
        let Some(id) = self.cx.as_unknown(unknown) else { return false };
        let sort = self.cx.exprs.sort(unknown);
        if sort == SortId::VALUE && self.value_of(term, Effort::Full).is_none() {
            return false;
        }
        let mut is_usable = |this: &mut Self, candidate: Expr| {
            let (variables, unknowns) = this.cx.leaves(candidate);
            !unknowns.contains(&id) && variables.into_iter().all(|it| this.cx.can_see(id, it))
        };
        let equal = self.find_equal(term, sort, REBUILT_DEPTH, &mut is_usable);
        equal.is_some_and(|equal| self.cx.assign(id, equal))
    }

    pub(super) fn find_equal(
        &mut self,
        term: Expr,
        sort: SortId,
        depth: u32,
        is_usable: &mut impl FnMut(&mut Self, Expr) -> bool,
    ) -> Option<Expr> {
        for member in self.pool.equals(&mut self.cx, term) {
            let member = self.cx.resolved(member);
            if (sort == SortId::TERM || self.cx.exprs.is_value(member)) && is_usable(self, member) {
                return Some(member);
            }
        }
        let head = self.pool.head(&mut self.cx, term).filter(|&it| self.cx.exprs.is_data(it))?;
        let depth = depth.checked_sub(1).filter(|_| self.cx.spend())?;
        let parts = self.cx.exprs.copied_parts(head).into_iter();
        let parts: Option<Parts> =
            parts.map(|it| self.find_equal(it, SortId::VALUE, depth, is_usable)).collect();
        Some(self.cx.exprs.with_parts(head, &parts?))
    }

    /// A lemma's equation may have unknowns that only its use can determine.
    pub(super) fn instantiate_assumption(&mut self, goal: [Expr; 2]) -> Option<StepId> {
        for fact in self.known_equations().into_iter().rev() {
            if !self.cx.is_open(fact) || !self.cx.exprs.is(fact, Former::Equal) {
                continue;
            }
            let mut targets: Vec<Expr> = Vec::new();
            for side in goal.map(|side| self.cx.resolved(side)) {
                let exprs = &self.cx.exprs;
                exprs.walk(side, |part| {
                    targets.extend(
                        (exprs.loose(part) == 0 && !exprs.is_abstraction(part)).then_some(part),
                    );
                    targets.len() < 32
                });
            }
            for side in self.cx.exprs.first_parts::<2>(fact) {
                for &target in &targets {
                    let snapshot = self.snapshot();
                    if self.cx.is_open(side)
                        && self.matches(side, target, 1)
                        && let Some(proof) = self.pool.prove(&mut self.cx, goal, Effort::Cheap)
                    {
                        return Some(proof);
                    }
                    self.roll_back(&snapshot);
                }
            }
        }
        None
    }
}
