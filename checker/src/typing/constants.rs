//! Earlier `val`s: at which mode each is taken, and when its definition says more than its type.

use pml_certificate::{Former, Purity, Step};
use rustc_hash::FxHashMap;

use super::calls::call;
use super::effects::Effects;
use super::generalisation::open_sizes;
use super::styles::Doubts;
use super::typer::{Goal, Typer};
use crate::core::{Expr, Flags, Mode};
use crate::facts::Recall;
use crate::program::Constant;
use crate::proof::{Backtrack, Cause, Context, Search, Typed};

/// How many names a named constructor may be spelt through.
const MAX_NAMES: usize = 64;

/// The declared typing of each constant that has been used, at each mode.
#[derive(Default)]
pub struct Constants(FxHashMap<(Expr, Mode), Declared>);

#[derive(Clone, Copy)]
struct Declared {
    typed: Typed,
    /// Whether it is a named constructor of a recursive type, such as `cons`. Its declared type says
    /// nothing of sizes, and its definition does.
    has_size: bool,
}

impl Constants {
    fn declared(&mut self, cx: &mut Context<'_>, term: Expr, ty: Expr, mode: Mode) -> Declared {
        *self.0.entry((term, mode)).or_insert_with(|| {
            let step = Step::Constant { constant: term.id(), mode: cx.exprs.mode(mode).id() };
            let typed = Typed::total(cx.step(step), term, cx.exprs.at_mode(ty, mode));
            let has_size = cx.exprs.has(ty, Flags::FIXPOINT) && is_named_constructor(cx, term);
            Declared { typed, has_size }
        })
    }
}

pub fn declaration<'p>(cx: &Context<'p>, constant: Expr) -> Option<&'p Constant> {
    let Former::Constant(id) = cx.exprs.former(constant)? else { return None };
    Some(cx.program.constant(id))
}

fn definition(cx: &mut Context<'_>, constant: Expr) -> Option<Expr> {
    let Former::Constant(id) = cx.exprs.former(constant)? else { return None };
    cx.definition(id)
}

/// A constant on its own. One that names data has all the types of that data.
pub fn constant<R: Recall>(typer: &mut Typer<R>, constant: Expr, goal: Goal) -> Search<Typed> {
    let declared = |typer: &mut Typer<R>| {
        with_constant(typer, constant, 0, goal, |it, typed| it.conclude(typed, goal))
    };
    let cx = &mut *typer.cx;
    let mut is_data = || {
        definition(cx, constant).is_some_and(|it| !cx.exprs.is_function(it))
            && is_named_constructor(cx, constant)
    };
    match goal {
        Goal::Check(ty) if is_data() => {
            let defined = |typer: &mut Typer<R>| by_definition(typer, constant, ty);
            typer.choices.doubt(Doubts::SIZE);
            match typer.style().descent.keeps_sizes {
                true => typer.either(defined, declared),
                false => typer.either(declared, defined),
            }
        }
        _ => declared(typer),
    }
}

/// Goes on with a typing of a constant that is about to be given `count` arguments. A pure one
/// is taken as total wherever that loses nothing.
pub fn with_constant<R: Recall>(
    typer: &mut Typer<R>,
    constant: Expr,
    count: usize,
    goal: Goal,
    then: impl Fn(&mut Typer<R>, Typed) -> Search<Typed>,
) -> Search<Typed> {
    let Some(declaration) = declaration(typer.cx, constant) else {
        return typer.cx.fail(Cause::Untyped(constant));
    };
    let at = |typer: &mut Typer<R>, mode: Mode| {
        let declared = typer.constants.declared(typer.cx, constant, declaration.ty, mode);
        let typed =
            if declared.has_size { with_kept_sizes(typer, declared.typed) } else { declared.typed };
        then(typer, typed)
    };
    let exprs = &typer.cx.exprs;
    let is_first_order = exprs.first_order_arity(declaration.ty).is_some_and(|it| it <= count);
    // Only a type of the 2021 edition can ask that of a 2017 item that is not total.
    let wants_total = goal.hint().filter(|_| !typer.is_2021()).is_some_and(|ty| {
        let arrow = exprs.under_quantifiers(ty);
        exprs.is(arrow, Former::Arrow) && exprs.mode_of(arrow) == Mode::Total
    });
    match typer.effects.instance {
        _ if declaration.purity == Purity::Classical => at(typer, Mode::Classical),
        _ if is_first_order || wants_total => at(typer, Mode::Total),
        _ if typer.is_2021() && typer.recalling.is_none() => {
            typer.either(|it| at(it, Mode::Total), |it| at(it, Mode::Classical))
        }
        mode => at(typer, mode),
    }
}

fn with_kept_sizes(typer: &mut Typer<impl Recall>, typed: Typed) -> Typed {
    typer.choices.doubt(Doubts::SIZE);
    if !typer.style().descent.keeps_sizes {
        return typed;
    }
    let sized = typer.attempt(|typer| {
        let ty = open_sizes(typer.cx, typed.ty);
        by_definition(typer, typed.term, ty)
    });
    sized.unwrap_or(typed)
}

/// A closed call, such as a numeral, has the size of the data that it evaluates to.
pub fn closed_call(typer: &mut Typer<impl Recall>, term: Expr, goal: Goal) -> Search<Typed> {
    let Goal::Check(ty) = goal else { return call(typer, term, goal) };
    typer.choices.doubt(Doubts::SIZE);
    let erased = typer.cx.exprs.erased(term);
    let by_value = typer.style().descent.keeps_sizes.then(|| {
        typer.probe(|typer| {
            let (value, equation) = typer.facts.value(typer.cx, erased)?;
            typer.cx.exprs.is_data(value).then_some(())?;
            // The call's own errors are not to be hidden by its value.
            call(typer, term, Goal::Infer(None)).ok()?;
            Some(typer.check(value, ty).ok()?.convert(typer.cx, erased, equation))
        })
    });
    by_value.flatten().map_or_else(|| call(typer, term, goal), Ok)
}

fn is_named_constructor(cx: &mut Context<'_>, mut constant: Expr) -> bool {
    for _ in 0..MAX_NAMES {
        let Some(mut body) = definition(cx, constant) else { break };
        while cx.exprs.is(body, Former::Function) || cx.exprs.is_abstraction(body) {
            body = cx.exprs.part(body, 0);
        }
        if cx.exprs.is_data(body) {
            return true;
        }
        constant = cx.exprs.call(body).0;
    }
    false
}

fn by_definition(typer: &mut Typer<impl Recall>, constant: Expr, ty: Expr) -> Search<Typed> {
    let Some(definition) = definition(typer.cx, constant) else {
        return typer.cx.fail(Cause::Untyped(constant));
    };
    let effects = Effects { allowed: Mode::Total, ..typer.effects };
    let typed = typer.with_effects(effects, |typer| typer.check(definition, ty))?;
    let equation = typer.cx.step(Step::Unfold { constant: constant.id() });
    Ok(typed.convert(typer.cx, constant, Some(equation)))
}
