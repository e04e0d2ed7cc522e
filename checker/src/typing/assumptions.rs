//! What is checked but has no proof of soundness: `unsafe`, `delim`, and a call that may loop in the
//! body of a `val`. Each is an assumption, which marks the item.

use pml_certificate::{Assumption, Former, SortId, Step};

use super::effects::Effects;
use super::names::{Binding, Names, Source};
use super::recursion::check_body;
use super::typer::{Goal, Typer};
use crate::core::{Expr, Mode};
use crate::facts::Recall;
use crate::proof::{Cause, Context, Search, Typed};
use crate::stack::deep;

fn assume(typer: &mut Typer<impl Recall>, typed: Typed, reason: Assumption) -> Typed {
    typer.remarks.note_assumption(reason);
    let goal = typer.cx.exprs.typing(typed.term, typed.mode, typed.ty).id();
    typed.by(typer.cx, Step::Assume { goal, reason }, typed.ty)
}

/// Fails unless a function of this mode may be called here.
pub fn require_call(typer: &Typer<impl Recall>, mode: Mode) -> Search<()> {
    let is_assumed = mode == Mode::Partial && typer.effects.is_top_level;
    typer.require(if is_assumed { Mode::Classical } else { mode })
}

pub fn assume_to_end(typer: &mut Typer<impl Recall>, call: Typed) -> Typed {
    match call.mode == Mode::Partial && typer.effects.allowed != Mode::Partial {
        true => assume(typer, Typed { mode: Mode::Classical, ..call }, Assumption::Partial),
        false => call,
    }
}

/// Each function is checked on the assumption that all of them have their types.
pub fn unsafe_group(
    typer: &mut Typer<impl Recall>,
    members: &[(Source, Expr)],
) -> Search<Vec<Typed>> {
    typer.scoped(|typer| {
        for &(source, ty) in members {
            let claimed = Typed::unproved(typer.cx, source.value(typer.cx), ty);
            let assumed = assume(typer, claimed, Assumption::Unsafe);
            typer.names.bind(assumed.term, Binding::Value(assumed));
        }
        members.iter().map(|&(source, ty)| check_body(typer, source, ty)).collect()
    })
}

/// The term may jump if no stack can get in or out, as far as the types tell.
pub fn delim(typer: &mut Typer<impl Recall>, term: Expr, goal: Goal) -> Search<Typed> {
    let Typer { cx, names, .. } = typer;
    let mut types = goal.hint().into_iter().chain(names.all().filter_map(|(_, it)| match it {
        Binding::Value(typed) => Some(typed.ty),
        Binding::Recursive(recursion) => Some(recursion.ty),
        Binding::Stack(..) | Binding::AtUses(_) | Binding::Signature(_) => None,
    }));
    let is_delimited = types.all(|ty| is_pure(cx, ty)) && !names_a_stack(cx, names, term);
    drop(types);
    let allowed = if is_delimited { Mode::Classical } else { Mode::Total };
    let effects = Effects { allowed, guessed: allowed, is_top_level: false, ..typer.effects };
    let typed = typer.with_effects(effects, |typer| typer.term(term, goal))?;
    if typed.mode != Mode::Total && !is_pure(typer.cx, typed.ty) {
        return typer.cx.fail(Cause::Effect { found: typed.mode, allowed: Mode::Total });
    }
    Ok(assume(typer, Typed { mode: Mode::Total, ..typed }, Assumption::Delim))
}

/// A function that is typed at its uses has no type to tell of the stacks that it names.
fn names_a_stack(cx: &Context<'_>, names: &Names, term: Expr) -> bool {
    cx.leaves(term).0.iter().any(|variable| match names.get(variable.expr) {
        Some(Binding::AtUses(local)) => deep(|| names_a_stack(cx, names, local.function)),
        _ => cx.exprs.sort(variable.expr) == SortId::STACK,
    })
}

/// Whether all the arrows of a type are total.
fn is_pure(cx: &mut Context<'_>, ty: Expr) -> bool {
    let (ty, mut is_pure) = (cx.resolved(ty), true);
    cx.exprs.walk(ty, |part| {
        is_pure &= !cx.exprs.is(part, Former::Arrow) || cx.exprs.mode_of(part) == Mode::Total;
        is_pure
    });
    is_pure
}
