//! The derived rules that move arrows up through the modes.
//!
//! The kernel knows nothing of a partial term. Such a typing is worked out all the same, for the
//! user's sake, but its steps are never cited: the function around it is `Unchecked`.

use pml_certificate::{Former, SortId, Step, StepId};

use crate::core::{Expr, Exprs, Flags, Mode};
use crate::facts::{Facts, Opened};
use crate::proof::{Context, Display, Elimination, Typed};
use crate::stack::deep;

/// Ends the scope of the function rule for `value ⊨ arrow`, given a typing of the call.
pub fn close_function(
    cx: &mut Context<'_>,
    facts: &mut Facts,
    scope: Opened,
    [value, arrow]: [Expr; 2],
    call: Typed,
) -> Typed {
    match cx.exprs.mode_of(arrow) {
        Mode::Partial => {
            scope.leave(cx, facts);
            Typed::unchecked(cx, value, arrow)
        }
        mode => {
            let call = call.at_mode(cx, mode);
            Typed::total(scope.close(cx, facts, call.proof), value, arrow)
        }
    }
}

/// Applies a function whose type is an arrow to an argument of its domain. The call has the
/// largest of the three modes.
pub fn apply(
    cx: &mut Context<'_>,
    facts: &mut Facts,
    mut function: Typed,
    argument: Typed,
) -> Typed {
    debug_assert!(cx.exprs.is(function.ty, Former::Arrow));
    let [_, domain, ty] = cx.exprs.first_parts(function.ty);
    let own = cx.exprs.mode_of(function.ty);
    let mode = own.max(function.mode).max(argument.mode);
    if own != mode && mode != Mode::Partial {
        let wider = cx.exprs.arrow(mode, domain, ty);
        let subtyping = total_arrow_in(cx, facts, function.ty, wider);
        function = function.subsumed(cx, subtyping, wider);
    }
    let term = cx.exprs.make(Former::Apply, &[function.term, argument.term]);
    let [function, argument] = [function, argument].map(|it| it.at_mode(cx, mode).proof);
    Typed { proof: cx.step(Step::Apply { function, argument }), term, mode, ty }
}

/// `total ⊂ wider`, for two arrows that differ only in their modes.
fn total_arrow_in(cx: &mut Context<'_>, facts: &mut Facts, total: Expr, wider: Expr) -> StepId {
    let scope = Opened::new(cx, facts, Step::Subtype { left: total.id(), right: wider.id() });
    let function = cx.variable(scope.opener, SortId::VALUE, Display::Anonymous);
    let typed = weaken(cx, facts, Typed::total(scope.opener, function, total), wider);
    scope.close(cx, facts, typed.proof)
}

/// Whether `ty` is `goal` with the arrows that take its arguments made total.
pub fn is_total_version(exprs: &mut Exprs<'_>, ty: Expr, goal: Expr) -> bool {
    exprs.has(goal, Flags::MODE_PARAMETER)
        && !exprs.has(ty, Flags::MODE_PARAMETER)
        && exprs.first_order_arity(goal).is_some()
        && exprs.at_mode(goal, Mode::Total) == ty
}

/// From a total typing, the same with the modes that `goal` has on those arrows.
pub fn weaken(cx: &mut Context<'_>, facts: &mut Facts, typed: Typed, goal: Expr) -> Typed {
    if typed.ty == goal {
        return typed;
    }
    if cx.exprs.is(goal, Former::Forall) {
        let families = [typed.ty, goal].map(|ty| cx.exprs.part(ty, 0));
        let scope =
            Opened::new(cx, facts, Step::ForallIntro { term: typed.term.id(), ty: goal.id() });
        let witness = cx.variable(scope.opener, cx.exprs.domain(families[1]), Display::Anonymous);
        let [ty, inner] = families.map(|family| cx.exprs.instantiate(family, witness));
        let instance = typed.by(cx, Elimination::Witness(witness).step(typed.proof), ty);
        let inner = deep(|| weaken(cx, facts, instance, inner));
        return Typed { proof: scope.close(cx, facts, inner.proof), ty: goal, ..inner };
    }
    let named = (!cx.exprs.is_value(typed.term)).then(|| typed.result(cx));
    let (value, equation) = named.map_or((typed.term, None), |it| (it.0, Some(it.1)));
    let function = typed.carry(cx, value, equation);
    let (scope, argument) = Opened::function(cx, facts, [value, goal], Display::Anonymous);
    let (call, codomain) = (apply(cx, facts, function, argument), cx.exprs.part(goal, 2));
    let call = deep(|| weaken(cx, facts, call, codomain));
    close_function(cx, facts, scope, [value, goal], call).convert(cx, typed.term, equation)
}
