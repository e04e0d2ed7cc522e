//! Sizes from equations: a known `e ≡ C[b]` gives `b` the type that `e` has under `C`, and so a
//! size below that of `e`, whatever type `b` came with.

use pml_certificate::{Former, Step};

use super::egraph::Effort;
use super::opening::Opener;
use crate::core::Expr;
use crate::proof::Typed;

/// How many constructors and records may stand between a part and its whole.
const MAX_DEPTH: u32 = 8;
/// The typings that are kept for one term.
const MAX_TYPINGS: usize = 16;

/// The typings of a term at stages below `∞` of a fixed point: as a part of other values first.
pub fn sized_typings(opener: &mut Opener<'_, '_>, term: Expr, functor: Expr) -> Vec<Typed> {
    let (functor, mut sized) = (opener.cx.resolved(functor), Vec::new());
    for typed in typings(opener, term, MAX_DEPTH) {
        let core = opener.core(typed);
        let Opener { cx, facts } = opener;
        let ty = cx.resolved(core.ty);
        let is_sized = cx.exprs.is(ty, Former::Mu)
            && cx.exprs.part(ty, 1) == functor
            && !cx.exprs.is(cx.exprs.part(ty, 0), Former::Infinity);
        sized.extend(is_sized.then(|| facts.transfer(cx, Typed { ty, ..core }, term)).flatten());
    }
    sized
}

/// Typings of terms that equal this one.
fn typings(opener: &mut Opener<'_, '_>, term: Expr, depth: u32) -> Vec<Typed> {
    // Filing the typings comes first, as it may add wholes.
    let known = opener.facts.graph.known_typings(opener.cx, term);
    let mut found: Vec<Typed> = Vec::new();
    for (whole, position) in opener.facts.graph.wholes(opener.cx, term) {
        if depth == 0 || found.len() >= MAX_TYPINGS || !opener.cx.spend() {
            break;
        }
        for typed in typings(opener, whole, depth - 1) {
            found.extend(part(opener, typed, whole, position));
        }
    }
    found.truncate(MAX_TYPINGS);
    found.extend(known.into_iter().take(MAX_TYPINGS));
    found
}

/// The typing of a part of a variant or a record, from that of a term which equals the whole.
fn part(opener: &mut Opener<'_, '_>, typed: Typed, whole: Expr, position: usize) -> Option<Typed> {
    let mut core = opener.core(typed);
    while opener.cx.exprs.is(core.ty, Former::Mu) && opener.cx.spend() {
        let (unfolded, _) = core.unfold_least(opener.cx);
        let inner = opener.core(unfolded);
        // Only `μx, x` comes back to its own functor at once.
        (opener.cx.exprs.parts(inner.ty).last() != opener.cx.exprs.parts(core.ty).last())
            .then_some(())?;
        core = inner;
    }
    let exprs = &opener.cx.exprs;
    match (exprs.former(whole)?, exprs.former(core.ty)?) {
        (Former::Variant(label), Former::VariantType(row)) => {
            let ty = exprs.part(core.ty, exprs.position(row, label)?);
            let Opener { cx, facts } = opener;
            let equation = facts.equate(cx, [core.term, whole], Effort::Cheap)?;
            let proof = cx.step(Step::Payload { typing: core.proof, equation });
            Some(Typed::total(proof, cx.exprs.part(whole, 0), ty))
        }
        (Former::Record(own), Former::RecordType(row) | Former::OpenRecordType(row)) => {
            let position = exprs.position(row, exprs.labels(own)[position])?;
            Some(opener.name_value_once(core).0.field(opener.cx, position))
        }
        _ => None,
    }
}
