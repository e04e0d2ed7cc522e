//! `fix`: a cycle whose statement is `rec f x {t} ⊨ A`, and in which each use of `f` is a call.

use pml_certificate::{SortId, StepId};

use super::effects::Effects;
use super::generalisation::{Size, generalise};
use super::lets::may_be_total;
use super::literals::Literal;
use super::names::{Binding, Recursion, Source};
use super::styles::Descent;
use super::typer::Typer;
use super::{assumptions, mutual, revision};
use crate::core::{Expr, Flags, Mode};
use crate::facts::Recall;
use crate::proof::{Backtrack, Cause, Context, Search, Typed};
use crate::subtyping::Introduction;
use crate::termination::{self, CycleId, Purpose};

pub fn recursive(typer: &mut Typer<impl Recall>, term: Expr, goal: Expr) -> Search<Typed> {
    Ok(recursive_group(typer, &[(Source::Alone(term), goal)])?[0])
}

/// Functions that call each other, with their types.
pub fn recursive_group<R: Recall>(
    typer: &mut Typer<R>,
    members: &[(Source, Expr)],
) -> Search<Vec<Typed>> {
    let value = members[0].0.value(typer.cx);
    if typer.recalling.is_some() {
        // A function that was written has a typing already, and no other is worth a search for sizes.
        return typer.cx.fail(Cause::Untyped(value));
    }
    if typer.remarks.is_unsafe(value) {
        return assumptions::unsafe_group(typer, members);
    }
    let statements = |typer: &mut Typer<R>, descent: Descent| {
        members.iter().map(|&(source, ty)| statement(typer.cx, source, ty, descent).0).collect()
    };
    revision::definition(typer, |typer| at_best_mode(typer, members), statements)
}

/// Where nothing that may jump can reach them, they are proved total, and so their own calls are values.
fn at_best_mode<R: Recall>(typer: &mut Typer<R>, members: &[(Source, Expr)]) -> Search<Vec<Typed>> {
    let (instance, value) = (typer.effects.instance, members[0].0.value(typer.cx));
    if typer.is_2021() || instance == Mode::Total || !may_be_total(typer, value) {
        return prove_at(typer, members, instance);
    }
    let cx = &mut *typer.cx;
    let is_first_order = members.iter().all(|&(_, ty)| {
        let ty = cx.resolved(ty);
        let ty = cx.exprs.replace_mode(ty, instance, Mode::Parameter);
        cx.exprs.first_order_arity(ty).is_some() && !cx.exprs.has(ty, Flags::UNKNOWN)
    });
    if is_first_order {
        let total = typer.attempt(|typer| prove_at(typer, members, Mode::Total));
        return total.or_else(|_| prove_at(typer, members, instance));
    }
    // Its own calls on pure arguments are values once it is known to be total on those.
    let twice = |typer: &mut Typer<R>| {
        let remarks = typer.remarks.mark();
        prove_group(typer, members, Mode::Total)?;
        typer.remarks.undo(remarks);
        prove_at(typer, members, instance)
    };
    typer.either(|typer| prove_at(typer, members, instance), twice)
}

fn prove_at(
    typer: &mut Typer<impl Recall>,
    members: &[(Source, Expr)],
    mode: Mode,
) -> Search<Vec<Typed>> {
    let proved = prove_group(typer, members, mode)?.into_iter().zip(members);
    proved.map(|(typed, &(_, goal))| typer.subtyper().subsume(typed, goal)).collect()
}

/// Gives each function its type, with `mode` for the mode of the 2017 edition's arrows.
fn prove_group(
    typer: &mut Typer<impl Recall>,
    members: &[(Source, Expr)],
    mode: Mode,
) -> Search<Vec<Typed>> {
    let (mut recursions, mut instances) = (Vec::<Recursion>::new(), Vec::new());
    let (own, descent) = (typer.effects.instance, typer.style().descent);
    for &(source, goal) in members {
        let goal = typer.cx.resolved(goal);
        let ty = typer.cx.exprs.replace_mode(goal, own, mode);
        let leader = recursions.first().map(|first| first.cycle);
        let (recursion, sizes) = announce(typer, source, ty, descent, leader);
        recursions.push(recursion);
        instances.push(sizes);
    }
    let effects = if mode == own { typer.effects } else { Effects::uniform(mode) };
    let closers = typer.with_effects(effects, |typer| {
        typer.scoped(|typer| {
            for &recursion in &recursions {
                typer.names.bind(recursion.source.value(typer.cx), Binding::Recursive(recursion));
            }
            recursions.iter().map(|&it| prove_cycle(typer, it)).collect::<Search<Vec<StepId>>>()
        })
    })?;
    let cycles: Vec<CycleId> = recursions.iter().map(|it| it.cycle).collect();
    typer.termination.end_group(typer.cx, &cycles, closers);
    let entered = recursions.iter().zip(instances).map(|(&recursion, sizes)| {
        enter(typer, recursion, sizes).inspect(|&typed| typer.facts.note_typing(typed))
    });
    entered.collect()
}

fn statement(
    cx: &mut Context<'_>,
    source: Source,
    ty: Expr,
    descent: Descent,
) -> (Expr, Vec<Size>) {
    let (general, sizes) = generalise(cx, ty, descent.sizing, descent.keeps_sizes);
    let fact = cx.exprs.typing(source.value(cx), Mode::Total, general);
    let stand_ins: Vec<Expr> = sizes.iter().map(|size| size.stand_in).collect();
    (termination::statement(cx, &stand_ins, fact), sizes)
}

/// Also gives what the parameters are in `ty`, but for those of its leading quantifiers.
pub fn announce(
    typer: &mut Typer<impl Recall>,
    source: Source,
    ty: Expr,
    descent: Descent,
    leader: Option<CycleId>,
) -> (Recursion, Vec<Expr>) {
    let Typer { cx, termination, .. } = typer;
    let (statement, sizes) = statement(cx, source, ty, descent);
    let names = sizes.iter().map(|size| cx.variable_mut(size.stand_in).display).collect();
    let purpose =
        Purpose::Recursion { measures: sizes.iter().map(|it| it.measures).collect(), names };
    let cycle = termination.announce(cx, statement, purpose, leader);
    (Recursion { source, ty, cycle }, sizes.iter().filter_map(|size| size.instance).collect())
}

/// Gives the `Close` of the proof.
pub fn prove_cycle(typer: &mut Typer<impl Recall>, recursion: Recursion) -> Search<StepId> {
    let (scope, fact) = typer.prover().enter_cycle(recursion.cycle);
    let typed = typer.scoped(|typer| {
        for &parameter in typer.termination.parameters(recursion.cycle) {
            typer.names.declare(typer.cx, parameter);
        }
        check_body(typer, recursion.source, typer.cx.exprs.part(fact, 2))
    })?;
    Ok(typer.prover().close_cycle(scope, typed.proof))
}

/// Checks a function whose uses of itself already have a meaning.
pub fn check_body(typer: &mut Typer<impl Recall>, source: Source, ty: Expr) -> Search<Typed> {
    match source {
        Source::Sibling { value, body } => mutual::check_sibling(typer, value, body, ty),
        Source::Alone(term) => {
            let cx = &mut *typer.cx;
            let (value, outer) = (cx.exprs.erased(term), cx.exprs.part(term, 0));
            cx.recursive_names.extend(cx.exprs.binder_name(outer).map(|name| (value, name)));
            Literal { term, binder: Some(cx.exprs.instantiate(outer, value)) }.check(typer, ty)
        }
    }
}

/// Its type, from the cycle. The user's own ordinals come from its leading quantifiers.
fn enter(typer: &mut Typer<impl Recall>, recursion: Recursion, others: Vec<Expr>) -> Search<Typed> {
    let (mut introductions, mut own) = (Vec::<Introduction>::new(), Vec::<Expr>::new());
    let (value, mut inner, mut prover) =
        (recursion.source.value(typer.cx), recursion.ty, typer.prover());
    while own.len() + others.len() < prover.termination.parameters(recursion.cycle).len() {
        let ty = prover.cx.head(inner);
        let Some(introduction) = Introduction::begin(&mut prover, value, ty) else { break };
        own.extend(
            Some(introduction.chosen).filter(|&it| prover.cx.exprs.sort(it) == SortId::ORDINAL),
        );
        introductions.push(introduction);
        inner = introduction.inner;
    }
    own.extend(others);
    let called = typer.termination.typing_at(typer.cx, recursion.cycle, own);
    let (typed, mut prover) = (typer.subtyper().subsume(called, inner)?, typer.prover());
    introductions.into_iter().rev().try_fold(typed, |typed, it| it.finish(&mut prover, typed))
}

/// A use that may loop is spared the size-change test: no proof will cite it.
pub fn recursive_use(typer: &mut Typer<impl Recall>, recursion: Recursion) -> Typed {
    match typer.effects.allowed {
        Mode::Partial => Typed::unproved(typer.cx, recursion.source.value(typer.cx), recursion.ty),
        _ => typer.termination.recur(typer.cx, recursion.cycle),
    }
}
