//! Learns `t ≡ C[x]` where `C` is the only constructor that `t` can have. A branch would keep `x`
//! to itself, so it is passed out as the witness of `t ⊨ ∃x, […] | t ≡ C[x]`.

use pml_certificate::{Former, SortId, Step, StepId};

use super::scopes::Opened;
use super::store::{Facts, Shown};
use crate::core::Mode;
use crate::proof::{Context, Display, Taken, Typed};

/// A branch that has been left, with the proof of `false` that was found in it.
pub(super) type Refuted = (Opened, StepId);

/// `x ⊨ A`, from `t ⊨ [C of A]`.
pub(super) fn sole_payload(cx: &mut Context<'_>, facts: &mut Facts, variant: Typed) -> Typed {
    let shape = cx.once(variant.proof, Taken::Inside, |cx| shape(cx, variant, 0, &[]));
    payload(cx, facts, variant, 0, shape)
}

/// The typing of the payload at `position`, given the other branches in order.
pub(super) fn remaining_payload(
    cx: &mut Context<'_>,
    facts: &mut Facts,
    variant: Typed,
    position: usize,
    others: &[Refuted],
) -> Typed {
    let shape = shape(cx, variant, position, others);
    payload(cx, facts, variant, position, shape)
}

/// The step that obtains `x`, with `x` as its term.
fn shape(cx: &mut Context<'_>, variant: Typed, position: usize, others: &[Refuted]) -> Typed {
    debug_assert_eq!(cx.exprs.labels_of(variant.ty).len(), others.len() + 1);
    let (typing, label) = (variant.proof, cx.exprs.labels_of(variant.ty)[position]);
    let bound = cx.exprs.bound(0, SortId::VALUE);
    let sides = [variant.term, cx.exprs.make(Former::Variant(label), &[bound])];
    let parts = [variant.ty, cx.exprs.make(Former::Equal, &sides)];
    let body = cx.exprs.make(Former::Restrict, &parts);
    let family = cx.exprs.abstraction(SortId::VALUE, SortId::TYPE, body);
    let ty = cx.exprs.make(Former::Exists, &[family]);
    let goal = cx.exprs.typing(variant.term, Mode::Total, ty);

    let level = cx.graph.level();
    let opener = cx.graph.open(Step::Branch { typing, position: position as u32, goal: goal.id() });
    let witness = cx.variable(opener, SortId::VALUE, Display::Anonymous).id();
    let inner = cx.step(Step::RestrictIntro { typing, condition: opener });
    let inner = cx.step(Step::ExistsIntro { typing: inner, ty: ty.id(), witness });
    cx.graph.leave_to(level);
    let own = cx.graph.close(opener, inner);
    let needed = cx.level_of(typing);
    cx.graph.isolate(own, needed);

    let end = |&(scope, contradiction): &Refuted| scope.end_absurd_branch(cx, goal, contradiction);
    let mut branches: Vec<StepId> = others.iter().map(end).collect();
    branches.insert(position, own);
    let cases = cx.step(Step::Cases { typing, branches, goal: goal.id() });
    let proof = cx.step(Step::ExistsElim { typing: cases });
    Typed { proof, term: cx.variable(proof, SortId::VALUE, Display::Anonymous), ..variant }
}

fn payload(
    cx: &mut Context<'_>,
    facts: &mut Facts,
    variant: Typed,
    position: usize,
    shape: Typed,
) -> Typed {
    let equation = cx.step(Step::RestrictCondition { typing: shape.proof });
    let label = cx.exprs.labels_of(variant.ty)[position];
    let value = cx.exprs.make(Former::Variant(label), &[shape.term]);
    facts.assume_equal(cx, [variant.term, value], equation, Shown::No);
    cx.once(shape.proof, Taken::Field(0), |cx| {
        let proof = cx.step(Step::Payload { typing: variant.proof, equation });
        Typed::total(proof, shape.term, cx.exprs.part(variant.ty, position))
    })
}
