//! A proved typing, and the derived rules that need nothing but the typing itself.

use pml_certificate::{Step, StepId};

use super::context::Context;
use crate::core::{Expr, Mode};

/// A proof of `term :mode ty`.
#[derive(Clone, Copy, Debug)]
pub struct Typed {
    pub proof: StepId,
    pub term: Expr,
    pub mode: Mode,
    pub ty: Expr,
}

impl Typed {
    /// `term ⊨ ty`
    pub fn total(proof: StepId, term: Expr, ty: Expr) -> Self {
        Self { proof, term, mode: Mode::Total, ty }
    }

    /// A typing for a search whose steps will never be cited. If one were, it would show as a hole.
    pub fn unproved(cx: &mut Context<'_>, term: Expr, ty: Expr) -> Self {
        let goal = cx.exprs.typing(term, Mode::Total, ty).id();
        Self::total(cx.step(Step::Hole { goal }), term, ty)
    }

    /// `value ⊨ arrow` for a partial arrow, which holds of any value.
    pub fn unchecked(cx: &mut Context<'_>, value: Expr, arrow: Expr) -> Self {
        debug_assert_eq!(cx.exprs.mode_of(arrow), Mode::Partial);
        let goal = cx.exprs.typing(value, Mode::Total, arrow).id();
        Self::total(cx.step(Step::Unchecked { goal }), value, arrow)
    }

    /// The same term at the same mode, with the type that a step gives it.
    pub fn by(self, cx: &mut Context<'_>, step: Step, ty: Expr) -> Self {
        Self { proof: cx.step(step), ty, ..self }
    }

    /// The same, by a proof that its type is included in `ty`.
    pub fn subsumed(self, cx: &mut Context<'_>, subtyping: StepId, ty: Expr) -> Self {
        self.by(cx, Step::Subsume { typing: self.proof, subtyping }, ty)
    }

    /// The typing of `term`, given `term ≡ self.term`. No proof means that they are the same.
    pub fn convert(self, cx: &mut Context<'_>, term: Expr, equation: Option<StepId>) -> Self {
        let Some(equation) = equation else { return self };
        Self { proof: cx.step(Step::Convert { equation, typing: self.proof }), term, ..self }
    }

    /// The same, given `self.term ≡ term`.
    pub fn carry(self, cx: &mut Context<'_>, term: Expr, equation: Option<StepId>) -> Self {
        let equation = equation.map(|equation| cx.sym(equation));
        self.convert(cx, term, equation)
    }

    /// The typing of a redex that reduces to this term, when its first part is read by `head`.
    pub fn expand(self, cx: &mut Context<'_>, redex: Expr, head: Option<StepId>) -> Self {
        let chain = cx.refl(redex);
        let equation = cx.step(Step::Reduce { chain, head });
        self.convert(cx, redex, Some(equation))
    }

    /// The same typing at a mode that its own fits. The kernel knows nothing of a partial term, so
    /// such a typing keeps its steps, which are never cited.
    pub fn at_mode(self, cx: &mut Context<'_>, mode: Mode) -> Self {
        if self.mode != Mode::Total || matches!(mode, Mode::Total | Mode::Partial) {
            return Self { mode: mode.max(self.mode), ..self };
        }
        let step = Step::Return { typing: self.proof, mode: cx.exprs.mode(mode).id() };
        Self { proof: cx.step(step), mode, ..self }
    }
}
