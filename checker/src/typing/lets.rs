//! `let x = t; u`, which is `(fun x {u}) t`. The bound term comes first. If it equals a value, the
//! variable is known to equal it.

use pml_certificate::{Former, Step};

use super::functions::literal_of;
use super::names::Binding;
use super::polymorphism::most_general;
use super::projections::is_projection;
use super::styles::{Doubts, Inference};
use super::typer::{Goal, Typer};
use crate::core::{Expr, Exprs, Flags, Kind, Mode, Note};
use crate::facts::{Effort, Recall, totalise, totalise_by_typing};
use crate::proof::{Backtrack, Context, Search, Typed};
use crate::subtyping::{wanted_at, without_memberships};

/// The typing that a `let` gives its variable.
pub struct Bound {
    pub typed: Typed,
    /// Whether that only says which function it is.
    pub is_typed_at_uses: bool,
}

pub fn bound(
    typer: &mut Typer<impl Recall>,
    term: Expr,
    (is_named, is_used): (bool, bool),
    hint: Option<Expr>,
) -> Search<Bound> {
    let is_function = is_used && literal_of(typer, term).is_some();
    if is_function {
        typer.choices.doubt(Doubts::FUNCTION);
    }
    let is_typed_at_uses = is_function && typer.style().inference == Inference::AtUses;
    let typed = if is_typed_at_uses {
        let cx = &mut *typer.cx;
        let unit = cx.exprs.unit_type();
        let arrow = cx.exprs.arrow(Mode::Partial, unit, unit);
        Typed::unchecked(cx, cx.exprs.erased(term), arrow)
    } else if is_used && is_named {
        let typed = most_general(typer, term, is_function)?;
        unpacked(typer, term, typed)
    } else {
        hinted(typer, term, hint)?
    };
    let typed = remember(typer, typed, is_used || is_named && typed.mode == Mode::Total);
    Ok(Bound { typed, is_typed_at_uses })
}

/// A `∀` is never inferred for a part of a record, so one that is wanted there is tried first.
fn hinted(typer: &mut Typer<impl Recall>, term: Expr, hint: Option<Expr>) -> Search<Typed> {
    let cx = &mut *typer.cx;
    match hint.filter(|&ty| cx.shape(ty).1 == Some(Former::Forall) && !cx.is_open(ty)) {
        Some(ty) => typer.either(|it| it.check(term, ty), |it| it.infer(term)),
        None => typer.term(term, Goal::Infer(hint)),
    }
}

/// A new name for a package shares the hidden types of the old one.
fn unpacked(typer: &mut Typer<impl Recall>, term: Expr, typed: Typed) -> Typed {
    let exprs = &typer.cx.exprs;
    let is_alias = is_projection(exprs, term) || typer.binding(exprs.bare(term)).is_some();
    if is_alias && typed.mode == Mode::Total {
        typer.opener().without_hidden_types(typed)
    } else {
        typed
    }
}

/// For each `let` that can be part of a run, whether its variable is used. A projection is a `let`
/// too, which is taken as one only if it is the whole term.
pub fn survey(exprs: &mut Exprs<'_>, mut rest: Expr, is_whole: bool) -> Vec<bool> {
    let mut uses: Vec<bool> = Vec::new();
    let note = |exprs: &mut Exprs<'_>, part: Expr, uses: &mut Vec<bool>| {
        let count = uses.len();
        if count > 0 {
            exprs.each_loose(part, |index| {
                count.checked_sub(index as usize + 1).inspect(|&level| uses[level] = true);
            });
        }
    };
    loop {
        if exprs.kind(rest) == Kind::Note(Note::Restate) {
            let [body, name, ty] = exprs.first_parts(rest);
            [name, ty].into_iter().for_each(|part| note(exprs, part, &mut uses));
            rest = body;
        } else if exprs.is_let(rest) && (is_whole && uses.is_empty() || !is_projection(exprs, rest))
        {
            let [function, bound] = exprs.first_parts(rest);
            rest = exprs.part(exprs.part(function, 0), 0);
            note(exprs, bound, &mut uses);
            uses.push(false);
        } else {
            note(exprs, rest, &mut uses);
            return uses;
        }
    }
}

/// Whether a variable's type is a statement, which later terms use without naming the variable.
pub fn teaches(cx: &mut Context<'_>, ty: Expr) -> bool {
    let ty = without_memberships(cx, ty);
    matches!(cx.exprs.former(ty), Some(Former::Restrict | Former::Exists))
}

/// `t ⊨ t∈A` from `t : A`, if `t` equals a value and anything could depend on that.
fn remember(typer: &mut Typer<impl Recall>, typed: Typed, is_used: bool) -> Typed {
    let (ty, exprs) = (typer.cx.resolved(typed.ty), &typer.cx.exprs);
    let speaks_of_value = exprs.has(ty, Flags::MEMBERSHIP) && !exprs.is(ty, Former::Forall);
    let total = if is_used && typed.mode != Mode::Total && may_be_total(typer, typed.term) {
        totalise_by_typing(&mut typer.prover(), typed)
    } else if is_used || speaks_of_value {
        totalise(&mut typer.prover(), typed, Effort::Cheap)
    } else {
        None
    };
    let (Some(total), cx) = (total, &mut *typer.cx) else { return typed };
    let step = Step::MemberIntro { typing: total.proof, equation: cx.refl(total.term) };
    let ty = cx.exprs.make(Former::Member, &[total.term, total.ty]);
    total.by(cx, step, ty)
}

/// Whether a term names nothing that is known only at a mode that may jump.
pub fn may_be_total(typer: &mut Typer<impl Recall>, term: Expr) -> bool {
    let effects = Flags::EFFECT.with(Flags::PRINT).with(Flags::IMPURE_ARROW);
    let arrows = Flags::MODE_PARAMETER.with(Flags::IMPURE_ARROW);
    let (head, _) = typer.cx.exprs.call(term);
    if typer.cx.exprs.has(term, effects)
        || matches!(typer.binding(head), Some(Binding::Recursive(_)))
    {
        return false;
    }
    let Typer { cx, facts, names, .. } = typer;
    cx.leaves(term).0.into_iter().all(|variable| match names.get(variable.expr) {
        Some(Binding::Value(typed)) => {
            let ty = cx.resolved(typed.ty);
            !cx.exprs.has(ty, arrows) || facts.is_literal(cx, variable.expr)
        }
        _ => true,
    })
}

/// If `term` lifts some terms out of a constructor or a record: the type that `goal` wants at
/// the place of each, the last first.
pub fn wanted_for_lifted(cx: &mut Context<'_>, mut term: Expr, goal: Expr) -> Vec<Option<Expr>> {
    let (exprs, mut hints) = (&cx.exprs, Vec::new());
    while exprs.origin(term).is_some_and(|origin| origin.is_lifted) {
        term = exprs.part(exprs.part(exprs.part(term, 0), 0), 0);
        hints.push(None);
    }
    let mut pending = if hints.is_empty() { vec![] } else { vec![(exprs.erased(term), goal)] };
    while let Some((value, goal)) = pending.pop() {
        let labels = match cx.exprs.former(value) {
            Some(Former::Variant(label)) => vec![label],
            Some(Former::Bound(index, _)) => {
                hints.get_mut(index as usize).into_iter().for_each(|hint| *hint = Some(goal));
                continue;
            }
            _ => cx.exprs.labels_of(value).to_vec(),
        };
        for (label, part) in labels.into_iter().zip(cx.exprs.copied_parts(value)) {
            if cx.exprs.loose(part) > 0 {
                pending.extend(wanted_at(cx, goal, label).map(|goal| (part, goal)));
            }
        }
    }
    hints
}
