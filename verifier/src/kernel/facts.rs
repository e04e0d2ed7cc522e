//! What steps state, and how rules read their premises.

use pml_certificate::{ExprId, Former, SortId, StepId};

use super::expressions::Expr;
use super::refusal::{Checked, Refusal, ensure};
use super::replay::Replay;

/// Nearly every step states a typing or an equation that is used once, so those are kept in parts
/// and not made into expressions. Each fact has only one form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fact {
    Typing(Typing),
    Equal([Expr; 2]),
    Other(Expr),
}

/// The fact `term :mode ty`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Typing {
    pub term: Expr,
    pub mode: Expr,
    pub ty: Expr,
}

impl Replay<'_, '_> {
    /// The fact that an expression states.
    pub fn as_fact(&self, expr: Expr) -> Checked<Fact> {
        self.kernel.exprs.expect_sort(expr, SortId::FACT)?;
        Ok(match self.kernel.exprs.view(expr)? {
            (Former::Typing, &[term, mode, ty]) => Fact::Typing(Typing { term, mode, ty }),
            (Former::Equal, &[left, right]) => Fact::Equal([left, right]),
            _ => Fact::Other(expr),
        })
    }

    /// A fact that the proof supplies.
    pub fn supplied(&mut self, id: ExprId) -> Checked<Fact> {
        self.expr(id).and_then(|expr| self.as_fact(expr))
    }

    /// The fact with this former and these parts.
    pub fn state(&mut self, former: Former, parts: &[Expr]) -> Checked<Fact> {
        self.make(former, parts).and_then(|expr| self.as_fact(expr))
    }

    /// The fact `left ≡ right`.
    pub fn equal(&self, left: Expr, right: Expr) -> Checked<Fact> {
        self.kernel.exprs.expect_sort(left, SortId::TERM)?;
        self.kernel.exprs.expect_sort(right, SortId::TERM)?;
        Ok(Fact::Equal([left, right]))
    }

    /// The fact `term :mode ty`.
    pub fn has_type(&self, term: Expr, mode: Expr, ty: Expr) -> Checked<Fact> {
        self.kernel.exprs.expect_sort(term, SortId::TERM)?;
        self.kernel.exprs.expect_sort(mode, SortId::MODE)?;
        self.kernel.exprs.expect_sort(ty, SortId::TYPE)?;
        Ok(Fact::Typing(Typing { term, mode, ty }))
    }

    /// The fact `term ⊨ ty`.
    pub fn realizes(&self, term: Expr, ty: Expr) -> Checked<Fact> {
        self.has_type(term, self.total, ty)
    }

    /// The parts of a premise that is neither a typing nor an equation.
    pub fn premise<const N: usize>(&self, step: StepId, former: Former) -> Checked<[Expr; N]> {
        let Fact::Other(expr) = self.scopes.fact(step)? else { return Err(Refusal::WrongForm) };
        self.parts(expr, former)
    }

    /// A premise `t ≡ u`.
    pub fn equation(&self, step: StepId) -> Checked<[Expr; 2]> {
        let Fact::Equal(sides) = self.scopes.fact(step)? else { return Err(Refusal::WrongForm) };
        Ok(sides)
    }

    /// A premise `t :m A`.
    pub fn typing(&self, step: StepId) -> Checked<Typing> {
        let Fact::Typing(typing) = self.scopes.fact(step)? else { return Err(Refusal::WrongForm) };
        Ok(typing)
    }

    /// A premise `t :mode A`.
    pub fn typing_at(&self, step: StepId, mode: Expr) -> Checked<Typing> {
        let typing = self.typing(step)?;
        ensure(typing.mode == mode, Refusal::WrongMode)?;
        Ok(typing)
    }

    /// A premise `t ⊨ A`.
    pub fn total(&self, step: StepId) -> Checked<Typing> {
        self.typing_at(step, self.total)
    }
}
