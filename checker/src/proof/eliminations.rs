//! The ways to take a total typing apart that teach no equation. Asking again gives the same
//! answer, so two projections from one package share its hidden types.

use pml_certificate::{Former, SortId, Step, StepId};

use super::context::Context;
use super::graph::Display;
use super::memo::Taken;
use super::typed::Typed;
use crate::core::{Expr, Mode};

/// A step that takes one former off a type, at any mode.
#[derive(Clone, Copy)]
pub enum Elimination {
    Witness(Expr),
    /// Unfolds a `ν`.
    Size(Expr),
    /// A proof of the `c` of `A if c`.
    Condition(StepId),
    Membership,
    Restriction,
    Inclusion(StepId),
}

impl Elimination {
    pub fn step(self, typing: StepId) -> Step {
        match self {
            Self::Witness(witness) => Step::ForallElim { typing, witness: witness.id() },
            Self::Size(size) => Step::NuElim { typing, size: size.id() },
            Self::Condition(condition) => Step::ImpliesElim { typing, condition },
            Self::Membership => Step::MemberElim { typing },
            Self::Restriction => Step::RestrictElim { typing },
            Self::Inclusion(subtyping) => Step::Subsume { typing, subtyping },
        }
    }
}

impl Typed {
    /// The variable that stands for the value of the term, and a proof that the term equals it.
    pub fn result(self, cx: &mut Context<'_>) -> (Expr, StepId) {
        debug_assert_eq!(self.mode, Mode::Total, "a term that may jump has no one value");
        let obtained = cx.once(self.proof, Taken::Result, |cx| {
            let proof = cx.step(Step::Result { typing: self.proof });
            let term = cx.variable(proof, SortId::VALUE, Display::Like(self.term));
            cx.once(proof, Taken::Definition, |_| Self { proof, ..self });
            Self { proof, term, ..self }
        });
        (obtained.term, obtained.proof)
    }

    /// `v ⊨ F(μ_p F)` for a new `p < o`, from `v ⊨ μ_o F`. Also gives `p`.
    pub fn unfold_least(self, cx: &mut Context<'_>) -> (Self, Expr) {
        let size = self.size_of_parts(cx);
        let unfold = |cx: &mut Context<'_>| Self {
            ty: cx.unfolding(self.ty, size.term),
            term: self.term,
            ..size
        };
        (cx.once(self.proof, Taken::Inside, unfold), size.term)
    }

    /// The step that unfolds a `μ`, with its `p` as the term.
    pub fn size_of_parts(self, cx: &mut Context<'_>) -> Self {
        debug_assert!(cx.exprs.is(self.ty, Former::Mu));
        cx.once(self.proof, Taken::Size, |cx| {
            let proof = cx.step(Step::MuElim { typing: self.proof });
            let term = cx.ordinal_below(proof, cx.exprs.part(self.ty, 0));
            Self { proof, term, ..self }
        })
    }

    /// `v.l ⊨ A`, for the field at a position of a value's record type.
    pub fn field(self, cx: &mut Context<'_>, position: usize) -> Self {
        cx.once(self.proof, Taken::Field(position), |cx| {
            let label = cx.exprs.labels_of(self.ty)[position];
            let proof = cx.step(Step::Project { typing: self.proof, position: position as u32 });
            let term = cx.exprs.make(Former::Project(label), &[self.term]);
            Self::total(proof, term, cx.exprs.part(self.ty, position))
        })
    }

    /// The same for any total term `t`, whose `projection` is `(fun x {x.l}) t`.
    pub fn field_of_term(self, cx: &mut Context<'_>, position: usize, projection: Expr) -> Self {
        cx.once(self.proof, Taken::Field(position), |cx| {
            let (value, equation) = self.result(cx);
            let field = self.carry(cx, value, Some(equation)).field(cx, position);
            let chain = cx.refl(projection);
            let chain = cx.step(Step::Congruence { chain, position: 1, equation });
            let equation = cx.step(Step::Reduce { chain, head: None });
            field.convert(cx, projection, Some(equation))
        })
    }
}
