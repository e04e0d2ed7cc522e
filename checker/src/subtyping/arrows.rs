//! Subtyping between arrows.

use pml_certificate::{Former, Step, StepId};

use super::fit::fit;
use super::subtyper::Subtyper;
use super::{Introduction, apply, close_function};
use crate::core::{Expr, Flags, Mode};
use crate::facts::{Effort, Opened, Prover, Recall, expose, instantiate, totalise};
use crate::proof::{Backtrack, Cause, Display, Mismatch, Search, Typed};

/// A function, with the variables that it has been applied to so far.
struct Applied {
    function: Typed,
    arguments: Vec<Typed>,
}

/// That call, the value that it equals, and the arrow that its last argument comes from.
#[derive(Clone, Copy)]
struct Partial {
    call: Expr,
    equation: StepId,
    value: Expr,
    arrow: Expr,
}

/// The function's quantifiers are instantiated inside the scope, where the argument can be the
/// witness.
pub fn fit_function(sub: &mut Subtyper<impl Recall>, function: Typed, goal: Expr) -> Search<Typed> {
    let Prover { cx, facts, .. } = &mut sub.prover;
    let (scope, argument) = Opened::function(cx, facts, [function.term, goal], Display::Anonymous);
    let result = Applied { function, arguments: vec![argument] }.fit(sub, goal)?;
    let Prover { cx, facts, .. } = &mut sub.prover;
    Ok(close_function(cx, facts, scope, [function.term, goal], result))
}

impl Applied {
    /// Gives the call the codomain of `arrow`.
    fn fit(&mut self, sub: &mut Subtyper<impl Recall>, arrow: Expr) -> Search<Typed> {
        let mut opener = sub.prover.opener();
        opener.open_fully(self.arguments[self.arguments.len() - 1]);
        let (codomain, former) = opener.cx.shape(opener.cx.exprs.part(arrow, 2));
        let direct = sub.attempt(|sub| {
            let call = self.typing(sub, arrow)?;
            sub.subsume(call, codomain)
        });
        let Err(failure) = direct else { return direct };
        // The witness of a quantifier may be a later argument, or a variable that the goal quantifies
        // later. If the call is a value, those can be had before the witness is chosen.
        let (cx, own) = (sub.cx(), self.function.ty);
        let is_quantified =
            cx.shape(own).1 == Some(Former::Forall) || cx.exprs.has(own, Flags::MEMBERSHIP);
        let goes_on = matches!(former, Some(Former::Forall | Former::Arrow));
        if !is_quantified || !goes_on || !sub.may_retry(&failure) {
            return Err(failure);
        }
        let further = sub.attempt(|sub| {
            let partial = self.as_value(sub, arrow)?;
            let further = self.fit_further(sub, partial, codomain)?;
            Ok(further.convert(sub.cx(), partial.call, Some(partial.equation)))
        });
        further.map_err(|other| failure.retried(&other))
    }

    fn as_value(&self, sub: &mut Subtyper<impl Recall>, arrow: Expr) -> Search<Partial> {
        let Prover { cx, facts, .. } = &mut sub.prover;
        let applied = |call: Expr, it: &Typed| cx.exprs.make(Former::Apply, &[call, it.term]);
        let call = self.arguments.iter().fold(self.function.term, applied);
        if facts.value(cx, call).is_none() {
            let typed = self.typing(sub, arrow)?;
            (typed.mode == Mode::Total).then(|| sub.prover.opener().name_value(typed));
        }
        let Prover { cx, facts, .. } = &mut sub.prover;
        match facts.value(cx, call) {
            Some((value, Some(equation))) => Ok(Partial { call, equation, value, arrow }),
            _ => cx.fail(Cause::NotAValue(call)),
        }
    }

    /// Gives the value of the call the type `goal`.
    fn fit_further(
        &mut self,
        sub: &mut Subtyper<impl Recall>,
        partial: Partial,
        goal: Expr,
    ) -> Search<Typed> {
        let (Partial { call, equation, value, arrow }, (goal, former)) =
            (partial, sub.cx().shape(goal));
        if former == Some(Former::Forall)
            && let Some(introduction) = Introduction::begin(&mut sub.prover, value, goal)
        {
            let inner = self.fit_further(sub, partial, introduction.inner)?;
            return introduction.finish(&mut sub.prover, inner);
        }
        if former != Some(Former::Arrow) {
            let typed = self.typing(sub, arrow)?;
            let Some(typed) = totalise(&mut sub.prover, typed, Effort::Cheap) else {
                return sub.cx().fail(Cause::NotAValue(call));
            };
            let typed = typed.carry(sub.cx(), value, Some(equation));
            return fit(sub, typed, goal);
        }
        let Prover { cx, facts, .. } = &mut sub.prover;
        let (scope, argument) = Opened::function(cx, facts, [value, goal], Display::Anonymous);
        self.arguments.push(argument);
        let result = self.fit(sub, goal);
        self.arguments.pop();
        let Prover { cx, facts, .. } = &mut sub.prover;
        let [term, called] =
            [call, value].map(|it| cx.exprs.make(Former::Apply, &[it, argument.term]));
        let chain = cx.refl(term);
        let equation = cx.step(Step::Congruence { chain, position: 0, equation });
        let result = result?.carry(cx, called, Some(equation));
        Ok(close_function(cx, facts, scope, [value, goal], result))
    }

    /// The typing of the call, at the mode of `arrow`.
    fn typing(&self, sub: &mut Subtyper<impl Recall>, arrow: Expr) -> Search<Typed> {
        self.arguments.iter().try_fold(self.function, |call, &it| apply_value(sub, call, it, arrow))
    }
}

fn apply_value(
    sub: &mut Subtyper<impl Recall>,
    mut function: Typed,
    argument: Typed,
    arrow: Expr,
) -> Search<Typed> {
    let mode = sub.cx().exprs.mode_of(arrow);
    if function.mode == Mode::Total {
        function = expose(&mut sub.prover, function)?;
    }
    while let Some(instance) = instantiate(&mut sub.prover, function) {
        sub.cx().tick()?;
        function = instance;
    }
    let (mut ty, former) = sub.cx().shape(function.ty);
    if former != Some(Former::Arrow) {
        ty = sub.cx().unknown_arrow(mode);
        function = sub.subsume(function, ty)?;
    }
    let cx = sub.cx();
    if !cx.exprs.mode_of(ty).max(function.mode).fits(mode) {
        return cx.fail(Cause::Mismatch(Mismatch::Effect, [ty, arrow]));
    }
    let domain = cx.exprs.part(ty, 1);
    let argument = fit(sub, argument, domain)?;
    let Prover { cx, facts, .. } = &mut sub.prover;
    Ok(apply(cx, facts, Typed { ty, ..function }, argument))
}
