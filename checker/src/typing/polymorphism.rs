//! A `let` gives a total term every type that it could have, as in Damas and Milner's system: what
//! nothing has constrained is quantified, and the term is checked again against that.

use pml_certificate::{Former, SortId};

use super::projections::is_projection;
use super::typer::Typer;
use crate::core::{Expr, UnknownId};
use crate::facts::Recall;
use crate::proof::{Backtrack, Context, Search, Typed};

/// Each level checks what is inside it twice.
const MAX_NESTING: u32 = 5;

pub fn most_general(
    typer: &mut Typer<impl Recall>,
    term: Expr,
    is_function: bool,
) -> Search<Typed> {
    if !is_function && !is_projection(&typer.cx.exprs, term) || typer.guesses.nesting >= MAX_NESTING
    {
        return typer.infer(term);
    }
    typer.guesses.nesting += 1;
    let result = quantified(typer, term);
    typer.guesses.nesting -= 1;
    result
}

fn quantified(typer: &mut Typer<impl Recall>, term: Expr) -> Search<Typed> {
    let (snapshot, first, start) =
        (typer.snapshot(), typer.cx.next_unknown(), typer.cx.next_step());
    let (typed, cx) = (typer.infer(term)?, &mut *typer.cx);
    let ty = cx.resolved(typed.ty);
    let is_own = |&id: &UnknownId| {
        let unknown = cx.unknowns.get(id);
        id >= first && unknown.birth >= start && cx.exprs.sort(unknown.expr) == SortId::TYPE
    };
    let own: Vec<UnknownId> = cx.leaves(ty).1.into_iter().filter(is_own).collect();
    if own.is_empty() {
        return Ok(typed);
    }
    let ty = own.iter().fold(ty, |body, &id| {
        let family =
            cx.exprs.abstract_over(cx.unknowns.get(id).expr, SortId::TYPE, SortId::TYPE, body);
        cx.exprs.make(Former::Forall, &[family])
    });
    typer.roll_back(&snapshot);
    let ty = renewed(typer.cx, ty, first, None);
    typer.attempt(|typer| typer.check(term, ty)).or_else(|_| typer.infer(term))
}

/// A type from a search that has been taken back, with new unknowns for those of that search.
/// If `size` is given, it stands for those that are ordinals.
pub fn renewed(cx: &mut Context<'_>, ty: Expr, first: UnknownId, size: Option<Expr>) -> Expr {
    let ids = cx.leaves(ty).1.into_iter().filter(|&id| id >= first);
    ids.fold(ty, |ty, id| {
        let old = cx.unknowns.get(id).expr;
        let sort = cx.exprs.sort(old);
        let new = size.filter(|_| sort == SortId::ORDINAL).unwrap_or_else(|| cx.unknown(sort));
        let family = cx.exprs.abstract_over(old, sort, SortId::TYPE, ty);
        cx.exprs.instantiate(family, new)
    })
}
