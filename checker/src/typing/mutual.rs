//! Mutual recursion: one `rec` that takes a selector, and a group of cycles with one for each function.

use pml_certificate::{Former, SortId, Step, StepId};

use super::annotations::annotation;
use super::dry_run::guess_types;
use super::literals::{as_total, record_of};
use super::names::Source;
use super::recursion::recursive_group;
use super::typer::{Goal, Typer};
use crate::core::{Expr, Kind, Note};
use crate::facts::{Opened, Recall};
use crate::proof::{Cause, Context, Display, Search, Typed};

/// The record of the functions that `selector` selects from.
pub fn mutual(
    typer: &mut Typer<impl Recall>,
    record: Expr,
    selector: Expr,
    goal: Goal,
) -> Search<Typed> {
    let (declared, exprs) = (goal.hint().map(|ty| typer.cx.head(ty)), &mut typer.cx.exprs);
    let (record, selector) = (exprs.erased(record), exprs.bare(selector));
    let unrolled = exprs.instantiate(exprs.part(selector, 0), exprs.erased(selector));
    let (case, unit) = (exprs.bare(exprs.part(unrolled, 0)), exprs.unit());
    let (Some(Former::Record(row)), Some(_)) = (exprs.former(record), exprs.arms(case)) else {
        return typer.cx.fail(Cause::Internal("mutual functions have an unknown form"));
    };
    let declared = declared.filter(|&ty| exprs.is(ty, Former::RecordType(row)));
    let mut members: Vec<(usize, Source, Option<Expr>)> = Vec::new();
    for (position, value) in exprs.copied_parts(record).into_iter().enumerate() {
        let exprs = &mut typer.cx.exprs;
        let (body, name) =
            (exprs.instantiate(exprs.part(case, position + 1), unit), exprs.labels(row)[position]);
        let (body, ty) = match (exprs.kind(body), exprs.parts(body)) {
            (Kind::Note(Note::Coerce), &[body, ty]) => (body, Some(annotation(typer, ty))),
            _ => (body, declared.map(|ty| exprs.part(ty, position))),
        };
        typer.cx.recursive_names.push((value, name));
        members.push((position, Source::Sibling { value, body }, ty));
    }
    // In source order, so that the first error shown is the first in the file.
    members.sort_by_cached_key(|&(_, source, _)| typer.place(source.function()).start);
    let types = match members.iter().map(|it| it.2).collect::<Option<Vec<Expr>>>() {
        Some(types) => types,
        None => guess_types(typer, &members.iter().map(|it| (it.1, it.2)).collect::<Vec<_>>())?,
    };
    let group: Vec<(Source, Expr)> = members.iter().map(|it| it.1).zip(types).collect();
    let mut fields: Vec<(usize, Typed)> =
        members.iter().map(|it| it.0).zip(recursive_group(typer, &group)?).collect();
    fields.sort_by_key(|&(position, _)| position);
    let fields: Vec<Typed> = fields.into_iter().map(|(_, field)| field).collect();
    let typed = record_of(typer.cx, record, row, &fields);
    typer.conclude(typed, goal)
}

/// `fun x { R F x }` has the types of the function that `R F` reduces to, which it equals.
pub fn check_sibling(
    typer: &mut Typer<impl Recall>,
    value: Expr,
    body: Expr,
    ty: Expr,
) -> Search<Typed> {
    let typed = typer.check(body, ty)?;
    let (typed, Typer { cx, facts, .. }) = (as_total(typer, typed), typer);
    let selection = cx.exprs.part(cx.exprs.part(cx.exprs.part(value, 0), 0), 0);
    let scope =
        Opened::new(cx, facts, Step::Extensionality { left: value.id(), right: typed.term.id() });
    let argument = cx.variable(scope.opener, SortId::VALUE, Display::Anonymous);
    let call = cx.exprs.make(Former::Apply, &[value, argument]);
    let (chain, equation) = (reduced(cx, call, 1), reduced(cx, selection, 2));
    let proof = cx.step(Step::Congruence { chain, position: 0, equation });
    let equation = scope.close(cx, facts, proof);
    Ok(typed.convert(cx, value, Some(equation)))
}

fn reduced(cx: &mut Context<'_>, term: Expr, steps: usize) -> StepId {
    (0..steps).fold(cx.refl(term), |chain, _| cx.step(Step::Reduce { chain, head: None }))
}

/// One of the functions as an item: it is a field of the constant that is their record.
pub fn sibling(
    typer: &mut Typer<impl Recall>,
    value: Expr,
    projection: Expr,
    goal: Goal,
) -> Search<Typed> {
    let (typed, cx) = (typer.term(projection, goal)?, &mut *typer.cx);
    let constant = cx.exprs.part(typed.term, 0).id();
    let (chain, head) = (cx.refl(typed.term), Some(cx.step(Step::Unfold { constant })));
    let equation = cx.step(Step::Reduce { chain, head });
    Ok(typed.carry(cx, cx.exprs.erased(value), Some(equation)))
}
