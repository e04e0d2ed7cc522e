//! `v.l`, and chains of projections, which are total whatever they are taken from.

use pml_certificate::{Former, NameId};

use super::literals::infer_part;
use super::probe::look_at_record;
use super::terms::refute_or_fail;
use super::typer::{Goal, Typer};
use crate::core::{Expr, Exprs};
use crate::facts::{Recall, expose};
use crate::proof::{Cause, Found, Search, Typed};

/// The record and the label of `v.l`, or of `(fun x {x.l}) t`.
fn projected(exprs: &Exprs<'_>, term: Expr) -> Option<(Expr, NameId)> {
    if let Some(Former::Project(label)) = exprs.former(term) {
        return Some((exprs.part(term, 0), label));
    }
    let function = exprs.is_let(term).then(|| exprs.part(term, 0))?;
    let body = exprs.part(exprs.part(function, 0), 0);
    let Some(Former::Project(label)) = exprs.former(body) else { return None };
    let is_own =
        matches!(exprs.former(exprs.erased(exprs.part(body, 0))), Some(Former::Bound(0, _)));
    is_own.then_some((exprs.part(term, 1), label))
}

pub fn is_projection(exprs: &Exprs<'_>, mut term: Expr) -> bool {
    while let Some((record, _)) = projected(exprs, term) {
        if exprs.is_value(record) {
            return true;
        }
        term = exprs.bare(record);
    }
    false
}

pub fn projection(typer: &mut Typer<impl Recall>, term: Expr, goal: Goal) -> Search<Typed> {
    let Some((record, label)) = projected(&typer.cx.exprs, term) else {
        return typer.cx.fail(Cause::Untyped(term));
    };
    let is_bound = typer.binding(typer.cx.exprs.bare(record)).is_some();
    let subject = infer_part(typer, record)?;
    let mut record = expose(&mut typer.prover(), subject)?;
    // One field may say what the witness is that another speaks of. Binding has taught that.
    if !is_bound && typer.cx.shape(subject.ty).1 == Some(Former::Exists) {
        typer.opener().open_fully(record);
    }
    look_at_record(typer, term, record.ty);
    let cx = &mut *typer.cx;
    if cx.is_undetermined(record.ty) {
        record = typer.guesses.field(cx, record, label);
    }
    let position = match cx.exprs.former(record.ty) {
        Some(Former::RecordType(row) | Former::OpenRecordType(row)) => {
            cx.exprs.position(row, label).ok_or(Cause::NoSuchField(label, subject.ty))
        }
        _ => Err(Cause::NotA(Found::Record, subject.ty)),
    };
    let erased = cx.exprs.erased(term);
    let field = match position {
        Ok(position) if cx.exprs.is(erased, Former::Project(label)) => record.field(cx, position),
        Ok(position) => record.field_of_term(cx, position, erased),
        Err(cause) => return refute_or_fail(typer, term, goal, cause),
    };
    typer.conclude(field, goal)
}
