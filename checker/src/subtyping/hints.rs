//! Guesses from the goal, made before the parts of a term are checked. Nothing here is proved: a
//! wrong guess only makes an attempt fail.

use pml_certificate::{Former, NameId, SortId};

use super::widening::without_size_in;
use crate::core::{Expr, Flags};
use crate::facts::Facts;
use crate::proof::{Context, Ordinals, unify};
use crate::stack::deep;

/// The formers that are looked through for a label. `μx, x` has no end of them.
const MAX_LAYERS: u32 = 32;

/// Which unknowns may be guessed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hints {
    Types,
    TypesAndTerms,
}

/// Solves unknowns of `ty` with what stands at the same place in `goal`.
pub fn hint(cx: &mut Context<'_>, facts: &mut Facts, ty: Expr, goal: Expr, hints: Hints) {
    use Former::*;
    let (ty, goal) = (cx.head(ty), cx.head(goal));
    if ty == goal || !cx.exprs.has(ty, Flags::UNKNOWN) || !cx.spend() {
        return;
    }
    if cx.flexible(ty).is_some() {
        let goal = in_terms_of_arguments(cx, facts, ty, goal);
        let is_wanted = match cx.exprs.sort(ty) {
            SortId::ORDINAL => false,
            SortId::TYPE => cx.flexible(goal).is_none() && !cx.exprs.is(goal, Member),
            _ => hints == Hints::TypesAndTerms,
        };
        if is_wanted && !unify(cx, ty, goal, Ordinals::Untouched) && cx.exprs.is(goal, Restrict) {
            hint(cx, facts, ty, cx.exprs.part(goal, 0), hints);
        }
        if cx.exprs.is(goal, Member) {
            hint(cx, facts, ty, cx.exprs.part(goal, 1), hints);
        }
        return;
    }
    let exprs = &cx.exprs;
    let pairs: Vec<(Expr, Expr)> = match (exprs.former(ty), exprs.former(goal)) {
        (Some(Abstraction(_)), _) if exprs.kind(ty) == exprs.kind(goal) => {
            let variable = cx.stand_in(exprs.domain(ty));
            vec![[ty, goal].map(|it| cx.exprs.instantiate(it, variable)).into()]
        }
        _ if exprs.kind(ty) == exprs.kind(goal) => {
            exprs.parts(ty).iter().copied().zip(exprs.parts(goal).iter().copied()).collect()
        }
        (
            Some(VariantType(own) | RecordType(own) | OpenRecordType(own)),
            Some(VariantType(row) | RecordType(row) | OpenRecordType(row)),
        ) => {
            let other = |(&label, &part): (&NameId, &Expr)| {
                Some((part, exprs.part(goal, exprs.position(row, label)?)))
            };
            exprs.labels(own).iter().zip(exprs.parts(ty)).filter_map(other).collect()
        }
        (_, Some(Exists | Member | Restrict)) => vec![(ty, inside(cx, goal))],
        (Some(Exists | Member | Restrict), _) => vec![(inside(cx, ty), goal)],
        _ => Vec::new(),
    };
    deep(|| pairs.into_iter().for_each(|(ty, goal)| hint(cx, facts, ty, goal, hints)));
}

/// For `?p⟨n⟩`, the goal with `n` for each variable that is known to equal it.
fn in_terms_of_arguments(
    cx: &mut Context<'_>,
    facts: &mut Facts,
    flexible: Expr,
    goal: Expr,
) -> Expr {
    let mut goal = cx.resolved(goal);
    for argument in cx.exprs.spine(flexible).1 {
        let argument = cx.resolved(argument);
        if !cx.exprs.is_value(argument) || cx.is_open(argument) {
            continue;
        }
        for equal in facts.equals(cx, argument) {
            if cx.as_variable(equal).is_some() && cx.exprs.is_value(equal) {
                let family = cx.exprs.abstract_over(equal, SortId::VALUE, SortId::TYPE, goal);
                goal = cx.exprs.instantiate(family, argument);
            }
        }
    }
    goal
}

/// The type under an `∃`, an `∈` or a `|`, with a variable that nothing can be solved with.
fn inside(cx: &mut Context<'_>, ty: Expr) -> Expr {
    let first = cx.exprs.part(ty, 0);
    match cx.exprs.former(ty) {
        Some(Former::Exists) => {
            let variable = cx.stand_in(cx.exprs.domain(first));
            cx.exprs.instantiate(first, variable)
        }
        Some(Former::Member) => cx.exprs.part(ty, 1),
        _ => first,
    }
}

/// The type that `goal` wants under a constructor or in a field.
pub fn wanted_at(cx: &mut Context<'_>, mut goal: Expr, label: NameId) -> Option<Expr> {
    use Former::*;
    for _ in 0..MAX_LAYERS {
        let (ty, former) = cx.shape(goal);
        let first = *cx.exprs.parts(ty).first()?;
        goal = match former? {
            VariantType(row) | RecordType(row) | OpenRecordType(row) => {
                return Some(cx.exprs.part(ty, cx.exprs.position(row, label)?));
            }
            Exists => {
                let witness = cx.unknown(cx.exprs.domain(first));
                cx.exprs.instantiate(first, witness)
            }
            Member | Restrict => inside(cx, ty),
            Mu => {
                let smaller = without_size_in(cx, ty, cx.scope());
                cx.unfolding(ty, cx.exprs.part(smaller, 0))
            }
            Nu => cx.unfolding(ty, first),
            _ => return None,
        };
    }
    None
}
