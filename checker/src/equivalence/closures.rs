//! Congruence under binders. A function, or any other term with binders, is a skeleton that has
//! captured some closed values; two with the same skeleton are equal if their captures are.

use pml_certificate::{Former, SortId};

use crate::core::{Expr, Exprs, Kind, Parts};
use crate::stack::deep;

fn is_captured(exprs: &Exprs<'_>, expr: Expr) -> bool {
    let is_atom = matches!(exprs.kind(expr), Kind::Core(Former::Free(..)) | Kind::Unknown(_));
    exprs.loose(expr) == 0 && (exprs.is_value(expr) || is_atom && exprs.sort(expr) == SortId::TERM)
}

/// Rebuilds a term with `replace` of each capture and the number of binders above it, in order.
pub fn map_captures(
    exprs: &mut Exprs<'_>,
    term: Expr,
    depth: u32,
    replace: &mut impl FnMut(&mut Exprs<'_>, Expr, u32) -> Expr,
) -> Expr {
    if exprs.parts(term).is_empty() || exprs.allowance == 0 {
        return term;
    }
    exprs.allowance -= 1;
    let depth = depth + u32::from(exprs.is_abstraction(term));
    let mut parts = exprs.copied_parts(term);
    for part in &mut parts {
        *part = match is_captured(exprs, *part) {
            true => replace(exprs, *part, depth),
            false => deep(|| map_captures(exprs, *part, depth, replace)),
        };
    }
    exprs.with_parts(term, &parts)
}

/// The skeleton of a term, and its captures.
pub fn split(exprs: &mut Exprs<'_>, term: Expr) -> (Expr, Parts) {
    let mut captures = Parts::new();
    let skeleton = map_captures(exprs, term, 0, &mut |exprs, capture, _| {
        captures.push(capture);
        exprs.slot(exprs.sort(capture))
    });
    (skeleton, captures)
}
