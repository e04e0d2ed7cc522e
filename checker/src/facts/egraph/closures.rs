//! Congruence under binders. A function, or any other term with binders, is a skeleton that has
//! captured some closed values; two with the same skeleton are equal if their captures are.

use std::hash::{Hash, Hasher};

use pml_certificate::{Former, SortId};
use rustc_hash::{FxHashMap, FxHasher};
use smallvec::{SmallVec, smallvec};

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

/// Knows each skeleton by the first term that had it, so that none is ever built.
#[derive(Debug, Default)]
pub struct Skeletons {
    terms: FxHashMap<Expr, (Expr, Parts)>,
    by_hash: FxHashMap<u64, SmallVec<[Expr; 1]>>,
}

impl Skeletons {
    /// The skeleton of a term, and its captures.
    pub fn split(&mut self, exprs: &mut Exprs<'_>, term: Expr) -> (Expr, Parts) {
        if let Some(known) = self.terms.get(&term) {
            return known.clone();
        }
        let (mut hasher, mut captures) = (FxHasher::default(), Parts::new());
        let mut pending: SmallVec<[Expr; 32]> = smallvec![term];
        while let Some(part) = pending.pop().filter(|_| exprs.allowance > 0) {
            exprs.allowance -= 1;
            if part != term && is_captured(exprs, part) {
                captures.push(part);
                hasher.write_u8(0);
            } else {
                exprs.kind(part).hash(&mut hasher);
                pending.extend(exprs.parts(part).iter().rev().copied());
            }
        }
        let alike = self.by_hash.entry(hasher.finish()).or_default();
        let known = alike.iter().copied().find(|&other| has_skeleton_of(exprs, term, other));
        alike.extend(known.is_none().then_some(term));
        self.terms.entry(term).or_insert((known.unwrap_or(term), captures)).clone()
    }
}

fn has_skeleton_of(exprs: &Exprs<'_>, term: Expr, other: Expr) -> bool {
    let mut pending: SmallVec<[[Expr; 2]; 16]> = smallvec![[term, other]];
    while let Some([left, right]) = pending.pop() {
        if exprs.kind(left) != exprs.kind(right) || exprs.allowance == 0 {
            return false;
        }
        for (&left, &right) in exprs.parts(left).iter().zip(exprs.parts(right)) {
            match [left, right].map(|part| is_captured(exprs, part)) {
                _ if left == right => {}
                [false, false] => pending.push([left, right]),
                [true, true] if exprs.sort(left) == exprs.sort(right) => {}
                _ => return false,
            }
        }
    }
    true
}
