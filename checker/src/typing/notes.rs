//! Annotations, which guide the search and leave no trace in the term.

use pml_certificate::{Former, Step, StepId};

use super::annotations::{annotation, written_type};
use super::effects::Effects;
use super::names::Binding;
use super::remarks::Hole;
use super::typer::{Goal, Typer};
use super::{assumptions, mutual};
use crate::core::{Expr, Exprs, Mode, Note};
use crate::facts::{Recall, Shown};
use crate::proof::{Backtrack, Cause, Context, Display, Ordinals, Search, Typed, unify};
use crate::subtyping::{Hints, hint};

pub fn note(typer: &mut Typer<impl Recall>, note: Note, term: Expr, goal: Goal) -> Search<Typed> {
    let exprs = &typer.cx.exprs;
    let parts = exprs.copied_parts(term);
    if let (Note::Arms | Note::Arm | Note::Hole, Some(origin)) = (note, exprs.origin(term)) {
        typer.remarks.note_visit(note, origin.span);
    }
    match note {
        Note::Occurrence | Note::Arm => typer.term(parts[0], goal),
        Note::Arms => {
            let outer = typer.matched.replace(exprs.erased(parts[1]));
            let result = typer.term(parts[0], goal);
            typer.matched = outer;
            result
        }
        Note::Splits(splits) => {
            let outer = std::mem::replace(&mut typer.splits, splits);
            let result = typer.term(parts[0], goal);
            typer.splits = outer;
            result
        }
        Note::Coerce => {
            let ty = annotation(typer, parts[1]);
            let typed = typer.check(parts[0], ty)?;
            typer.conclude(typed, goal)
        }
        Note::Restate => typer.scoped(|typer| {
            restate(typer, parts[1], parts[2])?;
            typer.term(parts[0], goal)
        }),
        Note::Introduce => {
            let unknown = typer.cx.unknown_for(parts[0]);
            let body = typer.cx.exprs.instantiate(parts[0], unknown);
            typer.term(body, goal)
        }
        Note::Match => {
            let pattern = written_type(typer, parts[1]);
            such_that(typer, parts.get(2).copied(), pattern, goal)?;
            typer.term(parts[0], goal)
        }
        Note::Unsafe => {
            let (recursion, _) = exprs.call(exprs.erased(term));
            let is_group = exprs.is_data(recursion);
            typer.remarks.note_unsafe(if is_group {
                exprs.parts(recursion)
            } else {
                std::slice::from_ref(&recursion)
            });
            typer.term(parts[0], goal)
        }
        Note::Mutual => mutual::mutual(typer, parts[0], parts[1], goal),
        Note::Sibling => mutual::sibling(typer, parts[0], parts[1], goal),
        Note::Delim => assumptions::delim(typer, parts[0], goal),
        Note::Check => check_for(typer, parts[0], parts[1], parts[2], goal),
        Note::Teach => teach(typer, parts[0], parts[1], parts[2], goal),
        Note::Hole => Ok(hole(typer, term, goal)),
    }
}

fn hole(typer: &mut Typer<impl Recall>, term: Expr, goal: Goal) -> Typed {
    let Typer { cx, facts, names, remarks, .. } = typer;
    let (variables, known) = (names.variables(cx, usize::MAX), facts.known(cx, usize::MAX));
    let goal = goal.or_unknown(cx);
    remarks.note_hole(Hole { span: cx.here, term, goal, variables, known });
    Typed::unproved(cx, cx.exprs.erased(term), goal)
}

/// `(x : A)` in a pattern.
pub fn restate(typer: &mut Typer<impl Recall>, name: Expr, ty: Expr) -> Search<()> {
    let ty = annotation(typer, ty);
    let typed = typer.check(name, ty)?;
    typer.opener().open_fully(typed);
    // The new type may have forgotten a size that termination needs.
    let forgets_size = match typer.binding(typed.term) {
        Some(Binding::Value(old)) => {
            let (old, cx) = (typer.opener().core(old).ty, &mut *typer.cx);
            let [old, new] = [old, ty].map(|it| cx.resolved(it));
            cx.exprs.is(old, Former::Mu)
                && cx.exprs.is(new, Former::Mu)
                && cx.exprs.part(old, 1) == cx.exprs.part(new, 1)
        }
        _ => false,
    };
    if !forgets_size {
        typer.names.bind(typed.term, Binding::Value(typed));
    }
    Ok(())
}

/// Solves the unknowns of `pattern` from the type of a name, or from the goal.
fn such_that(
    typer: &mut Typer<impl Recall>,
    subject: Option<Expr>,
    pattern: Expr,
    goal: Goal,
) -> Search<()> {
    let Some(subject) = subject else {
        if let Some(goal) =
            goal.hint().filter(|&it| !unify(typer.cx, pattern, it, Ordinals::Chosen))
        {
            hint(typer.cx, typer.facts, pattern, goal, Hints::TypesAndTerms);
        }
        return Ok(());
    };
    let typed = typer.infer(subject)?;
    let mut stage = Some(typed);
    while let Some(typed) = stage {
        let cx = &mut *typer.cx;
        let former = cx.shape(typed.ty).1.filter(|_| cx.is_undetermined(pattern));
        let is_fixpoint = matches!(former, Some(Former::Mu | Former::Nu));
        let ty = if is_fixpoint { unsized_if_generated(cx, typed.ty) } else { typed.ty };
        if former != Some(Former::Member) && unify(cx, pattern, ty, Ordinals::Chosen) {
            return Ok(());
        }
        stage = (typed.mode == Mode::Total).then(|| typer.opener().open_once(typed)).flatten();
    }
    typer.subtyper().subsume(typed, pattern).map(|_| ())
}

/// The user's `nat`, for a `nat` whose size only the checker knows of.
fn unsized_if_generated(cx: &mut Context<'_>, ty: Expr) -> Expr {
    let ty = cx.resolved(ty);
    match cx.as_variable(cx.exprs.part(ty, 0)).map(|size| size.display) {
        Some(Display::Anonymous) if cx.exprs.is(ty, Former::Mu) => {
            let infinity = cx.exprs.infinity();
            cx.exprs.with_part(ty, 0, infinity)
        }
        _ => ty,
    }
}

/// `check typed for actual because proof`. The proof never runs, so it has to be total.
fn check_for(
    typer: &mut Typer<impl Recall>,
    actual: Expr,
    typed: Expr,
    proof: Expr,
    goal: Goal,
) -> Search<Typed> {
    let sides = [actual, typed].map(|it| typer.cx.exprs.erased(it));
    let equation = match typer.attempt(|typer| equation_by(typer, sides, proof)) {
        Ok(equation) => equation,
        Err(failure) if !typer.may_retry(&failure) => return Err(failure),
        Err(first) => {
            let statement = equation_type(&mut typer.cx.exprs, sides);
            typer.check(proof, statement).map_err(|failure| failure.retried(&first))?;
            return typer.at(proof, |typer| typer.cx.fail(Cause::NotTotal));
        }
    };
    typer.facts.assume_equal(typer.cx, sides, equation, Shown::Yes);
    Ok(typer.term(typed, goal)?.convert(typer.cx, sides[0], Some(equation)))
}

/// The same in the 2021 edition, where the proof may also have any type that teaches enough.
fn teach<R: Recall>(
    typer: &mut Typer<R>,
    actual: Expr,
    typed: Expr,
    proof: Expr,
    goal: Goal,
) -> Search<Typed> {
    let typed = typer.term(typed, goal)?;
    let sides = [typer.cx.exprs.erased(actual), typed.term];
    let taught = |typer: &mut Typer<R>| {
        let lesson = typer.with_effects(Effects::TOTAL, |typer| typer.infer(proof))?;
        typer.opener().open_fully(lesson);
        let condition = typer.cx.exprs.make(Former::Equal, &sides);
        typer.prover().prove(condition)
    };
    let equation = typer.either(taught, |typer| equation_by(typer, sides, proof))?;
    Ok(typed.convert(typer.cx, sides[0], Some(equation)))
}

fn equation_by(typer: &mut Typer<impl Recall>, sides: [Expr; 2], proof: Expr) -> Search<StepId> {
    let statement = equation_type(&mut typer.cx.exprs, sides);
    let proved = typer.with_effects(Effects::TOTAL, |typer| typer.check(proof, statement))?;
    Ok(typer.cx.step(Step::RestrictCondition { typing: proved.proof }))
}

fn equation_type(exprs: &mut Exprs<'_>, sides: [Expr; 2]) -> Expr {
    let parts = [exprs.unit_type(), exprs.make(Former::Equal, &sides)];
    exprs.make(Former::Restrict, &parts)
}
