//! The order in which the rules of subtyping are tried.

use pml_certificate::Former;

use super::subtyper::Subtyper;
use super::widening::{Widened, widen, without_size_in};
use super::{Introduction, arrows, fixpoints, lemmas, modes, structural};
use crate::core::{Expr, Exprs, Mode};
use crate::facts::{Prover, Recall, align, instantiate, wanted_value};
use crate::proof::{Backtrack, Context, Mismatch, Ordinals, Search, Typed, unify};
use crate::stack::deep;

/// A bare unknown on the right is left to `fit`, which gives it a more general type.
pub fn is_reflexive(cx: &mut Context<'_>, ty: Expr, goal: Expr) -> bool {
    let (ty, goal) = (cx.head(ty), cx.head(goal));
    let is_bare = cx.as_unknown(goal).is_some();
    let wants_value = cx.flexible(ty).is_some() && cx.exprs.is(goal, Former::Member);
    ty == goal || !is_bare && !wants_value && unify(cx, ty, goal, Ordinals::Untouched)
}

/// From `t ⊨ A`, `t ⊨ goal`.
pub fn fit(sub: &mut Subtyper<impl Recall>, typed: Typed, goal: Expr) -> Search<Typed> {
    debug_assert_eq!(typed.mode, Mode::Total);
    let (mut opener, mut core) = (sub.prover.opener(), typed);
    loop {
        opener.cx.tick()?;
        if is_reflexive(opener.cx, core.ty, goal) {
            return Ok(Typed { ty: goal, ..core });
        }
        match opener.open_once(core) {
            Some(inner) => core = inner,
            None => break,
        }
    }
    if let Some(absurd) = opener.facts.absurd(opener.cx, typed.term, goal) {
        return Ok(absurd);
    }
    core.ty = opener.cx.head(core.ty);
    let settled = opener.cx.head(goal);
    Ok(Typed { ty: goal, ..deep(|| fit_opened(sub, typed, core, settled))? })
}

fn fit_opened(
    sub: &mut Subtyper<impl Recall>,
    typed: Typed,
    core: Typed,
    goal: Expr,
) -> Search<Typed> {
    use Former::*;
    let Prover { cx, facts, .. } = &mut sub.prover;
    let (left, right) = (cx.exprs.former(core.ty), cx.exprs.former(goal));
    let is_compound = |former: Option<Former>| {
        matches!(former, Some(Arrow | Mu | Nu | RecordType(_) | OpenRecordType(_) | VariantType(_)))
    };
    if modes::is_total_version(&mut cx.exprs, core.ty, goal) {
        return Ok(modes::weaken(cx, facts, core, goal));
    }
    if is_compound(left)
        && is_compound(right)
        && let Some(typed) = lemmas::fit_by_lemma(&mut sub.prover, core, goal)
    {
        return Ok(typed);
    }
    match (left, right) {
        _ if sub.cx().flexible(goal).is_some() => fit_unknown(sub, typed, goal),
        (_, Some(Forall | Exists | Implies)) => introduce(sub, typed, goal),
        (Some(Forall | Arrow), Some(Arrow)) => {
            sub.on_value(core, |sub, value| arrows::fit_function(sub, value, goal))
        }
        (Some(Forall | Implies), _) if !has_more_to_introduce(&sub.cx().exprs, goal) => {
            match instantiate(&mut sub.prover, core) {
                Some(instance) => fit(sub, instance, goal),
                None => sub.mismatch(Mismatch::Shape, core, goal),
            }
        }
        (_, Some(Member | Restrict)) => {
            let mut opener = sub.prover.opener();
            if wanted_value(opener.cx, goal).is_some() {
                opener.name_value(core);
            }
            opener.open_fully(core);
            introduce(sub, typed, goal)
        }
        (Some(Mu | Nu), _) | (_, Some(Mu | Nu)) => fixpoints::fit_fixpoints(sub, core, goal),
        (Some(VariantType(_)), _) => structural::fit_variant(sub, core, goal),
        (Some(RecordType(_) | OpenRecordType(_)), Some(RecordType(_) | OpenRecordType(_))) => {
            let (record, equation) = sub.prover.opener().name_value_once(core);
            Ok(structural::fit_record(sub, record, goal)?.convert(sub.cx(), core.term, equation))
        }
        _ => fit_opaque(sub, core, goal),
    }
}

/// Whether a goal brings variables that a witness on the left may need.
fn has_more_to_introduce(exprs: &Exprs<'_>, mut goal: Expr) -> bool {
    loop {
        match exprs.former(goal) {
            Some(Former::Member) => goal = exprs.part(goal, 1),
            Some(Former::Restrict) => goal = exprs.part(goal, 0),
            former => return matches!(former, Some(Former::Forall | Former::Arrow | Former::Nu)),
        }
    }
}

/// Applies the right rule of a goal's former.
pub fn introduce<R: Recall>(sub: &mut Subtyper<R>, typed: Typed, goal: Expr) -> Search<Typed> {
    let search = |sub: &mut Subtyper<R>, typed: Typed| {
        let Some(introduction) = Introduction::begin(&mut sub.prover, typed.term, goal) else {
            return sub.mismatch(Mismatch::Shape, typed, goal);
        };
        let inner = fit(sub, typed, introduction.inner)?;
        introduction.finish(&mut sub.prover, inner)
    };
    match sub.cx().exprs.former(goal) {
        Some(Former::Nu | Former::Implies) => sub.on_value(typed, search),
        _ => search(sub, typed),
    }
}

/// An unknown takes the type of the value, less what is particular to it: its identity, its
/// exact size, and the variables that the unknown cannot mention.
fn fit_unknown(sub: &mut Subtyper<impl Recall>, typed: Typed, goal: Expr) -> Search<Typed> {
    let typed = sub.prover.opener().without_membership(typed);
    let Prover { cx, facts, .. } = &mut sub.prover;
    let Some(id) = cx.as_unknown(goal) else {
        return match unify(cx, goal, typed.ty, Ordinals::Chosen) {
            true => Ok(typed),
            false => sub.mismatch(Mismatch::Shape, typed, goal),
        };
    };
    let scope = cx.unknowns.get(id).scope;
    let ty = widen(cx, facts, typed.ty, scope, Widened::Shared);
    let ty = without_size_in(cx, ty, scope);
    match unify(cx, goal, ty, Ordinals::Chosen) {
        true if cx.flexible(ty).is_some() => Ok(typed),
        true => fit(sub, typed, ty),
        false => sub.mismatch(Mismatch::Escape, typed, goal),
    }
}

/// Types that are variables, or variables applied: they must agree, up to the known equations.
fn fit_opaque(sub: &mut Subtyper<impl Recall>, typed: Typed, goal: Expr) -> Search<Typed> {
    let (cx, types) = (sub.cx(), [typed.ty, goal]);
    if unify(cx, typed.ty, goal, Ordinals::Chosen) {
        return Ok(typed);
    }
    let are_applied = types.iter().all(|&ty| cx.exprs.is(ty, Former::Instance));
    let [fact, wanted] = types.map(|ty| cx.exprs.typing(typed.term, Mode::Total, ty));
    let aligned = align(&mut sub.prover, typed.proof, fact, wanted).or_else(|| {
        (are_applied && sub.prover.deduce())
            .then(|| align(&mut sub.prover, typed.proof, fact, wanted))?
    });
    match aligned {
        Some(proof) => Ok(Typed { proof, ..typed }),
        None => sub.mismatch(Mismatch::Shape, typed, goal),
    }
}
