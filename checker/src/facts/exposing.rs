//! The left rules that make a choice or need a proof: those of `∀`, `ν` and `if`.

use pml_certificate::Former;

use super::prover::{Prover, Recall};
use crate::core::{Expr, Mode};
use crate::proof::{Backtrack, Cause, Context, Elimination, Search, Taken, Typed};

/// A type such as `μx, x` unfolds for ever without showing a constructor.
pub const MAX_UNFOLDINGS: u32 = 200;

/// Takes a `∀`, a `ν` or an `if` off a typing of any mode.
pub fn instantiate(prover: &mut Prover<impl Recall>, typed: Typed) -> Option<Typed> {
    let (ty, unknowns) = (prover.cx.head(typed.ty), prover.cx.next_unknown());
    let (elimination, ty) = instantiation(prover, ty)?;
    let eliminate = |cx: &mut Context<'_>| typed.by(cx, elimination.step(typed.proof), ty);
    let has_no_choice = matches!(elimination, Elimination::Size(_))
        && prover.cx.next_unknown() == unknowns
        && typed.mode == Mode::Total;
    Some(match has_no_choice {
        true => prover.cx.once(typed.proof, Taken::Inside, eliminate),
        false => eliminate(prover.cx),
    })
}

/// How that is done to a type, and what comes of it.
pub fn instantiation(prover: &mut Prover<impl Recall>, ty: Expr) -> Option<(Elimination, Expr)> {
    let cx = &mut *prover.cx;
    let first = *cx.exprs.parts(ty).first()?;
    Some(match cx.exprs.former(ty)? {
        Former::Forall => {
            let witness = cx.unknown_for(first);
            (Elimination::Witness(witness), cx.exprs.instantiate(first, witness))
        }
        Former::Nu => {
            let size = prover.termination.size_below(cx, ty);
            (Elimination::Size(size), cx.unfolding(ty, size))
        }
        Former::Implies => {
            let condition = cx.exprs.part(ty, 1);
            (Elimination::Condition(prover.attempt(|it| it.prove(condition)).ok()?), first)
        }
        _ => return None,
    })
}

/// Eliminates until the type of a total term is an arrow, a record, a variant or opaque.
pub fn expose(prover: &mut Prover<impl Recall>, mut typed: Typed) -> Search<Typed> {
    let (original, mut unfoldings) = (typed.ty, 0);
    while unfoldings < MAX_UNFOLDINGS {
        prover.cx.tick()?;
        let core = prover.opener().core(typed);
        let former = prover.cx.exprs.former(core.ty);
        unfoldings += u32::from(matches!(former, Some(Former::Mu | Former::Nu)));
        typed = match instantiate(prover, core) {
            Some(instance) => instance,
            None if former == Some(Former::Mu) => core.unfold_least(prover.cx).0,
            None => return Ok(core),
        };
    }
    prover.cx.fail(Cause::EndlessUnfolding(original))
}
