//! Finds a type that covers all the arms of a `case`. What is found here is then proved by subtyping.

use pml_certificate::{Former, NameId, SortId};

use super::subtyper::Subtyper;
use super::widening::without_size_in;
use crate::core::{Expr, Exprs};
use crate::facts::Recall;
use crate::proof::{Backtrack, Display};
use crate::stack::deep;

/// How deep the variants and records of two arms are merged.
const MAX_DEPTH: u32 = 6;

/// A common supertype: the hint if it is one, and `∃x, x` at worst.
pub fn common_type(sub: &mut Subtyper<impl Recall>, types: [Expr; 2], hint: Option<Expr>) -> Expr {
    match hint {
        Some(hint) if types[0] != types[1] && covers(sub, hint, types) => hint,
        _ => join(sub, types, MAX_DEPTH),
    }
}

fn join(sub: &mut Subtyper<impl Recall>, types: [Expr; 2], depth: u32) -> Expr {
    let cx = sub.cx();
    let [(first, left), (second, right)] = types.map(|ty| cx.shape(ty));
    let never = cx.exprs.extreme_type(Former::Forall);
    match (left, right) {
        _ if first == second || second == never => first,
        _ if first == never => second,
        (Some(Former::VariantType(own)), Some(Former::VariantType(row))) if depth > 0 => {
            let cases = cx.exprs.labels(row).iter().copied().zip(cx.exprs.copied_parts(second));
            let mut cases: Vec<(NameId, Expr)> = cases.collect();
            for (index, ty) in cx.exprs.copied_parts(first).into_iter().enumerate() {
                let exprs = &sub.cx().exprs;
                let label = exprs.labels(own)[index];
                match exprs.position(row, label) {
                    Some(at) => cases[at].1 = join(sub, [ty, cases[at].1], depth - 1),
                    None => cases.push((label, ty)),
                }
            }
            let exprs = &mut sub.cx().exprs;
            let (row, types) = exprs.sorted_row(cases);
            exprs.make(Former::VariantType(row), &types)
        }
        (Some(Former::RecordType(_)), _) if left == right && depth > 0 => {
            let pairs = cx.exprs.copied_parts(first).into_iter().zip(cx.exprs.copied_parts(second));
            let types: Vec<Expr> = pairs.map(|pair| join(sub, pair.into(), depth - 1)).collect();
            sub.cx().exprs.with_parts(first, &types)
        }
        _ => join_unlike(sub, [first, second], depth),
    }
}

/// One of the two, or else a join of what is left once they say less of their own values.
fn join_unlike(sub: &mut Subtyper<impl Recall>, types: [Expr; 2], depth: u32) -> Expr {
    let cx = sub.cx();
    let [first, second] = types.map(|ty| without_size_in(cx, ty, cx.scope()));
    let candidates = [first, second, cx.exprs.unit_type()];
    if let Some(found) = candidates.into_iter().find(|&it| covers(sub, it, types)) {
        return found;
    }
    let cx = sub.cx();
    let types = types.map(|ty| cx.resolved(ty));
    for loosen in [without_identity, without_conditions] {
        let looser = types.map(|ty| loosen(&mut sub.cx().exprs, ty));
        if looser != types {
            return join(sub, looser, depth);
        }
    }
    sub.cx().exprs.extreme_type(Former::Exists)
}

/// A type that no longer says which term has it. In `{x∈A | c}` the membership is part of the set.
fn without_identity(exprs: &mut Exprs<'_>, mut ty: Expr) -> Expr {
    while exprs.is(ty, Former::Member) {
        ty = exprs.part(ty, 1);
    }
    ty
}

/// A type without its outer memberships and restrictions, and the `∃`s that only they needed.
fn without_conditions(exprs: &mut Exprs<'_>, ty: Expr) -> Expr {
    let inner = |exprs: &mut Exprs<'_>, of: Expr, position: usize| {
        deep(|| without_conditions(exprs, exprs.part(of, position)))
    };
    match exprs.former(ty) {
        Some(Former::Member) => inner(exprs, ty, 1),
        Some(Former::Restrict) => inner(exprs, ty, 0),
        Some(Former::Exists) if exprs.is_abstraction(exprs.part(ty, 0)) => {
            let (family, mut is_used) = (exprs.part(ty, 0), false);
            let body = inner(exprs, family, 0);
            exprs.each_loose(body, |index| is_used |= index == 0);
            let family = exprs.with_parts(family, &[body]);
            let nothing = exprs.slot(SortId::VALUE);
            if is_used {
                exprs.with_parts(ty, &[family])
            } else {
                exprs.instantiate(family, nothing)
            }
        }
        _ => ty,
    }
}

/// Whether both types can be shown to be included in `candidate`.
fn covers(sub: &mut Subtyper<impl Recall>, candidate: Expr, [first, second]: [Expr; 2]) -> bool {
    let both = sub.attempt(|sub| {
        sub.inclusion(first, candidate, Display::Anonymous)?;
        sub.inclusion(second, candidate, Display::Anonymous)
    });
    both.is_ok()
}
