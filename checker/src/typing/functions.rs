//! Functions that no run can check: those whose types are inferred, and partial ones.

use pml_certificate::{Former, SortId, Step};

use super::effects::Effects;
use super::guesses::inferring;
use super::names::{Binding, Local};
use super::styles::{Doubts, Inference, Style};
use super::terms::leaving;
use super::typer::{Goal, Typer};
use crate::core::{Expr, Mode};
use crate::facts::{Opened, Recall};
use crate::proof::{Search, Typed};
use crate::subtyping::{apply, close_function, without_memberships};

/// `binder` is the `x ↦ t` of `value`.
pub fn check_function(
    typer: &mut Typer<impl Recall>,
    value: Expr,
    binder: Expr,
    arrow: Expr,
) -> Search<Typed> {
    let ([_, domain, codomain], mode) =
        (typer.cx.exprs.first_parts(arrow), typer.cx.exprs.mode_of(arrow));
    typer.with_effects(typer.effects.under(mode), |typer| {
        function(typer, [value, binder], domain, Goal::Check(codomain), mode)
    })
}

/// In the 2021 edition, its arrow has the least mode that the body needs.
pub fn infer_function(typer: &mut Typer<impl Recall>, value: Expr, binder: Expr) -> Search<Typed> {
    let outer = Effects { is_top_level: false, ..typer.effects };
    let (allowed, least) = match typer.is_2021() && typer.recalling.is_none() {
        true => (outer.allowed.max(Mode::Classical), Mode::Total),
        false => (outer.instance, outer.instance),
    };
    typer.with_effects(Effects { allowed, ..outer }, |typer| {
        inferring(typer, |typer| {
            let domain = typer.cx.unknown(SortId::TYPE);
            function(typer, [value, binder], domain, Goal::Infer(None), least)
        })
    })
}

fn function(
    typer: &mut Typer<impl Recall>,
    [value, binder]: [Expr; 2],
    domain: Expr,
    goal: Goal,
    least: Mode,
) -> Search<Typed> {
    let Typer { cx, facts, .. } = typer;
    let (arrow, around) =
        (cx.exprs.arrow(least, domain, goal.hint().unwrap_or(domain)), cx.scope());
    let display = cx.display_of(binder);
    let (scope, argument) = Opened::function(cx, facts, [value, arrow], display);
    let body = typer.scoped(|typer| {
        typer.bind_variable(argument);
        let body = typer.cx.exprs.instantiate(binder, argument.term);
        typer.term(body, goal)
    })?;
    let body = leaving(typer, body, goal, around)?;
    let Typer { cx, facts, .. } = typer;
    let arrow = cx.exprs.arrow(least.max(body.mode), domain, body.ty);
    cx.restate(scope.opener, Step::Function { value: value.id(), ty: arrow.id() });
    let call = cx.exprs.make(Former::Apply, &[value, argument.term]);
    let call = body.expand(cx, call, None);
    Ok(close_function(cx, facts, scope, [value, arrow], call))
}

/// The function that a term is written as, or names if that is typed at its uses.
pub fn literal_of(typer: &Typer<impl Recall>, mut term: Expr) -> Option<Expr> {
    loop {
        let bare = typer.cx.exprs.bare(term);
        match typer.binding(bare) {
            Some(Binding::AtUses(local)) => term = local.function,
            Some(_) => return None,
            None => return typer.cx.exprs.is_function(bare).then_some(bare),
        }
    }
}

/// A use of a local function that has no type of its own.
pub fn at_use(
    typer: &mut Typer<impl Recall>,
    variable: Expr,
    local: Local,
    goal: Goal,
) -> Search<Typed> {
    let style = Style { inference: Inference::AtUses, ..typer.style() };
    let typed = typer.with_style(style, |typer| typer.term(local.function, goal))?;
    Ok(typed.convert(typer.cx, variable, Some(local.equation)))
}

/// Whether a call applies a function that gets its type from the call: the `rec` of a recursive
/// record, or one that is typed at its uses.
pub fn is_typed_from_arguments(
    typer: &mut Typer<impl Recall>,
    head: Expr,
    arguments: &[Expr],
) -> bool {
    let Some(literal) = literal_of(typer, head) else { return false };
    let exprs = &mut typer.cx.exprs;
    let is_knot =
        exprs.is(literal, Former::Recursive) && exprs.erased(arguments[0]) == exprs.unit();
    if literal != exprs.bare(head) || is_knot && typer.is_2021() {
        return true;
    }
    typer.choices.doubt(Doubts::FUNCTION);
    typer.style().inference == Inference::AtUses
}

pub fn applied_literal(
    typer: &mut Typer<impl Recall>,
    head: Expr,
    arguments: &[Expr],
    goal: Goal,
) -> Search<Typed> {
    let arguments = arguments.iter().map(|&it| typer.infer(it)).collect::<Search<Vec<Typed>>>()?;
    let mut ty = match goal {
        Goal::Check(ty) => ty,
        Goal::Infer(_) => typer.cx.unknown(SortId::TYPE),
    };
    let returns_data = literal_of(typer, head).is_some_and(|it| returns_data(typer, it));
    for (after, argument) in arguments.iter().rev().enumerate() {
        let is_total = returns_data || after > 0 && typer.is_2021();
        let mode = if is_total { Mode::Total } else { typer.effects.allowed };
        let domain = without_memberships(typer.cx, argument.ty);
        ty = typer.cx.exprs.arrow(mode, domain, ty);
    }
    let mut call = typer.check(head, ty)?;
    for argument in arguments {
        let ty = typer.cx.head(call.ty);
        let argument = typer.conclude(argument, Goal::Check(typer.cx.exprs.part(ty, 1)))?;
        call = apply(typer.cx, typer.facts, Typed { ty, ..call }, argument);
    }
    Ok(call)
}

/// Whether a function at once returns a record or a variant.
fn returns_data(typer: &Typer<impl Recall>, function: Expr) -> bool {
    let exprs = &typer.cx.exprs;
    let mut body = exprs.part(exprs.erased(function), 0);
    while exprs.is_abstraction(body) {
        body = exprs.part(body, 0);
    }
    exprs.is_data(body)
}
