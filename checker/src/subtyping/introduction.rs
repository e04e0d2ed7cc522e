//! The right rules for the types that have no term of their own. Each comes in two halves, so that
//! typing and subtyping can both do their own work in between.

use pml_certificate::{Former, Step};

use crate::core::Expr;
use crate::facts::{Opened, Prover, Recall, Shown, name_member};
use crate::proof::{Search, Typed};

#[derive(Clone, Copy)]
pub struct Introduction {
    goal: Expr,
    /// The type that it is enough to give the value.
    pub inner: Expr,
    /// The variable, the witness, the size or the condition.
    pub chosen: Expr,
    scope: Option<Opened>,
}

impl Introduction {
    /// For a goal whose head is settled.
    pub fn begin(prover: &mut Prover<impl Recall>, value: Expr, goal: Expr) -> Option<Self> {
        let Prover { cx, facts, termination, .. } = prover;
        let (first, [term, ty]) = (*cx.exprs.parts(goal).first()?, [value, goal].map(Expr::id));
        let (chosen, scope, inner) = match cx.exprs.former(goal)? {
            Former::Forall => {
                let scope = Opened::new(cx, facts, Step::ForallIntro { term, ty });
                let variable =
                    cx.variable(scope.opener, cx.exprs.domain(first), cx.display_of(first));
                (variable, Some(scope), cx.exprs.instantiate(first, variable))
            }
            Former::Nu => {
                let scope = Opened::new(cx, facts, Step::NuIntro { value: term, ty });
                let size = cx.ordinal_below(scope.opener, first);
                (size, Some(scope), cx.unfolding(goal, size))
            }
            Former::Implies => {
                let scope = Opened::new(cx, facts, Step::ImpliesIntro { value: term, ty });
                let condition = cx.exprs.part(goal, 1);
                facts.assume(cx, condition, scope.opener, Shown::Yes);
                (condition, Some(scope), first)
            }
            Former::Mu => {
                let size = termination.size_below(cx, goal);
                (size, None, cx.unfolding(goal, size))
            }
            Former::Exists => {
                let witness = cx.unknown_for(first);
                (witness, None, cx.exprs.instantiate(first, witness))
            }
            Former::Member => {
                let inner = cx.exprs.part(goal, 1);
                name_member(prover, first, value);
                (first, None, inner)
            }
            Former::Restrict => (cx.exprs.part(goal, 1), None, first),
            _ => return None,
        };
        Some(Self { goal, inner, chosen, scope })
    }

    /// Gives the value the goal, once it has the inner type.
    pub fn finish(self, prover: &mut Prover<impl Recall>, inner: Typed) -> Search<Typed> {
        let (Self { goal, chosen, scope, .. }, typing) = (self, inner.proof);
        if let Some(scope) = scope {
            return Ok(Typed { proof: prover.close(scope, typing), ty: goal, ..inner });
        }
        let exprs = &mut prover.cx.exprs;
        let step = match exprs.former(goal) {
            Some(Former::Mu) => Step::MuIntro { typing, ty: goal.id(), size: chosen.id() },
            Some(Former::Exists) => {
                Step::ExistsIntro { typing, ty: goal.id(), witness: chosen.id() }
            }
            Some(Former::Member) => {
                let condition = exprs.make(Former::Equal, &[inner.term, chosen]);
                Step::MemberIntro { typing, equation: prover.prove(condition)? }
            }
            _ => Step::RestrictIntro { typing, condition: prover.prove(chosen)? },
        };
        Ok(inner.by(prover.cx, step, goal))
    }
}
