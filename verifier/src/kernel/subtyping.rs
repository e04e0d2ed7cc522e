//! Rules for the types that have no term of their own.
//!
//! A rule that goes from a set of values to a larger one holds at any mode. A rule that learns
//! something about *the* value, or that meets many sets at once, needs a total premise: a term that
//! jumps may return many values, or none.

use pml_certificate::{ExprId, Former, SortId, StepId};

use super::expressions::Expr;
use super::facts::Fact;
use super::refusal::{Checked, Refusal, ensure};
use super::replay::{Replay, same};

impl Replay<'_, '_> {
    /// `[x; x ⊨ A ⊢ x ⊨ B]`  gives  `A ⊂ B`.
    pub fn subtype(&mut self, left: ExprId, right: ExprId) -> Checked<Fact> {
        let (left, right) = (self.expr(left)?, self.expr(right)?);
        let conclusion = self.state(Former::Subtype, &[left, right])?;
        let value = self.fresh(SortId::VALUE)?;
        let goal = self.realizes(value, right)?;
        self.scopes.enter(goal, Some(conclusion));
        self.realizes(value, left)
    }

    /// `t :m A`  and  `A ⊂ B`  give  `t :m B`: a stack that accepts `B` accepts `A`.
    pub fn subsume(&mut self, typing: StepId, subtyping: StepId) -> Checked<Fact> {
        let typing = self.typing(typing)?;
        let [left, right] = self.premise(subtyping, Former::Subtype)?;
        same(typing.ty, left)?;
        self.has_type(typing.term, typing.mode, right)
    }

    /// `[x ⊢ t ⊨ A(x)]`  gives  `t ⊨ ∀x, A(x)`: `∀` is an intersection, no sort is empty, and all
    /// the values that `t` equals are equal.
    pub fn forall_intro(&mut self, term: ExprId, ty: ExprId) -> Checked<()> {
        let (term, ty) = (self.expr(term)?, self.expr(ty)?);
        let [family] = self.parts(ty, Former::Forall)?;
        let conclusion = self.realizes(term, ty)?;
        let instance = self.at_fresh_variable(family)?;
        let goal = self.realizes(term, instance)?;
        self.scopes.enter(goal, Some(conclusion));
        Ok(())
    }

    /// `t :m A(e)`  gives  `t :m ∃x, A(x)`: `∃` is a union.
    pub fn exists_intro(&mut self, typing: StepId, ty: ExprId, witness: ExprId) -> Checked<Fact> {
        let (typing, ty, witness) = (self.typing(typing)?, self.expr(ty)?, self.expr(witness)?);
        let [family] = self.parts(ty, Former::Exists)?;
        same(typing.ty, self.instantiate(family, witness)?)?;
        self.has_type(typing.term, typing.mode, ty)
    }

    /// `t ⊨ ∃x, A(x)`  obtains  `x`  with  `t ⊨ A(x)`.
    pub fn exists_elim(&mut self, typing: StepId) -> Checked<Fact> {
        let typing = self.total(typing)?;
        let [family] = self.parts(typing.ty, Former::Exists)?;
        let instance = self.at_fresh_variable(family)?;
        self.realizes(typing.term, instance)
    }

    fn at_fresh_variable(&mut self, family: Expr) -> Checked<Expr> {
        let exprs = &self.kernel.exprs;
        let variable = self.fresh(exprs.split_sort(exprs.sort(family)?)?.0)?;
        self.instantiate(family, variable)
    }

    /// `t ⊨ A`  and  `t ≡ u`  give  `t ⊨ u∈A`, the values of `A` that equal `u`.
    pub fn member_intro(&mut self, typing: StepId, equation: StepId) -> Checked<Fact> {
        let typing = self.total(typing)?;
        let [left, right] = self.equation(equation)?;
        same(left, typing.term)?;
        let ty = self.make(Former::Member, &[right, typing.ty])?;
        self.realizes(typing.term, ty)
    }

    /// `t :m u∈A`  gives  `t :m A`.
    pub fn member_elim(&mut self, typing: StepId) -> Checked<Fact> {
        let typing = self.typing(typing)?;
        let [_, ty] = self.parts(typing.ty, Former::Member)?;
        self.has_type(typing.term, typing.mode, ty)
    }

    /// `t ⊨ u∈A`  gives  `t ≡ u`.
    pub fn member_equation(&mut self, typing: StepId) -> Checked<Fact> {
        let typing = self.total(typing)?;
        let [member, _] = self.parts(typing.ty, Former::Member)?;
        self.equal(typing.term, member)
    }

    /// `t :m A`  and  `c`  give  `t :m A | c`, which is `A` when `c` holds and empty otherwise.
    pub fn restrict_intro(&mut self, typing: StepId, condition: StepId) -> Checked<Fact> {
        let typing = self.typing(typing)?;
        let condition = match self.scopes.fact(condition)? {
            Fact::Equal(sides) => self.make(Former::Equal, &sides)?,
            Fact::Other(condition) => condition,
            Fact::Typing(_) => return Err(Refusal::IllSorted),
        };
        let ty = self.make(Former::Restrict, &[typing.ty, condition])?;
        self.has_type(typing.term, typing.mode, ty)
    }

    /// `t :m A | c`  gives  `t :m A`.
    pub fn restrict_elim(&mut self, typing: StepId) -> Checked<Fact> {
        let typing = self.typing(typing)?;
        let [ty, _] = self.parts(typing.ty, Former::Restrict)?;
        self.has_type(typing.term, typing.mode, ty)
    }

    /// `t ⊨ A | c`  gives  `c`: the type has a value.
    pub fn restrict_condition(&mut self, typing: StepId) -> Checked<Fact> {
        let [_, condition] = self.parts(self.total(typing)?.ty, Former::Restrict)?;
        self.as_fact(condition)
    }

    /// `[c ⊢ v ⊨ A]`  gives  `v ⊨ A if c`, which is `A` when `c` holds and has every value
    /// otherwise. In that case the scope does not show that a term has a value: hence `v`.
    pub fn implies_intro(&mut self, value: ExprId, ty: ExprId) -> Checked<Fact> {
        let (value, ty) = (self.sorted(value, SortId::VALUE)?, self.expr(ty)?);
        let [inner, condition] = self.parts(ty, Former::Implies)?;
        let (goal, conclusion) = (self.realizes(value, inner)?, self.realizes(value, ty)?);
        self.scopes.enter(goal, Some(conclusion));
        self.as_fact(condition)
    }

    /// `t :m A if c`  and  `c`  give  `t :m A`.
    pub fn implies_elim(&mut self, typing: StepId, condition: StepId) -> Checked<Fact> {
        let typing = self.typing(typing)?;
        let [ty, expected] = self.parts(typing.ty, Former::Implies)?;
        same(self.scopes.fact(condition)?, self.as_fact(expected)?)?;
        self.has_type(typing.term, typing.mode, ty)
    }

    /// `t :m F(μ_p F)`  gives  `t :m μ_o F`, the union of those types over `p < o`.
    pub fn mu_intro(&mut self, typing: StepId, ty: ExprId, size: ExprId) -> Checked<Fact> {
        let (typing, ty, size) = (self.typing(typing)?, self.expr(ty)?, self.expr(size)?);
        same(typing.ty, self.unfolding(Former::Mu, ty, size)?)?;
        self.has_type(typing.term, typing.mode, ty)
    }

    /// `t ⊨ μ_o F`  obtains  `p < o`  with  `t ⊨ F(μ_p F)`.
    pub fn mu_elim(&mut self, typing: StepId) -> Checked<Fact> {
        let typing = self.total(typing)?;
        let [bound, _] = self.parts(typing.ty, Former::Mu)?;
        let size = self.fresh_below(bound)?;
        let unfolded = self.unfolding(Former::Mu, typing.ty, size)?;
        self.realizes(typing.term, unfolded)
    }

    /// `[p < o ⊢ v ⊨ F(ν_p F)]`  gives  `v ⊨ ν_o F`, the intersection of those types. There may be
    /// no such `p`, and then the scope does not show that a term has a value: hence `v`.
    pub fn nu_intro(&mut self, value: ExprId, ty: ExprId) -> Checked<()> {
        let (value, ty) = (self.sorted(value, SortId::VALUE)?, self.expr(ty)?);
        let [bound, _] = self.parts(ty, Former::Nu)?;
        let conclusion = self.realizes(value, ty)?;
        let size = self.fresh_below(bound)?;
        let unfolded = self.unfolding(Former::Nu, ty, size)?;
        let goal = self.realizes(value, unfolded)?;
        self.scopes.enter(goal, Some(conclusion));
        Ok(())
    }

    /// `t :m ν_o F`  gives  `t :m F(ν_p F)`.
    pub fn nu_elim(&mut self, typing: StepId, size: ExprId) -> Checked<Fact> {
        let (typing, size) = (self.typing(typing)?, self.expr(size)?);
        let unfolded = self.unfolding(Former::Nu, typing.ty, size)?;
        self.has_type(typing.term, typing.mode, unfolded)
    }

    /// `F(μ_p F)` for `μ_o F`, and likewise for `ν`, if `p < o`. When `o` is at least `∞`, any
    /// `p` will do: the stages have converged there, so later ones add nothing.
    fn unfolding(&mut self, former: Former, ty: Expr, size: Expr) -> Checked<Expr> {
        let [bound, functor] = self.parts(ty, former)?;
        let smaller = self.make(former, &[size, functor])?;
        let infinity = self.make(Former::Infinity, &[])?;
        let has_converged = self.is_below(infinity, 0, bound)?;
        ensure(has_converged || self.is_below(size, 1, bound)?, Refusal::NotSmaller)?;
        self.instantiate(functor, smaller)
    }
}
