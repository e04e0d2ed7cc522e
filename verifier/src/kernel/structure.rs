//! Rules about proofs themselves, and about constants.

use pml_certificate::{Assumption, Claim, ConstantId, ExprId, Former, Purity, SortId, StepId};

use super::expressions::Expr;
use super::facts::Fact;
use super::refusal::{Checked, Refusal, ensure};
use super::replay::{Replay, same};

impl Replay<'_, '_> {
    /// A scope that has met its goal gives the conclusion of the rule that opened it. A cycle has
    /// none: it gives its facts through calls.
    pub fn close(&mut self, proof: StepId) -> Checked<Option<Fact>> {
        let proved = self.scopes.fact(proof)?;
        let (run, obligation) = (self.run(), self.scopes.leave()?);
        let is_met = match run {
            Ok(run) => self.meets(&run, proved)?,
            Err(_) => proved == obligation.goal,
        };
        ensure(is_met, Refusal::WrongConclusion)?;
        if obligation.conclusion.is_none() {
            self.close_cycle()?;
        }
        Ok(obligation.conclusion)
    }

    /// `false`  gives  any fact: no valuation meets the assumptions.
    pub fn absurd(&mut self, contradiction: StepId, goal: ExprId) -> Checked<Fact> {
        let [] = self.premise(contradiction, Former::False)?;
        self.supplied(goal)
    }

    /// `t ≡ u`  and  `F(t)`  give  `F(u)`: `≡` is a congruence, and types are closed under it.
    pub fn rewrite(&mut self, context: ExprId, equation: StepId, premise: StepId) -> Checked<Fact> {
        let context = self.expr(context)?;
        let [left, right] = self.equation(equation)?;
        let (before, after) = (self.instantiate(context, left)?, self.instantiate(context, right)?);
        same(self.as_fact(before)?, self.scopes.fact(premise)?)?;
        self.as_fact(after)
    }

    /// `t ≡ u`  and  `u :m A`  give  `t :m A`: the commonest rewrite, without its context.
    pub fn convert(&mut self, equation: StepId, typing: StepId) -> Checked<Fact> {
        let [left, right] = self.equation(equation)?;
        let typing = self.typing(typing)?;
        same(typing.term, right)?;
        self.has_type(left, typing.mode, typing.ty)
    }

    /// `c ⊨ A`, at a mode that `val c : A` was proved for: `c` names what that item returned.
    pub fn constant(&mut self, constant: ExprId, mode: ExprId) -> Checked<Fact> {
        let (constant, number) = self.use_constant(constant)?;
        let mode = self.sorted(mode, SortId::MODE)?;
        let (module, item) = self.kernel.library.item(number)?;
        let Claim::Value { ty, purity, .. } = item.claim else {
            return Err(Refusal::WrongForm);
        };
        ensure(purity == Purity::Pure || mode == self.classical, Refusal::WrongMode)?;
        ensure(mode != self.partial, Refusal::WrongMode)?;
        let ty = self.kernel.read(module, ty)?;
        let ty = self.kernel.exprs.at_mode(ty, mode)?;
        self.realizes(constant, ty)
    }

    /// Notes that the proof rests on a constant, so that a hole in one marks the other.
    pub fn use_constant(&mut self, constant: ExprId) -> Checked<(Expr, ConstantId)> {
        let constant = self.expr(constant)?;
        let Former::Constant(number) = self.kernel.exprs.former(constant)? else {
            return Err(Refusal::WrongForm);
        };
        self.found.uses.push(number);
        Ok((constant, number))
    }

    /// Any fact. This rule does not hold, so it marks the item.
    pub fn hole(&mut self, goal: ExprId) -> Checked<Fact> {
        self.found.has_hole = true;
        self.supplied(goal)
    }

    /// The same, for what the source asks to be taken on trust.
    pub fn assume(&mut self, goal: ExprId, reason: Assumption) -> Checked<Fact> {
        self.found.assumed.insert(reason);
        self.supplied(goal)
    }
}
