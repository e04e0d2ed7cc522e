//! The right rules for the types that have no term of their own. Each comes in two halves, so that
//! typing and subtyping can both do their own work in between.

use pml_certificate::{Former, Step};

use super::subtyper::{Opened, Subtyper, Typed};
use super::unify::Sizes;
use crate::core::Expr;
use crate::proof::Search;

/// What is left to do once the value has the inner type.
#[derive(Clone, Copy)]
pub struct Introduction {
    goal: Expr,
    /// The variable, the witness or the size.
    pub chosen: Expr,
    scope: Option<Opened>,
}

impl Subtyper<'_> {
    /// The type that it is enough to give a value, for a goal whose head is settled.
    pub fn begin_introduction(&mut self, value: Expr, goal: Expr) -> Option<(Introduction, Expr)> {
        let first = *self.cx.exprs.parts(goal).first()?;
        let (chosen, scope, inner) = match self.cx.exprs.former(goal)? {
            Former::Forall => {
                let scope = self.enter(Step::ForallIntro { term: value.id(), ty: goal.id() });
                let cx = &mut self.cx;
                let variable =
                    cx.variable(scope.opener, cx.exprs.domain(first), cx.display_of(first));
                (variable, Some(scope), cx.exprs.instantiate(first, variable))
            }
            Former::Nu => {
                let scope = self.enter(Step::NuIntro { value: value.id(), ty: goal.id() });
                let size = self.cx.ordinal_below(scope.opener, first);
                (size, Some(scope), self.unfolding(goal, size))
            }
            Former::Implies => {
                let scope = self.enter(Step::ImpliesIntro { value: value.id(), ty: goal.id() });
                let condition = self.cx.exprs.part(goal, 1);
                self.pool.assume(&mut self.cx, condition, scope.opener, true);
                (condition, Some(scope), first)
            }
            Former::Mu => {
                let size = self.size_below(goal);
                (size, None, self.unfolding(goal, size))
            }
            Former::Exists => {
                let witness = self.cx.unknown_for(first);
                (witness, None, self.cx.exprs.instantiate(first, witness))
            }
            Former::Member => {
                self.name_member(first, value);
                (first, None, self.cx.exprs.part(goal, 1))
            }
            Former::Restrict => (self.cx.exprs.part(goal, 1), None, first),
            _ => return None,
        };
        Some((Introduction { goal, chosen, scope }, inner))
    }

    /// Solves an unknown that a membership says is this term, or a value that equals it.
    pub fn name_member(&mut self, member: Expr, term: Expr) {
        let member = self.cx.head(member);
        if self.cx.as_unknown(member).is_some() && !self.unify(member, term, Sizes::Untouched) {
            self.choose_equal(member, term);
        }
    }

    /// The unknown `x` of a goal `x∈A`, if it can only be a value.
    pub fn wanted_value(&mut self, goal: Expr) -> Option<Expr> {
        let (goal, former) = self.shape(goal);
        let member = (former == Some(Former::Member)).then(|| self.cx.exprs.part(goal, 0))?;
        let member = self.cx.head(member);
        (self.cx.as_unknown(member).is_some() && self.cx.exprs.is_value(member)).then_some(member)
    }

    /// Ends an introduction that has opened a scope.
    pub(super) fn close_introduction(&mut self, introduction: Introduction, inner: Typed) -> Typed {
        let proof = introduction.scope.map_or(inner.proof, |scope| self.close(scope, inner.proof));
        Typed { proof, ty: introduction.goal, ..inner }
    }

    pub fn finish_introduction(
        &mut self,
        introduction: Introduction,
        inner: Typed,
    ) -> Search<Typed> {
        let (Introduction { goal, chosen, scope }, typing) = (introduction, inner.proof);
        if scope.is_some() {
            return Ok(self.close_introduction(introduction, inner));
        }
        let step = match self.cx.exprs.former(goal) {
            Some(Former::Mu) => Step::MuIntro { typing, ty: goal.id(), size: chosen.id() },
            Some(Former::Exists) => {
                Step::ExistsIntro { typing, ty: goal.id(), witness: chosen.id() }
            }
            Some(Former::Member) => {
                let condition = self.cx.exprs.make(Former::Equal, &[inner.term, chosen]);
                Step::MemberIntro { typing, equation: self.establish(condition)? }
            }
            _ => Step::RestrictIntro { typing, condition: self.establish(chosen)? },
        };
        Ok(self.retyped(inner, step, goal))
    }
}
