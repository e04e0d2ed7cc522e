//! An inclusion that is met a second time becomes a lemma. Types are shared, so the paths through
//! two of them can be exponentially many more than their pairs of parts.

use pml_certificate::{SortId, StepId};

use super::subtyper::{Sizes, Subtyper};
use crate::core::{Expr, Flags};
use crate::facts::{Facts, Prover, Recall};
use crate::proof::{Backtrack, Display, Inclusion, Search, Typed};
use crate::termination::{Mark, Termination};

pub fn fit_by_lemma(prover: &mut Prover<impl Recall>, typed: Typed, goal: Expr) -> Option<Typed> {
    let cx = &mut *prover.cx;
    let types = [typed.ty, goal].map(|ty| cx.resolved(ty));
    if types.iter().any(|&ty| cx.exprs.has(ty, Flags::UNKNOWN)) {
        return None;
    }
    let subtyping = match cx.memo.inclusion(types) {
        None => {
            cx.memo.note_inclusion(types, Inclusion::Met);
            return None;
        }
        Some(Inclusion::Unavailable) => return None,
        Some(Inclusion::Proved(lemma)) if cx.is_available(lemma) => lemma,
        Some(_) => {
            cx.memo.note_inclusion(types, Inclusion::Unavailable);
            // An inclusion between sized types may need the cycles that are open.
            let mut variables = types.into_iter().flat_map(|ty| cx.leaves(ty).0);
            if variables.any(|it| cx.exprs.sort(it.expr) == SortId::ORDINAL) {
                return None;
            }
            let lemma = isolated_inclusion(prover, types).ok()?;
            prover.cx.memo.note_inclusion(types, Inclusion::Proved(lemma));
            lemma
        }
    };
    Some(typed.subsumed(prover.cx, subtyping, goal))
}

/// Proves an inclusion with no known equation and no open cycle, so that it holds everywhere.
fn isolated_inclusion<R: Recall>(
    outer: &mut Prover<R>,
    [left, right]: [Expr; 2],
) -> Search<StepId> {
    let (mut facts, mut termination) = (Facts::default(), Termination::default());
    let prover = Prover::<R>::new(outer.cx, &mut facts, &mut termination, outer.splits);
    let lemma = Subtyper::new(prover, Sizes::FromTypes).attempt(|sub| {
        let lemma = sub.inclusion(left, right, Display::Anonymous)?;
        let Prover { cx, termination, .. } = &mut sub.prover;
        termination.settle(cx, Mark::default()).map(|()| lemma)
    })?;
    let cx = &mut *outer.cx;
    cx.graph.isolate(lemma, cx.exprs.level(left).max(cx.exprs.level(right)));
    Ok(lemma)
}
