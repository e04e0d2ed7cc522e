//! The derived rules that move typings and arrows up through the modes.
//!
//! The kernel knows nothing of a partial term. Such a typing is worked out all the same, for the
//! user's sake, but its steps are never cited: the function around it is `Unchecked`.

use pml_certificate::{Former, SortId, Step, StepId};

use super::subtyper::{Opened, Subtyper, Typed};
use crate::core::{Expr, Flags, Mode};
use crate::proof::Display;
use crate::stack::deep;

impl Subtyper<'_> {
    /// A typing at a mode that fits `mode`, at `mode`.
    pub fn at_mode(&mut self, typed: Typed, mode: Mode) -> Typed {
        if typed.mode != Mode::Total || matches!(mode, Mode::Total | Mode::Partial) {
            return Typed { mode: mode.max(typed.mode), ..typed };
        }
        let step = Step::Return { typing: typed.proof, mode: self.cx.exprs.mode(mode).id() };
        Typed { proof: self.cx.step(step), mode, ..typed }
    }

    /// Ends the scope of the function rule for `value ⊨ arrow`, given a typing of the call.
    pub fn close_function(
        &mut self,
        scope: Opened,
        value: Expr,
        arrow: Expr,
        call: Typed,
    ) -> Typed {
        let proof = match self.cx.exprs.mode_of(arrow) {
            Mode::Partial => {
                self.leave(scope);
                let goal = self.cx.exprs.typing(value, Mode::Total, arrow).id();
                self.cx.step(Step::Unchecked { goal })
            }
            mode => {
                let call = self.at_mode(call, mode);
                self.close(scope, call.proof)
            }
        };
        self.realized(proof, value, arrow)
    }

    /// Applies a function whose type is an arrow to an argument of its domain. The call has the
    /// largest of the three modes.
    pub fn apply(&mut self, mut function: Typed, argument: Typed) -> Typed {
        let [_, domain, ty] = self.cx.exprs.first_parts(function.ty);
        let own = self.cx.exprs.mode_of(function.ty);
        let mode = own.max(function.mode).max(argument.mode);
        if own != mode && mode != Mode::Partial {
            let wider = self.cx.exprs.arrow(mode, domain, ty);
            let subtyping = self.total_arrow_in(function.ty, wider);
            function =
                self.retyped(function, Step::Subsume { typing: function.proof, subtyping }, wider);
        }
        let term = self.cx.exprs.make(Former::Apply, &[function.term, argument.term]);
        let [function, argument] = [function, argument].map(|it| self.at_mode(it, mode).proof);
        Typed { proof: self.cx.step(Step::Apply { function, argument }), term, mode, ty }
    }

    /// `total ⊂ wider`, for two arrows that differ only in their modes.
    fn total_arrow_in(&mut self, total: Expr, wider: Expr) -> StepId {
        let scope = self.enter(Step::Subtype { left: total.id(), right: wider.id() });
        let function = self.cx.variable(scope.opener, SortId::VALUE, Display::Anonymous);
        let typed = self.weaken(self.realized(scope.opener, function, total), wider);
        self.close(scope, typed.proof)
    }

    /// Whether `ty` is `goal` with the arrows that take its arguments made total.
    pub(super) fn is_total_version(&mut self, ty: Expr, goal: Expr) -> bool {
        let exprs = &mut self.cx.exprs;
        exprs.has(goal, Flags::MODE_PARAMETER)
            && !exprs.has(ty, Flags::MODE_PARAMETER)
            && exprs.first_order_arity(goal).is_some()
            && exprs.at_mode(goal, Mode::Total) == ty
    }

    /// From a total typing, the same with the modes that `goal` has on those arrows.
    pub(super) fn weaken(&mut self, typed: Typed, goal: Expr) -> Typed {
        if typed.ty == goal {
            return typed;
        }
        if self.cx.exprs.is(goal, Former::Forall)
            && let Some((introduction, inner)) = self.begin_introduction(typed.term, goal)
        {
            let witness = introduction.chosen;
            let ty = self.cx.exprs.instantiate(self.cx.exprs.part(typed.ty, 0), witness);
            let step = Step::ForallElim { typing: typed.proof, witness: witness.id() };
            let instance = self.retyped(typed, step, ty);
            let inner = deep(|| self.weaken(instance, inner));
            return self.close_introduction(introduction, inner);
        }
        let named = (!self.cx.exprs.is_value(typed.term)).then(|| self.result(typed));
        let (value, equation) = named.map_or((typed.term, None), |it| (it.0, Some(it.1)));
        let function = self.carry(typed, equation, value);
        let (scope, argument) = self.enter_function(value, goal, Display::Anonymous);
        let call = self.apply(function, argument);
        let call = deep(|| self.weaken(call, self.cx.exprs.part(goal, 2)));
        let function = self.close_function(scope, value, goal, call);
        self.convert(typed.term, equation, function)
    }
}
