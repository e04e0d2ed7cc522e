//! Subtyping between arrows.

use pml_certificate::{Former, Step, StepId};

use super::subtyper::{Subtyper, Typed};
use crate::core::{Expr, Flags, Mode};
use crate::equivalence::Effort;
use crate::proof::{Cause, Display, Mismatch, Search};

/// A call that equals a value, and the arrow that its last argument comes from.
#[derive(Clone, Copy)]
struct Call {
    call: Expr,
    equation: StepId,
    value: Expr,
    arrow: Expr,
}

impl Subtyper<'_> {
    /// The function's quantifiers are instantiated inside the scope, where the argument can be the
    /// witness.
    pub(super) fn fit_function(&mut self, function: Typed, goal: Expr) -> Search<Typed> {
        let (scope, argument) = self.enter_function(function.term, goal, Display::Anonymous);
        let result = self.fit_call(function, &mut vec![argument], goal)?;
        Ok(self.close_function(scope, function.term, goal, result))
    }

    /// Gives the function, applied to the arguments, the codomain of `arrow`.
    fn fit_call(
        &mut self,
        function: Typed,
        arguments: &mut Vec<Typed>,
        arrow: Expr,
    ) -> Search<Typed> {
        self.open_fully(arguments[arguments.len() - 1]);
        let (codomain, former) = self.shape(self.cx.exprs.part(arrow, 2));
        let direct = self.attempt(|this| {
            let call = this.apply_values(function, arguments, arrow)?;
            this.subsume(call, codomain)
        });
        let Err(failure) = direct else { return direct };
        // The witness of a quantifier may be a later argument, or a variable that the goal quantifies
        // later. If the call is a value, those can be had before the witness is chosen.
        let is_quantified = self.shape(function.ty).1 == Some(Former::Forall)
            || self.cx.exprs.has(function.ty, Flags::MEMBERSHIP);
        if !is_quantified
            || !matches!(former, Some(Former::Forall | Former::Arrow))
            || !self.may_retry()
        {
            return Err(failure);
        }
        let further = self.attempt(|this| {
            let apply =
                |call: Expr, it: &Typed| this.cx.exprs.make(Former::Apply, &[call, it.term]);
            let call = arguments.iter().fold(function.term, apply);
            if this.pool.value(&mut this.cx, call, Effort::Cheap).is_none() {
                let typed = this.apply_values(function, arguments, arrow)?;
                (typed.mode == Mode::Total).then(|| this.name_value(typed));
            }
            let Some((value, Some(equation))) = this.pool.value(&mut this.cx, call, Effort::Cheap)
            else {
                return this.cx.fail(Cause::NotAValue(call));
            };
            let further = this.fit_further(
                function,
                arguments,
                Call { call, equation, value, arrow },
                codomain,
            )?;
            Ok(this.convert(call, Some(equation), further))
        });
        further.inspect_err(|_| self.note_failed_retry()).map_err(|_| failure)
    }

    /// Gives the value of a call of the function on the arguments the type `goal`.
    fn fit_further(
        &mut self,
        function: Typed,
        arguments: &mut Vec<Typed>,
        partial: Call,
        goal: Expr,
    ) -> Search<Typed> {
        let (Call { call, equation, value, arrow }, (goal, former)) = (partial, self.shape(goal));
        if former == Some(Former::Forall)
            && let Some((introduction, inner)) = self.begin_introduction(value, goal)
        {
            let inner = self.fit_further(function, arguments, partial, inner)?;
            return self.finish_introduction(introduction, inner);
        }
        if former != Some(Former::Arrow) {
            let typed = self.apply_values(function, arguments, arrow)?;
            let typed = self
                .totalise(typed, Effort::Cheap)
                .map_or_else(|| self.cx.fail(Cause::NotAValue(call)), Ok)?;
            let typed = self.carry(typed, Some(equation), value);
            return self.fit(typed, goal);
        }
        let (scope, argument) = self.enter_function(value, goal, Display::Anonymous);
        arguments.push(argument);
        let result = self.fit_call(function, arguments, goal);
        arguments.pop();
        let result = result?;
        let term = self.cx.exprs.make(Former::Apply, &[call, argument.term]);
        let chain = self.cx.refl(term);
        let equation = self.cx.step(Step::Congruence { chain, position: 0, equation });
        let called = self.cx.exprs.make(Former::Apply, &[value, argument.term]);
        let result = self.carry(result, Some(equation), called);
        Ok(self.close_function(scope, value, goal, result))
    }

    fn apply_values(&mut self, function: Typed, arguments: &[Typed], arrow: Expr) -> Search<Typed> {
        arguments.iter().try_fold(function, |call, &it| self.apply_value(call, it, arrow))
    }

    /// Applies a term to a value, at the mode of `arrow`.
    fn apply_value(&mut self, mut function: Typed, argument: Typed, arrow: Expr) -> Search<Typed> {
        let mode = self.cx.exprs.mode_of(arrow);
        if function.mode == Mode::Total {
            function = self.expose(function)?;
        }
        while let Some(instance) = self.instantiate(function) {
            self.cx.tick()?;
            function = instance;
        }
        let (mut ty, former) = self.shape(function.ty);
        if former != Some(Former::Arrow) {
            ty = self.cx.unknown_arrow(mode);
            function = self.subsume(function, ty)?;
        }
        if !self.cx.exprs.mode_of(ty).max(function.mode).fits(mode) {
            return self.cx.fail(Cause::Mismatch(Mismatch::Effect, [ty, arrow]));
        }
        let argument = self.fit(argument, self.cx.exprs.part(ty, 1))?;
        Ok(self.apply(Typed { ty, ..function }, argument))
    }
}
