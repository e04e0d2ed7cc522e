//! Proves equations and disequations, choosing their unknowns from what the pool knows.

use pml_certificate::{Former, SortId, Step, StepId};

use super::subtyper::Subtyper;
use super::unify::Sizes;
use crate::core::{Expr, Parts};
use crate::equivalence::Effort;
use crate::proof::{Cause, Search, Unproved};
use crate::stack::deep;

/// How deep a value is rebuilt to avoid a variable that an unknown cannot mention.
const REBUILT_DEPTH: u32 = 12;
/// The known equations that a message lists.
const SHOWN_EQUATIONS: usize = 20;

impl Subtyper<'_> {
    /// A proof of an `Equal` or a `Differ`.
    pub fn establish(&mut self, condition: Expr) -> Search<StepId> {
        self.cx.tick()?;
        let sides: [Expr; 2] = self.cx.exprs.first_parts(condition);
        let proof = match self.cx.exprs.is(condition, Former::Equal) {
            _ if self.pool.contradiction().is_some() => None,
            true => self.equate(sides),
            false => self.tell_apart(sides),
        };
        if let Some(proof) = proof {
            return Ok(proof);
        }
        if let Some(contradiction) = self.pool.refute(&mut self.cx) {
            return Ok(self.cx.step(Step::Absurd { contradiction, goal: condition.id() }));
        }
        let [left, right] = sides.map(|side| self.pool.progress(&mut self.cx, side));
        let unproved = Unproved {
            goal: self.cx.resolved(condition),
            evaluated: [left.0, right.0],
            stuck_on: left.1.or(right.1).or_else(|| self.missing_value(sides)),
            known: self.known_equations(),
            gave_up: self.pool.gave_up() || self.cx.is_exhausted(),
        };
        self.cx.fail(Cause::Unproved(unproved))
    }

    /// The other side of an equation with a value still to be found.
    fn missing_value(&mut self, [left, right]: [Expr; 2]) -> Option<Expr> {
        [(left, right), (right, left)].into_iter().find_map(|(unknown, term)| {
            let (unknown, term) = (self.cx.head(unknown), self.cx.resolved(term));
            let is_wanted =
                self.cx.as_unknown(unknown).is_some() && self.cx.exprs.is_value(unknown);
            (is_wanted && self.pool.value(&mut self.cx, term, Effort::Cheap).is_none())
                .then_some(term)
        })
    }

    pub fn known_equations(&mut self) -> Vec<Expr> {
        let known = self.pool.known();
        let latest = known[known.len().saturating_sub(SHOWN_EQUATIONS)..].to_vec();
        latest.into_iter().map(|fact| self.cx.resolved(fact)).collect()
    }

    fn tell_apart(&mut self, [left, right]: [Expr; 2]) -> Option<StepId> {
        let scope = self.enter(Step::Differ { left: left.id(), right: right.id() });
        self.learn(Former::Equal, [left, right], scope.opener, false);
        let contradiction = self.pool.refute(&mut self.cx);
        self.leave(scope);
        Some(self.cx.graph.close(scope.opener, contradiction?))
    }

    pub(super) fn equate(&mut self, [left, right]: [Expr; 2]) -> Option<StepId> {
        if self.cx.is_open(left) || self.cx.is_open(right) {
            let _ = self.matches(left, right, 0) || self.matches(right, left, 0);
        }
        self.pool
            .prove(&mut self.cx, [left, right], Effort::Full)
            .or_else(|| self.instantiate_assumption([left, right]))
            .or_else(|| self.equate_under_binders([left, right]))
    }

    /// Whether the unknowns of `pattern` can be chosen so that it is known to equal `term`.
    fn matches(&mut self, pattern: Expr, term: Expr, depth: u32) -> bool {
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
        if sort == SortId::VALUE && self.pool.value(&mut self.cx, term, Effort::Full).is_none() {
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
    fn instantiate_assumption(&mut self, goal: [Expr; 2]) -> Option<StepId> {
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

    /// Two stuck terms may differ only in closed terms under their binders, which the pool leaves
    /// unevaluated.
    fn equate_under_binders(&mut self, [left, right]: [Expr; 2]) -> Option<StepId> {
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
