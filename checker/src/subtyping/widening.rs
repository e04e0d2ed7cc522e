//! Finds a supertype that can leave a scope. What is found here is then proved by subtyping.

use pml_certificate::{Former, SortId};

use crate::core::{Expr, Flags};
use crate::facts::{Facts, find_equal};
use crate::proof::{Context, Scope};

/// How deep a value is rebuilt from variables that stay.
const REBUILT_DEPTH: u32 = 4;

/// What a widened type is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Widened {
    /// The one value that has it, so it should say all that it can.
    Own,
    /// An unknown, which other values will have to fit.
    Shared,
}

/// A type that mentions only what `scope` can. Each other variable gives way to something that it
/// equals, or else to an `∃`, which may say what term it is the value of.
pub fn widen(
    cx: &mut Context<'_>,
    facts: &mut Facts,
    ty: Expr,
    scope: Scope,
    widened: Widened,
) -> Expr {
    let mut ty = cx.resolved(ty);
    if !cx.exprs.has(ty, Flags::FREE) {
        return ty;
    }
    let (variables, unknowns) = cx.leaves(ty);
    for unknown in unknowns {
        cx.restrain(unknown, scope, cx.next_step());
    }
    let mut stays = |cx: &mut Context<'_>, expr: Expr| {
        let (variables, unknowns) = cx.leaves(expr);
        unknowns.is_empty() && variables.iter().all(|it| cx.graph.encloses(it.scope, scope))
    };
    for variable in variables {
        if cx.graph.encloses(variable.scope, scope) {
            continue;
        }
        let (variable, sort) = (variable.expr, cx.exprs.sort(variable.expr));
        let mut equal = |cx: &mut Context<'_>, sort: SortId| {
            find_equal(cx, facts, (variable, sort), REBUILT_DEPTH, &mut stays)
        };
        let replacement = match sort {
            SortId::ORDINAL => Some(cx.unknown_in(scope, sort)),
            SortId::VALUE | SortId::TERM => equal(cx, sort),
            _ => None,
        };
        let is_described =
            replacement.is_none() && sort == SortId::VALUE && widened == Widened::Own;
        if let Some(term) = is_described.then(|| equal(cx, SortId::TERM)).flatten() {
            let condition = cx.exprs.make(Former::Equal, &[term, variable]);
            ty = cx.exprs.make(Former::Restrict, &[ty, condition]);
        }
        let family = cx.exprs.abstract_over(variable, sort, SortId::TYPE, ty);
        ty = match replacement {
            Some(replacement) => cx.exprs.instantiate(family, replacement),
            None => cx.exprs.make(Former::Exists, &[family]),
        };
    }
    ty
}

/// A type without the outer memberships, which say which value has it.
pub fn without_memberships(cx: &mut Context<'_>, mut ty: Expr) -> Expr {
    loop {
        match cx.shape(ty) {
            (member, Some(Former::Member)) => ty = cx.exprs.part(member, 1),
            (ty, _) => return ty,
        }
    }
}

/// A fixed point at a size that is still to be chosen in `scope`, unless it is at `∞`.
pub fn without_size_in(cx: &mut Context<'_>, ty: Expr, scope: Scope) -> Expr {
    let is_fixpoint = matches!(cx.exprs.former(ty), Some(Former::Mu | Former::Nu));
    if !is_fixpoint || cx.exprs.is(cx.exprs.part(ty, 0), Former::Infinity) {
        return ty;
    }
    let size = cx.unknown_in(scope, SortId::ORDINAL);
    cx.exprs.with_part(ty, 0, size)
}
