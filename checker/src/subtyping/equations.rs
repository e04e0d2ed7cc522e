//! Proves equations and disequations, with the cheapest means first.

use pml_certificate::{Former, Step, StepId};

use super::subtyper::Subtyper;
use crate::core::Expr;
use crate::equivalence::{Effort, Reading};
use crate::proof::{Cause, Search, Unproved};

/// The known equations that a message lists.
pub const SHOWN_EQUATIONS: usize = 20;
/// How many arguments two functions are given to see whether they are equal.
const EXTENSIONS: u32 = 6;

impl Subtyper<'_> {
    /// A proof of an `Equal` or a `Differ`.
    pub fn establish(&mut self, condition: Expr) -> Search<StepId> {
        self.cx.tick()?;
        if let Some(proof) = self.decide(condition, self.splits) {
            return Ok(proof);
        }
        let (sides, mut reading) = (self.cx.exprs.first_parts(condition), Reading::default());
        let unproved = Unproved {
            goal: self.cx.resolved(condition),
            evaluated: sides.map(|side| self.pool.progress(&mut self.cx, side, &mut reading)),
            stuck_on: reading.stuck_on.or_else(|| self.missing_value(sides)),
            undecided: reading.undecided,
            known: self.known_equations(),
            gave_up: self.has_given_up(),
        };
        self.cx.fail(Cause::Unproved(unproved))
    }

    /// The same, or a proof of `false`, with so many case splits along each branch.
    pub(super) fn decide(&mut self, goal: Expr, splits: u32) -> Option<StepId> {
        let direct = match self.cx.exprs.former(goal) {
            _ if self.pool.contradiction().is_some() => None,
            Some(Former::Equal) => self.equate(self.cx.exprs.first_parts(goal), EXTENSIONS),
            Some(Former::Differ) => self.tell_apart(self.cx.exprs.first_parts(goal)),
            _ => None,
        };
        let absurd = |this: &mut Self| {
            let contradiction = this.refute()?;
            Some(this.cx.step(Step::Absurd { contradiction, goal: goal.id() }))
        };
        direct.or_else(|| absurd(self)).or_else(|| self.split(goal, splits))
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

    /// The latest, as a message lists them.
    pub fn known_equations(&mut self) -> Vec<Expr> {
        self.latest_equations(SHOWN_EQUATIONS)
    }

    pub fn all_known_equations(&mut self) -> Vec<Expr> {
        self.latest_equations(usize::MAX)
    }

    fn latest_equations(&mut self, count: usize) -> Vec<Expr> {
        let known = self.pool.known();
        let latest = known[known.len().saturating_sub(count)..].to_vec();
        latest.into_iter().map(|fact| self.cx.resolved(fact)).collect()
    }

    /// Evaluates the sides of a goal now, so that the branches to come share the work.
    pub fn prepare(&mut self, goal: Expr) {
        if let (ty, Some(Former::Restrict)) = self.shape(goal) {
            self.mention(self.cx.exprs.first_parts(self.cx.exprs.part(ty, 1)));
        }
    }

    fn mention(&mut self, sides: [Expr; 2]) {
        sides.into_iter().for_each(|side| _ = self.pool.head(&mut self.cx, side));
    }

    /// The constructors that a value is known to have.
    pub fn pattern(&mut self, value: Expr) -> Expr {
        self.pool.pattern(&mut self.cx, value)
    }

    fn tell_apart(&mut self, [left, right]: [Expr; 2]) -> Option<StepId> {
        self.mention([left, right]);
        let scope = self.enter(Step::Differ { left: left.id(), right: right.id() });
        self.learn(Former::Equal, [left, right], scope.opener, false);
        let contradiction = self.refute();
        self.leave(scope);
        Some(self.cx.graph.close(scope.opener, contradiction?))
    }

    pub(super) fn equate(&mut self, sides: [Expr; 2], extensions: u32) -> Option<StepId> {
        self.evaluate_alike(sides, Effort::Cheap)
            .or_else(|| self.evaluate_alike(sides, Effort::Full))
            .or_else(|| self.instantiate_assumption(sides))
            .or_else(|| self.equate_under_binders(sides))
            .or_else(|| self.equate_by_types(sides))
            .or_else(|| self.equate_functions(sides, extensions))
    }

    fn evaluate_alike(&mut self, [left, right]: [Expr; 2], effort: Effort) -> Option<StepId> {
        loop {
            if self.cx.is_open(left) || self.cx.is_open(right) {
                let _ = self.matches(left, right, 0) || self.matches(right, left, 0);
            }
            let proof = self.pool.prove(&mut self.cx, [left, right], effort);
            if proof.is_some() || !self.unblock() {
                return proof;
            }
        }
    }

    /// The type of a call may say what it equals, as `{}` does.
    fn equate_by_types(&mut self, sides: [Expr; 2]) -> Option<StepId> {
        let mut is_shown = |side: Expr| {
            self.pool.value(&mut self.cx, side, Effort::Cheap).is_none() && self.show_total(side)
        };
        (is_shown(sides[0]) | is_shown(sides[1]))
            .then(|| self.evaluate_alike(sides, Effort::Cheap))?
    }
}
