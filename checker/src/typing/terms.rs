//! The choice of a rule for each term.

use pml_certificate::Former;

use super::names::Binding;
use super::projections::is_projection;
use super::typer::{Goal, Typer};
use super::{
    calls, cases, constants, control, functions, literals, notes, probe, projections, recall,
    recursion, revision, runs,
};
use crate::core::{Expr, Flags, Kind, Mode, Note};
use crate::facts::{Effort, Recall, SHOWN_EQUATIONS, show_total, totalise};
use crate::proof::{Backtrack, Cause, Scope, Search, Typed};
use crate::subtyping::{Introduction, Widened, widen};

pub fn term(typer: &mut Typer<impl Recall>, term: Expr, goal: Goal) -> Search<Typed> {
    if typer.probe.is_some() { probe::probed(typer, term, goal) } else { placed(typer, term, goal) }
}

/// Types a term, with errors pointing at it.
pub fn placed(typer: &mut Typer<impl Recall>, term: Expr, goal: Goal) -> Search<Typed> {
    typer.at(term, |typer| {
        // The term that an occurrence stands for makes all its choices.
        let is_name = typer.cx.exprs.kind(term) == Kind::Note(Note::Occurrence);
        let _span = (!is_name).then(|| {
            let (cx, wanted) = (&*typer.cx, goal.hint());
            tracing::debug_span!(
                "term",
                at = cx.shown_place(),
                goal = wanted.map(|it| cx.shown(it))
            )
            .entered()
        });
        let typed = match is_name || typer.recalling.is_some() {
            true => against_goal(typer, term, goal),
            false => revision::expression(typer, goal, |typer| against_goal(typer, term, goal)),
        }?;
        if !typer.cx.exprs.is_value(term) {
            typer.cx.locate(typed.proof);
        }
        Ok(typed)
    })
}

fn against_goal(typer: &mut Typer<impl Recall>, term: Expr, goal: Goal) -> Search<Typed> {
    typer.cx.earn()?;
    if typer.facts.contradiction().is_some() {
        typer.remarks.note_dead(term);
        return unreachable(typer, term, goal);
    }
    // A value of an empty type counts as a contradiction only once a term has needed one.
    let (place, was_empty) = (typer.cx.here, typer.facts.has_empty_value());
    let typed = reached(typer, term, goal);
    match was_empty && typer.facts.contradiction().is_some() {
        true => typer.remarks.note_dead(term),
        false => typer.remarks.note_reached(place),
    }
    typed
}

fn reached(typer: &mut Typer<impl Recall>, term: Expr, goal: Goal) -> Search<Typed> {
    match goal {
        Goal::Check(ty) if typer.cx.is_undetermined(ty) => {
            let typed = typer.infer(term)?;
            typer.conclude(typed, goal)
        }
        _ if recall::is_to_be_recalled(typer, term) => recall::recalled(typer, term, goal),
        Goal::Check(ty) if can_be_generalised(typer, term, ty) => typer.either(
            |typer| generalised(typer, term, ty),
            // The term's own `∀` may say what its unknowns are.
            |typer| rule(typer, term, goal),
        ),
        _ => rule(typer, term, goal),
    }
}

pub fn rule(typer: &mut Typer<impl Recall>, term: Expr, goal: Goal) -> Search<Typed> {
    use Former::*;
    if let Some(binding) = typer.binding(term) {
        typer.choices.rely_on(term);
        let typed = match binding {
            Binding::Value(typed) => typed,
            Binding::Recursive(it) => recursion::recursive_use(typer, it),
            Binding::AtUses(local) => return functions::at_use(typer, term, local, goal),
            _ => return typer.cx.fail(Cause::Untyped(term)),
        };
        return typer.conclude(typed, goal);
    }
    let exprs = &typer.cx.exprs;
    match exprs.kind(term) {
        Kind::Note(note) => notes::note(typer, note, term, goal),
        Kind::Core(Constant(_)) => constants::constant(typer, term, goal),
        Kind::Core(Function | Recursive | Variant(_) | Record(_)) => {
            literals::literal(typer, term, goal)
        }
        _ if is_projection(exprs, term) => projections::projection(typer, term, goal),
        Kind::Core(Apply) if exprs.is_let(term) => runs::lets(typer, term, goal),
        Kind::Core(Apply) if !exprs.has(term, Flags::FREE) => {
            constants::closed_call(typer, term, goal)
        }
        Kind::Core(Apply) => calls::call(typer, term, goal),
        Kind::Core(Case(row) | CaseElse(row)) => cases::case(typer, term, row, goal),
        Kind::Core(Save) => control::save(typer, term, goal),
        Kind::Core(Restore) => control::restore(typer, term, goal),
        Kind::Core(Print(_)) => control::print(typer, term, goal),
        Kind::Core(Scissors) => {
            typer.prover().refute();
            unreachable(typer, term, goal)
        }
        _ => match typer.cx.head(term) {
            solved if solved != term => typer.term(solved, goal),
            _ => typer.cx.fail(Cause::Untyped(typer.cx.exprs.erased(term))),
        },
    }
}

/// Whether a term that is no value may be checked under the `∀` of its goal, so that its
/// unknowns can see that variable. It has to be total for that.
fn can_be_generalised(typer: &mut Typer<impl Recall>, term: Expr, ty: Expr) -> bool {
    let ((ty, former), exprs) = (typer.cx.shape(ty), &mut typer.cx.exprs);
    if former != Some(Former::Forall) || ty == exprs.extreme_type(Former::Forall) {
        return false;
    }
    let (erased, is_call) =
        (exprs.erased(term), exprs.is(term, Former::Apply) && !exprs.is_let(term));
    let names_variable =
        exprs.has(term, Flags::SIGNATURE) && !exprs.is_function(term) && !exprs.is_data(term);
    is_projection(exprs, term)
        || (is_call || names_variable)
            && (typer.effects.allowed == Mode::Total
                || typer.facts.value(typer.cx, erased).is_some()
                || show_total(&mut typer.prover(), erased))
}

fn generalised(typer: &mut Typer<impl Recall>, term: Expr, goal: Expr) -> Search<Typed> {
    let (ty, erased) = (typer.cx.head(goal), typer.cx.exprs.erased(term));
    let Some(introduction) = Introduction::begin(&mut typer.prover(), erased, ty) else {
        return rule(typer, term, Goal::Check(goal));
    };
    let inner = typer.scoped(|typer| {
        typer.names.declare(typer.cx, introduction.chosen);
        typer.check(term, introduction.inner)
    })?;
    let mut prover = typer.prover();
    match totalise(&mut prover, inner, Effort::Cheap) {
        Some(inner) => introduction.finish(&mut prover, inner),
        None => prover.cx.fail(Cause::NotAValue(inner.term)),
    }
}

/// Gives a term a type that can leave for `scope`, unless it has been checked against one.
pub fn leaving(
    typer: &mut Typer<impl Recall>,
    typed: Typed,
    goal: Goal,
    scope: Scope,
) -> Search<Typed> {
    if let Goal::Check(_) = goal {
        return Ok(typed);
    }
    let wider = widen(typer.cx, typer.facts, typed.ty, scope, Widened::Own);
    match wider == typer.cx.resolved(typed.ty) {
        true => Ok(Typed { ty: wider, ..typed }),
        false => typer.subtyper().subsume(typed, wider),
    }
}

/// Any typing, if the equations are known to be contradictory.
fn unreachable(typer: &mut Typer<impl Recall>, term: Expr, goal: Goal) -> Search<Typed> {
    let Typer { cx, facts, remarks, .. } = typer;
    let (term, ty) = (cx.exprs.erased(term), goal.any_type(cx));
    remarks.note_skip();
    match facts.absurd(cx, term, ty) {
        Some(typed) => Ok(typed),
        None => {
            let known = facts.known(cx, SHOWN_EQUATIONS);
            cx.fail(Cause::Reachable(known))
        }
    }
}

/// Fails, unless a closer look shows that the term cannot be reached.
pub fn refute_or_fail(
    typer: &mut Typer<impl Recall>,
    term: Expr,
    goal: Goal,
    cause: Cause,
) -> Search<Typed> {
    match typer.prover().refute() {
        Some(_) => unreachable(typer, term, goal),
        None => typer.cx.fail(cause),
    }
}
