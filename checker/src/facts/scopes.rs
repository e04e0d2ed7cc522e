//! A scope of the proof, which takes what is learnt in it along when it ends.

use pml_certificate::{Former, SortId, Step, StepId};

use super::egraph::Effort;
use super::store::{Facts, Shown};
use super::trail::Mark;
use crate::core::Expr;
use crate::proof::{Context, Display, Typed};

#[derive(Clone, Copy)]
pub struct Opened {
    pub opener: StepId,
    level: u32,
    mark: Mark,
}

impl Opened {
    pub fn new(cx: &mut Context<'_>, facts: &Facts, step: Step) -> Self {
        let (level, mark) = (cx.graph.level(), facts.mark());
        Self { opener: cx.graph.open(step), level, mark }
    }

    /// The scope of the function rule, and its argument.
    pub fn function(
        cx: &mut Context<'_>,
        facts: &Facts,
        [value, arrow]: [Expr; 2],
        display: Display,
    ) -> (Self, Typed) {
        let scope = Self::new(cx, facts, Step::Function { value: value.id(), ty: arrow.id() });
        let argument = cx.variable(scope.opener, SortId::VALUE, display);
        (scope, Typed::total(scope.opener, argument, cx.exprs.part(arrow, 1)))
    }

    /// The branch of a variant's type at `position`, and its payload. The goal is given at the end.
    pub fn branch(
        cx: &mut Context<'_>,
        facts: &mut Facts,
        variant: Typed,
        position: usize,
        display: Display,
    ) -> (Self, Typed) {
        let (typing, goal) = (variant.proof, variant.ty.id());
        let scope = Self::new(cx, facts, Step::Branch { typing, position: position as u32, goal });
        let payload = cx.variable(scope.opener, SortId::VALUE, display);
        let label = cx.exprs.labels_of(variant.ty)[position];
        let value = cx.exprs.make(Former::Variant(label), &[payload]);
        let fact = cx.exprs.make(Former::Equal, &[variant.term, value]);
        // An arm that evaluation rules out must be known as such before it is checked.
        facts.assume_with(cx, fact, scope.opener, Shown::Yes, Effort::Cheap);
        let proof = cx.step(Step::Payload { typing, equation: scope.opener });
        (scope, Typed::total(proof, payload, cx.exprs.part(variant.ty, position)))
    }

    pub fn leave(self, cx: &mut Context<'_>, facts: &mut Facts) {
        cx.graph.leave_to(self.level);
        facts.undo(self.mark);
    }

    /// Leaves the scope, and gives its conclusion from a proof of its goal.
    pub fn close(self, cx: &mut Context<'_>, facts: &mut Facts, proof: StepId) -> StepId {
        self.leave(cx, facts);
        cx.graph.close(self.opener, proof)
    }

    /// The conclusion of a branch that has been left, from a proof of `goal`.
    pub fn end_branch(self, cx: &mut Context<'_>, goal: Expr, proof: StepId) -> StepId {
        cx.graph.restate_branch(self.opener, goal);
        cx.graph.close(self.opener, proof)
    }

    /// The same, from a proof of `false`.
    pub fn end_absurd_branch(
        self,
        cx: &mut Context<'_>,
        goal: Expr,
        contradiction: StepId,
    ) -> StepId {
        let proof = cx.step(Step::Absurd { contradiction, goal: goal.id() });
        self.end_branch(cx, goal, proof)
    }
}
