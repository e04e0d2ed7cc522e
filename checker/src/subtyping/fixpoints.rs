//! Subtyping with `μ` and `ν`: comparing sizes, and unfolding.

use pml_certificate::{Former, SortId, Step};

use super::cycles::fit_by_cycle;
use super::fit::{fit, introduce};
use super::subtyper::{Sizes, Subtyper};
use crate::core::{Expr, Flags};
use crate::facts::{Opened, Prover, Recall, instantiate, sized_typings};
use crate::proof::{Backtrack, Cause, Context, Mismatch, Ordinals, Search, Typed, unify};

/// A cycle forgets which value it is about, so a few unfoldings are tried without one.
const PLAIN_UNFOLDINGS: u32 = 3;
/// With a fixed point on one side only, just a type like `μx, x` needs a cycle.
const ONE_SIDED_UNFOLDINGS: u32 = 40;

pub fn fit_fixpoints(sub: &mut Subtyper<impl Recall>, typed: Typed, goal: Expr) -> Search<Typed> {
    let cx = sub.cx();
    if cx.exprs.kind(typed.ty) == cx.exprs.kind(goal) {
        return fit_same_kind(sub, typed, goal);
    }
    let types = [typed.ty, goal].map(|ty| cx.resolved(ty));
    let are_fixpoints =
        types.iter().all(|&ty| matches!(cx.exprs.former(ty), Some(Former::Mu | Former::Nu)));
    let are_recursive = types.iter().all(|&ty| cx.exprs.has(ty, Flags::FIXPOINT));
    let patience = if are_recursive { PLAIN_UNFOLDINGS } else { ONE_SIDED_UNFOLDINGS };
    match are_fixpoints || sub.cycles.unfoldings >= patience {
        true => fit_by_cycle(sub, typed, goal),
        false => unfold(sub, typed, goal),
    }
}

/// `μ_o F ⊂ μ_p G` is `μ_o F ⊂ μ_o G` and `o ≤ p`, and dually for `ν`. When the side that is
/// introduced is at `∞`, that is already the most general claim.
fn fit_same_kind(sub: &mut Subtyper<impl Recall>, typed: Typed, goal: Expr) -> Search<Typed> {
    let cx = sub.cx();
    let [size, functor] = cx.exprs.first_parts(typed.ty);
    let [goal_size, goal_functor] = cx.exprs.first_parts(goal);
    if unify(cx, functor, goal_functor, Ordinals::Chosen) {
        return resize(sub, typed, goal);
    }
    let is_least = cx.exprs.is(goal, Former::Mu);
    if is_least && is_layer_around(cx, typed.ty, goal_functor) {
        let (unfolded, _) = typed.unfold_least(cx);
        return fit(sub, unfolded, goal);
    }
    if is_layer_around(cx, goal, functor) {
        return introduce(sub, typed, goal);
    }
    if cx.shape(if is_least { goal_size } else { size }).1 == Some(Former::Infinity) {
        fit_by_cycle(sub, typed, goal)
    } else if is_least {
        let same_size = cx.exprs.with_part(goal, 0, size);
        let typed = fit_by_cycle(sub, typed, same_size)?;
        resize(sub, typed, goal)
    } else {
        let same_size = cx.exprs.with_part(typed.ty, 0, goal_size);
        let typed = resize(sub, typed, same_size)?;
        fit_by_cycle(sub, typed, goal)
    }
}

/// Whether a fixed point unfolds at once to one of this functor, as `μx, list⟨x⟩` does to a
/// list. A cycle between them would forget how their sizes are related.
fn is_layer_around(cx: &mut Context<'_>, fixpoint: Expr, functor: Expr) -> bool {
    let body = cx.exprs.parts(cx.exprs.part(fixpoint, 1)).first();
    if body.is_none_or(|&body| cx.exprs.kind(body) != cx.exprs.kind(fixpoint)) {
        return false;
    }
    let (mark, size) = (cx.unknowns.mark(), cx.unknown(SortId::ORDINAL));
    let unfolded = cx.unfolding(fixpoint, size);
    let is_layer = unify(cx, cx.exprs.part(unfolded, 1), functor, Ordinals::Chosen);
    cx.unknowns.undo(mark);
    is_layer
}

/// Between two stages of one fixed point: take one layer off, and put it back.
fn resize(sub: &mut Subtyper<impl Recall>, typed: Typed, goal: Expr) -> Search<Typed> {
    let Prover { cx, termination, .. } = &mut sub.prover;
    let [from, to] = [typed.ty, goal].map(|ty| cx.resolved(cx.exprs.part(ty, 0)));
    if from == to {
        return Ok(Typed { ty: goal, ..typed });
    }
    if cx.exprs.is(goal, Former::Mu) {
        return grow(sub, typed, goal, to);
    }
    if !termination.require(cx, [to, from], [typed.ty, goal]) {
        return sub.mismatch(Mismatch::Size, typed, goal);
    }
    sub.on_value(typed, |sub, value| {
        let Prover { cx, facts, .. } = &mut sub.prover;
        let scope = Opened::new(cx, facts, Step::NuIntro { value: value.term.id(), ty: goal.id() });
        let size = cx.ordinal_below(scope.opener, to);
        let unfolded = cx.step(Step::NuElim { typing: value.proof, size: size.id() });
        Ok(Typed { proof: scope.close(cx, facts, unfolded), ty: goal, ..value })
    })
}

/// The case of `μ`, where the equations may give the value a smaller size than its type does.
fn grow(sub: &mut Subtyper<impl Recall>, typed: Typed, goal: Expr, to: Expr) -> Search<Typed> {
    let prover = &mut sub.prover;
    let preferred =
        (sub.sizes == Sizes::FromEquations).then(|| smaller(prover, typed, to)).flatten();
    let grown = refold(prover, preferred.unwrap_or(typed), goal, to).or_else(|| {
        let smaller = smaller(prover, typed, to)?;
        refold(prover, smaller, goal, to)
    });
    grown.map_or_else(|| sub.mismatch(Mismatch::Size, typed, goal), Ok)
}

fn refold(prover: &mut Prover<impl Recall>, typed: Typed, goal: Expr, to: Expr) -> Option<Typed> {
    let Prover { cx, termination, .. } = prover;
    let (own, parts) = (cx.resolved(cx.exprs.part(typed.ty, 0)), typed.size_of_parts(cx));
    // In `o+1`, the `o` is there to be the size of the parts.
    let is_split = cx.exprs.is(to, Former::Successor) && cx.is_open(to);
    let from = if is_split { cx.exprs.make(Former::Successor, &[parts.term]) } else { own };
    termination.require(cx, [from, to], [typed.ty, goal]).then_some(())?;
    let step = Step::MuIntro { typing: parts.proof, ty: goal.id(), size: parts.term.id() };
    let grown = typed.by(cx, step, goal);
    // Most sizes turn out to be the value's own, and then the kernel has nothing to unfold.
    cx.graph.note_detour(grown.proof, typed.proof, [own, to]);
    Some(grown)
}

/// Another typing of the same value in the same fixed point, whose size is better for `to`.
fn smaller(prover: &mut Prover<impl Recall>, typed: Typed, to: Expr) -> Option<Typed> {
    let Prover { cx, termination, .. } = prover;
    let [own, functor] = cx.exprs.first_parts(typed.ty);
    if termination.is_good_for(cx, own, to) {
        return None;
    }
    let others = sized_typings(&mut prover.opener(), typed.term, functor);
    let Prover { cx, termination, .. } = prover;
    let is_unsized = cx.shape(own).1 == Some(Former::Infinity);
    let is_good = |it: &&Typed| termination.is_good_for(cx, cx.exprs.part(it.ty, 0), to);
    others.iter().find(is_good).or(others.first().filter(|_| is_unsized)).copied()
}

/// Unfolds one fixed point, by an invertible rule if there is one.
pub fn unfold(sub: &mut Subtyper<impl Recall>, typed: Typed, goal: Expr) -> Search<Typed> {
    sub.cycles.unfoldings += 1;
    let cx = sub.cx();
    let unfolded = match (cx.exprs.former(typed.ty), cx.exprs.former(goal)) {
        (_, Some(Former::Nu)) => None,
        (Some(Former::Mu), _) => Some(typed.unfold_least(cx).0),
        (Some(Former::Nu), _) => instantiate(&mut sub.prover, typed),
        _ => None,
    };
    let result = match unfolded {
        Some(unfolded) => fit(sub, unfolded, goal),
        None => introduce(sub, typed, goal),
    };
    sub.cycles.unfoldings = sub.cycles.unfoldings.saturating_sub(1);
    result.map_err(|mut failure| {
        // The types as the user knows them read better than their unfoldings.
        if let Cause::Mismatch(_, parts) = &mut failure.cause {
            for (part, folded) in parts.iter_mut().zip([typed.ty, goal]) {
                *part = if is_unfolding_of(sub.cx(), *part, folded) { folded } else { *part };
            }
        }
        failure
    })
}

fn is_unfolding_of(cx: &mut Context<'_>, ty: Expr, fixpoint: Expr) -> bool {
    let (fixpoint, exprs) = (cx.resolved(fixpoint), &mut cx.exprs);
    let Some(&[_, functor]) = exprs.parts(fixpoint).first_chunk() else { return false };
    let mut inner = None;
    exprs.walk(ty, |part| {
        let is_stage = exprs.kind(part) == exprs.kind(fixpoint) && exprs.part(part, 1) == functor;
        inner = inner.or(is_stage.then_some(part));
        inner.is_none() && exprs.has(part, Flags::FIXPOINT)
    });
    matches!(exprs.former(fixpoint), Some(Former::Mu | Former::Nu))
        && inner.is_some_and(|inner| exprs.instantiate(functor, inner) == ty)
}
